/* Pixels to the levels of the RGB data pins, and back. */
#ifndef SIM_BUS_VIDEO_FORMAT_H
#define SIM_BUS_VIDEO_FORMAT_H

#include "sim/bus/video.h"

static inline int video_clocks_per_pixel(VideoFormat format)
{
    return format >= VIDEO_SERIAL_888 ? VIDEO_MAX_CLOCKS_PER_PIXEL : 1;
}

/* The data pins that the format reads. */
uint32_t video_data_pins(VideoFormat format);
/* `count` is of pixels in both. */
void video_pack(VideoFormat format, const uint32_t *pixels, int count, uint32_t *words);
void video_unpack(VideoFormat format, const uint32_t *words, int count, uint32_t *pixels);

#endif
