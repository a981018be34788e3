"""What frictional contacts remember, across ranks, threads, restarts and changes of the bonds."""

import struct
from datetime import datetime

import numpy as np
import pytest

from tests.support.fibres import endless, line
from tests.support.friction import (
    ENERGIES,
    GAUGES,
    ON_TOP,
    RIBBON,
    ROUND,
    dragged,
    heap,
    rubbing,
    stacked,
)
from tests.support.host import host_release
from tests.support.models import DISK, table_folder
from tests.support.paths import unpack
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import WRAPPED, system

WORDS = "friction 0.3 0.5 damping 0.2"
FLOOR = f"fix floor all wall/section zlo -7.3 lj 0.3 1 cutoff 4 {WORDS} units box\n"
WATCH = "compute rub all pair {}\nthermo_style custom step pe c_rub[*]\nthermo_modify norm no\n"
# The whole heap drifts through the periodic boundaries and the ranks' borders.
DRIFT = "velocity all set 9 -7 0 sum yes units box\n"
PERIODIC = {"boundary": "p p f", "half": (27, 27, 30)}


def assert_close(got, want):
    """Rounding grows as fibres stick and slip."""
    assert got.places == pytest.approx(want.places, abs=1e-8)
    assert got.forces == pytest.approx(want.forces, abs=1e-5)
    assert got.result.rows == pytest.approx(want.result.rows, rel=1e-7)
    assert np.all(want.result.rows > 0)


def ending(steps, *more):
    return f"run {steps}\n" + show(*ENERGIES, *more) + probe(per_atom=False)


@pytest.mark.parametrize(
    "shape, ranks",
    [(ROUND, 2), *(pytest.param(shape, 4, marks=pytest.mark.slow) for shape in (ROUND, RIBBON))],
)
def test_one_two_and_four_ranks_agree(tmp_path, shape, ranks):
    deck = heap(tmp_path, shape, WORDS, **PERIODIC) + DRIFT + "atom_modify sort 7 3\n" + ending(300)
    want = states(tmp_path, deck)[0]
    assert_close(states(tmp_path, "newton off\n" * (ranks == 2) + deck, ranks=ranks)[0], want)


def test_reneighbouring_changes_nothing(tmp_path):
    deck = heap(tmp_path, ROUND, WORDS) + FLOOR
    rare, often = (
        states(tmp_path, deck + lists + ending(300, "f_floor[2]"))[0]
        for lists in ("neighbor 3 bin\n", "neigh_modify check no\n")
    )
    assert_close(often, rare)


@pytest.mark.parametrize("ranks", [(2, 1), pytest.param((1, 3), marks=pytest.mark.slow)])
def test_a_run_goes_on_from_a_restart_on_other_ranks(tmp_path, ranks):
    deck = heap(tmp_path, ROUND, WORDS, **PERIODIC) + FLOOR + DRIFT
    end = ending(100, "f_floor[2]", "f_floor[3]")
    want = states(tmp_path, deck + "restart 150 half.*\nrun 150\nrestart 0\n" + end, ranks=ranks[0])
    deck = "read_restart half.150\n" + FLOOR + "write_restart again\nclear\nread_restart again\n"
    deck += (
        "neigh_modify every 1 delay 0\nfix move all nve\n" + FLOOR + WATCH.format("section/disk")
    )
    assert_close(states(tmp_path, deck + end, ranks=ranks[1])[0], want[0])


def test_threads_and_the_portable_code_agree(tmp_path):
    fibres = [endless([y + z, 4.66 * (y + z / 2), 4.04 * z], 160, 40) for y, z in np.ndindex(4, 4)]
    deck = system(fibres, half=(80, 40, 40), boundary="p f f").read(tmp_path) + rubbing(WORDS)
    deck += "bond_style harmonic\nbond_coeff * 300 4\nmass * 10\nfix move all nve\n"
    deck += "velocity all create 0.1 5 loop geom\n" + ending(30)
    want = states(tmp_path, deck)[0]
    threads = {"OMP_NUM_THREADS": "3", "OMP_WAIT_POLICY": "passive"}
    assert_close(states(tmp_path, deck, ranks=2, env=threads)[0], want)
    assert_close(states(tmp_path, deck, env={"SECTION_KERNEL": "portable"})[0], want)


