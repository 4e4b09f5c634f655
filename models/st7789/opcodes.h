/* The commands that the model's code names, and the bits of their parameters. */
#ifndef MODELS_ST7789_OPCODES_H
#define MODELS_ST7789_OPCODES_H

enum {
    NOP = 0x00,
    SWRESET = 0x01,
    RDDID = 0x04,
    RDDST = 0x09,
    RDDPM = 0x0A,
    RDDMADCTL = 0x0B,
    RDDCOLMOD = 0x0C,
    RDDIM = 0x0D,
    RDDSM = 0x0E,
    RDDSDR = 0x0F,
    SLPIN = 0x10,
    SLPOUT = 0x11,
    PTLON = 0x12,
    NORON = 0x13,
    INVOFF = 0x20,
    INVON = 0x21,
    GAMSET = 0x26,
    DISPOFF = 0x28,
    DISPON = 0x29,
    CASET = 0x2A,
    RASET = 0x2B,
    RAMWR = 0x2C,
    RAMRD = 0x2E,
    PTLAR = 0x30,
    VSCRDEF = 0x33,
    TEOFF = 0x34,
    TEON = 0x35,
    MADCTL = 0x36,
    VSCSAD = 0x37,
    IDMOFF = 0x38,
    IDMON = 0x39,
    COLMOD = 0x3A,
    WRMEMC = 0x3C,
    RDMEMC = 0x3E,
    STE = 0x44,
    GSCAN = 0x45,
    WRDISBV = 0x51,
    RDDISBV = 0x52,
    WRCTRLD = 0x53,
    RDCTRLD = 0x54,
    WRCACE = 0x55,
    RDCABC = 0x56,
    WRCABCMB = 0x5E,
    RDCABCMB = 0x5F,
    RDABCSDR = 0x68,
    RAMCTRL = 0xB0,
    RGBCTRL = 0xB1,
    PORCTRL = 0xB2,
    FRCTRL1 = 0xB3,
    PARCTRL = 0xB5,
    DGMEN = 0xBA,
    VCOMS = 0xBB,
    LCMCTRL = 0xC0,
    IDSET = 0xC1,
    VDVVRHEN = 0xC2,
    VRHS = 0xC3,
    VDVS = 0xC4,
    VCMOFSET = 0xC5,
    FRCTRL2 = 0xC6,
    CABCCTRL = 0xC7,
    PWMFRSEL = 0xCC,
    PWCTRL1 = 0xD0,
    RDID1 = 0xDA,
    RDID2 = 0xDB,
    RDID3 = 0xDC,
    CMD2EN = 0xDF,
    PVGAMCTRL = 0xE0,
    NVGAMCTRL = 0xE1,
    DGMLUTR = 0xE2,
    DGMLUTB = 0xE3,
    GATECTRL = 0xE4,
    SPI2EN = 0xE7,
    PROMCTRL = 0xEC,
    PROMEN = 0xFA,
    NVMSET = 0xFC,
    PROMACT = 0xFE
};

enum { MADCTL_MY = 0x80, MADCTL_MX = 0x40, MADCTL_MV = 0x20, MADCTL_ML = 0x10, MADCTL_BGR = 0x08 };
enum {
    LCM_DEFAULT = 0x2C,
    LCM_MY = 0x40,
    LCM_BGR = 0x20,
    LCM_INV = 0x10,
    LCM_MX = 0x08,
    LCM_MH = 0x04,
    LCM_MV = 0x02,
    LCM_GS = 0x01
};
enum { RAMCTRL_RM = 0x10, RAMCTRL_DM = 0x03 };                          /* first byte */
enum { RAMCTRL_ENDIAN = 0x08, RAMCTRL_RIM = 0x04, RAMCTRL_MDT = 0x03 }; /* second byte */
enum {
    RGB_WO = 0x80,
    RGB_ENABLED = 0x40,
    RGB_HV = 0x20,
    RGB_VSPL = 0x08,
    RGB_HSPL = 0x04,
    RGB_DPL = 0x02,
    RGB_EPL = 0x01
};
enum { GATE_TMG = 0x10, GATE_SM = 0x04, GATE_GS = 0x01 };
enum { FRCTRL1_FRSEN = 0x10, FRCTRL1_DIV = 0x03, FRCTRL_RTN = 0x1F };
enum { PARCTRL_NDL = 0x80 };
enum { CTRLD_BCTRL = 0x20, CTRLD_DD = 0x08, CTRLD_BL = 0x04 };
enum { CABCCTRL_LEDONREV = 0x08, CABCCTRL_DPOFPWM = 0x04, CABCCTRL_PWMFIX = 0x02, CABCCTRL_PWMPOL = 0x01 };
enum { HIGHEST_VRH = 0x27 };
enum { SPI_TWO_LANES = 0x10, SPI_READS_TABLE_2 = 0x01 };

#endif
