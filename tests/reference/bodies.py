"""The energy and the gap of two straight, flat-ended bodies in any pose. No section law enters.

Gauss's theorem turns a solid into its surface. If the Laplacian of G is the point-pair potential,
a solid and a point have the energy of the flux of grad G, and two solids that of -G n1.n2 over both
surfaces. The surfaces are split into panels until each pair is small beside its distance, and each
panel has 4 x 4 Gauss points. The potential is A / r^12 - B / r^6 at density 1, without a cut-off.
"""

import ctypes
import os
import subprocess
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

RECTANGLE, MANTLE, ANNULUS, SPHERE, POINT = range(5)
PARTICLES = ("point", "sphere", "sphere/shell")
# No panel spans more than an eighth of a turn.
SECTOR = np.pi / 4


@dataclass(frozen=True)
class Body:
    shape: str  # as in pair_coeff
    size: tuple  # a radius and perhaps an inner one, or a width and a height
    centre: tuple = (0, 0, 0)
    axis: tuple = (1, 0, 0)
    length: float = 0
    width: tuple = None  # the direction of a rectangle's width

    @property
    def is_particle(self):
        return self.shape in PARTICLES

    @property
    def is_solid(self):
        return self.shape in ("radius", "size", "sphere")

    @property
    def half(self):
        """Half the extents along the rows of `axes`."""
        across = np.divide(self.size, 2) if self.shape == "size" else [self.size[0]] * 2
        return np.array([*across, self.size[0] if self.is_particle else self.length / 2], float)

    @property
    def axes(self):
        """The directions of the width, the height and the centre line."""
        axis = np.divide(self.axis, np.linalg.norm(self.axis))
        width = np.eye(3)[np.abs(axis).argmin()] if self.width is None else self.width
        height = np.cross(axis, width)
        height /= np.linalg.norm(height)
        return np.array([np.cross(height, axis), height, axis])

    def but(self, **changes):
        return replace(self, **changes)

    def moved(self, shift):
        return self.but(centre=tuple(np.add(self.centre, shift).tolist()))


@cache
def library():
    with tempfile.TemporaryDirectory() as folder:
        source, built = Path(__file__).with_name("panel_sum.c"), f"{folder}/panel_sum.so"
        flags = ["-O3", "-fno-math-errno", "-shared", "-fPIC"]
        subprocess.run([os.environ.get("CC", "cc"), *flags, source, "-o", built, "-lm"], check=True)
        loaded = ctypes.CDLL(built)
    array = np.ctypeslib.ndpointer(float, flags="C")
    loaded.panel_sum.argtypes = [array, array, ctypes.c_int, array, ctypes.c_int]
    loaded.panel_sum.restype = ctypes.c_double
    loaded.nearest_points.argtypes = [array] * 4
    return loaded


def patch(origin, axes, kind, radius, outwards, middle, half):
    return [*origin, *axes.ravel(), kind, radius, outwards, *middle, *half]


def box_patches(body):
    for turn, side in product(range(3), (-1, 1)):
        axes, half = np.roll(body.axes, turn, axis=0), np.roll(body.half, turn)
        origin = body.centre + side * half[2] * axes[2]
        yield patch(origin, axes, RECTANGLE, 0, side, (0, 0), half[:2])


def round_patches(body):
    centre, axes, half_length = body.centre, body.axes, body.length / 2
    outer, inner = (*body.size, 0)[:2]
    walls = [(outer, 1), (inner, -1)] if inner else [(outer, 1)]
    for angle, (radius, side) in product(SECTOR * np.arange(8), walls):
        if body.is_particle:
            for latitude in SECTOR * np.arange(-1.5, 2):
                yield patch(centre, axes, SPHERE, radius, side, (angle, latitude), [SECTOR / 2] * 2)
        else:
            yield patch(centre, axes, MANTLE, radius, side, (angle, 0), (SECTOR / 2, half_length))
    if body.shape == "radius":
        for angle, side in product(SECTOR * np.arange(8), (-1, 1)):
            middle, half = (angle, (outer + inner) / 2), (SECTOR / 2, (outer - inner) / 2)
            yield patch(centre + side * half_length * axes[2], axes, ANNULUS, 0, side, middle, half)


def patches(body):
    if body.shape == "point":
        return np.array([patch(body.centre, body.axes, POINT, 0, 1, (0, 0), (0.5, 0.5))], float)
    return np.array(list(box_patches(body) if body.shape == "size" else round_patches(body)), float)


def energy(first, second, repulsion=4, attraction=4, fineness=1, most_pairs=1e9):
    """By default for `lj 1 1`, to about 1e-5 of the well. The cost goes as fineness^3.

    It is NaN if the surfaces cross, or if more pairs of panels are needed, at about 1 us each.
    """
    if second.is_solid:
        first, second = second, first
    solids = first.is_solid + second.is_solid
    # Each solid softens the integrand by one power of the distance.
    job = np.array(
        [repulsion, attraction, solids, fineness * (3, 2.25, 1.5)[solids], most_pairs], float
    )
    one, other = patches(first), patches(second)
    return library().panel_sum(job, one, len(one), other, len(other))


def separation(first, second):
    """The shortest vector from the first outline to the second. A bore counts as filled."""

    def outline(body):
        round_axes = 3 if body.is_particle else 0 if body.shape == "size" else 2
        return np.array([*body.centre, *body.axes.ravel(), *body.half, round_axes], float)

    here, there = np.zeros(3), np.zeros(3)
    library().nearest_points(outline(first), outline(second), here, there)
    return there - here


def gap(first, second):
    """0 for bodies that overlap."""
    distance = float(np.linalg.norm(separation(first, second)))
    return distance if distance > 1e-6 else 0.0


def overlap(first, second):
    return gap(first, second) == 0


def shift_to_gap(first, second, direction, wanted):
    """How far along `direction` the second body has this gap as it comes in, or None if never."""
    direction = np.array(direction)
    shift = np.linalg.norm(np.subtract(first.centre, second.centre)) + wanted
    shift += np.linalg.norm(first.half) + np.linalg.norm(second.half)
    # The gap is convex in the shift, so Newton's method never steps past it.
    for _ in range(100):
        apart = separation(first, second.moved(shift * direction))
        distance = np.linalg.norm(apart)
        if abs(distance - wanted) < 1e-7:
            return float(shift)
        if apart @ direction <= 0:
            return None
        shift -= (distance - wanted) * distance / (apart @ direction)
    return None
