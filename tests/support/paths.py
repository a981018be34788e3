"""Where the tests find the checkout, the build and data that is not ours to ship."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SECTION_BUILD", ROOT / "build"))
DATA = ROOT / "tests" / "reference" / "data"
# LAMMPS's examples/PACKAGES/mesont/data.film_mesocnt, plain or compressed with xz.
FILM_BESIDE = ROOT.parent / "shared" / "outside" / "data.film_mesocnt.xz"
FILM = os.environ.get("SECTION_FILM") or (str(FILM_BESIDE) if FILM_BESIDE.exists() else None)
# Under tools/sanitize, a program built without the sanitizers needs this to load our libraries.
PRELOAD = {"LD_PRELOAD": os.environ.get("SECTION_PRELOAD", ""), "LSAN_OPTIONS": "detect_leaks=0"}
