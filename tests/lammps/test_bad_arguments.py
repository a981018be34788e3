"""A bad argument of any style ends in an error that names it."""

import pytest

from tests.support.models import LJ, PAIRS, WALLS
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.systems import TANGLE

BAD_PAIR_COMMANDS = [
    ("pair_style {name}", "cutoff"),
    ("pair_style {name} -1 {settings}", "'-1'"),
    ("pair_style {name} nan {settings}", "'nan'"),
    ("pair_style {name} 4 {settings} colour red", "'colour'"),
    ("pair_style {name} 4 {settings} sections", "sections needs"),
    ("pair_style {name} 4 {settings} sections 0", "sections must"),
    ("pair_style {name} 4 {settings} sections 2.5", "'2.5'"),
    ("pair_style {name} 4 {settings} self maybe", "'maybe'"),
    ("pair_style {name} 4 {settings} law best", "law"),
    ("pair_style {name} 4 {settings} axis 0 0 0", "axis"),
    ("pair_style {name} 4 {settings} bondtypes 3", "bondtypes 3"),
    ("pair_style {name} 4 {settings} bondtypes 1**", "bondtypes 1**"),
    ("pair_style {name} 4 {settings} bondmax 1", "bondmax"),
    ("pair_style {name} 1e12 {settings}", "cut-off"),
    ("pair_coeff 1 1", "potential is missing"),
    ("pair_coeff 1 1 morse 1 1 {shape} density 1", "'morse'"),
    ("pair_coeff 1 1 lj 1 {shape} density 1", "SIGMA"),
    ("pair_coeff 1 1 lj -1 1 {shape} density 1", "EPSILON"),
    ("pair_coeff 1 1 lj 1 0 {shape} density 1", "SIGMA"),
    ("pair_coeff 1 1 lj 1e300 1 {shape} density 1e10", "overflows"),
    ("pair_coeff 1 1 lj 1 1 density 1", "shape"),
    ("pair_coeff 1 1 lj 1 1 {shape}", "density"),
    ("pair_coeff 1 1 lj 1 1 {shape} density 0", "density"),
    ("pair_coeff 1 1 lj 1 1 {shape} density 1 twist 3", "'twist'"),
    ("pair_coeff 1 1 lj 1 1 radius -2 density 1", "radius"),
    ("pair_coeff 1 1 lj 1 1 radius 2 inner 3 density 1", "inner"),
    ("pair_coeff 1 1 lj 1 1 size 2 density 1", "size"),
    ("pair_coeff 1 1 lj 1 1 {other} density 1", "section/"),
    ("pair_coeff 1 1 power 6 -1 12 {shape} density 1", "power K"),
    ("pair_coeff 1 1 power 0 -1 {shape} density 1", "power M"),
    ("pair_coeff 1 1 power 6 -1 {shape} density 1", "do not mix"),
    ("pair_coeff 1 1 hamaker 1 1 {shape} density 1", "density"),
    ("pair_coeff 1 1 table nowhere.section KEY", "nowhere.section"),
    ("pair_coeff 1 1 table", "FILE and KEY"),
    ("compute 1 all section/atom gap", "'gap'"),
]
BAD_WALLS = [
    ("", "must be a face"),
    ("bottom 0 lj 1 1 cutoff 4", "'bottom'"),
    ("zlo", "needs a position"),
    ("zlo edge lj 1 1 cutoff 4", "'edge'"),
    ("zlo nan lj 1 1 cutoff 4", "'nan'"),
    ("zlo v_absent lj 1 1 cutoff 4", "absent does not exist"),
    ("zlo -9", "potential is missing"),
    ("zlo -9 1 1 4", "unknown potential '1'"),
    ("zlo -9 lj 1 cutoff 4", "SIGMA"),
    ("zlo -9 lj -1 1 cutoff 4", "EPSILON"),
    ("zlo -9 lj 1e300 1 density 1e10 cutoff 4", "overflows"),
    ("zlo -9 lj 1 1", "needs cutoff"),
    ("zlo -9 lj 1 1 cutoff", "cutoff needs"),
    ("zlo -9 lj 1 1 cutoff 0", "cutoff must"),
    ("zlo -9 lj 1 1 cutoff 1e-12", "check the units"),
    ("zlo -9 lj 1 1 cutoff 4 cutoff 5", "twice"),
    ("zlo -9 lj 1 1 cutoff 4 zlo -8 lj 1 1 cutoff 4", "twice"),
    ("zlo -9 lj 1 1 cutoff 4 zhi 9 lj 1 1", "zhi wall needs cutoff"),
    ("zlo -9 lj 1 1 cutoff 4 thickness -1", "thickness"),
    ("zlo -9 lj 1 1 density 0 cutoff 4", "density"),
    ("zlo -9 hamaker 1 1 density 1 cutoff 4", "density"),
    ("zlo -9 power 3 -1 cutoff 4", "exceed 3"),
    ("zlo -9 power 2 -1 cutoff 4 thickness 1", "2 for a plate"),
    ("zlo -9 lj 1 1 cutoff 4 colour red", "'colour'"),
    ("zlo -9 lj 1 1 cutoff 4 units feet", "'feet'"),
    ("zlo -9 lj 1 1 cutoff 4 pbc maybe", "'maybe'"),
    ("zlo -9 lj 1 1 cutoff 4 radius -2", "radius"),
    ("zlo -9 lj 1 1 cutoff 4 size 2", "size"),
    ("zlo -9 lj 1 1 cutoff 4 axis 0 0 0", "axis"),
    ("zlo -9 lj 1 1 cutoff 4 axis 0 1", "axis needs"),
    ("zlo -3 lj 1 1 cutoff 4 size 2 1 axis 1 0 0", "along the axis"),
    ("zlo -9 lj 1 1 cutoff 4 bondtypes 3", "bondtypes 3"),
]


@pytest.mark.parametrize(
    "model, command, named",
    [(model, *row) for model in PAIRS for row in BAD_PAIR_COMMANDS]
    + [(WALLS[0], "fix 1 all wall/section " + words, named) for words, named in BAD_WALLS],
    ids=lambda value: getattr(value, "name", value),
)
def test_bad_argument_is_named(tmp_path, model, command, named):
    if model.style:
        other = next(each for each in PAIRS if each != model).shapes[0]
        command = command.format(
            name=model.style, settings=model.required, shape=model.shapes[0], other=other
        )
    # A short cut-off keeps the tables cheap where the error comes after them.
    deck = TANGLE.read(tmp_path) + model.commands(cutoff=1, potential=LJ) + command + "\nrun 0\n"
    assert named in refusal(run, tmp_path, deck)
