"""make install, uninstall and deb, and a build without the optional libraries."""
import re
import shlex
import shutil
from pathlib import Path

import pytest
from PIL import Image

from conftest import BUILD, ROOT, Product

PICTURES = ROOT / "testbench" / "suites" / "pictures"
RED_SCREEN = "start running\ncmd 2C\nrepeat 57600 F8 00\n"
PROGRAM = r"""
#include <panelsim.h>
#include <stdio.h>

/* The library has a function of this name inside. */
int error_set(void) { return 0; }

int main(void)
{
    panelsim *panel = panelsim_create("st7789-240x320", NULL, NULL, 0);
    panelsim_start_running(panel);
    panelsim_command(panel, 0x2C, "\xFF\xFF", 2);
    panelsim_settle(panel);
    printf("%06X\n", (unsigned)panelsim_picture(panel, PANELSIM_VIEW_PIXELS, NULL, NULL)[0]);
    panelsim_destroy(panel);
    return error_set();
}
"""
CMAKE_LISTS = """
cmake_minimum_required(VERSION 3.13)
project(user C)
find_package(panelsim 0.1 REQUIRED)
add_executable(shared main.c)
target_link_libraries(shared panelsim::panelsim)
add_executable(static main.c)
target_link_libraries(static panelsim::static)
"""


def make(product, *words):
    """Takes the build as it is."""
    return product.tool("env", "-u", "MAKEFLAGS", "make", "-C", ROOT, "-o", "all", f"BUILD={BUILD}", *words)


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_symlink() or path.is_file()}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    make(Product(folder), "install", f"PREFIX={folder}/my tools")
    return folder / "my tools"


@pytest.fixture
def installed(product, prefix):
    product.program = prefix / "bin/panelsim"
    product.env["PKG_CONFIG_PATH"] = str(prefix / "lib/pkgconfig")
    return product


def is_golden(outcome, name):
    return outcome.picture.tobytes() == Image.open(PICTURES / name).tobytes() and not outcome.complaints


def test_replay_run_and_cosim_work_from_an_installation(installed, prefix):
    examples = prefix / "share/doc/panelsim/examples"
    assert installed.script("st7789-240x240", RED_SCREEN).picture.getcolors() == [(57600, (251, 0, 0))]
    installed.tool("cc", examples / "linux/bars.c", "-o", "bars")
    assert is_golden(installed.run("run", "st7789-240x320", "--map", "dc=25,rst=27", "--", "./bars", 41), "bars-240x320.png")
    assert is_golden(installed.run("cosim", "st7789-240x320", examples / "verilog/st7789_8080_host.v", "--clock", "clk=25MHz",
                                   "--bus", "8080-16", "--until", "300ms"), "rgb565-240x320.png")


def test_a_sketch_builds_with_the_installed_core(installed, prefix):
    outcome = installed.run("arduino", "st7789-240x240", prefix / "share/doc/panelsim/examples/arduino/bounce",
                            "--map", "cs=10,dc=9,rst=8,bl=6,te=2", "--until", "300ms")
    bars = 0, 0, 240, 160
    assert outcome.picture.crop(bars).tobytes() == Image.open(PICTURES / "bounce-240x240.png").crop(bars).tobytes()


def test_the_hal_example_passes_its_own_test_against_an_installation(installed, prefix):
    shutil.copytree(prefix / "share/doc/panelsim/examples/hal", installed.folder / "hal")
    installed.env["LD_LIBRARY_PATH"] = str(prefix / "lib")
    said = installed.tool("env", "-u", "MAKEFLAGS", "make", "-BC", "hal", "test", "PANELSIM_BUILD=none",
                          f"CFLAGS={' '.join(installed.sanitizers)}").stdout
    assert "\n0 pixels differ" in said


def check_programs(installed, folder):
    for name, is_shared in ("shared", True), ("static", False):
        assert installed.tool(f"{folder}/{name}").stdout == "FFFFFF\n"
        assert ("[libpanelsim.so.0]" in installed.tool("readelf", "-d", f"{folder}/{name}").stdout) == is_shared


def test_a_program_builds_through_pkg_config(installed, prefix):
    def flags(*words):
        return shlex.split(installed.tool("pkg-config", "--cflags", "--libs", *words, "panelsim").stdout)

    compile_it = ["cc", *installed.sanitizers, installed.write("main.c", PROGRAM), "-o"]
    installed.tool(*compile_it, "shared", *flags(), f"-Wl,-rpath,{prefix}/lib")
    installed.tool(*compile_it, "static", *(word.replace("-lpanelsim", "-l:libpanelsim.a") for word in flags("--static")))
    check_programs(installed, ".")
    verilog = installed.tool("pkg-config", "--variable=verilogdir", "panelsim").stdout.strip()
    assert Path(verilog, "panelsim_st7789v2.sv").exists()


def test_a_program_builds_through_cmake(installed, prefix):
    installed.write("main.c", PROGRAM)
    installed.write("CMakeLists.txt", CMAKE_LISTS)
    installed.tool("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_C_FLAGS={' '.join(installed.sanitizers)}")
    installed.tool("env", "-u", "MAKEFLAGS", "cmake", "--build", "out")
    check_programs(installed, "out")


