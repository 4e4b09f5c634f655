"""The README's commands work as they stand, and the manual's links lead somewhere."""
import re

import pytest

from conftest import ROOT

BLOCKS = re.findall(r"```sh\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("block", [block for block in BLOCKS if not block.startswith("make")], ids=lambda block: block.split()[1])
def test_commands_of_the_readme(product, block):
    for name in ("examples", "traces", "testbench"):
        (product.folder / name).symlink_to(ROOT / name)
    (product.folder / "build").mkdir()
    (product.folder / "build" / "panelsim").symlink_to(product.program)
    done = product.tool("sh", "-ec", block)
    assert re.search(r"simulated: |passed, 0 failed", done.stdout + done.stderr)


def test_make_targets_of_the_readme_exist(product):
    listed = {line.split()[0] for line in product.tool("env", "-u", "MAKEFLAGS", "make", "-sC", ROOT, "help").stdout.splitlines()}
    named = set(re.findall(r"^make (\S+)", "".join(BLOCKS), re.M))
    assert named and named <= listed


def test_links_lead_somewhere():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor and target.exists() else []
            anchors = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
            if not target.exists() or (anchor and anchor not in anchors):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert not broken
