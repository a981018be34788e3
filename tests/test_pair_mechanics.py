"""Forces, conservation and parallel runs, for every pair style alike."""

import re

import numpy as np
import pytest
from fibres import Fibre, head, line, refusal, run, show, snapshot
from styles import STYLES, tangle

pytestmark = pytest.mark.parametrize("style", STYLES, ids=lambda style: style.name[8:])

SPRINGS = "bond_style harmonic\nbond_coeff 1 300 3.2\nangle_style cosine\nangle_coeff 1 500\n"


def test_forces_are_the_gradient_of_the_energy(tmp_path, style):
    deck = head() + style.commands() + "fix slope all numdiff 1 1e-5\n"
    atoms = run(tmp_path, tangle(), deck + snapshot("x y z fx fy fz f_slope[*]")).atoms
    places, forces, differences = atoms[:, :3], atoms[:, 3:6], atoms[:, 6:]
    largest = np.abs(forces).max()
    assert largest > 1
    assert np.abs(forces - differences).max() < 1e-6 * largest
    assert np.abs(forces.sum(axis=0)).max() < 1e-12 * largest
    # Rectangles hold on to their axis, so only the torque about it vanishes.
    torque = np.cross(places, forces).sum(axis=0)[2 if "rect" in style.name else 0 :]
    assert np.abs(torque).max() < 1e-11 * largest


def test_energy_error_falls_with_the_square_of_the_time_step(tmp_path, style):
    def drift(step):
        deck = head("s s s") + SPRINGS + style.commands()
        deck += f"velocity all create 0.2 7\nfix 1 all nve\ntimestep {step}\nthermo 100000\n"
        deck += "thermo_style one\nthermo_modify norm no\nvariable total equal etotal\nfix total all vector 10 v_total\n"
        deck += f"run {round(2 / step)}\n" + show("max(f_total)-min(f_total)", "ke")
        spread, kinetic = run(tmp_path, tangle(), deck).rows[0]
        return spread / kinetic

    coarse, fine = drift(1e-3), drift(2.5e-4)
    assert fine < 1e-4
    assert fine < coarse / 10


def state(style):
    return (
        style.commands()
        + "compute virial all pressure NULL pair\ncompute pe all pe/atom\n"
        + "compute stress all stress/atom NULL pair\ncompute section all section/atom\n"
        + "thermo_style custom step pe c_virial[*]\nthermo_modify norm no\n"
        + snapshot("fx fy fz c_pe c_stress[*] c_section[*]")
        + show("pe", *(f"c_virial[{k}]*vol" for k in range(1, 7)))
    )


def assert_same(got, want):
    assert np.abs(got.rows - want.rows).max() < 1e-10 * np.abs(want.rows).max()
    assert np.all(np.abs(got.atoms - want.atoms) <= 1e-10 * np.abs(want.atoms).max(axis=0))


def test_rank_counts_and_kernels_agree(tmp_path, style):
    deck = head() + state(style)
    serial = run(tmp_path, tangle(), deck)
    for ranks in (2, 4):
        assert_same(run(tmp_path, tangle(), deck, ranks=ranks), serial)
    portable = run(tmp_path, tangle(), deck, env={"SECTION_KERNEL": "portable"})
    assert "portable kernel" in portable.output
    assert_same(portable, serial)

    energy, *virial = serial.rows[0]
    assert serial.atoms[:, 3].sum() == pytest.approx(energy, rel=1e-12)
    assert -serial.atoms[:, 4:10].sum(axis=0) == pytest.approx(virial, rel=1e-9)
    forces, line_forces, lengths = serial.atoms[:, :3], serial.atoms[:, 11:14], serial.atoms[:, 14]
    first = slice(len(tangle()[0].points))
    assert lengths[first] @ line_forces[first] == pytest.approx(forces[first].sum(axis=0))


def sunk(depth):
    return [line([0, 0, 0], [1, 0, 0], 20, 6), line([0, 0, 3 - depth], [1, 0.3, 0], 20, 6, 2)]


@pytest.mark.parametrize("depth", [0, 0.5, 2.9])
def test_overlap_pushes_apart_with_one_warning(tmp_path, style, depth):
    deck = head() + style.commands() + snapshot("fz") + "run 3\nrun 0\n"
    result = run(tmp_path, sunk(depth), deck, ranks=2)
    assert np.all(np.isfinite(result.atoms))
    assert result.atoms[6:].sum() > 0
    assert len(result.warnings()) == 1 and "overlap" in result.warnings()[0]