@pytest.mark.parametrize("library, flag", [("libpanelsim.so", "-D"), ("libpanelsim.a", "-g")])
def test_the_libraries_export_the_header_and_no_more(installed, prefix, library, flag):
    listed = installed.tool("nm", flag, "--defined-only", prefix / "lib" / library).stdout
    declared = re.findall(r"^\w[^(\n]*\b(panelsim_\w+)\(", (prefix / "include/panelsim.h").read_text(), re.MULTILINE)
    assert {name for name in re.findall(r" [A-Z] (\S+)", listed) if not name.startswith("__odr_asan")} == set(declared)


def test_the_man_page_has_every_command_and_option(installed, prefix):
    page = installed.tool("groff", "-man", "-Tascii", "-P-cbou", "-rLL=200n", "-ww", prefix / "share/man/man1/panelsim.1")
    assert not page.stderr
    for command in re.findall(r"^  (\w+)  ", installed.call("--help").stdout, re.MULTILINE):
        assert f"\n   {command}\n" in page.stdout
        for line in re.findall(r"^  -.*", installed.call(command, "--help").stdout, re.MULTILINE):
            assert " ".join(line.split()) in " ".join(page.stdout.split())


@pytest.mark.parametrize("typed, offered", [
    ("rep", "replay"), ("test --ju", "--junit"), ("demo a0", "a035vl01"), ("replay --panel st7272", "st7272a-320x240"),
    ("replay --view = o", "optical"), ("run --bus rgb8,i", "rgb8,i2c"), ("explain teari", "tearing"), ("demo --png a0", ""),
    ("run -- app --he", ""),
])
def test_completion(installed, prefix, typed, offered):
    script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _panelsim; echo "${COMPREPLY[*]}"'
    completion = prefix / "share/bash-completion/completions/panelsim"
    assert installed.tool("bash", "-c", script, completion, installed.program, *typed.split()).stdout == offered + "\n"


def test_destdir_an_upgrade_and_uninstall(product):
    where = [f"DESTDIR={product.folder}/it's staged", "PREFIX=/opt/tools"]
    root = product.folder / "it's staged/opt/tools"
    product.write(root / "lib/panelsim/mine.txt", "not panelsim's")
    product.write(root / "lib/panelsim/installed-files", "lib/libpanelsim.so.0.0.9\n")
    product.write(root / "lib/libpanelsim.so.0.0.9", "an earlier release")
    make(product, "install", *where)
    assert (root / "lib/pkgconfig/panelsim.pc").read_text().startswith("prefix=/opt/tools\n")
    assert "bin/panelsim" in files_under(root) and "lib/libpanelsim.so.0.0.9" not in files_under(root)
    make(product, "uninstall", *where)
    assert files_under(root) == {"lib/panelsim/mine.txt"}


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps") or bool(Product.sanitizers), reason="needs dpkg-dev, and a plain build")
def test_the_debian_package(product):
    make(product, "build-deb", f"DEB_FOLDER={product.folder}")
    package, = product.folder.glob("*.deb")
    needed = re.findall(r"(?:^|, )([\w.+-]+)", product.tool("dpkg-deb", "--field", package, "Depends").stdout)
    assert {"libc6", "libcjson1", "libsdl2-2.0-0", "fonts-lato"} <= set(needed)
    product.tool("dpkg-deb", "--extract", package, "root")
    product.program = product.folder / "root/usr/bin/panelsim"
    assert product.run("run", "st7789-240x240", "--", "test", "-e", "/dev/spidev0.0").complaints == []


def test_a_build_without_the_optional_parts_gives_the_rest(product):
    visible = product.folder / "pkgconfig"
    visible.mkdir()
    for folder in product.tool("pkg-config", "--variable=pc_path", "pkg-config").stdout.strip().split(":"):
        for path in Path(folder).glob("*.pc"):
            if not re.match("sdl2|simavr|verilator|libisal", path.name.lower()):
                shutil.copy(path, visible)
    # Only the files that test for a feature are compiled again.
    plain = product.folder / "plain"
    shutil.copytree(BUILD / "obj", plain / "obj", ignore=shutil.ignore_patterns("*.d", "testbench"))
    for path in (plain / "obj").rglob("*.o"):
        source = ROOT / path.relative_to(plain / "obj").with_suffix(".c")
        if source.exists() and re.search(r"#\s*if.*(HAVE_|SIMAVR_)", source.read_text()):
            path.unlink()
    product.env["PKG_CONFIG_LIBDIR"] = str(visible)
    product.program = plain / "panelsim"
    make(product, f"BUILD={plain}", "CFLAGS=-O0", "-o", plain / "flags", product.program)

    product.env["PATH"] = str(visible)
    assert product.script("st7789-240x240", RED_SCREEN).picture.getcolors() == [(57600, (251, 0, 0))]
    product.write("app.hex", ":02000000FFCF30\n:00000001FF\n")
    product.write("top.v", "module top;\nendmodule\n")
    product.write("a.ino", "void setup() {}\nvoid loop() {}\n")
    product.write("dump.fst", b"\0" + (329).to_bytes(8, "big") + bytes(321))
    for words, package in [(["demo", "--window"], "libsdl2-dev"), (["avr", "app.hex"], "libsimavr-dev"),
                           (["cosim", "top.v"], "verilator"), (["arduino", "a.ino", "--map", "dc=9"], "g++"),
                           (["replay", "dump.fst"], "verilator")]:
        assert package in product.call(*words, "--panel", "st7789-240x240", status=2).stderr.lower()
