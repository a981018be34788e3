"""LAMMPS's own nanotube film, against the log of its example, which uses pair_style mesocnt."""

import re

import numpy as np
import pytest

from tests.support.examples import needs_film, unpack_film
from tests.support.host import needs
from tests.support.paths import EXAMPLES
from tests.support.runs import run

pytestmark = [needs_film, needs("MESONT")]


def thermo(folder, steps):
    """The rows that examples/film/in.film prints, by the names of their columns."""
    unpack_film(folder / "film")
    deck = (EXAMPLES / "film/in.film").read_text()
    result = run(folder, deck, arguments=["-var", "data", "film", "-var", "steps", str(steps)])
    assert not result.warnings()
    rows = re.search(r"^ *Step .*?(?=^Loop time)", result.output, re.MULTILINE | re.DOTALL)[0]
    return np.genfromtxt(rows.splitlines(), names=True, ndmin=1)


def test_energy_as_read(tmp_path):
    energy = thermo(tmp_path, 0)["E_pair"][0]
    assert energy == pytest.approx(-4867.16, rel=0.01)
    assert energy == pytest.approx(-4879, abs=1)  # the same potential, integrated directly


@pytest.mark.slow
def test_thermostatted_run(tmp_path):
    first, *_, last = thermo(tmp_path, 100)
    assert last["Step"] == 100
    assert last["E_pair"] == pytest.approx(-5219.8, rel=0.01)
    assert last["E_pair"] - first["E_pair"] == pytest.approx(-5219.8 + 4867.16, rel=0.03)
    assert last["Temp"] == pytest.approx(322.73, rel=1e-3)
