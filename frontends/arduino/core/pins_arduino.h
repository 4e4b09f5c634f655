/* The board has pins 0 to 254. Those with names are numbered as on an Uno. */
#ifndef PANELSIM_PINS_ARDUINO_H
#define PANELSIM_PINS_ARDUINO_H

#include <stdint.h>

#define NUM_DIGITAL_PINS 255
#define NOT_AN_INTERRUPT (-1)
#define LED_BUILTIN 13
#define digitalPinToInterrupt(pin) (pin)
#define digitalPinToBitMask(pin) (1UL << ((pin)&31))

static const uint8_t SS = 10, MOSI = 11, MISO = 12, SCK = 13, SDA = 18, SCL = 19;
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;

#endif
