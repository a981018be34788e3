"""Writes tests/reference/data/laws_wide.tsv, with mpmath and without the library:

    python tests/reference/law_reference.py > tests/reference/data/laws_wide.tsv

A row holds the arguments of `section eval`, then value, d/dgap and d/doffset.
"""

import random
from itertools import pairwise
from types import SimpleNamespace

import mpmath as mp
from mpmath import atan, hyp2f1, mpf, pi, sqrt
from mpmath.calculus.quadrature import GaussLegendre

COARSE, FINE = (GaussLegendre(mp.mp).calc_nodes(degree, 300) for degree in (4, 5))  # 24, 48 nodes
TINY = mpf(10) ** -40


def graded(low, high, scale, rule):
    """Nodes and weights that crowd towards both ends, and remove a square root there."""
    for end, sign in ((low, 1), (high, -1)):
        edges = [sqrt((high - low) / 2)]
        while edges[-1] ** 2 > scale(end) / 4:
            edges.append(edges[-1] / 2)
        for far, near in pairwise([*edges, 0]):
            for x, w in rule:
                v = near + (far - near) * (x + 1) / 2
                yield end + sign * v * v, w * (far - near) * v


def nodes(breaks, peak, width, rule=COARSE):
    inside = [peak] if min(breaks) < peak < max(breaks) else []
    points = sorted({*breaks, *inside})

    def scale(end):
        return min(mp.hypot(end - peak, width), *(abs(end - p) for p in points if p != end))

    return [node for low, high in pairwise(points) for node in graded(low, high, scale, rule)]


def line_factor(m):
    return sqrt(pi) * mp.gamma(mpf(m - 1) / 2) / mp.gamma(mpf(m) / 2)


def ring(m, u, d, q):
    """The integral of r^-m round a ring, by Legendre's three-term recurrence."""
    near, far = (d - u) ** 2 + q * q, (d + u) ** 2 + q * q
    root = sqrt(near * far)
    x = (near + far) / (2 * root)
    degree, before, now = 0, 1, 1
    if m % 2:
        k, ratio = 1 - near / far, (far / near) ** mpf(0.25)
        degree, now, before = -0.5, 2 * mp.ellipk(k) / (pi * ratio), 2 * mp.ellipe(k) * ratio / pi
        before, now, degree = (now, before, 0.5) if m > 1 else (before, now, degree)
    while degree < m / 2 - 1:
        before, now = now, ((2 * degree + 1) * x * now - degree * before) / (degree + 1)
        degree += 1
    return 2 * pi * now / sqrt(root) ** m


def lens(u, a, b):
    if u <= abs(a - b):
        return pi * min(a, b) ** 2
    angles = [mp.acos((u * u + r * r - s * s) / (2 * u * r)) for r, s in ((a, b), (b, a))]
    return a * a * angles[0] + b * b * angles[1] - u * a * mp.sin(angles[0])


def disks(m, gap, offset, a, b):
    """A function of gap and offset near the given ones. b = 0 is a point."""
    # Deep in the overlap, the slope is a tiny part of the value and needs the finer rule.
    rule = nodes([mpf(0), abs(a - b), a + b], gap + a + b, offset, FINE if gap < 0 else COARSE)
    rule = [(u, w * u * (lens(u, a, b) if b else 1)) for u, w in rule]
    return lambda g, q: mp.fsum(w * ring(m, u, g + a + b, q) for u, w in rule)


def issip_factor(m, g, q):
    return hyp2f1(m / 2 - 1.75, m / 2 - 1.25, m / 2, -((q / g) ** 2))


def disk_disk_issip(a):
    m, reduced = a.m, a.radius1 * a.radius2 / (a.radius1 + a.radius2)
    factor = (
        mpf(2) ** (2.5 - m) * pi**1.5 * sqrt(reduced) * mp.gamma(m - 3.5) / mp.gamma(m / 2) ** 2
    )
    return lambda g, q: factor * g ** (3.5 - m) * issip_factor(m, g, q)


def disk_disk_app(a):
    plane = disks(a.m, a.gap, 0, a.radius1, a.radius2)
    return lambda g, q: plane(g, 0) * issip_factor(a.m, g, q)


