/* sigrok's .sr: an archive of raw samples, a few bytes each. Nearly all repeat the one before, so the work is to find
 * those that do not. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/support/cpu.h"
#include "traces/readers/little_endian.h"
#include "traces/readers/session.h"

#if HAVE_AVX2_KERNELS
#include <immintrin.h>
#endif

enum { UNIT_MAX = ANALYSER_CHANNELS_MAX / 8, GROUP = 64, BLOCK = 1 << 17 };

/* Sets a bit for each byte that differs under `mask` from the one `unit` bytes earlier: a word for each group. */
typedef void MarkChanges(const uint8_t *bytes, size_t groups, size_t unit, uint8_t mask, uint64_t *marks);

typedef struct {
    char capture_file[64];
    size_t unit, chunk_count;
    Ticks ticks;
    MarkChanges *mark_changes;

    Pins levels_of[UNIT_MAX][256]; /* by a byte's place in the sample and its value */
    uint8_t routed_bits;           /* in any byte of a sample */
    uint64_t position;             /* in samples */
    size_t held;                   /* bytes of a sample that the end of a chunk has split */
    bool has_changed;
    const Member *idle_chunk; /* the last one, if nothing changed in it */

    uint64_t marks[BLOCK / GROUP];
    uint8_t buffer[UNIT_MAX + BLOCK]; /* the sample before the block, and the block */
} Sigrok;

static void mark_changes_scalar(const uint8_t *bytes, size_t groups, size_t unit, uint8_t mask, uint64_t *marks)
{
    const uint64_t low_bits = EACH_BYTE(0x7F), gather = UINT64_C(0x0002040810204081);
    for (size_t group = 0; group < groups; group++) {
        marks[group] = 0;
        for (unsigned at = 0; at < GROUP; at += 8, bytes += 8) {
            uint64_t difference = (load_le(bytes, 8) ^ load_le(bytes - unit, 8)) & EACH_BYTE(mask);
            uint64_t top_bits = (((difference & low_bits) + low_bits) | difference) & ~low_bits;
            marks[group] |= top_bits * gather >> 56 << at;
        }
    }
}

#if HAVE_AVX2_KERNELS
AVX2_KERNEL static uint64_t equal_bytes(const uint8_t *a, const uint8_t *b, uint8_t mask)
{
    __m256i difference = _mm256_xor_si256(_mm256_loadu_si256((const void *)a), _mm256_loadu_si256((const void *)b));
    __m256i equal =
        _mm256_cmpeq_epi8(_mm256_and_si256(difference, _mm256_set1_epi8((char)mask)), _mm256_setzero_si256());
    return (uint32_t)_mm256_movemask_epi8(equal);
}

AVX2_KERNEL static void mark_changes_avx2(const uint8_t *bytes, size_t groups, size_t unit, uint8_t mask,
                                          uint64_t *marks)
{
    for (size_t group = 0; group < groups; group++, bytes += GROUP) {
        marks[group] =
            ~(equal_bytes(bytes, bytes - unit, mask) | equal_bytes(bytes + 32, bytes + 32 - unit, mask) << 32);
    }
}
#endif

static bool add_probes(Reader *reader, const Session *session, Error *error)
{
    if (session->unit_size > UNIT_MAX) {
        return READER_FAIL(reader, 0, error, "more channels than the limit of %d", ANALYSER_CHANNELS_MAX);
    }
    for (size_t bit = 0; bit < 8 * session->unit_size; bit++) {
        const char *name = session->probes[bit + 1];
        if (*name && !reader_add_signal(reader, "", name, 1, bit, error)) {
            return false;
        }
    }
    return true;
}

static bool sigrok_open(Reader *reader, Error *error)
{
    Sigrok *sigrok = reader->state;
    Session *session = session_read(reader, error);
    if (!session) {
        return false;
    }
    snprintf(sigrok->capture_file, sizeof sigrok->capture_file, "%s",
             *session->capture_file ? session->capture_file : "logic-1");
    sigrok->chunk_count = archive_count(reader->archive, sigrok->capture_file);
    sigrok->unit = (size_t)session->unit_size;
    sigrok->ticks = reader_set_rate(reader, session->sample_rate);
    sigrok->mark_changes = mark_changes_scalar;
#if HAVE_AVX2_KERNELS
    if (cpu_has_avx2()) {
        sigrok->mark_changes = mark_changes_avx2;
    }
#endif
    bool succeeded = add_probes(reader, session, error);
    free(session);
    return succeeded;
}

static void build_tables(Sigrok *sigrok, const Sink *sink)
{
    sigrok->routed_bits = 0;
    for (size_t i = 0; i < sink->route_count; i++) {
        sigrok->routed_bits |= (uint8_t)(1U << sink->routes[i].channel % 8);
    }
    for (size_t place = 0; place < sigrok->unit; place++) {
        for (unsigned value = 0; value < 256; value++) {
            Pins levels = place == 0 ? sink->initial : 0;
            for (const Route *route = sink->routes; route < sink->routes + sink->route_count; route++) {
                levels = route->channel / 8 == place ? route_apply(route, levels, value >> route->channel % 8 & 1, 0)
                                                     : levels & ~route->pins;
            }
            sigrok->levels_of[place][value] = levels;
        }
    }
}

