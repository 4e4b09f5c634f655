#include "testbench/unit/il3829/epaper_driver.h"

#include <math.h>
#include <stdio.h>

#include "models/catalogue.h"

const uint8_t full_lut[LUT_BYTES] = {0x0A, 0x55, 0xAA, 0x11, [LUT_PHASES] = 0xFF, 0xFF};
const uint8_t partial_lut[LUT_BYTES] = {0x18, 0x18, [LUT_PHASES] = 0x88};

void epaper_reset(panelsim *panel)
{
    assert_ok(panelsim_set_pin(panel, "rst", 0));
    assert_ok(panelsim_delay(panel, TIME_MS));
    assert_ok(panelsim_set_pin(panel, "rst", 1));
    assert_ok(panelsim_delay(panel, TIME_MS));
}

void epaper_load_lut(panelsim *panel, const uint8_t *lut)
{
    assert_ok(panelsim_command(panel, 0x32, lut, LUT_BYTES));
}

void epaper_set_up(panelsim *panel)
{
    int last_gate = panel->glass.height - 1;
    epaper_reset(panel);
    COMMAND(panel, 0x01, (uint8_t)last_gate, (uint8_t)(last_gate >> 8), 0);
    COMMAND(panel, 0x3A, 26);
    epaper_load_lut(panel, full_lut);
}

panelsim *epaper_open(const char *name, const char *buses)
{
    panelsim *panel = make_panel(name, buses);
    epaper_set_up(panel);
    return panel;
}

panelsim *epaper_open_white(void)
{
    panelsim *panel = epaper_open("il3829-200x200", NULL);
    for (int bank = 0; bank < 2; bank++) {
        epaper_fill_all(panel, 0xFF);
        epaper_update(panel);
    }
    return panel;
}

panelsim *epaper_from_keys(const char *keys, Error *error)
{
    char text[400];
    snprintf(text, sizeof text, "{\"format\": 1, \"chip\": \"il3829\", %s}", keys);
    cJSON *file = json_parse(text, "test", error);
    ck_assert_msg(file, "%s", error->text);
    panelsim *panel = panel_create(file, chip_models, NULL, error);
    cJSON_Delete(file);
    return panel;
}

void epaper_window(panelsim *panel, int x_start, int x_end, int y_start, int y_end)
{
    COMMAND(panel, 0x44, (uint8_t)x_start, (uint8_t)x_end);
    COMMAND(panel, 0x45, (uint8_t)y_start, (uint8_t)(y_start >> 8), (uint8_t)y_end, (uint8_t)(y_end >> 8));
    COMMAND(panel, 0x4E, (uint8_t)x_start);
    COMMAND(panel, 0x4F, (uint8_t)y_start, (uint8_t)(y_start >> 8));
}

void epaper_fill(panelsim *panel, int x_start, int x_end, int y_start, int y_end, uint8_t byte)
{
    uint8_t bytes[25 * 300];
    size_t count = (size_t)(x_end - x_start + 1) * (size_t)(y_end - y_start + 1);
    memset(bytes, byte, count);
    epaper_window(panel, x_start, x_end, y_start, y_end);
    assert_ok(panelsim_command(panel, 0x24, bytes, count));
}

void epaper_fill_all(panelsim *panel, uint8_t byte)
{
    epaper_fill(panel, 0, 24, 0, 299, byte);
}

void epaper_start(panelsim *panel, uint8_t stages)
{
    COMMAND(panel, 0x22, stages);
    COMMAND(panel, 0x20);
}

double epaper_wait(panelsim *panel)
{
    Time began = panelsim_now(panel);
    assert_ok(panel_wait_for(panel, PIN_BUSY, 0, 100 * TIME_S));
    return (double)(panelsim_now(panel) - began) / TIME_MS;
}

double epaper_run(panelsim *panel, uint8_t stages)
{
    epaper_start(panel, stages);
    return epaper_wait(panel);
}

void epaper_update(panelsim *panel)
{
    epaper_run(panel, 0xC4);
}

uint32_t glass_at(panelsim *panel, int x, int y)
{
    return pixel_at(panel, PANELSIM_VIEW_PIXELS, x, y);
}

int grey_at(panelsim *panel, int x, int y)
{
    return (int)(pixel_at(panel, PANELSIM_VIEW_OPTICAL, x, y) & 0xFF);
}

uint32_t epaper_read(panelsim *panel, uint8_t code, size_t count)
{
    uint8_t bytes[4];
    COMMAND(panel, code);
    assert_ok(panelsim_read(panel, bytes, count));
    uint32_t reply = 0;
    for (size_t i = 0; i < count; i++) {
        reply = reply << 8 | bytes[i];
    }
    return reply;
}

typedef struct {
    const char *name;
    double value;
} WantedStat;

static void take_number(void *context, const char *name, double value)
{
    WantedStat *wanted = context;
    if (strcmp(name, wanted->name) == 0) {
        wanted->value = value;
    }
}

static void skip_text(void *context, const char *name, const char *value)
{
    (void)context, (void)name, (void)value;
}

double epaper_stat(panelsim *panel, const char *name)
{
    WantedStat wanted = {name, NAN};
    panel->model->stats(panel->chip, panelsim_now(panel), &(StatSink){take_number, skip_text, &wanted});
    ck_assert_msg(!isnan(wanted.value), "no stat %s", name);
    return wanted.value;
}
