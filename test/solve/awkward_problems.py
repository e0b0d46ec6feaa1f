"""Small problems at the edges of what is allowed, where rounding and ties could fool a proof."""

import networkx as nx
import numpy as np

from test.solve.small_problems import small_problem
from view_path_planner.problem import Problem


def grid_problem(seed, side=4, **options):
    """From corner to corner of a square lattice, which has many paths of equal length."""
    random = np.random.default_rng(seed)
    lattice = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).to_directed()
    jacobians = random.normal(size=(side**2, 5, 2, 3)) * (random.random((side**2, 5, 1, 1)) < 0.4)
    return Problem(
        list(lattice.edges),
        np.ones(len(lattice.edges)),
        jacobians.swapaxes(2, 3) @ jacobians,
        np.tile(0.05 * np.eye(3), (5, 1, 1)),
        **{"source": 0, "target": side**2 - 1} | options,
    )


def _objective(problem, amount):
    return problem.replace(**{"budget" if problem.tradeoff is None else "tradeoff": amount})


def _same_views(problem):
    dense = problem.information.to_dense(problem.landmark_count)
    return problem.replace(information=np.broadcast_to(dense.sum(axis=0), dense.shape))


def _unseen_landmark(problem):
    dense = problem.information.to_dense(problem.landmark_count)
    dense[:, 0] = 0
    return problem.replace(information=dense)


_CHANGES = {
    "no lengths": lambda problem: problem.replace(lengths=0 * problem.lengths),
    "no information": lambda problem: problem.replace(
        information=problem.information.scaled(np.zeros(problem.node_count))
    ),
    "faint prior": lambda problem: problem.replace(prior=1e-7 * problem.prior),
    "overwhelming prior": lambda problem: problem.replace(prior=1e9 * problem.prior),
    "huge budget or trade-off": lambda problem: _objective(problem, 1e15),
    "tiny trade-off": lambda problem: problem.replace(budget=None, tradeoff=1e-12),
    "same views": _same_views,
    "unseen landmark": _unseen_landmark,
}
AWKWARD = list(_CHANGES)


def awkward_problem(name, seed):
    return _CHANGES[name](small_problem(seed, max_nodes=7))
