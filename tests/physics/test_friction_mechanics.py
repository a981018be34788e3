"""Friction in motion: sticking, conservation, the capstan and shear lag."""

import re
import shutil

import numpy as np
import pytest

from tests.support.fibres import Fibre, line, ring
from tests.support.friction import (
    ENERGIES,
    ON_TOP,
    REPULSIVE,
    RIBBON,
    ROUND,
    dragged,
    heap,
    rubbing,
    stacked,
)
from tests.support.paths import EXAMPLES
from tests.support.runs import run, show
from tests.support.states import probe, states
from tests.support.systems import system


def beams(bond, stretch=1000, bend=5000):
    return (
        f"bond_style harmonic\nbond_coeff * {stretch} {bond}\n"
        f"angle_style cosine\nangle_coeff 1 {bend}\n"
    )


@pytest.mark.parametrize("degrees", [0, pytest.param(60, marks=pytest.mark.slow)])
def test_a_contact_holds_at_nine_tenths_of_its_limit_across_a_restart(tmp_path, degrees):
    """The top fibre is free, rests under a load, and rings without any damping."""
    pair = stacked(4.8, degrees, (40, 16), (11, 5), (0.7, 0), atom_style="angle")
    mu, tau, load = 0.3, 0.5 * (degrees == 0), 10
    limit = mu * load + tau * 16
    potential = "lj 1 1" if degrees == 0 else REPULSIVE

    def loaded(pull):
        return (
            f"variable pull equal {pull}\nfix move top nve\nfix level top setforce NULL 0 NULL\n"
            f"fix load top addforce v_pull 0 {-load / 5}\n"
        )

    steady = loaded(0.9 * limit / 5)
    place = show("xcm(top,x)")
    deck = pair.read(tmp_path) + "mass * 10\ntimestep 0.005\n" + beams(4)
    deck += rubbing(f"friction {mu} {tau}", potential)
    deck += loaded(0) + "fix calm top viscous 30\nrun 4000\nunfix calm\n"
    deck += loaded(f"ramp(0,{0.9 * limit / 5})") + "run 4000\n" + steady + place
    deck += "run 50000\nwrite_restart half.restart\nclear\nread_restart half.restart\n"
    deck += steady + "run 50000\n" + place + loaded(1.1 * limit / 5) + "run 1000\n" + place
    start, held, pulled = run(tmp_path, deck).rows[:, 0]
    assert abs(held - start) < 1e-3
    assert pulled - held > 0.03


TURNED = {
    "bundle": system([line([x, 4.64 * y, 4.02 * z], [1, 0, 0], 40, 11)
                      for x, y, z in ((0, 0, 0), (3, 1, 0), (-5, 0.5, 1))], half=(50, 50, 50)),
    "crossing": stacked(4.55, 50, (40, 40), (11, 14), (0.7, 0.2)),
    "shallow": stacked(4.55, 12, (60, 60), (16, 14), (0.7, 0.2)),
}  # fmt: skip


@pytest.mark.parametrize("name", TURNED)
@pytest.mark.parametrize("about", [(1, 0, 0), (0.3, -1, 0.6)])
def test_a_rigid_turn_is_no_slip(tmp_path, name, about):
    deck = TURNED[name].read(tmp_path) + rubbing("friction 0.5 2 damping 3") + "timestep 0.005\n"
    deck += probe(per_atom=False) + "fix turn all move rotate 1 2 3 {} {} {} 1\n".format(*about)
    deck += probe("run 130", 130, per_atom=False) + "thermo_style custom step pe c_rub[*]\nrun 1\n"
    before, after = states(tmp_path, deck + show(*ENERGIES))
    sizes = [np.linalg.norm(state.forces, axis=1) for state in (before, after)]
    assert sizes[1] == pytest.approx(sizes[0], abs=1e-7)
    assert after.result.rows[0] == pytest.approx(0, abs=1e-15)


