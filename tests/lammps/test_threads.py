"""Neither threads nor the age of the chosen pairs may change a result."""

import subprocess

import numpy as np
import pytest

from tests.support.fibres import head, line, run, show, snapshot

COEFFS = {
    "disk": ("--radius=1", "section/disk 3", "radius 1"),
    "rect": ("--size=2,1", "section/rect 3 axis 0 0 1", "size 2 1"),
}
SHAKE = "displace_atoms all random 0.02 0.02 0.02 5\n"
STRESS = "compute virial all pressure NULL virial\nthermo_style custom step pe c_virial[*]\n"
TOTALS = show("pe", *(f"c_virial[{k}]" for k in range(1, 7)))


def pair(kind):
    _, style, shape = COEFFS[kind]
    return f"pair_style {style}\npair_coeff * * lj 1 1 {shape} density 1\n"


def assert_same(found, expected):
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-10 * np.abs(expected).max())


@pytest.mark.parametrize("kind", COEFFS)
def test_threads_agree_with_one(tmp_path, kind):
    """A shaken bundle, large enough for three threads on each of two ranks."""
    subprocess.run(
        ["section", "build", "bundle", COEFFS[kind][0], "--length=90", "--spacing=3", "--gap=0.8"]
        + ["--grid=8,8", "--periodic=yz", "--atom-style=angle", "--output=data.test"],
        cwd=tmp_path,
        check=True,
    )
    deck = head("f p p") + pair(kind) + SHAKE + STRESS
    deck += "velocity all create 0.01 3 loop geom\nfix 1 all nve\nrun 10 post no\n" + TOTALS
    deck += snapshot("fx fy fz")
    serial = run(tmp_path, None, deck)
    assert serial.rows[0, 0] < 0
    passive = {"OMP_WAIT_POLICY": "passive"}
    for options in (
        {"env": {**passive, "OMP_NUM_THREADS": "2"}},
        {"env": {**passive, "OMP_NUM_THREADS": "3"}, "ranks": 2},
        {"env": passive, "arguments": ["-sf", "omp", "-pk", "omp", "5"]},
    ):
        threaded = run(tmp_path, None, deck, **options)
        assert_same(threaded.rows[0, :1], serial.rows[0, :1])
        assert_same(threaded.rows[0, 1:], serial.rows[0, 1:])
        assert_same(threaded.atoms, serial.atoms)


@pytest.mark.parametrize("ranks", [1, 2])
def test_sliding_within_one_neighbour_list(tmp_path, ranks):
    """Endless parallel fibres have one energy wherever they slide, here by over three bonds."""
    fibres = [line((0, y, 0), (1, 0, 0), 57, 20) for y in (-1.4, 1.4)]
    for fibre in fibres:
        fibre.closed = True
    deck = head("p f f") + pair("disk")
    deck += "neighbor 21 bin\ngroup one molecule 1\nfix 1 one move linear 1 0 0\ntimestep 0.1\n"
    deck += "variable pe equal pe\n"
    deck += "fix 2 all print 1 'ROW ${pe}'\nrun 100\n"
    result = run(tmp_path, fibres, deck, box=(30, 9, 9), ranks=ranks)
    assert "Neighbor list builds = 0" in result.output
    assert len(result.rows) >= 100 and result.rows[0, 0] < 0
    np.testing.assert_allclose(result.rows, result.rows[0, 0], rtol=1e-10)
