/* Every short cut must leave exactly what the edge-by-edge decoders do. */
#include <stdlib.h>

#include "sim/support/random.h"
#include "testbench/unit/bus/mock_chip.h"

static const char *const bus_names[] = {"spi4",      "spi4-ii",    "spi3",       "8080-8",
                                        "8080-8-cs", "8080-16-ii", "8080-18-ii", "6800-8"};

static void make_random_call(panelsim *panel, Random *random)
{
    static const uint32_t clocks[] = {1000000, 12000000, 15000000, 26666667, 62500000, 66000000, 80000000, 500000000};
    static const uint8_t codes[] = {MOCK_WRITE, MOCK_WRITE, MOCK_WRITE_TWO_LANES, MOCK_READ, MOCK_READ_ID, 0x36};
    uint32_t words[40];
    uint8_t bytes[COUNT_OF(words)];
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        words[i] = (uint32_t)random_next(random);
        bytes[i] = (uint8_t)words[i];
    }
    size_t count = random_below(random, 3) ? random_below(random, COUNT_OF(words)) : 0;
    switch (random_below(random, 12)) {
    case 0:
        assert_ok(panelsim_set_clock(panel, clocks[random_below(random, COUNT_OF(clocks))]));
        break;
    case 1:
        assert_ok(panelsim_read(panel, bytes, count % 4));
        break;
    case 2:
        assert_ok(host_send_words(panel, words, count));
        break;
    case 3:
        assert_ok(panelsim_set_pin(panel, words[0] % 4 || !panelsim_pin_mask(panel, "dc") ? "cs" : "dc", bytes[1] & 3));
        break;
    case 4:
        assert_ok(host_has_spi(panel) ? panelsim_spi_transfer(panel, bytes, NULL, count)
                                      : panelsim_parallel_write(panel, words, count));
        break;
    case 5:
    case 6:
        assert_ok(panelsim_data(panel, bytes, count));
        break;
    default:
        assert_ok(panelsim_command(panel, codes[random_below(random, COUNT_OF(codes))], bytes, count));
    }
}

static Time ring_again(void *context, Time now)
{
    (void)context;
    return now + 3333 * TIME_NS;
}

TEST_EACH(host_calls_agree_at_every_level, 6 * COUNT_OF(bus_names))
{
    const Level levels[] = {LEVEL_PINS, LEVEL_WORDS, LEVEL_BULK, LEVEL_BULK};
    Observer interrupter = {.on_alarm = ring_again, .alarm = 1};
    panelsim *panels[COUNT_OF(levels)];
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        Random random = {(uint64_t)_i};
        panels[i] = make_mock(bus_names[_i % COUNT_OF(bus_names)]);
        panels[i]->level = levels[i];
        if (i == COUNT_OF(levels) - 1) {
            panel_add_observer(panels[i], &interrupter);
        }
        for (int call = 0; call < 120; call++) {
            make_random_call(panels[i], &random);
        }
        assert_mocks_agree(panels[0], panels[i]);
    }
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        panelsim_destroy(panels[i]);
    }
}
END_TEST

typedef struct {
    panelsim_word words[64];
    size_t count;
} Transcript;

static void transcribe(void *context, const Traffic *traffic)
{
    Transcript *transcript = context;
    Burst burst = {.words = traffic->bytes, .word_bytes = traffic->word_bytes};
    bool is_data = traffic->kind == TRAFFIC_DATA;
    transcript->words[transcript->count++] =
        (panelsim_word){traffic->time, is_data ? burst_word(&burst, 0) : traffic->code, is_data};
}

TEST_EACH(timed_words_give_the_chip_what_the_host_did, 6)
{
    Transcript transcript = {0};
    Observer observer = {.context = &transcript, .on_traffic = transcribe};
    panelsim *driven = make_mock(bus_names[_i]);
    panelsim *fed = make_mock(bus_names[_i]);
    driven->level = LEVEL_WORDS;
    panel_add_observer(driven, &observer);
    COMMAND(driven, 0x36, 0x60);
    COMMAND(driven, MOCK_WRITE_TWO_LANES, 1, 2, 3, 4, 5, 6);
    assert_ok(panelsim_feed_words(fed, transcript.words, transcript.count));
    ck_assert_str_eq(story_of(fed), story_of(driven));
    ck_assert_uint_eq(((Mock *)fed->chip)->digest, ((Mock *)driven->chip)->digest);
    panelsim_destroy(driven);
    panelsim_destroy(fed);
}
END_TEST

