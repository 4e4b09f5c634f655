/* When the touch controller scans, sleeps and interrupts. */
#include "models/a035vl01/touch.h"

#include "models/a035vl01/findings.h"
#include "sim/common_findings.h"
#include "sim/panel.h"

enum { EN_INT = 0x08, INT_POL = 0x04, INT_MODE = 0x03 };
typedef enum { INT_EVERY_SCAN, INT_ON_CHANGE, INT_WHILE_TOUCHED, INT_OFF } IntMode;
enum { IDLE_PERIOD_SHIFT = 4, ALLOW_SLEEP = 0x04, POWER_BITS = 0x03 };
typedef enum { POWER_ACTIVE, POWER_SLEEP, POWER_DEEP_SLEEP, POWER_RESERVED } PowerMode;

static const int SCAN_HERTZ[POWER_RESERVED + 1] = {[POWER_ACTIVE] = 60, [POWER_SLEEP] = 10};
#define ACTIVE_PERIOD period_of(SCAN_HERTZ[POWER_ACTIVE])
#define SLEEP_PERIOD period_of(SCAN_HERTZ[POWER_SLEEP])

static uint8_t value_of(const A035Touch *touch, uint8_t address)
{
    return touch->registers.values[address][0];
}

static PowerMode power_mode(const A035Touch *touch)
{
    return (PowerMode)(value_of(touch, TOUCH_POWER_MODE) & POWER_BITS);
}

static void show_power_mode(A035Touch *touch, PowerMode mode)
{
    touch->registers.values[TOUCH_POWER_MODE][0] = (uint8_t)((value_of(touch, TOUCH_POWER_MODE) & ~POWER_BITS) | mode);
}

/* ---- Scanning ---- */

static Time last_scan(const A035Touch *touch, Time now)
{
    return now < touch->scans.first ? touch->scans.before_first
                                    : now - (now - touch->scans.first) % touch->scans.period;
}

static Time next_scan(const A035Touch *touch, Time now)
{
    return now < touch->scans.first ? touch->scans.first : last_scan(touch, now) + touch->scans.period;
}

static void scan_from(A035Touch *touch, Time now, Time first, Time period)
{
    touch->scans.before_first = last_scan(touch, now);
    touch->scans.first = first;
    touch->scans.period = period;
}

static void restart_idle_time(A035Touch *touch, Time now)
{
    uint8_t control = value_of(touch, TOUCH_POWER_MODE);
    bool may_sleep = (control & ALLOW_SLEEP) && power_mode(touch) == POWER_ACTIVE && touch->sensed.point_count == 0;
    /* "Longer than" the idle period, so never at this very time. */
    timer_set(touch->idle_timer, may_sleep ? now + (control >> IDLE_PERIOD_SHIFT) * touch->idle_unit + 1 : TIME_NEVER);
}

static void scan(void *context, Time now)
{
    A035Touch *touch = context;
    int x_threshold = value_of(touch, TOUCH_X_SENSITIVITY), y_threshold = value_of(touch, TOUCH_Y_SENSITIVITY);
    SensorScan found =
        sensor_scan(&touch->fingers, &touch->panel->glass, touch->finger_signal, x_threshold, y_threshold);
    bool has_changed = sensor_points_differ(&found, &touch->sensed);
    touch->sensed = found;
    a035_touch_publish(touch);
    if (found.point_count < touch->fingers.count) {
        panel_report(touch->panel, &a035_findings[FINDING_TOUCH_NOT_SENSED], now,
                     "a finger, taken to give a signal of up to %d, did not pass the thresholds of %d in X and %d in "
                     "Y (A035VL01 C 5)",
                     touch->finger_signal, x_threshold, y_threshold);
    }
    if (found.point_count > 0 && power_mode(touch) == POWER_SLEEP) {
        show_power_mode(touch, POWER_ACTIVE);
        scan_from(touch, now, now, ACTIVE_PERIOD);
    }
    if (has_changed) {
        touch->points_changed_at = now;
        restart_idle_time(touch, now);
    }
}

void a035_touch_look_again(void *context, Time now)
{
    A035Touch *touch = context;
    timer_set(touch->scan_timer, next_scan(touch, now));
}

void a035_touch_put_fingers(A035Touch *touch, Time now, const Fingers *fingers)
{
    if (fingers->count > touch->fingers.count && power_mode(touch) == POWER_DEEP_SLEEP) {
        panel_report(touch->panel, &a035_findings[FINDING_TOUCH_NOT_SENSED], now,
                     "a finger came down in deep sleep, which only a write to 70h ends (A035VL01 C 7)");
    }
    touch->fingers = *fingers;
    a035_touch_look_again(touch, now);
}

