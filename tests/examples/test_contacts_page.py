"""The recipes of docs/contacts.md give what the dumps hold."""

import re
import subprocess
import sys

import numpy as np
import pytest

from tests.support.manual import manual, run_page
from tests.support.paths import ROOT


def test_the_recipes_agree_with_each_other(tmp_path):
    output = "".join(run_page(tmp_path, ROOT / "docs/contacts.md"))
    rows = np.loadtxt(tmp_path / "contacts.dump", skiprows=9)
    sizes = np.loadtxt(tmp_path / "beads.dump", skiprows=9)[:, -1]
    mean = float(re.search(r"^Mean coordination number = (.*)", output, re.MULTILINE)[1])
    assert mean == pytest.approx(2 * len(rows) / 40) and mean > 2
    assert np.loadtxt(tmp_path / "coordination.txt")[:, 1].sum() == 2 * len(rows)
    lengths = np.loadtxt(tmp_path / "sizes.txt", skiprows=4)[:, 2]
    assert lengths.sum() == pytest.approx(40 * 40, rel=0.02)
    assert lengths[0] / lengths.sum() == pytest.approx(np.mean(sizes == 1), abs=0.02) != 1
    (script,) = manual("A contact graph", "contacts.md", "python")
    said = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    cluster = set(rows[np.argmax(rows[:, 7]), :2])
    for _ in rows:
        cluster |= {fibre for pair in rows[:, :2] if cluster & set(pair) for fibre in pair}
    assert int(said.split()[-1]) == len(cluster)
