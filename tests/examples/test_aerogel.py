"""examples/aerogel runs through at its own time step, and no two fibres ever overlap."""

import numpy as np
import pytest

from tests.support.command import read_csv
from tests.support.examples import run_script
from tests.support.overlaps import overlapping_fibres, snapshots

RADII = (1.5, 2, 2.5, 3)


@pytest.mark.slow
def test_it_is_pressed_and_let_go_without_an_overlap(tmp_path):
    done, out = run_script(tmp_path, "aerogel/run", 2)
    # The style would warn of an overlap at any step.
    assert done.returncode == 0 and "overlap" not in done.stdout, done.stdout + done.stderr
    frames = list(snapshots(out / "aerogel.dump"))
    assert len(frames) == 14
    assert not any(overlapping_fibres(*frame, RADII) for frame in frames)

    history = read_csv(out / "history.csv")
    turn = history["solid"].argmax()
    assert history["solid"][turn] == pytest.approx(21, abs=0.1)
    assert history["least_gap"].min() > 0.05
    assert history["pressure"][turn] > 3 * np.abs(history["pressure"][:20]).mean()
    assert history["adhesion"][turn] < 2 * history["adhesion"][19] < 0
    assert (out / "aerogel.png").stat().st_size > 10000


def test_it_refuses_a_wrong_argument(tmp_path):
    done, _ = run_script(tmp_path, "aerogel/run", "two")
    assert done.returncode == 2 and "usage" in done.stderr
