"""The script language."""
import pytest
from PIL import Image

PANEL = "st7789-240x320"
PLAIN = "start running\npin rst 1\ncmd 3A 66\ncmd 2C\nrepeat 76800 FC 80 04\nwait 1.5ms\n"


@pytest.mark.parametrize("content", [
    PLAIN.encode(),
    PLAIN.upper().replace("\n", "\r\n").encode("utf-8-sig"),
    PLAIN.replace("\n", "\r").encode("utf-16"),
    PLAIN.replace(" ", ";").replace(".", ",").replace("\n", ";;\n").encode(),
    b"# a title\n\n start\trunning\npin RES# high # comment\ncmd 0x3a, 66h#comment\ncmd 2c\nrepeat 76800 fc 80 4\nwait 1.5 ms",
], ids=["plain", "windows", "utf16", "spreadsheet", "by hand"])
def test_scripts_as_people_save_them(product, content):
    assert product.script(PANEL, content).picture.getcolors() == [(76800, (255, 130, 4))]


@pytest.mark.parametrize("line, said", [
    ("cmd 3A 5G", "'5G'"),
    ("cdm 11", "did you mean 'cmd'"),
    ("cmd", "cmd 2A 00"),
    ("wait 120", "120ms"),
    ("wait 9999h", "30 days"),
    ("pin rts 0", "did you mean 'rst'"),
    ("pin rst 2", "0 or 1"),
    ("pin rst 0 1", "unexpected '1'"),
    ("read 3 = 85 85", "2 follow"),
    ("repeat 1000000000 F8 00", "limit"),
    ("image absent.png", "absent.png"),
    ("image script.txt", "not a whole PNG"),
    ("wait-pin te 1", "never end"),
    ("wait-ready", "no BUSY"),
    ("touch 1 2", "no touch"),
    ("i2c 5C write 00", "I2C"),
    ("start running", "before its first traffic"),
])
def test_a_faulty_line_is_named_and_snaps_are_taken_back(product, line, said):
    product.write("old.png", "keep me")
    product.write("script.txt", f"wait 1ms\nsnap old.png\n{line}\n")
    message = product.call("replay", "script.txt", "--panel", PANEL, "--headless", status=2).stderr
    assert "script.txt:3: " in message and said in message
    assert (product.folder / "old.png").read_text() == "keep me" and len(list(product.folder.iterdir())) == 2


def test_failed_expectations_are_all_reported(product):
    outcome = product.script(PANEL, "start running\ncmd 04\nread 3 = 85 85 53\nexpect-pin rst 0\ncmd 0C\nread 1\n", status=1)
    assert "script.txt:3: read 85 85 52, but expected 85 85 53" in outcome.stderr and "script.txt:4: rst is 1" in outcome.stderr
    assert "script.txt:6: read " in outcome.stdout


def test_files_are_relative_to_the_script(product):
    product.write("sub/a.txt", 'start running\ncmd 3A 66\ncmd 2C\nimage my art.png\nwait 40ms\nsnap "shot #1.png" # comment\n')
    art = Image.new("P", (240, 320))
    art.putpalette([0, 255, 255])
    art.save(product.folder / "sub" / "my art.png")
    product.call("replay", "sub/a.txt", "--panel", PANEL, "--headless")
    assert Image.open(product.folder / "sub" / "shot #1.png").getcolors() == [(76800, (0, 255, 255))]


def test_an_idle_month_passes(product):
    assert product.script(PANEL, "start running\ncmd 35 00\nwait 700h\n").report["duration_ns"] // 10**9 == 700 * 3600
