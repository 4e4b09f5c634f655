/* The one-time programmable memory: seven groups of registers, each of which can be written three times. */
#include "models/st72xx/findings.h"
#include "models/st72xx/st72xx.h"
#include "sim/bus/i2c.h"

enum { OTP_ENABLE = 1 << 1, OTP_INTERNAL_VPP = 1 << 2 };

typedef struct {
    const char *name;
    uint8_t key; /* written to OTP_ACK */
    uint8_t first, last;
} Group;

/* In the order of their counters. */
static const Group groups[OTP_GROUPS] = {
    {"the VCOM offset", 0x3A, REG_VCOM_OFFSET, REG_VCOM_OFFSET},
    {"command table 2", 0x4B, REG_GVDD, 0x4A},
    {"the gamma table", 0x5C, REG_GAMMA_POSITIVE, 0x39},
    {"ID1", 0x31, REG_ID1, REG_ID1},
    {"ID2", 0x32, REG_ID2, REG_ID2},
    {"ID3", 0x33, REG_ID3, REG_ID3},
    {"the I2C address", 0x34, REG_I2C_ID, REG_I2C_ID},
};

static int writes_left(const St72xx *chip, int group)
{
    return MAX(OTP_WRITES - chip->otp.writes_used[group], 0);
}

void st72xx_download_otp(St72xx *chip, bool with_values)
{
    RegisterFile *file = &chip->registers;
    for (int group = 0; group < OTP_GROUPS; group++) {
        file->values[REG_OTP_WRITES_LEFT + group][0] = (uint8_t)writes_left(chip, group);
        if (!with_values || chip->otp.writes_used[group] == 0) {
            continue;
        }
        for (int address = groups[group].first; address <= groups[group].last; address++) {
            uint8_t mask = file->masks[address][0];
            file->values[address][0] =
                (uint8_t)((file->values[address][0] & ~mask) | (chip->otp.values[address] & mask));
        }
    }
    Port *control = &chip->panel->ports[BUS_COMMAND];
    if (control->spec->kind == &i2c_bus) {
        /* The default, 78h, is address 3Ch with its R/W bit. */
        i2c_set_address(control, file->values[REG_I2C_ID][0] >> 1);
    }
}

static const char *obstacle(const St72xx *chip, int group)
{
    uint8_t control = chip->registers.values[REG_OTP_CONTROL][0];
    if (!(chip->pins & ST72XX_ENPROG)) {
        return "the ENPROG pin is low";
    }
    if (!(control & OTP_ENABLE) || !(control & OTP_INTERNAL_VPP)) {
        return "register 60h was not set to 46h first";
    }
    return writes_left(chip, group) == 0 ? "its three writes are used up" : NULL;
}

void st72xx_apply_otp_ack(void *context, Time now)
{
    St72xx *chip = context;
    const FindingType *failure = &common_findings[FINDING_NVM_NOT_PROGRAMMED];
    uint8_t key = chip->registers.values[REG_OTP_ACK][0];
    int group = 0;
    while (group < OTP_GROUPS && groups[group].key != key) {
        group++;
    }
    if (group == OTP_GROUPS) {
        if (key != 0) {
            panel_report(chip->panel, failure, now, "%02Xh in register 65h names no OTP group (%s 8.5.7)", key,
                         chip->variant->name);
        }
        return;
    }
    const char *reason = obstacle(chip, group);
    if (reason) {
        panel_report(chip->panel, failure, now, "%s was not programmed: %s (%s 8.5)", groups[group].name, reason,
                     chip->variant->name);
        return;
    }
    for (int address = groups[group].first; address <= groups[group].last; address++) {
        chip->otp.values[address] = chip->registers.values[address][0];
    }
    chip->otp.writes_used[group]++;
    chip->registers.values[REG_OTP_WRITES_LEFT + group][0] = (uint8_t)writes_left(chip, group);
    panel_log(chip->panel, now, "OTP", "programmed %s; writes left: %d", groups[group].name, writes_left(chip, group));
}
