"""The failures that a caller can act on. Each message names its cause."""


class PlannerError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(PlannerError, ValueError):
    """A problem, setting, file or message is malformed or past a stated limit."""


class InfeasibleError(PlannerError):
    """The request is well formed, but no path satisfies it.

    `required_budget` is the least budget that would do, or None if no budget would.
    """

    def __init__(self, message: str, required_budget: float | None = None) -> None:
        super().__init__(message)
        self.required_budget = required_budget


class SolverError(PlannerError):
    """A numerical back end failed, or gave no answer in the time that it had."""
