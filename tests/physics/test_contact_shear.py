"""compute section/contact under friction, beside the forces that LAMMPS finds on the fibres."""

import numpy as np
import pytest

from tests.support.contacts import assert_same_rows, survey
from tests.support.fibres import line
from tests.support.friction import REPULSIVE, RIBBON, ROUND, TOUCH, dragged, rubbing, stacked
from tests.support.runs import run
from tests.support.systems import system


@pytest.mark.parametrize("shape", [ROUND, pytest.param(RIBBON, marks=pytest.mark.slow)])
@pytest.mark.parametrize("slid", [1e-6, 1], ids=["stuck", "sliding"])
def test_the_shear_is_what_friction_adds_to_the_force_on_a_fibre(tmp_path, shape, slid):
    beads, drag = stacked(TOUCH[shape] + 0.9, 60), dragged([0.6 * slid, 0.8 * slid, 0])
    got, plain = (
        survey(tmp_path, beads, rubbing(words, REPULSIVE, shape), 2, drag)
        for words in ("friction 0.3 0", "")
    )
    friction = got.result.rows[0] - plain.result.rows[0]
    assert got["shear"] == pytest.approx(np.linalg.norm(friction), rel=1e-9) != plain["shear"]
    assert got.table[:, :-1] == pytest.approx(plain.table[:, :-1], rel=1e-9)
    share = got["shear"] / (0.3 * got["normal"])
    assert share == pytest.approx(1, rel=0.05) if slid == 1 else 0 < share < 0.9


def pulled_from_between(folder, **options):
    """The second fibre rubs on two that overlap it by 50 and by 30, and not on the fourth."""
    spans = [(-15, -4.7, 50), (0, 0, 100), (20, 4.7, 30), (0, 9.4, 100)]
    fibres = [line([x, y, 0.1], [1, 0, 0], length, length // 4) for x, y, length in spans]
    beads = system(fibres, half=(60, 20, 20), boundary="p p p")
    deck = rubbing("friction 0 0.2") + "neigh_modify every 1 delay 0\n"
    return survey(folder, beads, deck, 2, dragged([1, 0, 0]), **options)


def test_each_pair_has_its_own_shear_on_any_ranks(tmp_path):
    want = pulled_from_between(tmp_path)
    assert want["length"] == pytest.approx([50, 30, 30])
    assert want["shear"] == pytest.approx([0.2 * 50, 0.2 * 30, 0], rel=0.02, abs=1e-9)
    assert_same_rows(pulled_from_between(tmp_path, ranks=4), want)


def test_a_look_at_the_contacts_does_not_disturb_friction(tmp_path):
    beads, deck, drag = stacked(4.7, 40), rubbing("friction 0.3 0.1"), dragged([0.5, 0, 0])
    watched = survey(tmp_path, beads, deck, 2, drag).result.rows[0]
    assert watched == pytest.approx(
        run(tmp_path, beads.read(tmp_path) + deck + drag).rows[0], rel=1e-10
    )
