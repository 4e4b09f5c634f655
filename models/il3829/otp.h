/* One-time programmable memory (IL3829 7.9, 10.2, 10.3). Programming sets bits and never clears one. */
#ifndef MODELS_IL3829_OTP_H
#define MODELS_IL3829_OTP_H

#include "models/il3829/waveform.h"

enum {
    OTP_WAVEFORMS = 7,
    OTP_WAVEFORM_BYTES = 32, /* a LUT, the source voltage, and one unused byte */
    OTP_RANGES_START = OTP_WAVEFORMS * OTP_WAVEFORM_BYTES,
    OTP_RANGE_BYTES = 3,
    OTP_SET_BYTES = OTP_RANGES_START + (OTP_WAVEFORMS - 1) * OTP_RANGE_BYTES
};

/* Bits of the selection byte (37h). */
enum { OTP_SPARE_VCOM = 0x80, OTP_VCOM_USED = 0x40, OTP_SPARE_SET = 0x20, OTP_SET_USED = 0x10 };

/* A stored format: --nvm files hold these bytes. Index 0 is the default bank and 1 the spare. */
typedef struct {
    uint8_t sets[2][256];
    uint8_t vcom[2];
    uint8_t selection;
} Otp;

/* Fills the default banks as a module maker would. */
void otp_load_factory(Otp *otp, uint8_t vcom);
/* The banks that the selection byte chooses, for reading and for programming. */
uint8_t *otp_waveform_set(Otp *otp);
uint8_t *otp_vcom(Otp *otp);
/* The search of 7.9.1. `temperature` is 12 bits of two's complement, in sixteenths of a degree. */
int otp_choose_waveform(const uint8_t *set, unsigned temperature);
/* Returns how many bytes differ from `wanted` afterwards, for having had other bits set. */
size_t otp_burn(uint8_t *cells, const uint8_t *wanted, size_t count);

#endif
