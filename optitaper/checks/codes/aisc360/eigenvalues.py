"""The elastic buckling ratios 1/γe that Design Guide 25 feeds into the rules for prismatic members.

All are (designs, combinations, modes), for the unreduced stiffness, and for one kind of force at a time.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial, reduce

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.eigenvalues import Modes, buckle, factor_ceiling
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.in_plane.energy import (
    cubic_elements,
    in_plane_load,
    local_shearing,
)
from optitaper.analysis.keeping import BackReference
from optitaper.analysis.out_of_plane.lateral import local_twisting
from optitaper.analysis.out_of_plane.model import Assumptions
from optitaper.analysis.statics.force_method import holds_of
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Action, added, balanced
from optitaper.analysis.statics.stresses import fibre_stresses
from optitaper.checks.codes.aisc360.direct_analysis import is_held
from optitaper.checks.codes.aisc360.plates import FLANGE_TIPS, torsion_constant
from optitaper.checks.codes.aisc360.recalling import Recall
from optitaper.checks.states import side_by_side
from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.model.structure import RIGID, Level, Structure, Support

_RANGE = 1e-12, 1e9  # of a ratio, so that strengths stay finite


def without_sway(structure: Structure) -> Structure:
    """The supports for K = 1 (C3): a member that can sway is held at its ends, and is free to rotate."""
    loose = [x for x in (0.0, structure.length) if not is_held(structure, x)]
    if not loose or structure.in_frame:
        return structure
    kept = [
        Support(s.at, {m: k for m, k in s.stiffness.items() if m != "rotation"}) for s in structure.supports
    ]
    return replace(structure, supports=(*kept, *(Support(x, {"vertical": RIGID}) for x in loose)))


class Eigenvalues:
    """Out of plane there are two models: the specification's, of rigid sections, and one whose web bends."""

    _analysis = BackReference[Analysis]()

    def __init__(self, analysis: Analysis, assumptions: Assumptions) -> None:
        self._analysis, self._beam, self._mesh = analysis, analysis.beam, analysis.mesh
        self._rigid, self._distorting = replace(assumptions, distortion=False), assumptions
        self.distorts = assumptions.distortion and isinstance(analysis.section, ISection)
        self._recalls: dict[Assembly, Recall] = defaultdict(Recall)

    def in_plane(self, axial: Array, count: int) -> Array:
        forces = Forces(axial, 0 * axial, 0 * axial, np.zeros(0))
        chain, stiffness = self._in_plane
        ratios = self._ratios(
            chain, lambda: stiffness, partial(in_plane_load, self._mesh, axial), forces, count
        )
        return np.maximum(ratios, local_shearing(self._analysis.statics, axial).max(axis=(-2, -1))[..., None])

    def out_of_plane(self, axial: Array, count: int) -> Array:
        """Flexural, torsional or flexural-torsional buckling, with the force along the line of centroids."""
        section, nothing = self._beam.section, np.zeros_like(axial)
        forces = Forces(axial, axial * self._mesh.rate(section.centroid), nothing, np.zeros(0))
        ratios = self._lateral(self._rigid, forces, {}, count, self._welded_torsion(0.0))
        if self.distorts:
            return np.maximum(ratios, self._lateral(self._distorting, forces, {}, count))
        if section.warps:
            return ratios
        return np.maximum(ratios, local_twisting(self._beam, axial).max(axis=(-2, -1))[..., None])

    def lateral_torsional(
        self, forces: Forces, held: Factor, factor: Factor, torsion: Array | float, count: int
    ) -> Array:
        """Under these moments and the loads at their own levels, on a leading axis of two.

        First with rigid sections and `torsion` times the specification's J, then with a web that bends.
        """
        found = np.full((2, *self._analysis.shape, count), _RANGE[0])
        if not forces.moment.any():
            return found
        if self._analysis.has_axial_force:
            forces = replace(forces, axial=0 * forces.axial, shear=self._mesh.rate(forces.moment))
        parts = self._analysis.by_level
        loads = {level: load.times(factor) for level, load in parts.variable.items()}
        loads = added(loads, {level: load.times(held) for level, load in (parts.constant or {}).items()})
        found[0] = self._lateral(
            self._rigid, forces, loads, count, torsion * self._welded_torsion(FLANGE_TIPS)
        )
        if self.distorts:
            found[1] = self._lateral(self._distorting, forces, loads, count)
        return found

    def _lateral(
        self,
        assuming: Assumptions,
        forces: Forces,
        loads: dict[Level, Action],
        count: int,
        torsion: Array | float = 1.0,
    ) -> Array:
        """Whatever else balances the shear acts at the centroid.

        One kind of force alone is not in equilibrium with the applied loads, and without this the answer
        would depend on which line of the member is straight.
        """
        loads = balanced(self._mesh, forces.shear, loads)
        acting = [
            part for load in loads.values() for part in (load.spread * self._mesh.weights, load.concentrated)
        ]
        ratios = (
            self._ratios(
                model.chain,
                partial(model.stiffness, torsion=torsion),
                partial(model.load, forces, loads),
                forces,
                count,
                acting,
            )
            for model in self._analysis.lateral_models(assuming)
        )
        return reduce(np.maximum, ratios)

    def _ratios(
        self,
        chain: Assembly,
        stiffness: Callable[[], Form],
        load: Callable[[], Form],
        forces: Forces,
        count: int,
        acting: Sequence[Array] = (),
    ) -> Array:
        """`acting` are the loads that the forms depend on, beside the internal forces."""
        analysis, structure = self._analysis, self._beam.structure

        def solve(some: Array | slice, near: Array | None = None) -> Modes:
            ceiling = factor_ceiling(fibre_stresses(self._beam.section, forces), structure.material)[:, some]
            return buckle(
                chain, stiffness().under(some), load().under(some), count, ceiling, analysis.nearby, near=near
            )

        if analysis.shape[0] > 1:
            return np.clip(solve(slice(None)).ratios, *_RANGE)
        pattern = side_by_side(analysis, [forces.axial, forces.moment / structure.length, *acting])
        return np.clip(self._recalls[chain].ratios(pattern, count, solve), *_RANGE)

    @cached_property
    def _in_plane(self) -> tuple[Assembly, Form]:
        holds = holds_of(self._beam.within(without_sway(self._beam.structure)))
        return cubic_elements(replace(self._analysis.statics, holds=holds))

    def _welded_torsion(self, tips: float) -> Array | float:
        """The specification's J over the model's."""
        section = self._beam.section
        if not isinstance(section, ISection):
            return 1.0
        return torsion_constant(section, tips) / section.torsion_constant
