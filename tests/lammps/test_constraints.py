"""A fibre goes on through a bond that a constraint holds, and parts at one that is turned off.

LAMMPS marks both kinds alike. The right energy is that of a data file without the turned-off bonds.
"""

import numpy as np
import pytest
from pytest import approx

from tests.support.fibres import Fibre, line
from tests.support.host import host_help, needs
from tests.support.models import DISK, FIXED, RECT, each_of, wall_fix
from tests.support.runs import run, show
from tests.support.systems import system

pytestmark = needs("RIGID")
needs_ilves = pytest.mark.skipif("ilves" not in host_help(), reason="this LAMMPS lacks fix ilves")
FIXES = ["shake", "rattle", pytest.param("ilves", marks=needs_ilves)]
BOND, ZIG = 3, 0.3
ANGLE = 180 - 2 * np.degrees(np.arcsin(ZIG / BOND))
# A zigzag of seven beads, since SHAKE cannot hold a straight angle, under a straight fibre.
ZIGZAG = np.c_[(np.arange(7) - 3) * np.sqrt(BOND**2 - ZIG**2), np.arange(7) % 2 * ZIG, np.zeros(7)]
CROSS = system(
    [Fibre(ZIGZAG), line([0, 0, 3.8], [1, 0.3, 0], 5 * BOND, 6, 2)],
    atom_style="angle",
    half=(40, 20, 20),
)
ENERGIES = "run 0\n" + show("evdwl", "f_wall")


def holding(beads, *held):
    """With these bonds of type 2. Bond n joins the beads n and n + 1."""
    bonds = beads.bonds.copy()
    bonds[list(held), 0] = 2
    return beads.but(bonds=bonds)


def styles(model=DISK, words=""):
    deck = f"bond_coeff * {BOND}\nangle_coeff * {ANGLE}\n" + model.commands(f"{FIXED} {words}")
    return deck + wall_fix("zlo -2.8 lj 1 1 cutoff 4 units box") + "fix move all nve\n"


def turn_off(beads, bond):
    return "group off id {} {}\ndelete_bonds off multi\n".format(*beads.ids[[bond, bond + 1]])


def hold(fix, selection="b 2", group="all"):
    return f"fix hold {group} {fix} 1e-10 50 0 {selection}\n"


def ranks_for(fix, ranks):
    """In LAMMPS 4Jul2026, fix ilves crashes if it iterates while a rank has no constraint."""
    return 1 if fix == "ilves" else ranks


def right(folder, off=None, commands=None):
    beads = CROSS if off is None else CROSS.without_bond(off, off + 1)
    return run(folder, beads.read(folder, "right.data") + (commands or styles()) + ENERGIES).rows[0]


def check(folder, deck, want, **options):
    result = run(folder, deck, timeout=60, **options)
    assert "constraining 0 bond" not in result.output
    assert len(result.rows) and not result.warnings()
    for row in result.rows:
        assert row == approx(want, rel=1e-7)


def test_parting_changes_both_energies(tmp_path):
    """Otherwise the tests below would show nothing."""
    for off in (1, 2, 3):
        assert np.all(np.abs(right(tmp_path, off) / right(tmp_path) - 1) > 0.01)


@pytest.mark.parametrize("fix", FIXES)
@pytest.mark.parametrize(
    ("held", "newton", "ranks"), [([1], "on", 1), ([3], "off", 2), ([1, 3], "on", 2)], ids=str
)
def test_held_bonds_beside_a_turned_off_one(tmp_path, fix, held, newton, ranks):
    """Through a second run, and once the constraint is gone."""
    deck = f"newton {newton}\n" + holding(CROSS, *held).read(tmp_path) + styles()
    deck += turn_off(CROSS, 2) + hold(fix) + 2 * ENERGIES + "unfix hold\n" + ENERGIES
    check(tmp_path, deck, right(tmp_path, 2), ranks=ranks_for(fix, ranks))


