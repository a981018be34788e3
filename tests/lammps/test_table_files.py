"""Table files in LAMMPS: headers, keys, where they are found, and damage."""

import lzma
import os
import re
import shutil
import subprocess

import numpy as np
import pytest

from tests.reference import table_reference as reference
from tests.support.paths import ROOT
from tests.support.refusals import refusal
from tests.support.runs import Result, run, show
from tests.support.states import measure
from tests.support.tables import LENGTH, TUBE, endless_pair, parallel_law, tabulate

STYLE = "pair_style section/disk 2.5\n"
GAP = 0.7


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    """A file of two tables. ONE is twice as strong as TWO."""
    folder = tmp_path_factory.mktemp("tables")
    tabulate(folder, TUBE.replace("lj=1", "lj=2"), key="ONE")
    tabulate(folder, TUBE + " --append", key="TWO")
    return (folder / "t.section").read_text()


def energies(folder, *entries, **options):
    """With each "FILE KEY" in turn."""
    return [
        parallel_law(folder, f"{STYLE}pair_coeff * * table {entry}\n", 4, [GAP], **options)[0, 0]
        for entry in entries
    ]


@pytest.fixture(scope="module")
def energy(tmp_path_factory, text):
    """Of TWO."""
    folder = tmp_path_factory.mktemp("clean")
    (folder / "t.section").write_text(text)
    return energies(folder, "t.section TWO")[0]


def error(folder, entry="t.section TWO", units="lj", style=STYLE, **options):
    beads = endless_pair(4 + GAP, half=(LENGTH / 2, 20, 20), units=units)
    return refusal(measure, folder, beads, f"{style}pair_coeff * * table {entry}\n", **options)


def test_keys_of_one_file_through_lammps_potentials(tmp_path, text, energy):
    assert re.match(r"# DATE: \d{4}-\d\d-\d\d UNITS: lj ", text)
    (tmp_path / "library").mkdir()
    (tmp_path / "library/t.section").write_text(text)
    found = energies(tmp_path, "t.section ONE", env={"LAMMPS_POTENTIALS": f"{tmp_path}/library"})
    assert energy < 0 and found[0] == pytest.approx(2 * energy, rel=1e-10)
    assert "LAMMPS_POTENTIALS" in error(tmp_path)


def test_only_the_first_rank_reads(tmp_path, text, energy):
    """The second rank runs in a folder without the file."""
    (tmp_path / "t.section").write_text(text)
    (tmp_path / "bare").mkdir()
    energies(tmp_path, "t.section TWO")
    shutil.copy(tmp_path / "data.test", tmp_path / "bare")  # read_data looks for it on every rank
    rank = ["lmp", "-in", str(tmp_path / "in.test"), "-log", "none"]
    command = ["mpirun", "-np", "1", *rank, ":", "-np", "1", "-wdir", str(tmp_path / "bare"), *rank]
    output = subprocess.check_output(command, cwd=tmp_path, text=True, timeout=300)
    assert "on 2 procs" in output
    assert Result(output).rows[0, 0] == pytest.approx(LENGTH * energy)


