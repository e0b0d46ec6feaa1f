"""The ROS 2 nodes. They convert, call and publish; no other part of the package imports ROS."""
