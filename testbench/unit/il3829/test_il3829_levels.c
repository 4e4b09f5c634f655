/* Pins, words and bulk agree on random traffic, and looking changes nothing. */
#include <stdlib.h>

#include "sim/snapshot.h"
#include "sim/support/random.h"
#include "testbench/unit/il3829/epaper_driver.h"

static void send_random_bytes(panelsim *panel, Random *random, uint8_t code, size_t count)
{
    uint8_t bytes[600];
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)random_next(random);
    }
    assert_ok(panelsim_command(panel, code, bytes, count));
}

static void write_random_window(panelsim *panel, Random *random)
{
    int corners[4];
    for (int i = 0; i < 4; i++) {
        corners[i] = (int)random_below(random, i < 2 ? 27 : 310);
    }
    send_random_bytes(panel, random, 0x11, 1);
    epaper_window(panel, corners[0], corners[1], corners[2], corners[3]);
    send_random_bytes(panel, random, 0x24, random_below(random, 600));
}

static void take_random_step(panelsim *panel, Random *random, bool can_read)
{
    uint8_t code = (uint8_t)random_below(random, 0x50);
    uint32_t size = random_below(random, 1000);
    switch (random_below(random, 12)) {
    case 0:
        epaper_set_up(panel);
        break;
    case 1:
        send_random_bytes(panel, random, 0x32, LUT_BYTES);
        break;
    case 2:
    case 3:
        epaper_start(panel, 0xC4 | (uint8_t)size);
        break;
    case 4:
        assert_ok(panelsim_delay(panel, size * TIME_MS));
        break;
    case 5:
        /* So that a stage ends in the middle of the next write. */
        if (panel->state.scheduler.next_due != TIME_NEVER) {
            assert_ok(
                panel_wait_until(panel, MAX(panel->state.scheduler.next_due - 200 * TIME_US, panelsim_now(panel))));
        }
        write_random_window(panel, random);
        break;
    case 6:
    case 7:
        send_random_bytes(panel, random, code, size % 5);
        break;
    case 8:
        if (can_read) {
            COMMAND(panel, 0x24, (uint8_t)epaper_read(panel, 0x25, 3));
        }
        break;
    default:
        write_random_window(panel, random);
    }
}

static const char *const buses[] = {"spi4", "spi3", "8080-8", "6800-8"};
static const char *const panels[] = {"il3829-200x200", "il3829-128x296", "il3829-400x300"};

static panelsim *play(int seed, Level level, bool looks)
{
    panelsim *panel = make_panel(panels[seed % 3], buses[seed % 4]);
    panel->level = level;
    epaper_set_up(panel);
    Random random = {(uint64_t)seed};
    for (int step = 0; step < 60; step++) {
        take_random_step(panel, &random, seed % 4 >= 2);
        if (step % 10 == 9 && panelsim_pin_mask(panel, "cs_slave")) {
            assert_ok(panelsim_set_pin(panel, "cs_slave", random_below(&random, 2)));
        }
        if (looks && step % 4 == 0) {
            panelsim_picture(panel, PANELSIM_VIEW_OPTICAL, NULL, NULL);
            panelsim_review(panel);
        }
    }
    return panel;
}

TEST_EACH(pins_words_and_bulk_agree, 24)
{
    panelsim *bulk = play(_i, LEVEL_BULK, false);
    for (Level level = LEVEL_WORDS; level <= LEVEL_PINS; level++) {
        panelsim *other = play(_i, level, level == LEVEL_WORDS);
        assert_panels_agree(bulk, other);
        panelsim_destroy(other);
    }
    panelsim_destroy(bulk);
}
END_TEST

TEST(a_snapshot_resumes_an_update)
{
    panelsim *panels_alike[2];
    for (int i = 0; i < 2; i++) {
        panelsim *panel = panels_alike[i] = epaper_open("il3829-200x200", NULL);
        epaper_fill_all(panel, 0x3C);
        epaper_start(panel, 0xF7);
        assert_ok(panelsim_delay(panel, 300 * TIME_MS));
    }
    void *snapshot = malloc(snapshot_size(panels_alike[0]));
    snapshot_save(panels_alike[0], snapshot);
    epaper_reset(panels_alike[0]);
    snapshot_restore(panels_alike[0], snapshot);
    free(snapshot);
    assert_ok(panelsim_settle(panels_alike[0]));
    assert_ok(panelsim_settle(panels_alike[1]));
    assert_panels_agree(panels_alike[0], panels_alike[1]);
    panelsim_destroy(panels_alike[0]);
    panelsim_destroy(panels_alike[1]);
}
END_TEST
