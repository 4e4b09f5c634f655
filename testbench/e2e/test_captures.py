"""Every capture format gives the picture that was sent; pins are found; bad files get a clear answer."""
import gzip
import json
import re
import shlex
import shutil
import struct
import subprocess
import zipfile

import pytest
from capture_files import (LINES, PATCH, PERIOD, X, Y, Driver, dsview, saleae_folder, saleae_session, sampled_tables,
                           text, thermostat, traffic, write_session, write_zip)

PANEL = "st7789-240x240"
DRIVER = traffic()
VCD, TABLE = DRIVER.vcd(), DRIVER.table()
SAMPLED = sampled_tables(DRIVER)


def rgb565(colour):
    return colour[0] >> 3, colour[1] >> 2, colour[2] >> 3


def shows(run, rows=PATCH, x=X, y=Y):
    return all(rgb565(run.picture.getpixel((x + i, y + j))) == rgb565(colour)
               for j, row in enumerate(rows) for i, colour in enumerate(row))


def replays(product, file, *args, **how):
    run = product.run("replay", PANEL, file, *args, **how)
    assert shows(run) and not run.complaints, run.stderr
    return run


def refusal(product, file, *args):
    return product.call("replay", file, "--panel", PANEL, "--headless", *args, status=2).stderr


def retimed(write_time, heading="Time [s]"):
    return [[heading, *LINES]] + [[write_time(round(float(row[0]) * 1e9)), *row[1:]] for row in TABLE[1:]]


TEXTS = {
    "vcd": VCD,
    "vcd-gzip": gzip.compress(VCD.encode()),
    "vcd-on-one-line": VCD.replace("\n", " ").strip(),
    "vcd-utf16-crlf": VCD.replace("\n", "\r\n").encode("utf-16"),
    "vcd-femtoseconds": re.sub(r"#\d+", r"\g<0>000000", VCD).replace("1ns", "\n1 fs\n"),
    "vcd-fractional-times": re.sub(r"#(\d+)", lambda time: f"#{int(time[1]) / 1000:g}", VCD).replace("1ns", "1us"),
    "vcd-long-identifiers": re.sub(r"(?m)(^[01]|wire 1 )([a-e])\b", r"\1$end#identifier\2", VCD),
    "vcd-as-vectors": re.sub(r"(?m)^([01])([a-e])$", r"b\1 \2", VCD),
    "vcd-unknown-at-first": VCD.replace("#0\n", "$comment #9 1c $end $dumpvars xa xb xc zd Ue r1.5 z $end\n#5\n"),
    "csv": text(TABLE),
    "csv-quoted-cr": text([[f'"{cell}"' for cell in row] for row in TABLE]).replace("\n", "\r"),
    "csv-decimal-commas": "sep=;\n" + text(TABLE, ";").replace(".", ","),
    "csv-title-and-footer": "Bring-up, board 2\n,,\n" + text(TABLE, ", ").upper() + "\n,,,\nEnd of capture\n",
    "csv-time-last": text([row[1:] + row[:1] for row in TABLE]),
    "csv-no-header": text(TABLE[1:]),
    "csv-before-trigger": text(retimed(lambda ns: f"{(ns - 99000) / 1e9:.6E}")),
    "csv-microseconds": text(retimed(lambda ns: ns / 1000, "Time (µs)")),
    "csv-units-in-cells": text(retimed(lambda ns: f"{ns / 1e6:.6f} ms", "Time")),
    "csv-row-of-units": text([["Time", *LINES], ["ns", *"-----"]] + retimed(str)[1:]),
    "csv-over-midnight": text(retimed(lambda ns: f"2024-12-31T23:59:59.{ns + 999_900_000}Z" if ns < 100_000
                                      else f"2025-01-01T01:00:00.{ns - 100_000:09}+01:00")),
}


@pytest.mark.parametrize("form", TEXTS)
def test_text_forms_give_the_same_picture_and_length(product, form):
    assert replays(product, product.write("capture", TEXTS[form])).report["duration_ns"] == DRIVER.now


@pytest.mark.parametrize("dialect", SAMPLED)
def test_csv_dialects(product, dialect):
    content, args = SAMPLED[dialect]
    assert replays(product, product.write("capture", content), *args).report["duration_ns"] == pytest.approx(DRIVER.now, abs=2000)


