"""The manual's table of the error that a tilted ribbon makes, against sums over crossed lines."""

import re

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from tests.support.fibres import line, turned, unit
from tests.support.models import LJ, rectangles
from tests.support.paths import ROOT
from tests.support.states import energies_at
from tests.support.systems import system

TILTS = (1, 2, 5, 10, 20)
NARROW, WIDE = ((3, 1), (2, 1.6)), ((10, 1), (10, 1))
COLUMNS = [(NARROW, 90), (NARROW, 30), (WIDE, 90), (WIDE, 30)]
ALONG, UP = np.array([1, 0, 0]), np.array([0, 0, 1])


def heights(size, heading, normal):
    """Where a section's Gauss points lie along `normal`, and their weights."""
    across = unit(np.cross(UP, heading))
    nodes, weights = np.polynomial.legendre.leggauss(40)
    sides = size[0] * across @ normal, size[1] * np.cross(heading, across) @ normal
    places = np.add.outer(nodes * sides[0], nodes * sides[1]) / 2
    return places.ravel(), np.outer(weights, weights).ravel() * size[0] * size[1] / 4


def true_depth(sizes, heading):
    """Two crossed lines at a distance d have 2 pi d^(2 - m) / ((m - 2) sin(angle)) of r^-m."""
    normal = unit(np.cross(ALONG, heading))
    first, first_weights = heights(sizes[0], ALONG, normal)
    second, second_weights = heights(sizes[1], heading, normal)
    apart = np.subtract.outer(first, second)
    apart -= apart.min()

    def energy(gap):
        fourth = (apart + gap) ** -4
        return first_weights @ (0.4 * fourth**2.5 - fourth) @ second_weights

    well = minimize_scalar(energy, bounds=(0.2, 1.5), options={"xatol": 1e-3}).fun
    return 2 * np.pi * well / np.linalg.norm(np.cross(ALONG, heading))


def stated_errors():
    """The cells of the table, as text."""
    page = (ROOT / "docs/pair_section_rect.md").read_text()
    return [re.findall(r"([\d.]+) %", re.search(rf"^\| {t}° .*", page, re.M)[0]) for t in TILTS]


@pytest.mark.slow
@pytest.mark.parametrize("column", range(len(COLUMNS)))
def test_the_stated_errors_are_the_measured_ones(tmp_path, column):
    sizes, azimuth = COLUMNS[column]
    headings = [
        turned(turned(ALONG, [0, -1, 0], np.radians(tilt)), UP, np.radians(azimuth))
        for tilt in TILTS
    ]
    lifts = (sizes[0][1] + sizes[1][1]) / 2 + np.arange(0.3, 10, 0.04)
    pairs = [
        system([line([0, 0, 0], ALONG, 200, 41), line([0, 0, lift], heading, 200, 41, 2)])
        for heading in headings
        for lift in lifts
    ]
    commands, placings = rectangles(sizes).between(LJ, 40), [pair.places for pair in pairs]
    found = energies_at(tmp_path, pairs[0], commands, placings).reshape(len(TILTS), -1)
    measured = []
    for heading, curve in zip(headings, found, strict=True):
        near = slice(curve.argmin() - 2, curve.argmin() + 3)
        depth = CubicSpline(lifts[near], curve[near])(np.linspace(*lifts[near][[1, 3]], 99)).min()
        measured.append(100 * abs(depth / true_depth(sizes, heading) - 1))
    stated = [float(row[column]) for row in stated_errors()]
    assert measured == pytest.approx(stated, rel=0.05, abs=0.05)
