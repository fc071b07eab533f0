"""The unknowns of distortional buckling, with rigid continuous braces built in."""

from collections.abc import Callable
from functools import cache

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.assembly import Assembly, chained, released
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.out_of_plane.bracing import Bracing, at_ends, touching
from optitaper.analysis.out_of_plane.web import FIELDS, TURNS, BendingWeb, flange_of
from optitaper.model.arrays import Array
from optitaper.model.structure import Level

SLOTS = (0, 1, 2, 3), (8, 9, 10, 11)  # of U, U′, φ and φ′, at an element's start and at its end
_SAME = 1e-8  # slopes, or levels in metres, that differ by less do so by rounding


def distortion_chain(beam: Beam, web: BendingWeb, bracing: Bracing) -> Assembly:
    plain = not bracing.is_present and not len(beam.station_edges)
    chain = chained(web.elements(beam.mesh), 8, None if plain else _transform(beam, web, bracing))
    jumps = _torques(beam, web)
    if not jumps.any():
        return chain
    columns = np.zeros((*jumps.shape[:2], 16, 2))
    columns[..., 5, 0], columns[..., 7, 1] = jumps[..., 0], jumps[..., 1]
    return released(chain, columns if chain.transform is None else chain.transform @ columns)


def _torques(beam: Beam, web: BendingWeb) -> Array:
    """Where a torque acts on a flange, so that its rate of twist jumps: (designs, elements' starts, 2).

    That is at a stiffener or a twist restraint, and where the flange kinks or changes its thickness.
    """
    mesh, structure = beam.mesh, beam.structure
    places = [s.at for s in structure.holds("twist")]
    places += [b.start for b in structure.braces if b.twist > 0 and not b.continuous]
    edges = [*beam.stiffener_edges, *(mesh.nodes[mesh.node_at(x)] for x in places)]
    found = np.zeros((len(beam.members), len(mesh.nodes) - 1, 2), dtype=bool)
    found[:, 1:] = (mesh.nodes[1:-1, None] == np.array(edges, dtype=int)).any(axis=1, keepdims=True)
    for side, pair in enumerate(zip(web.slopes, web.levels, strict=True)):
        for values in (at_ends(mesh, each) for each in pair):
            found[:, 1:, side] |= np.abs(values[:, 1:, 0] - values[:, :-1, 1]) > _SAME
    return found


def arms_of(beam: Beam, web: BendingWeb) -> list[Callable[[Level], Array]]:
    """U per φ, per αt and per αb where a point does not move, each as a function of that point's level."""

    @cache
    def offsets(level: Level) -> tuple[Array, Array]:
        return web.offsets(beam.section.level(level))

    return [beam.section.level, lambda level: -offsets(level)[0], lambda level: -offsets(level)[1]]


def _kinked(mesh: Mesh, web: BendingWeb) -> Array:
    """From a node's unknowns to those of the element ends that meet there, as (designs, elements, 2, 8, 8).

    Past a kink, a flange's slope on plan gains the change of its slope times its α.
    """
    top, depth = (at_ends(mesh, each)[:, 1:, 0] for each in (web.levels[0], web.depth))
    upper, lower = (
        ends[:, 1:, 0] - ends[:, :-1, 1] for ends in (at_ends(mesh, web.kink_gain * s) for s in web.slopes)
    )
    nodal = np.tile(np.eye(8), (len(top), len(mesh.nodes) - 1, 2, 1, 1))
    after = nodal[:, 1:, 0]
    after[..., 3, 4], after[..., 3, 6] = upper / depth, -lower / depth
    after[..., 1, 4], after[..., 1, 6] = upper * (1 + top / depth), -lower * top / depth
    return nodal


def _transform(beam: Beam, web: BendingWeb, bracing: Bracing) -> Array:
    """At each end of an element, a line that is held ties U, a second one φ, and a twist restraint an α."""
    arms, count = arms_of(beam, web), len(bracing.held)
    nodal = _kinked(beam.mesh, web)
    zero, one = np.zeros((1, count, 2)), np.ones((1, count, 2))
    if bracing.lines:
        nodal = _tied(nodal, [(-one, zero), *map(bracing.along, arms)], 0, bracing.held)
    if bracing.doubly.any():
        nodal = _tied(nodal, [(zero, zero), *map(bracing.across, arms)], 1, bracing.doubly)
    for flange in TURNS:
        held = [elements for level, elements in bracing.twists.items() if flange_of(level) == flange]
        if held:
            shares = [(((name == flange) - (name == "φ")) * one, zero) for name in FIELDS]
            nodal = _tied(nodal, shares, FIELDS.index(flange), np.any(held, axis=0))
    transform = np.zeros((len(nodal), count, 16, 16))
    transform[..., :8, :8], transform[..., 8:, 8:] = nodal[:, :, 0], nodal[:, :, 1]
    return transform


def _tied(nodal: Array, shares: list[tuple[Array, Array]], field: int, elements: Array) -> Array:
    """Remove one field, and its slope, so that Σ share × field vanishes along these elements.

    `shares` has a value and a rate for each of FIELDS.
    """
    where = touching(elements)[..., None]
    value = [part for share, _ in shares for part in (share, 0 * share)]
    slope = [part for share, rate in shares for part in (rate, share)]
    for slot, parts in enumerate((value, slope), 2 * field):
        row = (np.stack(np.broadcast_arrays(*parts), axis=-1)[..., None, :] @ nodal)[..., 0, :] * where
        row = row / np.where(where, row[..., slot, None], 1.0)
        nodal = nodal - nodal[..., slot, None] * row[..., None, :]
    return nodal
