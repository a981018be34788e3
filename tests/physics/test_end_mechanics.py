"""Forces, virial and conservation with ends, steps and particles, on any number of ranks."""

import numpy as np
import pytest
from pytest import approx

from tests.reference.bodies import separation
from tests.support.jumbles import HOLLOW, RIBBONS, ROUND, jumble, two_ends
from tests.support.runs import run, show
from tests.support.scenes import beads_of, commands, rod, shape_words, spread
from tests.support.states import assert_same, forces_and_slopes, measure, probe, states
from tests.support.systems import BEAMS, HEATED, set_places

slow = pytest.mark.slow
KINDS = {"round": ROUND, "hollow": HOLLOW, "ribbons": RIBBONS}
every_kind = pytest.mark.parametrize(
    "shapes", [pytest.param(KINDS[k], id=k, marks=() if k == "round" else slow) for k in KINDS]
)
slowly_every_kind = pytest.mark.parametrize(
    "shapes", [pytest.param(KINDS[k], id=k, marks=slow) for k in KINDS]
)


@every_kind
@pytest.mark.parametrize("seed", [1, pytest.param(2, marks=slow), pytest.param(3, marks=slow)])
def test_forces_are_the_gradient_of_the_energy(tmp_path, shapes, seed):
    beads = jumble(shapes, seed)
    forces, slopes = forces_and_slopes(tmp_path, beads, commands(shapes, 4, keywords="sections 8"))
    largest = np.abs(forces).max()
    assert largest > 1
    assert np.abs(forces - slopes).max() < 1e-6 * largest
    assert np.abs(forces.sum(axis=0)).max() < 1e-11 * largest
    # Rectangles hold on to their axis, so only the torque about it vanishes.
    torque = np.cross(beads.places, forces).sum(axis=0)[2 if shapes is RIBBONS else 0 :]
    assert np.abs(torque).max() < 1e-10 * largest


@slowly_every_kind
def test_forces_are_the_gradient_with_material_at_rest(tmp_path, shapes):
    deck = "bond_coeff * 3\n" + commands(shapes, 4, keywords="sections 8 material rest")
    forces, slopes = forces_and_slopes(tmp_path, jumble(shapes), deck)
    assert np.abs(forces - slopes).max() < 1e-6 * np.abs(forces).max()


@every_kind
def test_ranks_boundaries_and_restarts_change_nothing(tmp_path, shapes):
    """The ranks part the jumble through its middle, and so do the periodic boundaries."""
    beads = jumble(shapes)
    deck = commands(shapes, 4) + "write_restart all.restart\n"
    want = measure(tmp_path, beads, deck)
    assert not want.result.warnings()
    assert want.energies.sum() == approx(want.energy, rel=1e-12)
    assert -want.stresses.sum(axis=0) == approx(want.virial, rel=1e-9)
    moments = (want.places.T @ want.forces)[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]
    compared = slice(4 if shapes is RIBBONS else 6)
    assert want.virial[compared] == approx(moments[compared], abs=1e-9 * np.abs(moments).max())

    assert_same(states(tmp_path, "read_restart all.restart\n" + probe(), ranks=2)[0], want)
    wrapped = beads.but(boundary="p p p").moved([40, -40, 40])
    assert_same(measure(tmp_path, wrapped, commands(shapes, 4)), want)


@slowly_every_kind
def test_other_ways_to_run_agree(tmp_path, shapes):
    beads, deck = jumble(shapes, 2), commands(shapes, 4) + "compute section all section/atom\n"

    def state(beads=beads, **options):
        return measure(tmp_path, beads, deck, extra="c_section[*]", **options)

    want = state()
    assert_same(state(ranks=4), want)
    assert_same(state(ranks=4, beads=beads.but(boundary="p p p").moved([40, 3, -40])), want)
    assert_same(state(ranks=2, before="newton off\n"), want)
    assert_same(state(env={"SECTION_KERNEL": "portable"}), want)
    backwards = beads.but(ids=beads.ids[::-1], bonds=beads.bonds[:, [0, 2, 1]])
    assert_same(state(beads=backwards).rows(slice(None, None, -1)), want)
    totals = measure(tmp_path, beads, deck, per_atom=False, env={"OMP_NUM_THREADS": "2"})
    assert totals.energy == approx(want.energy, rel=1e-10)
    assert totals.forces == approx(want.forces, abs=1e-10 * np.abs(want.forces).max())
    assert totals.virial == approx(want.virial, abs=1e-9 * np.abs(want.virial).max())


