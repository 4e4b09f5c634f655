/* Version 1 of the ioctls of /dev/gpiochip0, which libgpiod 1.x and many language bindings use. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "frontends/linux/board.h"

enum { EVENT_QUEUE_LENGTH = 16 };

static const struct {
    uint64_t v2;
    uint32_t request, info;
} flag_table[] = {
    {GPIO_V2_LINE_FLAG_INPUT, GPIOHANDLE_REQUEST_INPUT, 0},
    {GPIO_V2_LINE_FLAG_OUTPUT, GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT},
    {GPIO_V2_LINE_FLAG_ACTIVE_LOW, GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW},
    {GPIO_V2_LINE_FLAG_OPEN_DRAIN, GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN},
    {GPIO_V2_LINE_FLAG_OPEN_SOURCE, GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE},
    {GPIO_V2_LINE_FLAG_BIAS_PULL_UP, GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP},
    {GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN, GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN},
    {GPIO_V2_LINE_FLAG_BIAS_DISABLED, GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE},
};

struct gpioline_info gpio_v1_info(const Gpio *gpio, uint32_t offset)
{
    const Line *line = &gpio->lines[offset];
    struct gpioline_info info = {.line_offset = offset, .flags = line->owner ? GPIOLINE_FLAG_KERNEL : 0};
    memcpy(info.name, line->name, sizeof info.name);
    memcpy(info.consumer, line->consumer, sizeof info.consumer);
    for (size_t i = 0; i < COUNT_OF(flag_table); i++) {
        info.flags |= line->flags & flag_table[i].v2 ? flag_table[i].info : 0;
    }
    return info;
}

/* `values` may be NULL. */
static int read_settings(uint32_t flags, const uint8_t *values, LineSettings settings[GPIOHANDLES_MAX])
{
    uint64_t converted = 0;
    for (size_t i = 0; i < COUNT_OF(flag_table); i++) {
        converted |= flags & flag_table[i].request ? flag_table[i].v2 : 0;
        flags &= ~flag_table[i].request;
    }
    for (size_t i = 0; i < GPIOHANDLES_MAX; i++) {
        settings[i] = (LineSettings){.flags = converted, .value = values && values[i]};
    }
    return flags ? -EINVAL : gpio_check_flags(converted);
}

static int request_handle(Board *board, Call *call)
{
    const struct gpiohandle_request *request = (const void *)call->payload;
    LineSettings settings[GPIOHANDLES_MAX];
    int result = read_settings(request->flags, request->default_values, settings);
    if (result < 0 || (result = gpio_check_free(board, request->lineoffsets, request->lines)) < 0) {
        return result;
    }
    Device *device = board_add_device(board, DEVICE_V1_HANDLE, O_RDONLY, call);
    if (!device) {
        return -ENFILE;
    }
    gpio_claim(board, device, request->lineoffsets, request->lines, request->consumer_label);
    gpio_configure(board, device, settings, GPIOLINE_CHANGED_REQUESTED);
    call->reply.descriptor_at = offsetof(struct gpiohandle_request, fd);
    return 0;
}

static int request_events(Board *board, Call *call)
{
    const struct gpioevent_request *request = (const void *)call->payload;
    LineSettings settings[GPIOHANDLES_MAX];
    int result = request->eventflags & ~GPIOEVENT_REQUEST_BOTH_EDGES
                     ? -EINVAL
                     : read_settings(request->handleflags | GPIOHANDLE_REQUEST_INPUT, NULL, settings);
    if (result < 0 || (result = gpio_check_free(board, &request->lineoffset, 1)) < 0) {
        return result;
    }
    Device *device = board_add_device(board, DEVICE_V1_EVENTS, O_RDONLY, call);
    if (!device || !device_make_queue(device, sizeof(struct gpioevent_data), EVENT_QUEUE_LENGTH)) {
        return device ? -ENOMEM : -ENFILE;
    }
    settings[0].flags |= request->eventflags & GPIOEVENT_REQUEST_RISING_EDGE ? GPIO_V2_LINE_FLAG_EDGE_RISING : 0;
    settings[0].flags |= request->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE ? GPIO_V2_LINE_FLAG_EDGE_FALLING : 0;
    gpio_claim(board, device, &request->lineoffset, 1, request->consumer_label);
    gpio_configure(board, device, settings, GPIOLINE_CHANGED_REQUESTED);
    call->reply.descriptor_at = offsetof(struct gpioevent_request, fd);
    return 0;
}

static int line_info(Board *board, Device *chip, Call *call)
{
    uint32_t offset = ((const struct gpioline_info *)call->payload)->line_offset;
    if (offset >= board->gpio.count) {
        return -EINVAL;
    }
    struct gpioline_info info = gpio_v1_info(&board->gpio, offset);
    call_answer(call, &info, sizeof info);
    return call->request.command == GPIO_GET_LINEINFO_WATCH_IOCTL ? gpio_watch_line_info(board, chip, offset, true) : 0;
}

static int chip_ioctl(Board *board, Device *chip, Call *call)
{
    switch (call->request.command) {
    case GPIO_GET_LINEINFO_IOCTL:
    case GPIO_GET_LINEINFO_WATCH_IOCTL:
        return line_info(board, chip, call);
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_handle(board, call);
    case GPIO_GET_LINEEVENT_IOCTL:
        return request_events(board, call);
    default:
        return -ENOTTY;
    }
}

static int get_values(Board *board, const Device *device, Call *call)
{
    struct gpiohandle_data data;
    uint64_t values = gpio_get_values(board, device);
    for (size_t i = 0; i < GPIOHANDLES_MAX; i++) {
        data.values[i] = values >> i & 1;
    }
    return call_answer(call, &data, sizeof data);
}

static int set_values(Board *board, Device *device, const struct gpiohandle_data *data)
{
    uint64_t values = 0;
    if (!device->shared->output_lines) {
        return -EPERM;
    }
    for (uint32_t i = 0; i < device->request.count; i++) {
        values |= (uint64_t)(data->values[i] != 0) << i;
    }
    gpio_set_values(board, device, UINT64_MAX, values);
    return 0;
}

static int reconfigure(Board *board, Device *device, const struct gpiohandle_config *config)
{
    LineSettings settings[GPIOHANDLES_MAX];
    int result = read_settings(config->flags, config->default_values, settings);
    if (result == 0) {
        gpio_configure(board, device, settings, GPIOLINE_CHANGED_CONFIG);
    }
    return result;
}

int gpio_v1_ioctl(Board *board, Device *device, Call *call)
{
    if (device->kind == DEVICE_GPIO_CHIP) {
        return chip_ioctl(board, device, call);
    }
    bool is_handle = device->kind == DEVICE_V1_HANDLE;
    switch (call->request.command) {
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        return device->kind != DEVICE_LINES ? get_values(board, device, call) : -ENOTTY;
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return is_handle ? set_values(board, device, (const void *)call->payload) : -ENOTTY;
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        return is_handle ? reconfigure(board, device, (const void *)call->payload) : -ENOTTY;
    default:
        return -ENOTTY;
    }
}
