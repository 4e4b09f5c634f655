#include "sim/bus/i2c.h"

#include "sim/bus/checker.h"
#include "sim/bus/restart.h"

const I2cTiming i2c_fast_mode_timing = {
    .source = "the I2C specification's fast mode",
    .clock = {LIMIT_NS("1/fSCL", 2500), LIMIT_NS("tHIGH", 600), LIMIT_NS("tLOW", 1300)},
    .start_setup = LIMIT_NS("tSU;STA", 600),
    .start_hold = LIMIT_NS("tHD;STA", 600),
    .stop_setup = LIMIT_NS("tSU;STO", 600),
    .bus_free = LIMIT_NS("tBUF", 1300),
    .data_setup = LIMIT_NS("tSU;DAT", 100),
    .spike_width = 50 * TIME_NS,
};

static const Limit no_limit;

enum { ACKNOWLEDGE_CLOCK = 9, WRITE_RECORD_BYTES = 257 };

typedef enum { PHASE_IDLE, PHASE_ADDRESS, PHASE_POINTER, PHASE_WRITE, PHASE_READ } Phase;

typedef struct {
    Port *port;
    const I2cConfig *config;
    Checker checker;

    /* A change of a line counts once it has outlasted a spike. Until then its time waits here. */
    Pins levels;
    Time scl_changed, sda_changed; /* TIME_NEVER if none waits */
    Timer *filter_timer;

    bool has_own_address;
    uint8_t own_address;
    Phase phase;
    unsigned clocks; /* of the current byte */
    uint8_t byte, pointer;
    bool pulls_sda, was_acknowledged;
    bool is_addressed; /* since the last stop */
    Time started, stopped;

    uint8_t record[WRITE_RECORD_BYTES]; /* the current write, for observers */
    size_t record_count;

    bool has_met_own_address;
    uint8_t other_address;
    Time other_address_time; /* TIME_NEVER if none has come */
} I2c;

uint8_t i2c_address(const Port *port)
{
    const I2c *bus = port->state;
    return bus->has_own_address ? bus->own_address : ((const I2cConfig *)port->spec->config)->address;
}

void i2c_set_address(Port *port, uint8_t address)
{
    I2c *bus = port->state;
    bus->has_own_address = true;
    bus->own_address = address;
}

void i2c_restart(Port *port)
{
    I2c *bus = port->state;
    bus->phase = PHASE_IDLE;
    bus->pulls_sda = false;
    bus->is_addressed = false;
    bus->record_count = 0;
}

/* ---- Bytes ---- */

static void announce_write(I2c *bus)
{
    panelsim *panel = bus->port->panel;
    if (bus->record_count && panel->listens.traffic) {
        panel_announce(panel, &(Traffic){.kind = TRAFFIC_I2C_WRITE,
                                         .time = bus->started,
                                         .code = i2c_address(bus->port),
                                         .bytes = bus->record,
                                         .count = bus->record_count,
                                         .word_bytes = 1});
    }
    bus->record_count = 0;
}

static void take_address(I2c *bus, Time now)
{
    const I2cConfig *config = bus->config;
    uint8_t address = bus->byte >> 1;
    bool is_read = bus->byte & 1;
    bus->phase = PHASE_IDLE;
    if (address != i2c_address(bus->port)) {
        if (bus->other_address_time == TIME_NEVER) {
            bus->other_address = address;
            bus->other_address_time = now;
        }
        return;
    }
    bus->has_met_own_address = true;
    if (!config->addressed || config->addressed(bus->port->chip, now, is_read)) {
        bus->phase = is_read ? PHASE_READ : PHASE_POINTER;
        bus->is_addressed = bus->pulls_sda = true;
    }
}

static void take_written_byte(I2c *bus, Time now)
{
    if (bus->record_count == WRITE_RECORD_BYTES) {
        announce_write(bus);
        bus->record[bus->record_count++] = bus->pointer;
    }
    bus->record[bus->record_count++] = bus->byte;
    bus->pulls_sda = true;
    if (bus->phase == PHASE_POINTER) {
        bus->pointer = bus->byte;
        bus->phase = PHASE_WRITE;
    } else {
        bus->config->target->write(bus->port->chip, now, bus->pointer++, bus->byte);
    }
}

