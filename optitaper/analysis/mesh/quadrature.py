"""Five-point Gauss-Lobatto sampling of a cell: integrals, derivatives and peaks of the quartic through it."""

from collections.abc import Sequence

import numpy as np

from optitaper.model.arrays import Array

POINTS = (1 + np.array([-1, -np.sqrt(3 / 7), 0, np.sqrt(3 / 7), 1])) / 2
WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180

_POWERS = np.arange(5)[:, None]
_COEFFICIENTS = np.linalg.inv(POINTS**_POWERS)
# values @ matrix, for a cell of unit length
INTEGRATE = _COEFFICIENTS @ (POINTS ** (_POWERS + 1) / (_POWERS + 1))
DIFFERENTIATE = _COEFFICIENTS @ (_POWERS * POINTS ** np.maximum(_POWERS - 1, 0))


def interpolation(shares: Array) -> Array:
    """The matrix that takes a cell's values to those at these shares of its length."""
    return _COEFFICIENTS @ shares**_POWERS


def times(values: Array, matrix: Array) -> Array:
    """`values @ matrix` as one product, which is many times faster than a stack of small ones."""
    return (values.reshape(-1, values.shape[-1]) @ matrix).reshape(*values.shape[:-1], -1)


def times_by_cell(rows: Array, matrices: Array) -> Array:
    """(designs, any, cells, m) times a matrix for each cell (1 or designs, cells, m, n)."""
    found = np.empty((max(len(rows), len(matrices)), *rows.shape[1:3], matrices.shape[-1]))
    # Any other order in memory would make all later arithmetic several times slower.
    left, out = (v if len(matrices) > 1 else v.reshape(1, -1, *v.shape[2:]) for v in (rows, found))
    np.matmul(left.swapaxes(1, 2), matrices, out=out.swapaxes(1, 2))
    return found


_QUARTERS = interpolation(np.linspace(0, 1, 5)).T


def half_cell_peaks(values: Array) -> Array:
    """The largest magnitude in each half of each cell, as (..., 2).

    The peak is that of a parabola through the half's ends and middle, so it moves smoothly between
    the sample points, and a search cannot hide a failure there. `values` must be smooth in each cell.
    """
    return by_cell(peaks_by_point(values.reshape(-1, 5).T)[0], values.shape)


def peaks_by_point(values: Array) -> tuple[Array, Array]:
    """From (..., 5, cells), those peaks and how far each is from its half's middle: both (..., 2, cells).

    NumPy is several times faster along cells than along the few points of each.
    """
    even = _QUARTERS @ values
    np.abs(even, out=even)
    left, middle, right = even[..., 0:3:2, :], even[..., 1::2, :], even[..., 2::2, :]
    rise, bulge = (right - left) * 0.5, middle + middle
    bulge -= left
    bulge -= right
    # In place, since fresh memory costs as much as the arithmetic.
    offset = np.abs(rise)
    np.maximum(offset, bulge, out=offset)
    offset += 1e-300
    np.divide(rise, offset, out=offset)
    peaks = bulge
    peaks *= offset
    peaks *= -0.5
    peaks += rise
    peaks *= offset
    peaks += middle  # middle + offset·(rise − offset·bulge/2)
    return np.maximum(np.maximum(peaks, left, out=peaks), right, out=peaks), offset


def shares_at(offsets: Array) -> Array:
    """The shares of their cells at which peaks with these offsets lie."""
    return offsets / 4 + np.array([[0.25], [0.75]])


def by_point(fields: Sequence[Array | float]) -> tuple[Array, tuple[int, ...]]:
    """Several fields as (fields, 5, all cells), and the shape to which they broadcast."""
    shape = np.broadcast(*fields).shape
    stacked = np.empty((len(fields), 5, *shape[:-1]))
    for own, field in zip(stacked.transpose(0, *range(2, stacked.ndim), 1), fields, strict=True):
        own[...] = field
    return stacked.reshape(len(fields), 5, -1), shape


def by_cell(values: Array, shape: tuple[int, ...]) -> Array:
    """From (places, all cells) back to (..., cells, places), for a field of this `shape`."""
    return values.T.reshape(*shape[:-1], len(values))