@pytest.mark.parametrize("ids", [(1, 3, 2, 4), (2, 1, 3, 4), (3, 4, 1, 2), (4, 2, 3, 1)], ids=str)
@pytest.mark.parametrize("held", [[1], [0, 1]], ids=str)
def test_atom_ids_that_equal_the_flags_and_types_of_shake(tmp_path, ids, held):
    """SHAKE's record of a cluster has its size and bond types beside the IDs."""
    beads = holding(CROSS, *held).but(ids=np.r_[ids, CROSS.ids[4:]])
    deck = "newton off\n" + beads.read(tmp_path) + styles() + turn_off(beads, 2) + hold("shake")
    check(tmp_path, deck + ENERGIES, right(tmp_path, 2))


@pytest.mark.parametrize("fix", FIXES)
@pytest.mark.parametrize("off", [None, 3])
def test_a_held_angle(tmp_path, fix, off):
    deck = holding(CROSS, 1, 2).read(tmp_path) + styles() + (turn_off(CROSS, off) if off else "")
    deck += hold(fix, "b 2 a 1") + 2 * ENERGIES
    check(tmp_path, deck, right(tmp_path, off), ranks=ranks_for(fix, 2))


@pytest.mark.parametrize("fix", FIXES)
def test_a_bond_turned_off_after_the_first_run(tmp_path, fix):
    deck = holding(CROSS, 1).read(tmp_path) + styles() + hold(fix) + "run 0\n"
    check(tmp_path, deck + turn_off(CROSS, 2) + ENERGIES, right(tmp_path, 2))


@pytest.mark.parametrize("fix", FIXES)
def test_styles_given_after_the_constraint_has_run(tmp_path, fix):
    deck = holding(CROSS, 0, 1, 4).read(tmp_path) + f"bond_coeff * {BOND}\ncomm_modify cutoff 8\n"
    off = None if fix == "ilves" else 2  # with ilves, that would be ambiguous
    deck += "fix move all nve\n" + (turn_off(CROSS, off) if off else "") + hold(fix) + "run 0\n"
    check(tmp_path, deck + styles() + ENERGIES, right(tmp_path, off))


@pytest.mark.parametrize("fix", FIXES)
@each_of([DISK, RECT], [RECT])
def test_held_bonds_that_drift_across_ranks_and_boundaries(tmp_path, fix, model):
    """With `material rest`, which needs their types. Heavy beads keep their places in the cross."""
    commands = styles(model, "material rest")
    beads = holding(CROSS, 1, 3).but(boundary="p f f", half=(16, 20, 20))
    deck = "processors * 1 1\n" + beads.read(tmp_path) + commands + turn_off(CROSS, 2) + hold(fix)
    deck += "mass * 1e12\nvelocity all set 100 0 0\nneigh_modify delay 0\nrun 40\n"
    check(tmp_path, deck + show("evdwl", "f_wall"), right(tmp_path, 2, commands), ranks=2)


@needs_ilves
@pytest.mark.parametrize("newton", ["on", "off"])
@pytest.mark.parametrize("selection", ["b 1", "t 1", "b 1 a 1 linearangle restrain 160"])
def test_ilves_holds_whole_fibres(tmp_path, selection, newton):
    deck = f"newton {newton}\n" + CROSS.read(tmp_path) + styles() + hold("ilves", selection)
    check(tmp_path, deck + 2 * ENERGIES, right(tmp_path), ranks=2)


@needs_ilves
def test_ilves_on_a_group_leaves_other_turned_off_bonds_alone(tmp_path):
    deck = CROSS.read(tmp_path) + styles() + turn_off(CROSS, 2) + "group upper type 2\n"
    check(tmp_path, deck + hold("ilves", "b 1", "upper") + 2 * ENERGIES, right(tmp_path, 2))


@needs_ilves
@pytest.mark.parametrize("angles", ["", "a 1"])
def test_ilves_among_turned_off_bonds_of_the_same_type_is_ambiguous(tmp_path, angles):
    """It holds the two bonds at one bead. A held angle must not pass for the third bond."""
    beads = CROSS.but(types=np.r_[1, 2, [1] * 11], places=CROSS.places * [1, 1, 1.3])
    deck = beads.read(tmp_path) + styles() + turn_off(CROSS, 3) + hold("ilves", f"t 2 {angles}")
    warnings = run(tmp_path, deck + ENERGIES).warnings()
    assert any("not clear whether a constraint" in warning for warning in warnings)
