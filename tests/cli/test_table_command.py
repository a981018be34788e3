"""`section table`: its help, its refusals, and its tables over wide ranges of sizes."""

import subprocess

import numpy as np
import pytest

from tests.support.command import law, section
from tests.support.refusals import refusal
from tests.support.tables import TUBE, figure, tabulate

DISK = "--radius=2 --density=1"


def test_example_in_the_help(tmp_path):
    text = section(None, "table --help").stdout
    example = text.split("example:\n")[1]
    report = subprocess.check_output(["sh", "-e", "-c", example], cwd=tmp_path, text=True)
    assert "pair_coeff I J table tubes.section CNT_10_10" in report
    assert figure(report, "force error") < 1e-4
    assert (tmp_path / "tubes.section").stat().st_size < 1e6


def test_table_on_standard_output(tmp_path):
    done = section(tmp_path, f"table {TUBE} --key=K --units=lj")
    assert done.stdout.startswith("# DATE: ") and done.stdout.endswith("end K\n")
    assert "force error" in done.stderr and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (f"--cut=3 {DISK}", "a potential that is not zero is required"),
        (f"--lj=1,1 {DISK}", "a range is required"),
        ("--lj=1,1 --cut=3 --density=1", "a shape is required"),
        ("--lj=1,1 --cut=3 --radius=2", "--density"),
        (f"--lj=1,-1 --cut=3 {DISK}", "SIGMA must be positive"),
        (f"--lj=nan,1 --cut=3 {DISK}", "--lj"),
        (f"--power=6,-1,12 --cut=3 {DISK}", "lacks its K"),
        (f"--power=60,1 --cut=3 {DISK}", "from 1 to 48"),
        (f"--yukawa=1,-1 --cut=3 {DISK}", "KAPPA"),
        (f"--lj=1,1 --switch=3,2 {DISK}", "R1 less than R2"),
        (f"--lj=1,1 --cutoff=3 --shift {DISK}", "--shift needs --cut"),
        (f"{TUBE} --cutoff=3", "--cutoff"),
        (f"{TUBE} --inner=2", "--inner"),
        (f"{TUBE} --size2=1,1", "no law between a round section and a rectangle"),
        (f"{TUBE} --shell2=1", "--density2"),
        (f"{TUBE} --law=app", "need --cutoff"),
        (f"{TUBE} --colour=red", "--colour"),
        ("--hamaker=1,1 --cut=3 --shell=2", "which a shell lacks"),
        (f"--lj=1,3e-10 --cutoff=1e-8 {DISK}", "check the units"),
        (f"--lj=1e300,1 --cut=3 {DISK}", "overflows"),
        (f"--morse=1,1e4,1 --cut=3 {DISK}", "overflows"),
        ("--lj=1,1 --cut=3 --point --density=1", "takes no density"),
        (f"{TUBE} --point2 --density2=1", "takes no density"),
        ("--lj=1,1 --cut=3 --point --radius2=1", "--density is required"),
        (f"{TUBE} --sphere=1", "no other shape"),
        (f"{TUBE} --sphere-shell2=1", "--density2"),
        (f"{TUBE} --sphere2=1 --inner2=1", "use --sphere-shell2"),
        (f"{TUBE} --point2 --format=pair", "two fibres or two particles"),
        (f"--lj=1,1 --cutoff=3 {DISK} --point2 --law=app", "for solid disks"),
        ("--hamaker=1,1 --cut=3 --radius=2 --point2", "which a point lacks"),
        ("--hamaker=1,1 --cut=3 --sphere-shell=2", "which a spherical shell lacks"),
        (f"--pair-table=missing {DISK}", "missing"),
    ],
)
def test_refusals(tmp_path, words, message):
    assert message in refusal(tabulate, tmp_path, words)
    assert not list(tmp_path.iterdir())


def pair_table(rows=200):
    distances = [0.4 + 2.1 * i / (rows - 1) for i in range(rows)]
    return ["# UNITS: lj", "P", f"N {rows}", ""] + [
        f"{i} {r} {4 * (r**-12 - r**-6)} {24 * (2 * r**-13 - r**-7)}"
        for i, r in enumerate(distances, 1)
    ]


