"""Rods and particles that touch by their ends in random poses."""

import numpy as np

from tests.reference.bodies import gap, shift_to_gap
from tests.reference.poses import any_direction
from tests.support.fibres import Fibre
from tests.support.scenes import beads_of, body, mixed_system, rod, shape_words, stretches

X = np.eye(3)[0]
ROUND = tuple(map(body, ("radius 2", "radius 1.2", "sphere 1.5")))
HOLLOW = tuple(map(body, ("shell 2", "radius 1.5 inner 0.8", "point")))
RIBBONS = tuple(map(body, ("size 4 3", "size 2 2", "sphere/shell 1")))


def two_ends(shapes, lengths, random, apart):
    """Two rods whose end faces are near each other, with a gap of `apart`."""
    first = rod(shape_words(shapes[0]), 0 * X, -X, lengths[0])
    while True:
        axis = any_direction(random, first.shape == "size")
        direction = X + axis + 0.7 * any_direction(random)
        direction /= np.linalg.norm(direction)
        face = any_direction(random) * first.half[0] * random.uniform()
        second = rod(shape_words(shapes[1]), face, axis, lengths[1])
        shift = shift_to_gap(first, second, direction, apart)
        if shift is not None and abs(shift) < 2 * (first.half[0] + second.half[0]):
            return first, second.moved(shift * direction)


def jumble(shapes, seed=1, **options):
    """Slightly bent rods with steps, short rods and particles, each added at an earlier face."""
    random, level = np.random.default_rng(seed), shapes[0].shape == "size"
    fibres, bodies = [], []
    patterns = [1, 1, 1, 1, 2, 2, 2], [1] * 5, [3], [2, 2], [2, 2, 1, 2, 2], [3], [1, 1], [3], [3]
    for types in patterns:
        while True:
            fibre, parts = candidate(shapes, types, bodies, random, level)
            if all(gap(old, new) > 0.799 for old in bodies for new in parts):
                break
        fibres.append(
            Fibre(fibre.points + random.uniform(-0.04, 0.04, (len(types), 3)), fibre.type)
        )
        bodies += parts
    middle = np.vstack([fibre.points for fibre in fibres])[[3, 6, 7]].mean(axis=0)
    return mixed_system(fibres, half=(40,) * 3, **options).moved(-middle)


def candidate(shapes, types, bodies, random, level):
    shape, axis = shapes[types[0] - 1], any_direction(random, level)
    start, direction = 0 * X, axis + any_direction(random)
    direction /= np.linalg.norm(direction)
    new = shape if shape.is_particle else rod(shape_words(shape), start, axis, 3.2 * len(types))
    if bodies:
        old = bodies[random.integers(len(bodies))]
        start = old.centre + random.choice([-0.5, 0.5]) * old.length * old.axes[2]
        start = start + direction * (shift_to_gap(old, new.moved(start), direction, 0.85) or 0)
    if shape.is_particle:
        return beads_of(new.moved(start), types[0]), [new.moved(start)]
    fibre = Fibre(start + np.outer(3.2 * np.arange(len(types)), axis), np.array(types))
    return fibre, list(stretches(fibre, shapes))
