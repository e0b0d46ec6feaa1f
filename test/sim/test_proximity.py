import numpy as np

from view_path_planner.pose import Pose, Poses
from view_path_planner.sim import load_world
from view_path_planner.sim.proximity import ProximitySensor
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.space import in_box


def test_it_senses_and_remembers_an_obstacle_that_the_camera_looks_away_from():
    world = load_world("building_with_obstacle")
    robot, skip = Robot(world), np.reshape(world.unsurveyed[0], (2, 3))
    sensor = ProximitySensor(robot, reach=2.0)

    def drive_to(x, y):
        robot.follow(Poses.of([robot.pose, Pose.from_angles((x, y, 1), yaw=-np.pi / 2)]))
        robot.advance(np.inf)
        sensed = sensor.scan()
        return sensed[in_box(sensed, skip, slack=0.1) & (sensed[:, 2] > 0.2)]

    assert len(drive_to(0, -9)) == 0
    assert len(drive_to(9, -9)) == 0
    near_side = drive_to(9, -4.5)
    assert len(near_side) > 20
    assert near_side[:, 1].max() < -3.3
    assert not in_box(robot.cloud(), skip + np.array([0, 0, 0.2]), slack=0.01).any()
    assert len(drive_to(9, -9)) == len(near_side)
