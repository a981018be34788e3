"""`section render` on the dumps that LAMMPS writes, as they are and after damage."""

import os
import random
import re
import subprocess

import numpy as np
import pytest

from tests.support.command import section
from tests.support.meshes import read_ply, render
from tests.support.paths import BUILD, ROOT
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.systems import HEATED, SPRINGS, WRAPPED

SHAPES = "--radius=2 --size2=3,1"
DUMPS = {
    "plain": "custom 50 {} id mol type x y z ix iy iz vx",
    "unwrapped": "custom 50 {} zu yu xu id",
    "scaled": "atom 50 {}",
    "both": "custom 50 {} id type xsu ysu zsu",
    "labelled": "custom 50 {} id typelabel x y z",
}


@pytest.fixture(scope="module", params=[None, (9, -5, -4)], ids=["orthogonal", "tilted"])
def folder(request, tmp_path_factory):
    """Holds frames at the steps 0, 50 and 100, and data files of the first and the last."""
    path = tmp_path_factory.mktemp("dumps")
    deck = WRAPPED.but(tilt=request.param).read(path) + SPRINGS + HEATED
    deck += "comm_modify cutoff 8\nfix move all nve\nlabelmap atom 1 thick 2 thin\n"
    for name, words in DUMPS.items():
        deck += f"dump {name} all {words.format(name + '.dump')}\n"
        deck += f"dump_modify {name} format float %.17g\n" * (name != "scaled")
    deck += 'dump_modify scaled format line "%d %d %.17g %.17g %.17g"\n'
    deck += "dump_modify both time yes units yes\n"
    run(path, deck + "run 100\nwrite_data last.data\n")
    return path


def assert_same(got, want):
    assert np.array_equal(got.triangles, want.triangles)
    assert got.points == pytest.approx(want.points, abs=1e-9)
    assert got.values == pytest.approx(want.values)


@pytest.mark.parametrize("name", DUMPS)
def test_a_frame_is_drawn_as_its_data_file_is(folder, name):
    words = f"{name}.dump --data=data.test {SHAPES}"
    last = render(folder, words)
    assert "step 100" in last.said and "warning" not in last.said
    assert_same(last, render(folder, f"last.data {SHAPES} --boundary=ppf"))
    assert_same(render(folder, f"{words} --step=0"), render(folder, f"data.test {SHAPES}"))


def test_image_flags_and_unwrapped_columns_agree(folder):
    want = render(folder, f"last.data {SHAPES} --unwrap")
    for name in ("plain", "unwrapped", "both"):
        assert_same(render(folder, f"{name}.dump --data=data.test {SHAPES} --unwrap"), want)


def test_a_dump_alone_has_a_fibre_for_each_molecule(folder):
    got = render(folder, f"plain.dump {SHAPES} --color=vx")
    assert_same(got, render(folder, f"plain.dump --data=data.test {SHAPES} --color=vx"))
    assert "each molecule is one open fibre" in got.said
    speeds = np.loadtxt((folder / "plain.dump").read_text().splitlines()[-24:])[:, -1]
    assert np.abs(got.values[:, None] - speeds).min(axis=0).max() < 1e-12


def test_a_general_triclinic_box(tmp_path):
    head = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS abc origin pp pp pp\n"
    rest = "0 10 0 1\n-10 0 0 2\n0 0 10 3\nITEM: ATOMS id mol type xs ys zs\n"
    (tmp_path / "a.dump").write_text(head + rest + "1 1 1 0.2 0.5 0.5\n2 1 1 0.6 0.5 0.5\n")
    points = render(tmp_path, "a.dump --radius=1").points
    assert np.r_[points.min(0), points.max(0)] == pytest.approx([-5, 4, 7, -3, 8, 9])


