"""Safe, continuous stand-ins for the jumps in flexural strength, which feed an eigenvalue or H1.

Verdicts use them too. A ratio is 1 at the jump and larger on its weak side. The weak side's value holds from
the limit on, as the specification says, and is approached in a straight line over the band before it.
"""

import numpy as np

from optitaper.model.arrays import Array

BAND = 0.01  # narrower than the tolerance on a plate's thickness, and still 10 000 finite-difference steps
_NOISE = 1e-10  # of the largest force: less is rounding
_FADE = 1e-6  # a share that is far above that, and far below the check's tolerance


def weakness(ratio: Array) -> Array:
    """0 before the band, and 1 from the limit on."""
    return np.clip((ratio - 1) / BAND + 1, 0.0, 1.0)


def stepped(ratio: Array, strong: Array | float, weak: Array | float) -> Array:
    """A strength that falls from `strong` to `weak`."""
    return np.where(ratio < 1, strong + weakness(ratio) * np.minimum(weak - strong, 0.0), weak)


def mean_weakness(ratio: Array) -> Array:
    """The mean of `weakness` along each cell, as (..., cells, 1), wherever in the cell the limit lies."""

    def integral(r: Array) -> Array:
        return BAND / 2 * weakness(r) ** 2 + np.maximum(r - 1, 0.0)

    start, end = ratio[..., :1], ratio[..., 4:]
    varies = np.abs(end - start) > BAND / 100
    mean = (integral(end) - integral(start)) / np.where(varies, end - start, 1.0)
    return np.where(varies, mean, weakness((start + end) / 2))


def acting(force: Array, scale: Array | None = None) -> Array:
    """1 in each cell where the force is anywhere positive, fading to 0 within `_FADE` of its peak.

    In the elastic range Pr/Pc and Mr/Mc do not fall with the force, so they would jump where it ends.
    """
    peak = np.abs(force if scale is None else scale).max(axis=(-2, -1), keepdims=True)
    share = force.max(axis=-1, keepdims=True) / np.maximum(peak, 1e-100)
    return np.clip((share - _NOISE) / _FADE, 0.0, 1.0)


def favouring_peak(stress: Array) -> Array:
    """The stress, less up to `_FADE` of it away from its peak.

    In the elastic range all sections are equally utilised, and this has the most stressed one reported.
    """
    return stress * (1 - _FADE * (1 - stress / stress.max(axis=(-2, -1), keepdims=True)))
