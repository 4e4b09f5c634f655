/* DSView's .dsl: an archive with a row of blocks for each channel, which hold a bit for each sample, lowest first. */
#include <stdlib.h>

#include "traces/readers/little_endian.h"
#include "traces/readers/session.h"
#include "traces/readers/tracks.h"

enum { BUFFER_SIZE = 1 << 15, WORD_BITS = 64 };

typedef struct {
    Ticks ticks;
    uint64_t total_samples;
} Dsview;

typedef struct {
    unsigned next_block;
    Unpacker *unpacker;
    uint8_t buffer[BUFFER_SIZE + 8];
    size_t at, size;
    uint64_t position;
    bool level;
} Bits;

static bool add_probes(Reader *reader, const Session *session, Error *error)
{
    /* Names and folders pair up in rising order, since some versions number them differently. */
    unsigned folder = 0;
    for (size_t probe = 0; probe < COUNT_OF(session->probes); probe++) {
        if (!*session->probes[probe]) {
            continue;
        }
        while (folder < ANALYSER_CHANNELS_MAX && !archive_find(reader->archive, "L-%u/0", folder)) {
            folder++;
        }
        if (folder < ANALYSER_CHANNELS_MAX &&
            !reader_add_signal(reader, "", session->probes[probe], 1, folder++, error)) {
            return false;
        }
    }
    return true;
}

static bool dsview_open(Reader *reader, Error *error)
{
    Dsview *dsview = reader->state;
    Session *session = session_read(reader, error);
    if (!session) {
        return false;
    }
    *dsview = (Dsview){reader_set_rate(reader, session->sample_rate), session->total_samples};
    bool succeeded = session->device_mode != 0 || add_probes(reader, session, error);
    free(session);
    return succeeded &&
           (dsview->total_samples <= dsview->ticks.limit || READER_FAIL(reader, 0, error, TOO_LONG_MESSAGE));
}

/* Leaves the buffer empty after the last block. */
static bool fill_buffer(Track *track, Error *error)
{
    Bits *bits = track->state;
    Archive *archive = track->reader->archive;
    for (bits->at = bits->size = 0; bits->size == 0;) {
        if (!bits->unpacker) {
            const Member *block = archive_find(archive, "L-%u/%u", (unsigned)track->channel, bits->next_block);
            if (!block) {
                return true;
            }
            bits->next_block++;
            bits->unpacker = unpacker_open(archive, block, error);
        }
        ptrdiff_t count = bits->unpacker ? unpacker_read(bits->unpacker, bits->buffer, BUFFER_SIZE, error) : -1;
        if (count < 0) {
            return false;
        }
        if (count == 0) {
            unpacker_close(bits->unpacker);
            bits->unpacker = NULL;
        }
        bits->size = (size_t)count;
    }
    return true;
}

static void take_word(Track *track, const Dsview *dsview)
{
    Bits *bits = track->state;
    unsigned count = (unsigned)MIN(MIN(8 * (bits->size - bits->at), WORD_BITS), dsview->total_samples - bits->position);
    uint64_t word = load_le(bits->buffer + bits->at, 8);
    uint64_t changes = (word ^ (word << 1 | bits->level)) | (bits->position == 0);
    for (changes &= UINT64_MAX >> (WORD_BITS - count); changes; changes &= changes - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(changes);
        track_add(track, ticks_time(dsview->ticks, bits->position + bit), word >> bit & 1);
    }
    bits->level = word >> (count - 1) & 1;
    bits->position += count;
    bits->at += (count + 7) / 8;
}

static bool refill_bits(Track *track, Error *error)
{
    const Dsview *dsview = track->reader->state;
    Bits *bits = track->state;
    while (track->count + WORD_BITS <= TRACK_BATCH && bits->position < dsview->total_samples) {
        if (bits->at == bits->size && !fill_buffer(track, error)) {
            return false;
        }
        if (bits->size == 0) {
            track->reader->was_cut = true;
            break;
        }
        take_word(track, dsview);
    }
    track->reached = ticks_time(dsview->ticks, bits->position);
    return true;
}

static void close_bits(Track *track)
{
    unpacker_close(((Bits *)track->state)->unpacker);
}

static bool dsview_read(Reader *reader, Sink *sink, Error *error)
{
    static const TrackKind kind = {sizeof(Bits), fill_buffer, refill_bits, close_bits};
    const Dsview *dsview = reader->state;
    return tracks_merge(reader, &kind, ticks_time(dsview->ticks, dsview->total_samples), sink, error);
}

const Format dsview_format = {"DSView session", .member = "header", .state_size = sizeof(Dsview), .open = dsview_open,
                              .read = dsview_read};
