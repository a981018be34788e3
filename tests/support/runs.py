"""Runs decks in real LAMMPS, under real MPI."""

import os
import re
import subprocess
from dataclasses import dataclass

import numpy as np

from tests.support.refusals import Refusal


def show(*formulas, label="ROW"):
    """A command that prints one row of `Result.rows` at full precision."""
    return f'print "{label} ' + " ".join(f"$({formula}:%.17g)" for formula in formulas) + '"\n'


@dataclass
class Result:
    output: str

    def labelled(self, label):
        lines = re.findall(rf"^{label} (.*)", self.output, re.MULTILINE)
        return np.array([text.split() for text in lines], float)

    @property
    def rows(self):
        return self.labelled("ROW")

    def warnings(self):
        """Those of our styles."""
        return re.findall(r"^WARNING.*section.*", self.output, re.MULTILINE)


def run(folder, deck, ranks=1, env=None, arguments=(), timeout=300):
    """Runs a deck in `folder`. A LAMMPS error raises a Refusal that holds the error's line."""
    (folder / "in.test").write_text(deck)
    # When a rank aborts, mpirun may drop its last words. So the ranks write to a file themselves.
    said = folder / "ranks.test"
    said.write_text("")
    direct = ["sh", "-c", f'exec "$@" >>{said.name} 2>&1', "sh"]
    launcher = ["mpirun", "-np", str(ranks), *direct] if ranks > 1 else []
    done = subprocess.run(
        [*launcher, "lmp", "-in", "in.test", "-log", "none", "-nonbuf", *arguments],
        cwd=folder,
        env={**os.environ, "OMP_NUM_THREADS": "1", **(env or {})},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=timeout,
    )
    output = said.read_text(errors="replace") + done.stdout
    if done.returncode:
        error = re.search("^ERROR.*", output, re.MULTILINE)
        # When one rank of several aborts, the status is the launcher's choice.
        assert error and (done.returncode == 1 or ranks > 1), output
        raise Refusal(error[0], output, done.returncode)
    return Result(output)