def cylinder(a, radius1, radius2):
    plane = disks(a.m - 1, a.gap, 0, radius1, radius2)
    return lambda g, q: line_factor(a.m) * plane(g, 0)


def point_cylinder_app(a):
    """The defining integral, with its two inner integrals as Euler's for 2F1."""

    def cut(g, cosine):
        radius, near = a.radius * cosine, g / cosine
        far = near + 2 * radius
        series = hyp2f1(a.m / 2 + TINY, 1.5, 3, 1 - (near / far) ** 2)
        return 2 * pi * radius**2 * (near + radius) * series / far**a.m

    rule = nodes([mpf(0), pi / 4, pi / 2], 0, min(1, sqrt(a.gap / a.radius)))
    return lambda g, q: mp.fsum(w * cut(g, mp.sin(x)) for x, w in rule)


def disk_cylinder_app(g, x, y):
    """The paper's closed form; x is the cylinder's radius and y the disk's."""
    d1, d2, d3, d4, d5 = g + x + 2 * y, g + 2 * (x + y), g + x, g + 2 * x, g + 2 * y
    s, root = sqrt(d1 / d2), sqrt(d1 * d2)
    inner = 242 * s / d2 + 180 / d2 - 77 / (s * d1) + 291 / root
    inner += 160 * (3 * g - 2 * x + 6 * y) / d5**2
    f_r = 160 * (1 / g - 1 / d5) - 77 / root + 2 * y / x**2 * (1512 * s + x * inner)
    f_r += 11 / x * (root * (7 * d4 - 22 * d3) / (d3 * d4) + 15 * s)
    f_t = 9 / sqrt(d4) * (2 * g + 3 * x) * atan(sqrt(2 * y / d4))
    f_t -= 2 / g**1.5 * (9 * g * g + 12 * g * x - 4 * x * x) * atan(sqrt(2 * y / g))
    angle = 1j * mp.asinh(sqrt(2 * y / d3))
    f_e = (1512 * g * g + 4371 * g * x + 2936 * x * x) * mp.ellipe(angle, d3 / d4)
    f_e -= 11 * x * (96 * g + 103 * x) * mp.ellipf(angle, d3 / d4)
    total = f_r + 20 * sqrt(2 * y) / x**2 * f_t + 1j * sqrt(2 * y / d4) / (d3 * x * x) * f_e
    return (pi / 1920 * sqrt(d3 / (g + x + y)) * total).real


def layers(law, *thicknesses):
    """The paper's rule RIHBI."""
    if not thicknesses:
        return law
    inner = layers(law, *thicknesses[1:])
    return lambda g, q: inner(g, q) - inner(g + thicknesses[0], q)


def planar(a, depth, *thicknesses, factor=1):
    """The point-plane law integrated `depth` times. TINY takes the limits that are logarithms."""
    m = a.m + TINY
    scale = 2 * pi * factor / mp.fprod(m - 2 - i for i in range(depth + 1))
    return layers(lambda g, q: scale * g ** (2 + depth - m), *thicknesses)


def disk_halfspace(a):
    m = a.m + TINY
    scale = 2 * (pi * a.radius) ** 2 / ((m - 3) * (m - 2))
    return lambda g, q: scale * g ** (3 - m) * hyp2f1(1.5, m - 3, 3, -2 * a.radius / g)


def twice_integrated(m, y, c2):
    """A second antiderivative by y of (y^2 + c2)^(-m/2)."""
    r2, c = y * y + c2, sqrt(c2)
    once, power = (mp.asinh(y / c), sqrt(r2)) if m % 2 else (atan(y / c) / c, 1)
    if m % 2 and m > 1:
        once = 0
    for k in range(4 - m % 2, m + 1, 2):
        power /= r2
        once = (y * power + (k - 3) * once) / ((k - 2) * c2)
    return y * once - (mp.log(r2) / 2 if m == 2 else power / (2 - m))


