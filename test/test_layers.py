import ast
from pathlib import Path

import view_path_planner

PACKAGE = Path(view_path_planner.__file__).parent
LAYERS = {"ros": 6, "cli": 6, "warmup": 6, "sim": 5, "files": 4, "plot": 4}
LAYERS |= {"mission": 3, "scene": 2, "solve": 1}
ROS_MODULES = {"rclpy", "tf2_ros", "launch", "launch_ros", "rcl_interfaces", "std_srvs"}


def imports():
    """Each (part of the package, file, imported name)."""
    for file in PACKAGE.rglob("*.py"):
        part = file.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                assert not getattr(node, "level", 0), f"{file} has a relative import"
                for alias in node.names:
                    yield part, file.name, (prefix + alias.name).split(".")


def test_imports_only_go_down():
    inner = [(part, file, name) for part, file, name in imports() if name[0] == PACKAGE.name]
    assert len(inner) > 100
    assert not [each for each in inner if LAYERS.get(each[2][1], 0) > LAYERS.get(each[0], 0)]


def test_only_the_ros_front_imports_ros():
    users = {part for part, _, name in imports() if name[0] in ROS_MODULES or "_msgs" in name[0]}
    assert users == {"ros"}


def test_every_public_name_exists():
    for name in view_path_planner.__all__:
        assert getattr(view_path_planner, name).__name__ == name
