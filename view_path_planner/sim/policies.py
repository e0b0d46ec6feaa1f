"""The planner and its rivals, by name."""

from __future__ import annotations

from dataclasses import replace

from view_path_planner.errors import InputError
from view_path_planner.mission.strategy import Proposal, Request, Strategy, choose, optimise
from view_path_planner.scene.build import Scene
from view_path_planner.sim.rivals.greedy import greedy
from view_path_planner.sim.rivals.orbit import Orbit
from view_path_planner.sim.rivals.shortest import Shortest


def strategy_for(policy: str, warm_start: bool = True) -> Strategy:
    """A new one for each mission, since some remember what they decided."""
    strategies: dict[str, Strategy] = {
        "planner": optimise if warm_start else _from_cold,
        "greedy": greedy,
        "orbit": Orbit(),
        "shortest": Shortest(),
    }
    if policy not in strategies:
        raise InputError(f"the policy must be one of {', '.join(strategies)}, not {policy!r}")
    return strategies[policy]


def _from_cold(scene: Scene, request: Request) -> Proposal:
    """The planner searches without the current path, but still keeps it unless it finds better."""
    fresh = optimise(scene, replace(request, current=None))
    candidates = [path for path in (request.current, fresh.poses) if path is not None]
    return replace(fresh, poses=choose(scene, request, candidates))