def boxes(m, gap, offset, widths, heights, shift):
    """Value and d/dgap: in closed form across the gap, by quadrature along it."""
    narrow, wide = sorted(widths)
    corners = [
        (shift + (s * heights[0] + t * heights[1]) / 2, s * t) for s in (1, -1) for t in (1, -1)
    ]
    clear = mp.hypot(offset, max(0, abs(shift) - sum(heights) / 2))
    breaks = [0, narrow, wide, narrow + wide]
    if mp.isinf(narrow):
        breaks = [0, (abs(gap) + abs(offset) + abs(shift) + sum(heights)) * 10**20]
    value = slope = 0
    for x, w in nodes([gap + b for b in breaks], 0, clear):
        line = w * mp.fsum(s * twice_integrated(m, y, x * x + offset**2) for y, s in corners)
        value += line * min(x - gap, narrow, gap + narrow + wide - x)
        slope += line * (int(x - gap > wide) - int(x - gap < narrow))
    return value, slope


def rectangles(a, widths):
    rest = (a.gap, a.offset, widths, (a.height1, a.height2), a.shift)
    by_offset = -a.m * a.offset * boxes(a.m + 2, *rest)[0] if a.offset else 0
    return (*boxes(a.m, *rest), by_offset)


def rect_prism(a):
    law = boxes(a.m - 1, a.gap, 0, (a.width1, a.width2), (a.height1, a.height2), a.shift)
    return (*(line_factor(a.m) * part for part in law), 0)


def finite_prism(a):
    """The paper's closed form for m = 6."""

    def part(g, k, z):
        def term(u, v, w):
            return (
                u * (v * v - 2 * w * w) * mp.hypot(v, w) * atan(u / mp.hypot(v, w)) / (w * w * v**3)
            )

        middle = mp.hypot(k, g) ** 3 * atan(z / mp.hypot(k, g)) / (k * g) ** 2
        return (term(g, z, k) + term(k, z, g) + middle) / 6

    outer, inner = (a.height1 + a.height2) / 2, (a.height1 - a.height2) / 2 + TINY
    return layers(
        lambda g, q: part(g, outer, a.length / 2) - part(g, inner, a.length / 2), a.width1, a.width2
    )


def sheets(a):
    rest = (-(a.length1 + a.length2) / 2, a.gap, (a.length1, a.length2), (a.height1, a.height2), 0)
    return boxes(a.m, *rest)[0], -a.m * a.gap * boxes(a.m + 2, *rest)[0], 0


RADII, HEIGHTS = "radius1 radius2", "height1 height2"
BOXES = "width1 width2 " + HEIGHTS
# Name: rows, least m, arguments, and either the three results or a function of gap and offset.
LAWS = {
    "point-point": (8, 1, "offset", lambda a: lambda g, q: mp.hypot(g, q) ** -a.m),
    "point-line": (6, 2, "", lambda a: lambda g, q: line_factor(a.m) * g ** (1 - a.m)),
    "point-plane": (6, 3, "", lambda a: planar(a, 0)),
    "point-plate": (12, 3, "thickness", lambda a: planar(a, 1, a.thickness)),
    "point-halfspace": (6, 4, "", lambda a: planar(a, 1)),
    "plate-plane": (6, 3, "thickness", lambda a: planar(a, 1, a.thickness)),
    "plate-plate": (
        30,
        3,
        "thickness1 thickness2",
        lambda a: planar(a, 2, a.thickness1, a.thickness2),
    ),
    "plate-halfspace": (12, 4, "thickness", lambda a: planar(a, 2, a.thickness)),
    "halfspace-halfspace": (6, 5, "", lambda a: planar(a, 2)),
    "rect-plane": (6, 3, "width height", lambda a: planar(a, 1, a.width, factor=a.height)),
    "rect-plate": (
        12,
        3,
        "width thickness height",
        lambda a: planar(a, 2, a.width, a.thickness, factor=a.height),
    ),
    "rect-halfspace": (6, 4, "width height", lambda a: planar(a, 2, a.width, factor=a.height)),
    "disk-halfspace": (16, 4, "radius", disk_halfspace),
    "disk-plate": (24, 3, "radius thickness", lambda a: layers(disk_halfspace(a), a.thickness)),
    "point-disk": (24, 1, "offset radius", lambda a: disks(a.m, a.gap, a.offset, a.radius, 0)),
    "disk-disk": (
        70,
        1,
        "offset " + RADII,
        lambda a: disks(a.m, a.gap, a.offset, a.radius1, a.radius2),
    ),
    "disk-disk --form=app": (20, 4, "offset " + RADII, disk_disk_app),
    "disk-disk --form=issip": (24, 4, "offset " + RADII, disk_disk_issip),
    "point-cylinder": (10, 2, "radius", lambda a: cylinder(a, a.radius, 0)),
    "point-cylinder --form=app": (14, 2, "radius", point_cylinder_app),
    "disk-cylinder": (14, 2, RADII, lambda a: cylinder(a, a.radius1, a.radius2)),
    "disk-cylinder --form=app": (
        30,
        6,
        RADII,
        lambda a: lambda g, q: disk_cylinder_app(g, a.radius2, a.radius1),
    ),
    "halfstrip-halfstrip": (
        16,
        3,
        "offset shift " + HEIGHTS,
        lambda a: rectangles(a, (mp.inf, mp.inf)),
    ),
    "rect-rect": (70, 1, "offset shift " + BOXES, lambda a: rectangles(a, (a.width1, a.width2))),
    "rect-prism": (20, 2, "shift " + BOXES, rect_prism),
    "rect-prism --m=6": (24, 6, BOXES + " length", finite_prism),
    "sheet-sheet": (20, 1, "length1 length2 " + HEIGHTS, sheets),
}


