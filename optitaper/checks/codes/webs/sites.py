"""The concentrated forces on the flanges: point loads, reactions, and the radial force at a kink."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor, Parts
from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import BackReference
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.webs.plates import BOTTOM, TOP, Web, both_sides, positions
from optitaper.checks.codes.webs.posts import Posts
from optitaper.model.arrays import Array
from optitaper.model.structure import Level, Load

_SLIGHT = np.radians(0.1)  # a kink under this is within the tolerance of fabrication
_NEAR_FLANGE = 0.1  # a level counts ever more as on a flange over this last share of the way to it


def flange_of(level: Level) -> int | None:
    """The flange on that side of the centroid."""
    if isinstance(level, str):
        return {"top": TOP, "bottom": BOTTOM}.get(level)
    return None if level == 0 else TOP if level > 0 else BOTTOM


def share_on_flange(beam: Beam, level: Level, start: int, end: int) -> Array:
    """(designs, 1): 1 where a level is at or beyond a flange, anywhere between these edges."""
    flange = flange_of(level)
    if flange is None or isinstance(level, str):
        return np.full((len(beam.members), 1), float(flange is not None))
    section = beam.section
    face = np.abs((section.top, section.bottom)[flange] - section.centroid)
    inner = np.maximum(face - Web.of(section).flange_thickness[flange], 1e-9)
    least = both_sides(beam, inner, np.arange(start, end + 1)).min(axis=(0, -1))
    return np.clip(1 + (abs(level) / least - 1) / _NEAR_FLANGE, 0.0, 1.0)


def factors_on(analysis: Analysis, loads: list[Load]) -> Parts[Array]:
    """Each combination's factor on each load, as (combinations, loads)."""
    factors = np.array([[c.factor_on(load) for load in loads] for c in analysis.combinations])
    constant = np.array([load.constant for load in loads], dtype=bool)
    return Parts(factors * constant, factors * ~constant)


def scaled(factors: Parts[Array], held: Factor, factor: Factor) -> Array:
    """As (designs, combinations, loads), given factors (designs, combinations)."""
    return np.asarray(held)[..., None] * factors.constant + np.asarray(factor)[..., None] * factors.variable


@dataclass(frozen=True)
class Site:
    """Forces that share all of these are one force.

    Without `station` they are loads and reactions. With it they are the kink at that inner station. The
    ends of a distributed load are sites with no force. A force at a `level` that belongs to neither
    flange has a site on each, and pushes on one of them.
    """

    edge: int
    flange: int
    level: Level
    bearing: float = 0.0
    station: int | None = None
    spread: float = 0.0  # the length of the distributed load that ends here


