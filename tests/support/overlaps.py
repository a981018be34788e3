"""Finds overlapping fibres in a dump by geometry alone."""

import numpy as np
from scipy.spatial import cKDTree

from tests.reference.bodies import Body, overlap
from tests.support.data_files import centre_line


def snapshots(path):
    """The periods and the rows of each frame, for a dump of id, mol, type, xu, yu and zu."""
    for frame in path.read_text().split("ITEM: TIMESTEP\n")[1:]:
        lines = frame.splitlines()
        low, high = np.loadtxt(lines[4:7]).T
        yield high - low, np.loadtxt(lines[8:])


def overlapping_fibres(period, rows, radii):
    """Pairs of molecule IDs. Each fibre is cut into straight slices, about five to a bond."""
    slices = []
    for molecule in np.unique(rows[:, 1]):
        beads = rows[rows[:, 1] == molecule]
        points = centre_line(beads[:, 3:6], 5 * len(beads))
        labels = np.tile([molecule, radii[int(beads[0, 2]) - 1]], (len(points) - 1, 1))
        slices.append(np.c_[(points[1:] + points[:-1]) / 2, np.diff(points, axis=0), labels])
    centres, spans, molecules, sizes = np.split(np.vstack(slices), [3, 6, 7], axis=1)
    molecules, sizes, lengths = molecules.ravel(), sizes.ravel(), np.linalg.norm(spans, axis=1)
    bounds = np.hypot(sizes, lengths / 2)
    # Twice, since a tiny negative number wraps to the period itself.
    tree = cKDTree(centres % period % period, boxsize=period)
    i, j = tree.query_pairs(2 * bounds.max(), output_type="ndarray").T
    apart = (centres[j] - centres[i] + period / 2) % period - period / 2
    near = (molecules[i] != molecules[j]) & (np.linalg.norm(apart, axis=1) < bounds[i] + bounds[j])

    def slice_at(n, centre):
        return Body("radius", (sizes[n],), centre, spans[n], lengths[n])

    return {
        (int(molecules[a]), int(molecules[b]))
        for a, b, offset in zip(i[near], j[near], apart[near], strict=True)
        if overlap(slice_at(a, (0, 0, 0)), slice_at(b, offset))
    }
