/* The video receivers as a chip sees them. Both find lines and frames in a stream of clocks, measure the mode, and hold
 * it against the datasheet's. Wrong timing is shown, not fixed: lines shift, go missing or roll.
 *
 * A chip names rgb_bus or lvds_bus in a BusSpec with a VideoConfig, and calls video_configure() from power_on() and
 * whenever its settings change. Until then the receiver ignores its pins. */
#ifndef SIM_BUS_VIDEO_H
#define SIM_BUS_VIDEO_H

#include "sim/chip.h"

enum { VIDEO_MAX_WIDTH = 1024, VIDEO_MAX_CLOCKS_PER_PIXEL = 3 };

#define PINS_VIDEO_FRAMING (PIN_HSYNC | PIN_VSYNC | PIN_DE)
#define PINS_VIDEO_CONTROL (PIN_PCLK | PINS_VIDEO_FRAMING)
#define PINS_RGB24 (PINS_VIDEO_CONTROL | PINS_DATA)
#define PINS_RGB8 (PINS_VIDEO_CONTROL | PIN_RANGE(8, 8))
/* rx0 to rx3 and rxclk, then their negative legs. */
#define PINS_LVDS (PIN_RANGE(0, 5) | PIN_RANGE(8, 5))

/* A longer wait between two clocks counts as a stopped clock. */
#define VIDEO_CLOCK_STOP TIME_MS

/* ---- The datasheet's tables ---- */

/* A limit of 0 is not checked. */
typedef struct {
    int32_t min, max;
} VideoRange;

/* In clocks along a line, and in lines down a frame. Datasheets differ in what they call the back porch. */
typedef struct {
    VideoRange period, pulse, front_porch;
    VideoRange back_porch; /* from the end of the pulse to the picture */
    VideoRange blanking;   /* from the sync edge to the picture */
} VideoAxisLimits;

typedef struct {
    Time setup, hold;
} VideoWindow;

typedef struct {
    const char *section;        /* of the mode's table: "ST7262 7.3.4" */
    const char *signal_section; /* of the setup and hold times */
    panelsim_video_mode typical;
    VideoRange clock_hertz, line_hertz, frame_hertz;
    VideoRange advised_line_ns; /* a limit at odds with the others, so breaking it is only a note */
    VideoAxisLimits horizontal, vertical;
    VideoWindow data, sync, de;
    Time min_clock_pulse; /* high or low */
    int min_duty_percent; /* of the shorter half; 0 for none */
} VideoLimits;

/* ---- What the chip's straps and registers choose ---- */

typedef enum {
    VIDEO_OFF,      /* the pins are ignored */
    VIDEO_AUTO,     /* VIDEO_DE while DE toggles, otherwise VIDEO_SYNC */
    VIDEO_SYNC,     /* the picture starts h_blanking clocks and v_blanking lines after the sync edges */
    VIDEO_DE,       /* DE alone: a gap of more than a line starts a frame */
    VIDEO_DE_VSYNC, /* DE marks the pixels, and VSYNC starts a frame */
} VideoSync;

typedef enum {
    VIDEO_RGB888,     /* 0xRRGGBB on the 24 data pins; also for LVDS */
    VIDEO_RGB666,     /* on d17..d0 */
    VIDEO_RGB565,     /* on d17..d13 and d11..d1 */
    VIDEO_SERIAL_888, /* red, green and blue in three clocks, on the green pins */
    VIDEO_SERIAL_666, /* the same on d5..d0 */
    VIDEO_SERIAL_565, /* the same, with red and blue on d5..d1 */
} VideoFormat;

typedef struct {
    const VideoLimits *limits;
    VideoSync sync;
    VideoFormat format;
    int width, height;          /* in pixels; what lies beyond is dropped */
    int h_blanking, v_blanking; /* for VIDEO_SYNC; h_blanking is in clocks, also in the serial formats */
    bool hsync_active_high, vsync_active_high, de_active_low, samples_on_falling_edge;
    bool lvds_jeida, lvds_swapped;
} VideoSettings;

/* ---- What the chip hears ---- */

/* Only `line` is required. Any handler may call video_configure(). */
typedef struct {
    /* The blanking counts from a sync's falling edge whatever its polarity, instead of from the start of its pulse. */
    bool counts_from_falling_edge;
    /* The VSYNC pulse begins. Where only DE comes, this is called just before frame_begins(). */
    void (*vsync)(void *chip, Time now);
    /* The first clock of row 0. A frame that has not ended by then was a fragment, as at the start of a capture. */
    void (*frame_begins)(void *chip, Time now);
    /* At the line's last pixel, or when it is cut short. Rows come in order. Pixels are 0xRRGGBB, with the bits that
     * were sent at the top of each channel and zeros below; bits 24 to 31 mean nothing. */
    void (*line)(void *chip, Time now, int row, const uint32_t *pixels, int count);
    /* Just after the last row, or once it is clear that the frame has too few. */
    void (*frame_ends)(void *chip, Time now);
    /* The first clock ever (`stopped_at` is TIME_LONG_AGO), or the first after a stop. */
    void (*clock_starts)(void *chip, Time now, Time stopped_at);
} VideoConfig;

/* A Burst on either bus has word_bytes 4 or 0. Each word is a native uint32_t with the levels of the RGB data pins for
 * one clock; without words they are low. `framing` holds the syncs and DE, and the level that PIN_PCLK goes to at the
 * latching edge. */
extern const BusKind rgb_bus, lvds_bus;

/* For BusSpec.own_pins (r, g and b; g alone; the lanes) and BusSpec.aliases. */
extern const PinSpec rgb24_pins[], rgb8_pins[], lvds_pins[];
extern const PinAlias rgb_aliases[], lvds_aliases[];

/* Takes effect at once, and is cheap when nothing changes. `port` is &panel->ports[BUS_VIDEO]. */
void video_configure(Port *port, const VideoSettings *settings);
const VideoSettings *video_settings(const Port *port);

/* The last sampling edge, or TIME_LONG_AGO. Exact in any handler or timer, and between two pieces of input. */
Time video_last_clock(const Port *port);
/* For the ChipModel members of the same names. */
int video_scan_row(const Port *port, Time now);
Time video_frame_period(const Port *port);
/* The measured mode beside the datasheet's ranges. Gives nothing if no clock has come. */
void video_stats(const Port *port, const StatSink *sink);

#endif
