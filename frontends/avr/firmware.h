/* Reads AVR firmware from an ELF or Intel HEX file. simavr's own readers crash on a damaged one. */
#ifndef FRONTENDS_AVR_FIRMWARE_H
#define FRONTENDS_AVR_FIRMWARE_H

#include <stddef.h>
#include <stdint.h>

#include "sim/support/error.h"

enum { FIRMWARE_MAX_FLASH = 256 * 1024, FIRMWARE_MAX_EEPROM = 4096 };

/* What the file leaves out is 0xFF, as in an erased part. */
typedef struct {
    uint8_t flash[FIRMWARE_MAX_FLASH], eeprom[FIRMWARE_MAX_EEPROM];
    size_t flash_start, flash_end, eeprom_end;
    char mcu[32]; /* what it was built for; empty if the file does not say */
} Firmware;

/* The caller frees it. */
Firmware *firmware_read(const char *path, Error *error);

#endif
