import numpy as np
import pytest
from scipy.optimize import minimize

from test.solve.proof.test_tangent import random_information
from view_path_planner.information import pack
from view_path_planner.solve.proof.newton import Columns, Point, Smoothing, descend
from view_path_planner.solve.proof.simplex import minimise_on_simplex
from view_path_planner.solve.proof.tangent import Spectrum


def least_by_scipy(objective, count):
    return minimize(
        objective,
        np.full(count, 1 / count),
        bounds=[(0, 1)] * count,
        constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
        tol=1e-12,
    ).fun


@pytest.mark.parametrize("seed", range(10))
def test_the_quadratic_program_meets_the_conditions_of_optimality(seed):
    random = np.random.default_rng(seed)
    root, slopes = random.normal(size=(12, 12)), 3 * random.normal(size=12)
    curvature, shares = root @ root.T, np.eye(12)[0]
    minimise_on_simplex(np.tril(curvature), slopes, shares)

    gradient = curvature @ shares + slopes
    assert shares.min() >= 0
    assert shares.sum() == pytest.approx(1)
    assert gradient @ shares == pytest.approx(gradient.min())


@pytest.mark.parametrize("power", [1.0, 8.0])
@pytest.mark.parametrize("seed", range(3))
def test_a_few_newton_steps_find_the_best_blend(seed, power):
    random = np.random.default_rng(seed)
    totals = random_information(random, 4 * 6).reshape(4, 6, 3, 3) + 0.1 * np.eye(3)
    excess, travel = random.normal(size=(2, 6)), random.random(6)
    smoothing = Smoothing(power, 2.0, np.array([0.5, 0.0]))

    def objective(shares):
        variances = 1 / np.linalg.eigvalsh(np.einsum("k,pkij->pij", shares, totals))
        penalty = np.maximum(0, smoothing.centre + 2.0 * excess @ shares) ** 2 / 4.0
        return np.linalg.norm(variances.ravel(), power) + travel @ shares + penalty.sum()

    columns = Columns(pack(totals).swapaxes(1, 2).copy(), excess, travel)
    point = Point(np.empty((4, 6)), Spectrum.empty(4), np.empty(2), np.empty(2))
    shares = np.full(6, 1 / 6)
    descend(columns, shares, smoothing, point, 1e-12)
    assert objective(shares) == pytest.approx(least_by_scipy(objective, 6), rel=1e-4)
