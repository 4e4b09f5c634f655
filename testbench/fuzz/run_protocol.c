/* The requests that a program under `panelsim run` can make of its devices. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/linux/board.h"
#include "testbench/fuzz/targets.h"

static const uint32_t ioctls[] = {
    SPI_IOC_MESSAGE(1),
    SPI_IOC_MESSAGE(3),
    SPI_IOC_WR_MODE,
    SPI_IOC_WR_MODE32,
    SPI_IOC_WR_LSB_FIRST,
    SPI_IOC_WR_BITS_PER_WORD,
    SPI_IOC_WR_MAX_SPEED_HZ,
    SPI_IOC_RD_MODE32,
    I2C_SLAVE,
    I2C_TENBIT,
    I2C_PEC,
    I2C_FUNCS,
    I2C_RDWR,
    I2C_SMBUS,
    GPIO_GET_CHIPINFO_IOCTL,
    GPIO_GET_LINEINFO_IOCTL,
    GPIO_GET_LINEINFO_WATCH_IOCTL,
    GPIO_GET_LINEINFO_UNWATCH_IOCTL,
    GPIO_GET_LINEHANDLE_IOCTL,
    GPIO_GET_LINEEVENT_IOCTL,
    GPIOHANDLE_GET_LINE_VALUES_IOCTL,
    GPIOHANDLE_SET_LINE_VALUES_IOCTL,
    GPIOHANDLE_SET_CONFIG_IOCTL,
    GPIO_V2_GET_LINEINFO_IOCTL,
    GPIO_V2_GET_LINEINFO_WATCH_IOCTL,
    GPIO_V2_GET_LINE_IOCTL,
    GPIO_V2_LINE_GET_VALUES_IOCTL,
    GPIO_V2_LINE_SET_VALUES_IOCTL,
    GPIO_V2_LINE_SET_CONFIG_IOCTL,
};

enum { SLOTS = 8 };

typedef struct {
    Board board;
    Shared shared;
    _Alignas(8) uint8_t answer[MAX_PAYLOAD];
} Computer;

static void serve(Computer *computer, Call *call)
{
    call->answer = computer->answer;
    board_serve(&computer->board, call);
    if (call->descriptor >= 0) {
        close(call->descriptor);
    }
    if (call->reply.size > MAX_PAYLOAD) {
        abort();
    }
}

/* The kernel's structures are mostly zeros, so the input only lists the other bytes. */
static void make_request(Computer *computer, Bytes *input, uint32_t slot, RequestKind kind)
{
    uint32_t command = ioctls[take_number(input, 1) % COUNT_OF(ioctls)];
    uint32_t least = command == I2C_SMBUS ? sizeof(SmbusCall) : _IOC_SIZE(command);
    uint32_t size = least + (uint32_t)take_number(input, 1);
    Call call = {{kind, size, slot, command, (int64_t)take_number(input, 1)}, calloc(MAX(size, 1), 1)};
    for (uint64_t count = take_number(input, 1) % 8; count > 0 && size && call.payload; count--) {
        uint64_t at = take_number(input, 2) % size;
        call.payload[at] = (uint8_t)take_number(input, 1);
    }
    serve(computer, &call);
    free(call.payload);
}

static void take_step(Computer *computer, Bytes *input)
{
    Board *board = &computer->board;
    uint32_t choice = (uint32_t)take_number(input, 1), slot = choice % SLOTS;
    switch (choice / SLOTS) {
    case 0:
        serve(computer, &(Call){{REQUEST_OPEN, .command = slot, .argument = O_RDWR}});
        break;
    case 1:
        if (board->devices[slot].socket >= 0) {
            board_close(board, &board->devices[slot]);
        }
        break;
    case 2:
        board_reach(board, panel_now(board->panel) + (Time)take_number(input, 1) * TIME_MS);
        break;
    case 3:
    case 4:
        make_request(computer, input, slot, choice / SLOTS == 3 ? REQUEST_READ : REQUEST_WRITE);
        break;
    default:
        make_request(computer, input, slot, REQUEST_IOCTL);
    }
}

bool fuzz_run_protocol(Bytes input, const char *subject, Error *error)
{
    static const char *const setups[][2] = {
        {"st7789-135x240"}, {"st7789-135x240", "spi3"}, {"il3829-128x296"}, {"st7272a-320x240", "i2c"}};
    (void)subject;
    const char *const *setup = setups[take_number(&input, 1) % COUNT_OF(setups)];
    RigOptions options = {.panel = setup[0], .bus = setup[1]};
    Wiring wiring;
    Computer *computer = calloc(1, sizeof *computer);
    panelsim *panel = rig_create_panel(&options, &wiring, error);
    if (!computer || !panel || !gpio_wire(&computer->board.gpio, panel, &wiring, error)) {
        abort();
    }
    Budget budget;
    budget_start(&budget, panel);
    computer->shared.spi_buffer_size = 4096;
    board_init(&computer->board, panel, &computer->shared);
    for (uint32_t kind = 0; kind < DEVICE_NODE_COUNT; kind++) {
        serve(computer, &(Call){{REQUEST_OPEN, .command = kind, .argument = O_RDWR}});
    }
    while (input.size) {
        take_step(computer, &input);
    }
    board_review(&computer->board);
    for (Device *device = computer->board.devices; device < computer->board.devices + MAX_DEVICES; device++) {
        if (device->socket >= 0) {
            board_close(&computer->board, device);
        }
    }
    panelsim_destroy(panel);
    free(computer);
    return true;
}
