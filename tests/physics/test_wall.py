"""fix wall/section against the library's laws, point sums and LAMMPS's own walls."""

import numpy as np
import pytest

from tests.reference.point_sums import body
from tests.support.command import law
from tests.support.fibres import Fibre, line, turned, winding
from tests.support.runs import run, show
from tests.support.states import measure, probe, states
from tests.support.systems import system

FACES = ["xlo", "xhi", "ylo", "yhi", "zlo", "zhi"]
# Long enough to leave every law whole.
FAR = "cutoff 1000"
LEVEL = system([line([0, 0, 0], [1, 0, 0], 10, 4)])


def walls(commands, group="all"):
    """Puts each wall in place for one force call, and shows its energy and the force on it."""
    return "".join(
        f"fix w {group} wall/section {words}\nrun 0 post no\n{show('f_w', 'f_w[1]')}unfix w\n"
        for words in commands
    )


def against_each(folder, commands, beads=LEVEL):
    return run(folder, beads.read(folder) + walls(commands)).rows


def lj_half_space(depth):
    return 4 * np.pi * (depth**-9 / 45 - depth**-3 / 6)


@pytest.mark.parametrize("thickness", [None, 0.3])
@pytest.mark.parametrize(
    "shape, half, sizes",
    [
        ("radius 2", 2, {"radius": 2}),
        ("radius 300", 300, {"radius": 300}),
        ("size 3 0.5 axis 0 0 1", 0.25, {"width": 0.5, "height": 3}),
        ("size 3 0.5 axis 0 1 0", 1.5, {"width": 3, "height": 0.5}),
    ],
)
def test_level_fibres_follow_the_laws(tmp_path, shape, half, sizes, thickness):
    name = ("disk-" if "radius" in sizes else "rect-") + ("plate" if thickness else "halfspace")
    plate = {"thickness": thickness} if thickness else {}
    words = f"{shape} {FAR}" + (f" thickness {thickness}" if thickness else "")
    potentials = {
        "lj 0.7 1.1 density 3": (3, {"lj": "0.7,1.1"}),
        "power 6 -2": (-2, {"m": 6}),
        "power 4 1 fibre_density 5": (5, {"m": 4}),
        "power 30 1": (1, {"m": 30}),
        f"hamaker {np.pi**2} 1.1": (1.1**-6 / 4, {"lj": "1,1.1"}),
    }
    commands, expected = [], []
    for potential, (factor, exponent) in potentials.items():
        table = law(name, gap="0.2:100:7", **exponent, **sizes, **plate)
        commands += [f"zlo {-half - gap} {potential} {words}" for gap in table["gap"]]
        expected += list(10 * factor * np.c_[table["value"], table["d_gap"]])
    rows = against_each(tmp_path, commands)
    assert rows == pytest.approx(np.array(expected), rel=1e-7, abs=0)


@pytest.mark.parametrize("m", [6, 12, 48])
def test_a_ribbon_on_its_corner_matches_the_closed_form(tmp_path, m):
    """The point law, integrated along both sides, leaves a term for each corner."""
    commands, expected = [], []
    for roll in (0.01, 0.6, 1.5):
        width, height = 30 * np.sin(roll), 2 * np.cos(roll)
        for gap in (0.01, 0.3, 8):
            floor = -gap - (width + height) / 2
            shape = f"size 30 2 axis 0 {np.sin(roll)} {np.cos(roll)}"
            commands.append(f"zlo {floor} power {m} 1 {shape} {FAR}")
            corners = (gap + np.array([0, width, height, width + height])) ** (5.0 - m)
            factor = 2 * np.pi / np.prod(m - np.arange(2, 6)) * 600 / (width * height)
            expected.append(factor * corners @ [1, -1, -1, 1])
    rows = against_each(tmp_path, commands)
    assert rows[:, 0] == pytest.approx(expected, rel=1e-7, abs=0)


def test_a_tube_is_a_difference_of_disks_and_a_shell_its_limit(tmp_path):
    def disk(radius):
        return 10 * law("disk-halfspace", lj="1,1", gap=2.7 - radius, radius=radius)

    shapes = ("radius 2 inner 1.6", "shell 2")
    rows = against_each(tmp_path, [f"zlo -2.7 lj 1 1 {shape} {FAR}" for shape in shapes])
    shell = (disk(2 + 1e-5) - disk(2 - 1e-5)) / 2e-5
    assert rows[:, 0] == pytest.approx([disk(2) - disk(1.6), shell], rel=1e-7)


def test_a_plate_takes_exponents_that_a_half_space_cannot(tmp_path):
    rows = against_each(tmp_path, [f"zlo -2.7 power 3 1 radius 2 thickness 0.5 {FAR}"])
    expected = 10 * law("disk-plate", m=3, gap=0.7, radius=2, thickness=0.5)
    assert rows[0, 0] == pytest.approx(expected, rel=1e-6)


def test_every_face_acts_as_lammps_wall_lj93_on_a_thin_fibre(tmp_path):
    """A ring with all its sections at one depth is a row of atoms, one to each unit of length."""
    radius, epsilon = 1e-4, 2 * np.pi / 3
    for face in FACES:
        normal, side = "xyz".index(face[0]), 1 if "hi" in face else -1
        fibre = line([0, 0, 0], np.eye(3)[normal - 1], 4, 4)
        deck = system([fibre]).read(tmp_path) + "lattice sc 0.125\n"
        ours = f"lj 1 1 radius {radius} density {1 / (np.pi * radius**2)} {FAR}"
        deck += f"fix ours all wall/section {face} {0.6 * side} {ours}\n"
        deck += f"fix theirs all wall/lj93 {face} {0.6 * side} {epsilon} 1 1000\n"
        for fix in ("ours", "theirs"):
            deck += f"fix_modify {fix} virial yes\ncompute {fix} all pressure NULL fix\n"
        deck += "thermo_style custom step c_ours[*]\n"
        virial = f"c_ours[{normal + 1}]*vol"
        deck += "run 0\n" + show("f_ours", "f_ours[1]", virial)
        deck += "fix_modify ours virial no\nrun 0\n" + show("f_theirs", "f_theirs[1]", virial)
        both, theirs = run(tmp_path, deck).rows
        assert both == pytest.approx(theirs * [1, 1, 2], rel=1e-6)


