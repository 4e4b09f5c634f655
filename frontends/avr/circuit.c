#include "frontends/avr/circuit.h"

#include <avr_extint.h>
#include <string.h>

enum {
    /* How long the panel may lag behind. An edge that a command causes reaches an interrupt this late at most. */
    SYNC_CYCLES = 16384,
    INTERRUPT_SYNC_CYCLES = 512
};

static const McuPort *port_of(const Circuit *circuit, McuPin pin)
{
    bool exists = pin.port >= 'A' && pin.port < 'A' + PORT_COUNT && circuit->ports[pin.port - 'A'].io;
    return exists ? &circuit->ports[pin.port - 'A'] : NULL;
}

Pins circuit_pins_at(const Circuit *circuit, PinRole role)
{
    McuPin pin = mcu_pin_for(circuit->avr->mmcu, role);
    const McuPort *port = port_of(circuit, pin);
    return port ? port->pins[pin.bit] : 0;
}

/* ---- From the microcontroller to the panel ---- */

void circuit_flush(Circuit *circuit)
{
    if (circuit->sample_count > 0) {
        circuit->is_stopped |=
            panelsim_feed_pins(circuit->panel, circuit->samples, circuit->sample_count) != PANELSIM_OK;
        circuit->sample_count = 0;
        circuit->seen_until = 0;
    }
}

/* simavr runs a timer after the instruction in which it falls due, so two sources can be a cycle out of order. */
static Time ordered_time(const Circuit *circuit, Cycle cycle)
{
    size_t count = circuit->sample_count;
    Time time = circuit_time(circuit, cycle);
    Time latest = count ? circuit->samples[count - 1].time : panel_now(circuit->panel);
    return MAX(time, latest);
}

void circuit_drive(Circuit *circuit, Cycle cycle, Pins mask, Pins levels)
{
    levels = (circuit->levels & ~mask) | (levels & mask);
    if (levels == circuit->levels) {
        return;
    }
    if (circuit->sample_count == BATCH_SAMPLES) {
        circuit_flush(circuit);
    }
    Sample sample = {ordered_time(circuit, cycle), levels};
    circuit->samples[circuit->sample_count++] = sample;
    circuit->levels = levels;
}

static void port_changed(McuPort *port)
{
    Circuit *circuit = port->circuit;
    Pins mask = port->pins_for[0xFF];
    Pins levels = port->pins_for[(uint8_t)(port->output | (port->resting & ~port->direction))];
    if (circuit->spi.is_busy) {
        spi_port_catch_up(circuit, circuit->avr->cycle);
    }
    circuit->port_levels = (circuit->port_levels & ~mask) | levels;
    circuit_drive(circuit, circuit->avr->cycle, mask & ~circuit->taken, levels);
}

static void output_written(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    McuPort *port = context;
    port->output = (uint8_t)value;
    port_changed(port);
}

static void direction_written(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    McuPort *port = context;
    Circuit *circuit = port->circuit;
    port->direction = (uint8_t)value;
    circuit->output_pins = (circuit->output_pins & ~port->pins_for[0xFF]) | port->pins_for[port->direction];
    circuit->seen_until = 0;
    spi_port_claim_pins(circuit);
    port_changed(port);
}

/* ---- From the panel to the microcontroller ---- */

/* The first cycle that is not before `time`. */
static Cycle cycle_at(const Circuit *circuit, Time time)
{
    if (time >= TIME_LIMIT) {
        return UINT64_MAX;
    }
    Cycle cycle = (Cycle)((double)time / ((double)circuit->cycle_time + (double)circuit->cycle_fraction / 65536));
    while (circuit_time(circuit, cycle) < time) {
        cycle++;
    }
    return cycle;
}

Pins circuit_look(Circuit *circuit, Cycle cycle)
{
    circuit_flush(circuit);
    circuit->is_stopped |= panel_wait_until(circuit->panel, ordered_time(circuit, cycle)) != PANELSIM_OK;
    return panel_wires(circuit->panel);
}

static void present_inputs(const McuPort *port, Pins wires)
{
    uint8_t levels = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        levels |= (uint8_t)(((wires & port->pins[bit]) != 0) << bit);
    }
    /* Without this, simavr would put the internal pull-ups' levels back at each write to the port. */
    port->io->external.pull_mask = port->listening;
    port->io->external.pull_value = levels & port->listening;
    for (unsigned bit = 0; bit < 8; bit++) {
        if ((port->listening & ~port->direction) >> bit & 1) {
            simavr.avr_raise_irq(port->io->io.irq + bit, levels >> bit & 1);
        }
    }
}

