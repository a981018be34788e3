"""fix wall/section among LAMMPS's other commands."""

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.support.command import law
from tests.support.fibres import Fibre, line, tangle, winding
from tests.support.models import WALLS, Pair
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.states import forces_and_slopes, measure, probe, states
from tests.support.systems import BEAMS, set_places, system

LEVEL = system([line([0, 0, 0], [1, 0, 0], 10, 4)])
NO_STRENGTH = Pair(("radius 1",)).commands(potential="lj 0 1")
TALLIED = "fix_modify w energy yes virial yes\n"
ENERGY = "run 0 post no\n" + show("f_w")


def wall(place="zlo -2.7", more="radius 2", group="all"):
    return f"fix w {group} wall/section {place} lj 1 1 cutoff 50 {more}\n"


def beam(folder, fibre):
    return system([fibre], boundary="s s s", atom_style="angle").read(folder) + BEAMS


def disk_energy(gap=0.7, radius=2, length=10):
    return length * law("disk-halfspace", lj="1,1", gap=gap, radius=radius)


def test_each_type_has_the_shape_and_density_of_its_pair_style(tmp_path):
    fibres = [line([0, 30 * t, 0], [1, 0, 0], 10, 4, t) for t in (1, 2, 3)]
    deck = system(fibres).read(tmp_path)
    deck += "pair_style hybrid section/disk 2 section/rect 2 axis 0 1 0 zero 2\n"
    deck += "pair_coeff * * zero\npair_coeff 1 1 section/disk lj 0 1 radius 2 density 0.5\n"
    deck += "pair_coeff 2 2 section/rect lj 0 1 size 3 1 density 7\n"
    deck += wall(more="density 3") + ENERGY + "group shaped type 1 2\nunfix w\n"
    deck += wall(more="density 3 radius 1", group="shaped") + ENERGY
    result = run(tmp_path, deck)
    ribbon = 10 * law("rect-halfspace", lj="1,1", gap=1.2, width=3, height=1)
    expected = [1.5 * disk_energy() + 21 * ribbon, 22.5 * disk_energy(1.7, 1)]
    assert result.rows[:, 0] == pytest.approx(expected, rel=1e-7)
    assert len(result.warnings()) == 1 and "type 3 has no shape" in result.warnings()[0]


def test_particles_are_left_to_the_walls_of_lammps(tmp_path):
    """Even bonded ones, and even if the fix has a shape of its own."""
    fibres = [line([0, 30 * t, 0], [1, 0, 0], 10, 4, t) for t in (1, 2)]
    deck = system(fibres).read(tmp_path) + "pair_style section/disk 2\n"
    deck += "pair_coeff 1 1 lj 0 1 radius 2 density 1\npair_coeff 2 2 lj 0 1 sphere 2 density 1\n"
    for more in ("", "radius 2"):
        result = run(tmp_path, deck + wall(more=more) + ENERGY + ENERGY)
        assert result.rows[:, 0] == pytest.approx(disk_energy(), rel=1e-7)
        assert len(result.warnings()) == 1 and "type 2 is a particle" in result.warnings()[0]
    assert "wall/lj93" in refusal(run, tmp_path, deck + wall(more="point"))


def test_a_table_gives_its_shape(tmp_path):
    sigma = 1 / (200 * 5 ** (5 / 6))
    deck = system([line([0, 0, 0], [1, 0, 0], 0.1, 4)]).read(tmp_path)
    deck += "neighbor 0.01 bin\npair_style section/disk 0.03\n"
    deck += "pair_coeff * * table pulloff_case2.section pulloff_case2\n"
    deck += f"fix w all wall/section zlo -0.021 lj 5e9 {sigma} cutoff 1\n" + ENERGY
    energy = run(tmp_path, deck).rows[0, 0]
    expected = 0.1 * law("disk-halfspace", lj=f"5e9,{sigma}", gap=0.001, radius=0.02)
    assert energy == pytest.approx(expected, rel=1e-7)


