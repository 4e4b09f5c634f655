#include "frontends/suite/selection.h"

#include <errno.h>
#include <fts.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/support/nearest.h"
#include "sim/support/units.h"

#define SUITE_ENDING ".suite.json"

bool is_suite_name(const char *path)
{
    size_t length = strlen(path);
    return length >= strlen(SUITE_ENDING) && strcasecmp(path + length - strlen(SUITE_ENDING), SUITE_ENDING) == 0;
}

bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool is_selected(const Selection *selection, const Case *test)
{
    for (const Case *other = selection->first; other; other = other->next) {
        if (strcmp(other->name, test->name) == 0 && is_same_file(other->suite, test->suite)) {
            return true;
        }
    }
    return false;
}

/* Takes the first case off a list, and keeps or frees it. */
static void take_first(Selection *selection, Case **list, bool is_kept)
{
    Case *test = *list;
    *list = test->next;
    test->next = NULL;
    if (!is_kept) {
        cases_free(test);
        return;
    }
    *(selection->last ? &selection->last->next : &selection->first) = test;
    selection->last = test;
    selection->count++;
}

static bool check_has_case(const Case *cases, const char *path, const char *name, Error *error)
{
    Nearest nearest = {.wanted = name};
    for (; cases; cases = cases->next) {
        if (strcmp(cases->name, name) == 0) {
            return true;
        }
        nearest_offer(&nearest, cases->name);
    }
    nearest_error(&nearest, "case", error);
    error_prefix(error, "%s: ", path);
    return false;
}

/* Every case of the suite if `name` is NULL. */
static bool add_suite(Selection *selection, const char *path, const char *name, Error *error)
{
    /* One spelling for one suite, so that results from several hosts match. */
    while (strncmp(path, "./", 2) == 0 && path[2] != '-' && path[2] != '/') {
        path += 2;
    }
    Case *cases = NULL;
    bool is_read = suite_read(path, &cases, error) && (!name || check_has_case(cases, path, name, error));
    while (cases) {
        take_first(selection, &cases, (!name || strcmp(cases->name, name) == 0) && !is_selected(selection, cases));
    }
    return is_read;
}

static int compare_names(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static bool add_folder(Selection *selection, char *folder, Error *error)
{
    FTS *walk = fts_open((char *[]){folder, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, compare_names);
    if (!walk) {
        return FAIL(error, "cannot read %s: %s", folder, strerror(errno));
    }
    bool is_read = true;
    bool has_suite = false;
    for (FTSENT *entry = fts_read(walk); entry && is_read; entry = fts_read(walk)) {
        if (entry->fts_level > 0 && entry->fts_name[0] == '.') {
            fts_set(walk, entry, FTS_SKIP);
        } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR) {
            is_read = FAIL(error, "cannot read %s: %s", entry->fts_path, strerror(entry->fts_errno));
        } else if ((entry->fts_info == FTS_F || entry->fts_info == FTS_SL) && is_suite_name(entry->fts_name)) {
            has_suite = true;
            is_read = add_suite(selection, entry->fts_path, NULL, error);
        }
    }
    fts_close(walk);
    return is_read && (has_suite || FAIL(error, "there is no *" SUITE_ENDING " file in or under %s", folder));
}

bool selection_add(Selection *selection, const char *operand, Error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", operand);
    struct stat status;
    if (stat(operand, &status) == 0 && S_ISDIR(status.st_mode)) {
        return add_folder(selection, path, error);
    }
    /* Paths and names may both hold the separator. */
    for (const char *at = strstr(operand, CASE_SEPARATOR); at; at = strstr(at + 1, CASE_SEPARATOR)) {
        snprintf(path, sizeof path, "%.*s", (int)(at - operand), operand);
        if (is_suite_name(path) || (stat(path, &status) == 0 && S_ISREG(status.st_mode))) {
            return add_suite(selection, path, at + strlen(CASE_SEPARATOR), error);
        }
    }
    return add_suite(selection, operand, NULL, error);
}

bool selection_keep_shard(Selection *selection, const char *shard, Error *error)
{
    char first[32];
    snprintf(first, sizeof first, "%.*s", (int)strcspn(shard, "/"), shard);
    const char *slash = strchr(shard, '/');
    int64_t number = 0;
    int64_t count = 0;
    if (!slash || !parse_integer(slash + 1, 1, INT_MAX, &count, error) ||
        !parse_integer(first, 1, count, &number, error)) {
        return FAIL(error, "--shard: '%s' is not of the form I/N with I from 1 to N, such as 2/4", shard);
    }
    Case *cases = selection->first;
    *selection = (Selection){0};
    for (int64_t i = 0; cases; i++) {
        take_first(selection, &cases, i % count == number - 1);
    }
    return true;
}
