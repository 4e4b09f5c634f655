#include "frontends/linux/timekeeper.h"
#include "frontends/app/real_clock.h"

enum {
    TICK_NS = 2 * 1000 * 1000,
    /* A thread that has announced a wait is blocked very soon after. */
    SHORTEST_PATIENCE_NS = 20 * 1000,
    /* Shorter pauses are processes handing over to each other, and must not make two runs differ. */
    IDLE_GRACE_NS = 10 * 1000 * 1000,
    LONGEST_LEAD_NS = 10 * 1000 * 1000
};

/* A program that spins for this long without a call may do so for ever, and --until must end it even then. */
static const int64_t computing_grace_ns = 5 * NS_PER_SECOND;
/* The window paces a jump; in between, the program's other threads and its signals get their turn. */
static const Time longest_watched_jump = 5 * TIME_MS;

typedef struct {
    Time wake_up;    /* the next time at which the simulation wakes a thread, or TIME_NEVER */
    bool is_hurried; /* nothing is awaited that takes real time */
} Outlook;

static Outlook look_ahead(const Server *server)
{
    Outlook outlook = {TIME_NEVER, true};
    for (const Thread *thread = server->threads; thread < server->threads + server->thread_count; thread++) {
        if (thread->wait != WAIT_NONE && thread->deadline_ns < TIME_LIMIT / TIME_NS) {
            outlook.wake_up = MIN(outlook.wake_up, MAX(thread->deadline_ns, 0) * TIME_NS);
        }
        outlook.is_hurried &= thread->wait != WAIT_OUTSIDE &&
                              (!thread->notices_by_ns || thread->notices_by_ns < real_clock_ns(CLOCK_MONOTONIC));
    }
    if (gpio_awaits_edge(&server->board)) {
        outlook.wake_up = MIN(outlook.wake_up, server->board.gpio.observer.alarm);
    }
    return outlook;
}

/* A thread that has just announced a sleep may not have blocked yet. Only the one that wakes first need not be waited
 * for: another could be sent a signal before its sleep begins, and then sleep through it. */
static bool sleeps_until_next_jump(const void *context, pid_t id)
{
    const Server *server = context;
    for (const Thread *thread = server->threads; thread < server->threads + server->thread_count; thread++) {
        if (thread->id == id && thread->wait == WAIT_SLEEP && thread->since_ns == server->board.shared->now_ns) {
            return thread->deadline_ns <= look_ahead(server).wake_up / TIME_NS;
        }
    }
    return false;
}

static bool has_waiter(const Server *server)
{
    for (const Thread *thread = server->threads; thread < server->threads + server->thread_count; thread++) {
        if (thread->wait != WAIT_NONE) {
            return true;
        }
    }
    return false;
}

static void follow_real_time(Timekeeper *keeper, int64_t waited_ns, Time limit)
{
    Board *board = &keeper->server->board;
    board_reach(board, 0);
    /* A long gap means that we were suspended. */
    Time later = panel_now(board->panel) + MIN(waited_ns, NS_PER_SECOND / 10) * TIME_NS;
    board_reach(board, MIN(later, limit));
}

/* Time on the wires makes up for the real time that the program takes between its calls, or traffic would crawl. */
static void keep_up_with_window(Timekeeper *keeper, int64_t waited_ns, Time limit)
{
    int64_t now_ns = keeper->server->board.shared->now_ns;
    keeper->real_time_ns = CLAMP(keeper->real_time_ns, now_ns - LONGEST_LEAD_NS, now_ns) + waited_ns;
    if (keeper->real_time_ns > now_ns) {
        follow_real_time(keeper, keeper->real_time_ns - now_ns, limit);
    }
}

/* A thread that awaits an answer from us looks blocked too, so a look at the threads counts only if this holds after.
 */
static bool has_no_request(Timekeeper *keeper)
{
    int64_t waited_ns;
    return !server_poll(keeper->server, keeper->program->end_signal, 0, &waited_ns);
}

static bool is_idle(Timekeeper *keeper)
{
    return program_is_idle(keeper->program, sleeps_until_next_jump, keeper->server) && has_no_request(keeper);
}

/* A thread that an edge or a signal has woken still stands in our list as waiting until it gets a processor. */
static bool keeps_a_thread_waiting(Timekeeper *keeper)
{
    const Server *server = keeper->server;
    for (const Thread *thread = server->threads; thread < server->threads + server->thread_count; thread++) {
        if (thread->wait != WAIT_NONE && thread_is_blocked(thread->id)) {
            return has_no_request(keeper);
        }
    }
    return false;
}

static void pass_silence(Timekeeper *keeper, int64_t waited_ns, bool was_idle, Time limit)
{
    keeper->silent_ns += waited_ns;
    keeper->idle_ns = was_idle ? keeper->idle_ns + waited_ns : 0;
    bool is_stuck = keeper->server->board.panel->stop_time != TIME_NEVER && keeper->silent_ns > computing_grace_ns;
    if (keeper->idle_ns > IDLE_GRACE_NS || is_stuck ||
        (keeper->silent_ns >= TICK_NS && keeps_a_thread_waiting(keeper))) {
        follow_real_time(keeper, waited_ns, limit);
    }
}

void timekeeper_step(Timekeeper *keeper)
{
    Server *server = keeper->server;
    Board *board = &server->board;
    int64_t waited_ns;
    bool has_heard = server_poll(server, keeper->program->end_signal, keeper->patience_ns, &waited_ns);
    board_reach(board, 0);
    Outlook outlook = look_ahead(server);
    bool could_jump = outlook.wake_up != TIME_NEVER && outlook.is_hurried;
    if (has_heard) {
        keeper->silent_ns = keeper->idle_ns = 0;
    }
    if (keeper->has_window) {
        keep_up_with_window(keeper, waited_ns, outlook.wake_up);
    }
    bool is_due = outlook.wake_up <= board->shared->now_ns * TIME_NS;
    bool was_idle = !is_due && (could_jump ? !has_heard || has_waiter(server) : !has_heard) && is_idle(keeper);
    if (was_idle && could_jump) {
        Time limit = keeper->has_window ? panel_now(board->panel) + longest_watched_jump : TIME_NEVER;
        board_reach(board, MIN(outlook.wake_up, limit));
        keeper->patience_ns = 0;
    } else if (!has_heard && !keeper->has_window) {
        pass_silence(keeper, waited_ns, was_idle, outlook.wake_up);
    }
    if (!board->panel->stop_requested && panel_now(board->panel) < board->panel->stop_time) {
        server_wake_until(server, board->shared->now_ns);
    }
    if (look_ahead(server).wake_up == TIME_NEVER) {
        keeper->patience_ns = TICK_NS;
    } else if (!was_idle || !could_jump) {
        keeper->patience_ns = CLAMP(has_heard ? 0 : 2 * keeper->patience_ns, SHORTEST_PATIENCE_NS, TICK_NS);
    }
}
