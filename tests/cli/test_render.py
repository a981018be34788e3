"""The meshes of `section render`, beside closed forms."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.spatial import cKDTree

from tests.reference.poses import any_direction
from tests.reference.surfaces import centre_line
from tests.support.command import section
from tests.support.contacts import wavy_network
from tests.support.fibres import Fibre, endless, line, ring, winding
from tests.support.meshes import render
from tests.support.paths import BUILD
from tests.support.refusals import refusal
from tests.support.scenes import mixed_system
from tests.support.second_lammps import alone, fetching
from tests.support.systems import TANGLE

X, Y, Z = np.eye(3)
OVITO = "3.17.2"


def drawn(folder, fibres, words, **options):
    (folder / "beads.data").write_text(mixed_system(fibres, **options).text())
    return render(folder, f"beads.data {words}")


def polygon(radius, sides=24):
    """The area and the perimeter of the regular one within a circle."""
    angle = np.pi / sides
    return sides * radius**2 * np.sin(2 * angle) / 2, 2 * sides * radius * np.sin(angle)


def on_centre_line(fibre, edges=None, count=20001):
    spline, start, stop = centre_line(fibre, edges)
    return spline(np.linspace(start, stop, count))


def length_of(fibre, edges=None):
    return np.linalg.norm(np.diff(on_centre_line(fibre, edges), axis=0), axis=1).sum()


# The area and the perimeter of each section.
SHAPES = {
    "--radius=2": polygon(2),
    "--radius=2 --sides=7": polygon(2, 7),
    "--radius=2 --inner=1.5": (polygon(2)[0] - polygon(1.5)[0], polygon(2)[1] + polygon(1.5)[1]),
    "--size=3,1": (3, 8),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_straight_fibres_in_any_pose_are_prisms(tmp_path, shape):
    random, (area, perimeter) = np.random.default_rng(1), SHAPES[shape]
    spans = [[0, 5], [0, 1, 5], [0, 3, 4, 9, 10]]
    fibres = [Fibre(np.outer(at, any_direction(random)) + random.normal(size=3)) for at in spans]
    mesh = drawn(tmp_path, fibres, f"{shape} --boundary=fff")
    assert (mesh.open_edges(), mesh.bodies()) == (0, 3)
    assert mesh.volume() == pytest.approx(20 * area, rel=1e-12)
    assert mesh.areas().sum() == pytest.approx(20 * perimeter + 6 * area, rel=1e-12)


@pytest.mark.parametrize("shape", SHAPES)
def test_bent_fibres_and_rings_follow_pappus(tmp_path, shape):
    area, perimeter = SHAPES[shape]
    # That of a torus whose centre line turns by half a side's angle from one section to the next.
    bound = (np.pi / (7 if "sides" in shape else 24)) ** 2 / 6
    saddle = ring(12, 15)
    saddle.points[:, 2] = (
        np.sin(np.arange(15) * 4 * np.pi / 15) + np.cos(np.arange(15) * 2 * np.pi / 5) / 3
    )
    for fibre, ends in ((winding(1, [0, 0, 0], 1, 12, 1), 2), (saddle, 0)):
        mesh, length = drawn(tmp_path, [fibre], shape), length_of(fibre)
        assert (mesh.open_edges(), mesh.euler_number()) == (0, ends * ("inner" not in shape))
        assert mesh.volume() == pytest.approx(length * area, rel=bound)
        assert mesh.areas().sum() == pytest.approx(length * perimeter + ends * area, rel=bound)


def test_vertices_lie_on_the_true_surface(tmp_path):
    fibre = winding(2, [0, 0, 0], 1, 12, 1, rise=0.5)
    near = cKDTree(on_centre_line(fibre))
    distances = near.query(drawn(tmp_path, [fibre], "--radius=1.5").points)[0]
    assert np.sort(distances)[2:] == pytest.approx(1.5, abs=1e-6)


def test_a_ribbon_keeps_its_height_along_the_axis(tmp_path):
    fibre = line([0, 0, 0], Z, 10, 4)
    mesh = drawn(tmp_path, [fibre], "--size=3,1 --axis=1,0,0.5")
    assert np.ptp(mesh.points, axis=0) == pytest.approx([1, 3, 10])
    assert "choose another --axis" in refusal(drawn_again, tmp_path, "--size=3,1")


def drawn_again(folder, words):
    return render(folder, f"beads.data {words}")


def test_a_shell_is_open_at_both_ends(tmp_path):
    mesh = drawn(tmp_path, [line([0, 0, 0], X + Y, 10, 4)], "--shell=2")
    assert mesh.open_edges() == 2 * 24
    assert mesh.areas().sum() == pytest.approx(10 * polygon(2)[1])


def test_a_shape_changes_in_the_middle_of_a_bond(tmp_path):
    fibre = Fibre(np.outer([0, 4, 8, 10, 16], X), np.array([1, 1, 2, 2, 1]))
    mesh = drawn(tmp_path, [fibre], "--radius=2 --size2=3,1")
    assert (mesh.open_edges(), mesh.bodies()) == (0, 3)
    assert mesh.volume() == pytest.approx(9 * polygon(2)[0] + 7 * 3)


DECK = """pair_style hybrid section/disk 4 lj/cut 3
pair_coeff * * section/disk lj 1 1 radius 9 density 1  # replaced below
pair_coeff 1 1 section/disk lj ${eps} 1 &
   radius 2 density ${rho}
