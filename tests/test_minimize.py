"""Every minimizer, on fibres that are far apart, near each other, or overlapping."""

import numpy as np
import pytest
from fibres import Fibre, line, run, show
from models import SPRINGS, every_model, every_model_always
from systems import system

METHODS = ["cg", "sd", "hftn", "quickmin", "fire"]
# The lowest centre line that does not overlap the wall, or a fibre of type 2 at BELOW.
TOUCHING, BELOW = -5.7, -8.7


def minimized(folder, model, method, gap, heading):
    """The energy and force after a rod has settled on another, or on the wall."""
    rods = [line([0, 0, TOUCHING + gap], [1, 0, 0], 3.2, 2)]
    if model.style:
        rods.append(line([0, 0, BELOW], heading, 3.2, 2, 2))
    deck = system(rods, boundary="s s s").read(folder) + SPRINGS + model.commands()
    deck += "neighbor 0.3 nsq\n"
    deck += f"fix guide all setforce 0 0 NULL\nmin_style {method}\ntimestep 0.02\n"
    result = run(folder, None, deck + "minimize 0 1e-5 5000 50000\n" + show("pe", "fnorm"))
    return result.rows[0]


@every_model
@pytest.mark.parametrize("method", METHODS)
def test_rods_come_to_rest(tmp_path, model, method):
    far, near, sunk = (minimized(tmp_path, model, method, g, [0, 1, 0]) for g in (20, 1.5, -1))
    assert np.abs(far).max() < 1e-12
    assert near[0] < -0.1 and near[1] < 1e-4
    # A minimizer with momentum may carry the rod out of range.
    assert sunk[1] < 1e-4
    assert sunk[0] == pytest.approx(near[0], rel=1e-6) or abs(sunk[0]) < 1e-3


@every_model_always
def test_flush_ends_leave_an_overlap(tmp_path, model):
    near, sunk = (minimized(tmp_path, model, "cg", gap, [1, 0, 0]) for gap in (1.5, -1))
    assert sunk[0] == pytest.approx(near[0], rel=1e-6)


@every_model_always
def test_endless_fibres_leave_an_overlap(tmp_path, model):
    """Nothing but the gap changes here, and a line search needs the force to change with it."""
    along = np.outer(np.arange(5) * 3.2, [1, 0, 0])
    energies = []
    for gap in (1, -0.4, -1.5):
        fibres = [Fibre(along + [0, 0, TOUCHING + gap], 1, True)]
        fibres += [Fibre(along + [0, 0, BELOW], 2, True)] if model.style else []
        deck = system(fibres, half=(8, 40, 40), boundary="p f f").read(tmp_path)
        deck += SPRINGS + model.commands() + "fix guide all setforce 0 0 NULL\n"
        energies.append(
            run(tmp_path, None, deck + "minimize 0 1e-5 500 5000\n" + show("pe")).rows[0, 0]
        )
    assert energies[0] < -1 and energies == pytest.approx([energies[0]] * 3, rel=1e-6)


@every_model
@pytest.mark.parametrize("method", METHODS)
def test_a_heap_of_overlapping_fibres_is_cleared(tmp_path, model, method):
    random = np.random.default_rng(3)
    fibres = []
    for n in range(4):
        middle = [*random.uniform(-6, 6, 2), -6.5 + 2.4 * n]
        fibres.append(line(middle, [np.cos(0.9 * n), np.sin(0.9 * n), 0], 22.5, 4, 1 + n % 2))
    deck = system(fibres, boundary="s s s").read(tmp_path) + SPRINGS + model.commands()
    deck += f"bond_coeff 1 100 7.5\nmin_style {method}\ntimestep 0.02\nrun 0\n" + show("pe")
    result = run(tmp_path, None, deck + "minimize 0 1e-2 300 3000\n" + show("pe"))
    before, after = result.rows[:, 0]
    assert before > 1e4 and after < 1
