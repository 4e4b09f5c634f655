/* A chart for each LUT: for every transition, the voltage, the ink's path, and the grey that the eye would see. */
#include <math.h>
#include <stdlib.h>

#include "frontends/demo/artwork.h"
#include "frontends/lut/lut.h"

enum { WIDTH = 1000, MARGIN = 20, PLOT_LEFT = 130, PLOT_WIDTH = 720, RESULT_LEFT = PLOT_LEFT + PLOT_WIDTH + MARGIN };
enum { TITLE_HEIGHT = 74, PLOT_HEIGHT = 84, STRIP_HEIGHT = 16, ROW_HEIGHT = 120, AXIS_HEIGHT = 30 };
enum { CHART_HEIGHT = TITLE_HEIGHT + TRANSITION_COUNT * ROW_HEIGHT + AXIS_HEIGHT };
enum { PAPER = 0xFFFFFF, PLOT = 0xF4F5F7, GRID = 0xD3D7DE, TEXT = 0x20242C, FAINT_TEXT = 0x646B78 };
enum { VSH_FILL = 0xF2B196, VSL_FILL = 0xA5C8F0, PATH = 0x20242C, WARNING = 0xB3261E };

static int x_of(Time time, Time duration)
{
    return PLOT_LEFT + (int)lround((double)time / (double)MAX(duration, 1) * PLOT_WIDTH);
}

static void draw_title(Picture *picture, int top, const NamedLut *lut)
{
    static const struct {
        uint32_t colour;
        int height;
        const char *meaning;
    } keys[] = {
        {VSH_FILL, 9, "VSH: towards black"}, {VSL_FILL, 9, "VSL: towards white"}, {PATH, 3, "ink: top is white"}};
    const WaveformSetup *setup = &lut->setup;
    char text[200];
    snprintf(text, sizeof text, "%.36s: %d frames, %.0f ms, %g V, %g C", lut->name[0] ? lut->name : "LUT",
             waveform_frames(setup->lut), (double)lut_duration(setup) / TIME_MS, setup->conditions.source_volts,
             setup->conditions.celsius);
    artwork_text(picture, MARGIN, top + MARGIN, 2, TEXT, text);
    int x = PLOT_LEFT;
    int y = top + 52;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        artwork_rectangle(picture, x, y + 3 - keys[i].height / 2, 16, keys[i].height, keys[i].colour);
        artwork_text(picture, x + 22, y, 1, FAINT_TEXT, keys[i].meaning);
        x += 42 + artwork_text_width(keys[i].meaning, 1);
    }
    if (waveform_describe_imbalance(setup->lut, text, sizeof text)) {
        artwork_text(picture, RESULT_LEFT, y, 1, WARNING, "DC imbalance");
    }
}

static void draw_voltage(Picture *picture, int top, const WaveformSetup *setup, Transition transition)
{
    int middle = top + PLOT_HEIGHT / 2;
    int height = PLOT_HEIGHT * 2 / 5;
    artwork_rectangle(picture, PLOT_LEFT, top, PLOT_WIDTH, PLOT_HEIGHT, PLOT);
    Time time = 0;
    for (int phase = 0; phase < LUT_PHASES; phase++) {
        int left = x_of(time, lut_duration(setup));
        time += waveform_phase_frames(setup->lut, phase) * setup->conditions.frame;
        int polarity = source_polarity(waveform_level(setup->lut, phase, transition));
        if (polarity != 0) {
            artwork_rectangle(picture, left, polarity > 0 ? middle - height : middle,
                              x_of(time, lut_duration(setup)) - left, height, polarity > 0 ? VSH_FILL : VSL_FILL);
        }
        artwork_rectangle(picture, left, top, 1, PLOT_HEIGHT, GRID);
    }
    artwork_rectangle(picture, PLOT_LEFT, middle, PLOT_WIDTH, 1, FAINT_TEXT);
}

static void draw_ink(Picture *picture, int top, const WaveformSetup *setup, Transition transition)
{
    int last_y = 0;
    for (int x = 0; x < PLOT_WIDTH; x++) {
        InkCell cell = lut_predict(setup, transition, lut_duration(setup) / (PLOT_WIDTH - 1) * x);
        int y = top + 1 + (int)lroundf((1 - ink_shade(setup->ink, &cell)) * (PLOT_HEIGHT - 4));
        last_y = x == 0 ? y : last_y;
        artwork_rectangle(picture, PLOT_LEFT + x, MIN(y, last_y), 2, abs(y - last_y) + 2, PATH);
        artwork_rectangle(picture, PLOT_LEFT + x, top + PLOT_HEIGHT + 2, 1, STRIP_HEIGHT,
                          ink_colour(setup->ink, &cell));
        last_y = y;
    }
}

static void draw_labels(Picture *picture, int top, const WaveformSetup *setup, Transition transition)
{
    char text[40];
    artwork_text(picture, MARGIN, top + 22, 2, TEXT, transition >= WHITE_TO_BLACK ? "white to" : "black to");
    artwork_text(picture, MARGIN, top + 46, 2, TEXT, transition & 1 ? "white" : "black");

    InkCell cell = lut_predict(setup, transition, lut_duration(setup));
    artwork_rectangle(picture, RESULT_LEFT, top, 110, 62, GRID);
    artwork_rectangle(picture, RESULT_LEFT + 1, top + 1, 108, 60, ink_colour(setup->ink, &cell));
    snprintf(text, sizeof text, "ends %.0f%% white", 100.0 * ink_shade(setup->ink, &cell));
    artwork_text(picture, RESULT_LEFT, top + 72, 1, TEXT, text);
    int net = waveform_net_frames(setup->lut, transition);
    snprintf(text, sizeof text, net ? "net %+d frames" : "net %d frames", net);
    artwork_text(picture, RESULT_LEFT, top + 86, 1, TEXT, text);
}

/* Marks come at 1, 2 or 5 times a power of ten. */
static void draw_time_axis(Picture *picture, int top, Time duration)
{
    Time step = TIME_MS;
    for (int i = 0; duration / step > 10; i++) {
        step = i % 3 == 1 ? step * 5 / 2 : step * 2;
    }
    for (Time time = 0; time <= duration; time += step) {
        char text[32];
        snprintf(text, sizeof text, "%lld ms", (long long)(time / TIME_MS));
        artwork_rectangle(picture, x_of(time, duration), top, 1, 6, FAINT_TEXT);
        artwork_text(picture, x_of(time, duration) - artwork_text_width(text, 1) / 2, top + 10, 1, FAINT_TEXT, text);
    }
}

Picture lut_draw(const LutList *list)
{
    Picture picture = {WIDTH, (int)list->count * CHART_HEIGHT};
    picture.pixels = malloc((size_t)picture.width * (size_t)picture.height * sizeof *picture.pixels);
    if (!picture.pixels) {
        return picture;
    }
    artwork_rectangle(&picture, 0, 0, picture.width, picture.height, PAPER);
    for (size_t i = 0; i < list->count; i++) {
        const WaveformSetup *setup = &list->luts[i].setup;
        int top = (int)i * CHART_HEIGHT;
        draw_title(&picture, top, &list->luts[i]);
        top += TITLE_HEIGHT;
        for (Transition transition = 0; transition < TRANSITION_COUNT; transition++, top += ROW_HEIGHT) {
            draw_voltage(&picture, top, setup, transition);
            draw_ink(&picture, top, setup, transition);
            draw_labels(&picture, top, setup, transition);
        }
        draw_time_axis(&picture, top - 12, lut_duration(setup));
    }
    return picture;
}
