"""The pair styles against sums over atoms by stock LAMMPS, through examples/atomistic."""

import re
import subprocess

import numpy as np
import pytest
from pytest import approx

from tests.support.examples import run_script
from tests.support.paths import EXAMPLES

EXAMPLE = EXAMPLES / "atomistic"
GAP, ENERGY, FORCE = range(3)
slow = pytest.mark.slow


def sweeps(folder, material, setting, models):
    """One array for each model, by orientation, gap and column."""
    script = [f"source '{EXAMPLE}/{name}.sh'" for name in ("twins", f"materials/{material}")]
    script += [setting, *(f"{model} >sweep{i}" for i, model in enumerate(models))]
    subprocess.run(["bash", "-euc", "\n".join(script)], cwd=folder, check=True, timeout=900)
    texts = [(folder / f"sweep{i}").read_text() for i in range(len(models))]
    return [np.loadtxt(text.splitlines()).reshape(text.count("#"), -1, 3) for text in texts]


def means(folder, material, setting, *models):
    return [one.mean(axis=0) for one in sweeps(folder, material, setting, models)]


def gaps(cut, first, stride, steps):
    return (
        f"cut={cut} potential=(--lj=1,1 --cut={cut} --shift) "
        f"first_gap={first} stride={stride} steps={steps}\n"
    )


def relative(ours, atoms, column):
    return np.abs(ours[:, column] / atoms[:, column] - 1).max()


def energy_error(ours, atoms):
    """Over the deepest energy, as for all poses of ends."""
    return np.abs(ours - atoms)[:, ENERGY].max() / -atoms[:, ENERGY].min()


def force_error(ours, atoms):
    """Over the peak force, from that peak outwards. The force has a zero just inside it."""
    peak = ours[:, FORCE].argmin()
    return np.abs(ours[peak:, FORCE] - atoms[peak:, FORCE]).max() / -ours[peak, FORCE]


# The pairs to sum grow as refine^6 and as cut^5. So the finest atoms, which the rest gap needs,
# get a short cut-off, and wider gaps get a longer one. Endless fibres get a short period.
WELL = gaps(2, 0.7, 0.1, 5), (2, 3, 5)
FLAT_WELL = gaps(2, 0.8, 0.1, 4), (2, 3, 5)
TAIL = gaps(4, 1.2, 0.4, 4), (1, 1.5, 2.5)
TUBE_WELL = "first_gap=3.15 stride=0.45 steps=9\n", (0.7, 1, 3)
PARALLEL = "spacing=2; place z 3 --periodic=x"
# Long enough that the plugs of their ends, which are approximate at an angle, stay apart.
CROSSED = "spacing=6; place z 4 --angle=90"
HOLLOW = "shape=(--radius=5 --inner=4)\n"


def check_convergence(folder, material, regime, place, tolerance):
    setting, refines = regime
    models = [f"even_atoms {refine}" for refine in refines]
    ours, *atoms = means(folder, material, setting + place, "sections", *models)
    energy = [relative(ours, one, ENERGY) for one in atoms]
    force = [force_error(ours, one) for one in atoms]
    print(f"refine {refines}: energy {np.round(energy, 4)}, force {np.round(force, 4)}")
    assert energy[-1] < min(energy[0], tolerance)
    assert force[-1] < min(force[0], tolerance)


@pytest.mark.parametrize(
    ("material", "regime", "place"),
    [
        pytest.param("cylinder", WELL, PARALLEL, id="parallel-well"),
        pytest.param("cylinder", TAIL, PARALLEL, id="parallel-tail"),
        pytest.param("cylinder", WELL, CROSSED, id="crossed-well"),
        pytest.param("prism", FLAT_WELL, PARALLEL, id="prisms-well"),
        pytest.param("tube", TUBE_WELL, "place z 4 --angle=53", id="oblique-shells"),
        pytest.param("cylinder", TAIL, CROSSED, id="crossed-tail", marks=slow),
        pytest.param("cylinder", WELL, "place z 3 --angle=30", id="oblique-well", marks=slow),
        pytest.param("cylinder", WELL, HOLLOW + PARALLEL, id="hollow-well", marks=slow),
        pytest.param("prism", TAIL, PARALLEL, id="prisms-tail", marks=slow),
        pytest.param("prism", FLAT_WELL, CROSSED, id="crossed-prisms-well", marks=slow),
    ],
)
def test_finer_atoms_converge_to_straight_fibres(tmp_path, material, regime, place):
    check_convergence(tmp_path, material, regime, place, 0.01)


def test_short_fibres_that_cross_are_within_a_tenth(tmp_path):
    """At 1.4 diameters, four pairs of plugs hold most of the energy."""
    setting = gaps(2, 0.7, 0.2, 3) + "spacing=7; place z 2 --angle=90"
    ours, atoms = means(tmp_path, "cylinder", setting, "sections", "even_atoms 3")
    assert energy_error(ours, atoms) < 0.1


