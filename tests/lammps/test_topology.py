"""However a data file spells the fibres, and whatever becomes of their bonds."""

import re

import numpy as np
import pytest

from tests.support.fibres import Fibre, line, ring, tangle
from tests.support.host import needs
from tests.support.models import FIXED, every_model, every_model_always, every_pair
from tests.support.random_systems import scrambled
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import ATOM_LINES, BOX, TANGLE, WRAPPED, system


@every_model_always
def test_ids_bond_order_newton_and_atom_maps(tmp_path, model, clean):
    for seed, (before, ranks) in enumerate(
        [
            ("newton on\natom_modify map array sort 0 0\n", 1),
            ("newton off\natom_modify map hash sort 1 2\n", 1),
            ("newton on off\n", 2),
            ("newton off on\n", 2),
            ("newton off\n", 2),
        ]
    ):
        beads = scrambled(WRAPPED, seed)
        got = measure(tmp_path, beads, model.commands(), before, ranks=ranks)
        assert_same(got, clean.rows(np.argsort(beads.ids)))


@needs("BPM")
@every_model
def test_every_atom_style_with_bonds(tmp_path, model, clean):
    for name in ATOM_LINES:
        assert_same(measure(tmp_path, WRAPPED.but(atom_style=name), model.commands()), clean)


def molecule_text(points, type, order):
    """A molecule file in which bead k of the fibre is atom order[k] + 1."""
    rows = [f"fibre\n\n{len(points)} atoms\n{len(points) - 1} bonds\n\nCoords\n"]
    rows += [
        "{} {:.17g} {:.17g} {:.17g}".format(n, *points[k])
        for n, k in enumerate(np.argsort(order), 1)
    ]
    rows += ["\nTypes\n", *(f"{n + 1} {type}" for n in range(len(points))), "\nBonds\n"]
    rows += [f"{n} 1 {order[n - 1] + 1} {order[n] + 1}" for n in range(1, len(points))]
    # A template is read before there is a box, when LAMMPS cannot yet work these out.
    bonded = [
        [order[n] + 1 for n in (k - 1, k + 1) if 0 <= n < len(order)] for k in np.argsort(order)
    ]
    rows += ["\nSpecial Bond Counts\n", *(f"{n} {len(b)} 0 0" for n, b in enumerate(bonded, 1))]
    rows += ["\nSpecial Bonds\n", *(" ".join(map(str, [n, *b])) for n, b in enumerate(bonded, 1))]
    return "\n".join(rows) + "\n"


@every_model
@pytest.mark.parametrize("newton, ranks", [("on", 2), ("off", 1)])
def test_atom_style_template(tmp_path, model, clean, newton, ranks):
    atoms, beads = [], []
    for n, fibre in enumerate(tangle(), 1):
        order = np.random.default_rng(n).permutation(len(fibre.points))
        (tmp_path / f"{n}.mol").write_text(molecule_text(fibre.points, fibre.type, order))
        beads += list(len(beads) + np.argsort(order))
        for index, place in enumerate(fibre.points[np.argsort(order)], 1):
            words = (len(atoms) + 1, n, n, index, fibre.type, *place)
            atoms.append("{} {} {} {} {} {:.17g} {:.17g} {:.17g}\n".format(*words))
    (tmp_path / "data.test").write_text(
        f"fibres\n\n{len(atoms)} atoms\n2 atom types\n1 bond types\n-40 40 xlo xhi\n"
        "-40 40 ylo yhi\n-20 20 zlo zhi\n\nAtoms\n\n" + "".join(atoms)
    )
    deck = f"newton {newton}\nmolecule fibres 1.mol 2.mol 3.mol 4.mol\natom_style template fibres\n"
    deck += "boundary f f f\nread_data data.test\nmass * 1\nbond_style zero\nbond_coeff *\n"
    got = states(tmp_path, deck + model.commands() + probe(), ranks=ranks)[0]
    assert_same(got, clean.rows(beads))


@every_model
def test_no_bond_style_and_a_bond_given_twice(tmp_path, model, clean):
    assert_same(measure(tmp_path, WRAPPED, "bond_style none\n" + model.commands()), clean)
    assert_same(measure(tmp_path, WRAPPED.with_bonds([1, 4, 3]), model.commands()), clean)


# Between beads in contact. The first two meet at one bead, and the last holds the end of a fibre.
LINKED = TANGLE.with_bonds([2, 4, 12], [2, 4, 11], [2, 7, 18], [2, 1, 22])


