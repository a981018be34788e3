"""Bead systems with every detail of their data file open to change, and their measured state."""

from dataclasses import dataclass, field, replace

import numpy as np

from tests.support.fibres import run, show

# The columns of an Atoms line. Those that the tests do not vary are given as numbers.
ATOM_LINES = {
    "bond": "{id} {molecule} {type} {place}",
    "angle": "{id} {molecule} {type} {place}",
    "molecular": "{id} {molecule} {type} {place}",
    "full": "{id} {molecule} {type} 0 {place}",
    "bpm/sphere": "{id} {molecule} {type} 1 2 {place}",
    "hybrid sphere bond": "{id} {type} {place} 1 2 {molecule}",
    "hybrid molecular ellipsoid": "{id} {type} {place} {molecule} 0 1",
}


@dataclass(frozen=True)
class System:
    places: np.ndarray  # unwrapped
    types: np.ndarray
    molecules: np.ndarray
    ids: np.ndarray
    bonds: np.ndarray  # rows of a bond type and two indices into the arrays above
    half: tuple = (40, 40, 20)
    tilt: tuple = None  # xy, xz, yz
    boundary: str = "f f f"
    atom_style: str = "bond"
    atom_types: int = 2
    image_flags: bool = True
    units: str = "lj"
    order: np.ndarray = field(default=None)  # of the Atoms lines

    def but(self, **changes):
        return replace(self, **changes)

    def moved(self, shift):
        return self.but(places=self.places + shift)

    def with_bonds(self, *bonds):
        return self.but(bonds=np.vstack([self.bonds, *bonds]))

    def without_bond(self, first, second):
        return self.but(bonds=self.bonds[[{first, second} != set(b[1:]) for b in self.bonds]])

    def without_atom(self, index):
        bonds = self.bonds[(self.bonds[:, 1:] != index).all(axis=1)]
        bonds[:, 1:] -= bonds[:, 1:] > index
        arrays = ("places", "types", "molecules", "ids")
        return self.but(bonds=bonds, **{a: np.delete(getattr(self, a), index, 0) for a in arrays})

    def with_atoms(self, places, type):
        """Adds atoms without bonds."""
        count = len(places)
        return self.but(
            places=np.vstack([self.places, places]),
            types=np.r_[self.types, [type] * count],
            molecules=np.r_[self.molecules, [0] * count],
            ids=np.r_[self.ids, self.ids.max() + 1 + np.arange(count)],
            atom_types=max(self.atom_types, type),
        )

    def edges(self):
        xy, xz, yz = self.tilt or (0, 0, 0)
        return 2 * np.diag(self.half) + np.array([[0, 0, 0], [xy, 0, 0], [xz, yz, 0]])

    def text(self):
        periodic = [side == "p" for side in self.boundary.split()]
        images = np.floor((self.places + self.half) @ np.linalg.inv(self.edges())) * periodic
        wrapped = self.places - images @ self.edges()
        rows = [f"beads\n\n{len(self.ids)} atoms\n{len(self.bonds)} bonds"]
        rows.append(f"{self.atom_types} atom types\n2 bond types")
        rows += [f"{-h:.17g} {h:.17g} {x}lo {x}hi" for x, h in zip("xyz", self.half, strict=True)]
        if self.tilt:
            rows.append("{:.17g} {:.17g} {:.17g} xy xz yz".format(*self.tilt))
        rows.append("\nAtoms\n")
        for i in range(len(self.ids)) if self.order is None else self.order:
            row = ATOM_LINES[self.atom_style].format(
                id=self.ids[i],
                molecule=self.molecules[i],
                type=self.types[i],
                place="{:.17g} {:.17g} {:.17g}".format(*wrapped[i]),
            )
            rows.append(row + " {:.0f} {:.0f} {:.0f}".format(*images[i]) * self.image_flags)
        if len(self.bonds):
            rows.append("\nBonds\n")
        for n, (kind, first, second) in enumerate(self.bonds, 1):
            rows.append(f"{n} {kind} {self.ids[first]} {self.ids[second]}")
        return "\n".join(rows) + "\n"

    def read(self, folder, name="data.test"):
        """Writes the data file, and returns commands that read it. Its bonds exert no force."""
        (folder / name).write_text(self.text())
        masses = "" if self.atom_style == "bpm/sphere" else "mass * 1\n"
        return (
            f"units {self.units}\natom_style {self.atom_style}\nboundary {self.boundary}\n"
            f"read_data {name} extra/bond/per/atom 2 extra/special/per/atom 12\n"
            f"{masses}bond_style zero\nbond_coeff *\n"
        )


