"""Pair styles and walls behind one face, `commands`, for the tests that hold for them all."""

import atexit
import re
import shutil
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from tests.support.tables import tabulate

LJ = "lj 1 1"
TYPE_PAIRS = ((1, 1), (1, 2), (2, 2))
# For comparing runs that start from different bonds, by which the sections would be counted.
FIXED = "sections 8"


@dataclass(frozen=True)
class Pair:
    """A pair style, with a shape in the words of pair_coeff for each atom type."""

    shapes: tuple
    axis: tuple = (0, 0, 1)  # of rectangles
    densities: tuple = (1, 1)

    @property
    def name(self):
        return "rect" if self.shapes[0].startswith("size") else "disk"

    @property
    def style(self):
        return f"section/{self.name}"

    @property
    def required(self):
        """The keywords without which the style does not start."""
        return "axis {} {} {}".format(*self.axis) if self.name == "rect" else ""

    def settings(self, keywords="", cutoff=4):
        """The words after pair_style."""
        return f"{self.style} {cutoff} {self.required} {keywords}"

    def coefficients(self, prefix="", pairs=TYPE_PAIRS):
        """Those of LJ at a cut-off of 4, from tables. `prefix` names the sub-style of a hybrid."""
        folder = table_folder(self)
        return "".join(
            f"pair_coeff {i} {j} {prefix} table {folder}/{i}{j}.section LAW\n" for i, j in pairs
        )

    def commands(self, keywords="", cutoff=4, potential=None):
        """Without a `potential`, the laws are read from tables, which is quicker."""
        style = f"pair_style {self.settings(keywords, cutoff)}\n"
        if not potential:
            return style + self.coefficients()
        return style + "".join(
            f"pair_coeff {t} {t} {potential} {shape} density {self.densities[t - 1]}\n"
            for t, shape in enumerate(self.shapes, 1)
        )

    def between(self, potential, cutoff):
        """Commands under which only unlike types interact, so that one law serves."""
        return self.commands("", cutoff, "lj 0 1") + f"pair_coeff 1 2 {potential}\n"

    def table_options(self, types=(1, 2)):
        """The shapes and densities of two types, as `section table` takes them."""
        options = []
        for type, suffix in zip(types, ("", "2"), strict=True):
            words = f"{self.shapes[type - 1]} density {self.densities[type - 1]}"
            for name, values in re.findall(r"([a-z]+) (\d\S*(?: \d\S*)?)", words):
                options.append(f"--{name}{suffix}={values.replace(' ', ',')}")
        return " ".join(options)


@cache
def table_folder(pair):
    folder = Path(tempfile.mkdtemp(prefix="section"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for types in TYPE_PAIRS:
        words = f"--lj=1,1 --cutoff=4 {pair.table_options(types)}"
        tabulate(folder, words, key="LAW", output="{}{}.section".format(*types))
    return folder


def rectangles(sizes, axis=(0, 0, 1)):
    """From the width and height of each type."""
    return Pair(tuple(f"size {width} {height}" for width, height in sizes), tuple(axis))


def wall_fix(words):
    return f"fix wall all wall/section {words}\nfix_modify wall energy yes virial yes\n"


@dataclass(frozen=True)
class Wall:
    """Walls that take the shapes from a pair style of no strength, or else give a radius of 2."""

    faces: str  # with {law} for each potential and cut-off
    cutoff: float
    pair: Pair = None
    style = None

    @property
    def name(self):
        return f"wall-{self.pair.name}" if self.pair else "wall"

    def fix(self, keywords="", cutoff=None, potential=None):
        """The fix alone, to go beside any pair style."""
        law = f"{potential or LJ} cutoff {cutoff or self.cutoff}"
        return wall_fix(f"{self.faces.format(law=law)} {keywords}")

    def commands(self, keywords="", cutoff=None, potential=None):
        # A wall has no sections to count, and no neighbour list.
        words = keywords[keywords.find("bondtypes") :] if "bondtypes" in keywords else ""
        if self.pair:
            return self.pair.commands(potential="lj 0 1") + self.fix(words, cutoff, potential)
        return "pair_style zero 8\npair_coeff * *\n" + self.fix(
            f"radius 2 {words}", cutoff, potential
        )


# Types 1 and 2 of both touch at 3 between centres along z, and rest about 0.7 farther apart.
DISK, RECT = Pair(("radius 2", "radius 1")), rectangles([(3, 4), (5, 2)])
PAIRS = [DISK, RECT]
# Under the tangle, and within reach of all its fibres.
FLOOR = Wall("zlo -7.7 {law} density 1 units box pbc yes", 14)
# On three sides of the tangle.
WALLS = [
    Wall("xlo -14.5 {law} zlo -7.8 {law} zhi 5.6 {law} thickness 0.5", 4, pair) for pair in PAIRS
]


def each_of(models, slow=()):
    marks = dict.fromkeys(slow, pytest.mark.slow)
    cases = [pytest.param(model, id=model.name, marks=marks.get(model, ())) for model in models]
    return pytest.mark.parametrize("model", cases)


# Rectangles share their bookkeeping with disks, and their tables take long to read. So they run by
# default only where a test is about shapes.
every_model, every_pair = each_of([*PAIRS, FLOOR], [RECT]), each_of(PAIRS, [RECT])
every_model_always, every_pair_always = each_of([*PAIRS, FLOOR]), each_of(PAIRS)
