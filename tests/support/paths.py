"""Where the tests find the checkout and the build."""

import lzma
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SECTION_BUILD", ROOT / "build"))
DATA = ROOT / "tests" / "reference" / "data"
EXAMPLES = ROOT / "examples"
# Under tools/sanitize, a program built without the sanitizers needs this to load our libraries.
PRELOAD = {"LD_PRELOAD": os.environ.get("SECTION_PRELOAD", ""), "LSAN_OPTIONS": "detect_leaks=0"}


def unpack(folder, *names):
    """Files from tests/fixtures."""
    for name in names:
        packed = ROOT / "tests" / "fixtures" / f"{name}.xz"
        (folder / name).write_bytes(lzma.decompress(packed.read_bytes()))
