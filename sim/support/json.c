#include "sim/support/json.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/support/nearest.h"
#include "sim/support/text.h"

enum { JSON_FILE_LIMIT = 16 << 20, VALUES_LIMIT = 1000000, PATH_SIZE = 256 };

/* Two bytes of text can become a hundred of memory, and cJSON gives no reason when it finds the nesting too deep. */
static bool check_size(const char *text, const char *source, Error *error)
{
    int values = 0, depth = 0;
    bool is_quoted = false;
    for (const char *at = text; *at; at++) {
        is_quoted ^= *at == '"';
        if (is_quoted) {
            at += at[0] == '\\' && at[1];
            continue;
        }
        bool opens = *at == '[' || *at == '{';
        values += opens || *at == ',';
        depth += opens - (*at == ']' || *at == '}');
        if (depth > CJSON_NESTING_LIMIT) {
            return FAIL(error, "%s: the JSON is nested beyond the limit of %d levels", source, CJSON_NESTING_LIMIT);
        }
        if (values > VALUES_LIMIT) {
            return FAIL(error, "%s: the JSON holds more than the limit of %d values", source, VALUES_LIMIT);
        }
    }
    return true;
}

cJSON *json_parse(const char *text, const char *source, Error *error)
{
    if (!check_size(text, source, error)) {
        return NULL;
    }
    const char *stop = NULL;
    cJSON *root = cJSON_ParseWithOpts(text, &stop, true);
    if (root) {
        return root;
    }
    size_t line = 1;
    const char *line_start = text;
    stop = stop ? stop : text;
    for (const char *at = text; at < stop && *at; at++) {
        if (*at == '\n') {
            line++;
            line_start = at + 1;
        }
    }
    error_set(error, "%s:%zu:%zu: ", source, line, (size_t)(stop - line_start) + 1);
    if (*stop) {
        error_append(error, "this is not valid JSON; look for a missing or extra comma, quote or bracket");
    } else {
        error_append(error, "the JSON ends too soon");
    }
    return NULL;
}

cJSON *json_read_file(const char *path, Error *error)
{
    char *text = text_read_file(path, JSON_FILE_LIMIT, error);
    cJSON *root = text ? json_parse(text, path, error) : NULL;
    free(text);
    return root;
}

bool json_check_format(const cJSON *root, int newest, Error *error)
{
    const cJSON *format = cJSON_IsObject(root) ? cJSON_GetObjectItem(root, "format") : NULL;
    if (!format || !cJSON_IsNumber(format) || format->valueint < 1 || format->valuedouble != format->valueint) {
        return FAIL(error, "expected a JSON object with \"format\": %d", newest);
    }
    if (format->valueint > newest) {
        return FAIL(error, "\"format\" is %d, and this panelsim reads up to %d; use a newer one", format->valueint,
                    newest);
    }
    return true;
}

void json_add_text(cJSON *object, const char *name, const char *text)
{
    cJSON *item = cJSON_AddStringToObject(object, name, text);
    for (char *at = item ? item->valuestring : NULL; at && *at;) {
        size_t length = text_character_length(at);
        if (length) {
            at += length;
        } else {
            *at++ = '?';
        }
    }
}

void json_add_integer(cJSON *object, const char *name, int64_t value)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%lld", (long long)value);
    cJSON_AddRawToObject(object, name, digits);
}

static bool was_asked(const Settings *settings, const char *path)
{
    for (size_t i = 0; i < settings->asked_count; i++) {
        if (strcasecmp(settings->asked[i], path) == 0) {
            return true;
        }
    }
    return false;
}

const cJSON *settings_item(Settings *settings, const char *path)
{
    if (!was_asked(settings, path) && settings->asked_count < SETTINGS_MAX_KEYS) {
        settings->asked[settings->asked_count++] = path;
    }
    const cJSON *item = settings->root;
    char key[PATH_SIZE];
    for (const char *cursor = path; text_next_item(&cursor, '.', key, sizeof key);) {
        item = cJSON_IsObject(item) ? cJSON_GetObjectItem(item, key) : NULL;
    }
    return item;
}

void settings_reject(Settings *settings, const char *path, const char *format, ...)
{
    if (settings->failed) {
        return;
    }
    settings->failed = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(settings->error.text, sizeof settings->error.text, format, arguments);
    va_end(arguments);
    error_prefix(&settings->error, "\"%s\": ", path);
}

static bool is_within(const cJSON *item, double low, double high)
{
    return cJSON_IsNumber(item) && item->valuedouble >= low && item->valuedouble <= high;
}

