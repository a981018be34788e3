"""The styles that share their mechanical tests. Types 1 and 2 are fibres of unequal size."""

from dataclasses import dataclass

import numpy as np
from fibres import Fibre


@dataclass(frozen=True)
class Style:
    name: str
    settings: str
    shapes: tuple

    def commands(self, keywords="", cutoff=4, potential="lj 1 1", density="density 1"):
        return f"pair_style {self.name} {cutoff} {self.settings} {keywords}\n" + "".join(
            f"pair_coeff {t} {t} {potential} {shape} {density}\n"
            for t, shape in enumerate(self.shapes, 1)
        )


# Both touch at 3 between centres along z, and rest about 0.7 farther apart.
DISK = Style("section/disk", "", ("radius 2", "radius 1"))
RECT = Style("section/rect", "axis 0 0 1", ("size 3 4", "size 5 2"))
STYLES = [DISK, RECT]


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
