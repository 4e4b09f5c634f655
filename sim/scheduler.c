#include "sim/scheduler.h"

#include <assert.h>

#include "sim/support/macros.h"

void scheduler_init(Scheduler *scheduler)
{
    *scheduler = (Scheduler){.next_due = TIME_NEVER};
}

Timer *scheduler_add_timer(Scheduler *scheduler, TimerHandler *handler, void *context)
{
    assert(scheduler->timer_count < SCHEDULER_MAX_TIMERS);
    Timer *timer = &scheduler->timers[scheduler->timer_count++];
    *timer = (Timer){TIME_NEVER, handler, context, scheduler};
    return timer;
}

static Timer *earliest(Scheduler *scheduler)
{
    Timer *first = scheduler->timers;
    for (size_t i = 1; i < scheduler->timer_count; i++) {
        if (scheduler->timers[i].due < first->due) {
            first = &scheduler->timers[i];
        }
    }
    return first;
}

void timer_set(Timer *timer, Time due)
{
    timer->due = due;
    timer->scheduler->next_due = earliest(timer->scheduler)->due;
}

void scheduler_fire_until(Scheduler *scheduler, Time time)
{
    while (scheduler->next_due <= time && scheduler->next_due != TIME_NEVER) {
        Timer *timer = earliest(scheduler);
        scheduler->now = MAX(scheduler->now, timer->due);
        timer_set(timer, TIME_NEVER);
        timer->handler(timer->context, scheduler->now);
    }
}
