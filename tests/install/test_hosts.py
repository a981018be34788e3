"""Each host of docs/hosts.md, by that page's commands, against the checkout's own build."""

import os
import re

import numpy as np
import pytest

from tests.support import other_hosts
from tests.support.installs import (
    assert_same_crossing,
    cached,
    copy_checkout,
    energy_in,
    shell,
)
from tests.support.manual import manual, runnable
from tests.support.models import DISK, FLOOR, every_pair_always
from tests.support.paths import BUILD, PRELOAD, ROOT
from tests.support.refusals import refusal
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import BEAMS, HEATED, TANGLE, WRAPPED

pytestmark = pytest.mark.slow

ENTER = 'source "$C/build/env.sh"\n'
MODULE = "python -c 'from lammps import lammps; lammps().file(\"in.crossing\")'"
OLDEST = "2023.8.2.3.1"


def new_checkout(folders):
    checkout = copy_checkout(folders.mktemp("hosts") / "a checkout")
    (checkout / "build").mkdir()
    (checkout / "build/venv").symlink_to((BUILD / "venv").resolve())
    return checkout


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """Shared, so that tools/setup must also change from one host to the next."""
    return new_checkout(tmp_path_factory)


def set_up(checkout, prefix, heading="Any host", mpi=None, **variables):
    """Runs the page's commands, with `mpi` on PATH as after `module load`."""
    load = 'PATH="$MPI/bin:$PATH"\n' if mpi else ""
    commands = load + manual(heading, "hosts.md")[0]
    return shell(commands, checkout, PREFIX=prefix, MPI=mpi, **variables)


def readme_energy(build, folder):
    blocks = dict(runnable(ROOT / "README.md"))
    (folder / "in.pair").write_text(blocks["lammps"] + 'print "ENERGY $(pe:%.17g)"\n')
    script = f'source "$B/env.sh"; rm -f pair.data*\n{blocks["sh"]}lmp -in in.pair'
    return energy_in(shell(script, folder, B=build))


def assert_same_results(checkout, folder, parallel=True):
    want = readme_energy(BUILD, folder)
    assert want < 0 and readme_energy(checkout / "build", folder) == pytest.approx(want, rel=1e-10)
    launcher = "mpirun -np 2 " if parallel else ""
    assert_same_crossing(f"{ENTER}{launcher}lmp -in in.crossing", folder, C=checkout)


def test_python_has_the_styles_after_env_sh(tmp_path):
    if not cached("SECTION_HOST_MODULE"):
        pytest.skip("this LAMMPS has no Python module")
    assert_same_crossing(f'source "$B/env.sh"; {MODULE}', tmp_path, B=BUILD, **PRELOAD)


@pytest.mark.parametrize("version", [OLDEST, "2024.8.29.3.0"])
def test_old_wheel(checkout, tmp_path, version):
    assert "old string ABI" in set_up(checkout, other_hosts.wheel(version))
    assert_same_results(checkout, tmp_path)
    assert_same_crossing(ENTER + MODULE, tmp_path, C=checkout)
    ours = shell(
        ENTER + 'LAMMPS_PLUGIN_PATH="$B/plugins" lmp', tmp_path, False, C=checkout, B=BUILD
    )
    assert re.search(rf"ERROR: .* but this LAMMPS has \d+ Aug {version[:4]}\)", ours)


@pytest.mark.parametrize("mpi", ["serial", "Open MPI"])
def test_conda(checkout, tmp_path, mpi):
    prefix = other_hosts.conda_serial() if mpi == "serial" else other_hosts.conda_open_mpi()
    assert f"22 Jul 2025, SMALLBIG, {mpi}," in set_up(checkout, prefix)
    assert_same_results(checkout, tmp_path, parallel=mpi != "serial")
    assert_same_crossing(f'{ENTER}"$P"/bin/{MODULE}', tmp_path, C=checkout, P=prefix)


