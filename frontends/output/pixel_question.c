#include "frontends/output/pixel_question.h"

#include <stdarg.h>
#include <string.h>

#include "sim/support/text.h"
#include "sim/support/units.h"

Point point_turned(Point upright, int width, int height, int degrees)
{
    switch (degrees) {
    case 90:
        return (Point){height - 1 - upright.y, upright.x};
    case 180:
        return (Point){width - 1 - upright.x, height - 1 - upright.y};
    case 270:
        return (Point){upright.y, width - 1 - upright.x};
    default:
        return upright;
    }
}

Point point_upright(Point turned, int width, int height, int degrees)
{
    bool is_sideways = degrees % 180 != 0;
    return point_turned(turned, is_sideways ? height : width, is_sideways ? width : height, (360 - degrees) % 360);
}

bool pixel_question_parse(panelsim *panel, const char *text, int degrees, Point *question, Error *error)
{
    bool is_sideways = degrees % 180 != 0;
    int width = is_sideways ? panel->glass.height : panel->glass.width;
    int height = is_sideways ? panel->glass.width : panel->glass.height;
    const char *cursor = text;
    int64_t values[2];
    char item[32];
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        if (!text_next_item(&cursor, ',', item, sizeof item) ||
            !parse_integer(item, INT32_MIN, INT32_MAX, &values[i], error)) {
            return FAIL(error, "--why takes a pixel as X,Y, such as 120,40, not '%s'", text);
        }
    }
    if (text_next_item(&cursor, ',', item, sizeof item)) {
        return FAIL(error, "--why takes one pixel as X,Y, not '%s'; repeat the option for more", text);
    }
    if (values[0] < 0 || values[0] >= width || values[1] < 0 || values[1] >= height) {
        return FAIL(error, "--why %s is outside the glass, which runs from 0,0 to %d,%d", text, width - 1, height - 1);
    }
    *question = (Point){(int)values[0], (int)values[1]};
    panel->traces_pixels = true;
    return true;
}

PRINTF_LIKE(3) static void add_fact(PixelAnswer *answer, const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    answer->facts[answer->fact_count].label = label;
    vsnprintf(answer->facts[answer->fact_count].text, sizeof answer->facts[0].text, format, arguments);
    answer->fact_count++;
    va_end(arguments);
}

static uint32_t colour_at(panelsim *panel, panelsim_view view, Point at)
{
    int width = 0;
    int height = 0;
    const uint32_t *pixels = panelsim_picture(panel, view, &width, &height);
    return pixels ? pixels[at.y * width + at.x] & 0xFFFFFF : 0;
}

static void add_story(PixelAnswer *answer, const PixelStory *story)
{
    bool was_written = story->written_at != TIME_NEVER;
    if (story->has_address) {
        add_fact(answer, "address", "RAM column %d, row %d", story->ram_x, story->ram_y);
        add_fact(answer, "stored", story->is_one_bit ? "%u" : "0x%06X", story->stored);
    } else if (was_written) {
        add_fact(answer, "received", "0x%06X", story->stored);
    }
    if (was_written) {
        add_fact(answer, "written", "at %s%s%s", time_text(story->written_at).text, story->written_by[0] ? " by " : "",
                 story->written_by);
    } else if (story->has_address) {
        add_fact(answer, "written", "never in this run");
    }
    if (story->remark[0]) {
        add_fact(answer, "note", "%s", story->remark);
    }
    answer->has_address = story->has_address;
    answer->address = (Point){story->ram_x, story->ram_y};
    answer->written_at = story->written_at;
}

void pixel_answer(panelsim *panel, Point upright, PixelAnswer *answer)
{
    uint32_t colour = colour_at(panel, PANELSIM_VIEW_PIXELS, upright);
    *answer = (PixelAnswer){.colour = colour, .written_at = TIME_NEVER};
    add_fact(answer, "shows", "#%06X (%u, %u, %u)", colour, colour >> 16, colour >> 8 & 0xFF, colour & 0xFF);
    add_fact(answer, "optical", "#%06X", colour_at(panel, PANELSIM_VIEW_OPTICAL, upright));
    if (panel->model->explain_pixel) {
        PixelStory story = {.written_at = TIME_NEVER};
        panel->model->explain_pixel(panel->chip, panel_now(panel), upright.x, upright.y, &story);
        add_story(answer, &story);
    }
}

bool pixel_showing(panelsim *panel, Point address, Point *upright)
{
    for (int i = 0; panel->model->explain_pixel && i < panel->glass.width * panel->glass.height; i++) {
        PixelStory story = {.written_at = TIME_NEVER};
        Point at = {i % panel->glass.width, i / panel->glass.width};
        panel->model->explain_pixel(panel->chip, panel_now(panel), at.x, at.y, &story);
        if (story.has_address && story.ram_x == address.x && story.ram_y == address.y) {
            *upright = at;
            return true;
        }
    }
    return false;
}

void pixel_question_print(panelsim *panel, Point question, int degrees, FILE *out)
{
    PixelAnswer answer;
    pixel_answer(panel, point_upright(question, panel->glass.width, panel->glass.height, degrees), &answer);
    fprintf(out, "pixel %d,%d at %s\n", question.x, question.y, time_text(panel_now(panel)).text);
    for (size_t i = 0; i < answer.fact_count; i++) {
        fprintf(out, "  %-9s %s\n", answer.facts[i].label, answer.facts[i].text);
    }
}
