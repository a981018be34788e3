"""Restart and data files, from this version and from the first."""

import shutil
import struct
from datetime import datetime
from itertools import combinations

import numpy as np
import pytest

from tests.support.fibres import line
from tests.support.host import host_release
from tests.support.models import DISK, FLOOR, LJ, RECT, every_pair, every_pair_always, table_folder
from tests.support.paths import unpack
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import HEATED, SPRINGS, TANGLE, WRAPPED, set_places, system

LINKED = WRAPPED.with_bonds([2, 4, 12])


@every_pair_always
def test_a_run_goes_on_from_a_restart_on_other_ranks(tmp_path, model):
    """Without the coefficients, and without the files of the tables."""
    shutil.copytree(table_folder(model), tmp_path / "tables")
    commands = model.commands("bondtypes backbone self no sections 6")
    commands = commands.replace(str(table_folder(model)), "tables")
    moving = FLOOR.fix() + "fix move all nve\n"
    deck = LINKED.read(tmp_path) + "labelmap bond 1 backbone 2 link\n" + SPRINGS + commands + HEATED
    deck += moving + "run 20\nwrite_restart half.restart\n" + probe("run 4", every=4)
    want = states(tmp_path, deck)[0]
    shutil.rmtree(tmp_path / "tables")
    deck = "read_restart half.restart\nwrite_restart again.restart\nclear\n"
    deck += "read_restart again.restart\n" + moving + probe("run 4", every=4)
    assert_same(states(tmp_path, deck, ranks=2)[0], want)


# Every kind of entry; types 1 and 2 mix.
THREE_TYPES = LINKED.but(types=LINKED.types + (LINKED.molecules == 3), atom_types=3)
SETTINGS = "pair_style section/disk 4.5 bondtypes 1 bondmax 7\npair_modify mix arithmetic\n"
ENTRIES = (
    "pair_coeff 1 1 lj 1.25 0.9 radius 2 inner 0.7 density 1.1\n"
    "pair_coeff 2 2 lj 0.3333333333333333 1.05 shell 1 density 0.6\n"
    "pair_coeff 3 3 hamaker 30 1 radius 1\n"
    "pair_coeff 1 3 power 6 -4 9 0.5 12 3 density 0.9\n"
    "pair_coeff 2 3 hamaker 20 1.1\n"
)


def test_every_kind_of_entry_survives_both_files(tmp_path):
    deck = THREE_TYPES.read(tmp_path) + SETTINGS + ENTRIES + "write_restart all.restart\n"
    want = states(tmp_path, deck + "write_data all.data pair ij\n" + probe(), ranks=2)[0]
    assert_same(states(tmp_path, "read_restart all.restart\n" + probe())[0], want)
    deck = "atom_style bond\nboundary p p f\nbond_style zero\n" + SETTINGS + "read_data all.data\n"
    assert_same(states(tmp_path, deck + probe())[0], want)


@every_pair
def test_write_data_with_tables(tmp_path, model):
    deck = TANGLE.read(tmp_path) + model.commands() + "write_data all.data pair ij\n" + probe()
    deck += f"clear\natom_style bond\nboundary f f f\npair_style {model.settings()}\n"
    want, got = states(tmp_path, deck + "bond_style zero\nread_data all.data\n" + probe())
    assert_same(got, want)


@every_pair
def test_write_coeff_and_read_dump(tmp_path, model, clean):
    deck = WRAPPED.read(tmp_path) + model.commands() + "write_coeff all.coeffs\n"
    deck += "write_dump all custom all.dump id x y z ix iy iz modify format float %.17g\n"
    deck += f"pair_style none\npair_style {model.settings()}\ninclude all.coeffs\n"
    deck += "displace_atoms all random 0.3 0.3 0.3 1 units box\n"
    deck += "displace_atoms all move 30 20 0 units box\nrun 0\n"
    deck += "read_dump all.dump 0 x y z ix iy iz\n"
    assert_same(states(tmp_path, deck + probe(), ranks=2)[0], clean)


def test_write_data_of_mixed_types(tmp_path):
    deck = TANGLE.read(tmp_path) + DISK.commands(potential=LJ) + "write_data all.data\n" + probe()
    deck += "clear\natom_style bond\nboundary f f f\npair_style section/disk 4\n"
    want, got = states(tmp_path, deck + "bond_style zero\nread_data all.data\n" + probe())
    assert_same(got, want)