@slowly_every_kind
def test_dynamics_go_on_from_a_restart(tmp_path, shapes):
    deck = jumble(shapes, atom_style="angle").read(tmp_path) + BEAMS + HEATED
    deck += commands(shapes, 4, keywords="sections 8 bondmax 5") + "fix move all nve\n"
    deck += "run 20\nwrite_restart half.restart\n" + probe("run 4", every=4)
    want = states(tmp_path, deck)[0]
    deck = "read_restart half.restart\nfix move all nve\n" + probe("run 4", every=4)
    assert_same(states(tmp_path, deck, ranks=4)[0], want)


@slowly_every_kind
def test_the_energy_has_no_jump_along_a_path(tmp_path, shapes):
    """Simpson's rule on the work gives each change of energy, as the jumble swells and bends."""
    beads, random = jumble(shapes), np.random.default_rng(5)
    centres = np.array([beads.places[beads.molecules == m].mean(axis=0) for m in beads.molecules])
    way = 0.5 * centres + random.uniform(-0.3, 0.3, centres.shape)
    deck = beads.but(half=(80,) * 3).read(tmp_path) + commands(shapes, 4, keywords="sections 8")
    for share in np.linspace(0, 1, 1001):
        deck += set_places(beads.places + share**2 * way) + "run 0 post no\n"
        deck += show("pe", *(f"f{x}[{atom}]" for atom in beads.ids for x in "xyz"))
    rows = run(tmp_path, deck).rows
    energies, power = rows[:, 0], rows[:, 1:] @ way.ravel() * 2 * np.linspace(0, 1, 1001)
    work = (power[:-2:2] + 4 * power[1::2] + power[2::2]) / 3000
    assert np.abs(np.diff(energies[::2]) + work).max() < 1e-5 * np.abs(energies).max()


def energy_spread(folder, poses, shapes, step):
    """Over the kinetic energy, as the second body of each pose is thrown at the first."""
    scenes = [[beads_of(one, type, 3.2) for type, one in enumerate(pose, 1)] for pose in poses]
    beads, owners = spread(scenes, 30, atom_style="angle")
    deck = beads.read(folder) + BEAMS + commands(shapes, 3, [(1, 2)])
    for scene, pose in enumerate(poses):
        ids = beads.ids[(owners == scene) & (beads.types == 2)]
        velocity = -2 * separation(*pose) / np.linalg.norm(separation(*pose))
        deck += f"group thrown id {ids[0]}:{ids[-1]}\n"
        deck += "velocity thrown set {} {} {} units box\ngroup thrown delete\n".format(*velocity)
    deck += f"fix 1 all nve\ntimestep {step}\nthermo 100000\nvariable total equal etotal\n"
    deck += "variable pair equal epair\nfix log all vector 5 v_total v_pair\n"
    deck += f"run {round(1.2 / step)}\n" + show(
        "max(f_log[1])-min(f_log[1])", "min(f_log[2])", "ke"
    )
    result = run(folder, deck)
    assert not any("overlap" in warning for warning in result.warnings())
    assert result.rows[0, 1] < -len(poses) / 3
    return result.rows[0, 0] / result.rows[0, 2]


@every_kind
def test_collisions_of_ends_conserve_energy_as_those_of_sides_do(tmp_path, shapes):
    random, rods = np.random.default_rng(3), shapes[:2]
    poses = [two_ends(rods, (12.8, 9.6), random, 1.4) for _ in range(6)]
    face = np.array([-6, rods[0].half[0] + 0.6 * rods[1].half[0] + 1.4, 0])
    poses.append((poses[0][0], rod(shape_words(rods[1]), face, [0.6, 0.8, 0], 9.6)))
    coarse, fine = (energy_spread(tmp_path, poses, rods, step) for step in (2e-3, 5e-4))
    assert fine < 1e-4 and fine < coarse / 10
