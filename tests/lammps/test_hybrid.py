"""The pair styles beside other styles, and beside themselves."""

import numpy as np
import pytest

from tests.support.fibres import Fibre, tangle
from tests.support.host import needs
from tests.support.models import DISK, FLOOR, PAIRS, RECT, every_pair
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import TANGLE, WRAPPED, system

# A branched molecule and free particles of type 3, around the fibres.
SOLVATED = TANGLE.with_atoms(
    np.array([[0, 7, 0], [1.1, 7, 0], [-0.5, 8, 0], [-0.5, 6, 0], [3, 5, 2], [4, 6.2, 2.5]]), 3
).with_bonds([1, 24, 25], [1, 24, 26], [1, 24, 27])


@every_pair
@pytest.mark.parametrize(
    "other, words",
    [
        ("lj/cut 6", "1 1.1"),
        pytest.param("colloid 9", "20 0.5 0.8 0.8", marks=needs("COLLOID")),
    ],
)
def test_hybrid_with_solvent_or_colloids(tmp_path, model, other, words):
    name = other.split()[0]
    solvent = f"pair_coeff * 3 {name} {words}\n"
    hybrid = f"pair_style hybrid {model.settings()} {other}\n"
    ours = model.coefficients(model.style)
    alone = f"pair_style hybrid {other}\npair_coeff * * none\n" + solvent
    fibres = f"pair_style hybrid {model.settings()}\npair_coeff * 3 none\n" + ours
    want = measure(tmp_path, SOLVATED, alone) + measure(tmp_path, SOLVATED, fibres)
    assert_same(measure(tmp_path, SOLVATED, hybrid + ours + solvent, ranks=2), want)
    overlay = hybrid.replace("hybrid", "hybrid/overlay")
    assert_same(measure(tmp_path, SOLVATED, overlay + ours + solvent, "newton off\n"), want)
    # The usual idiom: everything to one style first, then the exceptions.
    everything = model.coefficients(model.style, [(1, 1)]).replace("1 1", "3 3", 1)
    got = measure(tmp_path, SOLVATED, hybrid + everything + ours + solvent)
    assert_same(got, want)
    assert not got.result.warnings()


@needs("KSPACE")
@every_pair
def test_overlaid_on_charges_with_an_ewald_sum(tmp_path, model):
    beads = WRAPPED.but(atom_style="full", boundary="p p p")
    charges = "set type 1 charge 0.2\nset type 2 charge -0.2\n"
    charges += "kspace_style ewald 1e-4\nkspace_modify gewald 0.3\n"
    alone = measure(tmp_path, beads, "pair_style coul/long 9\npair_coeff * *\n" + charges)
    both = f"pair_style hybrid/overlay coul/long 9 {model.settings()}\npair_coeff * * coul/long\n"
    got = measure(tmp_path, beads, both + model.coefficients(model.style) + charges, ranks=2)
    assert_same(got, alone + measure(tmp_path, beads, model.commands()))


@every_pair
def test_other_styles_and_computes_keep_their_special_bonds(tmp_path, model):
    """A table that starts beyond the bond length stops at any bonded pair that it is shown."""
    rows = "".join(f"{n + 1} {r} {3 - r} 1\n" for n, r in enumerate((1.5, 2, 2.5, 3)))
    (tmp_path / "solvent.table").write_text("RAMP\nN 4\n\n" + rows)
    others = "pair_coeff *2 3 none\npair_coeff 3 3 table solvent.table RAMP\n"
    others += "compute near all coord/atom cutoff 3\n" + probe(extra="c_near")
    hybrid = f"pair_style hybrid {model.settings()} table linear 100\n"
    deck = SOLVATED.read(tmp_path) + hybrid + model.coefficients(model.style) + others
    got = states(tmp_path, deck)[0]
    hybrid = "pair_style hybrid zero 9 table linear 100\npair_coeff *2 *2 zero\n"
    want = states(tmp_path, SOLVATED.read(tmp_path) + hybrid + others)[0]
    assert np.array_equal(got.extra, want.extra)
    assert got.forces[24:] == pytest.approx(want.forces[24:])


@every_pair
def test_listed_twice_and_scaled(tmp_path, model, clean):
    name, settings = model.style, model.settings()
    split = model.coefficients(f"{name} 1", [(1, 1), (1, 2)])
    split += model.coefficients(f"{name} 2", [(2, 2)])
    both = model.coefficients(f"{name} 1") + model.coefficients(f"{name} 2")
    deck = WRAPPED.read(tmp_path)
    deck += f"pair_style hybrid {settings} {settings}\n" + split + probe()
    deck += f"pair_style hybrid/overlay {settings} {settings}\n" + both + probe()
    deck += f"pair_modify pair {name} 1 compute no\n" + probe()
    deck += f"pair_style hybrid/scaled 0.5 {settings} -2 {settings}\n" + both + probe()
    for newton, ranks in (("on", 1), ("off", 2)):
        found = states(tmp_path, f"newton {newton}\n" + deck, ranks=ranks)
        for got, factor in zip(found, (1, 2, 1, -1.5), strict=True):
            assert_same(got, clean, factor)


@every_pair
@pytest.mark.parametrize(
    "kind, other",
    [
        ("hybrid/overlay", "zero 5 full"),
        pytest.param(
            "hybrid/overlay", "gran/hooke/history 1 NULL 0 NULL 0.5 1", marks=needs("GRANULAR")
        ),
        ("hybrid/molecular", "zero 3"),
    ],
)
def test_beside_styles_with_other_kinds_of_list(tmp_path, model, clean, kind, other):
    """The other style exerts no force here. Under hybrid/molecular, ours acts between fibres."""
    beads = WRAPPED.but(atom_style="hybrid sphere bond").with_bonds([2, 4, 12])
    deck = beads.read(tmp_path) + f"pair_style {kind} {other} {model.settings('bondtypes 1')}\n"
    deck += f"pair_coeff * * {other.split()[0]}\n" + model.coefficients(model.style)
    deck += "comm_modify vel yes\nneigh_modify delay 0 check no\n"
    assert_same(states(tmp_path, deck + probe("run 2", every=2))[0], clean)


def test_disks_and_rectangles_in_one_hybrid_over_a_wall(tmp_path):
    floor = FLOOR.fix()
    twins = [Fibre(fibre.points + [0, 60, 0], fibre.type + 2) for fibre in tangle()]
    beads = system(tangle() + twins, half=(40, 90, 20))
    commands = f"pair_style hybrid {DISK.settings()} {RECT.settings()}\npair_coeff * * none\n"
    commands += DISK.coefficients("section/disk")
    for text in RECT.coefficients("section/rect").splitlines():
        _, first, second, rest = text.split(maxsplit=3)
        commands += f"pair_coeff {int(first) + 2} {int(second) + 2} {rest}\n"
    got = measure(tmp_path, beads, commands + floor)
    one, other = (measure(tmp_path, TANGLE, model.commands() + floor) for model in PAIRS)
    for half, want in ((slice(24), one), (slice(24, None), other)):
        both = want.but(energy=one.energy + other.energy, virial=one.virial + other.virial)
        assert_same(got.rows(half), both)