def test_the_wall_follows_later_pair_coefficients(tmp_path):
    deck = LEVEL.read(tmp_path) + wall(more="") + "pair_style section/disk 2\n"
    for shape in ("radius 2 density 1", "radius 1 density 2"):
        deck += f"pair_coeff 1 1 lj 0 1 {shape}\n" + ENERGY
    expected = [disk_energy(), 2 * disk_energy(1.7, 1)]
    assert run(tmp_path, deck).rows[:, 0] == pytest.approx(expected, rel=1e-7)


def test_fibres_without_a_density_are_not_guessed_at_in_silence(tmp_path):
    deck = LEVEL.read(tmp_path)
    deck += "pair_style section/disk 2\npair_coeff 1 1 hamaker 0 1 radius 2\n"
    result = run(tmp_path, deck + wall(more="density 2") + ENERGY * 2)
    assert result.rows[:, 0] == pytest.approx(2 * disk_energy(), rel=1e-7)
    assert len(result.warnings()) == 1 and "fibre_density" in result.warnings()[0]
    assert not run(tmp_path, deck + wall(more="fibre_density 2") + ENERGY).warnings()


@pytest.mark.parametrize(
    "setup, more",
    [
        ("pair_style section/disk 2 bondtypes 1\npair_coeff * * lj 0 1 radius 2 density 1\n", ""),
        ("", "radius 2 bondtypes 1"),
    ],
)
def test_cross_links_have_no_body(tmp_path, setup, more):
    fibres = [line([0, y, 0], [1, 0, 0], 10, 4) for y in (0, 5)]
    deck = system(fibres).read(tmp_path)
    deck += setup + "create_bonds single/bond 2 2 6\n" + wall(more=more) + ENERGY
    assert run(tmp_path, deck).rows[0, 0] == pytest.approx(2 * disk_energy(), rel=1e-7)


def test_a_group_holds_the_pieces_of_its_beads(tmp_path):
    deck = LEVEL.read(tmp_path) + "group some id 1 2\n" + wall(group="some") + ENERGY
    assert run(tmp_path, deck).rows[0, 0] == pytest.approx(disk_energy() / 2, rel=1e-7)


def test_positions(tmp_path):
    deck = LEVEL.but(half=(9, 9, 2.7)).read(tmp_path)
    deck += "lattice sc 0.125\nvariable floor equal -1.35-0.05*step\n"
    for place, more in [("EDGE", ""), ("-1.35", ""), ("-2.7", "units box"), ("v_floor", "")]:
        deck += wall("zlo " + place, "radius 2 " + more) + ENERGY
    deck += "run 3 post no\n" + show("f_w")
    energies = run(tmp_path, deck).rows[:, 0]
    assert energies == pytest.approx([disk_energy()] * 4 + [disk_energy(1)], rel=1e-7)


def test_a_moving_wall_does_the_work_of_its_force(tmp_path):
    deck = beam(tmp_path, line([0, 0, 0], [1, 0, 0.02], 16, 6))
    deck += "variable floor equal -3.2+0.5*step*dt\n"
    deck += wall("zlo v_floor") + TALLIED + "fix 1 all nve\ntimestep 0.0005\nthermo 100000\n"
    deck += "thermo_style custom step etotal\nthermo_modify norm no\nvariable pull equal f_w[1]\n"
    deck += "fix pull all vector 1 v_pull\nrun 0\n" + show("etotal", "0") + "unfix pull\n"
    deck += "fix pull all vector 1 v_pull\nrun 3000\n" + show("etotal", "-0.5*dt*trap(f_pull)")
    (before, _), (after, work) = run(tmp_path, deck).rows
    assert abs(work) > 1
    assert after - before == pytest.approx(work, rel=1e-3)


