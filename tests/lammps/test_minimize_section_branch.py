"""minimize/section stays on its branch, clears overlaps, and takes the same steps in any units."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import KDTree

from tests.support.data_files import centre_line
from tests.support.fibres import line
from tests.support.minima import (
    CLAMPS,
    GRID,
    after,
    assert_same_minimum,
    by_cg,
    counts,
    endings,
    relaxed,
    sticky_beams,
    thermo_rows,
)
from tests.support.systems import BEAMS, system
from tests.support.tables import tabulate

UPPER = "group upper molecule 2\ngroup lower molecule 1\n"


def crossing(height):
    fibres = [line([0, 0, 0], [1, 0, 0], 32, 11), line([0.4, 0.7, height], [0, 1, 0], 32, 11, 2)]
    return system(fibres, atom_style="angle", half=(40, 40, 40))


def height_over(state):
    return state.places[16, 2] - state.places[5, 2]


def least_distance(fibres):
    """Between centre lines, but for their tips, since a flat face may come nearer."""
    trees = [KDTree(centre_line(fibre, 200)[25:-25]) for fibre in fibres]
    return min(a.query(b.data)[0].min() for n, a in enumerate(trees) for b in trees[:n])


def test_a_parted_state_stays_parted(tmp_path):
    """On these tethers, a fibre that starts in contact stays there too."""
    ends = []
    for sunk in (0, 2.3):
        deck = crossing(6).read(tmp_path) + sticky_beams() + UPPER
        deck += "fix tether upper spring/self 0.1\nfix_modify tether energy yes\n"
        deck += f"fix hold lower setforce 0 0 0\ndisplace_atoms upper move 0 0 {-sunk} units box\n"
        got = relaxed(tmp_path, deck)
        assert_same_minimum(got, by_cg(tmp_path, deck))
        ends.append(height_over(got))
    assert ends[1] < 4 and 5 < ends[0] < 6


@pytest.mark.parametrize("gap", [3, 15])
def test_it_stays_in_a_secondary_minimum(tmp_path, gap):
    """The barrier is at a gap of about 1."""
    tabulate(tmp_path, "--hamaker=10,0.3 --yukawa=0.7,1 --density=1 --cutoff=20 --radius=2")
    deck = crossing(4 + gap).read(tmp_path) + BEAMS + UPPER
    deck += "pair_style section/disk 20\npair_coeff * * table t.section K\n"
    deck += "fix hold lower setforce 0 0 0\nfix guide upper setforce 0 0 NULL\n"
    deck += "fix rigid upper aveforce NULL NULL 0\n"
    got = relaxed(tmp_path, deck)
    assert got.energy < 0 and 4 + 3 < height_over(got) < 4 + 15
    for shift in (-0.01, 0.01):
        moved = f"displace_atoms upper move 0 0 {height_over(got) + shift - 4 - gap} units box\n"
        assert after(tmp_path, deck, moved).energy > got.energy


@pytest.mark.parametrize("fix", ["addforce 0 0 -1", "addforce 0 0 -100", "aveforce NULL NULL -100"])
@pytest.mark.parametrize("ranks", [1, 2])
def test_a_loaded_fibre_is_stopped_by_another(tmp_path, fix, ranks):
    """It starts beyond the reach of the neighbour list."""
    deck = crossing(25).read(tmp_path) + sticky_beams() + UPPER + f"fix load upper {fix}\n"
    deck += "fix hold lower setforce 0 0 0\nfix guide upper setforce 0 0 NULL\n"
    assert 3 < height_over(relaxed(tmp_path, deck, ranks=ranks)) < 4


@pytest.mark.parametrize("height", [0.3, 2.5])
def test_an_overlap_is_cleared_to_the_nearer_side(tmp_path, height):
    deck = sticky_beams() + "group ends id 1 11 12 22\nfix guide ends setforce 0 0 NULL\n"
    got = relaxed(tmp_path, crossing(height).read(tmp_path) + deck)
    assert 3.3 < height_over(got) < 4 and least_distance(got.places.reshape(2, -1, 3)) > 3


def test_a_dense_heap_is_cleared(tmp_path):
    random = np.random.default_rng(1)
    fibres = [line(random.uniform(-6, 6, 3), random.normal(size=3), 22.4, 8, 2) for _ in range(20)]
    assert least_distance([fibre.points for fibre in fibres]) < 0.3
    deck = system(fibres, atom_style="angle", boundary="s s s").read(tmp_path) + sticky_beams()
    got = after(tmp_path, deck, "minimize/section 0 1e-3 3000 6000\n")
    assert endings(got.result) == [("force tolerance", "yes")]
    assert least_distance(got.places.reshape(20, -1, 3)) > 2 and got.energy < 0


def in_units(folder, units, sigma, epsilon):
    beads = GRID.but(units=units, places=sigma * GRID.places, half=np.multiply(sigma, GRID.half))
    deck = beads.read(folder) + (
        f"bond_style harmonic\nbond_coeff * {300 * epsilon / sigma**2} {3.2 * sigma}\n"
        f"angle_style cosine\nangle_coeff 1 {500 * epsilon}\nneighbor {sigma} bin\n"
        f"pair_style section/disk {4 * sigma}\n"
        f"pair_coeff * * lj {epsilon} {sigma} radius {1.5 * sigma} density {sigma**-3}\n"
        f"fix load all addforce 0 0 {0.01 * epsilon / sigma}\n{CLAMPS}"
    )
    deck += thermo_rows("pe")
    got = after(folder, deck, f"minimize/section 0 {1e-5 * epsilon / sigma} 200 400\n")
    assert endings(got.result) == [("force tolerance", "yes")]
    return counts(got.result), got.result.rows[:, 1] / epsilon, got.places / sigma


def test_all_units_take_the_same_steps(tmp_path):
    calls, energies, places = in_units(tmp_path, "lj", 1, 1)
    for scales in (("real", 3.4, 0.066), ("si", 3.4e-10, 4.55e-22)):
        got = in_units(tmp_path, *scales)
        assert got[0] == calls
        assert got[1] == approx(energies, rel=1e-6) and got[2] == approx(places, abs=1e-6)
