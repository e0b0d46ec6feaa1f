import numpy as np
import pytest

from test.solve.small_problems import small_problem
from test.solve.workbench import assert_simple, lattice, new_run
from view_path_planner.solve.warm_start import carry_over


def carried(problem, earlier):
    run = new_run(problem)
    return [run.graph.problem_path(path) for path in carry_over(run.graph, earlier, run.workshop())]


@pytest.mark.parametrize(
    ("options", "earlier", "expected"),
    [
        ({}, [0, 1, 8, 9], [0, 1, 8, 9]),
        ({"target": 0}, [0, 1, 8, 0], [0, 1, 8, 0]),
        ({}, [0, 3, 3, 99, -4, 1, 17], [0, 1, 2, 3, 10, 17]),
        ({"source": 2}, [0, 1, 2, 3, 4], [2, 3, 4]),
        ({"target": 5}, [0, 1, 2], [0, 1, 2, 3, 4, 5]),
        ({"budget": 2}, [0, 1, 2, 3, 4], [0, 1, 2]),
        ({"source": -1}, np.array([9, 10]), [9, 10]),
    ],
    ids=["intact", "tour", "gaps", "moved on", "new target", "too long", "free source"],
)
def test_an_earlier_path_is_kept_as_far_as_it_can_be(options, earlier, expected):
    assert carried(lattice(**options), earlier) == [expected]


def test_a_robot_beside_its_path_may_join_it_at_the_nearest_node():
    assert [10, 3, 4] in carried(lattice(source=10), [0, 1, 2, 3, 4])


def test_a_path_without_known_nodes_is_left_out():
    assert carried(lattice(), []) == carried(lattice(), [1000]) == []


def test_any_list_of_nodes_becomes_feasible():
    random = np.random.default_rng(0)
    for seed in range(200):
        run = new_run(small_problem(seed))
        for path in carry_over(run.graph, random.integers(0, 9, 10), run.workshop()):
            assert_simple(run.graph, path)
            assert run.graph.length(path) <= run.graph.budget
