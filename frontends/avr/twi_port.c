/* The TWI as a master, on open-drain pins at the rate that TWBR sets. It replaces simavr's, which has no pins. */
#include "frontends/avr/circuit.h"

enum { TWIE = 0x01, TWEN = 0x04, TWWC = 0x08, TWSTO = 0x10, TWSTA = 0x20, TWEA = 0x40, TWINT = 0x80 };
enum { TWSR_PRESCALER = 0x03 };

/* Each code for an acknowledged byte is followed, 8 higher, by the one for no acknowledgement. */
enum {
    STATUS_START = 0x08,
    STATUS_REPEATED_START = 0x10,
    STATUS_WRITE_ADDRESS = 0x18,
    STATUS_BYTE_SENT = 0x28,
    STATUS_READ_ADDRESS = 0x40,
    STATUS_BYTE_RECEIVED = 0x50,
    STATUS_NOT_ACKNOWLEDGED = 0x08,
    STATUS_NONE = 0xF8
};

typedef enum { SDA_LOW, SDA_HIGH, SDA_NEXT_BIT, SCL_HIGH, SCL_LOW, SAMPLE_THEN_SCL_LOW } Move;
typedef enum { EARLY_LOW, LATE_LOW, HIGH_TIME, LOW_TIME } Pause;

/* The pause comes before the move. */
typedef struct {
    Pause pause;
    Move move;
} Step;

static const Step start_steps[] = {
    {EARLY_LOW, SDA_HIGH}, {LATE_LOW, SCL_HIGH}, {LOW_TIME, SDA_LOW}, {HIGH_TIME, SCL_LOW}};
static const Step bit_steps[] = {{EARLY_LOW, SDA_NEXT_BIT}, {LATE_LOW, SCL_HIGH}, {HIGH_TIME, SAMPLE_THEN_SCL_LOW}};
static const Step stop_steps[] = {{EARLY_LOW, SDA_LOW}, {LATE_LOW, SCL_HIGH}, {HIGH_TIME, SDA_HIGH}};

/* NULL once the action is complete. */
static const Step *next_step(const TwiPort *twi)
{
    switch (twi->action) {
    case TWI_START:
        return twi->step < COUNT_OF(start_steps) ? &start_steps[twi->step] : NULL;
    case TWI_BYTE:
        return twi->step < 9 * COUNT_OF(bit_steps) ? &bit_steps[twi->step % COUNT_OF(bit_steps)] : NULL;
    case TWI_STOP:
        return twi->step < COUNT_OF(stop_steps) ? &stop_steps[twi->step] : NULL;
    default:
        return NULL;
    }
}

/* The clock is low for one cycle more than half its period, which at 400 kHz meets the I2C specification. */
static Cycle pause_cycles(const avr_t *avr, const TwiPort *twi, Pause pause)
{
    unsigned half = 8 + (avr->data[twi->io->r_twbr] << 2 * (avr->data[twi->io->r_twsr] & TWSR_PRESCALER));
    const unsigned cycles[] = {
        [EARLY_LOW] = half / 2, [LATE_LOW] = half + 1 - half / 2, [HIGH_TIME] = half - 1, [LOW_TIME] = half + 1};
    return cycles[pause];
}

static void make_move(Circuit *circuit, Cycle now, Move move)
{
    TwiPort *twi = &circuit->twi;
    spi_port_catch_up(circuit, now);
    if (move == SAMPLE_THEN_SCL_LOW) {
        bool is_high = !twi->sda || (circuit_look(circuit, now) & twi->sda);
        twi->receiving = twi->receiving << 1 | (is_high && (twi->sending & 0x100));
        twi->sending <<= 1;
    }
    bool is_high = move == SDA_HIGH || move == SCL_HIGH || (move == SDA_NEXT_BIT && (twi->sending & 0x100));
    circuit_drive(circuit, now, move <= SDA_NEXT_BIT ? twi->sda : twi->scl, is_high ? ~(Pins)0 : 0);
}

static void set_status(avr_t *avr, const TwiPort *twi, unsigned status)
{
    avr->data[twi->io->r_twsr] = (uint8_t)(status | (avr->data[twi->io->r_twsr] & TWSR_PRESCALER));
}

static unsigned finish_byte(avr_t *avr, TwiPort *twi)
{
    uint8_t byte = (uint8_t)(twi->receiving >> 1);
    unsigned status = twi->is_reading ? STATUS_BYTE_RECEIVED : STATUS_BYTE_SENT;
    if (twi->expects_address) {
        twi->expects_address = false;
        twi->is_reading = byte & 1;
        status = twi->is_reading ? STATUS_READ_ADDRESS : STATUS_WRITE_ADDRESS;
    }
    avr->data[twi->io->r_twdr] = byte;
    return status + (twi->receiving & 1 ? STATUS_NOT_ACKNOWLEDGED : 0);
}

