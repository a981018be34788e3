"""examples/yarn: friction gives a yarn a strength that grows with the length of its tubes."""

import numpy as np
import pytest

from tests.support.examples import run_script

TAU, CONTACTS, AREA, GPA = 0.001, 42, 19 * np.sqrt(3) / 2 * 16.72**2, 160.2


def strengths(folder, steps, *lengths):
    """Without and with friction, for each length."""
    done, out = run_script(folder, "yarn/run", steps, *lengths)
    assert done.returncode == 0 and "WARNING" not in done.stdout, done.stdout + done.stderr
    assert (out / "yarn.png").stat().st_size > 10000
    return np.loadtxt(out / "strength.csv", delimiter=",", skiprows=1, usecols=2).reshape(-1, 2).T


def test_a_quick_pull(tmp_path):
    without, rubbing = strengths(tmp_path, 400, 200)
    assert rubbing > 1.05 * without > 0


@pytest.mark.slow
def test_friction_adds_strength_in_proportion_to_length(tmp_path):
    """Neighbours overlap by s and by L - s. The shorter overlap slides, and is L/4 on average."""
    lengths = np.array([200, 800])
    without, rubbing = strengths(tmp_path, 4000, *lengths)
    assert without[1] == pytest.approx(without[0], rel=0.1)
    assert rubbing - without == pytest.approx(GPA * TAU * CONTACTS * lengths / 4 / AREA, rel=0.2)


def test_bad_arguments_are_refused(tmp_path):
    done, _ = run_script(tmp_path, "yarn/run", 1000, "long")
    assert done.returncode == 2 and "usage" in done.stderr
