/* Decodes and checks whole data words from pin samples, with no branch on the data. A word in which anything needs a
 * closer look is left to serial.c. Limits are checked by subtraction: one that is broken sets a sign bit. */
#include "sim/bus/serial_state.h"
#include "sim/support/cpu.h"

#if HAVE_AVX2_KERNELS
#include <immintrin.h>
#endif

enum { SCK_BIT = __builtin_ctzll(PIN_SCK), MOSI_BIT = __builtin_ctzll(PIN_MOSI) };

typedef struct {
    WordQueue *queue;
    unsigned clocks;
    uint32_t dc_bit; /* what a data word has above its byte */
    Pins still_pins;
    /* The least times that raise nothing. The clock's suit data that changes on the launch; the data's own are for
     * changes elsewhere. */
    Time cycle, high, low, setup, hold;
    bool counts_fast_words;

    const Sample *next, *end;
    Time launched;
    size_t fast_words;
} Scan;

/* Takes one word. Each bit has a launch and a latch, and may have a third sample in which the data changes. */
static bool scan_any_word(Scan *scan)
{
    const Sample *sample = scan->next;
    const Sample *launch = sample;
    Pins start = sample[-1].levels;
    Time latched = sample[-1].time;
    Time too_fast = 0;
    Time doubtful = 0;
    Pins moved = 0;
    Pins surprises = 0; /* of sck and mosi */
    Pins bits = 0;
    for (unsigned i = 0; i < scan->clocks; i++) {
        if (scan->end - sample < 3) {
            return false;
        }
        Pins has_third = ~sample[1].levels >> SCK_BIT & 1;
        Pins third_is_first = sample[0].levels >> SCK_BIT & 1;
        const Sample *latch = sample + 1 + has_third;
        Time data_changed = sample[1 - third_is_first].time;
        launch = sample + third_is_first;
        too_fast |= (launch->time - latched - scan->high) | (latch->time - launch->time - scan->low) |
                    (latch->time - latched - scan->cycle);
        doubtful |=
            -(Time)has_third & ((data_changed - latched - scan->hold) | (latch->time - data_changed - scan->setup));
        moved |= (sample[0].levels ^ start) | (sample[1].levels ^ start) | (latch->levels ^ start);
        surprises |= latch[-1].levels ^ latch->levels ^ PIN_SCK;
        bits += bits + (latch->levels & PIN_MOSI);
        latched = latch->time;
        sample = latch + 1;
    }
    uint32_t word = (uint32_t)(bits >> MOSI_BIT);
    if (doubtful < 0 || moved & scan->still_pins || surprises & (PIN_SCK | PIN_MOSI) ||
        (too_fast < 0 && !scan->counts_fast_words) || (word & scan->dc_bit) != scan->dc_bit) {
        return false;
    }
    scan->next = sample;
    scan->launched = launch->time;
    scan->fast_words += too_fast < 0;
    queue_push(scan->queue, latched, word & 0xFF, 1);
    return true;
}

#if HAVE_AVX2_KERNELS
/* Takes words that have two samples a bit, with the data changing as the clock falls. A vector is then one bit: the
 * time and levels of the launch, and those of the latch. */
