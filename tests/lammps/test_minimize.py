"""Every minimizer, on fibres that are far apart, near each other, or overlapping."""

import numpy as np
import pytest

from tests.support.fibres import endless, line
from tests.support.models import Pair, every_model, every_model_always, every_pair, wall_fix
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.systems import PER_ATOM, SPRINGS, system

METHODS = ["cg", "sd", "hftn", "quickmin", "fire"]
# The lowest centre line that does not overlap the wall, or a fibre of type 2 at BELOW.
TOUCHING, BELOW = -5.7, -8.7


def minimized(folder, model, method, gap, heading):
    """The energy and force after a rod has settled on another, or on the wall."""
    rods = [line([0, 0, TOUCHING + gap], [1, 0, 0], 3.2, 2)]
    if model.style:
        rods.append(line([0, 0, BELOW], heading, 3.2, 2, 2))
    deck = system(rods, boundary="s s s").read(folder) + SPRINGS + model.commands()
    deck += PER_ATOM + "neighbor 0.3 nsq\n"
    deck += f"fix guide all setforce 0 0 NULL\nmin_style {method}\ntimestep 0.02\n"
    result = run(folder, deck + "minimize 0 1e-5 5000 50000\n" + show("pe", "fnorm"))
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
    energies = []
    for gap in (1, -0.4, -1.5):
        fibres = [endless([0, 0, TOUCHING + gap], 16, 5)]
        fibres += [endless([0, 0, BELOW], 16, 5, 2)] if model.style else []
        deck = system(fibres, half=(8, 40, 40), boundary="p f f").read(tmp_path)
        deck += SPRINGS + model.commands() + PER_ATOM + "fix guide all setforce 0 0 NULL\n"
        energies.append(run(tmp_path, deck + "minimize 0 1e-5 500 5000\n" + show("pe")).rows[0, 0])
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
    deck += PER_ATOM
    deck += f"bond_coeff 1 100 7.5\nmin_style {method}\ntimestep 0.02\nrun 0\n" + show("pe")
    result = run(tmp_path, deck + "minimize 0 1e-2 300 3000\n" + show("pe"))
    before, after = result.rows[:, 0]
    assert before > 1e4 and after < 1


# The pull-off's fibres. LAMMPS's default dmax, 0.1, is over three of their bonds.
RADIUS, BOND, BEADS = 0.02, 0.03, 9
MATERIAL = "lj 5e9 1.3e-3"


def thin_fibres(folder, model, method, gap, stretch=1, keywords=""):
    """A deck for a fibre that lies across another, or on the wall."""
    length = (BEADS - 1) * BOND
    fibres = [line([0, 0, RADIUS + gap], [1, 0, 0], stretch * length, BEADS)]
    if model.style:
        fibres.append(line([0, 0, -RADIUS], [1, 0.5, 0], length, BEADS))
        shape = f"size {2 * RADIUS} {2 * RADIUS}" if model.name == "rect" else f"radius {RADIUS}"
        commands = Pair((shape,)).commands(keywords, 0.013, MATERIAL)
    else:
        commands = "pair_style zero 0.3\npair_coeff * *\n"
        commands += wall_fix(f"zlo 0 {MATERIAL} density 1 cutoff 0.013 radius {RADIUS} units box")
    deck = system(fibres, half=(1, 1, 1), boundary="s s s", atom_style="angle").read(folder)
    deck += f"neighbor {RADIUS} nsq\nmin_style {method}\n"
    deck += f"bond_style harmonic\nbond_coeff * 2094 {BOND}\n"
    return deck + "angle_style cosine\nangle_coeff 1 0.42\n" + commands


@every_model
@pytest.mark.parametrize("method", METHODS)
def test_thin_fibres_leave_an_overlap_under_the_default_dmax(tmp_path, model, method):
    deck = thin_fibres(tmp_path, model, method, -0.5 * RADIUS)
    deck += "run 0\n" + show("pe") + "minimize 0 1e-6 1500 10000\n" + show("pe")
    before, after = run(tmp_path, deck).rows[:, 0]
    assert before > 10 and after < 1e-3


@every_model
@pytest.mark.parametrize(("method", "ranks"), [*((m, 1) for m in METHODS), ("cg", 2)])
def test_thin_stretched_fibres_relax_under_the_default_dmax(tmp_path, model, method, ranks):
    deck = thin_fibres(tmp_path, model, method, 3 * RADIUS, stretch=1.3)
    last = f"x[{BEADS}]-x[1]"
    deck += "minimize 0 1e-6 1500 10000\n" + show("pe", last)
    result = run(tmp_path, deck, ranks=ranks)
    assert result.rows[0] == pytest.approx([0, (BEADS - 1) * BOND], abs=1e-6)
    assert not result.warnings()


@every_model
@pytest.mark.parametrize("method", ["cg", "hftn"])
def test_a_short_minimization_reports_the_state_that_it_ends_in(tmp_path, model, method):
    deck = thin_fibres(tmp_path, model, method, -0.5 * RADIUS, keywords="sections 24")
    for evaluations in (1, 2, 3, 50):
        deck += f"minimize 0 0 2 {evaluations}\n" + show("pe") + "run 0\n" + show("pe")
    ended, again = run(tmp_path, deck).rows.reshape(-1, 2).T
    assert ended == pytest.approx(again, rel=1e-10)


@every_model_always
def test_an_overlap_that_was_only_tried_gives_no_warning(tmp_path, model):
    deck = thin_fibres(tmp_path, model, "cg", 0.2 * RADIUS)
    deck += "group top molecule 1\nfix press top addforce 0 0 -0.1\nfix_modify press energy yes\n"
    deck += "group base molecule 2\nfix hold base setforce 0 0 0\nfix guide top setforce 0 0 NULL\n"
    deck += "min_modify dmax 0.01\nminimize 0 1e-6 3 100\n" + show("z[5]")
    result = run(tmp_path, deck)
    assert RADIUS < result.rows[0, 0] < 1.2 * RADIUS
    assert not [text for text in result.warnings() if "overlap" in text]


@every_pair
@pytest.mark.parametrize("method", METHODS)
def test_a_minimum_past_the_longest_bond_is_an_error(tmp_path, model, method):
    deck = thin_fibres(tmp_path, model, method, 3 * RADIUS, keywords=f"bondmax {1.5 * BOND}")
    deck += "group first id 1\nfix hold first setforce 0 0 0\n"
    deck += f"group last id {BEADS}\nfix pull last addforce 100 0 0\nfix_modify pull energy yes\n"
    error = refusal(run, tmp_path, deck + "minimize 0 1e-6 1500 10000\n")
    assert "stretched past the neighbor reach" in error and "bondmax" in error
