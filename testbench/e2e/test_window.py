"""The window on a virtual X server, with real key and mouse events."""
import json
import os
import signal
import subprocess
import time

import pytest
from drawings import BLUE, GREEN, RED, SQUARE, WAKE, fill, noise, same
from PIL import Image, ImageChops, ImageGrab

PATIENCE = 30
# Red from the start, a green patch after one second, and a blue one after two.
STORY = (WAKE + fill(RED) + "cmd 29\nwait 700ms\n" + fill(GREEN, 10, 20, 30, 40) + "wait 1s\n" +
         fill(BLUE, 100, 100, 40, 40) + "wait 1s\n")


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.03)
    return result


def box_of(picture, colour):
    """Around the pixels of exactly this colour."""
    red, green, blue = ImageChops.difference(picture, Image.new("RGB", picture.size, colour)).split()
    return ImageChops.lighter(ImageChops.lighter(red, green), blue).point(lambda level: level == 0).getbbox()


@pytest.fixture(scope="module")
def display():
    reader, writer = os.pipe()
    server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-screen", "0", "1400x900x24", "-nolisten", "tcp", "-noreset"],
                              pass_fds=[writer], stderr=subprocess.DEVNULL)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        yield ":" + pipe.readline().strip()
    server.terminate()
    server.wait()


