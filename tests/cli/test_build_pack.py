"""Mats with a spread of sizes, and --pack for mats and scans."""

import hashlib
import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.cli.test_build_curves import write_points
from tests.support.clearance import curvatures, least_gap
from tests.support.command import section
from tests.support.data_files import make, read
from tests.support.refusals import refusal
from tests.support.runs import run, show

MAT = "build mat --radius=1"
# The judge's slices stray from a spline at the limit of curvature by up to this.
SLICING = 0.01


def build(folder, arguments):
    """The data file, the report, and each fibre's radius as the coefficients give it."""
    done = section(folder, f"{arguments} --young=1000 --output=made.data")
    data, lines = read(folder / "made.data"), (folder / "made.data.coeffs").read_text()
    radii = np.array(re.findall(r"} radius ([\d.]+)", lines) or [1], float)
    heads = np.unique(data.molecule, return_index=True)[1]
    return data, done.stdout + done.stderr, radii[(data.type[heads].astype(int) - 1) // 2]


def bonds_of(data):
    return [np.diff(beads, axis=0) for beads in data.fibres()]


def lengths_of(data):
    return np.array([np.linalg.norm(bonds, axis=1).sum() for bonds in bonds_of(data)])


def reported(report, name):
    return float(re.search(rf"{name}:? ([\d.e-]+\d)", report)[1])


def test_radii_and_lengths_are_log_normal(tmp_path):
    spread = "--radius-cv=0.3 --classes=8 --length-cv=0.5"
    data, report, radii = build(
        tmp_path, f"{MAT} --length=40 --box=150 --fraction=0.03 --tilt=90 {spread}"
    )
    lengths = lengths_of(data)
    assert (radii.mean(), stats.variation(radii)) == approx((1, 0.3), rel=0.005)
    assert (lengths.mean(), stats.variation(lengths)) == approx((40, 0.5), rel=0.005)
    width = np.sqrt(np.log(1.25))
    assert (
        stats.kstest(lengths, stats.lognorm(width, scale=40 / np.sqrt(1.25)).cdf).statistic < 0.04
    )
    assert len(set(radii)) == 8 and abs(stats.skew(np.log(radii))) < 0.02
    assert abs(np.corrcoef(radii, lengths)[0, 1]) < 0.03
    assert np.pi * radii**2 @ lengths / 150**3 == approx(0.03, rel=0.002)
    assert reported(report, "volume fraction") == 0.03
    assert least_gap(data, radii) >= 0.1 - 1e-6


@pytest.mark.parametrize("shape", ["--radius=1 --inner=0.5", "--shell=1 --one-type"])
def test_lammps_gives_each_class_its_shape_mass_and_stiffness(tmp_path, shape):
    options = "--length=20 --box=30 --fibres=12 --tilt=90 --gap=0.5 --radius-cv=0.25 --classes=2"
    data = make(tmp_path, f"build mat {shape} {options} --young=7")
    # Two equally likely radii of mean 1 and standard deviation 0.25.
    if "shell" in shape:
        shapes, area = {"1": "shell 0.75", "2": "shell 1.25"}, 2 * np.pi
    else:
        shapes = {"1*2": "radius 0.75 inner 0.375", "3*4": "radius 1.25 inner 0.625"}
        area = 0.75 * np.pi * (1 + 0.25**2)
    start = "atom_style molecular\nread_data made.data\nthermo_modify norm no\n"
    style, include = "pair_style section/disk 2\n", "include made.data.coeffs\n"
    by_hand = "".join(f"pair_coeff {i} {i} lj 1 0.5 {s} density 1\n" for i, s in shapes.items())
    variable = 'variable section_potential string "lj 1 0.5 density 1"\n'
    end = "run 0\n" + show("evdwl", "mass(all)", "ebond")
    stretch = "change_box all x scale 1.001 y scale 1.001 z scale 1.001 remap\n"
    by_deck = run(tmp_path, start + include + style + by_hand + end).rows[0]
    result = run(tmp_path, start + style + variable + include + end + stretch + end)
    by_file, stretched = result.rows
    assert by_file[0] == by_deck[0] < 0 and not result.warnings()
    assert by_file[1] == approx(area * lengths_of(data).sum())
    assert stretched[2] == approx(7 * area * 240 * 1e-6 / 2)


@pytest.mark.parametrize(
    ("layout", "fraction"),
    [
        ("--length=60 --box=44,44,20", 0.4),
        ("--length=100 --box=36 --tilt=90 --seed=2", 0.3),
        ("--length=40 --box=30 --tilt=90 --spacing=5 --seed=3", 0.3),
        ("--length=30 --box=20 --tilt=90 --spacing=0.7", 0.3),
        ("--length=4 --box=20 --tilt=90 --gap=0.2", 0.3),
        ("--length=40 --box=40,40,20 --radius-cv=0.3 --length-cv=0.6", 0.4),
        ("--length=40 --box=50,50,12 --periodic=xy", 0.35),
        pytest.param("--length=100 --box=160,160,40 --spacing=4", 0.4, marks=pytest.mark.slow),
        *(
            pytest.param(f"{layout} --seed={seed}", fraction, marks=pytest.mark.slow)
            for seed in range(5, 8)
            for layout, fraction in [
                ("--length=200 --box=100,100,30", 0.4),
                ("--length=60 --box=70 --tilt=90 --radius-cv=0.5 --length-cv=1", 0.3),
            ]
        ),
    ],
)
def test_a_packed_mat_is_dense_smooth_and_free_of_overlap(tmp_path, layout, fraction):
    data, report, radii = build(tmp_path, f"{MAT} {layout} --fraction={fraction} --pack")
    depth = 12 if "xy" in layout else data.size[2]
    reached = np.pi * radii**2 @ lengths_of(data) / (data.size[0] * data.size[1] * depth)
    assert reached == approx(fraction, abs=0.006)
    assert least_gap(data, radii) >= (0.2 if "gap" in layout else 0.1) - SLICING
    bending = np.max(curvatures(data) * (radii + radii.max()))
    assert bending <= 0.3
    bonds = np.vstack(bonds_of(data))
    steps = np.linalg.norm(bonds, axis=1)
    assert np.ptp(steps) < 1e-11 and f"\n{len(set(radii))} bond types" in data.text
    rise = np.mean((bonds[:, 2] / steps) ** 2)
    assert rise == approx(1 / 3, abs=0.1) if "tilt" in layout else rise < 0.07
    found = [reported(report, name) for name in ("volume fraction", "zz", "at most")]
    assert found == approx([reached, rise, bending], abs=6e-4)
    if "xy" in layout:
        assert data.position[:, 2].min() >= 1 and data.position[:, 2].max() <= 11


@pytest.mark.parametrize(
    "layout",
    [
        "--box=30,30,14 --fraction=0.4",
        "--box=24 --tilt=90 --fraction=0.3 --radius-cv=0.2 --classes=2",
    ],
)
def test_a_packed_mat_starts_without_a_warning_and_relaxes_in_lammps(tmp_path, layout):
    data, _, radii = build(tmp_path, f"{MAT} --length=30 {layout} --pack")
    deck = f"""
        atom_style molecular
        read_data made.data
        pair_style section/disk 0.6
        pair_coeff * * hamaker 20 0.2 radius 1
        variable section_potential string "hamaker 20 0.2"
        include made.data.coeffs
        run 0
        {show("pe", "ebond")}
        minimize/section 0 0 15 60
        {show("pe", "ebond")}
        write_dump all custom relaxed.dump xu yu zu modify sort id
    """
    result = run(tmp_path, deck, ranks=2)
    before, after = result.rows
    assert before[1] < 1e-15 and after[0] < min(0, before[0])
    assert all("not converged" in warning for warning in result.warnings())
    data.position = np.loadtxt(tmp_path / "relaxed.dump", skiprows=9)
    assert least_gap(data, radii) > 0


def test_a_packed_mat_follows_its_seed_on_every_machine_and_in_any_unit(tmp_path):
    mat = "build mat --radius={} --length={} --box={} --fraction=0.3 --tilt=90 --pack --seed={}"
    texts = [section(tmp_path, mat.format(1, 20, 20, seed)).stdout for seed in (7, 8)]
    assert (
        hashlib.sha256(texts[0].encode()).hexdigest()[:16] == "64579449e78f7b1e"
        and texts[0] != texts[1]
    )
    unit = 2.0**-30
    small, plain = (make(tmp_path, mat.format(u, 20 * u, 20 * u, 7)) for u in (unit, 1))
    assert small.position / unit == approx(plain.position, abs=1e-11)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        # Three million beads: only an early refusal meets the time limit of the tests.
        (f"{MAT} --length=80 --box=300 --fraction=0.6 --pack", "out of reach"),
        (f"{MAT} --length=40 --box=24 --fraction=0.55 --tilt=90 --pack", "out of reach"),
        ("build mat --size=2,1 --length=20 --box=30 --fibres=9 --pack", "round shape"),
        ("build mat --size=2,1 --length=20 --box=30 --fibres=9 --radius-cv=0.1", "round shape"),
        (f"{MAT} --length=20 --box=30 --fibres=9 --classes=3", "needs --radius-cv"),
        (f"{MAT} --length=20 --box=30 --fibres=9 --radius-cv=1 --classes=2", "more --classes"),
        (f"{MAT} --length=20 --box=30 --fibres=2 --radius-cv=0.2", "needs a fibre"),
        (f"{MAT} --length=20 --box=30 --fibres=9 --radius-cv=30", "from 0 to 1"),
    ],
)
def test_an_impossible_mat_is_refused(tmp_path, arguments, cause):
    assert cause in refusal(make, tmp_path, arguments)


