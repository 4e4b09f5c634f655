/* The statements that make traffic on the panel's buses. */
#include <stdlib.h>
#include <string.h>

#include "sim/host/host.h"
#include "sim/host/video.h"
#include "sim/support/units.h"
#include "traces/png_reader.h"
#include "traces/script/statement.h"

enum { REPEAT_CHUNK = 1 << 16, SHOWN_BYTES = 32 };

static bool run_clock(Script *script)
{
    int64_t hertz = 0;
    if (!parse_frequency(script_remainder(script), &hertz, script->error)) {
        return false;
    }
    if (hertz > UINT32_MAX) {
        return FAIL(script->error, "the bus clock is over the limit of 4 GHz");
    }
    return script_after(script, panelsim_set_clock(script->panel, (uint32_t)hertz));
}

static bool take_some_bytes(Script *script)
{
    return script_bytes(script, NULL, &script->sent) && (script->sent.count || script_misused(script));
}

static bool run_command(Script *script)
{
    const ByteList *sent = &script->sent;
    return take_some_bytes(script) &&
           script_after(script, panelsim_command(script->panel, sent->bytes[0], sent->bytes + 1, sent->count - 1));
}

static bool run_data(Script *script)
{
    return take_some_bytes(script) &&
           script_after(script, panelsim_data(script->panel, script->sent.bytes, script->sent.count));
}

static bool run_repeat(Script *script)
{
    int64_t times = 0;
    if (!script_number(script, 0, SCRIPT_MAX_REPEATED_BYTES, &times) || !take_some_bytes(script)) {
        return false;
    }
    size_t length = script->sent.count;
    if ((uint64_t)times * length > SCRIPT_MAX_REPEATED_BYTES) {
        return FAIL(script->error, "this is over the limit of %d bytes for one 'repeat'", SCRIPT_MAX_REPEATED_BYTES);
    }
    size_t at_once = MIN((size_t)times, REPEAT_CHUNK / length + 1);
    if (!script_reserve(script, &script->sent, at_once * length)) {
        return false;
    }
    for (size_t i = length; i < at_once * length; i++) {
        script->sent.bytes[i] = script->sent.bytes[i - length];
    }
    for (size_t left = (size_t)times; left; left -= at_once) {
        at_once = MIN(at_once, left);
        if (!script_after(script, panelsim_data(script->panel, script->sent.bytes, at_once * length))) {
            return false;
        }
    }
    return true;
}

static bool run_words(Script *script)
{
    uint32_t *words = malloc((strlen(script->rest) / 2 + 1) * sizeof *words);
    size_t count = 0;
    bool is_read = words || FAIL(script->error, "out of memory");
    for (const char *word = script_word(script); word && is_read; word = script_word(script)) {
        is_read = parse_hex(word, 0xFFFFFF, &words[count++], script->error);
    }
    bool goes_on = is_read && (count || script_misused(script)) &&
                   script_after(script, host_send_words(script->panel, words, count));
    free(words);
    return goes_on;
}

/* ---- Reads ---- */

/* Reads "= BYTES" if that follows, and makes room for the reply. */
static bool prepare_read(Script *script, size_t count)
{
    script->expected.count = 0;
    script->received.count = count;
    if (script_accept(script, "=")) {
        if (!script_bytes(script, NULL, &script->expected)) {
            return false;
        }
        if (script->expected.count != count) {
            return FAIL(script->error, "%zu bytes are read, but %zu follow the '='", count, script->expected.count);
        }
    }
    return script_end(script) && script_reserve(script, &script->received, count);
}

static Error bytes_text(const ByteList *list, size_t first)
{
    Error text = {""};
    size_t end = MIN(list->count, first + SHOWN_BYTES);
    error_append(&text, "%s", first ? " ..." : "");
    for (size_t i = first; i < end; i++) {
        error_append(&text, " %02X", list->bytes[i]);
    }
    error_append(&text, "%s", end < list->count ? " ..." : "");
    return text;
}

static bool judge_read(Script *script, panelsim_status status)
{
    const ByteList *received = &script->received;
    const ByteList *expected = &script->expected;
    if (status != PANELSIM_OK || !received->count) {
        return script_after(script, status);
    }
    size_t same = 0;
    while (same < expected->count && received->bytes[same] == expected->bytes[same]) {
        same++;
    }
    if (!expected->count) {
        script_show(script, false, "read%s", bytes_text(received, 0).text);
    } else if (same < expected->count) {
        size_t first = same - same % SHOWN_BYTES;
        script_show(script, true, "read%s, but expected%s (byte %zu differs)", bytes_text(received, first).text,
                    bytes_text(expected, first).text, same + 1);
    }
    return true;
}

