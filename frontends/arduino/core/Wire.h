/* An I2C master whose lines lead to the panel, or to its touch controller. */
#ifndef TwoWire_h
#define TwoWire_h

#include "Arduino.h"

#define BUFFER_LENGTH 256

class TwoWire : public Stream
{
public:
    constexpr explicit TwoWire(int /*port*/ = 0) {}
    bool begin(int /*sda*/ = -1, int /*scl*/ = -1) { return true; }
    void end() {}
    void setClock(uint32_t wanted) { hertz = wanted; }

    void beginTransmission(int address);
    /* 0, or 2 if the device did not acknowledge. Without a stop, the bytes go out with the next request. */
    uint8_t endTransmission(bool stops = true);
    size_t requestFrom(int address, size_t count, bool stops = true);

    size_t write(uint8_t value) override;
    size_t write(int value) { return write(static_cast<uint8_t>(value)); }
    size_t write(unsigned value) { return write(static_cast<uint8_t>(value)); }
    using Print::write;
    int available() override { return static_cast<int>(received_count - read_count); }
    int peek() override { return available() ? received[read_count] : -1; }
    int read() override { return available() ? received[read_count++] : -1; }

private:
    uint32_t hertz = 100000;
    uint8_t target = 0;
    bool is_held = false;
    uint8_t unsent[BUFFER_LENGTH] = {}, received[BUFFER_LENGTH] = {};
    size_t unsent_count = 0, received_count = 0, read_count = 0;
};

extern TwoWire Wire;

#endif
