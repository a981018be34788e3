"""Released flags and seeds keep giving the files that they gave in version 0.1.0."""

import hashlib

import pytest

from tests.support.command import section

# The start of the SHA-256 of the data file and the coefficients together. Never remake these.
RELEASED = """
48612bf16518 pair --radius=1 --length=20 --gap=0.1 --radius2=2 --length2=6 --shift=1
0e5c33941f2a pair --size=3,1 --length=20 --gap=0.1 --periodic=x --one-type --atom-style=full
86f6f5f0114c bundle --radius=1 --inner=0.5 --length=20 --gap=0.1 --fibres=23 --mass-density=3
60fcb4bc78e2 bundle --shell=6.785 --length=200 --gap=3.15 --fibres=24 --periodic=xyz
779556e3f570 bundle --size=3,1 --length=20 --gap=0.5 --grid=3,2 --beads=7 --margin=4
bb42fec61de0 mat --radius=1 --length=60 --box=200,200,30 --fraction=0.05 --seed=4
5821ebe0b754 mat --radius=1 --length=20 --box=9,11,13 --fibres=4 --tilt=90 --seed=2
ae0dfda95d8a mat --shell=1 --length=20 --box=40,40,9 --fibres=25 --tilt=30 --periodic=xy --gap=0.3
07e7dd3f117b mat --size=3,0.5 --length=12 --box=30,30,4 --fraction=0.12 --gap=0.1
fadbdf5ff561 curves in.csv --radius=0.5
aa099ed663b1 curves in.csv --radius=0.5 --smooth --scale=1,2,3 --spacing=1.7 --columns=1,3,2,4
"""


@pytest.mark.parametrize("line", RELEASED.strip().splitlines())
def test_released_flags_give_the_released_files(tmp_path, line):
    checksum, arguments = line.split(" ", 1)
    rows = [
        f"{f},{i},{(i * i + f) % 7 / 4},{3 * f + i % 3 / 8},{1 + f}\n"
        for f in range(3)
        for i in range(0, 40, 3)
    ]
    (tmp_path / "in.csv").write_text("fibre,x,y,z,radius\n" + "".join(rows))
    section(tmp_path, f"build {arguments} --young=7 --output=a")
    written = (tmp_path / "a").read_bytes() + (tmp_path / "a.coeffs").read_bytes()
    assert hashlib.sha256(written).hexdigest()[:12] == checksum