/* Chooses what to do now that TWINT is clear. */
static void begin_action(avr_t *avr, TwiPort *twi)
{
    uint8_t *control = &avr->data[twi->io->r_twcr];
    if (!twi->holds_bus) {
        *control &= (uint8_t)~TWSTO;
    }
    twi->action = *control & TWSTO ? TWI_STOP : *control & TWSTA ? TWI_START : twi->holds_bus ? TWI_BYTE : TWI_IDLE;
    twi->step = twi->receiving = 0;
    bool receives = twi->is_reading && !twi->expects_address;
    twi->sending = receives ? 0x1FE | !(*control & TWEA) : (unsigned)avr->data[twi->io->r_twdr] << 1 | 1;
    set_status(avr, twi, STATUS_NONE);
}

static void finish_action(avr_t *avr, TwiPort *twi)
{
    if (twi->action == TWI_STOP) {
        twi->holds_bus = false;
        begin_action(avr, twi);
        return;
    }
    if (twi->action == TWI_START) {
        set_status(avr, twi, twi->holds_bus ? STATUS_REPEATED_START : STATUS_START);
        twi->holds_bus = twi->expects_address = true;
    } else {
        set_status(avr, twi, finish_byte(avr, twi));
    }
    twi->action = TWI_IDLE;
    simavr.avr_raise_interrupt(avr, &twi->io->twi);
}

static Cycle take_step(avr_t *avr, Cycle now, void *context)
{
    Circuit *circuit = context;
    TwiPort *twi = &circuit->twi;
    const Step *step = next_step(twi);
    if (!step) {
        return 0;
    }
    make_move(circuit, now, step->move);
    twi->step++;
    if (!next_step(twi)) {
        finish_action(avr, twi);
    }
    step = next_step(twi);
    return step ? now + pause_cycles(avr, twi, step->pause) : 0;
}

void twi_port_reset(Circuit *circuit)
{
    TwiPort *twi = &circuit->twi;
    if (twi->io) {
        *twi = (TwiPort){twi->io, twi->scl, twi->sda};
        set_status(circuit->avr, twi, STATUS_NONE);
        spi_port_catch_up(circuit, circuit->avr->cycle);
        circuit->taken &= ~(twi->scl | twi->sda);
        circuit_drive(circuit, circuit->avr->cycle, twi->scl | twi->sda, circuit->port_levels);
    }
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Circuit *circuit = context;
    TwiPort *twi = &circuit->twi;
    uint8_t before = avr->data[address], kept = before & (value & TWINT ? TWWC : TWWC | TWINT);
    kept |= twi->action == TWI_STOP ? TWSTO : 0;
    avr->data[address] = (uint8_t)((value & ~(TWINT | TWWC)) | kept);
    if (!(value & TWEN)) {
        twi_port_reset(circuit);
        return;
    }
    if (!(before & TWEN)) {
        circuit->taken |= twi->scl | twi->sda;
        make_move(circuit, avr->cycle, SCL_HIGH);
        make_move(circuit, avr->cycle, SDA_HIGH);
    }
    if (value & TWINT) {
        simavr.avr_clear_interrupt(avr, &twi->io->twi);
    } else if ((before & TWINT) && (value & TWIE)) {
        simavr.avr_raise_interrupt(avr, &twi->io->twi);
    }
    if (!(avr->data[address] & TWINT) && twi->action == TWI_IDLE) {
        begin_action(avr, twi);
        simavr.avr_cycle_timer_register(avr, pause_cycles(avr, twi, EARLY_LOW), take_step, circuit);
    }
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const TwiPort *twi = context;
    uint8_t *control = &avr->data[twi->io->r_twcr];
    *control = twi->action == TWI_BYTE ? *control | TWWC : *control & (uint8_t)~TWWC;
    avr->data[address] = twi->action == TWI_BYTE ? avr->data[address] : value;
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~TWSR_PRESCALER) | (value & TWSR_PRESCALER));
}

void twi_port_connect(Circuit *circuit)
{
    avr_t *avr = circuit->avr;
    avr_twi_t *io = (avr_twi_t *)mcu_peripheral(avr, "twi", NULL);
    if (!io) {
        return;
    }
    circuit->twi = (TwiPort){io, circuit_pins_at(circuit, ROLE_SCL), circuit_pins_at(circuit, ROLE_SDA)};
    mcu_take_register(avr, io->r_twcr, NULL, write_control, circuit);
    mcu_take_register(avr, io->r_twdr, NULL, write_data, &circuit->twi);
    mcu_take_register(avr, io->r_twsr, NULL, write_status, NULL);
}
