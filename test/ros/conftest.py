import os
from unittest import mock

import pytest

from test.ros.rig import ros_environment


@pytest.fixture(scope="module")
def isolated():
    """This process and its children are in a ROS domain of their own, on this computer alone."""
    with mock.patch.dict(os.environ, ros_environment()):
        yield
