#include "frontends/window/player.h"

#include <inttypes.h>
#include <stdio.h>

/* In real time: how far a slow run may fall behind. The rest is forgiven, so that it never rushes to catch up. */
#define LONGEST_LAG (100 * TIME_MS)
#define COMMAND_PATIENCE (5 * TIME_S)
#define COMMAND_SEARCH_STEP (100 * TIME_US)

static const struct {
    const char *name;
    double factor;
} speeds[] = {
    {"1/10000", 1e-4}, {"1/1000", 1e-3}, {"1/100", 0.01}, {"1/30", 1.0 / 30}, {"1/10", 0.1}, {"1/4", 0.25},
    {"1/2", 0.5},      {"1×", 1},        {"2×", 2},       {"4×", 4},          {"10×", 10},   {"100×", 100},
};
enum { REAL_TIME = 7 };

static void on_stimulus(void *context, const Stimulus *stimulus)
{
    Player *player = context;
    history_record(player->history, stimulus);
    chronicle_add_traffic(&player->chronicle, stimulus);
}

static void on_log(void *context, const LogEntry *entry)
{
    chronicle_add_line(&((Player *)context)->chronicle, entry, false);
}

static void on_finding(void *context, const FindingType *type, Time time)
{
    chronicle_add_mark(&((Player *)context)->chronicle, type, time);
}

/* Only there to end the first stimulus early, as the history begins after it. */
static Time on_alarm(void *context, Time now)
{
    (void)context;
    (void)now;
    return TIME_NEVER;
}

bool player_init(Player *player, panelsim *panel, bool is_recorded, size_t memory_cap)
{
    panel->traces_pixels = true;
    *player = (Player){
        .observer = {.context = player,
                     .on_stimulus = on_stimulus,
                     .on_log = on_log,
                     .on_finding = on_finding,
                     .on_alarm = on_alarm,
                     .alarm = panel_now(panel) + 1},
        .panel = panel,
        .history = history_create(panel, memory_cap),
        .is_recorded = is_recorded,
        .is_playing = true,
        .playhead = panel_now(panel),
    };
    if (player->history) {
        panel_add_observer(panel, &player->observer);
    }
    return player->history != NULL;
}

void player_free(Player *player)
{
    if (player->history) {
        panel_remove_observer(player->panel, &player->observer);
        history_destroy(player->history);
        chronicle_free(&player->chronicle);
        player->history = NULL;
    }
}

Time player_moment(const Player *player)
{
    return CLAMP(player->playhead, history_start(player->history), panel_now(player->panel));
}

bool player_is_live(const Player *player)
{
    return !player->is_recorded && !player->has_ended && player->is_playing &&
           player->playhead >= panel_now(player->panel);
}

/* A command reaches the log only when the next one begins, which may be never. */
static void draft_open_command(Player *player)
{
    const RegisterFile *file = player->panel->register_file_count ? player->panel->register_files[0] : NULL;
    if (!file || !file->current.is_open || file->current.is_logged || !file->current.row) {
        return;
    }
    const Register *row = file->current.row;
    char detail[256];
    int used = snprintf(detail, sizeof detail, "%02Xh  ", row->code);
    if (row->flags & (REGISTER_STREAM | REGISTER_READ_ONLY) || registers_expect_more(file)) {
        snprintf(detail + used, sizeof detail - used, "%" PRIu64 " bytes so far", file->current.count);
    } else if (row->length) {
        register_describe(row, file->current.bytes, detail + used, sizeof detail - used);
    } else {
        snprintf(detail + used, sizeof detail - used, "%s", row->title);
    }
    chronicle_add_line(&player->chronicle, &(LogEntry){file->current.began, row->name, detail}, true);
}

void player_end_run(Player *player)
{
    panelsim *panel = player->panel;
    player->has_ended = true;
    for (size_t i = 0; i < panel->register_file_count; i++) {
        registers_log_current(panel->register_files[i]);
    }
    for (size_t i = 0; i < panel->state.findings.count; i++) {
        const Finding *finding = &panel->state.findings.entries[i];
        if (finding->is_verdict) {
            chronicle_add_mark(&player->chronicle, finding->type, finding->first);
        }
    }
    if (player->awaits_command_until) {
        player_step_command(player, 1);
    }
}

