/* What the host's files share: one master for each kind of bus. */
#ifndef SIM_HOST_MASTERS_H
#define SIM_HOST_MASTERS_H

#include "sim/bus/decoders.h"
#include "sim/host/host.h"
#include "sim/host/pen.h"

static inline bool command_bus_is(const panelsim *panel, const BusKind *kind)
{
    const BusSpec *spec = panel->ports[BUS_COMMAND].spec;
    return spec && spec->kind == kind;
}

static inline const void *command_bus_config(const panelsim *panel)
{
    return panel->ports[BUS_COMMAND].spec->config;
}

static inline Time host_clock_period(const panelsim *panel, uint32_t default_hertz)
{
    return panel->host.clock_period ? panel->host.clock_period : period_of(default_hertz);
}

/* The shortest period whose two halves keep these limits. */
static inline Time shortest_even_period(const ClockLimits *clock)
{
    return MAX(clock->cycle.minimum, 2 * MAX(clock->high.minimum, clock->low.minimum));
}

/* Fails with "this call needs `need`", and the buses that the panel has instead. */
panelsim_status host_lacks_bus(panelsim *panel, const char *need);
/* Data within a transaction, packed as the bus needs. */
void host_send_bytes(Pen *pen, const uint8_t *bytes, size_t count);
/* Words within a transaction. Bits that the bus has no lines for are dropped. */
void host_send_word_values(Pen *pen, bool is_data, const uint32_t *words, size_t count);
/* Sends the pixel bytes that wait for the rest of their word. */
panelsim_status host_send_unsent(panelsim *panel);

/* A bus that carries commands and data. */
typedef struct {
    /* Starts a transaction, first ending one that is open. */
    void (*begin)(Pen *pen);
    /* Words as wide as the bus, laid out as in a Burst. */
    void (*send)(Pen *pen, bool is_data, const uint8_t *words, size_t count);
    /* May leave the transaction open for a reply. */
    void (*end)(Pen *pen);
    panelsim_status (*read)(panelsim *panel, uint8_t *bytes, size_t count);
} CommandMaster;

extern const CommandMaster serial_master, parallel_master;

/* ---- serial_master.c; these serve the register port too ---- */

const SerialTiming *serial_timing_of(const panelsim *panel);
SerialPace serial_pace_at(const SerialTiming *timing, Time period);
const SerialPace *serial_pace_of(panelsim *panel);
/* Chip select goes low, after a pulse if it was low, with the clock at its `idle` level. */
void serial_select(Pen *pen, const SerialPace *pace, Pins idle);
void serial_deselect(Pen *pen, const SerialPace *pace);
/* One clock in mode 0 or 3 that leaves mosi alone; returns the level of `pin`, which is low unless driven. */
bool serial_read_bit(Pen *pen, Time period, Pins pin);
/* A whole transaction with none of the core's bookkeeping, if nothing needs it. `code` is negative if there is no
 * command. Returns false, having done nothing, otherwise. */
bool serial_send_directly(panelsim *panel, int code, const uint8_t *bytes, size_t count, panelsim_status *status);

/* ---- i2c_master.c ---- */

/* NULL if there is none. */
const Port *i2c_port_of(const panelsim *panel);
Time i2c_period_of(const panelsim *panel, const Port *port);

#endif
