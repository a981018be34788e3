"""Runs each program in tests/c, with tests/reference/data as its working directory."""

import subprocess

import pytest

from tests.support.paths import BUILD, DATA, ROOT


@pytest.mark.parametrize("name", sorted(p.stem for p in (ROOT / "tests/c").glob("test_*.c")))
def test_program(name):
    done = subprocess.run(
        [BUILD / "checks" / name], cwd=DATA, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr
