/* The INI text that describes a sigrok session, and a DSView one, which descends from it. */
#ifndef TRACES_READERS_SESSION_H
#define TRACES_READERS_SESSION_H

#include "traces/readers/reader.h"

typedef struct {
    double sample_rate; /* these are 0 where the text is silent */
    uint64_t unit_size, total_samples, device_mode;
    char capture_file[64];
    char probes[ANALYSER_CHANNELS_MAX + 1][128]; /* by their number; empty if disabled */
} Session;

/* From the archive member that marks the reader's format. The caller frees it. */
Session *session_read(Reader *reader, Error *error);

#endif
