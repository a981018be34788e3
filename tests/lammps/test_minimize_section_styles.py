"""minimize/section minimizes the whole energy, whichever styles it comes from."""

import numpy as np
import pytest
from pytest import approx

from tests.support.host import needs
from tests.support.minima import (
    CLAMPS,
    GRID,
    SECTION,
    after,
    assert_same_minimum,
    by_cg,
    endings,
    relaxed,
    sticky_beams,
)
from tests.support.models import DISK, RECT
from tests.support.runs import run
from tests.support.systems import BEAMS

STYLES = {
    "fene": "bond_style fene\nbond_coeff * 3 5 20 3.1\n",
    "table": "bond_write 1 500 2 5 bond.table B\n"
    "bond_style table spline 500\nbond_coeff * bond.table B\n",
    "hybrid": "bond_style hybrid harmonic morse\n"
    "bond_coeff 1 morse 300 1 3.2\nbond_coeff 2 harmonic 1 4\n",
    "harmonic-angles": "angle_style harmonic\nangle_coeff 1 250 180\n",
    "zero-angles": "angle_style zero\nangle_coeff *\nbond_coeff * 300 3\n",
}
CRYSTAL = """
lattice fcc {}
region box block 0 3 0 3 0 3
create_box 2 box
create_atoms 1 box
mass * 1
region hole sphere 1 1 1 0.1
delete_atoms region hole
displace_atoms all random 0.02 0.02 0.02 7
thermo_modify norm no
"""
LJ_CRYSTAL = CRYSTAL.format(1.05) + "pair_style lj/smooth/linear 2.1\npair_coeff * * 1 1\n"


def embedded_atoms(folder):
    """A second-moment potential for copper, with a smooth cut-off."""
    r, density = np.arange(2000) * 0.0025, np.arange(2000) * 0.02
    fade = np.clip((4.9 - r) / 1.2, 0, 1)
    fade = fade**3 * (10 - 15 * fade + 6 * fade**2)
    tables = (
        -np.sqrt(density),
        1.5 * np.exp(-4.556 * (r / 2.556 - 1)) * fade,
        0.171 * r * np.exp(-10.96 * (r / 2.556 - 1)) * fade,
    )
    head = "\n\n\n1 Cu\n2000 0.02 2000 0.0025 4.9\n29 63.5 3.615 fcc"
    np.savetxt(folder / "Cu.eam", np.concatenate(tables), header=head, comments="")
    style = "pair_style eam/alloy\npair_coeff * * Cu.eam Cu Cu\n"
    return "units metal\n" + CRYSTAL.format(3.615) + style


@pytest.mark.parametrize("name", STYLES)
def test_bond_and_angle_styles(tmp_path, name):
    deck = GRID.read(tmp_path) + BEAMS + STYLES[name] + DISK.commands("sections 8 bondtypes 1")
    deck += CLAMPS
    got = relaxed(tmp_path, deck)
    (tmp_path / "bond.table").unlink(missing_ok=True)
    assert_same_minimum(got, by_cg(tmp_path, deck))


@pytest.mark.parametrize("ranks", [1, 2])
def test_hinges_whose_angle_style_is_none(tmp_path, ranks):
    deck = GRID.read(tmp_path).replace("data.test", "data.test extra/angle/types 1")
    deck += sticky_beams() + CLAMPS
    deck += "angle_style hybrid cosine\nangle_coeff * cosine 500\nangle_coeff 2 none\n"
    deck += "group hinge id 5:7\nset group hinge angle 2\n"
    got = relaxed(tmp_path, deck, ranks=ranks)
    assert_same_minimum(got, by_cg(tmp_path, deck))
    assert "ERROR" not in got.result.output


def test_ribbons(tmp_path):
    deck = GRID.read(tmp_path) + sticky_beams(RECT) + CLAMPS
    assert_same_minimum(relaxed(tmp_path, deck), by_cg(tmp_path, deck))


@pytest.mark.parametrize("ranks", [1, 2])
def test_particles_beside_fibres(tmp_path, ranks):
    beads = GRID.with_atoms([[1.9, -5.1, -3.4], [-1.3, 6, -3.6]], 3)
    deck = beads.read(tmp_path) + BEAMS + CLAMPS
    deck += f"pair_style hybrid/overlay {DISK.settings('sections 8')} lj/cut 9\n"
    deck += DISK.coefficients(DISK.style) + "pair_coeff * 3 lj/cut 1 3\npair_modify shift yes\n"
    deck += "group loose type 3\nfix guide loose setforce NULL 0 NULL\n"
    assert_same_minimum(relaxed(tmp_path, deck, ranks=ranks), by_cg(tmp_path, deck))


