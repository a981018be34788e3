"""Neither threads nor the age of the chosen pairs may change a result."""

import numpy as np
import pytest

from tests.support.command import section
from tests.support.fibres import endless
from tests.support.models import LJ, Pair, each_of, rectangles
from tests.support.runs import run
from tests.support.states import assert_same, probe, states
from tests.support.systems import system


@each_of([Pair(("radius 1",)), rectangles([(2, 1)])])
def test_threads_agree_with_one(tmp_path, model):
    """A shaken bundle, large enough for three threads on each of two ranks."""
    shape = "--size=2,1" if model.name == "rect" else "--radius=1"
    layout = "--length=90 --spacing=3 --gap=0.8 --grid=8,8 --periodic=yz"
    section(tmp_path, f"build bundle {shape} {layout} --atom-style=angle --output=data.test")
    deck = "atom_style angle\nboundary f p p\nread_data data.test\n"
    deck += "bond_style zero\nbond_coeff *\nangle_style zero\nangle_coeff *\n"
    deck += f"pair_style {model.settings(cutoff=3)}\n"
    deck += f"pair_coeff * * {LJ} {model.shapes[0]} density 1\n"
    deck += "displace_atoms all random 0.02 0.02 0.02 5\n"
    deck += "velocity all create 0.01 3 loop geom\nfix 1 all nve\n"
    deck += probe("run 10", every=10, per_atom=False) + probe(per_atom=False)
    serial = states(tmp_path, deck)
    assert serial[0].energy < 0
    passive = {"OMP_WAIT_POLICY": "passive"}
    for options in (
        {"env": {**passive, "OMP_NUM_THREADS": "2"}},
        {"env": {**passive, "OMP_NUM_THREADS": "3"}, "ranks": 2},
        {"env": passive, "arguments": ["-sf", "omp", "-pk", "omp", "5"]},
    ):
        for got, want in zip(states(tmp_path, deck, **options), serial, strict=True):
            assert_same(got, want)


@pytest.mark.parametrize("ranks", [1, 2])
def test_sliding_within_one_neighbour_list(tmp_path, ranks):
    """Endless parallel fibres have one energy wherever they slide, here by over three bonds."""
    fibres = [endless([0, y, 0], 60, 20) for y in (-1.4, 1.4)]
    deck = system(fibres, half=(30, 9, 9), boundary="p f f").read(tmp_path)
    deck += Pair(("radius 1",)).commands(cutoff=3, potential=LJ)
    deck += "neighbor 21 bin\ngroup one molecule 1\nfix 1 one move linear 1 0 0\ntimestep 0.1\n"
    deck += "variable pe equal pe\n"
    deck += "fix 2 all print 1 'ROW ${pe}'\nrun 100\n"
    result = run(tmp_path, deck, ranks=ranks)
    assert "Neighbor list builds = 0" in result.output
    assert len(result.rows) >= 100 and result.rows[0, 0] < 0
    np.testing.assert_allclose(result.rows, result.rows[0, 0], rtol=1e-10)
