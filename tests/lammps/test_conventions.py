"""What LAMMPS users expect of any style: exclusions, integrators, tallies and fresh starts."""

import os
import subprocess
import sys

import numpy as np
import pytest

from tests.support.fibres import tangle
from tests.support.host import needs
from tests.support.models import (
    DISK,
    FIXED,
    FLOOR,
    LJ,
    PAIRS,
    every_model,
    every_model_always,
    every_pair,
)
from tests.support.paths import PRELOAD
from tests.support.refusals import refusal
from tests.support.runs import run
from tests.support.states import assert_same, measure, probe, states
from tests.support.systems import BOX, HEATED, SPRINGS, TANGLE, WRAPPED, set_places, system


@every_model_always
@pytest.mark.parametrize("option", ["", "pair_modify nofdotr\n"], ids=["fdotr", "nofdotr"])
def test_pressure_is_the_energys_slope_and_atoms_sum_to_totals(tmp_path, model, option):
    """The strain is about the wall's plane, which so stays in place."""
    beads = WRAPPED.but(tilt=(5, 0, 0))
    got = measure(tmp_path, beads, model.commands() + option, ranks=2)
    assert got.energies.sum() == pytest.approx(got.energy, rel=1e-12)
    assert -got.stresses.sum(axis=0) == pytest.approx(got.virial, rel=1e-9)

    deck = TANGLE.read(tmp_path) + model.commands(FIXED) + option + probe()
    for along, by in [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)]:
        shifts = 1e-6 * np.outer((TANGLE.places + [0, 0, 7.7])[:, by], np.eye(3)[along])
        deck += set_places(TANGLE.places + shifts) + probe()
        deck += set_places(TANGLE.places - shifts) + probe()
    rest, *strained = states(tmp_path, deck)
    energies = np.array([each.energy for each in strained]).reshape(6, 2)
    slopes = (energies[:, 1] - energies[:, 0]) / 2e-6
    assert np.abs(slopes - rest.virial).max() < 1e-6 * np.abs(rest.virial).max()


@every_pair
def test_neigh_modify_exclude(tmp_path, model):
    def only(*kept):
        fibres = system([tangle()[k] for k in kept], half=BOX, atom_types=2)
        return measure(tmp_path, fibres, model.commands(FIXED)).energy

    whole = only(0, 1, 2, 3)
    want = [only(0, 3) + only(1, 2), whole - only(0, 1), whole, 0]
    deck = TANGLE.read(tmp_path) + model.commands(FIXED)
    deck += "group a molecule 1\ngroup b molecule 2\n"
    for rule in ("type 1 2", "group a b", "molecule/intra all", "molecule/inter all"):
        deck += f"neigh_modify exclude none exclude {rule}\n" + probe()
    assert [got.energy for got in states(tmp_path, deck)] == pytest.approx(want, rel=1e-10)


@needs("RIGID")
@every_model
@pytest.mark.parametrize("fix", ["rigid", "rigid/small"])
def test_rigid_fibres(tmp_path, model, fix):
    commands = model.commands(FIXED) + "comm_modify cutoff 20\n"
    deck = WRAPPED.read(tmp_path) + commands + "mass * 20\n" + HEATED
    deck += f"neigh_modify exclude molecule/intra all\nfix bodies all {fix} molecule\n"
    deck += "fix_modify bodies virial no\n"
    start, got = states(tmp_path, deck + probe() + probe("run 100", every=100))
    assert np.abs(got.places - start.places).max() > 0.05
    assert_same(got, measure(tmp_path, WRAPPED.but(places=got.places), commands))


@every_model
@pytest.mark.parametrize("newton", ["on", "off", "off on", "on off"])
def test_respa(tmp_path, model, newton):
    """With one inner step for each outer one, rRESPA follows the path of velocity Verlet."""
    commands = SPRINGS + model.commands(FIXED)
    deck = f"newton {newton}\n" + WRAPPED.read(tmp_path) + commands + HEATED + "fix 1 all nve\n"
    steps = probe("run 60", every=60)
    verlet = states(tmp_path, deck + steps)[0]
    for levels in ("2 1 bond 1 pair 2", "3 1 1 bond 1 pair 2"):
        assert_same(states(tmp_path, deck + f"run_style respa {levels}\n" + steps)[0], verlet)
    got = states(tmp_path, deck + "run_style respa 3 2 3 bond 1 pair 2\n" + steps)[0]
    assert_same(got, measure(tmp_path, WRAPPED.but(places=got.places), commands))


