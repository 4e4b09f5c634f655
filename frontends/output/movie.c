#include "frontends/output/movie.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontends/output/movie_format.h"
#include "frontends/output/picture_file.h"

/* Browsers slow down anything faster than 50 frames a second. */
#define FRAME_TIME (20 * TIME_MS)
#define FINAL_PAUSE TIME_S

/* With no input, a picture that has stood for this many frames is looked at only every second frame, and so on. */
enum { STILL_FRAMES_PER_SKIP = 32 };
/* Alarms thin out much later: they are cheap, and only they can cut the first piece of new input into frames. */
enum { STILL_FRAMES_PER_SKIPPED_ALARM = 4096 };
/* After this long with no input, a picture that flickers by itself counts as still. */
#define LONGEST_UNATTENDED_MOTION (60 * TIME_S)

struct Movie {
    Observer observer;
    panelsim *panel;
    const MovieFormat *format;
    FILE *stream, *spool;
    panelsim_view view;
    int degrees;

    /* A frame is written once the next one tells how long it lasts. */
    Picture shown;
    MovieFrame frame;
    Time shown_since, last_input, next_look;
    bool has_failed;
    Error error;
};

/* False if the pictures are the same. */
static bool find_change(const Picture *before, const Picture *after, MovieFrame *frame)
{
    int left = after->width;
    int right = 0;
    int top = after->height;
    int bottom = 0;
    for (int y = 0; y < after->height; y++) {
        const uint32_t *old = before->pixels + y * after->width;
        const uint32_t *new = after->pixels + y * after->width;
        if (memcmp(old, new, (size_t)after->width * sizeof *old) == 0) {
            continue;
        }
        top = MIN(top, y);
        bottom = y + 1;
        for (int x = 0; x < left; x++) {
            left = old[x] != new[x] ? x : left;
        }
        for (int x = after->width; x > right; x--) {
            right = old[x - 1] != new[x - 1] ? x : right;
        }
    }
    *frame = (MovieFrame){.x = left, .y = top, .width = right - left, .height = bottom - top};
    return bottom > 0;
}

static bool write_shown(Movie *movie, Time until)
{
    MovieFrame *frame = &movie->frame;
    frame->pixels = movie->shown.pixels + frame->y * movie->shown.width + frame->x;
    frame->stride = movie->shown.width;
    frame->duration = MAX(until - movie->shown_since, FRAME_TIME);
    return movie->format->write_frame(movie->spool, frame) || FAIL(&movie->error, "out of memory");
}

static bool look(Movie *movie, Time now)
{
    Picture picture;
    if (!picture_take(movie->panel, movie->view, movie->degrees, &picture, &movie->error)) {
        return false;
    }
    MovieFrame next = {.width = picture.width, .height = picture.height};
    bool is_written = true;
    if (movie->shown.pixels) {
        if (!find_change(&movie->shown, &picture, &next)) {
            free(picture.pixels);
            return true;
        }
        next.index = movie->frame.index + 1;
        is_written = write_shown(movie, now);
        movie->shown_since = now;
    }
    free(movie->shown.pixels);
    movie->shown = picture;
    movie->frame = next;
    return is_written;
}

static void on_stimulus(void *context, const Stimulus *stimulus)
{
    Movie *movie = context;
    if (stimulus->kind != STIMULUS_WAIT) {
        Time now = movie->next_look = movie->last_input = panel_now(movie->panel);
        if (!movie->has_failed && movie->observer.alarm > now + FRAME_TIME) {
            panel_set_alarm(movie->panel, &movie->observer, now - now % FRAME_TIME + FRAME_TIME);
        }
    }
}

static Time still_time(const Movie *movie, Time now)
{
    return now - CLAMP(movie->shown_since, movie->last_input, movie->last_input + LONGEST_UNATTENDED_MOTION);
}

static Time on_alarm(void *context, Time now)
{
    Movie *movie = context;
    if (now >= movie->next_look) {
        movie->has_failed = !look(movie, now);
        movie->next_look = now + still_time(movie, now) / STILL_FRAMES_PER_SKIP;
    }
    Time skipped = still_time(movie, now) / FRAME_TIME / STILL_FRAMES_PER_SKIPPED_ALARM;
    return movie->has_failed ? TIME_NEVER : now + (1 + skipped) * FRAME_TIME;
}

static const MovieFormat *choose_format(const char *path, Error *error)
{
    static const char *const video_endings[] = {".mp4", ".webm", ".mkv", ".mov", ".avi", ".webp"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(video_endings); i++) {
        if (strcasecmp(dot, video_endings[i]) == 0) {
            error_set(error,
                      "%s: a movie is an animated PNG (.png, .apng) or a GIF (.gif); ffmpeg converts either to %s",
                      path, dot);
            return NULL;
        }
    }
    return dot && strcasecmp(dot, ".gif") == 0 ? &gif_format : &apng_format;
}

Movie *movie_open(panelsim *panel, FILE *stream, const char *path, panelsim_view view, int degrees, Error *error)
{
    const MovieFormat *format = choose_format(path, error);
    if (!format) {
        return NULL;
    }
    Movie *movie = malloc(sizeof *movie);
    FILE *spool = movie ? tmpfile() : NULL;
    if (!spool) {
        error_set(error, "%s: cannot make a temporary file for the frames: %s", path, strerror(errno));
        free(movie);
        return NULL;
    }
    *movie = (Movie){
        .observer = {.context = movie, .on_stimulus = on_stimulus, .on_alarm = on_alarm, .alarm = FRAME_TIME},
        .panel = panel,
        .format = format,
        .stream = stream,
        .spool = spool,
        .view = view,
        .degrees = degrees,
    };
    panel_add_observer(panel, &movie->observer);
    return movie;
}

static bool assemble(Movie *movie)
{
    if (fflush(movie->spool) != 0 || ferror(movie->spool)) {
        return FAIL(&movie->error, "cannot keep the movie's frames in a temporary file: %s", strerror(errno));
    }
    movie->format->write_head(movie->stream, movie->shown.width, movie->shown.height, movie->frame.index + 1);
    rewind(movie->spool);
    char block[1 << 14];
    for (size_t size; (size = fread(block, 1, sizeof block, movie->spool)) > 0;) {
        fwrite(block, 1, size, movie->stream);
    }
    movie->format->write_tail(movie->stream);
    return !ferror(movie->spool) || FAIL(&movie->error, "cannot read the movie's frames back: %s", strerror(errno));
}

bool movie_finish(Movie *movie, Error *error)
{
    if (!movie) {
        return true;
    }
    Time now = panel_now(movie->panel);
    bool is_whole = !movie->has_failed && look(movie, now) && write_shown(movie, now + FINAL_PAUSE) && assemble(movie);
    if (!is_whole) {
        *error = movie->error;
    }
    movie_abandon(movie);
    return is_whole;
}

void movie_abandon(Movie *movie)
{
    if (movie) {
        panel_remove_observer(movie->panel, &movie->observer);
        fclose(movie->spool);
        free(movie->shown.pixels);
        free(movie);
    }
}
