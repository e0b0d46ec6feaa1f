import numpy as np
import pytest

from test.scene.shapes import box, clearance, ground, sheet, wall
from view_path_planner.config import Settings
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.floor import find_floor
from view_path_planner.scene.free_space import FreeSpace, Levels
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.obstacles import index_obstacles, segment_margins
from view_path_planner.scene.routes import shortest_route, way_out
from view_path_planner.scene.zones import Zones

FAR = np.array([[50.0, 50.0, 0.5]])


def free_space(points, grid=None, robot=(0, 0, 0.5), **values):
    settings = Settings(**values)
    levels = Levels.find(points, np.array(robot, float), settings)
    return FreeSpace(points, 0.05, Zones(grid, settings), levels, settings)


def at(*places):
    return np.array([[x, y, 0.5] for x, y in places], float)


@pytest.mark.parametrize("columns", [False, True])
def test_margins_equal_brute_force(columns):
    random = np.random.default_rng(1)
    points = np.concatenate([random.normal(0, 3, (400, 3)), [[900, -4e5, 7]]])
    starts = np.concatenate([random.normal(0, 5, (200, 3)), [[899, -4e5, 7]]])
    ends = starts + random.normal(0, 1, starts.shape) * random.choice([0, 1, 20], (len(starts), 1))
    found = segment_margins(index_obstacles(points, 0.3, columns=columns), starts, ends, 1.0)
    flat = np.array([1, 1, not columns])
    for start, end, margin in zip(starts * flat, ends * flat, found, strict=True):
        step, offsets = end - start, points * flat - start
        along = np.clip(offsets @ step / max(step @ step, 1e-30), 0, 1)
        nearest = np.linalg.norm(offsets - along[:, None] * step, axis=1).min()
        assert margin == pytest.approx(min(nearest - 0.3, 1.0), abs=1e-7)


def test_a_noisy_sloping_floor_is_no_obstacle_but_a_kerb_is():
    floor = ground(6)
    floor[:, 2] = 0.03 * floor[:, 0] + np.random.default_rng(0).normal(0, 0.015, len(floor))
    kerb = wall((-2, 2), (2, 2), height=0.35)
    free = free_space(np.concatenate([floor, kerb]), robot=(0, 0, 0))
    assert free.is_safe(at((-5, 0), (5, 0)))
    assert not free.is_safe(at((0, 0), (0, 4)))


def test_the_top_of_a_box_is_not_a_floor():
    top = sheet(np.array([1, 1, 0.6]), np.array([2, 0, 0]), np.array([0, 2, 0]))
    points = np.concatenate([top, box(1, 1, 3, 3, height=0.6)])
    assert find_floor(points, np.array([0, 0, 1.0]), Settings()) is None


def test_a_planar_robot_passes_under_what_is_above_it():
    ceiling = ground(3, z=1.5)
    assert free_space(ceiling).is_safe(at((-5, 0), (5, 0)))
    assert not free_space(ceiling, robot_height=1.2).is_safe(at((-5, 0), (5, 0)))


def test_a_turned_grid_closes_occupied_and_unknown_cells():
    cells = np.zeros((40, 80), np.int8)
    cells[:, 40], cells[:, 70:] = 100, -1
    grid = OccupancyGrid(cells, 0.1, (10, 0), np.pi / 2)
    free = free_space(FAR, grid)
    assert free.is_safe(at((8, 1), (8, 3.5)))
    assert not free.is_safe(at((8, 1), (8, 5)))
    for unknown in (at((8, 5), (8, 7.5)), at((8, 1), (12, 1))):
        assert not free.is_safe(unknown)
        assert free_space(FAR, grid, unknown_space="free").is_safe(unknown)


def test_a_costmap_is_not_inflated_twice():
    cells = np.zeros((60, 60), np.int8)
    cells[:, :6], cells[:, :4], cells[:, 0] = 80, 99, 100
    free = free_space(FAR, OccupancyGrid(cells, 0.1))
    assert free.is_safe(at((0.5, 1), (0.5, 5)))
    assert not free.is_safe(at((2, 1), (0.39, 3)))


def test_the_geofence_may_be_concave_and_zones_cannot_be_crossed():
    fence = [0, 0, 10, 0, 10, 4, 4, 4, 4, 10, 0, 10]
    free = free_space(FAR, geofence=fence, keep_out=[6, 3, 5, 0])
    assert free.is_safe(at((2, 9), (2, 2), (4, 2)))
    assert not free.is_safe(at((2, 9), (2, 2), (9, 2)))
    assert not free_space(FAR, geofence=fence).is_safe(at((2, 9), (9, 2)))


def test_the_way_out_of_a_margin_leads_away_from_the_wall():
    free = free_space(wall((0, -3), (0, 3)))
    start = at((0.15, 0))[0]
    assert 0.3 < way_out(free, start)[0] < 0.6
    assert not free.is_safe(at((0.15, 0), (-1, 0)))


def test_the_way_out_of_a_zone_crosses_its_outline():
    free = free_space(FAR, keep_out=[0, 0, 4, 10])
    assert 4.3 < way_out(free, at((3, 5))[0])[0] < 4.8


def test_there_is_no_way_out_of_a_tight_box():
    assert way_out(free_space(box(-0.2, -0.2, 0.2, 0.2, step=0.03)), at((0, 0))[0]) is None


def test_the_shortest_route_is_safe_and_nearly_the_true_shortest():
    points = wall((0, -3), (0, 3))
    route = shortest_route(free_space(points), *at((-4, 0), (4, 0)), points.min(0), points.max(0))
    path = Poses.of([Pose.from_angles(corner) for corner in route])
    assert clearance(path, points) >= 0.3
    assert 10.3 < path.length < 11
