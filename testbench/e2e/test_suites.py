"""panelsim test, as a team uses it. Golden pictures are drawn here, from what the scripts send."""
import base64
import io
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

from conftest import ROOT

SUITES = ROOT / "testbench" / "suites"
RED, BLUE = (255, 0, 0), (0, 0, 255)
SPECK = "cmd 2A 00 64 00 64\ncmd 2B 00 07 00 07\ncmd 2C\ndata FC 08 00\n"
AWKWARD = """it's <b>"größe"</b> & $(touch pwned) :: ]]> {} *"""


def fill(colour):
    return f"start running\ncmd 3A 66\ncmd 2C\nrepeat 57600 {bytes(colour).hex(' ')}\n"


@pytest.fixture
def team(product):
    product.write("ui/red.txt", fill(RED))
    product.write("ui/blue.txt", fill(BLUE))
    product.write("ui/speck.txt", fill(RED) + SPECK)
    for name, colour in ("red", RED), ("blue", BLUE):
        Image.new("RGB", (240, 240), colour).save(product.folder / "ui" / f"{name}.png")
    (product.folder / "tmp").mkdir()
    # A short path, as panelsim passes over a long one.
    with tempfile.TemporaryDirectory() as product.env["TMPDIR"]:
        yield product


def write_suite(team, cases, path="ui/ui.suite.json", **defaults):
    cases = [{"name": name, **keys} for name, keys in cases.items()]
    return team.write(path, json.dumps({"format": 1, "defaults": {"panel": "st7789-240x240", **defaults}, "cases": cases}))


def verdicts(team):
    """The text of each case's failure or error in junit.xml; empty if it has none."""
    return {case.get("name"): case.findtext("failure", "") + case.findtext("error", "")
            for case in ElementTree.parse(team.folder / "junit.xml").iter("testcase")}


def check(team, table, *args, **defaults):
    """Runs {name: (keys, what its failure says, or None)}."""
    write_suite(team, {name: keys for name, (keys, _) in table.items()}, **defaults)
    failed = sum(said is not None for _, said in table.values())
    out = team.call("test", "ui", "--junit", "junit.xml", *args, status=int(failed > 0)).stdout
    assert out.endswith(f"\n{len(table) - failed} passed, {failed} failed\n")
    for name, text in verdicts(team).items():
        said = table[name][1]
        assert said in text if said else not text, (name, text)
    return out


def has_gone(pid_file):
    status = Path("/proc", pid_file.read_text().strip(), "stat")
    for _ in range(500):
        try:
            if status.read_text().rpartition(")")[2].split()[0] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.02)
    return False


def test_pictures_tolerances_and_ignored_regions(team):
    speck = "1 pixel differs: 100,7 is #FF0800, not #FF0000"
    check(team, {
        "same": ({"replay": "red.txt"}, None),
        "one pixel": ({}, speck),
        "tolerated": ({"tolerance": 8}, None),
        "not tolerated": ({"tolerance": 7}, speck),
        "counted": ({"max_pixels": 1}, None),
        "ignored": ({"ignore": [[0, 0, 5, 5], [100, 7, 1, 1]]}, None),
        "ignored beside it": ({"ignore": [0, 0, 100, 240]}, speck),
        "its own tolerance": ({"golden": {"file": "red.png", "tolerance": 8}}, None),
        "all": ({"replay": "blue.txt"}, "57600 pixels differ by up to 255 levels, in [0, 0, 240, 240]"),
        "size": ({"panel": "st7789-135x240"}, "is 240x240, and the panel's is 135x240"),
        "missing": ({"golden": "new.png"}, "--update"),
        "no picture": ({"golden": team.write("ui/text.png", "version 1")[3:]}, "text.png"),
        "no golden": ({"golden": None}, None),
    }, replay="speck.txt", golden="red.png")


def test_goldens_at_times_and_limits_on_time(team):
    team.write("ui/both.txt", fill(RED) + "wait 1s\ncmd 2C\nrepeat 57600 00 00 FF\n")
    check(team, {
        "in order": ({"golden": [{"at": "900ms", "file": "red.png"}, "blue.png"]}, None),
        "too early": ({"golden": {"at": "900ms", "file": "blue.png"}}, "blue.png at 900ms"),
        "until": ({"until": "900ms", "golden": "red.png", "png": "out/last.png", "log": "log.txt"}, None),
        "in time": ({"min-time": "1s", "max-time": "2s"}, None),
        "slow": ({"max-time": "1s"}, "over the max-time of 1 s"),
        "fast": ({"min-time": "2s"}, "under the min-time of 2 s"),
    }, replay="both.txt")
    assert Image.open(team.folder / "ui/out/last.png").convert("RGB").getcolors() == [(57600, RED)]
    assert "RAMWR" in (team.folder / "ui/log.txt").read_text()


