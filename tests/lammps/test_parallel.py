"""Ranks, boxes and neighbour lists must not show in the result."""

import re

import numpy as np
import pytest

from tests.support.fibres import Fibre, line
from tests.support.host import needs
from tests.support.models import FIXED, every_model, every_model_always, every_pair
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import BOX, HEATED, PER_ATOM, SPRINGS, TANGLE, WRAPPED, system

NVE = "fix move all nve\n"


@every_model
def test_boundaries_through_contacts_and_empty_ranks(tmp_path, model, clean):
    # Along z the slabs are thinner than a contact. In the wide box, three ranks own nothing.
    thin = TANGLE.but(half=(40, 40, 6), boundary="f f f")
    wide = TANGLE.but(half=(300, 40, 20)).moved([-230, 0, 0])
    for beads, grid in ((thin, "1 1 4"), (wide, "4 1 1")):
        got = measure(tmp_path, beads, model.commands(), f"processors {grid}\n", ranks=4)
        assert_same(got, clean)


@every_model
def test_neighbour_styles_and_tilted_boxes(tmp_path, model, clean):
    tilted = WRAPPED.but(tilt=(31, -17, 23), half=(40, 40, 30), boundary="p p p")
    for beads, ranks in ((WRAPPED, 1), (tilted, 2)):
        deck = beads.read(tmp_path) + model.commands() + probe()
        deck += "neighbor 0 nsq\n" + probe() + "neighbor 2 multi\n" + probe()
        deck += "comm_modify mode multi\n" + probe() + "comm_modify reduce/multi\n" + probe()
        for got in states(tmp_path, deck, ranks=ranks):
            assert_same(got, clean)


@every_model
def test_change_box_between_runs(tmp_path, model, clean):
    deck = TANGLE.read(tmp_path) + model.commands() + probe()
    for change in (
        "boundary p p f",
        "triclinic",
        "xy final 25 units box",
        "x final -30 50 units box",
    ):
        deck += f"change_box all {change}\n" + probe()
    for got in states(tmp_path, deck):
        assert_same(got, clean)


def stored_first(count):
    return f"group first id 1:{count}\natom_modify first first\n"


@every_model
def test_lists_and_ghosts_of_the_fibres_alone(tmp_path, model, clean):
    random = np.random.default_rng(1)
    beads = WRAPPED.with_atoms(random.uniform([-40, -40, 5], [40, 40, 15], (40, 3)), 2)
    beads = beads.but(order=random.permutation(len(beads.ids)))
    deck = beads.read(tmp_path) + stored_first(24) + model.commands() + probe()
    deck += "neigh_modify include first\n" + probe() + "comm_modify group first\n" + probe()
    for got in states(tmp_path, deck, ranks=3):
        assert_same(got.rows(np.arange(24)), clean)


@every_model_always
@pytest.mark.parametrize("newton", ["on", "off"])
def test_a_list_of_some_beads_excludes_the_others(tmp_path, model, newton):
    """The group ends in the middle of a fibre. Forces beyond it must not add up over the steps."""
    exclude = "group rest id 13:24\nneigh_modify exclude group rest all\n"
    want = measure(tmp_path, WRAPPED, exclude + model.commands())
    assert want.forces[12:].any()
    deck = f"newton {newton}\n" + WRAPPED.read(tmp_path) + stored_first(12)
    deck += "neigh_modify include first\n" + model.commands()
    for got in states(tmp_path, deck + probe() + probe() + probe("run 3", every=3), ranks=2):
        assert_same(got, want)


@every_model
def test_ghosts_of_only_some_fibres_are_an_error(tmp_path, model):
    deck = WRAPPED.read(tmp_path) + stored_first(12) + "comm_modify group first\n"
    error = refusal(run, tmp_path, deck + model.commands() + "run 0\n")
    assert "comm_modify group, put all fibres in group first" in error


def assert_fresh(folder, got, beads, commands):
    """A state from within a run must be that of a new serial run from the same positions."""
    assert np.abs(got.places - beads.places).max() > 0.2
    assert_same(got, measure(folder, beads.but(places=got.places), commands))


