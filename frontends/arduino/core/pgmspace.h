/* Program memory is ordinary memory here. */
#ifndef PANELSIM_PGMSPACE_H
#define PANELSIM_PGMSPACE_H

#include <stdint.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

#ifdef __cplusplus
extern "C++" {
template <typename Value, typename Address> inline Value panelsim_read_flash(Address address)
{
    Value value;
    memcpy(&value, (const void *)address, sizeof value);
    return value;
}

/* Code for small processors reads pointers as words or double words. It gets all of their bits. */
template <typename Value, typename Target> inline uintptr_t panelsim_read_flash(Target *const *address)
{
    return (uintptr_t)*address;
}

template <typename Value, typename Target> inline uintptr_t panelsim_read_flash(Target **address)
{
    return (uintptr_t)*address;
}
}
#define PANELSIM_READ_FLASH(type, address) panelsim_read_flash<type>(address)
#else
#define PANELSIM_READ_FLASH(type, address) (*(const type *)(address))
#endif

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) PANELSIM_READ_FLASH(uint16_t, address)
#define pgm_read_dword(address) PANELSIM_READ_FLASH(uint32_t, address)
#define pgm_read_float(address) PANELSIM_READ_FLASH(float, address)
#define pgm_read_ptr(address) (*(void *const *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_far pgm_read_word

#define memcmp_P memcmp
#define memcpy_P memcpy
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strstr_P strstr
#define vsnprintf_P vsnprintf

#endif
