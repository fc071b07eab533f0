"""The braces of one design as the codes see them: what each holds, and the lengths that it serves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.member import NODE_GAP
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.analysis.statics.forces import Forces
from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.model.structure import RIGID, Brace
from optitaper.results.details import BraceDemand

Stretch = tuple[float, float]
_FLANGES = ("top", "bottom")
_NOISE = 1e-9  # of the largest moment: less is rounding, which would differ between machines
_AT_FLANGE = 0.8  # share of the way from the centroid to a flange, from which a brace counts as on it


@dataclass(frozen=True)
class Restraint:
    """All that holds one motion at one place. `flange` is None for twist, and between the flanges."""

    kind: str
    flange: str | None
    start: float
    end: float
    stiffness: float

    @property
    def continuous(self) -> bool:
        return self.end > self.start


class BraceDuties:
    """For a batch of one, under several states of force. Fields are (states, cells, 5)."""

    def __init__(self, beam: Beam, states: Sequence[Forces]) -> None:
        self.beam, self.mesh, self._gap = beam, beam.mesh, NODE_GAP * beam.structure.length
        moment = np.concatenate([forces.moment[0] for forces in states])
        self.moment = moment * (np.abs(moment) > _NOISE * np.abs(moment).max())
        self.compression = np.maximum(-np.concatenate([forces.axial[0] for forces in states]), 0.0)
        top, bottom = (level[0] for level in beam.section.flange_levels)
        self.lever = bottom - top
        below = (beam.section.centroid[0] - top) / self.lever
        self._shares = {"top": 1 - below, "bottom": below}  # of an axial force

    @cached_property
    def restraints(self) -> list[Restraint]:
        """From start to end. Braces that hold the same motion at the same place are added up."""
        alike: dict[tuple[str, str | None, bool], list[Restraint]] = {}
        for brace in self.beam.structure.braces:
            for each in (
                Restraint("lateral", self._flange(brace), brace.start, brace.end, brace.lateral),
                Restraint("twist", None, brace.start, brace.end, brace.twist),
            ):
                if each.stiffness > 0:
                    alike.setdefault((each.kind, each.flange, each.continuous), []).append(each)
        found = [
            joined
            for group in alike.values()
            for joined in (_along(group) if group[0].continuous else _at_points(group, self._gap))
        ]
        return sorted(found, key=lambda r: (r.start, r.end, r.kind, r.flange or ""))

    def demand(
        self, check: str, clause: str, restraint: Restraint, strength: float, stiffness: float
    ) -> BraceDemand:
        needed, given = (None if k == RIGID else float(k) for k in (stiffness, restraint.stiffness))
        place = restraint.start, restraint.end
        return BraceDemand(
            check, clause, restraint.kind, *place, float(strength), needed, given, flange=restraint.flange
        )

    def spans(self, restraint: Restraint) -> list[Stretch]:
        """Those that it lies in, between the supports that hold the member sideways or against twist."""
        structure, reach = self.beam.structure, -self._gap if restraint.continuous else self._gap
        held = {s.at for motion in ("lateral", "twist") for s in structure.holds(motion)}
        spans = list(pairwise(sorted({0.0, structure.length, *held})))
        found = [(a, b) for a, b in spans if a - reach < restraint.end and restraint.start < b + reach]
        return found or [(a, b) for a, b in spans if a <= restraint.start < b]

    def lengths(self, restraint: Restraint) -> list[Stretch]:
        """The unbraced lengths beside a point brace: up to the next of its kind, and to the next of any.

        A lateral brace on the other flange ends no length, nor does one on a flange already held here.
        """
        x, spans = restraint.start, self.spans(restraint)
        if restraint.kind == "twist":
            idle = [flange for flange in _FLANGES if self._is_held(restraint, flange).all()]
        else:
            idle = [flange for flange in _FLANGES if restraint.flange not in (flange, None)]
        others = [r for r in self.restraints if r.flange not in idle and not self._covers(r, x)]
        found = set()
        for group in ([r for r in others if r.kind == restraint.kind], others):
            ends = [
                *(end for span in spans for end in span),
                *(end for r in group for end in (r.start, r.end)),
            ]
            found.add((max((end for end in ends if end <= x - self._gap), default=x), x))
            found.add((x, min((end for end in ends if end >= x + self._gap), default=x)))
        return sorted((a, b) for a, b in found if b > a)

    def axial_force(self, restraint: Restraint) -> Array:
        """What a lateral brace holds of the compression: all, unless the other flange is braced there too."""
        if restraint.flange is None:
            return self.compression
        shared = self._is_held(restraint, _FLANGES[restraint.flange == "top"])
        return self.compression * np.where(shared, self._shares[restraint.flange], 1.0)

    def flange_moments(self, restraint: Restraint, lever: Array) -> Array:
        """The compression times `lever` of the top and the bottom flange, where no lateral brace holds it."""
        return np.stack(
            [
                np.maximum(sign * self.moment + self._shares[flange] * self.compression * lever, 0.0)
                * ~self._is_held(restraint, flange)
                for flange, sign in zip(_FLANGES, (1, -1), strict=True)
            ]
        )

    def greatest(self, field: Array, stretch: Stretch) -> Array:
        """Of (..., cells, 5)."""
        first, last = map(self.mesh.edge_at, stretch)
        first = min(first, self.mesh.cells - 1)
        return half_cell_peaks(field[..., first : max(last, first + 1), :]).max(axis=(-2, -1))

    def least(self, field: Array, restraint: Restraint) -> float:
        """Of a section's property, where the brace acts."""
        x = self.mesh.x[0, 0]
        start, end = self.mesh.anchors[[self.mesh.edge_at(restraint.start), self.mesh.edge_at(restraint.end)]]
        there = (start - 1e-6 * self._gap <= x) & (x <= end + 1e-6 * self._gap)
        return float(np.broadcast_to(field, (1, *x.shape))[0][there].min())

    @cached_property
    def effective_inertias(self) -> Array:
        """Iyc + (t/c)·Iyt, with the top and then the bottom flange in compression."""
        section = self.beam.section
        whole = section.lateral_inertia[0]
        if not section.has_two_flange_sizes:
            return np.stack([whole, whole])
        (top, _), (web, _), (bottom, _) = section.lateral_plates()
        arms = (section.bottom - section.centroid) / (section.centroid - section.top)
        return np.stack([(top + web + arms * bottom)[0], (bottom + web + top / arms)[0]])

    def through_web(self, restraint: Restraint, stiffness: float) -> float:
        """What a twist brace on one flange needs, to give `stiffness` in series with the web (AISC A-6-10).

        It is infinite where the web is too flexible. A rigid point brace holds both flanges.
        """
        beam, section = self.beam, self.beam.section
        if not isinstance(section, ISection) or (restraint.stiffness == RIGID and not restraint.continuous):
            return stiffness
        plates = section.web_thickness[0] ** 3
        if not restraint.continuous:
            pairs = beam.stiffeners
            there = np.abs(pairs.at - restraint.start) < self._gap
            plates = 1.5 * self.lever * plates + (there * pairs.thickness * (2 * pairs.width) ** 3).sum()
        web = 3.3 * beam.structure.material.elastic_modulus * self.least(plates / self.lever, restraint) / 12
        return stiffness / (1 - stiffness / web) if stiffness < web else RIGID

    def _flange(self, brace: Brace) -> str | None:
        section, inside = self.beam.section, Restraint("", None, brace.start, brace.end, 0.0)
        for flange, level in zip(_FLANGES, section.flange_levels, strict=True):
            reach = (section.level(brace.level) - section.centroid) / (level - section.centroid)
            if self.least(reach[0], inside) >= _AT_FLANGE:
                return flange
        return None

    def _covers(self, restraint: Restraint, x: float) -> bool:
        return restraint.start - self._gap < x < restraint.end + self._gap

    def _is_held(self, restraint: Restraint, flange: str) -> Array:
        """Whether a lateral brace holds this flange where `restraint` acts, as (cells, 1)."""
        held = np.zeros((self.mesh.cells, 1), dtype=bool)
        for other in self.restraints:
            if other.flange == flange and restraint.continuous:
                held |= self.mesh.between(other.start, other.end)
            elif other.flange == flange and self._covers(other, restraint.start):
                return ~held
        return held


def _at_points(group: list[Restraint], gap: float) -> list[Restraint]:
    found: list[Restraint] = []
    for each in sorted(group, key=lambda r: r.start):
        if found and each.start - found[-1].start < gap:
            found[-1] = replace(found[-1], stiffness=found[-1].stiffness + each.stiffness)
        else:
            found.append(each)
    return found


def _along(group: list[Restraint]) -> Iterator[Restraint]:
    """One for each run of equal stiffness."""

    def stiffness(piece: Stretch) -> float:
        return sum(r.stiffness for r in group if r.start <= piece[0] and piece[1] <= r.end)

    for total, run in groupby(pairwise(sorted({x for r in group for x in (r.start, r.end)})), stiffness):
        pieces = list(run)
        if total > 0:
            yield replace(group[0], start=pieces[0][0], end=pieces[-1][1], stiffness=total)