def test_energy_and_virial_count_only_on_request(tmp_path):
    deck = LEVEL.read(tmp_path) + wall()
    deck += "compute p all pressure NULL fix\ncompute e all pe/atom\n"
    deck += "compute sum all reduce sum c_e\nthermo_style custom step pe c_p[3] c_sum\n"
    tally = "thermo_modify norm no\nrun 0\n" + show("pe", "c_sum", "c_p[3]*vol", "f_w", "f_w[1]")
    quiet, counted = run(tmp_path, deck + tally + TALLIED + tally).rows
    assert not quiet[:3].any()
    assert counted[:3] == pytest.approx([quiet[3], quiet[3], -2.7 * quiet[4]])


@pytest.mark.parametrize("shape", ["radius 2", "size 3 4 axis 0 0 1"])
def test_virial_is_the_response_to_strain(tmp_path, shape):
    beads = system([winding(4, [0, 0, 0], 0.6, 6, 1, rise=0.4)])
    deck = beads.read(tmp_path) + wall("zlo -3.3", shape) + TALLIED + probe(per_atom=False)
    # Each strain leaves the wall where it is.
    for along, by in [(0, 0), (1, 1), (2, 2), (1, 0), (0, 2), (1, 2)]:
        shifts = 1e-6 * np.outer((beads.places + [0, 0, 3.3])[:, by], np.eye(3)[along])
        deck += set_places(beads.places - shifts) + ENERGY
        deck += set_places(beads.places + shifts) + ENERGY
    (got,) = states(tmp_path, deck)
    before, after = got.result.rows.reshape(6, 2).T
    assert got.virial == pytest.approx((before - after) / 2e-6, abs=1e-6 * abs(got.virial[2]))


@pytest.mark.parametrize("start", [-1.5, 0, 2])
def test_minimize_finds_the_equilibrium_gap(tmp_path, start):
    def slope(gap):
        return law("disk-halfspace", lj="1,1", gap=f"{gap}:{gap + 1}:2", radius=2)["d_gap"][0]

    fibre = line([0, 0, start], [1, 0, 0.05], 16, 6)
    deck = beam(tmp_path, fibre) + wall() + TALLIED + "minimize 0 1e-7 5000 50000\n"
    heights = states(tmp_path, deck + probe())[0].places[:, 2]
    assert heights == pytest.approx(brentq(slope, 0.4, 1, xtol=1e-7) - 0.7, abs=1e-6)


@pytest.mark.parametrize("level", ["", "fix_modify wall respa 1\n"])
def test_respa_follows_verlet(tmp_path, level):
    deck = system(tangle(), atom_style="angle").read(tmp_path) + BEAMS + WALLS[0].commands()
    deck += level + "fix 1 all nve\n"
    end = "timestep 0.0005\nrun 100\nrun 100\n" + probe(extra="vx vy vz")
    (verlet,) = states(tmp_path, deck + end)
    (nested,) = states(tmp_path, deck + "run_style respa 2 1 bond 1 pair 2\n" + end, ranks=2)
    assert nested.extra == pytest.approx(verlet.extra, abs=1e-9)


@pytest.mark.parametrize("newton", ["on", "off"])
def test_a_closed_fibre_crosses_ranks_and_the_boundary(tmp_path, newton):
    along = np.arange(8) * 4.0 - 15
    fibre = Fibre(np.c_[along, np.sin(along), 0.2 * np.cos(along)], closed=True)
    deck = system([fibre], half=(16, 6, 6), boundary="p p f").read(tmp_path)
    deck += "pair_style zero 9\npair_coeff * *\n" + wall("zlo -3")
    end = probe(per_atom=False) + show("f_w", "f_w[1]")
    (serial,) = states(tmp_path, deck + end)
    deck = f"newton {newton}\n" + deck + "displace_atoms all move 6.1 0 0\n"
    (shared,) = states(tmp_path, deck + end, ranks=2)
    assert shared.result.rows == pytest.approx(serial.result.rows, rel=1e-11)
    assert shared.forces == pytest.approx(serial.forces, abs=1e-10)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "shape", ["radius 2", "shell 1", "size 3 1 axis 0 0 1", "size 3 1 axis 0.2 1 0.5"]
)
def test_forces_on_kinked_fibres_that_pierce_the_wall(tmp_path, shape, seed):
    fibre = winding(seed, [0, 0, 0], 0, 6, 1, rise=2)
    floor = fibre.points[:, 2].min() - (1.2, 0.3, -0.5)[seed]
    commands = f"fix w all wall/section zlo {floor} lj 1 1 cutoff 2 {shape}\n" + TALLIED
    forces, slopes = forces_and_slopes(tmp_path, system([fibre]), commands, step=1e-7)
    assert np.abs(forces - slopes).max() < 1e-6 * np.abs(forces).max()


