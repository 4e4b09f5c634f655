/* Arduino's String. It does without the C++ library, whose headers would slow every file's build. */
#ifndef PANELSIM_WSTRING_H
#define PANELSIM_WSTRING_H

#include <stdlib.h>
#include <string.h>
#include <strings.h>

class __FlashStringHelper;
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper *>(text))
#define F(text) FPSTR(text)

class String
{
public:
    String(const char *text = "") : String(text, text ? strlen(text) : 0) {}
    String(const char *text, unsigned count) { concat(text, count); }
    String(const String &other) : String(other.c_str(), other.size) {}
    String(const __FlashStringHelper *text) : String(reinterpret_cast<const char *>(text)) {}
    explicit String(char letter) : String(&letter, 1) {}
    explicit String(int value, unsigned char base = 10) : String(static_cast<long long>(value), base) {}
    explicit String(long value, unsigned char base = 10) : String(static_cast<long long>(value), base) {}
    explicit String(long long value, unsigned char base = 10);
    explicit String(unsigned value, unsigned char base = 10) : String(static_cast<unsigned long>(value), base) {}
    explicit String(unsigned long value, unsigned char base = 10);
    explicit String(unsigned long long value, unsigned char base = 10) : String(static_cast<unsigned long>(value), base)
    {
    }
    explicit String(double value, unsigned char decimals = 2);
    ~String() { free(letters); }
    String &operator=(String other);

    unsigned length() const { return size; }
    bool isEmpty() const { return size == 0; }
    bool reserve(unsigned count);
    const char *c_str() const { return letters ? letters : ""; }
    char *begin() const { return letters; }
    char *end() const { return letters + size; }
    explicit operator bool() const { return true; }

    bool concat(const char *text, unsigned count);
    template <typename Value> bool concat(const Value &value)
    {
        const String text(value);
        return concat(text.c_str(), text.size);
    }
    template <typename Value> String &operator+=(const Value &value)
    {
        concat(value);
        return *this;
    }
    template <typename Value> String operator+(const Value &value) const { return String(*this) += value; }
    friend String operator+(const char *left, const String &right) { return String(left) += right; }
    friend String operator+(const __FlashStringHelper *left, const String &right) { return String(left) += right; }
    friend String operator+(char left, const String &right) { return String(left) += right; }

    int compareTo(const String &other) const { return strcmp(c_str(), other.c_str()); }
    bool equals(const String &other) const { return compareTo(other) == 0; }
    bool equalsIgnoreCase(const String &other) const { return strcasecmp(c_str(), other.c_str()) == 0; }
    friend bool operator==(const String &a, const String &b) { return a.equals(b); }
    friend bool operator!=(const String &a, const String &b) { return !a.equals(b); }
    friend bool operator<(const String &a, const String &b) { return a.compareTo(b) < 0; }
    friend bool operator>(const String &a, const String &b) { return b < a; }
    friend bool operator<=(const String &a, const String &b) { return !(b < a); }
    friend bool operator>=(const String &a, const String &b) { return !(a < b); }
    bool startsWith(const String &part, unsigned from = 0) const { return substring(from, from + part.size) == part; }
    bool endsWith(const String &part) const { return part.size <= size && startsWith(part, size - part.size); }

    char charAt(unsigned index) const { return index < size ? letters[index] : '\0'; }
    void setCharAt(unsigned index, char letter) { (*this)[index] = letter; }
    char operator[](unsigned index) const { return charAt(index); }
    char &operator[](unsigned index) { return index < size ? letters[index] : (outside = '\0'); }
    void toCharArray(char *buffer, unsigned room, unsigned from = 0) const;
    void getBytes(unsigned char *buffer, unsigned room, unsigned from = 0) const
    {
        toCharArray(reinterpret_cast<char *>(buffer), room, from);
    }

    int indexOf(const String &part, unsigned from = 0) const;
    int indexOf(char letter, unsigned from = 0) const { return indexOf(String(letter), from); }
    int lastIndexOf(const String &part, unsigned from = ~0U) const;
    int lastIndexOf(char letter, unsigned from = ~0U) const { return lastIndexOf(String(letter), from); }
    String substring(unsigned from, unsigned to = ~0U) const;

    void replace(const String &part, const String &replacement);
    void replace(char letter, char replacement) { replace(String(letter), String(replacement)); }
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const { return strtol(c_str(), nullptr, 10); }
    double toDouble() const { return strtod(c_str(), nullptr); }
    float toFloat() const { return strtof(c_str(), nullptr); }

private:
    char *letters = nullptr;
    unsigned size = 0;
    char outside = '\0'; /* takes writes past the end */
};

#endif
