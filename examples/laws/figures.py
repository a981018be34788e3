"""Draws the paper's scaling-factor and error figures from `section eval`.

usage: figures.py FOLDER

The paper's b and h are half sizes, so widths, heights and thicknesses here are twice its values.
"""

import subprocess
import sys
from collections.abc import Callable
from functools import cache
from io import StringIO
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

Column = NDArray[np.float64]
DISKS = "disk-disk --m=6 --radius1=1 --radius2=1"
RATIOS = (0.01, 0.1, 1, 10, 100)
FIRST_GAP, LAST_GAP, POINTS = 1e-5, 1e5, 121
GAPS = np.geomspace(FIRST_GAP, LAST_GAP, POINTS)


def evaluate(arguments: str) -> StringIO:
    return StringIO(subprocess.check_output(["section", "eval", *arguments.split()], text=True))


@cache
def sweep(law: str, ratio: float = 0) -> tuple[Column, Column]:
    """The value and its scaling factor, -d ln(value) / d ln(gap), at offset = ratio * gap."""
    if ratio:
        rows = [np.loadtxt(evaluate(f"{law} --gap={gap} --offset={ratio * gap}")) for gap in GAPS]
        value, by_gap, by_offset = np.transpose(rows)
    else:
        table = evaluate(f"{law} --gap={FIRST_GAP}:{LAST_GAP}:{POINTS}")
        _, value, by_gap, by_offset = np.loadtxt(table, delimiter=",", skiprows=1, unpack=True)
    return value, -GAPS * (by_gap + ratio * by_offset) / value


def finish(axes: Axes, title: str, quantity: str) -> None:
    axes.set(title=title, xlabel="gap", ylabel=quantity, xlim=(FIRST_GAP, LAST_GAP))
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3)


def scaling(axes: Axes, title: str, curves: dict[str, tuple[str, float]]) -> None:
    for index, (label, (law, ratio)) in enumerate(curves.items()):
        axes.semilogx(GAPS, sweep(law, ratio)[1], "--" if index % 2 else "-", label=label)
    finish(axes, title, "scaling factor")


def error(law: str, form: str, ratio: float = 0, relative: bool = True) -> Column:
    exact = sweep(law, ratio)[0]
    difference = np.abs(sweep(f"{law} --form={form}", ratio)[0] - exact)
    # Below this the two forms differ by rounding alone.
    difference[difference < 1e-14 * exact] = np.nan
    result: Column = 100 * difference / exact if relative else difference
    return result


def by_ratio(law: str, ratios: tuple[float, ...] = RATIOS) -> dict[str, tuple[str, float]]:
    return {f"offset/gap = {ratio}": (law, ratio) for ratio in ratios}


def by_exponent(law: str) -> dict[str, tuple[str, float]]:
    return {f"m = {m}": (f"{law} --m={m}", 0) for m in range(5, 13)}


def by_size(law: str, name: str, powers: range) -> dict[str, tuple[str, float]]:
    return {f"{name} = {2 * 10**k:g}": (f"{law} --m=6 --{name}={2 * 10**k}", 0) for k in powers}


def disk_disk_scaling(left: Axes, right: Axes) -> None:
    scaling(left, "Disk-disk, exact (m = 6, radii 1)", by_ratio(DISKS))
    scaling(right, "Disk-disk, app", by_ratio(f"{DISKS} --form=app", RATIOS[::2]))


def disk_disk_error(left: Axes, right: Axes) -> None:
    for form, line in (("app", "-"), ("issip", "--")):
        for index, ratio in enumerate(RATIOS[:3]):
            style, label = f"C{index}{line}", f"{form}, offset/gap {ratio}"
            left.loglog(GAPS, error(DISKS, form, ratio), style, label=label)
            right.loglog(GAPS, error(DISKS, form, ratio, relative=False), style, label=label)
    finish(left, "Disk-disk approximations (m = 6, radii 1)", "relative error (%)")
    finish(right, "Disk-disk approximations", "absolute error")


def approximation(left: Axes, right: Axes, title: str, laws: dict[str, str]) -> None:
    for label, law in laws.items():
        left.loglog(GAPS, error(law, "app"), label=label)
    finish(left, title, "relative error (%)")
    scaling(right, title, {label: (f"{law} --form=app", 0) for label, law in laws.items()})


def point_cylinder(left: Axes, right: Axes) -> None:
    laws = {f"m = {m}": f"point-cylinder --m={m} --radius=1" for m in range(4, 13, 2)}
    approximation(left, right, "Point-cylinder, app (radius 1)", laws)


def disk_cylinder(left: Axes, right: Axes) -> None:
    law = "disk-cylinder --m=6 --radius2=1"
    laws = {f"disk radius = {r}": f"{law} --radius1={r}" for r in (0.25, 0.5, 1, 2, 4)}
    approximation(left, right, "Disk-cylinder, app (m = 6, cylinder radius 1)", laws)


def disk_plate(left: Axes, right: Axes) -> None:
    law = "disk-plate --radius=1"
    scaling(left, "Disk-plate (radius 1, thickness 2)", by_exponent(f"{law} --thickness=2"))
    scaling(right, "Disk-plate (m = 6)", by_size(law, "thickness", range(-1, 4)))


def rect_prism(left: Axes, right: Axes) -> None:
    law = "rect-prism --width1=2 --height1=2 --height2=1"
    scaling(left, "Rectangle 2 x 2, prism 4 x 1", by_exponent(f"{law} --width2=4"))
    scaling(
        right, "Rectangle 2 x 2, prism of height 1 (m = 6)", by_size(law, "width2", range(-3, 4))
    )


def rect_rect(axes: Axes) -> None:
    law = "rect-rect --m=6 --width1=2 --height1=2 --width2=2 --height2=2"
    scaling(axes, "Two squares 2 x 2 (m = 6)", by_ratio(law))


FIGURES: list[tuple[Callable[..., None], int]] = [
    (disk_disk_scaling, 2),
    (disk_disk_error, 2),
    (point_cylinder, 2),
    (disk_cylinder, 2),
    (disk_plate, 2),
    (rect_prism, 2),
    (rect_rect, 1),
]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for draw, panels in FIGURES:
        figure = Figure(figsize=(6 * panels, 5.2), layout="constrained")
        draw(*figure.subplots(1, panels, squeeze=False)[0])
        path = folder / f"{draw.__name__}.png"
        figure.savefig(path, dpi=120)
        print(path, flush=True)


if __name__ == "__main__":
    main()
