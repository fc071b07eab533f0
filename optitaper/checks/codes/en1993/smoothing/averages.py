"""Stand-ins for "at the critical section", which would jump from one peak to another as a design changes.

Verdicts use them too, so that a search and its verdict agree.
"""

import numpy as np

from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.model.arrays import Array

# Each point weighs its share of the peak to some power. A floor under that share only prevents underflow.
_GATHERED_FLOOR = 1e-3  # the power is 40, so 5 % under the peak weighs an eighth: that spans a few points
_TIED, _TIED_FLOOR = 2000, 0.9  # only a peak within about 0.1 % of the greatest has a say
_ALONG = (-2, -1)


def round_peak(shares: Array, weights: Array) -> Array:
    """The weights of an average that gathers round a peak, from each point's share of that peak."""
    eighth = np.square(np.square(np.square(np.maximum(shares, _GATHERED_FLOOR))))  # far quicker than a power
    near = np.square(np.square(eighth)) * eighth * weights
    return near / near.sum(axis=_ALONG, keepdims=True)


def smooth_peak(values: Array) -> Array:
    """The greatest along the member, less a few parts in 10 000 that make it smooth where two peaks tie.

    They do in every symmetric design, and a search would stall on the kink.
    """
    peaks = half_cell_peaks(values)
    shares = peaks / peaks.max(axis=_ALONG, keepdims=True)
    weights = np.power(shares, _TIED, out=np.zeros_like(shares), where=~(shares < _TIED_FLOOR))
    return (weights * peaks).sum(axis=_ALONG, keepdims=True) / weights.sum(axis=_ALONG, keepdims=True)
