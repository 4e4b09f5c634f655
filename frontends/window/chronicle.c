#include "frontends/window/chronicle.h"

#include <stdlib.h>
#include <string.h>

enum {
    FINEST_BUCKET_BITS = 20, /* about a microsecond */
    SAMPLES_PER_WORD = 16,
    MARKS_LOOKED_BACK = 2 * FINDINGS_MAX
};

static void forget_lines(Chronicle *chronicle, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(chronicle->lines[i].name);
    }
    chronicle->line_count -= count;
    if (chronicle->line_count) {
        memmove(chronicle->lines, chronicle->lines + count, chronicle->line_count * sizeof(LogLine));
    }
}

static bool make_room_for_line(Chronicle *chronicle)
{
    if (chronicle->line_count == CHRONICLE_MAX_LINES) {
        forget_lines(chronicle, CHRONICLE_MAX_LINES / 4);
    }
    if (chronicle->line_count == chronicle->line_capacity) {
        size_t capacity = MAX(chronicle->line_capacity * 2, 1024);
        LogLine *lines = realloc(chronicle->lines, capacity * sizeof *lines);
        if (!lines) {
            return false;
        }
        chronicle->lines = lines;
        chronicle->line_capacity = capacity;
    }
    return true;
}

void chronicle_add_line(Chronicle *chronicle, const LogEntry *entry, bool is_draft)
{
    if (chronicle->has_draft) {
        free(chronicle->lines[--chronicle->line_count].name);
        chronicle->has_draft = false;
    }
    if (is_draft && chronicle_lines_until(chronicle, entry->time) < chronicle->line_count) {
        return;
    }
    size_t name_size = strlen(entry->name) + 1;
    size_t detail_size = strlen(entry->detail) + 1;
    char *text = make_room_for_line(chronicle) ? malloc(name_size + detail_size) : NULL;
    if (!text) {
        return;
    }
    memcpy(text, entry->name, name_size);
    memcpy(text + name_size, entry->detail, detail_size);
    /* A long transaction arrives after shorter ones that began later on another bus. */
    size_t at = chronicle->line_count++;
    for (; at > 0 && chronicle->lines[at - 1].time > entry->time; at--) {
        chronicle->lines[at] = chronicle->lines[at - 1];
    }
    chronicle->lines[at] = (LogLine){entry->time, text, text + name_size};
    chronicle->has_draft = is_draft;
}

size_t chronicle_lines_until(const Chronicle *chronicle, Time time)
{
    size_t low = 0;
    size_t high = chronicle->line_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (chronicle->lines[middle].time <= time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void chronicle_free(Chronicle *chronicle)
{
    forget_lines(chronicle, chronicle->line_count);
    free(chronicle->lines);
    chronicle->lines = NULL;
    chronicle->line_capacity = 0;
}

static void insert_mark(Chronicle *chronicle, Mark mark)
{
    for (size_t back = 1; back <= MIN(chronicle->mark_count, MARKS_LOOKED_BACK); back++) {
        const Mark *earlier = &chronicle->marks[chronicle->mark_count - back];
        if (earlier->type == mark.type && llabs(mark.time - earlier->time) <= chronicle->mark_spacing) {
            return;
        }
    }
    size_t at = chronicle->mark_count++;
    for (; at > 0 && chronicle->marks[at - 1].time > mark.time; at--) {
        chronicle->marks[at] = chronicle->marks[at - 1];
    }
    chronicle->marks[at] = mark;
}

static void thin_marks(Chronicle *chronicle)
{
    while (chronicle->mark_count > CHRONICLE_MAX_MARKS / 2 && chronicle->mark_spacing < TIME_LIMIT) {
        size_t count = chronicle->mark_count;
        chronicle->mark_spacing = MAX(chronicle->mark_spacing * 2, TIME_US);
        chronicle->mark_count = 0;
        for (size_t i = 0; i < count; i++) {
            insert_mark(chronicle, chronicle->marks[i]);
        }
    }
}

void chronicle_add_mark(Chronicle *chronicle, const FindingType *type, Time time)
{
    if (chronicle->mark_count == CHRONICLE_MAX_MARKS) {
        thin_marks(chronicle);
    }
    if (chronicle->mark_count < CHRONICLE_MAX_MARKS) {
        insert_mark(chronicle, (Mark){time, type});
    }
}

static size_t bucket_of(const Chronicle *chronicle, Time time)
{
    return (size_t)(MAX(time, 0) >> (FINEST_BUCKET_BITS + chronicle->doublings));
}

static void widen_buckets(Chronicle *chronicle)
{
    for (size_t i = 0; i < CHRONICLE_BUCKETS / 2; i++) {
        chronicle->traffic[i] = chronicle->traffic[2 * i] + chronicle->traffic[2 * i + 1];
    }
    memset(chronicle->traffic + CHRONICLE_BUCKETS / 2, 0, sizeof chronicle->traffic / 2);
    chronicle->doublings++;
}

static void count_words(Chronicle *chronicle, Time from, Time to, float words)
{
    while (bucket_of(chronicle, to) >= CHRONICLE_BUCKETS) {
        widen_buckets(chronicle);
    }
    size_t first = bucket_of(chronicle, from);
    size_t last = bucket_of(chronicle, to);
    Time width = (Time)1 << (FINEST_BUCKET_BITS + chronicle->doublings);
    for (size_t i = first; i <= last; i++) {
        Time overlap = MIN(to + 1, (Time)(i + 1) * width) - MAX(from, (Time)i * width);
        chronicle->traffic[i] += words * (float)overlap / (float)(to + 1 - from);
    }
}

void chronicle_add_traffic(Chronicle *chronicle, const Stimulus *stimulus)
{
    if (stimulus->kind == STIMULUS_BURST && stimulus->burst.burst.count) {
        const Burst *burst = &stimulus->burst.burst;
        count_words(chronicle, burst->first, burst_time(burst, burst->count - 1), (float)burst->count);
    } else if (stimulus->kind == STIMULUS_WORDS) {
        for (size_t i = 0; i < stimulus->words.count; i++) {
            count_words(chronicle, stimulus->words.words[i].time, stimulus->words.words[i].time, 1);
        }
    } else if (stimulus->kind == STIMULUS_PINS) {
        for (size_t i = 0; i < stimulus->pins.count; i += SAMPLES_PER_WORD) {
            Time time = stimulus->pins.samples[i].time;
            count_words(chronicle, time, time,
                        (float)MIN(stimulus->pins.count - i, SAMPLES_PER_WORD) / SAMPLES_PER_WORD);
        }
    }
}

double chronicle_traffic(const Chronicle *chronicle, Time from, Time to)
{
    size_t last = MIN(bucket_of(chronicle, to), CHRONICLE_BUCKETS - 1);
    float most = 0;
    for (size_t i = bucket_of(chronicle, from); i <= last; i++) {
        most = MAX(most, chronicle->traffic[i]);
    }
    return most * (double)TIME_S / (double)((Time)1 << (FINEST_BUCKET_BITS + chronicle->doublings));
}
