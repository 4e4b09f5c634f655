/* Moving colour bars on a 240x320 ST7789, through spidev and the GPIO character device. It knows nothing of panelsim,
 * and is wired as is usual on a Raspberry Pi: D/C on GPIO 25, reset on GPIO 27.
 *
 *   cc -O2 examples/linux/bars.c -o bars
 *   panelsim run --panel st7789-240x320 --map dc=25,rst=27 -- ./bars [FRAMES] */
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WIDTH = 240, HEIGHT = 320, BAR_HEIGHT = 40, SPIDEV_BUFFER = 4096 };
enum { DC, RESET };

static int spi, lines;

static long checked(long result, const char *what)
{
    if (result < 0) {
        perror(what);
        exit(EXIT_FAILURE);
    }
    return result;
}

static void open_devices(void)
{
    struct gpio_v2_line_request request = {
        .offsets = {[DC] = 25, [RESET] = 27},
        .num_lines = 2,
        .consumer = "bars",
        .config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
    };
    int chip = (int)checked(open("/dev/gpiochip0", O_RDWR), "/dev/gpiochip0");
    checked(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request), "requesting the lines");
    lines = request.fd;

    uint32_t hertz = 62500000;
    spi = (int)checked(open("/dev/spidev0.0", O_RDWR), "/dev/spidev0.0");
    checked(ioctl(spi, SPI_IOC_WR_MAX_SPEED_HZ, &hertz), "setting the speed");
}

static void set_line(int line, uint64_t level)
{
    struct gpio_v2_line_values values = {.bits = level << line, .mask = 1U << line};
    checked(ioctl(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &values), "setting a line");
}

static void command(uint8_t code, const uint8_t *data, size_t count)
{
    set_line(DC, 0);
    checked(write(spi, &code, 1), "sending a command");
    set_line(DC, 1);
    for (size_t done = 0; done < count;) {
        size_t part = count - done < SPIDEV_BUFFER ? count - done : SPIDEV_BUFFER;
        done += checked(write(spi, data + done, part), "sending data");
    }
}

int main(int argc, char **argv)
{
    /* Twice the glass, so that a frame can start at any row. */
    static uint8_t bars[2 * HEIGHT][WIDTH][2];
    static const uint16_t colours[] = {0xFFFF, 0xFFE0, 0x07FF, 0x07E0, 0xF81F, 0xF800, 0x001F, 0x0000};
    for (int y = 0; y < 2 * HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            bars[y][x][0] = (uint8_t)(colours[y % HEIGHT / BAR_HEIGHT] >> 8);
            bars[y][x][1] = (uint8_t)colours[y % HEIGHT / BAR_HEIGHT];
        }
    }

    open_devices();
    usleep(1000);
    set_line(RESET, 1);
    usleep(120000);
    command(0x11, NULL, 0); /* SLPOUT */
    usleep(120000);
    command(0x3A, (const uint8_t[]){0x55}, 1); /* COLMOD: RGB565 */
    command(0x21, NULL, 0);                    /* INVON, for IPS glass */

    long frames = argc > 1 ? strtol(argv[1], NULL, 10) : HEIGHT + 1;
    for (long frame = 0; frame < frames; frame++) {
        command(0x2C, bars[frame % HEIGHT][0], sizeof bars / 2); /* RAMWR */
        if (frame == 0) {
            command(0x29, NULL, 0); /* DISPON */
        }
    }
    return EXIT_SUCCESS;
}
