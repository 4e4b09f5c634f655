#include "frontends/suite/goldens.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/output/atomic_file.h"
#include "frontends/output/picture_file.h"
#include "frontends/suite/comparison.h"
#include "frontends/suite/quoting.h"
#include "frontends/suite/results.h"
#include "frontends/suite/selection.h"
#include "frontends/suite/verdict.h"
#include "sim/support/text.h"
#include "traces/png_reader.h"

/* Larger pictures of passing cases are left out, so that the page of a long suite stays small. */
enum { FILE_LIMIT = 1 << 28, PASSING_PICTURE_LIMIT = 64 << 10 };

void make_parent_folders(const char *path)
{
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0777);
    }
}

bool save_copy(const char *from, const char *to, Error *error)
{
    size_t size = 0;
    uint8_t *bytes = read_whole_file(from, FILE_LIMIT, &size, error);
    make_parent_folders(to);
    bool is_saved = bytes && atomic_file_write(to, bytes, size, error);
    free(bytes);
    return is_saved;
}

static void embed_bytes(cJSON *entry, const char *name, const void *bytes, size_t size)
{
    char *text = bytes ? base64_encode(bytes, size) : NULL;
    if (text) {
        cJSON_AddStringToObject(entry, name, text);
    }
    free(text);
}

static void embed_file(cJSON *entry, const char *name, const char *path, size_t limit)
{
    size_t size = 0;
    Error error;
    uint8_t *bytes = read_whole_file(path, limit, &size, &error);
    embed_bytes(entry, name, bytes, size);
    free(bytes);
}

static void embed(cJSON *entry, const char *name, const Picture *picture)
{
    char *bytes = NULL;
    size_t size = 0;
    Error error;
    FILE *stream = picture->pixels ? open_memstream(&bytes, &size) : NULL;
    if (stream) {
        bool is_written = picture_write_png(picture, stream, &error);
        fclose(stream);
        embed_bytes(entry, name, is_written ? bytes : NULL, size);
    }
    free(bytes);
}

static void embed_difference(cJSON *entry, const Picture *expected, const Picture *actual, const Tolerance *tolerance,
                             const Difference *difference)
{
    Picture drawn = difference_draw(expected, actual, tolerance, difference);
    embed(entry, "difference", &drawn);
    const Picture *const wholes[] = {expected, actual, &drawn};
    static const char *const names[] = {"expected_close_up", "actual_close_up", "difference_close_up"};
    for (size_t i = 0; drawn.pixels && i < COUNT_OF(wholes); i++) {
        Picture part = difference_close_up(wholes[i], difference);
        embed(entry, names[i], &part);
        free(part.pixels);
    }
    free(drawn.pixels);
}

/* `entry` gets the pictures of the difference, unless it is NULL. */
static bool check_match(const Picture *expected, const Picture *actual, const Tolerance *tolerance, cJSON *entry,
                        Error *error)
{
    if (expected->width != actual->width || expected->height != actual->height) {
        return FAIL(error, "the golden picture is %dx%d, and the panel's is %dx%d", expected->width, expected->height,
                    actual->width, actual->height);
    }
    const Difference found = pictures_compare(expected, actual, tolerance);
    if (found.count <= (size_t)tolerance->pixels) {
        return true;
    }
    if (found.count == 1) {
        error_set(error, "1 pixel differs:");
    } else {
        error_set(error, "%zu pixels differ by up to %d levels, in [%d, %d, %d, %d]; the first,", found.count,
                  found.largest, found.bounds.x, found.bounds.y, found.bounds.width, found.bounds.height);
    }
    int first = found.first_y * actual->width + found.first_x;
    error_append(error, " %d,%d%s is #%06X, not #%06X", found.first_x, found.first_y, found.count > 1 ? "," : "",
                 actual->pixels[first], expected->pixels[first]);
    if (entry) {
        embed_difference(entry, expected, actual, tolerance, &found);
    }
    return false;
}

static bool load(const char *path, Picture *picture, Error *error)
{
    bool is_loaded = picture_load_png(path, picture, error);
    if (!is_loaded) {
        *picture = (Picture){0};
    }
    return is_loaded;
}