BINARY = {
    "sr": lambda path: write_session(path, DRIVER.samples(PERIOD), "4 MHz", LINES, chunk=150),
    "sr-wide-and-split": lambda path: write_session(path, b"".join(bytes([at % 7, 0, levels]) for at, levels in enumerate(
        DRIVER.samples(PERIOD))), "4000kHz", ["noise"] + [""] * 15 + list(LINES), unit=3, chunk=1000),
    "dsl": lambda path: dsview(path, DRIVER),
    "sal-1": lambda path: saleae_session(path, DRIVER, 1),
    "sal-2": lambda path: saleae_session(path, DRIVER, 2),
    "folder-0": lambda path: saleae_folder(path, DRIVER, 0),
    "folder-1": lambda path: saleae_folder(path, DRIVER, 1),
    "zipped-vcd": lambda path: write_zip(path, {"bus/boot.vcd": VCD.encode()}),
}


@pytest.mark.parametrize("form", BINARY)
def test_binary_formats(product, form):
    BINARY[form](product.folder / "capture")
    assert replays(product, "capture").report["duration_ns"] == DRIVER.now


@pytest.mark.parametrize("unit", [1, 2])
def test_sr_is_read_alike_without_vector_instructions(product, unit):
    samples = b"".join(bytes([levels | at % 3 << 6] * unit) for at, levels in enumerate(DRIVER.samples(PERIOD // 2)))
    write_session(product.folder / "a.sr", samples, "6 MHz", LINES, unit=unit)
    vector = replays(product, "a.sr")
    product.env["PANELSIM_SCALAR"] = "1"
    assert replays(product, "a.sr").report == vector.report


def test_archives_with_64_bit_fields(product, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 10)
    BINARY["sr"](product.folder / "a.sr")
    assert b"PK\6\6" in (product.folder / "a.sr").read_bytes()
    replays(product, "a.sr")


def test_idle_chunks_keep_their_length(product):
    samples = DRIVER.samples(PERIOD)
    write_session(product.folder / "a.sr", samples[:1] * 40000 + samples + samples[-1:] * 40000, "4 MHz", LINES, chunk=4096)
    assert replays(product, "a.sr").report["duration_ns"] == DRIVER.now + 80000 * PERIOD


@pytest.mark.skipif(not shutil.which("vcd2fst"), reason="needs gtkwave")
def test_fst_plays_and_a_damaged_one_is_refused(product):
    spare = "".join(f"$var wire 1 s{n} spare{n} $end\n" for n in range(200))
    product.tool("vcd2fst", product.write("a.vcd", VCD.replace("$var", spare + "$var", 1)), "a.fst")
    assert replays(product, "a.fst").report["duration_ns"] == DRIVER.now
    assert "damaged" in refusal(product, product.write("cut.fst", (product.folder / "a.fst").read_bytes()[:400]))


@pytest.mark.parametrize("form", ["vcd-gzip", "csv-no-header"])
def test_standard_input_even_when_it_is_read_twice(product, form):
    content = TEXTS[form]
    replays(product, "-", stdin=content if isinstance(content, bytes) else content.encode())


def test_a_pipe_is_played_before_it_ends(product):
    words = [product.program, "replay", "-", "--panel", PANEL, "--report", "out.json", "--until", f"{DRIVER.now - 500}ns"]
    with subprocess.Popen(words, cwd=product.folder, env=product.env, stdin=subprocess.PIPE) as process:
        process.stdin.write(VCD.encode())
        process.stdin.flush()
        assert process.wait(timeout=120) == 0
    assert json.loads((product.folder / "out.json").read_text())["duration_ns"] == DRIVER.now - 500


@pytest.mark.parametrize("form", ["vcd", "vcd-gzip", "csv", "sr"])
def test_a_file_cut_short_plays_what_it_holds(product, form):
    driver = traffic()
    driver.command(0x00, bytes(n * n % 251 for n in range(300)))
    write_session(product.folder / "a.sr", driver.samples(PERIOD), "4 MHz", LINES)
    content = {"vcd": driver.vcd()[:-4].encode(), "vcd-gzip": gzip.compress(driver.vcd().encode())[:-500],
               "csv": text(driver.table())[:-6].encode(), "sr": (product.folder / "a.sr").read_bytes()[:-300]}[form]
    run = product.run("replay", PANEL, product.write("cut", content))
    assert shows(run) and "capture-cut-off" in run.findings


# ---- Pins ----

def shuffled(driver, order, extra=lambda time, levels: []):
    rows = [[row[0], *(row[1 + line] for line in order), *extra(float(row[0]), row[1:])] for row in driver.table()[1:]]
    return text([["Time [s]", *(f"Channel {n}" for n in range(len(rows[0]) - 1))]] + rows)


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4), (4, 3, 2, 1, 0), (2, 4, 0, 3, 1), (3, 1, 2)])
def test_pins_are_guessed_and_the_printed_map_works(product, order):
    driver = Driver(half_period=500)
    driver.wake()
    driver.draw(X, Y, PATCH)
    driver.command(0x29)
    file = product.write("a.csv", shuffled(driver, order, lambda time, levels: [1]))
    run = product.run("replay", PANEL, file)
    printed = shlex.split(re.search(r"--map '.*'", run.stderr)[0])
    assert shows(run) and set(printed[1].split(",")) == {f"{LINES[line]}=Channel {n}" for n, line in enumerate(order)}
    again = product.run("replay", PANEL, file, *printed)
    assert shows(again) and "guessed" not in again.stderr