if "1" then "pair_coeff 2*3 2*3 section/disk lj 1 1 sphere 3 inner 1 density 1" &
   'pair_coeff 4 4 section/disk lj 1 1 point'
pair_coeff 1 2 section/disk table shell point
"""


def test_particles_and_shapes_from_a_deck(tmp_path):
    (tmp_path / "in.deck").write_text(DECK)
    grafted = Fibre(np.outer([0, 5, 10, 14, 21, 30], X), np.array([1, 1, 1, 2, 3, 4]))
    mesh = drawn(tmp_path, [grafted], "--shapes=in.deck --sides=200 --color=type")
    assert (mesh.open_edges(), mesh.bodies()) == (0, 5)
    assert mesh.volume() == pytest.approx(np.pi * (40 + 2 * 26 * 4 / 3), rel=1e-3)
    assert mesh.areas().sum() == pytest.approx(np.pi * (48 + 2 * 40), rel=1e-3)
    radii = np.linalg.norm(mesh.points[mesh.values == 3] - 21 * X, axis=1)
    assert set(radii.round(9)) == {1, 3}
    assert "1 point(s) have no surface" in mesh.said and "on no fibre" not in mesh.said


def test_a_particle_of_a_hybrid_has_its_shape_on_its_line_with_a_fibre(tmp_path):
    (tmp_path / "in.deck").write_text(
        "pair_coeff 1 1 lj 1 1 radius 2\npair_coeff 1 2 lj 1 1 sphere 1\n"
    )
    fibres = [line([0, 0, 0], X, 10, 3), Fibre(np.array([9 * Y]), 2)]
    mesh = drawn(tmp_path, fibres, "--shapes=in.deck")
    assert np.array_equal(mesh.points, drawn_again(tmp_path, "--radius=2 --sphere2=1").points)
    assert "1 bead(s) on no fibre" in drawn_again(tmp_path, "--radius=2").said


@pytest.mark.parametrize("tilt", [None, (5, 0, -7)])
def test_a_periodic_network_is_cut_to_its_box_and_loses_nothing(tmp_path, tilt):
    half = np.array([18, 17, 16.0])
    fibres, box = (
        wavy_network(1, 40, half),
        {"half": tuple(half), "tilt": tilt, "boundary": "p p p"},
    )
    edges = mixed_system(fibres, **box).edges()
    cut = drawn(tmp_path, fibres, "--radius=0.5", **box)
    whole = drawn_again(tmp_path, "--radius=0.5 --unwrap")
    assert cut.open_edges() == whole.open_edges() == 0 and cut.bodies() > whole.bodies() == 40
    length = sum(length_of(fibre, edges) for fibre in fibres)
    assert cut.volume() == pytest.approx(whole.volume(), rel=1e-9)
    assert cut.volume() == pytest.approx(length * polygon(0.5)[0], rel=0.005)
    outside = np.abs((cut.points + half) @ np.linalg.inv(edges) - 0.5) - 0.5
    assert np.all(outside * 2 * half < 0.5 + 4.5 / 4 + 0.2)
    lines = cKDTree(np.vstack([on_centre_line(fibre, edges, 2001) for fibre in fibres[:-1]]))
    assert lines.query(whole.points[whole.values < 40])[0].max() < 0.51


def test_an_endless_fibre_in_a_face_of_the_box_is_one_body(tmp_path):
    box = {"half": (20, 20, 20), "boundary": "p p p"}
    mesh = drawn(tmp_path, [endless([6, -20, 0], 40, 10)], "--radius=2", **box)
    assert (mesh.open_edges(), mesh.bodies()) == (0, 1)
    assert np.r_[mesh.points.min(0), mesh.points.max(0)] == pytest.approx(
        [-20, -22, -2, 20, -18, 2]
    )


def test_colours_follow_a_column_between_the_beads(tmp_path):
    fibre = Fibre(np.outer([0, 3, 6, 9], X))
    mesh = drawn(tmp_path, [fibre], "--radius=1 --colour=x --range=3,6")
    assert mesh.values == pytest.approx(mesh.points[:, 0])
    lightness = mesh.colours @ [0.3, 0.59, 0.11]
    assert len(set(lightness[mesh.values <= 3])) == len(set(lightness[mesh.values >= 6])) == 1
    assert np.all(np.diff(lightness[np.argsort(mesh.values)]) >= 0) and np.ptp(lightness) > 0.5
    assert "from 1 (dark blue) to 4 (yellow)" in drawn_again(tmp_path, "--radius=1 --color=id").said


def test_both_formats_hold_one_mesh(tmp_path):
    (tmp_path / "beads.data").write_text(TANGLE.text())
    ply, vtk = (render(tmp_path, "beads.data --radius=1", name) for name in ("a.ply", "a.vtk"))
    assert np.array_equal(ply.triangles, vtk.triangles) and np.array_equal(ply.values, vtk.values)
    assert ply.points == pytest.approx(vtk.points, abs=1e-12)
    assert ply.colours == pytest.approx(vtk.colours, abs=1e-3)
    piped = section(tmp_path, "render beads.data --radius=1 --output=- --format=vtk").stdout
    assert piped == (tmp_path / "a.vtk").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--radius=1 --output=a.ply", "which file?"),
        ("beads.data --output=a.ply", "a shape is required"),
        ("beads.data --radius=1", "--output is required"),
        ("beads.data --radius=1 --output=a.png", "must end in .ply or .vtk"),
        ("beads.data --radius=1 --output=beads.data --format=ply", "would be written over"),
        ("beads.data --radius=1 --output=a.ply --sides=2", "from 3 to 1000"),
        ("beads.data --radius=1 --output=a.ply --range=1,1", "two different numbers"),
        ("beads.data --radius=1 --output=a.ply --color=vx", "its columns are id, mol"),
        ("beads.data --radius=1 --output=a.ply --step=3", "it is no dump"),
        ("beads.data --shapes=beads.data --output=a.ply", "no pair_coeff line with a shape"),
        ("beads.data --shapes=in.first --output=a.ply", "atom type 2 has no shape"),
        ("beads.data --shapes=in.variable --output=a.ply", "line 1: radius must be a positive"),
    ],
)
def test_bad_arguments(tmp_path, words, message):
    (tmp_path / "beads.data").write_text(TANGLE.text())
    (tmp_path / "in.first").write_text("pair_coeff 1 1 lj 1 1 radius 1\n")
    (tmp_path / "in.variable").write_text("pair_coeff * * lj 1 1 radius ${r}\n")
    assert message in refusal(section, tmp_path, f"render {words}")


def test_too_large_a_mesh_is_refused(tmp_path):
    fibres = [line([0, 0, 0], X, 10, 3), *(Fibre(np.array([n * Y]), 2) for n in range(300))]
    (tmp_path / "beads.data").write_text(mixed_system(fibres).text())
    words = "--radius=1 --sphere2=1 --sides=1000"
    assert "more triangles than the limit" in refusal(drawn_again, tmp_path, words)


OPEN_IN_OVITO = """
import numpy, ovito.io
mesh = ovito.io.import_file("mesh.vtk").compute().triangle_meshes
(mesh,) = mesh.values()
# This release holds colours as floats, but presents that memory as doubles.
colours = mesh.get_vertex_colors().ravel()[: 2 * mesh.vertex_count].view("f4").reshape(-1, 4)
numpy.savez("seen", points=mesh.get_vertices(), triangles=mesh.get_faces(), colours=colours)
"""


@pytest.mark.slow
def test_ovito_opens_a_mesh(tmp_path):
    with alone(folder := BUILD / f"ovito-{OVITO}"):
        if not (folder / "ovito").exists():
            pip = [sys.executable, "-m", "pip", "install", "--target", folder, f"ovito=={OVITO}"]
            fetching(pip, folder, "PIP_INDEX_URL")
    (tmp_path / "beads.data").write_text(TANGLE.text())
    mesh = render(tmp_path, "beads.data --radius=2 --inner=1 --size2=3,1", "mesh.vtk")
    environment = {"PYTHONPATH": folder, "HOME": tmp_path, "QT_QPA_PLATFORM": "offscreen"}
    subprocess.run(
        [sys.executable, "-c", OPEN_IN_OVITO],
        cwd=tmp_path,
        env=environment,
        check=True,
        timeout=300,
    )
    seen = np.load(tmp_path / "seen.npz")
    assert np.array_equal(seen["triangles"], mesh.triangles)
    assert seen["points"] == pytest.approx(mesh.points, abs=1e-5)
    assert seen["colours"][:, :3] == pytest.approx(mesh.colours, abs=1e-5)
