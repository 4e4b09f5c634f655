/* A zip archive whose members are inflated as streams. One that is cut short gives the members that it still has. */
#ifndef TRACES_READERS_ARCHIVE_H
#define TRACES_READERS_ARCHIVE_H

#include <stddef.h>
#include <stdint.h>

#include "sim/support/error.h"

typedef struct Archive Archive;

typedef struct {
    char *name;
    uint64_t size, packed_size;
    uint32_t checksum;
    bool is_deflated;
    uint64_t offset; /* of its header */
} Member;

/* The descriptor and the name, which is for messages, stay the caller's and must outlive the archive. */
Archive *archive_open(int descriptor, const char *name, Error *error);
void archive_close(Archive *archive);
bool archive_is_cut(const Archive *archive);

/* NULL if there is none. */
const Member *archive_find(const Archive *archive, const char *format, ...) PRINTF_LIKE(2);
/* `endings` has alternatives between spaces. One that starts with a dot is an extension; others are whole names. */
const Member *archive_find_ending(const Archive *archive, const char *endings);
/* The number of members whose names start so. */
size_t archive_count(const Archive *archive, const char *prefix);
/* A small member, with a final NUL. The caller frees it. */
char *archive_text(Archive *archive, const char *name, Error *error);

typedef struct Unpacker Unpacker;

Unpacker *unpacker_open(Archive *archive, const Member *member, Error *error);
/* An InputSource whose context is the Unpacker. It gives fewer than `size` bytes only at the end. */
ptrdiff_t unpacker_read(void *context, uint8_t *bytes, size_t size, Error *error);
void unpacker_close(Unpacker *unpacker);

#endif
