"""Seeded periodic systems that mix every kind of fibre, and the same systems told otherwise."""

import itertools

import numpy as np
from scipy.spatial import cKDTree

from tests.support.fibres import Fibre, unit
from tests.support.systems import system

# Bonds are shorter than half of the least box.
SHORTEST, LONGEST, LEAST_HALF = 1.5, 4.5, 6
CELLS = np.array(list(itertools.product(range(-3, 4), repeat=3)))


def open_fibre(random, flatten):
    """From two beads on, unevenly spaced, with a kink of up to 90 degrees now and then."""
    heading, steps = unit(random.normal(size=3) * flatten), []
    for _ in range(random.integers(1, 9)):
        steps.append(heading * random.uniform(SHORTEST, LONGEST))
        aside = random.normal(size=3) * flatten
        turn = random.uniform(0, np.pi / 2 if random.random() < 0.3 else 0.3)
        heading = np.cos(turn) * heading + np.sin(turn) * unit(aside - (aside @ heading) * heading)
    return np.cumsum([np.zeros(3), *steps], axis=0)


def rough_ring(random, flatten):
    count = random.integers(6, 12)
    turn = np.arange(count) * 2 * np.pi / count
    circle = 0.55 * count * np.c_[np.cos(turn), np.sin(turn), 0 * turn]
    return circle + random.uniform(-0.3, 0.3, (count, 3)) * flatten


def endless_fibre(random, flatten, period):
    count = int(np.linalg.norm(period) / 3.5) + 1
    return (
        np.outer(np.arange(count) / count, period) + random.uniform(-0.3, 0.3, (count, 3)) * flatten
    )


def along(points):
    """Points on a polygon's sides."""
    return np.linspace(points[:-1], points[1:], 4).reshape(-1, 3)


def is_roomy(seed):
    """Otherwise the box is about as long as the neighbour reach, or shorter."""
    return seed % 3 == 2


def random_system(seed, level=False):
    """Fibres that keep clear of each other, though not always of their own images."""
    random = np.random.default_rng(seed)
    flatten = np.array([1, 1, 0.02 if level else 1])
    half = random.uniform(13, 16, 3) if is_roomy(seed) else random.uniform(LEAST_HALF, 12, 3)
    tilt = tuple(random.uniform(-1, 1, 3) * half[[0, 0, 1]]) if seed % 2 else None
    box = {"half": tuple(half), "tilt": tilt, "boundary": "p p p"}
    edges = system([Fibre(np.zeros((2, 3)))], **box).edges()
    fibres, taken = [], np.empty((0, 3))
    for _ in range(60):
        kind, period = random.integers(6), np.zeros(3)
        if kind == 0:
            points = rough_ring(random, flatten)
        elif kind == 1:
            period = edges[random.integers(2 if level else 3)]
            points = endless_fibre(random, flatten, period)
        else:
            points = open_fibre(random, flatten)
        points += random.uniform(-half, half)
        body = along(np.vstack([points, points[:1] + period]) if kind < 2 else points)
        if len(fibres) < 8 and cKDTree(taken).query(body)[0].min() > 4.7:
            fibres.append(Fibre(points, 1 + len(fibres) % 2, kind < 2))
            taken = np.vstack([taken, (body[:, None] + CELLS @ edges).reshape(-1, 3)])
    return system(fibres, atom_types=2, image_flags=False, **box)


def doubled(beads, side):
    """Two cells in one box, whose edge `side` is twice as long."""
    edges, count = beads.edges(), len(beads.ids)
    _, first, second = beads.bonds.T
    periods = (beads.places[first] - beads.places[second]) @ np.linalg.inv(edges)
    across = np.rint(periods[:, side]).astype(int) % 2
    bonds = [beads.bonds + count * np.c_[0 * across, 0 * across + n, across ^ n] for n in (0, 1)]
    places = np.vstack([beads.places, beads.places + edges[side]])
    edges[side] *= 2
    return beads.but(
        places=places,
        types=np.tile(beads.types, 2),
        molecules=np.tile(beads.molecules, 2),
        ids=1 + np.arange(2 * count),
        bonds=np.vstack(bonds),
        half=tuple(np.diag(edges) / 2),
        tilt=beads.tilt and (edges[1, 0], edges[2, 0], edges[2, 1]),
    )


def scrambled(beads, seed):
    random = np.random.default_rng(seed)
    count = len(beads.ids)
    bonds = random.permutation(beads.bonds)
    flip = random.random(len(bonds)) < 0.5
    bonds[flip] = bonds[flip][:, [0, 2, 1]]
    return beads.but(
        ids=1 + random.choice(max(count, 10 ** (2 + 2 * (seed % 4))), count, replace=False),
        order=random.permutation(count),
        molecules=0 * beads.molecules,
        bonds=bonds,
        image_flags=False,
    )


def cross_linked(beads, seed):
    """With bonds of type 2 between a few near beads of different fibres."""
    near = np.array(sorted(cKDTree(beads.places).query_pairs(LEAST_HALF)), int).reshape(-1, 2)
    near = near[beads.molecules[near[:, 0]] != beads.molecules[near[:, 1]]]
    chosen = np.random.default_rng(seed).permutation(near)[:3]
    return beads.with_bonds(*([2, *pair] for pair in chosen))
