/* What the host calls remember from one to the next. All zero at first. */
#ifndef SIM_HOST_HOST_STATE_H
#define SIM_HOST_HOST_STATE_H

#include "sim/bus/command_target.h"
#include "sim/pinout.h"

/* The waits of a serial transaction, worked out once for each clock. */
typedef struct {
    Time period;  /* of the clock; 0 until worked out */
    Time gap;     /* with chip select high */
    Time lead;    /* from chip select falling to the first bit */
    Time dc_wait; /* from the end of a word to a change of D/C */
    Time tail;    /* from the end of the last word to chip select rising */
} SerialPace;

/* A name that panelsim_set_pin() or panelsim_get_pin() has looked up. Drivers use the same few over and over. */
typedef struct {
    char name[16];
    PinMatch match;
} KnownPin;

typedef struct {
    Time clock_period; /* 0 for the bus's default */
    SerialPace pace;
    Time last_change;     /* of a pin of the command or I2C bus */
    Pins set_before;      /* by panelsim_set_pin() */
    bool program_sets_cs; /* it has called panelsim_set_pin() for it */
    bool program_holds_cs_low;
    bool is_selecting; /* a transaction was left open, for a reply or at the caller's wish */
    uint8_t register_address;
    /* Pixel bytes that do not yet fill a word of a wide bus, and bytes of such a word that have not been asked for. */
    uint8_t unsent[PACKING_MAX_BYTES], unread[PACKING_MAX_BYTES];
    size_t unsent_count, unread_count;
    KnownPin known_pins[16];
    size_t known_count;
} Host;

#endif
