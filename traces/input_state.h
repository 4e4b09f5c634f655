/* Shared by the two halves of an Input: input_source.c gets and decodes bytes, and input.c buffers them. */
#ifndef TRACES_INPUT_STATE_H
#define TRACES_INPUT_STATE_H

#include <stdio.h>
#include <zlib.h>

#include "sim/support/text.h"
#include "traces/input.h"

enum { INPUT_BLOCK = 1 << 16 };

/* Bytes that one stage of decoding has read and not yet used. */
typedef struct {
    uint8_t bytes[INPUT_BLOCK];
    size_t start, end;
} Backlog;

typedef struct {
    InputCallback *call;
    void *context;
} Hook;

struct Input {
    char *name;
    int descriptor; /* -1 with a `source` */
    InputSource *source;
    void *source_context;
    bool is_folder, is_live, is_standard_input;
    int64_t origin, size, position; /* in the file; `size` is 0 if unknown */
    Hook idle, stall;

    bool has_begun, is_gzip, is_between_members, has_mark;
    z_stream inflater;
    Encoding encoding;
    Backlog raw, unzipped;

    FILE *copy; /* of the decoded bytes */
    bool is_keeping;
    int64_t copy_size, copy_position;

    uint8_t *buffer;
    size_t capacity, start, end;
    uint64_t line_number;
    bool line_was_ended, follows_return;

    bool has_ended, has_failed, was_cut, was_cancelled;
    Error error;
};

/* Decoded bytes: at least one, or none at the end. `room` is INPUT_BLOCK or more. */
size_t input_decode(Input *input, uint8_t *bytes, size_t room);
/* Forgets all that input_decode() has seen. */
void input_reset_decoder(Input *input);
/* Ends the input. Only the first cause is kept. */
void input_fail(Input *input, const char *format, ...) PRINTF_LIKE(2);

#endif
