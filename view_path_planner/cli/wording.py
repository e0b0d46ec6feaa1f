"""Results in a line, for the terminal and for a picture's subtitle."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from view_path_planner.mission import Plan
    from view_path_planner.solve import Solution


def plan_summary(plan: Plan) -> str:
    return (
        f"{plan.length:.1f} m long; expected error {millimetres(plan.expected_rms_m)} RMS "
        f"on {plan.expected_coverage:.0%} of the visible surface"
    )


def solution_summary(solution: Solution) -> str:
    text = f"cost {solution.cost:.6g}, length {solution.length:.6g}"
    if solution.optimal:
        return f"{text}; proven optimal on this graph"
    if solution.lower_bound is None:
        return text
    return f"{text}; no path on this graph costs less than {solution.lower_bound:.6g}"


def millimetres(metres: float) -> str:
    return f"{1000 * metres:.3g} mm" if metres < 0.9995 else f"{metres:.3g} m"
