"""The bricks of the web and the flanges: one through each plate's thickness."""

import math
from itertools import pairwise

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.report.solid.bricks import GAUSS, NATURAL, Z, bricks_of
from optitaper.report.solid.cut import Cut
from optitaper.report.solid.layout import Slicing

_WEB_ROWS = 4
_CHAMFER = math.sqrt(2 - math.pi / 2)  # the leg of the triangle with the area of a fillet of unit radius
# A flange's twisting stresses turn round within about its thickness of each edge. In one that is less than
# this many times as wide as it is thick, that costs enough stiffness to need a brick of its own.
_THICK = 12.0


class BrickMesh:
    def __init__(self, layout: Slicing, refine: int) -> None:
        self.layout, self.planes = layout, layout.planes(refine)
        self.x = np.array([plane.x for plane in self.planes])
        has_edges = any(b < _THICK * t for plane in self.planes for b, t in _flanges(plane.section))
        self.corners = np.array([_corners(p.x, p.section, refine, has_edges) for p in self.planes])
        rows, columns = (n - 1 for n in self.corners.shape[1:3])
        self.cells = [
            (j, k) for j in range(rows) for k in range(columns) if j in (0, rows - 1) or k == columns // 2
        ]
        self.slices = np.flatnonzero([not plane.spliced for plane in self.planes[1:]])
        self.nodes, bricks = bricks_of(
            self.corners, ((i, *c) for i in self.slices.tolist() for c in self.cells), 0
        )
        self.bricks = bricks.reshape(len(self.slices), len(self.cells), 20)

    def row(self, row: int) -> Array:
        """The bricks of the BOTTOM or the TOP flange."""
        return self.bricks[:, [j == self.cells[row][0] for j, _ in self.cells]].reshape(-1, 20)

    def web(self) -> Array:
        return self.bricks[:, [0 < j < self.cells[-1][0] for j, _ in self.cells]].reshape(-1, 20)

    def junction_nodes(self) -> Array:
        """Those in the middle of each flange's outer face."""
        middle = np.flatnonzero(self.nodes[:, Z] == 0)
        return np.setdiff1d(middle, self.web())

    def plate_nodes(self) -> Array:
        """Those on one face of the web, and on one edge of each flange."""
        last = self.cells[-1][1]
        outer = [k == last or 0 < j < self.cells[-1][0] for j, k in self.cells]
        return np.unique(self.bricks[:, outer][..., NATURAL[:, Z] == 1])

    def cut(self, x: float, side: int = 0, *, exact: bool = False) -> Cut:
        """The section at x, or unless `exact`, at a cut of the mesh that is very near.

        At a splice, it is that before (-1) or after (1), and by default the smaller.
        """
        nearest = self.x[np.abs(self.x - x).argmin()]
        if abs(nearest - x) <= self.layout.near * (1e-6 if exact else 1):
            x, side = nearest, side or self.layout.smaller_side(nearest)
        n = int(np.searchsorted(self.x[self.slices[1:]], x, side="left" if side < 0 else "right"))
        i = self.slices[n]
        share = (x - self.x[i]) / (self.x[i + 1] - self.x[i])
        corners = self.corners[i] + share * (self.corners[i + 1] - self.corners[i])
        return Cut(corners, share, dict(zip(self.cells, self.bricks[n], strict=True)))

    def between(self, start: float, end: float) -> list[float]:
        """These two places, and those of the cuts between them."""
        inner = (self.x > start + self.layout.near) & (self.x < end - self.layout.near)
        return [start, *np.unique(self.x[inner]).tolist(), end]

    def along(self, start: float, end: float) -> list[tuple[float, float]]:
        """Points for integrating along a stretch, each with the length that it stands for."""
        return [(a + s * (b - a), (b - a) / 2) for a, b in pairwise(self.between(start, end)) for s in GAUSS]


def _flanges(section: ISection) -> list[tuple[float, float]]:
    """The width and the thickness of the bottom flange, and of the top one."""
    plates = (section.bottom_width, section.bottom_thickness), (section.top_width, section.top_thickness)
    return [(float(width), float(thickness)) for width, thickness in plates]


def _corners(x: float, section: ISection, refine: int, has_edges: bool) -> Array:
    """A grid (rows + 1, columns + 1, 3) from the bottom up, of whose inner rows only the middle is steel."""
    web, flanges = float(section.web_thickness) / 2, _flanges(section)
    root = 0.0 if section.root_radius is None else _CHAMFER * float(section.root_radius)
    bottom, top = -float(section.bottom), -float(section.top)
    low, high = bottom + flanges[0][1], top - flanges[1][1]
    clear = np.linspace(low + root, high - root, refine * _WEB_ROWS + 1)
    faces = 1 if section.root_radius is None else 2
    heights = [*[bottom, low][:faces], *clear, *[high, top][-faces:]]
    lines = []
    for j, y in enumerate(heights):
        width, thickness = flanges[2 * j > len(heights)]
        inner = web + root * (j < 2 or j >= len(heights) - 2)
        edge = min(thickness, (width / 2 - inner) / 2) * has_edges
        half = np.array([*np.linspace(inner, width / 2 - edge, refine + 1), *[width / 2] * has_edges])
        lines.append([(x, y, z) for z in (*-half[::-1], *half)])
    return np.array(lines)
