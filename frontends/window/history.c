#include "frontends/window/history.h"

#include <stdlib.h>
#include <string.h>

#include "frontends/window/journal.h"
#include "sim/snapshot.h"

enum {
    /* A chapter ends once playing it would make a seek feel slow, or its journal outweighs its snapshot. */
    CHAPTER_WORK = 48 << 20,
    WORK_PER_STIMULUS = 64,
    JOURNAL_PER_SNAPSHOT = 3,
    /* One copy for the present, and one for the moment being visited. */
    SPARE_SNAPSHOTS = 2
};

typedef struct Chapter {
    struct Chapter *next;
    Time start;
    Journal journal;
    void *snapshot;
} Chapter;

struct History {
    panelsim *panel;
    size_t memory_cap, snapshot_size;
    Chapter *first, *last;
    size_t chapter_count, closed_journal_bytes;
    JournalWriter writer;
    size_t work;
    bool has_gap; /* a stimulus was lost for want of memory, so the last chapter cannot be continued */

    bool is_visiting;
    Time present;
    void *present_state; /* owns visit.state too */
    /* A visit is kept while the run goes on, so that playing forward need not start from a snapshot each time. */
    struct {
        const Chapter *chapter; /* NULL if there is none */
        Time time;
        void *state;
        JournalReader reader;
        Stimulus rest;
        bool has_rest;
    } visit;
};

static void free_chapter(Chapter *chapter)
{
    free(chapter->journal.bytes);
    free(chapter->snapshot);
    free(chapter);
}

static void forget_oldest(History *history)
{
    Chapter *oldest = history->first;
    if (history->visit.chapter == oldest) {
        history->visit.chapter = NULL;
    }
    history->first = oldest->next;
    history->chapter_count--;
    history->closed_journal_bytes -= oldest->journal.capacity;
    free_chapter(oldest);
}

static bool begin_chapter(History *history)
{
    Chapter *chapter = calloc(1, sizeof *chapter);
    void *snapshot = malloc(history->snapshot_size);
    if (!chapter || !snapshot) {
        free(chapter);
        free(snapshot);
        return false;
    }
    snapshot_save(history->panel, snapshot);
    *chapter = (Chapter){.start = panel_now(history->panel), .snapshot = snapshot};
    if (history->last) {
        journal_trim(&history->last->journal);
        history->closed_journal_bytes += history->last->journal.capacity;
        history->last->next = chapter;
    } else {
        history->first = chapter;
    }
    history->last = chapter;
    history->chapter_count++;
    history->work = 0;
    memset(&history->writer, 0, sizeof history->writer);
    return true;
}

static void begin(History *history)
{
    history->snapshot_size = snapshot_size(history->panel);
    uint8_t *spares = malloc(SPARE_SNAPSHOTS * history->snapshot_size);
    if (spares && begin_chapter(history)) {
        history->present_state = spares;
        history->visit.state = spares + history->snapshot_size;
    } else {
        free(spares);
    }
}

History *history_create(panelsim *panel, size_t memory_cap)
{
    History *history = calloc(1, sizeof *history);
    if (history) {
        history->panel = panel;
        history->memory_cap = memory_cap;
    }
    return history;
}

void history_destroy(History *history)
{
    if (!history) {
        return;
    }
    while (history->first) {
        forget_oldest(history);
    }
    journal_reader_free(&history->visit.reader);
    free(history->present_state);
    free(history);
}

size_t history_memory(const History *history)
{
    if (!history->first) {
        return 0;
    }
    return (history->chapter_count + SPARE_SNAPSHOTS) * history->snapshot_size + history->closed_journal_bytes +
           history->last->journal.capacity;
}

void history_record(History *history, const Stimulus *stimulus)
{
    if (!history->first) {
        if (history->panel->state.is_powered) {
            begin(history);
        }
        return;
    }
    Journal *journal = &history->last->journal;
    history->has_gap = history->has_gap || !journal_append(journal, &history->writer, stimulus);
    history->work += stimulus_size(stimulus) + WORK_PER_STIMULUS;
    bool is_long = history->work >= CHAPTER_WORK || journal->size >= JOURNAL_PER_SNAPSHOT * history->snapshot_size;
    bool has_begun = (is_long || history->has_gap) && begin_chapter(history);
    while (history->first->next && (history->has_gap || history_memory(history) > history->memory_cap)) {
        forget_oldest(history);
    }
    history->has_gap = history->has_gap && !has_begun;
}

bool history_has_begun(const History *history)
{
    return history->first != NULL;
}

Time history_start(const History *history)
{
    return history->first ? history->first->start : panel_now(history->panel);
}

static const Chapter *chapter_at(const History *history, Time time)
{
    const Chapter *chapter = history->first;
    while (chapter->next && chapter->next->start <= time) {
        chapter = chapter->next;
    }
    return chapter;
}

bool history_has_room(const History *history, Time playhead)
{
    if (history_memory(history) < history->memory_cap / 8 * 7) {
        return true;
    }
    size_t ahead = 0;
    for (const Chapter *chapter = chapter_at(history, playhead); chapter; chapter = chapter->next) {
        ahead += history->snapshot_size + chapter->journal.capacity;
    }
    return ahead < history->memory_cap / 4;
}

static void play_until(History *history, Time time)
{
    const Journal *journal = &history->visit.chapter->journal;
    while (history->visit.has_rest || journal_read(journal, &history->visit.reader, &history->visit.rest)) {
        history->visit.has_rest = !stimulus_play(history->panel, &history->visit.rest, time);
        if (history->visit.has_rest) {
            break;
        }
    }
    history->visit.time = time;
}

static void leave_present(History *history)
{
    history->present = panel_now(history->panel);
    snapshot_save(history->panel, history->present_state);
    panel_mute_observers(history->panel, true);
    history->is_visiting = true;
}

void history_look_ahead(History *history, Time time)
{
    history_return(history);
    leave_present(history);
    history->visit.chapter = NULL;
    Stimulus wait = {.kind = STIMULUS_WAIT, .wait_until = MAX(time, history->present)};
    stimulus_play(history->panel, &wait, wait.wait_until);
}

void history_visit(History *history, Time time)
{
    panelsim *panel = history->panel;
    bool was_visiting = history->is_visiting;
    time = MAX(time, history_start(history));
    if (time >= (was_visiting ? history->present : panel_now(panel))) {
        history_return(history);
        return;
    }
    if (!was_visiting) {
        leave_present(history);
    }
    const Chapter *chapter = chapter_at(history, time);
    if (chapter != history->visit.chapter || time < history->visit.time) {
        snapshot_restore(panel, chapter->snapshot);
        journal_rewind(&history->visit.reader);
        history->visit.chapter = chapter;
        history->visit.has_rest = false;
    } else if (!was_visiting) {
        snapshot_restore(panel, history->visit.state);
    }
    play_until(history, time);
}

void history_return(History *history)
{
    if (history->is_visiting) {
        snapshot_save(history->panel, history->visit.state);
        snapshot_restore(history->panel, history->present_state);
        panel_mute_observers(history->panel, false);
        history->is_visiting = false;
    }
}
