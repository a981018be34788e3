"""What minimize/section writes, why it stops, what it refuses, and what it leaves behind."""

import re
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from tests.support.minima import (
    CLAMPS,
    FTOL,
    GRID,
    SECTION,
    after,
    counts,
    endings,
    sticky_beams,
    thermo_rows,
)
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.states import assert_same, frames, probe, states
from tests.support.systems import PER_ATOM

ROWS = thermo_rows("pe", "fnorm")


def grid(folder):
    return GRID.read(folder) + sticky_beams() + CLAMPS


@pytest.mark.parametrize("every", [1, 4])
@pytest.mark.parametrize("ftol", [FTOL, 0])
def test_each_step_is_written_once(tmp_path, every, ftol):
    deck = grid(tmp_path) + ROWS + f"reset_timestep 8\nthermo {every}\n"
    deck += f"dump all all custom {every} all.test id x y z fx fy fz\n"
    deck += "dump_modify all sort id format float %.17g\n"
    result = run(tmp_path, deck + f"minimize/section 0 {ftol} 500 500\n")
    last = 8 + counts(result)[0]
    steps, energies, norms = result.rows.T
    dumped = list(frames(tmp_path / "all.test"))
    assert list(steps) == [step for step, _ in dumped] == [*range(8, last, every), last]
    assert [np.linalg.norm(arrays[1]) for _, arrays in dumped] == approx(norms, rel=1e-12)
    assert np.diff(energies).max() < 1e-10 and norms[-1] < FTOL


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("limits", ["1e-2 100 100", "0 5 100", "0 100 5", "0 500 500"])
def test_tallies_of_the_last_state(tmp_path, limits, ranks):
    deck = (
        grid(tmp_path) + probe(f"minimize/section 0 {limits}") + "reset_timestep 1000\n" + probe()
    )
    got, want = states(tmp_path, deck, ranks=ranks)
    assert got.places == approx(want.places, abs=0)
    assert got.forces == approx(want.forces, abs=1e-11)
    assert_same(got.but(forces=want.forces), want)


@pytest.mark.parametrize("ranks", [1, 2])
def test_fix_halt(tmp_path, ranks):
    deck = (
        grid(tmp_path)
        + "variable step equal step\nfix stop all halt 1 v_step >= 3 error continue\n"
    )
    result = run(tmp_path, deck + SECTION + show("step") + "unfix stop\n" + SECTION, ranks=ranks)
    assert result.rows[0] == 3 and not result.warnings()
    assert endings(result) == [("walltime limit reached", "no"), ("force tolerance", "yes")]


def test_fix_halt_on_the_energy(tmp_path):
    deck = grid(tmp_path) + ROWS + "variable energy equal pe\n"
    result = run(tmp_path, deck + "fix stop all halt 1 v_energy < -14 error continue\n" + SECTION)
    assert result.rows[-1, 1] < -14 < result.rows[-2, 1]


def test_a_restart_file_of_the_last_state(tmp_path):
    result = run(tmp_path, grid(tmp_path) + "restart 1000 state\n" + SECTION + show("step", "pe"))
    step, energy = result.rows[0]
    deck = f"read_restart state.{step:.0f}\n" + sticky_beams() + "thermo_modify norm no\nrun 0\n"
    assert run(tmp_path, deck + show("pe")).rows[0] == approx(energy, rel=1e-12)


def test_it_leaves_the_settings_as_they_were(tmp_path):
    deck = grid(tmp_path) + "neigh_modify every 5 delay 10 check no\nmin_style sd\n" + 2 * SECTION
    deck += "fix move all nve\nrun 40\nunfix move\nminimize 0 0 1 1\ninfo fixes\n"
    result = run(tmp_path, deck)
    assert endings(result) == 2 * [("force tolerance", "yes")] and counts(result)[0] <= 1
    assert re.findall(r"Neighbor list builds = (\d+)", result.output)[2] == "4"
    assert "Setting up sd style" in result.output and "SECTION_MINIMIZE" not in result.output


@pytest.mark.parametrize(
    ("limits", "criterion", "remedy", "iterations"),
    [
        ("3 100", "max iterations", "Raise MAXITER", 3),
        ("0 100", "max iterations", "Raise MAXITER", 0),
        ("100 3", "max force evaluations", "Raise MAXEVAL", 3),
        ("100 0", "max force evaluations", "Raise MAXEVAL", 0),
    ],
)
def test_running_out(tmp_path, limits, criterion, remedy, iterations):
    result = run(tmp_path, grid(tmp_path) + f"minimize/section 0 1e-6 {limits}\n" + show("step"))
    (warning,) = result.warnings()
    assert endings(result) == [(criterion, "no")] and remedy in warning
    assert result.rows[0] == counts(result)[0] == iterations


