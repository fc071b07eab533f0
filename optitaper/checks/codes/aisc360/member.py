"""A batch of members as the specification sees them, and their rules for one kind of force at a time."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.beam import Beam
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.analysis.keeping import BackReference, kept
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.aisc360 import plates
from optitaper.checks.codes.aisc360.compression import effective_area, nominal_stress
from optitaper.checks.codes.aisc360.eigenvalues import Eigenvalues
from optitaper.checks.codes.aisc360.flexure import BarFlexure, BoxFlexure, Flexure, Strength, TubeFlexure
from optitaper.checks.codes.aisc360.i_flexure import IFlexure
from optitaper.checks.codes.aisc360.jumps import acting, favouring_peak, mean_weakness, weakness
from optitaper.checks.codes.aisc360.lateral import TRACE, LateralStrength, mixed
from optitaper.checks.codes.aisc360.options import METHODS, Options
from optitaper.checks.codes.rules import Rule, Values
from optitaper.checks.codes.unbraced import FLANGES, UnbracedLengths
from optitaper.model.arrays import Array
from optitaper.model.sections import Box, ISection, Rectangle, Tube

_NO_TORSION = 1e-5  # of J: stands for none, without making a mechanism


def with_design_wall(analysis: Analysis, share: float) -> Analysis:
    """With the design wall (B4.2) for every tube, in a frame too. Each weighs what its nominal wall does."""
    beams = analysis.frame.body.beams if isinstance(analysis, RunAnalysis) else [analysis.beam]
    has_tubes = any(beam.members.shape == "tube" for beam in beams)
    return _thinner(analysis, share) if has_tubes and share != 1 else analysis


@kept
def _thinner(analysis: Analysis, share: float) -> Analysis:
    return analysis.with_beams(_Wall(share))


@dataclass(frozen=True)
class _Wall:
    """Equal ones let the runs of a frame share its analysis."""

    share: float

    def __call__(self, beam: Beam) -> Beam:
        members = beam.members
        if members.shape != "tube":
            return beam
        thinner = {**members.dimensions, "thickness": self.share * members.dimensions["thickness"]}
        return replace(beam, members=replace(members, dimensions=thinner))


class CodeMember:
    """`torsion` is the share of J in flexure, unless the sections decide it."""

    analysis = BackReference[Analysis]()

    def __init__(self, analysis: Analysis, options: Options, torsion: float | None = None) -> None:
        self.analysis, self._options, self._fixed_torsion = analysis, options, torsion
        self._resistance = METHODS[options.method][1]
        self._section, self._material = analysis.section, analysis.structure.material
        self._eigenvalues = Eigenvalues(analysis, options.assumptions)

    @staticmethod
    @kept
    def of(analysis: Analysis, options: Options, torsion: float | None) -> "CodeMember":
        return CodeMember(analysis, options, torsion)

    @cached_property
    def sides(self) -> list[Flexure]:
        """One if the flanges are alike; otherwise with the top, then the bottom flange in compression."""
        section, material = self._section, self._material
        if isinstance(section, ISection):
            # A flange that is small anywhere in an unbraced length counts as small along all of it.
            shares = zip(self._lengths, plates.flange_shares(section), strict=True)
            small = [
                lengths.on_cells(lengths.greatest(plates.SMALL_FLANGE / share)) for lengths, share in shares
            ]
            if not section.has_two_flange_sizes:
                return [IFlexure(section, material, 0, np.maximum(*small))]
            return [IFlexure(section, material, side, small[side]) for side in range(2)]
        if isinstance(section, Box):
            return [BoxFlexure(section, material)]
        kind = {Rectangle: BarFlexure, Tube: TubeFlexure}.get(type(section), Flexure)
        return [kind(section, material)]

    def tension(self, states: list[Forces]) -> Rule:
        required = reduce(np.maximum, (f.axial for f in states), np.zeros(()))
        nominal = self._material.yield_strength * self._section.area
        values = {"Ag": (self._section.area, "area"), **self._terms("P", required, nominal, "force")}
        return Rule("D2", "Tension: yielding", required / (self._resistance * nominal), values)

    def compression(self, states: list[Forces], count: int) -> list[list[Rule]]:
        """In plane and out of it, each for `count` modes."""
        axial = reduce(np.minimum, (f.axial for f in states))
        found = []
        for clause, title, ratios in (
            ("E3, E7", "buckling in plane", self._eigenvalues.in_plane),
            ("E3, E4, E7", "lateral or torsional buckling", self._eigenvalues.out_of_plane),
        ):
            modes = ratios(axial, count) if axial.min() < 0 else np.full((*axial.shape[:2], count), 1e-12)
            found.append([self._column(clause, title, -axial, ratio) for ratio in _each_mode(modes)])
        return found

    def _column(self, clause: str, title: str, force: Array, ratio: Array) -> Rule:
        area = self._section.area
        stress = np.maximum(force / area, TRACE * self._material.yield_strength)
        critical = nominal_stress(stress / ratio, self._material)
        effective = effective_area(self._section, self._material, critical)
        required = acting(force) * favouring_peak(stress) * area
        utilisation = required / (self._resistance * critical * effective)
        values: Values = {
            "γe": (1 / ratio, "number"),
            "Fe": (stress / ratio, "stress"),
            "Fn": (critical, "stress"),
            "Ag": (area, "area"),
            "Ae": (effective, "area"),
            **self._terms("P", force, critical * effective, "force"),
        }
        return Rule(clause, f"Compression: {title}", utilisation, values)

    def flexure(self, states: list[Forces], held: Factor, factor: Factor, count: int) -> list[list[Rule]]:
        """Each limit state of each side: one rule, or for lateral buckling one for each of `count` modes."""
        modes = reduce(
            np.maximum,
            (
                self._eigenvalues.lateral_torsional(f, held, factor, mixed(self._torsions, f.moment), count)
                for f in states
            ),
        )
        buckling = LateralStrength(self.analysis.beam, self._options, self.sides, self._torsions, states)
        largest, found = np.maximum(*buckling.moments), []
        for number, side in enumerate(self.sides):
            label = f", {FLANGES[number]} in compression" if len(self.sides) > 1 else ""
            moment = buckling.moments[number] if len(self.sides) > 1 else largest
            acts = acting(moment, largest)
            found += [[self._beam(strength, label, (acts > 0) * moment)] for strength in side.limits]
            required = acts * favouring_peak(buckling.stresses[number]) * side.modulus
            strengths = (buckling.strength(number, *ratios) for ratios in _each_mode(modes))
            found.append([self._beam(strength, label, required) for strength in strengths])
        return found

    def _beam(self, strength: Strength, label: str, moment: Array) -> Rule:
        values = {**strength.values, **self._terms("M", moment, strength.moment, "moment")}
        utilisation = moment / (self._resistance * strength.moment)
        return Rule(strength.clause, strength.title + label, utilisation, values)

    def _terms(self, letter: str, required: Array, nominal: Array, kind: str) -> Values:
        available = self._resistance * nominal
        return {
            f"{letter}n": (nominal, kind),
            f"{letter}c": (available, kind),
            f"{letter}r": (required, kind),
        }

    @cached_property
    def _lengths(self) -> list[UnbracedLengths]:
        return [UnbracedLengths.of(self.analysis.beam, flange) for flange in FLANGES]

    @cached_property
    def _torsions(self) -> list[Array | float]:
        """The share of J that counts in each cell, with the top and with the bottom flange in compression.

        None counts with a slender web or a small flange. The guide judges a taper at mid-length, so a web
        that is slender there loses J along its unbraced length.
        """
        if self._fixed_torsion is not None or not isinstance(self._section, ISection):
            share = 1.0 if self._fixed_torsion is None else self._fixed_torsion
            return [max(share, _NO_TORSION)] * 2
        found: list[Array | float] = []
        for side, lengths in zip((self.sides[0], self.sides[-1]), self._lengths, strict=True):
            assert isinstance(side, IFlexure)
            web = side.web_slenderness / (plates.SLENDER_WEB * plates.root(self._material))
            lost = np.maximum(mean_weakness(web), lengths.on_cells(weakness(lengths.diagram(web).signed[2])))
            found.append(np.maximum((1 - lost) * (1 - weakness(side.small_flange)), _NO_TORSION))
        return found


def _each_mode(ratios: Array) -> Array:
    return np.moveaxis(ratios, -1, 0)[..., None, None]
