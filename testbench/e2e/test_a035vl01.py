"""The A035VL01 as a user meets it: the demo, and scripts with video and touch."""
from PIL import Image

PANEL = "a035vl01"


def test_the_demo_paints_what_it_reads_from_the_touch_controller(product):
    result = product.run("demo", PANEL, "--log", "log.txt")
    assert result.complaints == []
    below_the_buttons = {colour for _, colour in result.picture.crop((0, 64, 800, 480)).getcolors(800 * 480)}
    assert {(0xFF, 0x40, 0x60), (0xFF, 0xC8, 0x28), (0x30, 0xD8, 0x70), (0x30, 0xA0, 0xFF)} <= below_the_buttons
    assert "X2_L" in (product.folder / "log.txt").read_text()


def test_a_script_shows_video_and_reads_touch(product):
    picture = Image.merge("RGB", [Image.linear_gradient("L").rotate(turn).resize((800, 480)) for turn in (0, 90, 180)])
    picture.save(product.folder / "art.png")
    result = product.script(PANEL, "video art.png 1\ncmd 11\nvideo art.png 8\ncmd 29\ncmd 36 40\ntouch 300 50\n"
                                   "video art.png 2\ni2c 5C write 40 read 8 = 2C 32 00 00 01 00 00 00\n")
    assert result.picture.tobytes() == picture.transpose(Image.FLIP_LEFT_RIGHT).tobytes()
    assert result.complaints == []
    assert result.report["stats"]["touch_points"] == 1
