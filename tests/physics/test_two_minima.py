"""Laws with several minima: the report, the choice of sections, and the warning of too few."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.support.fibres import line
from tests.support.models import LJ, Pair
from tests.support.runs import run, show
from tests.support.systems import BEAMS, HEATED, system
from tests.support.tables import parallel_law, tabulate

slow = pytest.mark.slow
DLVO = "--hamaker=10,0.3 --yukawa=0.7,1 --density=1 --cutoff=20"
SHAPES = ["--radius=2", "--radius=4 --inner=3", "--shell=3"]


def extrema(report):
    found = re.findall(r"(minimum|barrier) +(\S+), at a gap of (\S+)", report)
    return [(kind, float(energy), float(gap)) for kind, energy, gap in found]


def sliding(folder, style, touch, gap=0.2, ranks=1):
    """The sliding and the normal force on a crossing fibre at five places, and the warnings."""
    beads = system(
        [line([0, 0, 0], [1, 0, 0], 80, 21), line([0, 0, touch + gap], [0, 1, 0], 80, 21)]
    )
    deck = beads.read(folder) + f"pair_style {style}\npair_coeff * * table t.section K\n"
    step = "run 0 post no\n" + show("fcm(upper,x)", "fcm(upper,z)")
    step += "displace_atoms upper move 0.25 0 0 units box\n"
    result = run(folder, deck + "group upper molecule 2\n" + 5 * step, ranks=ranks)
    return *result.rows.T, result.warnings()


def test_a_crossing_slides_freely_in_the_primary_minimum(tmp_path):
    """48 sections a bead give -19.51."""
    tabulate(tmp_path, f"{DLVO} --radius=2")
    along, normal, warnings = sliding(tmp_path, "section/disk 20", 4)
    assert normal == approx(-19.51, abs=0.005)
    assert np.abs(along).max() < 1e-3 and not warnings


@pytest.mark.parametrize(
    ("shape", "style", "touch"),
    [
        ("--radius=4 --inner=3 --radius2=4 --inner2=3", "section/disk 20", 8),
        pytest.param("--size=4,2", "section/rect 20 axis 0 0 1", 2, marks=slow),
    ],
)
def test_other_shapes_get_enough_sections(tmp_path, shape, style, touch):
    tabulate(tmp_path, f"{DLVO} {shape}")
    _, want, _ = sliding(tmp_path, f"{style} sections 200", touch)
    _, normal, warnings = sliding(tmp_path, style, touch)
    assert normal == approx(want, rel=0.01) and not warnings


@pytest.mark.parametrize("ranks", [1, 2])
def test_too_few_sections_warn_once_and_only_in_the_narrow_gap(tmp_path, ranks):
    tabulate(tmp_path, f"{DLVO} --radius=2")
    _, normal, (warning,) = sliding(tmp_path, "section/disk 20 sections 2", 4, ranks=ranks)
    assert np.ptp(normal) > 10 and "Raise the keyword sections" in warning
    assert not sliding(tmp_path, "section/disk 20 sections 2", 4, 10, ranks)[2]


def test_an_overlap_in_an_earlier_run_does_not_hide_too_few_sections(tmp_path):
    tabulate(tmp_path, f"{DLVO} --radius=2")
    beads = system([line([0, 0, 0], [1, 0, 0], 80, 21), line([0, 0, 3.9], [0, 1, 0], 80, 21)])
    deck = beads.read(tmp_path) + "pair_style section/disk 20 sections 2\n"
    deck += "pair_coeff * * table t.section K\ngroup upper molecule 2\nrun 0\n"
    deck += "displace_atoms upper move 0 0 0.3 units box\nrun 0\n"
    overlap, spacing = run(tmp_path, deck, ranks=2).warnings()
    assert "overlap" in overlap and "Raise the keyword sections" in spacing


@pytest.mark.parametrize(
    "shape",
    ["radius 2", "shell 2", pytest.param("radius 2 inner 1.5", marks=slow), "size 3 4"],
)
def test_ordinary_runs_have_enough_sections(tmp_path, shape):
    """Warm fibres fall together."""
    fibres = [line([0, 0, 5.2 * n], [1, 0.4 * n * n, 0], 25.6, 9) for n in range(3)]
    beads = system(fibres, atom_style="angle", half=(40, 40, 40))
    deck = beads.read(tmp_path) + BEAMS + Pair((shape,)).commands(potential=LJ) + HEATED
    deck += "mass * 10\nfix move all nve\nrun 0\n" + show("evdwl") + "run 500\n" + show("evdwl")
    result = run(tmp_path, deck)
    assert result.rows[1] < result.rows[0] < 0
    assert all("tilts over" in warning for warning in result.warnings())  # as warm ribbons do


def test_the_report_has_each_minimum_and_barrier(tmp_path):
    """Against parabolas through the energies of parallel fibres in LAMMPS."""
    found = extrema(tabulate(tmp_path, f"{DLVO} --radius=2"))
    assert [kind for kind, _, _ in found] == ["minimum", "barrier", "minimum"]
    commands = "pair_style section/disk 20\npair_coeff * * table t.section K\n"
    for kind, energy, gap in found:
        gaps = gap * np.array([0.998, 1, 1.002])
        bend, slope, value = np.polyfit(
            gaps / gap - 1, parallel_law(tmp_path, commands, 4, gaps)[0], 2
        )
        assert (bend > 0) == (kind == "minimum")
        assert abs(slope / (2 * bend)) < 1e-4 and value == approx(energy, rel=1e-5)


@pytest.mark.parametrize("shape", [*SHAPES, pytest.param("--size=3,2", marks=slow)])
def test_ordinary_laws_report_no_further_minima(tmp_path, shape):
    deck = "region box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\npair_style lj/cut 3\n"
    run(tmp_path, deck + "pair_coeff 1 1 1 1\npair_write 1 1 300 r 0.3 3 p.table P\n")
    for potential in (
        "--lj=1,1 --cutoff=6",
        "--lj=1,1 --cut=2.5",
        "--lj=1,1 --switch=2,3",
        "--lj=1,1 --cut=1.122462048309373 --shift",
        "--morse=0.7,5,1.2 --cut=3 --shift",
        "--pair-table=p.table",
    ):
        assert extrema(tabulate(tmp_path, f"{potential} {shape} --density=1")) == [], potential


def test_a_table_for_pair_style_table_holds_the_primary_minimum(tmp_path):
    (_, energy, gap), *_ = extrema(tabulate(tmp_path, f"{DLVO} --radius=2 --format=pair"))
    rows = np.loadtxt(tmp_path / "t.section", skiprows=8)
    assert rows[0, 1] < 4 + gap
    assert np.interp(4 + gap, rows[:, 1], rows[:, 2]) == approx(energy, rel=1e-2)


def test_a_primary_minimum_inside_a_pair_table_s_start_is_told(tmp_path):
    deck = "region box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\n"
    deck += "pair_style hybrid/overlay lj/cut 20 yukawa 1 20\npair_coeff 1 1 yukawa 0.7\n"
    deck += "pair_coeff 1 1 lj/cut 347.5 0.3\n"
    run(tmp_path, deck + "pair_write 1 1 8000 r 0.2 20 p.table P\n")
    report = tabulate(tmp_path, "--pair-table=p.table --radius=2 --density=1")
    assert len(extrema(report)) == 3 and "extended inwards" in report
