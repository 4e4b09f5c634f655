/* The non-volatile memory (9.2.34 to 9.2.37). The datasheet gives no map of it, so this one is the model's own. */
#include <string.h>

#include "models/st7789/state.h"

/* What each reset loads, from address 0 up. This is a stored format: add only at the end. */
static const struct {
    uint8_t code, index;
} map[] = {{IDSET, 0}, {IDSET, 1}, {IDSET, 2}, {VCOMS, 0}, {VCMOFSET, 0}};

void st7789_nvm_fill(St7789 *chip)
{
    for (size_t i = 0; i < COUNT_OF(map); i++) {
        chip->nvm[i] = chip->registers.row_of[map[i].code]->reset[map[i].index];
    }
}

void st7789_nvm_load(St7789 *chip)
{
    RegisterFile *file = &chip->registers;
    for (size_t i = 0; i < COUNT_OF(map); i++) {
        file->values[map[i].code][map[i].index] = chip->nvm[i] & file->masks[map[i].code][map[i].index];
    }
}

static const char *obstacle(const St7789 *chip)
{
    static const uint8_t unlocked[] = {0x5A, 0x69, 0xEE, 0x04};
    enum { ACTION_KEY = 0x29A5 };
    if (st7789_word(chip, PROMACT, 0) != ACTION_KEY) {
        return "its key is not 29 A5";
    }
    if (memcmp(st7789_bytes(chip, PROMEN), unlocked, sizeof unlocked) != 0) {
        return "PROMEN (FA 5A 69 EE 04) has not been sent";
    }
    if (!st7789_bytes(chip, PROMCTRL)[0]) {
        return "PROMCTRL (EC 01) has not been sent";
    }
    return chip->inputs & PIN_VPP ? NULL : "the VPP pin has no programming voltage";
}

void st7789_on_promact(void *context, Time now)
{
    St7789 *chip = context;
    const char *reason = obstacle(chip);
    if (reason) {
        const FindingType *type = &common_findings[FINDING_NVM_NOT_PROGRAMMED];
        panel_report(chip->panel, type, now, "PROMACT programmed nothing, because %s (ST7789V2 9.2.34 to 9.2.37)",
                     reason);
        panel_advise(
            chip->panel, type,
            "with VPP high, send FA 5A 69 EE 04, then EC 01, then FC with the address and value, then FE 29 A5");
        return;
    }
    const uint8_t *setting = st7789_bytes(chip, NVMSET);
    chip->nvm[setting[0]] = setting[1];
}
