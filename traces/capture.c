#include <stdlib.h>
#include <string.h>

#include "traces/capture_state.h"

enum { TEXT_CHECK_BYTES = 4096 };

static bool looks_binary(Input *input)
{
    const uint8_t *bytes = NULL;
    size_t size = input_peek(input, 1, &bytes);
    for (size_t i = 0; i < MIN(size, TEXT_CHECK_BYTES); i++) {
        if (bytes[i] < '\t' || (bytes[i] > '\r' && bytes[i] < '\x1A')) {
            return true;
        }
    }
    return false;
}

/* Such a file is not taken for an empty script, so that a failed export is called what it is. */
static bool has_capture_name(const char *name)
{
    static const char *const extensions[] = {".vcd", ".fst", ".csv", ".tsv", ".sr", ".dsl", ".sal", ".ila"};
    const char *extension = strrchr(name, '.');
    for (size_t i = 0; extension && i < COUNT_OF(extensions); i++) {
        if (strcasecmp(extension, extensions[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool capture_recognise(Input *input, bool *is_capture, Error *error)
{
    *is_capture = reader_recognises(input);
    const uint8_t *bytes = NULL;
    *is_capture |= input_peek(input, 1, &bytes) == 0 && has_capture_name(input_name(input));
    if (!*is_capture && input_check(input, error) && looks_binary(input)) {
        return FAIL(error, "%s: neither a script nor " KNOWN_FORMATS, input_name(input));
    }
    return *is_capture || input_check(input, error);
}

Capture *capture_open(Input *input, const CaptureOptions *options, Error *error)
{
    Reader *reader = input_keep(input, error) ? reader_open(input, NULL, options->sample_rate, error) : NULL;
    Capture *capture = reader ? calloc(1, sizeof *capture) : NULL;
    if (capture) {
        capture->header = capture->reader = reader;
    } else if (reader) {
        reader_error(reader, 0, error, "out of memory");
        reader_close(reader);
    }
    return capture;
}

void capture_close(Capture *capture)
{
    if (capture) {
        if (capture->reader != capture->header) {
            reader_close(capture->reader);
        }
        reader_close(capture->header);
    }
    free(capture);
}

bool capture_restart(Capture *capture, Error *error)
{
    const Reader *header = capture->header;
    if (!capture->is_spent) {
        return true;
    }
    Reader *fresh = input_rewind(header->input, error)
                        ? reader_open(header->input, header->format, header->given_rate, error)
                        : NULL;
    if (!fresh) {
        return false;
    }
    if (capture->reader != header) {
        reader_close(capture->reader);
    }
    reader_drop_signals(fresh);
    capture->reader = fresh;
    capture->is_spent = false;
    return true;
}

bool capture_read(Capture *capture, Sink *sink, Error *error)
{
    if (!capture_restart(capture, error)) {
        return false;
    }
    capture->is_spent = capture->reader->format->is_streamed;
    return reader_read(capture->reader, sink, error);
}

Sink *capture_sink(const Capture *capture, SampleConsumer *consume, void *context, Error *error)
{
    const panelsim *panel = capture->panel;
    const Harness *harness = &capture->harness;
    /* A chip select that is not driven yet selects nothing. */
    Sink *sink = sink_create(panelsim_inputs(panel) | (harness->wired & PIN_CS), consume, context);
    if (!sink) {
        reader_error(capture->header, 0, error, "out of memory");
        return NULL;
    }
    Pins inputs = harness->wired;
    for (const PinSpec *pin = panel->pinout.pins; pin < panel->pinout.pins + panel->pinout.count; pin++) {
        inputs &= pin->direction == PIN_OUTPUT ? ~pin->mask : UINT64_MAX;
    }
    for (unsigned pin = 0; pin < PIN_BITS; pin++) {
        const Source *source = &harness->sources[pin];
        if (inputs & PIN(pin)) {
            sink_route(sink, source->signal->channel, source->bit, pin, source->is_inverted);
        }
    }
    return sink;
}

void lines_add(Lines *lines, const Signal *signal)
{
    for (unsigned bit = 0; bit < signal->width && lines->count < COUNT_OF(lines->lines); bit++) {
        bool is_new = true;
        for (const Source *line = lines->lines; line < lines->lines + lines->count; line++) {
            is_new &= line->signal->channel != signal->channel || line->bit != bit;
        }
        if (is_new) {
            lines->lines[lines->count++] = (Source){signal, bit};
        }
    }
}

bool capture_survey(Capture *capture, const Lines *lines, SampleConsumer *consume, void *context, Time *length,
                    Error *error)
{
    Sink *sink = sink_create(0, consume, context);
    if (!sink) {
        return READER_FAIL(capture->header, 0, error, "out of memory");
    }
    sink->is_lenient = true;
    for (unsigned i = 0; i < lines->count; i++) {
        sink_route(sink, lines->lines[i].signal->channel, lines->lines[i].bit, i, lines->lines[i].is_inverted);
    }
    bool succeeded = capture_read(capture, sink, error);
    if (length) {
        *length = sink->reached;
    }
    free(sink);
    return succeeded;
}
