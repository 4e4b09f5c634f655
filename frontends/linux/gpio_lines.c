#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "frontends/linux/board.h"
#include "sim/support/units.h"

#define LINE_DRIVES (GPIO_V2_LINE_FLAG_OPEN_DRAIN | GPIO_V2_LINE_FLAG_OPEN_SOURCE)
#define LINE_BIASES \
    (GPIO_V2_LINE_FLAG_BIAS_PULL_UP | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN | GPIO_V2_LINE_FLAG_BIAS_DISABLED)

enum { INFO_QUEUE_LENGTH = 32 };

/* ---- Wiring ---- */

/* A bus takes consecutive lines, from the one given up. */
static bool wire_pin(Gpio *gpio, const panelsim *panel, const Wire *wire, Error *error)
{
    Pins pins = wire->pin.line < 0 ? wire->pin.mask & panel->pinout.in_use : wire->pin.mask;
    const char *number = wire->source + (strncasecmp(wire->source, "gpio", 4) == 0 ? 4 : 0);
    int64_t offset;
    if (!parse_integer(number, 0, GPIO_HIGHEST_MAPPED_LINE + 1 - (int64_t)pins_count(pins), &offset, error)) {
        return FAIL(error, "--map %s=%s: expected a GPIO line number from 0 to %d, as in %s=25", wire->pin.pin->name,
                    wire->source, GPIO_HIGHEST_MAPPED_LINE, wire->pin.pin->name);
    }
    for (; pins; pins &= pins - 1, offset++) {
        if (gpio->lines[offset].pins) {
            return FAIL(error, "--map %s=%s: line %d is already wired to another pin", wire->pin.pin->name,
                        wire->source, (int)offset);
        }
        gpio->lines[offset].pins = pins & -pins;
        gpio->count = MAX(gpio->count, (uint32_t)offset + 1);
    }
    return true;
}

bool gpio_wire(Gpio *gpio, const panelsim *panel, const Wiring *wiring, Error *error)
{
    Pins unwired = panel->pinout.in_use & ~wiring->tied;
    gpio->count = GPIO_HEADER_LINES;
    for (size_t i = 0; i < wiring->count; i++) {
        if (!wire_pin(gpio, panel, &wiring->wires[i], error)) {
            return false;
        }
        unwired &= ~wiring->wires[i].pin.mask;
    }
    for (uint32_t offset = 0; offset < gpio->count; offset++) {
        snprintf(gpio->lines[offset].name, GPIO_MAX_NAME_SIZE, "GPIO%u", offset);
    }
    for (const PinSpec *pin = panel->pinout.pins; pin < panel->pinout.pins + panel->pinout.count; pin++) {
        for (Pins pins = pin->mask & unwired; pins; pins &= pins - 1) {
            Line *line = &gpio->lines[gpio->count++];
            line->pins = pins & -pins;
            snprintf(line->name, sizeof line->name, pins_count(pin->mask) > 1 ? "%s%u" : "%s", pin->name,
                     pins_count(pin->mask & (line->pins - 1)));
        }
        unwired &= ~pin->mask;
    }
    for (uint32_t offset = 0; offset < gpio->count; offset++) {
        gpio->lines[offset].flags = GPIO_V2_LINE_FLAG_INPUT;
    }
    gpio->resting = panelsim_inputs(panel);
    return true;
}

/* ---- Levels ---- */

static bool is_driving(const Line *line)
{
    uint64_t lets_go = line->output_level ? GPIO_V2_LINE_FLAG_OPEN_DRAIN : GPIO_V2_LINE_FLAG_OPEN_SOURCE;
    return (line->flags & GPIO_V2_LINE_FLAG_OUTPUT) && !(line->flags & lets_go);
}

/* The level that the line has unless the panel drives it. */
static bool own_level(const Gpio *gpio, const Line *line)
{
    if (is_driving(line)) {
        return line->output_level;
    }
    if (line->flags & (GPIO_V2_LINE_FLAG_BIAS_PULL_UP | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN)) {
        return line->flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
    }
    return line->pins ? (gpio->resting & line->pins) != 0 : (line->flags & GPIO_V2_LINE_FLAG_OPEN_DRAIN) != 0;
}

static bool is_active(const Gpio *gpio, const Line *line, Outputs outputs)
{
    bool is_panels = (outputs.driven & line->pins) && !is_driving(line);
    bool level = is_panels ? (outputs.levels & line->pins) != 0 : own_level(gpio, line);
    return level != ((line->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW) != 0);
}

static Line *line_of(Board *board, const Device *device, uint32_t index)
{
    return &board->gpio.lines[device->request.offsets[index]];
}

