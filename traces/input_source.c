/* The stages from a descriptor to plain bytes: waiting and reading, gzip, then UTF-16. */
#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "traces/input_state.h"

enum { IDLE_MILLISECONDS = 20, GZIP_WINDOW_BITS = 15 + 16, GZIP_MAGIC = 0x1F, GZIP_MAGIC_2 = 0x8B };

typedef size_t Stage(Input *input, uint8_t *bytes, size_t room);

void input_fail(Input *input, const char *format, ...)
{
    if (!input->has_failed) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(input->error.text, sizeof input->error.text, format, arguments);
        va_end(arguments);
    }
    input->has_failed = true;
}

static bool hook_goes_on(Input *input, const Hook *hook)
{
    if (hook->call && !hook->call(hook->context)) {
        input->was_cancelled = true;
    }
    return !input->was_cancelled;
}

static bool wait_for_bytes(Input *input)
{
    struct pollfd watched = {.fd = input->descriptor, .events = POLLIN};
    if (poll(&watched, 1, 0) > 0) {
        return true;
    }
    if (!hook_goes_on(input, &input->stall)) {
        return false;
    }
    while (poll(&watched, 1, input->idle.call ? IDLE_MILLISECONDS : -1) <= 0) {
        if (!hook_goes_on(input, &input->idle)) {
            return false;
        }
    }
    return true;
}

static size_t read_source(Input *input, uint8_t *bytes, size_t room)
{
    if (input->source) {
        Error error;
        ptrdiff_t count = input->source(input->source_context, bytes, room, &error);
        if (count < 0) {
            input_fail(input, "%s", error.text);
        }
        return (size_t)MAX(count, 0);
    }
    while (!input->is_folder && !input->was_cancelled && (!input->is_live || wait_for_bytes(input))) {
        ssize_t count = read(input->descriptor, bytes, room);
        if (count >= 0) {
            input->position += count;
            return (size_t)count;
        }
        if (errno != EINTR && errno != EAGAIN) {
            input_fail(input, "%s: %s", input->name, strerror(errno));
            break;
        }
    }
    return 0;
}

static size_t backlog_size(const Backlog *backlog)
{
    return backlog->end - backlog->start;
}

/* Returns false if the stage ends before `wanted` bytes are there. */
static bool backlog_fill(Input *input, Backlog *backlog, Stage *stage, size_t wanted)
{
    while (backlog_size(backlog) < wanted) {
        memmove(backlog->bytes, backlog->bytes + backlog->start, backlog_size(backlog));
        backlog->end -= backlog->start;
        backlog->start = 0;
        size_t count = stage(input, backlog->bytes + backlog->end, sizeof backlog->bytes - backlog->end);
        if (count == 0) {
            return false;
        }
        backlog->end += count;
    }
    return true;
}

/* The backlog first, and then straight from the stage. */
static size_t pass_through(Input *input, Backlog *backlog, Stage *stage, uint8_t *bytes, size_t room)
{
    size_t count = MIN(backlog_size(backlog), room);
    if (count == 0) {
        return stage(input, bytes, room);
    }
    memcpy(bytes, backlog->bytes + backlog->start, count);
    backlog->start += count;
    return count;
}

static bool gzip_member_follows(Input *input)
{
    const Backlog *raw = &input->raw;
    return backlog_fill(input, &input->raw, read_source, 2) && raw->bytes[raw->start] == GZIP_MAGIC &&
           raw->bytes[raw->start + 1] == GZIP_MAGIC_2;
}

static size_t read_unzipped(Input *input, uint8_t *bytes, size_t room)
{
    if (!input->is_gzip) {
        return pass_through(input, &input->raw, read_source, bytes, room);
    }
    z_stream *inflater = &input->inflater;
    inflater->next_out = bytes;
    inflater->avail_out = (uInt)room;
    while (inflater->avail_out == room && !input->has_failed) {
        if (input->is_between_members && (!gzip_member_follows(input) || inflateReset(inflater) != Z_OK)) {
            break;
        }
        inflater->next_in = input->raw.bytes + input->raw.start;
        inflater->avail_in = (uInt)backlog_size(&input->raw);
        int status = inflate(inflater, Z_NO_FLUSH);
        input->raw.start = input->raw.end - inflater->avail_in;
        input->is_between_members = status == Z_STREAM_END;
        if (status == Z_BUF_ERROR && !backlog_fill(input, &input->raw, read_source, backlog_size(&input->raw) + 1)) {
            input->was_cut = !input->was_cancelled;
            break;
        }
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
            input_fail(input, "%s: the gzip data is damaged (%s)", input->name,
                       inflater->msg ? inflater->msg : zError(status));
        }
    }
    return room - inflater->avail_out;
}

static void begin(Input *input)
{
    input->has_begun = true;
    if (gzip_member_follows(input)) {
        input->is_gzip = inflateInit2(&input->inflater, GZIP_WINDOW_BITS) == Z_OK;
        if (!input->is_gzip) {
            input_fail(input, "%s: out of memory", input->name);
        }
    }
    Backlog *text = &input->unzipped;
    backlog_fill(input, text, read_unzipped, 4);
    const uint8_t *first = text->bytes;
    /* Binary formats begin with zeros too, but text has no character 0. */
    if (text->end >= 4 && (!(first[0] | first[1]) || !(first[2] | first[3]))) {
        return;
    }
    input->encoding = text_detect_encoding(first, text->end, &text->start);
    input->has_mark = text->start > 0;
}

size_t input_decode(Input *input, uint8_t *bytes, size_t room)
{
    if (!input->has_begun) {
        begin(input);
    }
    Backlog *text = &input->unzipped;
    if (input->encoding == ENCODING_UTF8) {
        return pass_through(input, text, read_unzipped, bytes, room);
    }
    size_t count = 0;
    do {
        size_t consumed = 0;
        count = text_from_utf16(input->encoding, text->bytes + text->start, MIN(backlog_size(text), room / 2),
                                (char *)bytes, &consumed);
        text->start += consumed;
    } while (count == 0 && backlog_fill(input, text, read_unzipped, backlog_size(text) + 1));
    return count;
}

void input_reset_decoder(Input *input)
{
    if (input->is_gzip) {
        inflateEnd(&input->inflater);
    }
    input->inflater = (z_stream){0};
    input->has_begun = input->is_gzip = input->is_between_members = input->has_mark = input->was_cut = false;
    input->encoding = ENCODING_UTF8;
    input->raw.start = input->raw.end = input->unzipped.start = input->unzipped.end = 0;
}
