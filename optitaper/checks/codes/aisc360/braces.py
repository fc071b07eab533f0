"""Appendix 6: the strength and the stiffness required of point and continuous braces."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from optitaper.checks.codes.aisc360.compression import effective_area, nominal_stress
from optitaper.checks.codes.aisc360.direct_analysis import direct_analysis
from optitaper.checks.codes.aisc360.member import CodeMember
from optitaper.checks.codes.aisc360.options import METHODS
from optitaper.checks.codes.aisc360.plates import root
from optitaper.checks.codes.bracing import BraceDuties, Restraint, Stretch
from optitaper.model.arrays import Array
from optitaper.results.details import BraceDemand

_ON_STIFFNESS = {"LRFD": (1 / 0.75, 1 / 0.75), "ASD": (2.0, 3.0)}  # 1/φ or Ω: lateral, and torsional
_HALVINGS = 30


class Appendix6:
    """For a batch of one, under `factor` times its loads."""

    def __init__(self, member: CodeMember, method: str, factor: float) -> None:
        beam, (alpha, self._resistance, _) = member.analysis.beam, METHODS[method]
        required = direct_analysis(member.analysis, factor, factor, alpha, 1)
        self._bracing, self._sides = BraceDuties(beam, required.forces), member.sides
        self._section, self._material = beam.section, beam.structure.material
        self._lateral_factor, self._torsional_factor = _ON_STIFFNESS[method]

    def demands(self, check: str) -> Iterator[BraceDemand]:
        bracing = self._bracing
        kinds = bracing.compression.any(), bracing.moment.any()
        point = "App. 6.4" if all(kinds) else "App. 6.2.2" if kinds[0] else "App. 6.3.1b"
        for each in bracing.restraints:
            if each.kind == "lateral":
                rule, clause = (self._bedded if each.continuous else self._point), point
            elif each.continuous:
                rule, clause = self._continuous_torsional, "App. 6.3.2b"
            else:
                rule, clause = self._torsional, "App. 6.3.2a"
            yield bracing.demand(check, clause, each, *rule(each))

    def _point(self, restraint: Restraint) -> tuple[float, float]:
        """A-6-3 and A-6-4 for the column, plus A-6-7 and A-6-8 for the beam."""
        bracing, lengths = self._bracing, self._bracing.lengths(restraint)
        column, beam = (
            np.array([bracing.greatest(force, each) for each in lengths])
            for force in (bracing.axial_force(restraint), bracing.moment / bracing.lever)
        )
        beam, unbraced = beam * self._double_curvature(restraint), np.diff(lengths)
        strength = 0.01 * column.max(axis=0) + 0.02 * beam.max(axis=0)
        stiffness = 8 * (column / unbraced).max(axis=0) + 10 * (beam / unbraced).max(axis=0)
        return strength.max(), self._lateral_factor * stiffness.max()

    def _bedded(self, restraint: Restraint) -> tuple[float, float]:
        """The appendix has no continuous lateral brace: these are point braces at the permitted length."""
        bracing, place = self._bracing, (restraint.start, restraint.end)
        column = bracing.greatest(bracing.axial_force(restraint), place)
        beam = bracing.greatest(bracing.moment / bracing.lever, place)
        spacing = self._permitted_length(
            restraint, np.stack([bracing.moment, -bracing.moment]), bracing.compression
        )
        strength, stiffness = (0.01 * column + 0.02 * beam) / spacing, (8 * column + 10 * beam) / spacing**2
        return strength.max(), self._lateral_factor * stiffness.max()

    def _torsional(self, restraint: Restraint) -> tuple[float, float]:
        """A-6-9 to A-6-12."""
        bracing, lengths = self._bracing, self._bracing.lengths(restraint)
        moments = bracing.flange_moments(restraint, bracing.lever)
        spacing = max((b - a) / self._braced_points((a, b)) for a, b in bracing.spans(restraint))  # L/n
        tipping, largest = self._tipping(moments), moments.max(axis=0)
        ideal = spacing * np.array(
            [(bracing.greatest(tipping, each) / self._gradient(largest, each) ** 2).max() for each in lengths]
        )
        twist = np.diff(lengths)[:, 0] / (500 * bracing.least(bracing.lever, restraint))
        strength = max(
            (ideal * twist).max(), *(0.02 * bracing.greatest(largest, each).max() for each in lengths)
        )
        return strength, bracing.through_web(restraint, self._torsional_factor * ideal.max())

    def _continuous_torsional(self, restraint: Restraint) -> tuple[float, float]:
        """6.3.2b, with Cb = 1."""
        bracing, place = self._bracing, (restraint.start, restraint.end)
        moments = bracing.flange_moments(restraint, bracing.lever)
        ideal, spacing = (
            bracing.greatest(self._tipping(moments), place),
            self._permitted_length(restraint, moments),
        )
        twist = spacing / (500 * bracing.least(bracing.lever, restraint))
        strength = np.maximum(ideal * twist, 0.02 * bracing.greatest(moments.max(axis=0), place) / spacing)
        return strength.max(), bracing.through_web(restraint, self._torsional_factor * ideal.max())

    def _tipping(self, moments: Array) -> Array:
        """3.6·Mr²/(E·Iyeff), for the worse flange."""
        bending = self._material.elastic_modulus * self._bracing.effective_inertias
        return 3.6 * (moments**2 / bending).max(axis=0)

    def _braced_points(self, span: Stretch) -> int:
        supports = {support.at for support in self._bracing.beam.structure.holds("twist")}
        points = {r.start for r in self._bracing.restraints if r.kind == "twist" and not r.continuous}
        return max(1, sum(span[0] <= x <= span[1] for x in points - supports))

    def _gradient(self, moment: Array, length: Stretch) -> Array:
        """Cb of F1-1, for the force in the flanges. It is 1 at a free end, and where that force soon ends."""
        bracing, force = self._bracing, moment / self._bracing.lever
        x, points = bracing.mesh.x.ravel(), np.linspace(*length, 5)[1:4]
        quarters = np.array([np.interp(points, x, each.ravel()) for each in force])
        largest = bracing.greatest(force, length)
        held = {s.at for s in bracing.beam.structure.holds("twist")} | {r.start for r in bracing.restraints}
        is_free = any(end in (0.0, bracing.beam.structure.length) and end not in held for end in length)
        factor = 12.5 * largest / (2.5 * largest + quarters @ [3, 4, 3] + 1e-100)
        return np.where(is_free | ((quarters > 0).sum(axis=1) < 2), 1.0, np.maximum(factor, 1.0))

    def _double_curvature(self, restraint: Restraint) -> Array:
        """Cd in each state: 2 if no brace on the same line is nearer to some inflection point in its span."""
        bracing, spans = self._bracing, self._bracing.spans(restraint)
        line = [r for r in bracing.restraints if (r.kind, r.flange) == ("lateral", restraint.flange)]
        rivals = np.array(
            [r.start for r in line if not r.continuous and spans[0][0] < r.start < spans[-1][1]]
        )
        found = []
        for points in self._inflections:
            inside = points[(spans[0][0] <= points) & (points <= spans[-1][1])]
            nearest = np.abs(inside[:, None] - rivals).min(axis=1, initial=np.inf)
            found.append(1 + (np.abs(inside - restraint.start) <= nearest + 1e-3 * spans[-1][1]).any())
        return np.array(found)

    @cached_property
    def _inflections(self) -> list[Array]:
        found = []
        for field in self._bracing.moment:
            x, moment = self._bracing.mesh.x[0, 0][field != 0], field[field != 0]
            at = np.flatnonzero(moment[:-1] * moment[1:] < 0)
            found.append(x[at] - moment[at] * np.diff(x)[at] / np.diff(moment)[at])
        return found

    def _permitted_length(self, restraint: Restraint, moments: Array, force: Array | float = 0.0) -> Array:
        """In each state, the longest unbraced length at which every section under the brace has its strength.

        `moments` compress the top and the bottom flange. The length lies between a stub's and the span.
        """
        bracing, section = self._bracing, self._section
        inside = bracing.mesh.between(restraint.start, restraint.end)
        radius = bracing.least(np.sqrt(section.lateral_inertia / section.area)[0], restraint)
        longest = max(b - a for a, b in bracing.spans(restraint))
        low, high = np.full((2, len(bracing.moment), 1, 1), longest)
        low = np.minimum(low, 1.1 * radius * root(self._material))
        for _ in range(_HALVINGS):
            middle = np.sqrt(low * high)
            euler = np.pi**2 * self._material.elastic_modulus * section.lateral_inertia / middle**2
            stress = nominal_stress(euler / section.area, self._material)
            bending = (moments[side] / self._lateral_strength(side, euler) for side in (0, 1))
            used = force / (stress * effective_area(section, self._material, stress)) + np.maximum(*bending)
            fits = (used[0] * inside).max(axis=(-2, -1), keepdims=True) <= self._resistance
            low, high = np.where(fits, middle, low), np.where(fits, high, middle)
        return low[:, 0, 0]

    def _lateral_strength(self, side: int, euler: Array) -> Array:
        """Mn under uniform moment, in a length whose Euler load about the weak axis is `euler`."""
        section, flexure = self._section, self._sides[min(side, len(self._sides) - 1)]
        centre = section.shear_centre
        wagner = (section.wagner_integral() / section.inertia / 2 - (centre - section.centroid)) * (
            1 - 2 * side
        )
        warping = sum(i * (y - centre) ** 2 for i, y in section.lateral_plates()) / section.lateral_inertia
        twisting = self._material.shear_modulus * section.torsion_constant / euler
        elastic = euler * (wagner + np.sqrt(wagner**2 + warping + twisting))
        return np.minimum(flexure.lateral(elastic / flexure.modulus).moment, elastic)
