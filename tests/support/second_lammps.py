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
def alone(folder=FOLDER):
    """Keeps the other test workers out of a folder."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def fetching(command, folder, variable):
    """Runs a package manager. If that fails, skips and names the variable to set instead."""
    if not shutil.which(command[0]):
        pytest.skip(f"set {variable}: there is no {command[0]} to fetch another LAMMPS with")
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        pytest.skip(f"set {variable}: {command[0]} could not fetch {command[-1]}: {done.stderr}")
    return done.stdout


def from_debian(suite, request, folder, variable):
    """Asks the machine's own Debian mirror, through a list of sources that apt does not keep."""
    known = fetching(["apt-get", "update", "--print-uris"], folder, variable)
    mirror = re.search(r"'(\S+/debian)/dists/", known)
    if not mirror:
        pytest.skip(f"set {variable}: apt names no Debian mirror")
    (folder / "lists/partial").mkdir(parents=True, exist_ok=True)
    kind = "deb-src" if request[0] == "source" else "deb"
    (folder / "sources.list").write_text(f"{kind} {mirror[1]} {suite} main\n")
    apt = [
        "apt-get",
        f"-oDir::Etc::sourcelist={folder / 'sources.list'}",
        "-oDir::Etc::sourceparts=-",
        f"-oDir::State::lists={folder / 'lists'}",
        f"-oDir::Cache={folder}",
    ]
    fetching([*apt, "update"], folder, variable)
    fetching([*apt, *request], folder, variable)


def fetch():
    from_debian("trixie", ["source", "--tar-only", PACKAGE], FOLDER, "SECTION_LAMMPS_SOURCE")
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
