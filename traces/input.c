#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "traces/input_state.h"

/* What a pipe or a gzip file may put into a temporary file. */
#define COPY_LIMIT (INT64_C(4) << 30)

static Input *create(const char *name, Error *error)
{
    Input *input = calloc(1, sizeof *input);
    if (input) {
        input->descriptor = -1;
        input->name = strdup(name);
        input->capacity = 2 * INPUT_BLOCK;
        input->buffer = calloc(input->capacity + INPUT_PADDING, 1);
    }
    if (!input || !input->name || !input->buffer) {
        error_set(error, "%s: out of memory", name);
        input_close(input);
        return NULL;
    }
    return input;
}

Input *input_open(const char *path, Error *error)
{
    bool is_standard_input = strcmp(path, "-") == 0;
    Input *input = create(is_standard_input ? "standard input" : path, error);
    if (!input) {
        return NULL;
    }
    input->is_standard_input = is_standard_input;
    input->descriptor = is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0) {
        error_set(error, "%s: %s", input->name, strerror(errno));
        input_close(input);
        return NULL;
    }
    input->is_folder = S_ISDIR(status.st_mode);
    input->is_live = !input->is_folder && !S_ISREG(status.st_mode);
    if (S_ISREG(status.st_mode)) {
        input->origin = lseek(input->descriptor, 0, SEEK_CUR);
        input->size = status.st_size - input->origin;
    }
    return input;
}

Input *input_from_source(const char *name, InputSource *source, void *context, Error *error)
{
    Input *input = create(name, error);
    if (input) {
        input->source = source;
        input->source_context = context;
    }
    return input;
}

void input_close(Input *input)
{
    if (!input) {
        return;
    }
    input_reset_decoder(input);
    if (input->descriptor >= 0 && !input->is_standard_input) {
        close(input->descriptor);
    }
    if (input->copy) {
        fclose(input->copy);
    }
    free(input->buffer);
    free(input->name);
    free(input);
}

const char *input_name(const Input *input)
{
    return input->name;
}

bool input_is_folder(const Input *input)
{
    return input->is_folder;
}

bool input_is_live(const Input *input)
{
    return input->is_live;
}

double input_progress(const Input *input)
{
    return input->size > 0 ? MIN((double)input->position / (double)input->size, 1) : -1;
}

void input_on_idle(Input *input, InputCallback *idle, void *context)
{
    input->idle = (Hook){idle, context};
}

void input_on_stall(Input *input, InputCallback *stall, void *context)
{
    input->stall = (Hook){stall, context};
}

static void add_to_copy(Input *input, const uint8_t *bytes, size_t count)
{
    if (input->copy_size + (int64_t)count > COPY_LIMIT) {
        input_fail(input, "%s: more than the limit of %d GB would go to a temporary file; give it as a plain file",
                   input->name, (int)(COPY_LIMIT >> 30));
    } else if (fwrite(bytes, 1, count, input->copy) != count || fflush(input->copy) != 0) {
        input_fail(input, "%s: cannot copy it to a temporary file: %s", input->name, strerror(errno));
    }
    input->copy_size += (int64_t)count;
    input->copy_position = input->copy_size;
}

static size_t next_bytes(Input *input, uint8_t *bytes, size_t room)
{
    if (input->copy_position < input->copy_size) {
        ssize_t count = pread(fileno(input->copy), bytes, room, input->copy_position);
        if (count <= 0) {
            input_fail(input, "%s: cannot read its temporary copy", input->name);
            return 0;
        }
        input->copy_position += count;
        return (size_t)count;
    }
    size_t count = input_decode(input, bytes, room);
    if (input->is_keeping) {
        add_to_copy(input, bytes, count);
    }
    return count;
}

static bool make_room(Input *input)
{
    if (input->start > 0) {
        memmove(input->buffer, input->buffer + input->start, input->end - input->start);
        input->end -= input->start;
        input->start = 0;
    }
    if (input->capacity - input->end < INPUT_BLOCK) {
        uint8_t *larger = realloc(input->buffer, 2 * input->capacity + INPUT_PADDING);
        if (!larger) {
            input_fail(input, "%s: out of memory", input->name);
            return false;
        }
        input->buffer = larger;
        input->capacity *= 2;
    }
    return true;
}

