/* Saleae Logic 2's binary export: a folder with a digital_N.bin for each channel, which lists its edges in seconds. */
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "traces/readers/little_endian.h"
#include "traces/readers/tracks.h"

typedef struct {
    char folder[PATH_MAX];
    double origin, end; /* in the files' seconds */
} Export;

typedef struct {
    Input *input;
    uint64_t version, chunks_left, edges_left;
    double rate, begin, end;
    bool level, is_at_chunk_start;
} Edges;

static bool find_channel(const Export *export, uint64_t channel, char path[PATH_MAX])
{
    struct stat status;
    snprintf(path, PATH_MAX, "%s/digital_%d.bin", export->folder, (int)channel);
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* NULL, and the track ends, if the file is cut short. */
static const uint8_t *take_bytes(Track *track, size_t size)
{
    Edges *edges = track->state;
    const uint8_t *bytes = NULL;
    if (input_peek(edges->input, size, &bytes) < size) {
        track->reader->was_cut = true;
        edges->chunks_left = edges->edges_left = 0;
        return NULL;
    }
    input_skip(edges->input, size);
    return bytes;
}

static void begin_chunk(Track *track)
{
    Edges *edges = track->state;
    size_t rate_size = edges->version == 1 ? 8 : 0;
    const uint8_t *header = take_bytes(track, 28 + rate_size);
    if (header) {
        edges->level = header[0] & 1;
        edges->rate = rate_size ? load_le_double(header + 4) : 0;
        edges->begin = load_le_double(header + 4 + rate_size);
        edges->end = load_le_double(header + 12 + rate_size);
        edges->edges_left = load_le(header + 20 + rate_size, 8);
        edges->chunks_left--;
        edges->is_at_chunk_start = true;
    }
}

static bool open_edges(Track *track, Error *error)
{
    Edges *edges = track->state;
    char path[PATH_MAX];
    find_channel(track->reader->state, track->channel, path);
    edges->input = input_open(path, error);
    if (!edges->input) {
        return false;
    }
    const uint8_t *header = take_bytes(track, 16);
    if (!header || memcmp(header, "<SALEAE>", 8) != 0 || load_le(header + 8, 4) > 1 || load_le(header + 12, 4) != 0) {
        return FAIL(error, "%s: not a digital binary export of Logic 2, version 0 or 1; export as CSV instead", path);
    }
    edges->version = header[8];
    const uint8_t *count = edges->version == 1 ? take_bytes(track, 8) : NULL;
    edges->chunks_left = count ? load_le(count, 8) : edges->version == 0;
    if (edges->chunks_left > 0) {
        begin_chunk(track);
    }
    return true;
}

static void close_edges(Track *track)
{
    input_close(((Edges *)track->state)->input);
}

static bool convert_time(const Track *track, double seconds, Time *time, Error *error)
{
    double picoseconds = (seconds - ((const Export *)track->reader->state)->origin) * (double)TIME_S;
    if (!(fabs(picoseconds) <= (double)TIME_LIMIT)) {
        return READER_FAIL(track->reader, 0, error, TOO_LONG_MESSAGE);
    }
    *time = MAX(llround(picoseconds), 0);
    return true;
}

static bool refill_edges(Track *track, Error *error)
{
    Edges *edges = track->state;
    while (track->count < TRACK_BATCH && (edges->is_at_chunk_start || edges->edges_left || edges->chunks_left)) {
        double seconds = edges->begin;
        if (!edges->is_at_chunk_start) {
            const uint8_t *bytes = edges->edges_left ? take_bytes(track, 8) : NULL;
            if (!bytes) {
                begin_chunk(track);
                continue;
            }
            seconds = load_le_double(bytes);
            edges->edges_left--;
            edges->level = !edges->level;
        }
        edges->is_at_chunk_start = false;
        Time time = 0;
        if (!convert_time(track, seconds, &time, error)) {
            return false;
        }
        track_add(track, time, edges->level);
    }
    return input_check(edges->input, error) && convert_time(track, edges->end, &track->reached, error);
}

static bool add_channel(Reader *reader, uint64_t channel, Error *error)
{
    Export *export = reader->state;
    Edges edges = {0};
    Track track = {reader, channel, &edges};
    bool succeeded = open_edges(&track, error);
    close_edges(&track);
    export->origin = fmin(export->origin, edges.begin);
    export->end = fmax(export->end, edges.end);
    if (edges.rate > 0 || reader->given_rate) {
        reader_set_rate(reader, edges.rate);
    }
    reader->facts.is_sampled = true;
    char name[32];
    snprintf(name, sizeof name, "Channel %d", (int)channel);
    return succeeded && reader_add_signal(reader, "", name, 1, channel, error);
}

/* One of the files stands for its whole folder. */
static bool export_open(Reader *reader, Error *error)
{
    Export *export = reader->state;
    const char *name = input_name(reader->input), *slash = strrchr(name, '/');
    if (input_is_folder(reader->input)) {
        snprintf(export->folder, sizeof export->folder, "%s", name);
    } else if (strncmp(slash ? slash + 1 : name, "digital_", strlen("digital_")) == 0) {
        snprintf(export->folder, sizeof export->folder, "%.*s.", slash ? (int)(slash + 1 - name) : 0, name);
    } else {
        return READER_FAIL(reader, 0, error,
                           "this is one channel of a Logic 2 export; give the folder that holds "
                           "digital_0.bin, digital_1.bin and so on");
    }
    for (uint64_t channel = 0; channel < ANALYSER_CHANNELS_MAX; channel++) {
        char path[PATH_MAX];
        if (find_channel(export, channel, path) && !add_channel(reader, channel, error)) {
            return false;
        }
    }
    return reader->signal_count > 0 ||
           READER_FAIL(reader, 0, error, "this is a folder, and holds no digital_N.bin of a Logic 2 binary export");
}

static bool export_read(Reader *reader, Sink *sink, Error *error)
{
    static const TrackKind kind = {sizeof(Edges), open_edges, refill_edges, close_edges};
    const Export *export = reader->state;
    double length = fmin((export->end - export->origin) * (double)TIME_S, (double)TIME_LIMIT);
    return tracks_merge(reader, &kind, (Time)length, sink, error);
}

static bool is_export_file(Input *input)
{
    return input_starts_with(input, "<SALEAE>", 8);
}

const Format saleae_folder_format = {"Saleae Logic 2 binary export", .is_folder = true, .state_size = sizeof(Export),
                                     .open = export_open, .read = export_read};
const Format saleae_binary_format = {"Saleae Logic 2 binary export", .probe = is_export_file,
                                     .state_size = sizeof(Export), .open = export_open, .read = export_read};