def test_findings_and_exit_status(team):
    team.write("ui/odd.txt", fill(RED) + "cmd 02\n")
    team.write("ui/wrong.txt", "start running\ncmd 04\nread 3 = 00 00 00\n")
    out = check(team, {
        "new": ({}, "[unknown-command]"),
        "allowed": ({"allow": ["unknown-command", "setup-time"]}, None),
        "expected": ({"expect": "Unknown-Command"}, None),
        "lenient": ({"strict": False}, None),
        "forbidden": ({"strict": False, "forbid": "unknown-command"}, "forbidden warning"),
        "gone": ({"replay": "red.txt", "expect": ["unknown-command"]}, "unknown-command did not come"),
        "expectation": ({"replay": "wrong.txt"}, "status 1, not 0"),
        "program": ({"replay": None, "run": ["sh", "-c", "exit $CODE"], "env": {"CODE": 7}, "status": 7}, None),
        "demo": ({"replay": None, "demo": True, "until": "300ms"}, None),
    }, replay="odd.txt", mcu="atmega328p")
    assert "wrong.txt:3" in out


def test_a_crash_or_hang_fails_alone_and_leaves_nothing(team):
    stubborn = "trap '' TERM; echo $$ > pid; while :; do echo flood; done"
    os.mkfifo(team.folder / "ui/silent.txt")
    check(team, {
        "hangs": ({"run": ["sh", "-c", stubborn], "timeout": "1.5s"}, "timed out after 1.5 s"),
        "waits": ({"replay": "silent.txt", "timeout": 0.2}, "timed out"),
        "crashes": ({"run": ["sh", "-c", "kill -KILL $PPID"]}, "crashed: Killed"),
        "no input": ({"replay": "absent.txt"}, "absent.txt"),
        "no panel": ({"replay": "red.txt", "panel": "st7789-240x241"}, "did you mean 'st7789-240x240'"),
        "fine": ({"replay": "red.txt", "golden": "red.png"}, None),
    }, "-j3")
    assert has_gone(team.folder / "ui/pid") and not os.listdir(team.env["TMPDIR"])


def test_cases_run_side_by_side(team):
    os.mkfifo(team.folder / "ui/meeting")
    check(team, {"writer": ({"run": ["sh", "-c", "echo > meeting"]}, None),
                 "reader": ({"run": ["cat", "meeting"]}, None)}, "-j", 2, timeout=60)


@pytest.mark.parametrize("keys, said", [
    ({"goldn": "a.png"}, "did you mean 'golden'"),
    ({"replay": None, "repaly": "a"}, "did you mean 'replay'"),
    ({"pannel": "a"}, "did you mean 'panel'"),
    ({"golden": [{"file": "a.png", "att": "1s"}]}, "did you mean 'at'"),
    ({"allow": "tearin"}, "did you mean 'tearing'"),
    ({"mcu": "atmega328p"}, "not an option of replay"),
    ({"replay": None}, "nothing to run"),
    ({"run": "true"}, "one thing"),
    ({"replay": None, "run": "./app 3"}, "as a list"),
    ({"golden": "red.txt"}, "does not end in .png"),
    ({"golden": "red.png", "png": "red.png"}, "would overwrite"),
    ({"until": 250}, '"until"'),
    ({"ignore": [[1, 2, 3]]}, "[x, y, width, height]"),
    ({"bus": ["spi3"]}, '"bus"'),
    ({"name": "first"}, "an earlier case"),
    ({"name": "two\nlines"}, "one line"),
])
def test_mistakes_are_named_before_anything_runs(team, keys, said):
    team.write("junit.xml", "earlier")
    write_suite(team, {"first": {}, "second": keys}, replay="red.txt")
    done = team.call("test", "--junit", "junit.xml", status=2)
    assert said in done.stderr and "ui/ui.suite.json: case 2" in done.stderr
    assert not done.stdout and (team.folder / "junit.xml").read_text() == "earlier"


