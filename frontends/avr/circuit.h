/* The wires between a microcontroller and a panel. Changes are collected, and reach the panel in batches: when the
 * firmware looks at something that the panel drives, and otherwise every so often. */
#ifndef FRONTENDS_AVR_CIRCUIT_H
#define FRONTENDS_AVR_CIRCUIT_H

#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>

#include "frontends/app/rig.h"
#include "frontends/avr/pin_names.h"
#include "frontends/avr/simavr.h"

typedef avr_cycle_count_t Cycle;
typedef struct Circuit Circuit;

enum { PORT_COUNT = 'L' - 'A' + 1, BATCH_SAMPLES = 1024, SPI_EDGES = 16 };

typedef struct {
    Circuit *circuit;
    avr_ioport_t *io;           /* NULL if the part has no such port */
    Pins pins[8];               /* what each bit is wired to */
    Pins pins_for[256];         /* the same for every value of the port */
    uint8_t resting, listening; /* bits that are high when floating; bits that the panel can drive */
    uint8_t output, direction;
    avr_io_read_t read_pins; /* simavr's own */
} McuPort;

typedef struct {
    avr_spi_t *io;
    Pins sck, mosi, miso; /* the panel's pins at the SPI's, if any */
    Pins owned;           /* those that the SPI drives now */
    bool is_busy;
    uint8_t sending, receiving, received; /* the first two in the order of the wire, first bit highest */
    uint8_t control;                      /* SPCR when the byte began */
    Cycle start;
    unsigned half_period, edges_done;
} SpiPort;

typedef enum { TWI_IDLE, TWI_START, TWI_BYTE, TWI_STOP } TwiAction;

typedef struct {
    avr_twi_t *io;
    Pins scl, sda;
    TwiAction action;
    unsigned step;
    unsigned sending, receiving; /* nine bits: a byte and its acknowledgement */
    bool holds_bus, expects_address, is_reading;
} TwiPort;

struct Circuit {
    avr_io_t reset_hook; /* first, so that simavr's pointer to it is one to the circuit */
    avr_t *avr;
    panelsim *panel;
    Time cycle_time, cycle_fraction; /* whole picoseconds, and 65536ths */
    McuPort ports[PORT_COUNT];
    SpiPort spi;
    TwiPort twi;

    Pins wired;
    Pins output_pins; /* those whose bit of a direction register is set */
    Pins port_levels; /* the panel's inputs as they would be with SPI and TWI off */
    Pins taken;       /* the pins that those two drive instead */
    Pins levels;
    Sample samples[BATCH_SAMPLES];
    size_t sample_count;

    Cycle seen_until;   /* the ports have the panel's outputs until then, if no input changes */
    bool can_interrupt; /* an output such as TE or BUSY is wired */
    bool is_stopped;
};

/* Checks the wiring and hooks into the microcontroller. The circuit is zeroed, and stays where it is. */
bool circuit_connect(Circuit *circuit, avr_t *avr, panelsim *panel, const Wiring *wiring, Error *error);
/* Brings the panel up to `cycle`, and its outputs to the microcontroller's pins. */
void circuit_sync(Circuit *circuit, Cycle cycle);

static inline Time circuit_time(const Circuit *circuit, Cycle cycle)
{
    return (Time)cycle * circuit->cycle_time + (Time)(cycle * (Cycle)circuit->cycle_fraction >> 16);
}

/* ---- For the SPI and the TWI ---- */

Pins pins_that_go(const Pinout *pinout, PinDirection direction);
Pins circuit_pins_at(const Circuit *circuit, PinRole role);
/* Gives the pins under `mask` these levels. */
void circuit_drive(Circuit *circuit, Cycle cycle, Pins mask, Pins levels);
/* The wires at `cycle`. Unlike circuit_sync(), it leaves the SPI where it is. */
Pins circuit_look(Circuit *circuit, Cycle cycle);
void circuit_flush(Circuit *circuit);

void spi_port_connect(Circuit *circuit);
/* Makes the clock edges up to and including `cycle`. */
void spi_port_catch_up(Circuit *circuit, Cycle cycle);
/* Takes or returns its pins after a change of SPCR or of a direction register. */
void spi_port_claim_pins(Circuit *circuit);
void twi_port_connect(Circuit *circuit);
void twi_port_reset(Circuit *circuit);

#endif