@pytest.mark.parametrize(
    ("line", "new", "message"),
    [
        (1, "# UNITS: metal", "UNITS: metal"),
        (3, "N 200 LOG 1 2", "'LOG' is not one of"),
        (3, "N 99999999999", "N must be a whole number"),
        (50, "46 0.9 1,5 2", "expected four numbers"),
        (50, "46 0.1 1 2", "distances must rise"),
        (50, "46 0.875 nan 2", "out of range"),
        (204, "", "truncated: it has 199 of 200 rows"),
    ],
)
def test_damaged_pair_tables(tmp_path, line, new, message):
    lines = pair_table()
    lines[line - 1] = new
    (tmp_path / "p.table").write_text("\n".join(lines) + "\n")
    said = refusal(tabulate, tmp_path, f"--pair-table=p.table {DISK}")
    assert f"p.table, line {line}: " in said and message in said


def test_pair_table_as_windows_saves_it(tmp_path):
    (tmp_path / "p.table").write_text("\r\n".join(pair_table(2000)).replace(" ", "\t"), "utf-16")
    reports = [tabulate(tmp_path, words) for words in (f"--pair-table=p.table {DISK}", TUBE)]
    assert figure(reports[0], "peak force") == pytest.approx(figure(reports[1], "peak force"), 1e-6)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("shape", "cutoff"),
    [
        ("--radius=0.5", 1),
        ("--radius=1e5", 1),
        ("--radius=5 --inner=4.9999", 4),
        slow("--radius=0.5", 50),
        slow("--radius=1e5 --radius2=0.5", 1e4),
        slow("--radius=1e3", 1e5),
        slow("--radius=300 --inner=250 --radius2=10 --inner2=3", 600),
        slow("--shell=1e5", 30),
    ],
)
def test_wide_ranges_keep_accuracy_and_size(tmp_path, shape, cutoff):
    report = tabulate(tmp_path, f"--lj=1,1 {shape} --density=1 --cutoff={cutoff}")
    assert figure(report, "force error") < 1e-4
    assert (tmp_path / "t.section").stat().st_size < 1e6


def test_a_steep_wall_keeps_its_accuracy(tmp_path):
    report = tabulate(tmp_path, "--morse=1,12,1 --cut=3 --shift --radius=3 --density=1")
    assert figure(report, "force error") < 1e-4


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_random_round_sections(tmp_path, seed):
    random = np.random.default_rng(seed)
    sigma = random.choice([1, 3.4e-10])
    radii = sigma * 0.5 * 2e5 ** random.random(2)
    words = f"--lj={sigma**2},{sigma}"
    for suffix, radius in zip(("", "2"), radii, strict=True):
        bore = radius * (1 - 1e-4 ** random.random())
        solid = f"--radius{suffix}={radius}"
        shapes = [solid, f"{solid} --inner{suffix}={bore}", f"--shell{suffix}={radius}"]
        words += f" {random.choice(shapes)} --density{suffix}={sigma**-3}"
    cutoff = 1.5 * sigma * (60 * radii.max() / sigma) ** random.random()
    assert figure(tabulate(tmp_path, f"{words} --cutoff={cutoff}"), "force error") < 1e-4


@pytest.mark.parametrize("size", ["30,10", slow("3000,1000")])
def test_size_of_rectangle_tables(tmp_path, size):
    report = tabulate(tmp_path, f"--lj=1,1 --size={size} --density=1 --cutoff={size.split(',')[0]}")
    assert figure(report, "energy error") < 5e-4
    assert (tmp_path / "t.section").stat().st_size < 16e6


@pytest.mark.slow
def test_steepest_wall_over_the_widest_span(tmp_path):
    """It takes the most knots, which must still fit the limit of a file."""
    tabulate(tmp_path, "--power=24,-1,48,1 --shell=2 --density=1 --cutoff=4e7")
    knots = figure((tmp_path / "t.section").read_text(), "grid side")
    assert 3000 < knots <= 4096


def test_si_units_against_the_disk_cylinder_law(tmp_path):
    sigma, hamaker, pi_squared = 3e-10, 1e-19, 9.869604401089358
    report = tabulate(
        tmp_path, f"--hamaker={hamaker},{sigma} --radius=3e-9 --cutoff=3e-7", units="si"
    )
    gap = figure(report, "rest gap") / sigma
    reduced = law("disk-cylinder", lj="0.25,1", gap=gap, radius1=10, radius2=10)
    wanted = -reduced * hamaker / pi_squared / sigma
    assert figure(report, "adhesion energy") == pytest.approx(wanted, rel=2e-6)
