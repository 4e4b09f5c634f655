/* A host for the A035VL01: it brings the panel up, sends video, and reads the touch controller between frames. */
#include <stdlib.h>

#include "frontends/demo/a035vl01_paint.h"
#include "frontends/demo/demo.h"
#include "sim/panel.h"

enum { SLPOUT = 0x11, DISPON = 0x29, VCOMDC = 0xC5, GVDD = 0xC6, NGVDD = 0xC7 };
enum { TOUCH_ADDRESS = 0x5C, POINTS = 0x40, INT_SETTING = 0x6E, HIGH_WHILE_TOUCHED = 0x0E };

static panelsim_status send_video_for(panelsim *panel, const Painting *painting, Time duration)
{
    panelsim_status status = PANELSIM_OK;
    for (Time end = panelsim_now(panel) + duration; !status && panelsim_now(panel) < end;) {
        status = panelsim_video_frame(panel, NULL, painting->pixels);
    }
    return status;
}

/* The clock runs from before SLPOUT on, since an awake panel must not be without it. */
static panelsim_status bring_up(panelsim *panel, const Painting *painting)
{
    panelsim_status status =
        panelsim_i2c_transfer(panel, TOUCH_ADDRESS, BYTES(INT_SETTING, HIGH_WHILE_TOUCHED), 2, NULL, 0);
    status = status ? status : send_video_for(panel, painting, 120 * TIME_MS);
    status = status ? status : panelsim_command(panel, VCOMDC, BYTES(0x80, 0x68), 2);
    status = status ? status : panelsim_command(panel, GVDD, BYTES(0xBD, 0x84), 2);
    status = status ? status : panelsim_command(panel, NGVDD, BYTES(0xBD, 0x84), 2);
    status = status ? status : panelsim_command(panel, SLPOUT, NULL, 0);
    status = status ? status : send_video_for(panel, painting, 120 * TIME_MS);
    return status ? status : panelsim_command(panel, DISPON, NULL, 0);
}

static panelsim_status read_points(panelsim *panel, Fingers *points)
{
    uint8_t bytes[4 * MAX_FINGERS] = {0};
    const uint8_t *low = bytes, *high = bytes + 2 * MAX_FINGERS;
    panelsim_status status = PANELSIM_OK;
    if (panelsim_get_pin(panel, "tp_int") == 1) {
        status = panelsim_i2c_transfer(panel, TOUCH_ADDRESS, BYTES(POINTS), 1, bytes, sizeof bytes);
    }
    *points = (Fingers){0};
    for (int i = 0; i < 2 * MAX_FINGERS; i += 2) {
        int x = high[i] << 8 | low[i], y = high[i + 1] << 8 | low[i + 1];
        if (x || y) {
            points->at[points->count].x = x;
            points->at[points->count++].y = y;
        }
    }
    return status;
}

static panelsim_status play(panelsim *panel, Time end)
{
    Painting *painting = calloc(1, sizeof *painting);
    if (!painting) {
        return panel_fail(panel, "out of memory");
    }
    paint_begin(painting);
    ScriptedHand hand;
    scripted_hand_begin(&hand, panel);
    panelsim_status status = bring_up(panel, painting);
    while (!status && panelsim_now(panel) < end) {
        Fingers points;
        status = read_points(panel, &points);
        paint_follow(painting, scripted_hand_is_leaving(&hand) ? &(Fingers){0} : &points);
        status = status ? status : scripted_hand_move(&hand);
        status = status ? status : panelsim_video_frame(panel, NULL, painting->pixels);
    }
    scripted_hand_end(&hand);
    free(painting);
    return status;
}

const Demo a035vl01_demo = {"a035vl01", 4500 * TIME_MS, play};
