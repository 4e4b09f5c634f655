"""The limits of docs/limits.md, each tried under a memory cap; and small inputs that stand for a long time."""
import gzip
import io
import json
import resource
import struct
import zipfile
import zlib

import pytest
from PIL import Image, ImageSequence

PANEL = "st7789-135x240"
MEMORY_CAP = 256 << 20
MB = 1 << 20


def capped(product, *words, status):
    def cap():
        # Generous for any of these runs, but an endless one is ended.
        resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
        if not product.sanitizers:  # they reserve terabytes
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    return product.call(*words, status=status, preexec_fn=cap).stderr


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def declarations(names):
    return "".join(f"$var wire 1 ! {name} $end\n" for name in names)


def png_of_size(width, height):
    def chunk(content):
        return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))

    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)) + chunk(b"IDAT")


def panel_file(**keys):
    return json.dumps({"format": 1, "chip": "st7789v2", **keys})


SPI_HEADER = "$var wire 1 a sck $end $var wire 1 b mosi $end $var wire 1 c dc $end $enddefinitions $end\n"
# Functions, so that a large input is made only by the test that needs it.
REPLAYS = {
    "line": (lambda: "cmd 2C\ndata" + " 00" * 3 * MB, "limit of 8 MB"),
    "gzipped-line": (lambda: gzip.compress(b"cmd 2C\n") + gzip.compress(b"0" * MB) * 1000, "limit of 8 MB"),
    "repeat": (lambda: "repeat 536870913 00 00", "limit of 1073741824 bytes"),
    "read": (lambda: "cmd 2E\nread 1048577", "1048576"),
    "frames": (lambda: "video huge.png 100001", "100000"),
    "picture": (lambda: "cmd 2C\nimage huge.png", "limit of 8192"),
    "clock": (lambda: "clock 5GHz", "limit of 4 GHz"),
    "time": (lambda: "wait 700h\nwait 700h", "limit of 30 days"),
    "slow-transfer": (lambda: "clock 1\ncmd 2C\nrepeat 1000000 00", "the longest run"),
    "wait-for-pin": (lambda: "start running\ncmd 35 00\nwait-pin bl 0", "has not changed in"),
    "vcd-word": (lambda: SPI_HEADER + "#0 b" + "1" * 9 * MB + " a\n", "limit of 8 MB"),
    "vcd-section": (lambda: "$var wire 1 a sck $end $comment " + "word " * 2 * MB, "limit of 8 MB"),
    "signals": (lambda: declarations(range(200001)), "limit of 200000 signals"),
    "name": (lambda: declarations(["n" * 1025]), "limit of 1024 bytes"),
    "names": (lambda: declarations(["n" * 1000] * 17000), "16 MB of names"),
    "nesting": (lambda: "$scope module m $end\n" * 129, "limit of 128 levels"),
    "columns": (lambda: "Time," + "a," * 5000 + "\n", "limit of 4096"),
    "channels": (lambda: zipped({"metadata": "probe999=a\nunitsize=1\n"}), "limit of 256"),
    "sample-size": (lambda: zipped({"metadata": "probe1=a\nunitsize=4000000000\n"}), "limit of 256"),
    "description": (lambda: zipped({"metadata": " " * 3 * MB}), "limit of 2 MB"),
    "members": (lambda: (b"PK\3\4" + bytes(22) + b"\1\0\0\0a") * 65536, "limit of 65535 members"),
    "decoded-row": (lambda: "Time[s],Packet ID,Address,Read/Write,Data\n0.1,0,0x3C,Write," + "0x00 " * 513 + "\n", "limit of 512"),
    "member-name": (lambda: zipped({"n" * 256: ""}), "names of 255 bytes"),
}

PANEL_FILES = {
    "width": (lambda: panel_file(glass={"width": 100000}), "240"),
    "offset": (lambda: panel_file(glass={"y_offset": 2**31}), "glass.y_offset"),
    "curve": (lambda: panel_file(optics={"curve": [[i / 100, i / 300] for i in range(257)]}), "256"),
    "size": (lambda: panel_file(name="n" * 17 * MB), "limit"),
    "nesting": (lambda: "[" * 100000, "limit of 1000 levels"),
    "values": (lambda: "[" + "0," * 7 * MB + "0]", "limit of 1000000 values"),
}


@pytest.mark.parametrize("limit", REPLAYS)
def test_an_input_beyond_a_limit_is_refused(product, limit):
    make, said = REPLAYS[limit]
    product.write("huge.png", png_of_size(8193, 8193))
    assert said in capped(product, "replay", product.write("input", make()), "--panel", PANEL, "--headless", status=2)


