/* The touch controller's registers, and the I2C port that leads to them. */
#include "models/a035vl01/findings.h"
#include "models/a035vl01/touch.h"
#include "sim/bus/i2c.h"
#include "sim/common_findings.h"

/* clang-format off */
#define RESULT(address, name, title, section) {address, name, title, section, 1, REGISTER_READ_ONLY, "VALUE:8"}
#define RAW_LINE(axis, line) \
    RESULT(TOUCH_RAW_##axis + 2 * (line), "RAW_" #axis #line "_L", "Signal of " #axis " line " #line ", low byte", "C 3"), \
    RESULT(TOUCH_RAW_##axis + 2 * (line) + 1, "RAW_" #axis #line "_H", "Signal of " #axis " line " #line ", high byte", "C 3")

static const Register REGISTERS[] = {
    RAW_LINE(Y, 0), RAW_LINE(Y, 1), RAW_LINE(Y, 2), RAW_LINE(Y, 3), RAW_LINE(Y, 4), RAW_LINE(Y, 5), RAW_LINE(Y, 6),
    RAW_LINE(Y, 7),
    RAW_LINE(X, 0), RAW_LINE(X, 1), RAW_LINE(X, 2), RAW_LINE(X, 3), RAW_LINE(X, 4), RAW_LINE(X, 5), RAW_LINE(X, 6),
    RAW_LINE(X, 7), RAW_LINE(X, 8), RAW_LINE(X, 9), RAW_LINE(X, 10), RAW_LINE(X, 11), RAW_LINE(X, 12), RAW_LINE(X, 13),
    /* clang-format on */
    RESULT(0x40, "X1_L", "Left point, low byte", "C 4"),
    RESULT(0x41, "Y1_L", "Upper point, low byte", "C 4"),
    RESULT(0x42, "X2_L", "Right point, low byte", "C 4"),
    RESULT(0x43, "Y2_L", "Lower point, low byte", "C 4"),
    RESULT(0x44, "X1_H", "Left point, high byte", "C 4"),
    RESULT(0x45, "Y1_H", "Upper point, high byte", "C 4"),
    RESULT(0x46, "X2_H", "Right point, high byte", "C 4"),
    RESULT(0x47, "Y2_H", "Lower point, high byte", "C 4"),
    {TOUCH_X_SENSITIVITY, "X_SENSITIVITY", "Threshold of the X lines", "C 5", 1, 0, "THRESHOLD:8", BYTES(0x64),
     a035_touch_look_again},
    {TOUCH_Y_SENSITIVITY, "Y_SENSITIVITY", "Threshold of the Y lines", "C 5", 1, 0, "THRESHOLD:8", BYTES(0x64),
     a035_touch_look_again},
    RESULT(TOUCH_COUNT, "TOUCH_COUNT", "Number of points", "C 2.1"),
    {TOUCH_INT_SETTING, "INT_SETTING", "Interrupt mode", "C 6.1", 1, 0, "-:4 EN_INT INT_POL INT_MODE:2", BYTES(0x0C)},
    {TOUCH_INT_WIDTH, "INT_WIDTH", "Interrupt pulse width", "C 6.1", 1, 0, "INT_WIDTH:8", BYTES(0x05)},
    {TOUCH_POWER_MODE, "POWER_MODE", "Power mode and automatic sleep", "C 7", 1, 0,
     "IDLE_PERIOD:4 -:1 ALLOW_SLEEP POWER_MODE:2", BYTES(0xA0), a035_touch_set_power_mode},
};

const RegisterTable a035_touch_table = {"A035VL01 touch", REGISTERS, COUNT_OF(REGISTERS)};

static void put_word(RegisterFile *file, int low_address, int high_address, uint16_t word)
{
    file->values[low_address][0] = (uint8_t)word;
    file->values[high_address][0] = (uint8_t)(word >> 8);
}

static void put_axis(RegisterFile *file, const SensorAxis *axis, int raw_address, int line_count, int point_offset)
{
    for (int line = 0; line < line_count; line++) {
        put_word(file, raw_address + 2 * line, raw_address + 2 * line + 1, axis->raw[line]);
    }
    for (int point = 0; point < MAX_FINGERS; point++) {
        int offset = 2 * point + point_offset;
        put_word(file, TOUCH_POINTS_LOW + offset, TOUCH_POINTS_HIGH + offset, axis->points[point]);
    }
}

void a035_touch_publish(A035Touch *touch)
{
    if (!touch->is_being_read) {
        put_axis(&touch->registers, &touch->sensed.x, TOUCH_RAW_X, SENSOR_X_LINES, 0);
        put_axis(&touch->registers, &touch->sensed.y, TOUCH_RAW_Y, SENSOR_Y_LINES, 1);
        touch->registers.values[TOUCH_COUNT][0] = touch->sensed.point_count;
    }
}

static void end_read(void *context, Time now)
{
    (void)now;
    A035Touch *touch = context;
    touch->is_being_read = false;
    a035_touch_publish(touch);
}

static bool addressed(void *context, Time now, bool is_read)
{
    A035Touch *touch = context;
    end_read(touch, now);
    touch->is_being_read = is_read;
    return true;
}

/* The interrupt, power and calibration registers of the controller that Linux's auo-pixcir-ts drives. */
static bool belongs_to_relative(uint8_t address)
{
    return (address >= 0x71 && address <= 0x73) || address == 0x78;
}

static void write_register(void *context, Time now, uint8_t address, uint8_t value)
{
    A035Touch *touch = context;
    const Register *row = registers_write(&touch->registers, now, address, value);
    if (row && (row->flags & REGISTER_READ_ONLY)) {
        panel_report(touch->panel, &common_findings[FINDING_COMMAND_IGNORED], now,
                     "touch register %02Xh (%s) was written, but is read-only (A035VL01 %s)", address, row->name,
                     row->section);
    } else if (!row) {
        panel_report(touch->panel, &common_findings[FINDING_UNKNOWN_COMMAND], now,
                     "touch register %02Xh was written, but is not in the map (A035VL01 C 2)", address);
    }
    if (belongs_to_relative(address)) {
        panel_report(touch->panel, &a035_findings[FINDING_TOUCH_REGISTER_MAP], now,
                     "the write to touch register %02Xh suggests Linux's auo-pixcir-ts, which is for another map",
                     address);
    }
}

static uint8_t read_register(void *context, Time now, uint8_t address)
{
    A035Touch *touch = context;
    return registers_read(&touch->registers, now, address);
}

static const RegisterTarget TARGET = {write_register, read_register};

static const I2cConfig I2C = {
    .target = &TARGET,
    .timing = &i2c_fast_mode_timing,
    .default_hertz = 400000,
    .scl = A035_PIN_TP_SCL,
    .sda = A035_PIN_TP_SDA,
    .address = 0x5C,
    .addressed = addressed,
    .stopped = end_read,
};

static const PinSpec PINS[] = {
    {"tp_scl", A035_PIN_TP_SCL, PIN_INPUT, .rests_high = true},
    {"tp_sda", A035_PIN_TP_SDA, PIN_BIDIRECTIONAL, .rests_high = true},
    {NULL},
};

static const PinAlias ALIASES[] = {{"tp_scl", "scltp touchscl i2cscl"}, {"tp_sda", "sdatp touchsda i2csda"}, {NULL}};

const BusSpec a035_touch_bus = {"touch", BUS_TOUCH, &i2c_bus, A035_PIN_TP_SCL | A035_PIN_TP_SDA, PINS, ALIASES, &I2C};