static bool run_read(Script *script)
{
    int64_t count = 0;
    return script_number(script, 1, SCRIPT_MAX_READ, &count) && prepare_read(script, (size_t)count) &&
           judge_read(script, panelsim_read(script->panel, script->received.bytes, (size_t)count));
}

static bool run_register_write(Script *script)
{
    uint32_t address = 0;
    uint32_t value = 0;
    return script_hex(script, 0xFF, &address) && script_hex(script, 0xFF, &value) && script_end(script) &&
           script_after(script, host_write_register(script->panel, (uint8_t)address, (uint8_t)value));
}

static bool run_register_read(Script *script)
{
    uint32_t address = 0;
    return script_hex(script, 0xFF, &address) && prepare_read(script, 1) &&
           judge_read(script, host_read_register(script->panel, (uint8_t)address, script->received.bytes));
}

static bool run_i2c(Script *script)
{
    uint32_t address = 0;
    int64_t count = 0;
    ByteList *sent = &script->sent;
    sent->count = 0;
    if (!script_hex(script, 0x7F, &address)) {
        return false;
    }
    bool writes = script_accept(script, "write");
    if (writes && !script_bytes(script, "read", sent)) {
        return false;
    }
    bool reads = script_accept(script, "read");
    if (!writes && !reads) {
        return script_misused(script);
    }
    return (!reads || script_number(script, 1, SCRIPT_MAX_READ, &count)) && prepare_read(script, (size_t)count) &&
           judge_read(script, panelsim_i2c_transfer(script->panel, (uint8_t)address, sent->bytes, sent->count,
                                                    script->received.bytes, (size_t)count));
}

/* ---- Pictures ---- */

static bool load_picture(Script *script, Picture *picture)
{
    char path[PATH_MAX];
    return script_path(script, script_remainder(script), path) && picture_load_png(path, picture, script->error);
}

static bool run_image(Script *script)
{
    Picture picture = {0};
    bool goes_on = load_picture(script, &picture) && script_after(script, host_send_picture(script->panel, &picture));
    free(picture.pixels);
    return goes_on;
}

/* The count comes last, as the file's name may hold spaces. Without one, it is a single frame. */
static bool take_frame_count(Script *script, int64_t *frames)
{
    char *end = script->rest + strlen(script->rest);
    while (end > script->rest && strchr(" \t,;", end[-1])) {
        *--end = '\0';
    }
    char *count = end;
    while (count > script->rest && !strchr(" \t,;", count[-1])) {
        count--;
    }
    *frames = 1;
    if (count == script->rest || strpbrk(count, ".\"")) {
        return true;
    }
    count[-1] = '\0';
    return parse_integer(count, 0, SCRIPT_MAX_FRAMES, frames, script->error);
}

static bool run_video(Script *script)
{
    int64_t frames = 0;
    panelsim_video_mode mode;
    Picture picture = {0};
    bool goes_on = take_frame_count(script, &frames) && load_picture(script, &picture) &&
                   script_after(script, host_typical_video_mode(script->panel, &mode));
    if (goes_on && (picture.width != mode.width || picture.height != mode.height)) {
        goes_on = FAIL(script->error, "the picture is %dx%d, and a frame of %s is %dx%d", picture.width, picture.height,
                       script->panel->name, mode.width, mode.height);
    }
    for (; goes_on && frames > 0; frames--) {
        goes_on = script_after(script, panelsim_video_frame(script->panel, NULL, picture.pixels));
    }
    free(picture.pixels);
    return goes_on;
}

const Statement bus_statements[] = {
    {"data", "data F8 00", run_data},
    {"cmd", "cmd 2A 00 00 00 EF", run_command},
    {"repeat", "repeat 57600 F8 00", run_repeat},
    {"words", "words 3FFFF 00FC0", run_words},
    {"clock", "clock 40MHz", run_clock},
    {"read", "read 3 = 85 85 52", run_read},
    {"reg", "reg 19 4D", run_register_write},
    {"reg-read", "reg-read 19 = 4D", run_register_read},
    {"i2c", "i2c 5C write 40 read 2 = 0E 32", run_i2c},
    {"image", "image logo.png", run_image, true},
    {"video", "video logo.png 30", run_video, true},
    {NULL},
};
