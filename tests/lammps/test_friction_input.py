"""The words of friction, and the settings that it cannot serve."""

import pytest

from tests.support.friction import dragged, rubbing, stacked
from tests.support.refusals import refusal
from tests.support.runs import run

PAIR = stacked(4.66, lengths=(80, 40), beads=(21, 11))
BAD_WORDS = [
    ("friction", "friction lacks its MU"),
    ("friction 0.3", "friction lacks its TAU"),
    ("friction 0.3 damping 1", "friction TAU must be a number"),
    ("friction -0.3 1", "friction MU must be a number from 0"),
    ("friction 0.3 -1", "friction TAU must be a number from 0"),
    ("friction nan 1", "friction MU must be"),
    ("friction 0 1e200", "friction TAU must be"),
    ("damping", "damping lacks its GAMMA"),
    ("damping -2", "damping GAMMA must be"),
    ("friction 0 1 friction 0 1", "friction is given twice"),
]


@pytest.mark.parametrize("words, message", BAD_WORDS)
def test_bad_values_are_refused(tmp_path, words, message):
    start = PAIR.read(tmp_path)
    for command in (
        rubbing(words),
        f"pair_style section/disk 4\npair_coeff * * table none LAW {words}\n",
        f"fix 1 all wall/section zlo -3 lj 1 1 cutoff 4 {words}\n",
    ):
        assert message in refusal(run, tmp_path, start + command)


def test_friction_ends_the_line(tmp_path):
    deck = PAIR.read(tmp_path) + rubbing("friction 0 1 inner 1")
    assert "unexpected 'inner'" in refusal(run, tmp_path, deck)


def test_particles_slide_freely_with_a_warning(tmp_path):
    deck = PAIR.with_atoms([[30, 0, 4.7]], 2).read(tmp_path) + rubbing("friction 0.3 1")
    deck += "pair_coeff 2 2 lj 1 1 sphere 2 density 1\npair_coeff 1 2 lj 1 1 friction 0.3 1\n"
    deck += "group ball type 2\n" + dragged([0.5, 0, 0], group="ball", shown=("fx[33]", "c_rub[1]"))
    result = run(tmp_path, deck)
    assert "particles slide freely" in result.warnings()[0]
    assert result.rows[0] == pytest.approx(0, abs=1e-3)


def test_damping_at_an_inner_level_of_respa_is_refused(tmp_path):
    def deck(words, level):
        respa = f"run_style respa 2 2 bond 1 pair {level}\n"
        return PAIR.read(tmp_path) + rubbing(words) + respa + dragged([0.5, 0, 0])

    assert "outermost" in refusal(run, tmp_path, deck("damping 1", 1))
    assert run(tmp_path, deck("damping 1", 2)).rows[0, 0] == pytest.approx(-100, rel=1e-3)


def test_ghosts_that_are_reduced_are_refused(tmp_path):
    deck = PAIR.read(tmp_path) + rubbing("friction 0 1")
    deck += "neighbor 0.3 multi\ncomm_modify mode multi reduce/multi\nrun 0\n"
    assert "reduce/multi" in refusal(run, tmp_path, deck)


def test_a_wall_whose_history_was_removed_says_so(tmp_path):
    deck = PAIR.read(tmp_path) + rubbing("")
    deck += (
        "fix w all wall/section zlo -3 lj 1 1 cutoff 4 friction 0 1\nunfix SECTION_HISTORY_OF_w\n"
    )
    assert "has been removed" in refusal(run, tmp_path, deck + "run 0\n")


def test_friction_can_be_changed_and_taken_away(tmp_path):
    deck = PAIR.read(tmp_path) + rubbing("friction 0 1") + dragged([0.5, 0, 0])
    line = "pair_coeff * * lj 1 1 radius 2 density 1"
    again = "pair_style none\npair_style section/disk 4\n"
    for change in (f"{line} friction 0 2\n", f"{line}\n", f"{again}{line} friction 0 3\n"):
        deck += "unfix drag\n" + change + dragged([0.5, 0, 0])
    assert run(tmp_path, deck).rows[:, 0] == pytest.approx([-40, -80, 0, -120], abs=0.01)


def test_friction_may_also_stand_before_the_shape(tmp_path):
    after = rubbing("friction 0.2 1 damping 0.1")
    before = rubbing("damping 0.1").replace(" radius", " friction 0.2 1 radius")
    rows = [
        run(tmp_path, PAIR.read(tmp_path) + deck + dragged([0.5, 0, 0])).rows
        for deck in (after, before)
    ]
    assert after != before and (rows[0] == rows[1]).all()
