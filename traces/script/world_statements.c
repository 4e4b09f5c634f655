/* The statements about time, single pins and the panel's surroundings. */
#include <strings.h>

#include "sim/host/host.h"
#include "sim/support/units.h"
#include "traces/script/statement.h"

/* Longer than any e-paper update. */
#define PATIENCE (600 * TIME_S)

typedef struct {
    const char *name;
    Pins mask;
    uint32_t value;
} PinLevel;

static bool take_pin_level(Script *script, PinLevel *pin)
{
    pin->name = script_word(script);
    script_accept(script, "=");
    const char *level = script_word(script);
    PinMatch match;
    if (!pin->name || !level) {
        return script_misused(script);
    }
    if (!pinout_match(&script->panel->pinout, pin->name, &match, script->error) || !script_end(script)) {
        return false;
    }
    pin->mask = match.mask;
    if (pins_count(match.mask) > 1) {
        return parse_hex(level, pins_gather(match.mask, match.mask), &pin->value, script->error);
    }
    pin->value = strcasecmp(level, "1") == 0 || strcasecmp(level, "high") == 0;
    return pin->value || strcasecmp(level, "0") == 0 || strcasecmp(level, "low") == 0 ||
           FAIL(script->error, "the level of %s is 0 or 1, not '%.60s'", pin->name, level);
}

static bool run_pin(Script *script)
{
    PinLevel pin = {0};
    return take_pin_level(script, &pin) && script_after(script, panelsim_set_pin(script->panel, pin.name, pin.value));
}

static bool run_expect_pin(Script *script)
{
    PinLevel pin = {0};
    if (!take_pin_level(script, &pin)) {
        return false;
    }
    uint32_t value = pins_gather(panel_wires(script->panel), pin.mask);
    if (value != pin.value) {
        script_show(script, true, "%s is %X at %s, but expected %X", pin.name, value,
                    time_text(panel_now(script->panel)).text, pin.value);
    }
    return true;
}

static bool run_wait(Script *script)
{
    Time duration = 0;
    return parse_time(script_remainder(script), &duration, script->error) &&
           script_after(script, panelsim_delay(script->panel, duration));
}

static bool wait_for(Script *script, const PinLevel *pin)
{
    if (script_after(script, panel_wait_for(script->panel, pin->mask, pins_scatter(pin->value, pin->mask), PATIENCE))) {
        return true;
    }
    if (!script->is_stopped) {
        error_prefix(script->error, "waiting for %s to be %X: ", pin->name, pin->value);
    }
    return false;
}

static bool run_wait_pin(Script *script)
{
    PinLevel pin = {0};
    return take_pin_level(script, &pin) && wait_for(script, &pin);
}

static bool run_wait_ready(Script *script)
{
    if (!(script->panel->pinout.in_use & PIN_BUSY)) {
        return FAIL(script->error, "%s has no BUSY pin to wait for; use 'wait'", script->panel->name);
    }
    return script_end(script) && wait_for(script, &(PinLevel){"busy", PIN_BUSY, 0});
}

static bool run_touch(Script *script)
{
    int points[2 * MAX_FINGERS];
    size_t count = 0;
    for (const char *word = script_word(script); word; word = script_word(script)) {
        int64_t value = 0;
        if (count == COUNT_OF(points)) {
            return FAIL(script->error, "the touch sensor takes at most %d fingers", MAX_FINGERS);
        }
        if (!parse_integer(word, 0, UINT16_MAX, &value, script->error)) {
            return false;
        }
        points[count++] = (int)value;
    }
    if (count == 0 || count % 2) {
        return script_misused(script);
    }
    return script_after(script, panelsim_touch(script->panel, points, count / 2));
}

static bool run_release(Script *script)
{
    return script_end(script) && script_after(script, panelsim_touch(script->panel, NULL, 0));
}

static bool run_temperature(Script *script)
{
    double celsius = 0;
    return parse_real(script_remainder(script), COLDEST_CELSIUS, HOTTEST_CELSIUS, &celsius, script->error) &&
           script_after(script, panelsim_set_temperature(script->panel, celsius));
}

static bool run_start(Script *script)
{
    if (!script_accept(script, "running")) {
        return script_misused(script);
    }
    return script_end(script) &&
           (script->hooks->start_is_fixed || script_after(script, panelsim_start_running(script->panel)));
}

static bool run_snap(Script *script)
{
    char path[PATH_MAX];
    const ScriptHooks *hooks = script->hooks;
    return script_path(script, script_remainder(script), path) &&
           (!hooks->save_picture || hooks->save_picture(hooks->context, path, script->error));
}

const Statement world_statements[] = {
    {"wait", "wait 120ms", run_wait},
    {"pin", "pin rst 0", run_pin, true},
    {"wait-pin", "wait-pin te 1", run_wait_pin, true},
    {"wait-ready", "wait-ready", run_wait_ready},
    {"expect-pin", "expect-pin busy 1", run_expect_pin, true},
    {"touch", "touch 14 50, or touch 14 50 280 160", run_touch},
    {"release", "release", run_release},
    {"temperature", "temperature 25", run_temperature},
    {"start", "start running", run_start},
    {"snap", "snap boot.png", run_snap, true},
    {NULL},
};
