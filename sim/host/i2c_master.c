/* The host's side of I2C. */
#include "sim/host/masters.h"

typedef struct {
    Pen pen;
    const I2cConfig *config;
    Time high, low;
} Master;

const Port *i2c_port_of(const panelsim *panel)
{
    for (size_t role = 0; role < BUS_ROLE_COUNT; role++) {
        if (panel->ports[role].spec && panel->ports[role].spec->kind == &i2c_bus) {
            return &panel->ports[role];
        }
    }
    return NULL;
}

bool host_has_i2c(const panelsim *panel)
{
    return i2c_port_of(panel) != NULL;
}

Time i2c_period_of(const panelsim *panel, const Port *port)
{
    uint32_t hertz = ((const I2cConfig *)port->spec->config)->default_hertz;
    return port->spec->role == BUS_COMMAND ? host_clock_period(panel, hertz) : period_of(hertz);
}

/* From scl low: sets sda, and raises scl. */
static void raise_clock(Master *master, bool sda)
{
    Pen *pen = &master->pen;
    pen_wait(pen, master->low / 4);
    pen_put(pen, master->config->sda, sda);
    pen_wait(pen, master->low - master->low / 4);
    pen_put(pen, master->config->scl, true);
}

static void send_bit(Master *master, bool level)
{
    raise_clock(master, level);
    pen_wait(&master->pen, master->high);
    pen_put(&master->pen, master->config->scl, false);
}

static bool receive_bit(Master *master)
{
    raise_clock(master, true);
    pen_wait(&master->pen, master->high);
    bool is_pulled_low = pen_look(&master->pen).driven & master->config->sda;
    pen_put(&master->pen, master->config->scl, false);
    return !is_pulled_low;
}

static void send_start(Master *master)
{
    Pen *pen = &master->pen;
    const I2cConfig *config = master->config;
    const I2cTiming *timing = config->timing;
    if (~pen->levels & (config->scl | config->sda)) {
        pen_put(pen, config->scl, false);
        raise_clock(master, true);
    }
    pen_wait(pen, MAX(MAX(timing->start_setup.minimum, timing->bus_free.minimum), master->low));
    pen_put(pen, config->sda, false);
    pen_wait(pen, MAX(timing->start_hold.minimum, master->high));
    pen_put(pen, config->scl, false);
}

static void send_stop(Master *master)
{
    const I2cTiming *timing = master->config->timing;
    raise_clock(master, false);
    pen_wait(&master->pen, MAX(timing->stop_setup.minimum, master->high));
    pen_put(&master->pen, master->config->sda, true);
    pen_wait(&master->pen, MAX(2 * timing->spike_width, master->low / 4));
}

/* Returns whether it was acknowledged. */
static bool send_byte(Master *master, unsigned byte)
{
    for (unsigned bit = 8; bit-- > 0;) {
        send_bit(master, byte >> bit & 1);
    }
    return !receive_bit(master);
}

static uint8_t receive_byte(Master *master, bool wants_more)
{
    unsigned byte = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        byte = byte << 1 | receive_bit(master);
    }
    send_bit(master, !wants_more);
    return (uint8_t)byte;
}

static bool send_message(Master *master, const I2cMessage *message)
{
    send_start(master);
    bool is_acknowledged = send_byte(master, (unsigned)message->address << 1 | message->is_read);
    for (size_t i = 0; i < message->count && is_acknowledged && pen_is_ok(&master->pen); i++) {
        if (message->is_read) {
            message->bytes[i] = receive_byte(master, i + 1 < message->count);
        } else {
            is_acknowledged = send_byte(master, message->bytes[i]);
        }
    }
    return is_acknowledged;
}

panelsim_status host_i2c_messages(panelsim *panel, const I2cMessage *messages, size_t count)
{
    const Port *port = i2c_port_of(panel);
    if (!port) {
        return host_lacks_bus(panel, "an I2C bus");
    }
    for (size_t i = 0; i < count; i++) {
        if (messages[i].address > 0x7F) {
            return panel_fail(panel, "%02Xh is not a 7-bit I2C address; without its R/W bit it is %02Xh",
                              messages[i].address, messages[i].address >> 1);
        }
        if (messages[i].count && !messages[i].bytes) {
            return panel_fail(panel, "an I2C message of %zu bytes has no buffer", messages[i].count);
        }
    }
    if (count == 0) {
        return PANELSIM_OK;
    }
    /* The specification wants the clock low for longer than it is high. */
    Time period = i2c_period_of(panel, port);
    Master master = {.config = port->spec->config, .high = period * 9 / 20};
    master.low = period - master.high;
    pen_start(&master.pen, panel);
    size_t done = 0;
    while (done < count && send_message(&master, &messages[done])) {
        done++;
    }
    send_stop(&master);
    panelsim_status status = pen_finish(&master.pen);
    if (status != PANELSIM_OK || done == count) {
        return status;
    }
    panel_fail(panel, "no device acknowledged I2C address %02Xh", messages[done].address);
    return PANELSIM_NACK;
}

panelsim_status panelsim_i2c_transfer(panelsim *panel, uint8_t address, const void *send, size_t send_count,
                                      void *receive, size_t receive_count)
{
    I2cMessage messages[] = {{address, false, (uint8_t *)send, send_count}, {address, true, receive, receive_count}};
    if (receive_count == 0) {
        return host_i2c_messages(panel, messages, 1);
    }
    return send_count ? host_i2c_messages(panel, messages, 2) : host_i2c_messages(panel, messages + 1, 1);
}