@every_model
def test_balancing_with_tiled_communication(tmp_path, model):
    commands = SPRINGS + model.commands(FIXED)
    deck = WRAPPED.read(tmp_path) + commands + HEATED + NVE + "comm_style tiled\n"
    deck += "velocity all set 20 0 0 sum yes units box\nfix even all balance 2 0.9 rcb\n"
    got = states(tmp_path, deck + probe("run 4", every=4), ranks=3)[0]
    assert_fresh(tmp_path, got, WRAPPED, commands)


@every_model
@pytest.mark.parametrize(
    "lists", ["delay 0", "every 5 delay 10 check no", "once yes"], ids=lambda text: text[:4]
)
def test_fibres_drift_through_boundaries(tmp_path, model, lists):
    commands = SPRINGS + model.commands(FIXED)
    deck = "atom_modify sort 7 3\n" + WRAPPED.read(tmp_path) + commands + HEATED + NVE
    deck += f"neighbor 3 bin\nneigh_modify {lists}\n"
    if lists != "once yes":
        deck += "velocity all set 50 -35 0 sum yes units box\n"
    deck += probe("run 101\nrun 102 pre no", every=203)
    assert_fresh(tmp_path, states(tmp_path, deck)[0], WRAPPED, commands)


@every_pair
def test_fibres_meet_between_two_reneighbourings(tmp_path, model):
    """From out of range to a gap of 1, in one skin."""
    beads = system(
        [line([0, 0, 0], [1, 0, 0], 20, 6), line([0, 0, 9.9], [1, 1, 0], 20, 6, 2)], half=BOX
    )
    deck = beads.read(tmp_path) + model.commands() + "neighbor 6 bin\ntimestep 0.1\n"
    for type, speed in ((1, 2.95), (2, -2.95)):
        deck += f"group g{type} type {type}\nfix {type} g{type} move linear 0 0 {speed} units box\n"
    got = states(tmp_path, deck + probe("run 10", every=10))[0]
    assert "Neighbor list builds = 0" in got.result.output
    assert_fresh(tmp_path, got, beads, model.commands())


@every_model
def test_a_box_that_shears_and_flips(tmp_path, model):
    beads = TANGLE.but(tilt=(39, 0, 0), boundary="p p f").moved([36, 38, 0])
    deck = beads.read(tmp_path) + model.commands(FIXED) + "timestep 1\n"
    # The fix moves the atoms after their forces are known, so the last step must not be one of its.
    deck += "fix shear all deform 2 xy vel 1.5 x scale 1.05 units box\n"
    got = states(tmp_path, deck + probe("run 7", every=7) + "print $(xy)\n", ranks=2)[0]
    assert re.search(r"^-3\d", got.result.output, re.MULTILINE)
    want = beads.but(places=got.places, half=(200, 200, 20), tilt=None, boundary="f f f")
    assert_same(got, measure(tmp_path, want, model.commands(FIXED)))


@every_model
@pytest.mark.parametrize(
    "change",
    [
        "fix box all npt temp 0.3 0.3 1 x 0.01 0.01 1 y 0.01 0.01 1\n"
        + probe("run 100", every=100),
        PER_ATOM
        + "fix box all box/relax x 0.001 y 0.001 xy 0 vmax 0.003\nminimize 0 0 30 1000\nunfix box\n"
        + probe(),
    ],
    ids=["npt", "relax"],
)
def test_a_box_under_pressure(tmp_path, model, change):
    commands = SPRINGS + model.commands(FIXED)
    deck = WRAPPED.but(tilt=(5, 0, 0)).read(tmp_path) + commands + HEATED + change
    got = states(tmp_path, deck + "print LENGTH=$(lx)\n", ranks=2)[0]
    assert float(re.search(r"^LENGTH=(.+)", got.result.output, re.MULTILINE)[1]) < 79.9
    want = WRAPPED.but(places=got.places, half=(200, 200, 20), boundary="f f f")
    assert_same(got, measure(tmp_path, want, commands))


