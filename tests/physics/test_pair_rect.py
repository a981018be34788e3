"""pair_style section/rect against the library's laws and point sums."""

import numpy as np
import pytest
from scipy.integrate import simpson

from tests.reference.point_sums import body, pair_energy, prism_energy
from tests.support.command import law
from tests.support.fibres import Fibre, line, turned
from tests.support.models import LJ, rectangles
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.states import energies_at
from tests.support.systems import system

# Width and height of types 1 and 2.
SIZES = ((3, 1), (2, 1.6))
TOUCH = (2.5, 1.3)
POTENTIALS = {"lj 1 1": (1, {"lj": "1,1"}), "power 6 -1": (-1, {"m": 6})}
CUTOFF = 40
UP = np.array([0, 0, 1])
PRISMS = rectangles(SIZES)


def energies(folder, pairs, potential=LJ, cutoff=CUTOFF, model=PRISMS):
    """The energy of each pair of fibres. All pairs have the same numbers of beads."""
    placings = [system(pair).places for pair in pairs]
    return energies_at(folder, system(pairs[0]), model.between(potential, cutoff), placings)


def prism_law(potential, across, up, name="rect-prism", **more):
    """By the distances between the centres. The library's gap lies along its own `width`."""
    factor, exponent = POTENTIALS[potential]
    side = int(abs(up) - TOUCH[1] > abs(across) - TOUCH[0])
    distances = np.abs([across, up])
    for t, size in enumerate(SIZES, 1):
        more |= {f"width{t}": size[side], f"height{t}": size[1 - side]}
    value = law(
        name, gap=distances[side] - TOUCH[side], shift=distances[1 - side], **exponent, **more
    )
    return factor * (value if np.isscalar(value) else value["value"])


# The centre of the second section from that of the first, across the axis and along it.
PLACES = {
    "side by side": (3.2, 0),
    "side by side, close": (-3, 0.2),
    "stacked": (0, 2),
    "stacked, close": (0.3, -1.8),
    "stacked, far": (0, 6),
    "half overhanging": (1.5, 2),
    "edge over edge": (-2.5, 2),
    "corner to corner": (3, 1.8),
    "staggered, far": (6, -4),
}


def parallel(across, up, slide=0):
    """A fibre of length 10 beside the middle of a far longer one."""
    return [line([0, 0, 0], [1, 0, 0], 120, 31), line([slide, across, up], [1, 0, 0], 10, 4, 2)]


def crossed(degrees, up, slide=0):
    heading = turned([1, 0, 0], UP, np.radians(degrees))
    middle = [slide, 0, up] + 0.6 * slide * heading
    return [line([0, 0, 0], [1, 0, 0], 400, 101), line(middle, heading, 400, 81, 2)]


def crossing_law(potential, up):
    """Times the sine of the angle: each prism spreads into a plate as it passes the other."""
    factor, exponent = POTENTIALS[potential]
    (first, low), (second, high) = SIZES
    plates = law("plate-plate", gap=abs(up) - TOUCH[1], thickness1=low, thickness2=high, **exponent)
    return factor * first * second * plates


@pytest.mark.parametrize("potential", POTENTIALS)
def test_parallel_prisms(tmp_path, potential):
    slides = np.linspace(0, 4, 8)
    pairs = [parallel(*place, slide) for place in PLACES.values() for slide in slides]
    found = energies(tmp_path, pairs, potential).reshape(len(PLACES), -1)
    for (name, place), row in zip(PLACES.items(), found, strict=True):
        assert row == pytest.approx(10 * prism_law(potential, *place), rel=1e-3), name
        assert np.ptp(row) < 1e-3 * abs(row[0]), name


@pytest.mark.parametrize("potential", POTENTIALS)
def test_parallel_prisms_at_random_places(tmp_path, potential):
    """Between the table's knots too. The fade leaves the law whole at these gaps."""
    random = np.random.default_rng(5)
    places = random.uniform(-9, 9, (80, 2))
    places = [place for place in places if (np.abs(place) - TOUCH).max() > 0.7]
    found = energies(tmp_path, [parallel(*place) for place in places], potential)
    assert found == pytest.approx([10 * prism_law(potential, *place) for place in places], rel=3e-3)


@pytest.mark.parametrize("potential", POTENTIALS)
def test_crossed_prisms(tmp_path, potential):
    cases = [(degrees, up) for degrees in (12, 45, 90, 121) for up in (1.9, -2.1, 2.8)]
    pairs = [crossed(*case, slide) for case in cases for slide in np.linspace(0, 1.7, 7)]
    found = energies(tmp_path, pairs, potential).reshape(len(cases), -1)
    for (degrees, up), row in zip(cases, found, strict=True):
        expected = crossing_law(potential, up) / np.sin(np.radians(degrees))
        assert row == pytest.approx(expected, rel=1e-3), (degrees, up)
        assert np.ptp(row) < 1e-3 * abs(row[0]), (degrees, up)