@every_pair
def test_respa_by_sub_style_and_by_distance(tmp_path, model, clean):
    deck = WRAPPED.read(tmp_path) + f"pair_style hybrid/overlay {model.settings()} zero 3\n"
    deck += model.coefficients(model.style) + "pair_coeff * * zero\n"
    got = states(tmp_path, deck + "run_style respa 2 2 hybrid 2 1\n" + probe("run 2", every=2))[0]
    assert got.forces == pytest.approx(clean.forces, abs=1e-10 * np.abs(clean.forces).max())
    deck = WRAPPED.read(tmp_path) + model.commands()
    assert "rRESPA" in refusal(
        run, tmp_path, deck + "run_style respa 2 2 inner 1 3 4 outer 2\nrun 0"
    )


@every_pair
@pytest.mark.parametrize("hybrid", [False, True])
def test_fix_adapt_scales_the_law(tmp_path, model, clean, hybrid):
    name = model.style
    deck = TANGLE.but(atom_types=2 + hybrid).read(tmp_path)
    if hybrid:
        deck += f"pair_style hybrid {model.settings()} zero 3\npair_coeff * 3 zero\n"
    deck += model.coefficients(name) if hybrid else model.commands()
    deck += "variable ramp equal step/4\n"
    deck += f"fix ramp all adapt 1 pair {name} scale *2 *2 v_ramp reset yes\n"
    deck += probe() + probe("run 3", every=3) + "unfix ramp\n" + probe()
    off, ramped, reset = states(tmp_path, deck)
    assert off.energy == 0 and not off.forces.any()
    assert_same(ramped, clean, 0.75)
    assert_same(reset, clean)


@every_model
def test_styles_given_again_and_clear(tmp_path, model, clean):
    commands = model.commands()
    deck = TANGLE.read(tmp_path) + commands + probe() + commands + probe()
    if model.style:
        deck += f"pair_style {model.settings('sections 1 self no')}\nrun 0\n"
        deck += f"pair_style {model.settings()}\n" + probe()
        deck += "pair_modify shift yes table 0 mix arithmetic neigh/trim no\n" + probe()
    deck += "pair_style lj/cut 9\npair_coeff * * 1 1\nrun 0\n" + commands + probe()
    deck += "clear\n" + TANGLE.read(tmp_path) + commands + probe()
    for got in states(tmp_path, deck):
        assert_same(got, clean)


def test_new_cutoff_and_coefficients_take_effect(tmp_path):
    deck = TANGLE.read(tmp_path) + DISK.commands(potential=LJ)
    deck += "run 0\npair_style section/disk 7\n" + probe()
    deck += DISK.commands(cutoff=7, potential="lj 3 1") + probe()
    longer, stronger = states(tmp_path, deck)
    want = measure(tmp_path, TANGLE, DISK.commands(cutoff=7, potential=LJ))
    assert_same(longer, want)
    assert_same(stronger, want, 3)


@pytest.mark.parametrize(
    "rule, epsilon, sigma",
    [
        ("geometric", 1, np.sqrt(0.9 * 1.2)),
        ("arithmetic", 1, 1.05),
        ("sixthpower", 2 * 1.08**3 / (0.9**6 + 1.2**6), ((0.9**6 + 1.2**6) / 2) ** (1 / 6)),
    ],
)
def test_mixing_rules(tmp_path, rule, epsilon, sigma):
    own = "pair_coeff 1 1 {0} lj 2 0.9 radius 2 density 1\n"
    own += "pair_coeff 2 2 {0} lj 0.5 1.2 radius 1 density 2\n" + f"pair_modify mix {rule}\n"
    deck = TANGLE.read(tmp_path) + "pair_style hybrid section/disk 4\n" + own.format("section/disk")
    deck += probe() + "pair_style section/disk 4\n" + own.format("") + probe()
    deck += f"pair_coeff 1 2 lj {epsilon} {sigma}\n" + probe()
    in_hybrid, mixed, given = states(tmp_path, deck)
    assert_same(mixed, given)
    assert_same(in_hybrid, given)


