"""Buckling ratios that are remembered, while a check closes in on its load factor."""

from collections import deque
from collections.abc import Callable

import numpy as np

from optitaper.analysis.fe.eigenvalues import Modes
from optitaper.model.arrays import Array

# Forces that differ in their proportions by less than this share of the largest have ratios in proportion
# to them, within a hundredth of the check's own tolerance.
_ALIKE = 1e-5
_KEPT = 15  # each kind of force and each way of leaning, at the design loads and at a few more levels


class Recall:
    """For one eigenvalue problem, whose ratios grow in proportion to its forces."""

    def __init__(self) -> None:
        self._known: deque[tuple[Array, Array]] = deque(maxlen=_KEPT)
        self._vectors: dict[tuple[int, ...], Array | None] = {}  # the latest, by the shape of the forces

    def ratios(self, forces: Array, count: int, solve: Callable[[Array, Array | None], Modes]) -> Array:
        """`forces` is (designs, combinations, any). `solve` buckles some combinations, near any vectors."""
        size = np.maximum(np.abs(forces).max(axis=-1, keepdims=True), 1e-200)
        pattern, found = forces / size, np.zeros((*size.shape[:2], count))
        missing = np.ones(size.shape[1], dtype=bool)
        for before, ratios in reversed(self._known):
            if before.shape == pattern.shape and ratios.shape == found.shape:
                alike = missing & (np.abs(pattern - before) <= _ALIKE).all(axis=(0, 2))
                pattern[:, alike], found[:, alike] = before[:, alike], ratios[:, alike]
                missing &= ~alike
        if missing.any():
            near = self._vectors.get(pattern.shape)
            modes = solve(np.flatnonzero(missing), None if near is None else near[:, missing])
            found[:, missing] = modes.ratios / size[:, missing]
            if missing.all():
                self._vectors[pattern.shape] = modes.vectors
            self._known.append((pattern, found))
        return found * size
