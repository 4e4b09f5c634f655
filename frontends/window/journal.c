#include "frontends/window/journal.h"

#include <stdlib.h>
#include <string.h>

enum {
    NEW_STEP = JOURNAL_KNOWN_STEPS,
    LONGEST_NUMBER = 10,
    LONGEST_SAMPLE = 1 + 2 * LONGEST_NUMBER,
    LONGEST_HEAD = 1 + 8 * LONGEST_NUMBER + sizeof(Stimulus),
    FIRST_CAPACITY = 1 << 16,
    BURST_PROBES = 24
};

static const uint64_t GOLDEN_RATIO = UINT64_C(0x9E3779B97F4A7C15);

size_t stimulus_size(const Stimulus *stimulus)
{
    switch (stimulus->kind) {
    case STIMULUS_PINS:
        return stimulus->pins.count * sizeof(Sample);
    case STIMULUS_WORDS:
        return stimulus->words.count * sizeof(panelsim_word);
    case STIMULUS_BURST:
        return stimulus->burst.burst.count * stimulus->burst.burst.word_bytes;
    default:
        return 0;
    }
}

static size_t step_slot(Time delay, Pins changed)
{
    uint64_t mixed = ((uint64_t)delay + (changed ^ changed >> 21) * 0x2545F491) * GOLDEN_RATIO;
    return (size_t)((mixed >> 32) * JOURNAL_KNOWN_STEPS >> 32);
}

/* ---- Writing ---- */

static uint8_t *put_number(uint8_t *out, uint64_t number)
{
    for (; number >= 0x80; number >>= 7) {
        *out++ = (uint8_t)(number | 0x80);
    }
    *out++ = (uint8_t)number;
    return out;
}

static uint8_t *put_bytes(uint8_t *out, const void *bytes, size_t size)
{
    if (size) {
        memcpy(out, bytes, size);
    }
    return out + size;
}

static uint8_t *put_samples(uint8_t *out, JournalContext *context, const Sample *samples, size_t count)
{
    Sample last = context->last;
    out = put_number(out, count);
    for (size_t i = 0; i < count; i++) {
        Time delay = samples[i].time - last.time;
        Pins changed = samples[i].levels ^ last.levels;
        size_t slot = step_slot(delay, changed);
        last = samples[i];
        if (context->steps[slot].delay == delay && context->steps[slot].changed == changed) {
            *out++ = (uint8_t)slot;
        } else {
            context->steps[slot].delay = delay;
            context->steps[slot].changed = changed;
            *out++ = NEW_STEP;
            out = put_number(put_number(out, (uint64_t)delay), changed);
        }
    }
    context->last = last;
    return out;
}

/* Looks at a few places only: a match is compared in full anyway. */
static size_t burst_slot(const uint8_t *words, size_t size)
{
    uint64_t hash = size;
    for (size_t at = 0; at + sizeof hash <= size; at += size / BURST_PROBES + sizeof hash) {
        uint64_t probe = 0;
        memcpy(&probe, words + at, sizeof probe);
        hash = (hash ^ hash >> 29 ^ probe) * GOLDEN_RATIO;
    }
    return (size_t)(hash >> 40) % JOURNAL_KNOWN_BURSTS;
}

/* The words follow a 0; any other number is the offset of the same words earlier on. */
static uint8_t *put_burst_words(uint8_t *out, const Journal *journal, JournalWriter *writer, const uint8_t *words,
                                size_t size)
{
    size_t slot = burst_slot(words, size);
    size_t earlier = writer->bursts[slot].offset;
    if (writer->bursts[slot].size == size && memcmp(journal->bytes + earlier, words, size) == 0) {
        return put_number(out, earlier);
    }
    out = put_number(out, 0);
    writer->bursts[slot].offset = (size_t)(out - journal->bytes);
    writer->bursts[slot].size = size;
    return put_bytes(out, words, size);
}

static uint8_t *put_burst(uint8_t *out, const Journal *journal, JournalWriter *writer, const Stimulus *stimulus)
{
    const Burst *burst = &stimulus->burst.burst;
    out = put_number(out, stimulus->burst.role);
    out = put_number(out, (uint64_t)burst->first);
    out = put_number(out, (uint64_t)burst->period);
    out = put_number(out, burst->count);
    out = put_number(out, burst->word_bytes);
    out = put_number(out, burst->framing);
    size_t size = stimulus_size(stimulus);
    return size ? put_burst_words(out, journal, writer, burst->words, size) : out;
}

static bool reserve(Journal *journal, size_t more)
{
    if (journal->capacity - journal->size >= more) {
        return true;
    }
    size_t capacity = MAX(journal->size + more, journal->capacity + journal->capacity / 2 + FIRST_CAPACITY);
    uint8_t *bytes = realloc(journal->bytes, capacity);
    if (!bytes) {
        return false;
    }
    journal->bytes = bytes;
    journal->capacity = capacity;
    return true;
}