class User:
    """Sits in front of one window."""

    def __init__(self, product, display):
        self.product, self.display, self.process, self.shots = product, display, None, 0
        # The X libraries keep memory until the process ends.
        product.env.update(DISPLAY=display, LSAN_OPTIONS="detect_leaks=0")

    def open(self, *args, piped=""):
        self.process = subprocess.Popen([self.product.program, *args, "--window", "--view", "pixels"], env=self.product.env,
                                        cwd=self.product.folder, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.process.stdin.write(piped.encode())
        self.process.stdin.flush()
        self.window = self.do("search", "--sync", "--onlyvisible", "--name", "panelsim").split()[0]
        self.do("windowfocus", "--sync", self.window)

    def debug(self, script, *args):
        """Opens a script, and goes to its end."""
        self.open("replay", self.product.write("script.txt", script), "--panel", SQUARE, "--png", "end.png", *args)
        wait_for((self.product.folder / "end.png").exists)
        self.do("key", "End")

    def do(self, *words):
        return self.product.tool("timeout", PATIENCE, "xdotool", *words).stdout

    def saved_by(self, *keys):
        self.shots += 1
        path = self.product.folder / f"panelsim-{self.shots:03}.png"
        self.do("key", *keys)
        wait_for(path.exists)
        return Image.open(path).convert("RGB")

    def picture_after(self, *keys):
        return self.saved_by(*keys, "s")

    def find(self, colour):
        """Where the colour is on the screen, once it is there."""
        return wait_for(lambda: box_of(ImageGrab.grab(xdisplay=self.display), colour))

    def quit(self):
        self.do("key", "q")
        assert self.process.wait(PATIENCE) == 0


@pytest.fixture
def user(product, display):
    user = User(product, display)
    yield user
    if user.process:
        user.process.kill()
        user.process.communicate()


def test_picture_is_at_a_whole_scale_and_follows_the_windows_size(user):
    user.debug(STORY)
    left, top, right, bottom = user.find(BLUE)
    assert (right - left, bottom - top) == (80, 80)
    assert same(user.picture_after(), Image.open(user.product.folder / "end.png"))
    user.do("windowsize", user.window, 900, 560)
    wait_for(lambda: (box := user.find(BLUE))[2] - box[0] == 40)
    user.do("key", "plus")
    wait_for(lambda: (box := user.find(BLUE))[2] - box[0] == 80)
    user.quit()


def test_steps_go_back_by_command_and_on_by_frame(user):
    user.debug(STORY)
    before_blue = user.picture_after("Up")
    assert before_blue.getpixel((10, 20)) == GREEN and before_blue.getpixel((139, 139)) == RED
    assert user.picture_after("Right", "Right").getpixel((139, 139)) == BLUE
    assert user.picture_after("Left", "Left", "Up", "Up", "Up").getcolors() == [(240 * 240, RED)]
    assert user.picture_after("Down").getpixel((10, 20)) == GREEN
    assert box_of(user.picture_after("Home"), RED) is None
    assert user.picture_after("3").size == (240, 320)


def test_dragging_the_timeline_seeks(user):
    user.debug(STORY)
    width, height = user.saved_by("shift+s").size
    user.do("mousemove", "--window", user.window, width - 30, height - 36, "mousedown", 1,
            "mousemove", "--window", user.window, width // 2, height - 36, "mouseup", 1)
    halfway = user.picture_after()
    assert halfway.getpixel((10, 20)) == GREEN and halfway.getpixel((100, 100)) == RED


def test_a_clicked_pixel_leads_to_its_write(user):
    user.debug(STORY, "--rotate", "180")
    left, top, _, _ = user.find(GREEN)
    user.find(BLUE)
    # Turned over, the patch's top left corner is its last pixel; this is the one before.
    user.do("mousemove", left + 2, top, "click", 1)
    ram = user.picture_after("Return", "3").rotate(180)
    assert [ram.getpixel((x, 59))[1] > 128 for x in (37, 38, 39)] == [True, True, False]


def test_n_goes_to_the_next_finding(user):
    user.debug(WAKE + fill(RED) + "cmd 29\nwait 100ms\ncmd FE\n" + fill(BLUE) + "wait 100ms\n")
    keys = ["Home", "n"]
    while (picture := user.picture_after(*keys)).getpixel((0, 0)) != RED:
        assert user.shots < 4
        keys = ["n"]
    assert picture.getcolors() == [(240 * 240, RED)]


def test_help_covers_the_window_until_escape(user):
    user.debug(STORY)
    user.find(BLUE)
    plain = user.saved_by("End", "shift+s")
    assert box_of(user.saved_by("question", "shift+s"), BLUE) is None
    assert same(user.saved_by("Escape", "shift+s"), plain)


def test_a_dense_screen_gets_larger_text_and_no_blur(user):
    art = noise(240, 240)
    art.save(user.product.folder / "art.png")
    user.product.env["PANELSIM_SCALE"] = "1.5"
    user.debug(WAKE + "cmd 29\ncmd 2C\nimage art.png\n")
    window = user.saved_by("shift+s")
    assert same(window.crop(box_of(window, GREEN)), art.resize((480, 480), Image.NEAREST))


def test_a_live_run_is_paced_and_pauses(user):
    began = time.monotonic()
    user.open("demo", SQUARE, "--report", "report.json")
    wait_for(lambda: len(user.picture_after().getcolors(1 << 16)) > 2)
    paused = user.picture_after("space")
    time.sleep(0.2)
    assert same(user.picture_after(), paused)
    wait_for(lambda: not same(user.picture_after("Right"), paused))
    user.quit()
    report = json.loads((user.product.folder / "report.json").read_text())
    assert report["duration_ns"] / 1e9 < time.monotonic() - began


def test_input_from_a_pipe_shows_as_it_arrives(user):
    user.open("replay", "-", "--panel", SQUARE, piped=WAKE + "cmd 29\n" + fill(GREEN))
    wait_for(lambda: user.picture_after().getcolors() == [(240 * 240, GREEN)])
    user.process.send_signal(signal.SIGINT)
    assert user.process.wait(PATIENCE) == 128 + signal.SIGINT


def test_the_mouse_and_a_key_are_two_fingers(user):
    user.open("demo", "a035vl01", "--save-script", "saved.txt")
    width, height = user.saved_by("shift+s").size
    left, top = (width - 800) // 2, (height - 38 - 480) // 2
    user.do("mousemove", "--window", user.window, left + 100, top + 200, "keydown", "f",
            "mousemove", "--window", user.window, left + 600, top + 300, "mousedown", 1, "mouseup", 1, "keyup", "f")
    user.quit()
    saved = (user.product.folder / "saved.txt").read_text()
    assert "touch 100 200\n" in saved and "touch 600 300 100 200\n" in saved


def test_without_a_display_the_window_says_so(product):
    done = product.call("demo", "--window", status=2)
    assert "DISPLAY" in done.stderr
