"""Ends never sink into each other: from random starts, under pressure, and with old files."""

import lzma
from datetime import datetime

import numpy as np
import pytest

from tests.reference.bodies import energy, gap, separation, shift_to_gap
from tests.support.command import section
from tests.support.fibres import Fibre, line, unit
from tests.support.host import host_release
from tests.support.jumbles import two_ends
from tests.support.overlaps import overlapping_fibres, snapshots
from tests.support.paths import ROOT
from tests.support.runs import run, show
from tests.support.scenes import beads_of, between, body, commands, rod, shape_words, stretches
from tests.support.systems import set_places, system

X, Y, Z = np.eye(3)
slow = pytest.mark.slow
MINIMIZERS = "minimize/section 0 1e-3 150 600\n", "minimize 0 1e-3 150 600\n"


def relaxed(folder, shapes, deck, starts, seed):
    """Each start's final energy and bodies, and the warnings. A rod of one bond stays straight."""
    random, size = np.random.default_rng(seed), max(one.half[0] for one in shapes)
    length = 4 * size + 8
    poses = [two_ends(shapes, [length] * 2, random, random.uniform(0.4, 2)) for _ in range(starts)]
    systems = [system([beads_of(a, 1, length), beads_of(b, 2, length)]) for a, b in poses]
    deck = systems[0].but(half=(20 * length,) * 3).read(folder) + deck
    deck += f"bond_style harmonic\nbond_coeff * {300 * size} {length}\n"
    for number, beads in enumerate(systems):
        deck += set_places(beads.places) + MINIMIZERS[number % 2]
        deck += show("epair", *(f"{x}[{atom}]" for atom in range(1, 5) for x in "xyz"))
    result = run(folder, deck, timeout=1800)
    ends = []
    for ours, *places in result.rows:
        rods = (Fibre(points, n + 1) for n, points in enumerate(np.reshape(places, (2, 2, 3))))
        ends.append((ours, *(next(stretches(fibre, shapes)) for fibre in rods)))
    assert len(ends) == starts
    return ends, result.warnings()


def broad_well(first, second):
    """The deepest that flush faces or full-length contact can bind, by Derjaguin's rule."""

    def flat(gap):
        return np.pi / (90 * gap**8) - np.pi / (3 * gap**2)

    small, large = sorted([first.half[0], second.half[0]])
    across = np.linspace(-small, small, 4001)
    rise = across**2 / 2 * (1 / small + 1 / large)
    per_length = np.trapezoid(flat(0.645 + rise), across)
    return min(np.pi * small**2 * flat(0.715), first.length * per_length)


def is_too_deep(ours, first, second):
    """Against the true well along the line of nearest approach."""
    apart = separation(first, second)
    for width in (np.linalg.norm(apart), 0.5, 0.6, 0.7, 0.85, 1):
        moved = second.moved(unit(apart) * width - apart)
        true = energy(first, moved, fineness=0.7, most_pairs=3e5)
        if np.isnan(true):  # a contact too broad to sum
            return ours < 1.5 * broad_well(first, second)
        if ours >= 1.5 * min(true, 0):
            return False
    return True


def check_ends(ends):
    assert [n for n, (_, first, second) in enumerate(ends) if gap(first, second) < 0.2] == []
    assert [n for n, end in enumerate(ends) if is_too_deep(*end)] == []
    assert np.median([gap(first, second) for _, first, second in ends]) < 1.2


RADII = [(2, 2), (2, 8), (3, 5), (10, 4), (20, 20), (60, 15), (100, 70), (500, 125), (500, 500)]


@pytest.mark.parametrize(
    ("shapes", "starts"),
    [
        (("radius 2", "radius 3"), 16),
        (("radius 300", "radius 100"), 8),
        *(pytest.param((f"radius {a}", f"radius {b}"), 112, marks=slow) for a, b in RADII),
    ],
    ids=str,
)
def test_random_starts_relax_to_true_contacts(tmp_path, shapes, starts):
    shapes = [body(words) for words in shapes]
    cutoff = max(6, shapes[0].half[0] / 5)
    check_ends(relaxed(tmp_path, shapes, between(*shapes, cutoff), starts, seed=starts)[0])


@slow
@pytest.mark.parametrize(
    "shapes", [("radius 5 inner 3", "radius 4 inner 3.5"), ("shell 2", "shell 3")]
)
def test_tubes_may_hook_their_rims_but_never_cross_them(tmp_path, shapes):
    """A rim may rest inside the other's mouth. Walls that cross have no reference energy."""
    shapes = [body(words) for words in shapes]
    ends, _ = relaxed(tmp_path, shapes, between(*shapes, 6), 40, seed=40)
    check_ends([end for end in ends if gap(*end[1:]) > 0.2])
    for ours, first, second in ends:
        if gap(first, second) <= 0.2:
            assert 1.5 * energy(first, second, most_pairs=1e7) < ours < 0


