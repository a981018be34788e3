"""`section table` for particles, against closed forms and quadrature."""

import numpy as np
import pytest
from scipy.integrate import dblquad
from scipy.optimize import minimize_scalar

from tests.support.tables import figure, tabulate


def assert_well(report, energy, rel):
    """`energy` is of the gap, with LJ's sigma as the unit."""
    well = minimize_scalar(energy, bounds=(0.4, 1.3), options={"xatol": 1e-7})
    pull = minimize_scalar(
        lambda gap: (energy(gap - 1e-4) - energy(gap + 1e-4)) / 2e-4, bounds=(well.x, 1.6)
    )
    found = [figure(report, name) for name in ("rest gap", "binding energy", "peak force")]
    assert found == pytest.approx([well.x, -well.fun, -pull.fun], rel=rel)


def lj(r):
    return 4 * (r**-12 - r**-6)


def lj_line(squared):
    """A point against an endless line."""
    return 4 * np.pi * (63 / 256 * squared**-5.5 - 3 / 8 * squared**-2.5)


def test_two_points(tmp_path):
    report = tabulate(tmp_path, "--lj=1,1 --point --cutoff=5")
    assert "two particles" in report and "barrier" not in report
    assert_well(report, lj, 1e-4)


def test_a_point_and_a_hollow_sphere(tmp_path):
    def energy(gap):
        def ring(cosine, r):
            return r * r * lj(np.sqrt(r * r + (2 + gap) ** 2 - 2 * r * (2 + gap) * cosine))

        return 0.7 * 2 * np.pi * dblquad(ring, 1.5, 2, -1, 1)[0]

    words = "--lj=1,1 --sphere=2 --inner=1.5 --density=0.7 --point2 --cutoff=5"
    assert_well(tabulate(tmp_path, words), energy, 1e-4)


def test_a_point_beside_a_cylinder(tmp_path):
    def energy(gap):
        def lines(angle, r):
            return r * lj_line(r * r + (3 + gap) ** 2 - 2 * r * (3 + gap) * np.cos(angle))

        return 2 * 2 * dblquad(lines, 0, 3, 0, np.pi)[0]

    report = tabulate(tmp_path, "--lj=1,1 --point --radius2=3 --density=2 --cutoff=40")
    assert "barrier" not in report
    assert_well(report, energy, 1e-4)


def test_a_point_at_both_sides_of_a_ribbon(tmp_path):
    def energy(gap, depth, span):
        return 2 * dblquad(lambda y, x: lj_line(x * x + y * y), gap, gap + depth, 0, span / 2)[0]

    report = tabulate(tmp_path, "--lj=1,1 --size=6,2 --density=1 --point2 --cutoff=20")
    beside, above = report.split("above a ribbon")
    assert_well(beside, lambda gap: energy(gap, 6, 2), 3e-3)
    assert_well(above, lambda gap: energy(gap, 2, 6), 3e-3)
    assert "pair_style section/rect 20 axis" in report


def test_c60_on_a_nanotube(tmp_path):
    words = "--power=6,-17.4,12,29000 --cutoff=40 --shell2=6.785 --density2=0.38177"
    words += f" --sphere-shell=3.55 --density={60 / (4 * np.pi * 3.55**2)}"
    report = tabulate(tmp_path, words, units="metal")
    assert figure(report, "binding energy") == pytest.approx(0.5355, abs=5e-5)
    assert figure(report, "rest gap") + 3.55 + 6.785 == pytest.approx(13.279, abs=5e-4)
    assert "grid side" not in (tmp_path / "t.section").read_text()


def test_pair_format_for_two_particles(tmp_path):
    """Against Hamaker's formula. The fade starts at a gap of 6."""
    tabulate(
        tmp_path, "--hamaker=3,0 --sphere=2 --sphere2=1 --cutoff=10 --format=pair --points=300"
    )
    _, r, energy, force = np.loadtxt(tmp_path / "t.section", skiprows=6).T

    def hamaker(r):
        return -3 / 6 * (4 / (r * r - 9) + 4 / (r * r - 1) + np.log((r * r - 9) / (r * r - 1)))

    near = r < 8.9
    assert near.sum() > 100 and r[-1] == pytest.approx(13)
    assert energy[near] == pytest.approx(hamaker(r[near]), rel=1e-4)
    slope = (hamaker(r + 1e-6) - hamaker(r - 1e-6)) / 2e-6
    assert force[near] == pytest.approx(-slope[near], rel=1e-3)
