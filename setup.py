"""Builds with pip and with colcon (ament_python)."""

import sys
from glob import glob
from pathlib import Path
from xml.etree import ElementTree

from setuptools import find_packages, setup

PACKAGE = "view_path_planner"
NODES = ("planner_node", "simulated_camera_node", "nav2_follower")
# With --symlink-install, colcon runs a link to this file from its build folder.
HERE = Path(__file__).resolve().parent
MANIFEST = ElementTree.parse(HERE / "package.xml")


def ros_wheels(prefix, rclpy, interfaces):
    """Real rclpy and messages without a ROS installation. Community builds, so pinned."""
    messages = ("diagnostic-msgs", "nav-msgs", "sensor-msgs", "std-srvs", "visualization-msgs")
    pinned = [f"{prefix}-{name}=={interfaces}" for name in messages]
    return [f"{prefix}-rclpy[fastrtps]=={rclpy}", *pinned]


EXTRAS = {
    "ros": ros_wheels("ros", rclpy="9.1.2", interfaces="5.5.1"),
    "ros-jazzy": ros_wheels("ros-jazzy", rclpy="7.1.6", interfaces="5.3.6"),
    # pytest 9.1 crashes at start where the launch_testing plugin is installed.
    "test": ["hypothesis", "pytest<9.1", "setuptools>=64", "wheel"],
    "dev": ["mypy~=2.5.0", "ruff~=0.17.8", "types-PyYAML"],
}

DATA_FILES = [
    ("share/ament_index/resource_index/packages", [f"resource/{PACKAGE}"]),
    (f"share/{PACKAGE}", ["package.xml"]),
    (f"share/{PACKAGE}/launch", glob("launch/*.py")),
    (f"share/{PACKAGE}/config", glob("config/*.*")),
]
if "bdist_wheel" in sys.argv:
    # colcon puts the executables there itself, as setup.cfg tells it to.
    DATA_FILES.append((f"lib/{PACKAGE}", [f"resource/wheel_scripts/{node}" for node in NODES]))

setup(
    name=PACKAGE,
    version=MANIFEST.findtext("version"),
    description=MANIFEST.findtext("description"),
    license=MANIFEST.findtext("license"),
    maintainer=MANIFEST.findtext("maintainer"),
    maintainer_email=MANIFEST.find("maintainer").get("email"),
    packages=find_packages(include=[PACKAGE, f"{PACKAGE}.*"]),
    data_files=DATA_FILES,
    python_requires=">=3.10",
    install_requires=(HERE / "requirements.txt").read_text().splitlines(),
    extras_require=EXTRAS,
    zip_safe=False,
    entry_points={
        "console_scripts": [
            f"view-path-planner = {PACKAGE}.cli:main",
            *(f"{node} = {PACKAGE}.ros.{node}:main" for node in NODES),
        ]
    },
)
