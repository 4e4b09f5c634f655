#include "frontends/app/interrupt.h"

#include <stdatomic.h>

#include "frontends/app/real_clock.h"

/* Tools such as timeout(1) signal both the process and its group, which is one request and not two. */
enum { ECHO_MS = 300, MAX_WATCHED = 32 };

static const int signals[] = {SIGINT, SIGTERM};
static struct sigaction earlier[COUNT_OF(signals)];
static panelsim *_Atomic watched[MAX_WATCHED];
static atomic_int watched_count;
static volatile sig_atomic_t received;
static atomic_llong received_ms;

static void on_signal(int number)
{
    int64_t now_ms = steady_clock_ms();
    if (!received) {
        received = number;
        received_ms = now_ms;
    } else if (now_ms - received_ms > ECHO_MS) {
        signal(number, SIG_DFL);
        raise(number);
    }
    for (size_t i = 0; i < MAX_WATCHED; i++) {
        panelsim *panel = watched[i];
        if (panel) {
            panel->stop_requested = 1;
        }
    }
}

static bool swap_slot(panelsim *from, panelsim *to)
{
    for (size_t i = 0; i < MAX_WATCHED; i++) {
        panelsim *expected = from;
        if (atomic_compare_exchange_strong(&watched[i], &expected, to)) {
            return true;
        }
    }
    return false;
}

void interrupt_watch(panelsim *panel)
{
    if (!swap_slot(NULL, panel) || watched_count++ > 0) {
        return;
    }
    received = 0;
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], NULL, &earlier[i]);
        if (earlier[i].sa_handler == SIG_DFL || earlier[i].sa_handler == SIG_IGN) {
            /* Without SA_RESTART, so that a wait for input ends. */
            sigaction(signals[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
        }
    }
}

void interrupt_unwatch(panelsim *panel)
{
    if (swap_slot(panel, NULL) && --watched_count == 0) {
        for (size_t i = 0; i < COUNT_OF(signals); i++) {
            sigaction(signals[i], &earlier[i], NULL);
        }
    }
}

int interrupt_signal(void)
{
    return received;
}
