"""The files that section build curves reads, apart from plain tables."""

import unicodedata

import numpy as np
import pytest
from pytest import approx

from tests.cli.test_build_curves import BEADS, PLAIN, table
from tests.support.command import section
from tests.support.data_files import read
from tests.support.paths import ROOT
from tests.support.refusals import refusal

SAMPLES = {
    path.name: path.read_bytes() for path in (ROOT / "tests/fixtures/centre_lines").iterdir()
}
WITH_FRAMES = ["cytosim.txt", "frames.csv", "tsoax.txt"]
WITH_RADII = [name for name in SAMPLES if name.endswith((".vtk", ".swc", ".csv"))]
VTK = "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n0 0 0 3 0 0 3 4 0\n"


def build(folder, content, options="--radius=0.1", name="in"):
    """The data file, and all that the command said."""
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    done = section(folder, f"build curves {name} --spacing=1 {options} --output=made.data")
    return read(folder / "made.data"), done.stdout + done.stderr


def ends(data):
    """Of each fibre, whatever its direction and the order of the fibres."""
    return sorted(sorted(beads[[0, -1]].round(9).tolist()) for beads in data.fibres())


@pytest.mark.parametrize("name", sorted(SAMPLES))
def test_each_format_gives_the_same_fibres(tmp_path, name):
    options = "--radius=0.1 --frame=last" if name in WITH_FRAMES else "--radius=0.1"
    forms = [SAMPLES[name]]
    if "binary" not in name:
        text = SAMPLES[name].decode()
        forms += [text.replace("\n", "\r\n").encode(code) for code in ("utf-8-sig", "utf-16")]
        forms += [
            "\n".join("\t".join(line.split()).replace("%\t", "% ") for line in text.splitlines())
        ] * ("csv" not in name)
    for content, saved_as in [
        (forms[0].upper() if "obj" in name else forms[0], name.upper()),
        *((form, "in") for form in forms),
    ]:
        data, said = build(tmp_path, content, options, saved_as)
        assert data.position == approx(np.array(BEADS))
        assert list(data.molecule) == [1, 1, 1, 1, 2, 2, 2]
        assert ("warning: the file's radii" in said) == (name in WITH_RADII)


@pytest.mark.parametrize("name", sorted(WITH_RADII))
def test_radii_set_the_classes(tmp_path, name):
    data, _ = build(
        tmp_path, SAMPLES[name], "--scale=2 --frame=1" if name in WITH_FRAMES else "--scale=2"
    )
    lines = (tmp_path / "made.data.coeffs").read_text()
    assert (
        "1*2 ${section_potential} radius 0.25" in lines
        and "3*4 ${section_potential} radius 0.5" in lines
    )
    assert list(data.type) == [2, 1, 1, 1, 1, 1, 2, 4, 3, 3, 3, 4]


def test_many_radii_become_few_classes_of_the_same_volume(tmp_path):
    radii = np.random.default_rng(3).lognormal(-1, 0.3, 200)
    rows = [(f, x, 9 * f, radius) for f, radius in enumerate(radii) for x in (0, 2 + f % 5)]
    text = table("n,east,north,size\n", "{},{},{},{}", rows)
    data, said = build(tmp_path, text, "--columns=1,2,3,-,size --classes=6 --radius=1 --inner=0.5")
    masses = data.rows("Masses")[:, 1]
    lengths = 2 + np.arange(200) % 5
    assert masses[data.type.astype(int) - 1].sum() == approx(
        0.75 * np.pi * radii**2 @ lengths, rel=1e-4
    )
    kinds = data.type[np.cumsum(lengths + 1) - 1].astype(int) // 2 - 1
    assert np.all(np.diff(kinds[np.argsort(radii)]) >= 0) and kinds.max() == 5
    classes = np.sqrt(masses[::2] / (0.75 * np.pi))
    assert list(kinds) == list(np.abs(np.log(radii[:, None] / classes)).argmin(axis=1))
    assert f"{100 * np.abs(classes[kinds] / radii - 1).max():.1f} % at most" in said


@pytest.mark.parametrize("columns", ["", "--columns=1,2,3,4", "--columns=fibre,x,y,z"])
@pytest.mark.parametrize("name", ["radius", "R (nm)", "Mean_Diameter"])
def test_a_radius_column_is_never_dropped_without_a_word(tmp_path, columns, name):
    text = table(f"fibre,x,y,z,{name}\n", "{},{},{},{},n/a")
    assert f"column 5, '{name}', are not used" in build(tmp_path, text, f"--radius=1 {columns}")[1]