def test_overlap_without_repulsion_names_two_atoms(tmp_path, style):
    deck = head() + style.commands(potential="power 6 -1") + "run 0\n"
    found = re.search(r"atoms (\d+) and (\d+) overlap", refusal(tmp_path, sunk(0.1), deck))
    low, high = sorted(map(int, found.groups()))
    assert 1 <= low <= 6 < high <= 12


def test_a_fibre_does_not_feel_its_own_body(tmp_path, style):
    arc = np.linspace(0, 0.5, 30)
    fibres = [Fibre(60 * np.c_[np.sin(arc), 1 - np.cos(arc), 0 * arc])]
    fibres.append(line([0, 0, 50], [1, 1, 0], 30, 61, 2))
    deck = head() + style.commands(cutoff=8) + snapshot("fx fy fz") + show("pe")
    result = run(tmp_path, fibres, deck)
    assert result.rows[0, 0] == 0 and not result.atoms.any() and not result.warnings()


@pytest.mark.parametrize(
    "command, named",
    [
        ("pair_style {name}", "cutoff"),
        ("pair_style {name} -1 {settings}", "'-1'"),
        ("pair_style {name} nan {settings}", "'nan'"),
        ("pair_style {name} 4 {settings} colour red", "'colour'"),
        ("pair_style {name} 4 {settings} sections", "sections needs"),
        ("pair_style {name} 4 {settings} sections 0", "sections must"),
        ("pair_style {name} 4 {settings} sections 2.5", "'2.5'"),
        ("pair_style {name} 4 {settings} self maybe", "'maybe'"),
        ("pair_style {name} 4 {settings} law best", "law"),
        ("pair_style {name} 4 {settings} axis 0 0 0", "axis"),
        ("pair_style {name} 4 {settings} bondtypes 2", "bondtypes 2"),
        ("pair_style {name} 4 {settings} bondtypes 1**", "bondtypes 1**"),
        ("pair_style {name} 4 {settings} bondmax 1", "bondmax"),
        ("pair_style {name} 1e12 {settings}", "cut-off"),
        ("pair_coeff 1 1", "potential is missing"),
        ("pair_coeff 1 1 morse 1 1 {shape} density 1", "'morse'"),
        ("pair_coeff 1 1 lj 1 {shape} density 1", "SIGMA"),
        ("pair_coeff 1 1 lj -1 1 {shape} density 1", "EPSILON"),
        ("pair_coeff 1 1 lj 1 0 {shape} density 1", "SIGMA"),
        ("pair_coeff 1 1 lj 1e300 1 {shape} density 1e10", "overflows"),
        ("pair_coeff 1 1 lj 1 1 density 1", "shape"),
        ("pair_coeff 1 1 lj 1 1 {shape}", "density"),
        ("pair_coeff 1 1 lj 1 1 {shape} density 0", "density"),
        ("pair_coeff 1 1 lj 1 1 {shape} density 1 twist 3", "'twist'"),
        ("pair_coeff 1 1 lj 1 1 radius -2 density 1", "radius"),
        ("pair_coeff 1 1 lj 1 1 radius 2 inner 3 density 1", "inner"),
        ("pair_coeff 1 1 lj 1 1 size 2 density 1", "size"),
        ("pair_coeff 1 1 lj 1 1 {other} density 1", "section/"),
        ("pair_coeff 1 1 power 6 -1 12 {shape} density 1", "power K"),
        ("pair_coeff 1 1 power 0 -1 {shape} density 1", "power M"),
        ("pair_coeff 1 1 power 6 -1 {shape} density 1", "do not mix"),
        ("pair_coeff 1 1 hamaker 1 1 {shape} density 1", "density"),
        ("pair_coeff 1 1 table nowhere.section KEY", "nowhere.section"),
        ("pair_coeff 1 1 table", "FILE and KEY"),
        ("compute 1 all section/atom gap", "'gap'"),
    ],
)
def test_bad_argument_is_named(tmp_path, style, command, named):
    other = next(each for each in STYLES if each != style).shapes[0]
    command = command.format(
        name=style.name, settings=style.settings, shape=style.shapes[0], other=other
    )
    # A short cut-off keeps the tables cheap where the error comes after them.
    deck = head() + style.commands(cutoff=1) + command + "\nrun 0\n"
    assert named in refusal(tmp_path, tangle(), deck)
