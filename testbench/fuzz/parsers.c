/* The targets that read files.
 *
 * For the replays, an input's first line holds options, which are checked but write nothing. The rest is the file; or,
 * for an archive or a folder, its members, each after a form feed and a line with its name. */
#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#ifdef HAVE_FST
#include <fstapi.h>
#endif

#include "frontends/app/rig_options.h"
#include "frontends/app/touch_plan.h"
#include "frontends/avr/firmware.h"
#include "frontends/cli/playback.h"
#include "frontends/cli/subcommand.h"
#include "frontends/lut/lut.h"
#include "frontends/output/nvm_file.h"
#include "frontends/output/pixel_question.h"
#include "frontends/suite/results.h"
#include "models/catalogue.h"
#include "sim/host/host.h"
#include "sim/support/units.h"
#include "testbench/fuzz/targets.h"

enum { NAME_MAX_SIZE = 32, MAX_WORDS = 64 };

static char folder[] = "/tmp/panelsim-fuzz-XXXXXX";

static void empty_folder(void)
{
    DIR *files = opendir(folder);
    for (const struct dirent *file; files && (file = readdir(files));) {
        unlinkat(dirfd(files), file->d_name, 0);
    }
    if (files) {
        closedir(files);
    }
}

static void remove_folder(void)
{
    empty_folder();
    rmdir(folder);
}

/* The path lasts until the next call. */
static const char *write_file(const char *name, Bytes content)
{
    static bool has_folder;
    static char path[sizeof folder + NAME_MAX_SIZE];
    if (!has_folder) {
        has_folder = mkdtemp(folder) && atexit(remove_folder) == 0;
    }
    snprintf(path, sizeof path, "%s/%s", folder, name);
    unlink(path); /* some file systems flush a file that is truncated */
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(content.bytes, 1, content.size, file) != content.size || fclose(file) != 0) {
        abort();
    }
    return path;
}

/* What comes before the mark, which is skipped too. */
static Bytes take_until(Bytes *input, char mark)
{
    const uint8_t *end = memchr(input->bytes, mark, input->size);
    Bytes part = {input->bytes, end ? (size_t)(end - input->bytes) : input->size};
    size_t used = part.size + (end != NULL);
    *input = (Bytes){input->bytes + used, input->size - used};
    return part;
}

/* The name cannot lead out of the folder. */
static Bytes take_member(Bytes *input, char name[NAME_MAX_SIZE], bool allows_slashes)
{
    Bytes member = take_until(input, '\f');
    Bytes line = take_until(&member, '\n');
    snprintf(name, NAME_MAX_SIZE, "_");
    for (size_t i = 0; i < MIN(line.size, NAME_MAX_SIZE - 1); i++) {
        int letter = line.bytes[i];
        bool is_safe = letter == '/' ? allows_slashes : isalnum(letter) || (i > 0 && isgraph(letter));
        name[i] = (char)(is_safe ? letter : '_');
        name[i + 1] = '\0';
    }
    return member;
}

static char *copy_text(Bytes input)
{
    char *text = strndup((const char *)input.bytes, input.size);
    if (!text) {
        abort();
    }
    return text;
}

static bool play(Playback *playback, panelsim *panel, const RigOptions *options, Error *error)
{
    static TouchPlan touches;
    static Budget budget;
    RigChoices choices;
    Point question;
    const char *why = options->questions.count ? options->questions.words[0] : NULL;
    memset(&touches, 0, sizeof touches);
    budget_start(&budget, panel);
    if (!rig_options_resolve(options, panel, &choices, error) ||
        !touch_plan_start(&touches, panel, &options->touches, error) ||
        (why && !pixel_question_parse(panel, why, choices.degrees, &question, error)) ||
        playback_run(playback, panel, NULL, error) == EXIT_BAD_INPUT) {
        return false;
    }
    host_finish(panel);
    panelsim_settle(panel);
    panelsim_review(panel);
    if (why) {
        pixel_question_print(panel, question, choices.degrees, stderr);
    }
    return true;
}

