"""Draws peel.png from the files that `run` leaves in the current folder."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

COLOURS = {"fibre": "tab:blue", "ribbon": "tab:orange"}
SHAPES_APART = 6


def draw_force(axes: Axes, name: str) -> None:
    peel = np.genfromtxt(f"{name}.csv", delimiter=",", names=True)
    adhesion = -np.genfromtxt(f"{name}_law.csv", delimiter=",", names=True)["value"].min()
    axes.plot(peel["lift"], peel["force"], "o-", color=COLOURS[name], markersize=3, label=name)
    label = f"its adhesion energy per length, {adhesion:.2f}"
    axes.axhline(adhesion, color=COLOURS[name], linestyle="--", linewidth=1, label=label)


def draw_shapes(axes: Axes, name: str) -> None:
    frames = Path(f"{name}.dump").read_text().split("ITEM: TIMESTEP")[1:]
    for frame in frames[SHAPES_APART::SHAPES_APART]:
        beads = np.loadtxt(frame.split("id x y")[1].splitlines())
        # The fibres slide, so each shape is drawn from its far end.
        axes.plot(beads[:, 1] - beads[-1, 1], beads[:, 2], color=COLOURS[name])


def main() -> None:
    plt.switch_backend("agg")
    figure, (forces, shapes) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    for name in COLOURS:
        draw_force(forces, name)
        draw_shapes(shapes, name)
    forces.set(xlabel="lift of the end (σ)", ylabel="force (ε/σ)", title="Peel force", ylim=0)
    forces.legend()
    shapes.axhspan(-9, -2.7, color="0.8")
    shapes.set(xlabel="x from the far end (σ)", ylabel="y (σ)", title="Centre lines", ylim=-9)
    shapes.set_aspect("equal")
    figure.savefig("peel.png", dpi=130)
    print(f"Wrote {Path('peel.png').resolve()}")


if __name__ == "__main__":
    main()