@pytest.mark.parametrize("degrees", [3, 30, 70, 90])
@pytest.mark.parametrize(
    "shape, sizes, axis",
    [
        ("radius 2", (2,), (0, 1, 0)),
        ("size 3 1 axis 0 1 0", (3, 1), (0, 1, 0)),
        ("size 3 1 axis 0 2 1", (3, 1), (0, 2, 1)),
        ("size 3 1 axis 0 0 1", (3, 1), (0, 0, 1)),
    ],
)
def test_tilted_fibre_matches_a_point_sum(tmp_path, shape, sizes, axis, degrees):
    def points(angle):
        # Upright, a ribbon keeps the orientation that it had on the way there.
        up = turned(axis, [0, -1, 0], angle) if axis == (0, 0, 1) else axis
        return body([0, 0, 0], turned([1, 0, 0], [0, -1, 0], angle), 6, sizes, up, spacing=0.4)

    def energy(angle, lift=0):
        places, volumes = points(angle)
        return volumes @ lj_half_space(places[:, 2] + lift - floor)

    angle = np.radians(degrees)
    floor = points(angle)[0][:, 2].min() - 0.9
    fibre = line([0, 0, 0], turned([1, 0, 0], [0, -1, 0], angle), 6, 3)
    deck = (
        system([fibre]).read(tmp_path)
        + f"fix w all wall/section zlo {floor} lj 1 1 {shape} {FAR}\n"
    )
    (got,) = states(tmp_path, deck + probe(per_atom=False) + show("f_w", "f_w[1]"))
    on_wall = (energy(angle, 1e-5) - energy(angle, -1e-5)) / 2e-5
    assert got.result.rows[0] == pytest.approx([energy(angle), on_wall], rel=1e-4)
    torque = np.cross(fibre.points, got.forces).sum(axis=0)[1]
    expected = (energy(angle + 1e-5) - energy(angle - 1e-5)) / 2e-5
    assert torque == pytest.approx(expected, abs=1e-4 * abs(on_wall))


def test_energy_does_not_depend_on_where_the_beads_are(tmp_path):
    """A fibre that dips steeply to the wall, with bonds far longer than the gap."""
    heading = np.array([np.cos(0.3), 0, np.sin(0.3)])
    stations = ([0, 400], np.linspace(0, 400, 401), [0, 3, 170, 171, 400])
    fibres = [Fibre(np.outer(along, heading), t) for t, along in enumerate(stations, 1)]
    deck = system(fibres).read(tmp_path)
    for t in (1, 2, 3):
        deck += f"group g{t} type {t}\n" + walls(["zlo -2.5 lj 1 1 radius 2 cutoff 5"], f"g{t}")
    rows = run(tmp_path, deck).rows
    assert rows[0] == pytest.approx(rows[1], rel=1e-4)
    assert rows[2] == pytest.approx(rows[1], rel=1e-4)


def test_a_bent_fibre_slides_freely(tmp_path):
    commands = "fix w all wall/section zlo -2.9 lj 1 1 radius 2 cutoff 4\n"
    commands += ("run 0 post no\n" + show("f_w") + "displace_atoms all move 0.37 0.11 0\n") * 5
    got = measure(tmp_path, system([winding(3, [0, 0, 0], 0.4, 9, 1)]), commands, per_atom=False)
    energies, sideways = got.result.rows[:, 0], got.forces[:, :2]
    assert np.ptp(energies) < 1e-13 * abs(energies[0])
    assert np.abs(sideways.sum(axis=0)).max() < 1e-12 * np.abs(sideways).max()


def test_the_law_fades_between_six_tenths_of_the_cutoff_and_the_cutoff(tmp_path):
    gaps = [2.999, 4, 4.999, 5.001]
    commands = [f"zlo {-2 - gap} power 6 -1 radius 2 cutoff 5" for gap in gaps]
    rows = against_each(tmp_path, commands)
    whole = [-10 * law("disk-halfspace", m=6, gap=gap, radius=2) for gap in gaps]
    assert rows[:, 0] / whole == pytest.approx([1, 0.5, 0, 0], abs=1e-7)
    assert not rows[3].any()


@pytest.mark.parametrize(
    "units, length, energy", [("si", 3.4e-10, 4e-22), ("cgs", 3.4e-8, 4e-15), ("metal", 3.4, 2e-3)]
)
def test_unit_systems(tmp_path, units, length, energy):
    def in_units(units, length, energy):
        fibre = Fibre(length * winding(5, [0, 0, 0], 0, 6, 1, rise=0.5).points)
        words = f"zlo {-3.2 * length} lj {energy} {length} density {length**-3} cutoff {4 * length}"
        words += f" radius {2 * length} fibre_density {length**-3}"
        return against_each(tmp_path, [words], system([fibre], units=units))[0]

    scaled = in_units(units, length, energy) / [energy, energy / length]
    assert scaled == pytest.approx(in_units("lj", 1, 1), rel=1e-9)
