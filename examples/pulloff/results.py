"""Reads what in.pulloff writes: the rows, the dump and the law."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def read_csv(path: Path) -> Array:
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2).T


def read_dump(path: Path) -> dict[str, Array]:
    """Each column, indexed by frame, fibre and bead."""
    frames = [text.split("ITEM: ")[0] for text in path.read_text().split("ITEM: ATOMS")[1:]]
    names = frames[0].splitlines()[0].split()
    values = np.array([frame.split()[len(names) :] for frame in frames], dtype=float)
    values = values.reshape(len(frames), 2, -1, len(names))
    return {name: values[..., column] for column, name in enumerate(names)}


class Pulloff:
    """One run. A stage is the index of a row, and of the dump's frame for that row."""

    def __init__(self, path: Path):
        self.name = path.stem
        self.t, self.force, self.gap, self.line_force, self.curvature = read_csv(path)
        self.beads = read_dump(Path(f"{path}.dump"))
        self.law = read_csv(Path(f"{path}.law"))
        self.radius = float(self.beads["radius"][0, 0, 0])

    def stages(self) -> dict[str, int]:
        """The paper's four: two while peeling, the strongest repulsion, and the last that holds."""
        pressed = int(np.argmin(self.line_force))
        early, late = (
            int(np.argmin(abs(self.t - share * self.t[pressed]))) for share in (0.1, 0.4)
        )
        return {"peeling": early, "peeling on": late, "pulling": pressed, "pull-off": -1}

    def centre_line(self, stage: int, fibre: int = 0) -> Array:
        """x and y along the quadratic B-spline that the beads stand for."""
        beads = np.array([self.beads[axis][stage, fibre] for axis in "xy"])[..., None]
        before, after = beads[:, 1:-1] - beads[:, :-2], beads[:, 2:] - beads[:, 1:-1]
        tau = np.linspace(-0.5, 0.5, 16, endpoint=False)
        inner = beads[:, 1:-1] + tau * (before + after) / 2 + (tau**2 + 0.25) * (after - before) / 2
        return np.hstack([beads[:, 0], inner.reshape(2, -1), beads[:, -1]])

    def profile(self, stage: int) -> tuple[Array, Array]:
        """The place along the fibre, from 0 to 1, and the law's line force at the gap there."""
        x, y = self.centre_line(stage)
        along = np.r_[0, np.cumsum(np.hypot(np.diff(x), np.diff(y)))]
        gap = 2 * (y - self.radius)
        return along / along[-1], np.interp(gap, self.law[0], self.law[1], right=0)
