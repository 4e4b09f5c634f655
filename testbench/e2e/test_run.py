"""`panelsim run`, with programs and tools that know nothing of it."""
import os
import signal
import subprocess
import textwrap
import time

import pytest

PYTHON = ["/usr/bin/python3", "-B"]
RED, BLUE = (255, 0, 0), (0, 0, 255)
BARS = [(255, 255, 255), (255, 255, 0), (0, 255, 255), (0, 255, 0), (255, 0, 255), RED, BLUE, (0, 0, 0)]


def python(product, code, *options, panel="st7789-240x320", **how):
    product.env["PYTHONPATH"] = str(product.root / "testbench/e2e/linux")
    product.write("app.py", "import os, select, signal, threading\nfrom board import *\n" + textwrap.dedent(code))
    wires = [] if "--map" in options or panel == "a035vl01" else ["--map", "dc=25"]
    return product.run("run", panel, *wires, *options, "--", *PYTHON, "app.py", **how)


def shell(product, panel, script, *options, **how):
    product.env["PATH"] += ":/usr/sbin"
    return product.run("run", panel, *options, "--", "bash", "-ec", script, **how)


def gpio_tools(product):
    """Commands that wait for a rising edge, set a line and find one. libgpiod 2 changed all three."""
    if " v1." in product.tool("gpioset", "--version").stdout:
        return "gpiomon --silent --num-events=1 --rising-edge gpiochip0", "gpioset gpiochip0", "gpiofind"
    return "gpiomon --quiet --num-events=1 --edges=rising -c 0", "gpioset --toggle 0 -c 0", "gpioinfo"


def colours(outcome):
    """As far as the five bits go that RGB565 has for every channel."""
    return {tuple(value & 0xF8 | value >> 5 for value in colour) for _, colour in outcome.picture.getcolors()}


def seconds(outcome):
    return outcome.report["duration_ns"] / 1e9


