"""A batch of members at one level of load."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.analysis.keeping import BackReference, kept, kept_briefly
from optitaper.analysis.out_of_plane.model import Assumptions
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.base import Purpose
from optitaper.checks.codes.en1993.basis import Basis, true_basis
from optitaper.checks.codes.en1993.classification import Classification
from optitaper.checks.codes.en1993.frames import sway_angle, swayed
from optitaper.checks.codes.en1993.imperfection import NEARLY_BUCKLED, BucklingModes, Demand, Imperfection
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.properties import Properties
from optitaper.checks.codes.en1993.rolled import Gradient
from optitaper.checks.codes.rules import Relief, Rule, Values
from optitaper.checks.codes.webs.loaded import LoadedWeb
from optitaper.model.arrays import Array

ByClass = tuple[Array, Array, Array]  # a value as for class 1 or 2, for class 3, and for class 4

_TIE = 1e-6  # far below the check's tolerance, and far above rounding


class Pattern:
    """What depends on the proportions of the loads but not on their size, and so can serve many levels."""

    analysis = BackReference[Analysis]()

    def __init__(
        self, analysis: Analysis, held: Factor, factor: Factor, modes: int, assuming: Assumptions
    ) -> None:
        """`modes` is the number that is wanted out of plane."""
        self.analysis, self._modes, self._assuming = analysis, modes, assuming
        self.held, self.factor = held * np.ones(analysis.shape), factor * np.ones(analysis.shape)

    @staticmethod
    def scaled_to(
        analysis: Analysis, held: Factor, factor: Factor, modes: int, assuming: Assumptions
    ) -> tuple["Pattern", Array]:
        """With its scale. Without constant loads one pattern serves every level, and is solved only once."""
        ones = np.ones(analysis.shape)
        if analysis.loading.constant is None:
            return _unit_pattern(analysis, modes, assuming), (factor * ones)[..., None, None]
        return Pattern(analysis, held, factor, modes, assuming), ones[..., None, None]

    @cached_property
    def forces(self) -> Forces:
        return self.analysis.forces.at(self.held, self.factor)

    @kept
    def classes(self, properties: Properties) -> Classification:
        return Classification(properties, -self.forces.axial, self.forces.moment)

    @cached_property
    def in_plane(self) -> BucklingModes | None:
        if self.forces.axial.min() >= 0:
            return None
        return BucklingModes.of(self.analysis, self.held, self.factor)

    @kept_briefly
    def imperfection(self, properties: Properties, strength: Array, curve: Array) -> Imperfection | None:
        if self.in_plane is None:
            return None
        return Imperfection(self.in_plane, properties, strength, curve, self.analysis.mesh.weights)

    @cached_property
    def critical(self) -> Array:
        """1/α_cr in plane: in a frame, of the member by itself or of the whole, whichever is greater."""
        own = np.zeros((1, 1, 1, 1)) if self.in_plane is None else self.in_plane.ratios[0]
        if not self.analysis.structure.in_frame:
            return own
        return np.maximum(own, self.analysis.in_plane_ratios(self.held, self.factor, 1)[..., None])

    def second_order(self, level: Array) -> tuple[Forces, Array]:
        """At this multiple of its loads, with a frame's sway imperfection."""
        if isinstance(self.analysis, RunAnalysis):
            return swayed(self.analysis, level * self.held, level * self.factor, self._sway)
        return self.analysis.second_order(level * self.held, level * self.factor)

    @cached_property
    def _sway(self) -> Array:
        assert isinstance(self.analysis, RunAnalysis)
        return sway_angle(self.analysis, self.held, self.factor)

    @cached_property
    def lateral(self) -> Array:
        """The loads over the critical loads out of plane, as (modes, designs, combinations, 1, 1)."""
        modes = self.analysis.lateral_modes(self.held, self.factor, self._modes, assuming=self._assuming)
        return np.maximum(np.moveaxis(modes.ratios, 2, 0), 0.0)[..., None, None]


@kept
def _unit_pattern(analysis: Analysis, modes: int, assuming: Assumptions) -> Pattern:
    return Pattern(analysis, 1.0, 1.0, modes, assuming)


