"""Loads as forces on nodes. They keep their direction as the member buckles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optitaper.model.structure import Combination, Level, Load
from optitaper.report.solid.bricks import Motion, Y
from optitaper.report.solid.cut import BOTTOM, TOP
from optitaper.report.solid.mesh import BrickMesh
from optitaper.units import GRAVITY


@dataclass(frozen=True)
class BrickLoads:
    forces: Motion
    gravity: float  # its acceleration, times the factors on self-weight
    down: tuple[float, float]  # its direction


def loading_of(mesh: BrickMesh, loads: Sequence[Load], combination: Combination) -> BrickLoads:
    forces = Motion.total(
        _forces(mesh, q) * combination.factor_on(q) for q in loads if q.kind != "self_weight"
    )
    weight = sum(combination.factor_on(q) for q in loads if q.kind == "self_weight")
    slope = mesh.layout.structure.inclination
    down = round(-math.sin(slope), 14), round(-math.cos(slope), 14)
    return BrickLoads(forces.above(1e-12 * forces.size), GRAVITY * weight, down)


def height_of(mesh: BrickMesh, x: float, level: Level) -> float:
    """A face is that of the bricks, which at a step is the smaller side's."""
    if level in ("top", "bottom"):
        return mesh.cut(x).heights[TOP if level == "top" else BOTTOM]
    return mesh.layout.height(x, level)


def lift(mesh: BrickMesh, x: float, level: Level, bearing: float = 0.0) -> Motion:
    """The rise at a level: on a flange, the mean over the length of a bearing."""
    if level in ("top", "bottom") and bearing > 4 * mesh.layout.near:
        points = mesh.along(x - bearing / 2, x + bearing / 2)
        return Motion.total(lift(mesh, at, level) * (length / bearing) for at, length in points)
    return mesh.cut(x).at_level(Y, height_of(mesh, x, level))


def _forces(mesh: BrickMesh, load: Load) -> Motion:
    if not load.distributed:
        return _unit(mesh, load, load.start) * load.values[0]
    return Motion.total(
        _unit(mesh, load, x) * (length * _intensity(mesh, load, x))
        for x, length in mesh.along(load.start, load.end)
    )


def _intensity(mesh: BrickMesh, load: Load, x: float) -> float:
    width = float(mesh.layout.section_at(x).breadth) if load.follows_width else 1.0
    return width * float(np.interp(x, (load.start, load.end), load.values))


def _unit(mesh: BrickMesh, load: Load, x: float) -> Motion:
    if load.kind == "moment":
        return mesh.cut(x).rotation()
    if load.kind == "axial":
        return mesh.cut(x).axial(mesh.layout.height(x, load.level)) * -1.0
    return lift(mesh, x, load.level, 0.0 if load.distributed else load.bearing) * -1.0
