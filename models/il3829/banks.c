#include "models/il3829/banks.h"

#include <string.h>

#include "sim/support/bits.h"
#include "sim/support/random.h"

enum { X_COUNTER_MASK = 0x1F, Y_COUNTER_MASK = 0x1FF };

static void fill(Bank *bank, ByteAge age, Random *noise)
{
    memset(bank->ages, (int)age, sizeof bank->ages);
    for (int y = 0; y < EPD_GATES; y++) {
        for (int x = 0; x < EPD_ROW_BYTES; x++) {
            bank->bytes[y][x] = noise ? (uint8_t)random_next(noise) : 0xFF;
            bank->written_at[y][x] = TIME_NEVER;
        }
    }
}

void banks_fill_with_noise(Banks *ram, uint64_t seed)
{
    Random noise = {seed};
    fill(&ram->banks[0], BYTE_UNWRITTEN, &noise);
    fill(&ram->banks[1], BYTE_UNWRITTEN, &noise);
}

void banks_fill_white(Banks *ram)
{
    fill(&ram->banks[0], BYTE_ASSUMED, NULL);
    fill(&ram->banks[1], BYTE_ASSUMED, NULL);
}

void banks_swap(Banks *ram)
{
    Bank *shown = &ram->banks[ram->new_index];
    for (int y = 0; y < EPD_GATES; y++) {
        for (int x = 0; x < EPD_ROW_BYTES; x++) {
            shown->ages[y][x] = MIN(shown->ages[y][x], BYTE_ALREADY_SHOWN);
        }
    }
    ram->new_index = !ram->new_index;
}

/* Returns true if it went back to the start of the window. */
static bool step(AddressAxis *axis, int mask)
{
    bool wraps = axis->at == axis->end;
    axis->at = wraps ? axis->start : (axis->at + (axis->counts_up ? 1 : -1)) & mask;
    return wraps;
}

void banks_advance(Banks *ram)
{
    if (ram->y_first) {
        if (step(&ram->y, Y_COUNTER_MASK)) {
            step(&ram->x, X_COUNTER_MASK);
        }
    } else if (step(&ram->x, X_COUNTER_MASK)) {
        step(&ram->y, Y_COUNTER_MASK);
    }
}

/* When X counts down, so do the pixels within a byte (9.3). */
static uint8_t in_pixel_order(const Banks *ram, uint8_t byte)
{
    return ram->x.counts_up ? byte : reversed_bits(byte);
}

static size_t adjacent_bytes(const Banks *ram)
{
    if (ram->y_first || !ram->x.counts_up) {
        return 1;
    }
    int last = ram->x.end >= ram->x.at ? MIN(ram->x.end, EPD_ROW_BYTES - 1) : EPD_ROW_BYTES - 1;
    return (size_t)(last - ram->x.at) + 1;
}

size_t banks_write(Banks *ram, const Burst *burst, size_t limit)
{
    size_t count = 1;
    if (banks_counter_is_inside(ram)) {
        Bank *bank = &ram->banks[ram->new_index];
        int x = ram->x.at;
        int y = ram->y.at;
        count = MIN(limit, adjacent_bytes(ram));
        bank->bytes[y][x] = in_pixel_order(ram, burst->words[0]);
        bank->ages[y][x] = BYTE_FRESH;
        if (count > 1) {
            memcpy(&bank->bytes[y][x], burst->words, count);
            memset(&bank->ages[y][x], BYTE_FRESH, count);
        }
        for (size_t i = 0; ram->traces_writes && i < count; i++) {
            bank->written_at[y][x + i] = burst_time(burst, i);
        }
        ram->last_written = ram->new_index;
        ram->x.at += (int)count - 1;
    }
    banks_advance(ram);
    return count;
}

uint8_t banks_peek(const Banks *ram)
{
    return banks_counter_is_inside(ram) ? in_pixel_order(ram, banks_new(ram)->bytes[ram->y.at][ram->x.at]) : 0;
}
