"""A lattice problem, and the pieces of a run for tests that go below `solve`."""

from itertools import pairwise

import numpy as np

from view_path_planner.problem import Problem
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.run import Run
from view_path_planner.solve.stop import Deadline


def lattice(seed=0, side=7, landmarks=21, **options):
    """Node side * x + y is at (x, y), has eight neighbours, and sees the landmarks nearby."""
    random = np.random.default_rng(seed)
    places = np.argwhere(np.ones((side, side, 1))).astype(float)
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    joined = (distances > 0) & (distances < 1.5)
    rays = random.uniform((0, 0, 1), (side - 1, side - 1, 2), (landmarks, 3)) - places[:, None]
    squares = (rays**2).sum(axis=2)[..., None, None]
    blocks = (np.eye(3) - rays[..., None] * rays[..., None, :] / squares) / squares * (squares < 9)
    prior = np.eye(3) * random.uniform(0.01, 0.1, (landmarks, 1, 1))
    objective = {} if "tradeoff" in options else {"budget": 2.0 * side}
    options = {"source": 0} | objective | options
    return Problem(np.argwhere(joined), distances[joined], blocks, prior, **options)


def new_run(problem, seed=0):
    graph, never = prepare(problem), Deadline(None)
    return Run(graph, Incumbent(graph, never), never, np.random.default_rng(seed))


def assert_simple(graph, path):
    """A path of the prepared graph from its start to its end, of any length."""
    assert (path[0], path[-1]) == (graph.start, graph.end)
    assert len(set(path)) == len(path)
    edges = set(zip(graph.tails, graph.heads, strict=True))
    assert edges.issuperset(pairwise(path))


def assert_feasible(problem, solution):
    nodes = solution.nodes
    assert problem.source in (-1, nodes[0])
    assert problem.target in (-1, nodes[-1])
    assert len(set(nodes)) == len(nodes) - (problem.closed and len(nodes) > 1)
    assert np.isclose(solution.length, problem.length(nodes))
    assert problem.budget is None or solution.length <= problem.budget * (1 + 1e-9)
    assert np.isclose(solution.cost, problem.cost(nodes), rtol=1e-9, atol=0)
