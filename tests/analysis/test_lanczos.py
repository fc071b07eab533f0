"""Lanczos's method beside LAPACK's dense solver, on batches that mix the awkward cases."""

import numpy as np
import pytest

from optitaper.analysis.fe.banded import by_dense_solver, times
from optitaper.analysis.fe.lanczos import by_lanczos

SIZE, CEILING = 160, 1e6
# A Rayleigh quotient is wrong by the square of its vector's error, so only rounding is left.
ROUNDING = 1e-9


def strut(compression, cuts=()):
    """A pinned strut by finite differences, in independent lengths between the `cuts`."""
    steps = np.diff(np.eye(SIZE + 2), axis=0)[:, 1:-1]
    stiffness, geometric = steps.T @ steps, -(steps.T * compression) @ steps
    for cut in cuts:
        for matrix in (stiffness, geometric):
            matrix[cut, cut - 1] = matrix[cut - 1, cut] = 0.0
    both = (stiffness @ stiffness, geometric)
    return np.array([[np.pad(np.diag(m, -d), (0, d)) for d in range(3)] for m in both]).swapaxes(1, 2)


def ratios(stiffness, geometric, vectors):
    return -(times(geometric, vectors) * vectors).sum(-1) / (times(stiffness, vectors) * vectors).sum(-1)


@pytest.mark.parametrize("count", [1, 3])
def test_it_finds_the_lowest_modes(count):
    place = np.linspace(0, 1, SIZE + 1)
    stiffness, geometric = np.stack(
        [
            strut(1.0),
            strut(1.0, cuts=(40, 80, 120)),  # four equal factors
            strut(1 + 1e-4 * place, cuts=range(10, SIZE, 10)),  # sixteen close ones
            strut(np.where(place < 0.05, 1.0, -300.0)),  # mostly in tension
        ],
        axis=1,
    )
    vectors, faults = by_lanczos(stiffness, geometric, count, np.full(4, CEILING))
    exact = ratios(stiffness, geometric, by_dense_solver(stiffness, geometric, count)[0])
    assert not faults.any()
    assert ratios(stiffness, geometric, vectors) == pytest.approx(exact, rel=ROUNDING)


def test_no_start_hides_the_lowest_mode():
    """Not even an exact mode of another bay, whose factor is only a little higher."""
    stiffness, geometric = strut(np.where(np.arange(SIZE + 1) < 80, 1.0, 1.002), cuts=(80,))[:, None]
    modes = by_dense_solver(stiffness, geometric, 3)[0]
    lowest = ratios(stiffness, geometric, modes)[0, 0]
    for near in (*modes[0], np.zeros(SIZE)):
        vectors, _ = by_lanczos(stiffness, geometric, 1, np.array([CEILING]), near[None])
        assert ratios(stiffness, geometric, vectors).item() == pytest.approx(lowest, rel=ROUNDING)


def test_a_fault_stays_with_its_own_problem():
    stiffness, geometric = np.stack([strut(c) for c in (1.0, 1.0, np.nan, -1.0, 0.0, 1.0)], axis=1)
    stiffness[1, 70, 0] = -1.0
    vectors, faults = by_lanczos(stiffness, geometric, 1, np.full(6, CEILING))
    np.testing.assert_equal(faults, [0, np.inf, np.nan, 0, 0, 0])
    assert not vectors[1:5].any()
    euler = 1 / (2 * np.sin(np.pi / (2 * SIZE + 2))) ** 2
    assert ratios(stiffness[::5], geometric[::5], vectors[::5]) == pytest.approx(euler, rel=ROUNDING)


def test_nothing_buckles_in_tension():
    vectors, faults = by_lanczos(*strut(-1.0)[:, None], 2, np.array([CEILING]))
    assert not vectors.any()
    assert not faults.any()
