"""examples/network: a long run loses no atom, lets no fibre through another, and keeps its size."""

import re

import numpy as np
import pytest
from scipy.spatial import cKDTree

from tests.support.command import read_csv
from tests.support.examples import run_script

FIBRES, BEADS, DIAMETER = 200, 11, 2


def run_example(folder, ranks, steps):
    done, out = run_script(folder, "network/run", ranks, steps)
    # The style would warn of an overlap at any step.
    assert done.returncode == 0 and "WARNING" not in done.stdout, done.stdout + done.stderr
    return out


def least_distance(frame):
    """Between points on the centre lines of different fibres, without the style's help."""
    lines = frame.splitlines()
    low, high = np.loadtxt(lines[4:7]).T
    beads = np.loadtxt(lines[8:])[:, 2:].reshape(FIBRES, BEADS, 3)
    # Corner cutting converges on the quadratic B-spline; the ends stay.
    for _ in range(3):
        behind, ahead = beads[:, :-1], beads[:, 1:]
        cut = np.stack([3 * behind + ahead, behind + 3 * ahead], axis=2).reshape(FIBRES, -1, 3) / 4
        beads = np.concatenate([beads[:, :1], cut[:, 1:-1], beads[:, -1:]], axis=1)
    # Ends are flat, so their last points may come closer than a diameter.
    points = beads[:, 2:-2]
    period = high - low
    # Twice, since a tiny negative number wraps to the period itself.
    tree = cKDTree(points.reshape(-1, 3) % period % period, boxsize=period)
    near = tree.sparse_distance_matrix(tree, 1.6 * DIAMETER, output_type="ndarray")
    return near["v"][near["i"] // points.shape[1] != near["j"] // points.shape[1]].min()


def check_mat(out, every):
    frames = (out / "mat.dump").read_text().split("ITEM: TIMESTEP\n")[1:]
    assert len(frames) == 101
    assert min(least_distance(frame) for frame in frames[::every]) > DIAMETER
    history = read_csv(out / "history.csv")
    assert history["least_gap"].min() > 0.15  # where overlap begins
    assert (out / "network.png").stat().st_size > 10000
    return history


def test_the_first_steps(tmp_path):
    history = check_mat(run_example(tmp_path, 1, 200), every=100)
    assert history["adhesion"][-1] < history["adhesion"][0] < 0


@pytest.mark.slow
def test_endurance(tmp_path):
    out = run_example(tmp_path, 2, 100000)
    history = check_mat(out, every=1)
    assert history["contact"][0] < 0.05 and history["contact"][-1] > 0.8
    assert history["temperature"][-20:].mean() == pytest.approx(0.5, rel=0.05)
    log = (out / "network.log").read_text()
    assert "Dangerous builds = 0" in log
    early, late = map(float, re.findall(r"Maximum resident set size: ([\d.]+)", log))
    assert late < 1.02 * early
