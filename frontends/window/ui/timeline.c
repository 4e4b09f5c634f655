/* The run from left to right: how busy the bus was, the findings, and the playhead. */
#include <math.h>

#include "frontends/window/ui/widgets.h"

#define SHORTEST_SPAN TIME_US

enum { MARK_LANE = 14, RULER_HEIGHT = 24, MARK_SIZE = 5, TICK_POINTS = 90, TRAFFIC_DECADES = 4 };

Time timeline_pointed_time(const Ui *ui)
{
    const Timeline *timeline = &ui->timeline;
    double part = (double)(ui->pointer.x - timeline->track.x) / MAX(timeline->track.width - 1, 1);
    return part >= 1 ? timeline->to : timeline->from + (Time)(MAX(part, 0) * (double)(timeline->to - timeline->from));
}

void timeline_zoom(Ui *ui, int steps)
{
    Timeline *timeline = &ui->timeline;
    Time anchor = timeline_pointed_time(ui);
    double span = (double)MAX(timeline->to - timeline->from, 1);
    double factor = CLAMP(span * pow(1.5, -steps), SHORTEST_SPAN, TIME_LIMIT) / span;
    timeline->from = anchor - (Time)((double)(anchor - timeline->from) * factor);
    timeline->to = timeline->from + (Time)(span * factor);
    timeline->is_zoomed = true;
}

/* A zoomed timeline turns the page when the playhead moves off it. */
static void choose_span(Ui *ui)
{
    Timeline *timeline = &ui->timeline;
    Time start = history_start(ui->player->history);
    Time end = MAX(ui->present, start + SHORTEST_SPAN);
    Time span = timeline->to - timeline->from;
    timeline->is_zoomed = timeline->is_zoomed && span < end - start;
    if (!timeline->is_zoomed) {
        timeline->from = start;
        span = end - start;
    } else if (ui->moment != timeline->followed && (ui->moment < timeline->from || ui->moment > timeline->to)) {
        timeline->from = ui->moment - span / 4;
    }
    timeline->from = CLAMP(timeline->from, start, end - span);
    timeline->to = timeline->from + span;
    timeline->followed = ui->moment;
}

static double point_of(const Ui *ui, Rect track, Time time)
{
    const Timeline *timeline = &ui->timeline;
    return track.x + (double)(time - timeline->from) / (double)(timeline->to - timeline->from) * (track.width - 1);
}

static bool is_in_span(const Ui *ui, Time time)
{
    return time >= ui->timeline.from && time <= ui->timeline.to;
}

/* On a logarithmic scale, so that one command shows beside a whole frame. */
static void draw_traffic(Ui *ui)
{
    const Timeline *timeline = &ui->timeline;
    const Chronicle *chronicle = &ui->player->chronicle;
    Rect track = timeline->track;
    double peak = chronicle_traffic(chronicle, timeline->from, timeline->to);
    double step = (double)(timeline->to - timeline->from) / track.width;
    for (int x = 0; x < track.width; x++) {
        Time from = timeline->from + (Time)(x * step);
        double rate = chronicle_traffic(chronicle, from, from + (Time)step);
        if (rate > 0) {
            int height = (int)(track.height * CLAMP(0.85 + log10(rate / peak) / TRAFFIC_DECADES, 0.25, 1));
            canvas_fill_pixels(&ui->canvas, (Rect){track.x + x, track.y + track.height - height, 1, height},
                               from <= ui->moment ? 0x4A86C9 : 0x3D475C);
        }
    }
}

static void draw_ruler(Ui *ui, Rect ruler)
{
    static const struct {
        const char *name;
        Time length;
    } units[] = {{"s", TIME_S}, {"ms", TIME_MS}, {"µs", TIME_US}};
    const Timeline *timeline = &ui->timeline;
    Time least = (timeline->to - timeline->from) / MAX(ruler.width / TICK_POINTS, 1);
    Time decade = 1;
    while (decade * 5 < least) {
        decade *= 10;
    }
    Time step = decade >= least ? decade : decade * 2 >= least ? decade * 2 : decade * 5;
    size_t unit = timeline->to >= 2 * TIME_S ? 0 : timeline->to >= 2 * TIME_MS ? 1 : 2;
    int decimals = 0;
    for (Time length = units[unit].length; length > decade; length /= 10) {
        decimals++;
    }
    for (Time time = (timeline->from + step - 1) / step * step; time <= timeline->to; time += step) {
        char label[40];
        snprintf(label, sizeof label, "%.*f %s", decimals, (double)time / (double)units[unit].length, units[unit].name);
        Rect room = ruler;
        cut_left(&room, (int)point_of(ui, ruler, time) - ruler.x);
        canvas_fill(&ui->canvas, (Rect){room.x, room.y, 1, MARGIN}, COLOUR_RULE);
        cut_left(&room, GAP / 2);
        if (text_width(ui, FONT_SMALL, label) < room.width) {
            text_in(ui, room, FONT_SMALL, COLOUR_FAINT, label);
        }
    }
}

/* Marks that would overlap one of the same severity are left out, and worse ones are drawn on top. */
static void draw_marks(Ui *ui, Rect lane, Rect track, panelsim_severity severity)
{
    const Chronicle *chronicle = &ui->player->chronicle;
    double free_from = 0;
    for (size_t i = 0; i < chronicle->mark_count; i++) {
        const Mark *mark = &chronicle->marks[i];
        double x = floor(point_of(ui, track, mark->time)) + 0.5;
        if (mark->type->severity != severity || !is_in_span(ui, mark->time) || x < free_from) {
            continue;
        }
        free_from = x + 2 * MARK_SIZE;
        double tip = lane.y + lane.height - 1;
        canvas_triangle(&ui->canvas, (Corner){x - MARK_SIZE, tip - GAP}, (Corner){x + MARK_SIZE, tip - GAP},
                        (Corner){x, tip}, severity_colour(severity));
        canvas_fill(&ui->canvas, (Rect){(int)x, track.y, 1, track.height}, TRANSPARENT(severity_colour(severity), 50));
        if (hotspot(ui, (Rect){(int)x - MARK_SIZE, lane.y, 2 * MARK_SIZE + 1, lane.height}, ACTION_SEEK, mark->time)) {
            snprintf(ui->tip, sizeof ui->tip, "%s at %s", mark->type->id, clock_text(ui, mark->time).text);
        }
    }
}

void draw_timeline(Ui *ui, Rect area)
{
    canvas_fill(&ui->canvas, area, COLOUR_PANE);
    hotspot(ui, area, AREA_TIMELINE, 0);
    Rect track = rect_inset(area, MARGIN, 0);
    Rect lane = cut_top(&track, MARK_LANE);
    Rect ruler = cut_bottom(&track, RULER_HEIGHT);
    ui->timeline.track = canvas_pixels(&ui->canvas, track);
    choose_span(ui);
    canvas_fill(&ui->canvas, track, COLOUR_STAGE);
    draw_traffic(ui);
    draw_ruler(ui, ruler);
    for (panelsim_severity severity = PANELSIM_NOTE; severity <= PANELSIM_FAULT; severity++) {
        draw_marks(ui, lane, track, severity);
    }
    Time playhead = MIN(ui->moment, ui->present);
    if (is_in_span(ui, playhead)) {
        Rect needle = {(int)point_of(ui, track, playhead), track.y - 2, 2, track.height + 4};
        canvas_fill(&ui->canvas, needle, COLOUR_TEXT);
        dot(ui, cut_bottom(&needle, 0), COLOUR_TEXT);
    }
}
