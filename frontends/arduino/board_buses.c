/* The board's SPI and I2C masters. */
#include "frontends/arduino/board.h"

/* While an interrupt or the PWM may fall due, bytes are held back only briefly. */
enum { SHORT_QUEUE_BYTES = 16 };

static void use_clock(uint32_t hertz)
{
    if (hertz != board.bus_hertz) {
        board.bus_hertz = hertz;
        board_check(panelsim_set_clock(board.panel, MAX(hertz, 1)));
    }
}

static void send_bytes(const uint8_t *bytes, uint8_t *reply, size_t count)
{
    use_clock(board.spi.hertz);
    board_check(panelsim_spi_transfer(board.panel, bytes, reply, count));
}

void board_spi_flush(void)
{
    size_t count = board.spi.count;
    if (count) {
        board.spi.count = 0;
        board.was_called = true;
        send_bytes(board.spi.queue, NULL, count);
        board_after_traffic();
    }
}

static Pins idle_clock(void)
{
    return board.spi.mode & 2 ? PIN_SCK : 0;
}

static Time half_period(void)
{
    return TIME_S / 2 / MAX(board.spi.hertz, 1);
}

void board_spi_configure(uint32_t hertz, unsigned mode)
{
    board_spi_flush();
    board.spi.hertz = hertz;
    board.spi.mode = mode & 3;
    board.spi.is_streaming = false;
    if ((panelsim_inputs(board.panel) ^ idle_clock()) & board.inputs_of_panel & PIN_SCK) {
        board_drive(half_period(), PIN_SCK, idle_clock());
    }
}

/* Modes 1 and 2 sample on the falling edge. No chip here expects that, so the panel gets every edge to judge. */
static uint8_t exchange_edges(uint8_t byte)
{
    unsigned reply = 0;
    for (int bit = 7; bit >= 0; bit--) {
        board_drive(half_period(), PIN_SCK | PIN_MOSI, PIN_SCK | (byte >> bit & 1 ? PIN_MOSI : 0));
        reply = reply << 1 | ((panelsim_outputs(board.panel, NULL) & (PIN_MOSI | PIN_MISO)) != 0);
        board_drive(half_period(), PIN_SCK, 0);
    }
    board_drive(half_period(), PIN_SCK, idle_clock());
    return (uint8_t)reply;
}

static bool takes_data_silently(void)
{
    Pins driven = 0;
    panelsim_outputs(board.panel, &driven);
    return panelsim_inputs(board.panel) & board.inputs_of_panel & PIN_DC && !(driven & (PIN_MOSI | PIN_MISO));
}

__attribute__((noinline)) static uint8_t exchange_now(uint8_t byte)
{
    BoardSpi *spi = &board.spi;
    uint8_t reply = 0;
    board_catch_up();
    if (!(board.inputs_of_panel & PIN_SCK)) {
        board.spi.leads_nowhere = true;
        panelsim_board.read_clock();
        return 0;
    }
    if (spi->mode == 1 || spi->mode == 2) {
        reply = exchange_edges(byte);
    } else {
        bool is_command = spi->is_fresh && board.inputs_of_panel & ~panelsim_inputs(board.panel) & PIN_DC;
        send_bytes(&byte, is_command ? NULL : &reply, 1);
        spi->is_streaming = !is_command && takes_data_silently();
        spi->capacity = board.watched || board.pwm.pins ? SHORT_QUEUE_BYTES : SPI_QUEUE_BYTES;
    }
    spi->is_fresh = false;
    board_after_traffic();
    return reply;
}

/* Once the chip has taken a data byte in silence it will not answer the rest, so those are sent in bulk. */
uint8_t board_spi_exchange(uint8_t byte)
{
    BoardSpi *spi = &board.spi;
    if (UNLIKELY(!spi->is_streaming)) {
        return exchange_now(byte);
    }
    spi->queue[spi->count++] = byte;
    if (UNLIKELY(spi->count >= spi->capacity)) {
        board_spi_flush();
    }
    return 0;
}

bool board_i2c_transfer(uint32_t hertz, uint8_t address, const uint8_t *send, size_t send_count, uint8_t *receive,
                        size_t receive_count)
{
    board_catch_up();
    use_clock(hertz);
    /* A panel with no I2C port fails the call. To the sketch that is a bus with nothing on it, such as a sensor's. */
    panelsim_status status = panelsim_i2c_transfer(board.panel, address, send, send_count, receive, receive_count);
    if (status == PANELSIM_ERROR) {
        panelsim_board.read_clock();
        return false;
    }
    board_check(status);
    board_after_traffic();
    return status == PANELSIM_OK;
}
