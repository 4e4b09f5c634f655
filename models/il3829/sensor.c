#include "models/il3829/sensor.h"

#include <math.h>

#include "sim/support/macros.h"

/* 100 kHz */
#define STEP (10 * TIME_US / SENSOR_STEPS_PER_BIT)

enum { LM75_WRITE = 0x48 << 1, LM75_READ = LM75_WRITE | 1 };
enum { LM75_TEMPERATURE = 0, LM75_CONFIGURATION = 1, LM75_SHUTDOWN = 1 };
enum { CLOCK_HIGH = 1, DATA_HIGH = 2 };

static void put_step(Sensor *sensor, bool clock, bool data)
{
    sensor->steps[sensor->step_count++] = (uint8_t)(clock * CLOCK_HIGH | data * DATA_HIGH);
}

/* Data that changes while the clock is high is a start or a stop. */
static void put_clock_pulse(Sensor *sensor, bool data_before, bool data_after)
{
    bool is_first = sensor->step_count == 0;
    bool is_stop = !data_before && data_after;
    put_step(sensor, is_first, data_before);
    put_step(sensor, true, data_before);
    put_step(sensor, true, data_after);
    put_step(sensor, is_stop, data_after);
}

static void put_byte(Sensor *sensor, unsigned byte, bool acknowledged)
{
    unsigned bits = byte << 1 | !acknowledged;
    for (int i = 8; i >= 0; i--) {
        put_clock_pulse(sensor, bits >> i & 1, bits >> i & 1);
    }
}

static void put_address(Sensor *sensor, unsigned address)
{
    put_clock_pulse(sensor, true, false);
    put_byte(sensor, address, sensor->is_fitted);
}

static void begin_transfer(Sensor *sensor, Time now)
{
    sensor->began = now;
    sensor->step_count = 0;
    put_address(sensor, LM75_WRITE);
}

/* 11 bits, in eighths of a degree. */
static uint16_t convert(const Sensor *sensor, double celsius)
{
    return sensor->is_shut_down ? sensor->held_reading : (uint16_t)(lround(CLAMP(celsius, -55, 127) * 8) * 32);
}

uint16_t sensor_read(Sensor *sensor, Time now, double celsius)
{
    uint16_t reading = sensor->is_fitted ? convert(sensor, celsius) : UINT16_MAX;
    begin_transfer(sensor, now);
    put_byte(sensor, LM75_TEMPERATURE, sensor->is_fitted);
    put_address(sensor, LM75_READ);
    put_byte(sensor, reading >> 8, true);
    put_byte(sensor, reading & 0xFF, false);
    put_clock_pulse(sensor, false, true);
    return reading;
}

void sensor_write(Sensor *sensor, Time now, double celsius, const uint8_t *bytes, size_t count)
{
    begin_transfer(sensor, now);
    for (size_t i = 0; i < count; i++) {
        put_byte(sensor, bytes[i], sensor->is_fitted);
    }
    put_clock_pulse(sensor, false, true);
    if (count >= 2 && bytes[0] == LM75_CONFIGURATION) {
        sensor->held_reading = convert(sensor, celsius);
        sensor->is_shut_down = bytes[1] & LM75_SHUTDOWN;
    }
}

Time sensor_transfer_length(const Sensor *sensor)
{
    return (Time)sensor->step_count * STEP;
}

Pins sensor_lines(const Sensor *sensor, Time now)
{
    size_t step = (size_t)((now - sensor->began) / STEP);
    unsigned lines = step < sensor->step_count ? sensor->steps[step] : CLOCK_HIGH | DATA_HIGH;
    return (lines & CLOCK_HIGH ? PIN_TSCL : 0) | (lines & DATA_HIGH ? PIN_TSDA : 0);
}

Time sensor_next_change(const Sensor *sensor, Time now)
{
    size_t next = (size_t)((now - sensor->began) / STEP) + 1;
    return next < sensor->step_count ? sensor->began + (Time)next * STEP : TIME_NEVER;
}
