"""Runs tests/c/fuzz_*.c under AddressSanitizer and UndefinedBehaviorSanitizer."""

import os
import subprocess

import pytest

from tests.support.paths import BUILD, ROOT

SOURCE = ROOT / "src/libsection"


def fuzz(folder, program, instrumented, arguments):
    """`instrumented` matches the readers' sources, and all that uses what they accept."""
    by_pattern = [sorted(SOURCE.glob(f"{pattern}.c")) for pattern in ["words", *instrumented]]
    assert all(by_pattern)
    sources = [path for paths in by_pattern for path in paths]
    flags = ["-g1", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
    subprocess.run(
        [os.environ.get("CC", "cc"), *flags, '-DSECTION_VERSION="0"', f"-I{SOURCE}", "-o", "fuzz"]
        + [ROOT / f"tests/c/{program}.c", *sources, BUILD / "libsection_core.a"]
        + ["-lgsl", "-lgslcblas", "-lm"],
        cwd=folder,
        check=True,
    )
    done = subprocess.run(
        [folder / "fuzz", *map(str, arguments)],
        capture_output=True,
        text=True,
        errors="replace",
        timeout=900,
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr


@pytest.mark.parametrize(
    ("seed", "rounds", "kernel"),
    [(1, 1000, []), pytest.param(2, 30000, ["contact/simd"], marks=pytest.mark.slow)],
)
def test_table_readers_survive_damage(tmp_path, seed, rounds, kernel):
    """The kernel takes a minute to compile with the sanitizers."""
    folders = ["io", "model", "numerics", "tables", *kernel]
    fuzz(tmp_path, "fuzz_tables", [f"{folder}/*" for folder in folders], [seed, rounds])


@pytest.mark.parametrize(
    ("seed", "rounds"), [(1, 200), pytest.param(2, 10000, marks=pytest.mark.slow)]
)
def test_curve_readers_survive_damage(tmp_path, seed, rounds):
    samples = sorted((ROOT / "tests/fixtures/centre_lines").iterdir())
    sources = ["io/c*", "io/lines", "io/[uv]*", "generate/[bcprs]*", "generate/lay_curves"]
    fuzz(tmp_path, "fuzz_curves", sources, [seed, rounds, *samples])
