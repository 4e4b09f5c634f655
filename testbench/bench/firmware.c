/* Whole programs on `panelsim run` and `panelsim avr`, start-up included. */
#include <stdlib.h>

#include "testbench/bench/bench.h"

BENCHMARK(linux_spidev)
{
    enum { FRAMES = 2000, PIXELS = 240 * 320 };
    const char *command[] = {bench_path("panelsim"),
                             "run",
                             "--panel",
                             "st7789-240x320",
                             "--map",
                             "dc=25,rst=27",
                             "--headless",
                             "--",
                             bench_path("bench/spidev-bars"),
                             "2000",
                             NULL};
    bench_report("run: full frames through spidev", (double)FRAMES * PIXELS / bench_program_seconds(command, 3),
                 "pixels/s", "a 62.5 MHz bus", 62.5e6 / 16, 20);
}

#ifdef SIMAVR_SONAME
#include "frontends/avr/simavr.h"

enum { CPU_HERTZ = 16000000, SIMULATED_SECONDS = 10, CYCLES_PER_CALL = 100000 };

static void run_without_panel(void *context)
{
    avr_t *avr = context;
    for (avr_cycle_count_t end = avr->cycle + CYCLES_PER_CALL; avr->cycle < end;) {
        avr->run(avr);
    }
}

/* Cycles a second of simavr as it comes, once the firmware has got to its drawing loop. */
static double rate_without_panel(const char *path)
{
    Error error;
    Firmware *firmware = firmware_read(path, &error);
    avr_t *avr = firmware ? mcu_create("atmega328p", CPU_HERTZ, firmware, &error) : NULL;
    free(firmware);
    if (!avr) {
        return 0;
    }
    while (avr->cycle < 2 * CPU_HERTZ) {
        run_without_panel(avr);
    }
    double seconds = bench_seconds(run_without_panel, avr);
    mcu_destroy(avr);
    return CYCLES_PER_CALL / seconds;
}

static void compare_with_simavr(const char *what, const char *path)
{
    const char *command[] = {
        bench_path("panelsim"), "avr", path, "--panel", "st7789-135x240", "--map", "cs=10,dc=9,rst=8", "--until", "10s",
        "--headless",           NULL};
    bench_report(what, (double)SIMULATED_SECONDS * CPU_HERTZ / bench_program_seconds(command, 3), "cycles/s",
                 "simavr with no panel", rate_without_panel(path), 0.8);
}

BENCHMARK(avr_firmware)
{
    compare_with_simavr("avr: hardware SPI at 8 MHz", bench_path("bench/avr-spi.elf"));
    compare_with_simavr("avr: bit-banged SPI", bench_path("bench/avr-bit-bang.elf"));
}
#endif
