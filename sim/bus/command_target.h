/* A chip that takes commands and data, as the serial and parallel decoders and the host see it. */
#ifndef SIM_BUS_COMMAND_TARGET_H
#define SIM_BUS_COMMAND_TARGET_H

#include "sim/chip.h"

/* How the reply to a command begins. The decoder supplies the dummy cycles, so peek() never sees them. */
typedef struct {
    unsigned dummy_clocks; /* on a serial bus */
    unsigned dummy_words;  /* on a parallel bus */
    bool is_memory;        /* it has the slower read limits, and fills all the lines of a wide bus */
} Reply;

/* Pixels as the words of a bus that is wider than 8 bits. */
typedef struct {
    uint8_t *room;        /* given: space for 3 * count + 8 bytes */
    const uint8_t *words; /* `room`, or the bytes themselves if they need no change; laid out as in a Burst */
    size_t word_count;
    size_t bytes_used; /* the host holds the rest back, which must be fewer than PACKING_MAX_BYTES */
} Widened;

enum { PACKING_MAX_BYTES = 8, PACKING_MAX_WORDS = 4 };

/* Only command() and data() are required. */
typedef struct {
    void (*command)(void *chip, Time now, uint8_t code);
    /* One or more words with D/C high. The panel stands at burst->first, and no timer that is already set falls due
     * up to the last word. A word has (lines + 7) / 8 bytes; see burst_word() and parallel_byte(). An unsteady clock
     * gives one word a call, so keep that case cheap. */
    void (*data)(void *chip, const Burst *burst);
    /* Chip select ended a serial word early. The decoder has dropped the bits and raised incomplete-byte. */
    void (*word_broken)(void *chip, Time now);

    /* Asked just after command(): whether that command has a reply. `reply` is zeroed. On a serial bus the reply
     * lasts until chip select rises; on a parallel one, until the next command. */
    bool (*reply)(void *chip, Time now, Reply *reply);
    /* The reply's next byte, or for memory its next bus word. It is asked once as the word starts to go out, which
     * a trailing clock edge can cause, so it must not move on: advance() does, once the host has the whole word. */
    uint32_t (*peek)(void *chip, Time now);
    void (*advance)(void *chip, Time now);
    /* A parallel read with D/C low. Without it, the data lines stay released. */
    uint8_t (*status)(void *chip, Time now);

    /* For the host. The picture as the bytes that an 8-bit bus would carry in the current pixel format. `bytes` has
     * room for 3 a pixel. Returns their count. */
    size_t (*encode)(const void *chip, const Picture *picture, uint8_t *bytes);
    /* For the host, on a wide or two-lane bus: turns such bytes into words. With `is_last` no more will follow, so
     * a whole pixel that fills only part of a group goes out padded. Returns false if the current command takes no
     * pixels; each byte is then one parameter word. */
    bool (*widen)(const void *chip, const uint8_t *bytes, size_t count, bool is_last, Widened *widened);
    /* For the host, on a wide bus: the bytes that an 8-bit bus would have read in place of these words of memory.
     * Returns their count, at most PACKING_MAX_BYTES, or 0 to ask for one more word. */
    size_t (*narrow)(const void *chip, const uint32_t *words, size_t count, uint8_t *bytes);
} CommandTarget;

static inline uint32_t burst_word(const Burst *burst, size_t index)
{
    const uint8_t *bytes = burst->words + index * burst->word_bytes;
    uint32_t word = 0;
    for (unsigned i = 0; i < burst->word_bytes; i++) {
        word = word << 8 | bytes[i];
    }
    return word;
}

#endif
