import numpy as np
import pytest

from view_path_planner.information import pack, unpack
from view_path_planner.solve.proof.tangent import Spectrum, decompose, tangent_at


def random_information(random, count):
    roots = random.normal(size=(count, 3, 3)) * 10 ** random.uniform(-1, 1, (count, 1, 3))
    return roots @ roots.swapaxes(1, 2) + 1e-3 * np.eye(3)


def criterion_of(matrices, criterion):
    variances = 1 / np.linalg.eigvalsh(matrices)
    return variances.sum() if criterion == "trace" else variances.max()


@pytest.mark.parametrize("power", [1.0, 7.5])
def test_the_spectrum_is_numpys_even_with_equal_eigenvalues(power):
    ray = np.array([1.0, 2.0, 2.0]) / 3
    special = [np.eye(3), np.diag([3.0, 1, 2]), np.eye(3) + 1e4 * np.outer(ray, ray)]
    matrices = np.concatenate([special, random_information(np.random.default_rng(0), 50)])
    spectrum = Spectrum.empty(len(matrices))
    norm = decompose(pack(matrices), power, spectrum)

    values, vectors, _ = spectrum
    expected = np.linalg.eigvalsh(matrices)
    np.testing.assert_allclose(np.sort(values), expected, rtol=1e-7)
    np.testing.assert_allclose(vectors @ vectors.swapaxes(1, 2) - np.eye(3), 0, atol=1e-14)
    np.testing.assert_allclose(
        vectors * values[:, None] @ vectors.swapaxes(1, 2), matrices, atol=1e-6
    )
    assert norm == pytest.approx(np.linalg.norm(1 / expected.ravel(), power))


@pytest.mark.parametrize("criterion", ["trace", "max_eigenvalue"])
@pytest.mark.parametrize("power", [1.0, 4.0, 1e12])
def test_a_tangent_is_below_the_criterion_everywhere(criterion, power):
    random = np.random.default_rng(1)
    for _ in range(100):
        here = random_information(random, 3)
        there = here + 10 ** random.uniform(-3, 1) * random_information(random, 3)
        root, weights = tangent_at(pack(here), criterion, power)
        assert root**2 / np.vdot(weights, pack(there)) <= criterion_of(there, criterion)


@pytest.mark.parametrize(("criterion", "power"), [("trace", 1.0), ("max_eigenvalue", 1e12)])
def test_a_tangent_touches_the_criterion(criterion, power):
    total = pack(random_information(np.random.default_rng(2), 5))
    root, weights = tangent_at(total, criterion, power)
    assert root**2 / np.vdot(weights, total) == pytest.approx(
        criterion_of(unpack(total), criterion)
    )
