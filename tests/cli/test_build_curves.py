"""section build curves."""

import numpy as np
import pytest
from pytest import approx

from tests.support.command import section
from tests.support.data_files import make, shown_by_lammps
from tests.support.refusals import refusal

CURVES = "build curves in.csv --radius=0.1 --spacing=1"
ROWS = [(7, 0, 0, 0.5), (7, 1.5, 0, 0.5), (7, 3, 0, 0.5), (2, -1000.25, 2, 0), (2, -1000.25, 2, 2)]
BEADS = [[x, 0, 0.5] for x in range(4)] + [[-1000.25, 2, z] for z in range(3)]


def table(header, row, rows=ROWS):
    return header + "".join(row.format(*values) + "\n" for values in rows)


PLAIN = table("fibre,x,y,z\n", "{},{},{},{}")
SAVED_FORMS = {
    "plain": PLAIN,
    "no header": table("", "{},{},{},{}"),
    "windows": "\ufeff" + PLAIN.replace("\n", "\r\n"),
    "reordered": table("Z [µm],Note,Position X (µm),Fiber ID,y_um,id\n", "{3},ok,{1},{0},{2},1"),
    "decimal commas": table("sep=;\nFaser;X;Y;Z\n", "{};{};{};{};;").replace(".", ","),
    "decimal commas alone": table("", "{};{};{};{}").replace(".", ","),
    "quoted": table('"fibre","x","y","z"\n', '"a ""{}"", left","{}","{}","{}"').replace(".", ","),
    "thousands": table("", '{},"{:,}",{},{}'),
    "tabs": table("Scan 3 of 12 May\n\nfibre\tx\ty\tz\n\tµm\tµm\tµm\n", "fibre {}\t{}\t{}\t{}"),
    "numpy": table("# made by hand\n# x y z curve\n", "{1:e}  {2:e} {3:e} {0:e}"),
    "pandas": table(",fibre,x,y,z\n", "0,{},{},{},{}"),
    "hash labels": table("fibre,x,y,z\n", "#{},{},{},{}"),
    "line breaks": table("fibre,note,x,y,z\n", '{},"one\nand\ntwo",{},{},{}'),
    "merged cells": PLAIN.replace("\n7,1", "\n,1").replace("\n7,3", "\n,,,\n\n,3"),
    "repeats": table("", "{0},{1},{2},{3}\n{0},{1},{2},{3}"),
    "interleaved": table("", "{},{},{},{}", [ROWS[i] for i in (0, 3, 1, 4, 2)]),
    "two headers": PLAIN.replace("\n2,", "\nfibre,x,y,z\n2,", 1),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_table_reads_alike_however_it_was_saved(tmp_path, form, encoding):
    (tmp_path / "in.csv").write_bytes(SAVED_FORMS[form].encode(encoding))
    data = make(tmp_path, CURVES)
    assert data.position == approx(np.array(BEADS))
    assert list(data.molecule) == [1, 1, 1, 1, 2, 2, 2]


@pytest.mark.parametrize("columns", ["5,2,3,4", "which,EAST,north,4"])
def test_chosen_columns_and_scale(tmp_path, columns):
    rows = [(label, x / 2, y, z * 4) for label, x, y, z in ROWS]
    (tmp_path / "in.csv").write_text(table("n,east,north,up,which\n", "0,{1},{2},{3},{0}", rows))
    data = make(tmp_path, f"{CURVES} --columns={columns} --scale=2,1,0.25")
    assert data.position == approx(np.array(BEADS))


def write_points(folder, *curves):
    rows = [(label, *point) for label, curve in enumerate(curves) for point in curve]
    (folder / "in.csv").write_text(table("", "{},{},{},{}", rows))


def helix(angles):
    return np.column_stack([5 * np.cos(angles), 5 * np.sin(angles), angles])


@pytest.mark.parametrize(("points", "option", "off"), [(900, "", 1e-3), (25, "--smooth", 1e-2)])
def test_beads_lie_evenly_on_the_curve_from_end_to_end(tmp_path, points, option, off):
    curve = helix(6 * np.linspace(0, 1, points) ** 1.2)
    write_points(tmp_path, curve)
    beads = make(tmp_path, f"{CURVES} {option}").position
    assert beads == approx(helix(np.linspace(0, 6, 32)), abs=off)
    assert beads[[0, -1]] == approx(curve[[0, -1]], abs=1e-13)
    assert np.ptp(np.linalg.norm(np.diff(beads, axis=0), axis=1)) < 1e-9


def test_rough_curves_and_rings_are_unstretched_in_lammps(tmp_path):
    random = np.random.default_rng(1)
    walks = [np.cumsum(random.normal(size=(random.integers(2, 60), 3)), axis=0) for _ in range(200)]
    write_points(tmp_path, helix(np.linspace(0, 2 * np.pi, 400)) * [1, 1, 0], *walks)
    data = make(tmp_path, f"{CURVES} --young=1")
    assert len(data.fibres()[0]) == 31 and set(data.type[:31]) == {1}
    for beads, walk in zip(data.fibres()[1:], walks, strict=True):
        assert beads[[0, -1]] == approx(walk[[0, -1]])
        bonds = np.linalg.norm(np.diff(beads, axis=0), axis=1)
        assert bonds.min() > 0.49 * bonds[0] and bonds.max() < 1.51 * bonds[0]
    deck = """
        atom_style molecular
        read_data made.data
        include made.data.coeffs
        run 0
        print "ROW $(ebond) $(atoms-bonds)"
    """
    assert shown_by_lammps(tmp_path, deck) == approx([0, 200], abs=1e-15)


@pytest.mark.parametrize(("height", "warns"), [(0.19, True), (0.21, False)])
def test_overlap_is_judged_on_the_spline(tmp_path, height, warns):
    # The spline passes 0.15 below the bead at the top of this roof.
    write_points(
        tmp_path,
        [(-0.8, 0, -0.6), (0, 0, 0), (0.8, 0, -0.6)],
        [(0, -2, height - 0.15), (0, 2, height - 0.15)],
    )
    assert ("overlap" in section(tmp_path, CURVES).stderr) == warns


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        ("fibre,x,y,z\n", "no rows"),
        (PLAIN + "2,1,oops,3\n", "line 7: y, in column 3, must be a number, not 'oops'"),
        (PLAIN + "2,1,nan,3\n", "line 7"),
        (PLAIN + "2,1,2\n", "line 7: z"),
        (PLAIN + "2,1,5,2,3\n", "line 7: 5 columns"),
        (PLAIN + '2,"1,234",2,3\n', "one decimal mark"),
        ('1,"1,234",0,0\n1,999,0,0\n', "thousands or decimals"),
        (PLAIN + '"2,1,2,3\n', "line 7: a quote is never closed"),
        (PLAIN + "9,1,2,3\n9,1,2,3\n", "fibre '9', on line 7, has only one point"),
        (PLAIN + "2,1e30,0,0\n", "limit"),
        (PLAIN.replace("7,0,0,0.5", "7,?,?,?"), "line 2"),
        (table("", "0,{},{},{},{}"), "--columns"),
        (table("fibre,x,y,depth\n", "{},{},{},{}"), "no column is named z"),
        (table("fibre,x,y,z,X\n", "{},{},{},{},1"), "several columns could be x"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, text, cause):
    (tmp_path / "in.csv").write_text(text)
    assert cause in refusal(make, tmp_path, CURVES)


def test_single_points_can_be_skipped(tmp_path):
    (tmp_path / "in.csv").write_text(PLAIN + "9,1,2,3\n")
    assert make(tmp_path, f"{CURVES} --skip-single").position == approx(np.array(BEADS))
