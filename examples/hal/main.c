/* Runs the driver in a live window, or headless: ./battery --png out.png */
#include "battery.h"
#include "port_panelsim.h"
#include "st7789.h"

int main(int argc, char **argv)
{
    port_panel = panelsim_open("st7789-240x240", argc, argv);
    if (!port_panel) {
        return 2;
    }
    st7789_init();
    battery_draw_outline();
    st7789_show();
    for (int percent = 0; percent <= 100 && !panelsim_is_stopped(port_panel); percent += 10) {
        battery_draw_charge(percent);
        port_delay_ms(300);
    }
    return panelsim_close(port_panel);
}
