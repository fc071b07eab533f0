"""Keeping the optional stiffeners that pay.

Each layout is a design space of its own. All are estimated if they are few, and otherwise those on a path of
single changes. Only the most promising get a whole search.
"""

import math
from collections.abc import Callable, Sequence

from optitaper.assess.either import AnyCandidate
from optitaper.search.continuous.starts import middle
from optitaper.search.placings import search_placed
from optitaper.search.screening import BENEFIT_OF_DOUBT
from optitaper.search.section import SectionSearch
from optitaper.search.space import Space
from optitaper.search.spaces import layouts_of
from optitaper.search.stiffeners.estimates import Estimates
from optitaper.search.stiffeners.layouts import AnyLayouts, Layout, label_of

FEW = 4  # groups of stiffeners, up to which every layout is estimated
_MOST_SEARCHED = 4  # layouts of a longer list, once one of them has passed
_WORTH = 1e-4  # the least estimated gain in cost for which a layout is searched

# Searches one layout, from these members and so many fresh starts. The text tells the layouts apart.
Method = Callable[[SectionSearch, Sequence[AnyCandidate], int | None, str], None]


def search_section(
    search: SectionSearch, method: Method, warm: Sequence[AnyCandidate], starts: int | None = None
) -> None:
    """Afterward `search` holds the best layout's space, and what was found in it."""
    if (
        isinstance(space := search.space, Space)
        and space.problem.structure.roams
        and (space.variables or not space.spec.is_fixed)
    ):

        def run(child: SectionSearch, seeds: Sequence[AnyCandidate], fresh: int | None, name: str) -> None:
            search_section(child, lambda one, a, b, label: method(one, a, b, label + name), seeds, fresh)

        search_placed(search, space, run, warm, starts)
        return
    layouts = layouts_of(search.space)
    if layouts.groups:
        _Chooser(search, layouts, method).run([c for c in warm if search.space.is_of(c)], starts)
    else:
        method(search, warm, starts, "")


