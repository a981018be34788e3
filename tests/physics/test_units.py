"""The same physics in every units style."""

import numpy as np

from tests.support.models import every_model_always, wall_fix
from tests.support.states import assert_same, measure
from tests.support.systems import WRAPPED

# Sigma and epsilon in each style's own units, and the pressure that one energy per volume is.
UNITS = {
    "lj": (2.3e-4, 5e9, 1),
    "real": (3.4, 0.066, 68568.415),
    "metal": (3.4, 0.00284, 1.6021765e6),
    "nano": (0.34, 0.455, 1),
    "micro": (3.4e-4, 4.55e-7, 1),
    "si": (3.4e-10, 4.55e-22, 1),
}


def in_units(folder, model, units, sigma, epsilon, pressure):
    """The state of the tangle, all of one material, in units of sigma and epsilon."""
    sizes = {"places": sigma * WRAPPED.places, "half": np.multiply(sigma, WRAPPED.half)}
    beads = WRAPPED.but(units=units, **sizes)
    material, density = f"lj {epsilon} {sigma}", sigma**-3
    if units in ("si", "real"):
        material = f"power 6 {-4 * epsilon * sigma**6} 12 {4 * epsilon * sigma**12}"
    shape = f"size {4 * sigma} {3 * sigma}" if model.name == "rect" else f"radius {1.5 * sigma}"
    if model.style:
        commands = f"pair_style {model.settings(cutoff=4 * sigma)}\n"
        commands += f"pair_coeff * * {material} {shape} density {density}\n"
    else:
        commands = f"pair_style zero {8 * sigma}\npair_coeff * *\n" + wall_fix(
            f"zlo {-7.2 * sigma} {material} density {density} cutoff {14 * sigma} "
            f"{shape} fibre_density {density} units box"
        )
    got = measure(folder, beads, commands + f"neighbor {sigma} bin\n")
    assert not got.result.warnings()
    return got.but(
        energy=got.energy / epsilon,
        virial=got.virial / (epsilon * pressure),
        forces=got.forces / (epsilon / sigma),
        energies=got.energies / epsilon,
        stresses=got.stresses / (epsilon * pressure),
    )


@every_model_always
def test_unit_styles(tmp_path, model):
    want = in_units(tmp_path, model, "lj", 1, 1, 1)
    for units, scales in UNITS.items():
        assert_same(in_units(tmp_path, model, units, *scales), want)