void player_advance(Player *player, Time elapsed)
{
    draft_open_command(player);
    Time present = panel_now(player->panel);
    if (player->is_racing) {
        player->playhead = present;
    } else if (player->is_playing) {
        double factor = speeds[REAL_TIME + player->speed_step].factor;
        Time from = MAX(player->playhead, history_start(player->history));
        player->playhead = MIN(from + (Time)((double)elapsed * factor), present + (Time)(LONGEST_LAG * factor));
    }
    if (player->has_ended && player->playhead >= present) {
        player_seek(player, present);
    }
}

/* The start of the first command after `time`, or TIME_NEVER. */
static Time next_command(const Player *player, Time time)
{
    const Chronicle *chronicle = &player->chronicle;
    size_t index = time == TIME_NEVER ? chronicle->line_count : chronicle_lines_until(chronicle, time);
    return index < chronicle->line_count ? chronicle->lines[index].time : TIME_NEVER;
}

Time player_run_limit(Player *player)
{
    Time present = panel_now(player->panel);
    if (player->awaits_command_until) {
        draft_open_command(player);
        Time next = next_command(player, player->playhead);
        if (next_command(player, next) == TIME_NEVER && present < player->awaits_command_until) {
            return present + COMMAND_SEARCH_STEP;
        }
        player_seek_command(player, next);
    }
    bool runs_ahead = player->is_recorded && history_has_room(player->history, player->playhead);
    return runs_ahead || player->is_racing ? TIME_NEVER : player->playhead;
}

void player_seek(Player *player, Time time)
{
    player->playhead = CLAMP(time, history_start(player->history), panel_now(player->panel));
    player->is_playing = player->is_racing = false;
    player->awaits_command_until = 0;
}

void player_toggle(Player *player)
{
    bool was_playing = player->is_playing;
    bool is_at_end = player->has_ended && player->playhead >= panel_now(player->panel);
    player_seek(player, is_at_end && !was_playing ? 0 : player->playhead);
    player->is_playing = !was_playing;
}

void player_step_time(Player *player, Time step)
{
    Time target = (player->is_playing ? player_moment(player) : player->playhead) + step;
    player_seek(player, target);
    if (!player->has_ended) {
        player->playhead = MAX(player->playhead, target);
    }
}

void player_seek_command(Player *player, Time time)
{
    player_seek(player, next_command(player, time) - 1);
}

void player_step_command(Player *player, int direction)
{
    const Chronicle *chronicle = &player->chronicle;
    Time moment = player_moment(player);
    Time next = next_command(player, moment);
    if (direction < 0) {
        size_t begun = chronicle_lines_until(chronicle, moment);
        player_seek(player, begun ? chronicle->lines[begun - 1].time - 1 : 0);
    } else if (player->has_ended || next_command(player, next) != TIME_NEVER) {
        player_seek_command(player, next);
    } else {
        player_seek(player, moment);
        player->awaits_command_until = panel_now(player->panel) + COMMAND_PATIENCE;
    }
}

bool player_step_finding(Player *player, int direction)
{
    const Chronicle *chronicle = &player->chronicle;
    Time moment = player_moment(player);
    for (size_t i = 0; i < chronicle->mark_count; i++) {
        Time time = chronicle->marks[direction > 0 ? i : chronicle->mark_count - 1 - i].time;
        if (direction > 0 ? time > moment : time < moment) {
            player_seek(player, time);
            return player->playhead != moment;
        }
    }
    return false;
}

void player_catch_up(Player *player)
{
    player_seek(player, TIME_NEVER);
    player->is_playing = !player->has_ended;
    player->is_racing = player->is_playing && player->is_recorded;
}

void player_change_speed(Player *player, int steps)
{
    player->speed_step = CLAMP(player->speed_step + steps, -REAL_TIME, (int)COUNT_OF(speeds) - 1 - REAL_TIME);
    player->playhead = player_moment(player);
}

const char *player_speed_name(const Player *player)
{
    return speeds[REAL_TIME + player->speed_step].name;
}
