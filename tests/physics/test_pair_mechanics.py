"""Forces, conservation, parallel runs and bad input, for every pair style and wall alike."""

import re

import numpy as np
import pytest

from tests.support.fibres import Fibre, head, line, refusal, run, show, snapshot
from tests.support.styles import DISK, STYLES, WALLS, forces_and_slopes, tangle

every_style = pytest.mark.parametrize("style", STYLES + WALLS, ids=str)
pair_styles = pytest.mark.parametrize("style", STYLES, ids=str)

SPRINGS = "bond_style harmonic\nbond_coeff 1 300 3.2\nangle_style cosine\nangle_coeff 1 500\n"


@every_style
def test_forces_are_the_gradient_of_the_energy(tmp_path, style):
    forces, slopes = forces_and_slopes(tmp_path, tangle(), head() + style.commands())
    largest = np.abs(forces).max()
    assert largest > 1
    assert np.abs(forces - slopes).max() < 1e-6 * largest
    if style in WALLS:
        assert abs(forces[:, 1].sum()) < 1e-12 * largest
        return
    assert np.abs(forces.sum(axis=0)).max() < 1e-12 * largest
    # Rectangles hold on to their axis, so only the torque about it vanishes.
    places = np.vstack([fibre.points for fibre in tangle()])
    torque = np.cross(places, forces).sum(axis=0)[0 if style == DISK else 2 :]
    assert np.abs(torque).max() < 1e-11 * largest


@every_style
def test_energy_error_falls_with_the_square_of_the_time_step(tmp_path, style):
    def drift(step):
        deck = head("s s s") + SPRINGS + style.commands()
        deck += f"velocity all create 0.2 7\nfix 1 all nve\ntimestep {step}\nthermo 100000\n"
        deck += "thermo_style one\nthermo_modify norm no\n"
        deck += "variable total equal etotal\nfix total all vector 10 v_total\n"
        deck += f"run {round(2 / step)}\n" + show("max(f_total)-min(f_total)", "ke")
        spread, kinetic = run(tmp_path, tangle(), deck).rows[0]
        return spread / kinetic

    coarse, fine = drift(1e-3), drift(2.5e-4)
    assert fine < 1e-4
    assert fine < coarse / 10


def state(style):
    return (
        style.commands()
        + "compute virial all pressure NULL pair fix\ncompute pe all pe/atom\n"
        + "compute stress all stress/atom NULL pair fix\ncompute section all section/atom\n"
        + "thermo_style custom step pe c_virial[*]\nthermo_modify norm no\n"
        + snapshot("fx fy fz c_pe c_stress[*] c_section[*]")
        + show("pe", *(f"c_virial[{k}]*vol" for k in range(1, 7)))
    )


def assert_same(got, want):
    assert np.abs(got.rows - want.rows).max() < 1e-10 * np.abs(want.rows).max()
    assert np.all(np.abs(got.atoms - want.atoms) <= 1e-10 * np.abs(want.atoms).max(axis=0))


@every_style
def test_rank_counts_and_kernels_agree(tmp_path, style):
    deck = head() + state(style)
    serial = run(tmp_path, tangle(), deck)
    for ranks in (2, 4):
        assert_same(run(tmp_path, tangle(), deck, ranks=ranks), serial)
    if style in STYLES:
        portable = run(tmp_path, tangle(), deck, env={"SECTION_KERNEL": "portable"})
        assert "portable kernel" in portable.output
        assert_same(portable, serial)

    energy, *virial = serial.rows[0]
    assert serial.atoms[:, 3].sum() == pytest.approx(energy, rel=1e-12)
    assert -serial.atoms[:, 4:10].sum(axis=0) == pytest.approx(virial, rel=1e-9)
    forces, line_forces, lengths = serial.atoms[:, :3], serial.atoms[:, 11:14], serial.atoms[:, 14]
    first = slice(len(tangle()[0].points))
    if style in STYLES:
        assert lengths[first] @ line_forces[first] == pytest.approx(forces[first].sum(axis=0))


@every_style
@pytest.mark.parametrize("depth", [0, 0.5, 2.9])
def test_overlap_pushes_apart_with_one_warning(tmp_path, style, depth):
    deck = head() + style.commands(cutoff=1.5) + snapshot("fz") + "run 3\nrun 0\n"
    result = run(tmp_path, style.sunk(depth), deck, ranks=2)
    assert np.all(np.isfinite(result.atoms))
    assert result.atoms[6:].sum() > 0
    assert len(result.warnings()) == 1 and "overlap" in result.warnings()[0]


