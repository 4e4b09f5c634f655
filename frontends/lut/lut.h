/* `panelsim lut`: finds e-paper waveforms in text or in traffic, and says what they do to the ink. */
#ifndef FRONTENDS_LUT_LUT_H
#define FRONTENDS_LUT_LUT_H

#include <stdio.h>

#include "models/il3829/il3829.h"

enum { LUT_LIST_MAX = 16 };

typedef struct {
    char name[80];
    WaveformSetup setup;
    bool was_played;
} NamedLut;

typedef struct {
    NamedLut luts[LUT_LIST_MAX];
    size_t count;
    bool has_more; /* some did not fit */
} LutList;

/* A new entry with this setup and no name, or NULL if the list is full. */
NamedLut *lut_list_add(LutList *list, const WaveformSetup *setup);

/* Adds every array of a LUT's length in C, Python or Rust source, or else the text as one run of bytes. They get the
 * conditions of `setup`. Blanks out the text's comments. */
bool lut_parse_text(char *text, const WaveformSetup *setup, LutList *list, Error *error);

/* A pixel that was cleanly the transition's old colour, this long into the waveform. */
InkCell lut_predict(const WaveformSetup *setup, Transition transition, Time elapsed);
Time lut_duration(const WaveformSetup *setup);

/* Returns false if it printed a warning. */
bool lut_print(FILE *out, const NamedLut *lut);
/* The caller frees the pixels, which are NULL when out of memory. */
Picture lut_draw(const LutList *list);

#endif
