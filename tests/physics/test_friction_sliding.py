"""The force at which rigid fibres slide on each other. Loads come from runs without friction."""

import numpy as np
import pytest

from tests.support.fibres import endless, line, turned, unit
from tests.support.friction import (
    ADHESIVE,
    ON_TOP,
    REPULSIVE,
    RIBBON,
    ROUND,
    TOUCH,
    dragged,
    heading,
    rubbing,
    sliding,
    stacked,
    with_and_without,
)
from tests.support.jumbles import two_ends
from tests.support.runs import run, show
from tests.support.scenes import body
from tests.support.systems import system

each_shape = pytest.mark.parametrize("shape", [ROUND, pytest.param(RIBBON, marks=pytest.mark.slow)])
SPACINGS = [pytest.param((21, 21), marks=pytest.mark.slow), (8, 33)]


def seeds(quick, count):
    return [pytest.param(n, marks=[pytest.mark.slow] * (n >= quick)) for n in range(count)]


@each_shape
@pytest.mark.parametrize("beads", SPACINGS)
@pytest.mark.parametrize("gap, mu, tau", [(0.66, 0, 0.5), (0.62, 0.3, 0.5), (0.7, 0.1, 3)])
def test_parallel_fibres_slide_at_tau_overlap_and_mu_load(tmp_path, shape, beads, gap, mu, tau):
    """At each of eight places within a bond. Round fibres pull on each other in the last case."""
    pair = stacked(TOUCH[shape] + gap, beads=beads, shift=(40.7, 0))
    commands = with_and_without(f"friction {mu} {tau}", shape=shape)
    friction, potential = sliding(tmp_path, pair, commands, [0.5, 0, 0], 8)
    overlap = 80 - 40.7 - 0.5 * np.arange(1, 9)
    assert -friction[:, 0] == pytest.approx(tau * overlap + mu * potential[:, 2], rel=0.02)


def test_ribbons_side_by_side_slide_at_the_same_law(tmp_path):
    pair = stacked(0, shift=(40.7, 4.66))
    commands = with_and_without("friction 0.3 0.5", shape=RIBBON)
    friction, potential = sliding(tmp_path, pair, commands, [0.5, 0, 0], 3)
    overlap = 80 - 40.7 - 0.5 * np.arange(1, 4)
    assert -friction[:, 0] == pytest.approx(0.5 * overlap + 0.3 * potential[:, 1], rel=0.02)


def test_stacked_ribbons_also_hold_sideways(tmp_path):
    pair = stacked(2.8, lengths=(80, 40), beads=(21, 9))
    commands = with_and_without("friction 0.3 0", shape=RIBBON, potential=REPULSIVE)
    friction, potential = sliding(tmp_path, pair, commands, [0, 0.3, 0], 3)
    assert -friction[:, 1] == pytest.approx(0.3 * potential[:, 2], rel=0.02)


@each_shape
@pytest.mark.parametrize("beads", SPACINGS)
@pytest.mark.parametrize("degrees, way", [(30, 0), (30, 105), (55, 200), (90, 50)])
def test_a_crossing_slides_at_mu_load_in_any_direction(tmp_path, shape, beads, degrees, way):
    """The contact passes from piece to piece on both fibres."""
    pair = stacked(TOUCH[shape] + 0.8, degrees, beads=beads, shift=(0.7, 0.2))
    commands = with_and_without("friction 0.3 0", shape=shape, potential=REPULSIVE)
    friction, potential = sliding(tmp_path, pair, commands, 0.5 * heading(way), 12)
    limit = 0.3 * potential[:, 2:]
    assert np.linalg.norm(friction / limit + heading(way), axis=1).max() < 0.02