double settings_real(Settings *settings, const char *path, double low, double high, double fallback)
{
    const cJSON *item = settings_item(settings, path);
    if (item && is_within(item, low, high)) {
        return item->valuedouble;
    }
    if (item) {
        settings_reject(settings, path, "expected a number from %g to %g", low, high);
    }
    return fallback;
}

int settings_integer(Settings *settings, const char *path, int low, int high, int fallback)
{
    const cJSON *item = settings_item(settings, path);
    if (item && is_within(item, low, high) && item->valuedouble == item->valueint) {
        return item->valueint;
    }
    if (item) {
        settings_reject(settings, path, "expected a whole number from %d to %d", low, high);
    }
    return fallback;
}

bool settings_flag(Settings *settings, const char *path, bool fallback)
{
    const cJSON *item = settings_item(settings, path);
    if (item && !cJSON_IsBool(item)) {
        settings_reject(settings, path, "expected true or false");
    }
    return cJSON_IsBool(item) ? cJSON_IsTrue(item) : fallback;
}

const char *settings_text(Settings *settings, const char *path, const char *fallback)
{
    const cJSON *item = settings_item(settings, path);
    if (item && cJSON_IsString(item)) {
        return item->valuestring;
    }
    if (item) {
        settings_reject(settings, path, "expected text in quotes");
    }
    return fallback;
}

int settings_choice(Settings *settings, const char *path, const char *const *choices, int fallback)
{
    Nearest nearest = {.wanted = settings_text(settings, path, NULL)};
    if (!nearest.wanted) {
        return fallback;
    }
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(choices[i], nearest.wanted) == 0) {
            return i;
        }
        nearest_offer(&nearest, choices[i]);
    }
    Error error;
    nearest_error(&nearest, "value", &error);
    settings_reject(settings, path, "%s", error.text);
    return fallback;
}

void settings_reals(Settings *settings, const char *path, double low, double high, double *values, size_t count)
{
    const cJSON *array = settings_item(settings, path);
    if (!array) {
        return;
    }
    bool is_valid = cJSON_IsArray(array) && (size_t)cJSON_GetArraySize(array) == count;
    for (const cJSON *item = array->child; item; item = item->next) {
        is_valid = is_valid && is_within(item, low, high);
    }
    if (!is_valid) {
        settings_reject(settings, path, "expected a list of %zu numbers from %g to %g", count, low, high);
        return;
    }
    for (const cJSON *item = array->child; item; item = item->next) {
        *values++ = item->valuedouble;
    }
}

static bool has_asked_member(const Settings *settings, const char *path)
{
    size_t length = strlen(path);
    for (size_t i = 0; i < settings->asked_count; i++) {
        if (strncasecmp(settings->asked[i], path, length) == 0 && settings->asked[i][length] == '.') {
            return true;
        }
    }
    return false;
}

static bool reject_unknown_key(const Settings *settings, const char *path, Error *error)
{
    /* Only as many parts of each known path as the unknown one has, so that "glas" suggests "glass". */
    char known[SETTINGS_MAX_KEYS][64];
    Nearest nearest = {.wanted = path};
    for (size_t i = 0; i < settings->asked_count; i++) {
        const char *asked = settings->asked[i];
        size_t length = strchr(path, '.') ? strlen(asked) : strcspn(asked, ".");
        snprintf(known[i], sizeof known[i], "%.*s", (int)length, asked);
        nearest_offer(&nearest, known[i]);
    }
    nearest_error(&nearest, "key", error);
    return false;
}

static bool check_keys(const Settings *settings, const cJSON *object, const char *prefix, Error *error)
{
    for (const cJSON *item = object->child; item; item = item->next) {
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "%s%s%s", prefix, *prefix ? "." : "", item->string);
        if (cJSON_GetObjectItem(object, item->string) != item) {
            return FAIL(error, "the key \"%s\" is given twice", path);
        }
        if (strchr(item->string, '.')) {
            return FAIL(error, "unknown key '%s'; write nested objects instead of a dotted name", path);
        }
        if (!has_asked_member(settings, path)) {
            if (!was_asked(settings, path)) {
                return reject_unknown_key(settings, path, error);
            }
        } else if (cJSON_IsObject(item)) {
            if (!check_keys(settings, item, path, error)) {
                return false;
            }
        } else if (!was_asked(settings, path)) {
            return FAIL(error, "\"%s\": expected an object in braces", path);
        }
    }
    return true;
}

bool settings_check(const Settings *settings, Error *error)
{
    if (settings->failed) {
        *error = settings->error;
        return false;
    }
    return !cJSON_IsObject(settings->root) || check_keys(settings, settings->root, "", error);
}
