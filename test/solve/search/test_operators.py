from itertools import pairwise

import numpy as np
import pytest

from test.solve.small_problems import small_problem
from test.solve.workbench import assert_simple, lattice, new_run
from view_path_planner.solve.breeding import Breeder
from view_path_planner.solve.search.operators import DEPTH_FIRST, LOOP_ERASED, SHORTEST


@pytest.fixture
def tools():
    run = new_run(lattice(target=48, budget=16))
    return run.graph, run.workshop()


def random_path(workshop, manner=DEPTH_FIRST):
    ends, budget = workshop.ends, workshop.network.budget
    while not len(path := workshop.reconnect(ends[:1], ends[1:], manner, budget)):
        pass
    return path


@pytest.mark.parametrize("manner", [DEPTH_FIRST, LOOP_ERASED])
def test_random_paths_are_feasible_and_spread_over_the_graph(tools, manner):
    graph, workshop = tools
    paths = [random_path(workshop, manner) for _ in range(200)]
    for path in paths:
        assert_simple(graph, path)
        assert graph.length(path) <= graph.budget
    assert len(set(np.concatenate(paths))) > 0.9 * graph.node_count


def test_the_shortest_way_goes_round_the_rest_of_the_path(tools):
    _, workshop = tools
    before, after = np.array([0, 1, 8, 15, 14, 7]), np.array([48])
    assert len(workshop.reconnect(before, after, SHORTEST, 100.0)) == 0
    assert workshop.reconnect(before[:1], after, SHORTEST, 100.0).tolist() == [*range(0, 49, 8)]
    path = workshop.reconnect(np.array([0, 8, 9, 1]), after, SHORTEST, 100.0)
    assert path[:6].tolist() == [0, 8, 9, 1, 2, 10]


def test_replacing_a_node_changes_just_one(tools):
    graph, workshop = tools
    path = random_path(workshop)
    children = [child for _ in range(30) if len(child := workshop.replace_node(path))]
    assert children
    for child in children:
        assert_simple(graph, child)
        assert (child != path).sum() == 1


def test_crossing_mixes_the_edges_of_both_parents(tools):
    graph, workshop = tools
    mixed = 0
    for _ in range(50):
        mother, father = random_path(workshop), random_path(workshop)
        child = workshop.cross(mother, father)
        assert_simple(graph, child)
        assert set(pairwise(child)) <= {*pairwise(mother), *pairwise(father)}
        mixed += child.tolist() not in (mother.tolist(), father.tolist())
    assert mixed > 25


def test_refining_ends_where_no_one_node_is_worth_replacing(tools):
    graph, workshop = tools
    path = random_path(workshop)
    while not np.array_equal(refined := workshop.refine(path), path):
        assert graph.cost(refined) < graph.cost(path)
        path = refined
    assert graph.length(path) <= graph.budget
    for _ in range(300):
        other = workshop.replace_node(path)
        if len(other) and graph.length(other) <= graph.budget:
            assert graph.cost(other) >= graph.cost(path) * (1 - 1e-9)


def test_every_child_of_auto_is_feasible_and_knows_its_cost():
    awkward = [small_problem(seed, max_nodes=25) for seed in range(40)]
    for problem in [*awkward, lattice(), lattice(tradeoff=0.1, criterion="max_eigenvalue")]:
        run = new_run(problem)
        breeder = Breeder(run)
        members = [breeder.first_founder()]
        for turn in range(15):
            child = breeder.founder() if turn < 4 else breeder.child(members[-1], members[0])
            members += [child] if child else []
        for member in members:
            assert_simple(run.graph, member.path)
            assert run.graph.length(member.path) <= run.graph.budget
            assert member.cost == pytest.approx(run.graph.cost(member.path))
