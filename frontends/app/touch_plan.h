/* The fingers that --touch puts on the glass, for runs with no window to touch. */
#ifndef FRONTENDS_APP_TOUCH_PLAN_H
#define FRONTENDS_APP_TOUCH_PLAN_H

#include "frontends/app/options.h"
#include "sim/panel.h"

typedef struct {
    Time time;
    size_t finger_count;
    int points[2 * MAX_FINGERS];
} PlannedTouch;

typedef struct {
    panelsim *panel;
    Observer observer;
    PlannedTouch touches[WORD_LIST_MAX];
    size_t next, count;
} TouchPlan;

/* `requests` are the words of --touch. The plan must stay where it is for as long as the panel runs. */
bool touch_plan_start(TouchPlan *plan, panelsim *panel, const WordList *requests, Error *error);

#endif
