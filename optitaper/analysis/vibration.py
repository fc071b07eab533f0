"""Natural modes, in plane and sideways: the buckling models, with inertia in the place of the loads.

The mass is the member's own, with its stiffeners, and that of the given weights. In plane, sections have
no rotary inertia. Sideways they have, and the web's mass moves with the line between the flanges: the web
bends as a spring, but has no modes of its own.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.eigenvalues import Modes, buckle
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.in_plane.energy import cubic_elements, in_plane_load
from optitaper.analysis.out_of_plane.model import Assumptions
from optitaper.analysis.statics.loading import Action, gather
from optitaper.model.arrays import Array
from optitaper.model.sections.round import Circle
from optitaper.model.structure import Combination, Level, Load, Structure
from optitaper.units import GRAVITY

IN_PLANE, SIDEWAYS = "in plane", "sideways"
_COUNT = 3  # modes in each plane
# The solver looks from 1e-16 of its ceiling up. That is this many times EI/mL⁴, and at least the second
# figure times the frequency asked for, squared.
_CEILING, _LEAST_CEILING = 1e10, 1e7


def weight_of(load: Load, inclination: float) -> tuple[float, float]:
    """The part of a load's values that is taken for a weight. An axial load counts by its size."""
    if load.kind not in ("transverse", "axial") or load.direction == "right":
        return 0.0, 0.0
    if load.direction == "normal":
        share = 1.0 if load.kind == "transverse" else math.copysign(1.0, sum(load.values))
    else:
        share = math.cos(inclination) if load.kind == "transverse" else math.sin(inclination)
    return share * load.values[0], share * load.values[1]


@dataclass(frozen=True, eq=False)
class Vibration:
    """`cases` holds the factor on each load case that moves with the member."""

    beam: Beam
    cases: Mapping[str, float]
    nearby: bool = False

    @property
    def planes(self) -> tuple[str, ...]:
        """A round member is no softer sideways, unless its supports are."""
        pairs = (("lateral", "vertical"), ("lateral_rotation", "rotation"))
        held = (s.stiffness for s in self.beam.structure.supports)
        softer = any(k.get(side, 0.0) < k.get(own, 0.0) for k in held for side, own in pairs)
        return (IN_PLANE, SIDEWAYS) if softer or not isinstance(self.beam.section, Circle) else (IN_PLANE,)

    def modes(self, plane: str, frequency: float, *, second_order: bool) -> Modes:
        """Their `factors` are the squares of their frequencies over this one."""
        chain, stiffness = self._elastic(plane)
        stiffness = stiffness + self._geometric(plane) if second_order else stiffness
        return self._solve(chain, stiffness, self._inertia(plane, frequency), frequency)

    def ratios(self, plane: str, frequency: float, *, second_order: bool) -> Array:
        """All are below 1 if no mode is slower. They stay finite where the weights buckle the member."""
        load = self._inertia(plane, frequency)
        load = load + self._geometric(plane) if second_order else load
        return self._solve(*self._elastic(plane), load, frequency).ratios

    def _solve(self, chain: Assembly, stiffness: Form, load: Form, frequency: float) -> Modes:
        section, structure = self.beam.section, self.beam.structure
        gyration = (section.inertia / section.area).mean(axis=(-2, -1))
        typical = structure.material.elastic_modulus / structure.material.density * gyration
        ceiling = _CEILING * typical / structure.length**4 / (2 * np.pi * frequency) ** 2
        return buckle(chain, stiffness, load, _COUNT, np.maximum(ceiling, _LEAST_CEILING), self.nearby)

    def _elastic(self, plane: str) -> tuple[Assembly, Form]:
        if plane == IN_PLANE:
            return cubic_elements(self._loaded.statics)
        (model,) = self._loaded.lateral_models(Assumptions(distortion=True))
        return model.chain, model.stiffness()

    def _geometric(self, plane: str) -> Form:
        forces = self._loaded.forces.variable
        if plane == IN_PLANE:
            return in_plane_load(self.beam.mesh, forces.axial)
        (model,) = self._loaded.lateral_models(Assumptions(distortion=True))
        return model.load(forces, self._loaded.by_level.variable)

    def _inertia(self, plane: str, frequency: float) -> Form:
        """−ω² times the mass. Sideways, a point at level y moves U − y·φ."""
        mesh, section = self.beam.mesh, self.beam.section

        def moment(power: int) -> Array:
            parts = [q.weights(mesh, section.level(at) ** power) for at, q in self._weights.items()]
            return sum(parts[1:], parts[0]) / GRAVITY

        terms = {("w", "w"): moment(0)}
        if plane == SIDEWAYS:
            polar = self.beam.structure.material.density * (section.inertia + section.lateral_inertia)
            turning = moment(2) + polar * mesh.weights
            terms = {("U", "U"): terms["w", "w"], ("U", "φ"): -2 * moment(1), ("φ", "φ"): turning}
        return Form(terms).times(-((2 * np.pi * frequency) ** 2))

    @cached_property
    def _loaded(self) -> Analysis:
        """Under the member's own weight and the loads of the cases."""
        return Analysis(self.beam.within(self._structure), (Combination(),), self.nearby)

    @cached_property
    def _structure(self) -> Structure:
        structure = self.beam.structure
        loads = [
            _plain(q, q.kind, (factor * q.values[0], factor * q.values[1]))
            for q in structure.loads
            if q.kind != "self_weight" and (factor := self.cases.get(q.case or "", 0.0))
        ]
        return replace(structure, loads=(Load("self_weight", 0.0, structure.length), *loads))

    @cached_property
    def _weights(self) -> Mapping[Level, Action]:
        own, *others = self._structure.loads
        across = (_plain(q, "transverse", weight_of(q, self._structure.inclination)) for q in others)
        level = replace(self._structure, inclination=0.0, loads=(own, *across))
        return gather(self.beam.within(level), (Combination(),), constant=False).by_level


def _plain(load: Load, kind: str, values: tuple[float, float]) -> Load:
    """In the same place, neither constant nor in a pattern."""
    return Load(kind, load.start, load.end, values, load.level, direction=load.direction, width=load.width)
