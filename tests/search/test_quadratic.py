"""The quadratic program of a search's step, against closed forms and SciPy's solvers."""

import numpy as np
import pytest
from scipy.optimize import minimize, nnls

from optitaper.search.continuous.quadratic import NoStep, Quadratic, multipliers


def random_program(seed):
    """The origin meets every row, and one value is held away from it."""
    random = np.random.default_rng(seed)
    size, rows = random.integers(2, 9), random.integers(1, 200)
    root = random.normal(size=(size, size))
    program = Quadratic(
        random.normal(size=size),
        root @ root.T + 0.1 * np.eye(size),
        -random.uniform(0.05, 1.0, rows),
        random.normal(size=(rows, size)),
    )
    low, high = -random.uniform(0.01, 1.0, size), random.uniform(0.01, 1.0, size)
    low[0] = high[0] = 0.01
    return program, low, high


@pytest.mark.parametrize("seed", range(20))
def test_a_step_is_the_one_that_slsqp_finds(seed):
    program, low, high = random_program(seed)
    expected = minimize(
        lambda d: d @ (program.slope + program.curvature @ d / 2),
        np.clip(0.0, low, high),
        jac=lambda d: program.slope + program.curvature @ d,
        bounds=np.column_stack([low, high]),
        constraints={
            "type": "ineq",
            "fun": lambda d: -program.excess - program.normals @ d,
            "jac": lambda _: -program.normals,
        },
        method="SLSQP",
        options={"ftol": 1e-13},
    )
    step = program.solve(low, high)
    assert step.excess == 0
    assert step.move == pytest.approx(expected.x, abs=1e-6)  # the root of SLSQP's tolerance
    assert step.change == pytest.approx(expected.fun, abs=1e-9)


def test_the_price_of_a_row_is_its_lagrange_multiplier():
    """x + y + (x² + y²)/2 with x + y ≥ 1 is least at a half each, where its gradient is 1.5."""
    program = Quadratic(np.ones(2), np.eye(2), np.array([-5.0, 1.0]), np.array([[1.0, 0.0], [-1.0, -1.0]]))
    step = program.solve(np.full(2, -9.0), np.full(2, 9.0))
    assert step.move == pytest.approx([0.5, 0.5])
    assert (step.rows.tolist(), step.prices.tolist()) == ([1], [pytest.approx(1.5)])


@pytest.mark.parametrize("seed", range(10))
def test_multipliers_leave_as_little_of_the_slope_as_scipy_does(seed):
    """Each row comes twice, as in a symmetric member, so that the multipliers themselves are not unique."""
    random = np.random.default_rng(seed)
    slope, normals = random.normal(size=8), np.tile(random.normal(size=(random.integers(1, 30), 8)), (2, 1))
    prices = multipliers(slope, normals)
    assert prices.min() >= 0
    assert np.linalg.norm(slope + prices @ normals) == pytest.approx(nnls(normals.T, -slope)[1], abs=1e-8)


def test_rows_that_contradict_each_other_share_the_excess():
    program = Quadratic(np.ones(1), np.eye(1), np.array([0.3, 0.1]), np.array([[-1.0], [1.0]]))
    step = program.solve(np.array([-1.0]), np.array([1.0]))
    assert (step.move[0], step.excess) == pytest.approx((0.1, 0.2))


def test_a_curvature_that_is_not_positive_gives_no_step():
    with pytest.raises(NoStep):
        Quadratic(np.ones(1), -np.eye(1), -np.ones(1), np.ones((1, 1))).solve(-np.ones(1), np.ones(1))
