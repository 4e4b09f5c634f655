/* The A035VL01's touch controller (part C of the datasheet). It has its own supply, so RESET does not reach it. */
#ifndef MODELS_A035VL01_TOUCH_H
#define MODELS_A035VL01_TOUCH_H

#include "models/a035vl01/sensor.h"
#include "sim/scheduler.h"

#define A035_PIN_TP_SCL PIN_OF_CHIP(0)
#define A035_PIN_TP_SDA PIN_OF_CHIP(1)
#define A035_PIN_TP_INT PIN_OF_CHIP(2)

enum {
    TOUCH_RAW_Y = 0x00,
    TOUCH_RAW_X = 0x10,
    TOUCH_POINTS_LOW = 0x40, /* X1, Y1, X2, Y2 */
    TOUCH_POINTS_HIGH = 0x44,
    TOUCH_X_SENSITIVITY = 0x67,
    TOUCH_Y_SENSITIVITY = 0x68,
    TOUCH_COUNT = 0x6D,
    TOUCH_INT_SETTING = 0x6E,
    TOUCH_INT_WIDTH = 0x6F,
    TOUCH_POWER_MODE = 0x70
};

typedef struct {
    panelsim *panel;
    RegisterFile registers;
    int finger_signal;
    Time int_width_unit, idle_unit;

    Fingers fingers;
    SensorScan sensed;
    bool is_being_read; /* the registers keep the scan that the read began with */
    Time points_changed_at;
    /* Scans come at `first` and every `period` after it. The timer runs only for one that may find something new. */
    struct {
        Time first, period;
        Time before_first; /* the last one at the rate before */
    } scans;
    Timer *scan_timer, *idle_timer;
} A035Touch;

/* ---- touch.c ---- */

/* Attaches the I2C bus and reads the "touch" keys. False when out of memory. */
bool a035_touch_create(A035Touch *touch, panelsim *panel, Settings *settings);
void a035_touch_put_fingers(A035Touch *touch, Time now, const Fingers *fingers);
bool a035_touch_int_is_high(const A035Touch *touch, Time now);
Time a035_touch_next_int_change(const A035Touch *touch, Time now);
void a035_touch_stats(const A035Touch *touch, const StatSink *sink);
/* The handlers of the registers. */
void a035_touch_look_again(void *context, Time now);
void a035_touch_set_power_mode(void *context, Time now);

/* ---- touch_port.c ---- */

extern const RegisterTable a035_touch_table;
extern const BusSpec a035_touch_bus;
/* Copies the last scan to the registers, unless a read is under way. */
void a035_touch_publish(A035Touch *touch);

#endif
