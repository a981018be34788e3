"""Runs tests/c/fuzz_tables.c under AddressSanitizer and UndefinedBehaviorSanitizer."""

import os
import subprocess

import pytest

from tests.support.paths import BUILD, ROOT

SOURCE = ROOT / "src/libsection"
# The readers, and all that uses what they accept.
INSTRUMENTED = ["io", "model", "numerics", "tables", "contact/simd"]


@pytest.mark.parametrize(
    ("seed", "rounds"), [(1, 1000), pytest.param(2, 30000, marks=pytest.mark.slow)]
)
def test_readers_survive_damage(tmp_path, seed, rounds):
    by_folder = [sorted((SOURCE / folder).glob("*.c")) for folder in INSTRUMENTED]
    assert all(by_folder)
    sources = [SOURCE / "words.c", *(path for paths in by_folder for path in paths)]
    flags = ["-g1", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
    subprocess.run(
        [os.environ.get("CC", "cc"), *flags, '-DSECTION_VERSION="0"', f"-I{SOURCE}", "-o", "fuzz"]
        + [ROOT / "tests/c/fuzz_tables.c", *sources, BUILD / "libsection_core.a"]
        + ["-lgsl", "-lgslcblas", "-lm"],
        cwd=tmp_path,
        check=True,
    )
    done = subprocess.run(
        [tmp_path / "fuzz", str(seed), str(rounds)],
        capture_output=True,
        text=True,
        errors="replace",
        timeout=900,
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr
