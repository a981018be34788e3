"""pair_style section/disk against the library's laws and closed forms."""

import numpy as np
import pytest
from scipy.integrate import quad, simpson
from scipy.interpolate import CubicSpline

from tests.support.command import law
from tests.support.fibres import endless, line, ring
from tests.support.models import DISK, LJ
from tests.support.runs import run, show
from tests.support.states import measure
from tests.support.systems import system

PULL_OFF_SIGMA = 1 / (200 * 5 ** (5 / 6))
TOUCH = 3


@pytest.fixture(scope="module")
def cylinder():
    """The disk-cylinder law of the DISK style, by the distance between the axes."""
    table = law("disk-cylinder", lj="1,1", gap="0.3:1000:800", radius1=2, radius2=1)
    spline = CubicSpline(np.log(table["gap"]), table["value"] * table["gap"] ** 5)
    return lambda distance: spline(np.log(distance - TOUCH)) / (distance - TOUCH) ** 5


def slide(steps, shift):
    move = f"displace_atoms upper move {shift[0]} {shift[1]} {shift[2]} units box\n"
    return "group upper type 2\n" + ("run 0 post no\n" + show("pe") + move) * steps


@pytest.mark.parametrize("gap", [0.5, 0.65, 2])
def test_parallel_fibres(tmp_path, cylinder, gap):
    fibres = [endless([0, 0, 0], 60, 10), endless([0, 0, TOUCH + gap], 60, 13, 2)]
    deck = system(fibres, half=(30, 30, 30), boundary="p f f").read(tmp_path)
    deck += DISK.commands(cutoff=60, potential=LJ) + slide(6, [0.43, 0, 0])
    energies = run(tmp_path, deck).rows[:, 0]
    assert energies == pytest.approx(60 * cylinder(TOUCH + gap), rel=2e-5)
    assert np.ptp(energies) < 1e-12 * abs(energies[0])


@pytest.mark.parametrize("degrees", [20, 53, 90])
@pytest.mark.parametrize("gap", [0.6, 1.5])
def test_crossed_fibres(tmp_path, cylinder, degrees, gap):
    angle = np.radians(degrees)
    heading = np.array([np.cos(angle), np.sin(angle), 0])
    fibres = [line([0, 0, 0], [1, 0, 0], 500, 101), line([0, 0, TOUCH + gap], heading, 500, 81, 2)]
    deck = system(fibres).read(tmp_path) + DISK.commands(cutoff=80, potential=LJ)
    deck += slide(12, 0.23 * heading + [0.37, 0, 0])
    energies = run(tmp_path, deck).rows[:, 0]
    half = quad(lambda s: cylinder(np.hypot(TOUCH + gap, s)), 0, 500, points=[1, 5, 30])[0]
    assert energies == pytest.approx(2 * half / np.sin(angle), rel=2e-4)
    assert np.ptp(energies) < 1e-4 * abs(energies[0])


def finite_pair(gap, first, second):
    """The disk-disk law, integrated over two parallel fibres that span these intervals."""
    nearest = max(second[0] - first[1], 0)
    table = law(
        "disk-disk",
        lj="1,1",
        gap=gap,
        offset=f"{max(nearest, 1e-5)}:100:3001",
        radius1=2,
        radius2=1,
    )
    offsets = table["offset"]
    shared = sum(
        np.maximum(np.minimum(first[1] + s, second[1]) - np.maximum(first[0] + s, second[0]), 0)
        for s in (offsets, -offsets)
    )
    return simpson(table["value"] * shared, x=offsets)


@pytest.mark.parametrize(
    "gap, span, beads",
    [
        (0.7, (-10, 10), 5),  # ends flush
        (0.7, (3.3, 17), 4),  # overhanging
        (0.7, (-2, 4), 2),  # a rod of two beads
        (0.7, (10.5, 20), 4),  # past the end
        (-3, (10.8, 20), 4),  # head on
        (-1.2, (10.8, 12), 2),
    ],
)
def test_ends_of_parallel_fibres(tmp_path, gap, span, beads):
    upper = line([np.mean(span), 0, TOUCH + gap], [1, 0, 0], np.ptp(span), beads, 2)
    beads = system([line([0, 0, 0], [1, 0, 0], 20, 6), upper])
    energy = measure(tmp_path, beads, DISK.commands(cutoff=80, potential=LJ), per_atom=False).energy
    assert energy == pytest.approx(finite_pair(gap, (-10, 10), span), rel=2e-4)


def test_a_short_fibre_slides_freely_along_a_long_one(tmp_path):
    fibres = [line([0, 0, 0], [1, 0, 0], 60, 11), line([0, 0, 3.65], [1, 0, 0], 9, 3, 2)]
    deck = system(fibres).read(tmp_path) + DISK.commands(potential=LJ) + slide(15, [0.29, 0, 0])
    energies = run(tmp_path, deck).rows[:, 0]
    assert np.ptp(energies) < 1e-5 * abs(energies[0])


