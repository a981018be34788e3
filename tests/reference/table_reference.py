"""Energies of parallel fibres by nested quadrature: along the fibre, then over one section, then
over the other. The table builder shares neither this order nor these formulas."""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline


@cache
def rule(count):
    """Nodes on [0, 1] that crowd towards both ends, where the integrands have roots."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    angle = np.pi * (nodes + 1) / 2
    return (1 - np.cos(angle)) / 2, weights * np.pi / 4 * np.sin(angle)


NODES, WEIGHTS = rule(160)


def lj(epsilon, sigma):
    return lambda r: 4 * epsilon * ((sigma / r) ** 12 - (sigma / r) ** 6)


def morse(depth, alpha, rest):
    return lambda r: depth * (np.exp(-2 * alpha * (r - rest)) - 2 * np.exp(-alpha * (r - rest)))


def yukawa(strength, kappa):
    return lambda r: strength * np.exp(-kappa * r) / r


def shifted(potential, cut):
    return lambda r: potential(r) - potential(cut)


def switched(potential, start, end):
    def energy(r):
        t = np.clip((r - start) / (end - start), 0, 1)
        return potential(r) * (1 - t * t * (3 - 2 * t))

    return energy


class Field:
    """A function of the gap that ends at `cut`, smooth in the root of log(cut / gap)."""

    def __init__(self, function, least, cut):
        self.least, self.cut = least, cut
        roots = np.linspace(0, self.root(least), 1000)
        self.spline = CubicSpline(roots, function(cut * np.exp(-(roots**2))[:, None]))

    def root(self, gap):
        return np.sqrt(np.maximum(np.log(self.cut / gap), 0))

    def __call__(self, gap):
        return self.spline(self.root(gap))

    def force(self, gap):
        return self.spline(self.root(gap), 1) / (2 * gap * self.root(gap))


def along_fibre(potential, least, cut):
    def energy(lateral):
        reach = np.sqrt(np.maximum(cut**2 - lateral**2, 0))
        return 2 * (reach * potential(np.hypot(lateral, reach * NODES))) @ WEIGHTS

    return Field(energy, least, cut)


def over_shell(field, source, radius):
    """Sums `field`, which surrounds a circle of radius `source`, over a ring."""

    def energy(gap):
        centres, nearest = source + gap + radius, source + gap
        sine_squared = ((source + field.cut) ** 2 - nearest**2) / (4 * centres * radius)
        widest = 2 * np.arcsin(np.sqrt(np.clip(sine_squared, 0, 1)))
        distance = np.sqrt(nearest**2 + 4 * centres * radius * np.sin(widest * NODES / 2) ** 2)
        return 2 * radius * (widest * field(distance - source)) @ WEIGHTS

    return Field(energy, field.least, field.cut)


def over_disk(field, source, radius, inner=0):
    def solid(gap, size):
        depth = np.clip(field.cut - gap, 0, 2 * size)
        centres, distance = source + gap + size, source + gap + depth * NODES
        cosine = (centres**2 + distance**2 - size**2) / (2 * centres * distance)
        arc = 2 * distance * np.arccos(np.minimum(cosine, 1))
        return (depth * arc * field(distance - source)) @ WEIGHTS

    def energy(gap):
        return solid(gap, radius) - (solid(gap + radius - inner, inner) if inner else 0)

    return Field(energy, field.least, field.cut)


def round_fibres(potential, cut, sections, least):
    """Each section is ("shell", R) or ("radius", R[, RI]), of density 1."""
    field, source = along_fibre(potential, least, cut), 0
    for kind, *sizes in sections:
        field = (over_shell if kind == "shell" else over_disk)(field, source, *sizes)
        source = sizes[0]
    return field


def trapezoid(one, other, start, stop):
    """Rules for the overlap of two sides and its slope, against how far they are pushed in."""
    corners = np.clip([0, min(one, other), max(one, other), one + other], start, stop)
    widths = np.diff(corners)[:, None]
    nodes, weights = rule(64)
    places = (corners[:-1, None] + widths * nodes).ravel()
    overlap = np.minimum(np.minimum(places, one + other - places), min(one, other))
    slope = np.repeat([1, 0, -1], len(nodes))
    return places, np.array([overlap, slope]) * (widths * weights).ravel()


class Rectangles:
    """Side by side with their heights centred. Each is (width, height), of density 1."""

    def __init__(self, potential, cut, first, second, least):
        self.line, self.widths = along_fibre(potential, least, cut), (first[0], second[0])
        middle = (first[1] + second[1]) / 2
        up, weights = trapezoid(first[1], second[1], middle, middle + cut)
        self.up, self.up_weights = up - middle, weights[0]

    def energy_and_force(self, gap):
        across, weights = trapezoid(*self.widths, 0, self.line.cut - gap)
        return 2 * weights @ self.line(np.hypot(gap + across[:, None], self.up)) @ self.up_weights

    def __call__(self, gaps):
        return np.array([self.energy_and_force(gap)[0] for gap in gaps])

    def force(self, gaps):
        return np.array([self.energy_and_force(gap)[1] for gap in gaps])
