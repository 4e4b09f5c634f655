#include "traces/readers/reader.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/units.h"

#define NOMINAL_RATE 1e6

static bool is_logic_1_session(Input *input)
{
    return input_starts_with(input, "\x7F\x01\x0A\x01", 4);
}

static bool refuse_logic_1_session(Reader *reader, Error *error)
{
    return READER_FAIL(reader, 0, error,
                       "the .logicdata format is not public; in Logic, choose Export Data and save as CSV or VCD");
}

static const Format logic_1_session_format = {"Saleae Logic 1 session", .probe = is_logic_1_session,
                                              .open = refuse_logic_1_session};

/* CSV has the vaguest probe, so it comes last. */
static const Format *const formats[] = {&saleae_folder_format, &sigrok_format,
                                        &dsview_format,        &saleae_session_format,
                                        &zipped_text_format,   &saleae_binary_format,
                                        &fst_format,           &logic_1_session_format,
                                        &vcd_format,           &csv_format};

bool input_starts_with(Input *input, const char *magic, size_t size)
{
    const uint8_t *bytes = NULL;
    /* A pipe is not waited on for bytes that cannot help. */
    for (size_t i = 0; i < size; i++) {
        if (input_peek(input, i + 1, &bytes) <= i || bytes[i] != (uint8_t)magic[i]) {
            return false;
        }
    }
    return true;
}

static bool is_archive(Input *input)
{
    return input_starts_with(input, "PK\3\4", 4);
}

static const Format *find_format(Input *input, const Archive *archive)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const Format *format = formats[i];
        if (input_is_folder(input) ? format->is_folder
            : archive              ? format->member && archive_find_ending(archive, format->member)
                                   : format->probe && format->probe(input)) {
            return format;
        }
    }
    return NULL;
}

bool reader_recognises(Input *input)
{
    return is_archive(input) || find_format(input, NULL);
}

static bool choose_format(Reader *reader, Error *error)
{
    if (is_archive(reader->input)) {
        int descriptor = input_as_file(reader->input, error);
        reader->archive = descriptor < 0 ? NULL : archive_open(descriptor, input_name(reader->input), error);
        if (!reader->archive) {
            return false;
        }
        reader->was_cut = archive_is_cut(reader->archive);
    }
    reader->format = find_format(reader->input, reader->archive);
    if (reader->format || !input_check(reader->input, error)) {
        return reader->format;
    }
    const uint8_t *bytes = NULL;
    return READER_FAIL(reader, 0, error, "%s",
                       reader->was_cut   ? "the archive is cut short, and the part that describes its samples is lost"
                       : reader->archive ? "this zip archive is no .sr, .dsl, .sal or .ila capture"
                       : input_peek(reader->input, 1, &bytes) == 0 ? "the file is empty"
                                                                   : "not " KNOWN_FORMATS);
}

static bool begin(Reader *reader, Error *error)
{
    if (!reader->format && !choose_format(reader, error)) {
        return false;
    }
    reader->facts.format = reader->format->name;
    reader->state = calloc(1, MAX(reader->format->state_size, 1));
    if (!reader->state) {
        return READER_FAIL(reader, 0, error, "out of memory");
    }
    if (!reader->format->open(reader, error)) {
        input_check(reader->input, error); /* a read error is the better explanation */
        return false;
    }
    return reader->signal_count > 0 || READER_FAIL(reader, 0, error, "the capture holds no digital signal");
}

Reader *reader_open(Input *input, const Format *format, int64_t given_rate, Error *error)
{
    Reader *reader = malloc(sizeof *reader);
    if (!reader) {
        error_set(error, "%s: out of memory", input_name(input));
        return NULL;
    }
    *reader = (Reader){.format = format, .input = input, .given_rate = given_rate, .progress = -1};
    if (!begin(reader, error)) {
        reader_close(reader);
        return NULL;
    }
    return reader;
}

bool reader_read(Reader *reader, Sink *sink, Error *error)
{
    bool succeeded = reader->format->read(reader, sink, error);
    sink_flush(sink);
    reader->was_cut |= input_was_cut(reader->input);
    /* Damage that lies beyond the point where the run stopped does not matter. */
    return sink->is_stopped || (input_check(reader->input, error) && succeeded);
}

void reader_drop_signals(Reader *reader)
{
    for (size_t i = 0; i < reader->signal_count; i++) {
        free(reader->signals[i].path);
    }
    free(reader->signals);
    reader->signals = NULL;
    reader->signal_count = 0;
}

void reader_close(Reader *reader)
{
    if (!reader) {
        return;
    }
    if (reader->state && reader->format->close) {
        reader->format->close(reader);
    }
    archive_close(reader->archive);
    reader_drop_signals(reader);
    free(reader->state);
    free(reader);
}

