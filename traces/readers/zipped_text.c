/* A VCD or CSV file inside a zip archive: Vivado's .ila, or a capture that someone zipped to send it. */
#include <limits.h>
#include <stdio.h>

#include "traces/readers/reader.h"

/* With no sink it takes the signals, and with one the changes. */
static bool visit_member(Reader *reader, Sink *sink, Error *error)
{
    const Member *member = archive_find_ending(reader->archive, reader->format->member);
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s (%s)", input_name(reader->input), member->name);
    Unpacker *unpacker = unpacker_open(reader->archive, member, error);
    Input *input = unpacker ? input_from_source(name, unpacker_read, unpacker, error) : NULL;
    Reader *inner = NULL;
    if (input) {
        inner = reader_open(input, vcd_format.probe(input) ? &vcd_format : &csv_format, reader->given_rate, error);
    }
    bool succeeded = inner && (!sink || reader_read(inner, sink, error));
    if (succeeded && !sink) {
        reader_take_signals(reader, inner);
    }
    reader->was_cut |= inner && inner->was_cut;
    reader_close(inner);
    input_close(input);
    unpacker_close(unpacker);
    return succeeded;
}

static bool zipped_text_open(Reader *reader, Error *error)
{
    return visit_member(reader, NULL, error);
}

const Format zipped_text_format = {"zip archive", .member = "waveform.csv .vcd .csv", .open = zipped_text_open,
                                   .read = visit_member};
