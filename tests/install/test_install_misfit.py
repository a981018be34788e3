"""A plugin built for another LAMMPS stops the real one with a message; so does CMake, earlier."""

import re
import shutil
from pathlib import Path

import pytest

from tests.support.host import host_help
from tests.support.installs import cached, host_compiler, shell
from tests.support.paths import BUILD, PRELOAD, ROOT
from tests.support.refusals import Refusal
from tests.support.runs import run


@pytest.fixture(scope="module")
def host():
    """How the build compiles for its LAMMPS, and what that LAMMPS says of itself."""
    return host_compiler(), host_help()


def build_loader(folder, command):
    (folder / "plugins").mkdir()
    shutil.copy(BUILD / "plugins/section_styles.so", folder / "plugins")
    output = ' -O0 -w -shared "$R/src/plugin/loader.cpp" -ldl -o plugins/sectionplugin.so'
    shell(command + output, folder, R=ROOT)
    return {"LAMMPS_PLUGIN_PATH": str(folder / "plugins")}


def misfit(folder, deck, env, ranks=1):
    """The loader's message. It must come once, and stop all ranks in good order."""
    with pytest.raises(Refusal) as caught:
        run(folder, deck + 'print "went on"\n', ranks, env)
    output = caught.value.output
    assert caught.value.status == 1 and "went on" not in output, output
    (error,) = (line for line in output.splitlines() if line.startswith("ERROR"))
    assert "sectionplugin.so" in error and "Rebuild the plugin" in error
    return error


def test_another_version(host, tmp_path):
    flags, says = host
    env = build_loader(tmp_path, flags + """ '-DSECTION_LAMMPS_VERSION="1 Aug 2023"'""")
    version = re.search(r"Simulator - (\d+ \w+ \d+)", says)[1]
    expected = f"another version (1 Aug 2023, but this LAMMPS has {version}). "
    assert expected in misfit(tmp_path, "", env)
    assert expected in misfit(tmp_path, "", env, ranks=2)
    load = "plugin load plugins/sectionplugin.so\n"
    assert expected in misfit(tmp_path, load, {"LAMMPS_PLUGIN_PATH": ""})


def test_another_integer_size(host, tmp_path):
    flags, says = host
    has, other = ("BIGBIG", "SMALLBIG") if "LAMMPS_BIGBIG" in says else ("SMALLBIG", "BIGBIG")
    env = build_loader(tmp_path, f"{flags} -ULAMMPS_{has} -DLAMMPS_{other}")
    expected = f"of another integer size ({other}, but this LAMMPS has {has}). "
    assert expected in misfit(tmp_path, "", env)


def test_another_mpi(host, tmp_path):
    flags, says = host
    if "MPICH" not in says or not shutil.which("mpicxx.openmpi"):
        pytest.skip("needs a LAMMPS with MPICH, and Open MPI's headers (libopenmpi-dev)")
    env = build_loader(tmp_path, flags + " $(mpicxx.openmpi --showme:compile)")
    assert "of another MPI (Open MPI, but this LAMMPS has MPICH). " in misfit(tmp_path, "", env)


def test_another_string_abi(host, tmp_path):
    flags, _ = host
    other = int("_GLIBCXX_USE_CXX11_ABI=0" in flags)
    env = build_loader(tmp_path, f"{flags} -D_GLIBCXX_USE_CXX11_ABI={other}")
    assert "of another string ABI" in misfit(tmp_path, "", env, ranks=2)


def test_loader_without_its_styles(tmp_path):
    shutil.copy(BUILD / "plugins/sectionplugin.so", tmp_path)
    error = misfit(tmp_path, "", {"LAMMPS_PLUGIN_PATH": str(tmp_path)})
    assert "needs section_styles.so beside it" in error


def test_python_gets_an_exception_and_lives(tmp_path):
    if not (Path(cached("SECTION_HOST_PROGRAM")).parent / "core.py").exists():
        pytest.skip("needs PyPI's LAMMPS")
    shutil.copy(BUILD / "plugins/sectionplugin.so", tmp_path)
    (tmp_path / "use.py").write_text(
        "from lammps import lammps\n"
        "try:\n    lammps().command('plugin load ./sectionplugin.so')\n"
        "except Exception as error:\n    print('caught', error)\n"
    )
    libraries = cached("SECTION_HOST_LIBRARIES")
    said = shell(
        '"$B/venv/bin/python" use.py', tmp_path, B=BUILD, LD_LIBRARY_PATH=libraries, **PRELOAD
    )
    assert re.search("caught .*Rebuild the plugin", said)


def test_cmake_says_how_to_name_a_lammps(tmp_path):
    said = shell('cmake "$R" -D LAMMPS_ROOT="$PWD"', tmp_path, succeeds=False, R=ROOT)
    assert "Found no LAMMPS headers" in said and "LAMMPS_SOURCE_DIR" in said


@pytest.mark.parametrize("arguments, cause", [("", "usage"), (".", "not a LAMMPS source tree")])
def test_add_to_lammps_needs_a_tree(tmp_path, arguments, cause):
    said = shell(f'"$R/tools/add-to-lammps" {arguments}', tmp_path, succeeds=False, R=ROOT)
    assert cause in said and not list(tmp_path.iterdir())


def test_setup_names_what_is_missing_where_it_cannot_install(tmp_path):
    (tmp_path / "a checkout/tools").mkdir(parents=True)
    shutil.copy(ROOT / "tools/setup", tmp_path / "a checkout/tools")
    (tmp_path / "bin").mkdir()
    for tool in "bash", "dirname", "make":
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    script = 'unset CC CXX; PATH="$PWD/bin" "a checkout/tools/setup" --lint'
    named = shell(script, tmp_path, succeeds=False).split("apt-get install")[1].split()
    assert {"g++", "cmake", "libgsl-dev", "python3-venv", "clang-tidy"} <= set(named)
    assert "make" not in named and not (tmp_path / "a checkout/build").exists()
