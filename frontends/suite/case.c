#include "frontends/suite/case.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontends/suite/case_command.h"
#include "models/catalogue.h"
#include "sim/support/text.h"
#include "sim/support/units.h"
#include "traces/png_reader.h"

enum { SUITE_FORMAT = 1, LONGEST_TIMEOUT_S = 1000000 };

char *case_path(const Case *test, const char *path)
{
    char *joined = NULL;
    return asprintf(&joined, "%s%s", path[0] == '/' ? "" : test->folder, path) < 0 ? NULL : joined;
}

void cases_free(Case *first)
{
    while (first) {
        Case *test = first;
        first = test->next;
        for (size_t i = 0; i < test->golden_count; i++) {
            free(test->goldens[i].path);
        }
        free(test->goldens);
        command_line_free(&test->options);
        command_line_free(&test->operands);
        command_line_free(&test->environment);
        cJSON_Delete(test->keys);
        free(test->suite);
        free(test->folder);
        free(test);
    }
}

/* So that "cpu_clock" is "cpu-clock". */
static void respell_keys(cJSON *object)
{
    for (cJSON *item = cJSON_IsObject(object) ? object->child : NULL; item; item = item->next) {
        for (char *at = strchr(item->string, '_'); at; at = strchr(at, '_')) {
            *at = '-';
        }
    }
}

/* Where a key takes a list, one item alone will do. */
static cJSON *first_of(const cJSON *items)
{
    return cJSON_IsArray(items) ? items->child : (cJSON *)items;
}

static cJSON *next_of(const cJSON *items, const cJSON *item)
{
    return item == items ? NULL : item->next;
}

static Time read_time(Settings *settings, const char *key, Time fallback)
{
    const char *text = settings_text(settings, key, NULL);
    Time time = fallback;
    Error error;
    if (text && !parse_time(text, &time, &error)) {
        settings_reject(settings, key, "%s", error.text);
    }
    return time;
}

static void read_findings(Settings *settings, const char *key, FindingSet *set)
{
    const cJSON *items = settings_item(settings, key);
    for (const cJSON *item = first_of(items); item; item = next_of(items, item)) {
        if (!cJSON_IsString(item)) {
            settings_reject(settings, key, "expected a list of findings, such as [\"tearing\"]");
            return;
        }
        char id[128];
        for (const char *list = item->valuestring; text_next_item(&list, ',', id, sizeof id);) {
            Error error;
            const FindingType *type = catalogue_find_finding(program_findings, id, &error);
            if (!type) {
                settings_reject(settings, key, "%s", error.text);
            } else if (!finding_is_allowed(set, type)) {
                set->types[set->count++] = type;
            }
        }
    }
}

static bool read_region(const cJSON *item, Region *region)
{
    int *const members[] = {&region->x, &region->y, &region->width, &region->height};
    bool is_valid = cJSON_IsArray(item) && cJSON_GetArraySize(item) == (int)COUNT_OF(members);
    for (int i = 0; is_valid && i < (int)COUNT_OF(members); i++) {
        const cJSON *number = cJSON_GetArrayItem(item, i);
        *members[i] = number->valueint;
        is_valid = cJSON_IsNumber(number) && number->valuedouble == number->valueint && number->valueint >= 0 &&
                   number->valueint <= PICTURE_MAX_SIDE;
    }
    return is_valid && region->width && region->height;
}

/* `tolerance` holds the fallback. */
static void read_tolerance(Settings *settings, Tolerance *tolerance)
{
    tolerance->levels = settings_integer(settings, "tolerance", 0, 255, tolerance->levels);
    tolerance->pixels = settings_integer(settings, "max-pixels", 0, INT_MAX, tolerance->pixels);
    const cJSON *regions = settings_item(settings, "ignore");
    if (!regions) {
        return;
    }
    tolerance->ignored_count = 0;
    if (read_region(regions, &tolerance->ignored[0])) {
        tolerance->ignored_count = 1;
        return;
    }
    for (const cJSON *item = first_of(regions); item; item = next_of(regions, item)) {
        if (tolerance->ignored_count == REGIONS_MAX ||
            !read_region(item, &tolerance->ignored[tolerance->ignored_count++])) {
            settings_reject(settings, "ignore", "expected a list of up to %d regions, each [x, y, width, height]",
                            REGIONS_MAX);
            return;
        }
    }
}

