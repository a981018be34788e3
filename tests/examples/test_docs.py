"""Runs the manual: each page's `sh` and `lammps` blocks, in order, in one empty folder.

`bash` blocks need a checkout or another LAMMPS, and the tests of those commands run them.
"""

import re
import subprocess

import pytest

from tests.support.fibres import lammps
from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("potentials/*.md")]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def runnable(page):
    return [found for found in BLOCK.findall(page.read_text()) if found[0] in ("sh", "lammps")]


def name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [page for page in PAGES if runnable(page)], ids=name)
def test_commands_and_decks_run(tmp_path, page):
    for language, text in runnable(page):
        if language == "lammps":
            status, output = lammps(tmp_path, text)
        else:
            done = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", text],
                cwd=tmp_path,
                capture_output=True,
                text=True,
                timeout=600,
            )
            status, output = done.returncode, done.stdout + done.stderr
        assert status == 0, text + output
        assert not re.search(r"\bnan\b|^WARNING.*section/", output, re.MULTILINE), text + output


def anchors(page):
    titles = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\(([^):]+)\)", BLOCK.sub("", page.read_text())):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [name(page) for page in ROOT.glob("docs/*.md") if name(page) not in readme] == []
