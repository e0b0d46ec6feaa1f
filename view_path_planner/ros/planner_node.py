"""The planner as a ROS 2 node.

The executor receives and publishes. Workers take in clouds, plan, and save the state, so that a
blocked path is withdrawn while a plan is still being solved.
"""

from __future__ import annotations

import threading
import time
from typing import Any

from view_path_planner.config import Settings
from view_path_planner.files.state import StateFile
from view_path_planner.mission import Replanner, State, load_kernels
from view_path_planner.ros import topics
from view_path_planner.ros.inputs import Inputs
from view_path_planner.ros.outputs import Outputs
from view_path_planner.ros.parameters import declare_settings, misspelt_settings, watch_settings
from view_path_planner.ros.process import StoppableNode, run
from view_path_planner.ros.status import LOADING
from view_path_planner.ros.troubles import Troubles
from view_path_planner.ros.worker import Worker

_TICK_SECONDS = 0.05
_MATCH_SECONDS = 0.2
_SAVE_SECONDS = 0.5
_LACKING_INPUT = (State.NO_BUDGET, State.NO_CLOUD, State.NO_POSE)


class PlannerNode(StoppableNode):
    def __init__(self) -> None:
        super().__init__(topics.PLANNER)
        self._troubles = troubles = Troubles(self.get_logger().error)
        troubles.note("the parameters", " ".join(misspelt_settings(self)))
        self._replanner = replanner = Replanner(declare_settings(self, Settings()))
        self._forced, self._closing = threading.Event(), threading.Event()
        troubles.note("the kernels", LOADING)
        self._planner = Worker("the planner", self._plan, _TICK_SECONDS, troubles)
        self._inputs = Inputs(self, replanner, troubles, self._on_new_input)
        self._outputs = Outputs(self, replanner, self._inputs, troubles)
        self._workers = [self._inputs.intake, self._planner]
        self._state_file = self._resume(replanner.settings)
        if self._state_file is not None:
            self._workers.append(Worker("the state file", self._save, _SAVE_SECONDS, troubles))

        watch_settings(self, lambda: replanner.settings, self._configure)
        self.create_service(topics.REPLAN.type, topics.REPLAN.name, self._on_replan)
        self.create_service(topics.RESET.type, topics.RESET.name, self._on_reset)
        self._news = self.create_guard_condition(self._outputs.publish)
        self.every(_TICK_SECONDS, self._tick)
        self.every(_MATCH_SECONDS, self._inputs.match_publishers)
        for worker in self._workers:
            worker.start()

    def close(self) -> None:
        self._closing.set()
        self._outputs.withdraw()
        for worker in self._workers:
            worker.stop()
        with self._troubles.watching("the state file"):
            self._save()

    def survive(self, error: Exception) -> None:
        self._troubles.report("a callback", error, seconds=10)

    def _tick(self) -> None:
        self._inputs.localisation.poll()
        self._outputs.publish()

    def _on_new_input(self) -> None:
        self._announce()
        self._planner.wake()

    def _announce(self) -> None:
        """From a worker: have the executor publish now."""
        if not self._closing.is_set():
            self._news.trigger()

    def _plan(self) -> None:
        load_kernels()
        self._troubles.note("the kernels", None)
        force = self._forced.is_set()
        if force:
            self._forced.clear()
        if force or self._replanner.needs_replan(time.monotonic()):
            self._replanner.step(time.monotonic(), force=force, cancel=self._closing)
            self._announce()

    def _configure(self, settings: Settings) -> None:
        new_frame = settings.map_frame != self._replanner.settings.map_frame
        self._replanner.configure(settings)
        if new_frame:
            self._start_again(new_frame=True)

    def _on_replan(self, _request: Any, response: Any) -> Any:
        status = self._replanner.status
        response.success = status.state not in _LACKING_INPUT
        response.message = "Planning anew." if response.success else status.message
        if response.success:
            self._forced.set()
            self._planner.wake()
        return response

    def _on_reset(self, _request: Any, response: Any) -> Any:
        self._start_again(new_frame=False)
        response.success, response.message = True, "A new mission has begun."
        return response

    def _start_again(self, new_frame: bool) -> None:
        self._replanner.reset()
        self._inputs.start_again(new_frame)
        self._troubles.warn("the stored state", None)
        self._outputs.publish()

    def _resume(self, settings: Settings) -> StateFile | None:
        if settings.state_file is None:
            return None
        state_file = StateFile(settings.state_file)
        complaint = state_file.load(settings.map_frame, self._replanner.restore)
        self._troubles.warn("the stored state", complaint)
        return state_file

    def _save(self) -> None:
        if self._state_file is not None:
            self._state_file.save(self._replanner.settings.map_frame, self._replanner.record())


def main() -> None:
    run(PlannerNode)


if __name__ == "__main__":
    main()
