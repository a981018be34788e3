"""Kinks, hairpins and ends: the energy has no jump, and the forces are its gradient."""

import numpy as np
import pytest

from tests.support.fibres import Fibre, line
from tests.support.host import needs
from tests.support.models import every_model, every_model_always, every_pair, every_pair_always
from tests.support.runs import run
from tests.support.states import assert_same, forces_and_slopes, measure
from tests.support.systems import BOX, system

BOND = 4
STEPS = 1000


def walk(turns):
    """A fibre in the xy plane that turns by these degrees at its inner beads."""
    headings = np.radians(np.cumsum([0, *turns]))
    steps = BOND * np.c_[np.cos(headings), np.sin(headings), 0 * headings]
    return np.vstack([[0, 0, 0], np.cumsum(steps, axis=0)])


def kink(degrees):
    """Comes in along x, and turns left at the origin."""
    return Fibre(walk([0, 0, 0, 0, degrees, 0, 0, 0, 0]) - [5 * BOND, 0, 0])


def hairpin(turns):
    """Comes in along x, and turns back from the origin on."""
    return Fibre(walk([0] * 4 + [180 / turns] * turns + [0] * 4) - [5 * BOND, 0, 0])


def shifted(shift):
    return "linear {} {} {}".format(*shift)


# Each is a fibre, a second one of type 2, and its motion in unit time. Some run into overlap.
SWEEPS = {
    "an end into a kink": (kink(90), line([-14, 14, 0], [1, -1, 0], 12, 4, 2), shifted([6, -6, 0])),
    "a kink into a kink": (
        kink(60),
        Fibre(kink(60).points + [-5, 9, 0.3], 2),
        shifted([2.6, -4.6, 0]),
    ),
    "across a kink": (kink(90), line([-6, 0, 3.7], [1, 2, 0], 30, 9, 2), shifted([12, 0, 0])),
    "an end into a hairpin": (
        hairpin(6),
        line([-18, 7, 0], [1, 0, 0], 12, 4, 2),
        shifted([14, 0, 0]),
    ),
    "across a hairpin": (
        hairpin(3),
        line([-6, 3, 3.7], [0.2, 1, 0], 30, 9, 2),
        shifted([14, 0, 0]),
    ),
    "head on": (kink(0), line([31, 0, 0], [1, 0, 0], 12, 4, 2), shifted([-4.6, 0, 0])),
    "past each other's face": (
        kink(0),
        line([26.7, -9, 0], [1, 0, 0], 12, 4, 2),
        shifted([0, 18, 0]),
    ),
    "a turning end": (kink(0), line([28.5, 0, 0], [1, 0, 0], 12, 4, 2), "rotate 22.5 0 0 0 0 1 4"),
}
# Only round fibres can run along z, through the inside of a bend.
THREADED = {
    "through a kink": (kink(90), line([-9, 4, 0], [0, 0, 1], 30, 9, 2), shifted([5, 0, 0])),
    "through a blunt kink": (kink(45), line([-7, 3.8, 0], [0, 0, 1], 30, 9, 2), shifted([5, 0, 0])),
    "through a hairpin": (hairpin(3), line([-6, 3.5, 0], [0, 0, 1], 30, 9, 2), shifted([5, 0, 0])),
}


def assert_work_is_energy(folder, beads, commands, group, motion, name):
    """At every small step of the motion, the work of the forces must be the energy's fall."""
    deck = beads.read(folder) + commands + f"group moved {group}\ntimestep {1 / STEPS}\n"
    deck += f"fix sweep moved move {motion} units box\ncompute each all pe/atom\n"
    deck += "dump all all custom 1 sweep.test x y z fx fy fz c_each\n"
    deck += f"dump_modify all sort id format float %.17g header no\nrun {STEPS}\n"
    run(folder, deck)
    frames = np.loadtxt(folder / "sweep.test").reshape(STEPS + 1, -1, 7)
    places, forces, energy = frames[..., :3], frames[..., 3:6], frames[..., 6].sum(axis=1)
    work = (np.diff(places, axis=0) * (forces[1:] + forces[:-1]) / 2).sum(axis=(1, 2))
    # The trapezoidal rule errs by less than the change of the work from one step to the next.
    change = np.abs(np.diff(work))
    allowed = np.maximum(np.r_[change[0], change], np.r_[change, change[-1]]) / 2
    assert energy.min() < -0.3, name
    excess = np.abs(work + np.diff(energy)) - allowed
    assert excess.max() < 1e-6 * -energy.min(), (name, excess.argmax())


