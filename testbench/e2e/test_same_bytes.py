"""Every output is the same in another run with the scalar kernels, and in a build by another compiler."""
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PANELS = sorted(path.stem for path in (ROOT / "models" / "panels").glob("*.json"))
SAMPLES = ["thermostat.sr", "missing-offset.sr", "dc-too-early.vcd.gz"]
OTHER_BUILD = os.environ.get("PANELSIM_OTHER_BUILD")  # set by `make compare-compilers`
MOVIE_LENGTH = [] if OTHER_BUILD else ["--until", "500ms"]


def outputs(product, program, scalar, words):
    product.env.pop("PANELSIM_SCALAR", None)
    product.env.update(scalar)
    done = product.tool(program, *words)
    files = {"stdout": done.stdout, "stderr": done.stderr}
    for path in list(product.folder.iterdir()):
        files[path.name] = path.read_bytes()
        path.unlink()
    return files


def assert_same(product, *words):
    program = Path(OTHER_BUILD, "panelsim") if OTHER_BUILD else product.program
    first = outputs(product, product.program, {}, words)
    assert len(first) > 2
    for scalar in [{"PANELSIM_SCALAR": "1"}] + [{}] * bool(OTHER_BUILD):
        again = outputs(product, program, scalar, words)
        assert [name for name in {*first, *again} if first.get(name) != again.get(name)] == []


def assert_views_are_same(product, has_ram, *words):
    assert_same(product, *words, "--png", "pixels.png", "--report", "report.json", "--log", "log.txt", "--why", "9,9")
    assert_same(product, *words, "--view", "optical", "--png", "optical.png", "--movie", "movie.png", *MOVIE_LENGTH)
    if has_ram:
        assert_same(product, *words, "--view", "ram", "--png", "ram.png")


@pytest.mark.parametrize("panel", PANELS)
def test_demo(product, panel):
    assert_views_are_same(product, panel.startswith(("st7789", "il3829")), "demo", panel)


# Each ends soon after the first pixels, which fill megabytes.
@pytest.mark.parametrize("panel, bus, until", [("il3829-128x296", "6800-8", "300ms"), ("st7272a-320x240", "rgb8,i2c", "20ms"),
                                               ("st7262-800x480", "lvds-vesa", "2ms"), ("a035vl01", "rgb24", "2ms")])
def test_recorded_pins(product, panel, bus, until):
    assert_same(product, "demo", panel, "--bus", bus, "--until", until, "--vcd", "pins.vcd")


@pytest.mark.parametrize("sample", SAMPLES)
def test_capture(product, sample):
    replay = ("replay", ROOT / "traces" / "samples" / sample)
    assert_views_are_same(product, True, *replay)
    assert_same(product, *replay, "--vcd", "pins.vcd", "--movie", "movie.gif", "--save-script", "script.txt")
