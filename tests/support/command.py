"""Runs the `section` command."""

import subprocess

import numpy as np

from tests.support.paths import BUILD
from tests.support.refusals import Refusal


def listing(folder):
    return {path: path.stat().st_mtime_ns for path in folder.iterdir()} if folder else {}


def section(folder, arguments):
    """`arguments` is a line or a list. `folder` may be None for a command that uses no files.

    A failure raises a Refusal. It must print nothing but its message, and leave the folder alone.
    """
    words = arguments.split() if isinstance(arguments, str) else arguments
    before = listing(folder)
    done = subprocess.run(
        [BUILD / "bin/section", *words], cwd=folder, capture_output=True, text=True, timeout=300
    )
    if done.returncode:
        assert (done.returncode, done.stdout, listing(folder)) == (1, "", before), done.stderr
        raise Refusal(done.stderr, done.stderr, done.returncode)
    return done


def law(name, **arguments):
    """The value of a law of the library, from `section eval`; a range gives an array."""
    words = [f"--{key}={value}" for key, value in arguments.items()]
    text = section(None, ["eval", name, *words]).stdout
    return read_csv(text.splitlines()) if "," in text else float(text.split()[0])


def read_csv(source):
    """From a path or a list of lines, with the columns by name."""
    return np.genfromtxt(source, delimiter=",", names=True)
