/* What a chip model gives the core. Members marked optional may be NULL.
 *
 * All of a chip's state lives in memory from panel_alloc(), so that a snapshot is a copy. Looking at a chip (render,
 * outputs, describe...) may let it catch up to now, but must never change what it does later. */
#ifndef SIM_CHIP_H
#define SIM_CHIP_H

#include "sim/bus/bus.h"
#include "sim/registers.h"
#include "sim/support/json.h"

/* Rows of 0xRRGGBB. */
typedef struct {
    int width, height;
    uint32_t *pixels;
} Picture;

/* Where the glass lies in the chip's memory or among its outputs. */
typedef struct {
    int width, height, x_offset, y_offset;
} Glass;

/* Receives named figures about the run. They become the report's "stats", so names are snake_case and end with
 * their unit. */
typedef struct {
    void (*number)(void *context, const char *name, double value);
    void (*text)(void *context, const char *name, const char *value);
    void *context;
} StatSink;

/* Why a pixel of the glass looks as it does. */
typedef struct {
    bool has_address; /* false on a panel without RAM, and where RAM does not lead to the pixel */
    int ram_x, ram_y;
    uint32_t stored;     /* as the chip holds or received it */
    bool is_one_bit;     /* otherwise that is a colour, as 0xRRGGBB */
    Time written_at;     /* TIME_NEVER if never */
    char written_by[96]; /* "RAMWR at column 52, row 40" */
    char remark[160];    /* what else shaped it: "inverted by INVON; scrolled by 73 rows" */
} PixelStory;

enum { MAX_FINGERS = 2 };

typedef struct {
    size_t count;
    struct {
        int x, y;
    } at[MAX_FINGERS];
} Fingers;

typedef struct {
    const char *name; /* as in panel files: "st7789v2" */
    size_t state_size;
    Glass largest_glass;
    /* The choices for --bus. The first of each role is its default. */
    const BusSpec *buses;
    /* Pins outside the buses: standard ones such as PIN_RST, the chip's own, and the datasheet's names. */
    Pins standard_pins;
    const PinSpec *own_pins;
    const PinAlias *aliases;
    /* Its command and register tables, ending with NULL. */
    const RegisterTable *const *tables;
    const FindingType *findings;

    /* `chip` is zeroed, and the buses are chosen. Reads the chip's keys of the panel file, allocates, adds timers and
     * attaches fixed buses. Returns false when out of memory; bad values go to settings_reject(). */
    bool (*create)(void *chip, panelsim *panel, Settings *settings);
    /* Time 0. A chip that starts `running` was initialised long ago and shows its input. */
    void (*power_on)(void *chip, Pins levels, bool running);
    /* An input outside the buses, or one named to panel_watch_pins(), has changed. */
    void (*pins_changed)(void *chip, Time now, Pins levels, Pins changed);
    /* Optional. Periodic outputs are worked out from the time, not by timers, so that idle time costs nothing. */
    Outputs (*outputs)(void *chip, Time now);
    /* Optional: the first time after `now` at which outputs() may differ with no input or timer, or TIME_NEVER. */
    Time (*next_output_change)(void *chip, Time now);

    /* Optional: when the picture will be final if the pins are held. Asked again until it is not after `now`. */
    Time (*settles_at)(void *chip, Time now);
    /* Fills a picture of the glass's size, or of ram_size()'s. */
    void (*render)(void *chip, Time now, panelsim_view view, Picture *picture);
    /* Optional: without it there is no RAM view. */
    void (*ram_size)(const void *chip, int *width, int *height);
    /* Optional: raises the findings about how the run ends, such as display-off. Must change nothing else. */
    void (*review)(void *chip, Time now);
    void (*stats)(void *chip, Time now, const StatSink *sink); /* optional */

    /* Optional: the non-volatile memory. create() fills it as the factory does; a saved image may replace it before
     * power_on(). Its layout is a stored format. */
    uint8_t *(*nvm)(void *chip, size_t *size);
    void (*touch)(void *chip, Time now, const Fingers *fingers);   /* optional */
    void (*set_temperature)(void *chip, Time now, double celsius); /* optional */

    /* For the debugger, all optional. written_at and written_by are needed only if panel->traces_pixels. */
    void (*explain_pixel)(void *chip, Time now, int x, int y, PixelStory *story);
    /* The row of the glass being driven, or -1. */
    int (*scan_row)(void *chip, Time now);
    /* The length of a frame as things stand, or 0. */
    Time (*frame_period)(void *chip, Time now);
} ChipModel;

#endif