def system(fibres, **options):
    """From a list of fibres.Fibre, with IDs in order and bonds of type 1."""
    counts = [len(fibre.points) for fibre in fibres]
    bonds = []
    for fibre, count, start in zip(fibres, counts, np.cumsum([0, *counts]), strict=False):
        bonds += [(1, start + i, start + (i + 1) % count) for i in range(count - 1 + fibre.closed)]
    return System(
        places=np.vstack([fibre.points for fibre in fibres]).astype(float),
        types=np.repeat([fibre.type for fibre in fibres], counts),
        molecules=np.repeat(1 + np.arange(len(fibres)), counts),
        ids=1 + np.arange(sum(counts)),
        bonds=np.array(bonds, int).reshape(-1, 3),
        **options,
    )


def probe(command="run 0", every=1, extra=""):
    """Runs `command` and records the state at its last step, which `every` must divide."""
    return (
        "compute energy all pe pair fix\ncompute virial all pressure NULL pair fix\n"
        "compute each all pe/atom pair fix\ncompute stress all stress/atom NULL pair fix\n"
        "thermo_style custom step pe c_energy c_virial[*]\nthermo_modify norm no\n"
        f"dump probe all custom {every} states.test "
        f"id xu yu zu fx fy fz c_each c_stress[*] {extra}\n"
        f"dump_modify probe sort id format float %.17g append yes\n{command}\n"
        + show("step", "c_energy", *(f"c_virial[{k}]*vol" for k in range(1, 7)))
        + "undump probe\nthermo_style one\n"
        + "".join(f"uncompute {name}\n" for name in ("energy", "virial", "each", "stress"))
    )


@dataclass
class State:
    """The arrays are in the order of the atom IDs."""

    energy: float
    virial: np.ndarray
    atoms: np.ndarray
    result: object

    places = property(lambda self: self.atoms[:, :3])
    forces = property(lambda self: self.atoms[:, 3:6])
    energies = property(lambda self: self.atoms[:, 6])
    stresses = property(lambda self: self.atoms[:, 7:13])
    extra = property(lambda self: self.atoms[:, 13:])

    def rows(self, order):
        return replace(self, atoms=self.atoms[order])


def states(folder, deck, **options):
    """Runs a deck, and returns one State for each probe in it."""
    (folder / "states.test").unlink(missing_ok=True)
    result = run(folder, None, deck, **options)
    frames = []
    for text in (folder / "states.test").read_text().split("ITEM: TIMESTEP\n")[1:]:
        lines = text.splitlines()
        frames.append((int(lines[0]), np.array([row.split()[1:] for row in lines[8:]], float)))
    found, remaining = [], iter(frames)
    for step, energy, *virial in result.rows:
        atoms = next(atoms for at, atoms in remaining if at == step)
        found.append(State(energy, np.array(virial), atoms, result))
    return found


def measure(folder, beads, commands, before="", **options):
    """The state of a system under these commands. `before` precedes the data file."""
    return states(folder, before + beads.read(folder) + commands + probe(), **options)[0]


def assert_same(got, want, factor=1, tolerance=1e-10):
    """`got` must be `want` times `factor`, in total and atom by atom."""
    assert want.energy != 0 and want.forces.any()
    for name in ("energy", "virial", "forces", "energies", "stresses"):
        one, other = getattr(got, name), factor * getattr(want, name)
        assert np.abs(one - other).max() <= tolerance * np.abs(other).max(), name