/* A line that is only watched leaves the pin to the SPI or I2C controller. */
static void drive(Board *board, const Device *device, uint64_t changed)
{
    Gpio *gpio = &board->gpio;
    Pins mask = 0, levels = 0;
    for (uint32_t i = 0; i < device->request.count; i++) {
        const Line *line = line_of(board, device, i);
        bool is_output = line->flags & GPIO_V2_LINE_FLAG_OUTPUT;
        if ((changed >> i & 1) && (is_output || (gpio->driven_pins & line->pins))) {
            mask |= line->pins;
            levels |= own_level(gpio, line) ? line->pins : 0;
            gpio->driven_pins = is_output ? gpio->driven_pins | line->pins : gpio->driven_pins & ~line->pins;
        }
    }
    if ((panelsim_inputs(board->panel) ^ levels) & mask) {
        panel_drive(board->panel, panel_now(board->panel), mask, levels);
    }
}

static void set_active(Line *line, bool value)
{
    line->output_level = value != ((line->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW) != 0);
}

void gpio_set_values(Board *board, Device *device, uint64_t mask, uint64_t values)
{
    for (uint32_t i = 0; i < device->request.count; i++) {
        if (mask >> i & 1) {
            set_active(line_of(board, device, i), values >> i & 1);
        }
    }
    drive(board, device, mask);
}

uint64_t gpio_get_values(Board *board, const Device *device)
{
    Outputs outputs = panel_outputs(board->panel);
    uint64_t values = 0;
    for (uint32_t i = 0; i < device->request.count; i++) {
        values |= (uint64_t)is_active(&board->gpio, line_of(board, device, i), outputs) << i;
    }
    return values;
}

/* ---- Events ---- */

static uint64_t timestamp(const Board *board, bool is_calendar)
{
    int64_t base = is_calendar ? board->shared->realtime_base_ns : board->shared->monotonic_base_ns;
    return (uint64_t)(base + panel_now(board->panel) / TIME_NS);
}

static void report_edge(Board *board, uint32_t offset, bool is_rising)
{
    Line *line = &board->gpio.lines[offset];
    Device *owner = line->owner;
    uint64_t time = timestamp(board, line->flags & GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME);
    uint32_t id = is_rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE;
    if (owner->kind == DEVICE_LINES) {
        struct gpio_v2_line_event event = {time, id, offset, ++owner->request.event_count, ++line->event_count};
        device_push_event(owner, &event);
    } else if (owner->queue.count < owner->queue.capacity) { /* version 1 loses the newest */
        device_push_event(owner, &(struct gpioevent_data){time, id});
    }
}

static Time report_edges(void *context, Time now)
{
    Board *board = context;
    Gpio *gpio = &board->gpio;
    Outputs outputs = panel_outputs(board->panel);
    for (size_t i = 0; i < gpio->watched_count; i++) {
        Line *line = &gpio->lines[gpio->watched[i]];
        bool level = is_active(gpio, line, outputs);
        uint64_t edge = level ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING;
        if (level != line->last_level && (line->flags & edge)) {
            report_edge(board, gpio->watched[i], level);
        }
        line->last_level = level;
    }
    Time next = panelsim_next_output_change(board->panel);
    /* Another observer may put a finger on the glass, which changes what is due. */
    for (const Observer *other = board->panel->observers; other; other = other->next) {
        next = other->on_alarm && other != &gpio->observer ? MIN(next, other->alarm) : next;
    }
    return MAX(next, now + 1);
}

void gpio_watch_outputs(Board *board)
{
    Gpio *gpio = &board->gpio;
    if (gpio->is_observing) {
        panel_remove_observer(board->panel, &gpio->observer);
    }
    gpio->is_observing = gpio->watched_count > 0;
    if (gpio->is_observing) {
        Time next = report_edges(board, panel_now(board->panel));
        gpio->observer = (Observer){.context = board, .on_alarm = report_edges, .alarm = next};
        panel_add_observer(board->panel, &gpio->observer);
    }
}

bool gpio_awaits_edge(const Board *board)
{
    for (size_t i = 0; i < board->gpio.watched_count; i++) {
        if (board->gpio.lines[board->gpio.watched[i]].owner->queue.count == 0) {
            return true;
        }
    }
    return false;
}

int gpio_watch_line_info(Board *board, Device *chip, uint32_t offset, bool speaks_v1)
{
    if (offset >= board->gpio.count) {
        return -EINVAL;
    }
    if (chip->queue.events && chip->chip.speaks_v1 != speaks_v1) {
        return -EPERM;
    }
    if (chip->chip.watches[offset]) {
        return -EBUSY;
    }
    size_t size = speaks_v1 ? sizeof(struct gpioline_info_changed) : sizeof(struct gpio_v2_line_info_changed);
    chip->chip.speaks_v1 = speaks_v1;
    chip->chip.watches[offset] = true;
    return device_make_queue(chip, size, INFO_QUEUE_LENGTH) ? 0 : -ENOMEM;
}

