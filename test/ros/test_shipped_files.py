import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
import rclpy
import yaml

from view_path_planner.config import Settings, declarations
from view_path_planner.files.parameters import read_parameters
from view_path_planner.mission import State
from view_path_planner.ros import topics
from view_path_planner.ros.parameters import declare_settings, misspelt_settings

ROOT = Path(__file__).resolve().parents[2]


def as_the_node_reads(path):
    context = rclpy.Context()
    rclpy.init(args=["--ros-args", "--params-file", str(path)], context=context)
    try:
        node = rclpy.create_node(
            topics.PLANNER, context=context, automatically_declare_parameters_from_overrides=True
        )
        assert misspelt_settings(node) == []
        settings = declare_settings(node, Settings())
        node.destroy_node()
        return settings
    finally:
        rclpy.shutdown(context=context)


def test_the_generated_files_are_current():
    files = runpy.run_path(str(ROOT / "docs" / "generate.py"))["generated_files"]()
    stale = [path.name for path, text in files.items() if path.read_text("utf-8") != text]
    assert not stale, "run python docs/generate.py"


@pytest.mark.parametrize("path", sorted((ROOT / "config").glob("*.yaml")), ids=lambda p: p.name)
def test_the_node_and_the_command_line_read_a_parameter_file_alike(isolated, path):
    assert as_the_node_reads(path) == Settings().updated(read_parameters(path))


def test_every_line_of_the_commented_file_works_without_its_hash(isolated, tmp_path):
    names = "|".join(declared.name for declared in declarations())
    text = (ROOT / "config" / "planner.yaml").read_text("utf-8")
    path = tmp_path / "all.yaml"
    path.write_text(re.sub(rf"# ({names}): (?=\S+$|\[)", r"\1: ", text, flags=re.M), "utf-8")
    assert len(read_parameters(path)) == len(declarations())
    assert as_the_node_reads(path) == Settings()


def test_rviz_uses_the_nodes_topics_and_asks_for_what_is_latched():
    manager = yaml.safe_load((ROOT / "config" / "planner.rviz").read_text())[
        "Visualization Manager"
    ]
    used = [each["Topic"] for each in manager["Displays"] + manager["Tools"] if "Topic" in each]
    outputs = {topic.outside_name for topic in topics.OUTPUTS}
    names = {topic["Value"] for topic in used}
    assert names <= outputs | {topic.outside_name for topic in topics.INPUTS}
    assert {
        t.outside_name for t in (topics.POINTS, topics.PATH, topics.MARKERS, topics.GOAL)
    } <= names
    assert {t["Durability Policy"] for t in used if t["Value"] in outputs} == {"Transient Local"}


def test_troubleshooting_explains_every_state():
    page = (ROOT / "docs" / "troubleshooting.md").read_text("utf-8")
    assert [state.value for state in State if f"`{state.value}`" not in page] == []


def test_the_demo_launch_file_needs_nothing_from_the_venv():
    """`ros2 launch` runs it in the system's Python, which has only what rosdep installs."""
    code = (
        "import sys\n"
        "sys.modules.update(dict.fromkeys(['numba', 'open3d', 'cvxpy', 'trimesh', 'rosbags']))\n"
        "from view_path_planner.ros.demo import OPTIONS, demo_parameters\n"
        "demo_parameters(OPTIONS['scene'].default, {})"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True, timeout=60)
