#include "frontends/avr/simavr.h"

#include <avr_eeprom.h>
#include <avr_uart.h>
#include <ctype.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/nearest.h"

/* All that an instruction can address. simavr reports an access beyond the part's memory, and then makes it. */
enum { DATA_SPACE = 0x10000 + 64, PROGRAM_SPACE = 0x1000000 + 4 };

Simavr simavr;
static avr_kind_t **kinds;

/* avr_terminate() does not free all that simavr allocates. Only LeakSanitizer calls this. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libsimavr";
}

/* Keeps the latest error, without its colours. */
static void keep_complaint(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr;
    bool is_only_a_function_name = strcmp(format, "%s\n") == 0;
    if (level != LOG_ERROR || is_only_a_function_name) {
        return;
    }
    char text[sizeof simavr.complaint], *to = simavr.complaint;
    vsnprintf(text, sizeof text, format, arguments);
    for (const char *from = text; *from; from += *from != '\0') {
        if (*from == '\033') {
            from += strcspn(from, "m");
        } else if (isprint((unsigned char)*from)) {
            *to++ = *from;
        }
    }
    *to = '\0';
}

static bool load_library(Error *error)
{
    if (kinds) {
        return true;
    }
    void *library = dlopen(SIMAVR_SONAME, RTLD_LAZY | RTLD_LOCAL);
    bool is_whole = library != NULL;
#define LOAD(name) is_whole = is_whole && (*(void **)&simavr.name = dlsym(library, #name)) != NULL;
    SIMAVR_FUNCTIONS(LOAD)
    if (!is_whole || !(kinds = dlsym(library, "avr_kind"))) {
        return FAIL(error, "cannot load simavr (%s); on Debian or Ubuntu, install libsimavr2", dlerror());
    }
    simavr.avr_global_logger_set(keep_complaint);
    return true;
}

static const char *known_name(const char *name, Error *error)
{
    if (strcasecmp(name, "atmega16m1") == 0) {
        error_set(error, "simavr lists the atmega16m1, but crashes when it sets one up");
        return NULL;
    }
    Nearest nearest = {.wanted = name};
    for (avr_kind_t **kind = kinds; *kind; kind++) {
        for (size_t i = 0; i < COUNT_OF((*kind)->names) && (*kind)->names[i]; i++) {
            if (strcasecmp((*kind)->names[i], name) == 0) {
                return (*kind)->names[i];
            }
            nearest_offer(&nearest, (*kind)->names[i]);
        }
    }
    nearest_error(&nearest, "microcontroller", error);
    return NULL;
}

static bool widen(uint8_t **memory, size_t used, size_t size)
{
    uint8_t *wider = calloc(size, 1);
    if (wider) {
        memcpy(wider, *memory, used);
        free(*memory);
        *memory = wider;
    }
    return wider != NULL;
}

static bool load_firmware(avr_t *avr, const char *name, const Firmware *firmware, Error *error)
{
    if (firmware->flash_end > avr->flashend + 1) {
        return FAIL(error, "the firmware needs %zu bytes of flash, but the %s has %u; check --mcu", firmware->flash_end,
                    name, avr->flashend + 1);
    }
    if (!widen(&avr->data, avr->ramend + 1, DATA_SPACE) || !widen(&avr->flash, avr->flashend + 1, PROGRAM_SPACE)) {
        return FAIL(error, "out of memory");
    }
    memcpy(avr->flash, firmware->flash, firmware->flash_end);
    avr->pc = avr->reset_pc = (avr_flashaddr_t)firmware->flash_start;
    if (firmware->eeprom_end) {
        avr_eeprom_desc_t eeprom = {(uint8_t *)firmware->eeprom, 0,
                                    (uint32_t)MIN(firmware->eeprom_end, avr->e2end + 1)};
        simavr.avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    }
    return true;
}

static void sleep_no_real_time(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr;
    (void)cycles;
}

/* simavr remarks on some parts with printf(), and standard output is the firmware's. */
static void init_quietly(avr_t *avr)
{
    FILE *output = stdout, *nowhere = fopen("/dev/null", "w");
    stdout = nowhere ? nowhere : output;
    simavr.avr_init(avr);
    stdout = output;
    if (nowhere) {
        fclose(nowhere);
    }
}

avr_t *mcu_create(const char *name, uint32_t hertz, const Firmware *firmware, Error *error)
{
    if (!load_library(error) || !(name = known_name(name, error))) {
        return NULL;
    }
    avr_t *avr = simavr.avr_make_mcu_by_name(name);
    init_quietly(avr);
    avr->frequency = hertz;
    avr->vcc = avr->avcc = avr->aref = 5000;
    avr->sleep = sleep_no_real_time;
    for (avr_io_t *uart = NULL; (uart = mcu_peripheral(avr, "uart", uart));) {
        ((avr_uart_t *)uart)->flags = 0; /* or it would print, and sleep when polled */
    }
    if (!load_firmware(avr, name, firmware, error)) {
        mcu_destroy(avr);
        return NULL;
    }
    return avr;
}

void mcu_destroy(avr_t *avr)
{
    simavr.avr_terminate(avr);
    free(avr);
}

avr_io_t *mcu_peripheral(const avr_t *avr, const char *kind, const avr_io_t *after)
{
    avr_io_t *peripheral = after ? after->next : avr->io_port;
    while (peripheral && strcmp(peripheral->kind, kind) != 0) {
        peripheral = peripheral->next;
    }
    return peripheral;
}

void mcu_take_register(avr_t *avr, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write, void *context)
{
    avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    avr->io[AVR_DATA_TO_IO(address)].r.param = context;
    avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    avr->io[AVR_DATA_TO_IO(address)].w.param = context;
}
