/* A full refresh with the factory waveform, then partial updates whose ghost builds up until the next one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/demo/artwork.h"
#include "frontends/demo/demo.h"
#include "models/il3829/banks.h"
#include "models/il3829/il3829.h"
#include "sim/panel.h"

enum { PARTIALS_IN_A_ROUND = 16, BALL_STOPS = 5, WHITE = 0xFFFFFF, BLACK = 0 };
enum { STAGES_FULL_FROM_OTP = 0xF4, STAGES_PATTERN = 0x04 };

/* 16 frames towards the new colour for a pixel that changes, and one of rest. */
static const uint8_t partial_lut[LUT_BYTES] = {0x18, 0x18, [LUT_PHASES] = 0x88, 0x01};

/* Calls do nothing once one has failed or been stopped. */
typedef struct {
    panelsim *panel;
    panelsim_status status;
    Picture picture;
    int rows; /* of RAM */
} Driver;

static void send(Driver *driver, uint8_t code, const uint8_t *parameters, size_t count)
{
    if (driver->status == PANELSIM_OK) {
        driver->status = panelsim_command(driver->panel, code, parameters, count);
    }
}

#define SEND(driver, code, ...) send(driver, code, BYTES(__VA_ARGS__), sizeof BYTES(__VA_ARGS__))

static void set_pin(Driver *driver, const char *name, bool level)
{
    if (driver->status == PANELSIM_OK) {
        driver->status = panelsim_set_pin(driver->panel, name, level);
    }
}

static void pause_for(Driver *driver, Time duration)
{
    if (driver->status == PANELSIM_OK) {
        driver->status = panelsim_delay(driver->panel, duration);
    }
}

static void update(Driver *driver, uint8_t stages)
{
    SEND(driver, EPD_UPDATE_STAGES, stages);
    send(driver, EPD_ACTIVATE, NULL, 0);
    if (driver->status == PANELSIM_OK) {
        driver->status = panel_wait_for(driver->panel, PIN_BUSY, 0, TIME_LIMIT);
    }
}

static void bring_up(Driver *driver)
{
    uint8_t last_row_low = (uint8_t)(driver->rows - 1);
    uint8_t last_row_high = (uint8_t)((driver->rows - 1) >> 8);
    set_pin(driver, "rst", false);
    pause_for(driver, 10 * TIME_MS);
    set_pin(driver, "rst", true);
    pause_for(driver, 10 * TIME_MS);
    SEND(driver, EPD_DRIVER_OUTPUT, last_row_low, last_row_high, 0);
    SEND(driver, EPD_DUMMY_LINES, 26);
    SEND(driver, EPD_Y_WINDOW, 0, 0, last_row_low, last_row_high);
}

/* Ordered dithering keeps the still parts of the picture still. */
static bool is_light(const Picture *picture, int x, int y)
{
    static const uint8_t thresholds[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    if (x < 0 || y < 0 || x >= picture->width || y >= picture->height) {
        return true;
    }
    uint32_t colour = picture->pixels[y * picture->width + x];
    uint32_t luma = ((colour >> 16 & 0xFF) + 2 * (colour >> 8 & 0xFF) + (colour & 0xFF)) / 4;
    return luma > 45 + 10U * thresholds[y % 4][x % 4];
}

static void write_one_chip(Driver *driver, int left)
{
    uint8_t bytes[EPD_GATES * EPD_ROW_BYTES] = {0};
    const Glass *glass = &driver->panel->glass;
    for (int i = 0; i < driver->rows * EPD_SOURCES; i++) {
        bool light =
            is_light(&driver->picture, left + i % EPD_SOURCES - glass->x_offset, i / EPD_SOURCES - glass->y_offset);
        bytes[i / 8] |= (uint8_t)(light << (7 - i % 8));
    }
    SEND(driver, EPD_X_COUNTER, 0);
    SEND(driver, EPD_Y_COUNTER, 0, 0);
    send(driver, EPD_WRITE_RAM, bytes, (size_t)driver->rows * EPD_ROW_BYTES);
}

/* The whole picture goes out every time, so the swap of the banks needs no care. */
static void write_picture(Driver *driver)
{
    if (!panelsim_pin_mask(driver->panel, "cs_slave")) {
        write_one_chip(driver, 0);
        return;
    }
    for (int i = 0; i < 2; i++) {
        const char *other_chip = i == 0 ? "cs_slave" : "cs_master";
        set_pin(driver, other_chip, true);
        write_one_chip(driver, i * EPD_SOURCES);
        set_pin(driver, other_chip, false);
    }
}

/* A scene that changes with each round, above a band with a caption and a hopping ball. */
static void draw(Picture *picture, int round, int partials)
{
    int band = picture->height * 3 / 10;
    int top = picture->height - band;
    artwork_scene(picture, "IL3829 e-paper", (round * 3 + 1) * TIME_S);
    artwork_rectangle(picture, 0, top, picture->width, band, WHITE);

    char caption[32] = "full refresh";
    if (partials > 0) {
        snprintf(caption, sizeof caption, "partial %2d", partials);
    }
    int scale = CLAMP(picture->width / 90, 1, 3);
    artwork_text(picture, (picture->width - artwork_text_width(caption, scale)) / 2, top + band / 8, scale, BLACK,
                 caption);
    int stop = abs((partials + BALL_STOPS - 1) % (2 * BALL_STOPS - 2) - (BALL_STOPS - 1));
    artwork_disc(picture, picture->width * (2 * stop + 1) / (2 * BALL_STOPS), top + band * 7 / 10,
                 MIN(band / 5, picture->width / (2 * BALL_STOPS) - 1), BLACK);
}

static panelsim_status play(panelsim *panel, Time end)
{
    const Glass *glass = &panel->glass;
    Driver driver = {
        panel, PANELSIM_OK, {glass->width, glass->height}, CLAMP(glass->y_offset + glass->height, 16, EPD_GATES)};
    driver.picture.pixels = malloc((size_t)glass->width * (size_t)glass->height * sizeof(uint32_t));
    if (!driver.picture.pixels) {
        return panel_fail(panel, "out of memory");
    }
    bring_up(&driver);
    int step = 0;
    do {
        int partials = step % (PARTIALS_IN_A_ROUND + 1);
        draw(&driver.picture, step++ / (PARTIALS_IN_A_ROUND + 1), partials);
        write_picture(&driver);
        if (partials == 1) {
            send(&driver, EPD_WRITE_LUT, partial_lut, sizeof partial_lut);
        }
        update(&driver, partials == 0 ? STAGES_FULL_FROM_OTP : STAGES_PATTERN);
        pause_for(&driver, partials % PARTIALS_IN_A_ROUND == 0 ? TIME_S : 100 * TIME_MS);
    } while (driver.status == PANELSIM_OK && panelsim_now(panel) < end);
    free(driver.picture.pixels);
    return driver.status;
}

const Demo il3829_demo = {"il3829", 6 * TIME_S, play};
