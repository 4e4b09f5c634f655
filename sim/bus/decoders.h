/* All the command and control buses, for a chip that offers several. */
#ifndef SIM_BUS_DECODERS_H
#define SIM_BUS_DECODERS_H

#include "sim/bus/i2c.h"
#include "sim/bus/parallel.h"
#include "sim/bus/register_port.h"
#include "sim/bus/serial.h"

/* For a chip at the end of a hardware reset, on any of these buses: silently drops a word in progress, restarts the
 * bit count, ends a reply and leaves two-lane mode. */
void bus_restart(Port *port);

#endif
