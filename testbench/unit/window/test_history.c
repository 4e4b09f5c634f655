#include <stdlib.h>

#include "frontends/window/journal.h"
#include "frontends/window/player.h"
#include "sim/support/random.h"
#include "testbench/support/fixtures.h"

enum { SIDE = 240, ROOMY = 256 << 20, PATCHES = 24, LOOKS = 12 };

static panelsim *running_panel(void)
{
    panelsim *panel = make_panel("st7789-240x240", NULL);
    assert_ok(panelsim_start_running(panel));
    return panel;
}

static Player *make_player(panelsim *panel, bool is_recorded, size_t memory_cap)
{
    Player *player = malloc(sizeof *player);
    ck_assert(player && player_init(player, panel, is_recorded, memory_cap));
    return player;
}

static void destroy_with_panel(Player *player)
{
    player_free(player);
    panelsim_destroy(player->panel);
    free(player);
}

/* Strips of noise at random places, with random waits. Ends early at the panel's stop time. */
static void paint_noise(panelsim *panel, uint64_t seed, int patches, int rows)
{
    static uint8_t noise[SIDE * SIDE * 2];
    Random random = {seed};
    for (int i = 0; i < patches; i++) {
        uint8_t top = (uint8_t)random_below(&random, SIDE - rows + 1);
        for (int at = 0; at < rows * SIDE * 2; at++) {
            noise[at] = (uint8_t)random_next(&random);
        }
        panelsim_command(panel, 0x2B, BYTES(0, top, 0, (uint8_t)(top + rows - 1)), 4);
        panelsim_command(panel, 0x2C, noise, (size_t)rows * SIDE * 2);
        panelsim_delay(panel, (Time)random_below(&random, 5000) * TIME_US);
    }
}

static void assert_same_pictures(panelsim *a, panelsim *b)
{
    for (panelsim_view view = PANELSIM_VIEW_PIXELS; view <= PANELSIM_VIEW_RAM; view++) {
        int width = 0;
        int height = 0;
        const uint32_t *expected = panelsim_picture(a, view, &width, &height);
        const uint32_t *pixels = panelsim_picture(b, view, &width, &height);
        ck_assert_msg(memcmp(expected, pixels, (size_t)width * height * sizeof *pixels) == 0, "view %d differs", view);
    }
}

TEST_EACH(a_visit_shows_what_a_run_stopped_there_shows, 4)
{
    panelsim *panel = running_panel();
    panel->level = _i % 2 ? LEVEL_PINS : LEVEL_BULK;
    Player *player = make_player(panel, true, ROOMY);
    paint_noise(panel, _i, PATCHES, 8);
    Time end = panel_now(panel);
    Random random = {99 + _i};
    for (int look = 0; look < LOOKS; look++) {
        panelsim *stopped = running_panel();
        stopped->stop_time = 1 + (Time)random_below(&random, 1000) * (end / 1000);
        paint_noise(stopped, _i, PATCHES, 8);
        history_visit(player->history, stopped->stop_time);
        ck_assert_int_eq(panel_now(panel), stopped->stop_time);
        assert_same_pictures(stopped, panel);
        panelsim_destroy(stopped);
        if (look % 3) {
            history_return(player->history);
        }
    }
    history_return(player->history);
    destroy_with_panel(player);
}

TEST(visits_leave_the_run_as_it_would_have_been)
{
    panelsim *watched = running_panel();
    panelsim *alone = running_panel();
    Player *player = make_player(watched, false, ROOMY);
    for (uint64_t seed = 0; seed < 6; seed++) {
        paint_noise(watched, seed, 3, 40);
        paint_noise(alone, seed, 3, 40);
        history_visit(player->history, panel_now(watched) / 2);
        history_look_ahead(player->history, panel_now(watched) + TIME_S);
        panelsim_review(watched);
        history_return(player->history);
    }
    assert_panels_agree(watched, alone);
    panelsim_destroy(alone);
    destroy_with_panel(player);
}

