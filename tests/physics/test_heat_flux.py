"""The heat flux from compute centroid/stress/atom. In a free cluster it is d/dt of sum(e x)."""

import numpy as np
import pytest

from tests.support.fibres import tangle
from tests.support.models import DISK, PAIRS, RECT, Wall, each_of
from tests.support.runs import run
from tests.support.states import measure
from tests.support.systems import SPRINGS, WRAPPED, system

slow = pytest.mark.slow
# In a cube, so that ranks part it along z, through the contacts.
BEADS = system(tangle())
# So short that the central difference is all but exact.
STEP = 1e-5
CENTROID = "compute centroid all centroid/stress/atom NULL pair fix\n"
SLITS = [Wall("zlo -7.8 {law} zhi 5.6 {law} thickness 0.5", 4, pair) for pair in PAIRS]


def flux_errors(folder, commands, stress="centroid/stress/atom", before="", ranks=1):
    """Along each axis: the flux's root mean square error, over that of the true flux."""
    deck = before + BEADS.read(folder) + SPRINGS + commands
    deck += f"velocity all create 0.1 4 loop geom\nfix move all nve\ntimestep {STEP}\n"
    deck += "compute ke all ke/atom\ncompute pe all pe/atom\n"
    deck += f"compute stress all {stress} NULL virial\ncompute flux all heat/flux ke pe stress\n"
    deck += "".join(f"variable e{x} atom (c_ke+c_pe)*{x}\n" for x in "xyz")
    deck += "compute moment all reduce sum v_ex v_ey v_ez\n"
    deck += 'fix out all ave/time 1 1 1 c_flux[1*3] c_moment[*] file flux.txt format " %.17g"\n'
    run(folder, deck + "run 10\n", ranks=ranks)
    flux, moment = np.hsplit(np.loadtxt(folder / "flux.txt")[:, 1:], 2)
    true = (moment[2:] - moment[:-2]) / (2 * STEP)
    errors = np.linalg.norm(flux[1:-1] - true, axis=0) / np.linalg.norm(true, axis=0)
    return errors


@each_of(PAIRS)
@pytest.mark.parametrize(
    ("material", "newton", "ranks"),
    [("current", "on", 1), ("rest", "on", 2), pytest.param("rest", "off", 3, marks=slow)],
)
def test_the_flux_is_the_motion_of_the_energy(tmp_path, model, material, newton, ranks):
    commands = model.commands(f"material {material}")
    assert flux_errors(tmp_path, commands, before=f"newton {newton}\n", ranks=ranks).max() < 1e-4


def test_plain_stress_gives_a_wrong_flux(tmp_path):
    """The manual warns of this. It also shows that the contacts carry heat in these tests."""
    assert flux_errors(tmp_path, DISK.commands(), "stress/atom").max() > 0.1


@pytest.mark.parametrize("hybrid", ["hybrid", "hybrid/overlay"])
def test_the_flux_under_a_hybrid(tmp_path, hybrid):
    commands = f"pair_style {hybrid} {DISK.settings()} lj/cut 20\n"
    commands += DISK.coefficients(DISK.style) + "pair_coeff 2 2 lj/cut 1 2\n"
    assert flux_errors(tmp_path, commands + "pair_modify shift yes\n", ranks=2).max() < 1e-4


@each_of(PAIRS, [RECT])
@pytest.mark.parametrize(("material", "newton"), [("current", "on"), ("rest", "off")])
def test_the_flux_parallel_to_a_wall(tmp_path, model, material, newton):
    commands = model.commands(f"material {material}")
    commands += "fix wall all wall/section zlo -7.7 lj 20 1 cutoff 8 units box\n"
    commands += "fix_modify wall energy yes virial yes\n"
    errors = flux_errors(tmp_path, commands, before=f"newton {newton}\n", ranks=2)
    assert errors[:2].max() < 1e-4


@each_of(PAIRS + SLITS, [RECT, SLITS[1]])
def test_the_atoms_sum_to_the_virial(tmp_path, model):
    """The virial's xy is a force along x on a lever along y, which is the centroid's yx."""
    commands = model.commands() + CENTROID
    serial, parallel = (
        measure(tmp_path, WRAPPED, commands, before, extra="c_centroid[*]", ranks=ranks)
        for before, ranks in (("", 1), ("newton off\n", 2))
    )
    scale = np.abs(serial.virial).max()
    assert scale > 1
    total = -serial.extra.sum(axis=0)[[0, 1, 2, 6, 7, 8]]
    assert total == pytest.approx(serial.virial, abs=1e-10 * scale)
    assert -serial.stresses.sum(axis=0) == pytest.approx(serial.virial, abs=1e-10 * scale)
    assert parallel.extra == pytest.approx(serial.extra, abs=1e-10 * scale)
