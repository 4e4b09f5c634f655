/* panelsim: a simulator of display controllers. This is the whole public interface.
 *
 * Traffic enters as pin changes, as timed words, or through the host calls, which take whole buffers. The same
 * traffic gives the same pictures and findings whichever way it enters. Panels share nothing, so a process may hold
 * many; one panel belongs to one thread at a time. A panel or finding argument must not be NULL, except where
 * a call says so. */
#ifndef PANELSIM_H
#define PANELSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define PANELSIM_VERSION "0.1.0"

typedef struct panelsim panelsim;
typedef struct panelsim_finding panelsim_finding;

/* Simulated time: picoseconds since power-on. */
typedef int64_t panelsim_time;
#define PANELSIM_NS INT64_C(1000)
#define PANELSIM_US INT64_C(1000000)
#define PANELSIM_MS INT64_C(1000000000)
#define PANELSIM_S INT64_C(1000000000000)
#define PANELSIM_NEVER INT64_MAX

typedef enum {
    PANELSIM_OK,
    PANELSIM_STOPPED, /* the run is over: --until was reached, the window was closed, or Ctrl-C */
    PANELSIM_NACK,    /* an I2C byte was not acknowledged */
    PANELSIM_ERROR    /* panelsim_error() says why */
} panelsim_status;

/* ---- A panel ---- */

/* `panel` is a built-in name or the path of a panel file. `buses` is such as "spi3" or "rgb8,i2c", or NULL for the
 * defaults. On failure, returns NULL and writes the cause to `error`. */
panelsim *panelsim_create(const char *panel, const char *buses, char *error, size_t error_size);
/* NULL is ignored. */
void panelsim_destroy(panelsim *panel);
/* Why the last call that failed did so. */
const char *panelsim_error(const panelsim *panel);

/* Before any traffic: begin initialised and showing RAM or video, instead of just powered. */
panelsim_status panelsim_start_running(panelsim *panel);

panelsim_time panelsim_now(const panelsim *panel);
panelsim_status panelsim_delay(panelsim *panel, panelsim_time duration);
/* Whether the run is over, for a main loop whose port layer cannot pass PANELSIM_STOPPED on. */
bool panelsim_is_stopped(const panelsim *panel);

/* ---- Pins ---- */

/* The level of every input from `time` on. Samples at time 0 give the levels that the panel powers up with. */
typedef struct {
    panelsim_time time;
    uint64_t levels;
} panelsim_sample;

/* The bits of `levels` that belong to a pin ("dc", "d7") or a bus ("d"); 0 if the panel has no such pin. */
uint64_t panelsim_pin_mask(const panelsim *panel, const char *name);
/* The inputs as they stand. At first, each is where a working board would tie it. */
uint64_t panelsim_inputs(const panelsim *panel);
/* The levels of the pins that the panel drives now; `driven`, if not NULL, says which those are. */
uint64_t panelsim_outputs(panelsim *panel, uint64_t *driven);
/* When an output may next change if no input does, or PANELSIM_NEVER. */
panelsim_time panelsim_next_output_change(panelsim *panel);
panelsim_status panelsim_feed_pins(panelsim *panel, const panelsim_sample *samples, size_t count);

/* Timing faults no larger than `resolution` are not reported. Where data changes at the very time of a clock edge,
 * `sampled` input (an analyser's) counts as the new value, other input (a simulation's) as the old. */
void panelsim_set_resolution(panelsim *panel, panelsim_time resolution, bool sampled);

/* ---- Timed words ---- */

/* One word of the command bus, and the time of the edge that latches it. */
typedef struct {
    panelsim_time time;
    uint32_t value;
    bool is_data;
} panelsim_word;

panelsim_status panelsim_feed_words(panelsim *panel, const panelsim_word *words, size_t count);

/* ---- A host with legal timing. Each call takes the simulated time that it would take on the wires. ---- */

/* The clock of the command bus. The default is within the chip's limits. */
panelsim_status panelsim_set_clock(panelsim *panel, uint32_t hertz);
panelsim_status panelsim_set_pin(panelsim *panel, const char *name, uint32_t value);
/* The pin's level or the bus's value; -1 if the panel has no such pin. */
int32_t panelsim_get_pin(panelsim *panel, const char *name);

/* On any command bus. These supply chip select, D/C and dummy cycles. panelsim_data() is the bulk call: it takes the
 * bytes that an 8-bit bus would carry, and packs pixels for a wider one. */
