"""Lateral-torsional buckling: from the member's eigenvalues to a strength at every section.

A welded member follows Design Guide 25, in which each section buckles at γe times its own stress. A rolled
one has Cb times the strength under uniform moment in each unbraced length (F2.2), unless γe shows less.
"""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.aisc360.flexure import Flexure, Strength
from optitaper.checks.codes.aisc360.options import Options
from optitaper.checks.codes.aisc360.plates import is_rolled
from optitaper.checks.codes.rules import Values
from optitaper.checks.codes.unbraced import FLANGES, Diagram, UnbracedLengths, gradient_factor
from optitaper.model.arrays import Array
from optitaper.model.structure import RIGID

TRACE = 1e-13  # of Fy: the stress taken where there is none, so that γe·fr keeps its meaning
_HELD = 1e-4  # share of the member's length: stands for the unbraced length of a flange that has none


def mixed(torsions: list[Array | float], moment: Array) -> Array | float:
    """In each cell, the share of J of whichever flange is in compression."""
    top, bottom = torsions
    if np.array_equal(top, bottom):
        return top
    sagging = moment.sum(axis=-1, keepdims=True) / np.maximum(
        np.abs(moment).sum(axis=-1, keepdims=True), 1e-300
    )
    return (top + bottom + sagging * (top - bottom)) / 2


def _cb(diagram: Diagram) -> Array:
    """F1-1."""
    first, middle, last = diagram.quarters
    return 12.5 / (2.5 + 3 * first + 4 * middle + 3 * last)


@dataclass(frozen=True)
class _Flange:
    """Its unbraced lengths as a hand calculation has them. The arrays give each cell its length's value."""

    lengths: UnbracedLengths
    peak: Array  # the greatest compression
    uniform: Array  # the elastic buckling stress for Cb = 1: in a taper, its harmonic mean


