"""The pull-off examples, against the reference files and an independent elastica."""

import re
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from tests.reference.elastica import Elastica, disk_shifts, line_force, rect_shifts
from tests.support.command import read_csv
from tests.support.examples import run_script
from tests.support.paths import DATA, EXAMPLES
from tests.support.refusals import refusal
from tests.support.runs import run

DISKS = EXAMPLES / "pulloff" / "in.pulloff"
RECTS = EXAMPLES / "pulloff_rect" / "in.pulloff_rect"
SIGMA = 1 / (200 * 5 ** (5 / 6))
CASE2 = dict(sigma=SIGMA, epsilon=5e9, length=2.5, young=1e5, radius=0.02)
SHORT = dict(length=0.8, beads=27)
slow = pytest.mark.slow


@dataclass
class Pull:
    output: str
    rows: np.ndarray
    law: np.ndarray
    beads: np.ndarray  # by frame, fibre, bead and column


def start(folder, deck=DISKS, ranks=1, **variables):
    words = [word for item in variables.items() for word in ("-var", item[0], str(item[1]))]
    return run(folder, deck.read_text(), ranks, arguments=words, timeout=900).output


def pull(folder, out="rows.csv", **settings):
    output = start(folder, out=out, **settings)
    assert "WARNING" not in output, output[-2000:]
    rows = read_csv(folder / out)
    assert np.all(np.diff(rows["t"]) > 0)
    lines = [line.split() for line in (folder / f"{out}.dump").read_text().splitlines()]
    beads = np.array([line for line in lines if len(line) == 10], float)
    return Pull(output, rows, read_csv(folder / f"{out}.law"), beads.reshape(len(rows), 2, -1, 10))


def compare_with_elastica(found, shifts, inertia, depth, values):
    force = line_force(shifts, values["epsilon"], values["sigma"])
    model = Elastica(force, values["young"] * inertia, values["length"], values["sigma"], depth)
    rows, gaps = found.rows, found.beads[:, 0, :, 4] - found.beads[:, 1, :, 4] - depth
    assert rows["t"][-1] == pytest.approx(
        model.pull_off(gaps[-1], rows["centre_gap"][-1]), rel=4e-3
    )
    # The elastica's law is for endless fibres, which shows while the ends still touch.
    chosen = np.flatnonzero((rows["t"] > 3 * rows["t"][0]) & (rows["t"] < 0.98 * rows["t"][-1]))
    assert len(chosen) > 10
    for row in chosen[::3]:
        assert rows["force"][row] == pytest.approx(
            model.force_at(rows["t"][row], gaps[row]), rel=0.01
        )
    peak = found.law["line_force"].max()
    assert found.law["line_force"] == pytest.approx(force(found.law["gap"]), 2e-3, 2e-3 * peak)


@pytest.mark.parametrize("case", [1, 2, 3])
def test_case_follows_the_reference(tmp_path, case):
    found = pull(tmp_path, **({} if case == 2 else {"case": case}))
    rows, reference = found.rows, read_csv(DATA / f"pulloff_case{case}.csv")
    assert rows.dtype.names == reference.dtype.names
    assert rows["force"].max() == pytest.approx(reference["force"].max(), rel=0.02)
    assert rows["t"][-1] == pytest.approx(reference["t"][-1], rel=0.015)

    late = reference[(reference["t"] > 0.003) & (reference["t"] < 0.99 * rows["t"][-1])]
    assert np.interp(late["t"], rows["t"], rows["force"]) == pytest.approx(late["force"], rel=0.01)
    for column, tolerance in (
        ("centre_gap", dict(rel=0.01)),
        ("centre_line_force", dict(abs=0.04)),
        ("centre_curvature", dict(abs=0.005)),
    ):
        ours = CubicSpline(rows["t"], rows[column])(late["t"])
        assert ours == pytest.approx(late[column], **tolerance), column

    said = re.findall(r"^> \D+ force (\S+) at t = (\S+)$", found.output, re.MULTILINE)
    expected = [[row["force"], row["t"]] for row in rows[[rows["force"].argmax(), -1]]]
    assert np.array(said, float) == pytest.approx(np.array(expected), rel=5e-3)


@pytest.mark.parametrize(
    "overrides",
    [
        dict(length=1.2, young=3e4, radius=0.025, beads=51),
        dict(length=1.5, sigma=0.004, epsilon=2e8),
        pytest.param(dict(length=5), marks=slow),
        pytest.param(dict(length=0.8, young=2e3), marks=slow),
        pytest.param(dict(young=1e7), marks=slow),
        pytest.param(dict(length=0.5, radius=0.005), marks=slow),
        pytest.param(dict(length=4, radius=0.1, sigma=5e-4, epsilon=1e12), marks=slow),
        pytest.param(dict(length=1, beads=101), marks=slow),
    ],
    ids=str,
)
def test_other_values_follow_the_elastica(tmp_path, overrides):
    values = CASE2 | overrides
    radius = values["radius"]
    found = pull(tmp_path, **overrides)
    compare_with_elastica(found, disk_shifts(radius), np.pi * radius**4 / 4, 2 * radius, values)


@pytest.mark.parametrize(
    "overrides",
    [dict(length=1, width=0.04, height=0.015), pytest.param({}, marks=slow)],
    ids=str,
)
def test_rectangles_follow_the_elastica(tmp_path, overrides):
    values = CASE2 | dict(width=0.06, height=0.03) | overrides
    width, height = values["width"], values["height"]
    found = pull(tmp_path, deck=RECTS, driver=DISKS, **overrides)
    compare_with_elastica(found, rect_shifts(width, height), width**3 * height / 12, width, values)


