#include <string.h>

#include "sim/glass/tft.h"

void tft_drive_init(TftDrive *drive, int level_count)
{
    memset(drive, 0, sizeof *drive);
    drive->level_count = level_count;
    for (int channel = 0; channel < TFT_CHANNELS; channel++) {
        for (int code = 0; code < TFT_CODES; code++) {
            drive->level_of[channel][code] = (uint8_t)(code * level_count / TFT_CODES);
        }
    }
}

static void reverse(double *volts, int count)
{
    for (int low = 0, high = count - 1; low < high; low++, high--) {
        double kept = volts[low];
        volts[low] = volts[high];
        volts[high] = kept;
    }
}

void tft_drive_reverse(TftDrive *drive)
{
    reverse(drive->positive, drive->level_count);
    reverse(drive->negative, drive->level_count);
}

void tft_ladder_fill(double *volts, const uint8_t *taps, size_t tap_count)
{
    for (size_t i = 1; i < tap_count; i++) {
        int from = taps[i - 1], to = taps[i];
        for (int level = from + 1; level < to; level++) {
            volts[level] = tft_ladder_tap(volts[from], volts[to], (double)(level - from) / (to - from));
        }
    }
}