def test_te_and_a_stray_clock_are_not_taken_for_pins(product):
    driver = Driver(half_period=500)
    driver.wake()
    driver.draw(X, Y, PATCH)
    driver.command(0x29)
    others = [(time, f"{time // 100_000 % 2}s") for time in range(100_007, driver.now, 100_000)]
    others += [(frame + 1_000_000 * late, f"{1 - late}t") for frame in range(5_000_003, driver.now, 16_000_000) for late in (0, 1)]
    head, *moments = re.sub(r"(wire 1 (\w)) \w+", r"\1 probe_\2", driver.vcd()).split("#")
    moments = sorted(moments + [f"{time}\n{change}\n" for time, change in others], key=lambda moment: int(moment.split()[0]))
    head = head.replace("$upscope", "$var wire 1 s probe_s $end $var wire 1 t probe_t $end $upscope")
    run = product.run("replay", PANEL, product.write("a.vcd", "#".join([head, *moments])))
    assert shows(run) and "'cs=probe_a,dc=probe_b,sck=probe_c,mosi=probe_d,rst=probe_e'" in run.stderr


def test_two_data_lines_are_called_ambiguous(product):
    file = product.write("a.csv", shuffled(DRIVER, range(4), lambda time, levels: [1 - int(levels[3])]))
    said = refusal(product, file)
    assert "ambiguous" in said and "mosi=Channel 3" in said and "mosi=Channel 4" in said
    replays(product, file, "--map", "mosi=3")


def test_the_display_is_found_among_a_designs_signals(product):
    others = "$scope module cpu $end $var wire 1 p clk $end $var wire 1 q cs $end $var wire 1 r reset $end $upscope $end\n"
    design = VCD.replace("$var", others + "$var wire 1 p clk $end $var", 1).replace(" sck ", " o_lcd_clk ").replace("#0\n", "#0 0p 1q 0r\n")
    file = product.write("a.vcd", design)
    assert "ambiguous" not in replays(product, file).stderr
    assert "say 'board.cpu.cs' or 'board.cs'" in refusal(product, file, "--map", "cs=cs")
    assert "never-selected" in product.run("replay", PANEL, file, "--map", "cs=cpu.cs").findings


def test_map_inverts_and_leaves_out(product):
    rows = [["Time", "sel", "dc", "sck", "mosi", "rst"]] + [[row[0], 1 - int(row[1]), *row[2:5], 0] for row in TABLE[1:]]
    replays(product, product.write("a.csv", text(rows)), "--map", "cs=!SEL,rst=none")


def test_map_takes_a_run_of_channels_for_a_bus(product):
    words = [(0, 0x2C), (1, 0xF8), (1, 0x1F)]
    rows = [[f"{2 * n + wr + 1}e-6", wr, dc, *(word >> bit & 1 for bit in range(8))] for n, (dc, word) in enumerate(words) for wr in (0, 1)]
    file = product.write("a.csv", text([["Time", *(f"Channel {n}" for n in range(10))], [0, 1, *[0] * 9], *rows]))
    assert shows(product.run("replay", PANEL, file, "--bus", "8080-8", "--map", "wr=0,dc=1,d=2..9"), [[(248, 0, 248)]], 0, 0)


@pytest.mark.parametrize("source, said", [("mosj", "did you mean 'mosi'"), ("mosi[3]", "not among the bits")])
def test_map_errors(product, source, said):
    assert said in refusal(product, product.write("a.vcd", VCD), "--map", f"mosi={source}")


# ---- Sampling ----

