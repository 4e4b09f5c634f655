"""The ST7789V2 through the program: its page's example, its modules and its demo."""
import re

import pytest
from PIL import Image

BUSES = [bus + series for bus in ("spi4", "spi3", "8080-8", "8080-9", "8080-16", "8080-18") for series in ("", "-ii")]
MODULES = ["240x320", "240x320-tn", "240x240", "135x240", "170x320", "172x320", "240x280"]
START = "cmd 11\nwait 5ms\ncmd 3A 55\ncmd 29\n"


def page(product):
    return (product.root / "docs" / "st7789v2.md").read_text()


def colours(picture):
    return {(r >> 3, g >> 2, b >> 3) for _, (r, g, b) in picture.getcolors(picture.width * picture.height)}


def test_the_first_example_of_the_page_shows_red(product):
    outcome = product.script("st7789-240x240", page(product).split("```")[1])
    assert colours(outcome.picture) == {(31, 0, 0)}
    assert not outcome.findings
    assert outcome.report["stats"]["written_pixels"] == 240 * 240


@pytest.mark.parametrize("module", MODULES)
def test_the_offsets_on_the_page_cover_the_glass(product, module):
    row = re.search(rf"^\| `st7789-{module}` \| (\w+) \|(.*)\|$", page(product), re.MULTILINE)
    for order, offset in zip((0x00, 0x60, 0xC0, 0xA0), row[2].split("|")):
        width, height = (int(side) for side in re.findall(r"\d+", module)[::-1 if order & 0x20 else 1])
        x, y = (int(part) for part in offset.split(","))
        columns, rows = ((first << 16 | first + count - 1).to_bytes(4, "big").hex(" ")
                         for first, count in ((x, width), (y, height)))
        inversion = "cmd 21\n" if row[1] == "IPS" else ""
        fill = f"cmd 36 {order:02X}\ncmd 2A {columns}\ncmd 2B {rows}\ncmd 2C\nrepeat {width * height} 07 E0\n"
        outcome = product.script(f"st7789-{module}", START + inversion + fill)
        assert colours(outcome.picture) == {(0, 63, 0)}
        assert set(outcome.findings) <= {"tearing"}


@pytest.mark.parametrize("module, bus", list(zip(MODULES * 2, BUSES)))
def test_the_demo_has_no_finding_and_never_tears(product, module, bus):
    outcome = product.run("demo", f"st7789-{module}", "--bus", bus)
    assert not outcome.findings
    assert outcome.report["stats"]["memory_writes"] > 5
    assert len(colours(outcome.picture)) > 100


def test_the_rgb_example_of_the_page_shows_its_picture(product):
    Image.new("RGB", (240, 320), (255, 130, 0)).save(product.folder / "picture.png")
    outcome = product.script("st7789-240x320", START + "cmd 21\n" + page(product).split("```")[3], "--bus", "spi4")
    assert colours(outcome.picture) == {(31, 32, 0)}
    assert not outcome.findings


def test_a_programmed_id_is_there_in_the_next_run(product):
    product.script("st7789-240x320", "cmd FA 5A 69 EE 04\ncmd EC 01\ncmd FC 02 37\ncmd FE 29 A5\n", "--nvm", "chip.nvm")
    product.script("st7789-240x320", "cmd 04\nread 3 = 85 85 37\n", "--nvm", "chip.nvm")
    assert "85 85 52" in product.script("st7789-240x320", "cmd 04\nread 3 = 85 85 37\n", status=1).stderr


def vcd(widths, steps):
    """A dump with a step every 100 ns."""
    lines = ["$timescale 100ns $end", *(f"$var wire {width} {name} {name} $end" for name, width in widths.items()),
             "$enddefinitions $end"]
    for time, step in enumerate(steps):
        lines += [f"#{time}", *(f"b{value:b} {name}" for name, value in step.items())]
    return "\n".join(lines) + f"\n#{len(steps)}\n"


def nine_bit_words(*words, second_lane=0):
    steps = [{"cs": 1, "sck": 0, "mosi": 0}, {"cs": 0}]
    for word in words:
        for bit in range(8, -1, -1):
            steps += [{"sck": 0, "mosi": word >> bit & 1, "dc": second_lane >> bit & 1}, {"sck": 1}]
    return steps + [{"sck": 0}, {"cs": 1}]


SERIAL_PINS = {"cs": 1, "sck": 1, "mosi": 1, "dc": 1}


def test_the_pin_labelled_dc_is_the_second_lane(product):
    steps = nine_bit_words(0xE7, 0x110, 0x2C, 0x1F8, second_lane=0x11F)
    dump = product.write("bus.vcd", vcd(SERIAL_PINS, steps))
    outcome = product.run("replay", "st7789-240x320", dump, "--bus", "spi3")
    assert colours(outcome.picture.crop((0, 0, 1, 1))) == {(31, 0, 31)}


@pytest.mark.parametrize("is_split", [False, True])
def test_the_rgb_port_takes_565_colours_by_name(product, is_split):
    widths, colour = {"r": 5, "g": 6, "b": 5}, {"r": 0x11, "g": 0x05, "b": 0x1C}
    if is_split:
        colour = {f"{name}{bit}": colour[name] >> bit & 1 for name in widths for bit in range(widths[name])}
        widths = dict.fromkeys(colour, 1)
    steps = [{"hsync": 1, "vsync": 1, "de": 0, "pclk": 0, "cs": 1, **colour}]
    steps += nine_bit_words(0x2A, 0x100, 0x100, 0x100, 0x103, 0x2B, 0x100, 0x100, 0x100, 0x101, 0xB0, 0x110, 0x1F0)
    for y in range(8):
        for x in range(30):
            steps += [{"pclk": 0, "hsync": x > 1, "vsync": y > 1, "de": 4 <= y < 6 and 20 <= x < 24}, {"pclk": 1}]
    pins = SERIAL_PINS | widths | dict.fromkeys(("hsync", "vsync", "de", "pclk"), 1)
    outcome = product.run("replay", "st7789-240x320", product.write("bus.vcd", vcd(pins, steps)), "--bus", "spi3")
    assert colours(outcome.picture.crop((0, 0, 4, 2))) == {(0x11, 0x05, 0x1C)}
