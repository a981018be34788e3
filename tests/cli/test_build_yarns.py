"""section build bundle, staggered and twisted."""

import numpy as np
import pytest
from pytest import approx

from tests.support.clearance import least_gap
from tests.support.command import section
from tests.support.data_files import make
from tests.support.refusals import refusal
from tests.support.runs import run

BUNDLE = "build bundle --radius=1 --length=40 --gap=0.3"


def bond_lengths(data):
    return np.linalg.norm(np.vstack([np.diff(beads, axis=0) for beads in data.fibres()]), axis=1)


def lengths(data):
    return np.array([2.0 * (len(beads) - 1) for beads in data.fibres()])


def fibres_through(data, places, periodic):
    starts, stops = np.array([beads[[0, -1], 0] for beads in data.fibres()]).T
    beyond = (places[:, None] - starts) % data.size[0] if periodic else places[:, None] - starts
    return np.count_nonzero((beyond >= 0) & (beyond <= stops - starts), axis=1)


@pytest.mark.parametrize(
    "yarn",
    [
        "--stagger --fibres=19",
        "--stagger --fibres=19 --periodic=x",
        "--stagger --grid=3,4 --periodic=xyz --length-cv=0.4",
        "--pitch=60 --fibres=37",
        "--pitch=-40 --fibres=19 --periodic=x",
        "--pitch=70 --grid=4,3 --stagger --length-cv=0.3 --spacing=5",
        "--pitch=50 --fibres=19 --stagger --periodic=x",
        "--pitch=25 --stagger --length-cv=0.5 --periodic=x --yarn-length=100 --seed=5",
        "--pitch=90 --fibres=12 --stagger --length-cv=1 --yarn-length=130",
    ],
)
def test_a_yarn_keeps_its_gap_and_is_unstretched_in_lammps(tmp_path, yarn):
    data = make(tmp_path, f"{BUNDLE} {yarn} --young=100")
    # A slice strays from the spline by under 0.002.
    assert 0.298 < least_gap(data, 1, within=1) < 0.5
    periodic = yarn.partition("periodic=")[2].partition(" ")[0]
    deck = f"""
        atom_style molecular
        boundary {" ".join("fp"[axis in periodic] for axis in "xyz")}
        read_data made.data
        include made.data.coeffs
        pair_style section/disk 1.5
        pair_coeff * * lj 1 0.4 radius 1 density 1
        run 0
        print "ROW $(ebond) $(evdwl)"
    """
    result = run(tmp_path, deck)
    assert result.rows[0, 0] < 1e-15 and result.rows[0, 1] < 0 and not result.warnings()


@pytest.mark.parametrize("pitch", [45, -200])
def test_twist_has_its_pitch_and_hand_and_fibres_their_length(tmp_path, pitch):
    data = make(tmp_path, f"{BUNDLE} --fibres=19 --stagger --pitch={pitch}")
    assert bond_lengths(data) == approx(2, rel=1e-12) and lengths(data) == approx([40] * 19)
    for beads in data.fibres()[1:]:
        angles = np.unwrap(np.arctan2(beads[:, 2], beads[:, 1]))
        assert np.diff(angles) == approx(2 * np.pi / pitch * np.diff(beads[:, 0]))
        assert np.ptp(np.hypot(beads[:, 1], beads[:, 2])) < 1e-12


@pytest.mark.parametrize(
    "yarn", ["--periodic=x", "--periodic=x --length-cv=0.4 --pitch=300", "--yarn-length=150"]
)
def test_no_section_of_a_yarn_is_weak(tmp_path, yarn):
    data, periodic = make(tmp_path, f"{BUNDLE} --fibres=61 --stagger {yarn}"), "periodic" in yarn
    assert len(data.rows("Bonds")) == len(data.type) - len(data.fibres())
    places = np.linspace(0, data.size[0], 300) if periodic else np.linspace(2, 148, 300)
    assert fibres_through(data, places, periodic).min() >= 54
    assert periodic or (data.position[:, 0].min() == 0 and 148 < data.position[:, 0].max() <= 150)


@pytest.mark.parametrize("yarn", ["--fibres=900", "--fibres=200 --stagger --periodic=x"])
def test_lengths_are_log_normal(tmp_path, yarn):
    found = lengths(make(tmp_path, f"{BUNDLE} {yarn} --length-cv=0.4"))
    assert (found.mean(), found.std() / found.mean()) == approx((40, 0.4), rel=0.06)
    assert np.log(found).std() == approx(np.sqrt(np.log(1.16)), rel=0.06)


def test_a_yarn_follows_its_seed(tmp_path):
    files = [section(tmp_path, f"{BUNDLE} --stagger --seed={n}").stdout for n in (1, 1, 2)]
    assert files[0] == files[1] != files[2]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--pitch=0", "leave it out"),
        ("--pitch=30 --fibres=61", "steeper than 45"),
        ("--pitch=10 --fibres=1", "8 bonds"),
        ("--pitch=60 --periodic=x", "multiple of --pitch, such as 60"),
        ("--pitch=40 --periodic=yz --grid=2,2", "sideways"),
        ("--pitch=1e6 --fibres=30000", "limit"),
        ("--length-cv=-1", "from 0 to 2"),
        ("--length-cv=0.2 --periodic=x", "needs --stagger"),
        ("--yarn-length=99", "needs --stagger"),
        ("--stagger --yarn-length=1", "longer than a bond"),
        ("--stagger --yarn-length=1e30", "limit"),
    ],
)
def test_a_bad_yarn_is_refused(tmp_path, arguments, cause):
    assert cause in refusal(make, tmp_path, f"{BUNDLE} {arguments}")