AVX2_KERNEL static inline __attribute__((always_inline)) void scan_paired_words(Scan *scan, const unsigned clocks)
{
    const Sample *sample = scan->next;
    const long long clocked = (long long)(scan->still_pins | PIN_SCK);
    const __m256i least_phases = _mm256_setr_epi64x(scan->high, 0, scan->low, 0);
    const __m256i least_cycle = _mm256_set1_epi64x(scan->cycle);
    const __m256i sck = _mm256_set1_epi64x(PIN_SCK);
    const __m256i mosi = _mm256_set1_epi64x(PIN_MOSI);
    const __m256i checked_pins = _mm256_setr_epi64x(0, clocked, 0, clocked | (long long)PIN_MOSI);
    for (; scan->end - sample >= 2 * (ptrdiff_t)clocks; sample += 2 * clocks) {
        __m256i phases = _mm256_setzero_si256();
        __m256i cycles = phases;
        __m256i surprises = phases;
        __m256i bits = phases;
        __m256i last_bit = _mm256_set1_epi64x(sample[-1].time);
#pragma GCC unroll 9
        for (size_t i = 0; i < clocks; i++) {
            __m256i bit = _mm256_loadu_si256((const __m256i *)(sample + 2 * i));
            __m256i before = _mm256_loadu_si256((const __m256i *)(sample + 2 * i - 1));
            phases = _mm256_or_si256(phases, _mm256_sub_epi64(_mm256_sub_epi64(bit, before), least_phases));
            cycles = _mm256_or_si256(cycles, _mm256_sub_epi64(_mm256_sub_epi64(bit, last_bit), least_cycle));
            surprises = _mm256_or_si256(surprises, _mm256_xor_si256(_mm256_xor_si256(bit, before), sck));
            bits = _mm256_add_epi64(_mm256_add_epi64(bits, bits), _mm256_and_si256(bit, mosi));
            last_bit = bit;
        }
        uint32_t word = (uint32_t)((uint64_t)_mm256_extract_epi64(bits, 3) >> MOSI_BIT);
        bool too_fast = (_mm256_movemask_pd(_mm256_castsi256_pd(phases)) & 5) |
                        (_mm256_movemask_pd(_mm256_castsi256_pd(cycles)) & 4);
        if (!_mm256_testz_si256(surprises, checked_pins) || (too_fast && !scan->counts_fast_words) ||
            (word & scan->dc_bit) != scan->dc_bit) {
            break;
        }
        scan->fast_words += too_fast;
        queue_push(scan->queue, sample[2 * clocks - 1].time, word & 0xFF, 1);
    }
    if (sample != scan->next) {
        scan->launched = sample[-2].time;
        scan->next = sample;
    }
}

AVX2_KERNEL static void scan_paired_words_avx2(Scan *scan)
{
    if (scan->clocks == 8) {
        scan_paired_words(scan, 8);
    } else {
        scan_paired_words(scan, 9);
    }
}
#endif

static void scan_words(Scan *scan, bool use_avx2)
{
    const Sample *start = NULL;
    do {
#if HAVE_AVX2_KERNELS
        /* After a word with samples to spare, the next will hardly be in pairs. */
        if (use_avx2 && (!start || scan->next - start == 2 * (ptrdiff_t)scan->clocks)) {
            scan_paired_words_avx2(scan);
        }
#else
        (void)use_avx2;
#endif
        start = scan->next;
    } while (scan_any_word(scan));
}

size_t serial_scan(Serial *serial, WordQueue *queue, const Sample *samples, size_t count)
{
    Checker *checker = &serial->checker;
    const SerialTiming *timing = serial->config->timing;
    const ClockLimits *clock = &timing->write;
    Time slack = checker->panel->resolution;
    bool has_dc_bit = serial->config->has_dc_bit;
    /* After a change of D/C that recent, its setup time could matter to the next word too. */
    if (count < 16 || serial->lane_bits || !checker_is_calm(checker) ||
        checker_breaks(checker, &timing->dc_setup, checker->latched - serial->dc_changed)) {
        return 0;
    }
    Scan scan = {.queue = queue,
                 .clocks = 8 + has_dc_bit,
                 .dc_bit = has_dc_bit ? 0x100 : 0,
                 .still_pins = has_dc_bit ? PIN_CS : PIN_CS | PIN_DC,
                 .cycle = clock->cycle.minimum - slack,
                 .high = MAX(clock->high.minimum, timing->data_hold.minimum) - slack,
                 .low = MAX(clock->low.minimum, timing->data_setup.minimum) - slack,
                 .setup = MAX(timing->data_setup.minimum - slack, 1),
                 .hold = MAX(timing->data_hold.minimum, slack) + 1,
                 .counts_fast_words = timing->data_hold.minimum <= clock->high.minimum &&
                                      timing->data_setup.minimum <= clock->low.minimum &&
                                      checker_knows_too_fast(checker),
                 .next = samples,
                 .end = samples + count};
    scan_words(&scan, checker->panel->use_avx2);
    if (scan.next != samples) {
        serial->word_latched = scan.next[-1].time;
        checker_skip(checker, clock, scan.launched, serial->word_latched, scan.fast_words);
    }
    return (size_t)(scan.next - samples);
}