@pytest.mark.parametrize("ranks", [1, 4])
def test_friction_leaves_the_potential_as_it_is(tmp_path, ranks):
    """Its lists of pairs are shared among the ranks in another way."""
    plain = DISK.commands()
    want = measure(tmp_path, WRAPPED, plain)
    got = measure(tmp_path, WRAPPED, plain.replace("LAW\n", f"LAW {WORDS}\n"), ranks=ranks)
    assert_same(got, want)


def loaded(folder, before="", **options):
    """A short fibre on a long one, whose springs are stretched to about half their limit."""
    pair = stacked(4.66, lengths=(80, 40), beads=(21, 11), shift=(0.7, 0), **options)
    deck = pair.read(folder) + before + rubbing("friction 0 1")
    return deck + dragged([1e-3, 0, 0], shown=ON_TOP + ENERGIES) + "unfix drag\n"


AGAIN = "run 0\n" + show(*ON_TOP, *ENERGIES)


@pytest.mark.parametrize("cut", ["10 11", "26 27", "10 11 26 27"])
def test_springs_hold_when_bonds_break(tmp_path, cut):
    """The fibres lose the length of those bonds, and no more."""
    deck = loaded(tmp_path) + f"group cut id {cut}\ndelete_bonds cut bond 1 remove special\n"
    before, after = run(tmp_path, deck + AGAIN, ranks=2).rows
    assert -39 < before[0] < -5
    assert 0.8 < after[4] / before[4] < 1 + 1e-9


def test_sliding_goes_on_as_bonds_break_in_a_run(tmp_path):
    """The long fibre loses a bond of length 4 under the short one, at step 50."""
    pair = stacked(4.66, lengths=(80, 40), beads=(21, 11), shift=(0.7, 0))
    pair.bonds[10, 0] = 2
    deck = pair.read(tmp_path) + rubbing("friction 0 1") + "fix cut all bond/break 50 2 1\n"
    deck += "special_bonds lj 0 1 1\n" + dragged([0.2, 0, 0], 2, shown=[ON_TOP[0], ENERGIES[0]])
    before, after = run(tmp_path, deck, ranks=2).rows
    assert before[0] == pytest.approx(-40, rel=1e-3)
    assert after[1] - before[1] == pytest.approx(0.05 * 40 + 0.15 * 36, rel=0.02)


def test_a_damaged_history_is_refused(tmp_path):
    run(tmp_path, loaded(tmp_path) + "write_restart all\n")
    whole = (tmp_path / "all").read_bytes()
    # An atom with one contact has the size 24, and then the count 1.
    at = whole.index(struct.pack("2d", 24, 1)) + 8
    (tmp_path / "bad").write_bytes(whole[:at] + struct.pack("d", 400) + whole[at + 8 :])
    assert "friction is damaged" in refusal(run, tmp_path, "read_restart bad\nrun 0\n")


def test_springs_hold_when_the_links_change_their_order(tmp_path):
    """A bond that is made again stands last among those of its atoms."""
    again = "".join(
        f"group cut{i} id {i} {i + 1}\ndelete_bonds cut{i} bond 1 remove special\n"
        f"create_bonds single/bond 1 {i + 1} {i}\n"
        for i in (8, 11, 24, 27)
    )
    before, after = run(tmp_path, loaded(tmp_path) + again + AGAIN).rows
    assert after == pytest.approx(before, rel=1e-9, abs=1e-9)


def test_a_piece_keeps_its_contacts_with_two_images_of_one_fibre_apart(tmp_path):
    fibres = [line([0, 0, 0], [1, 0, 0], 80, 21), line([0.7, 4.66, 0], [1, 0, 0], 40, 11)]
    deck = system(fibres, half=(60, 4.66, 20), boundary="f p f").read(tmp_path)
    deck += rubbing("friction 0 1") + "neigh_modify every 1 delay 0 check no\n"
    assert run(tmp_path, deck + dragged([0.5, 0, 0], 9)).rows[:, 0] == pytest.approx(-80, rel=1e-3)


