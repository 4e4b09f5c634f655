/* Decides how simulated time passes while the program makes no call that takes any.
 *
 * When every thread waits, time jumps to the next deadline or awaited edge. Jumping any sooner would let a thread that
 * sleeps in a loop run away from one that works. Time follows the real clock when there is nothing to jump to, or when
 * one thread computes while another waits; and with a window, whenever the program computes. */
#ifndef FRONTENDS_LINUX_TIMEKEEPER_H
#define FRONTENDS_LINUX_TIMEKEEPER_H

#include "frontends/linux/program.h"
#include "frontends/linux/server.h"

typedef struct {
    Server *server;
    Program *program;
    bool has_window;
    int64_t silent_ns; /* real time since the program was last heard from */
    int64_t idle_ns;   /* real time for which it has also been idle */
    int64_t patience_ns;
    int64_t real_time_ns; /* with a window: where simulated time would stand by the real clock */
} Timekeeper;

/* Serves the program for a few milliseconds of real time at most. */
void timekeeper_step(Timekeeper *keeper);

#endif