@pytest.mark.parametrize("seed", range(4))
def test_a_random_tree_is_split_at_its_branches(tmp_path, seed):
    random = np.random.default_rng(seed)
    parents = [-1] + [n - 1 if random.random() < 0.7 else random.integers(n) for n in range(1, 60)]
    points = random.integers(-30, 30, (60, 3)).astype(float)
    degree = np.bincount([*parents[1:], *range(1, 60)])
    order, index = random.permutation(60), [*(random.permutation(60) * 3 + 1), -1]
    swc = [f"{index[n]} 3 {' '.join(map(str, points[n]))} 1 {index[parents[n]]}\n" for n in order]
    obj = [f"v {x} {y} {z}\n" for x, y, z in points]
    obj += [f"l {n + 1} {parents[n] + 1}\n" for n in order if n]
    expected = sorted(
        points[n].tolist() for n in range(60) if degree[n] != 2 for _ in range(degree[n])
    )
    for rows, name in [(swc, "tree.swc"), (obj, "tree.obj")]:
        data, said = build(tmp_path, "".join(rows), name=name)
        assert sorted(end for pair in ends(data) for end in pair) == expected
        assert f"split at {np.count_nonzero(degree > 2)} branch" in said


@pytest.mark.parametrize(
    "text",
    [
        VTK + "LINES 1 5\n4 0 1 2 0",
        VTK + "LINES 4 12\n2 0 1 2 2 1 2 1 0 2 0 2",
        "v 0 0 0\nv 3 0 0\nv 3 4 0\nl 1 2 3 1",
        "image\ta\n#0\n0 0 0 0 0 9\n0 1 3 0 0 9\n0 2 3 4 0 9",
    ],
)
def test_a_closed_line_becomes_a_ring(tmp_path, text):
    data, _ = build(tmp_path, text)
    assert set(data.molecule) == {1} and len(data.rows("Bonds")) == len(data.type) > 9


def test_a_vtk_array_may_stand_on_one_long_line(tmp_path):
    points = " ".join(f"{n / 1000} 0 0" for n in range(20001))
    lines = " ".join(map(str, [20001, *range(20001)]))
    text = VTK.split("POINTS")[0] + f"POINTS 20001 double\n{points}\nLINES 1 20002\n{lines}\n"
    assert ends(build(tmp_path, text)[0]) == [[[0, 0, 0], [20, 0, 0]]]


@pytest.mark.parametrize("header", ["", "x,y,z\n\n", "x,y,z,radius\n"])
@pytest.mark.parametrize(("end", "parting"), [("\n", "\n"), ("\n", ",,\n\n"), ("\r\r\n", "\r\r\n")])
def test_without_labels_a_blank_line_starts_a_fibre(tmp_path, header, end, parting):
    rows = [",".join(map(str, bead)) + end for bead in BEADS]
    data, said = build(tmp_path, header + "".join([*rows[:4], parting, *rows[4:], parting]))
    assert list(data.molecule) == [1, 1, 1, 1, 2, 2, 2] and "blank line starts a new one: 1" in said


@pytest.mark.parametrize(
    ("name", "first"), [("cytosim.txt", 4), ("frames.csv", 0), ("tsoax.txt", 0)]
)
def test_time_frames_are_never_joined(tmp_path, name, first):
    assert f"frames, {first} to {first + 1}" in refusal(build, tmp_path, SAMPLES[name])
    assert "--frame takes" in refusal(build, tmp_path, SAMPLES[name], "--radius=1 --frame=9")
    found = [
        ends(build(tmp_path, SAMPLES[name], f"--radius=1 --frame={frame}")[0])
        for frame in ("first", first, "last")
    ]
    assert found[0] == found[1] != found[2]


def test_a_time_along_a_track_makes_no_frames(tmp_path):
    rows = [
        (label, n % 3, *point)
        for n, (label, *point) in enumerate(
            zip([1] * 3 + [2] * 2, *np.array(BEADS)[[0, 1, 3, 4, 6]].T, strict=True)
        )
    ]
    data, _ = build(tmp_path, table("track,frame,x,y,z\n", "{},{},{},{},{}", rows))
    assert data.position == approx(np.array(BEADS))


def test_fibres_that_each_have_their_own_time_are_all_kept(tmp_path):
    data, said = build(tmp_path, table("fibre,x,y,z,time\n", "{0},{1},{2},{3},{0}"))
    assert data.position == approx(np.array(BEADS)) and "all time frames" in said


