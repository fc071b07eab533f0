"""A batch of members at one level of load, as a search sees it."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.checks.codes.en1993.basis import Basis
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.properties import Properties, is_positive, properties_of, steepness
from optitaper.checks.codes.en1993.rolled import Gradient
from optitaper.checks.codes.en1993.state import ByClass, Pattern, State
from optitaper.checks.codes.rules import Relief, Rule, Values
from optitaper.checks.codes.smoothing.webs import SmoothWeb
from optitaper.model.arrays import Array

# An optimum often lies where a plate just starts to lose width. That corner is rounded over this much of λp,
# which takes at most 0.13 % more from a flange.
_CORNER = 0.006
_RAMP = 0.03  # the step at a steep panel comes in over this share of its angle: the 0.3° before it
_MODES = 2  # out of plane, for gradients, since the lowest two may cross


def smooth_state(
    analysis: Analysis,
    options: Options,
    held: Factor,
    factor: Factor,
    basis: Basis,
    relying: bool,
    pinned_class: int | None,
    *,
    ramp: bool,
) -> "SmoothState":
    """Without the `ramp`, no panel counts as steep."""
    step = _ramp if ramp else np.zeros_like
    properties = properties_of(analysis.beam, options.weld_throat, _rounded_greater, step)
    modes = _MODES if analysis.nearby else 1
    pattern, scale = Pattern.scaled_to(analysis, held, factor, modes, options.assumptions)
    return SmoothState(pattern, scale, properties, options, basis, "search", relying, pinned_class)


def _rounded_greater(value: Array, least: Array | float) -> Array:
    return np.maximum(value, least) + np.maximum(_CORNER - np.abs(value - least), 0.0) ** 2 / (4 * _CORNER)


def _ramp(excess: Array) -> Array:
    return np.clip(1 + excess / _RAMP, 0.0, 1.0)


@dataclass(frozen=True, eq=False)
class SmoothState(State):
    """With `pinned_class`, every section is taken as of that class: 2 (or better), 3 or 4."""

    relying: bool  # on the stiffeners
    pinned_class: int | None

    @property
    def web(self) -> SmoothWeb:
        return SmoothWeb(self.analysis, *self.levels, [self.design.forces], self.relying)

    @property
    def bowed_properties(self) -> Properties:
        """Without the ramp, which would flatter here: a weaker panel can give a smaller imperfection."""
        if not np.any(self.properties.steep % 1):
            return self.properties
        beam = self.analysis.beam
        step = is_positive if steepness(beam).max() > 1 else np.zeros_like  # the same, and already known
        return properties_of(beam, self.options.weld_throat, _rounded_greater, step)

    @property
    def has_two_faces(self) -> bool:
        """A search that is free to make the flanges unequal ends where both are fully stressed."""
        return self.analysis.section.has_two_flange_sizes

    def class_rules(self) -> list[Rule]:
        """What keeps every section within the pinned class."""
        if self.pinned_class not in (2, 3):
            return []
        return [Rule("5.5.2", "Class", self.classes.part_limits[self.pinned_class - 2])]

    def rule(self, clause: str, title: str, ratios: ByClass, values: Values, *more: Relief) -> Rule:
        """The rule as a stack of conditions, each met if its utilisation or its limit is at most 1.

        The plastic resistance must suffice; so must each poorer class's, unless every part is within the
        limit for the class before. An optimum meets several of these at once, and kept apart they give
        a search no kink there.
        """
        if self.pinned_class is not None:
            return Rule(clause, title, ratios[self.pinned_class - 2], values, more)
        if not self.class_steps:
            return super().rule(clause, title, ratios, values, *more)
        pairs = [(ratios[0], ratios[0] + 1)]
        for step in range(self.class_steps):
            faces = ratios[step + 1] if self.has_two_faces else [ratios[step + 1]]
            pairs += [(face, part) for face in faces for part in self.classes.part_limits[step]]
        both = np.stack(np.broadcast_arrays(*(each for pair in pairs for each in pair)))
        utilisation, limit = both[::2], both[1::2]
        for relief in more:
            limit = np.minimum(limit, relief.limit)
        return Rule(clause, title, utilisation, values, (Relief(limit, 0.0),))

    def interaction(self, force: Array, utilisation: Array) -> Array:
        """It stays without a force too, so that it does not jump when one appears."""
        return utilisation

    def worst_in_lengths(self, gradient: Gradient, ratios: ByClass) -> list[Array]:
        """As if all were of one class, since a section's own would make this jump."""
        return [gradient.greatest(half_cell_peaks(each)) for each in ratios]