def test_flexible_fibres_at_a_corner(tmp_path):
    """Flush faces would bind with 267 zJ. Any more must come from fibres that have zipped up."""
    fibres = [line(12.2 * axis, axis, 20, 6) for axis in (X, Y)]
    deck = system(fibres, atom_style="angle", units="nano", half=(60,) * 3).read(tmp_path)
    deck += "bond_style harmonic\nbond_coeff * 15708 4\nangle_style cosine\nangle_coeff 1 31416\n"
    deck += "pair_style section/disk 6\npair_coeff * * hamaker 60 0.3 radius 2\n"
    deck += "dump path all custom 20 path.dump id mol type xu yu zu\ndump_modify path sort id\n"
    result = run(tmp_path, deck + "minimize 0 1e-3 1000 5000\n" + show("epair"))
    frames = list(snapshots(tmp_path / "path.dump"))
    assert not any(overlapping_fibres(*frame, [2]) for frame in frames) and not result.warnings()
    tips = frames[-1][1][:, 3:]
    zipped = unit(tips[1] - tips[0]) @ unit(tips[7] - tips[6]) > 0.9
    assert -1.1 * (34 * 20 if zipped else 267) < result.rows[0, 0] < 0


@pytest.mark.parametrize(("rods", "steps"), [(12, 2500), pytest.param(150, 10000, marks=slow)])
def test_short_rods_pressed_to_three_tenths_solid(tmp_path, rods, steps):
    side = (rods * np.pi * 4 * 12 / 0.08) ** (1 / 3)
    section(
        tmp_path,
        f"build mat --radius=2 --length=12 --spacing=4 --young=1e4 --mass-density=1.5e-3 --gap=0.5 "
        f"--box={side} --fibres={rods} --tilt=90 --output=rods.data",
    )
    deck = "units nano\natom_style molecular\nread_data rods.data\ninclude rods.data.coeffs\n"
    deck += "pair_style section/disk 2\npair_coeff * * hamaker 60 0.3 radius 2\nneighbor 1 bin\n"
    deck += "timestep 1e-4\nfix move all nve\nfix bath all langevin 300 300 0.05 1\n"
    deck += "fix press all deform 1 x scale {0} y scale {0} z scale {0}\n".format(0.2666 ** (1 / 3))
    deck += f"dump rods all custom {steps // 10} rods.dump id mol type xu yu zu\n"
    result = run(tmp_path, deck + f"dump_modify rods sort id\nrun {steps}\n" + show("epair"))
    assert not any("overlap" in warning for warning in result.warnings())
    assert result.rows[0, 0] < -20 * rods
    assert not any(overlapping_fibres(*f, [2, 2]) for f in snapshots(tmp_path / "rods.dump"))


def unpack(folder, name):
    packed = ROOT / "tests" / "fixtures" / f"{name}.xz"
    (folder / name).write_bytes(lzma.decompress(packed.read_bytes()))


def assert_one_advice(warnings):
    (advice,) = [warning for warning in warnings if "table" in warning]
    assert "section table" in advice


OLD_DISKS = body("radius 2"), body("radius 1")


@pytest.mark.parametrize("starts", [8, pytest.param(100, marks=slow)])
def test_a_table_of_the_first_version_cannot_weld(tmp_path, starts):
    unpack(tmp_path, "laws_1.section")
    deck = commands(OLD_DISKS, 4, []) + "pair_coeff 1 2 table laws_1.section DISKS\n"
    ends, warnings = relaxed(tmp_path, OLD_DISKS, deck, starts, seed=1)
    check_ends(ends)
    assert_one_advice(warnings)


@pytest.mark.skipif(
    host_release() < datetime(2025, 7, 22), reason="LAMMPS cannot read a later LAMMPS's restart"
)
def test_a_restart_of_the_first_version_cannot_weld(tmp_path):
    """Its first two fibres, of 9 and 7 beads, are pushed into each other as elbows."""
    name, shapes = "disks", OLD_DISKS
    unpack(tmp_path, f"{name}_1.restart")
    deck = f"read_restart {name}_1.restart\ngroup rest id > 16\ndelete_atoms group rest bond yes\n"
    deck += (
        "delete_bonds all bond 2 remove special\nset atom * image 0 0 0\nthermo_modify norm no\n"
    )
    first, pushes = rod(shape_words(shapes[0]), 0 * X, -X, 24), np.linspace(-0.8, 2, 15)
    wells = []
    for angle in np.radians([20, 50, 90, 130]):
        second = rod(shape_words(shapes[1]), 0 * X, [np.cos(angle), np.sin(angle), 0], 18)
        direction = unit(X + second.axis)
        touch = shift_to_gap(first, second, direction, 0.01)
        moved = [second.moved((touch - push) * direction) for push in pushes]
        wells.append(min(energy(first, one) for one in moved[:2]))
        for one in moved:
            deck += set_places(system([beads_of(first, 1, 3), beads_of(one, 2, 3)]).places)
            deck += "run 0 post no\n" + show("epair")
    result = run(tmp_path, deck)
    energies = result.rows.reshape(len(wells), -1)
    assert np.all(energies.min(axis=1) > 1.5 * np.array(wells))
    assert np.all(energies[:, pushes > -0.1] > 0)
    assert_one_advice(result.warnings())
