"""Forces, conservation, parallel runs and overlap, for every pair style and wall alike."""

import re

import numpy as np
import pytest

from tests.support.fibres import Fibre, line, tangle
from tests.support.models import DISK, LJ, PAIRS, WALLS, each_of, every_pair_always
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.states import assert_same, forces_and_slopes, measure, probe, states
from tests.support.systems import BEAMS, system

every_style = each_of(PAIRS + WALLS)
# In a cube, so that ranks part it along z, through the contacts.
BEADS = system(tangle(), atom_style="angle")


@every_style
def test_forces_are_the_gradient_of_the_energy(tmp_path, model):
    forces, slopes = forces_and_slopes(tmp_path, BEADS, model.commands(potential=LJ))
    largest = np.abs(forces).max()
    assert largest > 1
    assert np.abs(forces - slopes).max() < 1e-6 * largest
    if model in WALLS:
        assert abs(forces[:, 1].sum()) < 1e-12 * largest
        return
    assert np.abs(forces.sum(axis=0)).max() < 1e-12 * largest
    # Rectangles hold on to their axis, so only the torque about it vanishes.
    torque = np.cross(BEADS.places, forces).sum(axis=0)[0 if model == DISK else 2 :]
    assert np.abs(torque).max() < 1e-11 * largest


@every_style
def test_energy_error_falls_with_the_square_of_the_time_step(tmp_path, model):
    def drift(step):
        deck = BEADS.but(boundary="s s s").read(tmp_path) + BEAMS + model.commands(potential=LJ)
        deck += f"velocity all create 0.2 7\nfix 1 all nve\ntimestep {step}\nthermo 100000\n"
        deck += "variable total equal etotal\nfix total all vector 10 v_total\n"
        deck += f"run {round(2 / step)}\n" + show("max(f_total)-min(f_total)", "ke")
        spread, kinetic = run(tmp_path, deck).rows[0]
        return spread / kinetic

    coarse, fine = drift(1e-3), drift(2.5e-4)
    assert fine < 1e-4
    assert fine < coarse / 10


@every_style
def test_rank_counts_and_kernels_agree(tmp_path, model):
    def state(**options):
        commands = model.commands(potential=LJ) + "compute section all section/atom\n"
        return measure(tmp_path, BEADS, commands, extra="c_section[*]", **options)

    serial = state()
    for ranks in (2, 4):
        assert_same(state(ranks=ranks), serial, by_column=True)
    assert serial.energies.sum() == pytest.approx(serial.energy, rel=1e-12)
    assert -serial.stresses.sum(axis=0) == pytest.approx(serial.virial, rel=1e-9)
    if model.style:
        portable = state(env={"SECTION_KERNEL": "portable"})
        assert "portable kernel" in portable.result.output
        assert_same(portable, serial, by_column=True)
        first = serial.rows(BEADS.molecules == 1)
        line_forces, lengths = first.extra[:, 1:4], first.extra[:, 4]
        assert lengths @ line_forces == pytest.approx(first.forces.sum(axis=0))


def sunk(model, depth):
    """Two fibres of six beads. The second overlaps the first, or else the floor of WALLS."""
    height = (3 if model.style else -7.8 + 1) - depth
    return system([line([0, 0, 0], [1, 0, 0], 20, 6), line([0, 0, height], [1, 0.3, 0], 20, 6, 2)])


@every_style
@pytest.mark.parametrize("depth", [0, 0.5, 2.9])
def test_overlap_pushes_apart_with_one_warning(tmp_path, model, depth):
    deck = sunk(model, depth).read(tmp_path) + model.commands(cutoff=1.5, potential=LJ)
    (got,) = states(tmp_path, deck + probe(per_atom=False) + "run 3\nrun 0\n", ranks=2)
    assert np.all(np.isfinite(got.forces))
    assert got.forces[6:, 2].sum() > 0
    (warning,) = got.result.warnings()
    assert "overlap" in warning


@every_style
def test_overlap_without_repulsion_names_the_atoms(tmp_path, model):
    commands = model.commands(cutoff=0.5, potential="power 6 -1")
    error = refusal(measure, tmp_path, sunk(model, 0.1), commands)
    named = re.search(r"at atoms? (.*) overlap", error).group(1).split(" and ")
    fibres = sorted((int(atom) - 1) // 6 for atom in named)
    assert fibres == ([0, 1] if model.style else [1])


@every_pair_always
def test_a_fibre_does_not_feel_its_own_body(tmp_path, model):
    arc = np.linspace(0, 0.5, 30)
    fibres = [Fibre(60 * np.c_[np.sin(arc), 1 - np.cos(arc), 0 * arc])]
    fibres.append(line([0, 0, 50], [1, 1, 0], 30, 61, 2))
    got = measure(tmp_path, system(fibres), model.commands(cutoff=8, potential=LJ))
    assert got.energy == 0 and not got.per_atom().any() and not got.result.warnings()