bool journal_append(Journal *journal, JournalWriter *writer, const Stimulus *stimulus)
{
    size_t body = stimulus->kind == STIMULUS_PINS ? stimulus->pins.count * LONGEST_SAMPLE : stimulus_size(stimulus);
    if (!reserve(journal, LONGEST_HEAD + body)) {
        return false;
    }
    uint8_t *out = journal->bytes + journal->size;
    *out++ = (uint8_t)stimulus->kind;
    switch (stimulus->kind) {
    case STIMULUS_PINS:
        out = put_samples(out, &writer->context, stimulus->pins.samples, stimulus->pins.count);
        break;
    case STIMULUS_WORDS:
        out = put_bytes(put_number(out, stimulus->words.count), stimulus->words.words, body);
        break;
    case STIMULUS_BURST:
        out = put_burst(out, journal, writer, stimulus);
        break;
    case STIMULUS_WAIT:
        out = put_number(out, (uint64_t)stimulus->wait_until);
        break;
    default:
        out = put_bytes(out, stimulus, sizeof *stimulus);
    }
    journal->size = (size_t)(out - journal->bytes);
    return true;
}

void journal_trim(Journal *journal)
{
    uint8_t *bytes = journal->size ? realloc(journal->bytes, journal->size) : NULL;
    if (bytes) {
        journal->bytes = bytes;
        journal->capacity = journal->size;
    }
}

/* ---- Reading ---- */

static uint64_t take_number(const uint8_t **in)
{
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        uint8_t byte = *(*in)++;
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) {
            return number;
        }
    }
}

static bool grow_buffer(JournalReader *reader, size_t size)
{
    if (size > reader->buffer_size || !reader->buffer) {
        free(reader->buffer);
        reader->buffer = malloc(size + 1);
        reader->buffer_size = size;
    }
    return reader->buffer != NULL;
}

static bool take_samples(const uint8_t **in, JournalReader *reader, Stimulus *stimulus)
{
    size_t count = take_number(in);
    if (!grow_buffer(reader, count * sizeof(Sample))) {
        return false;
    }
    JournalContext *context = &reader->context;
    Sample *samples = reader->buffer;
    Sample last = context->last;
    for (size_t i = 0; i < count; i++) {
        size_t slot = *(*in)++;
        if (slot == NEW_STEP) {
            Time delay = (Time)take_number(in);
            Pins changed = take_number(in);
            slot = step_slot(delay, changed);
            context->steps[slot].delay = delay;
            context->steps[slot].changed = changed;
        }
        last.time += context->steps[slot].delay;
        last.levels ^= context->steps[slot].changed;
        samples[i] = last;
    }
    context->last = last;
    stimulus->pins.samples = samples;
    stimulus->pins.count = count;
    return true;
}

static bool take_words(const uint8_t **in, JournalReader *reader, Stimulus *stimulus)
{
    stimulus->words.count = take_number(in);
    size_t size = stimulus_size(stimulus);
    if (!grow_buffer(reader, size)) {
        return false;
    }
    stimulus->words.words = memcpy(reader->buffer, *in, size);
    *in += size;
    return true;
}

static bool take_burst(const uint8_t **in, const Journal *journal, JournalReader *reader, Stimulus *stimulus)
{
    Burst *burst = &stimulus->burst.burst;
    stimulus->burst.role = (BusRole)take_number(in);
    burst->first = (Time)take_number(in);
    burst->period = (Time)take_number(in);
    burst->count = take_number(in);
    burst->word_bytes = (unsigned)take_number(in);
    burst->framing = take_number(in);
    burst->words = NULL;
    size_t size = stimulus_size(stimulus);
    if (size == 0) {
        return true;
    }
    if (!grow_buffer(reader, size)) {
        return false;
    }
    size_t earlier = take_number(in);
    burst->words = memcpy(reader->buffer, earlier ? journal->bytes + earlier : *in, size);
    *in += earlier ? 0 : size;
    return true;
}

bool journal_read(const Journal *journal, JournalReader *reader, Stimulus *stimulus)
{
    if (reader->offset >= journal->size) {
        return false;
    }
    const uint8_t *in = journal->bytes + reader->offset;
    bool is_read = true;
    stimulus->kind = (StimulusKind)*in++;
    switch (stimulus->kind) {
    case STIMULUS_PINS:
        is_read = take_samples(&in, reader, stimulus);
        break;
    case STIMULUS_WORDS:
        is_read = take_words(&in, reader, stimulus);
        break;
    case STIMULUS_BURST:
        is_read = take_burst(&in, journal, reader, stimulus);
        break;
    case STIMULUS_WAIT:
        stimulus->wait_until = (Time)take_number(&in);
        break;
    default:
        memcpy(stimulus, in, sizeof *stimulus);
        in += sizeof *stimulus;
    }
    if (is_read) {
        reader->offset = (size_t)(in - journal->bytes);
    }
    return is_read;
}

void journal_rewind(JournalReader *reader)
{
    reader->context = (JournalContext){0};
    reader->offset = 0;
}

void journal_reader_free(JournalReader *reader)
{
    free(reader->buffer);
    *reader = (JournalReader){0};
}
