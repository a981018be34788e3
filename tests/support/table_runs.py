"""Runs `section table`, and measures its tables in LAMMPS."""

import re
import subprocess

import numpy as np

from tests.support.fibres import Fibre, head, line, run, show

TUBE = "--lj=1,1 --cut=2.5 --radius=2 --density=1"
LENGTH = 40


def attempt(folder, words, key="K", output="t.section", units="lj"):
    command = ["section", "table", *words.split(), f"--key={key}"]
    command += [f"--output={output}"] * bool(output) + [f"--units={units}"] * bool(units)
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


def tabulate(folder, words, **options):
    """Returns the report."""
    done = attempt(folder, words, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def complaint(folder, words, **options):
    done = attempt(folder, words, **options)
    assert done.returncode in (1, 2) and not done.stdout, done.stdout + done.stderr
    return done.stderr


def figure(report, name):
    return float(re.search(rf"{name} +(\S+)", report)[1])


def endless_pair(distance):
    """Types 1 and 2 along x, closed through the boundary, and `distance` apart along z."""
    return [
        Fibre(line([0, 0, z], [1, 0, 0], LENGTH * (1 - 1 / beads), beads).points, type, True)
        for z, beads, type in ((-distance / 2, 10, 1), (distance / 2, 13, 2))
    ]


def measure(folder, commands, touch, gaps, units="lj", **options):
    """The energy and the repulsive force per length of parallel fibres, at each gap."""
    deck = head("p f f", units) + commands + "group upper type 2\nrun 0 post no\n"
    for step in np.diff(gaps, prepend=gaps[0]):
        deck += f"displace_atoms upper move 0 0 {float(step)!r} units box\nrun 0 post no\n"
        deck += show("pe", "fcm(upper,z)")
    box = [LENGTH / 2, LENGTH, touch + gaps[-1] + 1]
    result = run(folder, endless_pair(touch + gaps[0]), deck, box=box, **options)
    return result.rows.T / LENGTH
