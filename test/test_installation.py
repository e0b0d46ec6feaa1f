"""The wheel, installed into a venv of its own that borrows only this one's libraries."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import numpy as np
import pytest

from test.files.samples import tower

ROOT = Path(__file__).parents[1]
PACKAGE = "view_path_planner"
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installation")
    source, prefix = folder / "source", folder / "venv"
    for name in (PACKAGE, "launch", "config", "resource"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("setup.py", "setup.cfg", "pyproject.toml", "package.xml", "requirements.txt"):
        shutil.copy(ROOT / name, source)
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*PIP, "wheel", *offline, "-w", folder, source], check=True)
    venv.create(prefix, system_site_packages=True, symlinks=True)
    install = ["--python", prefix / "bin/python", "install", "--ignore-installed", "--no-compile"]
    subprocess.run([*PIP, *install, *offline, *folder.glob("*.whl")], check=True)
    (site_packages(prefix) / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    return prefix


def site_packages(prefix):
    return next(prefix.glob("lib/python*/site-packages"))


def test_the_wheel_has_every_module(prefix):
    def modules(folder):
        return {path.relative_to(folder) for path in (folder / PACKAGE).rglob("*.py")}

    assert modules(site_packages(prefix)) == modules(ROOT)


def test_ros_can_find_the_package_its_files_and_its_executables(prefix):
    assert (prefix / "share/ament_index/resource_index/packages" / PACKAGE).is_file()
    for file in [ROOT / "package.xml", *ROOT.glob("launch/*.py"), *ROOT.glob("config/*")]:
        assert (prefix / "share" / PACKAGE / file.relative_to(ROOT)).is_file()
    for node in ("planner_node", "simulated_camera_node", "nav2_follower"):
        assert os.access(prefix / "bin" / node, os.X_OK)
        assert os.access(prefix / "lib" / PACKAGE / node, os.X_OK)


def test_the_command_runs_away_from_the_checkout(prefix, tmp_path):
    np.savetxt(tmp_path / "tower.xyz", tower(100))
    line = [prefix / "bin/view-path-planner", "inspect", "tower.xyz"]
    printed = subprocess.check_output(line, cwd=tmp_path, env={})
    assert json.loads(printed)["points"] == 100
