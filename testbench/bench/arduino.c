/* A sketch that sends frames a byte at a time, against the real bus. */
#include <stdlib.h>

#include "testbench/bench/bench.h"

BENCHMARK(arduino)
{
    const double bus_bytes_per_second = 62.5e6 / 8;
    const double simulated_seconds = 10;
    setenv("XDG_CACHE_HOME", bench_path("cache"), 1);
    const char *words[] = {bench_path("panelsim"),
                           "arduino",
                           "testbench/bench/frames.ino",
                           "--panel=st7789-240x320",
                           "--map=dc=9",
                           "--start=running",
                           "--headless",
                           "--until=1us",
                           NULL};
    bench_program_seconds(words, 1);
    bench_report_limit("arduino: start from a cached build", bench_program_seconds(words, 3), "s", 0.5);
    words[COUNT_OF(words) - 2] = "--until=10s";
    bench_report("arduino: SPI.transfer() byte by byte",
                 bus_bytes_per_second * simulated_seconds / bench_program_seconds(words, 3), "bytes", "a 62.5 MHz bus",
                 bus_bytes_per_second, 0);
}
