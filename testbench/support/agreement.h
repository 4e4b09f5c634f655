#ifndef TESTBENCH_SUPPORT_AGREEMENT_H
#define TESTBENCH_SUPPORT_AGREEMENT_H

#include "sim/panel.h"

/* The same time, the same picture in every view, and the same findings with the same times and counts. The error
 * gives the first difference. */
bool panels_agree(panelsim *a, panelsim *b, Error *error);

#endif