@pytest.mark.parametrize("command", ["minimize", "minimize/section"])
def test_a_minimization_lets_the_springs_go(tmp_path, command):
    deck = loaded(tmp_path) + f"fix hold all setforce 0 0 0\n{command} 0 0 1 1\nunfix hold\n"
    before, after = run(tmp_path, deck + AGAIN).rows
    assert after[0] == pytest.approx(0, abs=1e-3) and after[4] == 0
    assert after[3] == pytest.approx(before[3] + before[4], rel=1e-12)


def test_a_hybrid_has_friction_and_its_history(tmp_path):
    entries = "pair_coeff * * section/disk lj 1 1 radius 2 density 1 friction 0 1\n"
    entries += "pair_coeff * * zero\n"
    deck = loaded(tmp_path)
    plain = rubbing("friction 0 1")
    hybrid = "pair_style hybrid/overlay section/disk 4 zero 3\n" + entries
    gauges = GAUGES.format(style="section/disk")
    want = run(tmp_path, deck).rows[0]
    deck = deck.replace(plain, hybrid + gauges) + "write_restart all\nclear\nread_restart all\n"
    got = run(tmp_path, deck + entries + gauges + AGAIN).rows
    assert got == pytest.approx(np.array([want, want]), rel=1e-9, abs=1e-9)


def test_data_files_keep_the_coefficients_of_tables_and_mixed_types(tmp_path):
    pair = stacked(2.66, lengths=(80, 40), beads=(21, 11))
    deck = (
        pair.but(types=pair.molecules, atom_types=2).read(tmp_path) + "pair_style section/disk 4\n"
    )
    table = f"table {table_folder(DISK)}/22.section LAW"
    deck += (
        f"pair_coeff 1 1 {table} friction 0.1 2\npair_coeff 2 2 {table} damping 3 friction 0.4 8\n"
    )
    run(
        tmp_path, deck + "write_restart all\nclear\nread_restart all\nwrite_data all.data pair ij\n"
    )
    lines = (tmp_path / "all.data").read_text().splitlines()
    assert f"1 2 {table} friction 0.2 4" in lines
    assert f"2 2 {table} friction 0.4 8 damping 3" in lines


LID = "fix lid top wall/section zhi 7.3 lj 1 1 cutoff 4 friction 0 2 units box\n"


def kept_commands(folder):
    """Those that wrote friction_2.restart. No atom has type 2."""
    unpack(folder, "laws_2.section")
    pair = stacked(4.66, lengths=(80, 40), beads=(21, 11), shift=(0.7, 0), atom_types=2)
    deck = pair.read(folder) + rubbing("friction 0.1 1 damping 0.5") + LID
    deck += "pair_coeff 2 2 lj 0 1 radius 1 density 1\n"
    deck += "pair_coeff 1 2 table laws_2.section DISKS friction 0.25 2\n"
    return (
        deck
        + dragged([1e-3, 0, 0], shown=["step"] * 6)
        + "unfix drag\nrun 1\nwrite_restart friction_2.restart\n"
    )


@pytest.mark.skipif(
    host_release() < datetime(2025, 7, 22), reason="LAMMPS cannot read a later LAMMPS's restart"
)
def test_a_file_of_the_second_version_is_still_read(tmp_path):
    end = "run 0\n" + show("c_on_top[1]", *ENERGIES, "f_lid[2]", "f_lid[3]", "f_lid[4]")
    want = run(tmp_path, kept_commands(tmp_path) + end).rows[-1]
    unpack(tmp_path, "friction_2.restart")
    deck = "read_restart friction_2.restart\n" + GAUGES.format(style="section/disk") + LID + end
    got = run(tmp_path, deck + "write_data all.data pair ij\n", ranks=2).rows[0]
    assert want[0] < -10 and got == pytest.approx(want, rel=1e-3, abs=1e-9)
    assert "DISKS friction 0.25 2" in (tmp_path / "all.data").read_text()
