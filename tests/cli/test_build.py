"""section build pair, bundle and mat."""

import hashlib
import itertools

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import cKDTree

from tests.support.command import section
from tests.support.data_files import centre_line, make, shown_by_lammps
from tests.support.manual import run_page
from tests.support.paths import ROOT
from tests.support.refusals import refusal

PAIR = "build pair --radius=1 --length=20 --gap=0.1"
BUNDLE = "build bundle --radius=1 --length=20 --gap=0.1"
MAT = "build mat --radius=1 --length=20"


def closest(one, other):
    return cKDTree(one).query(other)[0].min()


@pytest.mark.parametrize(
    ("shape", "area", "moment"),
    [
        ("--radius=0.5", np.pi / 4, np.pi / 64),
        ("--radius=0.5 --inner=0.25", np.pi * 3 / 16, np.pi * 15 / 1024),
        ("--shell=0.5", np.pi, np.pi / 8),
        ("--size=0.5,2", 1, 2 * 0.5**3 / 12),
    ],
)
def test_lammps_finds_the_mass_and_stiffness_of_the_beam(tmp_path, shape, area, moment):
    young, length, curvature, strain = 700, 20, 0.01, 1e-3
    common = f"{shape} --length={length} --beads=41 --young={young} --mass-density=3"
    section(tmp_path, f"build bundle {common} --gap=1 --fibres=1 --output=rod.data")
    section(tmp_path, f"build pair {common} --gap=1 --bend={curvature} --output=arcs.data")
    deck = """
        clear
        atom_style molecular
        read_data {0}.data
        include {0}.data.coeffs
        thermo_modify norm no
        change_box all x scale {1} remap
        run 0
        print "ROW $(mass(all)) $(ebond) $(eangle)"
    """
    results = shown_by_lammps(tmp_path, deck.format("rod", 1 + strain) + deck.format("arcs", 1))
    mass, stretching, _, _, prestress, bending = results
    assert mass == approx(3 * area * length, rel=1e-10)
    assert stretching == approx(young * area * length * strain**2 / 2, rel=1e-8)
    # No angle bends the half bond at each end.
    assert bending == approx(young * moment * (length - 0.5) * curvature**2, rel=2e-5)
    assert prestress < 1e-15


def test_end_beads_have_half_the_mass_and_each_size_its_types(tmp_path):
    data = make(tmp_path, f"{PAIR} --radius2=2 --length2=6")
    assert list(data.type) == [2, *[1] * 9, 2, 4, 3, 3, 4]
    assert data.rows("Masses")[:, 1] == approx(np.pi * np.array([2, 1, 8, 4]))
    plain = make(tmp_path, f"{PAIR} --one-type")
    assert plain.rows("Masses")[:, 1] * len(plain.type) == approx([2 * np.pi * 20])


@pytest.mark.parametrize(
    ("pose", "distance"),
    [
        ("--shift=3", 2.1),
        ("--angle=37 --across=z", 2.1),
        ("--radius2=3 --angle=90", 4.1),
        ("--bend=0.1", 2.1),
        ("--bend=0.1,0 --beads=6 --angle=20", 2.1),
        ("--end", 1.1),
        ("--end --angle=60", 1.6),
    ],
)
def test_the_gap_of_a_pair_lies_between_the_splines(tmp_path, pose, distance):
    one, other = (centre_line(beads, 4401) for beads in make(tmp_path, f"{PAIR} {pose}").fibres())
    assert closest(one, other) == approx(distance, abs=2e-6)


def test_angle_curvature_and_nesting(tmp_path):
    other = make(tmp_path, f"{PAIR} --angle=30 --across=z --shift=2").fibres()[1]
    assert other[-1] == approx([2 + 10 * np.cos(np.pi / 6), 5, 2.1])
    fibres = make(tmp_path, f"{PAIR} --bend=0.05 --nested --spacing=1").fibres()
    for beads, radius in zip(fibres, [20, 22.1], strict=True):
        inner_part = centre_line(beads, 211)[10:-10]
        assert np.linalg.norm(inner_part - [0, -20, 0], axis=1) == approx(radius, abs=1e-5)
    prisms = make(tmp_path, "build pair --size=3,1 --length=9 --gap=0.5 --angle=90").fibres()
    assert prisms[1][0] == approx([0, -4.5, 1.5])


@pytest.mark.parametrize(
    ("layout", "neighbours"),
    [
        ("--fibres=19", {6: 7, 4: 6, 3: 6}),
        ("--fibres=3", {2: 3}),
        ("--fibres=24 --periodic=xyz", {6: 24}),
        ("--grid=3,4 --periodic=yz", {6: 12}),
    ],
)
def test_a_bundle_is_hexagonal(tmp_path, layout, neighbours):
    data = make(tmp_path, f"{BUNDLE} {layout}")
    centres = np.array([beads[0] for beads in data.fibres()]) - data.low
    tree = cKDTree(centres, boxsize=data.size)
    assert not tree.query_pairs(2.1 - 1e-9)
    counts = tree.query_ball_point(centres, 2.1 + 1e-9, return_length=True) - 1
    assert dict(zip(*np.unique(counts, return_counts=True), strict=True)) == neighbours