def test_the_example_draws_its_bars_alike_every_time(product):
    product.tool("cc", "-O2", "-D_FORTIFY_SOURCE=2", product.root / "examples/linux/bars.c", "-o", "my bars")
    first, second = (product.run("run", "st7789-240x320", "--map", "dc=25,rst=GPIO27", "--", "./my bars", 41)
                     for _ in range(2))
    for y in range(320):
        assert first.picture.getpixel((y % 240, y)) == pytest.approx(BARS[(y + 40) % 320 // 40], abs=7)
    assert first.complaints == []
    assert seconds(first) == pytest.approx(0.241 + 41 * 240 * 320 * 16 / 62.5e6, rel=0.01)
    assert first.report == second.report


def test_spidev_has_the_kernels_limits_and_errors(product):
    python(product, """
        spi = os.open("/dev/spidev0.0", os.O_RDWR)
        def setting(number, value, form="B"):
            fcntl.ioctl(spi, ioc(1, 0x6B, number, struct.calcsize(form)), struct.pack(form, value))
        assert open("/sys/module/spidev/parameters/bufsiz").read() == "4096\\n"
        assert os.write(spi, bytes(4096)) == 4096
        assert failure(os.write, spi, bytes(4097)) == failure(os.read, spi, 4097) == "EMSGSIZE"
        assert failure(spidev.SpiDev(0, 0).xfer2, [0], 1000000, 0, 33) == "EINVAL"
        assert failure(fcntl.ioctl, spi, ioc(1, 0x6B, 0, 31), bytes(31)) == "EINVAL"
        assert failure(fcntl.ioctl, spi, ioc(2, 0x6B, 99, 1), bytes(1)) == "ENOTTY"
        assert failure(setting, 4, 0, "I") == failure(setting, 5, 1 << 30, "I") == "EINVAL"
        setting(3, 16)
        assert failure(os.write, spi, bytes(3)) == "EINVAL" and os.write(os.dup(spi), bytes(4)) == 4
        setting(1, 3)
        assert (spidev.SpiDev(0, 0).mode, spidev.SpiDev(0, 0).bits_per_word) == (3, 16)
        assert failure(os.write, os.open("/dev/spidev0.0", os.O_RDONLY), bytes(2)) == "EBADF"
        assert {"spidev0.0", "i2c-1", "gpiochip0"} <= set(os.listdir("/dev"))
        assert os.major(os.fstat(spi).st_rdev) == 153 and not os.isatty(spi)
    """)
    python(product, "assert os.write(os.open('/dev/spidev0.0', os.O_RDWR), bytes(65536))", "--spi-bufsiz", "65536")


@pytest.mark.parametrize("length", [2, 1 << 30])
def test_a_transfer_without_buffers_only_waits(product, length):
    python(product, f"""
        transfer = bytearray(struct.pack("QQIIH6x", 0, 0, {length}, 100, 5000))
        spi, start = os.open("/dev/spidev0.0", os.O_RDWR), time.monotonic()
        assert fcntl.ioctl(spi, ioc(1, 0x6B, 0, len(transfer)), transfer) == {length}
        assert 0.005 <= time.monotonic() - start < 0.08, "the delay, and less than one byte at 100 Hz"
    """)


def test_a_register_is_read_back_over_spi(product):
    python(product, """
        display = Display()
        time.sleep(0.13)
        display.dc.write(False)
        assert display.spi.xfer2([0xDA, 0])[1] == 0x85
    """, "--bus", "spi4-ii")


def test_nine_bit_words_drive_a_three_line_bus(product):
    outcome = python(product, """
        spi = spidev.SpiDev(0, 0)
        spi.bits_per_word, spi.max_speed_hz = 9, 20_000_000
        for code, data in (0x11, b""), (0x3A, b"\\x55"), (0x21, b""), (0x2C, b"\\x00\\x1F" * 76800), (0x29, b""):
            time.sleep(0.13)
            spi.writebytes2(struct.pack(f"{len(data) + 1}H", code, *(0x100 | byte for byte in data)))
    """, "--bus", "spi3", "--map", "rst=27")
    assert colours(outcome) == {BLUE} and outcome.complaints == []


def test_gpio_has_the_kernels_rules(product):
    outcome = python(product, """
        chip = os.open("/dev/gpiochip0", os.O_RDWR)
        def values(lines):
            return struct.unpack("QQ", fcntl.ioctl(lines, GET_VALUES, struct.pack("QQ", 0, 3)))[0]
        for flags in INPUT | OUTPUT, OUTPUT | RISING, INPUT | OPEN_DRAIN, PULL_UP, 1 << 40:
            assert failure(request_v2, chip, [5], flags) == "EINVAL"
        assert failure(request_v2, chip, [], INPUT) == failure(request_v2, chip, [9999], INPUT) == "EINVAL"
        lines = request_v2(chip, [5, 6], INPUT | PULL_UP)
        assert values(lines) == 3 and not os.get_inheritable(lines)
        assert failure(fcntl.ioctl, lines, SET_VALUES, struct.pack("QQ", 1, 1)) == "EPERM"
        copy = os.dup(lines)
        os.close(lines)
        assert failure(request_v2, chip, [6], INPUT) == "EBUSY"
        os.close(copy)
        lines = request_v2(chip, [5, 6], OUTPUT | ACTIVE_LOW)
        fcntl.ioctl(lines, SET_VALUES, struct.pack("QQ", 2, 3))
        assert values(lines) == 2
        os.close(lines)
        assert values(request_v2(chip, [5, 6], 0)) == 1
    """)
    assert "lead nowhere: 5, 6" in outcome.stderr


def test_te_gives_events_in_both_versions_of_the_interface(product):
    python(product, """
        display = Display().wake_st7789()
        display.command(0x35, b"\\x00")
        te = request_rising_edges_v1(os.open("/dev/gpiochip0", os.O_RDWR), 23)
        times = []
        for _ in range(3):
            assert select.select([te], [], [], 1)[0]
            times.append(struct.unpack("QI4x", os.read(te, 16))[0] / 1e9)
            assert 0 <= time.monotonic() - times[-1] < 1e-3
        period = times[2] - times[1]
        assert 1 / 63 < period < 1 / 57
        os.close(te)

        lines = request_v2(os.open("/dev/gpiochip0", os.O_RDWR), [23], INPUT | RISING, queue=4)
        assert failure(os.read, lines, 47) == "EINVAL"
        first = struct.unpack("QIIII24x", os.read(lines, 480))
        assert first[1:] == (1, 23, 1, 1)
        display.spi.max_speed_hz = round(4096 * 8 / (10.5 * period))
        display.command(0x2C, bytes(4096))
        kept = list(struct.iter_unpack("QIIII24x", os.read(lines, 480)))
        assert [event[3] for event in kept] == [8, 9, 10, 11]
        assert abs((kept[0][0] - first[0]) / 1e9 - 7 * period) < 1e-6
        os.set_blocking(lines, False)
        assert failure(os.read, lines, 48) == "EAGAIN"
    """, "--map", "dc=25,te=23")


def test_a_program_that_is_slow_to_wake_loses_no_simulated_time(product):
    product.tool("cc", product.root / "testbench/e2e/linux/slow_handler.c", "-o", "slow")
    assert product.run("run", "st7789-240x240", "--", "./slow").stdout == "0 ms\n"


def test_busy_ends_a_wait_on_an_epaper_panel(product):
    python(product, """
        display = Display()
        busy = periphery.GPIO("/dev/gpiochip0", 24, "in", edge="falling")
        time.sleep(0.1)
        assert not busy.poll(5)
        display.command(0x32, bytes([0x11, 0x22] + [0] * 18 + [0x88] + [0] * 9))
        display.command(0x22, b"\\xC4")
        display.command(0x20)
        began = time.monotonic()
        assert busy.read() and busy.poll(60) and busy.read_event().edge == "falling" and not busy.read()
        assert 0.01 < time.monotonic() - began < 10
        display.command(0x20)
        while busy.read():
            pass
        clocks = time.monotonic_ns(), time.time_ns()  # newer versions of periphery ask for the second
        stamp = busy.read_event().timestamp
        assert any(0 <= now - stamp < 10_000 for now in clocks)
    """, "--map", "dc=25,busy=24", panel="il3829-200x200")


def test_a_finger_interrupts_and_is_read_over_i2c(product):
    outcome = shell(product, "a035vl01", f"""
        sleep 0.2
        i2cset -y 1 0x5c 0x6e 0x0e
        {gpio_tools(product)[0]} 27
        i2ctransfer -y 1 w1@0x5c 0x40 r2
    """, "--map", "tp_int=27", "--touch", "3s=14,50")
    assert outcome.stdout == "0x0e 0x32\n" and 3 <= seconds(outcome) < 3.2


def test_i2c_tools_and_gpiod_tools_work(product):
    outcome = shell(product, "a035vl01", f"""
        sleep 0.2
        i2cdetect -y 1 | tail -n +2 | cut -c 5- | tr -d ' \\n-'; echo
        i2cset -y 1 0x5c 0x67 0x2211 w
        i2cget -y 1 0x5c 0x68
        i2cget -y 1 0x5c 0x67 w
        i2cget -y 1 0x5c 0x67 i 2
        i2ctransfer -y 1 r1@0x33 2>&1 || true
        i2cdetect -l | cut -f 1
        gpiodetect | cut -d ' ' -f 1,2
        {gpio_tools(product)[2]} tp_int | cut -d " " -f 1
    """)
    assert outcome.stdout.splitlines() == [
        "5c", "0x22", "0x2211", "0x11 0x22", "Error: Sending messages failed: No such device or address", "i2c-1",
        "gpiochip0 [panelsim]", "gpiochip0"]


def test_child_processes_share_the_panel(product):
    product.env["SET_LINE"] = gpio_tools(product)[1]
    outcome = shell(product, "st7789-240x320", r"""
        exec 3>/dev/spidev0.0
        send() { $SET_LINE 25=0; printf "$1" >&3; $SET_LINE 25=1; }
        sleep 0.13; send '\x11'; sleep 0.13; send '\x21'; send '\x2c'
        head -c 230400 /dev/zero | tr '\0' '\377' | dd bs=4096 status=none >&3
        send '\x29'
    """, "--map", "dc=25")
    assert colours(outcome) == {(255, 255, 255)} and outcome.complaints == []


def test_every_kind_of_wait_takes_simulated_time(product):
    outcome = python(product, """
        import asyncio
        pipe = os.pipe()[0]
        poller, epoll = select.poll(), select.epoll()
        poller.register(pipe)
        epoll.register(pipe)
        for wait in (time.sleep, threading.Event().wait, lambda s: select.select([pipe], [], [], s), epoll.poll,
                     lambda s: poller.poll(1000 * s), lambda s: asyncio.run(asyncio.sleep(s))):
            steady, calendar = time.monotonic(), time.time()
            wait(1000)
            assert 1000 <= time.monotonic() - steady < 1000.1 and 999.99 < time.time() - calendar < 1000.1
        end = time.perf_counter() + 0.05
        while time.perf_counter() < end:
            pass
    """)
    assert seconds(outcome) == pytest.approx(6000.05, abs=0.5)


def test_the_kernels_timers_count_simulated_time(product):
    product.tool("cc", "-pthread", product.root / "testbench/e2e/linux/timers.c", "-o", "timers")
    outcome = shell(product, "st7789-240x240", "./timers; timeout 700 sleep 9000 || echo $?")
    assert outcome.stdout.splitlines() == ["start 0 0", "alarm 1000 4000", "timerfd 2000 1", "timerfd 500 1",
                                           "futex 3000 -1", "condition 4000 1", "124"]
    assert seconds(outcome) == pytest.approx(11200, abs=60)


def test_a_timers_signal_ends_every_kind_of_wait_every_time(product):
    product.tool("cc", "-pthread", product.root / "testbench/e2e/linux/interruptions.c", "-o", "interruptions")
    outcome = product.run("run", "st7789-240x240", "--", "./interruptions")
    assert outcome.stdout.splitlines() == [f"{timer} {wait} 100" for timer in ("alarm", "timer")
                                           for wait in ("sleep", "poll", "semaphore", "futex")] + ["handlers kept"]


def test_threads_sleep_side_by_side_and_none_runs_away(product):
    outcome = python(product, """
        woken = []
        def nap(span):
            time.sleep(span)
            woken.append(span)
        threads = [threading.Thread(target=nap, args=(span,)) for span in (3000, 1000, 2000)]
        for thread in threads:
            thread.start()
        Display().wake_st7789().fill_st7789(0xF800)
        assert woken == []
        threads[0].join(timeout=1500)
        assert woken == [1000]
        for thread in threads:
            thread.join()
        assert woken == [1000, 2000, 3000]
    """)
    assert colours(outcome) == {RED} and 3000 < seconds(outcome) < 3500


def test_a_crash_leaves_the_picture_and_the_findings(product):
    outcome = python(product, """
        display = Display(hertz=100_000_000).wake_st7789()
        display.fill_st7789(0xF800)
        os.kill(os.getpid(), signal.SIGKILL)
    """, status=128 + signal.SIGKILL)
    assert colours(outcome) == {RED} and "clock-too-fast" in outcome.findings and "signal 9" in outcome.stderr


@pytest.mark.parametrize("rest", ["while True: time.sleep(0.001)", "signal.pause()"])
def test_until_ends_a_program_that_never_would(product, rest):
    outcome = python(product, f"Display(20_000_000).wake_st7789().fill_st7789(0x1F)\n{rest}", "--until", "400ms")
    assert colours(outcome) == {BLUE} and seconds(outcome) == 0.4


def test_ctrl_c_ends_the_program_and_leaves_nothing_behind(product):
    run = subprocess.Popen([product.program, "run", "--panel", "st7789-240x240", "--png", "out.png", "--", "sh", "-c",
                            'trap "" TERM; echo $$ $PANELSIM_RUN_FOLDER; exec sleep infinity'],
                           cwd=product.folder, env=product.env, stdout=subprocess.PIPE, text=True)
    child, folder = run.stdout.readline().split()
    assert os.stat(folder).st_mode & 0o777 == 0o700
    run.send_signal(signal.SIGINT)
    run.communicate(timeout=60)
    assert run.returncode == 128 + signal.SIGINT and (product.folder / "out.png").exists()
    assert not os.path.exists(folder) and not os.path.exists(f"/proc/{child}")


def test_it_works_from_a_folder_with_spaces(product):
    copy = product.folder / "my tools"
    copy.mkdir()
    product.tool("cp", "-r", product.program, product.build / "resources", copy)
    product.env["TMPDIR"] = str(copy)
    product.tool(copy / "panelsim", "run", "--panel", "st7789-240x240", "--", "sh", "-c",
                 "test -c /dev/spidev0.0 && exit 7", status=7)


def test_what_cannot_run_is_explained_and_costs_no_file(product):
    product.tool("cc", "-static", product.write("still.c", "int main(void) { return 0; }"), "-o", "still")
    product.write("out.png", "earlier")
    for words, cause in ((["./still"], "statically linked"), (["still"], "did you mean ./still"),
                         (["./still.c"], "Permission denied"), (["--map", "dc=PB1", "true"], "GPIO line number"),
                         (["--map", "dc=4,rst=4", "true"], "already wired")):
        assert cause in product.call("run", "--panel", "st7789-240x240", "--png", "out.png", *words, status=2).stderr
    assert (product.folder / "out.png").read_text() == "earlier"


def test_with_a_window_sleeps_are_paced(product):
    product.env["SDL_VIDEODRIVER"] = "dummy"
    run = subprocess.Popen([product.program, "run", "--panel", "st7789-240x240", "--window", "--", "sh", "-c",
                            "echo; sleep 0.8; echo; exec sleep 999"], env=product.env, stdout=subprocess.PIPE)
    try:
        assert run.stdout.readline()
        began = time.monotonic()
        assert run.stdout.readline() and time.monotonic() - began > 0.4
    finally:
        run.send_signal(signal.SIGINT)
        run.communicate(timeout=60)
