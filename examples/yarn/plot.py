"""Draws stress against strain, and strength against the tubes' length. usage: plot.py PICTURE"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

STYLES = {"yes": ("-", "with friction"), "no": ("--", "without")}


def main(picture: str) -> None:
    runs = np.genfromtxt("strength.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
    figure = Figure(figsize=(10, 4), layout="constrained")
    curves, strengths = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    for friction, (dashes, label) in STYLES.items():
        chosen = runs[runs["friction"] == friction]
        nanometres = chosen["length"] / 10
        strengths.plot(nanometres, chosen["strength"], "ko" + dashes, label=label)
        for n, length in enumerate(chosen["length"]):
            _, strain, stress, _ = np.loadtxt(f"{length}-{friction}.txt").T
            name = f"{nanometres[n]:g} nm" if friction == "yes" else None
            curves.plot(100 * strain, stress, f"C{n}{dashes}", label=name)
    curves.set(xlabel="strain / %", ylabel="stress / GPa")
    curves.set_xlim(left=0)
    curves.set_ylim(bottom=0)
    curves.legend(title="dashed: no friction", loc="lower right", ncols=4, fontsize="small")
    strengths.set(xlabel="length of the tubes / nm", ylabel="strength / GPa")
    strengths.set_xlim(left=0)
    strengths.set_ylim(bottom=0)
    strengths.legend()
    figure.savefig(picture, dpi=90)
    print(f"The picture is {Path(picture).resolve()}")


if __name__ == "__main__":
    main(sys.argv[1])
