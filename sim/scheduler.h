/* Nothing ticks: a device sets a timer for its next change of state, and time jumps from one to the next. */
#ifndef SIM_SCHEDULER_H
#define SIM_SCHEDULER_H

#include "sim/timebase.h"

enum { SCHEDULER_MAX_TIMERS = 12 };

typedef void TimerHandler(void *context, Time now);
typedef struct Scheduler Scheduler;

typedef struct {
    Time due;
    TimerHandler *handler;
    void *context;
    Scheduler *scheduler;
} Timer;

struct Scheduler {
    Time now;
    Time next_due;
    Timer timers[SCHEDULER_MAX_TIMERS];
    size_t timer_count;
};

void scheduler_init(Scheduler *scheduler);
Timer *scheduler_add_timer(Scheduler *scheduler, TimerHandler *handler, void *context);
/* Fires once. TIME_NEVER cancels. Timers that are due together fire in the order they were added. */
void timer_set(Timer *timer, Time due);
void scheduler_fire_until(Scheduler *scheduler, Time time);

/* Moves to `time`. A timer due at that very time fires before whatever the caller does next. */
static inline void scheduler_reach(Scheduler *scheduler, Time time)
{
    if (time >= scheduler->next_due) {
        scheduler_fire_until(scheduler, time);
    }
    if (time > scheduler->now) {
        scheduler->now = time;
    }
}

#endif
