"""Builds small systems of fibres, and runs them in real LAMMPS."""

import os
import re
import subprocess
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache

import numpy as np
import pytest


@dataclass
class Fibre:
    points: np.ndarray
    type: int = 1
    closed: bool = False


def line(middle, direction, length, beads, type=1):
    """A straight fibre with evenly spaced beads."""
    unit = np.array(direction, float) / np.linalg.norm(direction)
    return Fibre(middle + np.outer(np.linspace(-0.5, 0.5, beads) * length, unit), type)


def data_text(fibres, box=None):
    """A data file for atom_style angle. `box` holds half lengths, and defaults to a roomy one."""
    atoms, bonds, angles = [], [], []
    for molecule, fibre in enumerate(fibres, 1):
        ids = [len(atoms) + 1 + i for i in range(len(fibre.points))]
        for i, point in zip(ids, fibre.points, strict=True):
            atoms.append(f"{i} {molecule} {fibre.type} " + " ".join(repr(float(x)) for x in point))
        loop = ids + ids[:1] if fibre.closed else ids
        bonds += zip(loop, loop[1:], strict=False)
        loop = ids + ids[:2] if fibre.closed else ids
        angles += zip(loop, loop[1:], loop[2:], strict=False)
    if box is None:
        box = [2 * max(np.abs(fibre.points).max() for fibre in fibres)] * 3
    types = max(fibre.type for fibre in fibres)
    text = [
        f"fibres\n\n{len(atoms)} atoms\n{len(bonds)} bonds\n{len(angles)} angles",
        f"{types} atom types\n1 bond types\n1 angle types",
        *(f"{-float(h)!r} {float(h)!r} {x}lo {x}hi" for x, h in zip("xyz", box, strict=True)),
        "\nMasses\n",
        *(f"{t} 1" for t in range(1, types + 1)),
        "\nAtoms # angle\n",
        *atoms,
    ]
    for title, rows in (("Bonds", bonds), ("Angles", angles)):
        if rows:
            text.append(f"\n{title}\n")
            text += [f"{n} 1 " + " ".join(map(str, row)) for n, row in enumerate(rows, 1)]
    return "\n".join(text) + "\n"


def lammps(folder, deck, ranks=1, env=None, arguments=(), timeout=300):
    """Runs a deck in `folder`. Returns the exit status and all that was printed."""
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
    return done.returncode, said.read_text(errors="replace") + done.stdout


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


def head(boundary="f f f", units="lj"):
    """Reads data.test, with bonds and angles that exert no force."""
    return (
        f"units {units}\natom_style angle\nboundary {boundary}\nread_data data.test\n"
        "bond_style zero\nbond_coeff *\nangle_style zero\nangle_coeff *\n"
        "thermo_style custom step pe\nthermo_modify norm no\n"
    )


def show(*formulas):
    """A command that prints one row of `Result.rows` at full precision."""
    return 'print "ROW ' + " ".join(f"$({formula}:%.17g)" for formula in formulas) + '"\n'


def snapshot(columns):
    """Commands that put these per-atom columns, by atom ID, into `Result.atoms`."""
    return (
        f"dump snapshot all custom 1 atoms.test id {columns}\n"
        "dump_modify snapshot sort id format float %.17g\nrun 0 post no\nundump snapshot\n"
    )


@dataclass
class Result:
    output: str
    rows: np.ndarray
    atoms: np.ndarray = field(default=None)

    def warnings(self):
        """Those of our styles."""
        return re.findall(r"^WARNING.*section.*", self.output, re.MULTILINE)


def run(folder, fibres, deck, box=None, **options):
    """Runs a deck that must succeed. With `fibres`, they are first written to data.test."""
    if fibres:
        (folder / "data.test").write_text(data_text(fibres, box))
    (folder / "atoms.test").unlink(missing_ok=True)
    status, output = lammps(folder, deck, **options)
    assert status == 0, output
    rows = [text.split()[1:] for text in output.splitlines() if text.startswith("ROW ")]
    result = Result(output, np.array(rows, float))
    if (folder / "atoms.test").exists():
        result.atoms = np.loadtxt(folder / "atoms.test", skiprows=9, ndmin=2)[:, 1:]
    return result


def refusal(folder, fibres, deck, box=None, **options):
    """Runs a deck that must end in a LAMMPS error, and returns that error's line."""
    if fibres:
        (folder / "data.test").write_text(data_text(fibres, box))
    status, output = lammps(folder, deck, **options)
    errors = [text for text in output.splitlines() if text.startswith("ERROR")]
    assert status != 0 and errors, output
    return errors[0]


def law(name, **arguments):
    """The value of a law of the library, from `section eval`; a range gives an array."""
    words = [f"--{key}={value}" for key, value in arguments.items()]
    text = subprocess.check_output(["section", "eval", name, *words], text=True)
    if "," not in text:
        return float(text.split()[0])
    return np.genfromtxt(text.splitlines(), delimiter=",", names=True)
