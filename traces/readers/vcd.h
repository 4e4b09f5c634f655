/* Shared by the two halves of the VCD reader (IEEE 1364, clause 18): the declarations and the value changes. */
#ifndef TRACES_READERS_VCD_H
#define TRACES_READERS_VCD_H

#include "traces/readers/reader.h"

typedef struct {
    Ticks ticks;
    uint64_t line;
} Vcd;

bool vcd_probe(Input *input);
bool vcd_read_header(Reader *reader, Error *error);

static inline bool vcd_is_space(uint8_t byte)
{
    return byte <= ' ';
}

/* The channel of an identifier: its bytes from the lowest up if there are at most eight, and otherwise a hash. */
static inline uint64_t vcd_channel(const uint8_t *identifier, size_t length)
{
    uint64_t channel = 0;
    for (size_t i = 0; i < length; i++) {
        channel = i < 8 ? channel | (uint64_t)identifier[i] << 8 * i
                        : ((channel ^ channel >> 29) * UINT64_C(0x9E3779B97F4A7C15) + identifier[i]) | PIN(63);
    }
    return channel;
}

#endif
