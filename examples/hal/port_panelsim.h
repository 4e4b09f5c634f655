#ifndef PORT_PANELSIM_H
#define PORT_PANELSIM_H

#include <panelsim.h>

/* Where the driver's traffic goes. */
extern panelsim *port_panel;

#endif
