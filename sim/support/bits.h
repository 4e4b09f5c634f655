#ifndef SIM_SUPPORT_BITS_H
#define SIM_SUPPORT_BITS_H

#include <stdint.h>

/* Bit 7 becomes bit 0, and so on. */
static inline uint8_t reversed_bits(uint8_t byte)
{
    unsigned bits = (byte & 0xF0U) >> 4 | (byte & 0x0FU) << 4;
    bits = (bits & 0xCC) >> 2 | (bits & 0x33) << 2;
    return (uint8_t)((bits & 0xAA) >> 1 | (bits & 0x55) << 1);
}

#endif