@pytest.mark.parametrize(
    "scale, strength, peaks",
    [
        (0.5, 11, (0.172842, 0.175151, 0.176275)),
        (1, 1, (0.174191, 0.178952, 0.181303)),
        (2, 1 / 11, (0.171725, 0.181478, 0.186473)),
    ],
)
def test_peak_line_forces_of_the_three_forms(tmp_path, scale, strength, peaks):
    sigma = scale * PULL_OFF_SIGMA
    fibres = [endless([0, 0, 0], 0.125, 4), endless([0, 0, 0.04 + 0.76 * sigma], 0.125, 4, 2)]
    beads = system(fibres, half=(0.0625, 1, 1), boundary="p f f")
    for form, peak in zip(("exact", "app", "issip"), peaks, strict=True):
        deck = beads.read(tmp_path) + f"neighbor 0.01 bin\npair_style section/disk 0.4 law {form}\n"
        deck += f"pair_coeff * * lj {5e9 * strength} {sigma} radius 0.02 density 1\n"
        deck += "group upper type 2\ncompute pull upper reduce sum fz\n"
        deck += "thermo_style custom step c_pull\nthermo_modify norm no\n"
        move = f"displace_atoms upper move 0 0 {0.01 * sigma} units box\n"
        deck += ("run 0 post no\n" + show("-c_pull/0.125") + move) * 16
        forces = run(tmp_path, deck).rows[:, 0]
        assert 0 < forces.argmax() < 15
        assert forces.max() == pytest.approx(peak, rel=1e-3)


def test_three_spellings_of_one_potential_and_mixing(tmp_path):
    fibres = [line([0, 0, 0], [1, 0, 0], 20, 6), line([0, 0, 3.9], [1, 1, 0], 20, 6, 2)]
    epsilon, sigma, density = np.sqrt(2 * 0.5), np.sqrt(1.1 * 1.3), 0.8 * 1.5
    k6 = -4 * epsilon * sigma**6
    own = "pair_coeff 1 1 lj 2 1.1 radius 2 density 0.8\n"
    own += "pair_coeff 2 2 lj 0.5 1.3 radius 1 density 1.5\n"
    deck = system(fibres).read(tmp_path) + "pair_style section/disk 5\n" + own
    for cross in (
        "",
        f"pair_coeff 1 2 lj {epsilon} {sigma}",
        f"pair_coeff 2 1 power 6 {k6} 12 {-k6 * sigma**6}",
        f"pair_coeff 1 2 hamaker {-k6 * density * np.pi**2} {sigma}",
    ):
        deck += cross + "\nrun 0\n" + show("pe")
    energies = run(tmp_path, deck).rows[:, 0]
    assert energies[0] < -1
    assert energies == pytest.approx(energies[0], rel=1e-10)


def test_compute_section_atom(tmp_path, cylinder):
    fibres = [line([0, 0, 0], [1, 0, 0], 100, 21), line([0, 0, 3.9], [1, 0, 0], 100, 21, 2)]
    beads = system([*fibres, ring(25, 40, height=200)])
    commands = DISK.commands(cutoff=30, potential=LJ) + "compute 1 all section/atom\n"
    atoms = measure(tmp_path, beads, commands, extra="c_1[*]", per_atom=False).extra
    pull = (cylinder(3.9 + 1e-5) - cylinder(3.9 - 1e-5)) / 2e-5
    assert atoms[10] == pytest.approx([0.9, 0, 0, pull, 5, 0], rel=1e-4, abs=1e-9)
    assert atoms[31, 3] == pytest.approx(-pull, rel=1e-4)
    assert atoms[:21, 4].sum() == pytest.approx(100)
    assert atoms[42:, 0] == pytest.approx(30)
    assert atoms[42:, 5] == pytest.approx(1 / 25)
    # The centre line runs an eighth of the curvature times the squared bond inside the beads.
    inset = (2 * 25 * np.sin(np.pi / 40)) ** 2 / (8 * 25)
    assert atoms[42:, 4].sum() == pytest.approx(2 * np.pi * (25 - inset), rel=1e-5)


@pytest.mark.parametrize("inner_type", [1, 2])
def test_concentric_rings_match_a_point_sum(tmp_path, inner_type):
    """Curvature times radius is 0.05. Each section keeps its points as the fibre bends."""
    radii = (2, 1) if inner_type == 1 else (1, 2)
    rings = (40, 40 + TOUCH + 0.9)
    # Beads lie outside the centre line.
    inner, outer = np.divide(rings, 1 - np.sin(np.pi / 60) ** 2 / 2)
    beads = system([ring(inner, 60, type=inner_type), ring(outer, 60, type=3 - inner_type)])
    energy = measure(tmp_path, beads, DISK.commands("self no", 30, LJ), per_atom=False).energy

    node, weight = np.polynomial.legendre.leggauss(10)
    spokes = np.exp(2j * np.pi * np.arange(48) / 48)
    points = [
        (c + r * np.outer((node + 1) / 2, spokes)).ravel()
        for c, r in zip(rings, radii, strict=True)
    ]
    areas = [np.repeat(r * r * (node + 1) * weight * np.pi / 96, 48) for r in radii]
    across = np.abs(points[0][:, None] - points[1]) ** 2
    product = 4 * points[0].real[:, None] * points[1].real
    total = 0
    for angle in (np.arange(80) + 0.5) * 0.005:
        inverse = (across + product * np.sin(angle / 2) ** 2) ** -3
        total += 2 * 0.005 * areas[0] @ (4 * inverse * (inverse - 1)) @ areas[1]
    assert energy == pytest.approx(2 * np.pi * rings[0] * rings[1] * total, rel=1e-2)