class Sites:
    """Arrays are (sites,), or (designs, 1 or combinations, sites).

    With `seated`, every support bears on a flange and nothing is stiffened.
    """

    analysis = BackReference[Analysis]()

    def __init__(self, analysis: Analysis, *, seated: bool = False) -> None:
        self.analysis, self.beam, self.posts, self.seated = (
            analysis,
            analysis.beam,
            Posts.of(analysis),
            seated,
        )
        structure, edge_at = self.beam.structure, self.beam.mesh.edge_at
        transverse = [load for load in structure.loads if load.kind == "transverse"]
        points = [load for load in transverse if not load.distributed]
        self.spread = [load for load in transverse if load.distributed and flange_of(load.level) is not None]
        self._supports = [
            s for s in structure.holds("vertical") if seated or s not in self.beam.assumed_stiffened
        ]
        entries = [self._entries(edge_at(p.start), p.level, p.bearing, bool(self.posts.real)) for p in points]
        entries += [
            self._entries(edge_at(s.at), s.level, s.bearing, seated or bool(self.posts.real))
            for s in self._supports
        ]
        marks = [
            Site(edge_at(x), flange, ("top", "bottom")[flange], spread=load.end - load.start)
            for load in self.spread
            for x in (load.start, load.end)
            if (flange := flange_of(load.level)) is not None
        ]
        kinks = [
            Site(int(edge), flange, face, station=number)
            for number, edge in enumerate(self.beam.station_edges)
            for flange, face in enumerate(("top", "bottom"))
            if face != structure.straight
        ]
        self.all = list(dict.fromkeys([*(site for each in entries for site in each), *marks, *kinks]))
        self.edges, self.flanges = (
            np.array([getattr(s, k) for s in self.all], int) for k in ("edge", "flange")
        )
        self.kinks = np.arange(len(self.all) - len(kinks), len(self.all))
        self.at, self.bearing = positions(self.beam, self.edges), np.array([s.bearing for s in self.all])
        self._factors, self._values = factors_on(analysis, points), np.array([p.values[0] for p in points])
        numbers = {site: number for number, site in enumerate(self.all)}
        self._pushes = np.zeros((len(entries), len(self.all)))  # of a unit force, downward
        for row, each in zip(self._pushes, entries, strict=True):
            row[[numbers[site] for site in each]] = [1 - 2 * site.flange for site in each]
        self._is_inside = np.array([flange_of(site.level) is None for site in self.all], dtype=bool)
        self._spreads = np.array([site.spread for site in self.all])
        self.is_mark = self._spreads > 0
        self.is_reaction = self._pushes[len(points) :].any(axis=0)

    @staticmethod
    def _entries(edge: int, level: Level, bearing: float, inside_too: bool) -> list[Site]:
        flange = flange_of(level)
        flanges = [flange] if flange is not None else [TOP, BOTTOM] if inside_too else []
        return [Site(edge, each, level, bearing) for each in flanges]

    @cached_property
    def on_flange(self) -> Array:
        shares = np.stack([share_on_flange(self.beam, s.level, s.edge, s.edge) for s in self.all], axis=-1)
        return np.maximum(shares, self.is_reaction & self.seated)

    @cached_property
    def web(self) -> Web:
        return Web.weakest(self.beam, self.at, self.at).loaded_on(self.flanges)

    @cached_property
    def carried(self) -> Array:
        """The share of each force that each post takes, as (designs, sites, posts).

        A post under the bearing takes it all, and one a flange's thickness away from it takes nothing.
        """
        posts, web = self.posts, self.web
        if self.seated:
            return np.zeros((len(self.at), len(self.all), len(posts.edges)))
        half = np.minimum(self.bearing, web.height)[:, 0, :, None] / 2
        gap = np.abs(self.at[:, 0, :, None] - posts.at) - half - posts.with_assumed(posts.thickness, 0.0) / 2
        near = np.clip(1 - gap / web.flange_thickness[0][:, 0, :, None], 0.0, 1.0)
        return near / np.maximum(near.sum(axis=-1, keepdims=True), 1.0)

    @cached_property
    def _turns(self) -> Array:
        """The change in the slope of each kink's flange, toward the web."""
        turns = np.diff(self.beam.members.face_slopes(self.beam.structure.straight), axis=1)
        stations, flanges = [self.all[n].station for n in self.kinks], self.flanges[self.kinks]
        return turns[:, None, np.array(stations, dtype=int), flanges] * (1 - 2 * flanges)

    @cached_property
    def presence(self) -> Array:
        """How far each counts as the end of a run: an idle station does not, nor the end of a long load."""
        found = np.clip(2 - self._spreads / self.web.height, 0.0, 1.0)
        found[..., self.kinks] = np.minimum(np.abs(self._turns) / _SLIGHT, 1.0)
        return found

    def pushes(self, held: Factor, factor: Factor, states: list[Forces]) -> Array:
        """The greatest and the least force into the web, on a leading axis. A negative one pulls."""
        shape = self.analysis.shape
        loads = np.broadcast_to(
            scaled(self._factors, held, factor) * self._values, (*shape, len(self._values))
        )
        edges, found = [self.beam.mesh.edge_at(s.at) for s in self._supports], []
        for forces in states:
            reactions = self.analysis.statics.on_edges(forces, "vertical")[..., edges]
            push = (
                np.concatenate([loads, np.broadcast_to(reactions, (*shape, len(edges)))], axis=-1)
                @ self._pushes
            )
            both = np.stack([np.where(self._is_inside, np.maximum(push, 0.0), push)] * 2)
            if len(self.kinks):
                radial = self._flange_forces(forces) * self._turns
                both[..., self.kinks] = radial.max(axis=(0, 1)), radial.min(axis=(0, 1))
            found.append(both)
        return np.stack([np.max(found, axis=0)[0], np.min(found, axis=0)[1]])

    def _flange_forces(self, forces: Forces) -> Array:
        """The tension at each kink: on both sides, as the elastic share of N and M and as all of them."""
        area, arm, other, per_axial, per_moment = self._flange_shares
        axial, moment = (
            both_sides(self.beam, f, self.edges[self.kinks]) for f in (forces.axial, forces.moment)
        )
        bounds = np.stack([axial * per_axial + moment * per_moment, (moment - axial * other) / (arm - other)])
        squash = area * self.beam.structure.material.yield_strength
        return np.clip(bounds, -squash, squash)

    @cached_property
    def _flange_shares(self) -> tuple[Array, ...]:
        section, web = self.beam.section, Web.of(self.beam.section)
        inset = web.flange_thickness / 2
        arms = np.stack([section.top + inset[0], section.bottom - inset[1]]) - section.centroid
        areas = web.count * web.flange_width * web.flange_thickness
        pairs = (areas, arms, arms[::-1], areas / section.area, areas * arms / section.inertia)
        beside = (both_sides(self.beam, pair, self.edges[self.kinks]) for pair in pairs)
        return tuple(np.where(self.flanges[self.kinks] == TOP, each[:, 0], each[:, 1]) for each in beside)
