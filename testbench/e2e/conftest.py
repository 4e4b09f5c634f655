"""The `product` fixture: runs the built program in an empty folder, as a user would."""
import json
import os
import subprocess
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PANELSIM_BUILD", ROOT / "build"))


class Outcome:
    """What a run of a panel left behind."""

    def __init__(self, done, png, report):
        self.stdout, self.stderr = done.stdout, done.stderr
        self.picture = Image.open(png).convert("RGB")
        self.report = json.loads(report.read_text())
        self.findings = {finding["id"]: finding for finding in self.report["findings"]}
        self.complaints = sorted(id for id, finding in self.findings.items() if finding["severity"] != "note")


class Product:
    root, build, program = ROOT, BUILD, BUILD / "panelsim"
    # Compiler flags that a program needs in order to link against this build's library.
    sanitizers = os.environ.get("SANITIZERS", "").split()

    def __init__(self, folder):
        self.folder = folder
        self.env = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
        self.env["XDG_CACHE_HOME"] = str(ROOT / "build" / "cache")

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def tool(self, *words, status=0, stdin=b"", **how):
        """Runs any program; `stdout` and `stderr` of the result are text."""
        done = subprocess.run([str(word) for word in words], cwd=self.folder, input=stdin, env=self.env,
                              capture_output=True, timeout=600, **how)
        done.stdout, done.stderr = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
        assert done.returncode == status, done.stderr
        return done

    def call(self, *args, **how):
        return self.tool(self.program, *args, **how)

    def run(self, command, panel, *args, **how):
        done = self.call(command, "--panel", panel, "--png", "out.png", "--report", "out.json", *args, **how)
        return Outcome(done, self.folder / "out.png", self.folder / "out.json")

    def script(self, panel, text, *args, **how):
        return self.run("replay", panel, self.write("script.txt", text), *args, **how)


@pytest.fixture
def product(tmp_path):
    return Product(tmp_path)
