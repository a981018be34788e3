"""Who touches whom among bent fibres, from SciPy's splines and many short, straight slices."""

from dataclasses import dataclass
from itertools import groupby, product

import numpy as np
from scipy.interpolate import BSpline
from scipy.spatial import cKDTree

from tests.reference.bodies import library


def centre_line(fibre, edges=None):
    """A spline on which bead n stands for the parameters from n to n + 1, and its range."""
    beads, count = fibre.points, len(fibre.points)
    if not fibre.closed:
        control = np.vstack([2 * beads[0] - beads[1], beads, 2 * beads[-1] - beads[-2]])
        return BSpline(np.arange(count + 5) - 2, control, 2), 0.5, count - 0.5
    period = 0 if edges is None else np.rint((beads[-1] - beads[0]) @ np.linalg.inv(edges)) @ edges
    control = np.vstack([beads[-1] - period, beads, beads[0] + period])
    return BSpline(np.arange(count + 5) - 2, control, 2), 0, count


@dataclass
class Slices:
    fibre: np.ndarray
    centre: np.ndarray
    axes: np.ndarray  # along the width, the height and the centre line
    half: np.ndarray
    is_round: np.ndarray

    def outline(self, n, shift=0):
        return np.r_[
            self.centre[n] + shift, self.axes[n].ravel(), self.half[n], 2 * self.is_round[n]
        ]


def slices(fibres, shapes, per_bond, edges=None):
    """`shapes` has a Body for each type. A rectangle's height lies as near to z as it can."""
    parts = []
    for number, fibre in enumerate(fibres):
        spline, start, stop = centre_line(fibre, edges)
        borders = np.linspace(start, stop, round((stop - start) * per_bond) + 1)
        # A long slice at a change of shape would tilt that face.
        steps = 1 + np.flatnonzero(np.diff(np.broadcast_to(fibre.type, len(fibre.points))))
        graded = np.outer([-1, 1], 0.5 ** np.arange(1, 6) / per_bond).ravel()
        borders = np.union1d(borders, np.add.outer(steps, graded))
        middles, points = (borders[1:] + borders[:-1]) / 2, spline(borders)
        types = np.broadcast_to(fibre.type, len(fibre.points))[middles.astype(int)]
        lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
        along = np.diff(points, axis=0) / lengths[:, None]
        width = np.cross([1e-9, 0, 1], along)
        width /= np.linalg.norm(width, axis=1)[:, None]
        parts.append(
            (
                np.full(len(types), number),
                (points[1:] + points[:-1]) / 2,
                np.stack([width, np.cross(along, width), along], axis=1),
                np.c_[[shapes[type - 1].half[:2] for type in types], lengths / 2],
                np.array([shapes[type - 1].shape != "size" for type in types]),
            )
        )
    return Slices(*map(np.concatenate, zip(*parts, strict=True)))


def near_pairs(cut, reach, edges):
    """Slices of different fibres, and the shifts to the images of the second that are near."""
    shifts = np.zeros((1, 3))
    inside = cut.centre
    if edges is not None:
        shifts = np.array(list(product((-1, 0, 1), repeat=3))) @ edges
        inside = cut.centre @ np.linalg.inv(edges) % 1 @ edges
    tree, found = cKDTree(inside), []
    for shift in shifts:
        near = tree.sparse_distance_matrix(cKDTree(inside + shift), reach, output_type="ndarray")
        i, j = near["i"], near["j"]
        i, j = (k[cut.fibre[i] < cut.fibre[j]] for k in (i, j))
        found.append((i, j, inside[j] + shift - inside[i]))
    return map(np.concatenate, zip(*found, strict=True))


def extents(cut, n, directions):
    local = np.abs(np.einsum("nij,nj->ni", cut.axes[n], directions)) * cut.half[n]
    across = np.where(cut.is_round[n], np.hypot(*local[:, :2].T), local[:, :2].sum(axis=1))
    return across + local[:, 2]


@dataclass
class Approach:
    gap: float  # 0 in an overlap
    place: np.ndarray
    normal: np.ndarray
    degrees: float


def approaches(cut, limit, edges=None):
    """By the indices of both fibres, for each pair that is closer than `limit`."""
    across = np.where(cut.is_round, cut.half[:, 0], np.hypot(*cut.half[:, :2].T))
    i, j, apart = near_pairs(cut, limit + 2 * np.hypot(across, cut.half[:, 2]).max(), edges)
    bounds = np.full(len(i), -np.inf)
    for ways in (apart, cut.axes[i, 1], cut.axes[j, 1]):
        ways = ways / (np.linalg.norm(ways, axis=1)[:, None] + 1e-300)
        clear = np.abs((apart * ways).sum(axis=1)) - extents(cut, i, ways) - extents(cut, j, ways)
        bounds = np.maximum(bounds, clear)
    order = np.lexsort((bounds, cut.fibre[j], cut.fibre[i]))
    found, here, there = {}, np.zeros(3), np.zeros(3)
    for pair, tried in groupby(
        order[bounds[order] < limit], lambda n: (int(cut.fibre[i[n]]), int(cut.fibre[j[n]]))
    ):
        least = limit
        for n in tried:
            if bounds[n] >= least or least < 1e-6:
                break
            shift = cut.centre[i[n]] + apart[n] - cut.centre[j[n]]
            library().nearest_points(cut.outline(i[n]), cut.outline(j[n], shift), here, there)
            if (gap := np.linalg.norm(there - here)) < least:
                least, cosine = gap, min(abs(cut.axes[i[n], 2] @ cut.axes[j[n], 2]), 1)
                normal = (there - here) / max(gap, 1e-6)
                found[pair] = Approach(
                    gap, (here + there) / 2, normal, np.degrees(np.arccos(cosine))
                )
    return found


def length_beside(cut, own, other, limit):
    """Of a round fibre's slices whose nearest slice on another is within `limit`, and no end."""
    mine, theirs = np.flatnonzero(cut.fibre == own), np.flatnonzero(cut.fibre == other)
    distance, nearest = cKDTree(cut.centre[theirs]).query(cut.centre[mine])
    near = distance - cut.half[mine, 0] - cut.half[theirs[nearest], 0] < limit
    return 2 * cut.half[mine[near & (nearest > 0) & (nearest < len(theirs) - 1)], 2].sum()
