"""What the programs in test_run.py share: the kernel's interfaces, as Debian's bindings and plain ioctls give them."""
import errno
import fcntl
import struct
import time

import periphery
import spidev


def ioc(direction, kind, number, size):
    return direction << 30 | size << 16 | kind << 8 | number


def failure(call, *args):
    """The name of the errno that the call fails with."""
    try:
        call(*args)
    except OSError as error:
        return errno.errorcode[error.errno]
    return None


INPUT, OUTPUT, RISING, FALLING, OPEN_DRAIN, PULL_UP, ACTIVE_LOW = 4, 8, 16, 32, 64, 256, 2
GET_LINE, GET_VALUES, SET_VALUES = ioc(3, 0xB4, 7, 592), ioc(3, 0xB4, 14, 16), ioc(3, 0xB4, 15, 16)


def request_v2(chip, offsets, flags, queue=0):
    request = bytearray(592)
    struct.pack_into(f"{len(offsets)}I", request, 0, *offsets)
    struct.pack_into("Q", request, 288, flags)
    struct.pack_into("II", request, 560, len(offsets), queue)
    fcntl.ioctl(chip, GET_LINE, request)
    return struct.unpack_from("i", request, 588)[0]


def request_rising_edges_v1(chip, offset):
    request = bytearray(struct.pack("III32si", offset, 1, 1, b"test", 0))
    fcntl.ioctl(chip, ioc(3, 0xB4, 4, len(request)), request)
    return struct.unpack_from("i", request, 44)[0]


class Display:
    """A 4-line SPI display with D/C on line 25."""

    def __init__(self, hertz=4_000_000):
        self.dc = periphery.GPIO("/dev/gpiochip0", 25, "out")
        self.spi = spidev.SpiDev(0, 0)
        self.spi.max_speed_hz = hertz

    def command(self, code, data=b""):
        self.dc.write(False)
        self.spi.writebytes([code])
        self.dc.write(True)
        if data:
            self.spi.writebytes2(data)

    def wake_st7789(self):
        time.sleep(0.13)
        self.command(0x11)
        time.sleep(0.13)
        self.command(0x3A, b"\x55")
        self.command(0x21)
        return self

    def fill_st7789(self, rgb565):
        self.command(0x2C, rgb565.to_bytes(2, "big") * (240 * 320))
        self.command(0x29)
