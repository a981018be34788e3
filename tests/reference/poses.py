"""Stored energies of two bodies at four gaps. Running this module remakes the random rows:

python -m tests.reference.poses > tests/reference/data/poses_random.jsonl
"""

import json
from dataclasses import asdict, dataclass

import numpy as np

from tests.reference.bodies import Body, energy, shift_to_gap
from tests.support.paths import DATA

GAPS = (0.6, 0.8, 1.2, 2.0)
X, Y, Z = np.eye(3)


@dataclass(frozen=True)
class Row:
    """With `second` moved by each shift along `direction`, the two have that gap and energy."""

    group: str
    name: str
    first: Body
    second: Body
    direction: list
    gaps: list
    shifts: list
    energies: list

    def poses(self):
        moves = np.outer(self.shifts, self.direction)
        return [(self.first, self.second.moved(move)) for move in moves]


def read_rows(name):
    rows = []
    for line in (DATA / name).read_text().splitlines():
        row = json.loads(line)
        for key in ("first", "second"):
            row[key] = Body(**row[key] | {"size": tuple(row[key]["size"])})
        rows.append(Row(**row))
    return rows


def rounded(vector):
    return tuple(np.round(vector, 9).tolist())


def any_direction(random, level=False):
    vector = random.normal(size=3) * [1, 1, not level]
    return vector / np.linalg.norm(vector)


def placed(body, face, axis, length):
    """A rod that runs from `face` along `axis`. A ribbon's height lies along z."""
    width = rounded(np.cross(Z, axis)) if body.shape == "size" else None
    centre = rounded(face + axis * length / 2)
    return body.but(centre=centre, axis=rounded(axis), length=round(length, 3), width=width)


def radius(body):
    return body.half[:2].max()


def usual_length(body, random):
    return 20 + radius(body) * random.uniform(4, 6)


def short_length(body, random):
    return radius(body) * random.uniform(0.5, 3)


def end_on_side(first, second, random, length=usual_length):
    axis, direction = (any_direction(random, first.shape == "size") for _ in range(2))
    direction = (direction + 0.5 * any_direction(random)) * [0, 1, 1]
    direction /= np.linalg.norm(direction)
    axis *= np.sign(axis @ direction)
    second = placed(second, any_direction(random) * radius(first) / 2, axis, length(second, random))
    span = 2 * second.length + 6 * (radius(first) + radius(second)) + 20
    return placed(first, -X * span / 2, X, span), second, direction


def short_on_side(first, second, random):
    return end_on_side(first, second, random, short_length)


def parallel_ends(first, second, random):
    """Face to face, rim to rim or side by side."""
    reach = radius(first) + radius(second)
    direction = any_direction(random)
    direction[0] = abs(direction[0]) * random.choice([0, 1, 10])
    face = any_direction(random) * [0, 1, 1] * radius(first) / 2 - X * random.uniform(0, reach)
    second = placed(second, face, X, usual_length(second, random))
    first = placed(first, 0 * X, -X, usual_length(first, random))
    return first, second, direction / np.linalg.norm(direction)


def skew_ends(first, second, random, length=usual_length):
    axis = any_direction(random, first.shape == "size")
    direction = X + axis + 0.5 * any_direction(random)
    second = placed(second, any_direction(random) * radius(first) / 2, axis, length(second, random))
    first = placed(first, 0 * X, -X, length(first, random))
    return first, second, direction / np.linalg.norm(direction)


def tilted_faces(first, second, random):
    axis = X + np.tan(np.radians(random.uniform(1, 15))) * Y
    face = any_direction(random) * abs(radius(first) - radius(second) / 2) / 2
    second = placed(second, face, axis / np.linalg.norm(axis), usual_length(second, random))
    return placed(first, 0 * X, -X, usual_length(first, random)), second, X


def short_rods(first, second, random):
    return skew_ends(first, second, random, short_length)


def particle_near_end(first, second, random, length=usual_length):
    start = (any_direction(random) - X) * radius(first) * 0.7
    direction = any_direction(random)
    direction[0] = abs(direction[0])
    return placed(first, 0 * X, -X, length(first, random)), second.moved(rounded(start)), direction


def particle_near_short(first, second, random):
    return particle_near_end(first, second, random, short_length)


# Each kind of pose with its group, which sets the tolerance, and its rows for a pair of shapes.
ROD_POSES = [
    (end_on_side, "end-side", 4),
    (short_on_side, "end-side", 2),
    (parallel_ends, "ends-parallel", 3),
    (skew_ends, "ends-skew", 5),
    (tilted_faces, "ends-skew", 2),
    (short_rods, "ends-skew", 2),
]
PARTICLE_POSES = [(particle_near_end, "particle", 5), (particle_near_short, "particle", 1)]
SHAPE_PAIRS = """
radius 2, radius 2
radius 2, radius 8
radius 13, radius 4.5
radius 20, radius 17
radius 80, radius 20
radius 500, radius 500
radius 125, radius 500
radius 6 4, radius 3
radius 4 3.5, radius 9 5
shell 2, shell 5
shell 12, radius 3
size 10 2, size 6 3
size 4 4, size 16 5
radius 2, point 0
radius 20, point 0
radius 500, point 0
radius 6 4, point 0
radius 8, sphere 2
radius 4, sphere 16 13
radius 200, sphere 500
shell 5, sphere/shell 2.5
size 8 3, point 0
size 5 12, sphere/shell 4
"""


def random_row(first, second, pose, group, name, random):
    while True:
        one, other, direction = pose(first, second, random)
        direction = rounded(direction)
        shifts = [shift_to_gap(one, other, direction, gap) for gap in GAPS]
        if None in shifts:
            continue
        row = Row(group, name, one, other, direction, GAPS, np.round(shifts, 6).tolist(), [])
        # Broad faces in full contact would take too long: another pose is drawn.
        for bodies in row.poses():
            row.energies.append(float(f"{energy(*bodies, most_pairs=2e6):.7g}"))
            if np.isnan(row.energies[-1]):
                break
        else:
            return row


def main():
    for seed, line in enumerate(SHAPE_PAIRS.strip().splitlines()):
        random = np.random.default_rng(seed)
        words = [part.split() for part in line.split(",")]
        first, second = (Body(shape, tuple(map(float, size))) for shape, *size in words)
        for pose, group, count in PARTICLE_POSES if second.is_particle else ROD_POSES:
            for number in range(1, count + 1):
                name = f"{line}: {pose.__name__.replace('_', ' ')} {number}"
                row = random_row(first, second, pose, group, name, random)
                print(json.dumps(asdict(row), separators=(",", ":")), flush=True)


if __name__ == "__main__":
    main()
