#include "frontends/avr/pin_names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/macros.h"

/* Lists of pins have three characters for each. */
typedef struct {
    const char *parts; /* each between spaces, without "atmega" or "at90" */
    const char *roles; /* in the order of PinRole */
    const char *digital, *analog;
} Family;

static const Family families[] = {
    /* Uno, Nano and Pro Mini */
    {" 8 48 88 168 328 ", "B5 B3 B4 B2 C5 C4", "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5",
     "C0 C1 C2 C3 C4 C5"},
    /* Mega */
    {" 1280 2560 ", "B1 B2 B3 B0 D0 D1",
     "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
     "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 "
     "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
     "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7"},
    /* Leonardo and Micro */
    {" 32u4 ", "B1 B2 B3 B0 D0 D1", "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0",
     "F7 F6 F5 F4 F1 F0"},
    {" 128 1281 128rfa1 128rfr2 ", "B1 B2 B3 B0 D0 D1", "", ""},
    {" 169p usb162 ", "B1 B2 B3 B0", "", ""},
    {" 16 32 164 324 324a 644 1284 ", "B7 B5 B6 B4 C0 C1", "", ""},
};

static const Family *family_of(const char *mcu)
{
    static const Family unknown = {"", "", "", ""};
    char part[32];
    size_t prefix = strncmp(mcu, "atmega", 6) == 0 ? 6 : strncmp(mcu, "at90", 4) == 0 ? 4 : 0;
    snprintf(part, sizeof part, " %s ", mcu + prefix);
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        if (strstr(families[i].parts, part)) {
            return &families[i];
        }
    }
    return &unknown;
}

static McuPin pin_at(const char *list, unsigned long index)
{
    if (index >= (strlen(list) + 1) / 3) {
        return (McuPin){0};
    }
    return (McuPin){list[3 * index], (unsigned)(list[3 * index + 1] - '0')};
}

McuPin mcu_pin_for(const char *mcu, PinRole role)
{
    return pin_at(family_of(mcu)->roles, role);
}

static McuPin port_pin(const char *name)
{
    name += strncasecmp(name, "PORT", 4) == 0 ? 4 : 1;
    if (!isalpha((unsigned char)name[0])) {
        return (McuPin){0};
    }
    McuPin pin = {(char)toupper((unsigned char)name[0]), name[1] ? (unsigned)(name[1] - '0') : WHOLE_PORT};
    return !name[1] || (pin.bit < WHOLE_PORT && !name[2]) ? pin : (McuPin){0};
}

static McuPin arduino_pin(const Family *family, const char *name)
{
    int letter = toupper((unsigned char)name[0]);
    const char *digits = name + (letter == 'A' || letter == 'D');
    char *end;
    unsigned long number = strtoul(digits, &end, 10);
    if (!isdigit((unsigned char)digits[0]) || *end) {
        return (McuPin){0};
    }
    return pin_at(letter == 'A' ? family->analog : family->digital, number);
}

bool mcu_pin_parse(const char *mcu, const char *name, McuPin *pin)
{
    static const char *const role_names[ROLE_COUNT] = {"SCK", "MOSI", "MISO", "SS", "SCL", "SDA"};
    *pin = toupper((unsigned char)name[0]) == 'P' ? port_pin(name) : arduino_pin(family_of(mcu), name);
    for (PinRole role = 0; role < ROLE_COUNT; role++) {
        if (strcasecmp(name, role_names[role]) == 0) {
            *pin = mcu_pin_for(mcu, role);
        }
    }
    return pin->port != 0;
}
