/* An ST7789V2 driver that animates without tearing, by following the scan down the glass (8.15.4). */
#include <stdlib.h>

#include "frontends/demo/artwork.h"
#include "frontends/demo/demo.h"
#include "models/st7789/opcodes.h"
#include "models/st7789/st7789.h"
#include "sim/host/host.h"
#include "sim/panel.h"

/* Longer than the scan's 49 us, so that the write never overtakes it, and short enough to end within two frames. */
#define ROW_TIME (75 * TIME_US)

enum { SPI_HERTZ = 60000000, BACK_PORCH_LINES = 12, LINES_BEHIND = 2, RGB565 = 0x55 };

/* After a call has failed or been stopped, the rest do nothing. */
typedef struct {
    panelsim *panel;
    panelsim_status status;
} Driver;

#define STEP(driver, call) ((driver)->status = (driver)->status == PANELSIM_OK ? (call) : (driver)->status)

static void command(Driver *driver, uint8_t code, const uint8_t *parameters, size_t count)
{
    STEP(driver, panelsim_command(driver->panel, code, parameters, count));
}

static void send_range(Driver *driver, uint8_t code, int first, int count)
{
    const int last = first + count - 1;
    command(driver, code, BYTES((uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8), (uint8_t)last), 4);
}

static void bring_up(Driver *driver)
{
    panelsim *panel = driver->panel;
    const int tear_line = BACK_PORCH_LINES + panel->glass.y_offset + LINES_BEHIND;
    if (host_has_spi(panel)) {
        STEP(driver, panelsim_set_clock(panel, SPI_HERTZ));
    }
    STEP(driver, panelsim_set_pin(panel, "rst", 0));
    STEP(driver, panelsim_delay(panel, TIME_MS));
    STEP(driver, panelsim_set_pin(panel, "rst", 1));
    STEP(driver, panelsim_delay(panel, 120 * TIME_MS));
    command(driver, SLPOUT, NULL, 0);
    STEP(driver, panelsim_delay(panel, 5 * TIME_MS));
    command(driver, COLMOD, BYTES(RGB565), 1);
    command(driver, st7789_needs_inversion(panel) ? INVON : INVOFF, NULL, 0);
    command(driver, TEON, BYTES(0), 1);
    command(driver, STE, BYTES((uint8_t)(tear_line >> 8), (uint8_t)tear_line), 2);
    send_range(driver, CASET, panel->glass.x_offset, panel->glass.width);
    send_range(driver, RASET, panel->glass.y_offset, panel->glass.height);
}

static void send_frame(Driver *driver, const Picture *picture)
{
    panelsim *panel = driver->panel;
    STEP(driver, panel_wait_for(panel, PIN_TE, 0, TIME_S));
    STEP(driver, panel_wait_for(panel, PIN_TE, PIN_TE, TIME_S));
    command(driver, RAMWR, NULL, 0);
    const Time start = panel_now(panel);
    for (int y = 0; y < picture->height; y++) {
        const Picture row = {picture->width, 1, picture->pixels + y * picture->width};
        STEP(driver, panelsim_delay(panel, MAX(start + y * ROW_TIME - panel_now(panel), 0)));
        STEP(driver, host_send_picture(panel, &row));
    }
}

static panelsim_status play(panelsim *panel, Time end)
{
    Picture picture = {panel->glass.width, panel->glass.height};
    picture.pixels = calloc((size_t)picture.width * picture.height, sizeof *picture.pixels);
    if (!picture.pixels) {
        return panel_fail(panel, "out of memory");
    }
    Driver driver = {panel, PANELSIM_OK};
    bring_up(&driver);
    for (bool is_first = true; driver.status == PANELSIM_OK && (is_first || panel_now(panel) < end); is_first = false) {
        artwork_scene(&picture, "ST7789V2", panel_now(panel));
        send_frame(&driver, &picture);
        if (is_first) {
            command(&driver, DISPON, NULL, 0);
        }
    }
    free(picture.pixels);
    return driver.status;
}

const Demo st7789_demo = {"st7789v2", 600 * TIME_MS, play};