@every_model
def test_cross_links_and_special_bonds_change_nothing(tmp_path, model, clean):
    deck = LINKED.read(tmp_path) + model.commands("bondtypes 1") + probe()
    for weights in ("fene", "lj/coul 1 1 1", "lj 0 0.3 0.5", "amber", "lj 0 0 0 coul 1 1 1"):
        deck += f"special_bonds {weights}\n" + probe()
    # write_restart sets LAMMPS's treatment of special pairs back, and `pre no` skips the set-up.
    deck += "special_bonds lj/coul 0 0 0\nneigh_modify every 1 delay 0 check no\n"
    deck += probe("run 0\nwrite_restart unused.restart\nrun 2 pre no", every=2)
    for got in states(tmp_path, deck):
        assert_same(got, clean)


@every_model
def test_bond_types_by_label(tmp_path, model, clean):
    labels = "labelmap bond 1 backbone 2 link\n"
    assert_same(measure(tmp_path, LINKED, labels + model.commands("bondtypes backbone")), clean)
    deck = LINKED.read(tmp_path) + labels + model.commands("bondtypes spine") + "run 0\n"
    assert "spine" in refusal(run, tmp_path, deck)


@every_model
@pytest.mark.parametrize("seed", range(3))
def test_uneven_spacing_of_straight_fibres(tmp_path, model, seed):
    """Neighbouring bonds differ up to thirtyfold. The sections are close enough not to matter."""
    even = [line([0, 0, 0], [1, 0, 0], 40, 12), line([3, 0, 3.7], [1, 0.4, 0], 40, 12, 2)]
    random, uneven = np.random.default_rng(seed), []
    for fibre in even:
        along = np.cumsum([0, *30 ** random.random(11)])
        first, last = fibre.points[[0, -1]]
        uneven.append(Fibre(first + np.outer(along / along[-1], last - first), fibre.type))
    commands = model.commands("sections 60")
    want, got = (measure(tmp_path, system(fibres), commands) for fibres in (even, uneven))
    assert got.energy == pytest.approx(want.energy, rel=1e-4)
    assert not got.result.warnings()


@every_model_always
def test_a_ring_has_no_seam(tmp_path, model):
    rings = system([ring(20, 30, 0, 1), ring(20, 30, 3.7, 2)], half=BOX)
    got = measure(tmp_path, rings, model.commands(), ranks=2)
    for beads in (slice(30), slice(30, 60)):
        assert got.energies[beads] == pytest.approx(got.energies[beads][0], rel=1e-10)
        assert got.forces[beads, 2] == pytest.approx(got.forces[beads, 2][0], rel=1e-9)
    assert got.energy < 0


@every_pair
def test_a_fibre_that_touches_itself_is_like_two(tmp_path, model):
    """One and a quarter turns of a helix, whole and cut where nothing is near."""
    turn = np.linspace(0, 2.5 * np.pi, 41)
    points = np.c_[25 * np.cos(turn), 25 * np.sin(turn), 4.7 * turn / (2 * np.pi)]
    helix = system([Fibre(points)], half=BOX, atom_types=2)
    cut = measure(tmp_path, helix.without_bond(19, 20), model.commands("self no"))
    assert cut.energy < -10
    assert_same(measure(tmp_path, helix, model.commands(), ranks=2), cut)
    assert measure(tmp_path, scrambled(helix, 1), model.commands("self no"), ranks=2).energy == 0


@every_model
def test_bonds_deleted_and_made_between_runs(tmp_path, model):
    commands = model.commands(FIXED)
    deck = WRAPPED.read(tmp_path) + commands + probe() + "group pair id 4 5\n"
    deck += "delete_bonds pair multi\n" + probe() + "delete_bonds pair multi undo\n" + probe()
    deck += "delete_bonds pair multi remove special\n" + probe()
    deck += "create_bonds single/bond 1 5 4\n" + probe()
    deck += "group bead id 13\ndelete_atoms group bead bond yes\n" + probe()
    deck += "reset_atoms id sort no\nreset_atoms mol all\nreset_atoms image all\n" + probe()
    got = states(tmp_path, deck)
    whole, broken, shorter = (
        measure(tmp_path, beads, commands)
        for beads in (TANGLE, TANGLE.without_bond(3, 4), TANGLE.without_atom(12))
    )
    assert abs(broken.energy / whole.energy - 1) > 1e-2
    got[-1] = got[-1].rows(
        [np.argmin(np.abs(got[-1].places[:, 2] - z)) for z in shorter.places.T[2]]
    )
    for one, want in zip(got, (whole, broken, whole, broken, whole, shorter, shorter), strict=True):
        assert_same(one, want)


