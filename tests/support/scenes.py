"""Bodies of the reference as beads, with many scenes far apart in one run of LAMMPS."""

from dataclasses import dataclass
from itertools import groupby, product

import numpy as np

from tests.reference.bodies import Body, energy
from tests.support.fibres import Fibre, line, unit
from tests.support.states import measure
from tests.support.systems import system
from tests.support.tables import tabulate

LONG_LISTS = "neigh_modify one 20000 page 1000000\n"


def body(words, **pose):
    """From a shape in the words of pair_coeff, without a density."""
    shape, *size = words.replace(" inner", "").split()
    return Body(shape, tuple(map(float, size)) or (0.0,), **pose)


def rod(words, face, axis, length):
    """It runs from `face` along `axis`. A ribbon's height lies along z."""
    axis = unit(axis)
    width = np.cross([0, 0, 1], axis) if words.startswith("size") else None
    return body(words, centre=face + axis * length / 2, axis=axis, length=length, width=width)


def shape_words(one):
    if one.shape == "point":
        return "point"
    joint = " " if one.shape == "size" else " inner "
    return f"{one.shape} " + joint.join(f"{size:g}" for size in one.size)


def coefficients(one, potential="lj 1 1"):
    return f"{potential} {shape_words(one)}" + " density 1" * (one.shape != "point")


def style(bodies, cutoff, keywords=""):
    if any(one.shape == "size" for one in bodies):
        return f"pair_style section/rect {cutoff} axis 0 0 1 {keywords}\n" + LONG_LISTS
    return f"pair_style section/disk {cutoff} {keywords}\n" + LONG_LISTS


def commands(bodies, cutoff=40, pairs=None, keywords=""):
    """Each body gives a type its shape. `lj 1 1` acts within `pairs` of types, by default all."""
    deck = style(bodies, cutoff, keywords)
    for type, one in enumerate(bodies, 1):
        epsilon = int(pairs is None or (type, type) in pairs)
        deck += f"pair_coeff {type} {type} {coefficients(one, f'lj {epsilon} 1')}\n"
    for i, j in product(range(1, len(bodies) + 1), repeat=2):
        if i < j and pairs is not None:
            deck += f"pair_coeff {i} {j} lj {int((i, j) in pairs)} 1\n"
    return deck


def between(first, second, cutoff=40):
    return commands((first, second), cutoff, [(1, 2)])


def table_between(folder, first, second, cutoff=40):
    """The same law from `section table`."""
    words = f"--lj=1,1 --cutoff={cutoff}"
    for one, suffix in ((first, ""), (second, "2")):
        name = one.shape.replace("/", "-") + suffix
        if one.shape == "point":
            words += f" --{name}"
            continue
        joint = "," if one.shape == "size" else f" --inner{suffix}="
        words += f" --{name}={joint.join(map(str, one.size))} --density{suffix}=1"
    tabulate(folder, words)
    return commands((first, second), cutoff, []) + "pair_coeff 1 2 table t.section K\n"


def beads_of(one, type, spacing=5):
    if one.is_particle:
        return Fibre(np.array([one.centre], float), type)
    bonds = max(1, round(one.length / spacing))
    return line(one.centre, one.axis, one.length, bonds + 1, type)


def stretches(fibre, shapes):
    """The bodies of a straight fibre with a type for each bead. Steps lie at bonds' middles."""
    points, start = fibre.points, 0
    edges = np.vstack([points[:1], (points[1:] + points[:-1]) / 2, points[-1:]])
    for type, run in groupby(np.broadcast_to(fibre.type, len(points))):
        end = start + len(list(run))
        span = edges[end] - edges[start]
        yield rod(shape_words(shapes[type - 1]), edges[start], span, np.linalg.norm(span))
        start = end


def total_energy(these, those):
    return sum(energy(one, other) for one, other in product(these, those))


def mixed_system(fibres, **options):
    """Like `system`, but a fibre may have a type for each bead."""
    types = np.concatenate([np.broadcast_to(fibre.type, len(fibre.points)) for fibre in fibres])
    plain = system([Fibre(fibre.points, closed=fibre.closed) for fibre in fibres])
    return plain.but(**{"types": types, "atom_types": types.max()} | options)


def spread(scenes, clearance, **options):
    """One system from lists of fibres, and the scene of each bead."""
    places = [np.vstack([fibre.points for fibre in scene]) for scene in scenes]
    pitch = 2 * max(np.abs(points).max() for points in places) + clearance
    side = int(np.ceil(len(scenes) ** (1 / 3)))
    cells = (np.array(list(np.ndindex(side, side, side))) - (side - 1) / 2) * pitch
    fibres = [
        Fibre(fibre.points + cell, fibre.type)
        for scene, cell in zip(scenes, cells, strict=False)
        for fibre in scene
    ]
    owners = np.repeat(np.arange(len(scenes)), [len(points) for points in places])
    return mixed_system(fibres, half=(side * pitch / 2,) * 3, **options), owners


@dataclass
class Outcome:
    """With one entry for each scene."""

    energies: np.ndarray
    gaps: np.ndarray
    forces: list
    warnings: list

    @property
    def overlaps(self):
        return any("overlap" in warning for warning in self.warnings)


def measure_scenes(folder, scenes, deck, clearance=200, atom_types=2, **options):
    """`clearance` must exceed the cut-off and both radii."""
    beads, owners = spread(scenes, clearance, atom_types=atom_types)
    deck += "compute section all section/atom\n"
    got = measure(folder, beads, deck, extra="c_section[1]", **options)
    energies = np.bincount(owners, got.energies)
    assert abs(energies.sum() - got.energy) <= 1e-9 * np.abs(energies).sum()
    each = [owners == scene for scene in range(len(scenes))]
    gaps = np.array([got.extra[mine, 0].min() for mine in each])
    return Outcome(energies, gaps, [got.forces[mine] for mine in each], got.result.warnings())


def pair_scenes(poses, spacings=(5, 5)):
    return [[beads_of(a, 1, spacings[0]), beads_of(b, 2, spacings[1])] for a, b in poses]


def error(got, want):
    """The largest, as a part of the deepest energy, or of the energy where that is larger."""
    return float(np.max(np.abs(np.subtract(got, want)) / np.maximum(np.abs(want), -min(want))))
