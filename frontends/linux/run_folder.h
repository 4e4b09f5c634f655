/* The folder, open to the user alone, through which a run's processes find panelsim. */
#ifndef FRONTENDS_LINUX_RUN_FOLDER_H
#define FRONTENDS_LINUX_RUN_FOLDER_H

#include "frontends/linux/protocol.h"
#include "sim/support/error.h"

typedef struct {
    char path[80];    /* empty until it exists */
    char preload[96]; /* a name for the library that LD_PRELOAD can hold */
    Shared *shared;
    int listener;
} RunFolder;

/* Remove it afterwards, even if this fails. */
bool run_folder_create(RunFolder *folder, uint32_t spi_buffer_size, Error *error);
void run_folder_remove(RunFolder *folder);

#endif
