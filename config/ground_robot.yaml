# A differential-drive robot with a fixed depth camera, such as a RealSense, under Nav2.
# planner.yaml explains every setting.
/**:
  ros__parameters:
    budget: 50.0
    return_home: true

    motion: planar
    robot_radius: 0.3
    robot_height: 0.6
    floor_height: 0.0        # Nav2's map frame lies in the floor

    camera_mode: forward     # Nav2's controller ignores yaw along a path
    camera_mount: [0.15, 0.0, 0.4, 0.0, 0.0, 0.0]   # in base_link: measure yours
    sensor: depth
    depth_noise: 0.004
    horizontal_fov_deg: 87.0
    min_range: 0.3
    max_range: 6.0

    cloud_mode: accumulate   # the driver's clouds; `replace` for RTAB-Map's cloud_map