def test_newest_installed(checkout, tmp_path):
    said = set_up(checkout, other_hosts.newest(), mpi=other_hosts.mpich())
    assert "4 Jul 2026, SMALLBIG, MPICH, C++17" in said
    assert_same_results(checkout, tmp_path)


def configure(folder, prefix, options="", succeeds=False):
    """What CMake says, on one line."""
    said = shell(f'cmake "$R" -D LAMMPS_ROOT="$P" {options}', folder, succeeds, R=ROOT, P=prefix)
    return " ".join(said.split())


def test_an_older_release_is_refused_by_name(tmp_path):
    said = configure(tmp_path, other_hosts.wheel("2022.6.23.4.0"))
    assert "LAMMPS 23 Jun 2022, but the oldest supported release is 2 Aug 2023" in said


def test_cmake_names_the_missing_mpi_header(tmp_path):
    assert "pip install mpich" in configure(tmp_path, other_hosts.wheel(OLDEST))


def test_conda_without_a_network(tmp_path):
    prefix = other_hosts.conda_serial()
    said = configure(tmp_path, prefix)
    assert "without its C++ headers" in said and "LAMMPS_PIP" in said
    said = configure(tmp_path, prefix, "-D LAMMPS_PIP=/no/pip")
    assert "could not fetch" in said and "LAMMPS_SOURCE_DIR" in said
    said = configure(tmp_path, prefix, f"-D LAMMPS_SOURCE_DIR='{other_hosts.newest_source()}'")
    assert re.search("is LAMMPS 22 Jul 2025, but .* holds 4 Jul 2026", said)


def test_headers_of_an_update_with_other_classes(tmp_path):
    prefix, first = other_hosts.conda_serial(), other_hosts.wheel("2025.7.22.0.2")
    said = configure(tmp_path, prefix, f"-D LAMMPS_SOURCE_DIR='{first}'", succeeds=True)
    assert "but the headers are of Update 0" in said
    script = 'cmake --build . --target section_loader; LAMMPS_PLUGIN_PATH=plugins "$P/bin/lmp"'
    assert re.search("ERROR: .* another update", shell(script, tmp_path, False, P=prefix))


def test_cmake_names_the_compiler_for_std_format(tmp_path):
    prefix, mpi = other_hosts.newest_with_kokkos(), other_hosts.mpich()
    (tmp_path / "probe.cpp").write_text("#if __has_include(<format>)\nhas_format\n#endif\n")
    if "has_format" in shell('"${CXX:-c++}" -E probe.cpp', tmp_path):
        pytest.skip("needs a compiler without std::format, such as GCC 12")
    said = configure(tmp_path, prefix, f"-D MPI_CXX_COMPILER='{mpi}/bin/mpicxx'")
    assert re.search(r"std::format.*CMAKE_CXX_COMPILER=.*GNU C\+\+ 13", said)


@pytest.fixture(scope="module")
def checkout_for_kokkos(tmp_path_factory):
    prefix, compiler = other_hosts.newest_with_kokkos(), other_hosts.gcc13() / "bin/g++"
    checkout = new_checkout(tmp_path_factory)
    said = set_up(checkout, prefix, "A host built as C++20", other_hosts.mpich(), COMPILER=compiler)
    assert "4 Jul 2026, SMALLBIG, MPICH, C++20" in said
    return checkout


@pytest.fixture
def kokkos(checkout_for_kokkos):
    """Makes the options of `run` for that LAMMPS, with KOKKOS on."""
    build = checkout_for_kokkos / "build"
    env = {
        "PATH": f"{build}/bin:{os.environ['PATH']}",
        "LAMMPS_PLUGIN_PATH": str(build / "plugins"),
        "LD_LIBRARY_PATH": "",
        "OMP_PROC_BIND": "false",
    }

    def options(words="t 1", ranks=1):
        return {"env": env, "ranks": ranks, "arguments": f"-k on {words} -sf kk".split()}

    return options


