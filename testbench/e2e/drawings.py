"""Pictures and scripts for the tests of the window and the recorders."""
import random

from PIL import Image

SQUARE = "st7789-240x240"
# RAMCTRL widens red and blue with their own top bit, so that pure colours stay pure.
WAKE = "pin rst 0\nwait 20us\npin rst 1\nwait 120ms\ncmd 11\nwait 120ms\ncmd 3A 55\ncmd B0 00 E0\ncmd 21\n"
RED, GREEN, BLUE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
RGB565 = {RED: "F8 00", GREEN: "07 E0", BLUE: "00 1F", BLACK: "00 00"}


def fill(colour, x=0, y=0, width=240, height=240):
    return (f"cmd 2A 00 {x:02X} 00 {x + width - 1:02X}\ncmd 2B 00 {y:02X} 00 {y + height - 1:02X}\n"
            f"cmd 2C\nrepeat {width * height} {RGB565[colour]}\n")


def noise(width, height, levels=(0, 255), seed=1):
    """With the default levels it is exact in every pixel format."""
    return Image.frombytes("RGB", (width, height), bytes(random.Random(seed).choices(levels, k=width * height * 3)))


def same(a, b):
    return a.size == b.size and a.convert("RGB").tobytes() == b.convert("RGB").tobytes()
