"""Options, panel files, reports, and what becomes of the user's files when a run goes wrong."""
import json
import resource
import signal
import subprocess

import pytest
from PIL import Image

PANEL = "st7789-240x240"
RED = "start running\ncmd 2C\nrepeat 57600 F8 00\nwait 40ms\n"


def leading_colour(picture):
    return tuple(channel >> 3 for channel in picture.getpixel((0, 0)))


@pytest.mark.parametrize("words, said", [
    (["reply"], "did you mean 'replay'"),
    (["replay"], "needs FILE"),
    (["replay", "absent.vcd", "--panel", PANEL], "absent.vcd"),
    (["replay", "red.txt"], "--panel"),
    (["replay", "red.txt", "--panel", "st7789-240x24"], f"did you mean '{PANEL}'"),
    (["demo", "--pnael", PANEL], "did you mean '--panel'"),
    (["demo", "--bus", "spi5"], "spi4 "),
    (["demo", "--bus", "spi3,spi4"], "exclude each other"),
    (["demo", "--tie", "exct=0"], "did you mean 'extc'"),
    (["demo", "--tie", "te=1"], "output"),
    (["demo", "--tie", "rst=2"], "0 or 1"),
    (["demo", "--until", "soon"], "--until: 'soon' is not a time"),
    (["demo", "--view", "optic"], "did you mean 'optical'"),
    (["demo", "a035vl01", "--view", "ram"], "no RAM"),
    (["demo", "--rotate", "45"], "0 90 180 270"),
    (["demo", "--allow", "tearin"], "did you mean 'tearing'"),
    (["demo", "--log", "--strict"], "--log needs a value"),
    (["demo", "--log", "absent/log.txt"], "cannot write absent/log.txt"),
    (["demo", "--log", "old.png"], "would overwrite"),
    (["replay", "red.txt", "--panel", PANEL, "--save-script", "./red.txt"], "would overwrite the input"),
])
def test_bad_usage_is_named_and_loses_nothing(product, words, said):
    product.write("red.txt", RED)
    product.write("old.png", "keep me")
    assert said in product.call(*words, "--png", "old.png", status=2).stderr
    assert {path.name: path.read_text() for path in product.folder.iterdir()} == {"red.txt": RED, "old.png": "keep me"}


def test_every_command_has_help_with_an_example(product):
    overview = product.call("--help").stdout.split("\n\n")[2]
    for name in (line.split()[0] for line in overview.splitlines()):
        assert f"  panelsim {name}" in product.call(name, "--help").stdout


def test_every_panel_has_a_demo_without_complaints(product):
    for line in product.call("panels").stdout.split("\n\n")[0].splitlines():
        outcome = product.run("demo", line.split()[0], "--strict")
        assert all(low < high for low, high in outcome.picture.getextrema())


def test_demo_without_a_display_says_where_its_picture_is(product):
    product.write("panelsim-demo.png", "keep me")
    assert Image.open(product.call("demo").stdout.split(" in ")[-1].strip()).size == (240, 320)
    assert (product.folder / "panelsim-demo.png").read_text() == "keep me"


def test_strict_allow_and_explain(product):
    text = RED + "cmd B6\n"
    assert product.script(PANEL, text, "--strict", status=1).complaints == ["unknown-command"]
    product.script(PANEL, text, "--strict", "--allow", "Unknown-Command")
    assert "How to fix it" in product.call("explain", "unknown-command").stdout


def test_until_snap_and_rotate(product):
    text = RED + "cmd 2A 00 00 00 00\ncmd 2B 00 00 00 00\ncmd 2C 00 1F\nwait 1s\n"
    outcome = product.script(PANEL, text, "--until", "500ms", "--snap", "0ms=first.png", "--rotate", "90")
    assert outcome.report["duration_ns"] == 500_000_000
    assert leading_colour(outcome.picture) == (31, 0, 0) and outcome.picture.getpixel((239, 0))[2] > 240
    assert leading_colour(Image.open(product.folder / "first.png")) != (31, 0, 0)


