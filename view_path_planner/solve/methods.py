"""The methods of `solve`. Each improves `run.best` until it is done or `run.stop` says so."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

import numpy as np

from view_path_planner.solve.branching import branch_and_bound
from view_path_planner.solve.breeding import Breeder
from view_path_planner.solve.genetic import GeneticAlgorithm, judge_for
from view_path_planner.solve.linear import linear_path
from view_path_planner.solve.memetic import Population
from view_path_planner.solve.relaxation import Relaxation, relax
from view_path_planner.solve.rounding import round_flow, tour_flow
from view_path_planner.solve.run import Run
from view_path_planner.solve.search.legs import walk
from view_path_planner.solve.stop import Deadline, Stagnation, Stop, When
from view_path_planner.solve.stratified import reduce_graph

_RELAXATION_ROUNDS = 100
_RELAXATION_SHARE = 0.3  # of the time, at most, where other work waits for the relaxation
_REDUCED_SHARE = 0.3  # of the time or the generations that are left after it
_STALLED_ROUNDS = 150  # after which the second core of `auto` may turn to the bound
_FINISHED_ROUNDS = 2000  # after which `exact` expects no more from the search
_BRANCHING_PACE = 20_000  # nodes times steps, per second left, up to which branching pays


def auto(run: Run) -> None:
    """Search on one core. On the other: relax, then search too, and tighten once that stalls."""
    best, graph = run.best, run.graph
    population, breeder = Population(best, run.seeds), Breeder(run)

    def assist(stop: Stop) -> None:
        if run.relaxation != "none":
            _relax(run, stop, leave_time=run.relaxation == "cutting_plane")
            if not stop():
                population.sow(_round(run))
        if run.iterations is not None:
            return
        second_breeder = Breeder(run)
        stalled = Stagnation(lambda: best.cost, min(_STALLED_ROUNDS, graph.node_count))
        population.evolve(second_breeder, stop | stalled)
        size = graph.node_count * len(best.path)
        if run.relaxation != "none" and size < _BRANCHING_PACE * stop.seconds_left():
            branch_and_bound(graph, best, stop)
        population.evolve(second_breeder, stop)

    # However late it is: the shortest path may not move at all, which a caller takes for "done".
    population.take_turn(breeder, share_used=0.0)
    with run.beside(assist):
        population.evolve(breeder, run.counted_stop())


def genetic(run: Run) -> None:
    """The paper's genetic algorithm from random paths. The relaxation only gives the bound."""
    with run.beside(partial(_relax, run)):
        _evolve(run, run.seeds, run.counted_stop())


def stratified(run: Run) -> None:
    """Relax, evolve on a reduced graph of the nodes with most flow, then on the full graph."""
    _relax(run, run.stop, leave_time=True)
    workshop, generations = run.workshop(), run.counted_stop()
    assert run.best.flow is not None
    rounded = round_flow(run.graph, run.best.flow, workshop)
    legs, reduced = reduce_graph(run.graph, run.best.flow, workshop)
    judge = judge_for(run.best, workshop)

    def expand(path: np.ndarray) -> np.ndarray:
        return workshop.repair(walk(legs, path))

    coarse = GeneticAlgorithm(run.workshop(reduced), lambda path: judge(expand(path)))
    switch = _REDUCED_SHARE + (1 - _REDUCED_SHARE) * generations.share_used()
    coarse.run([], When(lambda: generations.share_used() > switch) | generations, run.stop)
    _evolve(run, chain(run.seeds, [rounded], map(expand, coarse.paths)), generations)


def rounding(run: Run) -> None:
    """The better of two paths that follow the relaxation's flow."""
    _relax(run, run.stop)
    _round(run)


def linear(run: Run) -> None:
    """The best path of the linear formulation (P5), whatever its true cost."""
    _relax(run, run.stop, leave_time=True)
    run.best.impose(linear_path(run.graph, run.limit, rounds=run.iterations))


def exact(run: Run) -> None:
    """Branch and bound, with a search beside it that supplies good paths."""
    population, breeder = Population(run.best, run.seeds), Breeder(run)
    finished = Stagnation(lambda: run.best.cost, _FINISHED_ROUNDS)
    with run.beside(lambda stop: population.evolve(breeder, stop | run.counted_stop() | finished)):
        _relax(run, run.stop)
        branch_and_bound(run.graph, run.best, run.stop, rounds=run.iterations)
        if run.iterations is None:  # time is left only if the graph is too large to branch on
            population.evolve(Breeder(run), run.stop | finished)


METHODS: dict[str, Callable[[Run], None]] = {
    method.__name__: method for method in (auto, genetic, stratified, rounding, linear, exact)
}
NEED_RELAXATION = ("stratified", "rounding")


def _evolve(run: Run, seeds: Iterable[np.ndarray], generations: Stop) -> None:
    workshop = run.workshop()
    algorithm = GeneticAlgorithm(workshop, judge_for(run.best, workshop), workshop.refine)
    algorithm.run(seeds, generations, run.stop)


def _relax(run: Run, stop: Stop, leave_time: bool = False) -> None:
    if run.relaxation == "none":
        return
    if leave_time:
        stop |= Deadline(_RELAXATION_SHARE * stop.seconds_left())

    def report(relaxed: Relaxation) -> None:
        run.best.raise_bound(relaxed.lower_bound, relaxed.edge_flow)

    report(relax(run.graph, stop, backend=run.relaxation, rounds=_RELAXATION_ROUNDS, report=report))


def _round(run: Run) -> np.ndarray:
    assert run.best.flow is not None
    workshop = run.workshop()
    paths = [way(run.graph, run.best.flow, workshop) for way in (round_flow, tour_flow)]
    path = min(paths, key=workshop.costs)
    run.best.offer(path)
    return path
