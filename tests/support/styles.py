"""The styles that share their mechanical tests. Types 1 and 2 are fibres of unequal size."""

from dataclasses import dataclass

import numpy as np

from tests.support.fibres import Fibre, line, run, show, snapshot


@dataclass(frozen=True)
class Style:
    name: str
    settings: str
    shapes: tuple

    def __str__(self):
        return self.name.removeprefix("section/")

    def commands(self, keywords="", cutoff=4, potential="lj 1 1", density="density 1"):
        return f"pair_style {self.name} {cutoff} {self.settings} {keywords}\n" + "".join(
            f"pair_coeff {t} {t} {potential} {shape} {density}\n"
            for t, shape in enumerate(self.shapes, 1)
        )

    def sunk(self, depth):
        """Fibres of six beads, the last of which overlaps what is below it."""
        return [line([0, 0, 0], [1, 0, 0], 20, 6), line([0, 0, 3 - depth], [1, 0.3, 0], 20, 6, 2)]


@dataclass(frozen=True)
class Walls:
    """Walls on three sides of `tangle`. A pair style of no strength holds the shapes."""

    pair: Style
    floor = -7.8

    def __str__(self):
        return f"wall-{self.pair}"

    def commands(self, cutoff=4, potential="lj 1 1"):
        law = f"{potential} cutoff {cutoff}"
        return (
            self.pair.commands(potential="lj 0 1")
            + f"fix wall all wall/section xlo -14.5 {law} zlo {self.floor} {law}"
            + f" zhi 5.6 {law} thickness 0.5\nfix_modify wall energy yes virial yes\n"
        )

    def sunk(self, depth):
        return [
            line([0, 0, 0], [1, 0, 0], 20, 6),
            line([0, 0, self.floor + 1 - depth], [1, 0.3, 0], 20, 6, 2),
        ]


# Both touch at 3 between centres along z, and rest about 0.7 farther apart.
DISK = Style("section/disk", "", ("radius 2", "radius 1"))
RECT = Style("section/rect", "axis 0 0 1", ("size 3 4", "size 5 2"))
STYLES = [DISK, RECT]
WALLS = [Walls(style) for style in STYLES]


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


def forces_and_slopes(folder, fibres, setup, step=1e-5):
    """Each bead's force, and the fall of the energy as it moves, by central differences."""
    deck = setup
    for atom, point in enumerate(np.vstack([fibre.points for fibre in fibres]), 1):
        for name, x in zip("xyz", point.tolist(), strict=True):
            for moved in (x - step, x + step):
                deck += f"set atom {atom} {name} {moved!r}\nrun 0 post no\n" + show("pe")
            deck += f"set atom {atom} {name} {x!r}\n"
    result = run(folder, fibres, deck + snapshot("fx fy fz"))
    before, after = result.rows.reshape(-1, 3, 2).transpose(2, 0, 1)
    return result.atoms, (before - after) / (2 * step)
