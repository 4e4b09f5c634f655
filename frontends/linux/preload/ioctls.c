/* ioctl() on the devices: copies the arguments in and out, as the kernel does. What they mean is panelsim's part. */
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "frontends/linux/preload/preload.h"

static void *user_pointer(uint64_t address)
{
    return (void *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr): spidev's interface is like that */
}

static int spi_message(Exchange *exchange, const struct spi_ioc_transfer *transfers, size_t size)
{
    const Shared *shared = shared_state();
    size_t count = size / sizeof *transfers, sent = 0, received = 0, total = 0;
    bool cannot_fail = shared->spi_words_are_bytes;
    for (const struct spi_ioc_transfer *one = transfers; one < transfers + count; one++) {
        sent += one->tx_buf ? padded(one->len) : 0;
        received += one->rx_buf ? padded(one->len) : 0;
        total += one->len;
        cannot_fail &= !one->rx_buf && one->tx_nbits <= 1 && one->bits_per_word <= 8;
    }
    if (MAX(sent, received) > padded(shared->spi_buffer_size) || total > INT32_MAX) {
        return fail_with(EMSGSIZE);
    }
    uint8_t *buffer = malloc(size + MAX(sent, received));
    if (!buffer) {
        return fail_with(ENOMEM);
    }
    uint8_t *next = mempcpy(buffer, transfers, size);
    for (const struct spi_ioc_transfer *one = transfers; one < transfers + count; one++) {
        if (one->tx_buf) {
            memcpy(next, user_pointer(one->tx_buf), one->len);
            next += padded(one->len);
        }
    }
    exchange->request.size = (uint32_t)(size + sent);
    exchange->payload = exchange->answer = buffer;
    exchange->answer_capacity = received;
    int result = cannot_fail && channel_post(&exchange->request, buffer) ? (int)total : channel_exchange(exchange);
    next = buffer;
    for (const struct spi_ioc_transfer *one = transfers; result >= 0 && one < transfers + count; one++) {
        if (one->rx_buf) {
            memcpy(user_pointer(one->rx_buf), next, one->len);
            next += padded(one->len);
        }
    }
    free(buffer);
    return result;
}

static int i2c_messages(Exchange *exchange, const struct i2c_rdwr_ioctl_data *call)
{
    if (!call->msgs || call->nmsgs == 0 || call->nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) {
        return fail_with(EINVAL);
    }
    const struct i2c_msg *end = call->msgs + call->nmsgs;
    size_t head = call->nmsgs * sizeof *call->msgs, size = head;
    for (const struct i2c_msg *message = call->msgs; message < end; message++) {
        if (message->len > MAX_I2C_MESSAGE || (message->len && !message->buf)) {
            return fail_with(message->len > MAX_I2C_MESSAGE ? EINVAL : EFAULT);
        }
        size += message->len;
    }
    uint8_t *buffer = malloc(size);
    if (!buffer) {
        return fail_with(ENOMEM);
    }
    uint8_t *next = mempcpy(buffer, call->msgs, head);
    for (const struct i2c_msg *message = call->msgs; message < end; message++) {
        next = message->len ? mempcpy(next, message->buf, message->len) : next;
    }
    exchange->request.argument = call->nmsgs;
    exchange->request.size = (uint32_t)size;
    exchange->payload = exchange->answer = buffer;
    exchange->answer_capacity = size;
    int result = channel_exchange(exchange);
    next = buffer + head;
    for (const struct i2c_msg *message = call->msgs; result >= 0 && message < end; message++) {
        if ((message->flags & I2C_M_RD) && message->len) {
            memcpy(message->buf, next, message->len);
        }
        next += message->len;
    }
    free(buffer);
    return result;
}

static size_t smbus_data_size(const struct i2c_smbus_ioctl_data *call)
{
    switch (call->size) {
    case I2C_SMBUS_QUICK:
        return 0;
    case I2C_SMBUS_BYTE:
        return call->read_write == I2C_SMBUS_READ;
    case I2C_SMBUS_BYTE_DATA:
        return 1;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        return 2;
    default:
        return sizeof *call->data;
    }
}

