"""Runs the manual: each page's `sh` and `lammps` blocks, in order, in one empty folder.

`bash` blocks need a checkout or another LAMMPS, and the tests of those commands run them.
"""

import re

import pytest

from tests.support.manual import BLOCK, run_page, runnable
from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("potentials/*.md")]


def name(page):
    return str(page.relative_to(ROOT))


TUTORIAL = ROOT / "docs" / "tutorial.md"


def run_cleanly(folder, page):
    outputs = run_page(folder, page)
    for output in outputs:
        assert not re.search(r"\bnan\b|^WARNING.*section/", output, re.MULTILINE), output
    return outputs


@pytest.mark.parametrize(
    "page", [page for page in PAGES if runnable(page) and page != TUTORIAL], ids=name
)
def test_commands_and_decks_run(tmp_path, page):
    run_cleanly(tmp_path, page)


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


def test_the_deck_of_the_readme_converges(tmp_path):
    assert "Stopping criterion = force tolerance" in run_page(tmp_path, PAGES[0])[-1]


def test_the_tutorial_goes_from_a_mat_to_its_picture(tmp_path):
    _, log, _ = run_cleanly(tmp_path, TUTORIAL)
    assert "Converged = yes" in log and "WARNING" not in log
    _, stress, work, pairs, _ = map(float, re.search(r"^ +3000 (.*)", log, re.MULTILINE)[1].split())
    assert 1 < stress < 2 and work > 0
    assert (tmp_path / "contacts.dump").read_text().split("ENTRIES\n")[-1].split()[
        0
    ] == f"{pairs:g}"
    assert (tmp_path / "mat.vtk").stat().st_size > 1e6


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [name(page) for page in ROOT.glob("docs/*.md") if name(page) not in readme] == []
