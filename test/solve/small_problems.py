"""Seeded random problems that are small enough to solve by trying every path."""

import numpy as np

from view_path_planner.problem import Problem

KINDS = [
    (criterion, form)
    for criterion in ("trace", "max_eigenvalue")
    for form in ("budget", "tradeoff")
]
ENDS = ("fixed", "free_target", "closed", "free_source", "free")


def small_problem(seed, *, max_nodes=9):
    """A feasible problem. Any 20 seeds in a row cover each of `KINDS` with each of `ENDS`.

    Edges may be one-way or of zero length, lengths break the triangle inequality, some nodes see
    nothing, blocks have rank 1 or 2, and priors differ by orders of magnitude.
    """
    random = np.random.default_rng(seed)
    criterion, form = KINDS[seed % len(KINDS)]
    ends = ENDS[seed % len(ENDS)]
    count = int(random.integers(4, max_nodes + 1))
    landmarks = int(random.integers(1, 5))

    joined = random.random((count, count)) < random.uniform(1.2, 3.0) / count
    if random.random() < 0.5:
        joined |= joined.T
    spine = random.permutation(count)[: random.integers(2, 5)]
    joined[spine[:-1], spine[1:]] = True
    np.fill_diagonal(joined, False)
    lengths = random.uniform(0.2, 2.0, (count, count))
    if random.random() < 0.3:
        lengths = np.ceil(lengths)
    lengths[random.random((count, count)) < random.choice([0.0, 0.2])] = 0.0

    jacobians = random.normal(size=(count, landmarks, 2, 3))
    jacobians[:, :, 1] *= random.random((count, landmarks, 1)) < 0.8
    jacobians *= random.random((count, landmarks, 1, 1)) < random.uniform(0.3, 1.0)
    roots = random.normal(size=(landmarks, 3, 3)) * random.choice([0.0, 0.5])
    prior = np.eye(3) + roots @ roots.swapaxes(1, 2)

    source = -1 if ends in ("free_source", "free") else spine[0]
    target = {"fixed": spine[-1], "free_source": spine[-1], "closed": source}.get(ends, -1)
    if form == "budget":
        spare = random.choice([0.0, 1.0, 2.0, random.uniform(0, 8), random.uniform(2, 8)])
        objective = {"budget": lengths[spine[:-1], spine[1:]].sum() + spare}
    else:
        objective = {"tradeoff": 10 ** random.uniform(-1.5, 1.0)}
    return Problem(
        np.argwhere(joined),
        lengths[joined],
        jacobians.swapaxes(2, 3) @ jacobians,
        prior * 10 ** random.uniform(-2, 0.5, (landmarks, 1, 1)),
        source=source,
        target=target,
        criterion=criterion,
        **objective,
    )


def feasible_paths(problem):
    """Every (nodes, length) with the right ends and within the budget.

    A closed tour lists its source at both ends; staying there, `[source]`, is a tour too.
    """
    leaving = {node: [] for node in range(problem.node_count)}
    for (tail, head), length in zip(problem.edges.tolist(), problem.lengths, strict=True):
        leaving[tail].append((head, length))
    limit = np.inf if problem.budget is None else problem.budget * (1 + 1e-10)

    def extend(nodes, length):
        if problem.target in (-1, nodes[-1]):
            yield nodes, length
        for head, step in leaving[nodes[-1]]:
            if length + step > limit:
                continue
            if head not in nodes:
                yield from extend([*nodes, head], length + step)
            elif head == problem.source == problem.target:
                yield [*nodes, head], length + step

    for first in leaving if problem.source == -1 else [problem.source]:
        yield from extend([first], 0.0)


def brute_force(problem):
    """The least cost and a path that has it, in plain NumPy."""
    dense = problem.information.to_dense(problem.landmark_count)

    def cost(nodes, length):
        variances = 1 / np.linalg.eigvalsh(problem.prior + dense[sorted(set(nodes))].sum(axis=0))
        spread = variances.sum() if problem.criterion == "trace" else variances.max()
        return float(spread if problem.tradeoff is None else length + spread / problem.tradeoff)

    return min((cost(nodes, length), nodes) for nodes, length in feasible_paths(problem))
