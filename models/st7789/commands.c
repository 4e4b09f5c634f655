/* Every command of datasheet 9.1 and 9.2. */
#include "models/st7789/state.h"

#define READ REGISTER_READ_ONLY
#define TWO COMMAND_TABLE_2

#define GAMMA_FIELDS                                                                                                \
    "V63:4 V0:4 -:2 V1:6 -:2 V2:6 -:3 V4:5 -:3 V6:5 -:2 J0:2 V13:4 - V20:7 - V36:3 - V27:3 - V43:7 -:2 J1:2 V50:4 " \
    "-:3 V57:5 -:3 V59:5 -:2 V61:6 -:2 V62:6"
#define GAMMA_RESET BYTES(0x70, 0x2C, 0x2E, 0x15, 0x10, 0x09, 0x48, 0x33, 0x53, 0x0B, 0x19, 0x18, 0x20, 0x25)

#define TEN_LEVELS(n) n "0:8 " n "1:8 " n "2:8 " n "3:8 " n "4:8 " n "5:8 " n "6:8 " n "7:8 " n "8:8 " n "9:8 "
#define THIRTY_LEVELS(a, b, c) TEN_LEVELS(a) TEN_LEVELS(b) TEN_LEVELS(c)
#define LAST_LEVELS(n) n "0:8 " n "1:8 " n "2:8 " n "3:8"
#define LEVEL_FIELDS(c) THIRTY_LEVELS(c, c "1", c "2") THIRTY_LEVELS(c "3", c "4", c "5") LAST_LEVELS(c "6")
#define RAMP_4(n) (n), (n) + 4, (n) + 8, (n) + 12
#define RAMP_16(n) RAMP_4(n), RAMP_4((n) + 16), RAMP_4((n) + 32), RAMP_4((n) + 48)
#define LEVEL_RESET BYTES(RAMP_16(0), RAMP_16(64), RAMP_16(128), RAMP_16(192))

static const char gate_drive[] = "the gate transistors are taken as ideal switches";
static const char power_use[] = "power consumption is not modelled";
static const char supplies[] = "the supply rails are taken as ideal";
static const char factory_test[] = "the datasheet reserves it for testing";

