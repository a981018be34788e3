"""Tables in LAMMPS, against nested quadrature of the point-pair potential."""

import re
from dataclasses import dataclass
from itertools import product

import numpy as np
import pytest

from tests.reference import table_reference as reference
from tests.reference.table_reference import lj, morse, yukawa
from tests.support.fibres import line
from tests.support.models import Pair
from tests.support.runs import run, show
from tests.support.states import measure
from tests.support.systems import system
from tests.support.tables import TUBE, figure, parallel_law, tabulate

CUT, SWITCH = 3, 2.2
DENSITIES = (0.8, 1.3)

POTENTIALS = {
    "lj": ("--lj=1.5,0.9", lj(1.5, 0.9)),
    "hamaker": ("--hamaker=30,1.1", lj(30 / (4 * np.pi**2 * 1.1**6 * np.prod(DENSITIES)), 1.1)),
    "power": ("--power=5.5,-2,8,-1,11,3", lambda r: -2 * r**-5.5 - r**-8.0 + 3 * r**-11.0),
    "morse": ("--morse=0.7,5,1.2", morse(0.7, 5, 1.2)),
    "yukawa": ("--yukawa=2,1.5", yukawa(2, 1.5)),
    "sum": ("--lj=1,1 --yukawa=0.2,1", lambda r: lj(1, 1)(r) + yukawa(0.2, 1)(r)),
}
RANGES = {
    "cut": (f"--cut={CUT}", lambda potential: potential),
    "shift": (f"--cut={CUT} --shift", lambda potential: reference.shifted(potential, CUT)),
    "switch": (f"--switch={SWITCH},{CUT}", lambda p: reference.switched(p, SWITCH, CUT)),
}


@dataclass(frozen=True)
class Sections:
    """Each is ("radius", R[, RI]), ("shell", R) or ("size", WIDTH, HEIGHT)."""

    first: tuple
    second: tuple

    @property
    def rect(self):
        return self.first[0] == "size"

    @property
    def touch(self):
        return (self.first[1] + self.second[1]) / (2 if self.rect else 1)

    @property
    def model(self):
        def words(kind, *sizes):
            return f"{kind} " + (" inner " if kind == "radius" else " ").join(map(str, sizes))

        return Pair((words(*self.first), words(*self.second)), (0, 1, 0), DENSITIES)

    def law(self, potential, cut=CUT):
        def scaled(r):
            return np.prod(DENSITIES) * potential(r)

        if self.rect:
            return reference.Rectangles(scaled, cut, self.first[1:], self.second[1:], least=0.3)
        return reference.round_fibres(scaled, cut, (self.first, self.second), least=0.3)


SHAPES = {
    "solid": Sections(("radius", 3), ("radius", 3)),
    "unequal": Sections(("radius", 0.7), ("radius", 6)),
    "hollow": Sections(("radius", 3, 2.4), ("radius", 2, 0.5)),
    "shell": Sections(("shell", 2), ("shell", 2)),
    "mixed": Sections(("radius", 2.5, 2.3), ("shell", 1)),
    "rect": Sections(("size", 3, 5), ("size", 2, 1.5)),
}


def compare(folder, sections, between, law, cutoff=CUT, **options):
    """From a push of ten peak forces outwards. Returns the rest gap, adhesion and peak force."""
    scan = np.geomspace(0.35, 0.98 * CUT, 40 if sections.rect else 20000)
    force = law.force(scan)
    peak = -force.min() if force.min() < 0 else force[0]
    gaps = np.geomspace(scan[np.argmax(force <= 10 * peak)], scan[-1], 23)
    energies, forces = parallel_law(
        folder, sections.model.between(between, cutoff), sections.touch, gaps, **options
    )
    wanted = law(gaps)
    depth = -wanted.min() if wanted.min() < 0 else wanted[0]
    assert energies == pytest.approx(wanted, abs=(1e-4 if sections.rect else 1e-5) * depth)
    margin = {"abs": 1e-3 * peak, "rel": 2e-3} if sections.rect else {"abs": 1e-4 * peak}
    assert forces == pytest.approx(law.force(gaps), **margin)
    return scan[np.argmax(force < 0)], depth, peak


def combinations():
    """The quick ones have each potential and each shape with each range."""
    for (i, potential), (j, ending), (k, shape) in product(
        *map(enumerate, (POTENTIALS, RANGES, SHAPES))
    ):
        if potential == "hamaker" and shape in ("shell", "mixed"):
            continue
        quick = k == (i + (0, 1, 4)[j]) % len(SHAPES)
        yield pytest.param(potential, ending, shape, marks=() if quick else pytest.mark.slow)


