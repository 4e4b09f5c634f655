"""Captures with unnamed channels on every kind of bus, and captures replayed without --panel or --bus."""
import re
import shlex

import pytest
from capture_files import LINES, PATCH, X, Y, Driver, text, traffic
from test_captures import PANEL, rgb565, shows

SET_UP = [(0x3A, [0x55]), (0x2A, [0, X, 0, X + len(PATCH[0]) - 1]), (0x2B, [0, Y, 0, Y + len(PATCH) - 1])]
PIXELS = [r << 11 | g << 5 | b for row in PATCH for r, g, b in map(rgb565, row)]
PIXEL_BYTES = [byte for pixel in PIXELS for byte in divmod(pixel, 256)]


def table(steps, seconds=2e-6, name="Channel {}"):
    """A row for each step, which is a list of levels."""
    header = ["Time [s]", *map(name.format, range(len(steps[0])))]
    return text([header] + [[f"{index * seconds:.9f}", *levels] for index, levels in enumerate(steps)])


def lines(value, count):
    return [value >> bit & 1 for bit in range(count)]


def printed_map(run):
    return shlex.split(re.search(r"behave.*: (--map .*)", run.stderr)[1])


def words(commands):
    return [word for code, data in commands for word in [(0, code), *((1, item) for item in data)]]


@pytest.mark.parametrize("width, order, name", [(8, 1, "Channel {}"), (8, -1, "D{}"), (16, 1, "Channel {}")])
def test_an_8080_bus_is_found_between_spare_channels(product, width, order, name):
    sent = words([*SET_UP, (0x2C, PIXELS if width == 16 else PIXEL_BYTES)])
    steps = [[strobe, dc, *lines(word, width)[::order], 0, 1] for dc, word in sent for strobe in (1, 0, 1)]
    run = product.run("replay", PANEL, product.write("bus.csv", table(steps, name=name)))
    assert shows(run) and f"guessing --bus 8080-{width}" in run.stderr and "channel order" in run.stderr
    assert shows(product.run("replay", PANEL, "bus.csv", "--bus", f"8080-{width}", *printed_map(run)))


def test_three_line_spi_is_found_without_bus(product):
    steps = [[0, 0, 1]]
    for command in [*SET_UP, (0x2C, PIXEL_BYTES)]:
        bits = [bit for dc, byte in words([command]) for bit in [dc, *lines(byte, 8)[::-1]]]
        steps += [[bit, clock, 0] for bit in bits for clock in (0, 1)] + [[0, 0, 0], [0, 0, 1]]
    run = product.run("replay", PANEL, product.write("bus.csv", table(steps)))
    assert shows(run) and "guessing --bus spi3" in run.stderr


def test_four_line_spi_without_dc_is_not_taken_for_three(product):
    rows = [row[:2] + row[3:] for row in traffic().table()]
    said = product.call("replay", product.write("bus.csv", text(rows)), "--panel", PANEL, "--headless", status=2).stderr
    assert "no signal was found for dc" in said


def test_i2c_is_found_on_a_video_panel(product):
    steps = [[1, 1]]
    for transfer in ([0x3C << 1, 0x19, 0x4D], [0x3C << 1, 0x11, 0x20]):
        bits = [bit for byte in transfer for bit in [*lines(byte, 8)[::-1], 0]] + [0]
        steps += [[0, 1]] + [step for last, bit in zip([0, *bits], bits) for step in ([last, 0], [bit, 0], [bit, 1])] + [[1, 1]]
    file = product.write("bus.csv", table(steps))
    done = product.call("replay", file, "--panel", "st7272a-320x240", "--bus", "i2c", "--log", "-")
    assert "scl=Channel 1,sda=Channel 0" in done.stderr and "4D" in done.stdout


def test_rgb_syncs_are_told_by_their_rhythm(product):
    def step(x, y, clock):
        is_active = 16 <= x < 80 and y % 12 >= 3
        return [*lines(x * y if is_active else 0, 6), int(is_active), int(y % 12 > 0), clock, int(x >= 4)]
    steps = [step(x, y, clock) for y in range(26) for x in range(88) for clock in (1, 0)]
    said = product.call("info", product.write("bus.csv", table(steps, 8e-8)), "--panel", "st7272a-320x240").stdout
    for pin, channel in dict(r6=0, r7=1, g6=2, g7=3, b6=4, b7=5, de=6, vsync=7, pclk=8, hsync=9).items():
        assert f"{pin}=Channel {channel}" in said


def unnamed(driver):
    return text(driver.table([f"Channel {index}" for index in range(5)]))


def test_epaper_data_is_not_taken_for_dc_and_tells_the_glass(product):
    driver = Driver()
    stripes = bytes([0xFF, 0x00, 0x81, 0x00] * 50)
    for code, data in ((0x11, [3]), (0x44, [0, 15]), (0x45, [0, 0, 0x27, 1]), (0x4E, [0]), (0x24, stripes)):
        driver.command(code, bytes(data))
    said = product.call("info", product.write("bus.csv", unnamed(driver))).stdout
    assert "likely il3829-128x296" in said and "dc=Channel 1,sck=Channel 2,mosi=Channel 3" in said


def test_map_counts_when_the_panel_is_guessed(product):
    header, *rows = traffic().table(["cs", "dc", "clock_n", "mosi", "rst"])
    inverted = [[*row[:3], 1 - int(row[3]), *row[4:]] for row in rows]
    file = product.write("bus.csv", text([header, *inverted]))
    assert "columns 30 to 35" in product.call("replay", file, "--headless", "--map", "sck=!clock_n").stderr


def test_a_miswired_bus_is_explained_without_panel(product):
    driver = Driver(dc_bits_early=2)
    driver.draw(X, Y, PATCH)
    said = product.call("replay", product.write("bus.vcd", driver.vcd()), "--headless").stderr
    assert "like no built-in panel's" in said and "[dc-inside-byte]" in said


def test_a_recording_leaves_out_the_buses_that_never_move(product):
    product.run("replay", PANEL, product.write("bus.vcd", traffic().vcd()), "--vcd", "again.vcd")
    said = product.call("info", "again.vcd").stdout
    assert "panel.sck" in said and "panel.te" in said and "pclk" not in said
    assert shows(product.run("replay", PANEL, "again.vcd"))


@pytest.mark.parametrize("names, is_swapped", [(["cs", "dc", "mosi", "sck", "rst"], True), (LINES, False)])
def test_swapped_clock_and_data_are_noticed(product, names, is_swapped):
    run = product.run("replay", PANEL, product.write("bus.csv", text(traffic().table(names))))
    assert ("[clock-data-swapped]" in run.stderr) == is_swapped
