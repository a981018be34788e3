"""Reads what computes section/contact and section/bundle give."""

from dataclasses import dataclass

import numpy as np

from tests.support.fibres import Fibre, turned, unit
from tests.support.runs import Result, run, show

COLUMNS = ["fibre1", "fibre2", "gap", "x", "y", "z", "angle", "length", "energy", "normal", "shear"]


@dataclass
class Survey:
    table: np.ndarray  # the rows of section/contact, as they stand in the dump
    fibre: np.ndarray  # by atom ID
    size: np.ndarray
    pair_energy: float
    result: Result

    def __getitem__(self, column):
        return self.table[:, 3:6] if column == "place" else self.table[:, COLUMNS.index(column)]

    def pairs(self):
        return [(int(first), int(second)) for first, second in self.table[:, :2]]


def last_frame(path, columns):
    lines = path.read_text().split("ITEM: ")[-1].splitlines()[1:]
    return np.array([line.split() for line in lines], float).reshape(-1, columns)


def survey(
    folder, beads, commands, gap, command="run 0", group="all", keywords="", before="", **options
):
    """At the end of `command`, whose steps must be a multiple of 10."""
    deck = before + beads.read(folder) + commands
    deck += f"""
compute contact {group} section/contact {gap}
compute bundle {group} section/bundle {gap} {keywords}
dump contact all local 10 contact.test c_contact[*]
dump_modify contact format float %.17g
dump bundle all custom 10 bundle.test id c_bundle[*]
dump_modify bundle sort id format float %.17g
{command}
"""
    result = run(folder, deck + show("epair", label="PAIR"), **options)
    _, fibre, size = last_frame(folder / "bundle.test", 3).T
    table = last_frame(folder / "contact.test", len(COLUMNS))
    return Survey(table, fibre, size, result.labelled("PAIR")[0, 0], result)


def assert_same_rows(got, want, tolerance=1e-8):
    assert got.pairs() == want.pairs() != []
    scale = np.maximum(np.abs(want.table).max(axis=0), 1)
    assert np.all(np.abs(got.table - want.table) <= tolerance * scale)
    assert np.array_equal(got.fibre, want.fibre) and np.array_equal(got.size, want.size)


def wavy_network(seed, count, half, level=False, steps=False):
    """Bent and unevenly spaced fibres of types 1 and 2 anywhere in a box, with no care for overlap.

    Among them are a ring, and a fibre that closes through the box along x.
    """
    random, fibres = np.random.default_rng(seed), []
    flatten = np.array([1, 1, 0.05 if level else 1])
    for number in range(count - 2):
        heading, points = unit(random.normal(size=3) * flatten), [random.uniform(-half, half)]
        for _ in range(random.integers(1, 8)):
            points.append(points[-1] + heading * random.uniform(2.5, 4.5))
            heading = turned(heading, random.normal(size=3) / flatten, random.uniform(0, 0.3))
        types = np.full(len(points), 1 + number % 2)
        if steps and number % 3 == 0:
            types[random.integers(1, len(points)) :] = 2 - number % 2
        fibres.append(Fibre(np.array(points), types))
    turn = np.arange(14) * 2 * np.pi / 14
    circle = 8 * np.c_[np.cos(turn), np.sin(turn), 0.03 * np.sin(2 * turn)]
    beads = round(half[0] / 2)
    across = np.outer(np.arange(beads) * 2 * half[0] / beads, [1, 0, 0])
    for points in (circle, across):
        rough = random.uniform(-0.2, 0.2, points.shape) * flatten
        fibres.append(Fibre(points + rough + random.uniform(-half, half), 1, True))
    return fibres
