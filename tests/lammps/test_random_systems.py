"""Random fibres in random boxes, under random mixtures of the settings that must not matter."""

import os

import numpy as np
import pytest

from tests.support.models import FIXED, every_model, every_pair
from tests.support.random_systems import cross_linked, doubled, is_roomy, random_system, scrambled
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import HEATED

every_seed = pytest.mark.parametrize("seed", range(int(os.environ.get("SECTION_SEEDS", 4))))


def settings(seed):
    """Commands before the data file and after the pair style, and the number of ranks."""
    random = np.random.default_rng([seed, 1])
    before = f"newton {random.choice(['on', 'off', 'on off', 'off on'])}\n"
    before += f"atom_modify map hash sort {random.choice(['0 0', '1 2'])}\n"
    after = f"special_bonds {random.choice(['fene', 'amber', 'lj/coul 0 0 0', 'lj/coul 1 1 1'])}\n"
    after += f"neighbor {random.choice([0, 0.3, 2])} "
    after += random.choice(["bin\n", "nsq\n", "multi\n", "multi\ncomm_modify mode multi\n"])
    # LAMMPS refuses tiles in a box that is shorter than the cut-off.
    balance = (
        "comm_style tiled\nbalance 0.9 rcb\n" if is_roomy(seed) else "balance 0.9 shift xyz 5 1\n"
    )
    after += random.choice(["", balance, balance])
    return before, after, random.integers(1, 5)


@every_model
@every_seed
def test_ranks_lists_and_spelling_do_not_show(tmp_path, model, seed):
    beads = random_system(seed, model.name == "rect")
    keywords = "self no" if seed % 5 == 3 else ""
    want = measure(tmp_path, beads, model.commands(keywords))
    told = scrambled(cross_linked(beads, seed), seed)
    before, after, ranks = settings(seed)
    commands = model.commands(keywords + " bondtypes 1") + after
    got = measure(tmp_path, told, commands, before, ranks=ranks)
    assert_same(got, want.rows(np.argsort(told.ids)))


@every_pair
@every_seed
def test_two_cells_hold_twice_as_much(tmp_path, model, seed):
    beads = random_system(seed, model.name == "rect")
    want = measure(tmp_path, beads, model.commands())
    got = measure(tmp_path, doubled(beads, seed % 3), model.commands())
    for cell in np.arange(len(got.places)).reshape(2, -1):
        assert_same(got.rows(cell).per_cell(2), want)


@every_pair
@every_seed
def test_a_run_ends_in_the_state_of_its_positions(tmp_path, model, seed):
    """The beads fly freely, so that overlaps cannot throw them."""
    beads = random_system(seed, model.name == "rect")
    commands = model.commands(FIXED + " bondmax 9")
    before, after, ranks = settings(seed)
    deck = before + beads.read(tmp_path) + commands + after + HEATED
    deck += "velocity all set 30 -20 10 sum yes units box\nfix fly all move linear NULL NULL NULL\n"
    deck += "mass * 1e30\n"
    got = states(tmp_path, deck + probe("run 60", every=60), ranks=ranks)[0]
    assert "Neighbor list builds = 0" not in got.result.output
    assert_same(got, measure(tmp_path, beads.but(places=got.places), commands))


@every_model
@every_seed
def test_forces_are_the_slope_of_the_energy(tmp_path, model, seed):
    beads, commands = random_system(seed, model.name == "rect"), model.commands(FIXED)
    step = 1e-6 * np.random.default_rng(seed).normal(size=beads.places.shape)
    deck = "".join(
        "clear\n" + beads.moved(n * step).read(tmp_path, f"data{n}.test") + commands + probe()
        for n in (-1, 0, 1)
    )
    behind, here, ahead = states(tmp_path, deck)
    work = here.forces * step
    assert abs((behind.energy - ahead.energy) / 2 - work.sum()) < 1e-6 * np.abs(work).sum()