static void announce(Board *board, uint32_t offset, uint32_t change)
{
    uint64_t time = timestamp(board, false);
    for (Device *chip = board->devices; chip < board->devices + MAX_DEVICES; chip++) {
        if (chip->socket < 0 || chip->kind != DEVICE_GPIO_CHIP || !chip->chip.watches[offset] ||
            chip->queue.count == chip->queue.capacity) {
            continue;
        }
        if (chip->chip.speaks_v1) {
            device_push_event(chip, &(struct gpioline_info_changed){gpio_v1_info(&board->gpio, offset), time, change});
        } else {
            device_push_event(chip,
                              &(struct gpio_v2_line_info_changed){gpio_v2_info(&board->gpio, offset), time, change});
        }
    }
}

/* ---- Requests ---- */

int gpio_check_flags(uint64_t flags)
{
    uint64_t known = GPIO_V2_LINE_FLAG_ACTIVE_LOW | LINE_DIRECTIONS | LINE_EDGES | LINE_DRIVES | LINE_BIASES |
                     GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME;
    bool is_ambiguous = pins_count(flags & LINE_DIRECTIONS) > 1 || pins_count(flags & LINE_DRIVES) > 1 ||
                        pins_count(flags & LINE_BIASES) > 1;
    bool lacks_direction = ((flags & LINE_EDGES) && !(flags & GPIO_V2_LINE_FLAG_INPUT)) ||
                           ((flags & LINE_DRIVES) && !(flags & GPIO_V2_LINE_FLAG_OUTPUT)) ||
                           ((flags & LINE_BIASES) && !(flags & LINE_DIRECTIONS));
    return (flags & ~known) || is_ambiguous || lacks_direction ? -EINVAL : 0;
}

int gpio_check_free(const Board *board, const uint32_t *offsets, uint32_t count)
{
    bool is_asked[GPIO_MAX_LINES] = {false};
    if (count == 0 || count > GPIO_V2_LINES_MAX) {
        return -EINVAL;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (offsets[i] >= board->gpio.count) {
            return -EINVAL;
        }
        if (board->gpio.lines[offsets[i]].owner || is_asked[offsets[i]]) {
            return -EBUSY;
        }
        is_asked[offsets[i]] = true;
    }
    return 0;
}

void gpio_claim(Board *board, Device *device, const uint32_t *offsets, uint32_t count, const char *consumer)
{
    device->request.count = count;
    for (uint32_t i = 0; i < count; i++) {
        Line *line = &board->gpio.lines[offsets[i]];
        device->request.offsets[i] = offsets[i];
        line->owner = device;
        line->event_count = 0;
        snprintf(line->consumer, sizeof line->consumer, "%.*s", GPIO_MAX_NAME_SIZE - 1, consumer[0] ? consumer : "?");
    }
}

static void list_watched_lines(Gpio *gpio)
{
    gpio->watched_count = 0;
    for (uint32_t offset = 0; offset < gpio->count; offset++) {
        if (gpio->lines[offset].flags & LINE_EDGES) {
            gpio->watched[gpio->watched_count++] = offset;
        }
    }
}

void gpio_configure(Board *board, Device *device, const LineSettings *settings, uint32_t change)
{
    uint64_t output_lines = 0;
    for (uint32_t i = 0; i < device->request.count; i++) {
        Line *line = line_of(board, device, i);
        uint64_t direction = settings[i].flags & LINE_DIRECTIONS;
        line->flags = settings[i].flags | (direction ? 0 : line->flags & LINE_DIRECTIONS);
        line->debounce_us = settings[i].debounce_us;
        if (direction == GPIO_V2_LINE_FLAG_OUTPUT) {
            set_active(line, settings[i].value);
            line->was_output = true;
        }
        output_lines |= (uint64_t)((line->flags & GPIO_V2_LINE_FLAG_OUTPUT) != 0) << i;
    }
    device->shared->output_lines = output_lines;
    drive(board, device, UINT64_MAX);
    uint64_t values = gpio_get_values(board, device);
    for (uint32_t i = 0; i < device->request.count; i++) {
        line_of(board, device, i)->last_level = values >> i & 1;
        announce(board, device->request.offsets[i], change);
    }
    list_watched_lines(&board->gpio);
}

/* A released line keeps its direction and level, as it does on most boards. */
void gpio_release(Board *board, Device *device)
{
    for (uint32_t i = 0; i < device->request.count; i++) {
        Line *line = line_of(board, device, i);
        line->owner = NULL;
        line->consumer[0] = '\0';
        line->flags &= LINE_DIRECTIONS;
        line->debounce_us = 0;
        announce(board, device->request.offsets[i], GPIO_V2_LINE_CHANGED_RELEASED);
    }
    list_watched_lines(&board->gpio);
    gpio_watch_outputs(board);
}
