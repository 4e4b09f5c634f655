#include "frontends/app/snaps.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/output/picture_file.h"
#include "sim/support/units.h"

typedef struct {
    Time time;
    const char *path;
} Request;

/* An earlier file that a snap has replaced, kept under a second name. */
typedef struct Backup {
    char *path, *copy;
    struct Backup *next;
} Backup;

struct Snaps {
    panelsim *panel;
    panelsim_view view;
    int degrees;
    Observer observer;
    Backup *backups;
    bool has_failed;
    Error failure;
    size_t next, count;
    Request requests[];
};

static void back_up(Snaps *snaps, const char *path)
{
    Backup backup = {.path = realpath(path, NULL), .next = snaps->backups};
    if (!backup.path || asprintf(&backup.copy, "%s.%ld.old", backup.path, (long)getpid()) < 0) {
        free(backup.path);
        return;
    }
    /* The link fails for a file that is backed up already, and the first copy is the one to keep. */
    Backup *kept = malloc(sizeof *kept);
    if (kept && link(backup.path, backup.copy) == 0) {
        *kept = backup;
        snaps->backups = kept;
        return;
    }
    free(kept);
    free(backup.path);
    free(backup.copy);
}

bool snaps_save_now(Snaps *snaps, const char *path, Error *error)
{
    Picture picture;
    if (!picture_take(snaps->panel, snaps->view, snaps->degrees, &picture, error)) {
        return false;
    }
    back_up(snaps, path);
    bool is_saved = picture_save_png(&picture, path, error);
    free(picture.pixels);
    return is_saved;
}

static Time save_due(void *context, Time now)
{
    Snaps *snaps = context;
    for (; snaps->next < snaps->count && snaps->requests[snaps->next].time <= now; snaps->next++) {
        if (!snaps->has_failed && !snaps_save_now(snaps, snaps->requests[snaps->next].path, &snaps->failure)) {
            snaps->has_failed = true;
            panel_request_stop(snaps->panel);
        }
    }
    return snaps->next < snaps->count ? snaps->requests[snaps->next].time : TIME_NEVER;
}

static bool parse_request(const char *text, Time stop_time, Request *request, Error *error)
{
    const char *equals = strchr(text, '=');
    if (!equals || !equals[1]) {
        return FAIL(error, "'%s' is not of the form TIME=FILE, such as 250ms=boot.png", text);
    }
    char time[64];
    snprintf(time, sizeof time, "%.*s", (int)(equals - text), text);
    request->path = equals + 1;
    return parse_time(time, &request->time, error) &&
           (request->time <= stop_time || FAIL(error, "%s is later than --until", time));
}

static int compare_times(const void *left, const void *right)
{
    const Request *a = left;
    const Request *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

Snaps *snaps_open(panelsim *panel, const WordList *requests, panelsim_view view, int degrees, Error *error)
{
    Snaps *snaps = malloc(sizeof *snaps + requests->count * sizeof(Request));
    if (!snaps) {
        error_set(error, "out of memory");
        return NULL;
    }
    *snaps = (Snaps){.panel = panel, .view = view, .degrees = degrees, .count = requests->count};
    for (size_t i = 0; i < requests->count; i++) {
        if (!parse_request(requests->words[i], panel->stop_time, &snaps->requests[i], error)) {
            error_prefix(error, "--snap: ");
            free(snaps);
            return NULL;
        }
    }
    qsort(snaps->requests, snaps->count, sizeof(Request), compare_times);
    snaps->observer = (Observer){.context = snaps, .on_alarm = save_due, .alarm = save_due(snaps, -1)};
    panel_add_observer(panel, &snaps->observer);
    return snaps;
}

bool snaps_finish(Snaps *snaps, Error *error)
{
    if (snaps->next < snaps->count) {
        panel_hold_until(snaps->panel, snaps->requests[snaps->count - 1].time);
    }
    save_due(snaps, panel_now(snaps->panel));
    if (snaps->has_failed) {
        *error = snaps->failure;
    }
    return !snaps->has_failed;
}

void snaps_close(Snaps *snaps, bool keep)
{
    if (!snaps) {
        return;
    }
    panel_remove_observer(snaps->panel, &snaps->observer);
    while (snaps->backups) {
        Backup *backup = snaps->backups;
        snaps->backups = backup->next;
        /* Renaming a file over itself leaves both names, so the copy is removed after that too. */
        if (keep || rename(backup->copy, backup->path) == 0) {
            unlink(backup->copy);
        }
        free(backup->path);
        free(backup->copy);
        free(backup);
    }
    free(snaps);
}