@slow
def test_the_finest_atoms_match_the_force_at_the_rest_gap(tmp_path):
    setting = gaps(2, 0.7, 0.1, 1) + "spacing=1; place z 3 --periodic=x"
    ours, atoms = means(tmp_path, "cylinder", setting, "sections", "even_atoms 8")
    assert ours[:, FORCE] == approx(atoms[:, FORCE], abs=-0.01 * ours[:, FORCE].min())


@pytest.mark.parametrize(
    ("material", "regime", "place"),
    [
        pytest.param("cylinder", WELL, "place y 3 --bend=0.01", id="both-well"),
        pytest.param("cylinder", TAIL, "place y 5 --bend=0.01,0", id="one-tail"),
        pytest.param("cylinder", TAIL, "place y 4 --bend=0.01", id="both-tail", marks=slow),
        pytest.param("cylinder", WELL, "place y 2 --bend=0.01 --angle=60", id="skew", marks=slow),
        pytest.param("prism", FLAT_WELL, "place y 4 --bend=0.016667", id="prisms", marks=slow),
    ],
)
def test_finer_atoms_converge_to_a_bend_of_a_twentieth(tmp_path, material, regime, place):
    check_convergence(tmp_path, material, regime, place, 0.02)


@slow
@pytest.mark.parametrize("layout", ["3 --bend={0}", "3 --bend={0},0", "8 --bend={0} --nested"])
def test_a_bend_of_a_fifth_is_as_good(tmp_path, layout):
    check_convergence(tmp_path, "cylinder", TAIL, "place y " + layout.format(0.04), 0.02)


@slow
def test_short_arcs_round_each_other_are_within_a_twentieth(tmp_path):
    """At three diameters, their ends lie side by side at an angle."""
    setting = TAIL[0] + "place y 3 --bend=0.04 --nested"
    ours, atoms = means(tmp_path, "cylinder", setting, "sections", "even_atoms 2.5")
    assert relative(ours, atoms, ENERGY) < 0.05


LATTICE = gaps(6, 1.5, 0.5, 5)
TUBE_TAIL = "first_gap=5.1 stride=0.85 steps=4\n"


@pytest.mark.parametrize(
    ("material", "setting", "count"),
    [
        pytest.param("cylinder", LATTICE + "spacing=4; place z 3 --periodic=x", 64, id="parallel"),
        pytest.param("tube", TUBE_TAIL + "place z 4 --periodic=x", 4, id="tubes"),
        pytest.param("tube", TUBE_TAIL + "place z 4 --angle=90", 4, id="crossed-tubes"),
        pytest.param("tube", TUBE_TAIL + "place_ball 4", 8, id="fullerene", marks=slow),
        pytest.param("cylinder", LATTICE + "place z 2 --angle=90", 64, id="crossed", marks=slow),
        pytest.param("cylinder", LATTICE + "place y 4 --bend=0.01", 64, id="bent", marks=slow),
        pytest.param("prism", LATTICE + "place z 3 --periodic=x", 64, id="prisms", marks=slow),
    ],
)
def test_real_lattices_average_to_the_sections(tmp_path, material, setting, count):
    atoms, ours = sweeps(tmp_path, material, setting, [f"real_atoms {count}", "counted_sections"])
    errors = [relative(ours[0], atoms.mean(axis=0), column) for column in (ENERGY, FORCE)]
    spread = atoms[:, 0, ENERGY].std() / -atoms[:, 0, ENERGY].mean()
    print(f"energy and force {np.round(errors, 4)}, one orientation {spread:.4f}")
    assert len(np.unique(atoms[:, 0, ENERGY])) == count
    assert max(errors) < 0.05


@pytest.mark.parametrize(
    "place",
    [
        pytest.param("spacing=4; place_head_on 1", id="head-on", marks=slow),
        pytest.param("shape=(--radius=2.5) spacing=4; place_head_on 1", id="thin-head-on"),
        pytest.param("place z 2 --shift=10", id="overlap", marks=slow),
    ],
)
def test_finer_atoms_converge_to_parallel_ends(tmp_path, place):
    check_convergence(tmp_path, "cylinder", (gaps(2, 0.9, 0.1, 3), (2, 3, 6)), place, 0.01)


def test_an_overlap_too_short_for_even_atoms_matches_direct_integration(tmp_path):
    def gauss(low, high):
        nodes, weights = np.polynomial.legendre.leggauss(100)
        return low + (high - low) * (nodes + 1) / 2, weights * (high - low) / 2

    setting = gaps(3, 1, 1, 1) + "place z 2 --shift=19"
    for gap, energy, _ in means(tmp_path, "cylinder", setting, "sections")[0]:
        # Points of two disks lie `shift` apart as often as the disks overlap at that shift, and
        # points of two lines that overlap by 1 lie `offset` apart over a length of 1 + offset.
        (shift, by_shift), (turn, by_turn) = gauss(7 + gap, 10), gauss(0, 0.4)
        offset, by_offset = gauss(-1, 3)
        lens = 50 * np.arccos(shift / 10) - shift / 2 * np.sqrt(100 - shift**2)
        across = np.abs(10 + gap - np.outer(shift, np.exp(1j * turn)))
        r = np.minimum(np.hypot(across[..., None], offset), 3)
        potential = 4 * (r**-12 - r**-6 - 3**-12 + 3**-6)
        weights = lens * shift * by_shift, 2 * by_turn, (1 + offset) * by_offset
        assert energy == approx(np.einsum("i,j,k,ijk", *weights, potential), rel=1e-4)


