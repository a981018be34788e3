"""`material rest`: each bond keeps the points that it has at its rest length."""

import numpy as np
import pytest
from pytest import approx

from tests.support.command import section
from tests.support.fibres import endless, line, tangle
from tests.support.models import DISK, FIXED, PAIRS, RECT, each_of, every_pair, wall_fix
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.states import assert_same, forces_and_slopes, measure, probe, states
from tests.support.systems import TANGLE, WRAPPED, set_places, system
from tests.support.tables import tabulate

REST = "material rest"
LENGTHS = "bond_coeff 1 3\nbond_coeff 2 3.6\n"
FLOOR = "zlo -7.7 lj 1 1 cutoff 8 units box"
# Straight fibres with bonds of 3, which cross and end near each other and lie above FLOOR.
EVEN = system([line([0, 0, -4.9], [1, 0, 0], 18, 7), line([4, 0, -1.1], [1, 0.4, 0], 12, 5, 2)])
# Parallel and endless, with bonds of 4.
ENDLESS = system(
    [endless([0, 0, -4.9], 40, 10), endless([1, 0, -1.1], 40, 10, 2)],
    half=(20, 20, 20),
    boundary="p f f",
)
STRETCH = "change_box all x scale 1.3 remap\n"


def alternating(beads):
    """With bonds of both types along each fibre."""
    return beads.but(bonds=np.c_[1 + np.arange(len(beads.bonds)) % 2, beads.bonds[:, 1:]])


def energies(folder, deck):
    """Of the pair style and the wall, before and after the stretch."""
    both = "run 0\n" + show("evdwl", "f_wall")
    return run(folder, ENDLESS.read(folder) + deck + both + STRETCH + both).rows


@each_of(PAIRS)
def test_bonds_at_rest_give_the_energy_of_material_current(tmp_path, model):
    """The forces differ along the fibres, since stretching now thins the material."""
    current, rest = (
        measure(tmp_path, EVEN, LENGTHS + model.commands(words) + wall_fix(FLOOR))
        for words in ("material current", REST)
    )
    assert current.energy < -10
    assert rest.energies == approx(current.energies, rel=1e-12)
    assert rest.forces[:, 2] == approx(current.forces[:, 2], rel=1e-10)


@each_of(PAIRS)
def test_a_stretch_thins_each_fibre(tmp_path, model):
    """Per length, a pair's energy goes as the squared points per length, and a wall's as those."""
    deck = "bond_coeff * 4\n" + model.commands(f"{REST} {FIXED}") + wall_fix(FLOOR)
    before, after = energies(tmp_path, deck)
    assert before.max() < -1
    assert after / before == approx([1 / 1.3, 1], rel=1e-9)


@pytest.mark.parametrize(
    ("pair", "wall", "ratios"),
    [
        ("", "", [1.3, 1.3]),
        ("", REST, [1.3, 1]),
        (REST, "material current", [1 / 1.3, 1.3]),
        (REST, "radius 1.5", [1 / 1.3, 1]),
    ],
)
def test_the_wall_s_own_keyword_overrides_the_pair_style_s(tmp_path, pair, wall, ratios):
    deck = "bond_coeff * 4\n" + DISK.commands(pair) + wall_fix(f"{FLOOR} {wall}")
    before, after = energies(tmp_path, deck)
    assert after / before == approx(ratios, rel=1e-9)


def test_under_a_hybrid_each_type_brings_its_material_to_the_wall(tmp_path):
    def wall_energies(words):
        deck = f"bond_coeff * 4\npair_style hybrid {DISK.settings(words)} {DISK.settings()}\n"
        deck += "pair_coeff 1 2 none\n" + DISK.coefficients(f"{DISK.style} 1", [(1, 1)])
        deck += DISK.coefficients(f"{DISK.style} 2", [(2, 2)]) + wall_fix(FLOOR)
        return measure(tmp_path, ENDLESS, deck + STRETCH).energies

    ratios = wall_energies(REST) / wall_energies("")
    assert ratios == approx(np.repeat([1 / 1.3, 1], 10), rel=1e-9)


@each_of(PAIRS)
def test_forces_are_the_gradient_of_the_energy(tmp_path, model):
    commands = LENGTHS + model.commands(f"{REST} {FIXED}") + wall_fix(FLOOR)
    forces, slopes = forces_and_slopes(tmp_path, alternating(system(tangle(3))), commands)
    assert np.abs(forces - slopes).max() < 1e-6 * np.abs(forces).max()


