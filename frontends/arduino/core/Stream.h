/* Streams, and the serial port: standard input and output. */
#ifndef PANELSIM_STREAM_H
#define PANELSIM_STREAM_H

#include "Print.h"

#define SERIAL_8N1 6

class Stream : public Print
{
public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long milliseconds) { timeout = milliseconds; }
    size_t readBytes(void *buffer, size_t count) { return readBytesUntil(NO_END, buffer, count); }
    size_t readBytesUntil(int end, void *buffer, size_t count);
    String readString() { return readStringUntil(NO_END); }
    String readStringUntil(int end);
    long parseInt() { return read_number("-0123456789").toInt(); }
    float parseFloat() { return read_number("-.0123456789").toFloat(); }

protected:
    int timedPeek();
    int timedRead() { return timedPeek() < 0 ? -1 : read(); }

private:
    enum { NO_END = 256 };
    String read_number(const char *allowed);
    unsigned long timeout = 1000;
};

class HardwareSerial : public Stream
{
public:
    void begin(unsigned long /*baud*/, int /*format*/ = SERIAL_8N1) {}
    void end() {}
    operator bool() const { return true; }
    int available() override { return peek() >= 0; }
    int read() override;
    int peek() override;
    int availableForWrite() override { return 64; }
    void flush() override;
    size_t write(uint8_t value) override;
    size_t write(int value) { return write(static_cast<uint8_t>(value)); }
    size_t write(unsigned value) { return write(static_cast<uint8_t>(value)); }
    using Print::write;

private:
    int next = -1;
    bool has_input = true, holds_return = false;
};

extern HardwareSerial Serial;
#define Serial1 Serial

#endif