/* ---- Untidy pins ---- */

enum { WAVE_SAMPLES = 20000 };

typedef struct {
    Random random;
    Sample samples[WAVE_SAMPLES];
    size_t count;
    Time time;
    Pins levels;
} Wave;

static bool one_in(Wave *wave, uint32_t many)
{
    return random_below(&wave->random, many) == 0;
}

static void add_sample(Wave *wave, Time wait, Pins mask, Pins levels)
{
    wave->time += wait;
    wave->levels = (wave->levels & ~mask) | (levels & mask);
    wave->samples[wave->count++] = (Sample){wave->time, wave->levels};
}

/* Near the limits, and now and then wrong in any way. */
static void add_bit(Wave *wave, bool level, Time half, uint32_t jitter, unsigned style)
{
    static const Pins strays[] = {PIN_CS, PIN_DC, PIN_MOSI, PIN_MOSI, PIN_BL};
    Pins data = level ? PIN_MOSI : 0;
    Time high = one_in(wave, 900) ? 0 : half + random_below(&wave->random, jitter) * TIME_NS;
    Time low = one_in(wave, 900) ? 0 : half + random_below(&wave->random, jitter) * TIME_NS;
    Time lag = random_below(&wave->random, 3) * TIME_NS;
    style = one_in(wave, 300) ? random_below(&wave->random, 4) : style;
    add_sample(wave, high, PIN_SCK | (style == 0 ? PIN_MOSI : 0), data);
    if (style == 1) {
        add_sample(wave, lag, PIN_MOSI, data);
    }
    add_sample(wave, low, PIN_SCK | (style == 2 ? PIN_MOSI : 0), PIN_SCK | data);
    if (style == 3) {
        add_sample(wave, lag, PIN_MOSI, data);
    }
    if (one_in(wave, 700)) {
        add_sample(wave, lag, strays[random_below(&wave->random, COUNT_OF(strays))], ~wave->levels);
    }
}

static void add_transfer(Wave *wave, unsigned clocks)
{
    static const Time halves[] = {6250, 7000, 8000, 8000, 12500, 40000};
    Time half = halves[random_below(&wave->random, COUNT_OF(halves))];
    uint32_t jitter = 1 + random_below(&wave->random, 3);
    unsigned style = random_below(&wave->random, one_in(wave, 4) ? 4 : 2);
    add_sample(wave, 10 * half, PIN_CS, PIN_CS);
    add_sample(wave, 10 * half, PIN_CS | PIN_DC, one_in(wave, 8) ? 0 : PIN_DC);
    for (uint32_t words = random_below(&wave->random, 30); words > 0; words--) {
        uint32_t word = random_below(&wave->random, one_in(wave, 4) ? 1 : 256) | (one_in(wave, 20) ? 0 : 0x100);
        for (unsigned bit = clocks; bit-- > 0;) {
            add_bit(wave, word >> bit & 1, half, jitter, style);
        }
    }
}

TEST_EACH(untidy_pins_agree_in_any_batches_with_either_kernel, 48)
{
    Wave *wave = calloc(1, sizeof *wave);
    ck_assert_ptr_nonnull(wave);
    *wave = (Wave){.random = {(uint64_t)_i}, .levels = PIN_RST};
    while (wave->count + 1200 < WAVE_SAMPLES) {
        add_transfer(wave, _i & 1 ? 9 : 8);
    }
    const size_t batches[] = {1, 77, WAVE_SAMPLES, WAVE_SAMPLES};
    panelsim *panels[COUNT_OF(batches)];
    for (size_t i = 0; i < COUNT_OF(batches); i++) {
        panels[i] = make_mock(_i & 1 ? "spi3" : "spi4");
        panels[i]->use_avx2 &= i != 2;
        panelsim_set_resolution(panels[i], (Time[]){0, 1000, 10000}[_i / 4 % 3], _i & 2);
        bool is_ok = true;
        for (size_t done = 0; done < wave->count; done += batches[i]) {
            size_t count = MIN(batches[i], wave->count - done);
            is_ok &= panelsim_feed_pins(panels[i], wave->samples + done, count) == PANELSIM_OK;
        }
        ck_assert(is_ok);
        assert_mocks_agree(panels[0], panels[i]);
    }
    for (size_t i = 0; i < COUNT_OF(batches); i++) {
        panelsim_destroy(panels[i]);
    }
    free(wave);
}
END_TEST
