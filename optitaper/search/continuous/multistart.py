"""Local optima of the continuous problem, from several starts."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.continuous.local import FEASIBLE, Iterate
from optitaper.search.continuous.nearest_miss import least_excess
from optitaper.search.continuous.starts import following_moment, fresh, middle
from optitaper.search.design_space import DesignSpace
from optitaper.search.meshed import COARSE

_AGREE = 5e-4  # costs this close count as the same optimum
_AGREEING = 3, 7  # starts that must reach the best optimum: about one for each variable, within these bounds
_CHEAP = 800  # designs analysed, after which the fewest will do
_MOST = 12  # fresh starts
_FEW = 2  # fresh starts, where a design code's regimes have given the search other starts already
BEHIND = 0.015  # a start that is ending this much heavier than the best is dropped: a valley gains less
_TOLERANCE = 2e-5  # of the cost, for every start; the best goes on from there
_REMOTE = 0.4  # the excess of the best design, beyond which a costly search does not try a regime
_WITHIN = 0.02  # and that of a design that is as good as within one
_UNPINNING = 0.08  # the most that a regime's optimum may hope to gain when its sections are set free
_MOVED = 0.02  # in coordinates: a design further than this from the mesh's own gets another
_BEATEN = 2e-3  # in cost: more than the search's mesh can differ from the check's
RIVAL = 0.04  # a local optimum this much heavier than the best may still hold the best choices

Root = tuple[Constraints, Iterate]


class Optima:
    """The distinct optima in `found`, best first, and the `model` that they belong to.

    If none is feasible, the first is the nearest miss. A search that nears a `known` one ends.
    """

    def __init__(
        self,
        space: DesignSpace,
        capacity: float,
        note: Callable[[Iterate], None],
        known: Sequence[Iterate] = (),
    ) -> None:
        self.space, self.capacity, self._note, self._known = space, capacity, note, known
        self._box = space.low, space.high
        self._untried = _regimes(space)
        self.found: list[Iterate] = []
        self.pinned: list[Root] = []  # the optimum of each regime, or a point on the way to it

    def search(self, warm: Sequence[Array], starts: int | None) -> "Optima":
        """`starts` fresh starts follow the `warm` ones; None means until the best is found several times."""
        space, found = self.space, self.found
        points = [np.clip(space.coordinates(values), *self._box) for values in warm]
        self._mesh_for(points[0] if points else middle(space))
        for start in points or [middle(space)]:
            shaped = following_moment(space, start) if space.is_costly and starts is None else None
            self._from(start if shaped is None else shaped)
        self._remesh()
        if starts != 0:
            self._in_regimes(points)
        is_varied = space.is_costly or ((space.choices or space.is_uniform) and self.pinned)
        for number, start in enumerate(islice(fresh(space, found), _MOST if starts is None else starts), 1):
            self._from(start)
            if space.is_rugged and starts is None and found[0].feasible:
                continue
            if is_varied and number >= (1 if space.is_vast else _FEW) and found[0].feasible:
                break
            spent = self.model.evaluations * len(space.low)
            agreeing = np.clip(len(space.low) - 1 if spent < _CHEAP else 0, *_AGREEING)
            if starts is None and number >= 2 and sum(_agree(p, found[0]) for p in found) >= agreeing:
                break
        self._remesh()
        if found[0].feasible and not (
            space.choices or space.is_costly or any(found[0] is p for p in self._known)
        ):
            self._keep(descend(self.model, found[0], self._box))
        self.found = _distinct(found)
        return self

    def roots(self) -> list[Root]:
        """Where a search of the choices may start.

        A regime has no jumps, so it keeps a branch from falling into a harsher class on its way.
        """
        best = self.found[0]
        rivals = [point for point in self.found if point.feasible and point.cost < best.cost + RIVAL][:3]
        return [*((self.model, point) for point in rivals), *self.pinned]

    def more_roots(self) -> Iterator[Root]:
        """Those of the regimes that have not been searched, and that the best design all but meets."""
        for checks in self._untried:
            if root := self._pinned_to(checks, self.found[0], _WITHIN, []):
                yield root

    def root_below(self, values: Array, cost: float) -> Root | None:
        """If a design of choices beats every optimum, it lies in a valley that no start has found."""
        best = self.found[0]
        if not best.feasible or cost > best.cost - _BEATEN or self.space.problem.is_priced:
            return None
        self._from(np.clip(self.space.coordinates(values), *self._box))
        return None if self.found[0] is best else (self.model, self.found[0])

    @property
    def _bar(self) -> float:
        return self.found[0].cost + BEHIND if self.found and self.found[0].feasible else np.inf

    def _mesh_for(self, point: Array) -> None:
        self.model, self._meshed = (
            Constraints(self.space, self.capacity, self.space.values(point), COARSE),
            point,
        )

    def _from(self, start: Array | Iterate) -> None:
        model, box, passing = self.model, self._box, [p for p in self.found if p.feasible]
        point = descend(
            model, start, box, known=[*self._known, *passing], tolerance=_TOLERANCE, bar=self._bar
        )
        if not point.feasible and not passing:
            point = least_excess(model, point.coordinates, box)
            point = descend(model, point.coordinates, box) if point.feasible else point
        self._keep(point)

    def _keep(self, point: Iterate) -> None:
        self.found.append(point)
        self.found.sort(key=lambda p: p.rank)
        self._note(self.found[0])

    def _remesh(self) -> None:
        """Make the mesh again for the best design, and move the best optima onto it."""
        best = self.found[0]
        if not self.space.mesh_suits_all and np.abs(best.coordinates - self._meshed).max(initial=0) > _MOVED:
            moved = [p for p in _distinct(self.found) if p.rank < (best.rank[0], best.cost + BEHIND)][:2]
            self._mesh_for(best.coordinates)
            self.found.clear()
            for point in moved:
                self._from(point)

    def _in_regimes(self, warm: list[Array]) -> None:
        """All come before any is set free: the way from one to a better one crawls along their border."""
        is_costly, best = self.space.is_costly, self.found[0]
        for checks in self._untried:
            if root := self._pinned_to(
                checks, best, _REMOTE if is_costly and best.feasible else np.inf, warm
            ):
                self.pinned.append(root)
                best = min(best, root[1], key=lambda p: p.rank)
        for _, point in sorted(self.pinned, key=lambda root: root[1].cost):
            best = self.found[0]
            if not best.feasible or point.cost < best.cost + (0.0 if is_costly else _UNPINNING):
                self._from(point)

    def _pinned_to(
        self, checks: tuple[Check, ...], best: Iterate, within: float, warm: list[Array]
    ) -> Root | None:
        """The optimum of a regime, if the best design's excess in it is `within` this.

        A search may cross a jump and end far from the regime in which it began. So any other regime that
        holds the first `warm` start uses that up.
        """
        space, pinned = self.space, self.model.under(checks)
        start = best.coordinates if best.feasible else middle(space)
        if within < np.inf:
            if (excess := pinned.excess_at(start)) <= FEASIBLE:
                return pinned, best
            if excess >= within:
                if not warm or pinned.excess_at(warm[0]) >= _WITHIN:
                    return None
                start = warm.pop(0)
        must_win = space.is_costly and not space.choices  # or else it is of no use as a root either
        bar = best.cost + (_AGREE if must_win else BEHIND) if best.feasible else np.inf
        point = descend(pinned, start, self._box, tolerance=1e-4, bar=bar)
        return (pinned, point) if point.excess < _WITHIN else None


def _distinct(ranked: Sequence[Iterate]) -> list[Iterate]:
    return [p for i, p in enumerate(ranked) if not i or abs(p.cost - ranked[i - 1].cost) > 1e-5]


def _agree(point: Iterate, best: Iterate) -> bool:
    if not best.feasible:
        return point.excess <= best.excess + 1e-2
    return point.feasible and point.cost <= best.cost + _AGREE


def relying_on_stiffeners(space: DesignSpace) -> tuple[Check, ...] | None:
    """The checks that keep free stiffeners large enough to count, if that makes any difference."""
    checks = tuple(check.relying_on_stiffeners() for check in space.problem.checks)
    return checks if space.is_stiffener.any() and checks != space.problem.checks else None


def _regimes(space: DesignSpace) -> Iterator[tuple[Check, ...]]:
    """The checks, with one of them at a time pinned to one side of its jumps."""
    if relying := relying_on_stiffeners(space):
        yield relying
    checks, shapes = space.problem.checks, space.thickest_plates().items()
    for number, check in enumerate(checks):
        for regime in dict.fromkeys(r for shape, thickest in shapes for r in check.regimes(shape, thickest)):
            if regime is not check:
                yield (*checks[:number], regime, *checks[number + 1 :])
