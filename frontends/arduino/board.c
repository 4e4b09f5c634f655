/* The board's clock, pins and interrupts. */
#include "frontends/arduino/board.h"

/* Slow enough for every bus but I2C, so that a driver may toggle pins with no delays of its own. */
#define PIN_CALL_TIME (500 * TIME_NS)
#define LONGEST_POLL (100 * TIME_US)
#define STRETCH_TIME TIME_MS
#define PWM_PERIOD TIME_MS
/* A finger may land at any time, which the panel cannot foretell. */
#define LONGEST_UNWATCHED TIME_MS
#define SHORTEST_PAUSE (10 * TIME_MS)

Board board;

static Time now(void)
{
    return panelsim_now(board.panel);
}

void board_check(panelsim_status status)
{
    if (status == PANELSIM_STOPPED || status == PANELSIM_ERROR) {
        board.end(status == PANELSIM_STOPPED ? END_STOPPED : END_FAILED);
    }
}

void board_drive(Time after, Pins mask, Pins levels)
{
    Sample sample = {now() + after, (panelsim_inputs(board.panel) & ~mask) | (levels & mask)};
    board_check(panelsim_feed_pins(board.panel, &sample, 1));
}

static Pins wire_levels(void)
{
    Pins driven = 0;
    Pins outputs = panelsim_outputs(board.panel, &driven);
    return (panelsim_inputs(board.panel) & ~driven) | outputs;
}

/* ---- Interrupts and PWM ---- */

static void note_edges(void)
{
    Pins levels = wire_levels();
    Pins changed = (levels ^ board.seen) & board.watched;
    board.seen = levels;
    for (BoardPin *pin = board.pins; changed && pin < board.pins + BOARD_PINS; pin++) {
        if (pin->wired & changed && (levels & pin->wired ? pin->on_rise : pin->on_fall)) {
            pin->is_pending = board.has_pending = true;
        }
    }
}

static void run_handlers(void)
{
    while (board.has_pending && !board.is_masked && !board.is_in_handler) {
        board.has_pending = false;
        board.is_in_handler = true;
        for (BoardPin *pin = board.pins; pin < board.pins + BOARD_PINS; pin++) {
            if (pin->is_pending) {
                pin->is_pending = false;
                board.handler_runs++;
                pin->handler();
                board_spi_flush();
            }
        }
        board.is_in_handler = board.is_masked = false;
    }
}

static void serve_events(void)
{
    if (board.pwm.pins && now() >= board.pwm.next_edge) {
        Time phase = now() % PWM_PERIOD;
        bool is_high = phase < board.pwm.high_time;
        board.pwm.next_edge = now() - phase + (is_high ? board.pwm.high_time : PWM_PERIOD);
        board_drive(0, board.pwm.pins, is_high ? board.pwm.pins : 0);
    }
    if (board.watched) {
        note_edges();
        run_handlers();
    }
}

static void attach_handler(uint8_t number, void (*handler)(void), bool on_rise, bool on_fall)
{
    board_catch_up();
    board.spi.is_streaming = false;
    note_edges();
    BoardPin *pin = &board.pins[number];
    pin->handler = handler;
    pin->on_rise = handler && on_rise;
    pin->on_fall = handler && on_fall;
    pin->is_pending = false;
    board.watched = handler ? board.watched | pin->wired : board.watched & ~pin->wired;
}

static void allow_interrupts(bool allowed)
{
    board.is_masked = !allowed;
    run_handlers();
}

/* ---- Time ---- */

/* A long run ends between two drawings if it can. */
static void end_if_long(bool is_pausing)
{
    if ((is_pausing ? now() : now() / 2) >= board.long_limit) {
        board.end(END_LONG);
    }
}

void board_after_traffic(void)
{
    board.last_traffic = now();
    end_if_long(false);
    serve_events();
}

void board_catch_up(void)
{
    board.was_called = true;
    board_spi_flush();
    if (board.due_low) {
        board_drive(PIN_CALL_TIME, board.due_low, 0);
        board.due_low = 0;
    }
}

static void wait_for(Time duration, bool ends_at_interrupt)
{
    board_catch_up();
    uint64_t handler_runs = board.handler_runs;
    for (Time end = now() + duration; now() < end && !(ends_at_interrupt && handler_runs != board.handler_runs);) {
        end_if_long(false);
        Time quiet_end = board.last_traffic + MIN(board.quiet_limit, TIME_LIMIT + 1);
        if (now() >= quiet_end) {
            board.end(END_QUIET);
        }
        Time next = MIN(end, quiet_end);
        if (board.pwm.pins) {
            next = MIN(next, MAX(board.pwm.next_edge, now()));
        }
        if (board.watched) {
            Time change = panelsim_next_output_change(board.panel);
            next = MIN(next, MIN(change, now() + LONGEST_UNWATCHED));
        }
        board_check(panelsim_delay(board.panel, next - now()));
        serve_events();
    }
}

