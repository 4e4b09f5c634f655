/* What passes between the preload library, inside the user's program, and panelsim, which plays the kernel.
 *
 * An open device is a socket, so the real kernel looks after dup(), fork(), exec(), poll() and the last close(). The
 * socket holds one byte while the device has events to read. Each thread sends its requests over a connection of its
 * own. A write that cannot fail is posted to a queue in shared memory instead, which saves the round trip.
 *
 * Both ends come from one build, and nothing here is stored. */
#ifndef FRONTENDS_LINUX_PROTOCOL_H
#define FRONTENDS_LINUX_PROTOCOL_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The variable names a private folder. It holds these two files, and stand-ins for files of /dev and /sys. */
#define FOLDER_VARIABLE "PANELSIM_RUN_FOLDER"
#define SOCKET_FILE "/socket"
#define SHARED_FILE "/shared"

#define NS_PER_SECOND INT64_C(1000000000)
#define NO_DEADLINE INT64_MAX

enum {
    MAX_FOLDER_LENGTH = 99, /* so that the path of the socket fits its address */
    MAX_DEVICES = 256,
    QUEUE_SIZE = 256 * 1024,
    MAX_SPI_BUFFER = 1024 * 1024,
    MAX_PAYLOAD = MAX_SPI_BUFFER + 32 * 1024,
    MAX_I2C_MESSAGE = 8192,
    LOCK_SLICE_NS = 500 * 1000
};

typedef enum {
    DEVICE_SPI,
    DEVICE_I2C,
    DEVICE_GPIO_CHIP,
    DEVICE_NODE_COUNT, /* those above have a path */
    DEVICE_LINES = DEVICE_NODE_COUNT,
    DEVICE_V1_HANDLE,
    DEVICE_V1_EVENTS
} DeviceKind;

typedef struct {
    const char *path;
    unsigned major, minor;
} DeviceNode;

static const DeviceNode device_nodes[DEVICE_NODE_COUNT] = {
    [DEVICE_SPI] = {"/dev/spidev0.0", 153, 0},
    [DEVICE_I2C] = {"/dev/i2c-1", 89, 1},
    [DEVICE_GPIO_CHIP] = {"/dev/gpiochip0", 254, 0},
};

typedef struct {
    _Atomic uint64_t inode; /* of the program's end of the socket; 0 in a free slot */
    DeviceKind kind;
    int access;                    /* O_RDONLY, O_WRONLY or O_RDWR */
    _Atomic uint64_t output_lines; /* of a line request */
} SharedDevice;

typedef struct {
    _Atomic int64_t now_ns; /* simulated time */
    int64_t realtime_base_ns, monotonic_base_ns;
    int64_t clock_read_ns; /* what a look at the clock takes, so that a loop which watches it ends */
    uint32_t spi_buffer_size;
    _Atomic bool spi_words_are_bytes;
    _Atomic bool allows_posting;

    _Atomic uint32_t slots_used; /* no slot from here on was ever taken */
    SharedDevice devices[MAX_DEVICES];

    pthread_mutex_t queue_lock; /* robust, since a program may die holding it */
    _Atomic uint32_t queue_used;
    _Alignas(8) uint8_t queue[QUEUE_SIZE]; /* requests, each padded() */
} Shared;

typedef enum {
    REQUEST_OPEN,  /* command: the DeviceKind; argument: the access mode */
    REQUEST_READ,  /* argument: the count */
    REQUEST_WRITE, /* payload: the bytes */
    REQUEST_IOCTL, /* payload: what the argument points to; see below */
    REQUEST_FLUSH, /* answered once the queue has been played */
    REQUEST_WAIT   /* command: the WaitKind; argument: the deadline. Not answered, but a wake-up comes then. */
} RequestKind;

typedef enum {
    WAIT_NONE,   /* the thread's wait is over */
    WAIT_SLEEP,  /* only the deadline ends it */
    WAIT_EVENT,  /* the panel or another thread may end it */
    WAIT_LOCK,   /* likewise, and it notices the deadline only within LOCK_SLICE_NS of real time */
    WAIT_OUTSIDE /* the network may end it, so it takes real time */
} WaitKind;

/* Payloads of the ioctls whose argument holds pointers:
 *   SPI_IOC_MESSAGE  the transfers, then each one's bytes to send; the reply has each one's received bytes; padded()
 *   I2C_RDWR         the messages, whose count is the argument, then the bytes of all; the reply is the same
 *   I2C_SMBUS        an SmbusCall, both ways */
typedef struct {
    RequestKind kind;
    uint32_t size; /* of the payload that follows */
    uint32_t slot;
    uint32_t command;
    int64_t argument;
    int64_t thread_id;
} Request;

typedef struct {
    int32_t result; /* or minus an errno */
    uint32_t size;
    bool is_wake_up;        /* answers no request */
    bool took_last_event;   /* so the caller takes the byte out of the device's socket */
    uint32_t descriptor_at; /* where in an ioctl's argument the descriptor belongs that comes with this reply */
} Response;

typedef struct {
    uint32_t size;
    uint8_t read_write, command;
    union {
        uint16_t word;
        uint8_t block[34];
    } data;
} SmbusCall;

static inline size_t padded(size_t size)
{
    return (size + 7) & ~(size_t)7;
}

#endif
