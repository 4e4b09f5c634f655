/* The inside of the serial decoder, for its own files and for the host that drives it. */
#ifndef SIM_BUS_SERIAL_STATE_H
#define SIM_BUS_SERIAL_STATE_H

#include "sim/bus/checker.h"
#include "sim/bus/delivery.h"
#include "sim/bus/serial.h"

/* A change of D/C inside the current word. */
typedef struct {
    unsigned bit; /* how many had been latched; 0 if there was no change */
    Time time;
    Time cycle;          /* the clock cycle in which it fell */
    Time shortest_cycle; /* of the word */
} StrayDc;

typedef struct {
    const SerialConfig *config;
    Checker checker;
    Delivery delivery;
    bool is_selected;
    bool cs_has_moved;
    unsigned bit_count;
    uint32_t first_lane, second_lane;
    unsigned lane_bits; /* 0 unless data comes on two lanes */

    uint8_t reply_byte;
    bool has_reply_byte;
    bool reply_was_cut; /* by D/C, with no chip select pulse since */
    Outputs outputs;

    Time word_latched, dc_changed;
    StrayDc stray_dc;
    unsigned slipped_bit, slip_count;
} Serial;

static inline unsigned serial_word_bytes(const Serial *serial)
{
    return serial->lane_bits ? (2 * serial->lane_bits + 7) / 8 : 1;
}

static inline unsigned serial_word_clocks(const Serial *serial, bool is_data)
{
    return (is_data && serial->lane_bits ? serial->lane_bits : 8) + serial->config->has_dc_bit;
}

static inline void serial_deliver_command(Serial *serial, Time now, uint8_t code)
{
    serial->lane_bits = 0;
    deliver_command(&serial->delivery, now, code);
    serial->delivery.is_replying &= serial->config->reply_pin != 0;
}

/* serial_scan.c. samples[-1] has just latched a data word. Takes the one-lane data words that follow for as long as
 * they hold nothing new to report, and returns the number of samples used. */
size_t serial_scan(Serial *serial, WordQueue *queue, const Sample *samples, size_t count);

/* serial_burst.c. A burst's clock is low for the longer half of each cycle, and its data changes as the clock falls.
 * Its framing is PIN_DC for data, also where D/C travels as a bit. */
bool serial_take_burst(Port *port, const Burst *burst, Pins *levels);
size_t serial_expand(const Port *port, const Burst *burst, size_t index, Pins levels, Sample *samples);

/* A transaction in mode 0 whose chip select and D/C keep every limit, so that only its clock needs a check. */
typedef struct {
    Time clock_period;
    Time select;
    Time command; /* its latch, or TIME_NEVER if there is only data */
    uint8_t code;
    Burst data; /* may be empty */
    Time clock_rests, deselect;
} SerialFrame;

typedef enum {
    FRAME_REFUSED,      /* nothing was done */
    FRAME_COMMAND_ONLY, /* the command began a reply or two-lane data; the bus stands at its latch */
    FRAME_TAKEN
} FrameOutcome;

/* Does what the frame's pins would, and updates `levels` to match. */
FrameOutcome serial_take_frame(Port *port, const SerialFrame *frame, Pins *levels);

#endif
