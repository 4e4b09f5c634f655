/* The hooks of il3829_model that only look at the module. */
#ifndef MODELS_IL3829_VIEWS_H
#define MODELS_IL3829_VIEWS_H

#include "sim/chip.h"

void epd_render(void *context, Time now, panelsim_view view, Picture *picture);
void epd_ram_size(const void *context, int *width, int *height);
void epd_stats(void *context, Time now, const StatSink *sink);
void epd_explain_pixel(void *context, Time now, int x, int y, PixelStory *story);
int epd_scan_row(void *context, Time now);
Time epd_frame_period(void *context, Time now);

#endif
