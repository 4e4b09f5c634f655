"""cosim's wiring, errors and cache, and the DPI modules. testbench/suites runs the example hosts."""
import re
import shutil
import subprocess

import pytest
from PIL import Image

from conftest import ROOT

EXAMPLES = ROOT / "examples" / "verilog"
RTL = ROOT / "testbench" / "rtl"


def verilator_version():
    if not shutil.which("verilator"):
        return 0
    return int(re.search(r"\d+", subprocess.run(["verilator", "--version"], capture_output=True, text=True).stdout)[0])


pytestmark = pytest.mark.skipif(verilator_version() < 5, reason="needs Verilator 5")


def pattern(x, y):
    return x & 255, (x >> 2 ^ y >> 2) & 255, y & 255


def assert_shows(picture, formula, bits=(8, 8, 8)):
    def kept(pixel):
        return tuple(channel >> 8 - count for channel, count in zip(pixel, bits))

    for index, pixel in enumerate(picture.getdata()):
        y, x = divmod(index, picture.width)
        expected = formula(x, y)
        assert pixel == expected or kept(pixel) == kept(expected), (x, y)


def test_awkward_paths_delays_split_ports_and_the_cache(product):
    folder = """it's a "folder" $HOME"""
    source = product.write(f"{folder}/my host.sv", (RTL / "reading_host.sv").read_text())
    product.write("inc dir/expected.svh", "localparam [7:0] SECOND_ID_BYTE = 8'h85;\n")
    words = ["cosim", source, "--top", "reading_host", "--panel", "st7789-240x320", "--bus", "8080-8", "--headless",
             "--include", "inc dir", "--define", "HAS_INCLUDE", "--param", "COMMAND=0x04", "--set", "last_id_byte=0x52",
             "--map", "cs=!strobes[2],wr=strobes[1],rd=strobes[0],dc=is_data,d=bus_out+bus_driven+bus_in"]
    passed = product.call(*words)
    assert "the ID is right" in passed.stdout and "130 ms simulated: no findings" in passed.stderr
    assert "building" not in product.call(*words).stderr
    product.write("inc dir/expected.svh", "localparam [7:0] SECOND_ID_BYTE = 8'h86;\n")
    failed = product.call(*words, "--png", "out.png", status=1)
    assert "the ID is 858552" in failed.stdout + failed.stderr and "my_host.sv:30:" in failed.stderr
    assert (product.folder / "out.png").exists()


def test_ports_with_a_prefix_of_their_own_and_no_pixel_clock(product):
    text = (RTL / "smallest_rgb.v").read_text().replace("output pclk,", "").replace("assign pclk = clk;", "")
    product.write("smallest_rgb.v", re.sub(r"\b(de|r|g|b)\b", r"hdmi_\1", text))
    outcome = product.run("cosim", "st7262-800x480", "smallest_rgb.v", "--clock", "clk=25MHz", "--until", "40ms")
    assert "hdmi_de(de)" in outcome.stderr and outcome.picture.getpixel((300, 7)) == (300 & 255, 300 & 255 ^ 7, 7)


def test_verilog_errors_name_the_file_and_line(product):
    source = product.write("my design.v", "module top;\n\n  assign = ;\nendmodule\n")
    assert "my design.v:3:" in product.call("cosim", source, "--top", "top", "--panel", "a035vl01", status=2).stderr


def test_a_namesake_in_an_include_folder_is_not_taken_for_the_source(product):
    product.write("top.v", "module top(output mine);\nendmodule\n")
    product.write("old/top.v", "module top(output other);\nendmodule\n")
    assert "output mine" in product.call("cosim", "top.v", "--include", "old", "--panel", "a035vl01", status=2).stderr


@pytest.mark.parametrize("words, said", [
    (["--clock", "clock=1MHz"], "did you mean 'clk'"),
    (["--clock", "clk"], "clk=50MHz"),
    (["--clock", "clk=1MHz"], "output sck serial_out leds[3:0]"),
    (["--clock", "clk=1MHz", "--map", "mosi=serial_out"], "of the panel: dc"),
    (["--map", "dc=leds"], "4-bit output leds does not fit"),
    (["--map", "dc=leds[4]"], "it is [3:0]"),
    (["--tie", "rst=1,leds=2"], "leds is not an input"),
    (["--set", "sck=1"], "sck is not an input"),
])
def test_wiring_mistakes_are_explained(product, words, said):
    source = product.write("top.v", "module top(input clk, output sck, serial_out, output [3:0] leds);\nendmodule\n")
    assert said in product.call("cosim", source, "--panel", "st7789-240x320", *words, status=2).stderr


def test_clocks_beyond_the_limits_are_refused(product):
    clocks = [f"c{number}" for number in range(9)]
    source = product.write("top.v", f"module top(input {', '.join(clocks)}, output sck, mosi, dc);\nendmodule\n")
    for option, said in (",".join(f"{clock}=1MHz" for clock in clocks), "at most 8 clocks"), ("c0=11GHz", "limit of 10 GHz"):
        assert said in product.call("cosim", source, "--panel", "st7789-240x320", "--clock", option, status=2).stderr


def run_testbench(product, testbench, arguments=""):
    out = product.build / testbench.stem
    said = product.tool("env", "-u", "MAKEFLAGS", "make", "-C", EXAMPLES, f"TESTBENCH={testbench}", f"BUILD={product.build}",
                        f"OUT={out}", f"LDFLAGS={' '.join(product.sanitizers)}", f"ARGS={arguments}").stdout
    return said, lambda name: Image.open(out / name).convert("RGB")


def test_the_other_modules_and_their_bulk_calls(product):
    said, picture = run_testbench(product, RTL / "other_modules.sv")
    assert "\nsda is 0\n" in said and "\ntouched\n" in said
    assert_shows(picture("frame.png"), lambda x, y: tuple((800 * y + x).to_bytes(3, "big")))
    assert_shows(picture("green.png"), lambda x, y: (0, 255, 0), (5, 6, 5))
    assert_shows(picture("paper.png"), lambda x, y: (255 * (x >> 5 & 1 ^ y >> 5 & 1),) * 3)


def test_modules_in_a_testbench_of_ones_own(product):
    def widened(x, y):
        red, green, blue = pattern(x, y)
        # RAMCTRL's reset value gives red and blue the low bit of green as their sixth.
        six_bits = red >> 3 << 1 | green >> 2 & 1, green >> 2, blue >> 3 << 1 | green >> 2 & 1
        return tuple(channel << 2 | channel >> 4 for channel in six_bits)

    golden = Image.new("RGB", (240, 240))
    golden.putdata([widened(x, y) for y in range(240) for x in range(240)])
    golden.putpixel((7, 9), (1, 2, 3))
    golden.save(product.folder / "golden.png")
    said, picture = run_testbench(product, EXAMPLES / "own_testbench.sv", f"+golden={product.folder}/golden.png")
    assert "\n1 pixels differ" in said and "\n0 warnings and errors" in said
    assert_shows(picture("pins.png"), pattern, (5, 6, 5))
    assert_shows(picture("lines.png"), lambda x, y: (x // 2, 0, y))
