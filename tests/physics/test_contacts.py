"""compute section/contact, beside closed forms and a geometry that shares no code with it."""

import numpy as np
import pytest

from tests.reference import bodies
from tests.reference.poses import any_direction
from tests.reference.surfaces import approaches, length_beside, slices
from tests.support.contacts import survey, wavy_network
from tests.support.fibres import Fibre, endless, line, ring, tangle
from tests.support.jumbles import HOLLOW, RIBBONS, ROUND, jumble, two_ends
from tests.support.models import DISK, FIXED, RECT, every_pair, every_pair_always
from tests.support.scenes import beads_of, body, commands, mixed_system, spread
from tests.support.states import measure
from tests.support.systems import BOX, TANGLE, system

X, Y, Z = np.eye(3)
ORIGIN = 0 * X


def shapes_of(model):
    return [body(words) for words in model.shapes]


def first_ids(fibres):
    return 1 + np.cumsum([0] + [len(fibre.points) for fibre in fibres])


def crossing(degrees, height, second_beads=12):
    heading = [np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0]
    return [line(1.3 * X, X, 50, 14), line(height * Z, heading, 47, second_beads, 2)]


@pytest.mark.parametrize(("degrees", "beads"), [(90, 12), (90, 13), (30, 9), (140, 20)])
def test_round_fibres_that_cross(tmp_path, degrees, beads):
    got = survey(tmp_path, system(crossing(degrees, 3.8, beads)), DISK.commands(), 2)
    length = 2 * np.sqrt(5**2 - 3.8**2) / np.sin(np.radians(degrees))
    want = [1, 15, 0.8, 0, 0, 2.4, min(degrees, 180 - degrees), length]
    assert got.table[:, :8].tolist() == [pytest.approx(want, abs=2e-5)]
    assert got["shear"] == 0


def test_ribbons_that_cross_meet_in_the_middle_of_their_patch(tmp_path):
    got = survey(tmp_path, system(crossing(90, 3.8)), RECT.commands(), 2)
    # Each is as long in contact as the other is wide, and a little more on both sides.
    length = (3 + 5) / 2 + 2 * np.sqrt(2**2 - 0.8**2)
    want = [1, 15, 0.8, 0, 0, 2.4, 90, length]
    assert got.table[:, :8].tolist() == [pytest.approx(want, abs=2e-5)]


@every_pair_always
def test_the_length_of_parallel_fibres_is_their_overlap(tmp_path, model):
    fibres = [line(ORIGIN, X, 40, 11), line([13.3, 0, 3.7], -X, 30, 8, 2)]
    got = survey(tmp_path, system(fibres), model.commands(), 1)
    assert got.table[:, [2, 4, 5, 6, 7]].tolist() == [
        pytest.approx([0.7, 0, 2.35, 0, 21.7], abs=1e-6)
    ]
    assert -1.7 <= got["x"] <= 20


def test_rings_and_endless_fibres_touch_all_the_way_round(tmp_path):
    fibres = [ring(12, 20), ring(12, 20, 3.6, 2)]
    fibres += [endless([0, 25, 0], 60, 15), endless([1, 25, 3.9], 60, 17, 2)]
    got = survey(tmp_path, system(fibres, half=(30, 40, 20), boundary="p p p"), DISK.commands(), 1)
    around = 2 * slices(fibres[:1], shapes_of(DISK), 200).half[:, 2].sum()
    assert got.pairs() == [(1, 21), (41, 56)]
    assert got["gap"] == pytest.approx([0.6, 0.9], abs=1e-5)
    assert got["length"] == pytest.approx([around, 60], rel=1e-5)


@every_pair_always
@pytest.mark.parametrize("gap", [0.9, -0.3])
def test_flat_ends_and_overlaps(tmp_path, model, gap):
    half_width = shapes_of(model)[0].half[0]
    scenes = [
        [line(-10 * X, X, 20, 6), line((10 + gap) * X + 0.5 * Y, X, 20, 7, 2)],
        [line(ORIGIN, X, 20, 6), line((10 + half_width + gap) * Y, Y, 20, 7, 2)],
        crossing(70, 3 + gap),
    ]
    got = survey(tmp_path, spread(scenes, 20)[0], model.commands(), 1)
    assert got["gap"] == pytest.approx([gap] * 3, abs=1e-6)
    assert got["angle"] == pytest.approx([0, 90, 70], abs=1e-6)
    assert gap > 0 or np.all(got["normal"] > 0)