def test_log_names_commands_and_fields(product):
    product.write("a.txt", "start running\ncmd 2A 00 34 00 BA\ncmd 2C\nrepeat 20 F8 00\n")
    lines = product.call("replay", "a.txt", "--panel", PANEL, "--log", "-").stdout.splitlines()
    assert "CASET" in lines[-2] and "XS=52 XE=186" in lines[-2] and "RAMWR" in lines[-1] and "40 bytes" in lines[-1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_own_panel_file_in_any_encoding(product, encoding):
    described = {"FORMAT": 1, "name": 'größe "<1>"', "Chip": "ST7789V2", "glass": {"Width": 80, "height": 160}}
    product.write("mine.JSON", json.dumps(described, ensure_ascii=False, indent=1).replace("\n", "\r\n").encode(encoding))
    outcome = product.script("mine.JSON", RED)
    assert outcome.picture.size == (80, 160) and outcome.report["panel"] == described["name"]


@pytest.mark.parametrize("text, said", [
    ('{"format": 1,\n "chip": "st7789v2",,}', "mine.json:2:"),
    ('{"format": 2, "chip": "st7789v2"}', "newer"),
    ('{"format": 1, "chip": "st7789"}', "did you mean 'st7789v2'"),
    ('{"format": 1, "chip": "st7789v2", "glass": {"widht": 80}}', "did you mean 'glass.width'"),
    ('{"format": 1, "chip": "st7789v2", "glass": {"width": 100000}}', "from 1 to 240"),
    ('{"format": 1, "chip": "st7789v2", "glass": {"width": 200, "x_offset": 41}}', "from 0 to 40"),
    ('{"format": 1, "chip": "st7789v2", "glass": 3}', "expected an object"),
    ('{"format": 1, "chip": "st7789v2", "name": "a", "name": "b"}', "twice"),
    ("[" * 100000, "nested beyond the limit"),
], ids=range(9))
def test_faulty_panel_file(product, text, said):
    assert said in product.call("demo", product.write("mine.json", text), status=2).stderr


def test_nvm_file_for_another_chip_is_refused(product):
    product.script("st7272a-320x240", "wait 1ms\n", "--nvm", "otp.json")
    kept = (product.folder / "otp.json").read_text()
    assert "st7272a" in product.call("demo", PANEL, "--nvm", "otp.json", status=2).stderr
    assert (product.folder / "otp.json").read_text() == kept and json.loads(kept)["format"] == 1


def test_full_disk_keeps_earlier_files(product):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    for name in ("old.png", "old.json"):
        product.write(name, "keep me")
    said = product.call("demo", "--png", "old.png", "--report", "old.json", status=2, preexec_fn=limit_file_size).stderr
    assert "cannot write" in said and "old.png" in said
    assert [path.read_text() for path in product.folder.iterdir()] == ["keep me"] * 2
    assert "No space left" in product.call("demo", "--log", "/dev/full", status=2).stderr


def start_waiting_run(product, *words):
    """A replay of standard input that has drawn a red screen and waits for more."""
    run = subprocess.Popen([product.program, "replay", "-", "--panel", PANEL, *words], cwd=product.folder, env=product.env,
                           stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    run.stdin.write(RED + "cmd 04\nread 3\n")
    run.stdin.flush()
    while "85 85 52" not in run.stdout.readline():
        assert run.poll() is None
    return run


def test_ctrl_c_still_writes_the_picture_and_report(product):
    with start_waiting_run(product, "--png", "out.png", "--report", "out.json") as run:
        run.send_signal(signal.SIGINT)
        assert run.wait(60) == 130
    assert leading_colour(Image.open(product.folder / "out.png")) == (31, 0, 0)
    assert json.loads((product.folder / "out.json").read_text())["duration_ns"] > 40_000_000


def test_killed_run_keeps_earlier_files(product):
    product.write("old.png", "keep me")
    with start_waiting_run(product, "--png", "old.png") as run:
        run.kill()
    assert (product.folder / "old.png").read_text() == "keep me"


def test_closed_pipe_still_leaves_the_picture(product):
    with start_waiting_run(product, "--png", "out.png", "--log", "-") as run:
        run.stdout.close()
        run.stdin.write("cmd 00\n" * 5000)
        run.stdin.close()
        assert run.wait(60) == 0
    assert leading_colour(Image.open(product.folder / "out.png")) == (31, 0, 0)