panelsim_status panelsim_command(panelsim *panel, uint8_t code, const void *parameters, size_t count);
panelsim_status panelsim_data(panelsim *panel, const void *bytes, size_t count);
panelsim_status panelsim_read(panelsim *panel, void *bytes, size_t count);

/* For a driver's port layer. These leave D/C as panelsim_set_pin() put it, and frame each call with chip select
 * until the program first sets "cs" itself. `send` or `receive` may be NULL. */
panelsim_status panelsim_spi_transfer(panelsim *panel, const void *send, void *receive, size_t count);
panelsim_status panelsim_parallel_write(panelsim *panel, const uint32_t *words, size_t count);
panelsim_status panelsim_parallel_read(panelsim *panel, uint32_t *words, size_t count);
/* A write to a 7-bit address, then a read after a repeated start. Either may be empty. */
panelsim_status panelsim_i2c_transfer(panelsim *panel, uint8_t address, const void *send, size_t send_count,
                                      void *receive, size_t receive_count);

/* Porches and pulses do not overlap, as in a Linux modeline. Syncs are active low and DE is active high. */
typedef struct {
    uint32_t clock_hertz;
    uint16_t hsync, back_porch, width, front_porch;  /* clocks; width in pixels */
    uint16_t vsync, top_porch, height, bottom_porch; /* lines */
} panelsim_video_mode;

/* One frame of 0xRRGGBB pixels on the RGB or LVDS port. A NULL `mode` is the datasheet's typical one. */
panelsim_status panelsim_video_frame(panelsim *panel, const panelsim_video_mode *mode, const uint32_t *pixels);
/* One line of such a frame: its `row`, with the vertical blanking before the first row and after the last. */
panelsim_status panelsim_video_line(panelsim *panel, const panelsim_video_mode *mode, int row, const uint32_t *pixels);

/* ---- The world around the panel ---- */

/* Puts `count` fingers on the glass, as x, y pairs in pixels; 0 lifts them. */
panelsim_status panelsim_touch(panelsim *panel, const int *points, size_t count);
panelsim_status panelsim_set_temperature(panelsim *panel, double celsius);

/* ---- Pictures and findings ---- */

typedef enum {
    PANELSIM_VIEW_PIXELS,  /* the glass, with ideal optics */
    PANELSIM_VIEW_OPTICAL, /* what an eye would see */
    PANELSIM_VIEW_RAM      /* the controller's whole memory */
} panelsim_view;

/* Lets time pass, pins held, until the scan has completed or an e-paper update has finished. */
panelsim_status panelsim_settle(panelsim *panel);
/* The picture as of now: rows of 0xRRGGBB, valid until the next call on this panel. NULL if it has no such view. */
const uint32_t *panelsim_picture(panelsim *panel, panelsim_view view, int *width, int *height);
panelsim_status panelsim_save_png(panelsim *panel, panelsim_view view, const char *path);
/* Counts the pixels that differ from a PNG file's. If that is unreadable or has another size, the call fails and the
 * count is SIZE_MAX. */
panelsim_status panelsim_compare_png(panelsim *panel, panelsim_view view, const char *path, size_t *differing);

typedef enum { PANELSIM_NOTE, PANELSIM_WARNING, PANELSIM_FAULT } panelsim_severity; /* reports print FAULT as "error" */

/* Judges the run as if it ended now, and returns the number of findings: one for each id, in order of time. */
size_t panelsim_review(panelsim *panel);
/* Valid until the next call that gives the panel traffic, time or another review. NULL past the last. */
const panelsim_finding *panelsim_finding_at(const panelsim *panel, size_t index);
const char *panelsim_finding_id(const panelsim_finding *finding);
const char *panelsim_finding_message(const panelsim_finding *finding);
const char *panelsim_finding_hint(const panelsim_finding *finding);
panelsim_severity panelsim_finding_severity(const panelsim_finding *finding);
panelsim_time panelsim_finding_time(const panelsim_finding *finding);
uint64_t panelsim_finding_count(const panelsim_finding *finding);

/* ---- A panel with a window, output files and printed findings ---- */

/* Takes the options of the panelsim program (--panel, --png, --report, --window...) from a command line, which may
 * be empty. With a display and no output file, a window follows the panel in real time. On failure, prints the
 * cause and returns NULL. */
panelsim *panelsim_open(const char *default_panel, int argc, char *const *argv);
/* Settles the panel, writes the files, prints the findings, waits for the window to be closed and destroys the
 * panel. Returns the exit status that the panelsim program would give. */
int panelsim_close(panelsim *panel);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