def test_ends_that_would_touch_as_balls_do_not(tmp_path):
    fibres = [
        line(-10 * X, X, 20, 6),
        line(11.01 * X, X, 20, 7, 2),
        line(-10 * X + 4 * Z, X, 9, 3, 2),
    ]
    assert survey(tmp_path, system(fibres), DISK.commands(), 1).pairs() == []


@every_pair_always
def test_two_ends_in_random_poses(tmp_path, model):
    random, poses = np.random.default_rng(5), []
    for _ in range(60):
        lengths = random.uniform(3, 15, 2)
        poses.append(two_ends(shapes_of(model), lengths, random, random.uniform(0.05, 2.9)))
    scenes = [[beads_of(a, 1, 3), beads_of(b, 2, 4)] for a, b in poses]
    got = survey(tmp_path, spread(scenes, 20)[0], model.commands(), 3)
    assert got["gap"] == pytest.approx([bodies.gap(*pose) for pose in poses], abs=1e-6)


def networks():
    for seed in range(6):
        for model in (DISK, RECT):
            marks = [pytest.mark.slow] * (seed > 0)
            yield pytest.param(model, seed, id=f"{model.name}-{seed}", marks=marks)


@pytest.mark.parametrize(("model", "seed"), list(networks()))
def test_a_dense_periodic_network_has_the_contacts_of_its_slices(tmp_path, model, seed):
    half, limit, margin = np.array([18, 17, 16.0]), 2.5, 0.005
    fibres = wavy_network(seed, 70, half, level=model is RECT, steps=True)
    beads = mixed_system(fibres, half=tuple(half), tilt=(5, 0, -7), boundary="p p p")
    got = survey(tmp_path, beads, model.commands(), limit)
    want = approaches(
        slices(fibres, shapes_of(model), 16, beads.edges()), limit + margin, beads.edges()
    )
    ids = first_ids(fibres)
    want = {(ids[a], ids[b]): found for (a, b), found in want.items()}
    assert (
        {pair for pair in want if want[pair].gap < limit - margin} <= set(got.pairs()) <= set(want)
    )
    gaps = np.array([want[pair].gap for pair in got.pairs()])
    assert np.count_nonzero(gaps > 0.1) > 100
    # The corners of slices stick out of a sharp bend, so a few pairs need finer ones.
    for n in np.flatnonzero(np.abs(np.maximum(got["gap"], 0) - gaps) > margin):
        two = [fibres[k] for k in np.searchsorted(ids, got.pairs()[n])]
        fine = approaches(slices(two, shapes_of(model), 128, beads.edges()), 3, beads.edges())
        assert got["gap"][n] == pytest.approx(fine[0, 1].gap, abs=margin)
    angles = got["angle"] - [want[pair].degrees for pair in got.pairs()]
    assert np.quantile(np.abs(angles[gaps > 0.1]), 0.9) < 1
    apart = (got["place"] - [want[pair].place for pair in got.pairs()]) @ np.linalg.inv(
        beads.edges()
    )
    apart = (apart - np.rint(apart)) @ beads.edges()
    assert np.quantile(np.linalg.norm(apart[gaps > 0.1], axis=1), 0.9) < 0.2
    assert np.all(np.abs((got["place"] + half) @ np.linalg.inv(beads.edges()) - 0.5) < 0.5 + 1e-9)


def test_lengths_between_bent_fibres(tmp_path):
    fibres = wavy_network(3, 50, np.array([12, 12, 12.0]))[:-2]
    got = survey(tmp_path, mixed_system(fibres), DISK.commands(), 3)
    cut, index = (
        slices(fibres, shapes_of(DISK), 300),
        {n: k for k, n in enumerate(first_ids(fibres))},
    )
    want = [
        (length_beside(cut, index[a], index[b], 3) + length_beside(cut, index[b], index[a], 3)) / 2
        for a, b in got.pairs()[:80]
    ]
    assert np.count_nonzero(want) > 60
    assert got["length"][:80] == pytest.approx(want, abs=0.05)


