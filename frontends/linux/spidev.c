/* /dev/spidev0.0 */
#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>

#include "frontends/linux/board.h"

enum {
    /* Stands for the device tree's limit; every modelled chip can be written and read at this speed. */
    DEFAULT_HERTZ = 1000000,
    SUPPORTED_MODES = SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE | SPI_NO_CS,
    /* The kernel drops these without an error when the controller has one lane each way. */
    IGNORED_MODES = SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL | SPI_RX_QUAD,
    MAX_WORD_BITS = 32
};

typedef struct spi_ioc_transfer Transfer;

void spidev_init(Board *board)
{
    board->spi.hertz = DEFAULT_HERTZ;
    board->spi.word_bits = 8;
    board->shared->spi_words_are_bytes = true;
}

/* The mode and word size outlive the descriptor, but the speed does not. */
void spidev_last_close(Board *board)
{
    board->spi.hertz = DEFAULT_HERTZ;
}

static SpiFormat format_of(const Board *board, const Transfer *transfer)
{
    uint32_t mode = board->spi.mode;
    return (SpiFormat){
        .hertz = transfer->speed_hz ? transfer->speed_hz : board->spi.hertz,
        .mode = mode & (SPI_CPOL | SPI_CPHA),
        .word_bits = transfer->bits_per_word ? transfer->bits_per_word : board->spi.word_bits,
        .lsb_first = mode & SPI_LSB_FIRST,
        .leaves_cs = (mode & SPI_NO_CS) || (board->gpio.driven_pins & PIN_CS),
        .cs_active_high = mode & SPI_CS_HIGH,
    };
}

static size_t word_size(const SpiFormat *format)
{
    return format->word_bits <= 8 ? 1 : format->word_bits <= 16 ? 2 : 4;
}

static bool is_valid(const Board *board, const Transfer *transfer)
{
    SpiFormat format = format_of(board, transfer);
    bool is_full_duplex = transfer->tx_buf && transfer->rx_buf;
    return format.word_bits <= MAX_WORD_BITS && transfer->len % word_size(&format) == 0 &&
           (!transfer->tx_buf || transfer->tx_nbits <= 1) && (!transfer->rx_buf || transfer->rx_nbits <= 1) &&
           !(is_full_duplex && (board->spi.mode & SPI_3WIRE));
}

static void clock_words(Board *board, const SpiFormat *format, const uint8_t *send, uint8_t *receive, size_t count)
{
    if (host_has_spi(board->panel)) {
        host_spi_transfer(board->panel, format, send, receive, count);
    } else {
        double seconds = (double)count * format->word_bits / format->hertz;
        panelsim_delay(board->panel, (Time)MIN(seconds * (double)TIME_S, (double)TIME_LIMIT));
    }
}

static void play(Board *board, const Transfer *transfer, const uint8_t *send, uint8_t *receive, bool stays_selected)
{
    SpiFormat format = format_of(board, transfer);
    /* The kernel clocks nothing for a transfer that has neither buffer, whatever its length. */
    size_t size = word_size(&format), count = send || receive ? transfer->len / size : 0, done = 0;
    if (receive) {
        memset(receive, 0, transfer->len);
    }
    format.keeps_selected = true;
    for (; transfer->word_delay_usecs && done + 1 < count; done++) {
        clock_words(board, &format, send ? send + done * size : NULL, receive ? receive + done * size : NULL, 1);
        panelsim_delay(board->panel, transfer->word_delay_usecs * TIME_US);
    }
    format.keeps_selected = stays_selected || transfer->delay_usecs;
    clock_words(board, &format, send ? send + done * size : NULL, receive ? receive + done * size : NULL, count - done);
    if (transfer->delay_usecs) {
        panelsim_delay(board->panel, transfer->delay_usecs * TIME_US);
        format.keeps_selected = stays_selected;
        clock_words(board, &format, NULL, NULL, 0);
    }
}

