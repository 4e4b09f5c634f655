"""The A035VL01 as a user meets it: the demo. testbench/suites has a script with video and touch."""

PANEL = "a035vl01"


def test_the_demo_paints_what_it_reads_from_the_touch_controller(product):
    result = product.run("demo", PANEL, "--log", "log.txt")
    assert result.complaints == []
    below_the_buttons = {colour for _, colour in result.picture.crop((0, 64, 800, 480)).getcolors(800 * 480)}
    assert {(0xFF, 0x40, 0x60), (0xFF, 0xC8, 0x28), (0x30, 0xD8, 0x70), (0x30, 0xA0, 0xFF)} <= below_the_buttons
    assert "X2_L" in (product.folder / "log.txt").read_text()


def test_the_demos_own_fingers_give_way_to_the_users(product):
    still = product.run("demo", PANEL, "--until", "700ms", "--touch", "500ms=700,400").picture
    later = product.run("demo", PANEL, "--until", "1200ms", "--touch", "500ms=700,400").picture
    assert later.tobytes() == still.tobytes()
    assert still.getpixel((700, 400)) == (0x30, 0xD8, 0x70)
    assert len(still.crop((400, 405, 680, 406)).getcolors()) == 1, "no line joins the strokes of the two hands"
