import networkx as nx
import numpy as np
import pytest

from view_path_planner.errors import InputError
from view_path_planner.information import Information
from view_path_planner.problem import Problem

EYE = np.eye(3)
VIEWS = np.reshape([1.0, 0, 0, 2, 4, 4], (3, 2, 1, 1)) * EYE
GOOD = {
    "edges": [(1, 2), (0, 1)],
    "lengths": [2.0, 1.0],
    "information": VIEWS,
    "prior": [EYE, EYE],
    "source": 0,
    "budget": 3.0,
}
SPARSE = Information.from_dense(VIEWS)


def with_block(block):
    views = VIEWS.copy()
    views[2, 1] = block
    return views


def test_cost_and_length():
    problem = Problem(**GOOD)
    assert problem.length([0, 1, 2]) == 3
    assert problem.cost([0, 1]) == pytest.approx(3 / 2 + 3 / 3)
    assert problem.replace(criterion="max_eigenvalue").cost([0, 1]) == pytest.approx(1 / 2)
    assert problem.replace(budget=None, tradeoff=5).cost([0, 1]) == pytest.approx(1 + 2.5 / 5)
    with pytest.raises(InputError, match="no edge from 2 to 1"):
        problem.length([2, 1])


def test_only_the_blocks_that_are_seen_are_stored():
    information = Problem(**GOOD).information
    assert information.landmarks.tolist() == [0, 1, 0, 1]
    assert np.array_equal(information.to_dense(2), VIEWS)


def test_loops_and_repeated_edges_are_dropped():
    problem = Problem(**GOOD | {"edges": [(1, 1), (0, 1), (0, 1)], "lengths": [0, 1, 1]})
    assert (problem.edges.tolist(), problem.lengths.tolist()) == ([[0, 1]], [1])


def test_blocks_rounded_to_single_precision_are_accepted():
    ray = np.array([0.1, 0.7, 0.3])
    views = with_block(np.outer(ray, ray)).astype(np.float32)
    assert len(Problem(**GOOD | {"information": views}).information.blocks) == 4


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lengths": [1, np.nan]}, r"lengths\[1\] is NaN"),
        ({"lengths": [1, -2]}, r"lengths\[1\] is negative"),
        ({"lengths": [1]}, "lengths must have shape"),
        ({"lengths": ["a", "b"]}, "real numbers"),
        ({"edges": [(0, 1, 2), (0, 1, 2)]}, "edges must have shape"),
        ({"edges": [(0, 1), (2,)]}, "different shapes"),
        ({"edges": [(0, 1), (1, 3)]}, "names node 3"),
        ({"edges": [(0, 1), (1, 0.5)]}, "names node 0.5"),
        ({"edges": [(0, 1), (0, 1)]}, "twice"),
        ({"information": VIEWS[:, :1]}, "information must have shape"),
        ({"information": with_block(np.inf)}, "information.* is NaN or infinite"),
        ({"information": with_block(np.diag([1, -1, 1]))}, "node 2 about landmark 1 is not pos"),
        ({"information": with_block(np.tri(3))}, "node 2 about landmark 1 is not symmetric"),
        ({"information": SPARSE._replace(landmarks=np.array([0, 1, 0, 2]))}, "from 0 to 1"),
        ({"information": SPARSE._replace(landmarks=np.array([0, 1, 1, 0]))}, "must rise"),
        ({"information": SPARSE._replace(offsets=np.array([0, 1, 2, 5]))}, "from 0 to 4"),
        ({"prior": [EYE, np.diag([1, 1, 0])]}, "landmark 1 is not positive definite"),
        ({"prior": EYE}, "prior must have shape"),
        ({"source": 3}, "source must be a node"),
        ({"target": -2}, "target must be a node"),
        ({"criterion": "determinant"}, "criterion must be"),
        ({"budget": -1}, "budget must be at least 0"),
        ({"budget": None}, "exactly one of"),
        ({"tradeoff": 1}, "exactly one of"),
        ({"budget": None, "tradeoff": 0}, "tradeoff must be above 0"),
        ({"positions": np.zeros((2, 3))}, "positions must have shape"),
    ],
)
def test_a_bad_problem_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        Problem(**GOOD | change)


def test_discounting_halves_the_information_with_distance():
    discounted = Problem(**GOOD).discounted(half_distance=1.0)
    factors = np.reshape([1, 1 / 2, 1 / 8], (3, 1, 1, 1))
    assert discounted.information.to_dense(2) == pytest.approx(VIEWS * factors)
    with pytest.raises(InputError, match="needs a source"):
        Problem(**GOOD | {"source": -1}).discounted(1.0)


def test_from_an_undirected_networkx_graph():
    graph = nx.Graph()
    graph.add_node("door")
    graph.add_node("window", information=VIEWS[2])
    graph.add_edge("door", "window", length=2.0)
    problem = Problem.from_networkx(graph, GOOD["prior"], source="window", budget=5)
    assert (problem.source, problem.target, problem.edges.tolist()) == (1, -1, [[0, 1], [1, 0]])
    assert problem.cost([1, 0]) == pytest.approx(6 / 5)
    with pytest.raises(InputError, match="'roof' is not a node"):
        Problem.from_networkx(graph, GOOD["prior"], target="roof", budget=5)
