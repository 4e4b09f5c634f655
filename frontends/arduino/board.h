/* The board that a sketch runs on: its pins, clock, interrupts and buses. It drives the panel through panelsim.h.
 * Arduino's calls carry no context, so a process has one board. */
#ifndef FRONTENDS_ARDUINO_BOARD_H
#define FRONTENDS_ARDUINO_BOARD_H

#include "frontends/app/rig.h"
#include "frontends/arduino/core/panelsim_board.h"

enum { BOARD_PINS = 256, SPI_QUEUE_BYTES = 4096 };

typedef enum { END_STOPPED, END_FAILED, END_QUIET, END_LONG, END_EXITED } BoardEnd;

typedef struct {
    Pins wired; /* the panel's pins */
    bool is_output, is_pulled_up, level, was_written, was_output;
    void (*handler)(void);
    bool on_rise, on_fall, is_pending;
} BoardPin;

typedef struct {
    uint32_t hertz;
    unsigned mode;
    bool is_streaming;  /* the chip is taking data and has no answer, until a pin changes */
    bool is_fresh;      /* no byte has been sent since a pin changed */
    bool leads_nowhere; /* the sketch has used it, and the panel is on another bus */
    size_t count, capacity;
    uint8_t queue[SPI_QUEUE_BYTES];
} BoardSpi;

typedef struct {
    panelsim *panel;
    BoardPin pins[BOARD_PINS];
    Pins resting, inputs_of_panel;
    Pins due_low; /* made outputs a moment ago, and not yet written */
    BoardSpi spi;
    uint32_t bus_hertz;

    struct {
        Pins pins;
        Time high_time, next_edge;
    } pwm;

    Pins watched, seen; /* pins with a handler, and their levels at the last look */
    bool has_pending, is_masked, is_in_handler;
    uint64_t handler_runs;

    bool was_called; /* since the last stretch of computing */
    Time last_traffic;
    Time quiet_limit, long_limit; /* of a run with no other end; TIME_NEVER otherwise */
    int exit_status;
    void (*end)(BoardEnd why); /* does not return */
} Board;

extern Board board;
extern const PanelsimBoard panelsim_board;

/* ---- board_wiring.c ---- */

/* Before any traffic. */
bool board_wire(panelsim *panel, const Wiring *wiring, Error *error);
/* Notes the outputs that lead nowhere. */
void board_review_wiring(void);

/* ---- board.c ---- */

/* Ends the run unless the call went well. */
void board_check(panelsim_status status);
/* Sets pins of the panel, `after` some time. */
void board_drive(Time after, Pins mask, Pins levels);
/* Before a call that the panel may notice: sends what is held back. */
void board_catch_up(void);
/* After traffic: moves the PWM and runs the handlers that are due. */
void board_after_traffic(void);

/* ---- board_buses.c ---- */

void board_spi_flush(void);
void board_spi_configure(uint32_t hertz, unsigned mode);
uint8_t board_spi_exchange(uint8_t byte);
bool board_i2c_transfer(uint32_t hertz, uint8_t address, const uint8_t *send, size_t send_count, uint8_t *receive,
                        size_t receive_count);

#endif
