"""The quadratic program of one step, as a problem of least distance (Lawson and Hanson, chapter 23)."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri
from scipy.optimize import nnls

from optitaper.model.arrays import Array

PENALTY = 100.0  # on an excess that a step leaves: far above its usual price, which is about 1
_BROKEN = 1e-10  # an excess of rounding alone is below this
_ROUNDS = 60
NO_ROWS = np.zeros(0, dtype=int)


class NoStep(Exception):
    """The program could not be solved."""


@dataclass(frozen=True)
class Step:
    move: Array
    change: float  # of the cost, with the curvature's part
    excess: float  # the largest that is left, or zero
    rows: Array  # those that hold it
    prices: Array  # their multipliers


@dataclass(frozen=True)
class Quadratic:
    """Minimise slope·d + ½·d·curvature·d, with excess + normals·d ≤ 0 as nearly as that can be met."""

    slope: Array
    curvature: Array
    excess: Array
    normals: Array

    def solve(self, low: Array, high: Array, hint: Array = NO_ROWS) -> Step:
        """For a move within these bounds. Rows are taken in as they are broken, after those of the `hint`."""
        free, rows = np.flatnonzero(high > low), hint
        fixed = np.where(high > low, 0.0, low)
        size = len(free) + 1  # the last unknown is the excess that is left
        hessian = PENALTY * np.eye(size)
        hessian[:-1, :-1] = self.curvature[free[:, None], free]
        factor, failed = dpotrf(hessian, lower=1, clean=1)
        if failed:
            raise NoStep
        back = dtrtri(factor, lower=1)[0].T
        shift = np.append((self.slope + self.curvature @ fixed)[free], PENALTY) @ back
        bounds = np.vstack([back[:-1], -back])
        room = np.concatenate([high[free], -low[free], [0.0]])
        move, left, prices = np.clip(0.0, low, high), 0.0, np.zeros(0)
        for number in range(_ROUNDS):
            excess = self.excess + self.normals @ move - left
            excess[rows] = 0.0
            broken = np.flatnonzero(excess > _BROKEN)
            if number and not len(broken):
                break
            rows = np.concatenate([rows, _spread(broken, excess[broken], size + 4)])
            normals = self.normals[rows]
            sides = np.vstack([normals[:, free] @ back[:-1] - back[-1], bounds])
            limits = np.concatenate([-self.excess[rows] - normals @ fixed, room]) + sides @ shift
            nearest, prices = _least_distance(sides, limits, float(np.linalg.norm(shift)))
            unknowns = back @ (nearest - shift)
            move, left = fixed.copy(), max(float(unknowns[-1]), 0.0)
            move[free] = np.clip(unknowns[:-1], low[free], high[free])
        holding = np.flatnonzero(prices[: len(rows)])
        change = float(move @ (self.slope + self.curvature @ move / 2))
        return Step(move, change, left if left > _BROKEN else 0.0, rows[holding], prices[holding])


def _spread(rows: Array, excess: Array, most: int) -> Array:
    """The worst of each stretch of rows, since neighbours tend to say the same."""
    if len(rows) <= most:
        return rows
    length = -(-len(rows) // most)
    padded = np.concatenate([excess, np.zeros(-len(rows) % length)]).reshape(-1, length)
    return np.asarray(rows[padded.argmax(axis=1) + length * np.arange(len(padded))])


def _least_distance(sides: Array, limits: Array, scale: float) -> tuple[Array, Array]:
    """The shortest y with sides·y ≤ limits, and the multipliers. It is about as long as `scale`."""
    lengths = np.sqrt((sides * sides).sum(axis=1))
    matrix = -np.column_stack([sides, limits / scale]).T / lengths
    target = np.zeros(len(matrix))
    target[-1] = 1.0
    try:
        weights = nnls(matrix, target, maxiter=50 * len(limits))[0]
    except (RuntimeError, ValueError) as error:
        raise NoStep from error
    residual = matrix @ weights - target
    if not residual[-1] < 0:
        raise NoStep
    return residual[:-1] * (-scale / residual[-1]), weights / lengths * (-scale / residual[-1])