@pytest.mark.parametrize("words, said", [
    (["tmp"], "no *.suite.json"), (["absent"], "absent"), (["ui/ui.suite.json::bot"], "did you mean 'boot'"),
    (["--shard", "0/2"], "I/N"), (["--shard", "3/2"], "I/N"), (["-j", "0"], "-j"),
    (["--timeout", "0"], "--timeout"), (["ui/red.txt"], "red.txt:1:1"),
    (["--junit", "ui/ui.suite.json"], "would overwrite"), (["--merge", "ui/red.txt"], "red.txt:1:"),
])
def test_bad_usage(team, words, said):
    write_suite(team, {"boot": {"replay": "red.txt"}})
    assert said in team.call("test", *words, status=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_suites_as_people_save_them(team, encoding):
    text = '{"Format": 1,\r\n"CASES": [{"Name": "größe", "Replay": "red.txt", "Panel": "ST7789-240x240", "Golden": "red.png"},\r\n'
    team.write("ui/UI.Suite.JSON", (text + '{"name": "later", "demo": true, "skip": "not drawn yet"}]}\r\n').encode(encoding))
    team.write(".hidden/broken.suite.json", "{")
    out = team.call("test", ".", "ui", "--junit", "junit.xml").stdout
    assert verdicts(team) == {"größe": "", "later": ""}
    assert "not drawn yet" in out and out.endswith("\n1 passed, 0 failed\n")


def test_update_writes_only_what_changed(team):
    team.write("ui/wrong.txt", fill(BLUE) + "cmd 04\nread 3 = 00 00 00\n")
    Image.new("RGB", (240, 240), RED).save(team.folder / "ui/kept.png")
    before = {name: (team.folder / "ui" / name).read_bytes() for name in ("red.png", "kept.png")}
    out = check(team, {
        "shares one": ({"replay": "blue.txt", "golden": "red.png"}, "is kept, as ui/ui.suite.json::same matches it"),
        "same": ({"golden": "red.png"}, None),
        "changed": ({"golden": "blue.png"}, None),
        "new": ({"golden": "golden/deep/new.png"}, None),
        "new too": ({"golden": "golden/deep/new.png"}, None),
        "broken": ({"replay": "wrong.txt", "golden": "kept.png"}, "status 1"),
    }, "--update", replay="red.txt")
    assert re.findall("wrote (.*)", out) == ["ui/blue.png (changed)", "ui/golden/deep/new.png (new)"]
    assert before == {name: (team.folder / "ui" / name).read_bytes() for name in before}
    for name in "blue.png", "golden/deep/new.png":
        assert Image.open(team.folder / "ui" / name).convert("RGB").getcolors() == [(57600, RED)]


def test_a_full_disk_loses_no_golden(team):
    """The case limits the size of the runner's files, so that only the update fails."""
    limit_runner = "prlimit --fsize=64 --pid $(cut -d ' ' -f 4 /proc/$PPID/stat)"
    write_suite(team, {"case": {"run": ["sh", "-c", limit_runner], "golden": "red.png"}})
    before = {path: path.read_bytes() for path in (team.folder / "ui").iterdir()}
    out = team.call("test", "--update", status=1).stdout
    assert "not updated: cannot write" in out
    assert before == {path: path.read_bytes() for path in (team.folder / "ui").iterdir()}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_update_changes_nothing(team, number):
    write_suite(team, {"done": {"replay": "blue.txt"},
                       "busy": {"run": ["sh", "-c", "echo $$ > ../pid; echo > ../started; while :; do :; done"]}},
                golden="red.png")
    os.mkfifo(team.folder / "started")
    before = {path: path.read_bytes() for path in (team.folder / "ui").iterdir()}
    with subprocess.Popen([team.program, "test", "--update", "-j1"], cwd=team.folder, env=team.env) as runner:
        (team.folder / "started").read_text()
        runner.send_signal(number)
        assert runner.wait(60) in (128 + number, -signal.SIGKILL)
    assert has_gone(team.folder / "pid")
    assert before == {path: path.read_bytes() for path in (team.folder / "ui").iterdir()}


def test_the_page_shows_the_difference_and_text_stays_text(team):
    team.write("it's a $folder/speck.txt", fill(RED) + SPECK + "cmd 02\n")
    noise = {"run": ["sh", "-c", r"printf '<script>\033[2J\377\0\n'; exit 3"]}
    write_suite(team, {AWKWARD: {"replay": "speck.txt", "golden": "../ui/red.png"}, "noise": noise}, "it's a $folder/a.suite.json")
    out = team.call("test", "--html", "out/page.html", "--junit", "junit.xml", status=1).stdout
    assert list(verdicts(team)) == [AWKWARD, "noise"] and "\033" not in out
    again = team.tool("sh", "-c", re.search("rerun: (.*)", out)[1], status=1).stdout
    assert AWKWARD in again and again.endswith("\n0 passed, 1 failed\n") and not (team.folder / "pwned").exists()

    page = (team.folder / "out/page.html").read_text()
    assert "<script" not in page and "&lt;b&gt;&quot;größe" in page and "unknown-command" in page
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', page))
    expected, actual, difference = (
        Image.open(io.BytesIO(base64.b64decode(re.search(f'alt="{kind}[^"]*" src="[^,]*,([^"]*)', page)[1]))).convert("RGB")
        for kind in ("Expected", "Actual", "Difference"))
    assert expected.getpixel((100, 7)) == RED and actual.getpixel((100, 7)) == (255, 8, 0)
    assert (1, difference.getpixel((100, 7))) in difference.getcolors()


def write_two_suites(team):
    write_suite(team, {"a": {}, AWKWARD: {"replay": "speck.txt"}, "c": {}}, replay="red.txt", golden="red.png")
    write_suite(team, {"d": {}, "e": {}}, "ui/more here/more.suite.json", replay="../blue.txt", golden="../blue.png")


def test_shards_merge_and_a_lost_one_is_noticed(team):
    write_two_suites(team)
    for number in range(1, 7):
        team.call("test", "--shard", f"{number}/6", "--results", f"{number}.jsonl", status=int(number == 4))
    files = [f"{number}.jsonl" for number in range(1, 7)]
    merged = team.call("test", "--merge", *files, "--junit", "junit.xml", "--html", "page.html", status=1).stdout
    assert merged.endswith("\n4 passed, 1 failed\n") and "100,7" in verdicts(team)[AWKWARD]
    assert 'alt="Difference' in (team.folder / "page.html").read_text()
    assert team.call("test", "--merge", *reversed(files), status=1).stdout == merged
    files.remove("4.jsonl")
    assert "only 4 of 5" in team.call("test", "--merge", *files, status=1).stdout
    assert AWKWARD in team.call("test", "--merge", "ui", *files, status=1).stdout


def test_gnu_parallel_spreads_the_listing(team):
    write_two_suites(team)
    team.env |= {"PATH": f"{team.build}:{team.env['PATH']}", "PARALLEL_HOME": str(team.folder / "tmp")}
    team.tool("sh", "-c", "panelsim test ui --list | parallel --sshlogin : panelsim test --results - > all.jsonl", status=1)
    team.call("test", "--merge", "ui", "all.jsonl", "--junit", "junit.xml", status=1)
    assert {name: bool(text) for name, text in verdicts(team).items()} == {**dict.fromkeys("acde", False), AWKWARD: True}


def our_cases():
    for path in SUITES.glob("*.suite.json"):
        suite = json.loads(path.read_text())
        yield from ({**suite.get("defaults", {}), **case} for case in suite["cases"])


def test_our_goldens_come_from_their_formulas(product):
    product.tool(sys.executable, "-B", SUITES / "draw_pictures.py", product.folder)
    for path in (SUITES / "pictures").iterdir():
        assert Image.open(path).tobytes() == Image.open(product.folder / path.name).tobytes(), path.name


def test_our_suites_have_every_chip_on_every_bus(product):
    panels, buses = product.call("panels").stdout.split("\n\n")
    chips = dict(line.split()[:2] for line in panels.splitlines())
    covered = {(chips[case["panel"]], bus) for case in our_cases() for bus in case.get("bus", "").split(",") if bus}
    assert covered == {(line.split()[0], bus) for line in buses.splitlines()[1:] for bus in line.replace(";  with", "").split()[1:]}


@pytest.mark.parametrize("example", sorted((ROOT / "examples/verilog").glob("*_host.v")), ids=lambda path: path.stem)
def test_our_suites_run_each_host_as_its_heading_says(example):
    heading = re.search(r"panelsim cosim \S+ (.*)", example.read_text())[1]
    case = next(case for case in our_cases() if case["name"] == example.stem)
    assert dict(re.findall(r"--(\S+) (\S+)", heading)).items() <= case.items()