@pytest.mark.parametrize("shape", ["radius 2", "size 3 1 axis 0 0 1", "radius 2 thickness 0.3"])
def test_the_push_is_bounded_however_deep_the_fibre(tmp_path, shape):
    deck = LEVEL.read(tmp_path)
    for floor in (0, 1, 10, 1e4, 1e6):
        deck += wall(f"zlo {floor}", shape) + "run 0 post no\n" + show("f_w[1]")
    pushes = run(tmp_path, deck).rows[:, 0]
    # It grows with the depth, for the line search's sake, and levels off short of twice its start.
    assert 2 * pushes[0] < pushes[3] < pushes[2] < pushes[1] < pushes[0] < 0
    assert pushes[4] == pytest.approx(pushes[3])


@pytest.mark.parametrize("shape", ["radius 2", "size 3 4 axis 0 0 1", "size 4 3 axis 0 1 0"])
def test_a_chain_that_folds_flat_stays_finite(tmp_path, shape):
    """The centre line turns back after 3, so it is 6 long. Gauss's rule is rough at the cusp."""
    fibres = [Fibre(np.array([[0, 0, 0], [4, 0, 0], [0, 0, z]])) for z in (0, 1e-12, 1e-6, 1e-3)]
    got = measure(tmp_path, system(fibres), wall(more=shape) + TALLIED, per_atom=False)
    ribbon = law("rect-halfspace", lj="1,1", gap=0.7, width=4, height=3)
    per_length = ribbon if "size" in shape else disk_energy(length=1)
    assert np.isfinite(got.forces).all()
    assert got.energy == pytest.approx(4 * 6 * per_length, rel=0.01)


@pytest.mark.parametrize(
    "before, boundary, commands, named",
    [
        pytest.param(*case, id=case[-1])
        for case in [
            ("", "f f f", wall(more=""), "no shape"),
            ("", "f f f", wall(more="size 2 1"), "needs axis"),
            ("", "f f p", wall(), "pbc yes"),
            ("", "f f f", wall() + "change_box all boundary f f p\n", "pbc yes"),
            ("dimension 2\n", "f f p", wall(more="radius 2 pbc yes"), "2d"),
            ("", "f f f", "variable a atom x\n" + wall("zlo v_a"), "style equal"),
            ("", "f f f", "variable a equal exp(1000)\n" + wall("zlo v_a"), "no finite position"),
            ("", "f f f", NO_STRENGTH + wall() + "set atom 1*2 x 0\n", "coincident"),
        ]
    ],
)
def test_bad_setting_is_named(tmp_path, before, boundary, commands, named):
    assert named in refusal(measure, tmp_path, LEVEL.but(boundary=boundary), commands, before)


def test_a_periodic_dimension_on_request(tmp_path):
    deck = LEVEL.but(boundary="f f p").read(tmp_path) + wall(more="radius 2 pbc yes") + ENERGY
    assert run(tmp_path, deck).rows[0, 0] == pytest.approx(disk_energy(), rel=1e-7)


def test_too_few_ghosts_are_an_error(tmp_path):
    deck = LEVEL.but(half=(6, 1, 1)).read(tmp_path) + "bond_style none\n" + wall() + "run 0\n"
    assert "comm_modify cutoff" in refusal(run, tmp_path, deck, ranks=2)
