"""Bead systems, with every detail of their data file open to change."""

from dataclasses import dataclass, replace

import numpy as np

from tests.support.fibres import tangle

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
    half: tuple  # of the box's lengths
    atom_types: int
    tilt: tuple = None  # xy, xz, yz
    boundary: str = "f f f"
    atom_style: str = "bond"
    image_flags: bool = True
    units: str = "lj"
    order: np.ndarray = None  # of the Atoms lines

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

    def angles(self):
        """One at each bead between two bonds, if the atom style is `angle`."""
        if self.atom_style != "angle":
            return []
        ends = np.vstack([self.bonds[:, 1:], self.bonds[:, :0:-1]])
        bonded = (ends[ends[:, 0] == bead, 1] for bead in range(len(self.ids)))
        return [(1, two[0], bead, two[1]) for bead, two in enumerate(bonded) if len(two) == 2]

    def text(self):
        periodic = [side == "p" for side in self.boundary.split()]
        images = np.floor((self.places + self.half) @ np.linalg.inv(self.edges())) * periodic
        wrapped = self.places - images @ self.edges()
        rows = [f"beads\n\n{len(self.ids)} atoms\n{len(self.bonds)} bonds"]
        rows.append(f"{self.atom_types} atom types\n2 bond types")
        if self.atom_style == "angle":
            rows.append(f"{len(self.angles())} angles\n1 angle types")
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
        for title, terms in (("Bonds", self.bonds), ("Angles", self.angles())):
            if len(terms):
                rows.append(f"\n{title}\n")
            for n, (kind, *beads) in enumerate(terms, 1):
                rows.append(" ".join(map(str, [n, kind, *self.ids[beads]])))
        return "\n".join(rows) + "\n"

    def read(self, folder, name="data.test"):
        """Writes the data file, and returns commands that read it.

        Bonds and angles exert no force, and energies are totals in any units.
        """
        (folder / name).write_text(self.text())
        masses = "" if self.atom_style == "bpm/sphere" else "mass * 1\n"
        angles = "angle_style zero\nangle_coeff *\n" if self.atom_style == "angle" else ""
        return (
            f"units {self.units}\natom_style {self.atom_style}\nboundary {self.boundary}\n"
            f"read_data {name} extra/bond/per/atom 2 extra/special/per/atom 12\n"
            f"{masses}bond_style zero\nbond_coeff *\n{angles}thermo_modify norm no\n"
        )


def system(fibres, **options):
    """From a list of fibres, with IDs in order, bonds of type 1 and by default a roomy box."""
    counts = [len(fibre.points) for fibre in fibres]
    bonds = []
    for fibre, count, start in zip(fibres, counts, np.cumsum([0, *counts]), strict=False):
        bonds += [(1, start + i, start + (i + 1) % count) for i in range(count - 1 + fibre.closed)]
    places = np.vstack([fibre.points for fibre in fibres]).astype(float)
    return System(
        places=places,
        types=np.repeat([fibre.type for fibre in fibres], counts),
        molecules=np.repeat(1 + np.arange(len(fibres)), counts),
        ids=1 + np.arange(sum(counts)),
        bonds=np.array(bonds, int).reshape(-1, 3),
        half=(2 * np.abs(places).max(),) * 3,
        atom_types=max(fibre.type for fibre in fibres),
    ).but(**options)


BOX = (40, 40, 20)
# Fibres of 9, 7, 6 and 2 beads.
TANGLE = system(tangle(), half=BOX)
# Across both periodic boundaries.
WRAPPED = TANGLE.but(boundary="p p f").moved([37, -39, 0])
# For the tangle. Only atom style `angle` can have BEAMS.
SPRINGS = "bond_style harmonic\nbond_coeff 1 100 3.2\nbond_coeff 2 0 3\n"
BEAMS = "bond_style harmonic\nbond_coeff * 300 3.2\nangle_style cosine\nangle_coeff 1 500\n"
HEATED = "velocity all create 0.3 5 loop geom\ntimestep 0.005\n"
# LAMMPS's default in lj units, under which its minimizers work with the energy per atom.
PER_ATOM = "thermo_modify norm yes\n"


def set_places(places):
    """Commands that move the atoms with IDs from 1 on."""
    return "".join(
        f"set atom {atom} x {x!r} y {y!r} z {z!r}\n"
        for atom, (x, y, z) in enumerate(places.tolist(), 1)
    )
