"""Computes section/contact and section/bundle as parts of LAMMPS."""

import numpy as np
import pytest

from tests.support.contacts import assert_same_rows, survey, wavy_network
from tests.support.fibres import Fibre, endless, line, ring
from tests.support.models import DISK, FIXED, RECT, every_pair, every_pair_always
from tests.support.random_systems import random_system, scrambled
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.scenes import mixed_system
from tests.support.systems import HEATED, SPRINGS, TANGLE, WRAPPED, system

X, Y, Z = np.eye(3)


def hexagon(shells, pitch):
    """Places in the yz plane."""
    span = range(-shells, shells + 1)
    cells = np.array([(a, b) for a in span for b in span if abs(a + b) <= shells])
    return pitch * cells @ [Y, Y / 2 + Z * np.sqrt(0.75)]


def dense(model):
    half = np.array([18, 17, 16.0])
    fibres = wavy_network(1, 70, half, level=model is RECT, steps=True)
    return mixed_system(fibres, half=tuple(half), tilt=(5, 0, -7), boundary="p p p")


def tidy(model):
    """Its least gaps lie in many places at once, some of them on the box's faces."""
    fibres = [endless([-2 * n, 3.7 * n, 3.8 * (n % 2)], 40, 10, 1 + n % 2) for n in range(3)]
    fibres += [endless([-2, 0, -4.8], 40, 10), line([0, 0, 7], Y, 24, 7, 2)]
    fibres += [line([-20, -10, -8.5], X, 16, 5, 2), line([-3, -10, -8.5], X, 16, 5, 2)]
    fibres += [ring(10, 16, 10.8), ring(10, 16, 14.6, 2)]
    return system(fibres, half=(20, 20, 20), boundary="p p p")


@every_pair
@pytest.mark.parametrize("make", [dense, tidy])
@pytest.mark.parametrize(
    ("ranks", "newton"),
    [
        (4, "on"),
        pytest.param(2, "on off", marks=pytest.mark.slow),
        pytest.param(3, "off", marks=pytest.mark.slow),
    ],
)
def test_rows_and_their_order_are_the_same_on_any_ranks(tmp_path, model, make, ranks, newton):
    beads = scrambled(make(model), 1) if make is dense else make(model)
    want = survey(tmp_path, beads, model.commands(), 2.5)
    assert want.pairs() == sorted(want.pairs()) and want.size.max() > 1
    got = survey(tmp_path, beads, model.commands(), 2.5, ranks=ranks, before=f"newton {newton}\n")
    assert_same_rows(got, want)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 9))]
)
def test_kinked_fibres_in_boxes_as_short_as_the_reach(tmp_path, seed):
    beads, deck = scrambled(random_system(seed), seed), DISK.commands("self no")
    want = survey(tmp_path, beads, deck, 4)
    assert want["energy"].sum() == pytest.approx(want.pair_energy, rel=1e-7)
    assert_same_rows(survey(tmp_path, beads, deck, 4, ranks=2), want)


def test_a_stored_trajectory_has_the_contacts_of_its_run(tmp_path):
    deck = SPRINGS + DISK.commands(FIXED)
    store = "dump beads all custom 50 beads.test id x y z\ndump_modify beads format float %.17g\n"
    want = survey(tmp_path, WRAPPED, deck + HEATED + "fix move all nve\n" + store, 3, "run 100")
    assert_same_rows(survey(tmp_path, WRAPPED, deck, 3, "rerun beads.test dump x y z"), want)


def test_a_run_is_left_as_it_was_and_ranks_agree_after_it(tmp_path):
    deck = SPRINGS + DISK.commands() + HEATED + "fix move all nve\nneighbor 0.5 bin\n"
    want = survey(tmp_path, WRAPPED, deck, 3, "run 200")
    assert_same_rows(survey(tmp_path, WRAPPED, deck, 3, "run 200", ranks=2), want, 1e-7)
    plain = run(tmp_path, WRAPPED.read(tmp_path) + deck + "run 200\n" + show("epair"))
    assert want.pair_energy == pytest.approx(plain.rows[0, 0], rel=1e-9)