static int smbus(Exchange exchange, const struct i2c_smbus_ioctl_data *call)
{
    size_t size = smbus_data_size(call);
    if (call->size > I2C_SMBUS_I2C_BLOCK_DATA || call->read_write > I2C_SMBUS_READ || (size && !call->data)) {
        return fail_with(EINVAL);
    }
    SmbusCall copy = {.size = call->size, .read_write = call->read_write, .command = call->command};
    if (size) {
        memcpy(&copy.data, call->data, size);
    }
    exchange.payload = exchange.answer = &copy;
    exchange.answer_capacity = exchange.request.size = sizeof copy;
    int result = channel_exchange(&exchange);
    if (result >= 0 && size && exchange.reply.size) {
        memcpy(call->data, &copy.data, size);
    }
    return result;
}

/* The numbers of i2c-dev's ioctls do not say how large their arguments are. */
static int i2c_ioctl(Exchange *exchange, void *argument)
{
    uint32_t command = exchange->request.command;
    if (!argument && (command == I2C_RDWR || command == I2C_SMBUS || command == I2C_FUNCS)) {
        return fail_with(EFAULT);
    }
    if (command == I2C_RDWR) {
        return i2c_messages(exchange, argument);
    }
    if (command == I2C_SMBUS) {
        return smbus(*exchange, argument);
    }
    exchange->answer = argument;
    exchange->answer_capacity = command == I2C_FUNCS ? sizeof(unsigned long) : 0;
    return channel_exchange(exchange);
}

static bool only_sets_outputs(const SharedDevice *device, uint32_t command, const void *argument)
{
    if (device->kind == DEVICE_LINES && command == GPIO_V2_LINE_SET_VALUES_IOCTL) {
        uint64_t mask = ((const struct gpio_v2_line_values *)argument)->mask;
        return mask && !(mask & ~device->output_lines);
    }
    return device->kind == DEVICE_V1_HANDLE && command == GPIOHANDLE_SET_LINE_VALUES_IOCTL && device->output_lines;
}

static int device_ioctl(const SharedDevice *device, uint32_t command, void *argument)
{
    Exchange exchange = {.request = device_request(device, REQUEST_IOCTL, 0)};
    exchange.request.command = command;
    exchange.request.argument = (intptr_t)argument;
    if (device->kind == DEVICE_I2C) {
        return i2c_ioctl(&exchange, argument);
    }
    bool is_spi = device->kind == DEVICE_SPI;
    if (_IOC_TYPE(command) != (is_spi ? SPI_IOC_MAGIC : _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL))) {
        return fail_with(is_spi ? ENOTTY : EINVAL);
    }
    size_t size = _IOC_SIZE(command);
    if (is_spi && command - (size << _IOC_SIZESHIFT) == _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0)) {
        if (size % sizeof(struct spi_ioc_transfer)) {
            return fail_with(EINVAL);
        }
        return size == 0 ? 0 : argument ? spi_message(&exchange, argument, size) : fail_with(EFAULT);
    }
    if (!argument) {
        return fail_with(EFAULT);
    }
    exchange.payload = exchange.answer = argument;
    exchange.answer_capacity = exchange.request.size = (uint32_t)size;
    if (only_sets_outputs(device, command, argument) && channel_post(&exchange.request, argument)) {
        return 0;
    }
    int result = channel_exchange(&exchange);
    if (result >= 0 && exchange.reply.descriptor_at) {
        memcpy((char *)argument + exchange.reply.descriptor_at, &exchange.descriptor, sizeof(int));
        return exchange.descriptor < 0 ? fail_with(EMFILE) : result;
    }
    return result;
}

HOOK(int, ioctl, int descriptor, unsigned long command, ...)
{
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    bool is_for_any_file = command == FIOCLEX || command == FIONCLEX || command == FIONBIO;
    const SharedDevice *device = is_for_any_file ? NULL : device_of(descriptor);
    return device ? device_ioctl(device, (uint32_t)command, argument) : REAL(ioctl)(descriptor, command, argument);
}
