"""minimize/section under fixes that hold and load the atoms."""

import numpy as np
import pytest
from pytest import approx

from tests.support.fibres import line
from tests.support.minima import (
    CLAMPS,
    ENDS,
    GRID,
    SECTION,
    after,
    assert_same_minimum,
    by_cg,
    counts,
    endings,
    relaxed,
    sticky_beams,
    thermo_rows,
)
from tests.support.models import LJ, wall_fix
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.systems import BEAMS, system

MIDDLE = "group middle id 27:29\n"
BEADS, BOND, BENDING, LOAD = 21, 3.2, 500, 1e-4


def grid(folder):
    return GRID.read(folder) + sticky_beams() + MIDDLE


def cantilever(folder):
    beam = line([0, 0, 0], [1, 0, 0], (BEADS - 1) * BOND, BEADS)
    deck = system([beam], atom_style="angle").read(folder) + BEAMS + "comm_modify cutoff 8\n"
    return deck + f"group root id 1 2\ngroup tip id {BEADS}\nfix root root setforce 0 0 0\n"


@pytest.mark.parametrize(
    ("fix", "forbidden", "ranks"),
    [
        ("setforce NULL 0 0", [[0, 1, 0], [0, 0, 1]], 1),
        ("lineforce 1 0 2", [[0, 1, 0], [2, 0, -1]], 1),
        ("planeforce 1 2 3", [[1, 2, 3]], 2),
    ],
)
def test_guided_atoms(tmp_path, fix, forbidden, ranks):
    deck = grid(tmp_path) + CLAMPS + f"fix guide middle {fix}\n"
    got = relaxed(tmp_path, deck, ranks=ranks)
    assert_same_minimum(got, by_cg(tmp_path, deck))
    moves = got.places - GRID.places
    assert not moves[ENDS].any()
    assert np.abs(moves[26:29] @ np.transpose(forbidden)).max() < 1e-13 < np.abs(moves[27]).max()


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_rigid_grip_with_a_load(tmp_path, ranks):
    """To cg, the load must be a fix with an energy."""
    deck = grid(tmp_path) + CLAMPS
    got = relaxed(tmp_path, deck + "fix grip middle aveforce 0 0.1 -0.2\n", ranks=ranks)
    deck += "fix load middle addforce 0 0.1 -0.2\nfix_modify load energy yes\n"
    want = by_cg(tmp_path, deck + "fix grip middle aveforce 0 0 0\n")
    assert got.places == approx(want.places, abs=1e-5)
    assert np.ptp((got.places - GRID.places)[26:29], axis=0).max() < 1e-13


@pytest.mark.parametrize(
    "fix",
    [
        "middle addforce 0.1 0 -0.3",
        "middle spring tether 2 -5 0 9 1",
        "all spring/self 3",
        f"all wall/section zlo -3.2 {LJ} density 1 cutoff 4 units box",
    ],
    ids=lambda fix: fix.split()[1],
)
def test_a_fix_counts_with_and_without_its_energy(tmp_path, fix):
    deck = grid(tmp_path) + f"fix load {fix}\n" + CLAMPS
    tallied = deck + "fix_modify load energy yes\n"
    want = by_cg(tmp_path, tallied)
    assert_same_minimum(relaxed(tmp_path, tallied), want)
    got = relaxed(tmp_path, deck + "fix_modify load energy no\n")
    assert got.places == approx(want.places, abs=1e-5)


@pytest.mark.parametrize("fix", ["addforce", "aveforce"])
def test_a_cantilever(tmp_path, fix):
    """The hinge that is n bonds from the tip turns by the load's moment over its stiffness."""
    deck = (
        cantilever(tmp_path)
        + f"fix load tip {fix} 0 {LOAD} 0\nthermo_style custom step f_root[2]\n"
    )
    deck += "thermo_modify norm no\nminimize/section 0 1e-10 100 100\n"
    result = run(tmp_path, deck + show(f"y[{BEADS}]", "f_root[2]"))
    deflection = LOAD * BOND**2 / BENDING * np.sum(np.arange(BEADS - 1) ** 2)
    assert result.rows[0] == approx([deflection, LOAD], rel=1e-5)


def test_fixes_report_the_true_forces_at_every_step(tmp_path):
    """Inner forces cancel, so the clamps bear what the grip does not."""
    deck = grid(tmp_path) + CLAMPS + "fix grip middle aveforce NULL NULL -0.2\n"
    deck += "compute rest all reduce sum fz\n" + thermo_rows("f_clamps[3]", "c_rest")
    deck += "minimize/section 0 0 999 999\n"
    result = run(tmp_path, deck)
    steps, clamps, rest = result.rows.T
    assert list(steps) == list(range(counts(result)[0] + 1))
    assert clamps + rest == approx(-0.6, abs=1e-9)


def test_lammps_refuses_to_set_a_force_that_is_not_zero(tmp_path):
    deck = grid(tmp_path) + "fix push middle setforce 0 0 0.5\n"
    assert "non-zero forces" in refusal(run, tmp_path, deck + SECTION)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_force_that_stays_on_held_atoms_is_named(tmp_path, ranks):
    deck = grid(tmp_path) + CLAMPS + "fix late held addforce 0 0 0.5\n"
    got = after(tmp_path, deck, ranks=ranks)
    assert endings(got.result) == [("forces remain on held atoms", "no")]
    assert "setforce" in got.result.warnings()[0] and counts(got.result)[1] < 200
    assert got.places == approx(by_cg(tmp_path, grid(tmp_path) + CLAMPS).places, abs=1e-5)


def test_a_fibre_lands_on_a_wall(tmp_path):
    beads = system([line([0, 0, 3.5], [1, 0, 0.02], 32, 11)], atom_style="angle", atom_types=2)
    deck = (
        beads.read(tmp_path) + sticky_beams() + wall_fix(f"zlo 0 {LJ} density 1 cutoff 4 units box")
    )
    got, want = relaxed(tmp_path, deck, ranks=2), by_cg(tmp_path, deck)
    assert got.energy == approx(want.energy, rel=1e-9)
    assert got.places[:, 2] == approx(want.places[:, 2], abs=1e-6)


@pytest.mark.parametrize("flat", ["", "fix flat all enforce2d\n"], ids=["free", "enforce2d"])
def test_two_dimensions(tmp_path, flat):
    fibres = [line([0, 0, 0], [1, 0, 0], 32, 11), line([0, 4.2, 0], [1, 0, 0], 32, 11, 2)]
    beads = system(fibres, atom_style="angle", half=(40, 40, 0.5), boundary="f f p")
    deck = "dimension 2\n" + beads.read(tmp_path) + sticky_beams()
    deck += "group held id 1 2 12 13\nfix clamps held setforce 0 0 0\n" + flat
    got = relaxed(tmp_path, deck)
    assert_same_minimum(got, by_cg(tmp_path, deck))
    assert not got.places[:, 2].any()


def test_all_atoms_held(tmp_path):
    result = run(tmp_path, grid(tmp_path) + "fix all all setforce 0 0 0\n" + SECTION)
    assert endings(result)[0][1] == "yes" and counts(result) == (0, 0)
