/* The shared options, checked and turned into values. */
#ifndef FRONTENDS_APP_RIG_OPTIONS_H
#define FRONTENDS_APP_RIG_OPTIONS_H

#include "frontends/app/rig.h"
#include "frontends/output/findings_text.h"

typedef struct {
    panelsim_view file_view, window_view;
    int degrees;
    AllowedFindings allowed;
} RigChoices;

/* Also gives the panel its start, temperature and stop time. */
bool rig_options_resolve(const RigOptions *options, panelsim *panel, RigChoices *choices, Error *error);

#endif