TEST(the_oldest_part_is_forgotten_at_the_memory_cap)
{
    panelsim *panel = running_panel();
    size_t cap = 24 << 20;
    Player *player = make_player(panel, true, cap);
    ck_assert_int_eq(player_run_limit(player), TIME_NEVER);
    bool was_held = false;
    for (uint64_t seed = 0; history_start(player->history) <= 1; seed++) {
        was_held |= player_run_limit(player) != TIME_NEVER;
        paint_noise(panel, seed, 1, SIDE);
        ck_assert_uint_le(history_memory(player->history), cap);
    }
    ck_assert_msg(was_held, "a recorded run must wait for the playhead before its start is forgotten");
    player_catch_up(player);
    ck_assert_int_eq(player_run_limit(player), TIME_NEVER);
    history_visit(player->history, 0);
    ck_assert_int_eq(panel_now(panel), history_start(player->history));
    history_return(player->history);
    destroy_with_panel(player);
}

TEST_EACH(the_journal_gives_back_its_pin_changes_and_packs_a_steady_clock, 2)
{
    enum { COUNT = 5000 };
    static Sample samples[COUNT];
    static JournalWriter writer;
    bool is_steady = _i;
    Random random = {1};
    for (size_t i = 1; i < COUNT; i++) {
        samples[i].time = samples[i - 1].time + (is_steady ? 12500 : (Time)random_below(&random, 1000000));
        samples[i].levels = is_steady ? (i % 2 ? PIN_SCK : random_next(&random) & PIN_MOSI) : random_next(&random);
    }
    Journal journal = {0};
    JournalReader reader = {0};
    Stimulus stimulus = {.kind = STIMULUS_PINS, .pins = {samples, COUNT}};
    writer = (JournalWriter){0};
    ck_assert(journal_append(&journal, &writer, &stimulus));
    stimulus = (Stimulus){0};
    ck_assert(journal_read(&journal, &reader, &stimulus));
    ck_assert_uint_eq(stimulus.pins.count, COUNT);
    ck_assert_mem_eq(stimulus.pins.samples, samples, sizeof samples);
    ck_assert(!journal_read(&journal, &reader, &stimulus));
    ck_assert(!is_steady || journal.size < COUNT * 11 / 10);
    journal_reader_free(&reader);
    free(journal.bytes);
}

TEST(a_live_run_is_held_to_the_playhead)
{
    panelsim *panel = running_panel();
    Player *player = make_player(panel, false, ROOMY);
    player_advance(player, 16 * TIME_MS);
    ck_assert_int_eq(player_run_limit(player), 16 * TIME_MS);
    assert_ok(panelsim_delay(panel, 16 * TIME_MS));
    player_change_speed(player, -1);
    player_advance(player, 16 * TIME_MS);
    ck_assert_int_eq(player_run_limit(player), 24 * TIME_MS);
    ck_assert(player_is_live(player));

    player_toggle(player);
    player_advance(player, TIME_S);
    ck_assert_int_eq(player_run_limit(player), 16 * TIME_MS);
    player_step_time(player, 5 * TIME_MS);
    ck_assert_int_eq(player_run_limit(player), 21 * TIME_MS);
    destroy_with_panel(player);
}

TEST(a_step_by_command_runs_a_live_panel_on_until_that_command_is_over)
{
    panelsim *panel = running_panel();
    Player *player = make_player(panel, false, ROOMY);
    player_step_command(player, 1);
    for (int sent = 0; player_run_limit(player) > panel_now(panel); sent++) {
        ck_assert_int_lt(sent, 3);
        assert_ok(panelsim_delay(panel, TIME_MS));
        COMMAND(panel, sent % 2 ? 0x20 : 0x21);
    }
    const Chronicle *chronicle = &player->chronicle;
    ck_assert_str_eq(chronicle->lines[0].name, "INVON");
    ck_assert_int_eq(player_moment(player), chronicle->lines[1].time - 1);
    player_step_command(player, -1);
    ck_assert_uint_eq(chronicle_lines_until(chronicle, player_moment(player)), 0);
    destroy_with_panel(player);
}

TEST(a_flood_of_findings_keeps_the_rare_one_on_the_timeline)
{
    static const FindingType common = {"common"};
    static const FindingType rare = {"rare"};
    static Chronicle chronicle;
    for (Time i = 0; i < 100000; i++) {
        chronicle_add_mark(&chronicle, i == 777 ? &rare : &common, i * 10 * TIME_US);
    }
    size_t rare_count = 0;
    for (size_t i = 0; i < chronicle.mark_count; i++) {
        rare_count += chronicle.marks[i].type == &rare;
    }
    ck_assert_uint_eq(rare_count, 1);
    ck_assert_int_eq(chronicle.marks[0].time, 0);
    ck_assert_int_gt(chronicle.marks[chronicle.mark_count - 1].time, 990 * TIME_MS);
}
