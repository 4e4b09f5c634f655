/* The whole program on capture files, against the tools that people use on them today. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/random.h"
#include "testbench/bench/bench.h"

enum {
    WIDTH = 240,
    HEIGHT = 320,
    FRAME_BYTES = 2 * WIDTH * HEIGHT,
    CHUNK = 4 << 20,
    SAMPLE_NS = 10,
    MEMBERS_MAX = 64,
    ZIP_WORDS = 5
};
enum { CS = 1, DC = 2, SCK = 4, MOSI = 8, LINES = 4 };

/* At 100 MHz, with four samples to a bit. */
typedef struct {
    uint8_t *samples;
    size_t count;
} Recording;

static void hold(Recording *recording, unsigned levels, size_t count)
{
    memset(recording->samples + recording->count, (int)levels, count);
    recording->count += count;
}

static void send(Recording *recording, unsigned dc, unsigned byte)
{
    for (int bit = 7; bit >= 0; bit--) {
        unsigned levels = dc | (byte >> bit & 1 ? MOSI : 0);
        hold(recording, levels, 2);
        hold(recording, levels | SCK, 2);
    }
}

static Recording record(int frames)
{
    Recording recording = {malloc((size_t)frames * (FRAME_BYTES + 2) * 32)};
    Random random = {1};
    if (!recording.samples) {
        abort();
    }
    for (int frame = 0; frame < frames; frame++) {
        hold(&recording, CS, 8);
        hold(&recording, 0, 4);
        send(&recording, 0, 0x2C);
        for (int i = 0; i < FRAME_BYTES; i++) {
            send(&recording, DC, random_below(&random, 256));
        }
        hold(&recording, DC, 4);
        hold(&recording, CS, 8);
    }
    return recording;
}

/* The words of a command that zips some files. */
typedef struct {
    const char *words[MEMBERS_MAX];
    size_t count;
} Zip;

static void add_member(Zip *zip, const char *name, const void *bytes, size_t size)
{
    char relative[64];
    snprintf(relative, sizeof relative, "bench/%s", name);
    zip->words[zip->count] = bench_path(relative);
    FILE *out = fopen(zip->words[zip->count++], "w");
    if (!out || fwrite(bytes, 1, size, out) != size || fclose(out) != 0) {
        abort();
    }
}

static const char *write_session(const char *name, int frames, size_t idle_chunks)
{
    static const char metadata[] = "[device 1]\ncapturefile=logic-1\ntotal probes=4\nsamplerate=100 MHz\n"
                                   "probe1=cs\nprobe2=dc\nprobe3=sck\nprobe4=mosi\nunitsize=1\n";
    const char *path = bench_path(name);
    Recording recording = record(frames), idle = {malloc(CHUNK)};
    Zip zip = {{"python3", "-m", "zipfile", "-c", path}, ZIP_WORDS};
    if (!idle.samples) {
        abort();
    }
    hold(&idle, CS, CHUNK);
    add_member(&zip, "version", "2", 1);
    add_member(&zip, "metadata", metadata, strlen(metadata));
    for (size_t i = 0; i < (recording.count + CHUNK - 1) / CHUNK + idle_chunks; i++) {
        char member[32];
        snprintf(member, sizeof member, "logic-1-%zu", i + 1);
        bool is_idle = i * CHUNK >= recording.count;
        add_member(&zip, member, is_idle ? idle.samples : recording.samples + i * CHUNK,
                   is_idle ? CHUNK : MIN(CHUNK, recording.count - i * CHUNK));
    }
    bench_program_seconds(zip.words, 1);
    while (zip.count > ZIP_WORDS) {
        remove(zip.words[--zip.count]);
    }
    free(recording.samples);
    free(idle.samples);
    return path;
}

static const char *write_dump(const char *name, int frames)
{
    const char *path = bench_path(name);
    Recording recording = record(frames);
    FILE *out = fopen(path, "w");
    if (!out) {
        abort();
    }
    fputs("$timescale 1ns $end\n$scope module host $end\n$var wire 1 a cs $end\n$var wire 1 b dc $end\n"
          "$var wire 1 c sck $end\n$var wire 1 d mosi $end\n$upscope $end\n$enddefinitions $end\n",
          out);
    for (size_t i = 0; i < recording.count; i++) {
        unsigned changed = i ? recording.samples[i] ^ recording.samples[i - 1] : ~0U;
        if (changed) {
            fprintf(out, "#%zu\n", i * SAMPLE_NS);
        }
        for (int line = 0; line < LINES; line++) {
            if (changed >> line & 1) {
                fprintf(out, "%d%c\n", recording.samples[i] >> line & 1, 'a' + line);
            }
        }
    }
    fclose(out);
    free(recording.samples);
    return path;
}

static double replay_seconds(const char *path, int repeats)
{
    const char *argv[] = {bench_path("panelsim"), "replay", path, "--panel", "st7789-240x320", "--headless", NULL};
    return bench_program_seconds(argv, repeats);
}

BENCHMARK(replay_sr_against_sigrok)
{
    const char *path = write_session("bench/frame.sr", 1, 0);
    const char *sigrok[] = {"sigrok-cli", "-i", path, "-P", "spi:clk=sck:mosi=mosi:cs=cs", "-A", "spi=mosi-data", NULL};
    bench_report("replay of a one-frame .sr", 1 / replay_seconds(path, 20), "frames", "sigrok-cli's spi decoder",
                 1 / bench_program_seconds(sigrok, 1), 300);
}

BENCHMARK(replay_vcd_against_vcd2fst)
{
    const char *path = write_dump("bench/frame.vcd", 1);
    const char *vcd2fst[] = {"vcd2fst", path, bench_path("bench/frame.fst"), NULL};
    bench_report("replay of a one-frame VCD", 1 / replay_seconds(path, 10), "frames", "vcd2fst",
                 1 / bench_program_seconds(vcd2fst, 3), 3);
    remove(path);
}

BENCHMARK(replay_length_and_idle_time)
{
    enum { IDLE_CHUNKS = 48 }; /* two seconds, forty times the frame */
    const char *paths[] = {write_session("bench/frame.sr", 1, 0), write_session("bench/idle.sr", 1, IDLE_CHUNKS),
                           write_session("bench/frames.sr", 10, 0)};
    malloc_trim(0); /* a child's peak memory starts from ours */
    double once = replay_seconds(paths[0], 10), memory = bench_program_megabytes();
    double idle = replay_seconds(paths[1], 10), tenfold = replay_seconds(paths[2], 5);
    bench_report_limit("replay time with 2 s of idle samples added", idle / once, "times", 1.5);
    bench_report_limit("replay time at ten times the length", tenfold / once, "times", 10);
    bench_report_limit("replay memory added by ten times the length", bench_program_megabytes() - memory, "MB", 1);
    bench_report_limit("replay memory", bench_program_megabytes(), "MB", 64);
}