SAVED = {
    "windows": lambda text: b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "retyped": lambda text: (
        text.upper().replace(" ", "\t ").replace("\n", " \n\n").strip().encode()
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them(tmp_path, text, energy, way):
    (tmp_path / "t.section").write_bytes(SAVED[way](text))
    assert energies(tmp_path, "t.section TWO") == [energy]


# The first line of TWO that matches, what replaces it (None cuts the file there), how many lines
# later the fault shows, and a part of the message.
DAMAGE = {
    "cut": ("grid rim", None, -1, "truncated"),
    "version": ("section-table", "section-table 3", 0, "format version 3"),
    "range": ("range", "range long", 0, "must be faded or cut"),
    "knee": ("knee", "knee 7", 0, "the knee must be 0"),
    "panels": ("grid potential", "grid potential 100 1 1", 0, "a multiple of 7"),
    "shape": ("shape", "shape radius -2 density 1", 0, "radius must be a positive number"),
    "count": ("grid side", "grid side 1e9 1 1", 0, "4 to 4096 knots"),
    "number": (r"0\.15 ", "0.15 1,5", 0, "'1,5' is not a number"),
    "nan": ("core", "core nan", 0, "'nan' is not a number"),
    "ending": ("end TWO", "end ONE", 0, "end of another table"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_is_reported_with_its_line(tmp_path, text, damage):
    pattern, new, later, message = DAMAGE[damage]
    lines = text.splitlines()
    at = next(i for i in range(lines.index("TWO"), len(lines)) if re.match(pattern, lines[i]))
    lines[at:] = [new, *lines[at + 1 :]] if new else []
    (tmp_path / "t.section").write_text("\n".join(lines) + "\n")
    said = error(tmp_path, ranks=2 if damage == "cut" else 1)
    assert f"t.section, line {at + 1 + later}: " in said and message in said


def test_mismatches(tmp_path, text):
    (tmp_path / "t.section").write_text(text)
    assert re.search("line 1: .* in lj units, .* metal units", error(tmp_path, units="metal"))
    assert "it has ONE, TWO" in error(tmp_path, "t.section THREE")
    assert "use section/disk" in error(tmp_path, style="pair_style section/rect 2 axis 0 0 1\n")
    (tmp_path / "t.section").write_text(text.replace("radius 2", "radius 3"))
    assert re.search(r"line \d+: the knots .* call for -6", error(tmp_path))
    tabulate(tmp_path, TUBE + " --format=pair", key="TWO")
    assert "is a table for pair_style table" in error(tmp_path)


def test_append_replaces_a_key_and_keeps_the_rest(tmp_path, text, energy):
    (tmp_path / "t.section").write_text(text)
    assert "UNITS: lj" in refusal(tabulate, tmp_path, TUBE + " --append", units="metal")
    assert (tmp_path / "t.section").read_text() == text
    assert "replaces" in tabulate(tmp_path, TUBE.replace("lj=1", "lj=3") + " --append", key="ONE")
    found = energies(tmp_path, "t.section ONE", "t.section TWO")
    assert found == pytest.approx([3 * energy, energy], rel=1e-10)
    assert not list(tmp_path.glob("*t.section?*"))


def unpack_fixture(folder, name):
    (folder / name).write_bytes(lzma.decompress((ROOT / f"tests/fixtures/{name}.xz").read_bytes()))


def test_tables_of_version_1_warn_once_and_survive_a_restart(tmp_path):
    unpack_fixture(tmp_path, "laws_1.section")
    deck = (
        endless_pair(3 + GAP, half=(LENGTH / 2, 20, 20)).read(tmp_path)
        + "pair_style section/disk 4\n"
    )
    deck += "pair_coeff 1 1 lj 1 1 radius 2 density 1\npair_coeff 2 2 lj 1 1 radius 1 density 1\n"
    probe = "run 0\n" + show("pe")
    old = deck + f"pair_coeff 1 2 table laws_1.section DISKS\n{probe}{probe}write_restart r\n"
    want = run(tmp_path, deck + probe).rows[0, 0]
    for commands in (old, "read_restart r\nthermo_modify norm no\n" + probe):
        result = run(tmp_path, commands)
        assert result.rows[:, 0] == pytest.approx(want, rel=1e-4)
        assert len(result.warnings()) == 1 and "section table command" in result.warnings()[0]


def test_tables_of_version_2_are_still_read(tmp_path):
    unpack_fixture(tmp_path, "laws_2.section")
    deck = (
        endless_pair(3 + GAP, half=(LENGTH / 2, 20, 20)).read(tmp_path)
        + "pair_style section/rect 4 axis 0 0 1\n"
    )
    deck += "pair_coeff 1 2 table laws_2.section POINT_RIBBON\n"
    deck += "pair_coeff 1 2 table laws_2.section SPHERES\npair_style section/disk 4\n"
    deck += "pair_coeff 1 2 table laws_2.section C60\n"
    deck += "pair_coeff 1 1 lj 1 1 radius 2 density 1\npair_coeff 2 2 lj 1 1 radius 1 density 1\n"
    for entry in ("table laws_2.section DISKS", "lj 1 1"):
        deck += f"pair_coeff 1 2 {entry}\nrun 0\n" + show("pe")
    result = run(tmp_path, deck)
    assert result.rows[0, 0] == pytest.approx(result.rows[1, 0], rel=1e-6)
    assert result.rows[0, 0] < 0 and not result.warnings()


def blocks(path):
    """The runs of numbers in a file, and all its other lines but the dated one."""
    parts = re.split(r"((?:^[-\d].*\n)+)", path.read_text().split("\n", 1)[1], flags=re.MULTILINE)
    return [np.array(part.split(), float) for part in parts[1::2]], "".join(parts[::2]).split()


def test_remake_reproduces_the_shipped_tables(tmp_path):
    subprocess.run([ROOT / "potentials/remake", tmp_path], check=True, capture_output=True)
    shipped = sorted(path.name for path in (ROOT / "potentials").glob("*.section"))
    assert sorted(os.listdir(tmp_path)) == shipped and len(shipped) == 4
    for name in shipped:
        assert (tmp_path / name).stat().st_size < 1e6
        (numbers, words), (old_numbers, old_words) = (
            blocks(tmp_path / name),
            blocks(ROOT / "potentials" / name),
        )
        core = words.index("core") + 1
        assert float(words.pop(core)) == pytest.approx(float(old_words.pop(core)), rel=1e-12)
        assert words == old_words
        for new, old in zip(numbers, old_numbers, strict=True):
            np.testing.assert_allclose(new, old, rtol=1e-6, atol=1e-8 * np.median(np.abs(old)))


@pytest.mark.parametrize(
    ("case", "gap", "adhesion", "peak"),
    [
        (1, 4.20019e-4, 8.90578e-5, 0.172842),
        (2, 8.40995e-4, 1.757317e-4, 0.174191),
        (3, 1.686081e-3, 3.337388e-4, 0.171725),
    ],
)
def test_shipped_pull_off_tables(tmp_path, case, gap, adhesion, peak):
    """Against the disk-cylinder law without a cut-off, whose loss grows with the gap."""
    key = f"pulloff_case{case}"
    shutil.copy(ROOT / f"potentials/{key}.section", tmp_path / "t.section")
    commands = f"pair_style section/disk 0.03 sections 1\npair_coeff * * table t.section {key}\n"
    energy, force = parallel_law(tmp_path, commands, 0.04, gap * np.r_[1, 1.2:1.4:41j])
    loss = 0.15 * (gap / 0.03) ** 1.5
    assert -energy[0] == pytest.approx(adhesion, rel=7 * loss)
    assert -force.min() == pytest.approx(peak, rel=1e-4 + loss)
    assert abs(force[0]) < 2e-3 * peak


def test_shipped_nanotubes(tmp_path):
    potential = reference.switched(reference.lj(0.00284, 3.4), 2.16 * 3.4, 3 * 3.4)
    law = reference.round_fibres(potential, 10.2, [("shell", 6.785)] * 2, least=2)
    commands = "pair_style section/disk 10.2\npair_coeff * * table CNT_10_10.section CNT_10_10\n"
    gaps = np.geomspace(2.55, 10.1, 60)
    energy, force = parallel_law(tmp_path, commands, 13.57, gaps, units="metal") / 0.381**2
    assert energy == pytest.approx(law(gaps), abs=-1e-5 * law(gaps).min())
    assert force == pytest.approx(law.force(gaps), abs=-1e-4 * law.force(gaps).min())