SMALL = """ITEM: TIMESTEP
5
ITEM: NUMBER OF ATOMS
4
ITEM: BOX BOUNDS pp pp fs
0 20
0 20
0 20
ITEM: ATOMS id mol type x y z c_a[1]
2 1 1 5.5 5 5 0.25
1 1 1 2 5 5 0.5
3 1 1 9 6 5 1e-3
4 1 1 12 7 5 -2
"""
BONDS = """title

4 atoms
3 bonds
1 atom types
1 bond types
0 20 xlo xhi
0 20 ylo yhi
0 20 zlo zhi

Atoms

1 1 1 2 5 5
2 1 1 5 5 5
3 1 1 8 5 5
4 1 1 11 5 5

Bonds

1 1 1 2
2 1 2 3
3 1 3 4
"""


def small(folder, text, words="", encoding="utf-8"):
    (folder / "a.dump").write_bytes(text.encode(encoding))
    (folder / "a.data").write_text(BONDS)
    return render(folder, f"a.dump --radius=1 --color=c_a[1] {words}")


def test_untidy_files_read_like_clean_ones(tmp_path):
    want = small(tmp_path, SMALL)
    for text in (
        "\ufeff" + SMALL.replace("\n", "\r\n"),
        "\n# a remark\n" + SMALL.replace("\n", " \n\n").replace(" ", "\t"),
        SMALL.upper().rstrip(),
        SMALL.lower().replace(" pp pp fs", ""),
    ):
        assert_same(small(tmp_path, text), want)
    assert_same(small(tmp_path, SMALL, encoding="utf-16"), want)
    (tmp_path / "blank.data").write_text(BONDS.replace("title", ""))
    assert render(tmp_path, "blank.data --radius=1").volume() > 0


def test_a_dump_that_no_longer_fits_its_data_file_gets_a_warning(tmp_path):
    part = small(tmp_path, SMALL.replace("S\n4", "S\n3").rsplit("4 1 1", 1)[0], "--data=a.data")
    assert "1 atom(s) of the data file are not in the dump" in part.said
    assert part.points[:, 0].max() < 10
    broken = small(tmp_path, SMALL.replace("12 7", "17 7"), "--data=a.data")
    assert "1 bond(s) are over twice as long" in broken.said


@pytest.mark.parametrize(
    ("old", "new", "words", "message"),
    [
        ("", "", "--step=6", "no frame at step 6; its 1 frame(s) go from 5 to 5"),
        ("-2\n", "-2\n" + SMALL[:-9], "", "the last whole one is that of --step=5"),
        ("-2\n", "-2\nITEM: TIMESTEP\n6\n", "", "the last whole one is that of --step=5"),
        ("S\n4", "S\n5", "", "the first frame is cut short"),
        ("S\n4", "S\n3", "", "line 13: expected ITEM:"),
        ("S\n4", "S\n20000001", "", "from 0 to 20000000"),
        ("OF ATOMS", "OF ENTRIES", "", "use dump custom or dump atom"),
        ("c_a[1]", "c_b", "", "no column c_a[1], only: id mol type x y z c_b"),
        (" id", " q", "", "no column id"),
        (" z ", " q ", "", "for each of x, y and z"),
        (" mol", " q", "", "neither bonds nor the column mol"),
        (" type", " q", "", "has no column type"),
        ("c_a[1]", "c_a[1]" + " q" * 1000, "", "more columns than the limit of 1000"),
        ("5.5 5 5", "5.5 5", "", "line 10: 6 columns where the header names 7"),
        ("5.5", "5,5", "", "line 10: expected a number, not '5,5'"),
        ("0.25", "nan", "", "line 10: expected a number"),
        ("0 20\nITEM", "20 0\nITEM", "", "inside out"),
        ("pp pp fs", "pp pp", "", "three boundaries"),
        ("3 1 1", "2 1 1", "", "atom 2 is also on line"),
        ("5.5 5", "11 5", "", "molecule 1 turns back on itself"),
        ("4 1 1", "7 1 1", "--data=a.data", "atom 7 of the dump is not in a.data"),
    ],
    ids=lambda value: value[:12],
)
def test_bad_dumps(tmp_path, old, new, words, message):
    assert message in refusal(small, tmp_path, SMALL.replace(old, new) if old else SMALL, words)


