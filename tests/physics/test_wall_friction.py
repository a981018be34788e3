"""Friction between fibres and walls."""

import numpy as np
import pytest

from tests.support.fibres import line
from tests.support.friction import REPULSIVE, dragged, heading
from tests.support.runs import run, show
from tests.support.states import probe, states
from tests.support.systems import system

# The wall's normal force, the work dissipated, the energy stored, and the friction on the wall.
OUTPUTS = tuple(f"f_wall[{n}]" for n in range(1, 7))


def over_wall(folder, fibre, words, shape="radius 2", position=0, **options):
    deck = system([fibre], half=(40, 40, 40)).but(**options).read(folder)
    deck += "pair_style zero 12\npair_coeff * *\n"
    deck += f"fix wall all wall/section zlo {position} {words} cutoff 4 {shape} units box\n"
    return deck + "fix_modify wall energy yes virial yes\n"


@pytest.mark.parametrize("shape, half", [("radius 2", 2), ("size 4 2 axis 0 0 1", 1)])
@pytest.mark.parametrize("beads, way, gap", [(11, 0, 0.55), (4, 90, 0.6), (30, 230, 0.73)])
def test_a_fibre_slides_at_tau_length_and_mu_load(tmp_path, shape, half, beads, way, gap):
    """It passes through the periodic boundaries. In the last case it pulls on the wall."""
    fibre = line([25, 39, half + gap], heading(20), 30, beads)
    deck = over_wall(tmp_path, fibre, "lj 1 1 friction 0.1 3 damping 0.4", shape, boundary="p p f")
    rows = run(tmp_path, deck + dragged(heading(way), 8, group="all", shown=OUTPUTS), ranks=2).rows
    want = 30 * (3 + 0.4 * 5) - 0.1 * rows[:, :1]
    assert rows[:, 3:] == pytest.approx(want * heading(way), rel=1e-4, abs=1e-6)
    assert np.diff(rows[:, 1]) == pytest.approx(want[1:, 0], rel=1e-4)


@pytest.mark.parametrize("rise", [10, 45, 90])
def test_an_end_slides_at_mu_load(tmp_path, rise):
    way = np.array([np.cos(np.radians(rise)), 0, np.sin(np.radians(rise))])
    fibre = line(10 * way + [0, 0, 0.7 + 2 * way[0]], way, 20, 6)
    deck = over_wall(tmp_path, fibre, f"{REPULSIVE} friction 0.3 0")
    row = run(tmp_path, deck + dragged(heading(70), group="all", shown=OUTPUTS)).rows[0]
    assert row[0] < -1 and row[3:] == pytest.approx(-0.3 * row[0] * heading(70), rel=1e-6)


def test_a_moving_wall_grips_by_its_present_load(tmp_path):
    deck = "variable rising equal 0.001*step\n"
    fibre = line([0, 0, 3], [1, 0, 0], 30, 9)
    deck += over_wall(tmp_path, fibre, f"{REPULSIVE} friction 0.3 0", position="v_rising")
    rows = run(tmp_path, deck + dragged([0.5, 0, 0], 6, group="all", shown=OUTPUTS)).rows
    assert rows[-1, 0] < 3 * rows[0, 0] < 0 and rows[:, 3] == pytest.approx(-0.3 * rows[:, 0])


def on_floor(folder):
    deck = over_wall(
        folder, line([0, 0, 2.65], [1, 0, 0], 16, 5), "lj 1 1 friction 0.3 0.5", atom_style="angle"
    )
    deck += "angle_style cosine\nangle_coeff 1 5000\n"
    return deck + "bond_style harmonic\nbond_coeff * 1000 4\nmass * 10\ntimestep 0.005\n"


def test_a_fibre_holds_at_nine_tenths_of_its_limit_across_a_restart(tmp_path):
    limit = 0.3 * 10 + 0.5 * 16

    def loaded(pull):
        return f"variable pull equal {pull}\nfix load all addforce 0 v_pull -2\nfix move all nve\n"

    deck = on_floor(tmp_path)
    wall = deck[deck.index("fix wall") : deck.index("fix_modify")]
    place, steady = show("xcm(all,y)"), loaded(0.9 * limit / 5)
    deck += loaded(0) + "fix calm all viscous 30\nrun 4000\nunfix calm\n"
    deck += loaded(f"ramp(0,{0.9 * limit / 5})") + "run 4000\n" + steady + place
    deck += "run 50000\nwrite_restart half\nclear\nread_restart half\npair_coeff * *\n" + wall
    deck += steady + "run 50000\n" + place + loaded(1.1 * limit / 5) + "run 1000\n" + place
    start, held, pulled = run(tmp_path, deck).rows[:, 0]
    assert abs(held - start) < 1e-3 and pulled - held > 0.03


def test_a_thrown_fibre_stops_and_its_energy_is_accounted_for(tmp_path):
    deck = on_floor(tmp_path) + "velocity all set 0.4 0.3 0\nfix move all nve\nrun 0\n"
    row = show("pe+ke+f_wall[2]+f_wall[3]", "f_wall[2]", "vcm(all,x)")
    rows = run(tmp_path, deck + row + 8 * ("run 200 post no\n" + row)).rows
    assert abs(rows[-1, 2]) < 0.02 and rows[-1, 1] > 0.95 * 50 * 0.5**2 / 2
    assert np.ptp(rows[:, 0]) < 2e-3 * rows[-1, 1]


def test_friction_shears_the_virial_from_the_wall(tmp_path):
    deck = over_wall(tmp_path, line([0, 0, 2.7], [1, 0, 0], 16, 5), "lj 1 1 friction 0 2")
    deck += dragged([0.3, 0.4, 0], group="all", shown=OUTPUTS)
    state = states(tmp_path, deck + probe())[0]
    assert state.virial[4:] == pytest.approx(-2.7 * 32 * np.array([0.6, 0.8]), rel=1e-6)
    assert -state.stresses.sum(axis=0) == pytest.approx(state.virial, abs=1e-8)
