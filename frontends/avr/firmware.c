#include "frontends/avr/firmware.h"

#include <elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/text.h"

enum {
    MAX_FILE_SIZE = 64 * 1024 * 1024,
    /* Where the GNU tools put the other memories in their one address space. */
    RAM_ORIGIN = 0x800000,
    EEPROM_ORIGIN = 0x810000,
    FUSES_ORIGIN = 0x820000
};

static bool store(Firmware *firmware, uint64_t address, const uint8_t *bytes, size_t count, Error *error)
{
    if (count == 0 || address >= FUSES_ORIGIN || (address >= RAM_ORIGIN && address < EEPROM_ORIGIN)) {
        return true;
    }
    if (address >= EEPROM_ORIGIN && address - EEPROM_ORIGIN + count <= FIRMWARE_MAX_EEPROM) {
        memcpy(firmware->eeprom + (address - EEPROM_ORIGIN), bytes, count);
        firmware->eeprom_end = MAX(firmware->eeprom_end, address - EEPROM_ORIGIN + count);
        return true;
    }
    if (address + count > FIRMWARE_MAX_FLASH) {
        return FAIL(error, "data at 0x%llX lies outside the memory of any AVR", (unsigned long long)address);
    }
    memcpy(firmware->flash + address, bytes, count);
    firmware->flash_start = MIN(firmware->flash_start, address);
    firmware->flash_end = MAX(firmware->flash_end, address + count);
    return true;
}

/* ---- ELF ---- */

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Image;

static bool holds(const Image *image, uint64_t offset, uint64_t size)
{
    return offset + size <= image->size;
}

static bool copy_from(const Image *image, uint64_t offset, void *to, size_t size)
{
    if (!holds(image, offset, size)) {
        return false;
    }
    memcpy(to, image->bytes + offset, size);
    return true;
}

/* avr-libc's start-up code leaves a note: six sizes, a table of two words, and strings of which the first is empty. */
static void read_device_name(Firmware *firmware, const Image *image, const Elf32_Ehdr *header)
{
    enum { NAME_AT = sizeof(Elf32_Nhdr) + sizeof "AVR" + 8 * sizeof(uint32_t) + 1 };
    Elf32_Shdr section;
    for (size_t i = 0; i < header->e_shnum; i++) {
        if (copy_from(image, header->e_shoff + i * sizeof section, &section, sizeof section) &&
            section.sh_type == SHT_NOTE && section.sh_size > NAME_AT &&
            holds(image, section.sh_offset, section.sh_size)) {
            const char *note = (const char *)image->bytes + section.sh_offset;
            if (memcmp(note + sizeof(Elf32_Nhdr), "AVR", sizeof "AVR") == 0) {
                snprintf(firmware->mcu, sizeof firmware->mcu, "%.*s", (int)(section.sh_size - NAME_AT), note + NAME_AT);
            }
        }
    }
}

static bool read_elf(Firmware *firmware, const Image *image, Error *error)
{
    Elf32_Ehdr header;
    if (!copy_from(image, 0, &header, sizeof header)) {
        return FAIL(error, "the ELF file is cut off");
    }
    if (header.e_machine != EM_AVR) {
        return FAIL(error, "this ELF file is not for an AVR ('panelsim run' takes Linux programs)");
    }
    if (header.e_type != ET_EXEC) {
        return FAIL(error, "this is an object file; link it first");
    }
    for (size_t i = 0; i < header.e_phnum; i++) {
        Elf32_Phdr segment;
        if (!copy_from(image, header.e_phoff + i * sizeof segment, &segment, sizeof segment) ||
            !holds(image, segment.p_offset, segment.p_filesz)) {
            return FAIL(error, "the ELF file is cut off");
        }
        if (segment.p_type == PT_LOAD &&
            !store(firmware, segment.p_paddr, image->bytes + segment.p_offset, segment.p_filesz, error)) {
            return false;
        }
    }
    read_device_name(firmware, image, &header);
    return true;
}

/* ---- Intel HEX ---- */

enum { RECORD_DATA, RECORD_END, RECORD_SEGMENT, RECORD_START, RECORD_LINEAR, RECORD_LINEAR_START };

typedef struct {
    uint8_t length, address_high, address_low, type;
    uint8_t data[256]; /* and the checksum */
} Record;

