"""The lowest buckling modes of a batch of band matrices, by Lanczos's method.

K + λG has a Cholesky factor exactly while λ is below the lowest buckling factor. The method is shifted to
just below that, so its own factor proves that no lower mode was missed, however closely they are clustered.
"""

import math

import numpy as np
from scipy.linalg.blas import dsbmv, dtbmv, dtbsv
from scipy.linalg.lapack import dpbtrf

from optitaper.model.arrays import Array

_GAP = 0.01  # the share by which the shift may lie below the lowest factor
_ROUGH = 7  # steps without a shift, which usually bring the lowest factor within that
# The residual at which a mode has settled. Its Rayleigh quotient is then wrong by about the square of this.
_RESIDUAL = 1e-7
# Steps before the first look at the residuals. A mode that has the same factor as the lowest, as in equal
# bays, enters only through rounding, and needs the larger number to grow.
_FIRST, _FIRST_OF_SEVERAL = 5, 24
_MOST = 120  # steps, and a few more for each mode


def by_lanczos(
    stiffness: Array, geometric: Array, count: int, ceilings: Array, near: Array | None = None
) -> tuple[Array, Array]:
    """As `lowest_vectors`, for bands (problems, unknowns, width)."""
    problems, size, _ = stiffness.shape
    vectors, faults, factors = (
        np.zeros((problems, count, size)),
        np.zeros(problems),
        np.array(stiffness, order="C"),
    )
    faults[[not _factorise(each) for each in factors]] = np.inf
    faults[~np.isfinite(factors[..., 0].sum(axis=1) + geometric.sum(axis=(1, 2)))] = np.nan
    if not len(rows := np.flatnonzero(faults == 0)):
        return vectors, faults
    start = np.cos(np.arange(size) ** 2.0)  # fixed, and without any symmetry
    rough = _Krylov(factors, geometric, rows, start)
    guesses = rough.ritz(min(_ROUGH, size), 1)[0][:, 0] if near is None else near[rows]
    pushes = rough.pushed(guesses)
    # Rayleigh's quotient of any vector bounds the lowest factor from above.
    ratios = np.vecdot(pushes, guesses) / (rough.energy(guesses) + 1e-300)
    highs = 1 / np.maximum(ratios, 1 / ceilings[rows])
    buckles = np.array(
        [
            _shift(factors[n], stiffness[n], geometric[n], high, ceilings[n])
            for n, high in zip(rows, highs, strict=True)
        ]
    )
    # The rough mode may have nothing of the lowest in it, so the fixed start keeps a share.
    fine = _Krylov(factors, geometric, rows[buckles], start, pushes[buckles] if count == 1 else None)
    steps, most = _FIRST if count == 1 else _FIRST_OF_SEVERAL + count, min(_MOST + 6 * count, size)
    while len(fine.rows):
        found, settled = fine.ritz(steps := min(steps, most), count)
        # There may be fewer than `count` modes that ever buckle, and the others never settle.
        ended = np.logical_or(settled.all(axis=1), steps == most)
        vectors[fine.rows[ended]] = found[ended]
        faults[fine.rows[ended & ~settled[:, 0]]] = np.nan
        fine.keep(~ended)
        steps += steps // 2
    return vectors, faults


def _factorise(band: Array) -> bool:
    """In place, for a band in C's order. Gives whether it is positive definite."""
    return not dpbtrf(band.T, lower=1, overwrite_ab=1)[1]


def _shift(factor: Array, stiffness: Array, geometric: Array, high: float, ceiling: float) -> bool:
    """Put the shifted matrix's factor in the place of `factor`, unless none buckles below the `ceiling`.

    The lowest buckling factor is at most `high`. The trials step down from there ever faster, then bisect.
    """
    if high * (1 + _GAP) >= ceiling and _factorise(np.add(stiffness, ceiling * geometric, order="C")):
        return False
    low, drop = ceiling * 1e-16, 1 - _GAP
    while low < (1 - _GAP) * high:
        trial, drop = max(drop * high, math.sqrt(low * high)), drop**2
        if _factorise(shifted := np.add(stiffness, trial * geometric, order="C")):
            low, factor[:] = trial, shifted
        else:
            high = trial
    return True


