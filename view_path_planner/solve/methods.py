"""The methods of `solve`. Each improves `run.best` until it is done or `run.stop` says so."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from view_path_planner.solve.branching import branch_and_bound
from view_path_planner.solve.genetic import GeneticAlgorithm, judge_for
from view_path_planner.solve.linear import linear_path
from view_path_planner.solve.memetic import Population
from view_path_planner.solve.relaxation import Relaxation, relax
from view_path_planner.solve.rounding import round_flow
from view_path_planner.solve.run import Run
from view_path_planner.solve.stop import Count, Stop, When
from view_path_planner.solve.stratified import ReducedGraph, important_nodes

_RELAXATION_ROUNDS = 100
_RELAXATION_SHARE = 0.5  # of the time, at most, where a search has to wait for the relaxation
_REDUCED_SHARE = 0.3  # of the time or the generations that are left after it
_EXACT_SEARCH_ROUNDS = 1000
_STAGNANT_ROUNDS = 300


def auto(run: Run) -> None:
    """Search on one core. On the other: relax, then search too, and at last tighten the bound."""
    population = Population(run.best, run.seeds)
    workshop, second_workshop = run.workshop(), run.workshop()

    population.evolve(workshop, Count(1))

    def assist(stop: Stop) -> None:
        if run.relaxation != "none":
            _relax(run, stop)
            population.waiting.append(_round(run))
        if run.iterations is not None:
            return
        spare = When(lambda: run.relaxation != "none" and population.idle > _STAGNANT_ROUNDS)
        population.evolve(second_workshop, stop | spare)
        if not stop():
            _branch(run, stop)

    with run.beside(assist):
        population.evolve(workshop, run.counted_stop())


def genetic(run: Run) -> None:
    """The paper's genetic algorithm from random paths. The relaxation only gives the bound."""
    with run.beside(partial(_relax, run)):
        _evolve(run, run.seeds, run.counted_stop())


def stratified(run: Run) -> None:
    """Relax, evolve on a reduced graph of the nodes with most flow, then on the full graph."""
    _relax(run, run.stop | When(lambda: run.stop.share_used() > _RELAXATION_SHARE))
    rounded, workshop, generations = _round(run), run.workshop(), run.counted_stop()
    node_flow = np.bincount(run.graph.heads, run.best.flow, run.graph.node_count)
    reduced = ReducedGraph(run.graph, important_nodes(run.graph, node_flow, workshop))
    judge = judge_for(run.best, workshop)
    coarse = GeneticAlgorithm(
        run.workshop(reduced.network), lambda path: judge(reduced.expand(path))
    )
    switch = _REDUCED_SHARE + (1 - _REDUCED_SHARE) * generations.share_used()
    coarse.run([], When(lambda: generations.share_used() > switch) | generations, run.stop)
    _evolve(run, [*run.seeds, rounded, *map(reduced.expand, coarse.paths)], generations)


def rounding(run: Run) -> None:
    """The path that follows the relaxation's flow."""
    _relax(run, run.stop)
    _round(run)


def linear(run: Run) -> None:
    """The best path of the linear formulation (P5), whatever its true cost."""
    with run.beside(partial(_relax, run)):
        run.best.impose(linear_path(run.graph, run.stop, rounds=run.iterations))


def exact(run: Run) -> None:
    """Branch and bound, with a search beside it that supplies good paths."""
    population, workshop = Population(run.best, run.seeds), run.workshop()
    rounds = min(_EXACT_SEARCH_ROUNDS, run.iterations or _EXACT_SEARCH_ROUNDS)
    with run.beside(lambda stop: population.evolve(workshop, stop | Count(rounds))):
        _relax(run, run.stop)
        _branch(run, run.stop)


METHODS: dict[str, Callable[[Run], None]] = {
    method.__name__: method for method in (auto, genetic, stratified, rounding, linear, exact)
}
NEED_RELAXATION = ("stratified", "rounding")


def _evolve(run: Run, seeds: list[np.ndarray], generations: Stop) -> None:
    workshop = run.workshop()
    algorithm = GeneticAlgorithm(workshop, judge_for(run.best, workshop), workshop.refine)
    algorithm.run(seeds, generations, run.stop)


def _relax(run: Run, stop: Stop) -> None:
    if run.relaxation == "none":
        return

    def report(relaxed: Relaxation) -> None:
        run.best.raise_bound(relaxed.lower_bound, relaxed.edge_flow)

    report(relax(run.graph, stop, backend=run.relaxation, rounds=_RELAXATION_ROUNDS, report=report))


def _round(run: Run) -> np.ndarray:
    assert run.best.flow is not None
    path = round_flow(run.graph, run.best.flow)
    run.best.offer(path)
    return path


def _branch(run: Run, stop: Stop) -> None:
    branch_and_bound(run.graph, run.best, stop, rounds=run.iterations)
