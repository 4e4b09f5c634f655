/* Saleae Logic 2's .sal: an archive with a member for each channel, which holds chunks of run lengths. The format is
 * not documented, so whatever does not add up is refused. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/support/json.h"
#include "traces/readers/little_endian.h"
#include "traces/readers/tracks.h"

enum { MEMBER_TYPE = 100, CHUNK_LIMIT = 2 << 20, INDEX_ENTRY_SIZE = 20 };
#define EXPORT_ADVICE "in Logic 2, choose File > Export Raw Data and save as CSV or binary"

typedef struct {
    Ticks ticks;
    Time length;
} SaleaeSession;

typedef struct {
    Unpacker *unpacker;
    bool has_failed, is_short;
    uint64_t version, chunks_left;
    double rate;

    uint8_t *runs;
    size_t at, size;
    uint64_t position, chunk_end;
    bool level;
} Runs;

static void read_bytes(Runs *runs, uint8_t *bytes, size_t size, Error *error)
{
    ptrdiff_t count = runs->has_failed ? -1 : unpacker_read(runs->unpacker, bytes, size, error);
    runs->has_failed = count < 0;
    runs->is_short |= count < (ptrdiff_t)size;
}

static uint64_t read_number(Runs *runs, size_t size, Error *error)
{
    uint8_t bytes[8] = {0};
    read_bytes(runs, bytes, size, error);
    return load_le(bytes, sizeof bytes);
}

static bool refuse(const Track *track, Error *error)
{
    return READER_FAIL(track->reader, 0, error, "channel %d is damaged, or of an unknown .sal version; " EXPORT_ADVICE,
                       (int)track->channel);
}

static bool open_runs(Track *track, Error *error)
{
    enum { VERSION = 8, TYPE = 12, RATE = 17, FIXED_SIZE = 41 };
    Runs *runs = track->state;
    Archive *archive = track->reader->archive;
    runs->unpacker = unpacker_open(archive, archive_find(archive, "digital-%d.bin", (int)track->channel), error);
    if (!runs->unpacker) {
        return false;
    }
    uint8_t header[FIXED_SIZE] = {0};
    read_bytes(runs, header, sizeof header, error);
    runs->version = load_le(header + VERSION, 4);
    runs->rate = load_le_double(header + RATE);
    for (int bound = 0; bound < 2; bound++) {
        if (read_number(runs, 1, error)) {
            read_number(runs, 8, error); /* where the capture was trimmed */
        }
    }
    runs->chunks_left = read_number(runs, 8, error);
    bool is_known = memcmp(header, "<SALEAE>", 8) == 0 && load_le(header + TYPE, 4) == MEMBER_TYPE &&
                    (runs->version == 1 || runs->version == 2);
    return !runs->has_failed && (is_known || refuse(track, error));
}

static void close_runs(Track *track)
{
    Runs *runs = track->state;
    unpacker_close(runs->unpacker);
    free(runs->runs);
}

/* Version 1 keeps a chunk's first level in an index that follows the runs. */
static void read_index(Runs *runs, Error *error)
{
    uint64_t count = read_number(runs, 8, error);
    for (uint64_t i = 0; i < count && !runs->is_short; i++) {
        uint8_t entry[INDEX_ENTRY_SIZE] = {0};
        read_bytes(runs, entry, sizeof entry, error);
        runs->level = i == 0 ? entry[16] & 1 : runs->level;
    }
}

static bool read_chunk(Track *track, Error *error)
{
    const SaleaeSession *session = track->reader->state;
    Runs *runs = track->state;
    uint64_t first = read_number(runs, 8, error), end = read_number(runs, 8, error);
    uint8_t fields[24] = {0};
    read_bytes(runs, fields, runs->version == 1 ? 24 : 2, error);
    runs->level = fields[0] & 1;
    uint64_t size = read_number(runs, 8, error);
    runs->at = runs->size = 0;
    if (!runs->is_short) {
        free(runs->runs);
        runs->runs = size <= CHUNK_LIMIT ? malloc(size + 1) : NULL;
        if (!runs->runs || first < runs->position || end < first || end > session->ticks.limit) {
            return refuse(track, error);
        }
        read_bytes(runs, runs->runs, size, error);
    }
    if (runs->version == 1) {
        read_index(runs, error);
    }
    runs->chunks_left = runs->is_short ? 0 : runs->chunks_left - 1;
    track->reader->was_cut |= runs->is_short;
    if (!runs->is_short) {
        runs->size = size;
        runs->position = first;
        runs->chunk_end = end;
    }
    return !runs->has_failed;
}

