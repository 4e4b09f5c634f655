/* The chip's I2C master, and the LM75A on it (IL3829 7.10 and 14). */
#ifndef MODELS_IL3829_SENSOR_H
#define MODELS_IL3829_SENSOR_H

#include "sim/pins.h"

#define PIN_TSCL PIN_OF_CHIP(0)
#define PIN_TSDA PIN_OF_CHIP(1)

/* The longest transfer is 5 bytes of 9 bits, with 2 starts and a stop. */
enum { SENSOR_STEPS_PER_BIT = 4, SENSOR_MAX_STEPS = (5 * 9 + 3) * SENSOR_STEPS_PER_BIT };

typedef struct {
    bool is_fitted;
    bool is_shut_down;
    uint16_t held_reading; /* what it gives while shut down */

    /* The last transfer, as the levels of the two lines at each quarter of a bit. */
    Time began;
    size_t step_count;
    uint8_t steps[SENSOR_MAX_STEPS];
} Sensor;

/* Both start a transfer. A reading has the temperature in its top bits, or all ones if nothing answers. */
uint16_t sensor_read(Sensor *sensor, Time now, double celsius);
/* `bytes` is the pointer and what follows it: from 0 to 3 bytes. */
void sensor_write(Sensor *sensor, Time now, double celsius, const uint8_t *bytes, size_t count);
Time sensor_transfer_length(const Sensor *sensor);

Pins sensor_lines(const Sensor *sensor, Time now);
Time sensor_next_change(const Sensor *sensor, Time now);

#endif
