"""The load factor at which a utilisation reaches one."""

from collections.abc import Callable

import numpy as np

from optitaper.model.arrays import Array

_NEVER = 1e12  # a limit that is not reached at this many times the required factor never is
_STEPS = 200
_CURVED_STEPS = 6  # a smooth utilisation has been followed to its limit by then


def first_crossing(
    utilisation: Callable[[Array], Array],
    start: float,
    unloaded: Array,
    ceiling: Array | float = np.inf,
    tolerance: float = 1e-8,
    guess: Array | float = np.nan,
) -> Array:
    """The factors (designs, combinations) at which `utilisation` of them reaches 1, by false position.

    `unloaded` is the utilisation at factor zero. The utilisation may jump, and is infinite where there
    is no equilibrium. The answer is at most `ceiling`, and below `start` whenever `start` itself fails.
    It is zero if `unloaded` fails, infinite if the limit is never reached, and NaN if the search fails.
    Any `guess` is tried after `start`.
    """
    top = np.broadcast_to(ceiling, unloaded.shape)
    answer = np.where(np.isnan(unloaded + top), np.nan, 0.0)
    todo = (unloaded <= 1) & (top > 0)
    last = top * (1 - tolerance)
    low, high = np.zeros(unloaded.shape), np.full(unloaded.shape, np.inf)
    under, over = np.where(todo, unloaded - 1, -1.0), np.full(unloaded.shape, np.inf)
    trial, was_safe = np.minimum(start, last), np.ones(unloaded.shape, dtype=bool)
    tried = [(low, under)]
    for step in range(_STEPS):
        if not todo.any():
            return answer
        trial = np.where(todo, trial, np.where(np.isfinite(answer) & (answer < last), answer, low))
        excess = utilisation(trial) - 1
        safe = excess <= 0
        with np.errstate(all="ignore"):
            # Anderson and Björck's weight keeps an end that stays from slowing the other.
            weight = 1 - excess / np.where(safe, under, over)
            weight = np.where(safe == was_safe, np.where(weight > 0, weight, 0.5), 1.0)
            ahead = np.where(excess > under, trial + (trial - low) * excess / (under - excess), np.inf)
            low, under = np.where(safe, trial, low), np.where(safe, excess, under * weight)
            high, over = np.where(safe, high, trial), np.where(safe, over * weight, excess)
            on_limit = (np.abs(excess) <= tolerance) & (safe | (trial != start)) & (trial > 0)
            for ended, value in (
                (np.isnan(excess), np.nan),
                (on_limit, trial),
                (safe & (trial >= last), top),
                (low >= high * (1 - tolerance), low),
                (low >= _NEVER * start, np.inf),
                (high <= start / _NEVER, 0.0),
            ):
                answer, todo = np.where(todo & ended, value, answer), todo & ~ended
            between = low + (high - low) * under / (under - over)
            halve = np.isinf(over) | ~(between > low) | ~(between < high) | (step > 8 and step % 2 == 1)
            between = np.where(halve, np.where(low > 0, np.sqrt(low * high), high / 4), between)
            reach = 1.0 if step < 2 else 1 + 1e-3 * 4.0 ** min(step, 12)
            beyond = np.minimum(np.minimum(ahead * reach, 1e3 * trial), last)
            tried.append((trial, excess))
            trial, was_safe = np.where(np.isinf(high), beyond, between), safe
            if step < _CURVED_STEPS:
                better = _on_hyperbola(*tried[-3:]) if step else guess
                farthest = np.where(np.isinf(high), np.minimum(2 * beyond, last), high)
                trial = np.where((low < better) & (better < farthest), better, trial)
    return np.where(todo, np.nan, answer)


def _on_hyperbola(*points: tuple[Array, Array]) -> Array:
    """The zero of (a + b·x)/(1 + c·x) through three points: the form of a second-order effect."""
    (x0, y0), (x1, y1), (x2, y2) = points
    near, far = (y1 - y2) / (x1 - x2), (y0 - y2) / (x0 - x2)
    return x2 - y2 / (near - y1 * (far - near) / (y0 - y1))
