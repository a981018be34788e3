"""The LAMMPS of docs/hosts.md, and what they are built with. Each function returns a prefix.

They are fetched or built once under build/hosts. SECTION_HOSTS may name a folder of ready ones,
under the names below.
"""

import os
import platform
import shutil
import sys
from pathlib import Path

import pytest

from tests.support.installs import shell
from tests.support.paths import BUILD
from tests.support.second_lammps import alone, fetching, from_debian

VARIABLE = "SECTION_HOSTS"
FOLDER = BUILD / "hosts"
NEWEST = "lammps=20260704+dfsg-2"


def provide(name, make):
    """`make(prefix, scratch)` fills the prefix, unless a ready one is there."""
    ready = os.environ.get(VARIABLE)
    if ready and Path(ready, name).exists():
        return Path(ready, name).resolve()
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        pytest.skip(f"set {VARIABLE}: {name} is fetched only for x86-64 Linux")
    prefix, state = FOLDER / name, FOLDER / "making" / name
    with alone(state):
        if not (state / "done").exists():
            shutil.rmtree(prefix, ignore_errors=True)
            shutil.rmtree(state / "scratch", ignore_errors=True)
            (state / "scratch").mkdir()
            make(prefix, state / "scratch")
            shutil.rmtree(state / "scratch")
            (state / "done").touch()
    return prefix


def from_pypi(name, requirement):
    def make(prefix, scratch):
        shell('"$PYTHON" -m venv "$PREFIX"', scratch, PYTHON=sys.executable, PREFIX=prefix)
        fetching([prefix / "bin/pip", "install", requirement], scratch, VARIABLE)

    return provide(name, make)


def from_conda(name, requirement):
    def make(prefix, scratch):
        create = ["micromamba", "create", "-y", "-p", prefix, "-c", "conda-forge", requirement]
        fetching(create, scratch, VARIABLE)

    return provide(name, make)


def wheel(version):
    return from_pypi(f"pypi-{version}", f"lammps=={version}")


def conda_serial():
    return from_conda("conda", "lammps=2025.07.22=cpu*nompi*")


def conda_open_mpi():
    return from_conda("conda-mpi", "lammps=2025.07.22=cpu*openmpi*")


def mpich():
    return from_pypi("mpich", "mpich")


def gcc13():
    return from_conda("gcc13", "gxx=13")


def newest_source():
    def make(prefix, scratch):
        from_debian("sid", ["source", "--tar-only", NEWEST], scratch, VARIABLE)
        shell(
            'mkdir "$P"; tar xf lammps_*.orig.tar.* -C "$P" --exclude=examples', scratch, P=prefix
        )

    return provide("source", make)


def kokkos_library():
    """Debian's, as its LAMMPS has none. It needs the C library of its own suite."""

    def make(prefix, scratch):
        packages = ["libc6", "libkokkos5.2", "libkokkos-dev"]
        from_debian("sid", ["download", *packages], scratch, VARIABLE)
        # Its CMake files name /usr, and two archives without content that it does not ship.
        script = """
            for package in *.deb; do dpkg -x "$package" "$P"; done
            cd "$P/usr/lib/x86_64-linux-gnu"
            sed -i "s|\\"/usr/include|\\"$P/usr/include|" cmake/Kokkos/KokkosTargets.cmake
            ar rc libkokkosalgorithms.a; ar rc libkokkossimd.a
        """
        shell(script, scratch, P=prefix)

    return provide("kokkos", make)


def build_newest(prefix, scratch, source, headers=(), options="", **variables):
    """Unoptimized, and with the `headers` precompiled, this takes minutes and not an hour."""
    precompiled = " ".join([f'"{source}/src/pointers.h"', *headers])
    (scratch / "precompile.cmake").write_text(
        f"cmake_language(DEFER CALL target_precompile_headers lammps PRIVATE {precompiled})\n"
    )
    script = f"""
        cmake -S "$SOURCE/cmake" -B build -D PKG_PLUGIN=on -D PKG_MOLECULE=on -D PKG_RIGID=on \\
          -D BUILD_SHARED_LIBS=on -D DOWNLOAD_POTENTIALS=off -D WITH_JPEG=off -D WITH_PNG=off \\
          -D MPI_CXX_COMPILER="$MPI/bin/mpicxx" -D CMAKE_BUILD_TYPE=None \\
          -D CMAKE_PROJECT_INCLUDE="$PWD/precompile.cmake" -D CMAKE_INSTALL_PREFIX="$PREFIX" \\
          -D CMAKE_INSTALL_LIBDIR=lib -D CMAKE_INSTALL_RPATH_USE_LINK_PATH=on {options}
        cmake --build build -j "$(nproc)"
        cmake --install build
    """
    shell(script, scratch, SOURCE=source, MPI=mpich(), PREFIX=prefix, **variables)


def newest():
    return provide("installed-2026", lambda *folders: build_newest(*folders, newest_source()))


def newest_with_kokkos():
    def make(prefix, scratch):
        source = scratch / "source"
        shutil.copytree(newest_source(), source, symlinks=True)
        # Pair styles take the longest to compile.
        used = "pair_kokkos.", "pair_hybrid_", "pair_lj_cut_kokkos.", "pair_table_kokkos."
        for file in source.glob("src/KOKKOS/pair_*"):
            if not file.name.startswith(used):
                file.unlink()
        linker = '--dynamic-linker="$K/ld-linux-x86-64.so.2",--disable-new-dtags,-rpath,"$K"'
        build_newest(
            prefix,
            scratch,
            source,
            ["<Kokkos_Core.hpp>", "<Kokkos_DualView.hpp>", "<Kokkos_ScatterView.hpp>"],
            '-D PKG_KOKKOS=on -D EXTERNAL_KOKKOS=on -D Kokkos_DIR="$K/cmake/Kokkos" '
            f"-D CMAKE_EXE_LINKER_FLAGS=-Wl,--allow-shlib-undefined,{linker}",
            CXX=gcc13() / "bin/g++",
            K=kokkos_library() / "usr/lib/x86_64-linux-gnu",
        )

    return provide("kokkos-2026", make)
