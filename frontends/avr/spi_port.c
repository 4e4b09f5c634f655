/* The SPI as a master, edge by edge. It replaces simavr's, which has no pins and takes 100 us for every byte.
 * Edges are made when the byte ends, or sooner if something else happens on the wires meanwhile. */
#include "frontends/avr/avr_findings.h"
#include "frontends/avr/circuit.h"

enum { SPCR_RATE = 0x03, SPCR_CPHA = 0x04, SPCR_CPOL = 0x08, SPCR_MSTR = 0x10, SPCR_DORD = 0x20, SPCR_SPE = 0x40 };
enum { SPSR_SPI2X = 0x01, SPSR_WCOL = 0x40, SPSR_SPIF = 0x80 };

static bool is_master(uint8_t control)
{
    return (control & (SPCR_SPE | SPCR_MSTR)) == (SPCR_SPE | SPCR_MSTR);
}

static uint8_t in_wire_order(uint8_t byte, uint8_t control)
{
    if (!(control & SPCR_DORD)) {
        return byte;
    }
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        reversed = reversed << 1 | (byte >> bit & 1);
    }
    return (uint8_t)reversed;
}

/* The pins after `edge` edges of the byte: 0 to 16. */
static Pins levels_after(const SpiPort *spi, unsigned edge)
{
    unsigned bit = (edge - (spi->control & SPCR_CPHA ? 1 : 0)) / 2;
    bool clock = (edge & 1) != ((spi->control & SPCR_CPOL) != 0), data = spi->sending << MIN(bit, 7) & 0x80;
    return (clock ? spi->sck : 0) | (data ? spi->mosi : 0);
}

/* Most bytes have the wires to themselves, and go straight into the batch. */
static void make_whole_byte(Circuit *circuit)
{
    SpiPort *spi = &circuit->spi;
    if (circuit->sample_count + SPI_EDGES > BATCH_SAMPLES) {
        circuit_flush(circuit);
    }
    Sample *sample = circuit->samples + circuit->sample_count;
    Pins sck = spi->sck & spi->owned, mosi = spi->mosi & spi->owned, idle = circuit->levels & ~mosi;
    Time time = circuit_time(circuit, spi->start), half_period = circuit_time(circuit, spi->half_period);
    /* With phase 0 the trailing edge already brings the next bit; the last bit stays. */
    unsigned bits = (unsigned)spi->sending << 1 | (spi->sending & 1), lead = spi->control & SPCR_CPHA ? 0 : 1;
    for (unsigned shift = 8; shift > 0; shift--) {
        *sample++ = (Sample){time += half_period, (idle ^ sck) | (mosi & -(Pins)(bits >> shift & 1))};
        *sample++ = (Sample){time += half_period, idle | (mosi & -(Pins)(bits >> (shift - lead) & 1))};
    }
    circuit->sample_count += SPI_EDGES;
    circuit->levels = sample[-1].levels;
    spi->edges_done = SPI_EDGES;
}

void spi_port_catch_up(Circuit *circuit, Cycle cycle)
{
    SpiPort *spi = &circuit->spi;
    if (!spi->is_busy) {
        return;
    }
    if (spi->edges_done == 0 && cycle >= spi->start + SPI_EDGES * spi->half_period && !spi->miso) {
        make_whole_byte(circuit);
    }
    for (unsigned edge = spi->edges_done + 1; edge <= SPI_EDGES; edge++) {
        Cycle at = spi->start + edge * spi->half_period;
        if (at > cycle) {
            break;
        }
        bool samples = (edge & 1) != ((spi->control & SPCR_CPHA) != 0);
        if (samples && spi->miso) {
            spi->receiving = (uint8_t)(spi->receiving << 1 | ((circuit_look(circuit, at) & spi->miso) != 0));
        }
        circuit_drive(circuit, at, spi->owned, levels_after(spi, edge));
        spi->edges_done = edge;
    }
}

