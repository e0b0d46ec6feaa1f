import numpy as np
import pytest

from test.solve.workbench import lattice, new_run
from view_path_planner.information import unpack
from view_path_planner.problem import Problem
from view_path_planner.solve.search.tally import SHARPNESS


def variances(graph, nodes):
    gained = graph.information.to_dense(len(graph.prior))[nodes].sum(axis=0)
    return 1 / np.linalg.eigvalsh(unpack(graph.prior) + gained)


@pytest.mark.parametrize("landmarks", [1, 8, 21, 300])
def test_both_criteria_agree_with_numpy(landmarks):
    trace = new_run(lattice(landmarks=landmarks))
    largest = new_run(lattice(landmarks=landmarks, criterion="max_eigenvalue"))
    for count in (0, 1, 10, 45):
        nodes = trace.random.permutation(trace.graph.node_count)[:count]
        expected = variances(trace.graph, nodes).sum()
        assert trace.workshop().spreads(nodes) == pytest.approx((expected, expected), rel=1e-10)
        each = variances(largest.graph, nodes).ravel()
        expected = each.max(), np.linalg.norm(each, 2**SHARPNESS)
        assert largest.workshop().spreads(nodes) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("criterion", ["trace", "max_eigenvalue"])
@pytest.mark.parametrize("rank", [0, 1, 2, 3])
def test_a_view_far_stronger_than_the_prior_loses_no_precision(criterion, rank):
    directions = np.linalg.qr(np.random.default_rng(rank).normal(size=(3, 3)))[0][:rank]
    views = np.array([[np.zeros((3, 3))], [1e9 * directions.T @ directions]])
    run = new_run(
        Problem([(0, 1)], [1], views, [np.eye(3)], source=0, budget=1, criterion=criterion)
    )
    each = [1 / (1 + 1e9)] * rank + [1] * (3 - rank)
    spread = run.workshop().spreads(np.array([1]))[0] * run.graph.cost_unit
    assert spread == pytest.approx(sum(each) if criterion == "trace" else max(each), rel=1e-5)


def test_trials_agree_with_numpy_and_leave_no_trace():
    run = new_run(lattice())
    alone = [variances(run.graph, [node]).sum() for node in range(run.graph.node_count)]
    expected = variances(run.graph, []).sum() - alone
    assert run.workshop().lone_gains() == pytest.approx(expected, abs=1e-8)
