/* A stream of bytes from a file, a pipe or standard input: un-gzipped, and as UTF-8 if it was UTF-16 or had a
 * byte-order mark. Nothing here waits for more bytes than it was asked for, so a pipe is played as it arrives. */
#ifndef TRACES_INPUT_H
#define TRACES_INPUT_H

#include <stddef.h>
#include <stdint.h>

#include "sim/support/error.h"

enum {
    INPUT_LINE_LIMIT = 8 << 20, /* also the most that can be peeked at */
    INPUT_PADDING = 64          /* zero bytes that follow whatever input_peek() gives, so that parsers may read ahead */
};

typedef struct Input Input;

/* "-" is standard input. A folder opens too, and holds no bytes. Nothing is read yet. */
Input *input_open(const char *path, Error *error);

/* Fills `bytes` with at most `size`. Returns their count, 0 at the end, or -1 with `error` set. */
typedef ptrdiff_t InputSource(void *context, uint8_t *bytes, size_t size, Error *error);
/* Reads from something else, such as a member of an archive. It cannot be rewound. */
Input *input_from_source(const char *name, InputSource *source, void *context, Error *error);
void input_close(Input *input);

/* For messages: the path, or "standard input". */
const char *input_name(const Input *input);
bool input_is_folder(const Input *input);
/* A pipe or a terminal, which may keep us waiting. */
bool input_is_live(const Input *input);
/* From 0 to 1; negative if the size is unknown. */
double input_progress(const Input *input);

/* Returns false to cancel, and the input then ends. */
typedef bool InputCallback(void *context);
/* Called every 20 ms while waiting for bytes, and when a signal interrupts the wait. May be NULL. */
void input_on_idle(Input *input, InputCallback *idle, void *context);
/* Called once before each such wait, so that a reader can hand on what it holds. May be NULL. */
void input_on_stall(Input *input, InputCallback *stall, void *context);

/* ---- Bytes ---- */

/* Returns how many bytes are at hand: fewer than `wanted` only at the end. They last until the next peek or line. */
size_t input_peek(Input *input, size_t wanted, const uint8_t **bytes);
void input_skip(Input *input, size_t count);

/* ---- Lines ---- */

/* The next line without its LF, CRLF or CR; NULL at the end or on failure. The caller may change it, and it lasts until
 * the next peek or line. `length` may be NULL. */
char *input_line(Input *input, size_t *length);
/* Of the line given last, from 1. */
uint64_t input_line_number(const Input *input);
/* False if the input stopped before that line's end mark. */
bool input_line_was_ended(const Input *input);

/* ---- After the end ---- */

/* False if a read error, damaged compression or an overlong line ended the input. The error names the file. */
bool input_check(const Input *input, Error *error);
/* The compressed stream stopped short of its end. */
bool input_was_cut(const Input *input);
bool input_was_cancelled(const Input *input);

/* ---- Reading twice ---- */

/* Before any byte is skipped: lets a pipe be rewound, by copying what is read to a temporary file. */
bool input_keep(Input *input, Error *error);
/* There will be no further rewind. */
void input_stop_keeping(Input *input);
bool input_rewind(Input *input, Error *error);
/* Before any byte is skipped: a descriptor of a seekable file with all the bytes, or -1. The input owns it. */
int input_as_file(Input *input, Error *error);

#endif
