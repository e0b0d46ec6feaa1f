import numpy as np
import pytest

from view_path_planner.errors import InputError
from view_path_planner.sim import SCENES, load_world
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import score
from view_path_planner.sim.shapes import blocks
from view_path_planner.sim.space import TrueSpace


@pytest.mark.parametrize("name", SCENES)
def test_a_generated_world_starts_clear_of_its_surface_and_with_it_in_view(name):
    world = load_world(name)
    start, settings = world.start.position[None], world.settings
    space = TrueSpace(world.surface, settings, world.start.position)
    assert space.allowed(start)[0]
    assert space.clearances(start)[0] > settings.robot_radius + settings.safety_margin
    assert len(Robot(world, survey=False).cloud()) > 50


def test_an_unknown_scene_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="neither a file nor one of building"):
        load_world("castle")


def test_a_mesh_at_utm_coordinates_gives_the_same_world_as_at_the_origin(tmp_path):
    scores = []
    for name, shift in (("near.obj", (1, 1, 1)), ("far.obj", (512_000, 5_403_000, 300))):
        corners = blocks([(0, 0, 0, 8, 5, 4)]).reshape(-1, 3) + shift
        lines = [f"v {x} {y} {z}" for x, y, z in corners]
        lines += [f"f {a} {a + 1} {a + 2}" for a in range(1, len(corners), 3)]
        (tmp_path / name).write_text("\n".join(lines))
        world = load_world(str(tmp_path / name))
        robot = Robot(world, world.settings.updated({"sensor": "depth"}))
        assert len(robot.truth.points) == world.point_count
        scores.append(score(robot))
    assert scores[0].coverage > 0.05
    assert scores[1].score_m == pytest.approx(scores[0].score_m, rel=0.01)


def test_a_cloud_file_becomes_a_world(tmp_path):
    points, _ = load_world("building").surface.sample(3000)
    np.savetxt(tmp_path / "scan.xyz", points)
    world = load_world(str(tmp_path / "scan.xyz"))
    assert world.name == "scan.xyz"
    assert np.percentile(load_world("building").surface.distances(Robot(world).cloud()), 90) < 0.2
