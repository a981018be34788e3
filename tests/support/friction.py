"""Two fibres that rub, and what LAMMPS says of them."""

import numpy as np

from tests.support.fibres import line
from tests.support.runs import run, show
from tests.support.systems import system

ADHESIVE, REPULSIVE = "lj 1 1", "power 12 4"
ROUND, RIBBON = "radius 2", "size 4 2"
TOUCH = {ROUND: 4, RIBBON: 2}  # between centres, along z

# The fibre `top` is the second. `ON_TOP` is the force on it, and `ENERGIES` are those of friction.
GAUGES = (
    "group top molecule 2\ngroup base subtract all top\ncompute on_top top reduce sum fx fy fz\n"
    "compute rub all pair {style}\nthermo_style custom step pe ke c_on_top[*] c_rub[*]\n"
    "thermo_modify norm no\n"
)
ON_TOP, ENERGIES = ("c_on_top[1]", "c_on_top[2]", "c_on_top[3]"), ("c_rub[1]", "c_rub[2]")


def style_of(shape):
    return "section/disk" if shape != RIBBON else "section/rect"


def rubbing(words, potential=ADHESIVE, shape=ROUND, keywords="", cutoff=4):
    """The pair style, with `words` of friction for all types, and the gauges."""
    axis = "axis 0 0 1" if shape == RIBBON else ""
    return (
        f"pair_style {style_of(shape)} {cutoff} {axis} {keywords}\n"
        f"pair_coeff * * {potential} {shape} density 1 {words}\n"
    ) + GAUGES.format(style=style_of(shape))


def heading(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0])


def stacked(height, degrees=0, lengths=(80, 80), beads=(21, 21), shift=(0, 0), **options):
    """A fibre along x, and a second one above it."""
    fibres = [
        line([0, 0, 0], [1, 0, 0], lengths[0], beads[0]),
        line([*shift, height], heading(degrees), lengths[1], beads[1]),
    ]
    return system(fibres, half=(150, 150, 150)).but(**options)


def dragged(velocity, legs=1, steps=40, group="top", shown=ON_TOP):
    """Moves a group by `velocity` in each of several legs, and shows a row after each."""
    speed = np.array(velocity) / (steps * 0.005)
    deck = "timestep 0.005\n"
    deck += "fix drag {} move linear {:.17g} {:.17g} {:.17g} units box\n".format(group, *speed)
    first = f"run {steps} post no\n" + show(*shown)
    return deck + first + (legs - 1) * (f"run {steps} pre no post no\n" + show(*shown))


def sliding(folder, beads, commands, step, legs=1, **options):
    """The forces on the top fibre as it slides: that of friction, and that of the potential.

    `commands` gives the deck for some words of friction, and a run without them gives the second.
    """
    rows = [
        run(folder, beads.read(folder) + deck + dragged(step, legs), **options).rows
        for deck in commands
    ]
    return rows[0] - rows[1], rows[1]


def with_and_without(words, **options):
    return rubbing(words, **options), rubbing("", **options)


def heap(folder, shape, words, keywords="", **options):
    """A deck that sets three layers of fibres in motion, side by side and across each other."""
    random = np.random.default_rng(3)
    step, level = 4.7, TOUCH[shape] + 0.68
    fibres = [
        line(
            step * place * heading(degrees + 90) + [0, 0, level * layer] + slid * heading(degrees),
            heading(degrees),
            4 * (beads - 1),
            beads,
        )
        for layer, degrees in enumerate((0, 75, 15))
        for place, slid, beads in zip(
            (-1, 0, 1.9), random.uniform(-8, 8, 3), random.integers(5, 11, 3), strict=True
        )
    ]
    beads = system(fibres, half=(40, 40, 30), atom_style="angle").moved([0, 0, -level])
    beads = beads.but(ids=random.permutation(beads.ids), **options)
    deck = beads.read(folder) + rubbing(words, "lj 0.3 1", shape, f"sections 16 {keywords}")
    deck += "bond_style harmonic\nbond_coeff * 300 4\nangle_style cosine\nangle_coeff 1 3000\n"
    deck += "mass * 10\ntimestep 0.004\nneigh_modify every 1 delay 0\n"
    for fibre, (x, y) in enumerate(random.normal(0, 0.4, (9, 2)), 1):
        deck += f"set mol {fibre} vx {x} vy {y}\n"
    return deck + "fix move all nve\n"
