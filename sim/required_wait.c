#include "sim/required_wait.h"

#include "sim/panel.h"
#include "sim/support/units.h"

bool panel_check_wait(panelsim *panel, Time now, const RequiredWait *wait, const WaitEnding *ending)
{
    if (!panel_proves_shorter(panel, now - wait->began, wait->length)) {
        return true;
    }
    if (panel_repeat_finding(panel, ending->type, now, 1)) {
        return false;
    }
    panel_report(panel, ending->type, now, "%s %s %s after %s; %s %s asks for %s", ending->subject, ending->verb,
                 time_text(now - wait->began).text, wait->after, ending->part, wait->section,
                 time_text(wait->length).text);
    if (ending->before) {
        panel_advise(panel, ending->type, "wait %s between %s and %s", time_text(wait->length).text, wait->after,
                     ending->before);
    } else {
        panel_advise(panel, ending->type, "wait %s after %s", time_text(wait->length).text, wait->after);
    }
    return false;
}