/* Six bits and then sevens, the highest first; the bit above them says that more follow. */
static uint64_t take_run(Runs *runs)
{
    uint8_t byte = runs->runs[runs->at++];
    uint64_t value = byte & 0x3F;
    for (bool more = byte & 0x40; more && runs->at < runs->size; more = byte & 0x80) {
        byte = runs->runs[runs->at++];
        value = value << 7 | (byte & 0x7F);
    }
    return value + 1;
}

static bool refill_runs(Track *track, Error *error)
{
    const SaleaeSession *session = track->reader->state;
    Runs *runs = track->state;
    while (track->count < TRACK_BATCH && (runs->at < runs->size || runs->chunks_left > 0)) {
        if (runs->at == runs->size) {
            if (!read_chunk(track, error)) {
                return false;
            }
            continue;
        }
        track_add(track, ticks_time(session->ticks, runs->position), runs->level);
        uint64_t length = take_run(runs);
        if (length > runs->chunk_end - runs->position) {
            return refuse(track, error);
        }
        runs->position += length;
        runs->level = !runs->level;
    }
    track->reached = ticks_time(session->ticks, runs->position);
    return true;
}

static const char *channel_name(const cJSON *rows, int channel)
{
    const cJSON *row = NULL;
    cJSON_ArrayForEach(row, rows)
    {
        const cJSON *about = cJSON_HasObjectItem(row, "channel") ? cJSON_GetObjectItem(row, "channel") : row;
        const cJSON *number = cJSON_GetObjectItem(about, about == row ? "index" : "deviceChannel");
        const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(about, "type"));
        if (type && strcmp(type, "Digital") == 0 && cJSON_IsNumber(number) && number->valueint == channel) {
            return cJSON_GetStringValue(cJSON_GetObjectItem(row, "name"));
        }
    }
    return NULL;
}

static bool add_channels(Reader *reader, const cJSON *rows, Error *error)
{
    for (int channel = 0; channel < ANALYSER_CHANNELS_MAX; channel++) {
        if (archive_find(reader->archive, "digital-%d.bin", channel)) {
            char numbered[32];
            snprintf(numbered, sizeof numbered, "Channel %d", channel);
            const char *name = channel_name(rows, channel);
            if (!reader_add_signal(reader, "", name ? name : numbered, 1, (uint64_t)channel, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool saleae_session_open(Reader *reader, Error *error)
{
    SaleaeSession *session = reader->state;
    char *text = archive_text(reader->archive, reader->format->member, error);
    cJSON *root = text ? json_parse(text, input_name(reader->input), error) : NULL;
    const cJSON *data = cJSON_GetObjectItem(root, "data");
    double seconds =
        cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(data, "captureProgress"), "maxCollectedTime"));
    session->length = seconds > 0 && seconds < 1e6 ? (Time)(seconds * (double)TIME_S) : 0;
    bool succeeded = root && add_channels(reader, cJSON_GetObjectItem(data, "rowsSettings"), error);
    cJSON_Delete(root);
    free(text);
    if (succeeded && reader->signal_count > 0) {
        Runs runs = {0};
        Track first = {reader, reader->signals[0].channel, &runs};
        succeeded = open_runs(&first, error);
        close_runs(&first);
        session->ticks = reader_set_rate(reader, runs.rate);
    }
    return succeeded;
}

static bool saleae_session_read(Reader *reader, Sink *sink, Error *error)
{
    static const TrackKind kind = {sizeof(Runs), open_runs, refill_runs, close_runs};
    return tracks_merge(reader, &kind, ((const SaleaeSession *)reader->state)->length, sink, error);
}

const Format saleae_session_format = {"Saleae Logic 2 session", .member = "meta.json",
                                      .state_size = sizeof(SaleaeSession), .open = saleae_session_open,
                                      .read = saleae_session_read};
