"""The applied loads of several combinations, gathered on a mesh."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.member import Mesh
from optitaper.model.arrays import Array
from optitaper.model.structure import Combination, Level, Load
from optitaper.units import GRAVITY


@dataclass(frozen=True)
class Action:
    """One kind of load: per length at every point, and concentrated at every edge (..., cells + 1)."""

    spread: Array
    concentrated: Array

    def plus(self, values: Array) -> "Action":
        if values.ndim == self.spread.ndim:
            return Action(self.spread + values, self.concentrated)
        return Action(self.spread, self.concentrated + values)

    def __add__(self, other: "Action") -> "Action":
        return Action(self.spread + other.spread, self.concentrated + other.concentrated)

    def times(self, factor: Array | float) -> "Action":
        """`factor` is a number or (designs, combinations)."""
        each = np.asarray(factor)[..., None]
        return Action(self.spread * each[..., None], self.concentrated * each)

    def weights(self, mesh: Mesh, arm: Array) -> Array:
        """The load times a field, as the weights of a sum over all points."""
        concentrated = self.concentrated * mesh.on_edges(arm)
        total = self.spread * (arm * mesh.weights + np.zeros_like(concentrated[..., :1, None]))
        total[..., 0] += concentrated[..., :-1]
        total[..., -1, 4] += concentrated[..., -1]
        return total


def added(first: Mapping[Level, Action], second: Mapping[Level, Action]) -> dict[Level, Action]:
    """Two sets of loads as one, level by level."""
    return {**first, **{level: first[level] + q if level in first else q for level, q in second.items()}}


def balanced(mesh: Mesh, shear: Array, loads: Mapping[Level, Action]) -> dict[Level, Action]:
    """These transverse loads, and at the centroid whatever else it takes to balance this shear."""
    end = np.zeros_like(shear[..., :1, 0])
    drops = np.concatenate([end, shear[..., 4]], axis=-1) - np.concatenate([shear[..., 0], end], axis=-1)
    rest = sum((load.times(-1.0) for load in loads.values()), Action(-mesh.rate(shear), drops))
    return added(loads, {"centroid": rest})


@dataclass(frozen=True)
class Loading:
    transverse: Action  # down
    axial: Action  # toward the start
    couple: Action  # what each load adds to the sagging moment about the straight line
    by_level: Mapping[Level, Action]  # the transverse loads again, by where they act
    is_loaded: bool
    on_joints: Array | float = 0.0  # (combinations, the unknowns of any joints)


def joined(members: Sequence[Loading], on_joints: Array) -> Loading:
    """The loads of several members on one axis, for their statics alone."""

    def along_all(arrays: Sequence[Array], axis: int) -> Array:
        designs = max(map(len, arrays))
        return np.concatenate([np.broadcast_to(v, (designs, *v.shape[1:])) for v in arrays], axis=axis)

    transverse, axial, couple = (
        Action(along_all([q.spread for q in each], -2), along_all([q.concentrated for q in each], -1))
        for each in zip(*((own.transverse, own.axial, own.couple) for own in members), strict=True)
    )
    return Loading(transverse, axial, couple, {}, True, on_joints)


def gather(beam: Beam, combinations: Sequence[Combination], *, constant: bool) -> Loading:
    """The constant or the variable loads."""
    mesh, count = beam.mesh, len(combinations)
    nothing = Action(np.zeros((1, count, mesh.cells, 5)), np.zeros((1, count, mesh.cells + 1)))
    actions = dict.fromkeys(("transverse", "axial", "couple"), nothing)
    by_level: dict[Level, Action] = {}
    if beam.structure.roams:
        raise ValueError("moving and pattern loads must be placed before they are analysed")
    for load in beam.structure.loads:
        factors = np.array([c.factor_on(load) for c in combinations])
        if load.constant == constant and factors.any():
            for name, values in _parts(beam, load):
                scale = factors[:, None, None] if values.ndim == 4 else factors[:, None]
                actions[name] = actions[name].plus(scale * values)
                if name == "transverse":
                    by_level[load.level] = by_level.get(load.level, nothing).plus(scale * values)
    is_loaded = any(action is not nothing for action in actions.values())
    return Loading(actions["transverse"], actions["axial"], actions["couple"], by_level, is_loaded)


def intensity(beam: Beam, load: Load) -> Array:
    """A distributed load's force per length at every point."""
    share = (beam.mesh.x - load.start) / (load.end - load.start)
    ramp = load.values[0] + (load.values[1] - load.values[0]) * share
    return (
        ramp * beam.mesh.between(load.start, load.end) * (beam.section.breadth if load.follows_width else 1)
    )


def _parts(beam: Beam, load: Load) -> list[tuple[str, Array]]:
    mesh, structure = beam.mesh, beam.structure
    level = beam.section.level(load.level)
    if load.kind == "self_weight":
        weight = structure.material.density * GRAVITY * beam.section.area
        if load.distributed:
            weight = weight * mesh.between(load.start, load.end)
        across, along = (round(float(f(structure.inclination)), 14) for f in (np.cos, np.sin))
        parts = [("transverse", across * weight)]
        if along:
            parts += [("axial", along * weight), ("couple", along * weight * beam.section.centroid)]
        if beam.members.pairs:
            plates = np.zeros((len(beam.members), 1, mesh.cells + 1))
            np.add.at(plates[:, 0].T, beam.stiffener_edges, beam.stiffeners.volume.T)
            plates, level = structure.material.density * GRAVITY * plates, mesh.on_edges(level)
            parts += [("transverse", across * plates)]
            if along:
                parts += [("axial", along * plates), ("couple", along * plates * level)]
        return parts
    if load.distributed:
        values = intensity(beam, load)
    else:
        values = np.zeros((1, 1, mesh.cells + 1))
        values[..., mesh.edge_at(load.start)] = load.values[0]
        level = mesh.on_edges(level)
    if load.kind == "moment":
        return [("couple", -values)]
    return [(load.kind, values), *([("couple", values * level)] if load.kind == "axial" else [])]