size_t input_peek(Input *input, size_t wanted, const uint8_t **bytes)
{
    while (input->end - input->start < wanted && !input->has_ended && !input->has_failed) {
        size_t count = make_room(input) ? next_bytes(input, input->buffer + input->end, INPUT_BLOCK) : 0;
        input->end += count;
        input->has_ended = count == 0;
        memset(input->buffer + input->end, 0, INPUT_PADDING);
    }
    *bytes = input->buffer + input->start;
    return input->end - input->start;
}

void input_skip(Input *input, size_t count)
{
    input->start += count;
}

char *input_line(Input *input, size_t *length)
{
    const uint8_t *bytes = NULL;
    size_t size = input_peek(input, 1, &bytes);
    /* The LF of a CRLF is dropped only now, since looking for it might have meant waiting. */
    if (input->follows_return && size > 0 && bytes[0] == '\n') {
        input_skip(input, 1);
        size = input_peek(input, 1, &bytes);
    }
    size_t at = 0;
    while (at < size && at <= INPUT_LINE_LIMIT) {
        at += strcspn((const char *)bytes + at, "\r\n");
        if (at < size && bytes[at] != 0) {
            break;
        }
        at += at < size;
        size = input_peek(input, at + 1, &bytes);
    }
    if (at > INPUT_LINE_LIMIT) {
        input_fail(input, "%s:%" PRIu64 ": the line is longer than the limit of %d MB", input->name,
                   input->line_number + 1, INPUT_LINE_LIMIT >> 20);
        return NULL;
    }
    if (size == 0 || (at == size && (input->has_failed || input->was_cancelled))) {
        return NULL;
    }
    char *line = (char *)input->buffer + input->start;
    input->line_was_ended = at < size;
    input->follows_return = line[at] == '\r';
    input->line_number++;
    line[at] = 0;
    input_skip(input, at + input->line_was_ended);
    if (length) {
        *length = at;
    }
    return line;
}

uint64_t input_line_number(const Input *input)
{
    return input->line_number;
}

bool input_line_was_ended(const Input *input)
{
    return input->line_was_ended;
}

bool input_check(const Input *input, Error *error)
{
    return !input->has_failed || FAIL(error, "%s", input->error.text);
}

bool input_was_cut(const Input *input)
{
    return input->was_cut;
}

bool input_was_cancelled(const Input *input)
{
    return input->was_cancelled;
}

static bool begin_copy(Input *input, Error *error)
{
    if (!input->copy) {
        input->copy = tmpfile();
        if (!input->copy) {
            return FAIL(error, "%s: cannot make a temporary file: %s", input->name, strerror(errno));
        }
        input->is_keeping = true;
        add_to_copy(input, input->buffer, input->end);
    }
    return input_check(input, error);
}

bool input_keep(Input *input, Error *error)
{
    return !input->is_live || begin_copy(input, error);
}

void input_stop_keeping(Input *input)
{
    input->is_keeping = false;
}

bool input_rewind(Input *input, Error *error)
{
    if (input->copy && input->is_keeping) {
        input->copy_position = 0;
    } else if (!input->copy && lseek(input->descriptor, input->origin, SEEK_SET) >= 0) {
        input_reset_decoder(input);
        input->position = 0;
    } else {
        return FAIL(error, "%s cannot be read a second time", input->name);
    }
    input->start = input->end = 0;
    input->line_number = 0;
    input->has_ended = input->follows_return = false;
    memset(input->buffer, 0, INPUT_PADDING);
    return input_check(input, error);
}

int input_as_file(Input *input, Error *error)
{
    const uint8_t *bytes = NULL;
    input_peek(input, 1, &bytes);
    if (input->size > 0 && input->origin == 0 && !input->is_gzip && !input->has_mark &&
        input->encoding == ENCODING_UTF8) {
        return input->descriptor;
    }
    if (!begin_copy(input, error)) {
        return -1;
    }
    for (size_t size = 0; (size = input_peek(input, 1, &bytes)) > 0;) {
        input_skip(input, size);
    }
    return input_check(input, error) ? fileno(input->copy) : -1;
}
