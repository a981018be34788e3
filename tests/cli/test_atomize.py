"""section atomize."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from tests.support.command import section
from tests.support.data_files import centre_line, make, rows_of, shown_by_lammps
from tests.support.examples import needs_film, unpack_film
from tests.support.manual import run_page
from tests.support.paths import ROOT
from tests.support.refusals import refusal

ATOMIZE = "atomize beads.data"
EVEN = f"{ATOMIZE} --radius=1 --density=3 --fill=even"


def rod(folder, length, options=""):
    build = f"build bundle --radius=1 --gap=1 --fibres=1 --beads=5 --length={length} {options}"
    return make(folder, build, "beads.data")


def write_beads(folder, beads, bonds=None, box="", order=None, row="{} 0 1 {} {} {}", head="Atoms"):
    """Bead i gets the ID 3 i + 2. A bond is two indices and a type."""
    bonds = bonds or [(i, i + 1, 1) for i in range(len(beads) - 1)]
    box = box or "".join(f"-99 99 {k}lo {k}hi\n" for k in "xyz")
    atoms = "\n".join(row.format(3 * i + 2, *beads[i]) for i in order or range(len(beads)))
    links = "\n".join(f"{n + 1} {t} {3 * i + 2} {3 * j + 2}" for n, (i, j, t) in enumerate(bonds))
    (folder / "beads.data").write_text(
        f"beads\n\n{len(beads)} atoms\n{len(bonds)} bonds\n1 atom types\n2 bond types\n{box}\n"
        f"{head}\n\n{atoms}\n\nBonds\n\n{links}\n"
    )


def helix(count=30):
    angles = np.linspace(0, 7, count)
    return np.column_stack([6 * np.cos(angles), 6 * np.sin(angles), 2 * angles])


@pytest.mark.parametrize(
    ("shape", "area", "across", "up"),
    [
        ("--radius=2", 4 * np.pi, 1, 1),
        ("--radius=2 --inner=1", 3 * np.pi, 1.25, 1.25),
        ("--shell=2", 4 * np.pi, 2, 2),
        ("--size=3,1.3", 3.9, 9 / 12, 1.69 / 12),
    ],
)
def test_an_even_filling_has_the_count_and_moments_of_the_body(tmp_path, shape, area, across, up):
    rod(tmp_path, 11)
    atoms = make(tmp_path, f"{ATOMIZE} {shape} --density=3.7 --refine=2 --fill=even").position
    assert len(atoms) == round(3.7 * area * 11 * (4 if "shell" in shape else 8))
    assert atoms.mean(axis=0) == approx([5.5, 0, 0], abs=1e-3)
    assert atoms.var(axis=0) == approx([121 / 12, across, up], rel=1e-3)


def test_even_fillings_converge_to_the_attraction_of_two_cylinders(tmp_path):
    radius, distance, length = 1, 2.5, 3

    def ring(u):
        """The r^-6 energy per length of two lines, summed over shifts of size u."""
        lens = 2 * np.arccos(u / 2) - u * np.sqrt(1 - u * u / 4)
        lines = quad(
            lambda a: (distance**2 + u * u + 2 * distance * u * np.cos(a)) ** -2.5, 0, np.pi
        )
        return lens * u * 2 * lines[0] * 3 * np.pi / 8

    exact = length * quad(ring, 0, 2 * radius)[0]
    pair = f"build pair --radius=1 --gap=0.5 --length={length} --periodic=x --beads=4 --shift=0.3"
    make(tmp_path, pair, "beads.data")
    errors = []
    for refine in (2, 4, 5):
        one, other = make(
            tmp_path, f"{ATOMIZE} --radius=1 --density=1 --fill=even --refine={refine}"
        ).fibres()
        squares = (cdist(one, other + [n * length, 0, 0], "sqeuclidean") for n in range(-4, 5))
        weight = (np.pi * length) ** 2 / (len(one) * len(other))
        errors.append(abs(weight * sum((1 / s / s / s).sum() for s in squares) / exact - 1))
    assert errors[2] < errors[1] < errors[0] and errors[1] < 1e-2 and errors[2] < 2e-3


@pytest.mark.parametrize(("fill", "spacing", "count"), [("fcc", 2 ** (1 / 6), 12), ("sc", 1, 6)])
@pytest.mark.parametrize("lie", ["", "--orient=1,2,-3 --spin=20", "--orient=0,0,1", "--seed=5"])
def test_a_crystal_is_perfect_and_fills_the_body(tmp_path, fill, spacing, count, lie):
    rod(tmp_path, 40)
    report = section(tmp_path, f"{ATOMIZE} --radius=4 --density=1 --fill={fill} {lie}")
    atoms = rows_of(report.stdout, "Atoms")[:, 3:6]
    radial, tree = np.hypot(atoms[:, 1], atoms[:, 2]), cKDTree(atoms)
    assert radial.max() < 4 + 1e-7 and atoms[:, 0].min() >= 0 and atoms[:, 0].max() <= 40
    assert not tree.query_pairs(spacing - 1e-9)
    deep = atoms[(radial < 4 - spacing - 1e-6) & (abs(atoms[:, 0] - 20) < 18.8)]
    assert set(tree.query_ball_point(deep, spacing + 1e-9, return_length=True)) == {count + 1}
    effective = float(report.stderr.split("radius ")[1].split()[0])
    assert np.pi * effective**2 * 40 == approx(len(atoms)) and effective == approx(4, rel=0.04)


def test_a_prism_on_lattice_planes_and_an_endless_crystal_are_whole(tmp_path):
    rod(tmp_path, 10)
    assert len(make(tmp_path, f"{ATOMIZE} --size=4,2 --density=4").position) == 4 * 80
    rod(tmp_path, 20, "--periodic=x")
    data = make(tmp_path, f"{ATOMIZE} --radius=3 --density=1 --orient=1,1,1")
    near = cKDTree(data.wrapped - data.low, boxsize=data.size).query(data.wrapped - data.low, 13)[0]
    core = np.hypot(*data.wrapped[:, 1:].T) < 1.7
    assert near[core, 1:] == approx(2 ** (1 / 6), rel=0.04)


@pytest.mark.parametrize(("n", "m"), [(10, 10), (17, 0), (12, 6)])
@pytest.mark.parametrize("lie", ["", "--seed=3"])
def test_every_atom_of_an_endless_tube_has_three_bonds(tmp_path, n, m, lie):
    square = n * n + n * m + m * m
    period = 3 * 1.421 * np.sqrt(square) / np.gcd(2 * n + m, 2 * m + n)
    rod(tmp_path, 7 * period, "--periodic=x")
    data = make(tmp_path, f"{ATOMIZE} --tube={n},{m} {lie}")
    radius = 1.421 * np.sqrt(3 * square) / (2 * np.pi)
    assert np.hypot(*data.wrapped[:, 1:].T) == approx(radius)
    assert len(data.type) / (2 * np.pi * radius * 7 * period) == approx(0.381, abs=3e-4)
    near = cKDTree(data.wrapped - data.low, boxsize=data.size).query(data.wrapped - data.low, 5)[0]
    assert near[:, 1:4] == approx(1.421, rel=3e-3) and near[:, 4].min() > 2.4
    assert n != m or radius == approx(6.785, abs=5e-4)


def test_a_seed_turns_and_slides_each_tube_on_its_own(tmp_path):
    period = 1.421 * np.sqrt(3)
    pair = f"--shell=6.785 --length={6 * period} --beads=4 --gap=3 --periodic=x"
    make(tmp_path, f"build pair {pair}", "beads.data")
    phases = []
    for seed in range(40):
        for tube in np.split(make(tmp_path, f"{ATOMIZE} --tube=10,10 --seed={seed}").position, 2):
            x, y, z = tube[0] - [0, *tube.mean(axis=0)[1:]]
            phases.append([10 * np.arctan2(z, y), 4 * np.pi * x / period])
    first, second = np.exp(1j * np.array(phases[::2])), np.exp(1j * np.array(phases[1::2]))
    for spread in (first, second, first / second):
        assert np.abs(spread.mean(axis=0)).max() < 3 / np.sqrt(40)


def test_atoms_keep_their_sections_on_a_helix_without_twist(tmp_path):
    write_beads(tmp_path, helix())
    shape = "--tube=4,4 --bond=0.3"
    bent = make(tmp_path, f"{ATOMIZE} {shape}").position
    line = centre_line(helix(), 20001)[1:-1]
    line = np.vstack([helix()[0], line, helix()[-1]])
    steps = np.diff(line, axis=0)
    tangents = steps / np.linalg.norm(steps, axis=1)[:, None]
    arc = np.concatenate([[0], np.cumsum(np.linalg.norm(steps, axis=1))])
    ups, up = [], np.array([0, 0, 1.0])
    for tangent in tangents:
        up = up - tangent * (up @ tangent)
        ups.append(up := up / np.linalg.norm(up))
    rod(tmp_path, arc[-1])
    along, across, height = make(tmp_path, f"{ATOMIZE} {shape}").position.T
    at = np.searchsorted(arc, along) - 1
    up, tangent = np.array(ups)[at], tangents[at]
    centre = line[at] + (along - arc[at])[:, None] * tangent
    assert bent == approx(
        centre + across[:, None] * np.cross(up, tangent) + height[:, None] * up, abs=5e-4
    )


def test_a_warped_ring_closes_its_honeycomb(tmp_path):
    angles = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    swell = 60 + 12 * np.cos(2 * angles)
    ring = np.column_stack(
        [swell * np.cos(angles), swell * np.sin(angles), 14 * np.sin(2 * angles)]
    )
    write_beads(tmp_path, ring, [(i, (i + 1) % 90, 1) for i in range(90)])
    atoms = make(tmp_path, f"{ATOMIZE} --tube=5,5").position
    near = cKDTree(atoms).query(atoms, 5)[0]
    assert near[:, 1:4] == approx(1.421, rel=0.11) and near[:, 4].min() > 2.1


def test_a_ribbon_keeps_its_height_along_the_axis(tmp_path):
    write_beads(tmp_path, helix(12)[:8, [2, 0, 1]] * [0, 1, 1])
    atoms = make(tmp_path, f"{ATOMIZE} --size=2,0.6 --axis=2,0,0 --density=99 --fill=even").position
    assert atoms[:, 0].var() == approx(0.6**2 / 12, rel=1e-6)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Atoms", "{} 0 1 -0.5 {} {} {}"),
        ("Atoms # full", "{} 0 1 0 {} {} {} 0 0 0"),
        ("Masses\n\n1 1\n\natoms # bond", "\t{}\t0 1 {} {} {} # bead\r"),
        ("Atom Type Labels\n\n1 C\n\nPair Coeffs # zero\n\n1\n\nAtoms", "{} 0 C {} {} {}"),
    ],
)
def test_the_order_of_beads_comes_from_the_bonds(tmp_path, head, row):
    write_beads(tmp_path, helix())
    clean = make(tmp_path, EVEN).text
    random = np.random.default_rng(3)
    chain = [0, *(1 + random.permutation(29))]
    bonds = [(*random.permutation(chain[i : i + 2]), 1) for i in random.permutation(29)]
    bonds += [(chain[3], chain[20], 2), bonds[0]]
    beads = helix()[np.argsort(chain)]
    write_beads(tmp_path, beads, bonds, order=list(random.permutation(30)), row=row, head=head)
    assert make(tmp_path, f"{EVEN} --bondtypes=1").text == clean
    assert "--bondtypes" in refusal(make, tmp_path, EVEN)


@pytest.mark.parametrize("general", [False, True])
def test_a_fibre_is_unwrapped_in_a_triclinic_box(tmp_path, general):
    write_beads(tmp_path, helix())
    free = make(tmp_path, EVEN).position
    edges = np.array([[9, general, 0], [3, 8, 0], [-2, 1, 7]])
    box = "0 9 xlo xhi\n0 8 ylo yhi\n0 7 zlo zhi\n3 -2 1 xy xz yz\n"
    if general:
        box = "9 1 0 avec\n3 8 0 bvec\n-2 1 7 cvec\n0 0 0 abc origin\n"
    wrapped = (helix() @ np.linalg.inv(edges) % 1) @ edges
    write_beads(tmp_path, wrapped, box=box)
    section(tmp_path, f"{EVEN} --output=twin.data")
    atoms = rows_of((tmp_path / "twin.data").read_text(), "Atoms")
    assert atoms[:, 3:6] + atoms[:, 6:] @ edges == approx(free + wrapped[0] - helix()[0], abs=1e-9)
    deck = 'atom_style molecular\nread_data twin.data\nprint "ROW $(atoms) $(vol)"\n'
    assert shown_by_lammps(tmp_path, deck) == approx([len(free), np.linalg.det(edges)])


def test_a_shrunk_box_grows_to_hold_the_atoms(tmp_path):
    box = "-0.01 9.01 xlo xhi\n-0.01 0.31 ylo yhi\n-0.01 0.01 zlo zhi\n"
    write_beads(tmp_path, [(0, 0, 0), (3, 0.3, 0), (6, 0, 0), (9, 0.3, 0)], box=box)
    data = make(tmp_path, f"{EVEN} --boundary=sss")
    assert make(tmp_path, EVEN).position == approx(data.position)
    assert np.all((data.wrapped > data.low) & (data.wrapped < data.low + data.size))


def test_lammps_reads_the_twin_of_an_unequal_pair_that_it_wrote(tmp_path):
    section(tmp_path, "build pair --radius=1 --radius2=2 --gap=1 --length=8 --young=1 --output=a")
    deck = "atom_style molecular\nread_data a\ninclude a.coeffs\nwrite_data beads.data\n"
    shown_by_lammps(tmp_path, deck)
    section(tmp_path, f"{EVEN} --radius2=2 --atom-style=full --mass=2 --output=twin.data")
    deck = """
        atom_style full
        boundary f f f
        read_data twin.data
        group one molecule 1
        group two type 2
        print "ROW $(count(one)) $(mass(two)) $(xcm(two,y))"
    """
    assert shown_by_lammps(tmp_path, deck) == approx([75, 2 * 302, 4], rel=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("3 atoms", "4 atoms", "3 of its 4 atoms"),
        ("3 atoms", "3000000000 atoms", "line 3: the number of atoms"),
        ("2 1 5 8\n", "", "1 of its 2 bonds"),
        ("2 1 5 8", "2 1 5 9", "no atom 9"),
        ("2 1 5 8", "2 1 5 5", "bonded to itself"),
        ("2 1 5 8", "2 3 5 8", "bond type"),
        ("8 0 1 8 0 0", "5 0 1 8 0 0", "also on line"),
        ("8 0 1 8 0 0", "8 0 1 nan 0 0", "expected a number"),
        ("8 0 1 8 0 0", "8 0 1 8 0", "5 columns"),
        ("8 0 1 8 0 0", "8 0 1 4 0 0", "two beads in one place"),
        ("8 0 1 8 0 0", "8 0 1 1 0 0", "folds back"),
        ("Atoms", "Atoms # sphere", "atom style sphere"),
        ("Atoms", "Atoms # full", "do not fit atom style full"),
        ("-99 99 xlo", "99 -99 xlo", "inside out"),
    ],
)
def test_a_bad_data_file_is_refused(tmp_path, old, new, cause):
    write_beads(tmp_path, [(0, 0, 0), (4, 0, 0), (8, 0, 0)])
    path = tmp_path / "beads.data"
    path.write_text(path.read_text().replace(old, new))
    assert cause in refusal(make, tmp_path, EVEN)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--radius=1", "--density is required"),
        ("--radius=1 --density=1e9", "more than the limit"),
        ("--radius=1 --density=1e-9 --fill=even", "too small to hold an atom"),
        ("--radius=1 --density=1e-9", "a lattice"),
        ("--shell=1 --density=1 --fill=fcc", "--tube"),
        ("--tube=10,10 --radius=1", "sets the shape"),
        ("--tube=3,4", "M no larger"),
        ("--size=1,1 --density=1 --axis=1,0,0", "another --axis"),
        ("--radius=1 --density=1 --bondtypes=2", "--bondtypes"),
        ("--radius=1 --density=1 --seed=1 --orient=1,1,1", "not both"),
    ],
)
def test_bad_options_are_refused(tmp_path, options, cause):
    rod(tmp_path, 10)
    assert cause in refusal(make, tmp_path, f"{ATOMIZE} {options}")


@needs_film
def test_the_nanotube_film_is_read_unchanged(tmp_path):
    unpack_film(tmp_path / "beads.data")
    report = section(tmp_path, f"{ATOMIZE} --shell=6.785 --density=0.001 --output=/dev/null").stdout
    assert "in 396 fibre(s)" in report
    assert float(report.split("total length ")[1].split()[0]) == approx(79200 * 10, rel=1e-3)


def test_the_manual_page_runs(tmp_path):
    outputs = run_page(tmp_path, ROOT / "docs/section_atomize.md", shell="sh -e")
    assert len(outputs) >= 3 and "image flags" not in "".join(outputs)
