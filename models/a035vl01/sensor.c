#include "models/a035vl01/sensor.h"

#include <math.h>
#include <string.h>

/* The part of its full signal that a finger gives a line so many pitches away. This bell is a quadratic B-spline, so a
 * driver that takes the centre of gravity of the raw data finds the finger. */
static double coupling(double distance)
{
    double tail = MAX(1.5 - distance, 0);
    return (distance < 0.5 ? 0.75 - distance * distance : tail * tail / 2) / 0.75;
}

/* Returns the line nearest to the finger. */
static int add_finger(SensorAxis *axis, int line_count, int length, int position, int finger_signal)
{
    double place = (position + 0.5) * line_count / length;
    for (int line = 0; line < line_count; line++) {
        long sum = axis->raw[line] + lround(finger_signal * coupling(fabs(line + 0.5 - place)));
        axis->raw[line] = (uint16_t)MIN(sum, SENSOR_FULL_SCALE);
    }
    return CLAMP((int)place, 0, line_count - 1);
}

/* Rows and columns are measured apart, so the sensor cannot tell which X goes with which Y. */
static void add_point(SensorAxis *axis, int index, int position)
{
    for (; index > 0 && axis->points[index - 1] > position; index--) {
        axis->points[index] = axis->points[index - 1];
    }
    axis->points[index] = (uint16_t)position;
}

SensorScan sensor_scan(const Fingers *fingers, const Glass *glass, int finger_signal, int x_threshold, int y_threshold)
{
    SensorScan scan = {0};
    int x_lines[MAX_FINGERS], y_lines[MAX_FINGERS];
    for (size_t i = 0; i < fingers->count; i++) {
        x_lines[i] = add_finger(&scan.x, SENSOR_X_LINES, glass->width, fingers->at[i].x, finger_signal);
        y_lines[i] = add_finger(&scan.y, SENSOR_Y_LINES, glass->height, fingers->at[i].y, finger_signal);
    }
    for (size_t i = 0; i < fingers->count; i++) {
        if (scan.x.raw[x_lines[i]] > x_threshold && scan.y.raw[y_lines[i]] > y_threshold) {
            add_point(&scan.x, scan.point_count, fingers->at[i].x);
            add_point(&scan.y, scan.point_count++, fingers->at[i].y);
        }
    }
    return scan;
}

bool sensor_points_differ(const SensorScan *a, const SensorScan *b)
{
    return a->point_count != b->point_count || memcmp(a->x.points, b->x.points, sizeof a->x.points) != 0 ||
           memcmp(a->y.points, b->y.points, sizeof a->y.points) != 0;
}
