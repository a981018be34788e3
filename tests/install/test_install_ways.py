"""Each way of docs/install.md, by its own commands, from a copy of the checkout."""

import re
import shutil
import sys

import pytest

from tests.support import second_lammps
from tests.support.installs import assert_same_crossing, copy_checkout, run_example, shell
from tests.support.manual import manual
from tests.support.paths import BUILD, ROOT
from tests.support.refusals import refusal
from tests.support.runs import run

pytestmark = pytest.mark.slow

THEIR_LMP = 'export PATH="$THEIRS/bin:$PATH" LD_LIBRARY_PATH="$THEIRS/lib"\n'


@pytest.fixture
def checkout(tmp_path):
    return copy_checkout(tmp_path / "a checkout")


def test_cmake_for_a_source_tree(checkout, tmp_path):
    user = {"HOME": tmp_path, "THEIRS": second_lammps.installation()}
    (tmp_path / "lammps").symlink_to(second_lammps.source_tree())
    commands = "".join(manual("With CMake, for your own LAMMPS"))
    said = shell(THEIR_LMP + commands, checkout, **user)
    assert "SMALLBIG, Open MPI" in said
    # SECTION_HOST_MODULE only notes where LAMMPS keeps its own module.
    cache = (checkout / "build-mine/CMakeCache.txt").read_text()
    assert not re.search("(?im)^(?!SECTION_HOST_MODULE:).*python", cache)

    # Only the archive is kept.
    shell(
        'rm -r section; tar xf "$C"/dist/*.tar.gz; mv section-*-openmpi-* x', tmp_path, C=checkout
    )
    shutil.rmtree(checkout)
    enter = THEIR_LMP + "source x/share/section/env.sh\n"
    run_example(enter, tmp_path, **user)
    launcher = second_lammps.open_mpi("mpirun")
    assert_same_crossing(f"{enter}{launcher} -np 2 lmp -in in.crossing", tmp_path, **user)

    # Each of the two LAMMPS refuses the other's plugin.
    ours = refusal(run, tmp_path, "", env={"LAMMPS_PLUGIN_PATH": str(tmp_path / "x/lib/section")})
    theirs = shell(THEIR_LMP + "lmp", tmp_path, False, LAMMPS_PLUGIN_PATH=BUILD / "plugins", **user)
    for output in ours, theirs:
        assert re.search("ERROR: .*another version .* and another MPI", output)


def test_plugin_for_the_serial_stubs_is_refused(tmp_path):
    script = """cmake "$R" -D LAMMPS_SOURCE_DIR="$S/src" -D BUILD_MPI=off -D LAMMPS_SIZES=bigbig
                cmake --build . --target section_loader"""
    shell(script, tmp_path, R=ROOT, S=second_lammps.source_tree())
    error = refusal(run, tmp_path, "", env={"LAMMPS_PLUGIN_PATH": str(tmp_path / "plugins")})
    assert "size (BIGBIG, but" in error and "MPI (the serial stubs, but" in error


def test_setup_takes_the_installed_lammps_and_keeps_it(checkout, tmp_path):
    theirs = second_lammps.installation()
    commands = manual("In the checkout")[0]
    assert "Using the LAMMPS" in shell(THEIR_LMP + commands, checkout, THEIRS=theirs)
    assert not (checkout / "build/venv/bin/lmp").exists()
    assert "Open MPI" in shell(commands + "lmp -h", checkout)
    enter = 'source "$C/build/env.sh"\n'
    assert_same_crossing(enter + "mpirun -np 2 lmp -in in.crossing", tmp_path, C=checkout)
    run_example(enter, tmp_path, C=checkout)

    assert "MPICH" in shell("tools/setup --wheel; source build/env.sh; lmp -h", checkout)
    assert_same_crossing(enter + "mpirun -np 2 lmp -in in.crossing", tmp_path, C=checkout)


