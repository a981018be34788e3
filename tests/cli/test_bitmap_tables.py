"""A BITMAP pair table's distances come from its bits, as in LAMMPS, and not from its column."""

import pytest
from pytest import approx

from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.tables import figure, tabulate

BOX = "region box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\n"
SHAPE = "--radius=2 --density=1 --cut=2.5"


def write_bitmap(folder, bits, first, last, column):
    deck = BOX + f"pair_style lj/cut {last}\npair_coeff 1 1 1 1\n"
    run(folder, deck + f"pair_write 1 1 {bits} bitmap {first} {last} b.table P\n")
    rows = [row.split() for row in (folder / "b.table").read_text().splitlines()]
    for row in rows[-(2**bits) :]:
        row[1] = str(column(float(row[1])))
    (folder / "b.table").write_text("".join(" ".join(row) + "\n" for row in rows))


def law(folder, potential):
    report = tabulate(folder, f"{potential} {SHAPE}")
    return [figure(report, name) for name in ("rest gap", "adhesion energy", "peak force")]


# The ranges take 2 to 4 bits of the exponent, and start and end both on and off powers of two.
@pytest.mark.parametrize(("first", "last"), [(0.3, 3), (0.25, 4), (0.7, 2.6), (0.1, 12)])
@pytest.mark.parametrize("column", [lambda r: round(r, 2), lambda r: 1], ids=["rounded", "wrong"])
def test_the_column_of_distances_does_not_matter(tmp_path, first, last, column):
    write_bitmap(tmp_path, 12, first, last, column)
    deck = BOX + "pair_style table bitmap 12\npair_coeff 1 1 b.table P\n"
    run(tmp_path, deck + f"pair_write 1 1 400 r {1.01 * first} 2.55 read.table P\n")
    got = law(tmp_path, "--pair-table=b.table")
    assert got == approx(law(tmp_path, "--lj=1,1"), rel=1e-5)
    # LAMMPS interpolates linearly between the rows.
    assert got == approx(law(tmp_path, "--pair-table=read.table"), rel=2e-3)


@pytest.mark.parametrize("header", ["N 255 BITMAP 0.5 3", "N 256 BITMAP 0 3", "N 2 BITMAP 0.5 3"])
def test_rows_that_cannot_be_a_bitmap_are_refused(tmp_path, header):
    write_bitmap(tmp_path, 8, 0.5, 3, float)
    path = tmp_path / "b.table"
    path.write_text(path.read_text().replace("N 256 BITMAP 0.5 3", header))
    assert "BITMAP needs positive distances" in refusal(law, tmp_path, "--pair-table=b.table")