def test_a_dihedral_without_a_pair_style(tmp_path):
    deck = """
        atom_style molecular
        region box block -9 9 -9 9 -9 9
        create_box 1 box bond/types 1 angle/types 1 dihedral/types 1 extra/bond/per/atom 2 &
          extra/angle/per/atom 2 extra/dihedral/per/atom 2 extra/special/per/atom 6
        mass 1 1
        comm_modify cutoff 5
        bond_style harmonic
        bond_coeff 1 100 1
        angle_style harmonic
        angle_coeff 1 50 90
        dihedral_style harmonic
        dihedral_coeff 1 2 1 1
    """
    for place in ("0 1.1 0", "0 0 0", "0.9 0 0", "1 0.5 1"):
        deck += f"create_atoms 1 single {place}\n"
    for term in ("bond 1 1 2", "bond 1 2 3", "bond 1 3 4", "angle 1 1 2 3", "angle 1 2 3 4"):
        deck += f"create_bonds single/{term}\n"
    places = relaxed(tmp_path, deck + "create_bonds single/dihedral 1 1 2 3 4\n").places
    assert np.linalg.norm(places[3] - places[0]) == approx(np.sqrt(5), abs=1e-7)


def assert_same_crystal(got, want):
    assert got.energy == approx(want.energy, rel=1e-11)
    assert np.ptp(got.places - want.places, axis=0).max() < 1e-5


@pytest.mark.parametrize(("before", "ranks"), [("", 1), ("", 2), ("newton off\n", 1)])
def test_atoms_without_fibres_or_a_map(tmp_path, before, ranks):
    deck = before + LJ_CRYSTAL
    got, want = relaxed(tmp_path, deck, ranks=ranks), by_cg(tmp_path, deck)
    assert got.energy == approx(want.energy, rel=1e-11)


@needs("MANYBODY")
def test_a_many_body_style(tmp_path):
    deck = embedded_atoms(tmp_path)
    assert_same_crystal(relaxed(tmp_path, deck), by_cg(tmp_path, deck))
    got = after(tmp_path, deck, "minimize/section 0 0 1000 1000\n")
    assert endings(got.result) == [("forces are at the limit of rounding", "yes")]
    assert np.linalg.norm(got.forces) < 1e-11


@needs("KSPACE")
def test_long_range_charges(tmp_path):
    deck = (
        "atom_style charge\n"
        + CRYSTAL.format(1.05)
        + "set atom 1 charge 1\nset atom 30 charge -1\n"
    )
    deck += "pair_style hybrid/overlay lj/smooth/linear 2.1 coul/long 2.1\npair_modify table 0\n"
    deck += (
        "pair_coeff * * lj/smooth/linear 1 1\npair_coeff * * coul/long\nkspace_style ewald 1e-8\n"
    )
    got, want = relaxed(tmp_path, deck), by_cg(tmp_path, deck)
    assert got.energy == approx(want.energy, rel=1e-9)


@needs("OPENMP")
def test_threaded_styles(tmp_path):
    deck = GRID.read(tmp_path) + sticky_beams() + CLAMPS
    got = relaxed(tmp_path, deck, arguments=["-sf", "omp", "-pk", "omp", "2"])
    assert_same_minimum(got, by_cg(tmp_path, deck))


@pytest.mark.parametrize("ranks", [1, 2])
def test_no_atoms(tmp_path, ranks):
    deck = "region box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\nfix hold all setforce 0 0 0\n"
    result = run(tmp_path, deck + "minimize/section 0 0 10 10\n" + SECTION, ranks=ranks)
    assert endings(result) == [("forces are zero", "yes"), ("force tolerance", "yes")]


def test_one_atom_on_a_tether(tmp_path):
    deck = "region box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 single 1 1 1\n"
    got = relaxed(tmp_path, deck + "fix pull all spring tether 2 7 5 3 0\n")
    assert got.places[0] == approx([7, 5, 3], abs=1e-7)
