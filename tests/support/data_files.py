"""The data files that `section build` and `section atomize` write."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from tests.support.command import section
from tests.support.runs import run


@dataclass
class Data:
    text: str
    low: np.ndarray
    size: np.ndarray
    molecule: np.ndarray
    type: np.ndarray
    wrapped: np.ndarray
    position: np.ndarray

    def fibres(self):
        return [self.position[self.molecule == number] for number in np.unique(self.molecule)]

    def rows(self, name):
        return rows_of(self.text, name)


def rows_of(text, name):
    body = text.split(f"\n{name}", 1)[1].split("\n\n")[1]
    return np.loadtxt(body.splitlines(), ndmin=2)


def read(path):
    """An orthogonal box, in atom style molecular."""
    text = path.read_text()
    box = np.array([line.split()[:2] for line in text.split("\n", 16) if line[-2:] == "hi"], float)
    atoms, size = rows_of(text, "Atoms"), box[:, 1] - box[:, 0]
    position = atoms[:, 3:6] + atoms[:, 6:9] * size
    return Data(text, box[:, 0], size, atoms[:, 1], atoms[:, 2], atoms[:, 3:6], position)


def make(folder, arguments, name="made.data"):
    section(folder, f"{arguments} --output={name}")
    return read(folder / name)


def centre_line(beads, count):
    """Points on an open fibre's spline. Doubling the end beads makes the straight half pieces."""
    control = np.vstack([beads[:1], beads, beads[-1:]])
    return BSpline(np.arange(len(control) + 3), control, 2)(np.linspace(2, len(control), count))


def shown_by_lammps(folder, deck, endless=False):
    """The numbers that a deck shows. LAMMPS must find no fault with the image flags."""
    result = run(folder, deck)
    # No image flags can suit a fibre that is bonded to its own image.
    assert endless or "image flags" not in result.output
    return result.rows.ravel()