@pytest.mark.parametrize(("potential", "ending", "shape"), list(combinations()))
def test_potentials(tmp_path, potential, ending, shape):
    (words, energy), (range_words, end), sections = (
        POTENTIALS[potential],
        RANGES[ending],
        SHAPES[shape],
    )
    report = tabulate(tmp_path, f"{words} {range_words} {sections.model.table_options()}")
    law = sections.law(end(energy))
    rest, _, peak = compare(tmp_path, sections, "table t.section K", law)
    if potential == "yukawa":
        assert "they do not adhere" in report
    elif not sections.rect:
        assert figure(report, "rest gap") == pytest.approx(rest, rel=2e-4)
        assert figure(report, "adhesion energy") == pytest.approx(-law(rest), rel=1e-5)
        assert figure(report, "peak force") == pytest.approx(peak, rel=1e-4)


@pytest.mark.parametrize("shape", ["hollow", "rect"])
def test_two_ranks_and_swapped_types(tmp_path, shape):
    sections = SHAPES[shape]
    swapped = Sections(sections.second, sections.first)
    tabulate(tmp_path, f"--lj=1,1 --cut={CUT} {sections.model.table_options()}")
    compare(tmp_path, swapped, "table t.section K", sections.law(lj(1, 1)), ranks=2)


@pytest.mark.parametrize("shape", ["hollow", "shell", "mixed"])
def test_hollow_sections_in_pair_coeff(tmp_path, shape):
    """With a cut-off of 40, the fade takes less than 1e-6 of the adhesion."""
    sections = SHAPES[shape]
    compare(tmp_path, sections, "lj 1 1", sections.law(lj(1, 1), cut=25), cutoff=40)


def test_faded_table_equals_pair_coeff(tmp_path):
    sections, gaps = SHAPES["solid"], np.geomspace(0.55, 3, 12)
    tabulate(tmp_path, f"--lj=1,1 --cutoff={CUT} {sections.model.table_options()}")
    tabulated, analytic = (
        parallel_law(tmp_path, sections.model.between(between, CUT), sections.touch, gaps)
        for between in ("table t.section K", "lj 1 1")
    )
    assert tabulated == pytest.approx(analytic, rel=1e-9, abs=1e-12)


PAIR_STYLES = {
    "lj": (f"lj/cut {CUT}\npair_coeff 1 1 1.5 0.9", lj(1.5, 0.9)),
    "shifted": (
        f"lj/cut {CUT}\npair_coeff 1 1 1 1\npair_modify shift yes",
        reference.shifted(lj(1, 1), CUT),
    ),
    "morse": (f"morse {CUT}\npair_coeff 1 1 0.7 5 1.2", morse(0.7, 5, 1.2)),
    "yukawa": (f"yukawa 1.5 {CUT}\npair_coeff 1 1 2", yukawa(2, 1.5)),
    "buck": (
        f"buck {CUT}\npair_coeff 1 1 200000 0.08 2.5",
        lambda r: 2e5 * np.exp(-r / 0.08) - 2.5 / r**6,
    ),
    "born": (
        f"born {CUT}\npair_coeff 1 1 2 0.12 1 2 1.5",
        lambda r: 2 * np.exp((1 - r) / 0.12) - 2 / r**6 + 1.5 / r**8,
    ),
}


def pair_write(folder, style, rows, units="lj"):
    deck = f"units {units}\nregion box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\n"
    deck += f"pair_style {PAIR_STYLES[style][0]}\n"
    deck += f"pair_write 1 1 50 r 1 2 p.table OTHER\npair_write 1 1 {rows} p.table P\n"
    run(folder, deck)


@pytest.mark.parametrize(
    ("style", "rows", "ending", "shape"),
    [
        ("lj", "2000 r 0.3 3", "cut", "solid"),
        ("lj", "3000 rsq 0.3 3", "shift", "shell"),
        ("lj", "12 bitmap 0.3 3", "switch", "hollow"),
        ("lj", "1000 r 0.8 3.7", "cut", "unequal"),  # starts outside the rest gap, ends in zeros
        ("shifted", "4000 r 0.001 3", "cut", "mixed"),
        ("morse", "1000 rsq 0.9 3", "switch", "solid"),
        ("yukawa", "11 bitmap 0.2 3", "cut", "shell"),
        ("buck", "3000 r 0.05 3", "cut", "solid"),  # turns over at r = 0.315
        ("born", "2000 r 0.3 3", "shift", "rect"),
    ],
)
def test_tables_from_pair_write(tmp_path, style, rows, ending, shape):
    pair_write(tmp_path, style, rows)
    (words, end), sections = RANGES[ending], SHAPES[shape]
    words = "" if ending == "cut" else words
    report = tabulate(
        tmp_path,
        f"--pair-table=p.table --pair-key=P {words} {sections.model.table_options()}",
        units=None,
    )
    assert "nothing stops them" not in report
    assert ("warning" in report) == (style == "yukawa")  # nothing keeps those fibres from touching
    compare(tmp_path, sections, "table t.section K", sections.law(end(PAIR_STYLES[style][1])))


