"""The ST7272A and ST7262 through the program: scripts, recordings, the OTP file and the demos."""
import random

import pytest
from PIL import Image, ImageOps

QVGA, WVGA = "st7272a-320x240", "st7262-800x480"
BUSES = [(QVGA, "rgb24,spi3"), (QVGA, "rgb8,i2c"), (WVGA, "rgb24,i2c"), (WVGA, "lvds-vesa"), (WVGA, "lvds-jeida,i2c")]


def save_art(product, panel):
    size = (320, 240) if panel == QVGA else (800, 480)
    blocks = Image.frombytes("RGB", (40, 30), random.Random(1).randbytes(40 * 30 * 3))
    art = blocks.resize(size, Image.NEAREST)
    art.save(product.folder / "art.png")
    return art


@pytest.mark.parametrize("panel, buses", [(QVGA, "rgb8,i2c"), (WVGA, "lvds-vesa")])
def test_a_script_mirrors_its_picture(product, panel, buses):
    art = save_art(product, panel)
    result = product.script(panel, "wait 100ms\nvideo art.png 1\nreg 19 4D\nvideo art.png 2\n", "--bus", buses)
    assert result.picture.tobytes() == ImageOps.mirror(art).tobytes()
    assert result.complaints == []
    stats = result.report["stats"]
    assert stats["video_frames"] == 3
    assert stats["video_v_period_lines"] == (260 if panel == QVGA else 496)


@pytest.mark.parametrize("panel, buses", [(QVGA, "rgb8,i2c"), (WVGA, "lvds-jeida")])
def test_a_recording_of_the_pins_replays(product, panel, buses):
    art = save_art(product, panel)
    product.script(panel, "video art.png 1\n", "--bus", buses, "--vcd", "pins.vcd")
    result = product.run("replay", panel, "pins.vcd", "--bus", buses)
    (product.folder / "pins.vcd").unlink()
    assert result.picture.tobytes() == art.tobytes()
    assert result.complaints == []


def test_a_capture_of_the_negative_lvds_legs_is_enough(product):
    lines = ["$timescale 1ps $end", "$var wire 1 c RXCLK_N $end", "$var wire 1 d RX0_N $end", "$enddefinitions $end", "#0 0c 1d"]
    for word in range(40):
        lines += [f"#{word * 42000 + 12000} 1c", f"#{word * 42000 + 30000} 0c"]
    result = product.run("replay", WVGA, product.write("legs.vcd", "\n".join(lines) + "\n"), "--bus", "lvds-vesa")
    assert result.complaints == []
    assert result.report["stats"]["video_frames"] == 0, "only a receiver that has had clocks counts frames"


def test_only_i2c_reaches_the_unlisted_registers_above_7f(product):
    script = "wait 100ms\nreg E5 19\nreg-read 65 = 00\n"
    assert product.script(QVGA, script, "--bus", "i2c").complaints == ["unknown-command"]
    refused = product.call("replay", product.write("spi.txt", script), "--panel", QVGA, status=2)
    assert "7 address bits" in refused.stderr


def test_the_otp_is_kept_across_runs(product):
    product.script(QVGA, "wait 100ms\nreg 02 2A\npin enprog 1\nreg 60 46\nreg 65 32\n", "--nvm", "otp.bin")
    check = "wait 100ms\nreg-read 02 = 2A\nreg-read 6A = 02\n"
    assert product.script(QVGA, check, "--nvm", "otp.bin").complaints == []
    assert "7F" in product.script(QVGA, check, status=1).stderr


@pytest.mark.parametrize("panel, buses", BUSES)
def test_the_demo_is_clean_and_colourful(product, panel, buses):
    result = product.run("demo", panel, "--bus", buses)
    assert result.findings == {}
    assert result.picture.getcolors(maxcolors=100) is None
