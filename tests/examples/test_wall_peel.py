"""examples/peel against Kendall's energy balance."""

import shutil
import subprocess

import numpy as np
import pytest

from tests.support.paths import ROOT


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("peel") / "examples"
    shutil.copytree(ROOT / "examples/peel", folder / "peel", ignore=shutil.ignore_patterns("out"))
    shutil.copy(ROOT / "examples/common.sh", folder)
    done = subprocess.run([folder / "peel/run"], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0 and "WARNING" not in done.stdout, done.stdout + done.stderr
    return folder / "peel/out"


@pytest.mark.parametrize("name", ["fibre", "ribbon"])
def test_steady_peel_force_is_the_adhesion_energy_per_length(out, name):
    adhesion = -np.genfromtxt(out / f"{name}_law.csv", delimiter=",", names=True)["value"].min()
    peel = np.genfromtxt(out / f"{name}.csv", delimiter=",", names=True)
    assert peel["residual"].max() < 2e-3 * adhesion
    steady = peel[peel["lift"] > 65]
    assert len(steady) >= 5
    assert steady["force"] == pytest.approx(adhesion, rel=0.02)
    assert steady["wall_force"] == pytest.approx(adhesion, rel=0.02)


def test_the_plot_is_drawn(out):
    assert (out / "peel.png").read_bytes().startswith(b"\x89PNG")