@pytest.mark.parametrize("period, rate, expected", [(250, "4 MHz", []), (500, "2 MHz", ["sampled-at-limit"]),
                                                    (625, "1.6 MHz", ["sampled-too-slowly"])])
def test_slow_sampling_is_reported(product, period, rate, expected):
    write_session(product.folder / "a.sr", DRIVER.samples(period), rate, LINES)
    assert [id for id in product.run("replay", PANEL, "a.sr").findings if id.startswith("sampled")] == expected


def test_a_fault_smaller_than_a_sample_is_not_reported(product):
    """The clock's cycle is 12 ns against a limit of 16, which samples 6 ns apart cannot prove."""
    driver = traffic(half_period=6)
    write_session(product.folder / "a.sr", driver.samples(6), "166.666667 MHz", LINES)
    assert "clock-too-fast" not in product.run("replay", PANEL, "a.sr").findings
    assert "clock-too-fast" in product.run("replay", PANEL, product.write("a.vcd", driver.vcd())).findings


# ---- Tables of decoded words ----

NINE_BIT_WORDS = [0x2C, 0x1F8, 0x100, 0x107, 0x1E0]
SPI_TABLES = [
    'name,type,start_time,duration,"mosi","miso"\n"SPI","enable",0.001,8e-09,,\n' + "".join(
        f'"SPI","result",0.0010{n + 1},3e-06,0x{word:X},0x0\n' for n, word in enumerate(NINE_BIT_WORDS)),
    "Time [s],Packet ID,MOSI,MISO\n" + "".join(f"{n + 1}e-006,0,'{word}' (0x{word:04X}),\n" for n, word in enumerate(NINE_BIT_WORDS))]


@pytest.mark.parametrize("table", SPI_TABLES, ids=["logic2", "logic1"])
def test_spi_tables_serve_three_lines_but_not_four(product, table):
    run = product.run("replay", PANEL, product.write("a.csv", table), "--bus", "spi3")
    assert shows(run, [[(248, 0, 0), (0, 252, 0)]], 0, 0) and not run.complaints
    assert "Export Raw Data" in refusal(product, "a.csv")


@pytest.mark.parametrize("table", [
    'name,type,start_time,duration,"ack","address","read","data"\nI2C,start,0.1,0,,,,\nI2C,address,0.1001,0,true,0x3C,false,\n'
    "I2C,data,0.1002,0,true,,,0x11\nI2C,data,0.1003,0,true,,,0x5A\nI2C,stop,0.1004,0,,,,\n",
    "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0x3C,0x11,Write,ACK\n0.1001,0,0x3C,0x5A,Write,ACK\n",
    "Time[s],Packet ID,Address,Read/Write,Data\n0.1,0,0x78,Write,0x11 0x5A\n"], ids=["logic2", "logic1", "kingst"])
def test_i2c_tables_write_registers(product, table):
    run = product.run("replay", "st7272a-320x240", product.write("a.csv", table), "--bus", "rgb24,i2c", "--log", "-")
    assert re.search(r"\b11.*\b5A", run.stdout) and not {"clock-too-fast", "setup-time", "hold-time"} & set(run.findings)


# ---- Bad files ----

BAD = {
    "backwards": (VCD.replace("$enddefinitions $end", "$enddefinitions $end #7"), "capture:10: '#0' is earlier"),
    "stray-word": (VCD.replace("#0\n", "#0\nq?\n"), "capture:11: 'q?'"),
    "no-declarations": (VCD[:70], "before $enddefinitions"),
    "nesting": ("$scope module m $end\n" * 1000, "limit of 128 levels"),
    "too-late": (VCD + "#" + "9" * 30 + "\n", "30 days"),
    "bad-level": (text(TABLE[:5] + [[TABLE[5][0], *"0", "2", *"001"]] + TABLE[6:]), "capture:6: '2' in column 3"),
    "short-row": (text(TABLE[:5] + [TABLE[5][:3]] + TABLE[6:]), "capture:6: the row has 3 values"),
    "bad-time": (text(TABLE[:5] + [["soon"]] + TABLE[6:]), "capture:6: 'soon' is not a time"),
    "columns": ("Time," + "a," * 5000 + "\n", "limit of 4096"),
    "no-rate": (SAMPLED["signaltap"][0], "--sample-rate"),
    "no-dc": (VCD.replace("$var wire 1 b dc $end", ""), "no signal was found for dc"),
    "logicdata": (b"\x7f\x01\x0a\x01\x0aData save2", "Export"),
    "noise": (bytes(range(1, 256)), "known format"),
}