static void put_wide_sample(const Sigrok *sigrok, Sink *sink, const uint8_t *block, size_t index)
{
    Pins levels = 0;
    for (size_t place = 0; place < sigrok->unit; place++) {
        levels |= sigrok->levels_of[place][block[index * sigrok->unit + place]];
    }
    sink_put(sink, ticks_time(sigrok->ticks, sigrok->position + index), levels);
}

/* sink_put() for up to eight channels, where each mark is a change of some pin. */
static void put_byte_samples(const Sigrok *sigrok, Sink *sink, const uint8_t *group, uint64_t position, uint64_t marks)
{
    const Ticks ticks = sigrok->ticks;
    const Pins *levels_of = sigrok->levels_of[0];
    Sample *next = sink->batch + sink->count;
    if (ticks.fraction == 0) {
        for (uint64_t start = position * ticks.whole; marks; marks &= marks - 1) {
            size_t index = (unsigned)__builtin_ctzll(marks);
            *next++ = (Sample){(Time)(start + index * ticks.whole), levels_of[group[index]]};
        }
    }
    for (; marks; marks &= marks - 1) {
        size_t index = (unsigned)__builtin_ctzll(marks);
        *next++ = (Sample){ticks_time(ticks, position + index), levels_of[group[index]]};
    }
    sink->count = (size_t)(next - sink->batch);
    if (sink->count >= SINK_BATCH) {
        sink_flush(sink);
    }
}

/* `size` is a whole number of samples, and not 0. */
static void scan_block(Sigrok *sigrok, Sink *sink, size_t size)
{
    const uint8_t *block = sigrok->buffer + UNIT_MAX;
    size_t groups = (size + GROUP - 1) / GROUP;
    sigrok->mark_changes(block, groups, sigrok->unit, sigrok->routed_bits, sigrok->marks);
    sigrok->marks[groups - 1] &= UINT64_MAX >> (groups * GROUP - size);
    sigrok->marks[0] |= sigrok->position == 0;
    for (size_t group = 0; group < groups; group++) {
        uint64_t marks = sigrok->marks[group];
        if (!marks) {
            continue;
        }
        sigrok->has_changed = true;
        if (sigrok->unit == 1) {
            put_byte_samples(sigrok, sink, block + group * GROUP, sigrok->position + group * GROUP, marks);
            continue;
        }
        for (; marks; marks &= marks - 1) {
            unsigned offset = (unsigned)(group * GROUP) + (unsigned)__builtin_ctzll(marks);
            put_wide_sample(sigrok, sink, block, offset / (unsigned)sigrok->unit);
        }
    }
    sigrok->position += size / sigrok->unit;
}

static bool is_same_content(const Member *a, const Member *b)
{
    return a && a->size == b->size && a->packed_size == b->packed_size && a->checksum == b->checksum;
}

static bool read_chunk(Reader *reader, Sink *sink, const Member *chunk, Error *error)
{
    Sigrok *sigrok = reader->state;
    size_t unit = sigrok->unit;
    if (sigrok->position + (sigrok->held + chunk->size) / unit > sigrok->ticks.limit) {
        return READER_FAIL(reader, 0, error, TOO_LONG_MESSAGE);
    }
    /* A long pause is a row of equal chunks, and only its first is unpacked. */
    if (is_same_content(sigrok->idle_chunk, chunk)) {
        sigrok->position += chunk->size / unit;
        return true;
    }
    Unpacker *unpacker = unpacker_open(reader->archive, chunk, error);
    uint8_t *block = sigrok->buffer + UNIT_MAX;
    ptrdiff_t count = unpacker ? 0 : -1;
    sigrok->has_changed = false;
    while (unpacker && !sink->is_stopped &&
           (count = unpacker_read(unpacker, block + sigrok->held, BLOCK - sigrok->held, error)) > 0) {
        size_t size = sigrok->held + (size_t)count;
        sigrok->held = size % unit;
        size -= sigrok->held;
        if (size > 0) {
            scan_block(sigrok, sink, size);
            memmove(block - unit, block + size - unit, unit + sigrok->held);
        }
    }
    unpacker_close(unpacker);
    sigrok->idle_chunk = sigrok->has_changed || sigrok->held || chunk->size % unit ? NULL : chunk;
    return count >= 0;
}

static bool sigrok_read(Reader *reader, Sink *sink, Error *error)
{
    Sigrok *sigrok = reader->state;
    sigrok->position = sigrok->held = 0;
    sigrok->idle_chunk = NULL;
    build_tables(sigrok, sink);
    const Member *whole = archive_find(reader->archive, "%s", sigrok->capture_file);
    for (size_t done = 0; done < (whole ? 1 : sigrok->chunk_count) && !sink->is_stopped; done++) {
        const Member *chunk = whole ? whole : archive_find(reader->archive, "%s-%zu", sigrok->capture_file, done + 1);
        reader->progress = (double)done / (double)sigrok->chunk_count;
        if (!chunk) {
            reader->was_cut = true;
            break;
        }
        if (!read_chunk(reader, sink, chunk, error)) {
            return false;
        }
        sink->reached = ticks_time(sigrok->ticks, sigrok->position);
    }
    return true;
}

const Format sigrok_format = {"sigrok session", .member = "metadata", .state_size = sizeof(Sigrok), .open = sigrok_open,
                              .read = sigrok_read};
