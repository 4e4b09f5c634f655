/* Raw deflate data and its checksum, by ISA-L where the build has it and otherwise by zlib. */
#ifndef TRACES_READERS_INFLATER_H
#define TRACES_READERS_INFLATER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Inflater Inflater;

typedef struct {
    uint8_t *next;
    size_t left;
} ByteCursor;

Inflater *inflater_create(void);
void inflater_destroy(Inflater *inflater);
/* Moves both cursors as far as it can. False if the data is damaged. */
bool inflater_run(Inflater *inflater, ByteCursor *in, ByteCursor *out, bool *has_ended);
uint32_t checksum_add(uint32_t checksum, const uint8_t *bytes, size_t size);

#endif
