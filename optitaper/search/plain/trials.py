"""Which omissions pay, each judged by one short gradient search on the coarse mesh."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optitaper.assess.either import AnyCandidate
from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.continuous.polish import Found
from optitaper.search.design_space import DesignSpace
from optitaper.search.frames.space import FrameSpace
from optitaper.search.meshed import COARSE
from optitaper.search.plain.omissions import Move, merged, omitting, rounds_of
from optitaper.search.spaces import layouts_of, problem_of, spaces_of

_PASSES = 1e-3  # the excess that a short search may leave
_SLIGHT = 0.02  # the share of the mass that an omission may move, and still hope to cost next to nothing
_MOST_FOR_PRICE, _MOST_FOR_MASS = 40, 6  # short searches: a count, so that a study always gives one design


@dataclass(frozen=True, eq=False)
class Trial:
    move: Move
    space: DesignSpace  # with the stiffeners of the design that it came from
    values: Array
    cost: float

    @property
    def candidate(self) -> AnyCandidate:
        return self.space.candidate(self.values)


def space_omitting(whole: DesignSpace, move: Move) -> DesignSpace | None:
    if (problem := omitting(problem_of(whole), move)) is None:
        return None
    (space,) = spaces_of(problem)
    space.ledger = whole.ledger
    if isinstance(space, FrameSpace) and isinstance(whole, FrameSpace):
        return space if space.sharing.stepped == whole.sharing.stepped else None
    return space


class Trials:
    """Choices stay as they are in the design `found`, or with `relaxed` are taken as continuous."""

    def __init__(self, whole: DesignSpace, found: Found, capacity: float, *, relaxed: bool) -> None:
        self._whole, self._found, self._capacity, self._relaxed = whole, found, capacity, relaxed
        self._failed: set[tuple[bytes, float, float]] = set()
        self._is_priced = whole.problem.is_priced
        self._left = (_MOST_FOR_PRICE if self._is_priced else _MOST_FOR_MASS) // (2 if whole.is_costly else 1)
        between = [] if not self._is_priced else ["steps"] if whole.is_small() else ["steps", "choices"]
        self._rounds = rounds_of(problem_of(whole), found.candidate, between=between)

    def path(self, taken: Move, allowance: float) -> list[Trial]:
        """From the omissions already `taken`, each design that one more leads to, after the first.

        A price must fall at each step. A mass may rise by the `allowance` in all.
        """
        if not any(self._rounds) or (start := self._projected(taken, self._found.candidate)) is None:
            return []
        path: list[Trial] = []
        seen: set[Move] = set()
        for moves in self._rounds:
            here = path[-1] if path else start
            if not (hopeful := list(self._hopeful(here, [m for m in moves if m not in seen]))):
                continue
            seen |= {move for move, _ in hopeful}
            if not path and self._is_priced:
                path.append(here := self._solved(start) or start)
            bar = here.cost if self._is_priced else (path[0] if path else start).cost + allowance
            tried = ((move, self._solved(trial, bar)) for move, trial in hopeful if self._left > 0)
            ranked = sorted(((m, t) for m, t in tried if t), key=lambda pair: round(pair[1].cost, 7))
            if not path and ranked and ranked[0][1].cost <= bar:  # only then does the exact bar matter
                path.append(here := self._solved(start) or start)
                bar = here.cost + allowance
            for move, first in ranked:
                if first.cost > bar:
                    break
                ceiling = path[-1].cost - 1e-6 if self._is_priced else bar
                trial: Trial | None = first
                if path[-1] is not here:
                    trial = next((self._solved(t, ceiling) for _, t in self._hopeful(path[-1], [move])), None)
                if trial and trial.cost <= ceiling:
                    path.append(trial)
        return path

    def _projected(self, move: Move, design: AnyCandidate) -> Trial | None:
        if (space := space_omitting(self._whole, move)) is None:
            return None
        if (layouts := layouts_of(space)).groups:
            space = layouts.space(layouts.of(self._found.candidate), space.ledger)
        if space.working and (known := self._found.space.working):
            space.working.places = known.places | space.working.places
        values = space.nearest_to(design)
        return Trial(
            move, space, values, float(np.log(space.measure(space.members(values[None]), smooth=True)[0]))
        )

    def _hopeful(self, here: Trial, moves: list[Move]) -> Iterator[tuple[Move, Trial]]:
        """The moves that leave something out, each with the design nearest to this one."""
        design, splices = here.candidate, sum(each.sum() for each in here.space.splices)
        for move in (move for move in moves if not move <= here.move):
            if (trial := self._projected(merged(here.move, move), design)) is None:
                continue
            is_brace = any(each.kind == "brace" for each in move)
            if self._is_priced:
                is_hopeful = sum(each.sum() for each in trial.space.splices) < splices
            else:
                before = np.log(here.space.measure(design.members)[0])
                is_hopeful = 1e-12 < abs(trial.cost - before) < _SLIGHT
            if is_brace or is_hopeful:
                yield move, trial

    def _solved(self, trial: Trial, bar: float = np.inf) -> Trial | None:
        """Moves that differ only in what changes nothing give one start, which need fail only once."""
        space, key = trial.space, (trial.values.tobytes(), trial.cost, bar)
        here = np.clip(space.coordinates(trial.values), space.low, space.high)
        frozen = space.is_discrete & (not self._relaxed)
        box = np.where(frozen, here, space.low), np.where(frozen, here, space.high)
        self._left -= not frozen.all()
        if key in self._failed:
            return None
        point = descend(
            Constraints(space, self._capacity, trial.values, COARSE),
            here,
            box,
            tolerance=1e-5,
            iterations=25,
            bar=bar,
        )
        if point.excess >= _PASSES:
            self._failed.add(key)
            return None
        values = np.where(frozen, trial.values, space.values(point.coordinates))
        return Trial(trial.move, space, values, point.cost + max(point.excess, 0.0) * (not frozen.all()))