/* The longer a sketch has only polled, the longer each poll takes: waits stay right to 0.1%, and pass quickly. */
static void poll_once(void)
{
    board_catch_up();
    wait_for(CLAMP((now() - board.last_traffic) / 1024, PIN_CALL_TIME, LONGEST_POLL), true);
}

static uint64_t read_clock(void)
{
    poll_once();
    return (uint64_t)(now() / TIME_NS);
}

static void delay(uint64_t nanoseconds)
{
    Time duration = (Time)MIN(nanoseconds, (uint64_t)(TIME_LIMIT / TIME_NS)) * TIME_NS;
    board_catch_up();
    end_if_long(duration >= SHORTEST_PAUSE);
    wait_for(duration, false);
}

static void computed(void)
{
    if (!board.was_called && board.spi.count == 0) {
        wait_for(STRETCH_TIME, true);
    }
    board_spi_flush();
    board.was_called = false;
}

static void loop_returned(void)
{
    poll_once();
    end_if_long(true);
}

static void exit_sketch(int status)
{
    board_catch_up();
    board.exit_status = status;
    board.end(END_EXITED);
}

/* ---- Pins ---- */

static void put_level(const BoardPin *pin)
{
    Pins mask = pin->wired & board.inputs_of_panel;
    Pins levels = !pin->is_output ? board.resting : pin->level ? mask : 0;
    /* Other new outputs get their moment too, for as long as the sketch is only setting up its pins. */
    bool is_setting_up = mask & board.due_low & ~(PIN_SCK | PIN_WR | PIN_E | PIN_SCL);
    board.due_low &= ~mask;
    board.pwm.pins &= ~mask;
    if (!is_setting_up) {
        board_catch_up();
    }
    if ((panelsim_inputs(board.panel) ^ levels) & mask) {
        board_drive(PIN_CALL_TIME, mask, levels);
        board.spi.is_streaming = false;
        board.spi.is_fresh |= (mask & (PIN_CS | PIN_DC)) != 0;
        board_after_traffic();
    } else if (!is_setting_up) {
        wait_for(PIN_CALL_TIME, false);
    }
}

static void set_direction(uint8_t number, bool is_output, bool is_pulled_up)
{
    BoardPin *pin = &board.pins[number];
    board_spi_flush();
    pin->is_output = is_output;
    pin->was_output |= is_output;
    pin->is_pulled_up = is_pulled_up;
    if (is_output && !pin->was_written) {
        /* pinMode() and then digitalWrite(HIGH) is how every sketch begins; the dip between them is left out. */
        board.due_low |= pin->wired & board.inputs_of_panel;
    } else {
        put_level(pin);
    }
}

static void write_pin(uint8_t number, bool level)
{
    BoardPin *pin = &board.pins[number];
    board_spi_flush();
    pin->level = level;
    pin->was_written = true;
    put_level(pin);
}

static bool read_pin(uint8_t number)
{
    const BoardPin *pin = &board.pins[number];
    poll_once();
    if (pin->wired) {
        return wire_levels() & pin->wired;
    }
    return pin->level || (pin->is_pulled_up && !pin->is_output);
}

static void write_pwm(uint8_t number, double duty)
{
    BoardPin *pin = &board.pins[number];
    pin->is_output = pin->was_output = true;
    if (duty <= 0 || duty >= 1 || !(pin->wired & PIN_BL)) {
        write_pin(number, duty >= 0.5);
        return;
    }
    board.spi.is_streaming = false;
    board.due_low &= ~PIN_BL;
    board.pwm.pins = PIN_BL;
    board.pwm.high_time = (Time)(duty * (double)PWM_PERIOD);
    board.pwm.next_edge = 0;
    wait_for(PIN_CALL_TIME, false);
}

__attribute__((visibility("default"))) const PanelsimBoard panelsim_board = {
    .read_clock = read_clock,
    .delay = delay,
    .computed = computed,
    .loop_returned = loop_returned,
    .exit = exit_sketch,
    .set_direction = set_direction,
    .write_pin = write_pin,
    .read_pin = read_pin,
    .write_pwm = write_pwm,
    .attach_handler = attach_handler,
    .allow_interrupts = allow_interrupts,
    .spi_configure = board_spi_configure,
    .spi_exchange = board_spi_exchange,
    .i2c_transfer = board_i2c_transfer,
};