/* ---- Power modes ---- */

static void doze_off(void *context, Time now)
{
    A035Touch *touch = context;
    show_power_mode(touch, POWER_SLEEP);
    scan_from(touch, now, now + SLEEP_PERIOD, SLEEP_PERIOD);
    a035_touch_look_again(touch, now);
}

void a035_touch_set_power_mode(void *context, Time now)
{
    A035Touch *touch = context;
    if (power_mode(touch) == POWER_RESERVED) {
        panel_report(touch->panel, &common_findings[FINDING_INVALID_PARAMETER], now,
                     "touch power mode 3 was written; A035VL01 C 7 defines 0 to 2");
        show_power_mode(touch, POWER_ACTIVE);
    }
    Time period = power_mode(touch) == POWER_ACTIVE ? ACTIVE_PERIOD : SLEEP_PERIOD;
    Time first = power_mode(touch) == POWER_DEEP_SLEEP ? TIME_NEVER : MIN(next_scan(touch, now), now + period);
    scan_from(touch, now, first, period);
    a035_touch_look_again(touch, now);
    restart_idle_time(touch, now);
}

/* ---- The interrupt ---- */

static IntMode int_mode(const A035Touch *touch)
{
    uint8_t setting = value_of(touch, TOUCH_INT_SETTING);
    return (setting & EN_INT) && power_mode(touch) != POWER_DEEP_SLEEP ? (IntMode)(setting & INT_MODE) : INT_OFF;
}

/* When the latest pulse ends or ended. */
static Time pulse_end(const A035Touch *touch, Time now)
{
    Time width = MAX(value_of(touch, TOUCH_INT_WIDTH), 1) * touch->int_width_unit;
    /* However wide they are, pulses stay apart. */
    width = MIN(width, ACTIVE_PERIOD - touch->int_width_unit);
    switch (int_mode(touch)) {
    case INT_EVERY_SCAN:
        return last_scan(touch, now) + width;
    case INT_ON_CHANGE:
        return touch->points_changed_at + width;
    default:
        return TIME_LONG_AGO;
    }
}

bool a035_touch_int_is_high(const A035Touch *touch, Time now)
{
    bool is_asserted =
        int_mode(touch) == INT_WHILE_TOUCHED ? touch->sensed.point_count > 0 : now < pulse_end(touch, now);
    return value_of(touch, TOUCH_INT_SETTING) & INT_POL ? is_asserted : !is_asserted;
}

Time a035_touch_next_int_change(const A035Touch *touch, Time now)
{
    Time end = pulse_end(touch, now);
    if (now < end) {
        return end;
    }
    return int_mode(touch) == INT_EVERY_SCAN ? next_scan(touch, now) : TIME_NEVER;
}

/* ---- The whole ---- */

bool a035_touch_create(A035Touch *touch, panelsim *panel, Settings *settings)
{
    touch->panel = panel;
    touch->finger_signal = settings_integer(settings, "touch.finger_signal", 1, SENSOR_FULL_SCALE, 240);
    touch->int_width_unit = settings_integer(settings, "touch.int_width_unit_us", 1, 1000, 50) * TIME_US;
    touch->idle_unit = settings_integer(settings, "touch.idle_unit_ms", 1, 10000, 1) * TIME_MS;
    touch->points_changed_at = touch->scans.before_first = TIME_LONG_AGO;
    touch->scans.first = touch->scans.period = ACTIVE_PERIOD;
    touch->scan_timer = panel_add_timer(panel, scan, touch);
    touch->idle_timer = panel_add_timer(panel, doze_off, touch);
    registers_init(&touch->registers, panel, touch, &a035_touch_table);
    Port *port = panel_attach_bus(panel, &a035_touch_bus);
    if (port) {
        port->chip = touch;
    }
    return port != NULL;
}

void a035_touch_stats(const A035Touch *touch, const StatSink *sink)
{
    static const char *const POWER_NAMES[] = {"active", "sleep", "deep sleep", "reserved"};
    sink->text(sink->context, "touch_power_mode", POWER_NAMES[power_mode(touch)]);
    sink->number(sink->context, "touch_scan_rate_hz", SCAN_HERTZ[power_mode(touch)]);
    sink->number(sink->context, "touch_points", touch->sensed.point_count);
}
