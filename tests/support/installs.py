"""What the installation tests share: a user's shell, the pull-off and a crossing."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from tests.support.command import read_csv
from tests.support.manual import manual
from tests.support.paths import BUILD, DATA, ROOT


def user_environment(**extra):
    """The environment of someone who has never sourced build/env.sh."""
    ours = ("LAMMPS_", "SECTION_", "VIRTUAL_ENV", "PYTHONPATH")
    clean = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    # Under tools/sanitize, BUILD lies within the build that env.sh names.
    builds = BUILD, ROOT / "build"
    for name in {"PATH", "LD_LIBRARY_PATH"} & clean.keys():
        clean[name] = os.pathsep.join(
            folder
            for folder in clean[name].split(os.pathsep)
            if not any(map(Path(folder).is_relative_to, builds))
        )
    # Open MPI asks for these in a container, and on fewer cores than ranks.
    clean["OMPI_ALLOW_RUN_AS_ROOT"] = clean["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1"
    clean["OMPI_MCA_rmaps_base_oversubscribe"] = clean["OMP_NUM_THREADS"] = "1"
    return {**clean, **{name: str(value) for name, value in extra.items()}}


def shell(script, folder, succeeds=True, **variables):
    """Runs bash in the user's environment, and returns all that it printed."""
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script],
        cwd=folder,
        env=user_environment(**variables),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=3600,
    )
    assert (done.returncode == 0) == succeeds, done.stdout[-6000:]
    # A failure must be an exit, not a signal.
    assert 0 <= done.returncode < 126, done.stdout[-6000:]
    return done.stdout


def copy_checkout(to):
    """A repository of the working tree's files, without what was built from them."""
    nested = shutil.ignore_patterns(".git", "out", "__pycache__", ".*_cache")

    def ignored(folder, names):
        builds = [name for name in names if Path(folder) == ROOT and name.startswith("build")]
        return {*nested(folder, names), *builds}

    shutil.copytree(ROOT, to, ignore=ignored)
    shell("git init -q; git add .; git -c user.name=test -c user.email= commit -qm copy", to)
    return to


def cached(name):
    """An entry of the main build's CMake cache."""
    return re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]


def host_compiler():
    """The command that compiles the loader: it has LAMMPS's headers, and none of our library's."""
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    (command,) = (each["command"] for each in entries if each["file"].endswith("/loader.cpp"))
    return command.split(" -o ")[0]


def assert_pulled_off(table):
    """The last row is the pull-off of the bead-free reference, to 1 % in t and 3 % in force."""
    found = read_csv(table)[-1]
    lines = (DATA / "pulloff_case2.csv").read_text().splitlines()
    rows = [line for line in lines if not line.startswith("#")]
    expected = read_csv(rows)[-1]
    assert abs(found["t"] / expected["t"] - 1) < 0.01
    assert abs(found["force"] / expected["force"] - 1) < 0.03


def run_example(prelude, folder, **variables):
    """Copies the examples and runs the pull-off as the manual says, after `prelude`."""
    shell(prelude + "\n" + manual("Running an example")[0], folder, **variables)
    assert_pulled_off(folder / "my-examples/pulloff/out/case2_exact.csv")


# Two crossed nanotubes, from a table that only LAMMPS_POTENTIALS leads to.
CROSSING = """
units metal
atom_style bond
atom_modify map array
boundary f f f
region box block -99 99 -99 99 -99 99
create_box 1 box bond/types 1 extra/bond/per/atom 2 extra/special/per/atom 6
mass 1 1
{beads}
bond_style zero
bond_coeff 1
pair_style section/disk 10
pair_coeff 1 1 table CNT_10_10.section CNT_10_10
compute piece all section/atom
fix wall all wall/section zlo -10 lj 0.003 3.4 density 0.1 cutoff 10 units box
fix_modify wall energy yes
run 0 post no
print "ENERGY $(pe:%.17g)"
""".format(
    beads="\n".join(
        [f"create_atoms 1 single {10 * i - 41} 1 0" for i in range(9)]
        + [f"create_atoms 1 single 2 {10 * i - 43} 16.7" for i in range(9)]
        + [f"create_bonds single/bond 1 {i} {i + 1}" for i in range(1, 18) if i != 9]
    )
)


def energy_in(output):
    return float(re.search(r"^ENERGY (\S+)", output, re.M)[1])


def assert_same_crossing(command, folder, **variables):
    """`command`, given in.crossing, finds the energy that the checkout's own build finds."""
    (folder / "in.crossing").write_text(CROSSING)
    ours = shell('source "$B/env.sh"; lmp -in in.crossing', folder, B=BUILD)
    assert energy_in(ours) < 0
    theirs = shell(command, folder, **variables)
    assert abs(energy_in(theirs) / energy_in(ours) - 1) < 1e-10
