"""Builds with pip and with colcon (ament_python)."""

import sys
from glob import glob
from pathlib import Path
from xml.etree import ElementTree

from setuptools import find_packages, setup

PACKAGE = "view_path_planner"
NODES = ("planner_node", "simulated_camera_node", "nav2_follower")
MANIFEST = ElementTree.parse(Path(__file__).with_name("package.xml"))

LINUX_X86 = 'sys_platform == "linux" and platform_machine == "x86_64"'
NOT_LINUX_X86 = 'sys_platform != "linux" or platform_machine != "x86_64"'
REQUIREMENTS = [
    "clarabel>=0.9",
    "cvxpy>=1.5",
    "highspy>=1.8",
    "laspy[lazrs]>=2.5",
    "matplotlib>=3.6",
    "networkx>=2.4",
    "numba>=0.59",
    "numpy>=1.26",
    f"open3d-cpu>=0.18; {LINUX_X86}",
    f"open3d>=0.18; {NOT_LINUX_X86}",
    "pillow>=9",
    "pycollada>=0.8",
    "python-neo-lzf>=0.3.5",
    "pyyaml>=5.4",
    "rosbags>=0.10",
    "scipy>=1.11",
    "scs>=3.2",
    "trimesh>=4",
]


def ros_wheels(prefix, rclpy, interfaces):
    """Real rclpy and messages without a ROS installation. Community builds, so pinned."""
    messages = ("diagnostic-msgs", "nav-msgs", "sensor-msgs", "std-srvs", "visualization-msgs")
    pinned = [f"{prefix}-{name}=={interfaces}" for name in messages]
    return [f"{prefix}-rclpy[fastrtps]=={rclpy}", *pinned]


EXTRAS = {
    "ros": ros_wheels("ros", rclpy="9.1.2", interfaces="5.5.1"),
    "ros-jazzy": ros_wheels("ros-jazzy", rclpy="7.1.6", interfaces="5.3.6"),
    # pytest 9.1 crashes at start where the launch_testing plugin is installed.
    "test": ["hypothesis", "pytest<9.1"],
    "dev": ["mypy~=2.5.0", "ruff~=0.17.8", "types-PyYAML", "wheel"],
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
    install_requires=REQUIREMENTS,
    extras_require=EXTRAS,
    zip_safe=False,
    entry_points={
        "console_scripts": [
            f"view-path-planner = {PACKAGE}.cli:main",
            *(f"{node} = {PACKAGE}.ros.{node}:main" for node in NODES),
        ]
    },
)