@every_model
def test_rerun(tmp_path, model):
    commands = SPRINGS + model.commands(FIXED)
    deck = WRAPPED.read(tmp_path) + commands + HEATED + "fix 1 all nve\n"
    deck += "dump path all custom 50 path.test id x y z ix iy iz\n"
    deck += "dump_modify path format float %.17g\n" + probe("run 100", every=100)
    want = states(tmp_path, deck)[0]
    deck = (
        WRAPPED.read(tmp_path) + commands + probe("rerun path.test dump x y z ix iy iz", every=100)
    )
    assert_same(states(tmp_path, deck)[0], want)


@needs("PHONON")
@every_pair
def test_dynamical_matrix_sees_cross_linked_beads(tmp_path, model):
    """That command builds its neighbour lists without calling any fix."""
    matrices = []
    for beads in (TANGLE, TANGLE.with_bonds([2, 4, 12])):
        deck = beads.read(tmp_path) + model.commands("bondtypes 1") + "group two id 5 13\n"
        run(tmp_path, deck + "dynamical_matrix two regular 1e-5 file matrix.test\n")
        matrices.append(np.loadtxt(tmp_path / "matrix.test"))
    assert matrices[0].any()
    assert matrices[1] == pytest.approx(matrices[0], abs=1e-6)


@needs("MC")
@every_pair
def test_types_swapped_during_a_run(tmp_path, model):
    deck = TANGLE.read(tmp_path) + model.commands(FIXED)
    deck += "fix swap all atom/swap 1 5 7 1e9 ke no types 1 2\n" + probe("run 2", 2, "type")
    got = states(tmp_path, deck)[0]
    types = got.extra[:, 0].astype(int)
    assert (types != TANGLE.types).any()
    assert_same(got, measure(tmp_path, TANGLE.but(types=types), model.commands(FIXED)))


@every_pair
@pytest.mark.parametrize(
    "command, named",
    [
        ("compute 1 all group/group all", "group/group"),
        ("compute 1 all pair/local eng", "pair/local"),
        ("pair_write 1 1 10 r 1 5 table.test KEY", "pair_write"),
    ],
)
def test_commands_for_point_pairs_are_refused(tmp_path, model, command, named):
    deck = TANGLE.read(tmp_path) + model.commands() + command + "\nrun 0\n"
    assert named in refusal(run, tmp_path, deck)


@every_pair
def test_compute_section_atom_is_current_or_refuses(tmp_path, model):
    deck = TANGLE.read(tmp_path) + model.commands() + "compute s all section/atom\n"
    want, idle = states(
        tmp_path, deck + probe(extra="c_s[*]") + "pair_modify compute no\n" + probe(extra="c_s[*]")
    )
    alone = states(tmp_path, deck + "pair_modify compute no\n" + probe("run 2", 2, "c_s[*]"))[0]
    write = "write_dump all custom later.test c_s[*] modify sort id format float %.17g header no\n"
    run(tmp_path, deck + "run 0\nwrite_data unused.data\n" + write)
    for got in (idle.extra, alone.extra, np.loadtxt(tmp_path / "later.test")):
        assert got == pytest.approx(want.extra, abs=1e-10)
    for change in (
        "displace_atoms two move 0 0 1",
        "delete_bonds two multi",
        "set group two type 2",
    ):
        changed = deck + f"run 0\ngroup two id 4 5\n{change}\n" + write
        assert "run 0" in refusal(run, tmp_path, changed)


TWO_INSTANCES = """
import sys
from lammps import lammps

decks = [open(name).read() for name in sys.argv[1:]]
both = [lammps(cmdargs=["-log", "none", "-screen", "none"]) for _ in decks]
for instance, deck in zip(both, decks):
    instance.commands_string(deck)
for _ in decks:
    for instance in both:
        instance.command("run 1")
        print("ENERGY", repr(instance.get_thermo("pe")))
    both.pop(0).close()
"""


def test_two_instances_in_one_process(tmp_path):
    pytest.importorskip("lammps", reason="this LAMMPS has no Python module")
    want = []
    for model in PAIRS:
        commands = model.commands() + FLOOR.fix()
        want.append(measure(tmp_path, TANGLE, commands).energy)
        (tmp_path / model.name).write_text(TANGLE.read(tmp_path) + commands)
    command = [sys.executable, "-c", TWO_INSTANCES, *(model.name for model in PAIRS)]
    env = {**os.environ, **PRELOAD}
    output = subprocess.check_output(command, cwd=tmp_path, env=env, text=True, timeout=120)
    got = [float(text.split()[1]) for text in output.splitlines() if text.startswith("ENERGY")]
    assert got == pytest.approx([*want, want[1]], rel=1e-10)