static bool replay(Bytes command_line, const char *path, Error *error)
{
    char *text = copy_text(command_line);
    char *words[MAX_WORDS];
    int count = 0;
    for (char *rest = text; rest && count < MAX_WORDS;) {
        words[count] = strsep(&rest, " ");
        count += words[count][0] != '\0';
    }
    Playback playback = {0};
    RigOptions options;
    WordList operands;
    bool is_parsed =
        subcommand_parse(&replay_command, count, words, &playback.capture_options, &options, &operands, 0, 0, error);
    panelsim *panel = is_parsed ? playback_open(&playback, path, &options, error) : NULL;
    bool is_played = panel && play(&playback, panel, &options, error);
    playback_close(&playback);
    panelsim_destroy(panel);
    free(text);
    return is_played;
}

bool fuzz_replay(Bytes input, const char *subject, Error *error)
{
    (void)subject;
    Bytes command_line = take_until(&input, '\n');
    return replay(command_line, write_file("input", input), error);
}

static void put_number(FILE *out, uint64_t number, int size)
{
    for (int i = 0; i < size; i++, number >>= 8) {
        fputc((int)(number & 0xFF), out);
    }
}

/* Writes the members, or their entries in the directory (APPNOTE 4.3.7, 4.3.12), and returns their count. */
static size_t put_members(FILE *out, Bytes input, bool is_directory)
{
    enum { LOCAL_HEADER_SIZE = 30 };
    size_t count = 0;
    for (size_t offset = 0; input.size; count++) {
        char name[NAME_MAX_SIZE];
        Bytes member = take_member(&input, name, true);
        fputs(is_directory ? "PK\1\2" : "PK\3\4", out);
        put_number(out, 0, is_directory ? 12 : 10);
        put_number(out, crc32_z(0, member.bytes, member.size), 4);
        put_number(out, member.size, 4);
        put_number(out, member.size, 4);
        put_number(out, strlen(name), is_directory ? 14 : 4);
        put_number(out, offset, is_directory ? 4 : 0);
        fputs(name, out);
        fwrite(member.bytes, 1, is_directory ? 0 : member.size, out);
        offset += LOCAL_HEADER_SIZE + strlen(name) + member.size;
    }
    return count;
}

/* The members are packed here, so that no checksum stands between the fuzzer and their readers. */
bool fuzz_archive(Bytes input, const char *subject, Error *error)
{
    (void)subject;
    Bytes command_line = take_until(&input, '\n');
    const char *path = write_file("input", (Bytes){take_until(&input, '\f').bytes, 0});
    FILE *out = fopen(path, "ab");
    if (!out) {
        abort();
    }
    size_t count = put_members(out, input, false);
    long directory = ftell(out);
    put_members(out, input, true);
    fputs("PK\5\6", out);
    put_number(out, 0, 6);
    put_number(out, count, 6);
    put_number(out, (uint64_t)directory, 6);
    fclose(out);
    return replay(command_line, path, error);
}

#ifdef HAVE_FST
/* GTKWave's writer makes a sound file with odd signals and times, since its reader is not ours to test. */
bool fuzz_fst(Bytes input, const char *command_line, Error *error)
{
    const char *path = write_file("input", (Bytes){input.bytes, 0});
    void *writer = fstWriterCreate(path, 1);
    fstWriterSetTimescale(writer, -9 - (int)(take_number(&input, 1) % 7));
    fstWriterSetScope(writer, FST_ST_VCD_MODULE, "top", NULL);
    fstHandle count = (fstHandle)take_number(&input, 1);
    count = MAX(count, 2);
    for (fstHandle i = 0; i < count; i++) {
        char name[16];
        snprintf(name, sizeof name, "s%u", i);
        uint32_t width = i % 32 == 2 ? 1 + (uint32_t)take_number(&input, 1) : 1;
        fstWriterCreateVar(writer, FST_VT_VCD_WIRE, FST_VD_IMPLICIT, width, name, 0);
    }
    uint64_t time = 0;
    do {
        char value[UINT8_MAX + 1];
        memset(value, "01xz"[take_number(&input, 1) % 4], sizeof value);
        fstWriterEmitTimeChange(writer, time += take_number(&input, 3));
        fstWriterEmitValueChange(writer, 1 + (fstHandle)take_number(&input, 1) % count, value);
    } while (input.size);
    fstWriterClose(writer);
    return replay((Bytes){(const uint8_t *)command_line, strlen(command_line)}, path, error);
}
#endif

