/* The decoded log, the registers and the chip's figures, as of the moment shown. */
#include <inttypes.h>
#include <string.h>

#include "frontends/window/ui/widgets.h"

enum { TABS_HEIGHT = 42, ROW_HEIGHT = 20, LINES_IN_SIGHT = 2, CODE_WIDTH = 26 };

/* Of the longest name that the chip's tables have. */
static int name_width(Ui *ui)
{
    const char *longest = "";
    for (size_t i = 0; i < ui->panel->register_file_count; i++) {
        const RegisterTable *table = ui->panel->register_files[i]->table;
        for (const Register *row = table->rows; row < table->rows + table->count; row++) {
            longest = strlen(row->name) > strlen(longest) ? row->name : longest;
        }
    }
    return text_width(ui, FONT_MONO, longest);
}

/* ---- Log ---- */

static void follow_playhead(Ui *ui, size_t begun, int height)
{
    if (begun != ui->followed_lines || height != ui->log_height) {
        ui->log_height = height;
        int top = ((int)begun - 1 - LINES_IN_SIGHT) * ROW_HEIGHT;
        int bottom = (int)MIN(begun + LINES_IN_SIGHT, ui->player->chronicle.line_count) * ROW_HEIGHT;
        ui->scroll[TAB_LOG] = MAX(MIN(ui->scroll[TAB_LOG], top), bottom - height);
        ui->followed_lines = begun;
    }
}

/* The worst finding from this line's start to the next one's, or NULL. */
static const FindingType *finding_in_line(const Chronicle *chronicle, size_t index, Time end_of_run)
{
    Time from = chronicle->lines[index].time;
    Time to = index + 1 < chronicle->line_count ? chronicle->lines[index + 1].time : end_of_run;
    const FindingType *worst = NULL;
    for (const Mark *mark = chronicle->marks; mark < chronicle->marks + chronicle->mark_count && mark->time < to;
         mark++) {
        if (mark->time >= from && (!worst || mark->type->severity > worst->severity)) {
            worst = mark->type;
        }
    }
    return worst;
}

static void draw_log_line(Ui *ui, Rect row, size_t index, size_t begun, int names)
{
    const Chronicle *chronicle = &ui->player->chronicle;
    const LogLine *line = &chronicle->lines[index];
    bool is_pointed_at = hotspot(ui, row, ACTION_SEEK_COMMAND, line->time);
    bool has_begun = index < begun;
    if (index + 1 == begun || is_pointed_at) {
        canvas_fill(&ui->canvas, row, index + 1 == begun ? COLOUR_CHOSEN : COLOUR_CARD);
    }
    const FindingType *finding = finding_in_line(chronicle, index, ui->present);
    Rect gutter = cut_left(&row, MARGIN + GAP);
    if (finding) {
        dot(ui, gutter, severity_colour(finding->severity));
    }
    cut_right(&row, MARGIN);
    Rect clock = cut_left(&row, text_width(ui, FONT_MONO, clock_text(ui, ui->present).text));
    text_right(ui, &clock, FONT_MONO, index + 1 == begun ? COLOUR_DIM : COLOUR_FAINT, clock_text(ui, line->time).text);
    cut_left(&row, MARGIN);
    Rect name = cut_left(&row, MAX(names, text_width(ui, FONT_MONO, line->name)) + GAP);
    text_in(ui, name, FONT_MONO, has_begun ? COLOUR_ACCENT : COLOUR_FAINT, line->name);
    text_in(ui, row, FONT_MONO, has_begun ? COLOUR_TEXT : COLOUR_FAINT, line->detail);
    if (is_pointed_at && finding && rect_holds(canvas_pixels(&ui->canvas, gutter), ui->pointer)) {
        snprintf(ui->tip, sizeof ui->tip, "%s", finding->id);
    } else if (is_pointed_at && text_width(ui, FONT_MONO, line->detail) > row.width) {
        snprintf(ui->tip, sizeof ui->tip, "%s", line->detail);
    }
}

static void draw_log(Ui *ui, Rect area, Rect *rest)
{
    const Chronicle *chronicle = &ui->player->chronicle;
    if (chronicle->line_count == 0) {
        text_centred(ui, area, FONT_BODY, COLOUR_FAINT, "No command has been decoded");
    }
    size_t begun = chronicle_lines_until(chronicle, ui->moment);
    size_t index = MIN((size_t)(ui->scroll[TAB_LOG] / ROW_HEIGHT), chronicle->line_count);
    int names = name_width(ui);
    cut_top(rest, (int)index * ROW_HEIGHT);
    for (; index < chronicle->line_count && rest->y < area.y + area.height; index++) {
        draw_log_line(ui, cut_top(rest, ROW_HEIGHT), index, begun, names);
    }
    cut_top(rest, (int)(chronicle->line_count - index) * ROW_HEIGHT);
}