def draw_exponent(law, least, row, rng):
    if law in ("disk-cylinder --form=app", "rect-prism --m=6"):
        return 6
    m = (
        least + row
        if row < 3
        else rng.choice([6, 12, rng.randint(least, 13), rng.randint(least, 24)])
    )
    return m + m % 2 if law == "point-cylinder --form=app" else m


def draw_lengths(law, names, rng):
    def spread(low, high):
        return float(f"{10 ** rng.uniform(low, high):.3g}")

    at = {"gap": rng.choice([spread(-4, 3), spread(-4, 3), spread(-4, -3), spread(-1, 1)])}
    for name in (name for name in names if name not in ("offset", "shift")):
        at[name] = spread(-3, 3) if rng.random() < 0.3 else spread(-0.5, 0.7)
        if name.endswith("2") and rng.random() < 0.5:
            at[name] = at[name[:-1] + "1"] * rng.choice([1, 1 + spread(-15, -2)])
    if "offset" in names:
        at["offset"] = rng.choice([0, at["gap"] * spread(-9, -2), at["gap"] * spread(-2, 2)])
    if "shift" in names:
        reach = (at["height1"] + at["height2"]) / 2
        at["shift"] = rng.choice([0, reach, -reach * spread(-3, 2), reach + spread(-4, 0)])
    if "offset" in names and "form" not in law and rng.random() < 0.35:
        reach = sum(
            v if "radius" in k else v / 2 for k, v in at.items() if k[:5] in ("radiu", "width")
        )
        at["gap"] = -(reach or 1) * rng.choice(
            [0, spread(-6, -0.1), rng.random(), 1 - spread(-4, -1)]
        )
        at["offset"] = spread(-3, 1)
    return at


def results(rule, m, at):
    a = SimpleNamespace(m=m, **{"offset": 0, "shift": 0, **{k: mpf(v) for k, v in at.items()}})
    law = rule(a)
    if not callable(law):
        return law
    step, value = (abs(a.gap) + abs(a.offset)) * mpf(10) ** -30, law(a.gap, a.offset)
    by_offset = (law(a.gap, a.offset + step) - value) / step if a.offset else 0
    by_gap = (law(a.gap + step, a.offset) - law(a.gap - step, a.offset)) / (2 * step)
    return value, by_gap, by_offset


def main():
    for law, (rows, least, names, rule) in LAWS.items():
        rng = random.Random(law)
        for row in range(rows):
            m, at = draw_exponent(law, least, row, rng), draw_lengths(law, names.split(), rng)
            # The closed forms across a rectangle cancel by many digits for each power of r.
            mp.mp.dps = 160 + 8 * m if "height1" in names else 110
            words = [
                law.removesuffix(" --m=6"),
                f"--m={m}",
                *(f"--{k}={v!r}" for k, v in at.items()),
            ]
            print(
                " ".join(words),
                *(mp.nstr(x, 18) for x in results(rule, m, at)),
                sep="\t",
                flush=True,
            )


if __name__ == "__main__":
    main()