void spi_port_claim_pins(Circuit *circuit)
{
    SpiPort *spi = &circuit->spi;
    if (!spi->io) {
        return;
    }
    spi_port_catch_up(circuit, circuit->avr->cycle);
    uint8_t control = circuit->avr->data[spi->io->r_spcr];
    Pins before = spi->owned;
    spi->owned = is_master(control) ? (spi->sck | spi->mosi) & circuit->output_pins : 0;
    circuit->taken = (circuit->taken & ~before) | spi->owned;
    Pins released = before & ~spi->owned, clock = spi->is_busy ? 0 : spi->owned & spi->sck;
    circuit_drive(circuit, circuit->avr->cycle, released | clock,
                  (circuit->port_levels & released) | (control & SPCR_CPOL ? clock : 0));
}

static Cycle finish_byte(avr_t *avr, Cycle now, void *context)
{
    Circuit *circuit = context;
    SpiPort *spi = &circuit->spi;
    spi_port_catch_up(circuit, now);
    spi->is_busy = false;
    spi->received = in_wire_order(spi->receiving, spi->control);
    simavr.avr_raise_interrupt(avr, &spi->io->spi);
    return 0;
}

static void clear_flags(avr_t *avr, const SpiPort *spi)
{
    avr->data[spi->io->r_spsr] &= SPSR_SPI2X;
    if (spi->io->spi.pending) {
        simavr.avr_clear_interrupt(avr, &spi->io->spi);
    }
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    static const unsigned half_periods[] = {2, 8, 32, 64};
    (void)address;
    Circuit *circuit = context;
    SpiPort *spi = &circuit->spi;
    if (spi->is_busy) {
        avr->data[spi->io->r_spsr] |= SPSR_WCOL;
        panel_report(circuit->panel, &avr_findings[FINDING_SPI_WRITE_COLLISION], circuit_time(circuit, avr->cycle),
                     "SPDR was written %u cycles into a byte that takes %u, by the instruction at 0x%X",
                     (unsigned)(avr->cycle - spi->start), SPI_EDGES * spi->half_period, avr->pc);
        return;
    }
    clear_flags(avr, spi);
    spi->control = avr->data[spi->io->r_spcr];
    if (!is_master(spi->control)) {
        return;
    }
    spi->is_busy = true;
    spi->start = avr->cycle;
    spi->edges_done = 0;
    spi->half_period = half_periods[spi->control & SPCR_RATE] >> (avr->data[spi->io->r_spsr] & SPSR_SPI2X);
    spi->sending = in_wire_order(value, spi->control);
    spi->receiving = 0;
    circuit_drive(circuit, spi->start, spi->control & SPCR_CPHA ? spi->owned & spi->sck : spi->owned,
                  levels_after(spi, 0));
    simavr.avr_cycle_timer_register(avr, SPI_EDGES * spi->half_period, finish_byte, circuit);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)address;
    const Circuit *circuit = context;
    clear_flags(avr, &circuit->spi);
    return circuit->spi.received;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Circuit *circuit = context;
    avr->data[address] = value;
    spi_port_claim_pins(circuit);
    if (avr->data[circuit->spi.io->r_spsr] & SPSR_SPIF) { /* its interrupt may just have been enabled */
        simavr.avr_raise_interrupt(avr, &circuit->spi.io->spi);
    }
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~SPSR_SPI2X) | (value & SPSR_SPI2X));
}

void spi_port_connect(Circuit *circuit)
{
    avr_t *avr = circuit->avr;
    avr_spi_t *io = (avr_spi_t *)mcu_peripheral(avr, "spi", NULL);
    if (!io) {
        return;
    }
    circuit->spi = (SpiPort){io, circuit_pins_at(circuit, ROLE_SCK), circuit_pins_at(circuit, ROLE_MOSI),
                             circuit_pins_at(circuit, ROLE_MISO) & ~pins_that_go(&circuit->panel->pinout, PIN_INPUT)};
    mcu_take_register(avr, io->r_spdr, read_data, write_data, circuit);
    mcu_take_register(avr, io->r_spcr, NULL, write_control, circuit);
    mcu_take_register(avr, io->r_spsr, NULL, write_status, circuit);
}
