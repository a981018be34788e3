"""minimize/section finds cg's minimum, however the work is shared out."""

import numpy as np
import pytest
from pytest import approx

from tests.support.fibres import endless
from tests.support.minima import CLAMPS, GRID, assert_same_minimum, by_cg, relaxed, sticky_beams
from tests.support.systems import system

# The crossings lie on the boundaries.
PERIODIC = GRID.but(boundary="p p f").moved([25, 24, 0])
TILTED = PERIODIC.but(boundary="p p p", tilt=(7, -4, 5))
# The upper fibres sink from one rank to the other, and the lowest third of the box is empty.
SINKING = GRID.moved([0, 0, -3.9 + 20 / 3])


@pytest.fixture(scope="module")
def want(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cg")
    return by_cg(folder, GRID.read(folder) + sticky_beams() + CLAMPS)


@pytest.mark.parametrize(
    ("beads", "before", "ranks", "threads"),
    [
        pytest.param(GRID, "", 1, 1, id="serial"),
        pytest.param(GRID, "", 1, 2, id="threads"),
        pytest.param(GRID, "", 2, 1, id="two"),
        pytest.param(GRID.but(boundary="s s s"), "atom_modify sort 1 2\n", 2, 1, id="shrunk"),
        pytest.param(SINKING, "processors 1 1 3\n", 3, 1, id="migrating-and-empty"),
        pytest.param(PERIODIC, "", 1, 1, id="periodic"),
        pytest.param(PERIODIC, "newton off\n", 1, 1, id="newton-off"),
        pytest.param(PERIODIC, "newton off\n", 2, 1, id="newton-off-two"),
        pytest.param(PERIODIC, "newton on off\ncomm_style tiled\n", 2, 1, id="tiled"),
        pytest.param(TILTED, "atom_modify map hash\n", 1, 1, id="triclinic"),
        pytest.param(TILTED, "", 3, 1, id="triclinic-three"),
    ],
)
def test_a_clamped_grid(tmp_path, want, beads, before, ranks, threads):
    """So thin a skin makes it reneighbour in most steps."""
    deck = before + beads.read(tmp_path) + sticky_beams() + CLAMPS + "neighbor 0.02 bin\n"
    got = relaxed(tmp_path, deck, ranks=ranks, env={"OMP_NUM_THREADS": str(threads)})
    assert_same_minimum(got.but(places=got.places - beads.places + GRID.places), want)
    if beads is SINKING:
        assert got.places[22:, 2].min() < 20 / 3 - 0.02 < beads.places[22:, 2].min()


@pytest.mark.parametrize("ranks", [1, 2])
def test_fibres_that_are_bonded_to_their_own_images(tmp_path, ranks):
    fibres = [endless([0, 0, 0], 32, 10), endless([0, 0, 4.2], 32, 10, 2)]
    beads = system(fibres, atom_style="angle", half=(16, 20, 20), boundary="p f f")
    deck = beads.read(tmp_path) + sticky_beams()
    got, want = relaxed(tmp_path, deck, ranks=ranks), by_cg(tmp_path, deck)
    assert got.energy == approx(want.energy, rel=1e-9)
    assert np.ptp(got.places[:, 2]) == approx(np.ptp(want.places[:, 2]), abs=1e-6)
