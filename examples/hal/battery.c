#include "battery.h"

#include "st7789.h"

enum { NAVY = 0x0008, WHITE = 0xFFFF, RED = 0xF800, GREEN = 0x07E0, CELLS = 10 };

void battery_draw_outline(void)
{
    st7789_fill(0, 0, ST7789_SIDE, ST7789_SIDE, NAVY);
    st7789_fill(24, 75, 180, 90, WHITE);
    st7789_fill(204, 102, 12, 36, WHITE);
    st7789_fill(30, 81, 168, 78, NAVY);
}

void battery_draw_charge(int percent)
{
    for (int cell = 0; cell < CELLS; cell++) {
        uint16_t lit = percent <= 20 ? RED : GREEN;
        st7789_fill(36 + 16 * cell, 87, 12, 66, cell < percent / CELLS ? lit : NAVY);
    }
}