@pytest.mark.parametrize("kind", BAD)
def test_bad_files_are_refused_with_cause_and_place(product, kind):
    content, said = BAD[kind]
    assert said in refusal(product, product.write("capture", content))


def test_a_failed_export_is_no_empty_script(product):
    assert "is empty" in refusal(product, product.write("boot.vcd", ""))


def test_damaged_and_oversized_archives_are_refused(product):
    write_session(product.folder / "a.sr", DRIVER.samples(PERIOD), "4 MHz", LINES, chunk=100)
    sound = (product.folder / "a.sr").read_bytes()
    damaged = bytearray(sound)
    damaged[sound.index(b"logic-1-3") + 14] ^= 0x10
    assert "damaged in 'logic-1-3'" in refusal(product, product.write("b.sr", damaged))
    huge = bytearray(sound[:sound.index(b"PK\1\2")])
    for header in re.finditer(b"PK\3\4", sound):
        struct.pack_into("<I", huge, header.start() + 22, 0xF0000000)
    assert "limit of 64 GB" in refusal(product, product.write("c.sr", huge))


# ---- info, and the samples ----

def test_info_describes_a_capture(product):
    write_session(product.folder / "a.sr", DRIVER.samples(PERIOD), "4 MHz", ["/CS", "RS", "SCL", "SDA", "spare"])
    out = product.call("info", "a.sr").stdout
    clocks = 8 * (5 + 5 + 1 + 2 * 6 * 4 + 1)
    assert all(part in out for part in ("sigrok", "4 MHz", "st7789", "cs=/CS,dc=RS,sck=SCL,mosi=SDA"))
    assert re.search(rf"SCL +{2 * clocks} edges", out) and re.search("spare +always high", out)


def parallel_rows(width):
    words = [(0, 0x11), (0, 0x3A), (1, 0x55), (0, 0x29)]
    return [["Time", "WR", "RS", f"DB[{width - 1}:0]"], [0, 1, 1, 0]] + [
        [f"{2 * n + wr + 1}e-6", wr, dc, f"{word:X}"] for n, (dc, word) in enumerate(words) for wr in (0, 1)]


def video_rows(line):
    return [["Time", "DCLK", "HS", "R[7:0]", "G[7:0]", "B[7:0]"]] + [
        [f"{20 * n}e-9", n % 2, int(n // 2 % line >= 4), 0, 0, 0] for n in range(10 * line)]


@pytest.mark.parametrize("rows, likely", [
    (parallel_rows(8), "st7789-240x320-tn --bus 8080-8,"), (parallel_rows(16), "st7789-240x320-tn --bus 8080-16,"),
    (video_rows(408), "st7272a-320x240\n"), (video_rows(816), "st7262-800x480,"),
    ([["Time", "rxclk_p", "rx0_p", "rx1_p", "rx2_p"], [0, 0, 0, 0, 0]], "st7262-800x480 --bus lvds-vesa")])
def test_the_panel_and_bus_are_suggested(product, rows, likely):
    assert f"likely {likely}" in product.call("info", product.write("a.csv", text(rows))).stdout


def test_the_samples_show_what_the_manual_says(product):
    samples = product.root / "traces" / "samples"
    run = product.run("replay", "st7789-240x280", samples / "thermostat.sr")
    assert shows(run, [[thermostat(x, y) for x in range(240)] for y in range(130, 134)], 0, 130) and not run.complaints
    said = product.call("replay", samples / "missing-offset.sr", "--headless").stderr
    assert "--panel st7789-240x280" in said and "[missing-offset]" in said
    assert "dc-inside-byte" in product.run("replay", PANEL, samples / "dc-too-early.vcd.gz").findings


@pytest.mark.parametrize("bus, heading, row", [("i2c", "Address,Data,Read/Write,ACK/NAK", "0x3C,{},Write,ACK"),
                                               ("spi3", "MOSI,MISO", "{},")])
def test_pauses_part_the_transfers_of_a_table_that_does_not_number_them(product, bus, heading, row):
    sent = [(0.2, "0x19"), (0.2001, "0x4D"), (0.2004, "0x11"), (0.2005, "0x20")]
    table = f"Time [s],Packet ID,{heading}\n" + "".join(f"{time},0,{row.format(byte)}\n" for time, byte in sent)
    log = product.call("replay", product.write("a.csv", table), "--panel", "st7272a-320x240", "--bus", bus, "--log", "-").stdout
    assert "19h 4D" in log and "11h 20" in log
