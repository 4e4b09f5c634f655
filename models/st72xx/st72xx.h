/* Sitronix ST7272A (320x240) and ST7262 (800x480): TFT drivers with no RAM, fed by RGB or LVDS video and set up over
 * a 3-wire port or I2C. They are one family, and a Variant holds what differs.
 *
 * Not modelled: the supplies' ramps, source and gate timing, and the ST7262's error report. */
#ifndef MODELS_ST72XX_ST72XX_H
#define MODELS_ST72XX_ST72XX_H

#include "sim/bus/video.h"
#include "sim/glass/tft_history.h"
#include "sim/panel.h"

extern const ChipModel st7272a_model, st7262_model;

#define ST72XX_DISP PIN_OF_CHIP(0)
#define ST72XX_ENPROG PIN_OF_CHIP(1)
#define ST72XX_BIST_EN PIN_OF_CHIP(2)
#define ST72XX_AUTODL PIN_OF_CHIP(3)
#define ST72XX_HDIR PIN_OF_CHIP(4)
#define ST72XX_VDIR PIN_OF_CHIP(5)
#define ST72XX_VDPOL PIN_OF_CHIP(6)
#define ST72XX_HDPOL PIN_OF_CHIP(7)
#define ST72XX_DCLKPOL PIN_OF_CHIP(8)
#define ST72XX_SWAP PIN_OF_CHIP(9)

enum {
    REG_ID1 = 0x01,
    REG_ID2 = 0x02,
    REG_ID3 = 0x03,
    REG_I2C_ID = 0x04,
    REG_VCOM_OFFSET = 0x05,
    REG_CONTROL = 0x10,
    REG_CONTRAST = 0x11, /* then red's and blue's */
    REG_BRIGHTNESS = 0x14,
    REG_H_BLANKING = 0x17,
    REG_V_BLANKING = 0x18,
    REG_DISPLAY_MODE = 0x19,
    REG_GAMMA_POSITIVE = 0x20,
    REG_GAMMA_NEGATIVE = 0x30,
    REG_GVDD = 0x40,
    REG_GVCL = 0x41,
    REG_OTP_CONTROL = 0x60,
    REG_OTP_ACK = 0x65,
    REG_OTP_WRITES_LEFT = 0x66, /* the first of one for each group */
    ST72XX_REGISTERS = 0x80,
};

enum { CONTROL_DISP = 1 << 0, CONTROL_GRB = 1 << 3 };
enum { MODE_SBGR = 1 << 4, MODE_HDIR = 1 << 5, MODE_VDIR = 1 << 6, MODE_VA = 1 << 7 };
enum { POLARITY_DCLK = 1 << 0, POLARITY_DE = 1 << 1, POLARITY_HSYNC = 1 << 2, POLARITY_VSYNC = 1 << 3 };
enum { ST72XX_WRITE_ONLY = REGISTER_CHIP_FLAG };

/* Limits of 0 are rules that the part does not have. */
typedef struct {
    const char *name;
    const RegisterTable *table;
    uint8_t polarity_register, polarity_shift;
    uint8_t download_register;
    uint8_t colour_register, bist_register; /* 0 if the part has none */
    bool has_fine_gamma;                    /* RATIO, and a fourth bit for two of the PF taps */
    Time reset_to_disp, disp_to_video, discharge;
} Variant;

/* What goes with each choice of video bus. A BusSpec's config points at one. */
typedef struct {
    VideoConfig handlers;
    const VideoLimits *limits;
    VideoFormat format;
    bool is_lvds, is_jeida;
} VideoInput;

/* The registers as a VSYNC established them, with the straps standing in for those never written. */
typedef struct {
    uint8_t at[ST72XX_REGISTERS];
} Setup;

enum { OTP_GROUPS = 7, OTP_WRITES = 3, OTP_FORMAT = 1 };

/* A stored format. */
typedef struct {
    uint8_t format;
    uint8_t writes_used[OTP_GROUPS];
    uint8_t values[ST72XX_REGISTERS]; /* of the groups that have been written */
} Otp;

typedef struct {
    Time reset_fell_at, reset_rose_at; /* these and the next are TIME_LONG_AGO until the pin moves */
    Time disp_rose_at, disp_fell_at, backlight_fell_at;
    Time ready_at;       /* for the 3-wire port */
    Time video_began_at; /* or TIME_NEVER */
    bool backlight_has_risen, backlight_was_switched;
} Power;

typedef struct {
    panelsim *panel;
    const Variant *variant;
    Pins pins;

    RegisterFile registers;
    bool was_written[ST72XX_REGISTERS];
    Time written_at; /* of the last write that waits for a VSYNC */
    Setup setup;     /* of the frame that is coming in */
    Setup shown;     /* of the last whole frame */
    Otp otp;
    Power power;
    Time bist_began_at;
    bool has_received, has_shown; /* a row of video */

    FrameStore store;
    TftHistory history;
    TftGlass *glass;
    TftBacklight backlight;
} St72xx;

static inline Port *st72xx_video(const St72xx *chip)
{
    return &chip->panel->ports[BUS_VIDEO];
}

static inline bool st72xx_is_awake(const St72xx *chip)
{
    return (chip->pins & PIN_RST) && (chip->pins & ST72XX_DISP) && (chip->setup.at[REG_CONTROL] & CONTROL_DISP);
}

static inline bool st72xx_runs_bist(const St72xx *chip)
{
    return st72xx_is_awake(chip) && (chip->pins & ST72XX_BIST_EN);
}

/* tables.c */
extern const RegisterTable st7272a_registers, st7262_registers;

/* control.c */
void st72xx_reset(St72xx *chip);
void st72xx_write(void *context, Time now, uint8_t address, uint8_t value);
uint8_t st72xx_read(void *context, Time now, uint8_t address);
void st72xx_apply_control(void *context, Time now);
/* What the next VSYNC will establish. */
void st72xx_pending_setup(const St72xx *chip, Setup *setup);
void st72xx_establish(void *context, Time now);
/* Follows a change of the straps or of reset, none of which waits for a VSYNC. */
void st72xx_follow_pins(St72xx *chip);

/* otp.c */
void st72xx_download_otp(St72xx *chip, bool with_values);
void st72xx_apply_otp_ack(void *context, Time now);

/* power.c */
void st72xx_power_begin(St72xx *chip, bool running);
void st72xx_power_pins(St72xx *chip, Time now, Pins changed);
void st72xx_clock_starts(void *context, Time now, Time stopped_at);
void st72xx_check_access(St72xx *chip, Time now, uint8_t address);
void st72xx_review_power(St72xx *chip, Time now);

/* picture.c */
void st72xx_render(void *context, Time now, panelsim_view view, Picture *picture);
void st72xx_explain_pixel(void *context, Time now, int x, int y, PixelStory *story);
bool st72xx_shows_negative(const St72xx *chip);
/* Whether RGBSWAP turns each colour's bits round. */
bool st72xx_reverses_bits(const St72xx *chip);

/* bit_order.c */
void st72xx_review_bit_order(const St72xx *chip, Time now);

/* drive.c */
double st72xx_gvdd(const Setup *setup);
double st72xx_gvcl(const Setup *setup);
void st72xx_drive(const St72xx *chip, const Setup *setup, TftDrive *drive);

#endif
