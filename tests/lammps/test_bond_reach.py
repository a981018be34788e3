"""The neighbour reach and the sections follow each atom type's own bonds."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.support.fibres import Fibre, line
from tests.support.host import needs
from tests.support.models import DISK, FIXED, RECT, Pair, each_of
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import system

# Nine fibres with bonds of 2, and far from them one with bonds of 50.
BUNDLE = [line([y, 5.7 * y, 4.7 * z], [1, 0, 0], 40, 21) for y in range(3) for z in range(3)]
MIXED = system([*BUNDLE, line([0, 200, 0], [1, 0, 0], 100, 3, 2)], half=(90, 230, 40))
THIN = MIXED.types == 1
ALONE = "group far type 2\ndelete_atoms group far bond yes\n"
MINIMIZE = "minimize 0 0 0 1"
MODELS = {"thick": Pair(("radius 2", "radius 25")), "alike": Pair(("radius 2",) * 2), "rect": RECT}


def figures(state):
    """The pairs in the neighbour list, and the fewest sections of any bead."""
    patterns = r"Total # of neighbors = (\d+)", r": (\d+)(?: to \d+)? sections a bead"
    return [int(re.search(pattern, state.result.output)[1]) for pattern in patterns]


@pytest.mark.parametrize(
    ("name", "command", "binning"),
    [
        ("thick", "run 0", "multi"),
        ("alike", "run 0", "bin"),
        ("alike", MINIMIZE, "multi"),
        pytest.param("thick", MINIMIZE, "bin", marks=pytest.mark.slow),
        pytest.param("rect", "run 0", "multi", marks=pytest.mark.slow),
    ],
)
def test_a_far_fibre_with_long_bonds_costs_the_others_nothing(tmp_path, name, command, binning):
    deck = MIXED.read(tmp_path) + MODELS[name].commands() + f"neighbor 0.3 {binning}\n"
    mixed, alone = (states(tmp_path, deck + cut + probe(command))[0] for cut in ("", ALONE))
    assert 0 <= figures(mixed)[0] - figures(alone)[0] <= 3  # the far fibre's own pairs
    # Other sections would change the digits.
    assert_same(mixed.rows(THIN), alone)


def test_a_far_fibre_s_bonds_do_not_make_a_placeholder_real(tmp_path):
    """Beside a stiffness of zero, a rest length far above the bonds means nothing."""
    beads = MIXED.but(bonds=np.c_[MIXED.types[MIXED.bonds[:, 1]], MIXED.bonds[:, 1:]])
    deck = beads.read(tmp_path) + "bond_coeff 1 30\n" + DISK.commands()
    mixed, alone = (states(tmp_path, deck + cut + probe())[0] for cut in ("", ALONE))
    assert 0 <= figures(mixed)[0] - figures(alone)[0] <= 3


def coarse_and_fine(seed):
    """Fibres with bonds of 1.5 and of 12 that cross at random, and one that has both."""
    random, fibres = np.random.default_rng(seed), []
    for level in range(6):
        turn, middle = random.uniform(0, np.pi), [*random.uniform(-9, 9, 2), 3.8 * level]
        heading = [np.cos(turn), np.sin(turn), 0]
        fibres.append(line(middle, heading, 36, (25, 4)[level % 2], 1 + level % 2))
    along = np.r_[np.arange(-18, -6, 1.5), -6, 6, 18]
    fibres.append(Fibre(np.c_[along, 0.3 * along, 0 * along - 4.8]))
    beads = system(fibres, half=(30, 30, 40), boundary="p p f")
    return beads.but(types=np.r_[beads.types[:-3], 2, 2, 2]).moved([25, -28, 0])


@each_of([DISK, RECT], [RECT])
@pytest.mark.parametrize(("seed", "newton", "ranks"), [(1, "on", 1), (2, "off", 2), (3, "on", 2)])
def test_no_contact_is_lost_between_coarse_and_fine_fibres(tmp_path, model, seed, newton, ranks):
    beads = coarse_and_fine(seed)
    want = measure(tmp_path, beads, model.commands("bondmax 25"))
    commands = model.commands() + "neighbor 0 multi\ncomm_modify mode multi\n"
    assert_same(measure(tmp_path, beads, commands, f"newton {newton}\n", ranks=ranks), want)


def test_each_type_s_bonds_have_their_own_limit(tmp_path):
    deck = MIXED.read(tmp_path) + DISK.commands() + "group tip id 1\n"
    deck += "fix pull tip move linear -40 0 0 units box\nrun 10\n"
    assert "atoms 1 and 2 has stretched" in refusal(run, tmp_path, deck)


# Bonds of 2 and of 9. The first two fibres lie on one line, with a gap of 8 between their ends.
APART = system(
    [
        line([-9, 0, 0], [1, 0, 0], 10, 6),
        line([9, 0, 0], [1, 0, 0], 10, 6),
        line([0, 0, 3.8], [1, 0.5, 0], 18, 3, 2),
    ]
)


@needs("MC")
def test_a_long_bond_made_during_a_run_between_fine_fibres(tmp_path):
    deck = APART.read(tmp_path) + DISK.commands(FIXED) + "group tips id 6 7\n"
    deck += "fix make tips bond/create 1 1 1 8.1 1\n" + probe("run 2", every=2)
    want = measure(tmp_path, APART.with_bonds([1, 5, 6]), DISK.commands(FIXED))
    assert_same(states(tmp_path, deck, ranks=2)[0], want)


@needs("MC")
def test_types_swapped_during_a_run(tmp_path):
    commands = MODELS["alike"].commands(FIXED)
    beads = APART.but(places=APART.places * [1, 1, 1.25])
    deck = beads.read(tmp_path) + commands + "fix swap all atom/swap 1 5 7 1 types 1 2\n"
    (got,) = states(tmp_path, deck + probe("run 4", every=4, extra="type"))
    assert np.any(got.extra[:, 0] != beads.types)
    assert got.energy == approx(measure(tmp_path, beads, commands).energy, rel=1e-10)


def test_types_set_between_runs(tmp_path):
    deck = APART.read(tmp_path) + DISK.commands() + "run 0\nset mol 3 type 1\nset mol 1*2 type 2\n"
    want = measure(tmp_path, APART.but(types=3 - APART.types), DISK.commands())
    assert_same(states(tmp_path, deck + probe())[0], want)
