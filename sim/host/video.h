/* The video host's calls beyond those of panelsim.h. */
#ifndef SIM_HOST_VIDEO_H
#define SIM_HOST_VIDEO_H

#include "sim/timebase.h"

/* The mode that a NULL `mode` stands for; its width and height are the size of a frame's picture. Fails if the panel
 * has no video port, or the port is switched off. */
panelsim_status host_typical_video_mode(panelsim *panel, panelsim_video_mode *mode);

#endif
