/* A copy of a panel's whole state. It restores only into the panel that it came from, as it may hold pointers. */
#ifndef SIM_SNAPSHOT_H
#define SIM_SNAPSHOT_H

#include "sim/timebase.h"

/* Fixed once the panel is powered. */
size_t snapshot_size(const panelsim *panel);
void snapshot_save(panelsim *panel, void *snapshot);
void snapshot_restore(panelsim *panel, const void *snapshot);

#endif