@pytest.mark.parametrize("limit", PANEL_FILES)
def test_a_panel_file_beyond_a_limit_is_refused(product, limit):
    make, said = PANEL_FILES[limit]
    assert said in capped(product, "demo", "--panel", product.write("panel.json", make()), "--headless", status=2)


@pytest.mark.parametrize("words, said", [
    (["demo", *["--why=1,1"] * 1025], "limit of 1024"),
    (["run", "--map", "dc=" + "n" * 256, "true"], "limit of 255"),
    (["run", "--spi-bufsiz", "1048577", "true"], "1048576"),
    (["avr", "/dev/zero"], f"limit of {64 * MB}"),
])
def test_a_command_line_beyond_a_limit_is_refused(product, words, said):
    assert said in capped(product, *words[:1], "--panel", PANEL, *words[1:], status=2)


@pytest.mark.parametrize("cases, said", [([{}] * 10001, "limit of 10000"),
                                         ([{"name": "a", "demo": PANEL, "ignore": [[0, 0, 1, 1]] * 65}], "up to 64")])
def test_a_suite_beyond_a_limit_is_refused(product, cases, said):
    suite = product.write("big.suite.json", json.dumps({"format": 1, "cases": cases}))
    assert said in capped(product, "test", suite, status=2)


def test_a_table_is_found_under_a_long_title_but_not_under_a_longer_one(product):
    table = "Time [s],sck,mosi,dc\n0,0,0,0\n0.001,1,0,0\n0.002,0,1,0\n"
    for line, most in ("title\n", 1000), ("t" * 1023 + "\n", 512):
        capped(product, "info", product.write("within.csv", line * (most - 5) + table), status=0)
        assert "beyond.csv" in capped(product, "info", product.write("beyond.csv", line * most + table), status=2)


def test_only_the_lowest_bits_of_a_vector_can_be_mapped(product):
    dump = product.write("wide.vcd", "$var wire 80 w wide [79:0] $end " + SPI_HEADER + "#0 0a\n#5 1a\n")
    words = "replay", dump, "--panel", PANEL, "--headless", "--map"
    capped(product, *words, "dc=wide[63]", status=0)
    assert "lowest 64 bits" in capped(product, *words, "dc=wide[64]", status=2)


def test_a_file_with_no_end_is_refused(product):
    assert "limit" in capped(product, "demo", "--panel", "/dev/zero", status=2)
    assert "/dev/zero" in capped(product, "replay", "/dev/zero", "--panel", PANEL, status=2)


PULSING = {PANEL: "start running\ncmd 35 00\n", "a035vl01": "start running\ntouch 4 4\n"}


@pytest.mark.parametrize("panel, script", [*PULSING.items(), ("il3829-128x296", "cmd 22 F7\ncmd 20\n")])
def test_a_month_of_idle_time_is_no_work(product, panel, script):
    movie = ["--movie", "movie.png"] * (panel != "a035vl01")
    capped(product, "replay", product.write("month", script + "wait 719h"), "--panel", panel, "--report", "r.json", *movie, status=0)
    assert json.loads((product.folder / "r.json").read_text())["duration_ns"] // (3600 * 10**9) == 719


def test_a_movie_picks_up_after_a_long_pause(product):
    fills = "".join(f"cmd 2C\nrepeat 76800 {colour}\nwait 100ms\n" for colour in ("F8 00", "07 E0", "00 1F"))
    product.script(PANEL, "start running\ncmd 3A 55\nclock 60MHz\nwait 10h\n" + fills, "--movie", "movie.png")
    with Image.open(product.folder / "movie.png") as movie:
        seen = {tuple(level > 127 for level in frame.convert("RGB").getpixel((9, 9))) for frame in ImageSequence.Iterator(movie)}
    assert {(1, 0, 0), (0, 1, 0), (0, 0, 1)} <= seen


def test_a_month_of_pulses_is_not_recorded(product):
    month = product.write("month", PULSING[PANEL] + "wait 719h")
    assert "limit of 5000000" in capped(product, "replay", month, "--panel", PANEL, "--vcd", "pins.vcd", status=2)
    assert [path.name for path in product.folder.iterdir()] == ["month"]


def test_a_long_number_is_no_byte_of_a_waveform(product):
    assert "123456789" in capped(product, "lut", product.write("lut.txt", "10 12345678901234567"), status=2)