/* ---- Edges ---- */

static void clock_rises(I2c *bus, Time edge, bool sda)
{
    if (bus->phase == PHASE_IDLE) {
        bus->checker.latched = edge;
        return;
    }
    /* The bits of a read, and the acknowledges of a write, are the slave's to time. */
    bool is_slaves_bit = bus->pulls_sda || (bus->phase == PHASE_READ && bus->clocks < 8);
    if (is_slaves_bit) {
        bus->checker.data_changed = TIME_LONG_AGO;
    }
    checker_latch(&bus->checker, edge, &bus->config->timing->clock, &no_limit, false);
    if (++bus->clocks == ACKNOWLEDGE_CLOCK) {
        bus->was_acknowledged = bus->pulls_sda || !sda;
        checker_end_word(&bus->checker, edge);
    } else if (bus->phase != PHASE_READ) {
        bus->byte = (uint8_t)(bus->byte << 1 | sda);
    }
}

static void clock_falls(I2c *bus, Time edge, Time now)
{
    checker_launch(&bus->checker, edge);
    bus->pulls_sda = false;
    if (bus->phase == PHASE_ADDRESS && bus->clocks == 0) {
        checker_require(&bus->checker, FINDING_HOLD_TIME, "the hold time of a start condition",
                        &bus->config->timing->start_hold, edge - bus->started, edge);
    }
    if (bus->clocks == ACKNOWLEDGE_CLOCK) {
        bus->clocks = 0;
        if (bus->phase == PHASE_READ && bus->was_acknowledged) {
            bus->byte = bus->config->target->read(bus->port->chip, now, bus->pointer++);
        } else if (bus->phase == PHASE_READ) {
            bus->phase = PHASE_IDLE;
        }
    }
    if (bus->phase == PHASE_READ) {
        bus->pulls_sda = bus->clocks < 8 && !(bus->byte << bus->clocks & 0x80);
    } else if (bus->clocks == 8 && bus->phase == PHASE_ADDRESS) {
        take_address(bus, now);
    } else if (bus->clocks == 8 && bus->phase != PHASE_IDLE) {
        take_written_byte(bus, now);
    }
}

/* sda has changed while scl was high. The clock pulse that carries a start or a stop is not a bit. */
static void start_or_stop(I2c *bus, Time edge, Time now, bool is_stop)
{
    const I2cTiming *timing = bus->config->timing;
    Checker *checker = &bus->checker;
    if ((bus->phase == PHASE_POINTER || bus->phase == PHASE_WRITE) && bus->clocks > 1 && bus->clocks <= 8) {
        panel_report(checker->panel, &bus_findings[FINDING_INCOMPLETE_BYTE], edge,
                     "a %s condition came after %u of a byte's 8 bits, which the chip drops",
                     is_stop ? "stop" : "start", bus->clocks - 1);
        panel_advise(checker->panel, &bus_findings[FINDING_INCOMPLETE_BYTE], "change sda only while scl is low");
    }
    announce_write(bus);
    if (!is_stop) {
        checker_require(checker, FINDING_SETUP_TIME, "the setup time of a start condition", &timing->start_setup,
                        edge - checker->latched, edge);
        checker_require(checker, FINDING_CHIP_SELECT_TIMING, "the time between a stop and a start", &timing->bus_free,
                        edge - bus->stopped, edge);
        bus->started = edge;
    } else if (bus->is_addressed) {
        checker_require(checker, FINDING_SETUP_TIME, "the setup time of a stop condition", &timing->stop_setup,
                        edge - checker->latched, edge);
        bus->stopped = edge;
        bus->is_addressed = false;
        if (bus->config->stopped) {
            bus->config->stopped(bus->port->chip, now);
        }
    }
    checker_end_word(checker, edge);
    checker->clock = NULL;
    bus->phase = is_stop ? PHASE_IDLE : PHASE_ADDRESS;
    bus->clocks = 0;
    bus->pulls_sda = false;
}

