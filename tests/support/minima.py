"""Runs minimize/section, and judges where it ends by other commands."""

import re

import numpy as np
from pytest import approx

from tests.support.fibres import line
from tests.support.models import DISK
from tests.support.states import probe, states
from tests.support.systems import BEAMS, system

FTOL = 1e-7
SECTION = f"minimize/section 0 {FTOL} 2000 4000\n"
CG = f"minimize 0 {FTOL} 50000 200000\n"
# Two fibres along x, and two along y a little out of contact. The IDs run from 1 to 11, and so on.
GRID = system(
    [line([0.3, y, 0], [1, 0, 0], 32, 11) for y in (-5.1, 6)]
    + [line([x, 0.4, 4], [0, 1, 0], 32, 11, 2) for x in (-5.5, 4.9)],
    atom_style="angle",
    half=(30, 30, 20),
)
ENDS = np.array([0, 1, 9, 10]) + 11 * np.arange(4)[:, None]
HELD = "group held id " + " ".join(map(str, 1 + ENDS.ravel())) + "\n"
CLAMPS = HELD + "fix clamps held setforce 0 0 0\n"


def sticky_beams(model=DISK):
    return BEAMS + model.commands("sections 8")


def thermo_rows(*columns):
    """Commands that make each line of thermo output a row of the result, with the step first."""
    style = f"thermo_style custom step {' '.join(columns)}\nthermo 1\n"
    return style + 'thermo_modify norm no format float %.17g format 1 "ROW %d"\n'


def endings(result):
    """Each criterion of minimize/section, and whether it says that it has converged."""
    return re.findall(r"Stopping criterion = (.*)\n  Converged = (.*)", result.output)


def counts(result):
    """The iterations and the force calls of the last minimization."""
    return tuple(map(int, re.findall(r"force evaluations = (\d+) (\d+)", result.output)[-1]))


def after(folder, deck, command=SECTION, **options):
    """The state that a fresh `run 0` finds after the command. Its energy is the whole."""
    deck += command + probe(per_atom=False)
    (state,) = states(folder, deck + 'print "WHOLE $(c_thermo_pe:%.17g)"\n', **options)
    return state.but(energy=state.result.labelled("WHOLE")[0, 0])


def relaxed(folder, deck, **options):
    """As `after`, where the command must converge and be right in saying so."""
    state = after(folder, deck, **options)
    assert endings(state.result) == [("force tolerance", "yes")]
    assert np.linalg.norm(state.forces) < FTOL
    return state


def by_cg(folder, deck):
    state = after(folder, deck, CG)
    assert np.linalg.norm(state.forces) < 100 * FTOL
    return state


def assert_same_minimum(got, want):
    assert got.energy == approx(want.energy, rel=1e-9)
    assert got.places == approx(want.places, abs=1e-5)
