"""examples/peel against Kendall's energy balance."""

import pytest

from tests.support.command import read_csv
from tests.support.examples import run_script


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    done, out = run_script(tmp_path_factory.mktemp("peel"), "peel/run", timeout=600)
    assert done.returncode == 0 and "WARNING" not in done.stdout, done.stdout + done.stderr
    return out


@pytest.mark.parametrize("name", ["fibre", "ribbon"])
def test_steady_peel_force_is_the_adhesion_energy_per_length(out, name):
    adhesion = -read_csv(out / f"{name}_law.csv")["value"].min()
    peel = read_csv(out / f"{name}.csv")
    assert peel["residual"].max() < 2e-3 * adhesion
    steady = peel[peel["lift"] > 65]
    assert len(steady) >= 5
    assert steady["force"] == pytest.approx(adhesion, rel=0.02)
    assert steady["wall_force"] == pytest.approx(adhesion, rel=0.02)


def test_the_plot_is_drawn(out):
    assert (out / "peel.png").read_bytes().startswith(b"\x89PNG")