static bool decode_record(const char *line, Record *record, Error *error)
{
    size_t digits = strlen(line) - 1, count = digits / 2;
    if (line[0] != ':' || strspn(line + 1, "0123456789abcdefABCDEF") != digits) {
        return FAIL(error, "expected an Intel HEX record: a colon and hexadecimal digits");
    }
    uint8_t *bytes = (uint8_t *)record, sum = 0;
    for (size_t i = 0; i < MIN(count, sizeof *record); i++) {
        bytes[i] = (uint8_t)strtoul((char[]){line[1 + 2 * i], line[2 + 2 * i], '\0'}, NULL, 16);
        sum += bytes[i];
    }
    if (digits % 2 || count != offsetof(Record, data) + record->length + 1) {
        return FAIL(error, "the record is not as long as its first byte says");
    }
    return sum == 0 || FAIL(error, "the record's checksum is wrong");
}

static bool apply_record(Firmware *firmware, const Record *record, uint64_t *base, Error *error)
{
    uint64_t value = (uint64_t)record->data[0] << 8 | record->data[1];
    switch (record->type) {
    case RECORD_DATA:
        return store(firmware, *base + (record->address_high << 8 | record->address_low), record->data, record->length,
                     error);
    case RECORD_SEGMENT:
    case RECORD_LINEAR:
        *base = value << (record->type == RECORD_SEGMENT ? 4 : 16);
        return true;
    default:
        return record->type <= RECORD_LINEAR_START || FAIL(error, "unknown record type %02X", record->type);
    }
}

static bool read_hex(Firmware *firmware, char *text, const char *path, Error *error)
{
    uint64_t base = 0;
    const char *line_end = strchr(text, '\n') ? "\n" : "\r";
    for (int number = 1; text; number++) {
        const char *line = text_trim(strsep(&text, line_end));
        Record record = {0};
        if (line[0] && (!decode_record(line, &record, error) || !apply_record(firmware, &record, &base, error))) {
            error_prefix(error, "%s:%d: ", path, number);
            return false;
        }
        if (record.type == RECORD_END) {
            return true;
        }
    }
    return FAIL(error, "%s: the file is cut off: it has no end record", path);
}

/* ---- Either ---- */

static char *as_text(uint8_t *bytes, size_t size)
{
    size_t mark, consumed;
    Encoding encoding = text_detect_encoding(bytes, size, &mark);
    char *text = calloc(size * 3 / 2 + 1, 1);
    if (text && encoding == ENCODING_UTF8) {
        memcpy(text, bytes + mark, size - mark);
    } else if (text) {
        text_from_utf16(encoding, bytes + mark, size - mark, text, &consumed);
    }
    return text;
}

static bool read_any(Firmware *firmware, uint8_t *bytes, size_t size, const char *path, Error *error)
{
    if (size >= SELFMAG && memcmp(bytes, ELFMAG, SELFMAG) == 0) {
        if (!read_elf(firmware, &(Image){bytes, size}, error)) {
            error_prefix(error, "%s: ", path);
            return false;
        }
        return true;
    }
    char *text = as_text(bytes, size);
    bool is_read = text && text[strspn(text, " \t\r\n")] == ':'
                       ? read_hex(firmware, text, path, error)
                       : FAIL(error, "%s is neither an ELF nor an Intel HEX file", path);
    free(text);
    return is_read;
}

static bool read_file(Firmware *firmware, const char *path, Error *error)
{
    size_t size;
    uint8_t *bytes = read_whole_file(path, MAX_FILE_SIZE, &size, error);
    bool is_read = bytes && read_any(firmware, bytes, size, path, error);
    free(bytes);
    return is_read && (firmware->flash_end > 0 || FAIL(error, "%s holds no program", path));
}

Firmware *firmware_read(const char *path, Error *error)
{
    Firmware *firmware = calloc(1, sizeof *firmware);
    if (!firmware) {
        error_set(error, "out of memory");
        return NULL;
    }
    memset(firmware->flash, 0xFF, sizeof firmware->flash);
    memset(firmware->eeprom, 0xFF, sizeof firmware->eeprom);
    firmware->flash_start = FIRMWARE_MAX_FLASH;
    if (!read_file(firmware, path, error)) {
        free(firmware);
        return NULL;
    }
    return firmware;
}
