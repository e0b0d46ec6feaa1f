"""Small files in every format, written by other programs' code where there is any."""

import struct

import numpy as np
from scipy.spatial.transform import Rotation

POINTS = (np.random.default_rng(0).normal(size=(12, 3)) * [30, 20, 3] + [100, -40, 5]).round(3)
UTM = POINTS + np.array([512_700, 5_403_500, 300])


def rows(template, points=POINTS):
    return "".join(template.format(x=x, y=y, z=z, n=n) for n, (x, y, z) in enumerate(points, 1))


def write(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def ply_header(encoding, count=12, more=""):
    axes = "".join(f"property double {axis}\n" for axis in "xyz")
    return f"ply\nformat {encoding} 1.0\nelement vertex {count}\n{axes}{more}end_header\n"


def pcd_header(encoding, count=12, fields="x y z", size="8 8 8", kind="F F F", repeats="1 1 1"):
    return (
        f"# .PCD v0.7\nVERSION 0.7\nFIELDS {fields}\nSIZE {size}\nTYPE {kind}\nCOUNT {repeats}\n"
        f"WIDTH {count}\nHEIGHT 1\nPOINTS {count}\nDATA {encoding}\n"
    )


def write_with_open3d(path, **options):
    import open3d

    cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(POINTS))
    cloud.paint_uniform_color([0.2, 0.4, 0.6])
    assert open3d.io.write_point_cloud(str(path), cloud, **options)
    return path


def write_las(path, points=UTM):
    import laspy

    las = laspy.create(point_format=3)
    las.header.scales, las.header.offsets = [0.001] * 3, points.min(axis=0).round()
    las.x, las.y, las.z = points.T
    las.write(path)
    return path


def write_colmap(folder, points, positions, optical_rotations, binary=False):
    """`optical_rotations` take each camera's x right, y down, z forward to the world."""
    folder.mkdir(parents=True)
    poses = []
    for position, rotation in zip(positions, optical_rotations, strict=True):
        x, y, z, w = Rotation.from_matrix(rotation.T).as_quat()
        poses.append([w, x, y, z, *(-rotation.T @ position)])
    if binary:
        write(
            folder / "cameras.bin", struct.pack("<QIiQQ4d", 1, 7, 1, 800, 600, 500, 510, 400, 300)
        )
        images = [
            struct.pack("<I7dI", n, *pose, 7) + b"a.jpg\0" + struct.pack("<Q2dq", 1, 1, 2, -1)
            for n, pose in enumerate(poses)
        ]
        dots = [struct.pack("<Q3d3BdQ2I", 1, *point, 0, 0, 0, 0.5, 1, 1, 1) for point in points]
        for name, records in (("images.bin", images), ("points3D.bin", dots)):
            write(folder / name, struct.pack("<Q", len(records)) + b"".join(records))
        return folder
    write(folder / "cameras.txt", "# Camera list\n7 PINHOLE 800 600 500 510 400 300\n")
    # An image with no observations has an empty second line.
    lines = [f"{n} {' '.join(map(str, pose))} 7 a b.jpg\n\n" for n, pose in enumerate(poses)]
    write(folder / "images.txt", "".join(lines))
    listed = rows("{n} {x} {y} {z} 0 0 0 0.5 1 1\n", points)
    write(folder / "points3D.txt", f"# Number of points: {len(points)}, mean\n{listed}")
    return folder


def tower(count=4000):
    """A cylinder of radius 1 m and height 2 m on the origin."""
    angle, z = np.random.default_rng(1).random((2, count)) * [[2 * np.pi], [2]]
    return np.column_stack([np.cos(angle), np.sin(angle), z])
