/* Guesses at a wrong LVDS bit map, or data pins wired top to bottom. Nothing on the wires shows either, but real
 * pictures are smooth, and misordered bits make them rough. */
#include <stdlib.h>

#include "models/st72xx/findings.h"
#include "models/st72xx/st72xx.h"
#include "sim/support/bits.h"

enum {
    ROW_STEP = 8,
    LEAST_SHADES = 48, /* a few flat colours can look smooth in any order */
    LEAST_GAIN = 2,
};

static int turned_left(int value, int bits)
{
    return (value << bits | value >> (8 - bits)) & 0xFF;
}

/* The summed steps between each sampled pixel and its right and lower neighbours, with `order` applied. They
 * are scaled to full contrast, or reversing a 5-bit colour would make it smoother just by making it darker. */
static uint64_t roughness(const FrameStore *store, const uint8_t *order, int *shades)
{
    bool seen[TFT_CODES] = {false};
    uint64_t sum = 0;
    for (int y = 0; y + 1 < store->height; y += ROW_STEP) {
        const uint32_t *pixel = frame_store_pixels(store) + (size_t)y * store->width;
        for (int x = 0; x + 1 < store->width; x++, pixel++) {
            for (int shift = 0; shift < 24; shift += 8) {
                int here = order[pixel[0] >> shift & 0xFF];
                seen[here] = true;
                sum += abs(here - order[pixel[1] >> shift & 0xFF]) +
                       abs(here - order[pixel[store->width] >> shift & 0xFF]);
            }
        }
    }
    int darkest = TFT_CODES, brightest = 0;
    *shades = 0;
    for (int code = 0; code < TFT_CODES; code++) {
        *shades += seen[code];
        darkest = seen[code] ? MIN(darkest, code) : darkest;
        brightest = seen[code] ? code : brightest;
    }
    return sum * TFT_CODES / (uint64_t)MAX(brightest - darkest, 1);
}

void st72xx_review_bit_order(const St72xx *chip, Time now)
{
    const VideoInput *input = st72xx_video(chip)->spec->config;
    uint8_t shown[TFT_CODES];
    uint8_t other[TFT_CODES];
    for (int code = 0; code < TFT_CODES; code++) {
        shown[code] = (uint8_t)(st72xx_reverses_bits(chip) ? reversed_bits((uint8_t)code) : code);
        other[code] =
            (uint8_t)(input->is_lvds ? turned_left(code, input->is_jeida ? 6 : 2) : reversed_bits(shown[code]));
    }
    int shades = 0;
    uint64_t as_shown = roughness(&chip->store, shown, &shades);
    if (shades < LEAST_SHADES || as_shown <= LEAST_GAIN * roughness(&chip->store, other, &shades)) {
        return;
    }
    const FindingType *type = &st72xx_findings[FINDING_COLOR_BITS_MISORDERED];
    if (input->is_lvds) {
        panel_report(chip->panel, type, now,
                     "the host may be sending %s to a panel strapped for %s: the picture is far smoother that way "
                     "(ST7262 7.4)",
                     input->is_jeida ? "VESA" : "JEIDA", input->is_jeida ? "JEIDA" : "VESA");
        panel_advise(chip->panel, type, "change the host's bit map, or the LVDS_FMT strap (--bus lvds-%s)",
                     input->is_jeida ? "vesa" : "jeida");
    } else {
        panel_report(chip->panel, type, now,
                     "each colour's bits may be in reverse order: the picture is far smoother that way");
        panel_advise(chip->panel, type, "connect the host's top bit of each colour to r7, g7 and b7");
    }
}