def test_the_axis_may_point_anywhere(tmp_path):
    """Turning the fibres and the axis together changes nothing, and nor does the axis's length."""
    random = np.random.default_rng(4)
    heading = turned([1, 0, 0], UP, 0.9)
    pairs = [parallel(*PLACES[name]) for name in ("side by side", "corner to corner")]
    pairs.append([pairs[0][0], line([1, 0.5, 2], heading, 10, 4, 2)])
    plain = energies(tmp_path, pairs, cutoff=4)
    for about, angle, length in [([1, 0, 0], np.pi / 2, -1), (random.normal(size=3), 2, 7)]:
        rotation = np.array([turned(row, about, angle) for row in np.eye(3)])
        moved = [[Fibre(f.points @ rotation, f.type) for f in pair] for pair in pairs]
        model = rectangles(SIZES, length * UP @ rotation)
        assert energies(tmp_path, moved, cutoff=4, model=model) == pytest.approx(plain, rel=1e-9)


def test_ends_of_parallel_prisms(tmp_path):
    def expected(across, up, start):
        offsets = np.geomspace(max(start - 5, 1e-5), 60, 801)
        span = f"{offsets[0]}:60:801"
        shared = sum(np.maximum(10 - np.abs(start + 5 + s), 0) for s in (offsets, -offsets))
        return simpson(
            prism_law("lj 1 1", across, up, "rect-rect", offset=span) * shared, x=offsets
        )

    # Flush, overhanging, past the end and head on.
    cases = [(0, 2, -5), (3.2, 0.4, -1.7), (1.5, 2, 2), (3, 1.8, 5.3), (0, 0, 5.8), (1, 0.5, 5.8)]
    pairs = [
        [line([0, 0, 0], [1, 0, 0], 10, 4), line([start + 5, across, up], [1, 0, 0], 10, 3, 2)]
        for across, up, start in cases
    ]
    found = energies(tmp_path, pairs)
    assert found == pytest.approx([expected(*case) for case in cases], rel=1e-3)


def test_staggered_and_tilted_prisms_match_point_sums(tmp_path):
    def heading(azimuth, tilt):
        return turned(turned([1, 0, 0], [0, -1, 0], np.radians(tilt)), UP, np.radians(azimuth))

    # The middle and heading of the second fibre, and the tolerance.
    cases = [
        ([0, 3.1, 1.9], heading(0, 0), 1e-3),  # staggered
        ([0, -1.8, 2.2], heading(0, 0), 1e-3),
        ([0, 0.4, 2.3], heading(90, 2), 1e-3),  # across, and slightly tilted
        ([0, 0, 2.4], heading(30, 2), 1e-3),
        ([0, 0, 2.4], heading(90, 4.9), 5e-3),
        ([0, 3.4, 0], heading(0, 40), 1e-3),  # beside it, where any tilt is a turn about the width
    ]
    pairs = [
        [line([0, 0, 0], [1, 0, 0], 200, 41), line(middle, way, 40, 11, 2)]
        for middle, way, _ in cases
    ]
    found = energies(tmp_path, pairs)
    for (middle, way, tolerance), energy in zip(cases, found, strict=True):
        second = body(middle, way, 40, SIZES[1], UP, spacing=0.7)
        assert energy == pytest.approx(prism_energy(SIZES[0], second, spacing=0.7), rel=tolerance)


def test_short_prisms_that_tilt_together_match_a_point_sum(tmp_path):
    way = turned([1, 0, 0], [0, -1, 0], 0.5)
    middle = turned([1.5, 1.2, 2.2], [0, -1, 0], 0.5)
    pair = [line([0, 0, 0], way, 6, 3), line(middle, way, 5, 3, 2)]
    bodies = body([0, 0, 0], way, 6, SIZES[0], UP, 0.7), body(middle, way, 5, SIZES[1], UP, 0.7)
    assert energies(tmp_path, [pair])[0] == pytest.approx(pair_energy(*bodies), rel=1e-3)


def test_a_fibre_along_the_axis_is_refused(tmp_path):
    fibres = [line([0, 0, 0], [1, 0, 0], 10, 4), line([0, 0, 20], [0.2, 0, 1], 10, 4, 2)]
    assert "along the axis" in refusal(energies, tmp_path, [fibres], "lj 0 1")


@pytest.mark.parametrize("degrees, warnings", [(4.9, 0), (5.1, 1), (74, 1)])
def test_tilt_is_warned_of_once(tmp_path, degrees, warnings):
    heading = turned([1, 0, 0], [0, 1, 0], np.radians(degrees))
    fibres = [line([0, 0, 0], [1, 0, 0], 10, 4), line([0, 0, 20], heading, 10, 4, 2)]
    deck = system(fibres).read(tmp_path) + PRISMS.between("lj 0 1", CUTOFF)
    found = run(tmp_path, deck + "run 0\nrun 0\n").warnings()
    assert len(found) == warnings and all("tilts" in text for text in found)


@pytest.mark.parametrize("degrees, warnings", [(1.6, 0), (1.8, 1)])
def test_wide_ribbons_are_warned_of_sooner(tmp_path, degrees, warnings):
    """At width 10, the edge rises by 0.3 sigma at 1.72 degrees."""
    heading = turned([1, 0, 0], [0, 1, 0], np.radians(degrees))
    deck = system([line([0, 0, 0], heading, 10, 4)], half=(30, 30, 30)).read(tmp_path)
    deck += rectangles([(10, 1)]).commands(cutoff=2, potential=LJ) + "run 0\n"
    assert len(run(tmp_path, deck).warnings()) == warnings
