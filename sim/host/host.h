/* Host calls that the project's own front ends need beyond those of panelsim.h. */
#ifndef SIM_HOST_HOST_H
#define SIM_HOST_HOST_H

#include "sim/chip.h"

/* Addressed registers, over whichever control bus is chosen. */
panelsim_status host_write_register(panelsim *panel, uint8_t address, uint8_t value);
panelsim_status host_read_register(panelsim *panel, uint8_t address, uint8_t *value);
/* Data words exactly as the bus carries them, with no packing. */
panelsim_status host_send_words(panelsim *panel, const uint32_t *words, size_t count);
/* The picture as data, in the chip's current pixel format. */
panelsim_status host_send_picture(panelsim *panel, const Picture *picture);
/* Sends what the host still holds back, and ends an open transaction. */
panelsim_status host_finish(panelsim *panel);

#endif
