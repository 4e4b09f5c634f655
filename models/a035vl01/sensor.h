/* The capacitive sensor: what fingers do to its row and column lines, and which points a scan finds. */
#ifndef MODELS_A035VL01_SENSOR_H
#define MODELS_A035VL01_SENSOR_H

#include "sim/chip.h"

enum { SENSOR_X_LINES = 14, SENSOR_Y_LINES = 8, SENSOR_FULL_SCALE = 1023 };

/* One direction of a scan. */
typedef struct {
    uint16_t raw[SENSOR_X_LINES];
    uint16_t points[MAX_FINGERS]; /* rising; 0 where there is none */
} SensorAxis;

typedef struct {
    SensorAxis x, y;
    uint8_t point_count;
} SensorScan;

/* `finger_signal` is what a finger gives a line straight under it. It counts as a point if its nearest line exceeds
 * the threshold in both directions. */
SensorScan sensor_scan(const Fingers *fingers, const Glass *glass, int finger_signal, int x_threshold, int y_threshold);
bool sensor_points_differ(const SensorScan *a, const SensorScan *b);

#endif
