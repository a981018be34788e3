"""Makes tables with `section table`, and measures laws in LAMMPS."""

import re

import numpy as np

from tests.support.command import section
from tests.support.fibres import endless
from tests.support.runs import run, show
from tests.support.systems import system

TUBE = "--lj=1,1 --cut=2.5 --radius=2 --density=1"
LENGTH = 40


def tabulate(folder, words, key="K", output="t.section", units="lj"):
    """Returns the report."""
    words += f" --units={units}" * bool(units)
    return section(folder, f"table {words} --key={key} --output={output}").stdout


def figure(report, name):
    return float(re.search(rf"{name} +(\S+)", report)[1])


def endless_pair(distance, **options):
    """Types 1 and 2 along x, `distance` apart along z."""
    lower, upper = (
        endless([0, 0, -distance / 2], LENGTH, 10),
        endless([0, 0, distance / 2], LENGTH, 13, 2),
    )
    return system([lower, upper], boundary="p f f", **options)


def parallel_law(folder, commands, touch, gaps, units="lj", **options):
    """The energy and the repulsive force per length of parallel fibres, at each gap."""
    half = (LENGTH / 2, LENGTH, touch + gaps[-1] + 1)
    deck = endless_pair(touch + gaps[0], half=half, units=units).read(folder)
    deck += commands + "group upper type 2\nrun 0 post no\n"
    for step in np.diff(gaps, prepend=gaps[0]):
        deck += f"displace_atoms upper move 0 0 {float(step)!r} units box\nrun 0 post no\n"
        deck += show("pe", "fcm(upper,z)")
    return run(folder, deck, **options).rows.T / LENGTH