@pytest.mark.parametrize(
    ("system", "boundary", "bonds", "angles"),
    [
        (f"{BUNDLE} --periodic=x --atom-style=full", "p f f", 70, 70),
        (f"{PAIR} --periodic=x --shift=-27.3 --atom-style=angle", "p f f", 20, 20),
        (f"{PAIR} --beads=2 --atom-style=angle", "f f f", 2, 0),
        (f"{MAT} --box=15 --fibres=4 --tilt=90 --atom-style=angle", "p p p", 40, 36),
    ],
)
def test_fibres_are_at_rest_in_lammps(tmp_path, system, boundary, bonds, angles):
    report = section(tmp_path, f"{system} --young=1 --output=a.data --coeffs=a.in").stdout
    assert f"boundary {boundary}" in report and (tmp_path / "a.in").read_text() in report
    deck = f"""
        atom_style {system.split("=")[-1]}
        boundary {boundary}
        read_data a.data
        include a.in
        run 0
        print "ROW $(bonds) $(angles) $(pe)"
    """
    assert shown_by_lammps(tmp_path, deck, endless="periodic=x" in system) == approx(
        [bonds, angles, 0], abs=1e-14
    )


@pytest.mark.parametrize(
    "layout",
    [
        "--box=40 --fibres=150 --tilt=90",
        "--box=9,11,13 --fibres=4 --tilt=90",
        "--box=50,40,5 --fibres=20",
        "--box=40,40,9 --fibres=25 --tilt=30 --periodic=xy",
    ],
)
@pytest.mark.parametrize("seed", [1, 2])
def test_a_mat_keeps_its_gap_across_periodic_faces(tmp_path, layout, seed):
    data = make(tmp_path, f"{MAT} {layout} --gap=0.3 --seed={seed}")
    assert np.all((data.wrapped >= data.low) & (data.wrapped <= data.low + data.size))
    for beads in data.fibres():
        assert np.diff(beads, axis=0) == approx(np.tile((beads[-1] - beads[0]) / 10, (10, 1)))
    points = np.vstack([np.linspace(beads[0], beads[-1], 201) for beads in data.fibres()])
    pairs = cKDTree((points - data.low) % data.size, boxsize=data.size).query_pairs(
        2.3, output_type="ndarray"
    )
    assert np.all(pairs[:, 0] // 201 == pairs[:, 1] // 201)
    assert np.abs(pairs[:, 0] - pairs[:, 1]).max() <= 23  # so no fibre meets its own image
    if "xy" in layout:
        assert points[:, 2].min() >= 1 and points[:, 2].max() <= 8


def test_ribbons_in_a_mat_keep_apart(tmp_path):
    data = make(
        tmp_path, "build mat --size=3,0.5 --length=12 --box=30,30,4 --fraction=0.12 --gap=0.1"
    )
    lines = [np.linspace(beads[0], beads[-1], 61) % data.size for beads in data.fibres()]
    assert len(lines) == 24
    for one, other in itertools.combinations(lines, 2):
        apart = one[:, None] - other
        apart -= data.size * np.round(apart / data.size)
        assert abs(apart[0, 0, 2]) >= 0.6 or np.hypot(apart[..., 0], apart[..., 1]).min() >= 3.1


def test_a_sparse_mat_is_isotropic(tmp_path):
    data = make(tmp_path, f"{MAT} --box=1000 --fibres=4000 --tilt=90 --beads=2")
    directions = (data.position[1::2] - data.position[::2]) / 20
    assert directions.T @ directions / 4000 == approx(np.eye(3) / 3, abs=0.02)


def test_a_seed_gives_the_same_mat_on_every_machine(tmp_path):
    mats = [section(tmp_path, f"{MAT} --box=40 --fibres=99 --tilt=50 --seed={n}") for n in (7, 8)]
    assert hashlib.sha256(mats[0].stdout.encode()).hexdigest()[:16] == "f036c4103efa5b5a"
    assert mats[0].stdout != mats[1].stdout


@pytest.mark.parametrize("unit", [1e-10, 1e-3, 1e9])
def test_a_mat_is_the_same_in_any_unit(tmp_path, unit):
    mat = "build mat --radius={} --length={} --box={} --fibres=60 --tilt=90"
    scaled = make(tmp_path, mat.format(unit, 20 * unit, 40 * unit))
    assert scaled.position / unit == approx(
        make(tmp_path, mat.format(1, 20, 40)).position, abs=1e-11
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build", "pair, bundle, mat or curves"),
        ("build pair --length=1 --gap=1", "shape is required"),
        (f"{PAIR} --shell=1", "only one of"),
        (f"{PAIR} --inner=1", "larger --radius"),
        (f"{PAIR} --size2=1,1", "mixes round"),
        (f"{PAIR} --bend=1", "tighter than"),
        (f"{PAIR} --bend=0.4", "whole circle"),
        (f"{PAIR} --periodic=x --angle=3", "parallel"),
        (f"{PAIR} --spacing=1e-9", "limit"),
        (f"{PAIR} --shift=1e300", "lost in rounding"),
        (f"{PAIR} --seed=1", "does not apply"),
        (f"{PAIR} --young=1 --coeffs=absent/a.in", "cannot write"),
        (f"{PAIR} --young=1 --coeffs=refused.data", "written over"),
        (f"{BUNDLE} --periodic=xyz", "even number"),
        (f"{BUNDLE} --periodic=x --spacing=10", "3 beads"),
        (f"{BUNDLE} --grid=99999,99999", "limit"),
        (f"{MAT} --box=30 --fibres=9999", "times the volume"),
        (f"{MAT} --box=30 --fraction=0.7", "too dense"),
        (f"{MAT} --box=30,30,1 --fibres=1", "along z"),
    ],
)
def test_bad_input_is_refused(tmp_path, arguments, cause):
    assert cause in refusal(make, tmp_path, arguments, "refused.data")


def test_the_manual_page_runs(tmp_path):
    outputs = run_page(tmp_path, ROOT / "docs/section_build.md", shell="sh -e")
    assert len(outputs) >= 6 and "image flags" not in "".join(outputs)
