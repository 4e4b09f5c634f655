#include "sim/glass/tft_curve.h"

#include <math.h>

static const char CURVE_KEY[] = "optics.curve";
enum { MAX_CELL_VOLTS = 30 };

static bool add_point(TftCurve *curve, double volts, double shade)
{
    if (curve->count > 0 && volts <= curve->volts[curve->count - 1]) {
        return false;
    }
    curve->volts[curve->count] = volts;
    curve->shade[curve->count++] = shade;
    return true;
}

static bool is_number_up_to(const cJSON *item, double high)
{
    return cJSON_IsNumber(item) && item->valuedouble >= 0 && item->valuedouble <= high;
}

static void read_points(TftCurve *curve, Settings *settings, const cJSON *points)
{
    int count = cJSON_IsArray(points) ? cJSON_GetArraySize(points) : 0;
    if (count < 2 || count > TFT_CODES) {
        settings_reject(settings, CURVE_KEY, "must be a list of 2 to %d [volts, light] pairs", TFT_CODES);
        return;
    }
    for (const cJSON *point = points->child; point; point = point->next) {
        if (!cJSON_IsArray(point) || cJSON_GetArraySize(point) != 2 || !is_number_up_to(point->child, MAX_CELL_VOLTS) ||
            !is_number_up_to(point->child->next, 1)) {
            settings_reject(settings, CURVE_KEY, "needs [volts from 0 to %d, light from 0 to 1] as point %d",
                            MAX_CELL_VOLTS, curve->count + 1);
            return;
        }
        if (!add_point(curve, point->child->valuedouble, point->child->next->valuedouble)) {
            settings_reject(settings, CURVE_KEY, "needs a higher voltage at point %d than at the one before",
                            curve->count + 1);
            return;
        }
    }
    curve->is_given = true;
    curve->exponent = 1;
}

void tft_curve_read(TftCurve *curve, Settings *settings)
{
    curve->exponent = settings_real(settings, "optics.gamma", 0.5, 5, 2.2);
    const cJSON *points = settings_item(settings, CURVE_KEY);
    if (points) {
        read_points(curve, settings, points);
    }
}

static double cell_volts(const TftCurve *curve, const TftDrive *drive, int level)
{
    double zero = drive->vcom + curve->kickback;
    double positive = drive->positive[level] - zero, negative = drive->negative[level] - zero;
    return sqrt((positive * positive + negative * negative) / 2);
}

void tft_curve_calibrate(TftCurve *curve, const TftDrive *reference, bool is_normally_white)
{
    int last = reference->level_count - 1;
    double centres = 0;
    for (int level = 0; level <= last; level++) {
        centres += (reference->positive[level] + reference->negative[level]) / 2;
    }
    curve->kickback = centres / reference->level_count - reference->vcom;
    if (curve->is_given) {
        return;
    }
    curve->count = 0;
    for (int step = 0; step <= last; step++) {
        int level = is_normally_white ? last - step : step;
        add_point(curve, cell_volts(curve, reference, level), (double)level / last);
    }
}

double tft_curve_light(const TftCurve *curve, const TftDrive *drive, int level)
{
    double volts = cell_volts(curve, drive, level);
    int above = 0;
    while (above < curve->count && curve->volts[above] < volts) {
        above++;
    }
    if (above == 0 || above == curve->count) {
        return pow(curve->shade[MAX(above - 1, 0)], curve->exponent);
    }
    double part = (volts - curve->volts[above - 1]) / (curve->volts[above] - curve->volts[above - 1]);
    return pow(MAX(tft_ladder_tap(curve->shade[above - 1], curve->shade[above], part), 0), curve->exponent);
}
