"""Ends and particles in any pose, against sums over the surfaces of both bodies."""

import numpy as np
import pytest

from tests.reference.poses import read_rows
from tests.support.scenes import (
    between,
    error,
    measure_scenes,
    pair_scenes,
    shape_words,
    table_between,
)

TOLERANCES = {"end-side": 0.01, "particle": 0.01, "ends-parallel": 0.001, "ends-skew": 0.3}


def by_shapes(name):
    groups = {}
    for row in read_rows(name):
        groups.setdefault(f"{shape_words(row.first)}, {shape_words(row.second)}", []).append(row)
    return groups


def each(groups, quick):
    slow = pytest.mark.slow
    cases = [pytest.param(groups[k], id=k, marks=() if k in quick else slow) for k in groups]
    assert set(quick) <= set(groups)
    return pytest.mark.parametrize("rows", cases)


def radii(rows):
    return np.array([one.half[:2].max() for one in (rows[0].first, rows[0].second)])


def check(folder, rows, commands, spacings, cutoff=40):
    scenes = pair_scenes([pose for row in rows for pose in row.poses()], spacings)
    got = measure_scenes(folder, scenes, commands, clearance=cutoff + 4 * radii(rows).sum())
    # The reference measures gaps to outlines, and the true surface of a bore lies further off.
    hollow = any(
        one.shape == "shell" or one.shape == "radius" and len(one.size) > 1
        for one in (rows[0].first, rows[0].second)
    )
    faults = ["a false warning of overlap"] * got.overlaps
    for row, energies, gaps in zip(
        rows, got.energies.reshape(-1, 4), got.gaps.reshape(-1, 4), strict=True
    ):
        off = error(energies, row.energies)
        print(f"{row.group}: {off:.1e}, gap {np.abs(gaps - row.gaps).max():.1e}: {row.name}")
        if not off < TOLERANCES[row.group]:
            faults.append(f"{row.name}: {energies} for {row.energies}, off by {off:.2g}")
        if np.any(gaps - row.gaps < -0.02) or np.any(gaps - row.gaps > 0.02) and not hollow:
            faults.append(f"{row.name}: gaps {gaps}")
    assert not faults, "\n".join(faults)


CHOSEN, RANDOM = by_shapes("poses.jsonl"), by_shapes("poses_random.jsonl")
SOLIDS, SHELLS, RIBBONS = "radius 3, radius 5", "shell 2, shell 2", "size 10 2, size 6 3"


@each(CHOSEN, [SOLIDS, SHELLS, RIBBONS, "radius 3, point", "size 10 2, sphere 2.5"])
def test_chosen_poses(tmp_path, rows):
    check(tmp_path, rows, between(rows[0].first, rows[0].second), (5, 5))


@each(CHOSEN, [SOLIDS, "shell 2, sphere 2.5"])
def test_chosen_poses_from_tables(tmp_path, rows):
    check(tmp_path, rows, table_between(tmp_path, rows[0].first, rows[0].second), (5, 5))


@each(CHOSEN, [SOLIDS])
@pytest.mark.parametrize("spacings", [(0.8, 1.1), (20, 14), (1, 40)], ids=str)
def test_chosen_poses_with_fine_and_coarse_beads(tmp_path, rows, spacings):
    check(tmp_path, rows, between(rows[0].first, rows[0].second), spacings)


@each(RANDOM, ["radius 2, radius 8", "radius 6 inner 4, radius 3", "radius 8, sphere 2"])
def test_random_poses(tmp_path, rows):
    cutoff = 60 + 20 * radii(rows).max()
    commands = between(rows[0].first, rows[0].second, cutoff)
    check(tmp_path, rows, commands, radii(rows) * [1.7, 0.6], cutoff)


@each(RANDOM, [])
def test_random_poses_from_tables(tmp_path, rows):
    cutoff = 60 + 20 * radii(rows).max()
    commands = table_between(tmp_path, rows[0].first, rows[0].second, cutoff)
    check(tmp_path, rows, commands, radii(rows) * [0.4, 3], cutoff)