@every_pair
def test_each_row_has_the_energy_and_the_force_of_its_two_fibres_alone(tmp_path, model):
    fibres, deck = tangle(), model.commands(f"self no {FIXED}")
    got = survey(tmp_path, TANGLE, deck, 4)
    near, ids = approaches(slices(fibres, shapes_of(model), 60), 4), first_ids(fibres)
    assert got.pairs() == [(ids[a], ids[b]) for a, b in sorted(near)] and len(near) >= 3
    for row, (a, b) in enumerate(sorted(near)):
        alone = measure(tmp_path, system([fibres[a], fibres[b]], half=BOX, atom_types=2), deck)
        force = alone.forces[len(fibres[a].points) :].sum(axis=0)
        assert got["energy"][row] == pytest.approx(alone.energy, rel=1e-10)
        assert abs(got["normal"][row] - force @ near[a, b].normal) < 0.01 * np.linalg.norm(force)


def test_the_normal_force_is_positive_under_a_load(tmp_path):
    step, heights = 1e-4, (3.5, 4.2)
    scenes = [crossing(50, height + n * step) for height in heights for n in (-1, 0, 1)]
    got = survey(tmp_path, spread(scenes, 20)[0], DISK.commands(), 4)
    before, _, after = got["energy"].reshape(2, 3).T
    assert got["normal"][1::3] == pytest.approx((before - after) / (2 * step), rel=1e-5)
    assert got["normal"][1] > 0 > got["normal"][4]


@pytest.mark.parametrize(
    "shapes",
    [ROUND, *(pytest.param(shapes, marks=pytest.mark.slow) for shapes in (HOLLOW, RIBBONS))],
    ids=["round", "hollow", "ribbons"],
)
def test_energies_sum_to_that_between_fibres_among_ends_steps_and_particles(tmp_path, shapes):
    beads, fibre_pairs = jumble(shapes), [(1, 1), (1, 2), (2, 2)]
    got = survey(tmp_path, beads, commands(shapes, 4, [*fibre_pairs, (1, 3)]), 4)
    want = measure(tmp_path, beads, commands(shapes, 4, fibre_pairs, "self no")).energy
    assert got["energy"].sum() == pytest.approx(want, rel=1e-7) != got.pair_energy
    assert np.array_equal(got.fibre == 0, beads.types == 3)


@every_pair_always
@pytest.mark.parametrize("keywords", ["", "material rest", "precision mixed"])
def test_energies_sum_to_the_pair_energy_in_a_network(tmp_path, model, keywords):
    half = np.array([30, 30, 30.0])
    fibres = wavy_network(7, 300, half, level=model is RECT)
    edges = np.diag(2 * half)
    crowded = {b for _, b in approaches(slices(fibres, shapes_of(model), 2, edges), 0.6, edges)}
    apart = [fibre for n, fibre in enumerate(fibres) if n not in crowded]
    beads = mixed_system(apart, half=tuple(half), boundary="p p p")
    got = survey(tmp_path, beads, "bond_coeff * 3.4\n" + model.commands(f"self no {keywords}"), 4)
    assert len(got.table) > 40
    assert got["energy"].sum() == pytest.approx(got.pair_energy, rel=1e-7)


def test_nothing_depends_on_the_pose_of_the_whole(tmp_path):
    random = np.random.default_rng(2)
    first = any_direction(random)
    second = np.cross(first, any_direction(random))
    second /= np.linalg.norm(second)
    turn = np.array([first, second, np.cross(first, second)])
    fibres = [Fibre(fibre.points[::-1] @ turn + 70, fibre.type) for fibre in tangle()]
    got, want = (survey(tmp_path, s, DISK.commands(), 3) for s in (system(fibres), TANGLE))
    for column in ("gap", "length", "energy"):
        assert got[column] == pytest.approx(want[column], abs=1e-5)
    assert got["place"] == pytest.approx(want["place"] @ turn + 70, abs=0.02)