def wavy_lines(seed, count, size):
    random, along = np.random.default_rng(seed), np.linspace(-15, 15, 31)[:, None]
    for _ in range(count):
        axis, across = np.linalg.qr(random.normal(size=(3, 2)))[0].T
        yield random.uniform(0, size, 3) + along * axis + np.sin(along / 4) * across


@pytest.mark.parametrize("options", ["", "--box=30", "--box=30 --periodic=xz --spacing=1.2"])
def test_a_scan_is_moved_apart_and_no_further(tmp_path, options):
    write_points(tmp_path, *wavy_lines(1, 40, 30))
    scan = f"build curves in.csv --radius=1 --smooth {options}"
    before, warned, _ = build(tmp_path, scan)
    after, report, _ = build(tmp_path, f"{scan} --pack")
    assert "overlap" in warned and least_gap(before, 1) == 0
    assert "warning" not in report and least_gap(after, 1) >= 0.1 - SLICING
    moves = np.linalg.norm(after.position - before.position, axis=1)
    assert moves.mean() < 1 and reported(report, "beads by") == approx(moves.max(), rel=0.01)
    assert lengths_of(after) == approx(lengths_of(before), rel=1e-12)


TURN = np.linspace(0, 2 * np.pi, 60)
RING = 12 * np.c_[np.cos(TURN), np.sin(TURN), 0 * TURN]
LINE = np.array([[0, 0, 0], [40, 0, 0]])