@pytest.mark.parametrize(("ftol", "converged"), [(0, "yes"), (1e-20, "no")])
def test_the_limit_of_rounding(tmp_path, ftol, converged):
    """A bond's stiffness is 600, and the last digit of a position 2e-15."""
    got = after(tmp_path, grid(tmp_path), f"minimize/section 0 {ftol} 500 500\n")
    assert endings(got.result) == [("forces are at the limit of rounding", converged)]
    assert np.linalg.norm(got.forces) < 2e-11
    assert ["Raise FTOL" in text for text in got.result.warnings()] == [True] * (ftol > 0)


def test_the_energy_tolerance(tmp_path):
    deck = grid(tmp_path) + ROWS + "minimize/section 1e-3 0 500 500\n"
    result = run(tmp_path, deck)
    energies = result.rows[:, 1]
    assert endings(result) == [("energy tolerance", "yes")]
    assert energies[-1] == approx(energies[-11], rel=1e-3) and energies[-1] != approx(
        energies[-13], rel=1e-3
    )


@pytest.mark.parametrize("norm", ["", PER_ATOM], ids=["total", "per-atom"])
def test_the_closing_statistics(tmp_path, norm):
    state = show("pe", "fnorm", "fmax")
    deck = grid(tmp_path) + norm + "run 0\n" + state + "minimize/section 0 1e-2 99 99\n" + state
    result = run(tmp_path, deck)
    for name, want in zip(("Energy", "two-norm", "component"), result.rows.T, strict=True):
        shown = re.search(rf"{name} initial.*=\s+(.*)", result.output)[1].split()
        assert [float(shown[0]), float(shown[-1])] == approx(want, rel=1e-7)


def test_a_potential_that_jumps_is_named(tmp_path):
    """The spring pulls the atom towards the cut-off, where the energy would leap up."""
    deck = "region box block -9 9 -9 9 -9 9\ncreate_box 1 box\nmass 1 1\n"
    deck += "create_atoms 1 single 0 0 0\ncreate_atoms 1 single 1.15 0 0\n"
    deck += "pair_style lj/cut 1.2\npair_coeff * * 1 1\ngroup first id 1\ngroup second id 2\n"
    deck += "fix pull second spring tether 2 4 0 0 0\nfix hold first setforce 0 0 0\n"
    result = run(tmp_path, deck + SECTION)
    assert endings(result) == [("linesearch alpha is zero", "no")]
    assert "jumps at its cutoff" in result.warnings()[0]


@pytest.mark.parametrize(
    ("commands", "words"),
    [
        ("minimize/section 0 0 10", "but got 3 arguments"),
        ("minimize/section 0 0 10 10 10", "but got 5 arguments"),
        ("minimize/section 0 tight 10 10", "FTOL"),
        ("minimize/section 0 0 1.5 10", "1.5"),
        ("minimize/section -1 0 10 10", "negative"),
        ("minimize/section 0 0 10 -1", "negative"),
        ("clear\n" + SECTION, "no simulation box"),
        ("fix cell all box/relax iso 0\n" + SECTION, "Unfix cell"),
        ("create_atoms 1 single 0 0 0\n" + SECTION, "not finite"),
    ],
)
def test_refusals(tmp_path, commands, words):
    deck = "region box block -9 9 -9 9 -9 9\ncreate_box 1 box\nmass 1 1\n"
    deck += "create_atoms 1 single 0 0 0\npair_style lj/cut 2\npair_coeff * * 1 1\n"
    assert words in refusal(run, tmp_path, deck + commands + "\n")


@pytest.mark.parametrize(
    ("fault", "cure"),
    [
        ("fix cell all box/relax iso 0", "unfix cell"),
        ("variable bad equal sqrt(2.5-step)\nfix bad all aveforce NULL NULL v_bad", "unfix bad"),
    ],
    ids=["at-the-start", "on-the-way"],
)
def test_it_runs_again_after_an_error(tmp_path, fault, cure):
    pytest.importorskip("lammps")
    deck = GRID.but(boundary="p p p").read(tmp_path) + sticky_beams() + fault + "\n" + CLAMPS
    script = f"""
from lammps import lammps
host = lammps(cmdargs=["-log", "none"])
host.commands_string({deck!r})
try:
    host.commands_string({SECTION!r})
except Exception:
    host.commands_string({cure + chr(10) + SECTION + "run 0"!r})
    assert host.get_thermo("fnorm") < {FTOL} and not host.is_running
    host.close()
else:
    raise SystemExit("no error")
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, timeout=60)
