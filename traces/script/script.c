#include "traces/script/script.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/support/nearest.h"
#include "traces/script/statement.h"

static const Statement *const tables[] = {bus_statements, world_statements};

static void add_place(const Script *script, Error *message)
{
    error_prefix(message, "%s:%" PRIu64 ": ", input_name(script->input), input_line_number(script->input));
}

bool script_after(Script *script, panelsim_status status)
{
    script->is_stopped = status == PANELSIM_STOPPED;
    if (status == PANELSIM_ERROR) {
        error_set(script->error, "%s", panelsim_error(script->panel));
    }
    if (status == PANELSIM_NACK) {
        script_show(script, true, "the I2C transfer was not acknowledged (NACK)");
    }
    return status == PANELSIM_OK || status == PANELSIM_NACK;
}

void script_show(Script *script, bool is_failure, const char *format, ...)
{
    Error message;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message.text, sizeof message.text, format, arguments);
    va_end(arguments);
    add_place(script, &message);
    script->has_failed |= is_failure;
    void (*show)(void *, const char *) = is_failure ? script->hooks->show_failure : script->hooks->show_reply;
    if (show) {
        show(script->hooks->context, message.text);
    }
}

static const Statement *find_statement(const char *name, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const Statement *statement = tables[i]; statement->name; statement++) {
            if (strcasecmp(statement->name, name) == 0) {
                return statement;
            }
        }
    }
    Nearest nearest = {.wanted = name};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const Statement *statement = tables[i]; statement->name; statement++) {
            nearest_offer(&nearest, statement->name);
        }
    }
    nearest_error(&nearest, "statement", error);
    return NULL;
}

static void cut_comment_after_names(char *text)
{
    bool is_quoted = false;
    for (char *at = text; *at; at++) {
        is_quoted ^= *at == '"';
        if (*at == '#' && !is_quoted && (at == text || at[-1] == ' ' || at[-1] == '\t')) {
            *at = '\0';
            return;
        }
    }
}

static bool run_line(Script *script, char *line)
{
    script->rest = line;
    char *name = script_word(script);
    char *comment = name ? strchr(name, '#') : NULL;
    if (comment) {
        *comment = '\0';
        script->rest = comment;
    }
    if (!name || !*name) {
        return true;
    }
    script->statement = find_statement(name, script->error);
    if (!script->statement) {
        return false;
    }
    if (script->statement->takes_names) {
        cut_comment_after_names(script->rest);
    } else {
        script->rest[strcspn(script->rest, "#")] = '\0';
    }
    return script->statement->run(script);
}

ScriptResult script_play(Input *input, panelsim *panel, const ScriptHooks *hooks, Error *error)
{
    Script script = {.panel = panel, .input = input, .hooks = hooks, .error = error};
    bool goes_on = true;
    while (goes_on) {
        size_t length = 0;
        char *line = input_line(input, &length);
        if (!line) {
            break;
        }
        goes_on = strlen(line) == length ? run_line(&script, line) : FAIL(error, "the line holds a zero byte");
    }
    free(script.sent.bytes);
    free(script.expected.bytes);
    free(script.received.bytes);
    if (!goes_on && !script.is_stopped && !input_was_cancelled(input)) {
        add_place(&script, error);
        return SCRIPT_UNREADABLE;
    }
    if (!input_check(input, error)) {
        return SCRIPT_UNREADABLE;
    }
    return script.has_failed ? SCRIPT_FAILED : SCRIPT_PASSED;
}
