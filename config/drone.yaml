# A multicopter with one camera on a gimbal, and a lidar or SLAM map of what to photograph.
# planner.yaml explains every setting.
/**:
  ros__parameters:
    budget: 400.0            # or publish ~/remaining_budget from the battery monitor
    return_home: true

    motion: flying
    robot_radius: 1.0
    safety_margin: 1.0
    min_height: 2.0          # z in the map frame
    max_height: 40.0
    pose_tolerance: 0.5      # it hovers less still than a wheeled robot stands
    jump_distance: 5.0

    camera_mode: turning
    pitch_range_deg: [-90.0, 20.0]
    max_turn_deg: 45.0
    sensor: monocular
    horizontal_fov_deg: 72.0
    image_width: 3840
    image_height: 2160
    min_range: 2.0
    max_range: 40.0

    cloud_mode: replace      # `accumulate` for single scans, such as FAST-LIO's cloud_registered
    voxel_size: 0.15
    time_limit: 2.0
