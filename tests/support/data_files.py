"""Runs `section build` and `section atomize`, and reads the data files they write."""

import re
import subprocess
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from tests.support.paths import BUILD, ROOT


def section(folder, arguments, fails=False):
    command = [BUILD / "bin" / "section", *arguments.split()]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == int(fails), done.stderr
    return done


def refusal(folder, arguments):
    """The message of a command that must fail and leave no file behind."""
    before = set(folder.iterdir())
    message = section(folder, f"{arguments} --output=refused.data", fails=True).stderr
    assert set(folder.iterdir()) == before
    return message


def stock_lammps(folder, deck, endless=False):
    """The numbers on the lines that a deck prints after the word RESULT."""
    done = subprocess.run(
        ["lmp", "-log", "none"], input=deck, cwd=folder, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    # No image flags can suit a fibre that is bonded to its own image.
    assert endless or "image flags" not in done.stdout
    lines = [line.split() for line in done.stdout.splitlines()]
    return [float(word) for words in lines if words[:1] == ["RESULT"] for word in words[1:]]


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


def run_manual_page(folder, name):
    """Runs the page's shell blocks and decks in order, and returns how many there were."""
    blocks = re.findall(r"```(sh|lammps)\n(.*?)```", (ROOT / "docs" / name).read_text(), re.S)
    for language, text in blocks:
        if language == "sh":
            subprocess.run(["sh", "-ec", text], cwd=folder, check=True, capture_output=True)
        else:
            stock_lammps(folder, text)
    return len(blocks)
