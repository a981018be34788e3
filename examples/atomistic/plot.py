"""Draws the sweeps of one material, which lie in the current folder, and prints their errors.

usage: plot.py SIGMA UNITS PICTURE
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

Table = NDArray[np.float64]
GAP, ENERGY, FORCE = range(3)
CASES = {
    "parallel": "Side by side, per length",
    "crossed": "Crossed at 90°",
    "bent": "Bent apart, κR = 0.05",
    "end": "End on side",
    "elbow": "Ends at an elbow of 90°",
    "sphere": "A sphere beside a fibre",
}
# A material need not have a ball.
CASES = {case: title for case, title in CASES.items() if Path(f"{case}.sections").exists()}
UNITS = {
    "lj": ("σ", "ε"),
    "metal": ("Å", "eV"),
    "real": ("Å", "kcal/mol"),
    "si": ("m", "J"),
}


def sweeps(case: str, model: str) -> Table:
    """By orientation, gap and column. Only real atoms have more than one orientation."""
    path = Path(f"{case}.{model}")
    return np.loadtxt(path).reshape(path.read_text().count("#"), -1, 3)


def sweep(case: str, model: str) -> Table:
    return np.asarray(sweeps(case, model).mean(axis=0))


def has_beads(case: str) -> bool:
    return Path(f"{case}.beads").exists()


def speed_ups(case: str) -> tuple[float, float]:
    sections, rigid, flexible = np.loadtxt(f"{case}.seconds")
    return rigid / sections, flexible / sections


def draw_atoms(axes: Axes, case: str, column: int) -> None:
    even, real = sweep(case, "even"), sweeps(case, "real")[:, :, column]
    gap, (low, high) = even[:, GAP], np.percentile(real, (10, 90), axis=0)
    axes.fill_between(gap, low, high, color="C2", alpha=0.2, lw=0, label="80 % of orientations")
    axes.plot(gap, real.mean(axis=0), "C2x", ms=5, label="real atoms, mean")
    axes.plot(gap, even[:, column], "ko", ms=5, mfc="none", label="fine, even atoms")


def draw_chains(axes: Axes, case: str, column: int) -> None:
    ours = sweep(case, "sections")
    axes.axhline(0, color="0.8", linewidth=0.8, zorder=0)
    axes.plot(ours[:, GAP], ours[:, column], "C0", label="pair_style section")
    if has_beads(case):
        beads = sweep(case, "beads")
        axes.plot(beads[:, GAP], beads[:, column], "C3--", label="LJ bead chain")


def frame_the_well(axes: Axes, case: str, column: int) -> None:
    # The bead chain's well at an elbow would dwarf the true one.
    models = ["sections", "even"] + ["beads"] * (has_beads(case) and case != "elbow")
    depth = -min(sweep(case, model)[:, column].min() for model in models)
    axes.set_ylim(-1.25 * depth, 0.4 * depth)


def draw_speed_up(axes: Axes, case: str) -> None:
    ratios = speed_ups(case)
    bars = axes.bar(["rigid\natoms", "flexible\natoms"], ratios, color=["0.7", "0.4"])
    axes.bar_label(bars, [f"{float(f'{ratio:.2g}'):,.0f}×" for ratio in ratios])
    axes.set(yscale="log", ylim=(1, 10 * max(ratios)), title="Speed-up over")


def draw(units: str) -> Figure:
    length, energy = UNITS.get(units, (f"{units} units", f"{units} units"))
    quantities = {ENERGY: f"energy ({energy})", FORCE: f"force ({energy}/{length})"}
    figure = Figure(figsize=(11, 2.6 * (len(CASES) + 1)), layout="constrained")
    *rows, last_row = figure.subplots(len(CASES) + 1, 3, width_ratios=(3, 3, 1.4))
    for (case, title), row in zip(CASES.items(), rows, strict=True):
        for axes, (column, quantity) in zip(row, quantities.items(), strict=False):
            draw_atoms(axes, case, column)
            draw_chains(axes, case, column)
            frame_the_well(axes, case, column)
            axes.set(title=title, xlabel=f"gap ({length})", ylabel=quantity)
        draw_speed_up(row[2], case)
    for axes, (column, quantity) in zip(last_row, quantities.items(), strict=False):
        draw_chains(axes, "sliding", column)
        axes.set(title="Sliding, per length", xlabel=f"travel ({length})", ylabel=quantity)
    last_row[1].set_ylabel(f"axial {quantities[FORCE]}")
    last_row[2].axis("off")
    last_row[2].legend(*rows[0][0].get_legend_handles_labels(), loc="center", frameon=False)
    return figure


def lattice_error(case: str, gap: float) -> str:
    """Of the energy, with the standard error of the mean over orientations."""
    ours, *real = (
        np.interp(gap, one[:, GAP], one[:, ENERGY])
        for one in (sweep(case, "counted"), *sweeps(case, "real"))
    )
    noise = np.std(real) / abs(np.mean(real)) / np.sqrt(max(len(real) - 1, 1))
    return f"{ours / np.mean(real) - 1:+.1%} +- {noise:.1%}"


def report(sigma: float) -> None:
    print("          sections against      sections against  bead chain against   speed-up over")
    print("          even atoms            real atoms        even atoms           atoms")
    print("          adhesion peak force   E(1.5 sigma)      adhesion peak force  rigid flexible")
    for case in CASES:
        well = sweep(case, "even").min(axis=0)
        ours = sweep(case, "sections").min(axis=0) / well - 1
        chain = " " * 20
        if has_beads(case):
            beads = sweep(case, "beads").min(axis=0) / well - 1
            chain = f"{beads[ENERGY]:+9.0%}{beads[FORCE]:+11.0%}"
        rigid, flexible = speed_ups(case)
        print(
            f"{case:9}{ours[ENERGY]:+9.1%}{ours[FORCE]:+11.1%}   "
            f"{lattice_error(case, 1.5 * sigma):17}"
            f"{chain}{rigid:7.0f}{flexible:9.0f}"
        )
    print("At ends, the bead chain's gaps count from the balls round its last beads.")
    forces = (
        f"{model} {np.abs(sweeps('sliding', model)[:, :, FORCE]).max(axis=1).mean():.2g}"
        for model in ("sections", "beads", "real")
    )
    print("Largest force per length on sliding:", ", ".join(forces))


if __name__ == "__main__":
    report(float(sys.argv[1]))
    draw(sys.argv[2]).savefig(sys.argv[3], dpi=80)
    print(f"wrote {Path(sys.argv[3]).resolve()}")