def test_a_loaded_spring_turns_with_its_fibres(tmp_path):
    deck = TURNED["crossing"].read(tmp_path) + rubbing("friction 0.5 2")
    deck += dragged([2e-4, 1e-4, 0], shown=ON_TOP + ENERGIES) + "unfix drag\n"
    deck += "fix turn all move rotate 0 0 0 1 1 1 1.5\nrun 100\n" + show(*ON_TOP, *ENERGIES)
    before, after = run(tmp_path, deck).rows
    assert before[0] < -0.1 and before[4] > 0
    assert after == pytest.approx(before[[2, 0, 1, 3, 4]], rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("shape", [ROUND, pytest.param(RIBBON, marks=pytest.mark.slow)])
def test_momenta_and_energy_are_conserved_in_a_heap(tmp_path, shape):
    """Ribbons hold on to their axis, so they conserve only the angular momentum about that."""
    momenta = [f"{what}(all,{x})" for what in ("vcm", "angmom") for x in "xyz"]
    row = show(*momenta, "pe+ke", *ENERGIES, "ke")
    deck = heap(tmp_path, shape, "friction 0.3 0.5 damping 0.2") + "run 0\n" + row
    rows = run(tmp_path, deck + 10 * ("run 200 post no\n" + row)).rows
    assert np.ptp(rows[:, :3], axis=0).max() < 1e-12
    assert np.ptp(rows[:, 3:6] if shape == ROUND else rows[:, 5], axis=0).max() < 1e-7
    dissipated, stored = rows[:, 7], rows[:, 8]
    assert np.all(np.diff(dissipated) > 0) and dissipated[-1] > 0.2 * rows[0, 9] and stored[-1] > 0
    assert np.ptp(rows[:, 6] + dissipated + stored) < 2e-3 * dissipated[-1]


def test_a_stuck_contact_rings_without_loss_and_stores_its_energy(tmp_path):
    pair = stacked(4.66, lengths=(40, 16), beads=(11, 5))
    deck = pair.read(tmp_path) + rubbing("friction 0 5") + "mass * 10\ntimestep 0.001\n"
    deck += "velocity top set 0.01 0 0\nfix rail top setforce NULL 0 0\nfix move top nve\n"
    deck += "bond_style harmonic\nbond_coeff * 1000 4\nrun 0\n"
    rows = run(tmp_path, deck + 30 * ("run 50 post no\n" + show("pe+ke", *ENERGIES))).rows
    energy = 5 * 10 * 0.01**2 / 2
    assert rows[:, 2].max() > 0.5 * energy
    assert np.abs(rows[:, 1]).max() < 1e-3 * energy and np.ptp(rows.sum(axis=1)) < 1e-2 * energy


@pytest.mark.slow
def test_a_dense_network_balances_its_energy_on_any_ranks(tmp_path):
    """The aerogel, pressed to 21 % solid, has four radii, ends in every pose and kinks."""
    folder = EXAMPLES / "aerogel"
    material = (folder / "in.material").read_text()
    material = re.sub("^pair_coeff.*", r"\g<0> friction 0.3 5", material, flags=re.MULTILINE)
    (tmp_path / "in.material").write_text(material)
    shutil.copy(folder / "aerogel.data", tmp_path)
    run(tmp_path, (folder / "in.aerogel").read_text(), arguments=["-var", "release", "no"])
    row = show("pe+ke", *ENERGIES, *(f"vcm(all,{x})" for x in "xyz"))
    deck = "units nano\natom_style molecular\nread_data pressed.data\n" + material
    deck += "timestep 5e-5\nvelocity all scale 3000\nfix move all nve\n"
    deck += "compute rub all pair section/disk\nthermo_style custom step pe ke c_rub[*]\nrun 0\n"
    deck += row + 4 * ("run 100 pre no post no\n" + row)
    rows = run(tmp_path, deck).rows
    assert np.ptp(rows[:, :3].sum(axis=1)) < 1e-3 * rows[-1, 1]
    assert np.ptp(rows[:, 3:], axis=0).max() < 1e-10
    assert run(tmp_path, deck, ranks=2).rows == pytest.approx(rows, rel=1e-6)


def test_the_virial_is_that_of_the_forces(tmp_path):
    deck = heap(tmp_path, ROUND, "friction 0.3 0.5 damping 0.2") + "run 300\nunfix move\n"
    deck += "bond_style zero\nbond_coeff *\nangle_style zero\nangle_coeff *\n"
    deck += "compute centroid all centroid/stress/atom NULL pair\n" + probe(extra="c_centroid[*]")
    state = states(tmp_path, deck, ranks=2)[0]
    want = (state.places.T @ state.forces)[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]
    for got in (state.virial, -state.stresses.sum(axis=0), -state.extra.sum(axis=0)[:6]):
        assert got == pytest.approx(want, abs=1e-8)


def wound(angle, radius, bond, pitch):
    """A fibre round the z axis, with straight tails. Returns it, and the way that each points."""
    rise = pitch / (2 * np.pi)
    speed = np.hypot(radius, rise)
    count = round((angle * speed + 30) / bond)
    along = bond * (np.arange(count + 1) - count / 2)
    turn = np.clip(along / speed, -angle / 2, angle / 2)
    helix = np.c_[radius * np.cos(turn), radius * np.sin(turn), rise * turn]
    ways = np.c_[-radius * np.sin(turn), radius * np.cos(turn), rise + 0 * turn] / speed
    return Fibre(helix + (along - turn * speed)[:, None] * ways, 2), ways[[0, -1]]


def tension_ratio(folder, beads, back, ahead, bond, mu, radii):
    """One end of the second fibre is drawn steadily, against a dead load on the other."""
    first, last = beads.ids[beads.molecules == 2][[0, -1]]
    deck = beads.read(folder) + beams(bond, 2000, 0) + "timestep 0.005\n"
    deck += rubbing(f"friction {mu} 0", REPULSIVE, f"radius {radii[0]}", "self no", 3)
    deck += f"pair_coeff 2 2 {REPULSIVE} radius {radii[1]} density 1 friction {mu} 0\n"
    deck += f"group lead id {last}\ngroup tail id {first}\ngroup free subtract top lead\n"
    deck += "fix load tail addforce {} {} {}\n".format(*-5 * back)
    deck += "fix move free nve\nfix calm free viscous 1\nrun 2000\nfix calm free viscous 0.02\n"
    deck += "fix drag lead move linear {} {} {} units box\n".format(*0.02 * ahead)
    deck += "variable pull equal -(fx[{0}]*{1}+fy[{0}]*{2}+fz[{0}]*{3})\n".format(last, *ahead)
    deck += "run 14000\nfix mean all ave/time 10 1500 31000 v_pull\nrun 15000\n" + show("f_mean")
    return run(folder, deck).rows[0, 0] / 5


@pytest.mark.parametrize(
    "angle, pitch, bond, mu, radii",
    [
        (np.pi, 0, 1.5, 0.3, (6, 1)),
        pytest.param(2 * np.pi, 4, 1.5, 0.3, (6, 1), marks=pytest.mark.slow),
        pytest.param(2 * np.pi, 4, 0.8, 0.1, (6, 1), marks=pytest.mark.slow),
        pytest.param(np.pi, 0, 3, 0.5, (20, 2), marks=pytest.mark.slow),
        pytest.param(np.pi, 0, 1, 0.3, (2, 2), marks=pytest.mark.slow),
    ],
)
def test_the_capstan(tmp_path, angle, pitch, bond, mu, radii):
    rope, (back, ahead) = wound(angle, sum(radii) + 1, bond, pitch)
    beads = system([line([0, 0, 0], [0, 0, 1], 40, 11), rope], atom_style="angle")
    ratio = tension_ratio(tmp_path, beads, back, ahead, bond, mu, radii)
    assert ratio == pytest.approx(np.exp(mu * angle), rel=0.03)


@pytest.mark.slow
def test_the_capstan_along_the_outside_of_a_ring(tmp_path):
    rope, (back, ahead) = wound(np.pi, 25, 2.5, 0)
    beads = system([ring(20.05, 50), rope], atom_style="angle")
    ratio = tension_ratio(tmp_path, beads, back, ahead, 2.5, 0.3, (2, 2))
    assert ratio == pytest.approx(np.exp(0.3 * np.pi), rel=0.03)


def test_a_fibre_that_is_pulled_from_a_bundle_follows_shear_lag(tmp_path):
    """Friction q per length takes up a pull P within P/q, and the end moves by P²/2qEA."""
    around = [[0, 4.67 * np.cos(a), 4.67 * np.sin(a)] for a in np.arange(6) * np.pi / 3]
    fibres = [line(at, [1, 0, 0], 130, 14) for at in around]
    fibres.insert(1, line([0, 0, 0], [1, 0, 0], 100, 41))
    stiffness, per_length, pull = 25000, 6 * 0.5, 200
    deck = system(fibres).read(tmp_path) + rubbing("friction 0 0.5", keywords="material rest")
    deck += f"bond_style harmonic\nbond_coeff * {stiffness / 5} 2.5\nmass * 10\ntimestep 0.01\n"
    deck += "group lead id 55\nfix move top nve\nfix calm top viscous 20\n"
    deck += f"variable pull equal ramp(0,{pull})\nfix pull lead addforce v_pull 0 0\nrun 3000\n"
    deck += f"fix pull lead addforce {pull} 0 0\n" + probe("run 2000", 5000, per_atom=False)
    places = states(tmp_path, deck)[0].places[14:55, 0]
    start = np.linspace(-50, 50, 41)
    tension = np.maximum(pull - per_length * (50 - start), 0)
    want = tension**2 / (2 * per_length * stiffness)
    assert np.abs(places - start - want).max() < 0.02 * want[-1]