static void judge_golden(const CaseRun *run, const Golden *golden, bool embeds_pictures, cJSON *entry, cJSON *result)
{
    const WorkPath shown = run_picture_path(run, golden);
    Picture expected = {0};
    Picture actual = {0};
    Error error;
    bool is_matched = load(shown.text, &actual, &error) &&
                      (access(golden->path, F_OK) == 0 || FAIL(&error, "there is no such file; --update writes it")) &&
                      load(golden->path, &expected, &error) &&
                      check_match(&expected, &actual, &golden->tolerance, embeds_pictures ? entry : NULL, &error);
    json_add_text(entry, "golden", golden->path);
    json_add_text(entry, "at", golden->at ? golden->at : "the end");
    cJSON_AddBoolToObject(entry, "matches", is_matched);
    if (!is_matched) {
        result_add_problem(result, VERDICT_FAILED, "%s%s%s: %s", golden->path, golden->at ? " at " : "",
                           golden->at ? golden->at : "", error.text);
    }
    if (embeds_pictures) {
        embed_file(entry, "actual", shown.text, is_matched ? PASSING_PICTURE_LIMIT : FILE_LIMIT);
    }
    if (embeds_pictures && !is_matched) {
        embed(entry, "expected", &expected);
    }
    free(expected.pixels);
    free(actual.pixels);
}

static cJSON *add_entry(cJSON *pictures)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddItemToArray(pictures, entry);
    return entry;
}

void goldens_judge(const CaseRun *run, bool embeds_pictures, cJSON *result)
{
    cJSON *pictures = cJSON_AddArrayToObject(result, "pictures");
    for (size_t i = 0; i < run->test->golden_count; i++) {
        judge_golden(run, &run->test->goldens[i], embeds_pictures, add_entry(pictures), result);
    }
    if (!run->test->golden_count && embeds_pictures) {
        cJSON *entry = add_entry(pictures);
        json_add_text(entry, "at", "the end");
        embed_file(entry, "actual", run_end_picture_path(run).text, PASSING_PICTURE_LIMIT);
    }
}

static cJSON *entry_of(const cJSON *result, size_t index)
{
    return cJSON_GetArrayItem(cJSON_GetObjectItem(result, "pictures"), (int)index);
}

static bool has_flag(const cJSON *object, const char *name)
{
    return cJSON_IsTrue(cJSON_GetObjectItem(object, name));
}

/* A case that matches the file as it is now, or NULL. */
static const Case *find_user(const CaseRun *runs, cJSON *const *results, size_t count, const char *path)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < runs[i].test->golden_count; j++) {
            const cJSON *entry = entry_of(results[i], j);
            if ((has_flag(entry, "matches") || cJSON_HasObjectItem(entry, "update")) &&
                is_same_file(runs[i].test->goldens[j].path, path)) {
                return runs[i].test;
            }
        }
    }
    return NULL;
}

/* Notes in the entry what was done, or why not. */
static void update_golden(const CaseRun *run, const Golden *golden, const Case *user, cJSON *entry)
{
    const char *change = access(golden->path, F_OK) == 0 ? "changed" : "new";
    Error error;
    if (user) {
        error_set(&error, "%s is kept, as %s" CASE_SEPARATOR "%s matches it", golden->path, user->suite, user->name);
    } else if (save_copy(run_picture_path(run, golden).text, golden->path, &error)) {
        json_add_text(entry, "update", change);
        return;
    }
    json_add_text(entry, "refusal", error.text);
}

static cJSON *judge_again(const CaseRun *run, cJSON *earlier, bool embeds_pictures)
{
    cJSON *result = verdict_reach(run, embeds_pictures);
    for (size_t i = 0; i < run->test->golden_count; i++) {
        cJSON *before = entry_of(earlier, i);
        cJSON *entry = entry_of(result, i);
        if (cJSON_HasObjectItem(before, "update")) {
            json_add_text(entry, "update", member_text(before, "update"));
            json_add_text(entry, "expected", member_text(before, "expected"));
            json_add_text(entry, "difference", member_text(before, "difference"));
        } else if (cJSON_HasObjectItem(before, "refusal") && !has_flag(entry, "matches")) {
            result_add_problem(result, VERDICT_FAILED, "not updated: %s", member_text(before, "refusal"));
        }
    }
    cJSON_Delete(earlier);
    return result;
}

void goldens_update(const CaseRun *runs, cJSON **results, size_t count, bool embeds_pictures)
{
    for (size_t i = 0; i < count; i++) {
        const Case *test = runs[i].test;
        bool is_touched = false;
        for (size_t j = 0; j < test->golden_count && has_flag(results[i], "ended_well"); j++) {
            const Golden *golden = &test->goldens[j];
            cJSON *entry = entry_of(results[i], j);
            if (!has_flag(entry, "matches")) {
                update_golden(&runs[i], golden, find_user(runs, results, count, golden->path), entry);
                is_touched = true;
            }
        }
        if (is_touched) {
            results[i] = judge_again(&runs[i], results[i], embeds_pictures);
        }
    }
}
