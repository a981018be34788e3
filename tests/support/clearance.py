"""Measures a built sample on the smooth centre lines, by geometry that the builder does not use."""

import numpy as np
from scipy.interpolate import BSpline
from scipy.spatial import cKDTree

from tests.reference.bodies import Body, gap

SLICES_PER_BOND = 4


def splines(data):
    """Each fibre's quadratic B-spline, the range of its parameter, and whether it is closed."""
    bonds = data.rows("Bonds")[:, 2:].astype(int) - 1
    closed = set(data.molecule[bonds[bonds[:, 1] < bonds[:, 0], 0]])
    for number, beads in enumerate(data.fibres(), 1):
        if number in closed:
            winding = data.size * np.round((beads[-1] - beads[0]) / data.size)
            control, span = np.vstack([beads, beads[:2] + winding]), (2, len(beads) + 2)
        else:
            control = np.vstack([2 * beads[0] - beads[1], beads, 2 * beads[-1] - beads[-2]])
            span = (2.5, len(beads) + 1.5)
        yield BSpline(np.arange(len(control) + 3), control, 2), span, number in closed


def parameters(span):
    return np.linspace(*span, round(SLICES_PER_BOND * (span[1] - span[0])) + 1)


def curvatures(data):
    """The largest of each fibre."""
    found = []
    for spline, span, _ in splines(data):
        first, second = (spline(parameters(span), order) for order in (1, 2))
        turning = np.linalg.norm(np.cross(first, second), axis=1)
        found.append(np.max(turning / np.linalg.norm(first, axis=1) ** 3))
    return np.array(found)


def axis_distances(apart, a, b):
    """Between segments -a to a and apart - b to apart + b: the least of five candidates."""

    def dot(u, v):
        return np.einsum("ij,ij->i", u, v)

    def from_segment(point, half):
        along = np.clip(dot(point, half) / dot(half, half), -1, 1)
        return np.linalg.norm(point - along[:, None] * half, axis=1)

    ends = [from_segment(apart + side * b, a) for side in (-1, 1)]
    ends += [from_segment(side * a - apart, b) for side in (-1, 1)]
    normal = np.cross(a, b)
    along = np.clip(dot(np.cross(apart, b), normal) / (dot(normal, normal) + 1e-300), -1, 1)
    return np.min([*ends, from_segment(along[:, None] * a - apart, b)], axis=0)


def least_gap(data, radii, within=0.5):
    """Between flat-ended slices of all fibres and their images; 0 for an overlap.

    `radii` is one number, or one for each fibre. Gaps above `within` may be missed.
    """
    slices = []
    radii = np.broadcast_to(radii, int(data.molecule.max()))
    for fibre, (spline, span, closed) in enumerate(splines(data)):
        points = spline(parameters(span))
        halves = np.diff(points, axis=0) / 2
        arcs = 2 * np.cumsum(np.linalg.norm(halves, axis=1))
        labels = np.tile([fibre, arcs[-1] if closed else np.inf], (len(arcs), 1))
        slices.append(np.c_[points[:-1] + halves, halves, arcs, labels])
    table = np.vstack(slices)
    centres, halves, (arcs, fibres, loops) = table[:, :3], table[:, 3:6], table[:, 6:].T
    sizes, lengths = radii[fibres.astype(int)], 2 * np.linalg.norm(halves, axis=1)
    reach = 2 * sizes.max() + lengths.max() + within
    # Faces that are not periodic have a margin, so it does no harm to join them.
    tree = cKDTree(centres % data.size % data.size, boxsize=data.size)
    i, j = tree.query_pairs(reach, output_type="ndarray").T
    along = np.abs(arcs[i] - arcs[j])
    strangers = (fibres[i] != fibres[j]) | (np.minimum(along, loops[i] - along) > 2 * reach)
    i, j = i[strangers], j[strangers]
    apart = (centres[j] - centres[i] + data.size / 2) % data.size - data.size / 2
    # With rounded ends the gap is never larger, so few pairs need the exact test.
    bounds = axis_distances(apart, halves[i], halves[j]) - sizes[i] - sizes[j]

    def slice_at(n, centre):
        return Body("radius", (sizes[n],), centre, halves[n], lengths[n])

    least = within
    for n in np.argsort(bounds):
        if bounds[n] >= least - 1e-6:
            break
        least = min(least, gap(slice_at(i[n], (0, 0, 0)), slice_at(j[n], apart[n])))
    return least
