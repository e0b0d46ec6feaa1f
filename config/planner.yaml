# Every setting with its default. Copy this file, set the budget, and take the # off what
# you change. Write all numbers of a list alike, as in [1.0, 2.5, 0.0]: ROS demands it.
# Written by docs/generate.py from the declarations.
/**:
  ros__parameters:

    # ---- Mission ----

    # How far the robot may travel in the whole mission. Allowed: a number from 0 to 1000000, or
    # none (m).
    budget: none

    # Where the path must end. Without a goal the end is free. Allowed: [x, y, z], or none (m).
    # goal: none

    # End where the mission began, unless there is a goal. Allowed: true or false.
    # return_home: false

    # Minimise the mean variance of the surface, or the variance of its worst landmark. Allowed: one
    # of trace, max_eigenvalue.
    # criterion: trace

    # Opposite corners of the box to reconstruct. Points outside it are only obstacles. Allowed:
    # [x0, y0, z0, x1, y1, z1], or none (m).
    # region_of_interest: none

    # The corners of a polygon that the robot must stay in. Allowed: [x0, y0, x1, y1, x2, y2, ...],
    # or none (m).
    # geofence: none

    # Rectangles, each by two opposite corners, that the robot must stay out of at any height.
    # Allowed: [x0, y0, x1, y1, ...], or none (m).
    # keep_out: none

    # Online: the weight of surface that is guessed beyond the edge of the known; 0 for none.
    # Allowed: a number from 0 to 100.
    # exploration: 1.0

    # ---- Robot ----

    # A planar robot keeps its height, and its floor is neither obstacle nor landmark. Allowed: one
    # of planar, flying.
    # motion: planar

    # The least distance from the path to any known obstacle. Allowed: a number from 0.001 to 100
    # (m).
    # robot_radius: 0.3

    # Further clearance for new paths, so that noise does not block them at once. Allowed: a number
    # from 0 to 100 (m).
    # safety_margin: 0.1

    # Planar: how far the robot reaches above its pose. It passes under anything higher. Allowed: a
    # number from 0 to 100 (m).
    # robot_height: 0.5

    # Planar: the z of the floor. Auto finds it in the cloud. Allowed: a number from -100000 to
    # 100000, or auto (m).
    # floor_height: auto

    # Planar: points up to this far above the floor belong to it. Allowed: a number from 0 to 100
    # (m).
    # floor_tolerance: 0.1

    # Flying: the lowest z. Auto stays clear of the level of the structure's foot. Allowed: a number
    # from -100000 to 100000, or auto (m).
    # min_height: auto

    # Flying: the highest z. Allowed: a number from -100000 to 100000, or auto (m).
    # max_height: auto

    # What an occupancy grid's unknown cells, and all beyond its edge, count as. Allowed: one of
    # blocked, free.
    # unknown_space: blocked

    # Movement within this distance is jitter, not travel. A goal this near is reached. Allowed: a
    # number from 0.001 to 100 (m).
    # pose_tolerance: 0.25

    # A lone step longer than this between two poses is a relocalisation, not travel. Allowed: a
    # number from 0.01 to 1000000 (m).
    # jump_distance: 1.5

    # ---- Camera ----

    # The camera turns freely, looks along the path, looks at a point, or sees all round. Allowed:
    # one of turning, forward, look_at, omnidirectional.
    # camera_mode: turning

    # The point for camera_mode look_at. None is the middle of the structure. Allowed: [x, y, z], or
    # none (m).
    # look_at: none

    # How fast a turning camera may yaw, per metre of travel. Allowed: a number from 1 to 3600
    # (deg/m).
    # max_turn_deg: 90.0

    # How far a turning or look_at camera can pitch. Up is positive. Allowed: [lowest, highest],
    # within ±90 (deg).
    # pitch_range_deg: [0.0, 0.0]

    # The camera (x forward, z up) in the frame of the robot's pose. Pitch is positive up. Allowed:
    # [x, y, z, roll, pitch, yaw] (m, deg).
    # camera_mount: [0.0, 0.0, 0.0, 0.0, 0.0, 0.0]

    # Monocular measures directions only; the others also depth, with noise growing as range².
    # Allowed: one of monocular, stereo, depth.
    # sensor: monocular

    # The field of view. CameraInfo replaces this and the image size. Allowed: a number from 1 to
    # 170 (deg).
    # horizontal_fov_deg: 90.0

    # The width of the image. Allowed: a whole number from 1 to 100000 (px).
    # image_width: 640

    # The height of the image. Allowed: a whole number from 1 to 100000 (px).
    # image_height: 480

    # The standard deviation of a point's place in the image, and of a stereo disparity. Allowed: a
    # number from 0.001 to 1000 (px).
    # pixel_noise: 1.0

    # Stereo: the distance between the two lenses. Allowed: a number from 0.001 to 100 (m).
    # stereo_baseline: 0.12

    # Depth: the standard deviation at a depth of 1 m. Allowed: a number from 1e-06 to 10 (m).
    # depth_noise: 0.003

    # Nearer points are not seen. Allowed: a number from 0.001 to 10000 (m).
    # min_range: 0.3

    # Farther points are not seen. Auto is twice the size of the structure. Allowed: a number from
    # 0.001 to 10000, or auto (m).
    # max_range: auto

    # Surface seen further than this from its normal is not seen. Noise grows as 1 / cosine.
    # Allowed: a number from 1 to 90 (deg).
    # max_incidence_deg: 75.0

    # The travel between two pictures that count as independent. Auto follows the graph. Allowed: a
    # number from 0.001 to 10000, or auto (m).
    # picture_spacing: auto

    # A point with a larger expected error counts as not measured, and costs this much. Allowed: a
    # number from 1e-06 to 10000, or auto (m).
    # unmeasured_error: auto

    # ---- Map ----

    # Each cloud is the whole map, or a partial view to add to it. Allowed: one of replace,
    # accumulate.
    # cloud_mode: replace

    # The finest resolution of the map. Allowed: a number from 0.001 to 100 (m).
    # voxel_size: 0.05

    # A map with more voxels is coarsened. Allowed: a whole number from 1000 to 5000000.
    # max_voxels: 300000

    # How many points stand for the surface in the graph problem. Allowed: a whole number from 1 to
    # 5000.
    # landmarks: 300

    # A graph with more nodes is coarsened. Allowed: a whole number from 50 to 20000.
    # max_views: 2000

    # The distance between neighbouring views. Auto follows the structure and the budget. Allowed: a
    # number from 0.001 to 10000, or auto (m).
    # view_spacing: auto

    # ---- Solver ----

    # The time for one plan, from the map to the path. Allowed: a number from 0.01 to 3600 (s).
    # time_limit: 1.0

    # A count of search iterations in place of time_limit, for repeatable plans. Allowed: a whole
    # number from 1 to 1000000000, or none.
    # iterations: none

    # How the lower bound is found. Allowed: one of cutting_plane, scs, clarabel, none.
    # relaxation: cutting_plane

    # The seed of the search. Allowed: a whole number from 0 to 2147483647.
    # seed: 0

    # Move the graph's path off the lattice, to smooth it and to aim the camera better. Allowed:
    # true or false.
    # refine: true

    # A new plan replaces a safe one only if its cost is lower by this share. Allowed: a number from
    # 0 to 1.
    # switch_margin: 0.03

    # The mission ends when no plan lowers the cost by this share. Allowed: a number from 0 to 1.
    # min_gain: 0.01

    # ---- Node ----

    # The fixed frame, z up, of the plan and of all coordinates in these settings. Allowed: text.
    # map_frame: map

    # The frame that is looked up in TF when no pose topic is published. Allowed: text.
    # robot_frame: base_link

    # The QoS of the cloud subscription. Auto matches the publishers. Allowed: one of auto,
    # reliable, best_effort, latched.
    # cloud_qos: auto

    # A cloud, mesh, COLMAP model or Nav2 map, in the map frame, to load as the first map. Allowed:
    # text, or none.
    # map_file: none

    # A file that keeps the history and the budget, so that a restarted node goes on. Allowed: text,
    # or none.
    # state_file: none
