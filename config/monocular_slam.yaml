# One camera with sparse SLAM, such as ORB-SLAM3, on a ground robot that can turn as it drives.
# The SLAM must give metres with z up, for instance by an IMU. planner.yaml explains every setting.
/**:
  ros__parameters:
    budget: 30.0

    motion: planar
    robot_radius: 0.3
    safety_margin: 0.3       # a sparse map has holes, and misses bare walls altogether
    jump_distance: 1.0       # loop closures move the pose

    camera_mode: turning
    max_turn_deg: 45.0       # tracking is lost by turning without moving
    sensor: monocular
    pixel_noise: 1.5
    max_range: 12.0
    max_incidence_deg: 60.0  # features stop matching at a slant

    cloud_mode: replace      # `accumulate` for OpenVINS, which sends only its current features
    switch_margin: 0.05      # points shift at every bundle adjustment
