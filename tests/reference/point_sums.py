"""Bodies as clouds of Gauss points, for sums that owe nothing to the library."""

import numpy as np
from scipy.spatial.distance import cdist

from tests.support.fibres import unit


def panels(length, spacing):
    """Nodes about zero and their weights: four to each panel, no longer than `spacing`."""
    count = int(np.ceil(length / spacing))
    node, weight = np.polynomial.legendre.leggauss(4)
    nodes = (np.arange(count)[:, None] + (node + 1) / 2).ravel() / count - 0.5
    return length * nodes, np.tile(weight, count) * length / (2 * count)


def section(sizes, spacing):
    """Points across and up, and their areas. `sizes` is (radius,) or (width, height)."""
    if len(sizes) == 2:
        (across, widths), (up, heights) = (panels(size, spacing) for size in sizes)
        return (
            np.repeat(across, len(up)),
            np.tile(up, len(across)),
            np.outer(widths, heights).ravel(),
        )
    radii, widths = panels(sizes[0], spacing)
    radii += sizes[0] / 2
    spokes = 16 * len(widths) // 4
    points = np.outer(radii, np.exp(2j * np.pi * np.arange(spokes) / spokes)).ravel()
    return points.real, points.imag, np.repeat(2 * np.pi * radii * widths / spokes, spokes)


def body(middle, heading, length, sizes, axis, spacing):
    """The points and volumes of a straight fibre, its height as near to `axis` as can be."""
    tangent = unit(heading)
    sideways = unit(np.cross(axis, tangent))
    across, up, areas = section(sizes, spacing)
    along, lengths = panels(length, spacing)
    flat = np.outer(across, sideways) + np.outer(up, np.cross(tangent, sideways))
    points = np.array(middle, float) + flat + np.outer(along, tangent)[:, None]
    return points.reshape(-1, 3), np.outer(lengths, areas).ravel()


def pair_energy(first, second):
    """Of two results of `body`, with the potential `lj 1 1`."""
    (points, volumes), (others, other_volumes) = first, second
    total = 0
    for block in np.array_split(np.arange(len(points)), 1 + len(points) * len(others) // 100_000):
        inverse = 1 / cdist(points[block], others, "sqeuclidean")
        inverse *= inverse * inverse
        total += 4 * volumes[block] @ (inverse * (inverse - 1)) @ other_volumes
    return total


def prism_energy(sizes, other, spacing):
    """The same against an endless fibre on the x axis, whose points merge into lines."""
    across, up, areas = section(sizes, spacing)
    points, volumes = other
    inverse = 1 / cdist(points[:, 1:], np.c_[across, up])
    fifth = inverse * (inverse * inverse) ** 2
    return volumes @ (np.pi * fifth * (63 / 64 * fifth * inverse - 1.5)) @ areas
