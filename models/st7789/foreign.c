/* What a set of unknown commands gives away. These are guesses, and so notes. */
#include "models/st7789/state.h"

enum { SIGNATURE_CODES = 3 };

/* Codes that the usual drivers of each controller send, and that this chip lacks. */
static const struct {
    const char *name;
    uint8_t codes[SIGNATURE_CODES];
} controllers[] = {
    {"ILI9341", {0xCB, 0xCF, 0xED}},
    {"GC9A01", {0xEB, 0xEF, 0x84}},
    {"ST7796", {0xF0, 0xB4, 0xB6}},
    {"ILI9488", {0xF7, 0xB4, 0xB6}},
};

void st7789_note_unknown_command(St7789 *chip, Time now, uint8_t code)
{
    chip->unknown.has_come[code] = true;
    chip->unknown.first = chip->unknown.first ? chip->unknown.first : now;
}

static uint8_t reverse_bits(uint8_t code)
{
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        reversed = reversed << 1 | (code >> bit & 1);
    }
    return (uint8_t)reversed;
}

static bool have_all_come(const St7789 *chip, const uint8_t *codes)
{
    size_t count = 0;
    while (count < SIGNATURE_CODES && chip->unknown.has_come[codes[count]]) {
        count++;
    }
    return count == SIGNATURE_CODES;
}

void st7789_guess_foreign_traffic(St7789 *chip)
{
    const uint8_t backwards[SIGNATURE_CODES] = {reverse_bits(SLPOUT), reverse_bits(COLMOD), reverse_bits(DISPON)};
    if (!chip->modes.has_woken && have_all_come(chip, backwards)) {
        panel_report(chip->panel, &st7789_findings[FINDING_BITS_REVERSED], chip->unknown.first,
                     "the bits of each byte may be reversed: the unknown commands %02X, %02X and %02X are SLPOUT, "
                     "COLMOD and DISPON backwards (ST7789V2 8.4.2)",
                     backwards[0], backwards[1], backwards[2]);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(controllers); i++) {
        const uint8_t *codes = controllers[i].codes;
        if (have_all_come(chip, codes)) {
            panel_report(chip->panel, &st7789_findings[FINDING_WRONG_CONTROLLER], chip->unknown.first,
                         "the driver may be meant for the %s, whose set-up has the commands %02X, %02X and %02X",
                         controllers[i].name, codes[0], codes[1], codes[2]);
            return;
        }
    }
}
