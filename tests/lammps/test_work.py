"""The work that `compute section/atom` reports for each bead, as a weight for `fix balance`."""

import numpy as np
from pytest import approx

from tests.support.fibres import line
from tests.support.runs import run, show
from tests.support.scenes import body, commands
from tests.support.states import measure
from tests.support.systems import system

# A bundle of nine, and far along x as many fibres that touch nothing.
FIBRES = [
    line([x, pitch * (j - 1), pitch * (k - 1)], [1, 0, 0], 80, 21)
    for x, pitch in ((-50, 4.7), (50, 20))
    for j, k in np.ndindex(3, 3)
]
BEADS = system(FIBRES, half=(100, 30, 30))
DECK = commands([body("radius 2")], 4) + "compute work all section/atom work\n"


def test_the_work_lies_in_the_bundle_on_any_number_of_ranks(tmp_path):
    one, two = (measure(tmp_path, BEADS, DECK, extra="c_work", ranks=n).extra[:, 0] for n in (1, 2))
    bundled = BEADS.molecules <= 9
    assert one.min() >= 0 and one[bundled].sum() > 3 * one[~bundled].sum()
    assert two.sum() == approx(one.sum(), rel=0.1)


def test_fix_balance_cuts_through_the_bundle(tmp_path):
    deck = "processors 2 1 1\n" + BEADS.read(tmp_path) + DECK + "variable work atom c_work+1e-3\n"
    deck += "compute sum all reduce sum c_work\nthermo_style custom step pe c_sum\nrun 0\n"
    deck += "fix even all balance 5 1.02 shift x 20 1.01 weight var work\nrun 10\n"
    result = run(tmp_path, deck + show("f_even"), ranks=2)
    assert result.rows[0, 0] < 1.15
    fewest = float(result.output.rsplit("Nlocal:", 1)[1].split()[4])
    assert fewest < 0.4 * len(BEADS.ids)