void circuit_sync(Circuit *circuit, Cycle cycle)
{
    spi_port_catch_up(circuit, cycle);
    Pins wires = circuit_look(circuit, cycle);
    for (const McuPort *port = circuit->ports; port < circuit->ports + PORT_COUNT; port++) {
        if (port->listening) {
            present_inputs(port, wires);
        }
    }
    circuit->seen_until = circuit->can_interrupt ? cycle_at(circuit, panelsim_next_output_change(circuit->panel)) : 0;
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    const McuPort *port = context;
    Circuit *circuit = port->circuit;
    if (circuit->sample_count > 0 || circuit->spi.is_busy || avr->cycle >= circuit->seen_until) {
        circuit_sync(circuit, avr->cycle);
    }
    return port->read_pins(avr, address, port->io);
}

/* Once an INTn pin has been low in its default mode, simavr polls it on every cycle, and goes on raising the interrupt
 * even after the firmware has chosen an edge. So that is switched off, and a low level is looked for here. */
static void raise_level_interrupts(avr_t *avr)
{
    avr_extint_t *inputs = (avr_extint_t *)mcu_peripheral(avr, "extint", NULL);
    for (int i = 0; inputs && i < EXTINT_COUNT; i++) {
        __typeof__(inputs->eint[0]) *input = &inputs->eint[i];
        input->strict_lvl_trig = false;
        bool wants_level = input->isc[1].reg && avr_regbit_get_array(avr, input->isc, 2) == 0;
        if (wants_level && avr_regbit_get(avr, input->vector.enable) && !inputs->io.irq[i].value &&
            !(inputs->io.irq[i].flags & IRQ_FLAG_INIT)) {
            simavr.avr_raise_interrupt(avr, &input->vector);
        }
    }
}

static Cycle sync_on_schedule(avr_t *avr, Cycle now, void *context)
{
    Circuit *circuit = context;
    raise_level_interrupts(avr);
    circuit_sync(circuit, now);
    if (!circuit->can_interrupt) {
        return now + SYNC_CYCLES;
    }
    return CLAMP(circuit->seen_until, now + 1, now + INTERRUPT_SYNC_CYCLES);
}

/* A reset, as by the watchdog, clears the registers and simavr's timers with no notice but this. */
static void mcu_was_reset(avr_io_t *hook)
{
    Circuit *circuit = (Circuit *)hook;
    circuit->spi.is_busy = false;
    twi_port_reset(circuit);
    for (McuPort *port = circuit->ports; port < circuit->ports + PORT_COUNT; port++) {
        if (port->io && port->pins_for[0xFF]) {
            port->output = 0;
            direction_written(NULL, 0, port);
            for (int i = 0; i < IOPORT_IRQ_COUNT; i++) {
                port->io->io.irq[i].flags |= IRQ_FLAG_INIT; /* so that no level is taken for unchanged */
            }
        }
    }
    /* By default simavr leaves its inner loop after every instruction; it needs to only when a timer is due. */
    circuit->avr->run_cycle_limit = SYNC_CYCLES;
    simavr.avr_cycle_timer_register(circuit->avr, 1, sync_on_schedule, circuit);
}

/* ---- Wiring ---- */

static bool wire_pin(Circuit *circuit, const Wire *wire, Error *error)
{
    McuPin pin;
    if (!mcu_pin_parse(circuit->avr->mmcu, wire->source, &pin) || !port_of(circuit, pin)) {
        return FAIL(error, "the %s has no such pin; names are like PB2 or PORTD, and on an Arduino's part 10 or A0",
                    circuit->avr->mmcu);
    }
    bool is_bus = pins_count(wire->pin.mask) > 1;
    if (is_bus != (pin.bit == WHOLE_PORT)) {
        return FAIL(error, is_bus ? "a bus takes a whole port, such as PORTD, or a pin for each of its lines"
                                  : "a single pin cannot take a whole port");
    }
    McuPort *port = &circuit->ports[pin.port - 'A'];
    for (unsigned bit = is_bus ? 0 : pin.bit; bit <= MIN(pin.bit, 7); bit++) {
        if (port->pins[bit] && wire->pin.pin->direction != PIN_INPUT) {
            return FAIL(error, "P%c%u is already wired to another pin", pin.port, bit);
        }
        Pins pins = is_bus ? pinout_line_for(&circuit->panel->pinout, wire->pin.pin, 8, bit) : wire->pin.mask;
        port->pins[bit] |= pins;
        circuit->wired |= pins;
    }
    return true;
}