def test_a_fibre_is_numbered_by_its_lowest_id_and_parts_at_a_broken_bond(tmp_path):
    beads = scrambled(TANGLE.without_bond(3, 4).with_atoms([[30, 30, 0]], 1), 2)
    got = survey(tmp_path, beads, DISK.commands(), 2)
    parts = np.split(beads.ids, [4, 9, 16, 22, 24])[:-1]
    want = np.r_[np.concatenate([0 * part + part.min() for part in parts]), 0]
    assert np.array_equal(got.fibre, want[np.argsort(beads.ids)])
    assert tuple(sorted(part.min() for part in parts[:2])) not in got.pairs()
    assert set(got.table[:, :2].ravel()) <= set(want)


@pytest.mark.parametrize("ranks", [1, 2])
def test_reduce_and_histograms_take_the_rows(tmp_path, ranks):
    beads = dense(DISK)
    uses = """
compute sums all reduce sum c_contact[8] c_contact[9] inputs local
compute least all reduce min c_contact[3] inputs local
compute largest all reduce max c_bundle[2]
fix angles all ave/histo 10 1 10 0 90 3 c_contact[7] mode vector kind local
thermo_style custom step epair c_sums[*] c_least c_largest
thermo_modify norm no
run 10
""" + show("c_sums[1]", "c_sums[2]", "c_least", "c_largest", "f_angles[1][2]", label="USE")
    got = survey(tmp_path, beads, DISK.commands(), 2, uses, ranks=ranks)
    want = [got["length"].sum(), got["energy"].sum(), got["gap"].min(), got.size.max()]
    assert got.result.labelled("USE")[0] == pytest.approx([*want, np.sum(got["angle"] < 30)])


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_system_without_contacts_has_no_rows(tmp_path, ranks):
    beads = system([line(0 * X, X, 9, 3), line(30 * Z, X, 9, 3, 2)])
    count = (
        "compute sum all reduce sum c_contact[9] inputs local\nthermo_style custom epair c_sum\n"
    )
    got = survey(tmp_path, beads, DISK.commands(), 4, count + "run 0", ranks=ranks)
    assert got.pairs() == [] and np.all(got.size == 1)


def test_only_beads_of_the_group_count(tmp_path):
    fibres = [line(4.7 * n * Y, X, 40, 11) for n in range(3)]
    deck = DISK.commands() + "group some id 4:11 12:22\n"
    got = survey(tmp_path, system(fibres, atom_types=2), deck, 1, group="some")
    assert got.pairs() == [(1, 12)] and got["length"] == pytest.approx(30)
    assert got.fibre.tolist() == [0] * 3 + [1] * 8 + [12] * 11 + [0] * 11
    assert got.size.tolist() == [0] * 3 + [2] * 8 + [1] * 3 + [2] * 8 + [0] * 11


def test_hybrids_give_one_row_for_each_pair(tmp_path):
    want, style = survey(tmp_path, TANGLE, DISK.commands(FIXED), 3), DISK.settings(FIXED)
    split = f"pair_style hybrid {style} {style}\n"
    split += DISK.coefficients(f"{DISK.style} 1", [(1, 1), (2, 2)])
    split += DISK.coefficients(f"{DISK.style} 2", [(1, 2)])
    assert_same_rows(survey(tmp_path, TANGLE, split, 3), want)
    twice = f"pair_style hybrid/overlay {style} {style}\n"
    twice += DISK.coefficients(f"{DISK.style} 1") + DISK.coefficients(f"{DISK.style} 2")
    want.table[:, 8:] *= 2
    assert_same_rows(survey(tmp_path, TANGLE, twice, 3, ranks=2), want)


def test_both_work_in_minimizations_and_without_forces(tmp_path):
    want = survey(tmp_path, TANGLE, DISK.commands(), 3)
    assert_same_rows(
        survey(tmp_path, TANGLE, DISK.commands() + "pair_modify compute no\n", 3), want
    )
    for minimize in ("minimize 0 0 10 1000", "minimize/section 0 0 10 1000"):
        got = survey(tmp_path, TANGLE, SPRINGS + DISK.commands("self no"), 4, minimize)
        assert got["energy"].sum() == pytest.approx(got.pair_energy, rel=1e-7)


def twisted(places, length, beads, pitch):
    along = np.linspace(-length / 2, length / 2, beads)
    turns = np.outer(places[:, 1] + 1j * places[:, 2], np.exp(2j * np.pi * along / pitch))
    return [Fibre(np.c_[along, turn.real, turn.imag]) for turn in turns]


