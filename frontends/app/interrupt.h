/* Turns Ctrl-C and SIGTERM into a stop of the run, so that its files are still written. A second one ends the process.
 */
#ifndef FRONTENDS_APP_INTERRUPT_H
#define FRONTENDS_APP_INTERRUPT_H

#include "sim/panel.h"

/* A handler that the program has installed itself is left in place. */
void interrupt_watch(panelsim *panel);
void interrupt_unwatch(panelsim *panel);
/* The signal that came, or 0. */
int interrupt_signal(void);

#endif
