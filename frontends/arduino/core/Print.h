/* Text and numbers for anything that can write a byte. */
#ifndef PANELSIM_PRINT_H
#define PANELSIM_PRINT_H

#include <stdint.h>

#include "WString.h"

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print;

class Printable
{
public:
    virtual size_t printTo(Print &out) const = 0;
};

class Print
{
public:
    virtual ~Print() = default;
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    size_t write(const char *text, size_t count) { return write(reinterpret_cast<const uint8_t *>(text), count); }
    size_t write(const char *text) { return text ? write(text, strlen(text)) : 0; }
    virtual int availableForWrite() { return 0; }
    virtual void flush() {}
    int getWriteError() const { return write_error; }
    void clearWriteError() { write_error = 0; }

    size_t print(const char *text) { return write(text); }
    size_t print(const __FlashStringHelper *text) { return write(reinterpret_cast<const char *>(text)); }
    size_t print(const String &text) { return write(text.c_str(), text.length()); }
    size_t print(const Printable &thing) { return thing.printTo(*this); }
    size_t print(char letter) { return write(static_cast<uint8_t>(letter)); }
    size_t print(int value, int base = DEC) { return print_digits(String(value, base)); }
    size_t print(long value, int base = DEC) { return print_digits(String(value, base)); }
    size_t print(long long value, int base = DEC) { return print_digits(String(value, base)); }
    size_t print(unsigned value, int base = DEC) { return print_digits(String(value, base)); }
    size_t print(unsigned long value, int base = DEC) { return print_digits(String(value, base)); }
    size_t print(unsigned long long value, int base = DEC) { return print_digits(String(value, base)); }
    size_t print(double value, int decimals = 2) { return print(String(value, decimals)); }
    size_t printf(const char *format, ...) __attribute__((format(printf, 2, 3)));

    size_t println() { return write("\r\n"); }
    template <typename Value, typename... Format> size_t println(const Value &value, Format... format)
    {
        size_t count = print(value, format...);
        return count + println();
    }

protected:
    void setWriteError(int error = 1) { write_error = error; }

private:
    size_t print_digits(String digits);
    int write_error = 0;
};

#endif