@each_of(PAIRS)
def test_the_virial_is_the_response_to_strain(tmp_path, model):
    """Strains along z and by x z or y z count from the wall, which they leave in its plane."""
    beads, step = alternating(TANGLE), 1e-6
    commands = LENGTHS + model.commands(f"{REST} {FIXED}") + wall_fix(FLOOR)
    deck = beads.read(tmp_path) + commands + probe()
    for row, column in ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)):
        for strain in (-step, step):
            places = beads.places.copy()
            places[:, row] += strain * (beads.places + [0, 0, 7.7])[:, column]
            deck += set_places(places) + "run 0 post no\n" + show("pe")
    (got,) = states(tmp_path, deck)
    before, after = got.result.rows.reshape(6, 2).T
    scale = np.abs(got.virial).max()
    assert got.virial == approx((before - after) / (2 * step), abs=1e-6 * scale)


@every_pair
def test_ranks_threads_kernels_and_restarts_agree(tmp_path, model):
    beads = alternating(WRAPPED)
    commands = LENGTHS + model.commands(REST) + wall_fix(FLOOR)
    want = measure(tmp_path, beads, commands + "write_restart rest.restart\n")
    assert_same(measure(tmp_path, beads, commands, "newton off\n", ranks=3), want)
    assert_same(measure(tmp_path, beads, commands, env={"SECTION_KERNEL": "portable"}), want)
    threaded = measure(tmp_path, beads, commands, per_atom=False, env={"OMP_NUM_THREADS": "2"})
    assert threaded.forces == approx(want.forces, abs=1e-10 * np.abs(want.forces).max())
    deck = "read_restart rest.restart\nbond_style zero\n" + LENGTHS + wall_fix(FLOOR) + probe()
    assert_same(states(tmp_path, deck, ranks=2)[0], want)


def test_a_stretched_atomistic_twin(tmp_path):
    """Parallel fibres are filled with atoms, and then all is stretched along them."""
    shape = "--radius=2 --density=1"
    tabulate(tmp_path, f"--lj=1,1 --cut=3.5 --shift {shape}")
    section(
        tmp_path,
        "build pair --radius=2 --length=12 --spacing=2 --gap=1.3 --periodic=x --output=beads.data",
    )
    section(tmp_path, f"atomize beads.data {shape} --fill=even --refine=2 --output=atoms.data")
    start = "atom_style molecular\nboundary p f f\nread_data {}.data\nthermo_modify norm no\n"
    both = "run 0\n" + show("evdwl") + STRETCH + "run 0\n" + show("evdwl")
    # Twice as close, the atoms are eight times as many.
    deck = start.format("atoms") + f"pair_style lj/cut 3.5\npair_coeff * * {8.0**-2} 1\n"
    deck += "pair_modify shift yes\nneigh_modify exclude molecule/intra all\n"
    atoms = run(tmp_path, deck + both).rows[:, 0]
    deck = start.format("beads") + "bond_style zero\nbond_coeff * 2\n"
    deck += f"pair_style section/disk 3.5 {REST}\npair_coeff * * table t.section K\n"
    ours = run(tmp_path, deck + both).rows[:, 0]
    assert ours == approx(atoms, rel=0.01)


def test_a_missing_rest_length_is_taken_from_equal_bonds_at_step_zero(tmp_path):
    deck = ENDLESS.read(tmp_path) + DISK.commands(REST) + "run 2\n" + show("evdwl")
    result = run(tmp_path, deck + STRETCH + "run 0\n" + show("evdwl"), ranks=2)
    assert result.rows[1] / result.rows[0] == approx(1 / 1.3, rel=1e-9)
    (warning,) = result.warnings()
    assert "bond type 1 has no rest length" in warning and "present one, 4." in warning


@pytest.mark.parametrize(
    ("beads", "before"), [(TANGLE, ""), (ENDLESS, "reset_timestep 5\n")], ids=["uneven", "later"]
)
@pytest.mark.parametrize("style", ["pair", "wall"])
def test_otherwise_a_missing_rest_length_is_an_error(tmp_path, beads, before, style):
    commands = DISK.commands(REST)
    if style == "wall":
        commands = DISK.commands() + wall_fix(f"{FLOOR} {REST}")
    message = refusal(measure, tmp_path, beads, before + commands)
    assert "material rest needs a rest length for bond type 1" in message


def test_cross_links_need_no_rest_length(tmp_path):
    commands = "bond_coeff 1 3\n" + DISK.commands(f"{REST} bondtypes 1") + wall_fix(FLOOR)
    got = measure(tmp_path, TANGLE.with_bonds([2, 4, 12]), commands)
    assert_same(got, measure(tmp_path, TANGLE, commands))
    assert not got.result.warnings()


@pytest.mark.parametrize(
    "commands", [f"pair_style {RECT.settings('material wet')}\n", wall_fix(f"{FLOOR} material wet")]
)
def test_an_unknown_material_is_refused(tmp_path, commands):
    assert "must be current or rest, not 'wet'" in refusal(measure, tmp_path, EVEN, commands)
