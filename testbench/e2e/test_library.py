"""The C library as a user's program meets it: the HAL example, and calls with bad arguments."""
import json
import os
import shutil

import pytest
from PIL import Image


@pytest.fixture
def hal(product):
    shutil.copytree(product.root / "examples/hal", product.folder, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns("battery", "test_battery"))
    os.symlink(product.build, product.folder / "build")
    product.env.pop("MAKEFLAGS", None)
    product.tool("make", "PANELSIM_BUILD=build", "CFLAGS=" + " ".join(["-Wall", "-Werror", *product.sanitizers]))
    return product


def test_example_runs_with_the_shared_options(hal):
    hal.tool("./battery", "--png", "full.png", "--strict")
    full = Image.open(hal.folder / "full.png").convert("RGB")
    assert [full.getpixel((40 + 16 * cell, 120))[1] for cell in range(10)] == [255] * 10
    hal.tool("./battery", "--until", "1s", "--report", "out.json", "--png", "low.png")
    assert hal.tool("./test_battery", "low.png").stdout.startswith("0 pixels differ")
    assert json.loads((hal.folder / "out.json").read_text())["panel"] == "st7789-240x240"

    assert hal.tool("./test_battery").stdout.startswith("0 pixels differ")
    assert hal.tool("./test_battery", "full.png", status=1).stdout.startswith(f"{10 * 12 * 66} pixels differ")
    assert "missing.png" in hal.tool("./test_battery", "missing.png", status=1).stdout

    wrong_bus = hal.tool("./battery", "--headless", "--bus", "8080-8")
    assert "a call failed during the run" in wrong_bus.stderr and "SPI" in wrong_bus.stderr
    assert "--panel" in hal.tool("./battery", "--pannel", "x", status=2).stderr


BAD_CALLS = r"""
#include <assert.h>
#include <panelsim.h>
#define REFUSED(call) assert((call) == PANELSIM_ERROR && *panelsim_error(panel))
int main(void)
{
    assert(!panelsim_create(NULL, NULL, NULL, 0) && !panelsim_open(NULL, 0, NULL));
    const char *names[] = {"st7789-240x240", "il3829-200x200", "a035vl01", "st7262-800x480"};
    for (int i = 0; i < 4; i++) {
        panelsim *panel = panelsim_create(names[i], NULL, NULL, 0);
        size_t count = 0;
        assert(panelsim_pin_mask(panel, NULL) == 0 && panelsim_get_pin(panel, NULL) == -1);
        REFUSED(panelsim_set_pin(panel, NULL, 1));
        REFUSED(panelsim_set_pin(panel, "", 1));
        REFUSED(panelsim_set_clock(panel, 0));
        REFUSED(panelsim_feed_pins(panel, NULL, 1));
        REFUSED(panelsim_feed_words(panel, NULL, 1));
        REFUSED(panelsim_command(panel, 0, NULL, 1));
        REFUSED(panelsim_data(panel, NULL, 1));
        REFUSED(panelsim_read(panel, NULL, 1));
        REFUSED(panelsim_parallel_write(panel, NULL, 1));
        REFUSED(panelsim_i2c_transfer(panel, 0x38, NULL, 1, NULL, 0));
        REFUSED(panelsim_video_frame(panel, NULL, NULL));
        REFUSED(panelsim_touch(panel, NULL, 1));
        REFUSED(panelsim_set_temperature(panel, 1e9));
        REFUSED(panelsim_delay(panel, -1));
        REFUSED(panelsim_delay(panel, PANELSIM_NEVER));
        REFUSED(panelsim_save_png(panel, PANELSIM_VIEW_PIXELS, NULL));
        REFUSED(panelsim_save_png(panel, (panelsim_view)9, "a.png"));
        REFUSED(panelsim_compare_png(panel, PANELSIM_VIEW_PIXELS, "a.png", NULL));
        REFUSED(panelsim_compare_png(panel, PANELSIM_VIEW_PIXELS, "a.png", &count));
        assert(count == SIZE_MAX && !panelsim_finding_at(panel, SIZE_MAX));
        assert(panelsim_delay(panel, PANELSIM_MS) == PANELSIM_OK && !panelsim_is_stopped(panel));
        panelsim_destroy(panel);
    }
    panelsim_destroy(NULL);
}
"""


def test_bad_arguments_are_refused(product):
    product.tool("cc", *product.sanitizers, product.write("bad.c", BAD_CALLS), "-I", product.build / "include",
                 "-L", product.build, f"-Wl,-rpath,{product.build}", "-lpanelsim")
    product.tool("./a.out")
