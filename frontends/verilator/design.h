/* The user's RTL as the command line gives it, and the ports of its top module. */
#ifndef FRONTENDS_VERILATOR_DESIGN_H
#define FRONTENDS_VERILATOR_DESIGN_H

#include "frontends/app/options.h"
#include "frontends/toolchain/build_cache.h"
#include "frontends/toolchain/command_line.h"
#include "frontends/toolchain/work_folder.h"

typedef struct {
    const char *top;
    WordList files, clocks, resets, inputs, parameters, includes, defines, verilator_arguments;
} DesignOptions;

enum { PORT_NAME_SIZE = 128, DESIGN_MAX_PORTS = 1024 };

typedef enum { PORT_INPUT, PORT_OUTPUT, PORT_INOUT } PortDirection;

typedef struct {
    char name[PORT_NAME_SIZE];
    PortDirection direction;
    unsigned width;
    int lowest_bit; /* as it is declared: 3 for [7:3] */
} RtlPort;

/* All zero at first, but for `options`. */
typedef struct {
    const DesignOptions *options;
    char top[PORT_NAME_SIZE];
    Digest digest; /* of the tools, the options and every file that Verilator reads */
    RtlPort ports[DESIGN_MAX_PORTS];
    size_t port_count;
    bool has_delays;
    WorkFolder work;
    CommandLine links; /* the real path behind each link in the work folder */
} Design;

/* Finds the ports, from the cache if nothing has changed. Verilator's messages go to standard error. */
bool design_read(Design *design, Error *error);
/* Builds the design inside `wrapper`, unless the cache has that, and gives the library's path. */
bool design_build(Design *design, const char *wrapper, char library[PATH_MAX], Error *error);
void design_close(Design *design);

/* In any letter case, if that leaves no doubt. The error names the nearest, and lists the ports. */
const RtlPort *design_find_port(const Design *design, const char *name, Error *error);
void design_list_ports(const Design *design, Error *error);

#endif