@every_style
def test_overlap_without_repulsion_names_the_atoms(tmp_path, style):
    deck = head() + style.commands(cutoff=0.5, potential="power 6 -1") + "run 0\n"
    error = refusal(tmp_path, style.sunk(0.1), deck)
    named = re.search(r"at atoms? (.*) overlap", error).group(1).split(" and ")
    fibres = sorted((int(atom) - 1) // 6 for atom in named)
    assert fibres == ([0, 1] if style in STYLES else [1])


@pair_styles
def test_a_fibre_does_not_feel_its_own_body(tmp_path, style):
    arc = np.linspace(0, 0.5, 30)
    fibres = [Fibre(60 * np.c_[np.sin(arc), 1 - np.cos(arc), 0 * arc])]
    fibres.append(line([0, 0, 50], [1, 1, 0], 30, 61, 2))
    deck = head() + style.commands(cutoff=8) + snapshot("fx fy fz") + show("pe")
    result = run(tmp_path, fibres, deck)
    assert result.rows[0, 0] == 0 and not result.atoms.any() and not result.warnings()


BAD_PAIR_COMMANDS = [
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
]
BAD_WALLS = [
    ("", "must be a face"),
    ("bottom 0 lj 1 1 cutoff 4", "'bottom'"),
    ("zlo", "needs a position"),
    ("zlo edge lj 1 1 cutoff 4", "'edge'"),
    ("zlo nan lj 1 1 cutoff 4", "'nan'"),
    ("zlo v_absent lj 1 1 cutoff 4", "absent does not exist"),
    ("zlo -9", "potential is missing"),
    ("zlo -9 1 1 4", "unknown potential '1'"),
    ("zlo -9 lj 1 cutoff 4", "SIGMA"),
    ("zlo -9 lj -1 1 cutoff 4", "EPSILON"),
    ("zlo -9 lj 1e300 1 density 1e10 cutoff 4", "overflows"),
    ("zlo -9 lj 1 1", "needs cutoff"),
    ("zlo -9 lj 1 1 cutoff", "cutoff needs"),
    ("zlo -9 lj 1 1 cutoff 0", "cutoff must"),
    ("zlo -9 lj 1 1 cutoff 1e-12", "check the units"),
    ("zlo -9 lj 1 1 cutoff 4 cutoff 5", "twice"),
    ("zlo -9 lj 1 1 cutoff 4 zlo -8 lj 1 1 cutoff 4", "twice"),
    ("zlo -9 lj 1 1 cutoff 4 zhi 9 lj 1 1", "zhi wall needs cutoff"),
    ("zlo -9 lj 1 1 cutoff 4 thickness -1", "thickness"),
    ("zlo -9 lj 1 1 density 0 cutoff 4", "density"),
    ("zlo -9 hamaker 1 1 density 1 cutoff 4", "density"),
    ("zlo -9 power 3 -1 cutoff 4", "exceed 3"),
    ("zlo -9 power 2 -1 cutoff 4 thickness 1", "2 for a plate"),
    ("zlo -9 lj 1 1 cutoff 4 colour red", "'colour'"),
    ("zlo -9 lj 1 1 cutoff 4 units feet", "'feet'"),
    ("zlo -9 lj 1 1 cutoff 4 pbc maybe", "'maybe'"),
    ("zlo -9 lj 1 1 cutoff 4 radius -2", "radius"),
    ("zlo -9 lj 1 1 cutoff 4 size 2", "size"),
    ("zlo -9 lj 1 1 cutoff 4 axis 0 0 0", "axis"),
    ("zlo -9 lj 1 1 cutoff 4 axis 0 1", "axis needs"),
    ("zlo -3 lj 1 1 cutoff 4 size 2 1 axis 1 0 0", "along the axis"),
    ("zlo -9 lj 1 1 cutoff 4 bondtypes 2", "bondtypes 2"),
]


@pytest.mark.parametrize(
    "style, command, named",
    [(style, *row) for style in STYLES for row in BAD_PAIR_COMMANDS]
    + [(WALLS[0], "fix 1 all wall/section " + words, named) for words, named in BAD_WALLS],
    ids=str,
)
def test_bad_argument_is_named(tmp_path, style, command, named):
    if style in STYLES:
        other = next(each for each in STYLES if each != style).shapes[0]
        command = command.format(
            name=style.name, settings=style.settings, shape=style.shapes[0], other=other
        )
    # A short cut-off keeps the tables cheap where the error comes after them.
    deck = head() + style.commands(cutoff=1) + command + "\nrun 0\n"
    assert named in refusal(tmp_path, tangle(), deck)