def test_pair_table_converts_from_metal_to_real_units(tmp_path):
    pair_write(tmp_path, "lj", "2000 r 0.3 3", units="metal")
    shape = "--radius=2 --density=1"
    converted = tabulate(tmp_path, f"--pair-table=p.table --pair-key=P {shape}", units="real")
    direct = tabulate(tmp_path, f"--lj={1.5 * 23.060549},0.9 --cut=3 {shape}", units="real")
    assert figure(converted, "peak force") == pytest.approx(figure(direct, "peak force"), rel=1e-6)


def test_pair_table_that_starts_too_far_out_warns(tmp_path):
    pair_write(tmp_path, "born", "1000 r 0.95 3")
    report = tabulate(tmp_path, "--pair-table=p.table --pair-key=P --radius=2 --density=1")
    assert "warning: results at gaps below 0.95" in report


@pytest.mark.parametrize(("sideways", "apart"), [(0, 0.9), (0, 1.4), (2.5, 0.9), (4.9, 0.2)])
def test_ends_of_tubes(tmp_path, sideways, apart):
    """Two tubes end to end, against a sum over their rims."""
    potential = reference.switched(morse(0.7, 5, 1.2), SWITCH, CUT)
    tabulate(tmp_path, f"--morse=0.7,5,1.2 --switch={SWITCH},{CUT} --shell=2 --density=1")
    fibres = [
        line([-10, 0, 0], [1, 0, 0], 20, 6),
        line([10 + apart, 0, sideways], [1, 0, 0], 20, 8),
    ]
    commands = f"pair_style section/disk {CUT}\npair_coeff * * table t.section K\n"
    energy = measure(tmp_path, system(fibres), commands, per_atom=False).energy
    rim = 2 * np.exp(2j * np.pi * np.arange(80) / 80)
    lateral = np.abs(rim[:, None] - rim + sideways).reshape(-1, 1)
    along = (CUT - apart) * reference.NODES
    pairs = potential(np.hypot(lateral, apart + along)) @ (along * reference.WEIGHTS)
    assert energy == pytest.approx((4 * np.pi) ** 2 * (CUT - apart) * pairs.mean(), rel=2e-3)


@pytest.mark.parametrize("shape", ["solid", "shell"])
def test_format_pair_in_stock_lammps(tmp_path, shape):
    sections = SHAPES[shape]
    words = f"--lj=1,1 --switch={SWITCH},{CUT} {sections.model.table_options()} --format=pair"
    tabulate(tmp_path, f"{TUBE} --format=pair", key="FIRST", output="p.table")
    report = tabulate(tmp_path, f"{words} --append", output="p.table")
    law = sections.law(reference.switched(lj(1, 1), SWITCH, CUT))
    gaps = np.geomspace(0.85 * figure(report, "rest gap"), 0.99 * CUT, 20)
    deck = "dimension 2\nregion box block -30 30 -30 30 -1 1\ncreate_box 1 box\nmass 1 1\n"
    deck += "create_atoms 1 single 0 0 0 units box\ncreate_atoms 1 single 1 0 0 units box\n"
    deck += "atom_modify sort 0 0\ngroup second id 2\nthermo_modify norm no\n"
    deck += report[report.index("pair_style") :].replace("I J", "1 1")
    for gap in gaps:
        deck += f"set atom 2 x {sections.touch + gap}\nrun 0 post no\n" + show(
            "pe", "fcm(second,x)"
        )
    result = run(tmp_path, deck, env={"LAMMPS_PLUGIN_PATH": ""})
    flagged = re.findall(r"(\d+) of \d+ (?:force|distance) values", result.output)
    assert sum(map(int, flagged)) <= 4  # LAMMPS flags the inflection points of any table
    energies, forces = result.rows.T
    assert energies == pytest.approx(law(gaps), abs=1e-5 * figure(report, "adhesion energy"))
    assert forces == pytest.approx(law.force(gaps), abs=1e-4 * figure(report, "peak force"))
