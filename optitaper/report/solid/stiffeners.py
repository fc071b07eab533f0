"""Stiffeners: plates of bricks, whose edges follow the web and the flanges that they are welded to."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from optitaper.model.arrays import Array
from optitaper.report.solid.bricks import NATURAL, Freedom, Motion, X, Y, Z, bricks_of
from optitaper.report.solid.cut import BOTTOM, TOP, Cut
from optitaper.report.solid.mesh import BrickMesh
from optitaper.results.details import StiffenerPair


@dataclass(frozen=True, eq=False)
class BrickPlate:
    nodes: Array
    bricks: Array
    welds: dict[Freedom, Motion]


def stiffener_plates(mesh: BrickMesh) -> list[BrickPlate]:
    """Their nodes are numbered on from those of the mesh."""
    plates: list[BrickPlate] = []
    for pair, side in product(mesh.layout.design.stiffeners, (-1, 1)):
        plates.append(_plate(mesh, pair, side, len(mesh.nodes) + sum(len(p.nodes) for p in plates)))
    return plates


def _plate(mesh: BrickMesh, pair: StiffenerPair, side: int, first: int) -> BrickPlate:
    """At an end the plate stands just inside the member, and at a step on the smaller side."""
    half, shift = pair.thickness / 2, mesh.layout.smaller_side(pair.at)
    middle = float(np.clip(pair.at + shift * half, mesh.x[0] + half, mesh.x[-1] - half))
    cuts = [mesh.cut(middle + n * half, shift, exact=True) for n in (-1, 0, 1)]
    grids = np.array([_grid(cut, pair.width, side) for cut in cuts])
    cells = list(product([0], range(grids.shape[1] - 1), range(grids.shape[2] - 1)))
    nodes, bricks = bricks_of(grids[::2], cells, first)
    places = 2 * np.array(cells)[:, None] + 1 + NATURAL
    last_row, web_column = places[..., Y].max(), 0 if side > 0 else places[..., Z].max()
    welds = {}
    for node, (i, j, k) in dict(zip(bricks.ravel().tolist(), places.reshape(-1, 3), strict=True)).items():
        cut, row = cuts[i], {0: BOTTOM, last_row: TOP}.get(j)
        if i == 1:  # on a kink, the middle of the plate's edge is not in line with its faces
            nodes[node - first] = grids[1, j // 2, k // 2]
        _, y, z = nodes[node - first]
        if k == web_column or (row is not None and abs(z) <= cut.corners[row, -1, Z] * (1 + 1e-9)):
            welds.update({(node, axis): cut.point(axis, y, z, row) for axis in (X, Y, Z)})
    return BrickPlate(nodes, bricks, welds)


def _grid(cut: Cut, width: float, side: int) -> Array:
    """The corners (rows + 1, 2, 3) of one face. A plate that nearly reaches a flange's edge ends there."""
    inner = cut.corners[1:-1, cut.corners.shape[1] // 2]
    reach, edge = inner[:, Z].min() + width, cut.corners[[BOTTOM, TOP], -1, Z].min()
    outer = inner.copy()
    outer[:, Z] = np.maximum(edge if abs(reach - edge) < 0.02 * width else reach, inner[:, Z] + width / 10)
    return (np.stack([inner, outer], axis=1) * (1, 1, side))[:, ::side]