static const Register rows[] = {
    {NOP, "NOP", "No operation", "9.1.1"},
    {SWRESET, "SWRESET", "Software reset", "9.1.2", .apply = st7789_on_swreset},
    {RDDID, "RDDID", "Read the three IDs", "9.1.3", 3, READ, "ID1:8 ID2:8 ID3:8"},
    {RDDST, "RDDST", "Read the status", "9.1.4", 4, READ,
     "BSTON MY MX MV ML RGB MH -:2 IFPF:3 IDMON PTLON SLPOUT NORON VSSON - INVON -:2 DISON TEON GCS:3 TEM -:5"},
    {RDDPM, "RDDPM", "Read the power mode", "9.1.5", 1, READ, "BSTON IDMON PTLON SLPOUT NORON DISON -:2"},
    {RDDMADCTL, "RDDMADCTL", "Read MADCTL", "9.1.6", 1, READ, "MY MX MV ML RGB MH -:2"},
    {RDDCOLMOD, "RDDCOLMOD", "Read the pixel format", "9.1.7", 1, READ, "- RGB:3 - MCU:3"},
    {RDDIM, "RDDIM", "Read the image mode", "9.1.8", 1, READ, "VSSON - INVON -:2 GC:3"},
    {RDDSM, "RDDSM", "Read the signal mode", "9.1.9", 1, READ, "TEON TEM -:6"},
    {RDDSDR, "RDDSDR", "Read the self-test result", "9.1.10", 1, READ, "LOADED WORKING -:6"},
    {SLPIN, "SLPIN", "Sleep", "9.1.11", .apply = st7789_on_slpin},
    {SLPOUT, "SLPOUT", "Wake", "9.1.12", .apply = st7789_on_slpout},
    {PTLON, "PTLON", "Partial mode", "9.1.13", .apply = st7789_on_mode},
    {NORON, "NORON", "Normal mode", "9.1.14", .apply = st7789_on_mode},
    {INVOFF, "INVOFF", "Inversion off", "9.1.15", .apply = st7789_on_mode},
    {INVON, "INVON", "Inversion on", "9.1.16", .apply = st7789_on_mode},
    {GAMSET, "GAMSET", "Gamma curve", "9.1.17", 1, 0, "-:4 GC:4", BYTES(0x01), st7789_on_setting},
    {DISPOFF, "DISPOFF", "Display off", "9.1.18", .apply = st7789_on_mode},
    {DISPON, "DISPON", "Display on", "9.1.19", .apply = st7789_on_mode},
    {CASET, "CASET", "The window's columns", "9.1.20", 4, 0, "XS:16 XE:16", BYTES(0, 0, 0x00, 0xEF), st7789_on_address},
    {RASET, "RASET", "The window's rows", "9.1.21", 4, 0, "YS:16 YE:16", BYTES(0, 0, 0x01, 0x3F), st7789_on_address},
    {RAMWR, "RAMWR", "Write the memory", "9.1.22", 0, REGISTER_STREAM, .apply = st7789_on_ramwr},
    {RAMRD, "RAMRD", "Read the memory", "9.1.23", 0, REGISTER_STREAM | READ, .apply = st7789_on_ramrd},
    {PTLAR, "PTLAR", "Partial area", "9.1.24", 4, 0, "PSL:16 PEL:16", BYTES(0, 0, 0x01, 0x3F), st7789_on_setting},
    {VSCRDEF, "VSCRDEF", "Scroll areas", "9.1.25", 6, 0, "TFA:16 VSA:16 BFA:16", BYTES(0, 0, 0x01, 0x40, 0, 0),
     st7789_on_setting},
    {TEOFF, "TEOFF", "Tearing signal off", "9.1.26", .apply = st7789_on_mode},
    {TEON, "TEON", "Tearing signal on", "9.1.27", 1, COMMAND_ACTS_AT_ONCE, "-:7 TEM", NULL, st7789_on_mode},
    {MADCTL, "MADCTL", "Memory access order", "9.1.28", 1, COMMAND_SURVIVES_SWRESET, "MY MX MV ML RGB MH -:2", NULL,
     st7789_on_setting},
    {VSCSAD, "VSCSAD", "Scroll start", "9.1.29", 2, 0, "VSP:16", NULL, st7789_on_mode},
    {IDMOFF, "IDMOFF", "Idle mode off", "9.1.30", .apply = st7789_on_mode},
    {IDMON, "IDMON", "Idle mode: eight colours", "9.1.31", .apply = st7789_on_mode},
    {COLMOD, "COLMOD", "Pixel format", "9.1.32", 1, COMMAND_SURVIVES_SWRESET, "- RGB:3 - MCU:3", BYTES(0x06),
     st7789_on_setting},
    {WRMEMC, "WRMEMC", "Go on writing the memory", "9.1.33", 0, REGISTER_STREAM, .apply = st7789_on_wrmemc},
    {RDMEMC, "RDMEMC", "Go on reading the memory", "9.1.34", 0, REGISTER_STREAM | READ, .apply = st7789_on_ramrd},
    {STE, "STE", "Tearing signal's line", "9.1.35", 2, 0, "N:16", NULL, st7789_on_mode},
    {GSCAN, "GSCAN", "Read the scan line", "9.1.36", 2, READ, "N:16"},
    {WRDISBV, "WRDISBV", "Brightness", "9.1.37", 1, 0, "DBV:8", NULL, st7789_on_brightness},
    {RDDISBV, "RDDISBV", "Read the brightness", "9.1.38", 1, READ, "DBV:8"},
    {WRCTRLD, "WRCTRLD", "Brightness control", "9.1.39", 1, 0, "-:2 BCTRL - DD BL -:2", NULL, st7789_on_brightness},
    {RDCTRLD, "RDCTRLD", "Read the brightness control", "9.1.40", 1, READ, "-:2 BCTRL - DD BL -:2"},
    {WRCACE, "WRCACE", "Adaptive brightness and colour enhancement", "9.1.41", 1, 0, "CECTRL - CE:2 -:2 C:2", NULL,
     st7789_on_brightness},
    {RDCABC, "RDCABC", "Read the adaptive brightness mode", "9.1.42", 1, READ, "-:6 C:2"},
    {WRCABCMB, "WRCABCMB", "Least adaptive brightness", "9.1.43", 1, 0, "CMB:8", NULL, st7789_on_brightness},
    {RDCABCMB, "RDCABCMB", "Read the least adaptive brightness", "9.1.44", 1, READ, "CMB:8"},
    {RDABCSDR, "RDABCSDR", "Read the brightness self-test result", "9.1.45", 1, READ, "LOADED WORKING -:6"},
    {RDID1, "RDID1", "Read ID1", "9.1.46", 1, READ, "ID1:8"},
    {RDID2, "RDID2", "Read ID2", "9.1.47", 1, READ, "ID2:8"},
    {RDID3, "RDID3", "Read ID3", "9.1.48", 1, READ, "ID3:8"},

    {RAMCTRL, "RAMCTRL", "Memory interface", "9.2.1", 2, TWO, "-:3 RM -:2 DM:2 -:2 EPF:2 ENDIAN RIM MDT:2",
     BYTES(0x00, 0xF0), st7789_on_setting},
    {RGBCTRL, "RGBCTRL", "RGB port", "9.2.2", 3, TWO, "WO RCM:2 - VSPL HSPL DPL EPL - VBP:7 -:3 HBP:5",
     BYTES(0x40, 0x02, 0x14), st7789_on_setting},
    {PORCTRL, "PORCTRL", "Porches", "9.2.3", 5, TWO, "- BPA:7 - FPA:7 -:7 PSEN BPB:4 FPB:4 BPC:4 FPC:4",
     BYTES(0x0C, 0x0C, 0x00, 0x33, 0x33), st7789_on_setting},
    {FRCTRL1, "FRCTRL1", "Frame rate in idle and partial mode", "9.2.4", 3, TWO,
     "-:3 FRSEN -:2 DIV:2 NLB:3 RTNB:5 NLC:3 RTNC:5", BYTES(0x00, 0x0F, 0x0F), st7789_on_setting},
    {PARCTRL, "PARCTRL", "Rows outside the partial area", "9.2.5", 1, TWO, "NDL -:2 PTGISC ISC:4", NULL,
     st7789_on_setting},
    {0xB7, "GCTRL", "Gate voltages", "9.2.6", 1, TWO, "- VGHS:3 - VGLS:3", BYTES(0x35), NULL, gate_drive},
    {0xB8, "GTADJ", "Gate timing", "9.2.7", 4, TWO, "-:18 GTA:6 GOFR:4 GOF:4", BYTES(0x2A, 0x2B, 0x22, 0x75), NULL,
     gate_drive},
    {0xBA, "DGMEN", "Digital gamma on", "9.2.8", 1, TWO, "-:5 DGMEN -:2"},
    {VCOMS, "VCOMS", "VCOM", "9.2.9", 1, TWO, "-:2 VCOMS:6", BYTES(0x20)},
    {0xBC, "POWSAVE", "Power saving", "9.2.10", 1, TWO, "-:6 NS IS", BYTES(0xFF), NULL, power_use},
    {0xBD, "DLPOFFSAVE", "Power saving while off", "9.2.11", 1, TWO, "-:7 DOFSAVE", BYTES(0xFF), NULL, power_use},
    {LCMCTRL, "LCMCTRL", "Reverse other settings", "9.2.12", 1, TWO, "- XMY XBGR XINV XMX XMH XMV XGS",
     BYTES(LCM_DEFAULT), st7789_on_setting},
    {IDSET, "IDSET", "Set the IDs", "9.2.13", 3, TWO, "ID1:8 ID2:8 ID3:8", BYTES(0x85, 0x85, 0x52), st7789_on_setting},
    {0xC2, "VDVVRHEN", "Use VRHS and VDVS", "9.2.14", 2, TWO, "-:7 CMDEN -:8", BYTES(0x01, 0xFF)},
    {VRHS, "VRHS", "Gamma reference voltage", "9.2.15", 1, TWO, "-:2 VRHS:6", BYTES(0x0B), st7789_on_setting},
    {0xC4, "VDVS", "Source voltage shift", "9.2.16", 1, TWO, "-:2 VDVS:6", BYTES(0x20)},
    {VCMOFSET, "VCMOFSET", "VCOM offset", "9.2.17", 1, TWO, "-:2 VCMOFS:6", BYTES(0x20)},
    {FRCTRL2, "FRCTRL2", "Frame rate in normal mode", "9.2.18", 1, TWO, "NLA:3 RTNA:5", BYTES(0x0F), st7789_on_setting},
    {CABCCTRL, "CABCCTRL", "Backlight pins", "9.2.19", 1, TWO, "-:4 LEDONREV DPOFPWM PWMFIX PWMPOL", NULL,
     st7789_on_brightness},
    {0xC8, "REGSEL1", "Test register 1", "9.2.20", 1, TWO, "VALUE:8", BYTES(0x08), NULL, factory_test},
    {0xCA, "REGSEL2", "Test register 2", "9.2.21", 1, TWO, "VALUE:8", BYTES(0x0F), NULL, factory_test},
    {PWMFRSEL, "PWMFRSEL", "Backlight PWM frequency", "9.2.22", 1, TWO, "-:2 CS:3 CLK:3", BYTES(0x02),
     st7789_on_brightness},
    {PWCTRL1, "PWCTRL1", "Analogue supplies", "9.2.23", 2, TWO, "-:8 AVDD:2 AVCL:2 -:2 VDS:2", BYTES(0xA4, 0xA1),
     st7789_on_setting, supplies},
    {0xD2, "VAPVANEN", "Put out VAP and VAN", "9.2.24", 1, TWO, "KEY:8", NULL, NULL,
     "the analogue test pads are not modelled"},
    {CMD2EN, "CMD2EN", "Unlock table 2", "9.2.25", 4, TWO, "KEY:24 -:7 EN", BYTES(0x5A, 0x69, 0x02, 0x00),
     st7789_on_setting},
    {0xE0, "PVGAMCTRL", "Positive gamma", "9.2.26", 14, TWO, GAMMA_FIELDS, GAMMA_RESET},
    {0xE1, "NVGAMCTRL", "Negative gamma", "9.2.27", 14, TWO, GAMMA_FIELDS, GAMMA_RESET},
    {0xE2, "DGMLUTR", "Digital gamma for red", "9.2.28", 64, TWO, LEVEL_FIELDS("R"), LEVEL_RESET},
    {0xE3, "DGMLUTB", "Digital gamma for blue", "9.2.29", 64, TWO, LEVEL_FIELDS("B"), LEVEL_RESET},
    {GATECTRL, "GATECTRL", "Gate lines and their order", "9.2.30", 3, TWO, "-:2 NL:6 -:2 SCN:6 -:3 TMG - SM - GS",
     BYTES(0x27, 0x00, 0x10), st7789_on_setting},
    {SPI2EN, "SPI2EN", "Two data lanes, and reads of table 2", "9.2.31", 1, TWO, "-:3 SPI2EN -:3 SPIRD", NULL,
     st7789_on_setting},
    {0xE8, "PWCTRL2", "Booster clocks", "9.2.32", 1, TWO, "-:2 SBCLK:2 -:2 STP14CK:2", BYTES(0x93), NULL, supplies},
    {0xE9, "EQCTRL", "Equalising times", "9.2.33", 3, TWO, "-:3 SEQ:5 -:3 SPRET:5 -:4 GEQ:4", BYTES(0x11, 0x11, 0x08),
     NULL, "the source lines are taken to settle at once"},
    {PROMCTRL, "PROMCTRL", "Programming mode", "9.2.34", 1, TWO, "-:7 EN"},
    {PROMEN, "PROMEN", "Unlock programming", "9.2.35", 4, TWO, "KEY:24 -:5 PROMEN -:2"},
    {NVMSET, "NVMSET", "NVM address and value", "9.2.36", 2, TWO, "ADD:8 D:8"},
    {PROMACT, "PROMACT", "Program the NVM", "9.2.37", 2, TWO, "KEY:16", NULL, st7789_on_promact},
};

const RegisterTable st7789_commands = {"ST7789V2", rows, COUNT_OF(rows)};
