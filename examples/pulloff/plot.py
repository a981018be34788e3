"""Draws the results of in.pulloff, beside them.

usage: plot.py CSV [CSV ...]

One run gets its own pictures. Several, named caseN_LAW.csv, are overlaid as in the paper.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from results import Pulloff, read_csv

STAGE_COLOURS = ("#1b9e9e", "#3465b0", "#8e4ba6", "#d9531e")
CASE_COLOURS = {"case1": "#2a9d4a", "case2": "#d03030", "case3": "#2f5fc4"}
LAW_LINES = {"exact": "-", "app": "--", "issip": ":"}
REFERENCES = Path(__file__).resolve().parents[2] / "tests" / "data"
ALONG, LINE_FORCE = "place along the fibre", "line force (attraction > 0)"


def figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def finish(axes: Axes, xlabel: str, ylabel: str) -> None:
    axes.set(xlabel=xlabel, ylabel=ylabel)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.2)


def draw_shapes(axes: Axes, run: Pulloff) -> None:
    """The fibres to scale, one stage under another."""
    top = 0.0
    for stage, colour in zip(run.stages().values(), STAGE_COLOURS, strict=True):
        span = run.beads["x"][0].max()
        reach = run.beads["y"][stage].max() + run.radius
        middle = top - reach
        for fibre in (0, 1):
            x, y = run.centre_line(stage, fibre)
            angle = np.arctan2(np.gradient(y), np.gradient(x))
            side = run.radius * np.array([-np.sin(angle), np.cos(angle)])
            outline = np.hstack([[x, y] + side, ([x, y] - side)[:, ::-1]])
            axes.fill(outline[0], middle + outline[1], color=colour, lw=0, alpha=1 - 0.4 * fibre)
        axes.text(1.04 * span, middle, f"t = {run.t[stage]:.3f}", color=colour, va="center")
        top = middle - reach - 0.2 * span
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_force(run: Pulloff) -> Figure:
    page = figure(8.4, 3.1)
    shapes, axes = page.subplots(1, 2, width_ratios=(1, 1.1))
    draw_shapes(shapes, run)
    # The reference solutions come with the checkout, and not with a copy of the examples.
    reference = REFERENCES / f"pulloff_{run.name.removesuffix('_exact')}.csv"
    if reference.exists():
        axes.plot(*read_csv(reference)[:2], color="0.82", lw=5, label="continuum reference")
    axes.plot(run.t, run.force, color="0.1", lw=1.2, label="LAMMPS")
    for stage, colour in zip(run.stages().values(), STAGE_COLOURS, strict=True):
        axes.plot(run.t[stage], run.force[stage], "o", color=colour, mec="white", ms=8)
    axes.annotate(
        "pull-off",
        (run.t[-1], run.force[-1]),
        xytext=(0, 9),
        textcoords="offset points",
        ha="right",
        color=STAGE_COLOURS[-1],
    )
    axes.set_ylim(bottom=0)
    axes.legend(frameon=False, loc="upper center")
    finish(axes, "t = opening of the supports / length", "force")
    return page


def draw_stages(run: Pulloff) -> Figure:
    page = figure(8, 7)
    panels = page.subplots(4, sharex=True, sharey=True)
    for axes, (name, stage), colour in zip(
        panels, run.stages().items(), STAGE_COLOURS, strict=True
    ):
        along, line_force = run.profile(stage)
        axes.fill_between(along, line_force, color=colour, alpha=0.2, lw=0)
        axes.plot(along, line_force, color=colour, label="the law at the local gap")
        means = run.beads["line_force"][stage, 0]
        places = np.linspace(0, 1, len(means))
        axes.plot(places, means, ".", color="0.2", ms=3, label="compute section/atom")
        axes.set_title(f"{name}, t = {run.t[stage]:.4f}", loc="left", fontsize=10)
        finish(axes, "", "")
    panels[0].legend(frameon=False, loc="lower center", ncols=2)
    panels[-1].set(xlabel=ALONG, xlim=(0, 1))
    page.supylabel(LINE_FORCE, fontsize=10)
    return page


def draw_centre(run: Pulloff) -> Figure:
    page = figure(8.4, 3.3)
    labels = ("line force at the centre", "curvature at the centre")
    columns = (run.line_force, run.curvature)
    for axes, values, label in zip(page.subplots(1, 2), columns, labels, strict=True):
        axes.plot(run.t, values, color="0.1", lw=1.2)
        for stage, colour in zip(run.stages().values(), STAGE_COLOURS, strict=True):
            axes.plot(run.t[stage], values[stage], "o", color=colour, mec="white", ms=8)
        finish(axes, "t", label)
    return page


def draw_overlay(runs: list[Pulloff]) -> Figure:
    page = figure(12, 7)
    law, profile, key, force, centre, curvature = page.subplots(2, 3).flat
    for run in runs:
        case, form = run.name.split("_")
        for axes, curve in (
            (law, (run.law[0] / run.radius, run.law[1])),
            (profile, run.profile(-1)),
            (force, (run.t, run.force)),
            (centre, (run.t, run.line_force)),
            (curvature, (run.t, run.curvature)),
        ):
            axes.plot(*curve, LAW_LINES[form], color=CASE_COLOURS[case], lw=1.2)
    law.set(xlim=(0.015, 0.205), ylim=(-0.055, 0.195), title="Straight fibres")
    profile.set(xlim=(0.44, 0.56), ylim=(0, 0.195), title="At pull-off")
    finish(law, "gap / radius", LINE_FORCE)
    finish(profile, ALONG, LINE_FORCE)
    finish(force, "t", "force")
    finish(centre, "t", "line force at the centre")
    finish(curvature, "t", "curvature at the centre")
    lines = [Line2D([], [], color=c, label=f"Case {case[-1]}") for case, c in CASE_COLOURS.items()]
    lines += [
        Line2D([], [], color="k", ls=ls, label=f"law {form}") for form, ls in LAW_LINES.items()
    ]
    key.legend(handles=lines, loc="center", frameon=False, fontsize=12)
    key.set_axis_off()
    return page


def save(page: Figure, path: Path) -> None:
    page.savefig(path)
    print(f"Drew {path.resolve()}")


def main(paths: list[Path]) -> None:
    runs = [Pulloff(path) for path in paths]
    for path, run in zip(paths, runs, strict=True):
        if len(runs) == 1 or run.name.endswith("_exact"):
            for name, draw in (
                ("force", draw_force),
                ("stages", draw_stages),
                ("centre", draw_centre),
            ):
                save(draw(run), path.with_name(f"{run.name}_{name}.png"))
    if len(runs) > 1:
        save(draw_overlay(runs), paths[0].with_name("overlay.png"))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main([Path(name) for name in sys.argv[1:]])
