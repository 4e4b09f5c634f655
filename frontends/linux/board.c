#include "frontends/linux/board.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/linux/run_findings.h"

/* What a call on a device takes, apart from its time on the wires; and the longer calls that open one. */
static const Time call_time = TIME_US, open_time = 10 * TIME_US;

void board_init(Board *board, panelsim *panel, Shared *shared)
{
    board->panel = panel;
    board->shared = shared;
    for (size_t slot = 0; slot < MAX_DEVICES; slot++) {
        board->devices[slot].socket = -1;
    }
    spidev_init(board);
}

void board_reach(Board *board, Time time)
{
    int64_t clock = board->shared->now_ns;
    time = MAX(time, CLAMP(clock, 0, TIME_LIMIT / TIME_NS) * TIME_NS);
    if (time > panel_now(board->panel)) {
        panel_wait_until(board->panel, MIN(time, TIME_LIMIT));
    }
    gpio_watch_outputs(board);
    int64_t reached = MAX(time, panel_now(board->panel)) / TIME_NS;
    while (clock < reached && !atomic_compare_exchange_weak(&board->shared->now_ns, &clock, reached)) {
    }
}

Device *board_add_device(Board *board, DeviceKind kind, int access, Call *call)
{
    uint32_t slot = 0;
    while (slot < MAX_DEVICES && board->devices[slot].socket >= 0) {
        slot++;
    }
    int ends[2];
    struct stat status;
    if (slot == MAX_DEVICES || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0) {
        return NULL;
    }
    fstat(ends[1], &status);
    Device *device = &board->devices[slot];
    memset(device, 0, sizeof *device);
    device->kind = kind;
    device->socket = ends[0];
    device->shared = &board->shared->devices[slot];
    device->shared->kind = kind;
    device->shared->access = access;
    device->shared->output_lines = 0;
    device->shared->inode = status.st_ino;
    if (slot >= board->shared->slots_used) {
        board->shared->slots_used = slot + 1;
    }
    call->descriptor = ends[1];
    return device;
}

void board_close(Board *board, Device *device)
{
    close(device->socket);
    device->socket = -1;
    device->shared->inode = 0;
    if (device->kind >= DEVICE_NODE_COUNT) {
        gpio_release(board, device);
    }
    free(device->queue.events);
    device->queue = (EventQueue){0};
    for (size_t slot = 0; slot < MAX_DEVICES; slot++) {
        if (board->devices[slot].socket >= 0 && board->devices[slot].kind == DEVICE_SPI) {
            return;
        }
    }
    spidev_last_close(board);
}

int call_answer(Call *call, const void *value, size_t size)
{
    memcpy(call->answer, value, size);
    call->reply.size = (uint32_t)size;
    return 0;
}

bool device_make_queue(Device *device, size_t event_size, size_t capacity)
{
    if (!device->queue.events) {
        device->queue = (EventQueue){calloc(capacity, event_size), event_size, capacity};
    }
    return device->queue.events != NULL;
}

