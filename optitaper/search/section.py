"""The best member of one section with all its stiffeners, by the method that suits its design space."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from optitaper.assess.either import AnyCandidate
from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.continuous.local import Iterate
from optitaper.search.continuous.multistart import BEHIND, Optima, Root
from optitaper.search.continuous.polish import Found, examine, polish
from optitaper.search.design_space import DesignSpace
from optitaper.search.discrete import enumeration
from optitaper.search.discrete.branching import Tree
from optitaper.search.discrete.neighbours import lighter_neighbour
from optitaper.search.meshed import COARSE, Meshed

Progress = Callable[[str], None]
_WORTH_CHECKING = 1.05  # the most that the coarse mesh may show of a start that could pass


@dataclass
class SectionSearch:
    """The search of one section. What it has found so far stays here, also if it is interrupted."""

    space: DesignSpace
    capacity: float = 1.0
    progress: Progress | None = None
    best: Found | None = None
    relaxed: Iterate | None = None  # the continuous optimum, or else the nearest miss
    proven: bool = False  # whether every lighter member was tried
    finished: bool = True  # false if branch and bound ran out of evaluations
    lightest: "SectionSearch | None" = None  # from which a search for a price started
    unsimplified: Found | None = None  # the best in `space`, if `best` is a plainer design
    stage: str = field(default="", repr=False)

    def run(
        self, warm: Sequence[AnyCandidate] = (), starts: int | None = None, held: AnyCandidate | None = None
    ) -> None:
        space = self.space
        if not space.variables:
            self.offer(examine(space, space.least, self.capacity))
            self.proven = True
            return
        seeds = [space.nearest_to(c) for c in warm if space.is_of(c)]
        known = []
        if held and space.is_of(held) and space.places() == space.places(held) and not space.choices:
            mass = held.members.volume()[0] * space.problem.structure.material.density
            known.append(Iterate(space.coordinates(space.nearest_to(held)), math.log(mass), 0.0))
        optima = Optima(space, self.capacity, self._reached, known).search(seeds, starts)
        model, points = optima.model, optima.found
        feasible = list(takewhile(lambda p: p.feasible and not any(p is k for k in known), points))
        if not space.choices:
            self._polish(model, feasible, points[len(feasible) :])
        elif space.is_small():
            self.enumerate(space.values(points[0].coordinates))
        elif feasible:
            self._branch(optima.roots(), optima.more_roots())
            if self.best and (root := optima.root_below(self.best.values, self.best.cost)):
                self._branch([root])
            before = None
            while self.best and self.best is not before:
                self.offer(lighter_neighbour(model, before := self.best))
        for values in seeds:
            self.try_values(values, model)

    def _branch(self, roots: Sequence[Root], more: Iterable[Root] = ()) -> None:
        tree = Tree(self.space, self.best, self.offer)
        tree.search(roots, more)
        self.finished &= tree.finished

    def _polish(self, model: Constraints, optima: Sequence[Iterate], others: Sequence[Iterate]) -> None:
        for point in optima:
            if self.best is None or point.cost < self.best.cost - 1e-3:
                self.offer(
                    polish(self.space, self.space.values(point.coordinates), self.capacity, point.curvature)
                )
        if optima and self.best and self.best.cost > optima[0].cost + BEHIND:
            self._resume(model, [point for point in others if not point.feasible])

    def _resume(self, model: Constraints, dropped: Sequence[Iterate]) -> None:
        """Starts were dropped for trailing an optimum that has proved much heavier, so they may yet win."""
        space = self.space
        for point in dropped:
            if self.best and point.cost < self.best.cost + BEHIND:
                ended = descend(
                    model, point.coordinates, (space.low, space.high), bar=self.best.cost + BEHIND
                )
                if ended.feasible and ended.cost < self.best.cost - 1e-3:
                    self.offer(polish(space, space.values(ended.coordinates), self.capacity))

    def enumerate(self, around: Array) -> None:
        """On a mesh that suits these values."""
        model = Meshed(self.space, self.capacity, around, COARSE)
        self.offer(
            enumeration.first_that_passes(model, lambda done: self.say(f"{done:.0%} of choices tried"))
        )
        self.proven = self.space.mesh_suits_all

    def try_values(self, values: Array, model: Meshed | None = None) -> None:
        """Take a start as it is if it beats the best, so that a search never ends worse than it began."""
        if (near := self.space.possible_near(values)) is None:
            return
        member, model = (
            self.space.members(near[None]),
            model or Meshed(self.space, self.capacity, values, COARSE),
        )
        if self.best and model.cost(near[None], member)[0] >= self.best.cost:
            return
        if all(model.worst_ratios(member, check)[0] <= _WORTH_CHECKING for check in model.checks):
            self.offer(examine(self.space, near, self.capacity))

    def offer(self, found: Found | None) -> None:
        if found and found.passes and (self.best is None or found.cost < self.best.cost):
            self.best = found
        self.say("searching the choices" if self.space.choices else "checking")

    def say(self, doing: str) -> None:
        if self.progress:
            mass = self.best and self.space.problem.units.show(self.best.mass, "mass", 5)
            self.progress(
                f"{self.stage}{self.space.label}: {doing}" + (f", best so far {mass}" if mass else "")
            )

    def _reached(self, point: Iterate) -> None:
        self.relaxed = point
        mass = self.space.problem.units.show(math.exp(point.cost), "mass", 5)
        is_mass = not (self.space.seeks_efficiency or self.space.problem.is_priced)
        self.say(f"about {mass}" if point.feasible and is_mass else "searching")
