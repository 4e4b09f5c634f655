/* A video source for tests, written from the datasheets' figures and sharing no code with the product's host. */
#ifndef TESTBENCH_UNIT_VIDEO_VIDEO_SIGNAL_H
#define TESTBENCH_UNIT_VIDEO_VIDEO_SIGNAL_H

#include "testbench/support/fixtures.h"

#define QVGA "st7272a-320x240"
#define WVGA "st7262-800x480"

typedef struct {
    int pulse, blanking, active, front; /* blanking runs from the start of the pulse to the picture */
} SignalAxis;

typedef enum { WIRE_RGB, WIRE_SERIAL, WIRE_VESA, WIRE_JEIDA } SignalWire;

typedef struct {
    SignalAxis h, v;
    Time period;
    SignalWire wire;
    Pins grounded, inverted; /* of the syncs, DE and the clock */
    Time data_delay;         /* RGB: from the edge that does not sample to the change of data */
    Time high_time;          /* RGB: 0 for half the period */
    Time sample_period;      /* of an analyser, which sees each change at its next sample; or 0 */
    int first_line;          /* of the first frame, for a capture that begins mid-frame */
    /* LVDS: turns the five lanes' levels, the clock's at bit 4, into pins. NULL for the positive legs. */
    Pins (*legs)(Pins lanes);
} Signal;

/* The datasheets' typical modes. */
Signal qvga_signal(void);
Signal wvga_signal(SignalWire wire);

/* Noise in which no pixel is black. */
uint32_t noise_at(uint32_t seed, int x, int y);
/* Lasts until the next call. */
const uint32_t *noise_picture(uint32_t seed, int width, int height);
void send_signal(panelsim *panel, const Signal *signal, uint32_t seed, int frames);

/* The pixels view is the noise, moved right by `dx` and down by `dy`, on black. */
void assert_shows_noise(panelsim *panel, uint32_t seed, int dx, int dy);
/* Of a finding that must exist. */
const Finding *finding_named(panelsim *panel, const char *id);
void tie(panelsim *panel, const char *pin, int level);

#endif