class _Krylov:
    """The Krylov spaces of −L⁻¹·G·L⁻ᵀ for some `rows` of a batch, which acts as one long band matrix."""

    def __init__(
        self, factors: Array, geometric: Array, rows: Array, start: Array, pushes: Array | None = None
    ) -> None:
        self.rows, self._width = rows, factors.shape[-1] - 1
        self._factors, self._geometric = (
            np.ascontiguousarray(v if len(rows) == len(v) else v[rows]) for v in (factors, geometric)
        )
        first = _unit(np.tile(start, (len(rows), 1)))
        if pushes is not None and len(rows):
            first = _unit(_unit(self._solved(pushes, 0)) + 1e-2 * first)
        self._basis, self._matrix = first[:, None], np.zeros((len(rows), 1, 0))

    def keep(self, kept: Array) -> None:
        if not kept.all():
            self.rows, self._factors, self._geometric, self._basis, self._matrix = (
                v[kept] for v in (self.rows, self._factors, self._geometric, self._basis, self._matrix)
            )

    def pushed(self, vectors: Array) -> Array:
        """−G·v."""
        band = self._geometric.reshape(-1, self._width + 1).T
        return dsbmv(self._width, -1.0, band, vectors.ravel(), lower=1).reshape(vectors.shape)

    def energy(self, vectors: Array) -> Array:
        """v·L·Lᵀ·v."""
        band = self._factors.reshape(-1, self._width + 1).T
        half = dtbmv(self._width, band, vectors.ravel(), lower=1, trans=1).reshape(vectors.shape)
        return np.vecdot(half, half)

    def _solved(self, vectors: Array, transposed: int) -> Array:
        band = self._factors.reshape(-1, self._width + 1).T
        return dtbsv(self._width, band, vectors.ravel(), lower=1, trans=transposed).reshape(vectors.shape)

    def ritz(self, steps: int, count: int) -> tuple[Array, Array]:
        """The lowest modes after so many steps in all, and whether each has settled."""
        self._extend(steps)
        values, shares = np.linalg.eigh(self._matrix[:, :-1])
        values, shares = values[:, : -count - 1 : -1], shares[..., : -count - 1 : -1]
        residuals = np.abs(self._matrix[:, -1, -1:] * shares[:, -1])
        modes = [
            self._solved(each, 1) for each in (shares.swapaxes(1, 2) @ self._basis[:, :-1]).swapaxes(0, 1)
        ]
        settled = (residuals <= _RESIDUAL * np.abs(values)) | (steps == self._basis.shape[-1])
        return np.stack(modes, axis=1), settled

    def _extend(self, steps: int) -> None:
        (problems, known, size), before = self._basis.shape, (self._basis, self._matrix)
        self._basis = basis = np.empty((problems, steps + 1, size))
        self._matrix = matrix = np.zeros((problems, steps + 1, steps))
        basis[:, :known], matrix[:, :known, : known - 1] = before
        for step in range(known - 1, steps):
            new = self._solved(self.pushed(self._solved(basis[:, step], 1)), 0)[:, None]
            earlier = basis[:, : step + 1]
            for _ in range(2):  # once would leave the rounding of what it took away
                along = new @ earlier.swapaxes(1, 2)
                new -= along @ earlier
                matrix[:, step, step] += along[:, 0, step]
            matrix[:, step + 1, step] = length = np.sqrt(np.vecdot(new[:, 0], new[:, 0]))
            np.divide(new[:, 0], length[:, None] + 1e-300, out=basis[:, step + 1])


def _unit(vectors: Array) -> Array:
    return vectors / (np.sqrt(np.vecdot(vectors, vectors))[:, None] + 1e-300)
