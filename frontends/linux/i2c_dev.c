/* /dev/i2c-1: an adapter with 7-bit addresses, on which SMBus is made of plain I2C messages. */
#include <errno.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>

#include "frontends/linux/board.h"

enum { MAX_ADDRESS = 0x7F, MAX_TEN_BIT_ADDRESS = 0x3FF };

/* An address byte at 100 kHz, on a bus with nothing on it. */
static const Time unanswered_time = 100 * TIME_US;

static int transfer(Board *board, const I2cMessage *messages, size_t count)
{
    if (!host_has_i2c(board->panel)) {
        panelsim_delay(board->panel, unanswered_time);
        return -ENXIO;
    }
    return host_i2c_messages(board->panel, messages, count) == PANELSIM_NACK ? -ENXIO : 0;
}

static int combined(Board *board, Call *call)
{
    size_t count = (size_t)call->request.argument, used = count * sizeof(struct i2c_msg);
    if (count > I2C_RDWR_IOCTL_MAX_MSGS || used > call->request.size) {
        return -EINVAL;
    }
    call_answer(call, call->payload, call->request.size);
    const struct i2c_msg *given = (const struct i2c_msg *)call->payload;
    I2cMessage messages[I2C_RDWR_IOCTL_MAX_MSGS];
    for (size_t i = 0; i < count; i++) {
        if (given[i].flags & (I2C_M_TEN | I2C_M_RECV_LEN)) {
            return -EOPNOTSUPP;
        }
        messages[i] =
            (I2cMessage){given[i].addr & MAX_ADDRESS, given[i].flags & I2C_M_RD, call->answer + used, given[i].len};
        used += given[i].len;
    }
    int result = used == call->request.size ? transfer(board, messages, count) : -EINVAL;
    return result < 0 ? result : (int)count;
}

/* SMBus packet error checking: a CRC-8 with the polynomial x^8 + x^2 + x + 1, addresses included. */
static uint8_t check_byte(const I2cMessage *messages, size_t count)
{
    unsigned crc = 0;
    for (const I2cMessage *message = messages; message < messages + count; message++) {
        for (size_t i = 0; i <= message->count; i++) {
            crc ^= i == 0 ? (unsigned)message->address << 1 | message->is_read : message->bytes[i - 1];
            for (int bit = 0; bit < 8; bit++) {
                crc = crc & 0x80 ? (crc << 1) ^ 0x107 : crc << 1;
            }
        }
    }
    return (uint8_t)crc;
}

/* The last message has room for one more byte. */
static int checked_transfer(Board *board, I2cMessage *messages, size_t count)
{
    I2cMessage *last = &messages[count - 1];
    last->bytes[last->count] = last->is_read ? 0 : check_byte(messages, count);
    last->count++;
    int result = transfer(board, messages, count);
    last->count--;
    return result == 0 && last->bytes[last->count] != check_byte(messages, count) ? -EBADMSG : result;
}

/* How many data bytes follow the command byte, in either direction. A word is put in its order on the wire. */
static int smbus_data(SmbusCall *smbus, uint8_t **data)
{
    uint8_t *block = smbus->data.block;
    uint16_t word = smbus->data.word;
    bool is_read = smbus->read_write == I2C_SMBUS_READ;
    *data = block;
    switch (smbus->size) {
    case I2C_SMBUS_QUICK:
        return 0;
    case I2C_SMBUS_BYTE:
        return is_read;
    case I2C_SMBUS_BYTE_DATA:
        return 1;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        block[0] = (uint8_t)word;
        block[1] = (uint8_t)(word >> 8);
        return 2;
    case I2C_SMBUS_BLOCK_DATA:
        return is_read ? -EOPNOTSUPP : block[0] > I2C_SMBUS_BLOCK_MAX ? -EINVAL : block[0] + 1;
    case I2C_SMBUS_I2C_BLOCK_BROKEN:
    case I2C_SMBUS_I2C_BLOCK_DATA:
        block[0] = is_read && smbus->size == I2C_SMBUS_I2C_BLOCK_BROKEN ? I2C_SMBUS_BLOCK_MAX : block[0];
        *data = block + 1;
        return block[0] > I2C_SMBUS_BLOCK_MAX ? -EINVAL : block[0];
    default:
        return -EOPNOTSUPP;
    }
}

static int smbus_transaction(Board *board, const Device *device, Call *call)
{
    SmbusCall *smbus = (SmbusCall *)call->payload;
    uint8_t *data, address = (uint8_t)device->i2c.address, sent[sizeof smbus->data + 2] = {smbus->command};
    int length = smbus_data(smbus, &data);
    if (length < 0) {
        return length;
    }
    bool is_exchange = smbus->size == I2C_SMBUS_PROC_CALL;
    bool reads = smbus->read_write == I2C_SMBUS_READ || is_exchange, writes = !reads || is_exchange;
    I2cMessage messages[2];
    size_t count = 0;
    if (writes || smbus->size > I2C_SMBUS_BYTE) {
        memcpy(sent + 1, data, length);
        size_t size = smbus->size == I2C_SMBUS_QUICK ? 0 : writes ? 1 + length : 1;
        messages[count++] = (I2cMessage){address, false, sent, size};
    }
    if (reads) {
        messages[count++] = (I2cMessage){address, true, data, length};
    }
    bool is_checked = device->i2c.uses_pec && smbus->size != I2C_SMBUS_QUICK && data == smbus->data.block;
    int result = is_checked ? checked_transfer(board, messages, count) : transfer(board, messages, count);
    if (is_exchange || smbus->size == I2C_SMBUS_WORD_DATA) {
        smbus->data.word = (uint16_t)(data[0] | data[1] << 8);
    }
    return result == 0 && reads ? call_answer(call, smbus, sizeof *smbus) : result;
}

static int control(Board *board, Device *device, Call *call)
{
    uint64_t argument = (uint64_t)call->request.argument;
    switch (call->request.command) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (argument > (device->i2c.has_ten_bits ? MAX_TEN_BIT_ADDRESS : MAX_ADDRESS)) {
            return -EINVAL;
        }
        device->i2c.address = (unsigned)argument;
        return 0;
    case I2C_TENBIT:
        device->i2c.has_ten_bits = argument != 0;
        return 0;
    case I2C_PEC:
        device->i2c.uses_pec = argument != 0;
        return 0;
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        return argument > INT_MAX ? -EINVAL : 0;
    case I2C_FUNCS:
        return call_answer(call, &(unsigned long){I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL}, sizeof(unsigned long));
    case I2C_RDWR:
        return combined(board, call);
    case I2C_SMBUS:
        return device->i2c.has_ten_bits ? -EOPNOTSUPP : smbus_transaction(board, device, call);
    default:
        return -ENOTTY;
    }
}

int i2c_dev_serve(Board *board, Device *device, Call *call)
{
    if (call->request.kind == REQUEST_IOCTL) {
        return control(board, device, call);
    }
    bool is_read = call->request.kind == REQUEST_READ;
    uint32_t count = is_read ? (uint32_t)call->request.argument : call->request.size;
    I2cMessage message = {(uint8_t)device->i2c.address, is_read, is_read ? call->answer : call->payload, count};
    int result = device->i2c.has_ten_bits ? -EOPNOTSUPP : transfer(board, &message, 1);
    call->reply.size = is_read ? count : 0;
    return result < 0 ? result : (int)count;
}