def sweeps(model):
    return SWEEPS | (THREADED if model.name == "disk" else {})


@every_pair_always
def test_energy_is_continuous_as_a_fibre_enters_a_bend(tmp_path, model):
    for name, (bent, other, motion) in sweeps(model).items():
        beads = system([bent, other], half=(60, 60, 20))
        assert_work_is_energy(tmp_path, beads, model.commands(), "type 2", motion, name)


@every_model
def test_energy_is_continuous_as_a_kink_forms(tmp_path, model):
    beads = system([kink(0), line([-2, 1, 3.7], [1, -1, 0], 30, 9, 2)], half=BOX)
    quarter = "rotate 0 0 0 0 0 1 4"
    assert_work_is_energy(tmp_path, beads, model.commands(), "id 7:11", quarter, "sideways")
    if model.name == "rect":
        return
    beads = system([kink(0), line([-4, 0, 4], [0, 1, 0], 30, 9, 2)], half=(40, 40, 30))
    beads = beads.moved([0, 0, -5])
    upwards = "rotate 0 0 -5 0 -1 0 4"
    assert_work_is_energy(tmp_path, beads, model.commands(), "id 7:11", upwards, "upwards")


@needs("EXTRA-FIX")
@every_model
def test_forces_in_bends_equal_finite_differences(tmp_path, model):
    random = np.random.default_rng(5)
    for name, (bent, other, motion) in sweeps(model).items():
        shift = np.array(motion.split()[1:4], float) * motion.startswith("linear")
        beads = system([bent, Fibre(other.points + 0.8 * shift, 2)], half=(60, 60, 20))
        beads = beads.moved(random.uniform(-0.05, 0.05, beads.places.shape))
        if model.style:
            commands = model.commands() + "fix slope all numdiff 1 1e-6\n"
            got = measure(tmp_path, beads, commands, extra="f_slope[*]", per_atom=False)
            forces, slopes = got.forces, got.extra
        else:
            # fix numdiff does not call other fixes. Bead 5 is in the bend.
            forces, slopes = np.array(forces_and_slopes(tmp_path, beads, model.commands()))[:, 5]
        assert np.abs(forces - slopes).max() < 1e-6 * np.abs(forces).max(), name


@every_pair
def test_a_hairpin_does_not_depend_on_the_reach_of_the_list(tmp_path, model):
    """A short arm ends beside its own fibre."""
    curl = system([Fibre(walk([0] * 3 + [45] * 4 + [60]))], half=BOX, atom_types=2)
    want = measure(tmp_path, curl, model.commands())
    for keywords, skin in (("bondmax 4.1", 0), ("bondmax 25", 3)):
        assert_same(
            measure(tmp_path, curl, model.commands(keywords) + f"neighbor {skin} bin\n"), want
        )


@every_model_always
def test_degenerate_shapes_give_finite_forces(tmp_path, model):
    """A fibre folded flat, two fibres in the same place, and two that share a point."""
    along = line([0, 0, 0], [1, 0, 0], 16, 5)
    folded = Fibre(np.array([[0, 0, 0], [4, 0, 0], [8, 0, 0], [4, 0, 0], [0, 0, 0]]))
    for fibres in (
        [folded, line([6, 0, 3.7], [0, 1, 0], 16, 5, 2)],
        [along, along],
        [along, line([0, 0, 0], [0, 1, 0], 16, 5, 2)],
    ):
        got = measure(tmp_path, system(fibres, half=BOX, atom_types=2), model.commands())
        assert got.energy != 0 and np.isfinite(got.per_atom()).all()


@pytest.mark.parametrize("bent", [0, 1])
def test_a_fibre_that_ends_at_the_crest_of_a_bend_has_half_the_energy(tmp_path, bent):
    """One of the two has κR = 0.2. The fibre that runs on is symmetric about the crest."""
    along = np.arange(-40.0, 41, 2)
    arc = 25 * np.c_[np.sin(along / 25), np.cos(along / 25) - 1, 0 * along]
    both = [np.c_[along, 10.9 + 0 * along, 0 * along], arc]
    deck = "pair_style section/disk 8\npair_coeff * * lj 1 1 radius 5 density 1\n"
    whole, half = (
        measure(tmp_path, system([Fibre(both[1 - bent]), Fibre(both[bent][start:])]), deck).energy
        for start in (0, 20)
    )
    assert half == pytest.approx(whole / 2, rel=0.02)
