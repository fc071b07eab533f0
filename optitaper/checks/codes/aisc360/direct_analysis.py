"""Chapter C: required strengths by the direct analysis method."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import kept
from optitaper.analysis.parts import Parts
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.aisc360.compression import effective_area
from optitaper.checks.states import stable_share
from optitaper.model.arrays import Array
from optitaper.model.structure import RIGID, Structure

OUT_OF_PLUMB = 1 / 500
_SOFTEST = 0.05  # τb: a member that reaches it has long failed chapter E


@dataclass(frozen=True)
class Required:
    """The forces for each way in which the member may lean, at the level of the load combination.

    `instability` (designs, combinations, modes) is α times the loads over those at which the softened
    member buckles in plane; beyond 1 the forces are stand-ins that keep a search finite.
    """

    forces: list[Forces]
    instability: Array | None = None
    softening: Array | float = 1.0  # τb


def direct_analysis(analysis: Analysis, held: Factor, factor: Factor, alpha: float, modes: int) -> Required:
    """`alpha` is the factor from the load combination to the level of analysis."""

    def softening(beam: Beam, forces: Parts[Forces]) -> Array | float:
        """τb."""
        p = np.clip(-alpha * forces.each(lambda f: f.axial).at(held, factor) / _squash_load(beam), 0.5, 1.0)
        return np.maximum(4 * p * (1 - p), _SOFTEST) if p.max() > 0.5 else 1.0

    first_order = analysis.forces.at(held, factor)
    if not analysis.has_axial_force:
        return Required([first_order])
    softened = analysis.softened(0.8, softening)
    instability = softened.in_plane_ratios(alpha * held, alpha * factor, modes)
    level = alpha * stable_share(instability)
    found = []
    for slope in _leanings(analysis, first_order.axial):
        forces, stable = softened.second_order(level * held, level * factor, slope)
        instability = np.where(stable[..., None], instability, np.maximum(instability, 1.001))
        found.append(forces.times(1 / level))
    return Required(found, instability, softening(analysis.beam, analysis.forces))


@kept
def _squash_load(beam: Beam) -> Array:
    """Pns."""
    material = beam.structure.material
    return material.yield_strength * effective_area(beam.section, material, material.yield_strength)


def is_held(structure: Structure, at: float) -> bool:
    """Whether a rigid support stops this point from moving across the member."""
    return any(s.at == at and s.stiffness["vertical"] == RIGID for s in structure.holds("vertical"))


def _leanings(analysis: Analysis, axial: Array) -> list[Array | None]:
    """Initial slopes (C2.2a): the whole member leans either way, and so do its swaying spans by turns."""
    structure, mesh = analysis.structure, analysis.mesh
    if structure.in_frame:
        return [np.array(OUT_OF_PLUMB), np.array(-OUT_OF_PLUMB)]
    swaying = [span for span in structure.spans() if not all(is_held(structure, x) for x in span)]
    if not swaying and not np.ptp(axial, axis=(-2, -1)).any():
        return [None]  # the supports take the whole effect
    patterns = [np.ones((mesh.cells, 1))]
    if len(swaying) > 1:
        patterns.append(1.0 - 2 * np.sum([mesh.between(*span) for span in swaying[1::2]], axis=0))
    return [sign * OUT_OF_PLUMB * pattern for pattern in patterns for sign in (1, -1)]
