/* panelsim avr FIRMWARE */
#include <stdlib.h>

#include "frontends/avr/avr_run.h"
#include "frontends/cli/subcommand.h"
#include "sim/support/units.h"

enum { DEFAULT_HERTZ = 16000000, SLOWEST_HERTZ = 1000, FASTEST_HERTZ = 100000000 };

static const char default_mcu[] = "atmega328p";

typedef struct {
    const char *mcu;
    int64_t hertz;
} AvrOptions;

static const Option avr_options[] = {
    {"--mcu", OPTION_TEXT, offsetof(AvrOptions, mcu), "NAME",
     "the microcontroller (the one that an ELF file names, or atmega328p)"},
    {"--cpu-clock", OPTION_FREQUENCY, offsetof(AvrOptions, hertz), "FREQUENCY", "its clock (16MHz)"},
    {NULL},
};

#ifndef SIMAVR_SONAME
int run_firmware(const Firmware *firmware, const char *mcu, uint32_t hertz, const RigOptions *options)
{
    (void)firmware;
    (void)mcu;
    (void)hertz;
    (void)options;
    return exit_with_error(&(Error){"this panelsim was built without simavr; on Debian or Ubuntu, install "
                                    "libsimavr-dev and libelf-dev, and build it again"});
}
#endif

static int run_avr(int argc, char **argv)
{
    Error error;
    AvrOptions own = {.hertz = DEFAULT_HERTZ};
    RigOptions options;
    WordList files = {0};
    if (!subcommand_parse(&avr_command, argc, argv, &own, &options, &files, 1, 1, &error)) {
        return exit_with_error(&error);
    }
    if (own.hertz < SLOWEST_HERTZ || own.hertz > FASTEST_HERTZ) {
        error_set(&error, "--cpu-clock: %s is not between %s and %s", frequency_text((double)own.hertz).text,
                  frequency_text(SLOWEST_HERTZ).text, frequency_text(FASTEST_HERTZ).text);
        return exit_with_error(&error);
    }
    Firmware *firmware = firmware_read(files.words[0], &error);
    if (!firmware) {
        return exit_with_error(&error);
    }
    options.title = options.input = files.words[0];
    const char *mcu = own.mcu ? own.mcu : firmware->mcu[0] ? firmware->mcu : default_mcu;
    int status = run_firmware(firmware, mcu, (uint32_t)own.hertz, &options);
    free(firmware);
    return status;
}

const Subcommand avr_command = {
    .name = "avr",
    .operands = "FIRMWARE",
    .summary = "Run AVR firmware (ELF or Intel HEX) on simavr, wired to the panel",
    .examples = "  panelsim avr app.elf --panel st7789-240x240 --map cs=PB2,dc=PB1,rst=PB0\n"
                "  panelsim avr sketch.hex --mcu atmega2560 --panel il3829-200x200 --map cs=53,dc=8,rst=9,busy=7 \\\n"
                "      --until 5s --png out.png\n"
                "  panelsim avr app.elf --panel st7789-240x320 --bus 8080-8 --map d=PORTD,wr=A1,dc=A2,cs=A3\n"
                "\n"
                "The panel's SPI and I2C pins go to the microcontroller's own unless --map says otherwise.\n"
                "What the firmware writes to a UART appears on standard output.\n",
    .options = avr_options,
    .runs_panel = true,
    .run = run_avr,
};