def test_labels_that_differ_only_in_unicode_form_are_named(tmp_path):
    codes = [
        *range(0xC0, 0x250),
        *range(0x386, 0x500),
        *range(0x1E00, 0x2000),
        0x212B,
        0x30AC,
        0xD55C,
    ]
    letters = [chr(code) for code in codes if chr(code).isalpha()]
    for start in range(0, len(letters), 400):
        word = "".join(letters[start : start + 400])
        forms = [word, unicodedata.normalize("NFD", word)]
        text = "".join(f"{form},{x},{y},0\n" for y, form in enumerate(forms) for x in (0, 2))
        assert "differ only in Unicode form" in refusal(build, tmp_path, text)
    distinct = {unicodedata.normalize("NFD", letter) for letter in letters} - {"\u00b5"}
    text = "".join(f"{form},{x},{y},0\n" for y, form in enumerate(distinct) for x in (0, 1))
    assert len(build(tmp_path, text)[0].type) == 2 * len(distinct)
    named = PLAIN.replace("fibre", "nume\u0301ro")
    assert len(build(tmp_path, named, "--radius=1 --columns=num\u00e9ro,x,y,z")[0].type) == 7


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.swc", "1 0 0 0 0 1 -1\n2 0 1 0 0 1 7\n", "line 2: no sample has the parent's index 7"),
        ("a.swc", "1 0 0 0 0 1 -1\n1 0 1 0 0 1 1\n", "index 1 is also on line"),
        ("a.swc", "1 0 0 0 0 1 2\n2 0 1 0 0 1 1\n", "its own ancestor"),
        ("a.swc", "1 0 0 0 0 1 -1\n2 0 1 0 0\n", "line 2: 5 columns"),
        ("a.swc", "1 0 0 0 0 1 -1\n", "the fibre of line 1 has only one point"),
        ("a.swc", "# nothing\n", "no lines of points"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nl 1 3\n", "line 3: it joins a point that is not"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nl 0 1\n", "counts from 1"),
        ("a.obj", "v 0 0\n", "needs x, y and z"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 3\n", "export the centre lines"),
        ("a.vtk", VTK + "LINES 1 4\n3 0 1", "cut short"),
        ("a.vtk", VTK + "LINES 1 4\n3 0 1 3", "cell 0: it joins a point"),
        ("a.vtk", VTK + "LINES 1 5\n3 0 1 2", "another size"),
        ("a.vtk", VTK + "LINES 1 4\n3 0 one 2", "line 8: expected a number"),
        ("a.vtk", VTK + "LINES 1 4\n3 0 1 2\n" + VTK, "one time frame"),
        ("a.vtk", VTK.replace("3 float", "99999999 float"), "limit"),
        ("a.vtk", VTK.replace("3 4", "3 nan"), "must be a number"),
        ("a.vtk", VTK.replace("POLYDATA", "STRUCTURED_POINTS"), "expected a POLYDATA"),
        ("a.vtk", VTK, "no lines of points"),
        ("a.vtp", '<?xml version="1.0"?>\n<VTKFile>', "is XML"),
        ("a.txt", "image\ta\n#1\n1 0 0 0 0\n1 1 x 0 0\n", "line 4: x must be a number"),
        ("a.csv", "x,y,z\n0,0,0\n#DIV/0!,1,0\n2,2,2\n", "line 3: x, in column 1"),
        ("a.csv", PLAIN + PLAIN, "starts again, as in several time frames"),
        ("a.csv", "# time = 1\n" + PLAIN + "# time = 1\n" + PLAIN, "several time frames, 1 to 2"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, name, text, cause):
    assert cause in refusal(build, tmp_path, text, name=name)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (PLAIN, "", "a shape is required"),
        (PLAIN, "--radius=1 --classes=2", "needs radii"),
        (PLAIN, "--columns=fibre,x,y,z,size", "no header above has a column 'size'"),
        (table("fibre,x,y,z,r\n", "{},{},{},{},-1"), "", "fibre '7', on line 2, needs a radius"),
        (table("fibre,x,y,z,r\n", "{},{},{},{},1"), "--size=1,2 --classes=2", "round shape"),
        (PLAIN, "--radius=1 --format=ply", "--format takes"),
        (PLAIN, "--radius=1 --periodic=x", "needs --box"),
        (PLAIN, "--radius=0.1 --box=1.5", "two bonds"),
        (PLAIN, "--radius=1 --gap=1", "needs --pack"),
    ],
)
def test_options_that_do_not_suit_the_file_are_refused(tmp_path, text, options, cause):
    assert cause in refusal(build, tmp_path, text, options)