/* Cuts a final "[7:0]" or "[7..0]" off the name. */
static bool take_range(char *name, int *left, int *right)
{
    char *bracket = strrchr(name, '['), *end = NULL;
    if (!bracket || bracket == name) {
        return false;
    }
    long first = strtol(bracket + 1, &end, 10);
    size_t gap = strspn(end, ":.");
    long second = strtol(end + gap, &end, 10);
    if (gap == 0 || strcmp(end, "]") != 0 || MIN(first, second) < INT16_MIN || MAX(first, second) > INT16_MAX) {
        return false;
    }
    *left = (int)first;
    *right = (int)second;
    *bracket = 0;
    return true;
}

static bool make_room_for_signal(Reader *reader, const char *scope, const char *name, Error *error)
{
    size_t count = reader->signal_count;
    reader->name_bytes += strlen(scope) + strlen(name) + 2;
    if (count == SIGNALS_MAX || reader->name_bytes > SIGNAL_NAMES_MAX_BYTES) {
        return READER_FAIL(reader, 0, error,
                           "over the limit of %d signals or %d MB of names; dump only the panel's pins", SIGNALS_MAX,
                           SIGNAL_NAMES_MAX_BYTES >> 20);
    }
    if (strlen(name) > SIGNAL_NAME_MAX) {
        return READER_FAIL(reader, 0, error, "a signal's name is longer than the limit of %d bytes", SIGNAL_NAME_MAX);
    }
    if ((count & (count - 1)) == 0) {
        Signal *larger = realloc(reader->signals, MAX(2 * count, 1) * sizeof *larger);
        if (!larger) {
            return READER_FAIL(reader, 0, error, "out of memory");
        }
        reader->signals = larger;
    }
    return true;
}

bool reader_add_signal(Reader *reader, const char *scope, const char *name, unsigned width, uint64_t channel,
                       Error *error)
{
    char *path = NULL;
    if (!make_room_for_signal(reader, scope, name, error)) {
        return false;
    }
    if (asprintf(&path, "%s%s%s", scope, *scope ? "." : "", name) < 0) {
        return READER_FAIL(reader, 0, error, "out of memory");
    }
    /* Names are printed, and must not steer the terminal. */
    for (char *at = path; *at; at++) {
        *at = (char)(iscntrl((unsigned char)*at) ? '?' : *at);
    }
    char *own = path + strlen(path) - strlen(name);
    Signal signal = {path, own, channel, width};
    bool has_range = take_range(own, &signal.left, &signal.right);
    unsigned declared = (unsigned)abs(signal.left - signal.right) + 1;
    signal.width = width ? width : declared;
    if (!has_range || declared != signal.width) {
        signal.left = (int)signal.width - 1;
        signal.right = 0;
    }
    reader->signals[reader->signal_count++] = signal;
    return true;
}

void reader_take_signals(Reader *reader, Reader *inner)
{
    reader->signals = inner->signals;
    reader->signal_count = inner->signal_count;
    reader->facts = inner->facts;
    inner->signals = NULL;
    inner->signal_count = 0;
}

Ticks reader_set_rate(Reader *reader, double hertz)
{
    CaptureFacts *facts = &reader->facts;
    facts->sample_rate = reader->given_rate ? (double)reader->given_rate : hertz >= 1e-3 && hertz <= 1e12 ? hertz : 0;
    facts->lacks_time = facts->sample_rate == 0;
    facts->is_sampled = true;
    Ticks ticks = ticks_at_rate(facts->lacks_time ? NOMINAL_RATE : facts->sample_rate);
    facts->resolution = (Time)ticks.whole + (ticks.fraction > 0);
    return ticks;
}

double reader_parse_rate(const char *text)
{
    char number[32];
    text += strspn(text, " \t");
    size_t length = strspn(text, "0123456789.,eE+-");
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    char *comma = strchr(number, ',');
    if (comma) {
        *comma = '.';
    }
    double value = 0;
    Error ignored;
    if (!parse_real(number, 0, 1e12, &value, &ignored)) {
        return 0;
    }
    /* sigrok reads "mHz" as megahertz too. */
    int prefix = tolower((unsigned char)text[length + strspn(text + length, " ")]);
    return value * (prefix == 'k' ? 1e3 : prefix == 'm' ? 1e6 : prefix == 'g' ? 1e9 : 1);
}

void reader_error(const Reader *reader, uint64_t line, Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    for (char *at = error->text; *at; at++) {
        *at = (char)(iscntrl((unsigned char)*at) ? '?' : *at);
    }
    if (line) {
        error_prefix(error, "%s:%" PRIu64 ": ", input_name(reader->input), line);
    } else {
        error_prefix(error, "%s: ", input_name(reader->input));
    }
}
