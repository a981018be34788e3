"""Energies of parallel fibres by nested quadrature: along the fibre, then over one section, then
over the other. The table builder shares neither this order nor these formulas."""

import numpy as np
from scipy.interpolate import CubicSpline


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
    """A function of the gap that ends at `cut`, smooth in the root of the distance from there."""

    def __init__(self, function, least, cut):
        self.least, self.cut = least, cut
        roots = np.linspace(0, np.sqrt(cut - least), 1500)
        self.spline = CubicSpline(roots, function((cut - roots**2)[:, None]))

    def __call__(self, gap):
        return self.spline(np.sqrt(np.maximum(self.cut - gap, 0)))

    def force(self, gap):
        root = np.sqrt(self.cut - gap)
        return self.spline(root, 1) / (2 * root)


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
    """Each section is ("shell", R) or ("disk", R[, RI]), of density 1."""
    field, source = along_fibre(potential, least, cut), 0
    for kind, *sizes in sections:
        field = (over_shell if kind == "shell" else over_disk)(field, source, *sizes)
        source = sizes[0]
    return field


def rectangles(potential, cut, first, second, gap):
    """Side by side with their heights centred. Each is (width, height)."""
    line = along_fibre(potential, gap, cut)

    def trapezoid(one, other, start, stop):
        corners = np.clip([0, min(one, other), max(one, other), one + other], start, stop)
        widths = np.diff(corners)[:, None]
        places = (corners[:-1, None] + widths * NODES).ravel()
        overlap = np.minimum(np.minimum(places, one + other - places), min(one, other))
        return places, overlap * (widths * WEIGHTS).ravel()

    middle = (first[1] + second[1]) / 2
    across, across_weights = trapezoid(first[0], second[0], 0, cut - gap)
    up, up_weights = trapezoid(first[1], second[1], middle, middle + cut)
    return 2 * across_weights @ line(np.hypot(gap + across[:, None], up - middle)) @ up_weights
