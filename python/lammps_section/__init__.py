"""Hands USER-SECTION to PyPI's LAMMPS, which calls `plugin_folder` when it is imported."""

import contextlib
import ctypes
import os
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).resolve().parent


def potentials_folder() -> str:
    """The folder of the section tables that come with the package."""
    return str(HERE / "potentials")


def plugin_folder() -> str:
    """The `lammps.plugins` entry point: readies this process and names the plugin's folder."""
    _offer_potentials()
    _load_mpi()
    return str(HERE / "plugins")


def _offer_potentials() -> None:
    folders = [each for each in os.environ.get("LAMMPS_POTENTIALS", "").split(os.pathsep) if each]
    if potentials_folder() not in folders:
        os.environ["LAMMPS_POTENTIALS"] = os.pathsep.join([*folders, potentials_folder()])


def _load_mpi() -> None:
    # LAMMPS adds MPICH to LD_LIBRARY_PATH, which serves `lmp` but comes too late for this process.
    # As there, an MPICH that the system offers comes first. If none loads, LAMMPS reports it.
    name = "libmpi.so.12"
    places = [name]
    with contextlib.suppress(metadata.PackageNotFoundError):
        places += [
            str(file.locate()) for file in metadata.files("mpich") or [] if file.name == name
        ]
    for place in places:
        with contextlib.suppress(OSError):
            ctypes.CDLL(place, ctypes.RTLD_GLOBAL)
            return
