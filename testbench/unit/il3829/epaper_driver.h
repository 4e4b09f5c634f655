/* What the IL3829's tests share: a small driver, and waveforms of their own. */
#ifndef TESTBENCH_UNIT_IL3829_EPAPER_DRIVER_H
#define TESTBENCH_UNIT_IL3829_EPAPER_DRIVER_H

#include "models/il3829/il3829.h"
#include "testbench/support/fixtures.h"

enum { WHITE = 0xFFFFFF, BLACK = 0 };

/* Four strokes of 15 frames that flash black, then white; and 16 frames for a pixel that changes. Both are balanced. */
extern const uint8_t full_lut[LUT_BYTES], partial_lut[LUT_BYTES];

/* Reset, then the gate count of the glass, 26 dummy lines and the full LUT. */
void epaper_set_up(panelsim *panel);
panelsim *epaper_open(const char *name, const char *buses);
/* A 200x200 panel whose glass and both banks are white. */
panelsim *epaper_open_white(void);
/* A panel file with these keys besides "format" and "chip". NULL, with the cause in `error`, if it is refused. */
panelsim *epaper_from_keys(const char *keys, Error *error);

void epaper_reset(panelsim *panel);
void epaper_load_lut(panelsim *panel, const uint8_t *lut);
/* Sets the window and puts the counter at its start. X is in bytes. */
void epaper_window(panelsim *panel, int x_start, int x_end, int y_start, int y_end);
void epaper_fill(panelsim *panel, int x_start, int x_end, int y_start, int y_end, uint8_t byte);
void epaper_fill_all(panelsim *panel, uint8_t byte);
void epaper_start(panelsim *panel, uint8_t stages);
/* Both return how long BUSY stayed high, in milliseconds. */
double epaper_wait(panelsim *panel);
double epaper_run(panelsim *panel, uint8_t stages);
/* Draws the new bank, with the pump left on. */
void epaper_update(panelsim *panel);

uint32_t glass_at(panelsim *panel, int x, int y);
int grey_at(panelsim *panel, int x, int y);
/* The reply's bytes, first one highest. */
uint32_t epaper_read(panelsim *panel, uint8_t code, size_t count);
double epaper_stat(panelsim *panel, const char *name);

#endif
