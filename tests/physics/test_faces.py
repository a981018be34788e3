"""Faces at ends, at breaks and where the shape changes; their gaps and overlaps."""

import numpy as np
import pytest
from pytest import approx

from tests.reference.bodies import energy, gap, shift_to_gap
from tests.support.fibres import Fibre, line, unit
from tests.support.runs import run, show
from tests.support.scenes import (
    beads_of,
    between,
    body,
    commands,
    error,
    measure_scenes,
    pair_scenes,
    rod,
    stretches,
    total_energy,
)
from tests.support.states import measure
from tests.support.systems import system

X, Y, Z = np.eye(3)
slow = pytest.mark.slow


def stepped(types, spacing=4):
    return Fibre(line(0 * X, X, spacing * (len(types) - 1), len(types)).points, np.array(types))


def lowered(probe, bodies, to_gap):
    """The probe as it comes down along z onto the bodies."""
    shifts = [shift_to_gap(one, probe, Z, to_gap) for one in bodies]
    return probe.moved(Z * max(shift for shift in shifts if shift is not None))


def test_a_thin_fibre_beside_a_shoulder(tmp_path):
    shapes = [body(f"radius {radius}") for radius in (5, 4, 1)]
    scene = [stepped([1] * 10 + [2] * 10), line([2, 0, 5.7], Y, 60, 31, 3)]
    got = measure_scenes(tmp_path, [scene], commands(shapes, 20, [(1, 3), (2, 3)]), atom_types=3)
    assert got.energies[0] == approx(-8.92, rel=0.01) and not got.warnings
    assert got.gaps[0] == approx(0.7, abs=0.02)


@pytest.mark.parametrize(
    ("wide", "narrow", "probe"),
    [
        ("radius 5", "radius 2.5", "sphere 1.5"),
        pytest.param("radius 5", "radius 2.5", "radius 1.5", marks=slow),
        pytest.param("radius 4", "radius 4 inner 3", "radius 2", marks=slow),
        pytest.param("shell 4", "radius 3", "point", marks=slow),
        pytest.param("size 6 8", "size 8 3", "size 3 2", marks=slow),
    ],
)
def test_a_probe_passes_over_steps_and_a_short_collar(tmp_path, wide, narrow, probe):
    shapes = [body(words) for words in (wide, narrow, probe)]
    fibre = stepped([1] * 8 + [2] * 5 + [1] + [2] * 8)
    parts = list(stretches(fibre, shapes))
    starts = [rod(probe, x * X - 30 * Y, Y, 60) for x in (-16, -11, -9.5, -7, 0, 5, 10, 12.5, 16)]
    probes = [lowered(one, parts, 0.9) for one in starts]
    scenes = [[fibre, beads_of(one, 3)] for one in probes]
    got = measure_scenes(tmp_path, scenes, commands(shapes, 60, [(1, 3), (2, 3)]), atom_types=3)
    assert got.energies == approx([total_energy(parts, [one]) for one in probes], rel=0.01)
    assert got.gaps == approx(0.9, abs=0.02) and not got.overlaps


@pytest.mark.parametrize(
    "shapes",
    [("radius 3", "radius 1.5"), pytest.param(("size 6 2", "size 3 4"), marks=slow)],
    ids=["round", "ribbon"],
)
def test_a_straight_fibre_has_no_energy_of_its_own(tmp_path, shapes):
    patterns = [1, 1], [1, 2], [1, 1, 1], [2, 1, 2], [1] * 6 + [2] * 6, [1, 2] * 5
    patterns += ([1] * 5 + [2] + [1] * 5, [2] + [1] * 9 + [2], [1] * 9 + [2] * 9 + [1] * 9)
    scenes = [[stepped(types, spacing)] for types in patterns for spacing in (0.7, 2.5, 9)]
    got = measure_scenes(tmp_path, scenes, commands([body(words) for words in shapes], 8))
    assert got.energies == approx(0, abs=1e-9) and not got.warnings
    assert np.abs(np.vstack(got.forces)).max() < 1e-9


def test_types_of_one_shape_make_no_face(tmp_path):
    crossing = line([1, 0, 4.7], [1, 2, 0], 30, 8)
    scenes = [[stepped(types), crossing] for types in ([1] * 10, [2] + [1] * 4 + [2] * 5)]
    got = measure_scenes(tmp_path, scenes, commands([body("radius 2")] * 2, 8))
    assert got.energies[1] == approx(got.energies[0], rel=1e-9)


@pytest.mark.parametrize("probe", ["sphere 2", pytest.param("radius 1.5", marks=slow)])
def test_a_break_leaves_two_flat_faces(tmp_path, probe):
    """The probe sinks into the break, and the two halves attract each other across it."""
    halves = [rod("radius 3", 2 * side * X, side * X, 32) for side in (-1, 1)]
    sunk = lowered(rod(probe, 0.3 * X - 30 * Y, Y, 60), halves, 0.75)
    beads = system([line(0 * X, X, 68, 18), beads_of(sunk, 2)])
    deck = commands([halves[0], sunk], pairs=[(1, 1), (1, 2)]) + "run 0 post no\n"
    deck += "group cut id 9 10\ndelete_bonds cut multi remove special\n"
    want = total_energy(halves, [sunk]) + energy(*halves)
    assert measure(tmp_path, beads, deck).energy == approx(want, rel=0.01)


def tilted(radius, degrees, apart):
    """Two rods whose faces have their centres `apart`."""
    angle, words = np.radians(degrees), f"radius {radius}"
    return rod(words, 0 * X, -X, 30), rod(words, apart * X, [np.cos(angle), np.sin(angle), 0], 30)


