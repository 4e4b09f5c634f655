/* The Arduino calls that reach the board. */
#include <poll.h>
#include <unistd.h>

#include "SPI.h"
#include "Wire.h"
#include "panelsim_board.h"

/* Weak, because only the program that loads the sketch has it. */
extern "C" __attribute__((weak, visibility("default"))) const PanelsimBoard panelsim_board;

HardwareSerial Serial;
SPIClass SPI;
TwoWire Wire;

extern "C" __attribute__((visibility("default"))) void panelsim_run_sketch()
{
    setup();
    for (;;) {
        loop();
        panelsim_board.loop_returned();
    }
}

extern "C" void __wrap_exit(int status)
{
    panelsim_board.exit(status);
}

/* The compiler calls this in each basic block of the sketch and its libraries. Counting those, and not real time,
 * lets `while (!flag) {}` see its interrupt at the same moment in every run. */
extern "C" void __sanitizer_cov_trace_pc()
{
    enum { STRETCH = 16384 };
    static unsigned blocks;
    if (++blocks % STRETCH == 0) {
        panelsim_board.computed();
    }
}

/* ---- Time ---- */

unsigned long millis()
{
    return panelsim_board.read_clock() / 1000000;
}

unsigned long micros()
{
    return panelsim_board.read_clock() / 1000;
}

void delay(unsigned long milliseconds)
{
    panelsim_board.delay(static_cast<uint32_t>(milliseconds) * UINT64_C(1000000));
}

void delayMicroseconds(unsigned microseconds)
{
    panelsim_board.delay(microseconds * UINT64_C(1000));
}

__attribute__((weak)) void yield()
{
    panelsim_board.read_clock();
}

/* ---- Pins ---- */

static int pwm_top = 255;

void pinMode(uint8_t pin, uint8_t mode)
{
    panelsim_board.set_direction(pin, mode == OUTPUT, mode == INPUT_PULLUP);
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    panelsim_board.write_pin(pin, level != LOW);
}

int digitalRead(uint8_t pin)
{
    return panelsim_board.read_pin(pin);
}

int analogRead(uint8_t /*pin*/)
{
    panelsim_board.read_clock();
    return 0;
}

void analogReadResolution(int /*bits*/) {}

void analogWrite(uint8_t pin, int value)
{
    panelsim_board.write_pwm(pin, static_cast<double>(value) / pwm_top);
}

void analogWriteResolution(int bits)
{
    pwm_top = (1 << constrain(bits, 1, 16)) - 1;
}

void tone(uint8_t /*pin*/, unsigned /*hertz*/, unsigned long /*milliseconds*/) {}

void noTone(uint8_t /*pin*/) {}

static uint8_t in_order(uint8_t value, uint8_t order)
{
    if (order == MSBFIRST) {
        return value;
    }
    uint8_t reversed = 0;
    for (int i = 0; i < 8; i++) {
        reversed = reversed << 1 | bitRead(value, i);
    }
    return reversed;
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value)
{
    value = in_order(value, order);
    for (int i = 7; i >= 0; i--) {
        digitalWrite(data_pin, bitRead(value, i));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order)
{
    uint8_t value = 0;
    for (int i = 0; i < 8; i++) {
        digitalWrite(clock_pin, HIGH);
        value = value << 1 | digitalRead(data_pin);
        digitalWrite(clock_pin, LOW);
    }
    return in_order(value, order);
}

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout)
{
    const unsigned long called = micros();
    unsigned long began = 0;
    const bool awaited[] = {!level, level != LOW, !level};
    for (bool next : awaited) {
        began = micros();
        while (digitalRead(pin) != next) {
            if (micros() - called > timeout) {
                return 0;
            }
        }
    }
    return micros() - began;
}

void attachInterrupt(uint8_t pin, void (*handler)(), int mode)
{
    panelsim_board.attach_handler(pin, handler, mode != FALLING && mode != LOW, mode != RISING && mode != HIGH);
}

void detachInterrupt(uint8_t pin)
{
    panelsim_board.attach_handler(pin, nullptr, false, false);
}

void interrupts()
{
    panelsim_board.allow_interrupts(true);
}

void noInterrupts()
{
    panelsim_board.allow_interrupts(false);
}

/* ---- Arithmetic ---- */

static unsigned random_state = 1;

long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    return from_low == from_high ? to_low : (value - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}

long random(long limit)
{
    return limit ? rand_r(&random_state) % limit : 0;
}

long random(long low, long limit)
{
    return low < limit ? low + random(limit - low) : low;
}

void randomSeed(unsigned long seed)
{
    random_state = seed ? seed : random_state;
}

/* ---- Serial ---- */

/* println() ends a line with CR LF, which becomes this system's LF. */
size_t HardwareSerial::write(uint8_t value)
{
    if (holds_return && value != '\n') {
        putchar('\r');
    }
    holds_return = value == '\r';
    if (!holds_return) {
        putchar(value);
    }
    return 1;
}

void HardwareSerial::flush()
{
    fflush(stdout);
}

int HardwareSerial::peek()
{
    panelsim_board.read_clock();
    pollfd input = {STDIN_FILENO, POLLIN, 0};
    if (next < 0 && has_input && poll(&input, 1, 0) > 0) {
        uint8_t value = 0;
        has_input = ::read(STDIN_FILENO, &value, 1) == 1;
        next = has_input ? value : -1;
    }
    return next;
}

int HardwareSerial::read()
{
    int value = peek();
    next = -1;
    return value;
}

/* ---- SPI ---- */

void SPIClass::beginTransaction(SPISettings wanted)
{
    settings = wanted;
    panelsim_board.spi_configure(settings.hertz, settings.mode);
}

uint8_t SPIClass::transfer(uint8_t value)
{
    if (settings.order == MSBFIRST) {
        return panelsim_board.spi_exchange(value);
    }
    return in_order(panelsim_board.spi_exchange(in_order(value, LSBFIRST)), LSBFIRST);
}

uint16_t SPIClass::transfer16(uint16_t value)
{
    const int first_shift = settings.order == MSBFIRST ? 8 : 0;
    const int first = transfer(value >> first_shift) << first_shift;
    return first | transfer(value >> (8 - first_shift)) << (8 - first_shift);
}

void SPIClass::transfer(void *bytes, size_t count)
{
    for (auto *place = static_cast<uint8_t *>(bytes); count--; place++) {
        *place = transfer(*place);
    }
}

void SPIClass::writeBytes(const uint8_t *bytes, size_t count)
{
    while (count--) {
        transfer(*bytes++);
    }
}

/* ---- Wire ---- */

void TwoWire::beginTransmission(int address)
{
    if (is_held) {
        endTransmission();
    }
    target = address;
    unsent_count = 0;
}

size_t TwoWire::write(uint8_t value)
{
    if (unsent_count == sizeof unsent) {
        setWriteError();
        return 0;
    }
    unsent[unsent_count++] = value;
    return 1;
}

uint8_t TwoWire::endTransmission(bool stops)
{
    is_held = !stops;
    return is_held || panelsim_board.i2c_transfer(hertz, target, unsent, unsent_count, nullptr, 0) ? 0 : 2;
}

size_t TwoWire::requestFrom(int address, size_t count, bool /*stops*/)
{
    if (is_held && address != target) {
        endTransmission();
    }
    count = min(count, sizeof received);
    bool is_answered = panelsim_board.i2c_transfer(hertz, address, unsent, is_held ? unsent_count : 0, received, count);
    is_held = false;
    read_count = 0;
    received_count = is_answered ? count : 0;
    return received_count;
}
