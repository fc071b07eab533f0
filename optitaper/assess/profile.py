"""The stresses down one section of a member."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.stresses import StressField
from optitaper.assess.candidate import Candidate
from optitaper.assess.placings.envelopes import at_worst
from optitaper.assess.problem import Problem
from optitaper.checks.cautions import geometry_cautions
from optitaper.model.arrays import Array
from optitaper.model.roaming import placed
from optitaper.model.sections import Section
from optitaper.model.structure import Combination
from optitaper.results.stress import StressPoint, StressProfile
from optitaper.units import Units

_IN_WEB, _IN_OTHER_LAYERS = 41, 5


def stress_profile(
    problem: Problem,
    candidate: Candidate,
    at: float,
    combinations: tuple[Combination, ...],
    *,
    by_shear: bool = False,
) -> StressProfile:
    """The profile with the greatest von Mises (or shear) stress, among the combinations and sides of `at`."""
    structure, member = problem.structure, candidate.members
    marked = replace(structure, cuts=(at,))

    def greatest(analysis: Analysis) -> dict[Hashable, Array]:
        field, forces, _, _ = _cut(analysis, at)
        squares = 3 * field.shear(forces) ** 2 + (0 if by_shear else field.normal(forces) ** 2)
        return {"stress": np.sqrt(squares).max(axis=(0, 2, 3))}

    marked = placed(marked, at_worst(marked, member, combinations, greatest))
    beam = Beam(marked, member, build_mesh(marked, member, 4, braced=False))
    return profile_of(Analysis(beam, marked.combinations), at, problem.units, by_shear=by_shear)


def profile_of(analysis: Analysis, at: float, units: Units, *, by_shear: bool = False) -> StressProfile:
    """The same from an analysis whose mesh has an edge at `at`."""
    beam, structure, combinations = analysis.beam, analysis.structure, analysis.combinations
    member, (field, forces, section, cell) = beam.members, _cut(analysis, at)
    normal, shear = field.normal(forces), field.shear(forces)
    von_mises = np.sqrt(normal**2 + 3 * shear**2)
    worst = np.unravel_index((np.abs(shear) if by_shear else von_mises).argmax(), von_mises.shape)[:2]
    below_top = field.levels - section.top[..., None, None]
    top, bottom = member.face_slopes(structure.straight)[0, beam.segment_of_cell[cell[worst[0]]]]
    ray = np.arctan(top + (bottom - top) * below_top / section.depth[..., None, None])
    columns = (below_top, field.width, normal, shear, field.conventional_shear(forces), von_mises)
    table = np.stack(np.broadcast_arrays(*columns, *_polar(normal, shear, ray)), axis=-1)[worst]
    return StressProfile(
        at,
        combinations[int(worst[1])].name,
        float(forces.axial[worst]) + 0.0,
        float(forces.shear[worst]) + 0.0,
        float(forces.moment[worst]) + 0.0,
        tuple(StressPoint(*row) for row in (_thinned(table) + 0.0).tolist()),
        tuple(geometry_cautions(member, structure.straight, units)),
        units,
        combinations[int(worst[1])].placing,
    )


def _cut(analysis: Analysis, at: float) -> tuple[StressField, Forces, Section, Array]:
    """The section and its forces as (sides, combinations), and the cell on each side."""
    beam, whole = analysis.beam, analysis.forces.at(1.0, 1.0)
    edge = beam.mesh.edge_at(at)
    cell, point = np.array([[edge, 0], [edge - 1, 4]])[[edge < beam.mesh.cells, edge > 0]].T
    here = np.s_[0, :, cell, point]
    forces = Forces(whole.axial[here], whole.shear[here], whole.moment[here], whole.reactions)
    rates = {key: rate[0, :, cell, 0] for key, rate in beam.size_rates.items()}
    section = beam.section.mapped(here)
    return StressField(section, rates, np.linspace(0, 1, _IN_WEB)), forces, section, cell


def _polar(normal: Array, shear: Array, ray: Array) -> tuple[Array, Array, Array]:
    """σr, σθ and τrθ. Beam theory gives no σy: it is taken so that σθ is zero, as in a loaded wedge."""
    tan = np.tan(ray)
    across = 2 * shear * tan - normal * tan**2
    return normal + across, np.zeros_like(normal), shear - normal * tan


def _thinned(table: Array) -> Array:
    """Rows of (layers, shares, columns): all in the thickest layer, and a few in each other."""
    web = np.ptp(table[..., 0], axis=1).argmax()
    step = (_IN_WEB - 1) // (_IN_OTHER_LAYERS - 1)
    return np.concatenate([rows if number == web else rows[::step] for number, rows in enumerate(table)])
