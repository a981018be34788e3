"""What the tests share: beads, models, and ways to run LAMMPS and the command."""

import pytest

# So that a failed assertion in a helper shows its values.
pytest.register_assert_rewrite(
    "tests.support.command", "tests.support.installs", "tests.support.states"
)