class LateralStrength:
    """`torsions` are the shares of J with the top and with the bottom flange in compression."""

    def __init__(
        self,
        beam: Beam,
        options: Options,
        sides: list[Flexure],
        torsions: list[Array | float],
        states: list[Forces],
    ) -> None:
        self._beam, self._options, self._sides, self._torsions, self._states = (
            beam,
            options,
            sides,
            torsions,
            states,
        )
        self._trace = TRACE * beam.structure.material.yield_strength
        # Those that compress the top flange, and the bottom one.
        self.moments = [
            reduce(np.maximum, (sign * f.moment for f in states), np.zeros(())) for sign in (1, -1)
        ]
        moments = self.moments if len(sides) > 1 else [np.maximum(*self.moments)]
        self.stresses = [
            np.maximum(m / side.modulus, self._trace) for m, side in zip(moments, sides, strict=True)
        ]
        self._peak = reduce(np.maximum, self.stresses).max(axis=(-2, -1), keepdims=True)

    def strength(self, number: int, rigid: Array, distorting: Array) -> Strength:
        """Of one side, from the ratios 1/γe with rigid sections and with a web that bends.

        What the specification does not credit is taken off in proportion to the stress, so that a flange
        which is barely compressed cannot govern by it.
        """
        side, stress, peak = self._sides[number], self.stresses[number], self._peak
        torsion = (
            self._torsions[number] if len(self._sides) > 1 else mixed(self._torsions, self._states[0].moment)
        )
        uncredited, ratio = 1 - side.credited(peak / rigid, torsion), np.maximum(rigid, distorting)
        values: Values = {"γe": (1 / ratio, "number"), "γe·fr": (stress / ratio, "stress")}
        if is_rolled(self._beam.section):
            elastic, gradient = self._rolled(np.minimum((1 - uncredited) / rigid, 1 / distorting))
            strength = side.lateral(elastic / gradient)
            strength = replace(strength, moment=gradient * strength.moment)
            values = {**values, "Cb": (gradient, "number")}
        else:
            factor = np.minimum((1 - uncredited * stress / peak) / rigid, 1 / distorting)
            flanges = [number] if len(self._sides) > 1 else [0, 1]
            elastic = stress * reduce(np.minimum, (self._as_cantilever(n) for n in flanges), factor)
            strength = side.lateral(elastic)
        # No strength is above the elastic one. This also carries a solver's failure through.
        moment = np.minimum(strength.moment, elastic * side.modulus)
        return replace(
            strength, moment=moment, values={**values, "Fe": (elastic, "stress"), **strength.values}
        )

    def _as_cantilever(self, number: int) -> Array | float:
        """The most that the elastic buckling factor may be, where this flange has a free end (F1)."""
        lengths = UnbracedLengths.of(self._beam, FLANGES[number])
        if self._options.cantilever == "analysis" or not (
            lengths.is_cantilever.any() and self._sides[0].buckles
        ):
            return np.inf
        flange = self._flanges[number]
        return np.where(lengths.on_cells(lengths.is_cantilever), flange.uniform / flange.peak, np.inf)

    def _rolled(self, factor: Array) -> tuple[Array, Array]:
        """Fe and Cb at every point, from the factor at which the member buckles.

        If that is less than the hand calculation gives for the worst length, every length loses as much.
        """
        by_hand = [
            cb * flange.uniform / flange.peak
            for cb, flange in zip(self._gradients, self._flanges, strict=True)
        ]
        share = np.minimum(factor / np.minimum(*by_hand).min(axis=-2, keepdims=True), 1.0)
        found = []
        for number, (flange, own) in enumerate(zip(self._flanges, by_hand, strict=True)):
            most = np.where(flange.lengths.on_cells(self._is_plain(flange.lengths)), own, np.inf)
            most = np.minimum(most, self._as_cantilever(number))
            least = np.where(self._hangs_on_web(flange.lengths, FLANGES[number]), 0.0, share * own)
            found.append(flange.peak * np.minimum(np.maximum(factor, least), most))
        sagging = self.moments[0] >= self.moments[1]
        return np.where(sagging, *found), np.where(sagging, *self._gradients)

    def _hangs_on_web(self, lengths: UnbracedLengths, flange: str) -> Array:
        """The cells in which a continuous brace holds this flange through the web alone, which may bend."""
        mesh, direct = self._beam.mesh, np.zeros((self._beam.mesh.cells, 1), dtype=bool)
        for brace in self._beam.structure.braces:
            if brace.continuous and brace.lateral == RIGID and brace.level == flange:
                direct |= mesh.between(brace.start, brace.end)
        return lengths.on_cells(lengths.is_held) & ~direct & self._options.distortion

    def _is_plain(self, lengths: UnbracedLengths) -> Array:
        """Which lengths have nothing that an analysis could credit beyond Cb."""
        return lengths.is_bare & ~lengths.is_cantilever & (not self._options.continuity)

    @cached_property
    def _gradients(self) -> list[Array]:
        return [
            reduce(np.minimum, (gradient_factor(self._beam, flange, f.moment, _cb) for f in self._states))
            for flange in FLANGES
        ]

    @cached_property
    def _flanges(self) -> list[_Flange]:
        found, beam = [], self._beam
        for number, side in enumerate((self._sides[0], self._sides[-1])):
            lengths = UnbracedLengths.of(beam, FLANGES[number])
            spans = np.diff(lengths.bounds)
            unbraced = lengths.on_cells(np.where(lengths.is_held, _HELD * beam.structure.length, spans))
            softness = (beam.mesh.weights / side.under_uniform_moment(unbraced, self._torsions[number])).sum(
                axis=-1
            )
            uniform = spans / np.add.reduceat(softness, lengths.edges[:-1], axis=-1)
            peak = np.maximum(
                lengths.greatest(half_cell_peaks(self.moments[number] / side.modulus)), self._trace
            )
            found.append(_Flange(lengths, lengths.on_cells(peak), lengths.on_cells(uniform)))
        return found
