"""The rows of a search's constraints, in blocks, and which of their gradients need working out again.

A block that is far from its limit follows its tangent. A value that stays on its bound keeps its gradients.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from optitaper.model.arrays import Array

# A block is idle while its tangent keeps it this far below its limit, and so much further for each unit of
# the distance from where it was last worked out. That allows for one rule's taking over from another.
_CLEAR, _DRIFT = 0.05, 1.5
# In coordinates. Over this distance a gradient changes by about a tenth, which shows well enough whether its
# value should leave a bound.
_STALE = 0.1


def reach_of(excess: Array | float) -> Array | float:
    """The distance, in coordinates, over which such an excess may be taken to stay below zero."""
    return (-excess - _CLEAR) / _DRIFT


class Block(NamedTuple):
    """A limit, or one topic of a check in one run. `kind` is "check", "limit" or "geometry"."""

    kind: str
    name: str
    check: int | None = None  # its place among the checks
    run: int = 0


@dataclass(frozen=True, eq=False)
class Group:
    """The rows that a user knows by one name."""

    kind: str
    name: str
    rows: Array
    check: int | None


@dataclass(frozen=True)
class Linearised:
    """The cost and the excesses at a point, with their gradients. No excess may be above zero."""

    cost: float
    excess: Array
    cost_gradient: Array
    excess_gradient: Array  # (constraints, variables)


class Rows:
    def __init__(self, blocks: Mapping[Block, tuple[int, Sequence[str]]]) -> None:
        """Each block comes with its number of rows, and a user's name for each equal share of them."""
        self._blocks, self._sizes = list(blocks), np.array([size for size, _ in blocks.values()])
        self._starts = np.cumsum(self._sizes) - self._sizes
        named: dict[tuple[str, str, int | None], list[Array]] = {}
        for (block, (size, names)), start in zip(blocks.items(), self._starts, strict=True):
            for name, rows in zip(names, np.arange(start, start + size).reshape(len(names), -1), strict=True):
                named.setdefault((block.kind, name, block.check), []).append(rows)
        self.groups = [Group(kind, name, np.concatenate(rows), n) for (kind, name, n), rows in named.items()]
        self._latest: tuple[Array, Array, Linearised] | None = None  # with its point and its free coordinates
        self._worked_out = np.zeros(0)  # the point at which each block last was
        self._differenced = np.zeros(0)  # and at which it last was in every free coordinate
        self.busy = set[Block]()  # at the latest point

    @property
    def has_idle(self) -> bool:
        return not self.busy.issuperset(self._blocks)

    def idle_at(self, point: Array, free: Array) -> set[Block]:
        if (excess := self._foreseen(point, free)) is None:
            return set()
        reach = reach_of(np.maximum.reduceat(excess, self._starts))
        return set(compress(self._blocks, np.abs(point - self._worked_out).max(axis=1) < reach))

    def staying_at(self, point: Array, free: Array) -> Array:
        """Which of the `free` coordinates have not moved, if the blocks near their limits may keep theirs."""
        if self._latest is None or (excess := self._foreseen(point, free)) is None:
            return np.zeros(len(free), dtype=bool)
        near = np.maximum.reduceat(excess, self._starts) >= min(-_STALE, excess.max())
        is_fresh = np.abs(point - self._differenced[near]).max() < _STALE
        return (np.abs(point - self._latest[0])[free] < 1e-12) & is_fresh

    def completed(
        self, point: Array, free: Array, part: Linearised, blocks: Collection[Block], moved: Array
    ) -> Linearised:
        """From the `part` that has the rows of these blocks alone, and gradients where `moved` is true."""
        whole, has = part, np.array([block in blocks for block in self._blocks])
        self.busy = set(blocks)
        if not self.has_idle and moved.all():
            self._worked_out, self._differenced = np.tile(point, (2, len(has), 1))
        else:
            excess, rows = self._foreseen(point, free), np.repeat(has, self._sizes)
            assert excess is not None and self._latest is not None  # noqa: PT018
            slope, gradient = self._latest[2].cost_gradient.copy(), self._latest[2].excess_gradient.copy()
            excess[rows], slope[moved] = part.excess, part.cost_gradient
            gradient[np.ix_(rows, moved)] = part.excess_gradient
            self._worked_out[has] = self._differenced[has & moved.all()] = point
            whole = Linearised(part.cost, excess, slope, gradient)
        self._latest = point, free, whole
        return whole

    def _foreseen(self, point: Array, free: Array) -> Array | None:
        """Along the latest tangents, if they are in the coordinates that have moved."""
        if self._latest is None or not np.array_equal(free, self._latest[1]):
            return None
        move, latest = point - self._latest[0], self._latest[2]
        return None if np.delete(move, free).any() else latest.excess + latest.excess_gradient @ move[free]