def test_newest_as_cxx20(checkout_for_kokkos, tmp_path):
    assert_same_results(checkout_for_kokkos, tmp_path)


ACTIONS = {
    "run": (f"fix move all nve\n{HEATED}neigh_modify delay 0 check no\n", "run 40", 20),
    "cg": ("", "minimize 0 0 6 100", 1),
    "fire": ("min_style fire\n", "minimize 0 0 20 100", 1),
}
# The last has the settings of a GPU.
PACKAGES = [
    ("t 1", 1),
    ("t 1", 2),
    ("t 2", 1),
    ("t 1 -pk kokkos neigh full newton off comm device sort device atom/map device", 2),
]


@every_pair_always
@pytest.mark.parametrize("hybrid", [False, True], ids=["alone", "hybrid"])
@pytest.mark.parametrize("action", ACTIONS)
def test_kokkos_gives_the_plain_result(kokkos, tmp_path, model, hybrid, action):
    pair = model.commands()
    if hybrid:
        pair = f"pair_style hybrid/overlay {model.settings()} lj/cut 6\n"
        pair += model.coefficients(model.style) + "pair_coeff * * lj/cut 0.1 2.5\n"
    prelude, command, every = ACTIONS[action]
    deck = WRAPPED.but(atom_style="angle").read(tmp_path) + BEAMS + pair + FLOOR.fix()
    deck += "fix drag all viscous 0.1\ncompute piece all section/atom\n" + prelude
    deck += probe(command, every, "c_piece[*]") + "info system fixes\n"
    (want,) = states(tmp_path, deck)
    for words, ranks in PACKAGES:
        if action == "fire" and ranks > 1:
            assert "min_style cg" in refusal(states, tmp_path, deck, **kokkos(words, ranks))
            continue
        (got,) = states(tmp_path, deck, **kokkos(words, ranks))
        assert "harmonic/kk" in got.result.output and "viscous/kk" in got.result.output
        assert_same(got, want)


@pytest.mark.parametrize("model", [DISK, FLOOR], ids=["disk", "wall"])
def test_kokkos_with_neighbor_multi(kokkos, tmp_path, model, clean):
    commands = model.commands() + "neighbor 1 multi\n"
    assert "comm_modify mode multi" in refusal(measure, tmp_path, TANGLE, commands, **kokkos())
    commands += "comm_modify mode multi\n"
    for package in PACKAGES:
        assert_same(measure(tmp_path, TANGLE, commands, **kokkos(*package)), clean)


def test_kokkos_table_between_bonded_atoms(kokkos, tmp_path):
    """The table starts beyond the bond, which LAMMPS leaves out of the list unless we are there."""
    rows = "".join(f"{n + 1} {r} {3 - r} 1\n" for n, r in enumerate((1.5, 2, 2.5, 3)))
    (tmp_path / "solvent.table").write_text("RAMP\nN 4\n\n" + rows)
    free = TANGLE.with_atoms(np.array([[0, 7, 0], [2, 7, 0], [0, 9, 0]]), 3)
    bonded = free.with_atoms(np.array([[0, 7, 1.0]]), 3).with_bonds([1, 24, 27])
    styles = f"{DISK.settings()} table linear 100\n"
    laws = DISK.coefficients(DISK.style)
    laws += "pair_coeff *2 3 none\npair_coeff 3 3 table solvent.table RAMP\n"
    plain = f"pair_style hybrid {styles}{laws}"
    assert_same(measure(tmp_path, free, plain, **kokkos()), measure(tmp_path, free, plain))
    assert "suffix off" in refusal(measure, tmp_path, bonded, plain, **kokkos())
    remedy = f"suffix off\npair_style hybrid/kk {styles}suffix on\n{laws}"
    assert_same(measure(tmp_path, bonded, remedy, **kokkos()), measure(tmp_path, bonded, plain))
