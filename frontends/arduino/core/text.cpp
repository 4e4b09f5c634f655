/* Numbers as text, String, Print and Stream. */
#include "Arduino.h"

enum { DIGITS_SIZE = 66 };

char *ultoa(unsigned long value, char *text, int base)
{
    base = base < 2 || base > 36 ? 10 : base;
    size_t count = 1;
    for (unsigned long rest = value / base; rest; rest /= base) {
        count++;
    }
    for (text[count] = '\0'; count--; value /= base) {
        text[count] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
    }
    return text;
}

/* In other bases than ten, a negative number shows the 32 bits that it has on a board. */
char *ltoa(long value, char *text, int base)
{
    if (value >= 0 || base != 10) {
        return ultoa(value < 0 ? static_cast<uint32_t>(value) : value, text, base);
    }
    text[0] = '-';
    ultoa(0UL - value, text + 1, base);
    return text;
}

char *itoa(int value, char *text, int base)
{
    return ltoa(value, text, base);
}

char *utoa(unsigned value, char *text, int base)
{
    return ultoa(value, text, base);
}

char *dtostrf(double value, signed char width, unsigned char decimals, char *text)
{
    sprintf(text, "%*.*f", width, decimals, value);
    return text;
}

/* ---- String ---- */

String::String(long long value, unsigned char base)
{
    char digits[DIGITS_SIZE];
    concat(ltoa(value, digits, base));
}

String::String(unsigned long value, unsigned char base)
{
    char digits[DIGITS_SIZE];
    concat(ultoa(value, digits, base));
}

String::String(double value, unsigned char decimals)
{
    char digits[600]; /* the largest double with the most decimals */
    concat(dtostrf(value, 0, decimals, digits));
}

String &String::operator=(String other)
{
    char *old = letters;
    letters = other.letters;
    size = other.size;
    other.letters = old;
    return *this;
}

bool String::reserve(unsigned count)
{
    auto *larger = static_cast<char *>(realloc(letters, max(count, size) + size_t{1}));
    if (larger) {
        letters = larger;
        letters[size] = '\0';
    }
    return larger != nullptr;
}

bool String::concat(const char *text, unsigned count)
{
    if (count && text && reserve(size + count)) {
        memcpy(letters + size, text, count);
        size += count;
        letters[size] = '\0';
        return true;
    }
    return count == 0;
}

void String::toCharArray(char *buffer, unsigned room, unsigned from) const
{
    snprintf(buffer, room, "%s", c_str() + min(from, size));
}

int String::indexOf(const String &part, unsigned from) const
{
    const char *found = from < size ? strstr(letters + from, part.c_str()) : nullptr;
    return found ? static_cast<int>(found - letters) : -1;
}

int String::lastIndexOf(const String &part, unsigned from) const
{
    int index = static_cast<int>(min(from, size));
    while (index >= 0 && !startsWith(part, index)) {
        index--;
    }
    return index;
}

String String::substring(unsigned from, unsigned to) const
{
    const unsigned first = min(min(from, to), size);
    return {c_str() + first, min(max(from, to), size) - first};
}

void String::replace(const String &part, const String &replacement)
{
    String result;
    unsigned done = 0;
    for (int found = indexOf(part); part.size && found >= 0; found = indexOf(part, done)) {
        result += substring(done, found) + replacement;
        done = found + part.size;
    }
    *this = result + substring(done);
}

void String::remove(unsigned from, unsigned count)
{
    if (from < size) {
        *this = substring(0, from) + substring(from + min(count, size - from));
    }
}

void String::toLowerCase()
{
    for (char &letter : *this) {
        letter = static_cast<char>(tolower(letter));
    }
}

void String::toUpperCase()
{
    for (char &letter : *this) {
        letter = static_cast<char>(toupper(letter));
    }
}

void String::trim()
{
    unsigned first = strspn(c_str(), " \t\r\n\f\v");
    unsigned end = size;
    while (end > first && isspace(charAt(end - 1))) {
        end--;
    }
    *this = substring(first, end);
}

/* ---- Print ---- */

size_t Print::write(const uint8_t *bytes, size_t count)
{
    size_t written = 0;
    while (written < count && write(bytes[written])) {
        written++;
    }
    return written;
}

size_t Print::print_digits(String digits)
{
    digits.toUpperCase();
    return print(digits);
}

size_t Print::printf(const char *format, ...)
{
    char *text = nullptr;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        return 0;
    }
    size_t written = write(text, length);
    free(text);
    return written;
}

/* ---- Stream ---- */

int Stream::timedPeek()
{
    const unsigned long began = millis();
    while (peek() < 0 && millis() - began < timeout) {
    }
    return peek();
}

size_t Stream::readBytesUntil(int end, void *buffer, size_t count)
{
    size_t done = 0;
    for (int value = 0; done < count && (value = timedRead()) >= 0 && value != end;) {
        static_cast<uint8_t *>(buffer)[done++] = value;
    }
    return done;
}

String Stream::readStringUntil(int end)
{
    String text;
    for (int value = timedRead(); value >= 0 && value != end; value = timedRead()) {
        text += static_cast<char>(value);
    }
    return text;
}

String Stream::read_number(const char *allowed)
{
    String digits;
    for (int value = timedPeek(); value >= 0; value = timedPeek()) {
        if (value && strchr(allowed, value)) {
            digits += static_cast<char>(value);
        } else if (!digits.isEmpty()) {
            break;
        }
        read();
    }
    return digits;
}