static bool read_golden(const Case *test, cJSON *item, Golden *golden, Error *error)
{
    golden->file = cJSON_GetStringValue(item);
    if (cJSON_IsObject(item)) {
        respell_keys(item);
        Settings settings = {.root = item};
        golden->file = settings_text(&settings, "file", NULL);
        golden->at = read_time(&settings, "at", TIME_NEVER) == TIME_NEVER ? NULL : settings_text(&settings, "at", NULL);
        read_tolerance(&settings, &golden->tolerance);
        if (!settings_check(&settings, error)) {
            return false;
        }
    }
    if (!golden->file) {
        return FAIL(error, "expected \"FILE.png\", {\"file\": \"FILE.png\", \"at\": \"250ms\"}, or a list of them");
    }
    /* --update replaces the file, so a slip here must not name a capture or a source. */
    const char *dot = strrchr(golden->file, '.');
    if (!dot || strcasecmp(dot, ".png") != 0) {
        return FAIL(error, "'%s' does not end in .png", golden->file);
    }
    if (test->png && strcmp(test->png, golden->file) == 0) {
        return FAIL(error, "\"png\" would overwrite %s on every run; leave that to --update", golden->file);
    }
    golden->path = case_path(test, golden->file);
    return golden->path || FAIL(error, "out of memory");
}

static void read_goldens(Case *test, Settings *settings)
{
    Tolerance tolerance = {0};
    read_tolerance(settings, &tolerance);
    const cJSON *items = settings_item(settings, "golden");
    test->goldens = calloc((size_t)cJSON_GetArraySize(items) + 1, sizeof *test->goldens);
    if (!test->goldens) {
        settings_reject(settings, "golden", "out of memory");
        return;
    }
    for (cJSON *item = first_of(items); item; item = next_of(items, item)) {
        Golden *golden = &test->goldens[test->golden_count++];
        golden->tolerance = tolerance;
        Error error;
        if (!read_golden(test, item, golden, &error)) {
            settings_reject(settings, "golden", "%s", error.text);
        }
    }
}

static void read_limits(Case *test, Settings *settings)
{
    test->status = settings_integer(settings, "status", 0, 255, 0);
    test->shortest = read_time(settings, "min-time", 0);
    test->longest = read_time(settings, "max-time", TIME_NEVER);
    if (test->shortest > test->longest) {
        settings_reject(settings, "min-time", "it is over \"max-time\"");
    }
    test->timeout = cJSON_IsNumber(settings_item(settings, "timeout"))
                        ? (Time)(settings_real(settings, "timeout", 0.001, LONGEST_TIMEOUT_S, 0) * (double)TIME_S)
                        : read_time(settings, "timeout", 0);
}

static bool is_one_line(const char *text)
{
    while (*text && !iscntrl((unsigned char)*text) && text_character_length(text)) {
        text += text_character_length(text);
    }
    return !*text;
}

static bool read_case(Case *test, Error *error)
{
    Settings settings = {.root = test->keys};
    test->name = settings_text(&settings, "name", "");
    test->description = settings_text(&settings, "description", "");
    test->skip = settings_text(&settings, "skip", NULL);
    test->png = settings_text(&settings, "png", NULL);
    test->report = settings_text(&settings, "report", NULL);
    test->is_strict = settings_flag(&settings, "strict", true);
    case_command_read(test, &settings);
    read_goldens(test, &settings);
    read_findings(&settings, "expect", &test->expected);
    read_findings(&settings, "allow", &test->allowed);
    read_findings(&settings, "forbid", &test->forbidden);
    read_limits(test, &settings);
    if (!settings_check(&settings, error)) {
        return false;
    }
    if (!test->name[0] || !is_one_line(test->name)) {
        return FAIL(error, "a case needs a \"name\" of one line, in UTF-8 or UTF-16");
    }
    return test->command || FAIL(error, "it has nothing to run: give replay, run, arduino, avr, cosim or demo");
}

