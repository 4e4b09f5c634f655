#include "frontends/app/touch_plan.h"

#include <string.h>
#include <strings.h>

#include "sim/support/text.h"
#include "sim/support/units.h"

static Time touch_due(void *context, Time now)
{
    TouchPlan *plan = context;
    for (; plan->next < plan->count && plan->touches[plan->next].time <= now; plan->next++) {
        panelsim_touch(plan->panel, plan->touches[plan->next].points, plan->touches[plan->next].finger_count);
    }
    return plan->next < plan->count ? plan->touches[plan->next].time : TIME_NEVER;
}

static bool parse_touch(const char *text, const Glass *glass, PlannedTouch *touch, Error *error)
{
    char item[64] = "";
    text_next_item(&text, '=', item, sizeof item);
    if (!parse_time(item, &touch->time, error)) {
        return false;
    }
    if (strcasecmp(text, "release") == 0) {
        return true;
    }
    size_t count = 0;
    for (int64_t value; text_next_item(&text, ',', item, sizeof item); count++) {
        if (!parse_integer(item, 0, (count % 2 ? glass->height : glass->width) - 1, &value, error)) {
            return false;
        }
        touch->points[count % COUNT_OF(touch->points)] = (int)value;
    }
    touch->finger_count = count / 2;
    return (count > 0 && count % 2 == 0 && count <= COUNT_OF(touch->points)) ||
           FAIL(error, "expected TIME=X,Y for one finger, TIME=X,Y,X,Y for two, or TIME=release");
}

bool touch_plan_start(TouchPlan *plan, panelsim *panel, const WordList *requests, Error *error)
{
    if (requests->count == 0) {
        return true;
    }
    if (!panel->model->touch) {
        return FAIL(error, "--touch: %s has no touch sensor", panel->name);
    }
    for (plan->count = 0; plan->count < requests->count; plan->count++) {
        PlannedTouch touch = {0};
        if (!parse_touch(requests->words[plan->count], &panel->glass, &touch, error)) {
            error_prefix(error, "--touch %s: ", requests->words[plan->count]);
            return false;
        }
        size_t place = plan->count;
        for (; place > 0 && plan->touches[place - 1].time > touch.time; place--) {
            plan->touches[place] = plan->touches[place - 1];
        }
        plan->touches[place] = touch;
    }
    plan->panel = panel;
    plan->observer = (Observer){.context = plan, .on_alarm = touch_due, .alarm = plan->touches[0].time};
    panel_add_observer(panel, &plan->observer);
    return true;
}