@every_model
def test_bonds_to_a_deleted_atom(tmp_path, model):
    deck = TANGLE.read(tmp_path) + model.commands(FIXED)
    deck += "group bead id 13\ndelete_atoms group bead\n"
    assert "bond yes" in refusal(run, tmp_path, deck + "bond_style none\nrun 0\n")
    got = states(tmp_path, deck + probe("thermo_modify lost/bond ignore\nrun 0"))[0]
    assert_same(got, measure(tmp_path, TANGLE.without_atom(12), model.commands(FIXED)))


def retyped(beads, first, second):
    """With that bond of type 2."""
    return beads.without_bond(first, second).with_bonds([2, first, second])


@needs("MC")
@every_model
@pytest.mark.parametrize("newton, ranks", [("on", 2), ("off", 1)])
def test_bonds_broken_and_made_during_a_run(tmp_path, model, newton, ranks):
    commands = model.commands(FIXED)
    deck = f"newton {newton}\n" + retyped(WRAPPED, 3, 4).read(tmp_path) + commands
    deck += "fix break all bond/break 1 2 0.1\n" + probe("run 2", every=2) + "unfix break\n"
    deck += "group pair id 4 5\nfix make pair bond/create 1 1 1 4.1 2 iparam 1 1 jparam 1 1\n"
    broken, mended = states(tmp_path, deck + probe("run 2", every=2), ranks=ranks)
    assert_same(broken, measure(tmp_path, TANGLE.without_bond(3, 4), commands))
    assert_same(mended, measure(tmp_path, TANGLE, commands))


@needs("BPM")
@every_model
def test_bonds_that_break_by_themselves(tmp_path, model):
    """The bonded particle model breaks bonds without asking for a new neighbour list."""
    commands = model.commands(FIXED)
    deck = "newton on off\n" + retyped(TANGLE, 3, 4).read(tmp_path) + commands
    deck += "special_bonds lj 0 1 1 coul 1 1 1\ncomm_modify vel yes\nneighbor 1 bin\n"
    deck += "bond_style bpm/spring\nbond_coeff 1 0 10 0\nbond_coeff 2 0 0.01 0\n"
    deck += "group part id 5:9\nfix pull part move linear 4 0 0 units box\n"
    got = states(tmp_path, deck + probe("run 5", every=5))[0]
    assert "Neighbor list builds = 0" in got.result.output
    want = TANGLE.without_bond(3, 4).but(places=got.places)
    assert_same(got, measure(tmp_path, want, commands))


@needs("RIGID")
@every_model
def test_bonds_held_by_shake_are_still_fibres(tmp_path, model):
    """SHAKE turns its bonds off, just as delete_bonds does."""
    rod = np.linalg.norm(TANGLE.places[22] - TANGLE.places[23])
    deck = retyped(TANGLE, 22, 23).read(tmp_path) + model.commands(FIXED)
    deck += f"bond_coeff 2 {rod}\ngroup pair id 4 5\ndelete_bonds pair multi\n"
    deck += "fix hold all shake 1e-10 20 0 b 2\n"
    got = states(tmp_path, deck + probe() + probe())
    want = measure(tmp_path, TANGLE.without_bond(3, 4), model.commands(FIXED))
    assert [each.energy for each in got] == pytest.approx([want.energy] * 2, rel=1e-10)


@every_model
def test_fibres_deposited_into_an_empty_box(tmp_path, model):
    rod = line([0, 0, 0], [1, 0, 0], 9.6, 4)
    (tmp_path / "rod.mol").write_text(molecule_text(rod.points, 1, range(4)))
    commands = "bond_coeff * 3.2\n" + model.commands()
    deck = "atom_style bond\nboundary p p f\nregion box block -40 40 -40 40 -20 20\n"
    deck += "create_box 2 box bond/types 2 extra/bond/per/atom 2 extra/special/per/atom 8\n"
    deck += "mass * 1\nbond_style zero\nmolecule rod rod.mol\n" + commands
    for n, height in enumerate((0, 4.7), 1):
        deck += f"region at{n} block 38 39 0 1 {height} {height + 0.1}\n"
        deck += f"fix add{n} all deposit 1 0 1 {n} region at{n} mol rod orient 0 0 1 units box\n"
    got = states(tmp_path, deck + probe("run 3", every=3))[0]
    want = system(
        [Fibre(got.places[:4]), Fibre(got.places[4:])], half=BOX, boundary="p p f", atom_types=2
    )
    assert_same(got, measure(tmp_path, want, commands))


