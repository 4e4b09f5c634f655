/* The computer that the program believes it runs on: its open devices, and the wires from them to the panel. */
#ifndef FRONTENDS_LINUX_BOARD_H
#define FRONTENDS_LINUX_BOARD_H

#include "frontends/linux/gpio_lines.h"
#include "frontends/linux/protocol.h"
#include "sim/host/host.h"

typedef struct {
    uint8_t *events;
    size_t event_size, capacity, first, count;
} EventQueue;

struct Device {
    DeviceKind kind;
    int socket; /* -1 in a free slot */
    SharedDevice *shared;
    EventQueue queue;
    union {
        struct {
            unsigned address;
            bool has_ten_bits, uses_pec;
        } i2c;
        struct {
            bool watches[GPIO_MAX_LINES];
            bool speaks_v1;
        } chip;
        struct {
            uint32_t offsets[GPIO_V2_LINES_MAX];
            uint32_t count, event_count;
        } request;
    };
};

struct Board {
    panelsim *panel;
    Shared *shared;
    Device devices[MAX_DEVICES];
    Gpio gpio;
    struct {
        uint32_t mode, hertz;
        uint8_t word_bits;
    } spi;
    unsigned polls; /* calls in a row that only read lines */
    bool was_opened[DEVICE_NODE_COUNT];
};

/* One request being served. */
typedef struct {
    Request request;
    uint8_t *payload; /* aligned for any type */
    uint8_t *answer;  /* likewise; holds MAX_PAYLOAD bytes */
    Response reply;
    int descriptor; /* to hand over with the reply, or -1 */
} Call;

/* `board->gpio` has been wired. */
void board_init(Board *board, panelsim *panel, Shared *shared);
void board_serve(Board *board, Call *call);
/* Lets the panel catch up with the program's clock, or pass beyond it to `time`, and sets the clock to match. */
void board_reach(Board *board, Time time);
void board_close(Board *board, Device *device);
/* Reports what the program left unused or unwired. */
void board_review(Board *board);

/* ---- For the drivers. They return what the system call would, or minus an errno. ---- */

/* The program's end goes into call->descriptor. NULL if there are too many. */
Device *board_add_device(Board *board, DeviceKind kind, int access, Call *call);
/* Answers with a copy, and returns 0. */
int call_answer(Call *call, const void *value, size_t size);
bool device_make_queue(Device *device, size_t event_size, size_t capacity);
/* A full queue loses its oldest event. */
void device_push_event(Device *device, const void *event);

void spidev_init(Board *board);
int spidev_serve(Board *board, Call *call);
void spidev_last_close(Board *board);
int i2c_dev_serve(Board *board, Device *device, Call *call);
int gpio_v1_ioctl(Board *board, Device *device, Call *call);
int gpio_v2_ioctl(Board *board, Device *device, Call *call);

#endif
