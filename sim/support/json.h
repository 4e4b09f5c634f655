/* Reads a JSON document key by key, so that a wrong type, a value out of range and a misspelt key are all errors. */
#ifndef SIM_SUPPORT_JSON_H
#define SIM_SUPPORT_JSON_H

#include <cjson/cJSON.h>
#include <stdint.h>

#include "sim/support/error.h"

/* A syntax error names `source`, the line and the column. */
cJSON *json_parse(const char *text, const char *source, Error *error);
cJSON *json_read_file(const char *path, Error *error);
/* Requires an object whose "format" is a version from 1 to `newest`. */
bool json_check_format(const cJSON *root, int newest, Error *error);

/* Bytes that are not UTF-8 become '?', so that the document stays valid. */
void json_add_text(cJSON *object, const char *name, const char *text);
/* With every digit, where cJSON would round to a double. */
void json_add_integer(cJSON *object, const char *name, int64_t value);

enum { SETTINGS_MAX_KEYS = 128 };

/* Paths are dotted ("glass.width"), match in any letter case, and must outlive the reader. A missing key gives the
 * fallback. So does a bad value, and the first such fault is kept for settings_check(). */
typedef struct {
    const cJSON *root;
    const char *asked[SETTINGS_MAX_KEYS];
    size_t asked_count;
    bool failed;
    Error error;
} Settings;

const cJSON *settings_item(Settings *settings, const char *path);
double settings_real(Settings *settings, const char *path, double low, double high, double fallback);
int settings_integer(Settings *settings, const char *path, int low, int high, int fallback);
bool settings_flag(Settings *settings, const char *path, bool fallback);
const char *settings_text(Settings *settings, const char *path, const char *fallback);
/* The index of the value among `choices`, which end with NULL. */
int settings_choice(Settings *settings, const char *path, const char *const *choices, int fallback);
/* An array of exactly `count` numbers. `values` holds the fallback. */
void settings_reals(Settings *settings, const char *path, double low, double high, double *values, size_t count);
void settings_reject(Settings *settings, const char *path, const char *format, ...) PRINTF_LIKE(3);
/* Fails on the first bad value, or on a key that nothing asked for. */
bool settings_check(const Settings *settings, Error *error);

#endif
