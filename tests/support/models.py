"""Disks, rectangles and a wall behind one face, for the tests that hold for all three."""

import atexit
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from tests.support.styles import DISK, RECT, Style, tangle
from tests.support.systems import system

# Under the tangle, and within reach of all its fibres.
WALL = "wall/section zlo -7.7 lj 1 1 density 1 cutoff 14 units box pbc yes"
SPRINGS = "bond_style harmonic\nbond_coeff 1 100 3.2\nbond_coeff 2 0 3\n"
TYPE_PAIRS = ((1, 1), (1, 2), (2, 2))


@cache
def tables(style):
    """A folder with the laws of `style.commands()`. Reading one is quicker than making it."""
    folder = Path(tempfile.mkdtemp(prefix="section"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for first, second in TYPE_PAIRS:
        command = ["section", "table", "--lj=1,1", "--density=1", "--cutoff=4", "--units=lj"]
        for type, suffix in ((first, ""), (second, "2")):
            name, *sizes = style.shapes[type - 1].split()
            command.append(f"--{name}{suffix}={','.join(sizes)}")
        command += ["--key=LAW", f"--output={folder}/{first}{second}.section"]
        subprocess.run(command, check=True, capture_output=True)
    return folder


def wall(words, name="floor"):
    return f"fix {name} all {words}\nfix_modify {name} energy yes virial yes\n"


@dataclass(frozen=True)
class Model:
    name: str
    style: Style = None  # none for the wall

    def settings(self, keywords=""):
        """The words after pair_style."""
        return f"{self.style.name} 4 {self.style.settings} {keywords}"

    def coefficients(self, prefix="", pairs=TYPE_PAIRS):
        """`prefix` names the sub-style of a hybrid."""
        folder = tables(self.style)
        return "".join(
            f"pair_coeff {i} {j} {prefix} table {folder}/{i}{j}.section LAW\n" for i, j in pairs
        )

    def commands(self, keywords=""):
        if self.style:
            return f"pair_style {self.settings(keywords)}\n" + self.coefficients()
        # The wall has no sections to count, and no neighbour list.
        words = keywords[keywords.find("bondtypes") :] if "bondtypes" in keywords else ""
        return "pair_style zero 8\npair_coeff * *\n" + wall(f"{WALL} radius 2 {words}")


PAIRS = [Model("disk", DISK), Model("rect", RECT)]
MODELS = [*PAIRS, Model("wall")]


def each_of(models, slow=()):
    marks = {name: pytest.mark.slow for name in slow}
    cases = [pytest.param(m, id=m.name, marks=marks.get(m.name, ())) for m in models]
    return pytest.mark.parametrize("model", cases)


# Rectangles share their bookkeeping with disks, and their tables take long to read. So they run by
# default only where a test is about shapes.
every_model, every_pair = each_of(MODELS, ["rect"]), each_of(PAIRS, ["rect"])
every_model_always, every_pair_always = each_of(MODELS), each_of(PAIRS)

# Fibres of 9, 7, 6 and 2 beads; see styles.tangle.
TANGLE = system(tangle())
# Across both periodic boundaries.
WRAPPED = TANGLE.but(boundary="p p f").moved([37, -39, 0])
# For comparing runs that start from different bonds, by which the sections would be counted.
FIXED = "sections 8"
HEATED = "velocity all create 0.3 5 loop geom\ntimestep 0.005\n"
