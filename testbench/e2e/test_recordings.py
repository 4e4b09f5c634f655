"""--movie, --vcd, --save-script and --why."""
import re

import pytest
from drawings import BLUE, GREEN, RED, SQUARE, WAKE, fill, noise, same
from PIL import Image, ImageChops, ImageSequence, ImageStat

PATCH = fill(GREEN, 10, 20, 30, 40)
STORY = WAKE + fill(RED) + "cmd 29\nwait 300ms\n" + PATCH + "wait 500ms\n" + fill(BLUE, 100, 100, 8, 8)


def frames_of(path):
    return [(frame.convert("RGB"), frame.info["duration"]) for frame in ImageSequence.Iterator(Image.open(path))]


@pytest.mark.parametrize("name, kind", [("run.png", "PNG"), ("run.GIF", "GIF")])
def test_movie_shows_each_picture_for_its_simulated_time(product, name, kind):
    outcome = product.script(SQUARE, STORY, "--movie", name)
    frames = frames_of(product.folder / name)
    assert Image.open(product.folder / name).format == kind
    assert same(frames[-1][0], outcome.picture)
    patched = Image.new("RGB", (240, 240), RED)
    patched.paste(GREEN, (10, 20, 40, 60))
    assert 460 <= sum(duration for frame, duration in frames if same(frame, patched)) <= 540
    assert abs(sum(duration for _, duration in frames[:-1]) - outcome.report["duration_ns"] / 1e6) <= 60


@pytest.mark.parametrize("name, levels, error", [("a.png", range(256), 0), ("a.gif", (0, 90, 255), 0), ("a.gif", range(256), 20)])
def test_movie_keeps_noise(product, name, levels, error):
    art = noise(320, 240, levels)
    art.save(product.folder / "art.png")
    product.script("st7272a-320x240", "video art.png 3\n", "--start", "running", "--movie", name, "--rotate", "90")
    last = frames_of(product.folder / name)[-1][0]
    assert max(ImageStat.Stat(ImageChops.difference(last, art.rotate(-90, expand=True))).mean) <= error


def test_movie_of_an_idle_hour_is_small(product):
    product.script(SQUARE, WAKE + fill(RED) + "cmd 29\nwait 3600s\n" + fill(BLUE), "--movie", "run.png")
    durations = [duration for _, duration in frames_of(product.folder / "run.png")]
    assert len(durations) < 10 and abs(max(durations) - 3600e3) <= 1000


def test_movie_in_another_format_is_refused(product):
    product.write("run.mp4", "earlier")
    done = product.call("replay", product.write("s.txt", STORY), "--panel", SQUARE, "--movie", "run.mp4", status=2)
    assert "GIF" in done.stderr and (product.folder / "run.mp4").read_text() == "earlier"


def test_vcd_has_the_panels_answers_for_sigrok(product):
    product.script(SQUARE, WAKE + "cmd 35 00\ncmd DA\nread 1\nwait 50ms\n", "--vcd", "pins.vcd", "--until", "290ms")
    dump = (product.folder / "pins.vcd").read_text()
    codes = {name: code for code, name in re.findall(r"\$var wire 1 (\S+) (\w+)", dump)}
    assert {"cs", "dc", "sck", "mosi", "rst", "te"} <= set(codes)
    assert dump.count(f"\n1{codes['te']}\n") in (3, 4)  # 50 ms at 60 pulses a second
    said = product.tool("sigrok-cli", "-I", "vcd:compress=10", "-i", "pins.vcd", "-P", "spi:clk=sck:mosi=mosi:cs=cs",
                        "-A", "spi=mosi-data").stdout
    assert re.findall(r": (\w\w)", said) == ["11", "3A", "55", "B0", "00", "E0", "21", "35", "00", "DA", "85"]


@pytest.mark.parametrize("bus", ["spi4", "spi3", "8080-8", "8080-9", "8080-16", "8080-18-ii"])
def test_vcd_and_saved_script_replay_to_the_same_picture(product, bus):
    art = noise(24, 16)
    art.save(product.folder / "art.png")
    text = WAKE + "cmd 29\n" + PATCH + "cmd 2A 00 64 00 7B\ncmd 2B 00 00 00 0F\ncmd 2C\nimage art.png\n"
    first = product.script(SQUARE, text, "--bus", bus, "--vcd", "pins.vcd")
    assert same(first.picture.crop((100, 0, 124, 16)), art)
    second = product.run("replay", SQUARE, "pins.vcd", "--bus", bus, "--start", "cold", "--save-script", "saved.txt")
    third = product.run("replay", SQUARE, "saved.txt", "--bus", bus)
    assert same(second.picture, first.picture) and same(third.picture, first.picture)
    assert first.complaints == second.complaints == third.complaints


@pytest.mark.parametrize("clock", ["", "clock 2MHz\n"])
def test_saved_script_is_short_and_keeps_the_time(product, clock):
    first = product.script(SQUARE, clock + STORY, "--save-script", "saved.txt")
    saved = (product.folder / "saved.txt").read_text()
    assert "repeat 57600 F8 00" in saved and "cmd 3A 55  # COLMOD" in saved
    second = product.run("replay", SQUARE, "saved.txt")
    assert second.complaints == [] and abs(second.report["duration_ns"] - first.report["duration_ns"]) < 1e6


def test_saved_script_starts_running_if_the_run_did(product):
    first = product.script(SQUARE, fill(RED, 10, 20, 30, 40), "--start", "running", "--save-script", "saved.txt")
    second = product.run("replay", SQUARE, "saved.txt")
    assert second.picture.getpixel((10, 20))[0] > 240 and same(first.picture, second.picture)


def test_saved_script_keeps_video_frames_beside_it(product):
    art = noise(320, 240, range(256))
    art.save(product.folder / "art.png")
    noise(320, 240, seed=2).save(product.folder / "before.png")
    (product.folder / "out").mkdir()
    product.script("st7272a-320x240", "video before.png 2\nvideo art.png 3\n", "--start", "running",
                   "--save-script", "out/my run.txt")
    assert len(list((product.folder / "out").glob("*.png"))) == 2
    assert re.findall(r"video \S+ (\d+)", (product.folder / "out/my run.txt").read_text()) == ["2", "3"]
    assert same(product.run("replay", "st7272a-320x240", "out/my run.txt").picture, art)


def test_why_names_the_address_and_the_write(product):
    text = WAKE + "cmd 29\n" + fill(GREEN, 52 + 10, 40 + 20, 30, 40)
    said = product.script("st7789-135x240", text, "--why", "12,25", "--why", "0,0").stdout
    written, unwritten = said.split("pixel 0,0")
    assert "#00FF00" in written and "RAM column 64, row 65" in written and "RAMWR" in written
    assert "never" in unwritten


def test_why_takes_the_pixel_as_the_turned_picture_shows_it(product):
    outcome = product.script(SQUARE, STORY, "--rotate", "90", "--why", "219,10")
    assert outcome.picture.getpixel((219, 10)) == GREEN and "RAM column 10, row 20" in outcome.stdout


@pytest.mark.parametrize("question, cause", [("240,0", "239,239"), ("12", "X,Y"), ("1,2,3", "one pixel")])
def test_why_refuses_what_is_no_pixel(product, question, cause):
    done = product.call("replay", product.write("s.txt", STORY), "--panel", SQUARE, "--why", question, status=2)
    assert cause in done.stderr
