"""`precision mixed` against double, and smooth sliding in both."""

import numpy as np
import pytest
from pytest import approx

from tests.support.fibres import Fibre, endless, line
from tests.support.jumbles import RIBBONS, ROUND, jumble
from tests.support.refusals import refusal
from tests.support.runs import run, show
from tests.support.scenes import body, commands, measure_scenes
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import BEAMS, TANGLE, system

X, Y, Z = np.eye(3)
slow = pytest.mark.slow
MIXED = "precision mixed"
both_precisions = pytest.mark.parametrize("precision", ["double", "mixed"])


def pile(radius, **options):
    """Layers of wavy fibres near the rest gap: two pairs of parallel layers, which cross."""
    random, pitch, fibres = np.random.default_rng(2), 2 * radius + 0.8, []
    for layer, n in np.ndindex(4, 8):
        along, across = (X, Y) if layer < 2 else (Y, X)
        middle = pitch * ((n - 3.5) * across + (layer - 1.5) * Z + random.uniform(-1, 1) * along)
        points = line(middle, along, 20 * pitch, 24).points + random.uniform(-0.12, 0.12, (24, 3))
        fibres.append(Fibre(points + np.outer(random.uniform(-0.3, 0.3, 24) * radius, along)))
    return system(fibres, **options)


def compare(folder, beads, shapes, cutoff=6, may_decline=False, **options):
    want, got = (
        measure(folder, beads, commands(shapes, cutoff, keywords=words), per_atom=False, **options)
        for words in ("", MIXED)
    )
    peak = np.linalg.norm(want.forces, axis=1).max()
    assert got.energy == approx(want.energy, rel=1e-5)
    assert np.linalg.norm(got.forces - want.forces, axis=1).max() < 1e-4 * peak
    assert got.virial == approx(want.virial, abs=1e-4 * np.abs(want.virial).max())
    assert np.abs(got.forces.sum(axis=0)).max() < 1e-4 * peak
    declined = any("double" in warning for warning in got.result.warnings())
    assert may_decline or not declined
    return got.energy != want.energy or declined


@pytest.mark.parametrize(
    "radius", [2, 1000, *(pytest.param(radius, marks=slow) for radius in (6, 15, 50, 200))]
)
def test_a_disordered_pile(tmp_path, radius):
    shapes = [body(f"radius {radius}")]
    assert compare(tmp_path, pile(radius), shapes, max(6, radius / 5), may_decline=radius > 6)


@pytest.mark.parametrize("distance", [1e6, pytest.param(1e3, marks=slow)])
def test_far_from_the_origin(tmp_path, distance):
    beads = pile(2, boundary="s s s", half=(2 * distance,) * 3).moved([distance, -distance, 777])
    assert compare(tmp_path, beads, [body("radius 2")])


@slow
@pytest.mark.parametrize("kernel", ["avx2", "portable"])
def test_other_kernels(tmp_path, kernel):
    env = {"SECTION_KERNEL": kernel}
    compare(tmp_path, pile(2), [body("radius 2")], may_decline=True, env=env)


@slow
@pytest.mark.parametrize("shapes", [ROUND, RIBBONS], ids=["round", "ribbons"])
def test_ends_steps_and_particles_on_two_ranks(tmp_path, shapes):
    compare(tmp_path, jumble(shapes), shapes, may_decline=shapes is RIBBONS, ranks=2)


@slow
@pytest.mark.parametrize("shape", ["shell 1.8", "size 4 4"])
def test_other_shapes(tmp_path, shape):
    compare(tmp_path, pile(2), [body(shape)], may_decline=shape.startswith("size"))


@slow
def test_si_units(tmp_path):
    """The squares and cubes of these lengths and energies lie outside single precision's range."""
    beads = pile(2, units="si")
    beads = beads.but(places=beads.places * 3e-10, half=(4e-8,) * 3)
    deck = "pair_style section/disk 2e-9 {}\npair_coeff * * hamaker 6e-20 3e-10 radius 6e-10\n"
    deck += "neighbor 1e-10 bin\n"
    want, got = (measure(tmp_path, beads, deck.format(words)) for words in ("", MIXED))
    assert got.energy / want.energy == approx(1, abs=1e-5)
    assert np.abs(got.forces - want.forces).max() < 1e-4 * np.abs(want.forces).max()


@pytest.mark.parametrize("minimizer", ["minimize/section", pytest.param("minimize", marks=slow)])
def test_a_minimization_converges(tmp_path, minimizer):
    fibres = [line(0 * X, X, 32, 11), line([1.5, 0, 4.9], X, 32, 11)]
    deck = system(fibres, atom_style="angle").read(tmp_path) + BEAMS
    deck += commands([body("radius 2")], 4, keywords=MIXED)
    result = run(tmp_path, deck + f"{minimizer} 0 1e-5 5000 50000\n")
    assert "Stopping criterion = force tolerance" in result.output


def test_a_restart_keeps_the_precision(tmp_path):
    deck = pile(2).read(tmp_path) + commands([body("radius 2")], 4, keywords=MIXED)
    deck += "write_restart all.restart\n" + probe(per_atom=False)
    deck += "clear\nread_restart all.restart\n" + probe(per_atom=False)
    want, got = states(tmp_path, deck)
    assert_same(got, want)


@pytest.mark.parametrize("words", ["precision", "precision single"])
def test_a_bad_precision_is_refused(tmp_path, words):
    deck = TANGLE.read(tmp_path) + f"pair_style section/disk 4 {words}\n"
    assert "precision" in refusal(run, tmp_path, deck)


@both_precisions
@pytest.mark.parametrize(
    ("radius", "spacing", "cutoff"),
    [(2, 4, 20), pytest.param(15, 23, 80, marks=slow), pytest.param(3, 1.5, 3, marks=slow)],
)
def test_parallel_fibres_with_equal_beads_do_not_zip(tmp_path, precision, radius, spacing, cutoff):
    period, gaps = 12 * spacing, (0.55, 0.65, 1.5, 0.4 * cutoff)
    fibres = [endless([0, 0, 0], period, 12), endless([0, 0, 2 * radius], period, 12)]
    deck = system(fibres, boundary="p f f", half=(period / 2, 200, 200)).read(tmp_path)
    deck += commands([body(f"radius {radius}")], cutoff, keywords=f"precision {precision}")
    deck += "group upper molecule 2\n"
    for rise in np.diff(gaps, prepend=0):
        deck += f"displace_atoms upper move 0 0 {rise} units box\n"
        slide = f"displace_atoms upper move {spacing / 17} 0 0 units box\nrun 0 post no\n"
        deck += 17 * (slide + show("pe", "fcm(upper,x)"))
    energies, forces = run(tmp_path, deck).rows.reshape(len(gaps), -1, 2).transpose(2, 0, 1)
    depth, tolerance = -energies.min(), 1e-5 if precision == "mixed" else 1e-6
    assert np.ptp(energies, axis=1).max() / 2 < tolerance * depth
    assert np.abs(forces).max() < 10 * tolerance * depth


@both_precisions
def test_a_short_fibre_slides_along_a_long_one(tmp_path, precision):
    scenes = [[line(0 * X, X, 120, 31), line([x, 0, 4.65], X, 24, 7)] for x in np.arange(17) / 4.25]
    deck = commands([body("radius 2")], 10, keywords=f"precision {precision}")
    got = measure_scenes(tmp_path, scenes, deck, atom_types=1)
    assert np.ptp(got.energies) < -1e-4 * got.energies.mean()
