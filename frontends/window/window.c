/* Shares one thread between the run and the window: the run goes on between the alarms, and is held in them. */
#include "frontends/window/window.h"

#include <stdlib.h>
#include <time.h>

#include "frontends/app/real_clock.h"
#include "frontends/window/ui/ui.h"

/* Real times. */
#define FRAME_TIME (TIME_S / 60)
#define LONGEST_FRAME_TIME (TIME_S / 4)
#define SHORT_SLICE TIME_MS
#define LONG_SLICE (4 * TIME_MS)
#define QUIET_TIME (100 * TIME_MS)
/* Simulated times. */
#define LONGEST_STRIDE (4 * TIME_MS)
#define LONGEST_LOOK_AHEAD (10 * TIME_S)

enum {
    HISTORY_BYTES = 256 << 20,
    /* While the run has work to do, it gets this many times as long as drawing took. */
    RUN_SHARE = 9
};

struct Window {
    Observer observer;
    Player player;
    Screen *screen;
    Ui ui;

    int64_t opened_ns;
    Time last_tick, tick_cost, slice_began, last_input; /* real time since it opened */
    Time stride;                                        /* simulated time from one alarm to the next */
    Time seen_present;
};

static Time real_time(const Window *window)
{
    /* Wraps round long before it could overflow; since() copes. */
    return (real_clock_ns(CLOCK_MONOTONIC) - window->opened_ns) % (TIME_LIMIT / TIME_NS) * TIME_NS;
}

static Time since(const Window *window, Time earlier)
{
    return llabs(real_time(window) - earlier);
}

/* Moves the playhead, takes the user's input and draws. */
static void tick(Window *window, Time look_ahead)
{
    Time elapsed = MIN(since(window, window->last_tick), 2 * LONGEST_FRAME_TIME);
    window->last_tick = real_time(window);
    window->ui.look_ahead = look_ahead;
    player_advance(&window->player, elapsed);
    for (Event event; screen_next_event(window->screen, &event);) {
        ui_handle(&window->ui, &event);
    }
    ui_update(&window->ui, elapsed);
    window->tick_cost = since(window, window->last_tick);
}

static void sleep_and_tick(Window *window)
{
    Time rest = FRAME_TIME - since(window, window->last_tick);
    if (rest > 0) {
        nanosleep(&(struct timespec){.tv_nsec = rest / TIME_NS}, NULL);
    }
    tick(window, 0);
}

static bool tick_is_overdue(const Window *window)
{
    Time interval = CLAMP(window->tick_cost * (1 + RUN_SHARE), 2 * FRAME_TIME, LONGEST_FRAME_TIME);
    return since(window, window->last_tick) >= interval;
}

/* Runs differ a millionfold in speed, so the stride is tuned to bring the alarms a few real milliseconds apart. */
static void tune_stride(Window *window)
{
    Time slice = since(window, window->slice_began);
    if (slice > LONG_SLICE) {
        window->stride = MAX(window->stride / 2, 10 * TIME_US);
    } else if (slice < SHORT_SLICE) {
        window->stride = MIN(window->stride * 2, LONGEST_STRIDE);
    }
}

static Time on_alarm(void *context, Time now)
{
    Window *window = context;
    Player *player = &window->player;
    tune_stride(window);
    if (player_run_limit(player) > now && tick_is_overdue(window)) {
        tick(window, 0);
    }
    while (player_run_limit(player) <= now && !player->panel->stop_requested) {
        sleep_and_tick(window);
    }
    window->slice_began = real_time(window);
    return CLAMP(player_run_limit(player), now + 1, now + window->stride);
}

Window *window_open(panelsim *panel, const WindowOptions *options, Error *error)
{
    char title[512];
    snprintf(title, sizeof title, "%s%s%s - panelsim", options->title ? options->title : "",
             options->title ? " on " : "", panel->name);
    Screen *screen = screen_open(title, error);
    if (!screen) {
        return NULL;
    }
    Window *window = calloc(1, sizeof *window);
    if (!window || !player_init(&window->player, panel, options->is_recorded, HISTORY_BYTES)) {
        error_set(error, "out of memory");
        free(window);
        screen_close(screen);
        return NULL;
    }
    window->screen = screen;
    window->stride = LONGEST_STRIDE / 16;
    ui_init(&window->ui, screen, &window->player, options);
    window->opened_ns = real_clock_ns(CLOCK_MONOTONIC);
    window->observer = (Observer){.context = window, .on_alarm = on_alarm, .alarm = panel_now(panel) + TIME_US};
    panel_add_observer(panel, &window->observer);
    return window;
}

/* Simulated time stands still while input is awaited, but real glass would go on and show what it was last sent. */
void window_idle(Window *window)
{
    Player *player = &window->player;
    if (panel_now(player->panel) != window->seen_present) {
        window->seen_present = panel_now(player->panel);
        window->last_input = real_time(window);
    }
    if (since(window, window->last_tick) >= FRAME_TIME) {
        Time quiet = since(window, window->last_input);
        tick(window, quiet >= QUIET_TIME ? MIN(quiet, LONGEST_LOOK_AHEAD) : 0);
    }
}

void window_linger(Window *window)
{
    player_end_run(&window->player);
    window->ui.needs_drawing = true;
    while (!window->player.panel->stop_requested && screen_is_visible(window->screen)) {
        sleep_and_tick(window);
    }
}

void window_close(Window *window)
{
    if (window) {
        panel_remove_observer(window->player.panel, &window->observer);
        ui_free(&window->ui);
        player_free(&window->player);
        screen_close(window->screen);
        free(window);
    }
}