static int message(Board *board, Call *call)
{
    const Transfer *transfers = (const Transfer *)call->payload;
    size_t count = _IOC_SIZE(call->request.command) / sizeof *transfers, head = count * sizeof *transfers;
    size_t sent = 0, received = 0, total = 0;
    if (head > call->request.size) {
        return -EINVAL;
    }
    for (size_t i = 0; i < count; i++) {
        if (!is_valid(board, &transfers[i])) {
            return -EINVAL;
        }
        sent += transfers[i].tx_buf ? padded(transfers[i].len) : 0;
        received += transfers[i].rx_buf ? padded(transfers[i].len) : 0;
        total += transfers[i].len;
    }
    if (head + sent != call->request.size || received > MAX_PAYLOAD || total > INT32_MAX) {
        return -EMSGSIZE;
    }
    const uint8_t *send = call->payload + head;
    uint8_t *receive = call->answer;
    for (size_t i = 0; i < count; i++) {
        const Transfer *transfer = &transfers[i];
        /* cs_change reverses the rule, which is to deselect after the last transfer only. */
        bool stays_selected = (i + 1 < count) != (transfer->cs_change != 0);
        play(board, transfer, transfer->tx_buf ? send : NULL, transfer->rx_buf ? receive : NULL, stays_selected);
        send += transfer->tx_buf ? padded(transfer->len) : 0;
        receive += transfer->rx_buf ? padded(transfer->len) : 0;
    }
    call->reply.size = (uint32_t)received;
    return (int)total;
}

static int half_duplex(Board *board, Call *call)
{
    bool is_read = call->request.kind == REQUEST_READ;
    Transfer transfer = {.len = is_read ? (uint32_t)call->request.argument : call->request.size};
    if (!is_valid(board, &transfer)) {
        return -EINVAL;
    }
    play(board, &transfer, is_read ? NULL : call->payload, is_read ? call->answer : NULL, false);
    call->reply.size = is_read ? transfer.len : 0;
    return (int)transfer.len;
}

static int set_mode(Board *board, uint32_t mode)
{
    if (mode & ~(uint32_t)(SUPPORTED_MODES | IGNORED_MODES)) {
        return -EINVAL;
    }
    board->spi.mode = mode & SUPPORTED_MODES;
    return 0;
}

static int setting(Board *board, Call *call)
{
    uint32_t mode = board->spi.mode, word = 0;
    uint8_t byte = call->payload[0];
    memcpy(&word, call->payload, MIN(sizeof word, call->request.size));
    switch (call->request.command) {
    case SPI_IOC_RD_MODE:
        return call_answer(call, &(uint8_t){(uint8_t)mode}, 1);
    case SPI_IOC_RD_MODE32:
        return call_answer(call, &mode, sizeof mode);
    case SPI_IOC_RD_LSB_FIRST:
        return call_answer(call, &(uint8_t){(mode & SPI_LSB_FIRST) != 0}, 1);
    case SPI_IOC_RD_BITS_PER_WORD:
        return call_answer(call, &board->spi.word_bits, 1);
    case SPI_IOC_RD_MAX_SPEED_HZ:
        return call_answer(call, &board->spi.hertz, sizeof board->spi.hertz);
    case SPI_IOC_WR_MODE:
        return set_mode(board, byte);
    case SPI_IOC_WR_MODE32:
        return set_mode(board, word);
    case SPI_IOC_WR_LSB_FIRST:
        return set_mode(board, byte ? mode | SPI_LSB_FIRST : mode & ~(uint32_t)SPI_LSB_FIRST);
    case SPI_IOC_WR_BITS_PER_WORD:
        if (byte > MAX_WORD_BITS) {
            return -EINVAL;
        }
        board->spi.word_bits = byte ? byte : 8;
        board->shared->spi_words_are_bytes = byte <= 8;
        return 0;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        board->spi.hertz = word ? word : board->spi.hertz;
        return word ? 0 : -EINVAL;
    default:
        return -ENOTTY;
    }
}

int spidev_serve(Board *board, Call *call)
{
    if (call->request.kind != REQUEST_IOCTL) {
        return half_duplex(board, call);
    }
    bool is_message = _IOC_NR(call->request.command) == 0 && _IOC_DIR(call->request.command) == _IOC_WRITE;
    return is_message ? message(board, call) : setting(board, call);
}
