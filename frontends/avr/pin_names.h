/* What a microcontroller's pins are called, and which of them its SPI and TWI use. */
#ifndef FRONTENDS_AVR_PIN_NAMES_H
#define FRONTENDS_AVR_PIN_NAMES_H

#include <stdbool.h>

enum { WHOLE_PORT = 8 };

typedef struct {
    char port;    /* 'B'; 0 for no pin */
    unsigned bit; /* or WHOLE_PORT */
} McuPin;

typedef enum { ROLE_SCK, ROLE_MOSI, ROLE_MISO, ROLE_SS, ROLE_SCL, ROLE_SDA, ROLE_COUNT } PinRole;

/* `mcu` is simavr's name for the family, as in avr_t.mmcu. */
McuPin mcu_pin_for(const char *mcu, PinRole role);
/* "PB2", "PORTD" or "PD", "MOSI"; and as on the part's Arduino board, "10", "D10" or "A0". */
bool mcu_pin_parse(const char *mcu, const char *name, McuPin *pin);

#endif
