"""Where to put the nodes."""

from bisect import bisect, insort
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from optitaper.analysis.mesh.cells import SAME_POINT
from optitaper.analysis.mesh.member import NODE_GAP, Mesh
from optitaper.model.arrays import Array
from optitaper.model.member import Members
from optitaper.model.sections import Section
from optitaper.model.structure import COINCIDENT, Structure

_UNSEEN = 2e-4  # the error beyond which a station gets a node however close to another it is
_STRAIGHT = 1e-3  # a change of slope that costs less than that, if it has no node
_ELEMENTS = 8  # along the member, at density 1
_BETWEEN_RESTRAINTS = 2  # the least number, at density 1
_LOG_INERTIA_STEP = 1.2  # the most that ln I changes along an element, at density 1
_SHORTEST = 2.5e-4  # share of the length: the least mean length of the elements between key positions
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 65))) / 2


def build_mesh(
    structure: Structure,
    members: Members,
    density: float,
    *,
    braced: bool = True,
    stations: Sequence[float] | None = None,
) -> Mesh:
    """A mesh that suits the first of the members. Doubling `density` halves its elements.

    Braces are left out unless `braced`. `stations` are those to mesh at, if not all of the member's.
    """
    length = structure.length
    braces = [x for b in structure.braces for x in (b.start, b.end)] if braced else []
    stations = members.stations[0].tolist() if stations is None else stations
    loads = [x for load in structure.loads for x in (load.start, load.end)]
    kinks = [x for x in _kinks(structure, members) if x in stations] if braced else []
    at_kinks = [next((k for k in kinks if abs(k - x) < COINCIDENT * length), x) for x in braces]
    held = _spread(sorted({0.0, length, *(s.at for s in structure.supports)}), at_kinks, NODE_GAP * length)
    loads = [pair.at for pair in members.pairs if pair.at is not None] + loads + list(structure.cuts)
    need = _Need(structure, members.take(slice(1)), np.array(held), braced)
    keys = _spread(_spread(held, kinks, COINCIDENT * length), stations, NODE_GAP * length)
    for x in sorted(set(stations) - set(keys)):
        if need.changes_between(x, min(keys, key=lambda key: abs(key - x))):
            insort(keys, x)
    keys = _spread(keys, loads, NODE_GAP * length)
    nodes = np.concatenate([*(need.nodes(a, b, density) for a, b in pairwise(keys)), [length]])
    edges = np.array(_spread(nodes.tolist(), [*braces, *stations, *loads], SAME_POINT * length))
    return Mesh(edges[None], edges, np.searchsorted(edges, nodes))


def _kinks(structure: Structure, members: Members) -> list[float]:
    """The stations at which a face turns. A flange swings sharply there, so they come first for a node."""
    turns = np.abs(np.diff(members.take(slice(1)).face_slopes(structure.straight)[0], axis=0)).max(axis=1)
    return list(members.stations[0, 1:-1][turns > _STRAIGHT].tolist())


def _spread(kept: list[float], candidates: Iterable[float], gap: float) -> list[float]:
    """`kept`, with each candidate that is at least `gap` from all before it."""
    kept = list(kept)
    for x in candidates:
        slot = bisect(kept, x)
        if all(abs(x - other) >= gap for other in kept[max(slot - 1, 0) : slot + 1]):
            insort(kept, float(x))
    return kept


def _warping_length(structure: Structure, sections: Section) -> Array | None:
    """The length over which restrained warping dies out, beside every restraint and load.

    A shape that does not warp acts as if it did, where a continuous brace makes it twist off its centre.
    """
    axes = [b.level for b in structure.braces if b.continuous and b.lateral > 0]
    for axis in ["shear_centre"] if sections.warps else axes:
        warping = sum(i * (y - sections.level(axis)) ** 2 for i, y in sections.lateral_plates())
        length = np.sqrt(2 * (1 + structure.material.poisson) * warping / sections.torsion_constant)
        if length.any():
            return np.maximum(length.ravel(), NODE_GAP * structure.length)
    return None


class _Need:
    """How many elements a stretch needs: for its length, its restraints, its taper and its warping."""

    def __init__(self, structure: Structure, member: Members, held: Array, braced: bool) -> None:
        self.length, self.held = structure.length, held
        stations, sections = member.stations[0], member.within_segments(_SAMPLES)
        self.x = (stations[:-1, None] + np.diff(stations)[:, None] * _SAMPLES).ravel()
        logs = np.log([sections.inertia[0], sections.lateral_inertia[0]])
        change = np.abs(np.diff(logs, prepend=logs[..., :1])).max(axis=0)
        self.taper = np.cumsum(change) / _LOG_INERTIA_STEP
        self.logs = np.concatenate([logs, np.log(sections.torsion_constant)]).reshape(3, -1)
        self.layer = _warping_length(structure, sections) if braced else None

    def changes_between(self, station: float, node: float) -> bool:
        """Whether the section changes too much from a node to a station nearby for one element to follow."""
        gap, ends = abs(station - node) / self.length, np.sort([station, node])
        if gap < 10 * SAME_POINT:
            return False
        change = np.cumsum(np.abs(np.diff(self.logs)).max(axis=0))
        both_sides = ends + np.array([-1, 1]) * SAME_POINT * self.length
        if gap >= COINCIDENT and np.ptp(np.interp(both_sides, self.x[1:], change)) > np.log1p(_UNSEEN / gap):
            return True
        flexibility = np.cumsum(np.exp(-(self.logs[:, 1:] + self.logs[:, :-1]) / 2) * np.diff(self.x), axis=1)
        shares = [np.ptp(np.interp(ends, self.x[1:], each)) / each[-1] for each in flexibility]
        return bool(max(shares) > max(_UNSEEN, 2 * gap))  # a neck

    def nodes(self, start: float, end: float, density: float) -> Array:
        """The nodes from `start` up to, but without, `end`."""
        along = (end - start) * _SAMPLES
        bay = np.searchsorted(self.held, (start + end) / 2)
        even = max(_ELEMENTS / self.length, _BETWEEN_RESTRAINTS / (self.held[bay] - self.held[bay - 1]))
        rates = [even * np.diff(along), np.diff(np.interp(start + along, self.x, self.taper))]
        if self.layer is not None:
            first, last = np.interp([start, end], self.x, self.layer)
            rates.append(0.4 * np.diff(np.log1p(along / first) - np.log1p((along[-1] - along) / last)))
        need = np.concatenate([[0.0], np.cumsum(np.max(rates, axis=0))])
        count = np.ceil(density * max(need[-1], 0.5) - 1e-6)
        count = max(1, int(min(count, (end - start) / (_SHORTEST * self.length))))
        return start + np.interp(np.arange(count) / count * need[-1], need, along)
