/* What a run comes to: its pictures and its review. */
#include <stdlib.h>

#include "sim/common_findings.h"
#include "sim/panel.h"

panelsim_status panel_hold_until(panelsim *panel, Time time)
{
    panel->state.hold_began = panel_input_end(panel);
    panel->state.hold_ends = time;
    panelsim_status status = panel_wait_until(panel, time);
    panel->state.hold_ends = panel_now(panel);
    return status;
}

panelsim_status panelsim_settle(panelsim *panel)
{
    panel_power_up(panel);
    panelsim_status status = PANELSIM_OK;
    while (panel->model->settles_at && status == PANELSIM_OK) {
        Time settled = panel->model->settles_at(panel->chip, panel_now(panel));
        if (settled <= panel_now(panel) || settled > TIME_LIMIT) {
            break;
        }
        status = panel_hold_until(panel, settled);
    }
    return status;
}

bool panel_picture_size(panelsim *panel, panelsim_view view, int *width, int *height)
{
    *width = panel->glass.width;
    *height = panel->glass.height;
    if (view == PANELSIM_VIEW_RAM && panel->model->ram_size) {
        panel->model->ram_size(panel->chip, width, height);
    } else if (view == PANELSIM_VIEW_RAM) {
        panel_fail(panel, "%s has no RAM to show; its views are pixels and optical", panel->name);
        return false;
    } else if (view != PANELSIM_VIEW_PIXELS && view != PANELSIM_VIEW_OPTICAL) {
        panel_fail(panel, "there is no view number %d", (int)view);
        return false;
    }
    return true;
}

const uint32_t *panelsim_picture(panelsim *panel, panelsim_view view, int *width, int *height)
{
    Picture *picture = &panel->picture;
    if (!panel_picture_size(panel, view, &picture->width, &picture->height)) {
        return NULL;
    }
    size_t area = (size_t)picture->width * (size_t)picture->height;
    if (area > panel->picture_capacity) {
        uint32_t *larger = realloc(picture->pixels, area * sizeof *larger);
        if (!larger) {
            panel_fail(panel, "out of memory");
            return NULL;
        }
        picture->pixels = larger;
        panel->picture_capacity = area;
    }
    panel_power_up(panel);
    panel->model->render(panel->chip, panel_now(panel), view, picture);
    if (width) {
        *width = picture->width;
    }
    if (height) {
        *height = picture->height;
    }
    return picture->pixels;
}

size_t panelsim_review(panelsim *panel)
{
    Findings *findings = &panel->state.findings;
    panel_power_up(panel);
    findings_begin_review(findings);
    if (panel->model->review) {
        panel->model->review(panel->chip, panel_now(panel));
    }
    for (Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        if (port->spec && port->spec->kind->review) {
            port->spec->kind->review(port);
        }
    }
    const FindingType *no_traffic = &common_findings[FINDING_NO_TRAFFIC];
    if (!panel->state.had_traffic && !findings_find(findings, no_traffic)) {
        panel_report(panel, no_traffic, panel_now(panel), "no pin of the panel's buses changed during the run");
    }
    findings_end_review(findings);
    return findings->count;
}
