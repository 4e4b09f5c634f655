/* open(), read() and write() on the devices. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/linux/preload/preload.h"

/* Asking the kernel each time keeps this right whichever way the descriptor was copied, inherited or closed. */
SharedDevice *device_of(int descriptor)
{
    Shared *shared = shared_state();
    struct stat status;
    if (!shared || shared->slots_used == 0 || REAL(fstat)(descriptor, &status) < 0 || !S_ISSOCK(status.st_mode)) {
        return NULL;
    }
    for (uint32_t slot = 0; slot < shared->slots_used; slot++) {
        if (shared->devices[slot].inode == status.st_ino) {
            return &shared->devices[slot];
        }
    }
    return NULL;
}

Request device_request(const SharedDevice *device, RequestKind kind, size_t size)
{
    return (Request){.kind = kind, .size = (uint32_t)size, .slot = (uint32_t)(device - shared_state()->devices)};
}

int device_open(DeviceKind kind, int flags)
{
    if (flags & O_DIRECTORY) {
        return fail_with(ENOTDIR);
    }
    if ((flags & O_CREAT) && (flags & O_EXCL)) {
        return fail_with(EEXIST);
    }
    Exchange exchange = {.request = {.kind = REQUEST_OPEN, .command = kind, .argument = flags & O_ACCMODE}};
    if (channel_exchange(&exchange) < 0) {
        return -1;
    }
    if (exchange.descriptor < 0) {
        return fail_with(EMFILE);
    }
    fcntl(exchange.descriptor, F_SETFD, flags & O_CLOEXEC ? FD_CLOEXEC : 0);
    fcntl(exchange.descriptor, F_SETFL, flags & O_NONBLOCK);
    return exchange.descriptor;
}

/* spidev refuses what is too long for its buffer, and i2c-dev shortens it. */
static ssize_t accepted_count(const SharedDevice *device, const void *bytes, size_t count)
{
    if (device->kind == DEVICE_SPI && count > shared_state()->spi_buffer_size) {
        return fail_with(EMSGSIZE);
    }
    if (!bytes && count) {
        return fail_with(EFAULT);
    }
    return (ssize_t)MIN(count, device->kind == DEVICE_I2C ? MAX_I2C_MESSAGE : MAX_SPI_BUFFER);
}

static ssize_t device_write(const SharedDevice *device, const void *bytes, size_t count)
{
    ssize_t accepted = device->access == O_RDONLY ? fail_with(EBADF) : accepted_count(device, bytes, count);
    if (accepted < 0) {
        return -1;
    }
    Exchange exchange = {.request = device_request(device, REQUEST_WRITE, accepted), .payload = bytes};
    bool cannot_fail = device->kind == DEVICE_SPI && shared_state()->spi_words_are_bytes && accepted > 0;
    return cannot_fail && channel_post(&exchange.request, bytes) ? accepted : channel_exchange(&exchange);
}

static ssize_t device_read(const SharedDevice *device, int descriptor, void *bytes, size_t count)
{
    ssize_t accepted = device->access == O_WRONLY ? fail_with(EBADF) : accepted_count(device, bytes, count);
    if (accepted < 0) {
        return -1;
    }
    Exchange exchange = {device_request(device, REQUEST_READ, 0), .answer = bytes, .answer_capacity = accepted};
    exchange.request.argument = accepted;
    for (;;) {
        char mark;
        int result = channel_exchange(&exchange);
        if (exchange.reply.took_last_event) {
            recv(descriptor, &mark, 1, MSG_DONTWAIT);
        }
        /* The socket blocks, fails with EAGAIN or is interrupted, just as the device would. */
        if (result >= 0 || errno != EAGAIN || recv(descriptor, &mark, 1, MSG_PEEK) < 0) {
            return result;
        }
    }
}

HOOK(ssize_t, write, int descriptor, const void *bytes, size_t count)
{
    const SharedDevice *device = device_of(descriptor);
    return device ? device_write(device, bytes, count) : REAL(write)(descriptor, bytes, count);
}

HOOK(ssize_t, read, int descriptor, void *bytes, size_t count)
{
    const SharedDevice *device = device_of(descriptor);
    return device ? device_read(device, descriptor, bytes, count) : REAL(read)(descriptor, bytes, count);
}

HOOK(ssize_t, __read_chk, int descriptor, void *bytes, size_t count, size_t capacity)
{
    if (count > capacity) {
        abort();
    }
    return hook_read(descriptor, bytes, count);
}

/* These drivers have no vector calls of their own, so the kernel makes one transfer for each part. */
static ssize_t transfer_parts(int descriptor, const struct iovec *parts, int count, bool is_read)
{
    ssize_t total = 0;
    for (int i = 0; i < count; i++) {
        ssize_t done = is_read ? hook_read(descriptor, parts[i].iov_base, parts[i].iov_len)
                               : hook_write(descriptor, parts[i].iov_base, parts[i].iov_len);
        if (done < 0) {
            return total ? total : -1;
        }
        total += done;
        if ((size_t)done < parts[i].iov_len) {
            break;
        }
    }
    return total;
}

HOOK(ssize_t, writev, int descriptor, const struct iovec *parts, int count)
{
    return device_of(descriptor) ? transfer_parts(descriptor, parts, count, false)
                                 : REAL(writev)(descriptor, parts, count);
}

HOOK(ssize_t, readv, int descriptor, const struct iovec *parts, int count)
{
    return device_of(descriptor) ? transfer_parts(descriptor, parts, count, true)
                                 : REAL(readv)(descriptor, parts, count);
}
