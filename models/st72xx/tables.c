/* The registers of both parts. Where a datasheet leaves a default to the module's OTP, it is mid-scale here. */
#include "models/st72xx/st72xx.h"

static const char supply[] = "supply voltages do not change the modelled picture";
static const char analog_timing[] = "source and gate waveforms are not modelled";

/* clang-format off */
#define COMMON_ROWS \
    {0x01, "ID1", "ID 1", "8.5.1", 1, 0, "- ID1:7", BYTES(0x7F)}, \
    {0x02, "ID2", "ID 2", "8.5.2", 1, 0, "- ID2:7", BYTES(0x7F)}, \
    {0x03, "ID3", "ID 3", "8.5.3", 1, 0, "- ID3:7", BYTES(0x7F)}, \
    {0x04, "I2C_ID", "I2C address", "8.5.4", 1, 0, "- I2CID:7", BYTES(0x78)}, \
    {0x05, "VCOM_OFFSET", "VCOM offset", "8.5.5", 1, 0, "- VMF:7", BYTES(0x40)}, \
    {0x10, "CONTROL", "Reset and standby", "8.2.1", 1, 0, "-:4 GRB -:2 DISP", BYTES(0x08), st72xx_apply_control}, \
    {0x11, "CONTRAST", "Contrast", "8.2.2", 1, 0, "CONTRAST:8", BYTES(0x40)}, \
    {0x12, "CONTRAST_R", "Contrast of red", "8.2.3", 1, 0, "- SUB_CONTRAST_R:7", BYTES(0x40)}, \
    {0x13, "CONTRAST_B", "Contrast of blue", "8.2.4", 1, 0, "- SUB_CONTRAST_B:7", BYTES(0x40)}, \
    {0x14, "BRIGHTNESS", "Brightness", "8.2.5", 1, 0, "BRIGHTNESS:8", BYTES(0x40)}, \
    {0x15, "BRIGHTNESS_R", "Brightness of red", "8.2.6", 1, 0, "- SUB_BRIGHTNESS_R:7", BYTES(0x40)}, \
    {0x16, "BRIGHTNESS_B", "Brightness of blue", "8.2.7", 1, 0, "- SUB_BRIGHTNESS_B:7", BYTES(0x40)}

#define VOLTAGE_ROWS \
    {0x40, "GVDD", "Positive grey-scale voltage", "8.3.1", 1, 0, "-:2 VRHP:6", BYTES(0x60)}, \
    {0x41, "GVCL", "Negative grey-scale voltage", "8.3.2", 1, 0, "- VRHN:7", BYTES(0x48)}

#define WRITES_LEFT_ROWS \
    {0x66, "VMF_OTP_TIME", "OTP writes left: VCOM offset", "8.5.8", 1, REGISTER_READ_ONLY, "-:5 TIME:3", BYTES(0x03)}, \
    {0x67, "CMD2_OTP_TIME", "OTP writes left: voltages", "8.5.9", 1, REGISTER_READ_ONLY, "-:5 TIME:3", BYTES(0x03)}, \
    {0x68, "GAMMA_OTP_TIME", "OTP writes left: gamma", "8.5.10", 1, REGISTER_READ_ONLY, "-:5 TIME:3", BYTES(0x03)}, \
    {0x69, "ID1_OTP_TIME", "OTP writes left: ID 1", "8.5.11", 1, REGISTER_READ_ONLY, "-:5 TIME:3", BYTES(0x03)}, \
    {0x6A, "ID2_OTP_TIME", "OTP writes left: ID 2", "8.5.12", 1, REGISTER_READ_ONLY, "-:5 TIME:3", BYTES(0x03)}, \
    {0x6B, "ID3_OTP_TIME", "OTP writes left: ID 3", "8.5.13", 1, REGISTER_READ_ONLY, "-:5 TIME:3", BYTES(0x03)}, \
    {0x6C, "I2C_ID_OTP_TIME", "OTP writes left: I2C address", "8.5.14", 1, REGISTER_READ_ONLY, "-:5 TIME:3", BYTES(0x03)}

