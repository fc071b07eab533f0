"""Branch and bound on the continuous relaxation, for steps and choices."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count

import numpy as np

from optitaper.search.continuous.local import Bounds, Local
from optitaper.search.continuous.multistart import Root
from optitaper.search.continuous.polish import Found, polish
from optitaper.search.design_space import DesignSpace
from optitaper.search.discrete.atlas import NEAR, Atlas, Forecast

# Counts, not times, so that the same study gives the same design.
MOST_EVALUATIONS, MOST_BRANCHES = 1500, 4000
_COSTLY, _POLISH = 10, 5  # evaluations that one counts for in a costly space, and that a polish counts for
_MOST_BYTES = 1.5e8  # of the gradients that open branches keep alive
_DIVING, _OVERDRAWN = 1000, 0.75  # the most branches beyond that budget, and the share of it after a design
_ON_CHOICE = 1e-5  # in coordinates
_ARRIVED = 3e-3  # and the distance that is left for a polish to go
_SAME_ROOT = 0.02  # and between two roots of one optimum
_WORTH = 2e-5  # the least gain in cost for which a branch is kept
_DOUBT = 1e-3  # the excess that the search's mesh may show of a design that passes
_REFUTED = 3  # designs that fail with less on the finer mesh, after which the least of theirs takes its place
_TRUST = 0.5  # the share of a rise in cost that is relied on, if it is foreseen from afar
_CLIFF = 0.01  # in cost: a greater rise, or a greater error of a forecast, may be a jump in a design code
_WALL = 0.05  # and so may a forecast that was this much too high, for keeping clear of one
_RAMPED = 2e-3  # and the most of a rise that is relied on, if it is foreseen from a jump's ramp or wall
_NARROW = 0.02  # the excess that a design code's lesser jumps can show, as from class 3 to class 4
_LAGS, _LAGGING = 2, 0.8  # once so many designs are checked, others will lag by this share of the least


@dataclass(order=True)
class _Branch:
    bound: float
    order: int
    forecast: Forecast = field(compare=False)
    depth: int = field(compare=False)
    is_settled: bool = field(compare=False)  # whether the model was evaluated within its own box


class Tree:
    """Each branch is a box of coordinates, whose optimum is foreseen from gradients nearby.

    A forecast costs a hundredth of an evaluation. So a branch is evaluated only when it is the most promising
    of all, and is either on the choices or far from any gradients. Those optima are local.
    """

    def __init__(self, space: DesignSpace, best: Found | None, note: Callable[[Found | None], None]) -> None:
        self.space, self.best, self._note = space, best, note
        size = len(self.space.low)
        self._grids = {
            j: np.array([self.space.coordinates(np.full(size, choice))[j] for choice in choices])
            for j, choices in self.space.choices.items()
        }
        self._open: list[_Branch] = []
        self._narrow: list[_Branch] = []  # those that only just fail, and may pass beyond a jump
        self._atlases: dict[object, Atlas] = {}
        self._waiting: Iterator[Root] = iter(())
        self._spares: dict[Atlas, Local] = {}  # of the roots that waited, once they are needed
        self._handed: list[Bounds] = []  # to them
        self._order, self._branches = count(), 0
        self._tried: set[tuple[bytes, bool]] = set()
        self._lags: list[float] = []  # how much more each checked design cost than the search's mesh showed
        self._refuted: list[float] = []  # the excess that the finer mesh showed of each that failed
        self.finished = True

    def search(self, roots: Sequence[Root], more: Iterable[Root] = ()) -> Found | None:
        """A root at an earlier one's optimum would repeat its tree, and waits until that meets a jump.

        So do any `more`. A best design far above the first root may have met a jump unseen. Once the budget
        is spent, it dives for a design instead. What is left of the budget goes to the narrow misses.
        """
        waiting: list[Root] = []
        for number, root in enumerate(roots):
            apart = (np.abs(root[1].coordinates - point.coordinates).max() for _, point in roots[:number])
            if min(apart, default=np.inf) > _SAME_ROOT:
                self._start(*self._visit(root), (self.space.low, self.space.high))
            else:
                waiting.append(root)
        self._waiting = chain(waiting, more)
        self._work()
        if not self.space.is_costly and self._bar > roots[0][1].cost + _CLIFF:
            self._hand_on(None)
            self._work()
        self._dive()
        self.finished = not self._is_open
        self._open = self._narrow  # one heap for both from here on
        self._work()
        return self.best

    def _work(self) -> None:
        while self._is_open and self._is_within_budget:
            self._take(heapq.heappop(self._open))

    def _dive(self) -> None:
        """Down the cheaper side of each branch. Once there is a design, a dead end starts a new dive."""
        since, most = 0, np.inf
        for _ in range(_DIVING):
            most = min(most, self._spent + _OVERDRAWN) if self.best else most
            if not self._is_open or self._spent > most:
                return
            below = [branch for branch in self._open if branch.order > since or not self.best]
            branch = min(below, key=lambda b: (-b.depth, b.forecast.cost), default=self._open[0])
            self._open.remove(branch)
            heapq.heapify(self._open)
            since = next(self._order)
            self._take(branch)

    @property
    def _is_open(self) -> bool:
        return bool(self._open) and self._open[0].bound < self._bar

    @property
    def _is_within_budget(self) -> bool:
        return self._spent <= 1 and self._branches <= MOST_BRANCHES

    @property
    def _spent(self) -> float:
        weight = _COSTLY if self.space.is_costly else 1
        evaluations = weight * sum(atlas.evaluations for atlas in self._atlases.values())
        return (evaluations + _POLISH * len(self._tried)) / MOST_EVALUATIONS

    @property
    def _bar(self) -> float:
        lag = min(self._lags) if len(self._lags) >= _LAGS else 0.0
        return self.best.cost - _WORTH - _LAGGING * max(lag, 0.0) if self.best else np.inf

    def _may_pass(self, forecast: Forecast) -> bool:
        is_refuted = forecast.atlas.is_fine and len(self._refuted) >= _REFUTED
        return forecast.step.excess < (min(self._refuted) if is_refuted else _DOUBT) + forecast.distance**2

    def _start(self, atlas: Atlas, local: Local, box: Bounds, depth: int = 0) -> None:
        if found := atlas.forecast(box, local):
            is_near = found.distance <= NEAR
            bound = (
                found.cost - found.doubt
                if is_near
                else min(self._bound(found, local.cost), found.cost - found.doubt)
            )
            self._add(found, bound, depth, is_settled=is_near and not depth)

    def _visit(self, root: Root) -> tuple[Atlas, Local]:
        model, point = root
        atlas = self._atlases.setdefault(model, Atlas(model))
        return atlas, atlas.visit(point.coordinates, point.curvature)

    def _bound(self, forecast: Forecast, parent: float) -> float:
        rise = max(forecast.cost - forecast.doubt - parent, 0.0)
        if forecast.is_on_ramp or (forecast.cost - parent > _WALL and not self.space.is_costly):
            return parent + min(rise * _TRUST, _RAMPED)
        return parent + (rise if forecast.distance <= NEAR else min(rise * _TRUST, _CLIFF))

    def _add(self, forecast: Forecast | None, bound: float, depth: int, *, is_settled: bool = False) -> None:
        if forecast and not (self._may_pass(forecast) or forecast.is_on_ramp):
            self._set_aside(forecast, max(bound, forecast.cost), depth, is_settled=is_settled)
        elif forecast and bound < self._bar:
            heapq.heappush(self._open, _Branch(bound, next(self._order), forecast, depth, is_settled))

    def _set_aside(self, forecast: Forecast, bound: float, depth: int, *, is_settled: bool) -> None:
        has_jumps = any(check.is_design_code for check in self.space.problem.checks)
        if has_jumps and bound < self._bar and forecast.step.excess < _NARROW:
            heapq.heappush(self._narrow, _Branch(bound, next(self._order), forecast, depth, is_settled))

    def _take(self, branch: _Branch) -> None:
        forecast, atlas = branch.forecast, branch.forecast.atlas
        if not branch.is_settled or not atlas.holds(forecast.local):
            newer = atlas.forecast(forecast.box, forecast.local, forecast.step.rows)
            if newer and newer.local is not forecast.local:
                is_surer = newer.distance < max(forecast.distance, NEAR)
                bound = self._bound(newer, branch.bound) if is_surer else branch.bound
                if bound >= self._bar or (
                    self._is_within_budget and self._open and bound > self._open[0].bound
                ):
                    self._add(newer, bound, branch.depth)
                    return
                branch = replace(branch, forecast=(forecast := newer), is_settled=False)
        split = self._fraction(forecast)
        if split and (branch.is_settled or (forecast.distance <= NEAR and forecast.step.excess < _DOUBT)):
            self._branch(branch, *split)
        elif (
            not split and atlas.holds(forecast.local) and (forecast.is_final or forecast.distance <= _ARRIVED)
        ):
            self._check(replace(branch, bound=forecast.cost))
        else:
            self._settle(branch, is_final=not split)

    def _settle(self, branch: _Branch, *, is_final: bool) -> None:
        forecast = branch.forecast
        found = forecast.atlas.settle(forecast, _ARRIVED if is_final else NEAR, self._bar)
        if found and found.step.excess < _DOUBT + min(found.distance, NEAR) ** 2:
            self._add(
                replace(found, is_final=is_final), found.cost - found.doubt, branch.depth, is_settled=True
            )
        elif found:
            self._set_aside(replace(found, is_final=is_final), found.cost, branch.depth, is_settled=True)
        if (
            not (found and -_WALL < found.cost - forecast.cost < _CLIFF)
            and forecast.atlas not in self._spares
        ):
            self._hand_on(branch if self.space.is_costly else None)
        self._shed()
        self._note(self.best)

    def _hand_on(self, branch: _Branch | None) -> None:
        """Let the roots that waited search a branch that has met a jump, or else everything."""
        self._spares.update(self._visit(root) for root in self._waiting if root[0] not in self._atlases)
        low, high = box = branch.forecast.box if branch else (self.space.low, self.space.high)
        if any((before[0] <= low).all() and (high <= before[1]).all() for before in self._handed):
            return
        self._handed.append(box)
        for atlas, local in self._spares.items():
            self._start(atlas, local, box, branch.depth if branch else 0)

    def _shed(self) -> None:
        """If memory is short, foresee again each branch whose point its atlas has let go."""
        branches = (*self._open, *self._narrow)
        held = {id(normals := branch.forecast.local.normals): normals.nbytes for branch in branches}
        for branch in branches if sum(held.values()) > _MOST_BYTES else ():
            if newer := branch.forecast.atlas.renewed(branch.forecast):
                branch.forecast, branch.is_settled = newer, False

    def _branch(self, parent: _Branch, j: int, above: int) -> None:
        forecast, box, self._branches = parent.forecast, parent.forecast.box, self._branches + 1
        high, low = box[1].copy(), box[0].copy()
        high[j], low[j] = self._grids[j][above - 1 : above + 1]
        for child in (box[0], high), (low, box[1]):
            if found := forecast.atlas.forecast(child, forecast.local, forecast.step.rows):
                self._add(found, self._bound(found, parent.bound), parent.depth + 1)

    def _fraction(self, forecast: Forecast) -> tuple[int, int] | None:
        """The value whose rounding matters most, and the place of the choice above it."""
        z, weights, splits = forecast.at, np.abs(forecast.local.slope) + 0.01, []
        for j, grid in self._grids.items():
            above = min(max(int(grid.searchsorted(z[j])), 1), len(grid) - 1)
            if len(grid) > 1 and (off := min(z[j] - grid[above - 1], grid[above] - z[j])) > _ON_CHOICE:
                splits.append((weights[j] * (off + 0.2 * (grid[above] - grid[above - 1])), j, above))
        return max(splits)[1:] if splits else None

    def _check(self, branch: _Branch) -> None:
        """Put a design on the choices through the full checks. If they differ, refine the search's mesh."""
        forecast = branch.forecast
        space, atlas, z = self.space, forecast.atlas, forecast.at
        if atlas.widen(forecast.local):
            self._add(forecast, branch.bound, branch.depth)
            return
        values = space.rounded(space.values(z))
        may_move = atlas.is_fine and space.is_station.any()  # a polish keeps the stations that it is given
        key, excess = (values[space.is_discrete].tobytes(), bool(may_move)), forecast.step.excess
        if key not in self._tried and self._may_pass(forecast):
            self._tried.add(key)
            found = polish(space, values, atlas.model.capacity, forecast.local.curvature)
            if found and (self.best is None or found.cost < self.best.cost):
                self.best = found
                self._note(found)
            self._lags += [found.cost - forecast.cost] if found else []
            self._refuted += [excess] if atlas.is_fine and excess and not found else []
            if not atlas.is_fine and (found is None or found.cost > forecast.cost + _DOUBT):
                atlas.refine(values)
                self._lags = []
        if forecast.cost + _DOUBT * (not space.is_discrete.all()) >= self._bar:
            return
        for j, grid in self._grids.items():  # the rest of its box is still open
            if forecast.box[1][j] > forecast.box[0][j]:
                here = int(np.abs(grid - z[j]).argmin())
                self._branch(branch, j, here + (grid[here] < forecast.box[1][j] - _ON_CHOICE))
                return