def assert_same_curve(rows, other, force_unit=1):
    assert other["t"][-1] == pytest.approx(rows["t"][-1], rel=3e-3)
    ours = np.interp(rows["t"], other["t"], other["force"]) / force_unit
    assert ours == pytest.approx(rows["force"], rel=5e-3)


@pytest.mark.parametrize("metre, joule", [(1e-6, 1e-21), (1e4, 1e7)])
def test_units_change_nothing(tmp_path, metre, joule):
    values = CASE2 | SHORT
    scaled = values | {name: values[name] * metre for name in ("sigma", "length", "radius")}
    # The density stays 1, so epsilon stands for epsilon times its square.
    scaled |= dict(epsilon=5e9 * joule / metre**6, young=1e5 * joule / metre**3)
    assert_same_curve(pull(tmp_path, **values).rows, pull(tmp_path, **scaled).rows, joule / metre)


@pytest.mark.parametrize("length, beads", [(0.3, 11), (0.5, 17)])
def test_two_ranks_agree_and_replace_old_files(tmp_path, length, beads):
    tiny = dict(length=length, beads=beads, out="with space.csv")
    assert_same_curve(pull(tmp_path, **tiny).rows, pull(tmp_path, ranks=2, **tiny).rows)


@pytest.mark.parametrize("law, peak", [("app", 0.178952), ("issip", 0.181303)])
def test_approximate_laws_reach_their_peak_line_force(tmp_path, law, peak):
    assert pull(tmp_path, law=law, **SHORT).law["line_force"].max() == pytest.approx(peak, rel=5e-3)


def test_rigid_fibres_part_along_the_law(tmp_path):
    found = pull(tmp_path, young=1e9, length=0.4, beads=6)
    assert "without a snap" in found.output
    expected = 0.4 * line_force(disk_shifts(0.02), 5e9, SIGMA)(0.4 * found.rows["t"])
    assert found.rows["force"] == pytest.approx(expected, abs=0.01 * expected.max())
    assert found.rows["centre_gap"][-1] == pytest.approx(2 * 8.40995e-4, rel=0.01)


def test_soft_fibres_stay_symmetric(tmp_path):
    x, y = np.moveaxis(pull(tmp_path, young=1.5e3).beads[..., 3:5], -1, 0)
    assert x[:, 0] == pytest.approx(x[:, 1], abs=1e-3)
    assert y[:, 0] == pytest.approx(-y[:, 1], abs=1e-3)


def test_a_step_without_equilibrium_is_an_error(tmp_path):
    assert "no equilibrium" in refusal(start, tmp_path, young=1e15)


def test_adhesion_near_the_rounding_of_the_bonds_still_finishes(tmp_path):
    assert "> Pull-off" in start(tmp_path, epsilon=1e3)


def test_too_few_beads_warn_and_still_finish(tmp_path):
    output = start(tmp_path, length=0.8, beads=8)
    assert "WARNING: 8 beads" in output and "> Pull-off" in output


@pytest.mark.parametrize(
    "name, value",
    [(name, -1) for name in CASE2]
    + [("case", 4), ("case", "two"), ("law", "best"), ("sigma", 0), ("young", "steel")]
    + [("beads", 4), ("beads", 40.5), ("beads", 1e6), ("width", 0), ("height", -1)],
)
def test_bad_value_is_named(tmp_path, name, value):
    deck = RECTS if name in ("width", "height") else DISKS
    assert name in refusal(start, tmp_path, deck, **{name: value})
    assert not list(tmp_path.glob("*.csv*"))


def draw(folder, script, *arguments):
    """The finished script, and the names of its pictures."""
    done, out = run_script(folder, script, *arguments)
    return done, {picture.name for picture in out.glob("*.png")}


SHORT_RECT = ("pulloff_rect/run", "-var", "length", "0.4", "-var", "beads", "15")


def test_run_script_draws(tmp_path):
    done, pictures = draw(tmp_path, *SHORT_RECT)
    assert done.returncode == 0 and "Pull-off:" in done.stdout, done.stderr
    assert pictures == {"rect_force.png", "rect_stages.png", "rect_centre.png"}


def test_run_script_without_matplotlib_still_runs(tmp_path, monkeypatch):
    (tmp_path / "matplotlib.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    done, pictures = draw(tmp_path, *SHORT_RECT)
    assert done.returncode == 0 and not pictures, done.stderr
    assert "Pull-off:" in done.stdout and "plots were skipped" in done.stdout


def test_run_script_shows_why_lammps_failed(tmp_path):
    done, _ = draw(tmp_path, "pulloff_rect/run", "-var", "young", "0")
    assert done.returncode == 1 and "young must be positive" in done.stderr


@slow
def test_all_cases_and_laws_are_overlaid(tmp_path):
    done, pictures = draw(tmp_path, "pulloff/run", "--all")
    assert done.returncode == 0 and done.stdout.count("Pull-off:") == 9, done.stderr
    assert {"overlay.png", "case2_exact_stages.png"} <= pictures


@slow
@pytest.mark.parametrize("script", ["pulloff/run", "pulloff_rect/run"])
def test_run_script_as_documented(tmp_path, script):
    done, pictures = draw(tmp_path, script)
    assert done.returncode == 0 and "First peak:" in done.stdout and len(pictures) == 3, done.stderr
