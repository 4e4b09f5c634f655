/* The ioctls of /dev/gpiochip0: version 2, and those that both versions share. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "frontends/linux/board.h"

enum { EVENTS_PER_LINE = 16 };

struct gpio_v2_line_info gpio_v2_info(const Gpio *gpio, uint32_t offset)
{
    const Line *line = &gpio->lines[offset];
    struct gpio_v2_line_info info = {.offset = offset,
                                     .flags = line->flags | (line->owner ? GPIO_V2_LINE_FLAG_USED : 0)};
    memcpy(info.name, line->name, sizeof info.name);
    memcpy(info.consumer, line->consumer, sizeof info.consumer);
    if (line->debounce_us) {
        info.num_attrs = 1;
        info.attrs[0].id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
        info.attrs[0].debounce_period_us = line->debounce_us;
    }
    return info;
}

static bool is_zero(const uint32_t *padding, size_t count)
{
    while (count > 0 && padding[count - 1] == 0) {
        count--;
    }
    return count == 0;
}

/* Of several attributes of one kind, the first holds. */
static const struct gpio_v2_line_attribute *attribute(const struct gpio_v2_line_config *config, uint32_t id,
                                                      uint32_t index)
{
    for (uint32_t i = 0; i < config->num_attrs; i++) {
        if (config->attrs[i].attr.id == id && (config->attrs[i].mask >> index & 1)) {
            return &config->attrs[i].attr;
        }
    }
    return NULL;
}

static int read_config(const struct gpio_v2_line_config *config, uint32_t count, LineSettings *settings)
{
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX || !is_zero(config->padding, COUNT_OF(config->padding))) {
        return -EINVAL;
    }
    for (uint32_t i = 0; i < count; i++) {
        const struct gpio_v2_line_attribute *flags = attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i),
                                            *values = attribute(config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, i),
                                            *debounce = attribute(config, GPIO_V2_LINE_ATTR_ID_DEBOUNCE, i);
        settings[i] = (LineSettings){flags ? flags->flags : config->flags, values && (values->values >> i & 1),
                                     debounce ? debounce->debounce_period_us : 0};
        if (gpio_check_flags(settings[i].flags) < 0 || (debounce && !(settings[i].flags & GPIO_V2_LINE_FLAG_INPUT))) {
            return -EINVAL;
        }
    }
    return 0;
}

static int request_lines(Board *board, Call *call)
{
    const struct gpio_v2_line_request *request = (const void *)call->payload;
    LineSettings settings[GPIO_V2_LINES_MAX];
    if (request->num_lines > GPIO_V2_LINES_MAX || !is_zero(request->padding, COUNT_OF(request->padding))) {
        return -EINVAL;
    }
    int result = read_config(&request->config, request->num_lines, settings);
    if (result < 0 || (result = gpio_check_free(board, request->offsets, request->num_lines)) < 0) {
        return result;
    }
    Device *device = board_add_device(board, DEVICE_LINES, O_RDONLY, call);
    if (!device) {
        return -ENFILE;
    }
    size_t wanted = request->event_buffer_size ? request->event_buffer_size : request->num_lines * EVENTS_PER_LINE;
    size_t capacity = 2;
    while (capacity < MIN(wanted, (size_t)GPIO_V2_LINES_MAX * EVENTS_PER_LINE)) {
        capacity *= 2;
    }
    if (!device_make_queue(device, sizeof(struct gpio_v2_line_event), capacity)) {
        return -ENOMEM;
    }
    gpio_claim(board, device, request->offsets, request->num_lines, request->consumer);
    gpio_configure(board, device, settings, GPIO_V2_LINE_CHANGED_REQUESTED);
    call->reply.descriptor_at = offsetof(struct gpio_v2_line_request, fd);
    return 0;
}

static int line_info(Board *board, Device *chip, Call *call)
{
    const struct gpio_v2_line_info *asked = (const void *)call->payload;
    if (asked->offset >= board->gpio.count || !is_zero(asked->padding, COUNT_OF(asked->padding))) {
        return -EINVAL;
    }
    struct gpio_v2_line_info info = gpio_v2_info(&board->gpio, asked->offset);
    call_answer(call, &info, sizeof info);
    bool watches = call->request.command == GPIO_V2_GET_LINEINFO_WATCH_IOCTL;
    return watches ? gpio_watch_line_info(board, chip, asked->offset, false) : 0;
}

static int stop_watching(const Board *board, Device *chip, uint32_t offset)
{
    if (offset >= board->gpio.count) {
        return -EINVAL;
    }
    bool watched = chip->chip.watches[offset];
    chip->chip.watches[offset] = false;
    return watched ? 0 : -EBUSY;
}

static int chip_ioctl(Board *board, Device *chip, Call *call)
{
    switch (call->request.command) {
    case GPIO_GET_CHIPINFO_IOCTL:
        return call_answer(call, &(struct gpiochip_info){"gpiochip0", "panelsim", board->gpio.count},
                           sizeof(struct gpiochip_info));
    case GPIO_GET_LINEINFO_UNWATCH_IOCTL:
        return stop_watching(board, chip, *(const uint32_t *)call->payload);
    case GPIO_V2_GET_LINEINFO_IOCTL:
    case GPIO_V2_GET_LINEINFO_WATCH_IOCTL:
        return line_info(board, chip, call);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_lines(board, call);
    default:
        return -ENOTTY;
    }
}

static int reconfigure(Board *board, Device *device, const struct gpio_v2_line_config *config)
{
    LineSettings settings[GPIO_V2_LINES_MAX];
    int result = read_config(config, device->request.count, settings);
    if (result == 0) {
        gpio_configure(board, device, settings, GPIO_V2_LINE_CHANGED_CONFIG);
    }
    return result;
}

static int lines_ioctl(Board *board, Device *device, Call *call)
{
    struct gpio_v2_line_values *values = (void *)call->payload;
    uint64_t all = UINT64_MAX >> (GPIO_V2_LINES_MAX - device->request.count);
    switch (call->request.command) {
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        values->bits = gpio_get_values(board, device) & values->mask;
        return values->mask & all ? call_answer(call, values, sizeof *values) : -EINVAL;
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        if (values->mask & all & ~device->shared->output_lines) {
            return -EPERM;
        }
        gpio_set_values(board, device, values->mask, values->bits);
        return values->mask & all ? 0 : -EINVAL;
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
        return reconfigure(board, device, (const void *)call->payload);
    default:
        return -ENOTTY;
    }
}

int gpio_v2_ioctl(Board *board, Device *device, Call *call)
{
    if (device->kind == DEVICE_GPIO_CHIP) {
        return chip_ioctl(board, device, call);
    }
    return device->kind == DEVICE_LINES && device->request.count ? lines_ioctl(board, device, call) : -ENOTTY;
}