void device_push_event(Device *device, const void *event)
{
    EventQueue *queue = &device->queue;
    if (!queue->events) {
        return;
    }
    if (queue->count == 0) {
        send(device->socket, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
    }
    size_t index = (queue->first + queue->count) % queue->capacity;
    memcpy(queue->events + index * queue->event_size, event, queue->event_size);
    if (queue->count < queue->capacity) {
        queue->count++;
    } else {
        queue->first = (queue->first + 1) % queue->capacity;
    }
}

static int read_events(Device *device, Call *call)
{
    EventQueue *queue = &device->queue;
    size_t room = (size_t)call->request.argument;
    if (device->kind == DEVICE_V1_HANDLE || room < queue->event_size) {
        return -EINVAL;
    }
    if (queue->count == 0) {
        return -EAGAIN;
    }
    size_t size = 0;
    for (; queue->count > 0 && size + queue->event_size <= room; size += queue->event_size) {
        memcpy(call->answer + size, queue->events + queue->first * queue->event_size, queue->event_size);
        queue->first = (queue->first + 1) % queue->capacity;
        queue->count--;
    }
    call->reply.took_last_event = queue->count == 0;
    call->reply.size = (uint32_t)size;
    return (int)size;
}

static int open_device(Board *board, Call *call)
{
    DeviceKind kind = call->request.command;
    if (kind >= DEVICE_NODE_COUNT) {
        return -ENODEV;
    }
    bool is_wired = kind == DEVICE_SPI ? host_has_spi(board->panel) : kind != DEVICE_I2C || host_has_i2c(board->panel);
    if (!is_wired) {
        panel_report(board->panel, &run_findings[FINDING_BUS_NOT_WIRED], panel_now(board->panel),
                     "the program opened %s, but %s has no %s bus as it is set up", device_nodes[kind].path,
                     board->panel->name, kind == DEVICE_SPI ? "SPI" : "I2C");
    }
    board->was_opened[kind] = true;
    return board_add_device(board, kind, (int)call->request.argument, call) ? 0 : -ENFILE;
}

static int gpio_serve(Board *board, Device *device, Call *call)
{
    if (call->request.kind != REQUEST_IOCTL) {
        return call->request.kind == REQUEST_READ ? read_events(device, call) : -EINVAL;
    }
    int result = gpio_v2_ioctl(board, device, call);
    if (result == -ENOTTY) {
        result = gpio_v1_ioctl(board, device, call);
    }
    return result == -ENOTTY ? -EINVAL : result;
}

static int serve(Board *board, Call *call)
{
    const Request *request = &call->request;
    if (request->kind == REQUEST_OPEN) {
        return open_device(board, call);
    }
    if (request->slot >= MAX_DEVICES || board->devices[request->slot].socket < 0) {
        return -EBADF;
    }
    if (request->kind == REQUEST_READ && (uint64_t)request->argument > MAX_PAYLOAD) {
        return -EINVAL;
    }
    Device *device = &board->devices[request->slot];
    switch (device->kind) {
    case DEVICE_SPI:
        return spidev_serve(board, call);
    case DEVICE_I2C:
        return i2c_dev_serve(board, device, call);
    default:
        return gpio_serve(board, device, call);
    }
}

/* A loop that polls a line slows down, so that seconds of BUSY do not take millions of calls. It still sees each
 * change as it happens. */
static Time end_of_call(Board *board, const Request *request)
{
    enum { PROMPT_POLLS = 16, SLOWEST_POLL = 1000 };
    bool is_poll = request->kind == REQUEST_IOCTL && (request->command == GPIO_V2_LINE_GET_VALUES_IOCTL ||
                                                      request->command == GPIOHANDLE_GET_LINE_VALUES_IOCTL);
    Time now = panel_now(board->panel);
    board->polls = is_poll ? MIN(board->polls + 1, SLOWEST_POLL) : 0;
    if (board->polls <= PROMPT_POLLS) {
        return now + call_time;
    }
    Time change = panelsim_next_output_change(board->panel);
    return CLAMP(change, now + call_time, now + board->polls * call_time);
}

void board_serve(Board *board, Call *call)
{
    call->reply = (Response){0};
    call->descriptor = -1;
    if (call->request.kind == REQUEST_FLUSH) {
        return;
    }
    board_reach(board, 0);
    board_reach(board, end_of_call(board, &call->request));
    call->reply.result = serve(board, call);
    if (call->reply.result < 0) {
        call->reply.size = 0;
    }
    board_reach(board, call->descriptor >= 0 ? panel_now(board->panel) + open_time : 0);
}

void board_review(Board *board)
{
    panelsim *panel = board->panel;
    if (!board->was_opened[DEVICE_SPI] && !board->was_opened[DEVICE_I2C] && !board->was_opened[DEVICE_GPIO_CHIP]) {
        panel_report(panel, &run_findings[FINDING_DEVICES_UNUSED], panel_now(panel),
                     "the program opened none of %s, %s and %s", device_nodes[DEVICE_SPI].path,
                     device_nodes[DEVICE_I2C].path, device_nodes[DEVICE_GPIO_CHIP].path);
    }
    Error loose = {""};
    for (uint32_t offset = 0; offset < board->gpio.count; offset++) {
        if (board->gpio.lines[offset].was_output && !board->gpio.lines[offset].pins) {
            error_append(&loose, "%s%u", loose.text[0] ? ", " : "", offset);
        }
    }
    if (loose.text[0]) {
        panel_report(panel, &run_findings[FINDING_LINE_NOT_WIRED], panel_now(panel),
                     "the program drove GPIO lines that lead nowhere: %s", loose.text);
    }
}
