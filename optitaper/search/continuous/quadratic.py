"""The quadratic program of one step, solved by DAQP's dual active-set method (Arnström et al., 2022)."""

from dataclasses import dataclass

import daqp
import numpy as np

from optitaper.model.arrays import Array

PENALTY = 100.0  # on an excess that a step leaves: far above its usual price, which is about 1
_BROKEN = 1e-10  # an excess of rounding alone is below this
_ROUNDS, _ROWS_PER_UNKNOWN = 60, 4  # of taking in rows: a program of thousands has few that matter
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
        size, rows = len(low) + 1, hint  # the last unknown is the excess that is left
        hessian, slope = PENALTY * np.eye(size), np.append(self.slope, PENALTY)
        hessian[:-1, :-1] = self.curvature
        move, left, prices = np.clip(0.0, low, high), 0.0, np.zeros(0)
        for number in range(_ROUNDS):
            excess = self.excess + self.normals @ move - left
            excess[rows] = 0.0
            broken = np.flatnonzero(excess > _BROKEN)
            if number and not len(broken):
                break
            rows = np.concatenate([rows, _spread(broken, excess[broken], _ROWS_PER_UNKNOWN * size)])
            sides = np.full((len(rows), size), -1.0)
            sides[:, :-1] = self.normals[rows]
            upper = np.concatenate([high, [np.inf], -self.excess[rows]])
            lower = np.concatenate([low, [0.0], np.full(len(rows), -np.inf)])
            found, cost, status, more = daqp.solve(
                hessian, slope, sides, upper, lower, primal_tol=_BROKEN, eps_prox=0
            )
            if status != 1 or not np.isfinite(cost):
                raise NoStep
            move, left, prices = np.clip(found[:-1], low, high), float(found[-1]), more["lam"][size:]
        holding = np.flatnonzero(prices)
        change = float(move @ (self.slope + self.curvature @ move / 2))
        return Step(move, change, left if left > _BROKEN else 0.0, rows[holding], prices[holding])


def multipliers(slope: Array, normals: Array) -> Array:
    """The prices, none negative, at which these rows come nearest to balancing the slope."""
    wide, prices = np.full(len(slope), np.inf), np.zeros(len(normals))
    step = Quadratic(slope, np.eye(len(slope)), np.zeros(len(normals)), normals).solve(-wide, wide)
    prices[step.rows] = step.prices
    return prices


def _spread(rows: Array, excess: Array, most: int) -> Array:
    """The worst of each stretch of rows, since neighbours tend to say the same."""
    if len(rows) <= most:
        return rows
    length = -(-len(rows) // most)
    padded = np.concatenate([excess, np.zeros(-len(rows) % length)]).reshape(-1, length)
    return np.asarray(rows[padded.argmax(axis=1) + length * np.arange(len(padded))])
