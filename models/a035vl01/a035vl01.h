/* The AUO A035VL01: an 800x480 module with a driver that has no RAM, and a touch controller of its own. */
#ifndef MODELS_A035VL01_A035VL01_H
#define MODELS_A035VL01_A035VL01_H

#include "models/a035vl01/touch.h"
#include "sim/bus/decoders.h"
#include "sim/bus/video.h"
#include "sim/glass/tft_history.h"
#include "sim/required_wait.h"

enum { A035_WIDTH = 800, A035_HEIGHT = 480 };

enum {
    A035_SWRESET = 0x01,
    A035_SLPIN = 0x10,
    A035_SLPOUT = 0x11,
    A035_DISPOFF = 0x28,
    A035_DISPON = 0x29,
    A035_SCANDIR = 0x36,
    A035_HVDE = 0xB1,
    A035_VCOMDC = 0xC5,
    A035_GVDD = 0xC6,
    A035_NGVDD = 0xC7,
    A035_GMCTRP = 0xE0,
    A035_GMCTRN = 0xE1
};
enum { A035_MY = 0x80, A035_MX = 0x40 }; /* of SCANDIR */
enum { A035_HV_MODE = 0x02 };            /* of HVDE */

typedef struct {
    panelsim *panel;
    RegisterFile registers;
    A035Touch touch;

    bool is_in_reset, is_awake, is_display_on;
    /* Started running, so HVDE was set before the input began; the input shows which mode that was. */
    bool guesses_mode;
    Time reset_began, reset_ended, woke_at;
    RequiredWait wait; /* before the next command */

    FrameStore frames;
    TftHistory history;
    uint8_t incoming_direction, shown_direction; /* SCANDIR as it was when each frame began */
    bool is_showing, has_shown;                  /* the latter since reset */
    Time showing_changed_at;
    TftGlass *glass;
    TftBacklight backlight;
} A035vl01;

extern const ChipModel a035vl01_model;

/* ---- commands.c ---- */

extern const RegisterTable a035_command_table;
extern const CommandTarget a035_command_target;
void a035_power_on(A035vl01 *chip, bool is_in_reset, bool running);
void a035_reset_pin(A035vl01 *chip, Time now, bool is_low);

/* ---- video.c ---- */

extern const VideoConfig a035_video_config;
void a035_configure_video(A035vl01 *chip);
/* Raises dclk-stopped if the panel is awake and has been without a clock since `stopped_at`. */
void a035_check_clock_stop(const A035vl01 *chip, Time now, Time stopped_at);

/* ---- views.c ---- */

/* Call when the sleep state or display on/off has changed. */
void a035_update_showing(A035vl01 *chip, Time now);
void a035_render(void *context, Time now, panelsim_view view, Picture *picture);
Time a035_settles_at(void *context, Time now);
void a035_explain_pixel(void *context, Time now, int x, int y, PixelStory *story);
int a035_scan_row(void *context, Time now);

/* ---- review.c ---- */

void a035_review(void *context, Time now);
void a035_stats(void *context, Time now, const StatSink *sink);

#endif
