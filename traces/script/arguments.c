/* Reads the words of one statement. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/support/units.h"
#include "traces/script/statement.h"

/* Commas and semicolons count as spaces, so that bytes can be pasted from C or from a spreadsheet. */
static bool is_separator(char character)
{
    return character == ' ' || character == '\t' || character == ',' || character == ';';
}

static bool at_end(Script *script)
{
    while (is_separator(*script->rest)) {
        script->rest++;
    }
    return !*script->rest;
}

char *script_word(Script *script)
{
    if (at_end(script)) {
        return NULL;
    }
    char *word = script->rest;
    while (*script->rest && !is_separator(*script->rest)) {
        script->rest++;
    }
    if (*script->rest) {
        *script->rest++ = '\0';
    }
    return word;
}

static bool comes_next(Script *script, const char *word)
{
    size_t length = strlen(word);
    if (at_end(script) || strncasecmp(script->rest, word, length) != 0) {
        return false;
    }
    return word[0] == '=' || !script->rest[length] || is_separator(script->rest[length]);
}

bool script_accept(Script *script, const char *word)
{
    bool is_next = comes_next(script, word);
    script->rest += is_next ? strlen(word) : 0;
    return is_next;
}

char *script_remainder(Script *script)
{
    at_end(script);
    char *text = script->rest;
    size_t length = strlen(text);
    script->rest += length;
    while (length && is_separator(text[length - 1])) {
        text[--length] = '\0';
    }
    if (length >= 2 && text[0] == '"' && text[length - 1] == '"') {
        text[length - 1] = '\0';
        text++;
    }
    return text;
}

bool script_misused(Script *script)
{
    return FAIL(script->error, "'%s' is written like this: %s", script->statement->name, script->statement->example);
}

bool script_end(Script *script)
{
    if (at_end(script)) {
        return true;
    }
    script_misused(script);
    error_prefix(script->error, "unexpected '%.60s'; ", script_word(script));
    return false;
}

bool script_number(Script *script, int64_t low, int64_t high, int64_t *value)
{
    const char *word = script_word(script);
    return word ? parse_integer(word, low, high, value, script->error) : script_misused(script);
}

bool script_hex(Script *script, uint32_t highest, uint32_t *value)
{
    const char *word = script_word(script);
    return word ? parse_hex(word, highest, value, script->error) : script_misused(script);
}

bool script_reserve(Script *script, ByteList *list, size_t count)
{
    if (count > list->capacity) {
        uint8_t *larger = realloc(list->bytes, count);
        if (!larger) {
            return FAIL(script->error, "out of memory");
        }
        list->bytes = larger;
        list->capacity = count;
    }
    return true;
}

bool script_bytes(Script *script, const char *until, ByteList *list)
{
    list->count = 0;
    if (!script_reserve(script, list, strlen(script->rest) / 2 + 1)) {
        return false;
    }
    while (!at_end(script) && !(until && comes_next(script, until))) {
        uint32_t byte = 0;
        if (!script_hex(script, 0xFF, &byte)) {
            return false;
        }
        list->bytes[list->count++] = (uint8_t)byte;
    }
    return true;
}

bool script_path(Script *script, const char *name, char path[PATH_MAX])
{
    if (!*name) {
        return script_misused(script);
    }
    const char *own = input_name(script->input);
    const char *slash = name[0] == '/' || input_is_live(script->input) ? NULL : strrchr(own, '/');
    int length = snprintf(path, PATH_MAX, "%.*s%s", slash ? (int)(slash - own) + 1 : 0, own, name);
    return length < PATH_MAX || FAIL(script->error, "the file's name is too long");
}
