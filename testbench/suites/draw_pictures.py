#!/usr/bin/env python3
"""Draws the suites' source and golden pictures from formulas, into pictures/ or the folder given.

No golden here comes from the simulator, so never run these suites with --update.
"""
import sys
from collections.abc import Callable
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "traces" / "samples"))
from generate import Colour, thermostat

Formula = Callable[[int, int], Colour]

BLACK, WHITE = (0, 0, 0), (255, 255, 255)
BARS = [WHITE, (255, 255, 0), (0, 255, 255), (0, 255, 0), (255, 0, 255), (255, 0, 0), (0, 0, 255), BLACK]


def pattern(x: int, y: int) -> Colour:
    """The one of examples/verilog/test_pattern.v."""
    return x & 255, (x >> 2 ^ y >> 2) & 255, y & 255


def as_rgb565(formula: Formula) -> Formula:
    """As an ST7789V2 shows it: RAMCTRL's reset value gives red and blue the low bit of green as their sixth."""
    def widened(six_bits: int) -> int:
        return six_bits << 2 | six_bits >> 4

    def shown(x: int, y: int) -> Colour:
        red, green, blue = formula(x, y)
        sixth = green >> 2 & 1
        return widened(red >> 3 << 1 | sixth), widened(green >> 2), widened(blue >> 3 << 1 | sixth)

    return shown


def bars(height: int, first_row: int) -> Formula:
    return as_rgb565(lambda _, y: BARS[(y + first_row) // height % len(BARS)])


def rings(x: int, y: int) -> Colour:
    """Black and white, and like none of its mirror images."""
    return WHITE if int(((x - 60) ** 2 + (y - 35) ** 2) ** 0.5) // 9 % 2 else BLACK


PICTURES: dict[str, tuple[int, int, Formula]] = {
    "rgb565-240x240": (240, 240, as_rgb565(pattern)),
    "rgb565-240x320": (240, 320, as_rgb565(pattern)),
    "pattern-320x240": (320, 240, pattern),
    "mirrored-320x240": (320, 240, lambda x, y: pattern(319 - x, y)),
    "pattern-800x480": (800, 480, pattern),
    "mirrored-800x480": (800, 480, lambda x, y: pattern(799 - x, y)),
    "painted-800x480": (800, 480, lambda x, y: WHITE if (x // 16, y // 16) == (300 // 16, 200 // 16) else pattern(x, y)),
    "rings-200x200": (200, 200, rings),
    "chequers-200x200": (200, 200, lambda x, y: WHITE if (x ^ y) >> 5 & 1 else BLACK),
    "bars-135x240": (135, 240, bars(30, 0)),
    "bars-240x320": (240, 320, bars(40, 40)),
    "bounce-240x240": (240, 240, as_rgb565(lambda x, y: BARS[x // 30] if y < 160 else BLACK)),
    "thermostat-240x280": (240, 280, as_rgb565(thermostat)),
    "thermostat-too-high-240x280": (240, 280, as_rgb565(lambda x, y: thermostat(x, y + 20) if y < 260 else BLACK)),
}


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "pictures"
    for name, (width, height, formula) in PICTURES.items():
        picture = Image.new("RGB", (width, height))
        picture.putdata([formula(x, y) for y in range(height) for x in range(width)])
        picture.save(folder / f"{name}.png")


if __name__ == "__main__":
    main()
