"""E-paper through the program: scripts, the demo, --nvm, and `panelsim lut`."""
import random
import re

import pytest
from PIL import Image

PANEL = "il3829-200x200"
# 12 frames towards the new colour for a pixel that changes, then 2 of rest.
LUT = bytes([0x18, 0x18]).ljust(20, b"\0") + bytes([0x75, 0x02]).ljust(10, b"\0")
SET_UP = "cmd 01 C7 00 00\ncmd 3A 1A\ncmd 45 00 00 C7 00\n"
PLAY_LUT = SET_UP + f"cmd 32 {LUT.hex(' ')}\ncmd 24\nrepeat 5000 00\ncmd 21 90\ncmd 22 C7\ncmd 20\nwait-ready\n"


def row(report, label):
    """The numbers in a row of the table, one for each transition."""
    line = next(line for line in report.splitlines() if line.strip().startswith(label))
    return [float(number) for number in re.findall(r"[-+]?[\d.]+", line)]


def test_an_image_is_drawn_by_the_factory_waveform(product):
    art = Image.frombytes("1", (200, 200), random.Random(1).randbytes(5000))
    art.save(product.folder / "art.png")
    run = product.script(PANEL, SET_UP + "cmd 24\nimage art.png\ncmd 22 F7\ncmd 20\n", "--temperature", "10")
    assert run.picture.tobytes() == art.convert("RGB").tobytes()
    assert run.findings == {}
    assert run.report["stats"]["lut_source"] == "OTP WS2"


def test_otp_outlasts_the_run(product):
    program = "cmd 37 C0\ncmd 22 80\ncmd 20\nwait-ready\ncmd 36\nwait-ready\ncmd 2C 9B\ncmd 2A\nwait-ready\n"
    assert product.script(PANEL, program, "--nvm", "otp.json").complaints == []
    product.script(PANEL, "cmd 2D\nread 2 = D0 9B\n", "--nvm", "otp.json", "--bus", "8080-8")
    product.script(PANEL, "cmd 2D\nread 2 = 50 A0\n", "--bus", "8080-8")


@pytest.mark.parametrize("size", [(200, 200), (128, 296), (200, 300), (400, 300)])
def test_the_demo_draws_with_full_and_partial_updates(product, size):
    run = product.run("demo", "il3829-%dx%d" % size)
    assert run.picture.size == size and len(run.picture.getcolors()) == 2
    assert set(run.findings) <= {"ghost-build-up"}
    assert run.report["stats"]["updates"] > run.report["stats"]["updates_since_full_refresh"] > 0


def test_lut_gives_duration_charge_and_shades(product):
    report = product.call("lut", *LUT.hex(" ").split(), "--frame", "20ms", "--volts", "12").stdout
    assert "duration 280.0 ms: 14 frames" in report and "balanced" in report
    assert row(report, "net frames") == [0, -12, 12, 0]
    assert row(report, "net charge") == [0, -2.88, 2.88, 0]
    still_black, to_white, to_black, still_white = row(report, "predicted final shade")
    assert still_black == 0 < to_black < 15 and 85 < to_white < still_white == 100


def test_lut_takes_the_temperature(product):
    assert "WS2" in product.call("lut", "--otp", "--temperature", "10").stdout
    for source in (LUT.hex(), product.write("script.txt", PLAY_LUT)):
        warm, cold = (row(product.call("lut", source, "--temperature", c).stdout, "predicted") for c in ("25", "0"))
        assert cold[1] < warm[1] - 15 and cold[2] > warm[2] + 15
    assert "--temperature" in product.call("lut", LUT.hex(), "--temperature", "warm", status=2).stderr


def test_lut_predicts_what_the_panel_shows(product):
    predicted = row(product.call("lut", LUT.hex()).stdout, "predicted final shade")[2]
    grey = product.script(PANEL, PLAY_LUT, "--view", "optical").picture.getpixel((0, 0))[0]
    reflectance = ((grey / 255 + 0.055) / 1.055) ** 2.4 / 1.8
    assert 100 * (reflectance - 0.03) / (0.45 - 0.03) == pytest.approx(predicted, abs=1)


