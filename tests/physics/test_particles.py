"""Points and spheres beside fibres, inside tubes, against each other and under a hybrid."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from tests.reference.bodies import energy
from tests.support.fibres import Fibre, line
from tests.support.host import needs
from tests.support.scenes import (
    LONG_LISTS,
    beads_of,
    between,
    body,
    commands,
    error,
    measure_scenes,
    pair_scenes,
    rod,
    table_between,
    total_energy,
)
from tests.support.states import assert_same, measure
from tests.support.systems import system

X, Y, Z = np.eye(3)
slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("fibre", "particle", "gap"),
    [
        ("radius 3", "point", 0.9),
        ("shell 2", "sphere 2.5", 0.8),
        pytest.param("radius 2", "sphere 15", 0.6, marks=slow),
        pytest.param("radius 50", "sphere/shell 1", 0.9, marks=slow),
        pytest.param("size 10 2", "point", 0.9, marks=slow),
        pytest.param("size 4 6", "sphere 2.5", 0.6, marks=slow),
    ],
)
def test_a_particle_slides_along_uneven_beads_without_ripple(tmp_path, fibre, particle, gap):
    shapes = body(fibre), body(particle)
    places = np.cumsum(np.random.default_rng(1).uniform(2, 9, 60))
    beads = Fibre(np.outer(places - places.mean(), X))
    height = shapes[0].half[1] + shapes[1].half[1] + gap
    scenes = [[beads, Fibre(np.array([[x, 0, height]]), 2)] for x in np.linspace(-7, 7, 23)]
    got = measure_scenes(tmp_path, scenes, between(*shapes, 8))
    assert np.ptp(got.energies) < -1e-4 * got.energies.mean()
    assert max(abs(forces[-1, 0]) for forces in got.forces) < -1e-4 * got.energies.mean()


def test_c60_binds_to_a_nanotube(tmp_path):
    potential = "power 12 29000 6 -17.4"
    deck = f"pair_style section/disk 40\npair_coeff 1 1 {potential} shell 6.785 density 0.38177\n"
    deck += f"pair_coeff 2 2 {potential} sphere/shell 3.55 density {60 / (4 * np.pi * 3.55**2)}\n"
    heights = np.linspace(13.24, 13.32, 9)
    scenes = [[line(0 * X, X, 200, 21), Fibre(np.array([[3, 0, z]]), 2)] for z in heights]
    got = measure_scenes(tmp_path, scenes, deck)
    curve = np.polynomial.Polynomial.fit(heights, got.energies, 4)
    rest = min(np.linspace(13.24, 13.32, 801), key=curve)
    assert (rest, curve(rest)) == (approx(13.279, abs=0.002), approx(-0.5355, abs=3e-4))


@pytest.mark.parametrize(
    ("tube", "particle", "offsets"),
    [
        ("shell 3", "point", (0, 1.2, 2)),
        pytest.param("radius 5 inner 3", "point", (0, 1.2, 2.15), marks=slow),
        pytest.param("shell 3", "sphere/shell 1.6", (0, 0.4), marks=slow),
        pytest.param("radius 5 inner 3", "sphere 2", (0, 0.35), marks=slow),
    ],
)
def test_a_particle_enters_a_tube(tmp_path, tube, particle, offsets):
    tube, depths = rod(tube, 0 * X, X, 60), (-4, -1.5, -0.5, 0, 0.4, 1, 2.5, 5, 9, 30)
    poses = [(tube, body(particle, centre=(x, 0.6 * r, 0.8 * r))) for r in offsets for x in depths]
    got = measure_scenes(tmp_path, pair_scenes(poses), between(*poses[0]))
    want = np.array([energy(*pose) for pose in poses])
    for path in np.arange(len(poses)).reshape(len(offsets), -1):
        assert error(got.energies[path], want[path]) < 0.01
    assert not got.overlaps and got.gaps.min() > 0.6


def shells_of(particle):
    """The radii of concentric shells, and the points in each."""
    if particle.shape != "sphere":
        radius = particle.size[0]
        return [(radius, 4 * np.pi * radius**2 or 1)]
    outer, inner = (*particle.size, 0)[:2]
    nodes, weights = np.polynomial.legendre.leggauss(60)
    radii = inner + (outer - inner) * (nodes + 1) / 2
    return zip(radii, 2 * np.pi * radii**2 * weights * (outer - inner), strict=True)


def mean_power(m, d, radii):
    """The mean of r^-m between shells whose centres are d apart: Girifalco's formula."""
    radii = [radius for radius in radii if radius]
    divisor = d * np.prod([2 * radius * (m - 2 - k) for k, radius in enumerate(radii)])
    signs = product((1, -1), repeat=len(radii))
    return sum(np.prod(s) * (d - np.dot(s, radii)) ** (len(radii) + 1 - m) for s in signs) / divisor


def particle_pair(first, second, d):
    return sum(
        4 * n * m * (mean_power(12, d, (a, b)) - mean_power(6, d, (a, b)))
        for (a, n), (b, m) in product(shells_of(first), shells_of(second))
    )


