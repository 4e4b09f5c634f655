/* A format is a small table with a probe and a streaming reader. A reader lists the file's signals when it opens,
 * and then puts the changes of the routed ones into a sink. */
#ifndef TRACES_READERS_READER_H
#define TRACES_READERS_READER_H

#include "traces/input.h"
#include "traces/readers/archive.h"
#include "traces/readers/sink.h"
#include "traces/readers/ticks.h"

enum { SIGNALS_MAX = 200000, SIGNAL_NAME_MAX = 1024, SIGNAL_NAMES_MAX_BYTES = 16 << 20, ANALYSER_CHANNELS_MAX = 256 };

typedef struct {
    char *path;       /* with its scopes, without its range */
    const char *name; /* the end of the path */
    uint64_t channel; /* the reader's own key; names of the same wire share it */
    unsigned width;
    int left, right; /* as declared: [left:right] */
} Signal;

typedef struct Reader Reader;

typedef struct {
    const char *name;
    /* One of these three tells the format. */
    bool (*probe)(Input *input);
    const char *member; /* of a zip archive */
    bool is_folder;

    /* It consumes the input, which must be rewound and opened anew for a second read(). */
    bool is_streamed;
    size_t state_size;
    bool (*open)(Reader *reader, Error *error);
    /* From the start, until the end or until the sink stops. */
    bool (*read)(Reader *reader, Sink *sink, Error *error);
    void (*close)(Reader *reader); /* optional; also called if open() failed */
} Format;

typedef struct {
    const char *format;  /* for the user: the format or its dialect */
    double sample_rate;  /* 0 if unknown */
    Time resolution;     /* 0 if unknown */
    bool is_sampled;     /* by an analyser with a clock of its own */
    bool lacks_time;     /* the file gives no rate, so times are nominal */
    const char *decoded; /* set if the pins are made up from decoded words: says what to export instead */
} CaptureFacts;

struct Reader {
    const Format *format;
    void *state;
    Input *input;
    Archive *archive;
    int64_t given_rate; /* --sample-rate, or 0 */

    CaptureFacts facts;
    Signal *signals;
    size_t signal_count, name_bytes;

    bool was_cut;
    double progress; /* negative: ask the input */
};

extern const Format vcd_format, fst_format, csv_format, sigrok_format, dsview_format, saleae_session_format,
    saleae_binary_format, saleae_folder_format, zipped_text_format;

/* Whether some format claims the input. Skips nothing. */
bool reader_recognises(Input *input);
/* With a NULL `format`, finds it by content. */
Reader *reader_open(Input *input, const Format *format, int64_t given_rate, Error *error);
bool reader_read(Reader *reader, Sink *sink, Error *error);
void reader_close(Reader *reader);
/* Frees the list of signals, which reading does not need. */
void reader_drop_signals(Reader *reader);

/* ---- For formats ---- */

/* `name` may end with a range, "[7:0]" or "[7..0]". A `width` of 0 is taken from that range, or is 1. */
bool reader_add_signal(Reader *reader, const char *scope, const char *name, unsigned width, uint64_t channel,
                       Error *error);
/* For a file that only wraps another. */
void reader_take_signals(Reader *reader, Reader *inner);
/* Notes a fixed sample rate: --sample-rate if given, otherwise `hertz`, which is 0 if the file has none. */
Ticks reader_set_rate(Reader *reader, double hertz);
/* "24 MHz", "2e+06Hz"; 0 if it is no rate. */
double reader_parse_rate(const char *text);
bool input_starts_with(Input *input, const char *magic, size_t size);

/* These put the file's name in front, and the line unless it is 0. */
void reader_error(const Reader *reader, uint64_t line, Error *error, const char *format, ...) PRINTF_LIKE(4);
#define READER_FAIL(reader, line, error, ...) (reader_error(reader, line, error, __VA_ARGS__), false)
#define KNOWN_FORMATS "a capture in a known format (VCD, FST, CSV, .sr, .dsl, .sal, .ila or Saleae binary)"
#define TOO_LONG_MESSAGE "the capture is longer than the limit of 30 days"

#endif
