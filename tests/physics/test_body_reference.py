"""The reference for bodies in any pose, against figures that it had no part in."""

import numpy as np
import pytest
from pytest import approx

from tests.reference.bodies import energy, gap, overlap
from tests.reference.poses import read_rows
from tests.support.overlaps import overlapping_fibres
from tests.support.scenes import body, error, rod

ROWS = read_rows("poses.jsonl")


@pytest.mark.parametrize(
    "rows", [ROWS[::7], pytest.param(ROWS, marks=pytest.mark.slow)], ids=["some", "all"]
)
def test_it_gives_the_rows_of_another_program(rows):
    for row in rows:
        assert error([energy(*pose) for pose in row.poses()], row.energies) < 1e-4, row.name
        assert [gap(*pose) for pose in row.poses()] == approx(row.gaps, abs=2e-5), row.name


def test_the_stored_random_rows_are_its_own():
    for row in read_rows("poses_random.jsonl")[::41]:
        assert energy(*row.poses()[-1]) == approx(row.energies[-1], rel=1e-5), row.name


@pytest.mark.parametrize(("outer", "inner"), [("radius 5", "radius 3"), ("sphere 5", "sphere 3")])
def test_a_hollow_body_is_a_difference_of_solids(outer, inner):
    other = rod("shell 2", np.array([7, 1, 2]), [1, 1, 1], 9)
    whole, core, hollow = (
        energy(body(words, length=10), other) for words in (outer, inner, f"{outer} inner 3")
    )
    assert hollow == approx(whole - core, rel=1e-5)


def test_rims_at_a_right_angle_overlap_once_they_pass_each_other():
    def elbow(standoff):
        return [rod("radius 2", standoff * axis, axis, 20) for axis in np.eye(3)[:2]]

    assert gap(*elbow(2.001)) == approx(0.001 * np.sqrt(2), abs=1e-7)
    assert overlap(*elbow(1.999))


def test_overlaps_are_found_through_a_periodic_boundary():
    def rows(standoff):
        first = [[n, 1, 1, standoff + 4 * n, 0, 0] for n in range(4)]
        return np.array(first + [[n, 2, 1, 50, standoff + 4 * n, 0] for n in range(4)])

    assert overlapping_fibres(np.full(3, 50), rows(1.98), [2]) == {(1, 2)}
    assert not overlapping_fibres(np.full(3, 50), rows(2.02), [2])