/* Limits are measured between the edges themselves; the chip acts `now`, when the filter has let them through. */
static void take_change(I2c *bus, Time edge, Time now, Pins changed)
{
    const I2cConfig *config = bus->config;
    Pins before = bus->levels;
    bus->levels ^= changed;
    if (changed == config->sda && before & config->scl) {
        start_or_stop(bus, edge, now, bus->levels & config->sda);
        return;
    }
    if (changed & config->sda) {
        bus->checker.data_changed = edge;
    }
    if (changed & before & config->scl) {
        clock_falls(bus, edge, now);
    } else if (changed & config->scl) {
        clock_rises(bus, edge, (bus->port->panel->is_sampled ? bus->levels : before) & config->sda);
    }
}

/* ---- The spike filter ---- */

static Time filter_due(const I2c *bus)
{
    Time edge = MIN(bus->scl_changed, bus->sda_changed);
    Time width = bus->config->timing->spike_width;
    return edge == TIME_NEVER ? TIME_NEVER : edge + width + (width > 0);
}

static void pass_changes(void *context, Time now)
{
    I2c *bus = context;
    for (Time due = filter_due(bus); due <= now; due = filter_due(bus)) {
        Time edge = MIN(bus->scl_changed, bus->sda_changed);
        Pins changed = 0;
        if (bus->scl_changed == edge) {
            changed |= bus->config->scl;
            bus->scl_changed = TIME_NEVER;
        }
        if (bus->sda_changed == edge) {
            changed |= bus->config->sda;
            bus->sda_changed = TIME_NEVER;
        }
        take_change(bus, edge, due, changed);
    }
    timer_set(bus->filter_timer, filter_due(bus));
}

static void feed(Port *port, Pins before, const Sample *samples, size_t count)
{
    I2c *bus = port->state;
    const I2cConfig *config = bus->config;
    for (size_t i = 0; i < count; i++) {
        Pins changed = (before ^ samples[i].levels) & (config->scl | config->sda);
        Time now = samples[i].time;
        before = samples[i].levels;
        if (!changed) {
            continue;
        }
        panel_reach(port->panel, now);
        if (changed & config->scl) {
            bus->scl_changed = bus->scl_changed == TIME_NEVER ? now : TIME_NEVER;
        }
        if (changed & config->sda) {
            bus->sda_changed = bus->sda_changed == TIME_NEVER ? now : TIME_NEVER;
        }
        pass_changes(bus, now);
    }
}

static void power_on(Port *port, Pins levels)
{
    I2c *bus = port->state;
    bus->port = port;
    bus->config = port->spec->config;
    bus->levels = levels;
    bus->scl_changed = bus->sda_changed = bus->other_address_time = TIME_NEVER;
    bus->stopped = TIME_LONG_AGO;
    bus->filter_timer = panel_add_timer(port->panel, pass_changes, bus);
    const I2cTiming *timing = bus->config->timing;
    checker_init(&bus->checker, port->panel, timing->source, &timing->data_setup, &no_limit);
}

static Outputs outputs(const Port *port)
{
    const I2c *bus = port->state;
    return (Outputs){.driven = bus->pulls_sda ? bus->config->sda : 0};
}

static void review(Port *port)
{
    const I2c *bus = port->state;
    checker_review(&bus->checker);
    if (bus->has_met_own_address || bus->other_address_time == TIME_NEVER) {
        return;
    }
    const FindingType *type = &bus_findings[FINDING_I2C_WRONG_ADDRESS];
    panel_report(port->panel, type, bus->other_address_time,
                 "an I2C transfer went to address %02Xh, and none to the chip's, %02Xh", bus->other_address,
                 i2c_address(bus->port));
    if (bus->other_address == (i2c_address(bus->port) << 1 & 0x7F) ||
        bus->other_address == i2c_address(bus->port) >> 1) {
        panel_advise(port->panel, type,
                     "the address looks shifted by a bit: check whether the driver takes it as 7 bits (%02Xh) or with "
                     "the R/W bit (%02Xh)",
                     i2c_address(bus->port), i2c_address(bus->port) << 1);
    }
}

const BusKind i2c_bus = {
    .state_size = sizeof(I2c),
    .power_on = power_on,
    .feed = feed,
    .outputs = outputs,
    .review = review,
    .findings = bus_findings,
};
