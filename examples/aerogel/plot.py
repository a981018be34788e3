"""Draws stress and adhesion against density, from history.csv. usage: plot.py PICTURE"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

# Of the fibres, in mg/cm³ for each per cent of solid.
DENSITY = 15


def main(picture: str) -> None:
    history = np.genfromtxt("history.csv", delimiter=",", names=True)
    density, turn = DENSITY * history["solid"], history["solid"].argmax()
    figure = Figure(figsize=(10, 4), layout="constrained")
    stress, adhesion = (figure.add_subplot(1, 2, n) for n in (1, 2))
    for label, leg in (("pressed", slice(turn + 1)), ("let go", slice(turn, None))):
        stress.plot(density[leg], history["pressure"][leg], ".-", label=label)
        adhesion.plot(density[leg], history["adhesion"][leg] / 1000, ".-")
    stress.axhline(0, color="0.8", linewidth=0.8, zorder=0)
    stress.set(xlabel="density / (mg/cm³)", ylabel="compressive stress / MPa")
    stress.legend(frameon=False)
    adhesion.set(xlabel="density / (mg/cm³)", ylabel="adhesion energy / aJ")
    figure.savefig(picture, dpi=90)
    print(f"The picture is {Path(picture).resolve()}")


if __name__ == "__main__":
    main(sys.argv[1])