@pytest.mark.parametrize("seed", seeds(2, 6))
def test_random_crossings_of_shuffled_beads(tmp_path, seed):
    """Unlike radii, uneven bonds, any orientation in space, and IDs and bonds in any order."""
    random = np.random.default_rng(seed)
    about, angle = random.normal(size=3), random.uniform(0, 6)
    fibres = [
        line([0, 0, 0], [1, 0, 0], 80, 17, 1),
        line([0, 0, 3.8], heading(random.uniform(30, 150)), 80, 30, 2),
    ]
    for fibre in fibres:
        bond = fibre.points[1] - fibre.points[0]
        fibre.points += np.outer(random.uniform(-0.15, 0.15, len(fibre.points)), bond)
        fibre.points = np.array([turned(point, about, angle) for point in fibre.points])
    pair = system(fibres)
    pair = pair.but(ids=random.permutation(pair.ids), bonds=random.permutation(pair.bonds))
    commands = [
        rubbing(words, REPULSIVE) + f"pair_coeff 2 2 {REPULSIVE} radius 1 density 1 {words}\n"
        for words in ("friction 0.4 0", "")
    ]
    way = turned(heading(random.uniform(0, 360)), about, angle)
    friction, potential = sliding(tmp_path, pair, commands, 0.6 * way, 10)
    limit = 0.4 * np.linalg.norm(potential, axis=1, keepdims=True)
    assert np.linalg.norm(friction / limit + way, axis=1).max() < 0.05


def line_forces(folder, gaps):
    """Between endless parallel fibres, positive when they press."""
    pair = system([endless([0, 0, z], 40, 10) for z in (0, 4)], half=(20, 20, 20), boundary="p f f")
    deck = pair.read(folder) + rubbing("")
    for gap in gaps:
        deck += f"set group top z {4 + gap}\nrun 0 post no\n" + show("c_on_top[3]/40")
    return run(folder, deck).rows[:, 0]


@pytest.mark.parametrize("beads", [*SPACINGS, pytest.param((81, 81), marks=pytest.mark.slow)])
def test_an_adhesive_crossing_holds_by_the_part_that_presses(tmp_path, beads):
    """It is near rest, so its net load would give a small part of this."""
    places = np.linspace(0, 2, 101)
    pressing = np.maximum(line_forces(tmp_path, np.hypot(4.57, places) - 4), 0)
    pair = stacked(4.57, 60, beads=beads, shift=(0.7, 0.2))
    friction, potential = sliding(tmp_path, pair, with_and_without("friction 1 0"), [0.5, 0, 0], 9)
    want = 2 * np.trapezoid(pressing, places) / np.sin(np.radians(60))
    assert abs(potential[0, 2]) < 0.6 * want
    assert -friction[:, 0] == pytest.approx(want, rel=0.05)


def test_tau_fades_as_the_gap_opens(tmp_path):
    """These fibres rest at a gap of 0.67."""
    forces = []
    for gap in (0.95, 1.2, 1.45, 1.75):
        pair = stacked(4 + gap, lengths=(80, 40), beads=(21, 9))
        forces += [-sliding(tmp_path, pair, with_and_without("friction 0 1"), [0.5, 0, 0])[0][0, 0]]
    assert forces[0] == pytest.approx(40, rel=1e-3) and forces[3] == pytest.approx(0, abs=1e-9)
    assert 38 > forces[1] > forces[2] > 1


@each_shape
def test_damping_adds_gamma_times_speed_per_length(tmp_path, shape):
    pair = stacked(TOUCH[shape] + 0.7, lengths=(80, 40), beads=(21, 12))
    speed = 0.5 / (40 * 0.005)
    for words, dry in (("damping 0.7", 0), ("damping 0.7 friction 0 2", 2)):
        friction, _ = sliding(tmp_path, pair, with_and_without(words, shape=shape), [0.5, 0, 0], 2)
        assert -friction[:, 0] == pytest.approx(40 * (dry + 0.7 * speed), rel=1e-3)