@pytest.mark.parametrize(
    ("curves", "options"),
    [
        ([LINE, LINE], ""),
        ([LINE, LINE[:, [1, 0, 2]] + [20, -20, 0], LINE[:, [1, 0, 2]] / 2], ""),
        ([RING, RING + [9, 0, 0]], ""),
        ([np.c_[25 * np.sin(TURN), 12 * np.sin(2 * TURN), 0 * TURN]], "--smooth"),
        (
            [LINE, LINE[:, [1, 0, 2]], LINE + [0, 9, 1], LINE[:, [1, 0, 2]] + [9, 0, 1.5]],
            "--box=40",
        ),
    ],
    ids=["twice", "flat", "rings", "eight", "endless"],
)
def test_hard_overlaps_are_parted(tmp_path, curves, options):
    write_points(tmp_path, *curves, np.array([[20, 20, 20], [26, 20, 20]]))
    scan = f"build curves in.csv --radius=1 {options}"
    before, after = (build(tmp_path, scan + pack)[0] for pack in ("", " --pack"))
    assert least_gap(before, 1) == 0 and least_gap(after, 1) >= 0.1 - SLICING
    assert after.fibres()[-1] == approx(before.fibres()[-1], abs=1e-12)
    types = [re.search(r"(\d+) bond types", data.text)[1] for data in (before, after)]
    assert int(types[1]) <= int(types[0]) + 4


def test_wrapped_points_are_followed_through_a_periodic_box(tmp_path):
    along = np.linspace(0, 25, 26)
    endless = np.c_[along, np.sin(2 * np.pi * along / 25), 0 * along + 3]
    lines = [*wavy_lines(2, 6, 25), endless]
    found = []
    for curves in (lines, [line % 25 for line in lines]):
        write_points(tmp_path, *curves)
        found.append(build(tmp_path, "build curves in.csv --radius=0.5 --box=25"))
    (whole, _, _), (wrapped, report, _) = found
    assert (wrapped.position - whole.position + 12.5) % 25 == approx(12.5) and "jump(s)" in report
    deck = "atom_style molecular\nread_data made.data\ninclude made.data.coeffs\nrun 0\n"
    assert run(tmp_path, deck + show("ebond", "atoms-bonds")).rows[0] == approx([0, 6], abs=1e-12)
