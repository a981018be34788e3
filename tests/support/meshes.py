"""The meshes that `section render` writes, read by the formats' own descriptions."""

import re
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from tests.support.command import section

PLY_TYPES = {"double": "<f8", "uchar": "u1", "int": "<i4"}


@dataclass
class Mesh:
    points: np.ndarray
    triangles: np.ndarray
    colours: np.ndarray  # from 0 to 1
    values: np.ndarray
    said: str = ""

    def volume(self):
        return np.linalg.det((self.points - self.points.mean(axis=0))[self.triangles]).sum() / 6

    def areas(self):
        a, b, c = self.points[self.triangles].transpose(1, 0, 2)
        return np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2

    def edges(self):
        return np.c_[self.triangles.ravel(), np.roll(self.triangles, 1, axis=1).ravel()]

    def open_edges(self):
        """In a watertight mesh that faces one way, each edge is passed once in each direction."""
        forth, back = (self.edges() @ way for way in ([1, 2**32], [2**32, 1]))
        assert len(np.unique(forth)) == len(forth) and self.areas().min() > 0
        assert len(np.unique(self.triangles)) == len(self.points)
        return np.count_nonzero(~np.isin(forth, back))

    def bodies(self):
        edges, count = self.edges(), len(self.points)
        return connected_components(coo_matrix((np.ones(len(edges)), edges.T), (count, count)))[0]

    def euler_number(self):
        return len(self.points) - len(self.triangles) // 2


def read_ply(path):
    head, body = path.read_bytes().split(b"end_header\n", 1)
    assert head.startswith(b"ply\nformat binary_little_endian 1.0\n")
    vertices, faces = map(int, re.findall(r"element \w+ (\d+)", head.decode()))
    fields = re.findall(r"^property (\w+) (\w+)$", head.decode(), re.MULTILINE)
    rows = np.frombuffer(body, [(name, PLY_TYPES[kind]) for kind, name in fields], vertices)
    lists = np.frombuffer(body[rows.nbytes :], [("count", "u1"), ("corners", "<i4", 3)])
    assert len(lists) == faces and np.all(lists["count"] == 3)
    colours = np.c_[rows["red"], rows["green"], rows["blue"]] / 255
    points = np.c_[rows["x"], rows["y"], rows["z"]]
    return Mesh(points, lists["corners"].astype(int), colours, rows["value"])


def read_vtk(path):
    parts = re.split(
        r"^(?:POINTS|CELLS|CELL_TYPES|CELL_DATA.*\n.*\n|FIELD.*\n).*\n",
        path.read_text(),
        flags=re.M,
    )
    points, polygons, types, colours, values = (np.loadtxt(part.splitlines()) for part in parts[1:])
    assert np.all(polygons[:, 0] == 3) and types.tolist() == [5] * len(polygons)
    return Mesh(points, polygons[:, 1:].astype(int), colours, values)


def render(folder, arguments, name="mesh.ply"):
    done = section(folder, f"render {arguments} --output={name}")
    mesh = (read_ply if name.endswith("ply") else read_vtk)(folder / name)
    mesh.said = done.stdout + done.stderr
    return mesh
