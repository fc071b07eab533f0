"""What a search knows near one point: its gradients, a curvature, and the planes of the points before."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.quadratic import NO_ROWS, Quadratic, Step

FEASIBLE = 1e-5  # the excess that a search's own mesh may leave
REACH = 0.7  # of a step, in coordinates: at most a doubling
_NEAR = -0.05  # rows with an excess above this leave their planes to later points
_PLANES = 4  # points whose planes are kept
_MOST_ROWS = 400  # of each of them
_TURN = 2.0  # a gradient that changes faster than this may be that of another side of a kink
_BEND = 0.05  # a plane stands back from the present point by at least this times their distance squared
_KINK = 40.0  # a gradient that changes faster than this has jumped, and tells nothing of the curvature
_STATION = 0.1  # the first guess of the curvature along a station, which hardly changes the cost by itself

Bounds = tuple[Array, Array]  # the least and the greatest coordinates


@dataclass(frozen=True)
class Iterate:
    coordinates: Array
    cost: float
    excess: float  # the largest
    curvature: Array | None = field(default=None, repr=False)  # as far as the search has learnt it

    @property
    def feasible(self) -> bool:
        return self.excess <= FEASIBLE

    @property
    def rank(self) -> tuple[float, float]:
        """Lower is better: feasible points by cost, then the others by their excess."""
        return (0.0 if self.feasible else self.excess, self.cost)


@dataclass(frozen=True)
class Planes:
    """The tangents of some rows at another point."""

    at: Array
    rows: Array
    excess: Array
    normals: Array


@dataclass(frozen=True, eq=False)
class Local:
    """A row may be the greater of two smooth ones. The `planes` show a step the side that is not here."""

    at: Array
    cost: float
    slope: Array
    excess: Array
    normals: Array
    curvature: Array
    planes: tuple[Planes, ...] = ()

    @staticmethod
    def of(
        model: Constraints, at: Array, free: Array, margin: Array | float, curvature: Array | None
    ) -> "Local":
        """The first curvature is that of a sum of products of sizes, seen in logarithms."""
        found, slope = model.linearised(at, free), np.zeros(len(at))
        normals, columns = np.zeros((len(found.excess), len(at))), free if len(free) < len(at) else np.s_[:]
        slope[free], normals[:, columns] = found.cost_gradient, found.excess_gradient
        if curvature is None:
            least = np.where(model.space.is_station, _STATION, 1e-3 * max(np.abs(slope).max(initial=0), 0.1))
            curvature = np.diag(np.maximum(np.abs(slope), least))
        return Local(at, found.cost, slope, found.excess + margin, normals, curvature)

    @cached_property
    def point(self) -> Iterate:
        return Iterate(self.at, self.cost, float(self.excess.max()), self.curvature)

    @cached_property
    def stuck(self) -> Array:
        """The rows that fail, and that no small move would help."""
        failing = np.flatnonzero(self.excess > 0)
        return np.asarray(failing[~self.normals[failing].any(axis=1)])

    def lack(self, ignoring: Array) -> float:
        return float(np.delete(self.excess, ignoring).max(initial=0.0))

    def beside(self, other: "Local") -> "Local":
        """With the planes of another point too."""
        rows = np.flatnonzero(other.excess > _NEAR)
        rows = rows[np.argsort(-other.excess[rows], kind="stable")[:_MOST_ROWS]]
        own = Planes(other.at, rows, other.excess[rows], other.normals[rows])
        return replace(self, planes=(own, *self.planes)[:_PLANES])

    def step(self, box: Bounds, reach: Array | float = REACH, hint: Array = NO_ROWS) -> Step:
        """The best move within `reach`, or as much further as it takes to get into the box."""
        inside = np.clip(self.at, *box)
        low, high = np.maximum(box[0], inside - reach), np.minimum(box[1], inside + reach)
        return self._program[0].solve(low - self.at, high - self.at, hint)

    def rows_of(self, step: Step) -> Array:
        return np.asarray(self._program[1][step.rows])

    @cached_property
    def _program(self) -> tuple[Quadratic, Array]:
        """With the row that each of its own stands for. A plane is lowered to lie below its row here."""
        excess, normals, rows = [self.excess.copy()], [self.normals], [np.arange(len(self.excess))]
        excess[0][self.stuck] = -1.0
        for each in self.planes:
            way, here = self.at - each.at, excess[0][each.rows]
            gap = here - each.excess - each.normals @ way
            turn = np.linalg.norm(each.normals - self.normals[each.rows], axis=1)
            kept = (gap > 0) & (turn > _TURN * np.linalg.norm(way))
            excess.append((here - np.maximum(gap, _BEND * way @ way))[kept])
            normals.append(each.normals[kept])
            rows.append(each.rows[kept])
        program = Quadratic(self.slope, self.curvature, np.concatenate(excess), np.concatenate(normals))
        return program, np.concatenate(rows)

    def learnt(self, step: Step, there: "Local") -> Array:
        """The curvature after this step, by the BFGS update with Powell's damping."""
        rows, move, old = self.rows_of(step), there.at - self.at, self.curvature
        turns = there.normals[rows] - self.normals[rows]
        smooth = np.linalg.norm(turns, axis=1) < _KINK * np.linalg.norm(move)
        change, expected = there.slope - self.slope, old @ move
        change = change + (step.prices * smooth) @ turns if not step.excess else change
        bend, work = float(move @ expected), float(move @ change)
        if bend < 1e-14:
            return old
        if work < 0.2 * bend:
            share = 0.8 * bend / (bend - work)
            change, work = share * change + (1 - share) * expected, 0.2 * bend
        new = old + np.outer(change, change) / work - np.outer(expected, expected) / bend
        return np.asarray(new + 1e-9 * np.abs(new).max() * np.eye(len(new)))
