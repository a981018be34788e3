"""Ends that lie side by side at a slight tilt, as in a bundle, against sums over both surfaces."""

import numpy as np
import pytest

from tests.reference.bodies import energy, shift_to_gap
from tests.support.scenes import between, body, error, measure_scenes, pair_scenes, rod

X, Y, Z = np.eye(3)
slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("shell 2", "shell 2"),
        pytest.param("radius 5", "radius 5", marks=slow),
        pytest.param("radius 2", "radius 6", marks=slow),
    ],
)
@pytest.mark.parametrize(("shift", "tolerance"), [(0.1, 0.005), (0.4, 0.1)])
def test_a_tilt_that_shifts_the_end_by_a_part_of_the_gap(tmp_path, first, second, shift, tolerance):
    random = np.random.default_rng(3)
    radius = max(body(words).size[0] for words in (first, second))
    one, length, poses = rod(first, 0 * X, X, 5 * radius + 14), 5 * radius + 20, []
    gaps = (0.95, 1.3) if "shell" in first else (0.75, 1.1)
    for way, stagger in [(1, 0), (1, 0.4), (1, -0.7), (-1, 1.5), (-1, 0.5)]:
        turn = random.uniform(0, 2 * np.pi)
        axis = X + shift * gaps[0] / radius * (np.cos(turn) * Y + np.sin(turn) * Z)
        other = rod(second, stagger * radius * X, way * axis, length)
        poses += [(one, other.moved(shift_to_gap(one, other, Y, gap) * Y)) for gap in gaps]
    got = measure_scenes(tmp_path, pair_scenes(poses), between(*poses[0])).energies
    want = np.array([energy(*pose, fineness=0.7) for pose in poses])
    assert max(map(error, got.reshape(-1, 2), want.reshape(-1, 2))) < tolerance
