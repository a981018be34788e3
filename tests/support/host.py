"""What the LAMMPS under test says of itself."""

import re
import subprocess
from datetime import datetime
from functools import cache

import pytest


@cache
def host_help():
    return subprocess.check_output(["lmp", "-h"], text=True, stdin=subprocess.DEVNULL)


def host_release():
    return datetime.strptime(re.search(r"Simulator - (\d+ \w+ \d+)", host_help())[1], "%d %b %Y")


def host_packages():
    return host_help().split("Installed packages:")[1].split("List of")[0].split()


def needs(*packages):
    """Skips a test under a LAMMPS that was built without one of these."""
    missing = [name for name in packages if name not in host_packages()]
    return pytest.mark.skipif(bool(missing), reason=f"this LAMMPS lacks {' '.join(missing)}")
