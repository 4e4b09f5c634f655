#include "sim/bus/decoders.h"

#include "sim/bus/restart.h"

void bus_restart(Port *port)
{
    const BusKind *kind = port->spec ? port->spec->kind : NULL;
    if (kind == &serial_bus) {
        serial_restart(port);
    } else if (kind == &parallel_bus) {
        parallel_restart(port);
    } else if (kind == &register_port_bus) {
        register_port_restart(port);
    } else if (kind == &i2c_bus) {
        i2c_restart(port);
    }
}