@every_pair
def test_a_hybrid_keeps_the_settings(tmp_path, model):
    """As for any sub-style, LAMMPS leaves the coefficients to be given again."""
    entries = model.coefficients(model.style) + "pair_coeff * * lj/cut 0.1 1\n"
    style = f"pair_style hybrid/overlay {model.settings('bondtypes 1 sections 3')} lj/cut 5\n"
    deck = LINKED.read(tmp_path) + style + entries + "write_restart all.restart\n" + probe()
    want, got = states(tmp_path, deck + "clear\nread_restart all.restart\n" + entries + probe())
    assert_same(got, want)


@every_pair
def test_a_scale_survives(tmp_path, model):
    deck = TANGLE.read(tmp_path) + model.commands() + "variable half equal 0.5\n"
    deck += f"fix 1 all adapt 0 pair {model.style} scale * * v_half\n"
    deck += "run 0\nunfix 1\nwrite_restart all.restart\nclear\nread_restart all.restart\n"
    got = states(tmp_path, deck + probe())[0]
    assert_same(got, measure(tmp_path, TANGLE, model.commands()), 0.5)


def test_a_damaged_or_newer_file_is_refused(tmp_path):
    model_deck = TANGLE.read(tmp_path) + "pair_style section/disk 4\n"
    model_deck += f"pair_coeff * * table {table_folder(DISK)}/22.section LAW\n"
    states(tmp_path, model_deck + "write_restart all.restart\n" + probe())
    whole = (tmp_path / "all.restart").read_bytes()
    ours, image = whole.index(b"section/disk\0") + 13, whole.index(b"SXTABLE")

    def error(at, kind, value):
        patch = struct.pack(kind, value)
        (tmp_path / "bad.restart").write_bytes(whole[:at] + patch + whole[at + len(patch) :])
        return refusal(run, tmp_path, "read_restart bad.restart\nrun 0\n")

    assert "newer" in error(ours, "i", 3)
    assert "newer" in error(image + 8, "d", 3)
    assert "damaged" in error(ours, "i", -5)
    assert "damaged" in error(ours + 8, "i", 1 << 30)
    assert "damaged" in error(ours + 17, "d", float("nan"))
    assert "damaged" in error(image - 4, "i", -1)
    assert "cut short" in error(image - 4, "i", 500)
    assert "table" in error(image + 24, "d", float("inf"))


# The files of format version 1: the system, the commands that wrote each, and the energies that
# version 0.1.0 gives as it stands and in each of the crossings below.
KEPT = {
    "disks": (
        LINKED,
        DISK.commands("law exact sections auto self yes bondtypes 1 bondmax 7", potential=LJ)
        + "pair_coeff 1 2 table laws_1.section DISKS\n",
        -24.58494,
        (-3.682473, -3.682473, -0.3105417),
    ),
    "ribbons": (
        LINKED,
        RECT.commands("sections 8 self no bondtypes 1", potential=LJ)
        + "pair_coeff 1 2 table laws_1.section RIBBONS\n",
        -601.4268,
        (-170.2627, -170.2627, -4.307294),
    ),
    "words": (
        THREE_TYPES,
        SETTINGS
        + ENTRIES
        + "variable s equal 0.75\nfix 1 all adapt 0 pair section/disk scale 1 2 v_s\n",
        -17.61550,
        (-2.928516, -3.563308, -0.4467879),
    ),
}


def crossing(lower, upper):
    """Commands that lay two of the tangle's fibres across each other, with no end in reach."""
    middles = [[0, 0, -12]] * 3 + [[30, 30, 12]]
    middles[lower], middles[upper] = [0, 0, 0], [0.4, 0.3, 3.8]
    fibres = [
        line(middles[n], [0, 1, 0] if n == upper else [1, 0, 0], 5.5 * (count - 1), count)
        for n, count in enumerate(np.bincount(TANGLE.molecules)[1:])
    ]
    return "set atom * image 0 0 0\n" + set_places(system(fibres).places)


@pytest.mark.skipif(
    host_release() < datetime(2025, 7, 22), reason="LAMMPS cannot read a later LAMMPS's restart"
)
@pytest.mark.parametrize("name", KEPT)
def test_files_of_the_first_version_are_still_read(tmp_path, name):
    beads, commands, energy, crossed = KEPT[name]
    unpack(tmp_path, f"{name}_1.restart", "laws_1.section")
    deck = f"read_restart {name}_1.restart\n" + probe()
    deck += "".join(crossing(*two) + probe() for two in combinations(range(3), 2))
    got, *crossings = states(tmp_path, deck)
    assert_same(got, measure(tmp_path, beads, commands))
    assert [one.energy for one in crossings] == pytest.approx(crossed, rel=2e-5)
    # The ends of version 0.1.0 bound the tangle less, by 0.4 to 0.8 %.
    assert 1 < got.energy / energy < 1.01
