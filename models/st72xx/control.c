/* Register access, and how registers and straps become the settings of a frame. */
#include <string.h>

#include "models/st72xx/findings.h"
#include "models/st72xx/st72xx.h"

enum { DOWNLOAD_ENABLE = 1 << 2, REG_AVDD_AVCL = 0x44, AVDD_AVCL_RESERVED = 0x0A, LOWEST_VRHN = 0x20 };

static const VideoInput *video_input(const St72xx *chip)
{
    return st72xx_video(chip)->spec->config;
}

static void put_bit(uint8_t *value, unsigned bit, bool is_set)
{
    *value = (uint8_t)(is_set ? *value | bit : *value & ~bit);
}

/* A register that has been written overrules its straps (ST7262 6.2). */
static void put_polarity_straps(const St72xx *chip, Setup *setup)
{
    const Variant *variant = chip->variant;
    if (chip->was_written[variant->polarity_register] || video_input(chip)->is_lvds) {
        return;
    }
    uint8_t *polarities = &setup->at[variant->polarity_register];
    put_bit(polarities, POLARITY_VSYNC << variant->polarity_shift, chip->pins & ST72XX_VDPOL);
    put_bit(polarities, POLARITY_HSYNC << variant->polarity_shift, chip->pins & ST72XX_HDPOL);
    put_bit(polarities, POLARITY_DCLK << variant->polarity_shift, chip->pins & ST72XX_DCLKPOL);
}

void st72xx_pending_setup(const St72xx *chip, Setup *setup)
{
    for (int address = 0; address < ST72XX_REGISTERS; address++) {
        setup->at[address] = chip->registers.values[address][0];
    }
    /* Boards with no control port never set DISP, nor the kind of glass, and they work. */
    if (!chip->was_written[REG_CONTROL]) {
        setup->at[REG_CONTROL] |= CONTROL_DISP;
    }
    if (!chip->was_written[REG_DISPLAY_MODE]) {
        put_bit(&setup->at[REG_DISPLAY_MODE], MODE_VA, !tft_is_normally_white(chip->glass));
        put_bit(&setup->at[REG_DISPLAY_MODE], MODE_HDIR, chip->pins & ST72XX_HDIR);
        put_bit(&setup->at[REG_DISPLAY_MODE], MODE_VDIR, chip->pins & ST72XX_VDIR);
    }
    put_polarity_straps(chip, setup);
}

/* Follows chip->setup and the pins. */
static void follow_setup(St72xx *chip)
{
    const VideoInput *input = video_input(chip);
    unsigned negative = chip->setup.at[chip->variant->polarity_register] >> chip->variant->polarity_shift;
    VideoSettings settings = {
        .limits = input->limits,
        .sync = VIDEO_AUTO,
        .format = input->format,
        .width = chip->store.width,
        .height = chip->store.height,
        .h_blanking = chip->setup.at[REG_H_BLANKING],
        .v_blanking = chip->setup.at[REG_V_BLANKING],
        .hsync_active_high = !(negative & POLARITY_HSYNC),
        .vsync_active_high = !(negative & POLARITY_VSYNC),
        .de_active_low = negative & POLARITY_DE,
        .samples_on_falling_edge = negative & POLARITY_DCLK,
        .lvds_jeida = input->is_jeida,
        .lvds_swapped = input->is_lvds && (chip->pins & ST72XX_SWAP),
    };
    video_configure(st72xx_video(chip), &settings);
    if (!st72xx_is_awake(chip)) {
        frame_store_clear(&chip->store);
    }
}

void st72xx_establish(void *context, Time now)
{
    (void)now;
    St72xx *chip = context;
    st72xx_pending_setup(chip, &chip->setup);
    follow_setup(chip);
}

/* The self-test makes its own VSYNC. And before any video there is no frame for a new setting to disturb, while the
 * first VSYNC could not be found with the wrong polarities. */
