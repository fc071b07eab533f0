"""What each layout of stiffeners would weigh, from one short gradient search on the coarse mesh."""

from dataclasses import dataclass

import numpy as np

from optitaper.assess.either import AnyCandidate
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.continuous.multistart import relying_on_stiffeners
from optitaper.search.meshed import COARSE
from optitaper.search.section import SectionSearch
from optitaper.search.stiffeners.layouts import AnyLayouts, Layout

MOST_EVALUATIONS = 4000  # a count, not a time, so that the same study gives the same design
_PASSES = 1e-3  # the excess that a short search may leave
_GAIN = 1e-5  # the least fall in cost for which a layout is changed


@dataclass(frozen=True)
class Estimate:
    layout: Layout
    candidate: AnyCandidate
    cost: float
    excess: float

    @property
    def passes(self) -> bool:
        return self.excess < _PASSES

    @property
    def rank(self) -> tuple[float, float]:
        """Lower is better. Layouts that fail alike are told apart by their cost."""
        return (0.0 if self.passes else round(self.excess, 3), self.cost)

    def beats(self, other: "Estimate") -> bool:
        return (self.rank[0], self.cost + _GAIN) < other.rank


class Estimates:
    """Steps and choices are ignored, unless the section is to `keep_choices` as they are at the start."""

    def __init__(self, search: SectionSearch, layouts: AnyLayouts, keep_choices: bool = False) -> None:
        self._search, self._layouts, self._keep_choices = search, layouts, keep_choices
        self.found: dict[Layout, Estimate] = {}
        self._evaluations = 0

    @property
    def finished(self) -> bool:
        return self._evaluations <= MOST_EVALUATIONS // (20 if self._search.space.is_costly else 1)

    @property
    def best(self) -> Estimate:
        return min(self.found.values(), key=lambda estimate: estimate.rank)

    def start(self, layout: Layout, start: AnyCandidate) -> Estimate:
        """Search from a member, and keep the better of this and any earlier estimate."""
        space = self._layouts.space(layout)
        values = space.nearest_to(start)
        here = np.clip(space.coordinates(values), space.low, space.high)
        frozen = space.is_discrete & ~space.is_stiffener & self._keep_choices
        box = np.where(frozen, here, space.low), np.where(frozen, here, space.high)
        if checks := relying_on_stiffeners(space):
            pinned = Constraints(space, self._search.capacity, values, COARSE, checks=checks)
            point = descend(pinned, here, box, tolerance=1e-4, iterations=15)
            here = point.coordinates if point.excess < 0.01 else here
            self._evaluations += pinned.evaluations
        model = Constraints(space, self._search.capacity, values, COARSE)
        point = descend(model, here, box, tolerance=1e-5, iterations=25)
        self._evaluations += model.evaluations
        self._search.say(f"{len(self.found) + 1} layouts of stiffeners tried")
        candidate = space.candidate(space.values(point.coordinates))
        found = Estimate(layout, candidate, point.cost + min(max(point.excess, 0.0), _PASSES), point.excess)
        if layout not in self.found or found.beats(self.found[layout]):
            self.found[layout] = found
        return self.found[layout]

    def of(self, layout: Layout) -> Estimate:
        """Search from the most similar layout that passes."""
        if layout in self.found:
            return self.found[layout]
        nearest = min(self.found.values(), key=lambda e: (not e.passes, len(e.layout ^ layout), e.rank))
        return self.start(layout, nearest.candidate)

    def climb(self, here: Estimate) -> None:
        """Remove, add or shift one group at a time, for as long as that helps."""
        before = None
        while here is not before:
            before = here
            for number in sorted(self._layouts.all, key=lambda n: (n not in before.layout, n)):
                here = self._better(here, here.layout ^ {number})
            for number in sorted(here.layout):
                for beside in sorted({number - 1, number + 1} & self._layouts.all):
                    if number in here.layout and beside not in here.layout:
                        here = self._better(here, here.layout ^ {number, beside})

    def _better(self, here: Estimate, layout: Layout) -> Estimate:
        if not self.finished:
            return here
        other = self.found.get(layout) or self.start(layout, here.candidate)
        return other if other.beats(here) else here
