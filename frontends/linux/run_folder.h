/* The folder, open to the user alone, through which a run's processes find panelsim. */
#ifndef FRONTENDS_LINUX_RUN_FOLDER_H
#define FRONTENDS_LINUX_RUN_FOLDER_H

#include "frontends/linux/protocol.h"
#include "frontends/toolchain/work_folder.h"

typedef struct {
    WorkFolder work;
    WorkPath preload; /* a link to the library, since LD_PRELOAD cannot hold a path with spaces */
    Shared *shared;
    int listener;
} RunFolder;

/* Remove it afterwards, even if this fails. */
bool run_folder_create(RunFolder *folder, uint32_t spi_buffer_size, Error *error);
void run_folder_remove(RunFolder *folder);

#endif
