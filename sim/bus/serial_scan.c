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

/* One sample in the 16-byte vectors that every 64-bit processor has. */
typedef uint64_t SampleLanes __attribute__((vector_size(sizeof(Sample)), aligned(_Alignof(Sample)), may_alias));
enum { TIME_LANE, LEVELS_LANE };

/* Takes words that have two samples a bit, with the data changing as the clock falls. */
static inline __attribute__((always_inline)) void scan_pairs(Scan *scan, const unsigned clocks)
{
    const Sample *sample = scan->next;
    const SampleLanes least_high = {(uint64_t)scan->high}, least_cycle = {(uint64_t)scan->cycle};
    const SampleLanes least_rise = {(uint64_t)scan->low, PIN_SCK}, mosi = {0, PIN_MOSI};
    for (; scan->end - sample >= 2 * (ptrdiff_t)clocks; sample += 2 * clocks) {
        const SampleLanes *lanes = (const SampleLanes *)sample;
        const SampleLanes resting = lanes[-1] & ~(uint64_t)PIN_SCK;
        SampleLanes last_latch = lanes[-1], margins = {0}, rises = {0}, moved = {0}, bits = {0};
#pragma GCC unroll 9
        for (size_t i = 0; i < clocks; i++) {
            const SampleLanes launch = lanes[2 * i], latch = lanes[2 * i + 1];
            margins |= (launch - last_latch - least_high) | (latch - last_latch - least_cycle);
            rises |= latch - launch - least_rise; /* no levels remain if only sck rose */
            moved |= launch ^ resting;
            bits += bits + (latch & mosi);
            last_latch = latch;
        }
        uint32_t word = (uint32_t)(bits[LEVELS_LANE] >> MOSI_BIT);
        bool too_fast = (margins | rises)[TIME_LANE] >> 63;
        if (rises[LEVELS_LANE] || moved[LEVELS_LANE] & (scan->still_pins | PIN_SCK) ||
            (too_fast && !scan->counts_fast_words) || (word & scan->dc_bit) != scan->dc_bit) {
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

static void scan_paired_words(Scan *scan)
{
    if (scan->clocks == 8) {
        scan_pairs(scan, 8);
    } else {
        scan_pairs(scan, 9);
    }
}

#if HAVE_AVX2_KERNELS
/* The twin of scan_pairs(). A vector is one bit: the time and levels of the launch, and those of the latch. */
AVX2_KERNEL static inline __attribute__((always_inline)) void scan_pairs_avx2(Scan *scan, const unsigned clocks)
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
        scan_pairs_avx2(scan, 8);
    } else {
        scan_pairs_avx2(scan, 9);
    }
}

/* A block of samples with one bit for each, the first sample in the top bit. */
enum { BLOCK_SAMPLES = 64 };

typedef struct {
    uint64_t sck, mosi;
    uint64_t is_close;   /* too soon after the sample before to be sure of a clock phase or a setup time */
    uint64_t is_in_hold; /* or of a hold time */
    bool moves_still_pins;
} Block;

AVX2_KERNEL static inline uint64_t shift_in_signs(uint64_t bits, __m256i lanes)
{
    return bits << 4 | (uint64_t)_mm256_movemask_pd(_mm256_castsi256_pd(lanes));
}

AVX2_KERNEL static inline __m256i load_samples(const Sample *high, const Sample *low)
{
    return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
}

AVX2_KERNEL static inline Block read_block(const Scan *scan)
{
    const Time least_phase = MAX(MAX(scan->high, scan->low), MAX((scan->cycle + 1) / 2, scan->setup));
    const __m256i phase = _mm256_set1_epi64x(least_phase);
    const __m256i hold = _mm256_set1_epi64x(scan->hold);
    const __m256i start = _mm256_set1_epi64x((long long)scan->next[-1].levels);
    __m256i moved = _mm256_setzero_si256();
    Block block = {0};
#pragma GCC unroll 4
    for (const Sample *sample = scan->next; sample < scan->next + BLOCK_SAMPLES; sample += 4) {
        const __m256i odd = load_samples(sample + 1, sample + 3);
        const __m256i even = load_samples(sample, sample + 2);
        const __m256i levels = _mm256_unpackhi_epi64(odd, even);
        const __m256i gaps = _mm256_sub_epi64(_mm256_unpacklo_epi64(odd, even),
                                              _mm256_unpacklo_epi64(even, load_samples(sample - 1, sample + 1)));
        block.sck = shift_in_signs(block.sck, _mm256_slli_epi64(levels, 63 - SCK_BIT));
        block.mosi = shift_in_signs(block.mosi, _mm256_slli_epi64(levels, 63 - MOSI_BIT));
        block.is_close = shift_in_signs(block.is_close, _mm256_sub_epi64(gaps, phase));
        block.is_in_hold = shift_in_signs(block.is_in_hold, _mm256_sub_epi64(gaps, hold));
        moved = _mm256_or_si256(moved, _mm256_xor_si256(levels, start));
    }
    block.moves_still_pins = !_mm256_testz_si256(moved, _mm256_set1_epi64x((long long)scan->still_pins));
    return block;
}

/* Takes the words of one block, however many samples each bit has, if there is room on both sides of every latch.
 * False if it took none, or stopped at one that is not data. */
AVX2_KERNEL static bool scan_block_avx2(Scan *scan)
{
    if (scan->end - scan->next < BLOCK_SAMPLES) {
        return false;
    }
    const Block block = read_block(scan);
    const uint64_t first = UINT64_C(1) << 63;
    const uint64_t sck_before = block.sck >> 1 | first;
    const uint64_t mosi_before = block.mosi >> 1 | (scan->next[-1].levels & PIN_MOSI ? first : 0);
    const uint64_t latches = block.sck & ~sck_before;
    const uint64_t after_latches = latches >> 1 | first;
    if (block.moves_still_pins || latches & (block.mosi ^ mosi_before) || block.is_close & (latches | after_latches) ||
        block.is_in_hold & after_latches & block.sck) {
        return false;
    }
    const Sample *last = scan->next + BLOCK_SAMPLES - 1;
    const uint64_t launches = ~block.sck & sck_before;
    const uint64_t bits = _pext_u64(block.mosi, latches);
    const int latch_count = __builtin_popcountll(latches);
    for (int left = latch_count - (int)scan->clocks; left >= 0; left -= (int)scan->clocks) {
        const uint32_t word = (uint32_t)(bits >> left);
        if ((word & scan->dc_bit) != scan->dc_bit) {
            return false;
        }
        const int place = __builtin_ctzll(_pdep_u64(UINT64_C(1) << left, latches));
        const Sample *latch = last - place;
        scan->launched = latch[-__builtin_ctzll(launches >> place)].time;
        scan->next = latch + 1;
        queue_push(scan->queue, latch->time, word & 0xFF, 1);
    }
    return latch_count >= (int)scan->clocks;
}
#endif

/* After a word with samples to spare, the next will hardly be in pairs. */
static bool may_be_paired(const Scan *scan, const Sample *last_word)
{
    return !last_word || scan->next - last_word == 2 * (ptrdiff_t)scan->clocks;
}

static void scan_words(Scan *scan, bool use_avx2)
{
    const Sample *last_word = NULL;
#if HAVE_AVX2_KERNELS
    bool blocks_work = true;
    while (use_avx2) {
        if (may_be_paired(scan, last_word)) {
            scan_paired_words_avx2(scan);
        } else {
            while (blocks_work) {
                blocks_work = scan_block_avx2(scan);
            }
        }
        last_word = scan->next;
        if (!scan_any_word(scan)) {
            return;
        }
    }
#else
    (void)use_avx2;
#endif
    do {
        if (may_be_paired(scan, last_word)) {
            scan_paired_words(scan);
        }
        last_word = scan->next;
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
