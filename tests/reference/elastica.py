"""The pull-off without beads, LAMMPS or the library: half an inextensible elastica under the line
force between straight parallel fibres, which comes from quadrature of Lennard-Jones."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_bvp
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar


def graded(stop, panels=24):
    """Gauss points and weights on [0, stop], crowded towards 0."""
    edges = stop * np.r_[0, np.geomspace(1e-5, 1, panels)]
    points, weights = np.polynomial.legendre.leggauss(8)
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + points)).ravel(), (halves * weights).ravel()


def disk_shifts(radius):
    """Shifts between points of two disks, from the closest, and the overlap area at each."""
    inward, inward_weight = graded(2 * radius)
    angle, angle_weight = graded(np.pi)
    shift = (2 * radius - inward)[:, None]
    ratio = shift / (2 * radius)
    lens = 2 * radius**2 * (np.arccos(ratio) - ratio * np.sqrt(1 - ratio**2))
    weight = 2 * lens * shift * np.outer(inward_weight, angle_weight)
    return 2 * radius - shift * np.cos(angle), shift * np.sin(angle), weight


def rect_shifts(width, height):
    near, near_weight = graded(width)
    across = np.r_[near, 2 * width - near]
    up, up_weight = graded(height)
    weight = 2 * np.outer(np.tile(near * near_weight, 2), (height - up) * up_weight)
    return across[:, None], up, weight


def line_force(shifts, epsilon, sigma):
    """The attraction per length, at density 1, as a function of the gap."""
    across, up, weight = shifts

    def at(gap):
        inverse = sigma**2 / ((gap + across) ** 2 + up**2)
        lines = 15 * np.pi / 8 * inverse**3.5 - 693 * np.pi / 256 * inverse**6.5
        return 4 * epsilon / sigma * np.sum(weight * lines * (gap + across))

    logs = np.linspace(np.log(0.3), np.log(1e5), 400)
    gaps = sigma * np.exp(logs)
    spline = CubicSpline(logs, [at(gap) * gap**3 for gap in gaps])

    def force(gap):
        gap = np.clip(gap, gaps[0], gaps[-1])
        return spline(np.log(gap / sigma)) / gap**3

    return force


@dataclass
class Elastica:
    force: object
    bending: float
    length: float
    sigma: float
    depth: float

    def __post_init__(self):
        gaps = self.sigma * np.geomspace(0.3, 1e5, 2000)
        work = CubicSpline(gaps, self.force(gaps)).antiderivative()
        self.energy = lambda gap: work(np.clip(gap, gaps[0], gaps[-1])) - work(gaps[-1])

    def guess(self, gaps):
        """A first guess from the gaps at evenly spaced points of the whole fibre."""
        spline = CubicSpline(np.linspace(-1, 1, len(gaps)), gaps / self.sigma)
        along = np.linspace(0, 1, 400)
        return along, np.array([spline(along, order) for order in range(4)])

    def solve(self, guess, end, gap):
        """The state with the given gap at the centre (end 0) or at the support (end 1).

        Lengths along the fibre are in half lengths, and the gap in sigma. The unknowns are the
        gap, and the angle, moment and shear in the units that make them its derivatives."""
        half = self.length / 2
        angle_unit = self.sigma / self.length
        load_unit = self.bending * angle_unit / half**3

        def slopes(_, state):
            angle = state[1] * angle_unit
            sine, cosine = np.sin(angle), np.cos(angle)
            # The facing surfaces interact. Bending stretches each and thins its material.
            gap = state[0] * self.sigma + self.depth * (1 - cosine)
            # Thinning costs adhesion, which takes a share of the moment.
            moment = state[2] + self.energy(gap) * self.depth / 4 / (load_unit * half**2)
            stretch = 1 + moment * angle_unit / half * self.depth / 2
            load = self.force(gap) / stretch / load_unit
            turning = state[3] * cosine + load * sine * self.depth / self.length
            return np.array([sine / angle_unit, moment, turning, -load])

        def conditions(*ends):
            return np.array([ends[0][1], ends[0][3], ends[1][2], ends[end][0] - gap / self.sigma])

        found = solve_bvp(slopes, conditions, *guess, tol=1e-4, max_nodes=5000)
        assert found.success, found.message
        t = found.y[0, -1] * self.sigma / self.length
        return t, -2 * found.y[3, -1] * load_unit * half, (found.x, found.y)

    def force_at(self, t, gaps):
        return self.solve(self.guess(gaps), 1, t * self.length)[1]

    def pull_off(self, gaps, centre):
        """The largest t at which the centre holds, near the state with this gap there."""
        start = self.solve(self.guess(gaps), 0, centre)[2]
        bounds = 0.97 * centre, 1.08 * centre
        best = minimize_scalar(
            lambda gap: -self.solve(start, 0, gap)[0],
            bounds=bounds,
            options={"xatol": 1e-3 * centre},
        )
        assert 1.005 * bounds[0] < best.x < 0.995 * bounds[1], "no fold near this state"
        return -best.fun
