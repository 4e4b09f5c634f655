#!/usr/bin/env python3
"""Writes the sample captures in this folder. They are computed, not recorded from hardware."""
import gzip
import math
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

Colour = tuple[int, int, int]
Change = tuple[int, int]  # nanoseconds, and the levels of all lines

LINES = ("cs", "dc", "sck", "mosi", "rst")
CS, DC, SCK, MOSI, RST = (1 << bit for bit in range(len(LINES)))
MS = 1_000_000


class Driver:
    """An ST7789 driver on 4-line SPI in mode 0, as a list of changes."""

    def __init__(self, half_period: int = 50, dc_bits_early: int = 0) -> None:
        self.half_period, self.dc_bits_early = half_period, dc_bits_early
        self.now = 1000
        self.changes: list[Change] = [(0, CS | DC | RST)]

    def drive(self, lines: int, levels: int, hold: int) -> None:
        new = self.changes[-1][1] & ~lines | levels
        if new != self.changes[-1][1]:
            self.changes.append((self.now, new))
        self.now += hold

    def command(self, code: int, data: bytes = b"") -> None:
        self.drive(CS | DC, 0, 2 * self.half_period)
        first_data_bit = 8 - self.dc_bits_early if data else 8
        for index, bit in enumerate(byte >> shift & 1 for byte in bytes([code]) + data for shift in range(7, -1, -1)):
            self.drive(SCK | MOSI | DC, MOSI * bit | DC * (index >= first_data_bit), self.half_period)
            self.drive(SCK, SCK, self.half_period)
        self.drive(SCK, 0, 2 * self.half_period)
        self.drive(CS, CS, 4 * self.half_period)

    def wake(self) -> None:
        self.drive(RST, 0, MS)
        self.drive(RST, RST, 125 * MS)
        self.command(0x11)
        self.now += 125 * MS
        self.command(0x3A, b"\x55")
        self.command(0x21)

    def draw(self, x: int, y: int, rows: Sequence[Sequence[Colour]]) -> None:
        for code, first, size in ((0x2A, x, len(rows[0])), (0x2B, y, len(rows))):
            self.command(code, first.to_bytes(2, "big") + (first + size - 1).to_bytes(2, "big"))
        pixels = ((r >> 3 << 11 | g >> 2 << 5 | b >> 3).to_bytes(2, "big") for row in rows for r, g, b in row)
        self.command(0x2C, b"".join(pixels))

    def samples(self, period: int) -> bytes:
        """A byte for each sample, as an analyser takes them."""
        ends = [time for time, _ in self.changes[1:]] + [self.now]
        return b"".join(bytes([levels]) * (-(-end // period) + (-time // period))
                        for (time, levels), end in zip(self.changes, ends))

    def vcd(self) -> str:
        header = ["$timescale 1ns $end", "$scope module board $end"]
        header += [f"$var wire 1 {chr(97 + bit)} {name} $end" for bit, name in enumerate(LINES)]
        return "\n".join([*header, "$upscope $end", "$enddefinitions $end", *self._vcd_changes(), f"#{self.now}", ""])

    def _vcd_changes(self) -> Iterator[str]:
        before = ~self.changes[0][1]
        for time, levels in self.changes:
            yield f"#{time}"
            yield from (f"{levels >> bit & 1}{chr(97 + bit)}" for bit in range(len(LINES)) if (levels ^ before) >> bit & 1)
            before = levels

    def table(self, names: Sequence[str] = LINES) -> list[list[str]]:
        """The rows of Logic 2's raw CSV."""
        return [["Time [s]", *names]] + [[f"{time / 1e9:.9f}", *(str(levels >> bit & 1) for bit in range(len(LINES)))]
                                         for time, levels in [*self.changes, (self.now, self.changes[-1][1])]]


def write_zip(path: Path, members: dict[str, bytes]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def write_session(path: Path, samples: bytes, rate: str, names: Sequence[str], unit: int = 1,
                  chunk: int = 4 << 20) -> None:
    probes = "".join(f"probe{number}={name}\n" for number, name in enumerate(names, 1) if name)
    metadata = f"[device 1]\ncapturefile=logic-1\ntotal probes={len(names)}\nsamplerate={rate}\n{probes}unitsize={unit}\n"
    chunks = {f"logic-1-{start // chunk + 1}": samples[start:start + chunk] for start in range(0, len(samples), chunk)}
    write_zip(path, {"version": b"2", "metadata": metadata.encode(), **chunks})


def is_in_digit(x: float, y: float, segments: str) -> bool:
    """Seven segments around the origin, 20 pixels wide and 44 high."""
    across = {"a": -22, "g": 0, "d": 22}
    upright = {"f": (-11, -11), "b": (11, -11), "e": (-11, 11), "c": (11, 11)}
    return any(math.hypot(max(abs(x) - 7, 0), y - across[name]) < 3.2 if name in across
               else math.hypot(x - upright[name][0], max(abs(y - upright[name][1]) - 7, 0)) < 3.2 for name in segments)


def thermostat(x: int, y: int) -> Colour:
    """A screen of 240x280: a status bar, a dial that reads 21 degrees, and three buttons."""
    across, down = x - 119.5, y - 137.5
    radius, angle = math.hypot(across, down), math.degrees(math.atan2(across, -down))
    if y < 28:
        is_bar = 14 <= x < 42 and x % 7 < 5 and 22 - x // 7 * 3 <= y < 22
        is_battery = (196 <= x < 224 and 8 <= y < 21) or (224 <= x < 227 and 12 <= y < 17)
        return (240, 240, 240) if is_bar else (96, 216, 120) if is_battery else (40, 72, 136)
    if 72 < radius < 90 and abs(angle) < 135 and (angle + 135) % 10 < 7.5:
        warmth = int(angle + 135) // 10 * 12
        return (24 + warmth, 176 - warmth // 4, 255 - warmth) if angle < 55 else (56, 64, 80)
    is_degree = 4 < math.hypot(across - 42, down + 19) < 7.5
    if is_degree or is_in_digit(across + 20, down, "abged") or is_in_digit(across - 6, down, "bc"):
        return (248, 248, 248)
    for centre, colour in ((48, (48, 144, 248)), (120, (96, 104, 128)), (192, (248, 128, 48))):
        if math.hypot(max(abs(x - centre) - 18, 0), y - 250) < 14:
            dx, dy = abs(x - centre), abs(y - 250)
            is_sign = (dx < 7 and dy < 2 and centre != 120) or (dx < 2 and dy < 7 and centre != 48)
            return (248, 248, 248) if is_sign else colour
    return (16, 20, 32)


def write_thermostat(path: Path, row_offset: int, names: Sequence[str]) -> None:
    driver = Driver()
    driver.wake()
    for top in range(0, 280, 40):
        driver.draw(0, top + row_offset, [[thermostat(x, y) for x in range(240)] for y in range(top, top + 40)])
    driver.command(0x29)
    driver.now += 40 * MS
    write_session(path, driver.samples(25), "40 MHz", names)


def main() -> None:
    folder = Path(__file__).parent
    write_thermostat(folder / "thermostat.sr", 20, ["CS", "DC", "SCK", "MOSI", "RST"])
    write_thermostat(folder / "missing-offset.sr", 0, [f"D{bit}" for bit in range(len(LINES))])

    hasty = Driver(dc_bits_early=1)
    hasty.wake()
    hasty.draw(0, 0, [[(248, 0, 0)] * 4] * 4)
    hasty.command(0x29)
    (folder / "dc-too-early.vcd.gz").write_bytes(gzip.compress(hasty.vcd().encode(), mtime=0))


if __name__ == "__main__":
    main()