static bool waits_for_vsync(const St72xx *chip)
{
    Time last_clock = video_last_clock(st72xx_video(chip));
    return !(chip->pins & ST72XX_BIST_EN) && last_clock > chip->power.reset_rose_at && (chip->pins & PIN_RST);
}

void st72xx_follow_pins(St72xx *chip)
{
    if (waits_for_vsync(chip)) {
        put_polarity_straps(chip, &chip->setup);
    } else {
        st72xx_pending_setup(chip, &chip->setup);
    }
    follow_setup(chip);
}

void st72xx_reset(St72xx *chip)
{
    uint8_t download = chip->variant->download_register;
    bool downloads = chip->was_written[download] ? chip->registers.values[download][0] & DOWNLOAD_ENABLE
                                                 : (chip->pins & ST72XX_AUTODL) != 0;
    registers_reset(&chip->registers, 0);
    memset(chip->was_written, 0, sizeof chip->was_written);
    st72xx_download_otp(chip, downloads);
}

void st72xx_apply_control(void *context, Time now)
{
    (void)now;
    St72xx *chip = context;
    if (!(chip->registers.values[REG_CONTROL][0] & CONTROL_GRB)) {
        st72xx_reset(chip);
    }
}

/* Returns the register's row, if the chip is listening and has one. */
static const Register *check_address(St72xx *chip, Time now, uint8_t address)
{
    const Register *row = chip->registers.row_of[address];
    st72xx_check_access(chip, now, address);
    if (!row && (chip->pins & PIN_RST)) {
        panel_report(chip->panel, &common_findings[FINDING_UNKNOWN_COMMAND], now,
                     "there is no register %02Xh in %s 8.1", address, chip->variant->name);
        panel_advise(chip->panel, &common_findings[FINDING_UNKNOWN_COMMAND],
                     "check that the driver is for this chip; some vendors' drivers do use unlisted registers");
    }
    return chip->pins & PIN_RST ? row : NULL;
}

static void check_value(St72xx *chip, Time now, const Register *row, uint8_t value)
{
    const char *name = chip->variant->name;
    if (row->flags & REGISTER_READ_ONLY) {
        panel_report(chip->panel, &common_findings[FINDING_COMMAND_IGNORED], now,
                     "register %02Xh (%s) was written; it is read-only (%s %s)", row->code, row->name, name,
                     row->section);
    } else if ((row->code == REG_GVCL && (value & 0x7F) < LOWEST_VRHN) ||
               (row->code == REG_AVDD_AVCL && (value & AVDD_AVCL_RESERVED))) {
        panel_report(chip->panel, &common_findings[FINDING_INVALID_PARAMETER], now,
                     "register %02Xh (%s) was set to %02Xh, for which %s %s gives no voltage", row->code, row->name,
                     value, name, row->section);
    }
}

void st72xx_write(void *context, Time now, uint8_t address, uint8_t value)
{
    St72xx *chip = context;
    const Register *row = check_address(chip, now, address);
    if (!(chip->pins & PIN_RST)) {
        return;
    }
    if (row) {
        check_value(chip, now, row, value);
        chip->was_written[address] = true;
        chip->written_at = now;
    }
    registers_write(&chip->registers, now, address, value);
    if (!waits_for_vsync(chip)) {
        st72xx_establish(chip, now);
    }
}

uint8_t st72xx_read(void *context, Time now, uint8_t address)
{
    St72xx *chip = context;
    const Register *row = check_address(chip, now, address);
    if (row && (row->flags & ST72XX_WRITE_ONLY)) {
        panel_report(chip->panel, &st72xx_findings[FINDING_WRITE_ONLY_REGISTER], now,
                     "register %02Xh (%s) was read; %s 8.1 lists it as write-only", address, row->name,
                     chip->variant->name);
    }
    return chip->pins & PIN_RST ? registers_read(&chip->registers, now, address) : 0;
}
