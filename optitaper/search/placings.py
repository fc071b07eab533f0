"""Sizing under moving and pattern loads.

The search sees an ordinary problem, with a few placings as further combinations. Its answer is checked at
every placing, and those that overload it join the few. Short searches that ignore steps and choices gather
most of them first.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from optitaper.assess.candidate import Candidate
from optitaper.assess.either import AnyCandidate
from optitaper.assess.placings.worst import overloading
from optitaper.assess.refinement import analyses_at
from optitaper.model.arrays import Array
from optitaper.model.member import Members
from optitaper.model.roaming import for_search, placed
from optitaper.model.structure import Combination
from optitaper.search.continuous.multistart import Optima
from optitaper.search.continuous.polish import Found, examine, polish
from optitaper.search.meshed import COARSE
from optitaper.search.section import SectionSearch
from optitaper.search.space import Space

# Searches an ordinary problem, from these members and so many fresh starts. The text tells the rounds apart.
Search = Callable[[SectionSearch, Sequence[AnyCandidate], int | None, str], None]

_SHORT_ROUNDS, _ROUNDS = 5, 10
_OVERLOAD = 2e-3  # a smaller one is met by a margin, and needs no placing of its own
_IDLE = 0.85  # a placing that uses less than this of the short search's optimum is dropped
_TWINS = 5e-4  # two placings this close in their effect on a symmetric member are taken for mirror images


def search_placed(
    search: SectionSearch, space: Space, run: Search, warm: Sequence[AnyCandidate], starts: int | None
) -> None:
    """`space` is that of `search`. Whatever `search` holds afterward has been checked at every placing."""
    rounds = _Rounds(search, space)
    own = [c for c in warm if isinstance(c, Candidate) and space.is_of(c)]
    reached = rounds.gather([space.nearest_to(c) for c in own])
    rounds.size(run, [*warm, *reached], starts)
    for values in map(search.space.nearest_to, own):
        search.try_values(values)


class _Rounds:
    def __init__(self, search: SectionSearch, space: Space) -> None:
        self.search, self.space, self.structure = search, space, space.problem.structure
        self.placings = list(for_search(self.structure).combinations)
        is_even = all(dimension.form == "constant" for dimension in space.spec.dimensions.values())
        self.is_symmetric = space.problem.symmetric or is_even

    def gather(self, warm: list[Array]) -> list[AnyCandidate]:
        """Find the placings that hold the continuous optimum. Returns that member, if it can exist."""
        space, search = self.space, self.search
        if space.problem.has_own_rules or space.is_stiffener.all():
            return []
        for number in range(_SHORT_ROUNDS):
            search.say("finding the worst placings")
            optima = Optima(self._ordinary(space), search.capacity, lambda _: None).search(warm, 0)
            model, point = optima.model, optima.found[0]
            warm = [space.values(point.coordinates)]
            member = space.analysable(warm[0][None])[0]
            capacity = search.capacity * (float(warm[0][-1]) if space.seeks_efficiency else 1.0)
            if not point.feasible:
                break
            peaks = overloading(self.structure, member, model.checks, capacity)
            new = [(peak.value, peak.placed) for peak in peaks if peak.value > 1 + _OVERLOAD]
            if number in (1, 2) or not new:
                self._drop_idle(member, capacity)
            if not new:
                break
            self._add(new)  # or they are known already, and only the mesh misled: the next one suits better
        return [space.candidate(warm[0])] if space.can_exist(warm[0]) else []

    def size(self, run: Search, warm: Sequence[AnyCandidate], starts: int | None) -> None:
        search, margin = self.search, 0.0
        found: Found | None = None
        for number in range(_ROUNDS):
            capacity = search.capacity * (1 + margin)
            expected = self._polished(found, capacity) if found else None
            if expected is None:
                child = SectionSearch(
                    self._ordinary(self.space), capacity, search.progress, stage=search.stage
                )
                try:
                    run(child, warm, starts, f"-round-{number + 1}" * bool(number))
                finally:  # an interrupted search is salvaged from its relaxed optimum
                    search.space, search.relaxed = self._whole(child), child.relaxed
                search.proven, search.finished = child.proven and not margin, child.finished
                if (expected := child.best) is None:
                    return
            found = examine(search.space, expected.values, search.capacity)
            needed = expected.capacity * (1 - _OVERLOAD) if self.space.seeks_efficiency else 0.0
            search.offer(found)
            if found.passes and found.capacity >= needed:
                return
            needed = max(needed, search.capacity)
            is_wider = self._add(_failing(found, needed * (1 + _OVERLOAD)))
            short = min(needed / max(found.capacity, 1e-9) - 1, _OVERLOAD)
            if number or not is_wider or not search.space.is_discrete.all():
                margin = 2 * margin + (short / 4 if is_wider else short) + 1e-5
            warm, starts = [found.candidate], 0
        search.finished = False

    def _polished(self, found: Found, capacity: float) -> Found | None:
        """A member that only just fails keeps its choices, if its other dimensions can make up for it."""
        space = found.space
        if found.capacity < capacity * (1 - 2 * _OVERLOAD) or (space.is_discrete | space.is_station).all():
            return None
        assert isinstance(space, Space)
        return None if space.problem.has_own_rules else polish(self._ordinary(space), found.values, capacity)

    def _ordinary(self, space: Space) -> Space:
        structure = placed(self.structure, self.placings)
        return Space(replace(space.problem, structure=structure), space.spec, space.ledger)

    def _whole(self, child: SectionSearch) -> Space:
        """The child's layout of stiffeners, under the loads as they are."""
        space = child.space
        assert isinstance(space, Space)
        structure = replace(self.structure, placings=tuple(self.placings))
        return Space(replace(space.problem, structure=structure), space.spec, space.ledger)

    def _add(self, overloads: Iterable[tuple[float, Combination]]) -> bool:
        count = len(self.placings)
        added: list[tuple[float, Combination]] = []
        for value, combination in overloads:
            is_twin = any(c.name == combination.name and abs(value - v) < _TWINS for v, c in added)
            if combination not in self.placings and not (is_twin and self.is_symmetric):
                added.append((value, combination))
                self.placings.append(combination)
        order = [c.name for c in self.structure.combinations]
        self.placings.sort(key=lambda c: order.index(c.name))
        return len(self.placings) > count

    def _drop_idle(self, member: Members, capacity: float) -> None:
        """Each combination keeps its most telling placing. Of two mirror images one will do."""
        checks, structure = self.space.problem.checks, placed(self.structure, self.placings)
        analyses, used = analyses_at(structure, member, checks, COARSE), np.zeros(len(self.placings))
        for check in checks:
            analysis = analyses.of(check)
            for combination, factor in zip(
                analysis.combinations, check.solve(analysis).load_factor[0], strict=True
            ):
                if combination in self.placings:
                    n = self.placings.index(combination)
                    used[n] = max(used[n], round(capacity * check.factor / max(factor, 1e-9), 6))
        ranked = np.argsort(-used, kind="stable").tolist()
        kept = {self.placings[n].name: n for n in reversed(ranked)}
        telling = [n for n, c in enumerate(self.placings) if used[n] >= _IDLE or kept[c.name] == n]

        def repeats(n: int, m: int) -> bool:
            return abs(used[n] - used[m]) < _TWINS and self._mirrors(self.placings[n], self.placings[m])

        self.placings = [
            self.placings[n] for n in telling if not any(repeats(n, m) for m in telling if m < n)
        ]

    def _mirrors(self, one: Combination, other: Combination) -> bool:
        if not (self.is_symmetric and one.name == other.name and one.placing and other.placing):
            return False
        length, beyond = self.structure.length, len(self.structure.spans()) + 1
        stands = zip(one.placing.stands, other.placing.stands, strict=True)
        patterns = zip(one.placing.patterns, other.placing.patterns, strict=True)
        return all(
            [round(x, 6) for x in a.wheels] == [round(length - x, 6) for x in reversed(b.wheels)]
            for a, b in stands
        ) and all(set(a.numbers) == {beyond - n for n in b.numbers} for a, b in patterns)


def _failing(found: Found, capacity: float) -> list[tuple[float, Combination]]:
    """The placings at which a checked member has less than this capacity, the worst first."""
    each = [
        (round(capacity * s.check.factor / max(factor, 1e-9), 7), combination)
        for s in found.settled
        for combination, factor in zip(
            s.analysis.combinations, s.outcome.load_factor[0].tolist(), strict=True
        )
    ]
    return sorted((pair for pair in each if pair[0] > 1 and pair[1].placing), key=lambda pair: -pair[0])
