import numpy as np
import pytest

from test.solve.awkward_problems import grid_problem
from test.solve.small_problems import small_problem
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.proof.walks import StoppedError, Walks
from view_path_planner.solve.stop import Deadline

STEPS = 5


def all_walks(graph, allowed):
    walks = [([graph.start], 0.0)]
    for step in range(1, STEPS + 1):
        longer = [
            ([*nodes, graph.end], length) for nodes, length in walks if nodes[-1] == graph.end
        ]
        for nodes, length in walks:
            for edge in np.flatnonzero(graph.tails == nodes[-1]):
                if [graph.heads[edge]] != nodes[-2:-1]:
                    longer.append(([*nodes, graph.heads[edge]], length + graph.lengths[edge]))
        walks = [walk for walk in longer if allowed[step, walk[0][-1]]]
    return [walk for walk in walks if walk[0][-1] == graph.end]


def test_the_costs_are_those_of_listing_every_walk():
    with_walks = 0
    for seed in range(40):
        random, graph = np.random.default_rng(seed), prepare(small_problem(seed, max_nodes=7))
        allowed = random.random((STEPS + 1, graph.node_count)) < 0.85
        allowed[0] = True
        node_costs = np.pad(random.normal(-1, 1, graph.node_count - 2), 1)
        expected = np.full(allowed.shape, np.inf)
        for nodes, length in all_walks(graph, allowed):
            np.minimum.at(expected, (range(STEPS + 1), nodes), length / 2 + node_costs[nodes].sum())

        walks = Walks(graph, STEPS, Deadline(None))
        through = walks.cheapest_through(allowed, 0.5, node_costs)
        np.testing.assert_allclose(through, expected, atol=1e-12)
        if np.isfinite(expected).any():
            with_walks += 1
            cost, route = walks.cheapest(allowed, 0.5, node_costs)
            assert cost == pytest.approx(expected.min())
            assert route.length / 2 + node_costs[route.nodes].sum() == pytest.approx(cost)
    assert with_walks > 20


def test_a_sweep_can_be_stopped():
    graph = prepare(grid_problem(0, budget=8))
    with pytest.raises(StoppedError):
        Walks(graph, 8, Deadline(0)).cheapest(np.ones((9, 16), bool), 1.0, np.zeros(16))