bool fuzz_folder(Bytes input, const char *subject, Error *error)
{
    (void)subject;
    Bytes command_line = take_until(&input, '\n');
    empty_folder();
    do {
        char name[NAME_MAX_SIZE];
        Bytes member = take_member(&input, name, false);
        write_file(name, member);
    } while (input.size);
    return replay(command_line, folder, error);
}

/* Starts and refreshes whichever chip it is, shows every view, and destroys the panel. */
static void exercise(panelsim *panel)
{
    int width = 0, height = 0;
    panelsim_start_running(panel);
    panelsim_touch(panel, (const int[]){0, 0}, 1);
    panelsim_command(panel, EPD_ACTIVATE, NULL, 0);
    panelsim_delay(panel, 20 * TIME_MS);
    panelsim_settle(panel);
    panelsim_picture(panel, PANELSIM_VIEW_PIXELS, &width, &height);
    panelsim_picture(panel, PANELSIM_VIEW_OPTICAL, &width, &height);
    panelsim_picture(panel, PANELSIM_VIEW_RAM, &width, &height);
    panelsim_review(panel);
    panelsim_destroy(panel);
}

bool fuzz_panel_file(Bytes input, const char *subject, Error *error)
{
    panelsim *panel = catalogue_create_panel(write_file("input", input), subject, error);
    if (panel) {
        exercise(panel);
    }
    return panel != NULL;
}

bool fuzz_nvm_file(Bytes input, const char *subject, Error *error)
{
    panelsim *panel = catalogue_create_panel(subject, NULL, error);
    if (!panel || !nvm_file_load(panel, write_file("input", input), error)) {
        panelsim_destroy(panel);
        return false;
    }
    exercise(panel);
    return true;
}

bool fuzz_units(Bytes input, const char *subject, Error *error)
{
    (void)subject;
    char *text = copy_text(input);
    int64_t time = 0, hertz = 1, integer = 0;
    uint32_t hex = 0;
    double real = 0;
    bool is_time = parse_time(text, &time, error), is_rate = parse_frequency(text, &hertz, error);
    bool is_integer = parse_integer(text, -99, 99, &integer, error), is_hex = parse_hex(text, 0xFF, &hex, error);
    bool is_real = parse_real(text, -1, 1, &real, error);
    free(text);
    /* What is accepted is in range, and can be read again as it is printed. */
    if ((is_time && !parse_time(time_text(time).text, &time, error)) ||
        (is_rate && !parse_frequency(frequency_text((double)hertz).text, &hertz, error)) ||
        (is_integer && llabs(integer) > 99) || (is_hex && hex > 0xFF) || (is_real && !(real >= -1 && real <= 1))) {
        abort();
    }
    return is_time || is_rate || is_integer || is_hex || is_real;
}

bool fuzz_lut(Bytes input, const char *subject, Error *error)
{
    static panelsim *panel;
    if (!panel) {
        panel = catalogue_create_panel(subject, NULL, error);
        panel_power_up(panel);
    }
    WaveformSetup setup = il3829_waveform_setup(panel);
    LutList list = {0};
    char *text = copy_text(input);
    bool is_read = lut_parse_text(text, &setup, &list, error);
    free(text);
    for (size_t i = 0; is_read && i < list.count; i++) {
        lut_print(stderr, &list.luts[i]);
    }
    return is_read;
}

bool fuzz_firmware(Bytes input, const char *subject, Error *error)
{
    (void)subject;
    Firmware *firmware = firmware_read(write_file("input", input), error);
    bool is_read = firmware != NULL;
    free(firmware);
    return is_read;
}

/* The cases are read, and never run. */
bool fuzz_suite(Bytes input, const char *subject, Error *error)
{
    (void)subject;
    Case *cases = NULL;
    bool is_read = suite_read(write_file("input", input), &cases, error);
    if (is_read) {
        cases_free(cases);
    }
    return is_read;
}

bool fuzz_results(Bytes input, const char *subject, Error *error)
{
    (void)subject;
    cJSON *results = cJSON_CreateArray();
    bool is_read = results_read(results, write_file("input", input), error);
    if (is_read) {
        results_add_missing(results, NULL);
        summary_write(results, stderr);
        junit_write(results, stderr);
        html_write(results, stderr);
    }
    cJSON_Delete(results);
    return is_read;
}