@dataclass(frozen=True, eq=False)
class State:
    """`scale` (designs, combinations, 1, 1) times the pattern's loads."""

    pattern: Pattern
    scale: Array
    properties: Properties
    options: Options
    basis: Basis
    purpose: Purpose

    @staticmethod
    def of(analysis: Analysis, options: Options, held: Factor, factor: Factor, purpose: Purpose) -> "State":
        pattern, scale = Pattern.scaled_to(analysis, held, factor, 1, options.assumptions)
        properties, basis = Properties.of(analysis, options), true_basis(analysis, options)
        return State(pattern, scale, properties, options, basis, purpose)

    @property
    def analysis(self) -> Analysis:
        return self.pattern.analysis

    @property
    def classes(self) -> Classification:
        return self.pattern.classes(self.properties)

    @property
    def levels(self) -> tuple[Array, Array]:
        """The factors on the constant and on the variable loads."""
        return self.scale[..., 0, 0] * self.pattern.held, self.scale[..., 0, 0] * self.pattern.factor

    @cached_property
    def first_order(self) -> Demand:
        return Demand(self.pattern.forces.times(self.scale[..., 0, 0]), np.zeros((2, 1, 1, 1, 1)))

    @cached_property
    def in_plane_ratio(self) -> Array:
        """1/α_cr in plane."""
        return self.scale * self.pattern.critical

    @cached_property
    def imperfection(self) -> Imperfection | None:
        return self.pattern.imperfection(
            self.bowed_properties, self.basis.yield_strength, self.basis.in_plane
        )

    @property
    def bowed_properties(self) -> Properties:
        """Those that size the imperfection."""
        return self.properties

    @cached_property
    def design(self) -> Demand:
        return self.demand(1.0)

    def demand(self, multiple: Array | float) -> Demand:
        """At this multiple of the loads, or just short of buckling in plane if that comes first."""
        if not self.analysis.has_axial_force:
            return self.first_order
        ratio = np.nan_to_num(self.in_plane_ratio, nan=1e6, posinf=1e6)
        multiple = np.minimum(multiple, NEARLY_BUCKLED / np.maximum(ratio, 1e-200))
        forces, stable = self.pattern.second_order((self.scale * multiple)[..., 0, 0])
        forces = forces.times(np.where(stable, 1 / multiple[..., 0, 0], np.nan))
        if self.imperfection is None:
            return Demand(forces, self.first_order.bow_stress)
        stress, shear = self.imperfection.effects(self.scale, multiple)
        return Demand(forces, stress, shear, 1 / (1 - ratio * multiple))

    def of_class(self, values: ByClass) -> Array:
        """The value for each section's own class."""
        plastic, elastic = self.classes.limits
        return np.where(plastic <= 1, values[0], np.where(elastic <= 1, values[1], values[2]))

    @property
    def web(self) -> LoadedWeb:
        return LoadedWeb(self.analysis, *self.levels, [self.design.forces], self.purpose)

    @property
    def has_two_faces(self) -> bool:
        """Whether values for classes 3 and 4 keep a leading axis for the two extreme fibres."""
        return False

    @property
    def class_steps(self) -> int:
        """How many of the limits of class 2 and of class 3 this shape has within the code's scope."""
        return 2 if self.properties.plates else int(self.properties.section.shape == "tube")

    def rule(self, clause: str, title: str, ratios: ByClass, values: Values, *more: Relief) -> Rule:
        """A rule whose utilisation depends on the class. Each of `more` waives it."""
        reliefs = (Relief(self.classes.limits[step], ratios[step]) for step in range(self.class_steps))
        return Rule(clause, title, ratios[self.class_steps], values, (*reliefs, *more))

    def interaction(self, force: Array, utilisation: Array) -> Array:
        """Where there is no force, an interaction with it only repeats the section's own check."""
        return utilisation * (force > 0)

    def worst_in_lengths(self, gradient: Gradient, ratios: ByClass) -> list[Array]:
        """The greatest in each unbraced length, for sections of each class."""
        own = gradient.greatest(self.rule("", "", ratios, {}).peaks[0])
        # Slender lengths all reach χLT = 1/λ², and so tie: this lets the most stressed one be named.
        return 3 * [own + _TIE * (own.max(axis=-2, keepdims=True) - own)]
