#include "sim/observer.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/panel.h"

/* Sums up what the observers want, so that the hot paths test one flag. */
static void refresh(panelsim *panel)
{
    panel->listens.pins = panel->listens.traffic = panel->listens.log = false;
    panel->listens.findings = panel->listens.stimuli = false;
    panel->next_alarm = TIME_NEVER;
    for (Observer *observer = panel->observers; observer && !panel->observers_muted; observer = observer->next) {
        panel->listens.pins |= observer->on_pins != NULL;
        panel->listens.traffic |= observer->on_traffic != NULL;
        panel->listens.log |= observer->on_log != NULL;
        panel->listens.findings |= observer->on_finding != NULL;
        panel->listens.stimuli |= observer->on_stimulus != NULL;
        if (observer->on_alarm) {
            panel->next_alarm = MIN(panel->next_alarm, observer->alarm);
        }
    }
}

void panel_add_observer(panelsim *panel, Observer *observer)
{
    Observer **end = &panel->observers;
    while (*end) {
        end = &(*end)->next;
    }
    *end = observer;
    observer->next = NULL;
    refresh(panel);
}

void panel_remove_observer(panelsim *panel, Observer *observer)
{
    for (Observer **link = &panel->observers; *link; link = &(*link)->next) {
        if (*link == observer) {
            *link = observer->next;
            break;
        }
    }
    refresh(panel);
}

void panel_set_alarm(panelsim *panel, Observer *observer, Time alarm)
{
    observer->alarm = alarm;
    refresh(panel);
}

void panel_mute_observers(panelsim *panel, bool muted)
{
    panel->observers_muted = muted;
    refresh(panel);
}

void observers_ring(panelsim *panel)
{
    Time now = panel_now(panel);
    panel->is_in_alarm = true;
    for (Observer *observer = panel->observers; observer; observer = observer->next) {
        if (observer->on_alarm && observer->alarm <= now) {
            Time next = observer->on_alarm(observer->context, now);
            observer->alarm = MAX(next, now + 1);
        }
    }
    panel->is_in_alarm = false;
    refresh(panel);
}

void observers_hear_finding(panelsim *panel, const FindingType *type, Time time)
{
    for (Observer *observer = panel->observers; observer; observer = observer->next) {
        if (observer->on_finding) {
            observer->on_finding(observer->context, type, time);
        }
    }
}

void observers_hear_stimulus(panelsim *panel, const Stimulus *stimulus)
{
    for (Observer *observer = panel->observers; observer; observer = observer->next) {
        if (observer->on_stimulus) {
            observer->on_stimulus(observer->context, stimulus);
        }
    }
}

void observers_hear_wires(panelsim *panel, Time time)
{
    Outputs wires = {panel_wires(panel), panel_outputs(panel).driven};
    if (panel->has_recorded && wires.levels == panel->last_recorded.levels &&
        wires.driven == panel->last_recorded.driven) {
        return;
    }
    panel->has_recorded = true;
    panel->last_recorded = wires;
    for (Observer *observer = panel->observers; observer; observer = observer->next) {
        if (observer->on_pins) {
            observer->on_pins(observer->context, time, wires.levels, wires.driven);
        }
    }
}

void panel_announce(panelsim *panel, const Traffic *traffic)
{
    for (Observer *observer = panel->observers; observer && panel->listens.traffic; observer = observer->next) {
        if (observer->on_traffic) {
            observer->on_traffic(observer->context, traffic);
        }
    }
}

void panel_log(panelsim *panel, Time time, const char *name, const char *format, ...)
{
    if (!panel->listens.log) {
        return;
    }
    for (size_t i = 0; i < panel->register_file_count; i++) {
        registers_log_if_complete(panel->register_files[i]);
    }
    char detail[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    for (Observer *observer = panel->observers; observer; observer = observer->next) {
        if (observer->on_log) {
            observer->on_log(observer->context, &(LogEntry){time, name, detail});
        }
    }
}
