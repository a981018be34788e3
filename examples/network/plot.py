"""Draws the mat from above, first and last, and its history. usage: plot.py PICTURE"""

import sys
from itertools import product
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

DIAMETER = 2


def draw_mat(axes: Axes, frame: str) -> None:
    """`frame` is one snapshot of mat.dump, from its time step on."""
    lines = frame.splitlines()
    low, high = np.loadtxt(lines[4:7]).T
    period = high - low
    beads = np.loadtxt(lines[8:])
    fibres = beads[:, 2:].reshape(len(np.unique(beads[:, 1])), -1, 3)
    fibres -= np.floor((fibres.mean(axis=1, keepdims=True) - low) / period) * period
    fibres = fibres[np.argsort(fibres[:, :, 2].mean(axis=1))]
    shifts = np.array(list(product((-1, 0, 1), repeat=2))) * period[:2]
    paths = [fibre[:, :2] + shift for fibre in fibres for shift in shifts]
    colours = matplotlib.colormaps["viridis"](np.linspace(0, 0.85, len(paths)))
    points_per_length = 72 * axes.bbox.width / axes.figure.dpi / period[0]
    axes.add_collection(
        LineCollection(paths, colors=colours, linewidths=0.8 * DIAMETER * points_per_length)
    )
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[], aspect=1)
    axes.set_title(f"step {int(lines[0]):,}")


def main(picture: str) -> None:
    frames = Path("mat.dump").read_text().split("ITEM: TIMESTEP\n")[1:]
    history = np.genfromtxt("history.csv", delimiter=",", names=True)
    figure = Figure(figsize=(12, 4.1), layout="constrained")
    first, last, curve = (figure.add_subplot(1, 3, n) for n in (1, 2, 3))
    draw_mat(first, frames[0])
    draw_mat(last, frames[-1])
    curve.plot(history["time"], 100 * history["contact"])
    curve.set(xlabel="time / τ", ylabel="beads in contact / %", ylim=(0, 100))
    curve.set_xlim(left=0)
    figure.savefig(picture, dpi=90)
    print(f"The picture is {Path(picture).resolve()}")


if __name__ == "__main__":
    main(sys.argv[1])