@every_model
def test_fibres_added_from_a_file_and_evaporated(tmp_path, model, clean):
    fibres = tangle()
    system(fibres[2:], half=BOX).read(tmp_path, "more.data")
    deck = system(fibres[:2], half=BOX).read(tmp_path) + model.commands()
    deck += "run 0\nread_data more.data add append\n" + probe()
    deck += "group last id 23 24\nregion space block INF INF INF INF INF INF\n"
    deck += "fix dry last evaporate 1 1 space 5 molecule yes\n" + probe("run 1")
    more, fewer = states(tmp_path, deck, ranks=2)
    assert_same(more, clean)
    assert_same(fewer, measure(tmp_path, system(fibres[:3], half=BOX), model.commands()))


@every_model
def test_lone_beads_do_nothing_and_get_one_warning(tmp_path, model, clean):
    beads = TANGLE.with_atoms([[0, 0, 1], [30, 0, -6]], 1)
    deck = beads.read(tmp_path) + model.commands() + probe() + "run 2\n"
    got = states(tmp_path, deck, ranks=2)[0]
    assert_same(got.rows(slice(-2)), clean)
    assert not got.per_atom()[-2:].any()
    (warning,) = got.result.warnings()
    assert "atom 25 is a lone bead" in warning


@every_pair
def test_nothing_but_lone_beads(tmp_path, model):
    deck = TANGLE.but(bonds=TANGLE.bonds[:0]).read(tmp_path) + model.commands()
    got = states(tmp_path, deck + "compute s all section/atom\n" + probe(extra="c_s[*]"))[0]
    assert got.energy == 0 and not got.per_atom().any()
    assert len(got.result.warnings()) == 1


@every_model
@pytest.mark.parametrize("ranks", [1, 2])
def test_a_branch_is_an_error(tmp_path, model, ranks):
    error = refusal(measure, tmp_path, LINKED, model.commands(), ranks=ranks)
    assert re.search(r"branches at atom (2|5|8|12|13|19)\b.*bondtypes", error)


@every_model
def test_coincident_beads_are_an_error(tmp_path, model):
    places = TANGLE.places.copy()
    places[4] = places[3]
    error = refusal(measure, tmp_path, TANGLE.but(places=places), model.commands())
    assert re.search("atoms (4 and 5|5 and 4) are coincident", error)
    point = system([Fibre(np.zeros((2, 3)))], half=BOX, atom_types=2)
    assert "coincident" in refusal(measure, tmp_path, point, model.commands())


@every_model
@pytest.mark.parametrize("speed", [100, 5000])
def test_a_bond_stretched_past_the_reach_is_an_error(tmp_path, model, speed):
    commands = "bond_style none\n" + model.commands() + "group tip id 1\n"
    commands += f"fix pull tip move linear {-speed} 0 0 units box\nrun 100\n"
    beads = TANGLE.but(half=(100, 20, 20)).moved([20, 0, 0])
    error = refusal(run, tmp_path, beads.read(tmp_path) + commands, ranks=2)
    assert re.search("atoms (1 and 2|2 and 1).*(bondmax|comm_modify cutoff)", error)


@every_pair
def test_bondmax_allows_a_stretch(tmp_path, model):
    commands = model.commands(FIXED + " bondmax 15")
    deck = TANGLE.read(tmp_path) + commands + "group tip id 1\n"
    deck += "fix pull tip move linear -100 0 0 units box\n"
    got = states(tmp_path, deck + probe("run 20", every=20))[0]
    assert_same(got, measure(tmp_path, TANGLE.but(places=got.places), model.commands(FIXED)))


@every_model
def test_a_bond_across_half_the_box_is_an_error(tmp_path, model):
    """Two beads cannot close a fibre through a boundary: both images are equally near."""
    beads = system(
        [line([0, 0, 0], [1, 0, 0], 5, 2)], half=(5, 40, 20), boundary="p f f", atom_types=2
    )
    assert "half" in refusal(measure, tmp_path, beads, model.commands())
