/* Stimuli packed into bytes, to be played again. Pin changes take about a byte each, and a burst that repeats an
 * earlier one, as the lines of a still video do, takes no room for its words. */
#ifndef FRONTENDS_WINDOW_JOURNAL_H
#define FRONTENDS_WINDOW_JOURNAL_H

#include "sim/stimulus.h"

enum { JOURNAL_KNOWN_STEPS = 255, JOURNAL_KNOWN_BURSTS = 4096 };

typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
} Journal;

/* The writer and the reader each keep this, and change it alike. */
typedef struct {
    Sample last;
    struct {
        Time delay;
        Pins changed;
    } steps[JOURNAL_KNOWN_STEPS];
} JournalContext;

/* Zero it for each new journal. */
typedef struct {
    JournalContext context;
    struct {
        size_t offset, size;
    } bursts[JOURNAL_KNOWN_BURSTS];
} JournalWriter;

typedef struct {
    JournalContext context;
    size_t offset;
    void *buffer;
    size_t buffer_size;
} JournalReader;

/* False when out of memory. */
bool journal_append(Journal *journal, JournalWriter *writer, const Stimulus *stimulus);
/* Gives back the room kept for growth. */
void journal_trim(Journal *journal);

void journal_rewind(JournalReader *reader);
/* The stimulus lasts until the next read, even if the journal grows. False at the end, or when out of memory. */
bool journal_read(const Journal *journal, JournalReader *reader, Stimulus *stimulus);
void journal_reader_free(JournalReader *reader);

/* The bytes in its buffer, which is also a fair measure of the work of playing it. */
size_t stimulus_size(const Stimulus *stimulus);

#endif