PASTED = {
    "c": "const uint8_t mine[30] PROGMEM =\n{ // 2 phases {\n" + ", ".join(f"0x{b:02X}" for b in LUT) + ", /* 99 */\n};\n",
    "command first": "{0x32, " + ",".join(hex(b) for b in LUT) + "}",
    "python": "class Display:\n    mine = [\n" + ", ".join(str(b) for b in LUT) + "]  # 30 bytes\n",
    "python bytes": "mine = b'" + "".join(f"\\x{b:02x}" for b in LUT) + "'",
    "rust": "pub const MINE: [u8; 30] = [" + ", ".join(f"0b{b:08b}" for b in LUT) + "];",
    "no braces": ", ".join(hex(b) if b else "0" for b in LUT),
    "dump": LUT[:20].hex(" ") + "\r\n" + LUT[20:].hex(" ") + "\r\n",
    "suffix": " ".join(f"{b:02X}h" for b in LUT),
    "utf-16": LUT.hex(":").encode("utf-16"),
    "script": PLAY_LUT,
}


@pytest.mark.parametrize("form", PASTED)
def test_lut_reads_bytes_as_people_paste_them(product, form):
    file = product.write("pasted.txt", PASTED[form])
    for done in (product.call("lut", file), product.call("lut", "-", stdin=(product.folder / file).read_bytes())):
        assert bytes.fromhex(done.stdout.splitlines()[1]) == LUT


@pytest.mark.parametrize("start", ["pub(crate) const mine: &[u8] = &[", "mine: list[int] = [", "uint8_t Epd::mine[] = {"])
def test_lut_finds_the_name_in_a_declaration(product, start):
    assert product.call("lut", start + ", ".join(map(hex, LUT))).stdout.splitlines()[0] == "mine"


def test_lut_finds_each_waveform_in_a_capture(product):
    product.script(PANEL, PLAY_LUT + "cmd 22 F7\ncmd 20\nwait-ready\n" + PLAY_LUT, "--vcd", "bus.vcd")
    report = product.call("lut", "bus.vcd", "--png", "lut.png").stdout
    assert bytes.fromhex(report.splitlines()[1]) == LUT
    assert report.count("duration") == 2 and "OTP waveform WS4" in report
    product.call("lut", "--otp", "--png", "one.png")
    both, one = Image.open(product.folder / "lut.png"), Image.open(product.folder / "one.png")
    assert both.crop((0, one.height, *both.size)).tobytes() == one.tobytes()


def test_lut_names_arrays_and_fails_strictly_on_imbalance(product):
    source = "".join(f"char {name}[] = {{{', '.join(map(hex, lut))}}};\n" for name, lut in (("good", LUT), ("bad", b"\x19" + LUT[1:])))
    report = product.call("lut", product.write("luts.c", source), "--strict", status=1).stdout
    assert re.search(r"(?s)^good\n.*balanced.*\nbad\n.*dc-imbalance.* 5 frames of VSH on a pixel that stays black", report)


@pytest.mark.parametrize("text, cause", [
    ("", "found 0 bytes"),
    ("{" + "0x11, " * 29 + "}", "found 29 bytes"),
    ("{" + "0x11, " * 20 + "\n0x1G}", "line 2: '0x1G' is not a byte"),
    ("{" + "300, " * 30 + "}", "'300' is not a byte"),
    ("cmd 12\n", "neither writes a LUT"),
])
def test_lut_says_what_is_wrong_with_its_input(product, text, cause):
    product.write("lut.png", "earlier")
    done = product.call("lut", product.write("bad.txt", text), "--png", "lut.png", status=2)
    assert "bad.txt" in done.stderr and cause in done.stderr
    assert (product.folder / "lut.png").read_text() == "earlier"


def test_lut_does_not_draw_over_its_input(product):
    assert "overwrite" in product.call("lut", product.write("lut.txt", LUT.hex()), "--png", "./lut.txt", status=2).stderr
    assert (product.folder / "lut.txt").read_text() == LUT.hex()