@pytest.mark.parametrize("ranks", [1, 4])
def test_a_bundle_counts_all_its_fibres_even_past_the_ghosts(tmp_path, ranks):
    places = hexagon(5, 4.7)
    fibres = [endless(place + n * 0.37 * X, 24, 5 + n % 3) for n, place in enumerate(places)]
    fibres += [endless(place + 36 * Y, 24, 6) for place in hexagon(1, 4.7)]
    fibres += [line([0, 0, 25.1], Y, 40, 11)]
    beads = system(fibres, half=(12, 45, 45), boundary="p p f", atom_types=2)
    got = survey(tmp_path, beads, DISK.commands(), 1, ranks=ranks)
    assert np.array_equal(got.size, np.array([91] * 91 + [7] * 7 + [1])[beads.molecules - 1])
    assert (
        np.count_nonzero(got["angle"] > 89) == 6 and np.count_nonzero(got["angle"] < 1) == 240 + 12
    )


def test_a_twisted_yarn_is_one_bundle(tmp_path):
    beads = system(twisted(hexagon(2, 4.8), 150, 40, 200), atom_types=2)
    got = survey(tmp_path, beads, DISK.commands(), 1.5)
    assert np.all(got.size[np.abs(beads.places[:, 0]) < 70] == 19)


@every_pair_always
def test_a_bundle_changes_along_its_length(tmp_path, model):
    """A row of staggered fibres is cut in two wherever one in its middle is absent."""
    spans = np.array([(0, 100), (20, 60), (10, 90), (0, 40), (30, 100)])
    fibres = [
        line([np.mean(span), 0, 4.7 * n], X, np.ptp(span), 11 + 2 * n)
        for n, span in enumerate(spans)
    ]
    beads = system(fibres, atom_types=2)
    got = survey(tmp_path, beads, model.commands(), 1)
    checked = 0
    for x, number, size in zip(beads.places[:, 0], beads.molecules - 1, got.size, strict=True):
        if np.abs(x - np.array([10, 20, 30, 40, 60, 90])).min() > np.ptp(spans[number]) / 20:
            present = (spans[:, 0] <= x + 1e-9) & (x - 1e-9 <= spans[:, 1])
            runs = np.cumsum(~present)
            assert size == np.count_nonzero(present & (runs == runs[number]))
            checked += 1
    assert checked > 30 and set(got.size) == {1, 2, 3, 4, 5}


def test_the_angle_tells_bundles_from_crossings(tmp_path):
    heading = [np.cos(np.radians(30)), np.sin(np.radians(30)), 0]
    beads = system([line(0 * X, X, 40, 11), line(3.7 * Z, heading, 40, 11, 2)])
    assert np.all(survey(tmp_path, beads, DISK.commands(), 1).size == 1)
    got = survey(tmp_path, beads, DISK.commands(), 1, keywords="angle 35")
    assert got.size[[0, 5, 10, 11, 16, 21]].tolist() == [1, 2, 1] * 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("contact", "it needs GAP"),
        ("bundle", "it needs GAP"),
        ("contact -1", "GAP must be a positive number"),
        ("bundle nan", "GAP must be a positive number"),
        ("contact 1 2", "it takes nothing after GAP"),
        ("bundle 1 twist 3", "unknown keyword 'twist'"),
        ("bundle 1 angle", "angle needs a value"),
        ("bundle 1 angle 90", "angle must be under 90"),
        ("contact 4.01", "GAP 4.01 is beyond the cutoff of 4"),
        ("bundle 9", "GAP 9 is beyond the cutoff of 4"),
    ],
)
def test_bad_arguments(tmp_path, words, message):
    deck = TANGLE.read(tmp_path) + DISK.commands() + f"compute c all section/{words}\nrun 0\n"
    assert f"Compute section/{words.split()[0]}: {message}" in refusal(run, tmp_path, deck)


def test_fibres_that_the_pair_style_does_not_list_are_not_passed_over_in_silence(tmp_path):
    none = "pair_style zero 5\npair_coeff * *\n"
    assert "it needs pair style" in refusal(survey, tmp_path, TANGLE, none, 1)
    idle = DISK.commands(potential="lj 0 1")
    assert "no fibres interact" in refusal(survey, tmp_path, TANGLE, idle, 1)
    got = survey(tmp_path, TANGLE, idle + DISK.coefficients(pairs=[(1, 2)]), 1)
    assert sum("types 1 and 1 have no section law" in text for text in got.result.warnings()) == 2