def test_a_whole_frame_is_found_before_one_that_is_cut_short(tmp_path):
    assert_same(small(tmp_path, SMALL + SMALL[:-9], "--step=5"), small(tmp_path, SMALL))
    assert "--step=N" in section(None, "render --help").stdout


NUMBERS = "0 -0 1 -1 2 4 0.3 19.9999999999 2147483647 2147483648 9223372036854775807 1e-320 1e-45"
OTHERS = """1e19 9e49 -9e49 1e308 nan 0x10 # %s%n & " ITEM: ATOMS TIMESTEP BOX xy abc xs xu ix id
mol type pp ff Atoms Bonds pair_coeff * 1*9 radius inner size shell sphere point table"""
WORDS = [*NUMBERS.split(), *OTHERS.split(), "", "\n", "\r", "\0"]
TILTED = (
    SMALL.replace("BOUNDS", "BOUNDS xy xz yz")
    .replace("0 20", "0 20 2")
    .replace("x y z", "xsu ysu zsu")
)
DECK = "pair_coeff 1 1 lj 1 1 radius 1 inner 0.5 &\n density 1\npair_coeff 2 2 lj 1 1 sphere 2\n"


def damaged(text, dice):
    for _ in range(dice.choice([1, 1, 2, 4])):
        parts = re.split(dice.choice([r"(\s+)", r"(\s+)", r"(\s+)", r"(?<=\n)", ""]), text)
        parts[dice.randrange(len(parts))] = dice.choice(
            [*dice.choices(WORDS, k=3), dice.choice(parts)]
        )
        text = "".join(parts)
    return text


def sanitized_command(folder):
    source = ROOT / "src/libsection"
    checked = [
        path for part in ("io", "geometry", "../cli") for path in (source / part).glob("*.c")
    ]
    checked += [source / name for name in ("words.c", "generate/surface_mesh.c", "model/shape.c")]
    flags = ["-g1", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
    subprocess.run(
        [
            os.environ.get("CC", "cc"),
            *flags,
            '-DSECTION_VERSION="0"',
            f"-I{source}",
            "-o",
            "section",
        ]
        + [*checked, BUILD / "libsection_core.a", "-lgsl", "-lgslcblas", "-lm"],
        cwd=folder,
        check=True,
    )
    return folder / "section"


@pytest.mark.parametrize("rounds", [250, pytest.param(6000, marks=pytest.mark.slow)])
def test_damaged_files_get_a_finite_mesh_or_a_reason(tmp_path, rounds):
    """The long run builds the command with AddressSanitizer and UndefinedBehaviorSanitizer."""
    command = sanitized_command(tmp_path) if rounds > 1000 else BUILD / "bin/section"
    dice, accepted = random.Random(rounds), 0
    for _ in range(rounds):
        files = {
            "a.dump": dice.choice([SMALL, SMALL * 2, TILTED]),
            "a.data": BONDS,
            "in.deck": DECK,
        }
        victim = dice.choice(["a.dump", "a.dump", *files])
        files[victim] = damaged(files[victim], dice)
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        words = dice.choice(
            ["a.data", "a.dump --step=5", *["a.dump --data=a.data --color=c_a[1]"] * 3]
        )
        words = f"render {words} --shapes=in.deck --sides=5 --output=a.ply"
        done = subprocess.run(
            [command, *words.split()], cwd=tmp_path, capture_output=True, timeout=60
        )
        if done.returncode:
            assert re.fullmatch(rb"section: .{10,}\n", done.stderr), (files, done.stderr)
            continue
        mesh, accepted = read_ply(tmp_path / "a.ply"), accepted + 1
        assert np.isfinite(mesh.points).all() and mesh.triangles.max() < len(mesh.points), files
    assert rounds / 10 < accepted < rounds * 0.9
