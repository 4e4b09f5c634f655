/* An SPI master whose clock and data lines lead to the panel. Chip select is the sketch's to drive. */
#ifndef _SPI_H_INCLUDED
#define _SPI_H_INCLUDED

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3
#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128

class SPISettings
{
public:
    constexpr SPISettings() = default;
    constexpr SPISettings(uint32_t hertz, uint8_t order, uint8_t mode) : hertz(hertz), order(order), mode(mode) {}

private:
    friend class SPIClass;
    uint32_t hertz = 4000000;
    uint8_t order = MSBFIRST, mode = SPI_MODE0;
};

class SPIClass
{
public:
    constexpr explicit SPIClass(int /*port*/ = 0) {}
    void begin(int /*sck*/ = -1, int /*miso*/ = -1, int /*mosi*/ = -1, int /*ss*/ = -1) { beginTransaction(settings); }
    void end() {}
    void beginTransaction(SPISettings wanted);
    void endTransaction() {}
    void usingInterrupt(int /*pin*/) {}

    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    /* The reply replaces the bytes. */
    void transfer(void *bytes, size_t count);
    void writeBytes(const uint8_t *bytes, size_t count);
    void write(uint8_t value) { transfer(value); }
    void write16(uint16_t value) { transfer16(value); }

    void setFrequency(uint32_t hertz) { beginTransaction({hertz, settings.order, settings.mode}); }
    void setClockDivider(uint8_t divider) { setFrequency(F_CPU / max(divider, 1)); }
    void setBitOrder(uint8_t order) { beginTransaction({settings.hertz, order, settings.mode}); }
    void setDataMode(uint8_t mode) { beginTransaction({settings.hertz, settings.order, mode}); }

private:
    SPISettings settings;
};

extern SPIClass SPI;

#endif