@pytest.mark.parametrize("source", ["folder", "wheel", "git"])
def test_pip(checkout, tmp_path, source):
    plain, wheel = manual("With pip")
    environment = plain.replace("fibres", "../fibres").removesuffix("pip install .\n")
    install = {"folder": "pip install .", "wheel": wheel, "git": 'pip install "git+$URL"'}[source]
    shell(environment + install, checkout, URL=checkout.as_uri())
    shutil.rmtree(checkout)

    enter = "source fibres/bin/activate\n"
    run_example(enter, tmp_path)
    module = "python -c 'from lammps import lammps; lammps().file(\"in.crossing\")'"
    for command in module, "mpirun -np 2 lmp -in in.crossing":
        assert_same_crossing(enter + command, tmp_path)
    binaries = "fibres/bin/section fibres/lib/*/site-packages/lammps_section/plugins/*"
    needed = set(re.findall(r"\[(lib[\w+]+)\.so", shell(f"readelf -d {binaries}", tmp_path)))
    assert needed <= {"libc", "libm", "libdl", "libstdc++", "libgcc_s", "libgsl", "libgslcblas"}
    # The machine's own GSL is not used, so it need not be there.
    found = re.findall(r"libgsl\S* => (\S+)", shell(f"ldd {binaries}", tmp_path))
    assert len(found) >= 4
    assert all((tmp_path / path).resolve().is_relative_to(tmp_path / "fibres") for path in found)


@pytest.fixture
def tree(tmp_path):
    """A copy of the second LAMMPS's sources, as ~/lammps."""
    bulk = shutil.ignore_patterns("examples", "JPG", "PDF", "build", ".git")
    source = second_lammps.source_tree()
    return shutil.copytree(source, tmp_path / "lammps", symlinks=True, ignore=bulk)


def test_in_tree_static_serial_bigbig(checkout, tree, tmp_path):
    # The user's own options, which the manual's commands leave as they are.
    options = """-D BUILD_MPI=off -D LAMMPS_SIZES=bigbig -D DOWNLOAD_POTENTIALS=off \\
                 -D CMAKE_BUILD_TYPE=None -D CMAKE_C_FLAGS=-O2"""
    shell(f"cmake -S cmake -B build {options}", tree)
    command = """cmake -B b -D SECTION_PLUGIN=off; cmake --build b -j 2
                 cmake --install b --prefix "$HOME/section" """
    shell(manual("Compiled into LAMMPS")[0] + command, checkout, HOME=tmp_path)
    shutil.rmtree(checkout)
    check_static_build(tree / "build", tmp_path)


def check_static_build(build, home):
    enter = 'PATH="$B:$PWD/section/bin:$PATH"; export LAMMPS_POTENTIALS="$PWD/lammps/potentials"\n'
    says = shell(enter + "lmp -h", home, B=build)
    assert "USER-SECTION" in says and "LAMMPS_BIGBIG" in says and "PLUGIN" not in says
    run_example(enter, home, B=build)
    assert_same_crossing(enter + "lmp -in in.crossing", home, B=build)


@pytest.mark.parametrize("sizes", ["SMALLBIG", "BIGBIG"])
@pytest.mark.parametrize("mpi", ["stubs", "Open MPI"])
def test_styles_compile(tmp_path, sizes, mpi):
    compiler = 'c++ -isystem "$S/STUBS"' if mpi == "stubs" else second_lammps.open_mpi("mpicxx")
    shell(
        f"{compiler} -std=c++17 -fsyntax-only -Wall -Wextra -Werror -DOMPI_SKIP_MPICXX"
        f""" -DLAMMPS_{sizes} '-DSECTION_VERSION=""' -isystem "$S" -I "$R/src/libsection" """
        '"$R"/src/USER-SECTION/*.cpp',
        tmp_path,
        R=ROOT,
        S=second_lammps.source_tree() / "src",
    )


def test_package_meets_the_coding_standard(tree):
    lists = tree / "cmake/CMakeLists.txt"
    shell('"$R/tools/add-to-lammps" .', tree, R=ROOT)
    once = lists.read_text()
    shell('"$R/tools/add-to-lammps" src', tree, R=ROOT)
    assert lists.read_text() == once

    ours = tree / "only"
    shutil.copytree(tree / "src/USER-SECTION", ours / "src/USER-SECTION")
    for check in "whitespace", "permissions", "homepage", "errordocs", "fmtlib":
        shell(f'"$PYTHON" tools/coding_standard/{check}.py only', tree, PYTHON=sys.executable)
    for file in [*ours.rglob("*.h"), *ours.rglob("*.cpp")]:
        text = file.read_text(encoding="ascii")
        assert "GNU General Public License" in text[:1000], file
        assert not re.search("#include <(io|f|s)stream>", text), file
        if file.suffix == ".h":
            assert f"#ifndef LMP_{file.stem.upper()}_H" in text, file
            assert "using namespace" not in text, file