def standing(tilt):
    """A fibre whose end is 0.8 above the side of another, and that leans along it."""
    way = np.array([np.sin(np.radians(tilt)), 0, np.cos(np.radians(tilt))])
    foot = [0.9, 0, 2.8 + 2 * way[0]]
    return system([line([0, 0, 0], [1, 0, 0], 80, 21), line(foot + 15 * way, way, 30, 9)])


@pytest.mark.parametrize("tilt, way", [(0, 0), (20, 180), (45, 0), (70, 180)])
def test_an_end_slides_along_a_side_at_mu_load(tmp_path, tilt, way):
    commands = with_and_without("friction 0.3 0", potential=REPULSIVE)
    friction, potential = sliding(tmp_path, standing(tilt), commands, 0.5 * heading(way), 9)
    assert np.linalg.norm(friction / (0.3 * potential[:, 2:]) + heading(way), axis=1).max() < 0.1


def test_an_end_slides_across_a_side(tmp_path):
    commands = with_and_without("friction 0.3 0", potential=REPULSIVE)
    friction, potential = sliding(tmp_path, standing(0), commands, [0, 0.2, 0], 3)
    assert -friction[:, 1] == pytest.approx(0.3 * potential[:, 2], rel=0.05)


@each_shape
def test_two_faces_slide_on_each_other_at_mu_load(tmp_path, shape):
    pair = stacked(0, lengths=(30, 30), beads=(9, 7), shift=(30.8, 0))
    commands = with_and_without("friction 0.3 0", potential=REPULSIVE, shape=shape)
    friction, potential = sliding(tmp_path, pair, commands, 0.3 * unit([0, 1, 0.2]), 5)
    assert -friction @ unit([0, 1, 0.2]) == pytest.approx(0.3 * potential[:, 0], rel=0.05)


@pytest.mark.parametrize("seed", seeds(2, 16))
def test_two_ends_in_any_pose_slide_at_mu_load(tmp_path, seed):
    random = np.random.default_rng(seed)
    rods = two_ends([body(ROUND)] * 2, (20, 20), random, 0.8)
    pair = system([line(rod.centre, rod.axes[2], rod.length, 6) for rod in rods])
    commands = with_and_without("friction 0.3 0", potential=REPULSIVE)
    load = run(tmp_path, pair.read(tmp_path) + commands[1] + "run 0\n" + show(*ON_TOP)).rows[0]
    way = unit(np.cross(load, random.normal(size=3)))
    friction, potential = sliding(tmp_path, pair, commands, 0.06 * way)
    assert np.linalg.norm(friction / (0.3 * np.linalg.norm(potential)) + way) < 0.05


def test_unlike_types_take_the_geometric_mean_unless_they_have_a_line(tmp_path):
    pair = stacked(4.62, lengths=(80, 40), beads=(21, 12))
    pair = pair.but(types=pair.molecules, atom_types=2)
    own = rubbing("").replace("pair_coeff * *", "#")
    own += f"pair_coeff 1 1 {ADHESIVE} radius 2 density 1 friction 0.1 2 damping 0.9\n"
    own += f"pair_coeff 2 2 {ADHESIVE} radius 2 density 1 friction 0.4 8 damping 0.1\n"

    def force(commands):
        return run(tmp_path, pair.read(tmp_path) + commands + dragged([0.5, 0, 0])).rows[0, 0]

    assert force(own) == pytest.approx(force(rubbing("friction 0.2 4 damping 0.3")), rel=1e-12)
    assert force(own + f"pair_coeff 1 2 {ADHESIVE}\n") == pytest.approx(0, abs=1e-3)


def test_a_contact_passes_between_types_of_one_fibre(tmp_path):
    pair = stacked(4.8, 90, shift=(-3, 0))
    pair = pair.but(types=1 + (pair.places[:, 0] > 1), atom_types=2)
    commands = with_and_without("friction 0.3 0", potential=REPULSIVE)
    friction, potential = sliding(tmp_path, pair, commands, [0.5, 0, 0], 16)
    assert -friction[:, 0] == pytest.approx(0.3 * potential[:, 2], rel=0.02)
