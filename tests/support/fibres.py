"""The shapes of single fibres, as rows of beads."""

from dataclasses import dataclass

import numpy as np


def unit(vector):
    return np.array(vector, float) / np.linalg.norm(vector)


def turned(vector, about, angle):
    vector, about = np.array(vector, float), unit(about)
    along = (vector @ about) * about
    return along + np.cos(angle) * (vector - along) + np.sin(angle) * np.cross(about, vector)


@dataclass
class Fibre:
    points: np.ndarray
    type: int = 1
    closed: bool = False


def line(middle, direction, length, beads, type=1):
    """A straight fibre with evenly spaced beads."""
    return Fibre(middle + np.outer(np.linspace(-0.5, 0.5, beads) * length, unit(direction)), type)


def endless(middle, period, beads, type=1):
    """A straight fibre that closes through the periodic boundary along x."""
    return Fibre(line(middle, [1, 0, 0], period * (1 - 1 / beads), beads).points, type, True)


def ring(radius, beads, height=0, type=1):
    turn = np.arange(beads) * 2 * np.pi / beads
    return Fibre(np.c_[radius * np.cos(turn), radius * np.sin(turn), 0 * turn + height], type, True)


def winding(seed, middle, azimuth, beads, type, rise=0.1):
    """A bent, twisted and unevenly spaced fibre that stays within `rise` of its plane."""
    random = np.random.default_rng(seed)
    angles = azimuth + np.cumsum(random.uniform(-0.1, 0.1, beads))
    steps = (
        random.uniform(2.5, 4, beads)[:, None] * np.c_[np.cos(angles), np.sin(angles), 0 * angles]
    )
    points = np.cumsum(steps, axis=0)
    points += middle - points.mean(axis=0)
    points[:, 2] += random.uniform(-rise, rise, beads)
    return Fibre(points, type)


def tangle(seed=1):
    """Fibres that cross, run side by side and end near each other, without overlap."""
    return [
        winding(seed, [0, 0, 0], 0, 9, 1),
        winding(seed + 1, [1, 0, 3.8], 0.15, 7, 2),
        winding(seed + 2, [9, -1, -3.8], 1.2, 6, 2),
        winding(seed + 3, [-8, 4, -4.9], 2.0, 2, 1),
    ]
