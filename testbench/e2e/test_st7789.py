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