/* The case's own keys, and the defaults that it does not set. A null takes a default away. */
static cJSON *merge_keys(const cJSON *own, const cJSON *defaults)
{
    cJSON *keys = cJSON_Duplicate(own, true);
    respell_keys(keys);
    for (const cJSON *item = keys && defaults ? defaults->child : NULL; item; item = item->next) {
        if (!cJSON_HasObjectItem(keys, item->string) || cJSON_GetObjectItem(defaults, item->string) != item) {
            cJSON_AddItemToObject(keys, item->string, cJSON_Duplicate(item, true));
        }
    }
    int index = 0;
    int own_count = cJSON_GetArraySize(own);
    for (cJSON *item = keys ? keys->child : NULL, *next = NULL; item; item = next, index++) {
        next = item->next;
        if (cJSON_IsNull(item) || (index >= own_count && case_command_is_foreign(keys, item->string))) {
            cJSON_Delete(cJSON_DetachItemViaPointer(keys, item));
        }
    }
    return keys;
}

static bool add_case(const char *path, const cJSON *own, const cJSON *defaults, Case **slot, Error *error)
{
    if (!cJSON_IsObject(own)) {
        return FAIL(error, "expected an object in braces");
    }
    Case *test = *slot = calloc(1, sizeof *test);
    if (!test) {
        return FAIL(error, "out of memory");
    }
    const char *slash = strrchr(path, '/');
    test->suite = strdup(path);
    test->folder = strndup(path, slash ? (size_t)(slash - path) + 1 : 0);
    test->keys = merge_keys(own, defaults);
    return test->suite && test->folder && test->keys ? read_case(test, error) : FAIL(error, "out of memory");
}

static bool check_name_is_new(const Case *first, const Case *test, Error *error)
{
    while (strcmp(first->name, test->name) != 0) {
        first = first->next;
    }
    return first == test || FAIL(error, "an earlier case has this name too");
}

static bool read_cases(const char *path, cJSON *root, Case **first, Error *error)
{
    Settings settings = {.root = root};
    settings_item(&settings, "format");
    settings_text(&settings, "description", NULL);
    const cJSON *defaults = settings_item(&settings, "defaults");
    const cJSON *cases = settings_item(&settings, "cases");
    if (!json_check_format(root, SUITE_FORMAT, error) || !settings_check(&settings, error)) {
        return false;
    }
    if (!cJSON_IsArray(cases) || (defaults && !cJSON_IsObject(defaults))) {
        return FAIL(error, "expected \"cases\": [{...}, ...], and perhaps \"defaults\": {...}");
    }
    if (cJSON_GetArraySize(cases) > CASES_MAX) {
        return FAIL(error, "more cases than the limit of %d for one suite; split it", CASES_MAX);
    }
    respell_keys(cJSON_GetObjectItem(root, "defaults"));
    Case **slot = first;
    size_t number = 1;
    for (const cJSON *own = cases->child; own; own = own->next, number++, slot = &(*slot)->next) {
        if (!add_case(path, own, defaults, slot, error) || !check_name_is_new(*first, *slot, error)) {
            const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(own, "name"));
            error_prefix(error, name ? "case %zu (%s): " : "case %zu%s: ", number, name ? name : "");
            return false;
        }
    }
    return true;
}

bool suite_read(const char *path, Case **first, Error *error)
{
    *first = NULL;
    cJSON *root = json_read_file(path, error);
    if (!root) {
        return false;
    }
    bool is_read = read_cases(path, root, first, error);
    cJSON_Delete(root);
    if (!is_read) {
        error_prefix(error, "%s: ", path);
        cases_free(*first);
        *first = NULL;
    }
    return is_read;
}