/* `sign` is "P" or "N". */
#define GAMMA_ROW(first, sign, index, taps, fields, reset) \
    {(first) + (index), "GAMMA_" sign #index, "Gamma at " taps, "8.4.1", 1, 0, fields, BYTES(reset)}

#define SHARED_GAMMA(first, sign) \
    GAMMA_ROW(first, sign, 3, "V64 and V32", "PF" sign "1:3 PK" sign "1:5", 0x90), \
    GAMMA_ROW(first, sign, 4, "V104 and V48", "PF" sign "2:3 PK" sign "2:5", 0x90), \
    GAMMA_ROW(first, sign, 5, "V128 and V80", "PF" sign "3:3 PK" sign "3:5", 0x90), \
    GAMMA_ROW(first, sign, 6, "V152 and V176", "PF" sign "4:3 PK" sign "4:5", 0x90), \
    GAMMA_ROW(first, sign, 7, "V192 and V208", "PF" sign "5:3 PK" sign "5:5", 0x90)

#define ST7272A_GAMMA(first, sign) \
    GAMMA_ROW(first, sign, 0, "V8", "-:3 VRF0" sign ":5", 0x10), \
    GAMMA_ROW(first, sign, 1, "V248", "-:3 VOS0" sign ":5", 0x10), \
    GAMMA_ROW(first, sign, 2, "V12 and V16", "PF" sign "0:3 PK" sign "0:5", 0x90), \
    SHARED_GAMMA(first, sign), \
    GAMMA_ROW(first, sign, 8, "V244 and V224", "PF" sign "6:3 PK" sign "6:5", 0x90), \
    GAMMA_ROW(first, sign, 9, "V240", "-:3 PK" sign "7:5", 0x10)

#define ST7262_GAMMA(first, sign, ratio) \
    GAMMA_ROW(first, sign, 0, "V8 and the ends", "- RATIO" ratio ":2 VRF0" sign ":5", 0x50), \
    GAMMA_ROW(first, sign, 1, "V248", "- PF" sign "6_TOP PF" sign "0_TOP VOS0" sign ":5", 0x70), \
    GAMMA_ROW(first, sign, 2, "V12 and V16", "PF" sign "0:3 PK" sign "0:5", 0x10), \
    SHARED_GAMMA(first, sign), \
    GAMMA_ROW(first, sign, 8, "V244 and V224", "PF" sign "6:3 PK" sign "6:5", 0x10), \
    GAMMA_ROW(first, sign, 9, "V240", "-:3 PK" sign "7:5", 0x10)
/* clang-format on */

static const Register st7272a_rows[] = {
    COMMON_ROWS,
    {0x17, "H_BLANKING", "Clocks from HSYNC to the picture", "8.2.8", 1, 0, "H_BLANKING:8", BYTES(0x2B)},
    {0x18, "V_BLANKING", "Lines from VSYNC to the picture", "8.2.9", 1, 0, "V_BLANKING:8", BYTES(0x0C)},
    {0x19, "DISPLAY_MODE", "Glass, scan direction and polarities", "8.2.10", 1, 0,
     "MVA_TN VDIR HDIR SBGR VDPOL HDPOL DEPOL DCLKPOL", BYTES(0x6D)},
    {0x1A, "RGB_MODE", "Bit order and colour depth", "8.2.11", 1, 0, "-:5 RGBSWAP RGBMODE:2", BYTES(0xF7)},
    {0x1B, "DOWNLOAD", "OTP download", "8.2.12", 1, 0, "-:5 AUTODL -:2", BYTES(0x0C)},
    {0x1C, "BIST", "Self-test pattern", "8.2.13", 1, 0, "-:2 PICSEC:2 AUTOBIST PICSEL:3", BYTES(0x38)},
    ST7272A_GAMMA(0x20, "P"),
    ST7272A_GAMMA(0x30, "N"),
    VOLTAGE_ROWS,
    {0x44, "AVDD_AVCL", "Source amplifier supplies", "8.3.3", 1, 0, "-:2 MODE:2 AVCLS:2 AVDDS:2", BYTES(0x65), NULL,
     supply},
    {0x45, "VGH_VGL", "Gate voltages", "8.3.4", 1, 0, "-:4 VGLSEL:2 VGHSEL:2", BYTES(0x09), NULL, supply},
    {0x46, "EQUALIZE", "Source equalising times", "8.3.5", 1, 0, "T4T:2 T3T:2 T2T:2 T1T:2", BYTES(0x55), NULL,
     analog_timing},
    {0x47, "SOURCE_POWER", "Source amplifier current", "8.3.6", 1, 0, "-:5 SOURCE_AP:3", BYTES(0x03), NULL,
     analog_timing},
    {0x49, "GATE_TIMING_1", "Gate timing 1", "8.3.7", 1, 0, "- NO:3 - RESERVED:3", BYTES(0x33), NULL, analog_timing},
    {0x4A, "GATE_TIMING_2", "Gate timing 2", "8.3.8", 1, 0, "- PRGB_GWIDTH:3 - SRGB_GWIDTH:3", BYTES(0x33), NULL,
     analog_timing},
    {0x60, "OTP_CONTROL", "Enable OTP programming", "8.5.6", 1, 0, "- RESERVED -:3 INTVPP OTPEN -", BYTES(0x00)},
    {0x65, "OTP_ACK", "Program an OTP group", "8.5.7", 1, 0, "OTPACK:8", BYTES(0x00), st72xx_apply_otp_ack},
    WRITES_LEFT_ROWS,
};

static const Register st7262_rows[] = {
    COMMON_ROWS,
    {0x17, "H_BLANKING", "Clocks from HSYNC to the picture", "8.2.8", 1, 0, "H_BLANKING:8", BYTES(0x08)},
    {0x18, "V_BLANKING", "Lines from VSYNC to the picture", "8.2.9", 1, 0, "V_BLANKING:8", BYTES(0x08)},
    {0x19, "DISPLAY_MODE", "Glass and scan direction", "8.2.10", 1, ST72XX_WRITE_ONLY, "MVA_TN VDIR HDIR SBGR -:4",
     BYTES(0x60)},
    {0x1B, "POLARITY", "RGB polarities", "8.2.11", 1, ST72XX_WRITE_ONLY, "VDPOL HDPOL DEPOL DCLKPOL -:4", BYTES(0xD7)},
    {0x1C, "DOWNLOAD", "Error report and OTP download", "8.2.12", 1, ST72XX_WRITE_ONLY, "-:4 ERP_EN DL_EN -:2",
     BYTES(0x0C)},
    ST7262_GAMMA(0x20, "P", "1"),
    ST7262_GAMMA(0x30, "N", "2"),
    VOLTAGE_ROWS,
    {0x45, "VGH_VGL", "Gate voltages", "8.3.3", 1, 0, "VGLS:4 VGHS:4", BYTES(0x88), NULL, supply},
    {0x46, "EQUALIZE", "Source equalising times", "8.3.4", 1, 0, "T4T:2 T3T:2 T2T:2 T1T:2", BYTES(0x55), NULL,
     analog_timing},
    {0x47, "SOURCE_POWER", "Source amplifier current", "8.3.5", 1, 0, "-:5 SOURCE_AP:3", BYTES(0x03), NULL,
     analog_timing},
    {0x60, "OTP_CONTROL", "Enable OTP programming", "8.5.6", 1, ST72XX_WRITE_ONLY, "-:6 OTPEN -", BYTES(0x44)},
    {0x65, "OTP_ACK", "Program an OTP group", "8.5.7", 1, ST72XX_WRITE_ONLY, "OTPACK:8", BYTES(0x00),
     st72xx_apply_otp_ack},
    WRITES_LEFT_ROWS,
};

const RegisterTable st7272a_registers = {"ST7272A", st7272a_rows, COUNT_OF(st7272a_rows)};
const RegisterTable st7262_registers = {"ST7262", st7262_rows, COUNT_OF(st7262_rows)};