THIN = "shape=(--radius=2.5) diameter=5 spacing=4 ball_radius=2; "


@pytest.mark.parametrize(
    ("place", "refine", "tolerance"),
    [
        pytest.param("place_end_on_side 5", 6, 0.01, id="end-on-side"),
        pytest.param("place_end_on_side 5 45", 8, 0.01, id="rim-on-side", marks=slow),
        pytest.param("place_ball 3", 6, 0.01, id="sphere", marks=slow),
        pytest.param("place_elbow 2", 6, 0.3, id="elbow", marks=slow),
    ],
)
def test_finer_atoms_match_ends_and_spheres(tmp_path, place, refine, tolerance):
    setting = gaps(2, 0.9, 0.1, 3) + THIN + place
    ours, atoms = means(tmp_path, "cylinder", setting, "sections", f"even_atoms {refine}")
    print(f"energy {relative(ours, atoms, ENERGY):.4f}, force {force_error(ours, atoms):.4f}")
    assert energy_error(ours, atoms) < tolerance
    assert force_error(ours, atoms) < 2 * tolerance


@pytest.mark.parametrize("material", ["cylinder", "tube"])
def test_the_fitted_bead_chain_has_the_well_but_sticks_on_sliding(tmp_path, material):
    models = "sections", "beads sweep0", "task=slide sections", "task=slide beads sweep0"
    setting = "stride=$(calculate $stride/5) steps=200; place z 4 --periodic=x"
    ours, beads, sliding, sticking = means(tmp_path, material, setting, *models)
    assert beads[:, ENERGY].min() == approx(ours[:, ENERGY].min(), rel=0.005)
    assert abs(beads[:, ENERGY].argmin() - ours[:, ENERGY].argmin()) <= 1
    peak = -ours[:, FORCE].min()
    assert np.abs(sliding[:, FORCE]).max() < 1e-10 * peak
    assert np.abs(sticking[:, FORCE]).max() > 1e-2 * peak


def test_the_counted_shape_averages_areas():
    for lines, options in [
        (["radius 1", "radius 7"], "--radius=5"),
        (["radius 2 inner 1", "radius 14 inner 7"], "--radius=10 --inner=5"),
        (["size 1 2", "size 7 14"], "--size=5,10"),
    ]:
        text = "".join(f"# effective shape: {line} density 3\n" for line in lines)
        awk = ["awk", "-f", EXAMPLE / "mean_shape.awk"]
        assert subprocess.check_output(awk, input=text, text=True).strip() == options


def run_thin(folder, script, changes):
    """Runs a copy of the example on a thin, coarse material of the user's own."""
    thin = "shape=(--radius=2) lattice=(--radius=2 --density=1) diameter=4 spacing=4 orientations=2"
    cylinder = (EXAMPLE / "materials/cylinder.sh").read_text()
    (folder / "thin.sh").write_text(f"{cylinder}{thin} {changes}\n")
    return run_script(folder, f"atomistic/{script}", "thin.sh", timeout=900)


def test_the_example_takes_a_material_of_ones_own(tmp_path):
    done, out = run_thin(tmp_path, "run", "refine=2.5 stride=0.1 steps=12")
    assert done.returncode == 0, done.stderr
    for case in ("parallel", "crossed", "bent", "end", "sphere"):
        adhesion, peak = re.search(rf"^{case} +(\S+)% +(\S+)%", done.stdout, re.MULTILINE).groups()
        assert abs(float(adhesion)) < 10 and abs(float(peak)) < 10
    assert (out / "thin.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_says_when_a_sweep_misses_the_well(tmp_path):
    done, _ = run_thin(tmp_path, "run", "refine=1 first_gap=1.5 steps=2")
    assert done.returncode != 0 and "misses the rest gap" in done.stderr


@slow
def test_the_survey_of_limits_on_a_thin_fibre(tmp_path):
    done, _ = run_thin(tmp_path, "limits", "stride=0.1 steps=15")
    assert done.returncode == 0, done.stderr
    bends = re.findall(r"kR = \S+ .* (\S+) % +(\S+) %$", done.stdout, re.MULTILINE)
    assert np.shape(bends) == (12, 2)
    errors = np.abs(np.array(bends, float))
    # The last three rows, at kR = 0.2, are the worst case that docs/atomistic.md states.
    assert errors[:9].max() < 2 and errors[9:].max() < 3
