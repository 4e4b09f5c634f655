/* --nvm: a chip's non-volatile memory, kept across runs. */
#ifndef FRONTENDS_OUTPUT_NVM_FILE_H
#define FRONTENDS_OUTPUT_NVM_FILE_H

#include "sim/panel.h"

/* Before power-up. If there is no such file yet, the memory stays as the factory left it. */
bool nvm_file_load(panelsim *panel, const char *path, Error *error);
bool nvm_file_save(panelsim *panel, const char *path, Error *error);

#endif
