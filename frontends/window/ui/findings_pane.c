/* The findings, the worst first, each with its remedy. */
#include <inttypes.h>
#include <stdlib.h>

#include "frontends/window/ui/widgets.h"

enum { HEAD_HEIGHT = 38, TITLE_HEIGHT = 22, PADDING = 10, STRIPE = 3, REMEDY_INDENT = 28, ROOM_PERCENT = 58 };

static int worst_first(const void *a, const void *b)
{
    const Finding *left = a;
    const Finding *right = b;
    if (left->type->severity != right->type->severity) {
        return left->type->severity > right->type->severity ? -1 : 1;
    }
    return (left->first > right->first) - (left->first < right->first);
}

static int entry_height(Ui *ui, const Finding *finding, int list_width)
{
    int width = list_width - 2 * MARGIN - STRIPE - 2 * PADDING;
    return 2 * GAP + TITLE_HEIGHT + paragraph_size(ui, width, FONT_BODY, finding->message).height + GAP / 2 +
           paragraph_size(ui, width - REMEDY_INDENT, FONT_BODY, panelsim_finding_hint(finding)).height;
}

static void draw_entry(Ui *ui, Rect area, const Finding *finding)
{
    Colour colour = severity_colour(finding->type->severity);
    area = rect_inset(area, MARGIN, 0);
    bool is_pointed_at = hotspot(ui, area, ACTION_SEEK, finding->first);
    canvas_round(&ui->canvas, area, RADIUS, is_pointed_at ? COLOUR_HOVER : COLOUR_CARD);
    Rect list = canvas_clip(&ui->canvas, (Rect){area.x, area.y, STRIPE, area.height});
    canvas_round(&ui->canvas, area, RADIUS, colour);
    ui->canvas.clip_pixels = list;
    cut_left(&area, STRIPE);
    area = rect_inset(area, PADDING, GAP);

    Rect title = cut_top(&area, TITLE_HEIGHT);
    char kind[48];
    snprintf(kind, sizeof kind, finding->count > 1 ? "%s, %" PRIu64 " times" : "%s",
             severity_name(finding->type->severity), finding->count);
    text_right(ui, &title, FONT_MONO, COLOUR_DIM, clock_text(ui, finding->first).text);
    text_left(ui, &title, FONT_BOLD, colour, finding->type->id);
    text_left(ui, &title, FONT_BODY, COLOUR_FAINT, kind);
    paragraph(ui, &area, FONT_BODY, COLOUR_TEXT, finding->message);
    cut_top(&area, GAP / 2);
    Rect label = cut_left(&area, REMEDY_INDENT);
    text_in(ui, cut_top(&label, LINE_HEIGHT), FONT_BOLD, COLOUR_GOOD, "Fix");
    paragraph(ui, &area, FONT_BODY, COLOUR_DIM, panelsim_finding_hint(finding));
}

static void draw_head(Ui *ui, Rect head)
{
    size_t counts[PANELSIM_FAULT + 1] = {0};
    for (size_t i = 0; i < ui->findings.count; i++) {
        counts[ui->findings.entries[i].type->severity]++;
    }
    text_left(ui, &head, FONT_BOLD, COLOUR_TEXT, "Findings");
    if (ui->findings.count == 0) {
        text_right(ui, &head, FONT_BODY, COLOUR_GOOD, ui->player->has_ended ? "Nothing is wrong" : "None so far");
    }
    for (panelsim_severity severity = PANELSIM_NOTE; severity <= PANELSIM_FAULT; severity++) {
        if (counts[severity]) {
            char label[48];
            snprintf(label, sizeof label, "%zu %s%s", counts[severity], severity_name(severity),
                     counts[severity] > 1 ? "s" : "");
            text_right(ui, &head, FONT_BODY, COLOUR_DIM, label);
            dot(ui, cut_right(&head, GAP), severity_colour(severity));
            cut_right(&head, MARGIN);
        }
    }
}

void draw_findings(Ui *ui, Rect *area)
{
    Findings *findings = &ui->findings;
    int most = area->height * ROOM_PERCENT / 100 - HEAD_HEIGHT;
    qsort(findings->entries, findings->count, sizeof findings->entries[0], worst_first);
    draw_head(ui, rect_inset(cut_top(area, HEAD_HEIGHT), MARGIN, 0));

    int heights[FINDINGS_MAX] = {0};
    int total = 0;
    for (size_t i = 0; i < findings->count; i++) {
        heights[i] = entry_height(ui, &findings->entries[i], area->width);
        total += heights[i] + GAP;
    }
    Rect list = cut_top(area, MIN(total, most));
    Rect rest = list_begin(ui, LIST_FINDINGS, list);
    for (size_t i = 0; i < findings->count; i++) {
        draw_entry(ui, cut_top(&rest, heights[i]), &findings->entries[i]);
        cut_top(&rest, GAP);
    }
    list_end(ui, LIST_FINDINGS, list, rest);
}
