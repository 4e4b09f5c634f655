/* The two RAM banks and the address counter (IL3829 7.2, 9.3 to 9.6). */
#ifndef MODELS_IL3829_BANKS_H
#define MODELS_IL3829_BANKS_H

#include "sim/bus/bus.h"

enum { EPD_SOURCES = 200, EPD_GATES = 300, EPD_ROW_BYTES = EPD_SOURCES / 8 };

/* A run that begins in mid-stream assumes white for what was written before it. */
typedef enum { BYTE_UNWRITTEN, BYTE_ASSUMED, BYTE_ALREADY_SHOWN, BYTE_FRESH } ByteAge;

typedef struct {
    uint8_t bytes[EPD_GATES][EPD_ROW_BYTES];
    uint8_t ages[EPD_GATES][EPD_ROW_BYTES];
    Time written_at[EPD_GATES][EPD_ROW_BYTES]; /* kept only while pixels are traced */
} Bank;

typedef struct {
    int at, start, end;
    bool counts_up;
} AddressAxis;

typedef struct {
    Bank banks[2];
    int new_index;    /* the bank that is written and read; the other holds the old picture */
    int last_written; /* the bank that was written last */
    AddressAxis x, y;
    bool y_first;
    bool traces_writes;
} Banks;

static inline const Bank *banks_new(const Banks *ram)
{
    return &ram->banks[ram->new_index];
}

static inline const Bank *banks_old(const Banks *ram)
{
    return &ram->banks[!ram->new_index];
}

static inline bool bank_bit(const Bank *bank, int source, int row)
{
    return bank->bytes[row][source / 8] >> (7 - source % 8) & 1;
}

static inline bool banks_counter_is_inside(const Banks *ram)
{
    return ram->x.at < EPD_ROW_BYTES && ram->y.at < EPD_GATES;
}

void banks_fill_with_noise(Banks *ram, uint64_t seed);
void banks_fill_white(Banks *ram);
/* The banks exchange roles. Nothing is copied. */
void banks_swap(Banks *ram);

/* Stores the burst's first byte, and with it as many more, up to `limit`, as lie next to it in memory. Returns their
 * count. A byte outside the memory is dropped, and goes alone. */
size_t banks_write(Banks *ram, const Burst *burst, size_t limit);
uint8_t banks_peek(const Banks *ram);
void banks_advance(Banks *ram);

#endif
