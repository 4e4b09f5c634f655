/* Plays one input into two panels, which must agree: the first in bulk and with looks in between, the second as pins
 * or words and unwatched. */
#include <stdlib.h>
#include <string.h>

#include "frontends/output/log_writer.h"
#include "frontends/output/pixel_question.h"
#include "frontends/output/report.h"
#include "models/catalogue.h"
#include "sim/host/host.h"
#include "sim/snapshot.h"
#include "sim/support/random.h"
#include "testbench/fuzz/targets.h"
#include "testbench/support/agreement.h"

/* The glass is small, so that pictures are quick. */
enum { WIDTH = 24, HEIGHT = 16, MAX_BYTES = 256, MAX_STEPS = 96, TOUCH_ADDRESS = 0x5C };

typedef struct {
    panelsim *panel;
    Bytes input;
    FILE *sink;     /* NULL if nobody looks */
    uint64_t heard; /* a hash of the replies */
} Play;

static unsigned take(Play *play)
{
    return (unsigned)take_number(&play->input, 1);
}

static void hear(Play *play, uint64_t value)
{
    play->heard = random_next(&(Random){play->heard ^ value});
}

static void hear_bytes(Play *play, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        hear(play, bytes[i]);
    }
}

static size_t take_bytes(Play *play, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)take(play);
    }
    return count;
}

/* From a picosecond to `octaves` doublings of 255 of them. */
static Time take_time(Play *play, unsigned octaves)
{
    Time digits = take(play);
    return digits << take(play) % octaves;
}

static void send_known_command(Play *play)
{
    panelsim *panel = play->panel;
    const RegisterTable *table = panel->model->tables[0];
    const Register *row = &table->rows[take(play) % table->count];
    uint8_t bytes[MAX_BYTES] = {0};
    take_bytes(play, bytes, row->length);
    if (panelsim_command(panel, row->code, bytes, row->length) == PANELSIM_ERROR) {
        hear(play, host_write_register(panel, row->code, bytes[0]));
    }
}

static void send_any_command(Play *play)
{
    uint8_t bytes[MAX_BYTES] = {0};
    size_t count = take_bytes(play, bytes, 2 + take(play) % 4);
    if (panelsim_command(play->panel, bytes[0], bytes + 2, count - 2) == PANELSIM_ERROR) {
        hear(play, host_write_register(play->panel, bytes[0], bytes[1]));
    }
}

static void send_data(Play *play)
{
    uint8_t bytes[MAX_BYTES];
    Random random = {take(play)};
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)random_next(&random);
    }
    panelsim_data(play->panel, bytes, take(play));
}

static void read_reply(Play *play)
{
    uint8_t bytes[MAX_BYTES] = {0};
    unsigned choice = take(play);
    if (panelsim_read(play->panel, bytes, choice % 16) == PANELSIM_ERROR) {
        host_read_register(play->panel, (uint8_t)choice, bytes);
    }
    hear_bytes(play, bytes, 16);
}

static void transfer_spi(Play *play)
{
    uint32_t sent[4] = {0}, received[4] = {0};
    unsigned flags = take(play);
    SpiFormat format = {0, flags & 3, take(play) % 33, flags & 4, flags & 8, flags & 16, flags & 32};
    take_bytes(play, (uint8_t *)sent, 4);
    host_spi_transfer(play->panel, &format, sent, received, 1 + flags / 64);
    hear_bytes(play, (const uint8_t *)received, sizeof received);
}

static void transfer_i2c(Play *play)
{
    uint8_t sent[4], received[16] = {0};
    unsigned choice = take(play);
    uint8_t address = play->panel->model->touch ? TOUCH_ADDRESS : (uint8_t)(take(play) / 2);
    size_t count = take_bytes(play, sent, choice % sizeof sent);
    hear(play, panelsim_i2c_transfer(play->panel, address, sent, count, received, choice / 16));
    hear_bytes(play, received, sizeof received);
}

static void toggle_pins(Play *play)
{
    panelsim *panel = play->panel;
    Sample samples[16];
    Sample last = {panel_now(panel), panelsim_inputs(panel)};
    Time step = take_time(play, 16);
    size_t count = 1 + take(play) % COUNT_OF(samples);
    for (size_t i = 0; i < count; i++) {
        unsigned choice = take(play);
        last.time += step * (choice / 64);
        last.levels ^= pins_scatter(1U << choice % 32, panel->pinout.in_use >> (choice & 32 ? 24 : 0))
                       << (choice & 32 ? 24 : 0);
        samples[i] = last;
    }
    panelsim_feed_pins(panel, samples, count);
}

static void send_word(Play *play)
{
    Time time = panel_now(play->panel) + take_time(play, 24);
    uint32_t value = (uint32_t)take_number(&play->input, 4);
    panelsim_feed_words(play->panel, &(panelsim_word){time, value / 2, value & 1}, 1);
}

static void send_video(Play *play)
{
    uint32_t pixels[WIDTH * HEIGHT];
    Random random = {take(play)};
    for (size_t i = 0; i < COUNT_OF(pixels); i++) {
        pixels[i] = (uint32_t)random_next(&random) & 0xFFFFFF;
    }
    uint8_t n[9];
    take_bytes(play, n, sizeof n);
    panelsim_video_mode mode = {n[0] * 250000U, n[1] % 8,  n[2] % 48,         n[3] % WIDTH + 1, n[4] % 8,
                                n[5] % 4,       n[6] % 16, n[7] % HEIGHT + 1, n[8] % 4};
    panelsim_video_frame(play->panel, &mode, pixels);
}