/* The serial buses go to the microcontroller's own pins for them, unless --map or --tie says otherwise. */
static void wire_by_default(Circuit *circuit, Pins tied)
{
    static const struct {
        const char *name;
        PinRole role;
    } usual[] = {{"sck", ROLE_SCK}, {"mosi", ROLE_MOSI},  {"miso", ROLE_MISO}, {"scl", ROLE_SCL},
                 {"sda", ROLE_SDA}, {"tp_scl", ROLE_SCL}, {"tp_sda", ROLE_SDA}};
    const Pinout *pinout = &circuit->panel->pinout;
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        McuPin pin = mcu_pin_for(circuit->avr->mmcu, usual[i].role);
        for (const PinSpec *spec = pinout->pins; spec < pinout->pins + pinout->count; spec++) {
            if (strcmp(spec->name, usual[i].name) == 0 && (spec->mask & pinout->in_use & ~(circuit->wired | tied)) &&
                port_of(circuit, pin) && !circuit_pins_at(circuit, usual[i].role)) {
                circuit->ports[pin.port - 'A'].pins[pin.bit] = spec->mask;
                circuit->wired |= spec->mask;
            }
        }
    }
}

Pins pins_that_go(const Pinout *pinout, PinDirection direction)
{
    Pins pins = 0;
    for (size_t i = 0; i < pinout->count; i++) {
        pins |= pinout->pins[i].direction == direction ? pinout->pins[i].mask : 0;
    }
    return pins;
}

static void hook_port(Circuit *circuit, McuPort *port)
{
    Pins inputs = pins_that_go(&circuit->panel->pinout, PIN_INPUT);
    Pins outputs = pins_that_go(&circuit->panel->pinout, PIN_OUTPUT);
    for (unsigned bit = 0; bit < 8; bit++) {
        port->resting |= (uint8_t)(((circuit->levels & port->pins[bit]) != 0) << bit);
        port->listening |= (uint8_t)(((port->pins[bit] & ~inputs) != 0) << bit);
        circuit->can_interrupt |= (port->pins[bit] & outputs & ~PIN_MISO) != 0;
        for (unsigned value = 0; value < 256; value++) {
            port->pins_for[value] |= value >> bit & 1 ? port->pins[bit] : 0;
        }
    }
    if (port->pins_for[0xFF]) {
        simavr.avr_irq_register_notify(port->io->io.irq + IOPORT_IRQ_REG_PORT, output_written, port);
        simavr.avr_irq_register_notify(port->io->io.irq + IOPORT_IRQ_DIRECTION_ALL, direction_written, port);
    }
    if (port->listening) {
        __typeof__(circuit->avr->io[0].r) *handler = &circuit->avr->io[AVR_DATA_TO_IO(port->io->r_pin)].r;
        port->read_pins = handler->c;
        handler->c = read_pins;
        handler->param = port;
    }
}

bool circuit_connect(Circuit *circuit, avr_t *avr, panelsim *panel, const Wiring *wiring, Error *error)
{
    circuit->avr = avr;
    circuit->panel = panel;
    circuit->cycle_time = TIME_S / avr->frequency;
    circuit->cycle_fraction = (TIME_S % avr->frequency << 16) / avr->frequency;
    for (avr_io_t *io = NULL; (io = mcu_peripheral(avr, "port", io));) {
        unsigned index = (unsigned)(((avr_ioport_t *)io)->name - 'A');
        if (index < PORT_COUNT) {
            circuit->ports[index] = (McuPort){circuit, (avr_ioport_t *)io};
        }
    }
    for (const Wire *wire = wiring->wires; wire < wiring->wires + wiring->count; wire++) {
        if (!wire_pin(circuit, wire, error)) {
            error_prefix(error, "--map %s=%s: ", wire->pin.pin->name, wire->source);
            return false;
        }
    }
    wire_by_default(circuit, wiring->tied);

    /* A chip select that has a pin of its own is pulled up until the firmware drives it. */
    circuit->levels = circuit->port_levels = panelsim_inputs(panel) | (circuit->wired & PIN_CS);
    circuit->samples[circuit->sample_count++] = (Sample){0, circuit->levels};
    for (McuPort *port = circuit->ports; port < circuit->ports + PORT_COUNT; port++) {
        if (port->io) {
            hook_port(circuit, port);
        }
    }
    spi_port_connect(circuit);
    twi_port_connect(circuit);
    circuit->reset_hook = (avr_io_t){.kind = "panel", .reset = mcu_was_reset};
    simavr.avr_register_io(avr, &circuit->reset_hook);
    mcu_was_reset(&circuit->reset_hook);
    return true;
}