def lattice(cells, period=(10.5, 7)):
    """Endless wavy fibres along x of three beads a cell, under short ones at an angle."""
    fibres = []
    for row in range(cells[1]):
        along = np.arange(3 * cells[0])
        wave = np.array([[0, 0.2, 0], [0.3, -0.1, 0.1], [-0.2, 0, -0.1]])[along % 3]
        fibres.append(Fibre(wave + np.outer(along, [3.5, 0, 0]) + [0, row * period[1], 0], 1, True))
        for column in range(cells[0]):
            middle = [column * period[0], row * period[1], 3.8]
            fibres.append(line(middle, [1, 0.1, 0], 9, 4, 2))
    half = (cells[0] * period[0] / 2, cells[1] * period[1] / 2, 20)
    return system(fibres, half=half, boundary="p p f", image_flags=False)


@every_model_always
def test_a_box_shorter_than_the_cutoff(tmp_path, model):
    """Each fibre touches its own images, side by side and end to end."""
    large = measure(tmp_path, lattice((5, 6)), model.commands())
    want = large.rows([0, 1, 2, 15, 16, 17, 18]).per_cell(30)
    assert_same(measure(tmp_path, lattice((1, 1)), model.commands()), want)
    assert_same(measure(tmp_path, lattice((1, 1)), model.commands(), "newton off\n", ranks=2), want)
    # The same lattice, from a cell that leans by one period.
    leaning = lattice((1, 1)).but(tilt=(10.5, 0, 0))
    assert_same(measure(tmp_path, leaning, model.commands()), want)


@every_model
def test_replicate(tmp_path, model, clean):
    deck = WRAPPED.read(tmp_path) + model.commands() + "run 0\nreplicate 2 2 1\n" + probe()
    got = states(tmp_path, deck, ranks=2)[0]
    assert got.energy == pytest.approx(4 * clean.energy, rel=1e-10)
    for copy in np.arange(len(got.places)).reshape(4, -1):
        assert_same(got.rows(copy).per_cell(4), clean)


@every_model
def test_two_dimensions(tmp_path, model):
    flat = system([line([0, 0, 0], [1, 0, 0], 20, 6), line([3, 5.5, 0], [1, 0.1, 0], 20, 7, 2)])
    commands = model.commands().replace("zlo -7.7", "ylo -2.7")
    plane = flat.but(half=(40, 40, 0.5), boundary="f f p")
    deck = "dimension 2\n" + plane.read(tmp_path) + commands + probe()
    got, want = states(tmp_path, deck)[0], measure(tmp_path, flat, commands)
    assert got.energy == pytest.approx(want.energy, rel=1e-10)
    assert got.forces == pytest.approx(want.forces, abs=1e-10 * np.abs(want.forces).max())
    # A pressure in two dimensions is per area, and has no z.
    assert got.virial[[0, 1, 3]] == pytest.approx(want.virial[[0, 1, 3]], rel=1e-9)


@needs("OPENMP")
@every_model
def test_beside_threaded_styles(tmp_path, model):
    commands = SPRINGS + model.commands("bondtypes 1")
    beads = WRAPPED.with_bonds([2, 4, 12])
    options = {
        "arguments": ["-sf", "omp", "-pk", "omp", "2"],
        "env": {"OMP_WAIT_POLICY": "passive"},
    }
    want = measure(tmp_path, beads, commands)
    for newton in ("on", "off"):
        assert_same(measure(tmp_path, beads, commands, f"newton {newton}\n", **options), want)


@pytest.mark.slow
@every_model
def test_memory_of_a_rank_does_not_grow_with_the_system(tmp_path, model):
    """Twice the system on twice the ranks. The peak resident size includes the set-up."""

    def growth(ranks):
        deck = f"processors {ranks} 1 1\n" + WRAPPED.read(tmp_path) + model.commands("self no")
        deck += "neighbor 0.3 bin\nneigh_modify binsize 20\nrun 0\ninfo memory\n"
        deck += f"replicate {60 * ranks} 100 1 bbox\n" + "run 0\ninfo memory\n"
        output = run(tmp_path, deck, ranks=ranks).output
        small, large = map(float, re.findall(r"Maximum resident set size: ([\d.]+)", output))
        return large - small

    assert growth(4) < 1.15 * growth(2)
