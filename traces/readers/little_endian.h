/* Unaligned little-endian numbers, as binary capture formats hold them, and for work on eight bytes at a time. */
#ifndef TRACES_READERS_LITTLE_ENDIAN_H
#define TRACES_READERS_LITTLE_ENDIAN_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* Of 1 to 8 bytes. */
static inline uint64_t load_le(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    memcpy(&value, bytes, size);
    return le64toh(value);
}

static inline double load_le_double(const uint8_t *bytes)
{
    uint64_t bits = load_le(bytes, 8);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