/* ---- Registers ---- */

static void draw_register(Ui *ui, Rect *rest, const Register *row, const uint8_t *value, int names)
{
    static const uint8_t zeros[REGISTER_MAX_BYTES];
    Field fields[REGISTER_MAX_FIELDS];
    Field at_reset[REGISTER_MAX_FIELDS];
    size_t count = register_fields(row, value, fields);
    register_fields(row, row->reset ? row->reset : zeros, at_reset);
    if (count == 0) {
        return;
    }
    Rect line = rect_inset(cut_top(rest, ROW_HEIGHT), MARGIN, 0);
    char text[64];
    snprintf(text, sizeof text, "%02X", row->code);
    text_in(ui, cut_left(&line, CODE_WIDTH), FONT_MONO, COLOUR_FAINT, text);
    Rect name = cut_left(&line, names + GAP);
    text_in(ui, name, FONT_MONO, COLOUR_ACCENT, row->name);
    if (hotspot(ui, name, ACTION_NONE, 0) && row->title && row->section) {
        snprintf(ui->tip, sizeof ui->tip, "%s (section %s)", row->title, row->section);
    }
    Rect room = line;
    for (size_t i = 0; i < count; i++) {
        snprintf(text, sizeof text, "%s=%" PRIu32, fields[i].name, fields[i].value);
        if (text_width(ui, FONT_MONO, text) > room.width && i > 0) {
            room = (Rect){line.x, cut_top(rest, ROW_HEIGHT).y, line.width, ROW_HEIGHT};
        }
        text_left(ui, &room, FONT_MONO, fields[i].value == at_reset[i].value ? COLOUR_DIM : COLOUR_WARNING, text);
    }
}

/* Commands and replies hold no setting, so they are left out. */
static void draw_registers(Ui *ui, Rect *rest)
{
    int names = name_width(ui);
    for (size_t i = 0; i < ui->panel->register_file_count; i++) {
        const RegisterFile *file = ui->panel->register_files[i];
        Rect head = rect_inset(cut_top(rest, ROW_HEIGHT + GAP), MARGIN, 0);
        text_left(ui, &head, FONT_BOLD, COLOUR_TEXT, file->table->name);
        text_right(ui, &head, FONT_SMALL, COLOUR_WARNING, "changed since reset");
        for (const Register *row = file->table->rows; row < file->table->rows + file->table->count; row++) {
            if (row->length && !(row->flags & (REGISTER_READ_ONLY | REGISTER_STREAM))) {
                draw_register(ui, rest, row, file->values[row->code], names);
            }
        }
        cut_top(rest, GAP);
    }
}

/* ---- Stats ---- */

typedef struct {
    Ui *ui;
    Rect *rest;
} StatList;

static void draw_text_stat(void *context, const char *name, const char *value)
{
    const StatList *list = context;
    Rect row = rect_inset(cut_top(list->rest, ROW_HEIGHT), MARGIN, 0);
    text_left(list->ui, &row, FONT_MONO, COLOUR_DIM, name);
    if (text_width(list->ui, FONT_MONO, value) <= row.width) {
        text_right(list->ui, &row, FONT_MONO, COLOUR_TEXT, value);
    } else {
        paragraph(list->ui, &row, FONT_MONO, COLOUR_TEXT, value);
        cut_top(list->rest, row.y - list->rest->y);
    }
}

static void draw_number_stat(void *context, const char *name, double value)
{
    char text[32];
    snprintf(text, sizeof text, value >= 1e5 ? "%.0f" : "%.5g", value);
    draw_text_stat(context, name, text);
}

void draw_tabs(Ui *ui, Rect area)
{
    static const char *const names[TAB_COUNT] = {"Log", "Registers", "Stats"};
    Rect tabs = rect_inset(cut_top(&area, TABS_HEIGHT), MARGIN, 0);
    for (Tab tab = 0; tab < TAB_COUNT; tab++) {
        button(ui, cut_left(&tabs, button_width(ui, names[tab])), names[tab], tab == ui->tab, ACTION_TAB, tab);
    }
    if (ui->tab == TAB_LOG) {
        follow_playhead(ui, chronicle_lines_until(&ui->player->chronicle, ui->moment), area.height);
    }
    Rect rest = list_begin(ui, ui->tab, area);
    if (ui->tab == TAB_LOG) {
        draw_log(ui, area, &rest);
    } else if (ui->tab == TAB_REGISTERS) {
        draw_registers(ui, &rest);
    } else if (ui->panel->model->stats) {
        StatList list = {ui, &rest};
        ui->panel->model->stats(ui->panel->chip, panel_now(ui->panel),
                                &(StatSink){draw_number_stat, draw_text_stat, &list});
    }
    list_end(ui, ui->tab, area, rest);
}
