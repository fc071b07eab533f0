"""K = 1: a flange may kink on plan wherever it is rigidly held, so that no brace acts as a clamp."""

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.assembly import Assembly, released
from optitaper.analysis.out_of_plane.holds import TWIST, Holds
from optitaper.model.arrays import Array
from optitaper.model.structure import Level

_SLIVER = 1e-6  # share of the length: a spring that stands for less is left out

Slots = tuple[tuple[int, ...], ...]  # of U, U′, φ and φ′, at an element's start and at its end


def with_hinges(chain: Assembly, slots: Slots, beam: Beam, holds: Holds) -> Assembly:
    least = _SLIVER * beam.structure.length
    hinges = [h for h in holds.hinges() if h.slack > least or any(h.give)]
    if not hinges:
        return chain
    mesh, section = beam.mesh, beam.section
    columns = np.zeros((len(beam.members), len(mesh.nodes) - 1, chain.elements.size, 4))
    springs, taken = np.zeros((*columns.shape[:2], 4)), np.zeros(columns.shape[1], dtype=int)
    directions = {kind: _direction(beam, kind) for kind in {h.kind for h in hinges} if kind is not None}
    for hinge in hinges:
        element, (_, slope, _, rate) = hinge.node - hinge.end, slots[hinge.end]
        place = np.s_[:, 0, mesh.nodes[hinge.node] - hinge.end, 4 * hinge.end]
        column = columns[:, element, :, taken[element]]
        if hinge.kind is None:
            assert chain.transform is not None
            source = (rate if section.warps else slope) + hinge.end * (
                chain.transform.shape[-1] - chain.elements.size
            )
            tied = chain.transform[:, element, :, source]
            if tied.any():
                column[:] = tied
            else:  # the neighbour cannot twist, so the node has no such unknown
                line = next(level for level, on in holds.bracing.lines.items() if on[element])
                column[:, slope], column[:, rate] = section.level(line)[place], 1.0
        else:
            column[:, slope], column[:, rate] = (v[place] for v in directions[hinge.kind])
        if hinge.slack < np.inf:
            modulus, centre = beam.structure.material.elastic_modulus, section.shear_centre[place]
            plates = [(modulus * i[place], y[place]) for i, y in section.lateral_plates()]
            rigidity = sum(i * (column[:, slope] - y * column[:, rate]) ** 2 for i, y in plates)
            turning, warping = sum(i for i, _ in plates), sum(i * (y - centre) ** 2 for i, y in plates)
            give = np.maximum(turning * hinge.give[0], warping * hinge.give[1])
            springs[:, element, taken[element]] = rigidity / (hinge.slack / 3 + give)
        taken[element] += 1
    return released(chain, columns[..., : taken.max()], springs[..., : taken.max()])


def _direction(beam: Beam, kind: Level) -> tuple[Array, Array]:
    """The jumps in U′ and φ′: a brace on a flange frees that flange, and one at the centroid both alike."""
    section = beam.section
    one = np.ones_like(section.depth)
    if kind == TWIST:
        return section.shear_centre, one
    if kind == "centroid":
        return one, 0 * one
    (_, top), _, (_, bottom), *_ = section.lateral_plates()
    below = section.level(kind) - section.centroid
    upper, lower = (np.clip(1 - below / (y - section.centroid), 0, 1) for y in (bottom, top))
    rate = (upper - lower) / (bottom - top)
    return upper + top * rate, rate
