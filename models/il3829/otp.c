#include "models/il3829/otp.h"

enum { SOURCE_15_VOLTS = 0x0A };

/* Whiten what was black, flash black, flash white, draw. With strokes of one length, an unchanged pixel gets as much
 * VSH as VSL, and the two changes cancel each other. */
static const SourceLevel factory_strokes[][TRANSITION_COUNT] = {
    {[BLACK_TO_BLACK] = SOURCE_VSL, [BLACK_TO_WHITE] = SOURCE_VSL},
    {SOURCE_VSH, SOURCE_VSH, SOURCE_VSH, SOURCE_VSH},
    {SOURCE_VSL, SOURCE_VSL, SOURCE_VSL, SOURCE_VSL},
    {[BLACK_TO_BLACK] = SOURCE_VSH, [WHITE_TO_BLACK] = SOURCE_VSH},
};

/* A stroke is long enough to cover at the cold end of its range, with frames of 14 ms. WS0 has no range. */
static const struct {
    int above_celsius, up_to_celsius, stroke_frames;
} factory_set[OTP_WAVEFORMS] = {
    {0, 0, 20}, {-56, 5, 45}, {5, 15, 27}, {15, 22, 21}, {22, 30, 17}, {30, 40, 14}, {40, 85, 11},
};

static void set_phase(uint8_t *lut, int phase, const SourceLevel *levels, int frames)
{
    for (int transition = 0; transition < TRANSITION_COUNT; transition++) {
        lut[phase] |= (uint8_t)(levels[transition] << 2 * transition);
    }
    lut[LUT_PHASES + phase / 2] |= (uint8_t)(frames << 4 * (phase % 2));
}

static void build_waveform(uint8_t *waveform, int stroke_frames)
{
    static const SourceLevel rest[TRANSITION_COUNT] = {SOURCE_VSS};
    int phase = 0;
    for (size_t stroke = 0; stroke < COUNT_OF(factory_strokes); stroke++) {
        for (int left = stroke_frames; left > 0; left -= LUT_LONGEST_PHASE) {
            set_phase(waveform, phase++, factory_strokes[stroke], MIN(left, LUT_LONGEST_PHASE));
        }
    }
    set_phase(waveform, phase, rest, 1);
    waveform[LUT_BYTES] = SOURCE_15_VOLTS;
}

/* A range is 24 bits, least significant byte first, with the low limit in the low half. */
static size_t range_address(int waveform)
{
    return OTP_RANGES_START + (size_t)(waveform - 1) * OTP_RANGE_BYTES;
}

void otp_load_factory(Otp *otp, uint8_t vcom)
{
    *otp = (Otp){.vcom = {vcom}, .selection = OTP_VCOM_USED | OTP_SET_USED};
    for (int i = 0; i < OTP_WAVEFORMS; i++) {
        build_waveform(&otp->sets[0][i * OTP_WAVEFORM_BYTES], factory_set[i].stroke_frames);
    }
    for (int i = 1; i < OTP_WAVEFORMS; i++) {
        int range = (factory_set[i].above_celsius * 16 & 0xFFF) | (factory_set[i].up_to_celsius * 16 & 0xFFF) << 12;
        for (int byte = 0; byte < OTP_RANGE_BYTES; byte++) {
            otp->sets[0][range_address(i) + byte] = (uint8_t)(range >> 8 * byte);
        }
    }
}

uint8_t *otp_waveform_set(Otp *otp)
{
    return otp->sets[(otp->selection & OTP_SPARE_SET) != 0];
}

uint8_t *otp_vcom(Otp *otp)
{
    return &otp->vcom[(otp->selection & OTP_SPARE_VCOM) != 0];
}

static int signed_temperature(unsigned bits)
{
    return (int)((bits & 0xFFF) ^ 0x800) - 0x800;
}

int otp_choose_waveform(const uint8_t *set, unsigned temperature)
{
    int sixteenths = signed_temperature(temperature);
    for (int i = OTP_WAVEFORMS - 1; i > 0; i--) {
        const uint8_t *bytes = &set[range_address(i)];
        unsigned range = bytes[0] | bytes[1] << 8 | bytes[2] << 16;
        if (signed_temperature(range) < sixteenths && sixteenths <= signed_temperature(range >> 12)) {
            return i;
        }
    }
    return 0;
}

size_t otp_burn(uint8_t *cells, const uint8_t *wanted, size_t count)
{
    size_t spoilt = 0;
    for (size_t i = 0; i < count; i++) {
        cells[i] |= wanted[i];
        spoilt += cells[i] != wanted[i];
    }
    return spoilt;
}
