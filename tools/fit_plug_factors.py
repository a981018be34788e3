"""Fits the factors that correct the saddle point in contact/simd/plug_part_factor.h.

Prints the coefficients of plug_factors.h. Two random plugs interact by one Gaussian of unit
variance; its exact integral, by quasi-random sampling, is set against the saddle point.
"""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import i0e, log_ndtr
from scipy.stats import qmc

Array = NDArray[Any]
Plug = tuple[Array, Array]
Part = tuple[float, Array]
State = tuple[Array, Array, Array, Array]

RANDOM = np.random.default_rng(1)
SAMPLES = qmc.Sobol(3, seed=1).random(2048).T
NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)


def unit(vector: Array) -> Array:
    return vector / np.sqrt(dot(vector, vector))[..., None]


def dot(first: Array, second: Array) -> Array:
    return np.asarray(np.sum(first * second, axis=-1))


def outer(first: Array, second: Array) -> Array:
    return np.asarray(first[:, :, None] * second[:, None, :])


def log_uniform(low: float, high: float, count: int) -> Array:
    return np.asarray(np.exp(RANDOM.uniform(np.log(low), np.log(high), count)))


def random_plugs(kind: str, count: int) -> list[Plug]:
    """Each plug's frame (width, height, axis), and its half sizes along it."""
    size = log_uniform(0.7, 1000, count)
    tilt = np.where(RANDOM.random(count) < 0.6, log_uniform(1e-4, 1, count), 30)
    first = np.tile([1.0, 0, 0], (count, 1))
    noise = RANDOM.normal(size=(count, 3))
    if kind == "box":
        noise[:, 2] *= np.where(RANDOM.random(count) < 0.6, 0, 0.2)
    plugs = []
    for axis in first, unit(first + tilt[:, None] * noise):
        radius = size * np.where(RANDOM.random(count) < 0.5, 1, log_uniform(0.4, 2.5, count))
        height = radius * log_uniform(0.2, 1.5, count) if kind == "box" else radius
        half = np.stack([radius, height, radius * RANDOM.uniform(0.5, 0.8, count)], 1)
        width = unit(np.cross([0, 0, 1.0], axis))
        plugs.append((np.stack([width, np.cross(axis, width), axis], 1), half))
    return plugs


def parts_of(kind: str, plugs: list[Plug]) -> Iterator[Part]:
    """Each factor of the Laplace transforms: its a, which is 1.5 for a disk, and its matrix."""
    for frame, half in plugs:
        squares = [outer(frame[:, i], frame[:, i]) * half[:, i, None, None] ** 2 for i in range(3)]
        yield 1.0, squares[2]
        if kind == "box":
            yield from ((1.0, square) for square in squares[:2])
        else:
            yield 1.5, squares[0] + squares[1]


def expand(parts: list[Part], p: Array) -> tuple[Array, Array, Array, list[State]]:
    """The sum of the log-Laplace transforms with its derivatives, and each part's state."""
    value, slope, hessian, states = dot(p, p) / 2, p.copy(), np.eye(3), []
    for a, matrix in parts:
        pull = dot(matrix, p[:, None])
        root = np.sqrt(dot(pull, p) + (a + 1) ** 2)
        g = 1 / (a + root)
        variance = g[:, None, None] * matrix - (g * g / root)[:, None, None] * outer(pull, pull)
        value = value + root - a - 1 + a * np.log(g * (2 * a + 1))
        slope, hessian = slope + g[:, None] * pull, hessian + variance
        states.append((root, g, pull, variance))
    return value, slope, hessian, states


def random_saddles(parts: list[Part], plugs: list[Plug]) -> Array:
    """Two inner points meet; then the plugs part along a random line until they barely touch."""
    count = len(plugs[0][1])
    start = np.zeros((count, 3))
    for frame, half in plugs:
        inner = half * RANDOM.uniform(-0.75, 0.75, (count, 3))
        start += dot(frame.transpose(0, 2, 1), inner[:, None])
    start *= np.where(RANDOM.random(count) < 0.4, log_uniform(0.01, 1, count), 1)[:, None]
    bias = np.where(RANDOM.random(count) < 0.5, 3, 0)[:, None]
    line = unit(RANDOM.normal(size=(count, 3)) + bias * (plugs[0][0][:, 2] + plugs[1][0][:, 2]))
    p = line * RANDOM.uniform(1, 4.5, count)[:, None]
    for _ in range(300):
        _, slope, hessian, _ = expand(parts, p)
        both = np.linalg.solve(hessian, np.stack([start - slope, line], 2))
        step = (
            both[..., 0]
            - both[..., 1] * (dot(both[..., 0], line) / dot(both[..., 1], line))[:, None]
        )
        p = p + step / (1 + np.sqrt(np.abs(dot(step, start - slope))))[:, None]
    return p


def log_slab(place: Array, half: float) -> Array:
    near, far = log_ndtr(half - np.abs(place)), log_ndtr(-half - np.abs(place))
    return np.asarray(near + np.log1p(-np.exp(far - near)) - np.log(2 * half))


def log_disk(distance: Array, radius: float) -> Array:
    knot = np.unique(np.maximum(radius + np.linspace(-8, 8, 49), 0))[:, None]
    low, high = np.clip(knot - 6, 0, max(radius - 2, 0)), np.minimum(knot + 6, radius)
    ring = (low + high) / 2 + (high - low) / 2 * NODES
    terms = ring * np.exp(-((ring - knot) ** 2) / 2) * i0e(ring * knot) * (high - low) / 2
    table = np.log(terms @ WEIGHTS / (np.pi * radius**2))
    return np.asarray(np.interp(distance, knot[:, 0], table, right=-700))


