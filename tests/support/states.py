"""Measures energies, forces and virials in LAMMPS, and compares them."""

from dataclasses import dataclass, replace

import numpy as np

from tests.support.runs import Result, run, show
from tests.support.systems import set_places

TOTALS = ("energy", "virial")
TALLIES = ("forces", "energies", "stresses")


def probe(command="run 0", every=1, extra="", per_atom=True):
    """Runs `command` and records the state at its last step, which `every` must divide.

    `extra` names further dump columns. Without `per_atom`, the styles tally totals alone, as they
    do in most runs.
    """
    computes = {"energy": "pe", "virial": "pressure NULL"}
    columns = "id xu yu zu fx fy fz"
    if per_atom:
        computes |= {"each": "pe/atom", "stress": "stress/atom NULL"}
        columns += " c_each c_stress[*]"
    return (
        "".join(f"compute {name} all {style} pair fix\n" for name, style in computes.items())
        + "thermo_style custom step pe c_energy c_virial[*]\nthermo_modify norm no\n"
        + f"dump probe all custom {every} states.test {columns} {extra}\n"
        + f"dump_modify probe sort id format float %.17g append yes\n{command}\n"
        + show("step", "c_energy", *(f"c_virial[{k}]*vol" for k in range(1, 7)), label="STATE")
        + "undump probe\nthermo_style one\nthermo_modify norm no\n"
        + "".join(f"uncompute {name}\n" for name in computes)
    )


@dataclass(frozen=True)
class State:
    """The arrays are in the order of the atom IDs. Those that were not probed have no columns."""

    energy: float
    virial: np.ndarray
    places: np.ndarray
    forces: np.ndarray
    energies: np.ndarray
    stresses: np.ndarray
    extra: np.ndarray
    result: Result

    def but(self, **changes):
        return replace(self, **changes)

    def rows(self, order):
        names = ("places", *TALLIES, "extra")
        return self.but(**{name: getattr(self, name)[order] for name in names})

    def per_cell(self, cells):
        """With the totals of one among so many equal cells."""
        return self.but(energy=self.energy / cells, virial=self.virial / cells)

    def __add__(self, other):
        """The state that two interactions give together."""
        return self.but(**{n: getattr(self, n) + getattr(other, n) for n in TOTALS + TALLIES})

    def per_atom(self):
        """All that was measured of each atom, side by side."""
        return np.c_[self.forces, self.energies, self.stresses, self.extra]


def frames(path):
    """Each step of a probe's dump, with its arrays in the order of State."""
    for text in path.read_text().split("ITEM: TIMESTEP\n")[1:]:
        lines = text.splitlines()
        columns = lines[7].split()[3:]
        atoms = np.array([row.split()[1:] for row in lines[8:]], float).reshape(-1, len(columns))
        if "c_each" in columns:
            arrays = atoms[:, 6], atoms[:, 7:13], atoms[:, 13:]
        else:
            arrays = atoms[:, :0], atoms[:, :0], atoms[:, 6:]
        yield int(lines[0]), (atoms[:, :3], atoms[:, 3:6], *arrays)


def states(folder, deck, **options):
    """Runs a deck, and returns one State for each probe in it."""
    (folder / "states.test").unlink(missing_ok=True)
    result = run(folder, deck, **options)
    found, remaining = [], frames(folder / "states.test")
    for step, energy, *virial in result.labelled("STATE"):
        arrays = next(arrays for at, arrays in remaining if at == step)
        found.append(State(energy, np.array(virial), *arrays, result))
    return found


def measure(folder, beads, commands, before="", extra="", per_atom=True, **options):
    """The state of a system under these commands. `before` precedes the data file."""
    deck = before + beads.read(folder) + commands + probe(extra=extra, per_atom=per_atom)
    return states(folder, deck, **options)[0]


def assert_same(got, want, factor=1, by_column=False):
    """`got` must be `want` times `factor`, in total and atom by atom.

    The tolerance is 1e-10 of the largest number in each array, or else in each of its columns.
    """
    assert want.energy != 0 and want.forces.any()
    for name in TOTALS + TALLIES + ("extra",) * bool(want.extra.size):
        one, other = getattr(got, name), factor * getattr(want, name)
        largest = np.abs(other).max(0 if by_column and name not in TOTALS else None, initial=0)
        assert np.all(np.abs(one - other) <= 1e-10 * largest), name


def energies_at(folder, beads, commands, placings):
    """The energy with the beads at each of these arrays of places in turn, in a box for all."""
    deck = beads.but(half=(2 * np.abs(placings).max(),) * 3).read(folder) + commands
    deck += "".join(set_places(places) + "run 0 post no\n" + show("pe") for places in placings)
    return run(folder, deck).rows[:, 0]


def forces_and_slopes(folder, beads, commands, step=1e-5):
    """Each bead's force, and the fall of the energy as it moves, by central differences."""
    deck = commands
    for atom, point in zip(beads.ids, beads.places.tolist(), strict=True):
        for name, x in zip("xyz", point, strict=True):
            for moved in (x - step, x + step):
                deck += f"set atom {atom} {name} {moved!r}\nrun 0 post no\n" + show("pe")
            deck += f"set atom {atom} {name} {x!r}\n"
    got = measure(folder, beads, deck, per_atom=False)
    before, after = got.result.rows.reshape(-1, 3, 2).transpose(2, 0, 1)
    return got.forces, (before - after) / (2 * step)
