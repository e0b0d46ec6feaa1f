"""Compile or load every kernel before the first plan, so that no deadline pays for it."""

from functools import cache

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.mission.decision import Situation, decide
from view_path_planner.mission.mapping import Mapper
from view_path_planner.mission.strategy import optimise
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.past import Past
from view_path_planner.solve import load_kernels as load_solver_kernels


@cache
def load_kernels() -> None:
    """Plan once round a small post. This takes a minute or two if the kernels are not cached."""
    load_solver_kernels()
    settings = Settings(budget=3, iterations=1, landmarks=10, max_views=200)
    turns = np.linspace(0, 100, 300)
    mapper = Mapper(settings)
    mapper.add_cloud(np.column_stack([0.3 * np.cos(turns), 0.3 * np.sin(turns), turns / 100]))
    start, nothing = Pose.from_angles([-2, 0, 0.5]), Poses.of([])
    past, lens = Past((Poses.of([start]),), nothing, nothing), Intrinsics.from_settings(settings)
    situation = Situation(settings, lens, mapper.known, past, start, start.position, None, 3.0)
    if scene := decide(situation, optimise).scene:
        scene.rig.toward(start.position[None], np.zeros(3))
