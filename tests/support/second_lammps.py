"""A second LAMMPS for the slow tests: the one that the environment names, or Debian's 4Feb2025."""

import fcntl
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.installs import shell
from tests.support.paths import BUILD

PACKAGE = "lammps=20250204+dfsg.1-2"
FOLDER = BUILD / "second-lammps"


@contextmanager
def alone():
    """Keeps the other test workers out of FOLDER."""
    FOLDER.mkdir(exist_ok=True)
    with open(FOLDER / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def apt(*arguments):
    done = subprocess.run(["apt-get", *arguments], cwd=FOLDER, capture_output=True, text=True)
    if done.returncode:
        pytest.skip(f"set SECTION_LAMMPS_SOURCE: apt could not fetch {PACKAGE}: {done.stderr}")
    return done.stdout


def fetch():
    """Asks the machine's own Debian mirror, through a list of sources that apt does not keep."""
    if not shutil.which("apt-get"):
        pytest.skip("set SECTION_LAMMPS_SOURCE: there is no apt to fetch a second LAMMPS with")
    mirror = re.search(r"'(\S+/debian)/dists/", apt("update", "--print-uris"))
    if not mirror:
        pytest.skip("set SECTION_LAMMPS_SOURCE: apt names no Debian mirror")
    (FOLDER / "lists/partial").mkdir(parents=True, exist_ok=True)
    (FOLDER / "sources.list").write_text(f"deb-src {mirror[1]} trixie main\n")
    private = [
        f"-oDir::Etc::sourcelist={FOLDER / 'sources.list'}",
        "-oDir::Etc::sourceparts=-",
        f"-oDir::State::lists={FOLDER / 'lists'}",
        f"-oDir::Cache={FOLDER}",
    ]
    apt(*private, "update")
    apt(*private, "source", "--tar-only", PACKAGE)
    unpack = "mkdir -p new; tar xf lammps_*.orig.tar.xz -C new --strip-components=1; mv new source"
    shell(unpack, FOLDER)


def source_tree():
    if named := os.environ.get("SECTION_LAMMPS_SOURCE"):
        return Path(named).resolve()
    with alone():
        if not (FOLDER / "source").exists():
            fetch()
    return FOLDER / "source"


def open_mpi(tool):
    found = shutil.which(f"{tool}.openmpi")
    if not found:
        pytest.skip("needs Open MPI under Debian's names (libopenmpi-dev)")
    return found


def installation():
    """The prefix of that LAMMPS, built with PLUGIN, MOLECULE and Open MPI."""
    if named := os.environ.get("SECTION_LAMMPS_ROOT"):
        return Path(named).resolve()
    compiler, source = open_mpi("mpicxx"), source_tree()
    script = """
        cmake -S "$SOURCE/cmake" -B build -D PKG_PLUGIN=on -D PKG_MOLECULE=on \\
          -D BUILD_SHARED_LIBS=on -D DOWNLOAD_POTENTIALS=off -D MPI_CXX_COMPILER="$COMPILER" \\
          -D CMAKE_BUILD_TYPE=None -D CMAKE_CXX_FLAGS=-O1 -D CMAKE_INSTALL_PREFIX="$PWD/prefix"
        cmake --build build -j "$(nproc)"
        cmake --install build
        touch installed
    """
    with alone():
        if not (FOLDER / "installed").exists():
            shell(script, FOLDER, SOURCE=source, COMPILER=compiler)
    return FOLDER / "prefix"
