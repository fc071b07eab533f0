"""Linear algebra on symmetric band matrices, stored as (unknowns, width) lower bands."""

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs, dsygvx

from optitaper.model.arrays import Array


def solve_definite(bands: Array, loads: Array) -> tuple[Array, Array]:
    """Solve a batch. Gives the solutions, and which matrices are positive definite; the others get zero.

    The batch is one long band matrix, so that LAPACK is called once, and again after each failure.
    """
    size, width = bands.shape[-2:]
    factor = np.array(bands).reshape(-1, width)
    definite = np.ones(len(factor) // size, dtype=bool)
    start = 0
    while start < len(factor):
        _, info = dpbtrf(factor[start:].T, lower=1, overwrite_ab=1)
        if info == 0:
            break
        failed = (start + info - 1) // size
        definite[failed], start = False, (failed + 1) * size
        factor[start - size : start] = np.eye(1, width)
    right = np.broadcast_to(loads, bands.shape[:-1]).reshape(-1, size) * definite[:, None]
    solutions, _ = dpbtrs(factor.T, right.ravel(), lower=1, overwrite_b=1)
    return solutions.reshape(bands.shape[:-1]), definite.reshape(bands.shape[:-2])


def times(bands: Array, vectors: Array) -> Array:
    """Each of (..., unknowns, width) times its own few (..., vectors, unknowns)."""
    bands = bands[..., None, :, :]
    found = bands[..., 0] * vectors
    for offset in range(1, min(bands.shape[-2:])):
        found[..., offset:] += bands[..., :-offset, offset] * vectors[..., :-offset]
        found[..., :-offset] += bands[..., :-offset, offset] * vectors[..., offset:]
    return found


def by_dense_solver(stiffness: Array, geometric: Array, count: int) -> tuple[Array, Array]:
    """As `lowest_vectors`, for bands (problems, unknowns, width)."""
    problems, size, _ = stiffness.shape
    vectors, faults = np.zeros((problems, count, size)), np.zeros(problems)
    for number, (stiff, load) in enumerate(zip(stiffness, -geometric, strict=True)):
        _, modes, found, _, info = dsygvx(
            _dense(load), _dense(stiff), range="I", il=size - count + 1, iu=size, overwrite_a=1, overwrite_b=1
        )
        if info or found < count:
            faults[number] = np.inf if info > size else np.nan
        else:
            vectors[number] = modes[:, count - 1 :: -1].T
    return vectors, faults


def _dense(band: Array) -> Array:
    """The lower triangle, in Fortran's order."""
    size, width = band.shape
    skewed = np.zeros((size, max(size + 1, width)))
    skewed[:, :width] = band
    return skewed[:, : size + 1].ravel()[: size * size].reshape(size, size).T
