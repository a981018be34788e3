"""A thin fibre that is pushed into a tube's mouth meets a wall, and no false well before it."""

import numpy as np
import pytest

from tests.reference.bodies import energy
from tests.support.scenes import between, body, measure_scenes, pair_scenes, rod

X, Y, Z = np.eye(3)
TUBES = ["shell 4", "shell 12", "radius 6 inner 4", "radius 12 inner 8", "radius 20 inner 5"]
QUICK = [(1, "shell 4", 10), (3, "shell 12", 10)]
CASES = [(radius, tube, cutoff) for radius in (1, 3) for tube in TUBES for cutoff in (3, 10, 40)]
DEPTHS = np.arange(-3, 5, 0.2)


def approaches(radius, bore):
    """The place of the thin fibre's face across the mouth, and its direction."""
    for aside in np.unique(np.linspace(0, bore - radius - 0.9, 3)):
        for lean in (0 * Y, 0.05 * Z, -0.3 * Y, 0.6 * Z):
            yield aside * Y, lean - X


@pytest.mark.parametrize(
    ("radius", "words", "cutoff"),
    [pytest.param(*case, marks=() if case in QUICK else pytest.mark.slow) for case in CASES],
)
def test_a_thin_fibre_finds_no_false_well(tmp_path, radius, words, cutoff):
    tube = rod(words, 0 * X, X, 3 * body(words).size[0] + 20)
    scans = [
        [rod(f"radius {radius}", depth * X + aside, axis, 30) for depth in DEPTHS]
        for aside, axis in approaches(radius, tube.size[-1])
    ]
    scenes = pair_scenes([(tube, thin) for scan in scans for thin in scan], (10, 5))
    got = measure_scenes(tmp_path, scenes, between(tube, scans[0][0], cutoff))
    energies = got.energies.reshape(len(scans), -1)
    deepest = energies.argmin(axis=1)
    true = np.array([energy(tube, scan[n]) for scan, n in zip(scans, deepest, strict=True)])
    assert np.all(energies.min(axis=1) > 1.3 * true)
    assert np.all(energies[:, -1] > 1e4 * np.abs(true))
    # The wall has no pocket that could hold the fibre.
    on_wall = np.maximum.accumulate(energies > np.abs(true)[:, None], axis=1)
    assert np.all(np.diff(energies)[on_wall[:, :-1]] > 0)
