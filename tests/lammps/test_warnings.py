"""Warnings come for the states that a run keeps, and for coefficients that mislead."""

import pytest
from pytest import approx

from tests.support.fibres import endless, line
from tests.support.host import needs
from tests.support.models import DISK, wall_fix
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.states import measure
from tests.support.systems import system

ROD = """rod

3 atoms
2 bonds

Coords

1 -2 0 0
2 0 0 0
3 2 0 0

Types

1 2
2 2
3 2

Bonds

1 1 1 2
2 1 2 3
"""
FLOOR = "zlo -3 {} cutoff 4 units box"
CROSS = system([line([0, 0, 0], [1, 0, 0], 12, 5), line([0, 0, 4], [0, 1, 0], 12, 5, 2)])
STYLE = "pair_style section/disk 4\n"
MOVES = {
    "gcmc": "fix mc gas gcmc 1 20 0 0 77 1 -8 1 mol rod full_energy\n",
    "widom": "fix mc gas widom 1 20 0 77 1 mol rod full_energy\n",
}


@needs("MC")
@pytest.mark.parametrize("moves", MOVES)
@pytest.mark.parametrize("wall", [False, True], ids=["pair", "wall"])
def test_rejected_trials_use_up_no_warning(tmp_path, moves, wall):
    """Trial rods overlap the fibre and the wall, and trial deletions leave lone beads."""
    (tmp_path / "rod.mol").write_text(ROD)
    beads = system([endless([0, 0, 0], 20, 10)], half=(10, 10, 10), boundary="p p p", atom_types=2)
    deck = beads.read(tmp_path) + DISK.commands() + "molecule rod rod.mol\ngroup gas type 2\n"
    deck += wall_fix(FLOOR.format("lj 0.01 1") + " pbc yes") * wall + MOVES[moves] + "run 30\n"
    deck += 'print "KEPT"\nunfix mc\ncreate_atoms 1 single 0 9 9 units box\nrun 0\n'
    trials, later = run(tmp_path, deck).output.split("\nKEPT\n")
    assert "lone bead" not in trials and "overlap" not in trials
    assert "lone bead" in later


@pytest.mark.parametrize("bonds", ["bond_coeff *", "bond_coeff * 2"])
def test_rods_dropped_into_an_empty_box_need_no_bondmax(tmp_path, bonds):
    (tmp_path / "rod.mol").write_text(ROD.replace("-2 0", "-4 0").replace("3 2 0", "3 4 0"))
    deck = "atom_style bond\nregion box block 0 40 0 40 0 40\nregion in block 10 30 10 30 10 30\n"
    deck += "create_box 2 box bond/types 1 extra/bond/per/atom 2 extra/special/per/atom 8\n"
    deck += f"mass * 1\nbond_style zero\n{bonds}\n" + DISK.commands() + "molecule rod rod.mol\n"
    deck += "fix drop all deposit 3 0 10 7 region in mol rod near 5\nrun 30\n" + show("atoms")
    if bonds.endswith("2"):  # a rest length is trusted, and the message says what is wrong
        assert "or was made longer than that" in refusal(run, tmp_path, deck)
    else:
        result = run(tmp_path, deck, ranks=2)
        assert result.rows[0, 0] == 9 and not result.warnings()


@pytest.mark.parametrize(
    "commands",
    [
        STYLE + "pair_coeff * * hamaker 10 1 shell 1.5\n",
        STYLE + "pair_coeff 1 1 hamaker 10 1 radius 1.5\npair_coeff 2 2 hamaker 10 1 shell 1.5\n",
        STYLE + "pair_coeff * * lj 1 1 shell 1.5 density 1\npair_coeff 1 2 hamaker 10 1\n",
        STYLE
        + "pair_coeff * * lj 1 1 shell 1.5 density 1\n"
        + wall_fix(FLOOR.format("hamaker 9 1")),
        "pair_style zero 8\npair_coeff * *\n" + wall_fix(FLOOR.format("hamaker 9 1") + " shell 2"),
    ],
    ids=["own", "mixed", "cross", "wall-inherits", "wall"],
)
def test_hamaker_with_a_shell_runs_with_one_warning(tmp_path, commands):
    got = measure(tmp_path, CROSS, commands + "run 0\n", ranks=2)
    (warning,) = got.result.warnings()
    assert got.energy < 0 and "Use lj with density, or radius with inner" in warning


def test_hamaker_with_a_tube_is_sound_in_any_unit_of_length(tmp_path):
    def state(unit):
        commands = f"pair_style section/disk {4 * unit}\n"
        commands += f"pair_coeff * * hamaker 10 {unit} radius {1.5 * unit} inner {unit}\n"
        return measure(tmp_path, CROSS.but(places=CROSS.places * unit, half=(200,) * 3), commands)

    one, ten = state(1), state(10)
    assert ten.energy == approx(one.energy, rel=1e-6) and not one.result.warnings()