static void let_time_pass(Play *play)
{
    panelsim_delay(play->panel, take_time(play, 52));
}

static void change_surroundings(Play *play)
{
    uint8_t n[5];
    take_bytes(play, n, sizeof n);
    panelsim_touch(play->panel, (const int[]){n[1] % WIDTH, n[2] % HEIGHT, n[3] % WIDTH, n[4] % HEIGHT}, n[0] % 3);
    panelsim_set_temperature(play->panel, (int8_t)n[1]);
}

static void change_clock(Play *play)
{
    panelsim_set_clock(play->panel, (uint32_t)take_time(play, 24));
}

/* Goes on for a while, and comes back. */
static void visit_future(panelsim *panel, Time duration)
{
    void *snapshot = malloc(snapshot_size(panel));
    panel_mute_observers(panel, true);
    snapshot_save(panel, snapshot);
    stimulus_play(panel, &(Stimulus){STIMULUS_WAIT, .wait_until = panel_now(panel) + duration}, TIME_NEVER);
    snapshot_restore(panel, snapshot);
    panel_mute_observers(panel, false);
    free(snapshot);
}

static void look(Play *play)
{
    panelsim *panel = play->panel;
    unsigned choice = take(play);
    int width = 0, height = 0;
    Error error;
    hear(play, panel_wires(panel));
    if (!play->sink) {
        return;
    }
    switch (choice % 4) {
    case 0:
        panelsim_picture(panel, choice & 4 ? PANELSIM_VIEW_OPTICAL : PANELSIM_VIEW_PIXELS, &width, &height);
        break;
    case 1:
        panelsim_review(panel);
        report_write(panel, panel_now(panel), play->sink, &error);
        break;
    case 2:
        pixel_question_print(panel, (Point){(int)choice % WIDTH, (int)choice / 16}, 0, play->sink);
        break;
    default:
        visit_future(panel, choice * TIME_MS);
    }
}

static void (*const steps[])(Play *) = {
    send_known_command, send_known_command,  send_known_command, send_known_command,
    send_any_command,   send_data,           read_reply,         transfer_spi,
    transfer_i2c,       toggle_pins,         send_word,          send_video,
    let_time_pass,      change_surroundings, change_clock,       look,
};

/* The name of one of the chip's buses in that role, or "" if it has none. */
static const char *pick_bus(const char *chip, BusRole role, unsigned choice)
{
    const char *names[32] = {""};
    size_t count = 0;
    for (const ChipModel *const *model = chip_models; *model; model++) {
        for (const BusSpec *bus = (*model)->buses; bus->name && strcmp((*model)->name, chip) == 0; bus++) {
            if (bus->role == role) {
                names[count++] = bus->name;
            }
        }
    }
    return names[count ? choice % count : 0];
}

static panelsim *create_panel(const char *chip, unsigned bus_choice, Error *error)
{
    char text[128], buses[64];
    const char *video = pick_bus(chip, BUS_VIDEO, bus_choice / 2);
    snprintf(buses, sizeof buses, "%s%s%s", pick_bus(chip, BUS_COMMAND, bus_choice), video[0] ? "," : "", video);
    snprintf(text, sizeof text, "{\"format\":1,\"chip\":\"%s\",\"glass\":{\"width\":%d,\"height\":%d}}", chip, WIDTH,
             HEIGHT);
    cJSON *file = cJSON_Parse(text);
    panelsim *panel = panel_create(file, chip_models, buses, error);
    cJSON_Delete(file);
    /* A whole module has only its own glass. */
    return panel ? panel : catalogue_create_panel(chip, buses, error);
}

static bool play_input(Play *play, const char *chip, Error *error)
{
    unsigned bus_choice = take(play), flags = take(play);
    panelsim *panel = play->panel = create_panel(chip, bus_choice, error);
    if (!panel) {
        return false;
    }
    LogWriter log = {0};
    if (play->sink) {
        log_writer_open(&log, panel, play->sink, false);
        panel->traces_pixels = flags & 1;
    } else {
        panel->level = flags & 2 ? LEVEL_WORDS : LEVEL_PINS;
        panel->use_avx2 = false;
    }
    panel->starts_running = flags & 12;
    panelsim_set_resolution(panel, flags & 16 ? 20 * TIME_NS : 0, flags & 32);
    for (int i = 0; i < MAX_STEPS && play->input.size; i++) {
        steps[take(play) % COUNT_OF(steps)](play);
    }
    host_finish(panel);
    panelsim_settle(panel);
    log_writer_finish(&log);
    return true;
}

bool fuzz_chip(Bytes input, const char *subject, Error *error)
{
    Play watched = {.input = input, .sink = stderr}, unwatched = {.input = input};
    bool is_played = play_input(&watched, subject, error) && play_input(&unwatched, subject, error);
    if (is_played && !(panels_agree(watched.panel, unwatched.panel, error) &&
                       (watched.heard == unwatched.heard || FAIL(error, "the replies differ")))) {
        printf("The panels disagree: %s\n", error->text);
        fflush(stdout);
        abort();
    }
    panelsim_destroy(watched.panel);
    panelsim_destroy(unwatched.panel);
    return is_played;
}
