/* Finds the functions that a sketch uses before it defines them, so that they can be declared for it. */
#ifndef FRONTENDS_ARDUINO_PROTOTYPES_H
#define FRONTENDS_ARDUINO_PROTOTYPES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *text;
    long defined_at, needed_at; /* lines; it belongs before the second */
} Prototype;

typedef struct {
    Prototype *items;
    size_t count;
} Prototypes;

/* `preprocessed` is the compiler's -E output for `file`, whose name needs no escapes. False when out of memory. */
bool prototypes_find(const char *preprocessed, const char *file, Prototypes *found);
void prototypes_free(Prototypes *found);

#endif