@pytest.mark.parametrize(
    ("first", "second", "tabulated"),
    [
        ("point", "point", False),
        ("sphere/shell 2", "sphere/shell 3.5", False),
        ("sphere 4", "point", True),
        pytest.param("sphere 2.5", "sphere 10", False, marks=slow),
        pytest.param("sphere 5 inner 4", "sphere/shell 2", True, marks=slow),
    ],
)
def test_two_particles_follow_the_closed_forms(tmp_path, first, second, tabulated):
    first, second = body(first), body(second)
    gaps = np.array([0.5, 0.6, 0.8, 1, 1.15, 1.5, 2.5, 6])
    distances = first.size[0] + second.size[0] + gaps
    poses = [(first, second.moved(d * np.array([2, -1, 2]) / 3)) for d in distances]
    deck = table_between(tmp_path, first, second) if tabulated else between(first, second)
    got = measure_scenes(tmp_path, pair_scenes(poses), deck)
    assert error(got.energies, [particle_pair(first, second, d) for d in distances]) < 1e-4
    assert got.gaps == approx(gaps, abs=1e-6) and not got.warnings


FIBRE = rod("radius 3", 0 * X, -X, 40)


@pytest.mark.parametrize(
    ("peer", "words", "particle"),
    [
        ("lj/cut", "1 1", "point"),
        pytest.param("colloid", "39.5 1 3 3", "sphere 1.5", marks=needs("COLLOID")),
    ],
)
def test_another_style_may_own_the_particles(tmp_path, peer, words, particle):
    size = body(particle).size[0]
    height, pitch = 3.9 + size, 1.1 + 2 * size
    places = [(-n * pitch, 0, height) for n in range(4)] + [(0.9 + size, 0, -1)]
    particles = [body(particle, centre=place) for place in places]
    beads = system([beads_of(FIBRE, 1), *(beads_of(one, 2) for one in particles)])
    deck = f"pair_style hybrid section/disk 40 {peer} 12\npair_coeff 2 2 {peer} {words}\n"
    deck += "pair_coeff 1 1 section/disk lj 0 1 radius 3 density 1\n"
    deck += f"pair_coeff 1 2 section/disk lj 1 1 {particle}{' density 1' * bool(size)}\n"
    got = measure(tmp_path, beads, deck + LONG_LISTS)
    alone = f"pair_style hybrid {peer} 12\npair_coeff * * none\npair_coeff 2 2 {peer} {words}\n"
    theirs = measure(tmp_path, beads, alone)
    ours = measure(tmp_path, beads, between(FIBRE, particles[0]))
    assert ours.energy == approx(total_energy([FIBRE], particles), rel=0.01)
    assert_same(got, ours + theirs)
    assert not got.result.warnings()


def test_bonded_particles_are_no_fibre(tmp_path):
    """A branched polymer, grafted to the fibre's end and to its middle by the fibre's bond type."""
    monomers = [body("point", centre=(1 - 1.1 * n, 0.3 * (-1) ** n, 3.9)) for n in range(8)]
    free = system([beads_of(FIBRE, 1), *(beads_of(one, 2) for one in monomers)])
    bonds = [[1, 9 + n, 10 + n] for n in range(7)] + [[1, 10, 12], [1, 0, 9], [1, 1, 14]]
    deck = commands([FIBRE, monomers[0]], pairs=[(1, 2)], keywords="sections 8 bondmax 8")
    got, want = (measure(tmp_path, beads, deck) for beads in (free.with_bonds(*bonds), free))
    assert want.energy == approx(total_energy([FIBRE], monomers), rel=0.01)
    assert_same(got, want)
    assert not got.result.warnings()


@pytest.mark.parametrize("particle", ["sphere 2", pytest.param("point", marks=slow)])
def test_a_particle_inside_and_outside_a_bend(tmp_path, particle):
    """Curvature times radius is 0.05."""
    ring, shapes = 60, (body("radius 3"), body(particle))
    reach = 3.9 + shapes[1].size[0]

    def on_ring(angle, radius=ring):
        return radius * np.array([np.sin(angle), np.cos(angle), 0]) - ring * Y

    # The spline passes inside the beads by an eighth of curvature times spacing squared.
    beads = Fibre(np.array([on_ring(n / 20, ring * (1 + 1 / 3200)) for n in range(-16, 17)]))
    places = [reach * Y, -reach * Y, reach * Z]
    scenes = [[beads, Fibre(np.array([place]), 2)] for place in places]
    got = measure_scenes(tmp_path, scenes, between(*shapes))
    assert got.energies == approx([ring_energy(ring, shapes, p) for p in places], rel=0.01)


def ring_energy(ring, shapes, place):
    """A Gauss sum over a ring near a particle. Its sections keep their points, as in atomize."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    s, turn, angle = np.meshgrid(
        shapes[0].size[0] * (nodes + 1) / 2,
        np.arange(96) * 2 * np.pi / 96,
        np.arange(-160, 161) / 200,
        indexing="ij",
    )
    out = ring + s * np.cos(turn)
    points = np.stack([out * np.sin(angle), out * np.cos(angle) - ring, s * np.sin(turn)], -1)
    volumes = weights[:, None, None] * shapes[0].size[0] / 2 * s * ring * 2 * np.pi / 96 / 200
    distances = np.linalg.norm(points - place, axis=-1)
    samples = np.geomspace(distances.min(), distances.max(), 4000)
    field = sum(
        4 * count * (mean_power(12, samples, [radius]) - mean_power(6, samples, [radius]))
        for radius, count in shells_of(shapes[1])
    )
    return np.sum(volumes * np.interp(distances, samples, field))
