"""The examples' scripts, and the outside data that one of them needs."""

import lzma
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.paths import EXAMPLES, ROOT

# LAMMPS's examples/PACKAGES/mesont/data.film_mesocnt, plain or compressed with xz.
FILM_BESIDE = ROOT.parent / "shared" / "outside" / "data.film_mesocnt.xz"
FILM = os.environ.get("SECTION_FILM") or (str(FILM_BESIDE) if FILM_BESIDE.exists() else None)
needs_film = pytest.mark.skipif(not FILM, reason="SECTION_FILM names no copy of the nanotube film")


def unpack_film(to):
    film = Path(FILM).read_bytes()
    to.write_bytes(lzma.decompress(film) if FILM.endswith(".xz") else film)


def run_script(folder, script, *arguments, timeout=3600):
    """Runs a script in a copy of the examples. Returns the process and its folder of results."""
    shutil.copytree(EXAMPLES, folder / "my examples", ignore=shutil.ignore_patterns("out"))
    path = Path("my examples", script)
    command = [path, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=timeout)
    return done, folder / path.parent / "out"