def test_facing_ends_feel_their_tilt(tmp_path):
    poses = [tilted(3, 10, 1.42), tilted(3, 30, 2.4)]
    got = measure_scenes(tmp_path, pair_scenes(poses, (6, 6)), between(*poses[0], 12))
    assert got.energies == approx([-8.70, -3.50], rel=0.3) and not got.warnings
    assert got.gaps == approx(0.9, abs=0.02)


@pytest.mark.parametrize(
    ("radius", "degrees"), [(3, 20), pytest.param(50, 3, marks=slow)], ids=["thin", "thick"]
)
def test_tilted_rims_that_overlap_repel_and_warn(tmp_path, radius, degrees):
    pose = tilted(radius, degrees, 0.7)
    got = measure_scenes(tmp_path, pair_scenes([pose], (6, 6)), between(*pose, 12), clearance=300)
    assert got.energies[0] > 0 and got.forces[0][6:, 0].sum() > 0
    assert got.gaps[0] == approx(0.7 - radius * np.sin(np.radians(degrees)), rel=0.2)
    assert len(got.warnings) == 1 and got.overlaps


FIRST = rod("radius 3", 0 * X, -X, 40)
# The second body with a face at the origin, and the direction from which it comes in.
APPROACHES = {
    "end on side": (rod("radius 2", -20 * X, Z, 20), Z),
    "rim on side": (rod("radius 2", -20 * X, X + Z, 20), Z),
    "side on rim": (rod("radius 2", -20 * Y, Y, 40), unit(X + Z)),
    "elbow": (rod("radius 2", 0 * X, Z, 20), unit(X + Z)),
    "skew rims": (rod("radius 2", Y, [1, 2, 2], 20), unit([2, 1, 1])),
    "head on": (rod("radius 2", 2 * Y, X, 20), X),
    "sphere on rim": (body("sphere 2"), unit(X + Z)),
    "sphere on face": (body("sphere 2", centre=Y), X),
    "point on side": (body("point", centre=-9 * X), Z),
}


def approach(name, gaps):
    """A negative gap is a push past the touch, along the direction of approach."""
    second, direction = APPROACHES[name]
    touch = shift_to_gap(FIRST, second, direction, 0.01) - 0.01
    shifts = [shift_to_gap(FIRST, second, direction, g) if g > 0 else touch + g for g in gaps]
    return [(FIRST, second.moved(shift * direction)) for shift in shifts]


@pytest.mark.parametrize("name", ["rim on side", "elbow", "sphere on rim"])
def test_the_warning_comes_with_the_overlap(tmp_path, name):
    (clear, sunk) = pair_scenes(approach(name, [0.3, -0.2]))
    shift = " ".join(map(str, sunk[1].points[0] - clear[1].points[0]))
    deck = system(clear).read(tmp_path) + between(FIRST, APPROACHES[name][0], 3)
    deck += 'run 0 post no\nprint "SUNK"\ngroup second type 2\n'
    deck += f"displace_atoms second move {shift} units box\nrun 0 post no\n" + show("pe")
    result = run(tmp_path, deck)
    before, after = result.output.split("\nSUNK\n")
    assert "overlap" not in before and after.count("overlap") == 1 and result.rows[0, 0] > 0


@pytest.mark.parametrize("shape", ["radius", "sphere", pytest.param("point", marks=slow)])
def test_every_approach_meets_a_wall_with_no_well_behind_it(tmp_path, shape):
    gaps = np.array([3, 1, 0.7, 0.4, 0.3, 0.2, 0.1, 0.03, -0.1, -0.3, -0.6, -1, -1.5])
    names = [name for name, (second, _) in APPROACHES.items() if second.shape == shape]
    poses = [pose for name in names for pose in approach(name, gaps)]
    got = measure_scenes(tmp_path, pair_scenes(poses), between(*poses[0], 6))
    for name, energies, reported in zip(
        names, got.energies.reshape(len(names), -1), got.gaps.reshape(len(names), -1), strict=True
    ):
        assert reported[gaps > 0] == approx(gaps[gaps > 0], abs=0.02), name
        assert np.all(reported[gaps < 0] < 0), name
        assert np.all(np.diff(energies[gaps < 0.5]) > 0) and energies[gaps < 0.25].min() > 0, name


def test_nothing_is_felt_beyond_the_cutoff(tmp_path):
    names = [name for name, (second, _) in APPROACHES.items() if not second.is_particle]
    poses = [pose for name in names for pose in approach(name, [6.01, 7, 3])]
    got = measure_scenes(tmp_path, pair_scenes(poses), between(*poses[0], 6))
    beyond = np.array([gap(*pose) > 6 for pose in poses])
    assert got.energies[beyond] == approx(0, abs=1e-9) and np.all(got.energies[~beyond] < 0)
    assert got.gaps[beyond] == approx(6)


@slow
def test_an_end_that_turns_on_a_side(tmp_path):
    """From lying along the side, through standing on it, in steps of 5 degrees."""
    side = rod("radius 4", -60 * X, X, 120)
    axes = [[np.cos(angle), 0, np.sin(angle)] for angle in np.radians(np.arange(5, 91, 5))]
    poses = [(side, lowered(rod("radius 3", 0 * X, axis, 30), [side], 0.7)) for axis in axes]
    got = measure_scenes(tmp_path, pair_scenes(poses), between(*poses[0], 80))
    for pose, ours in zip(poses, got.energies, strict=True):
        assert error([ours], [energy(*pose)]) < 0.01
