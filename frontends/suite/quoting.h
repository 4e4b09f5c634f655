/* Keeps users' text as text, wherever it goes. */
#ifndef FRONTENDS_SUITE_QUOTING_H
#define FRONTENDS_SUITE_QUOTING_H

#include <stdio.h>

#include "sim/support/macros.h"

/* Like fprintf(), with only two conversions: %s, which is escaped for XML and HTML, and %d. */
void markup_print(FILE *out, const char *format, ...) PRINTF_LIKE(2);
/* Control characters, which could drive a terminal, become '?'. */
void terminal_print(FILE *out, const char *text, size_t length);
/* As one word of a POSIX shell. */
void shell_print(FILE *out, const char *word);
/* The caller frees it. */
char *base64_encode(const void *bytes, size_t size);

#endif
