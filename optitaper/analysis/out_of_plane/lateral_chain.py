"""The unknowns of lateral buckling, with rigid continuous braces built in.

Such a brace removes unknowns, since a stiff spring along an element would lock it.
"""

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.assembly import Assembly, chained
from optitaper.analysis.fe.elements import Elements, hermite
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.out_of_plane.bracing import Bracing, at_ends, touching
from optitaper.model.arrays import Array

# Where U, U′, φ and φ′ lie among an element's unknowns, at its start and at its end. Without warping,
# each element has its own φ′, and the slope that neighbours share is the centroid's.
SLOTS = {True: ((0, 1, 2, 3), (4, 5, 6, 7)), False: ((0, 1, 2, 3), (5, 6, 7, 4))}


def lateral_chain(beam: Beam, bracing: Bracing) -> Assembly:
    warps = beam.section.warps
    return chained(_elements(beam.mesh, warps), 4 if warps else 5, _transform(beam, bracing))


@kept
def _elements(mesh: Mesh, warps: bool) -> Elements:
    start, end = SLOTS[warps]
    shapes = (*hermite(mesh, [*start[:2], *end[:2]], 8), *hermite(mesh, [*start[2:], *end[2:]], 8))
    return Elements(mesh.bare(), dict(zip(("U", "U'", "U''", "φ", "φ'", "φ''"), shapes, strict=True)))


def _transform(beam: Beam, bracing: Bracing) -> Array | None:
    """Each element's U, U′, φ and φ′ from the member's unknowns. Each mask switches one of these on:

    on a brace at level y     U = y·φ, and U′ = y′·φ + y·φ′
    where twist is held       φ = φ′ = 0
    without warping           U′ = s + yc·φ′, where the node's unknown s is the centroid's slope
    """
    mesh, warps = beam.mesh, beam.section.warps
    if not bracing.is_present and (warps or not beam.section.centroid.any()):
        return None
    centroid, (levels, slopes) = at_ends(mesh, beam.section.centroid), bracing.along(beam.section.level)
    on_brace, no_twist = touching(bracing.held), touching(bracing.untwisted)
    # Without warping, a brace off the centroid ties the centroid's slope to φ′. That φ′ is then shared
    # by neighbours, in the place of the slope.
    tied = bracing.off_centre & (not warps)
    shared = touching(tied) & ~touching(tied & bracing.untwisted)
    transform = np.zeros((*centroid.shape[:2], 8, 8))
    for end, (u, u_slope, twist, rate) in enumerate(SLOTS[warps]):
        braced, level = on_brace[:, end], levels[..., end]
        transform[..., twist, twist] = ~no_twist[:, end]
        transform[..., rate, rate] = ~tied & ~(no_twist[:, end] if warps else bracing.untwisted)
        transform[..., rate, u_slope] = tied & shared[:, end]
        transform[..., u, u] = transform[..., u_slope, u_slope] = ~braced
        transform[..., u, twist] = level * (braced & ~no_twist[:, end])
        transform[..., u_slope, twist] = slopes[..., end] * (braced & ~no_twist[:, end])
        arm = level * braced if warps else centroid[..., end]
        transform[..., u_slope, :] += arm[..., None] * transform[..., rate, :]
        transform[..., u_slope, u_slope] += (level - arm) * shared[:, end]
    return transform