def tilted(low: float, high: float, rate: float, uniform: Array) -> tuple[Array, Array]:
    """Places that crowd as exp(rate x), and the length that each stands for."""
    rate = np.copysign(max(abs(rate), 1e-9), rate)
    share = -np.expm1(-abs(rate) * (high - low))
    place = (high if rate > 0 else low) + np.log1p(-share * uniform) / rate
    return place, share / abs(rate) / (1 - share * uniform)


def sampled(kind: str, source: Plug, target: Plug, p: Array, offset: Array) -> tuple[float, float]:
    """The mean over the source of the target's field, and its relative scatter."""
    frame, half = source
    rate = 0.7 * frame @ p
    drawn = [tilted(-half[i], half[i], rate[i], SAMPLES[i]) for i in range(3)]
    place, weight = [x for x, _ in drawn], drawn[2][1] / (2 * half[2])
    if kind == "box":
        weight = weight * drawn[0][1] * drawn[1][1] / (4 * half[0] * half[1])
    else:
        ring, width = tilted(0, half[0], np.hypot(*rate[:2]), SAMPLES[0])
        crowd = 1 / np.sqrt(1 + 0.5 * half[0] * np.hypot(*rate[:2]))
        slope = np.tan(np.pi * (SAMPLES[1] - 0.5))
        angle = 2 * np.arctan(crowd * slope) + np.arctan2(rate[1], rate[0])
        arc = 2 * crowd * (1 + slope**2) / (1 + (crowd * slope) ** 2)
        place[:2] = ring * np.cos(angle), ring * np.sin(angle)
        weight = weight * ring * width * arc / half[0] ** 2
    frame_there, half = target
    there = frame_there @ (frame.T @ np.array(place) - offset[:, None])
    field = log_slab(there[2], half[2])
    if kind == "box":
        field += log_slab(there[0], half[0]) + log_slab(there[1], half[1])
    else:
        field += log_disk(np.hypot(there[0], there[1]), half[0])
    terms = weight * np.exp(field) + 1e-300
    return np.std(terms / terms.mean()), terms.mean()


def features(parts: list[Part], states: list[State], hessian: Array) -> dict[str, Array]:
    """The terms that the coefficients multiply."""
    columns: dict[str, Array] = {}
    inverse = np.linalg.inv(hessian)
    means = [
        g[:, None] * pull / np.sqrt(np.trace(matrix, axis1=1, axis2=2) / 2)[:, None]
        for (a, matrix), (_, g, pull, _) in zip(parts, states, strict=True)
        if a > 1
    ]
    for (a, _), (root, g, pull, variance) in zip(parts, states, strict=True):
        flat, product = (a + 1) / root, variance @ inverse
        lever = np.trace(product, axis1=1, axis2=2)
        terms = [lever**0, lever, lever**2, lever**3]
        if a > 1:
            area = (lever**2 - np.trace(product @ product, axis1=1, axis2=2)) / 2
            radial = (
                g * g * (a * root + (a + 1) ** 2) / root**3 * dot(pull, dot(inverse, pull[:, None]))
            )
            terms = [*terms[:3], area, area * lever, radial, radial * lever, radial**2]
            terms += [-dot(*means) * term for term in (lever, area, radial)]
        block = np.stack([term * flat**n for term in terms for n in range(3)], 1)
        name = "disk" if a > 1 else "slab"
        columns[name] = columns.get(name, 0) + block
    return columns


def cases(kind: str, count: int) -> tuple[dict[str, Array], Array]:
    """Features, and the logarithm of exact over saddle point."""
    plugs = random_plugs(kind, count)
    parts = list(parts_of(kind, plugs))
    p = random_saddles(parts, plugs)
    value, offset, hessian, states = expand(parts, p)
    columns = features(parts, states, hessian)
    saddle = value - dot(p, offset) - np.linalg.slogdet(2 * np.pi * hessian)[1] / 2
    wanted = np.full(count, np.nan)
    for n in np.flatnonzero(dot(p, p) < 30):
        pair = [(frame[n], half[n]) for frame, half in plugs]
        scatter, mean = min(sampled(kind, pair[i], pair[1 - i], p[n], offset[n]) for i in (0, 1))
        if scatter < 6:
            wanted[n] = np.log(mean) - saddle[n]
    kept = np.isfinite(wanted)
    return {name: block[kept] for name, block in columns.items()}, wanted[kept]


def fit(name: str, matrix: Array, wanted: Array) -> Array:
    """Least squares, with a ridge."""
    ridge = 1e-3 * np.eye(matrix.shape[1])
    coefficients = np.linalg.solve(matrix.T @ matrix + ridge, matrix.T @ wanted)
    errors = np.percentile(matrix @ coefficients - wanted, [1, 10, 50, 90, 99]).round(3)
    print(f"{name}: centiles 1, 10, 50, 90 and 99 of the error: {errors}", file=sys.stderr)
    return coefficients


def show(name: str, coefficients: Array) -> None:
    rows = ("{" + ", ".join(f"{c:.4f}" for c in row) + "}" for row in coefficients.reshape(-1, 3))
    print(f"static const double {name}[][3] = {{{', '.join(rows)}}};")


def main() -> None:
    columns, wanted = cases("box", 4000)
    show("BOX_SLAB", fit("boxes", columns["slab"], wanted))
    columns, wanted = cases("cylinder", 8000)
    both = fit("cylinders", np.hstack([columns["slab"], columns["disk"]]), wanted)
    show("ROUND_SLAB", both[:12])
    show("DISK", both[12:])


if __name__ == "__main__":
    main()