class _Chooser:
    def __init__(self, search: SectionSearch, layouts: AnyLayouts, method: Method) -> None:
        self.search, self.layouts, self.method = search, layouts, method
        self.searched: dict[Layout, SectionSearch] = {}
        self.is_few = len(layouts.groups) <= FEW
        self.finished = True

    def run(self, warm: Sequence[AnyCandidate], starts: int | None) -> None:
        search, layouts, whole = self.search, self.layouts, self.search.space
        is_fresh = starts != 0 or not warm
        if whole.is_costly:
            self._run_sparingly(warm, starts)
            return
        first = [*([frozenset[int](), layouts.all] if is_fresh else []), *map(layouts.of, warm)]
        is_small = self.is_few and whole.is_small(2 ** len(layouts.groups))
        for layout in dict.fromkeys(first):
            self._search(layout, warm, starts)
            if search.best and not layout and whole.is_stiffener.all() and not whole.problem.own_objective:
                search.proven = self.searched[layout].proven
                return  # a given section that needs none of them
        if is_small and whole.variables:
            for layout in (each for each in layouts.every() if each not in self.searched):
                self._search(layout, warm, 0)
        else:
            self._explore(is_fresh)
            self._explore_around_choices()
            self._prune()
        search.finished = self.finished and all(each.finished for each in self.searched.values())
        every = len(self.searched) == 2 ** len(layouts.groups)
        search.proven = every and all(each.proven for each in self.searched.values())

    def _run_sparingly(self, warm: Sequence[AnyCandidate], starts: int | None) -> None:
        """Estimates come first, and only the best layout that passes gets a whole search."""
        search, layouts, estimates = self.search, self.layouts, Estimates(self.search, self.layouts)
        space = layouts.space(layouts.all)
        start = warm[0] if warm else space.candidate(space.values(middle(space)))
        estimates.start(layouts.of(start), start)
        if starts != 0 or not estimates.best.passes:
            for layout in layouts.patterns():
                estimates.of(layout)
        estimates.climb(estimates.best)
        ranked = sorted(estimates.found.values(), key=lambda estimate: estimate.rank)
        for estimate in (*ranked[:2], *(e for e in ranked[2:] if e.layout == layouts.all)):
            if search.best is None:
                self._search(estimate.layout, [estimate.candidate, *warm[1:]], starts)
        for candidate in warm:  # so that it never ends worse than it began
            child = self._child(layouts.of(candidate))
            values, child.best = child.space.nearest_to(candidate), search.best
            child.try_values(values)
            self._keep_if_better(child)
        self._prune()
        search.finished = estimates.finished

    def _child(self, layout: Layout) -> SectionSearch:
        search = self.search
        space = self.layouts.space(layout, search.space.ledger)
        return SectionSearch(space, search.capacity, search.progress, stage=search.stage)

    def _search(self, layout: Layout, warm: Sequence[AnyCandidate], starts: int | None) -> None:
        child = self.searched[layout] = self._child(layout)
        try:
            self.method(child, warm, starts, label_of(layout))
        finally:  # an interrupted search keeps what it has
            self._keep_if_better(child)

    def _keep_if_better(self, child: SectionSearch) -> None:
        search = self.search
        if child.best:
            better = search.best is None or child.best.cost < search.best.cost
        else:
            nearer = search.relaxed is None or (child.relaxed and child.relaxed.rank < search.relaxed.rank)
            better = search.best is None and bool(nearer)
        if better:
            search.space, search.best, search.relaxed = child.space, child.best, child.relaxed

    def _explore(self, is_fresh: bool) -> None:
        estimates = Estimates(self.search, self.layouts)
        for layout, child in self.searched.items():
            space = child.space
            reached = space.values(child.relaxed.coordinates) if child.relaxed else space.most
            is_reached = child.relaxed and child.relaxed.feasible
            estimates.start(
                layout, child.best.candidate if child.best and not is_reached else space.candidate(reached)
            )
        if is_fresh or not estimates.best.passes:
            for layout in self.layouts.every() if self.is_few else self.layouts.patterns():
                estimates.of(layout)
        estimates.climb(estimates.best)
        if is_fresh and not self.is_few:
            estimates.climb(estimates.of(self.layouts.all))
        self._search_promising(estimates)
        nearest = self.searched.get(estimates.best.layout)
        if self.search.best is None and not (nearest and nearest.proven and nearest.relaxed):
            self._search(estimates.best.layout, [estimates.best.candidate], 0)

    def _explore_around_choices(self) -> None:
        """A stock plate is thicker than the relaxed one, and may need other stiffeners."""
        seen: list[list[float]] = []
        for layout, child in list(self.searched.items()):
            space, found = child.space, child.best
            stock = found.values[space.is_discrete & ~space.is_stiffener].tolist() if found else []
            if found and layout and stock and stock not in seen:
                seen.append(stock)
                estimates = Estimates(self.search, self.layouts, keep_choices=True)
                estimates.climb(estimates.start(layout, found.candidate))
                self._search_promising(estimates)

    def _search_promising(self, estimates: Estimates) -> None:
        self.finished &= estimates.finished
        # Of the layouts that just fail, and probably all for one reason, only the nearest is tried.
        doubtful = [e for e in estimates.found.values() if not e.passes and e.excess < BENEFIT_OF_DOUBT]
        hopeful = [e for e in estimates.found.values() if e.passes]
        hopeful += sorted(doubtful, key=lambda e: e.rank)[:1]
        passed = 0
        for estimate in sorted(
            hopeful, key=lambda e: (round(e.cost + max(e.excess, 0.0), 9), sorted(e.layout))
        ):
            best = self.search.best
            if estimate.cost > (best.cost if best else math.inf) - _WORTH:
                continue
            if passed >= _MOST_SEARCHED and not self.is_few:
                return
            if estimate.layout not in self.searched:
                self._search(estimate.layout, [estimate.candidate], 0)
                passed += self.searched[estimate.layout].best is not None

    def _prune(self) -> None:
        """Drop each stiffener without which the best member passes as it is, and size it again."""
        while (best := self.search.best) is not None:
            layout = self.layouts.of(best.candidate)
            for number in sorted(layout):
                child = self._child(layout - {number})
                values = child.space.nearest_to(best.candidate)
                child.try_values(values)
                if child.best and child.best.cost < best.cost:
                    layout, best = layout - {number}, child.best
            if best is self.search.best:
                return
            self._search(layout, [best.candidate], 0)
            if self.search.best and self.search.best.cost > best.cost + 1e-9:
                self.search.space, self.search.best, self.search.relaxed = best.space, best, None
