/* Each decoder's share of bus_restart(). */
#ifndef SIM_BUS_RESTART_H
#define SIM_BUS_RESTART_H

#include "sim/bus/bus.h"

void serial_restart(Port *port);
void parallel_restart(Port *port);
void register_port_restart(Port *port);
void i2c_restart(Port *port);

#endif
