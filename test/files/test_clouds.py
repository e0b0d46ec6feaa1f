import struct
import tracemalloc

import numpy as np
import pytest
import trimesh

from test.files import samples
from test.files.samples import POINTS, UTM, pcd_header, ply_header, rows, write
from view_path_planner.errors import InputError
from view_path_planner.files.clouds import read_cloud, read_scene

TEXT = rows("{x} {y} {z}\n")
FACES = "element face 2\nproperty list uchar int vertex_indices\n"
OPEN3D_FILES = {
    "ascii.ply": {"write_ascii": True},
    "binary.ply": {},
    "ascii.pcd": {"write_ascii": True},
    "binary.pcd": {},
    "compressed.pcd": {"compressed": True},
    "cloud.pts": {},
    "cloud.xyzrgb": {},
}


@pytest.mark.parametrize("name", OPEN3D_FILES)
def test_what_open3d_writes(tmp_path, name):
    file = samples.write_with_open3d(tmp_path / name, **OPEN3D_FILES[name])
    np.testing.assert_allclose(read_cloud(file), POINTS, atol=1e-4)


def test_pcd_with_upper_case_doubles_after_a_repeated_field(tmp_path):
    layout = {"fields": "_ X Y Z", "size": "1 8 8 8", "kind": "U F F F", "repeats": "3 1 1 1"}
    data = b"".join(struct.pack("<3x3d", *point) for point in UTM)
    binary = write(tmp_path / "a.PCD", pcd_header("binary", **layout).encode() + data)
    text = pcd_header("ascii", **layout) + rows("0 0 0 {x} {y} {z}\n", UTM)
    assert np.array_equal(read_cloud(binary), UTM)
    assert np.array_equal(read_cloud(write(tmp_path / "b.pcd", text)), UTM)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", ["a.ply", "a.pcd", "no_ending"])
def test_ascii_files_as_windows_saves_them(tmp_path, name, encoding):
    header = pcd_header("ascii") if name == "a.pcd" else ply_header("ascii")
    text = (header + TEXT.replace(".", ",")).replace("\n", "\r\n")
    assert np.array_equal(read_cloud(write(tmp_path / name, text.encode(encoding))), POINTS)


@pytest.mark.parametrize("order", ["big", "little", "ascii"])
def test_ply_polygons_of_mixed_sizes_become_triangles(tmp_path, order):
    if order == "ascii":
        content = ply_header("ascii", more=FACES) + TEXT + "3 0 1 2\n4 3 4 5 6\n"
    else:
        mark = ">" if order == "big" else "<"
        content = ply_header(f"binary_{order}_endian", more=FACES).encode()
        content += POINTS.astype(f"{mark}f8").tobytes()
        content += struct.pack(f"{mark}B3iB4i", 3, 0, 1, 2, 4, 3, 4, 5, 6)
    scene = read_scene(write(tmp_path / "mesh.ply", content))
    assert np.array_equal(scene.points, POINTS)
    assert scene.triangles.tolist() == [[0, 1, 2], [3, 4, 5], [3, 5, 6]]


@pytest.mark.parametrize("name", ["utm.las", "utm.laz"])
def test_las_keeps_utm_millimetres(tmp_path, name):
    assert np.abs(read_cloud(samples.write_las(tmp_path / name)) - UTM).max() < 1e-6


@pytest.mark.parametrize("ending", ["ply", "obj", "stl", "off", "glb", "dae"])
def test_a_mesh_gives_points_spread_by_area(tmp_path, ending):
    trimesh.creation.box((2, 4, 6)).export(file := tmp_path / f"box.{ending}")
    on_faces = np.isclose(np.abs(read_cloud(file)), [1, 2, 3])
    assert on_faces.any(axis=1).all()
    np.testing.assert_allclose(on_faces.mean(axis=0), np.array([24, 12, 8]) / 44, atol=0.01)


def test_a_mesh_loses_its_invalid_vertices_and_their_faces(tmp_path):
    text = ply_header("ascii", 13, FACES) + "nan 0 0\n" + TEXT + "3 0 1 2\n3 1 2 3\n"
    scene = read_scene(write(tmp_path / "mesh.ply", text))
    assert np.array_equal(scene.points[scene.triangles], [POINTS[:3]])


def whole_file(folder, name):
    if name in OPEN3D_FILES:
        return samples.write_with_open3d(folder / name, **OPEN3D_FILES[name])
    if name.startswith("utm"):
        return samples.write_las(folder / name)
    trimesh.creation.icosphere(1).export(folder / name)
    return folder / name


@pytest.mark.parametrize(
    "name",
    [*list(OPEN3D_FILES)[:-1], "utm.las", "utm.laz", "m.ply", "m.stl", "m.off", "m.glb", "m.dae"],
)
def test_a_cut_file_never_passes(tmp_path, name):
    content = whole_file(tmp_path, name).read_bytes()
    for size in np.linspace(0, len(content) - 60, 25).astype(int):
        with pytest.raises(InputError, match=name):
            read_cloud(write(tmp_path / name, content[:size]))


def patched(file, offset, layout, value):
    content = bytearray(file.read_bytes())
    struct.pack_into(layout, content, offset, value)
    return write(file, bytes(content))


@pytest.mark.parametrize("count", [40_000_000, 4_000_000_000])
def test_a_header_that_claims_too_much_costs_no_memory(tmp_path, count):
    laz = samples.write_las(tmp_path / "chunks.laz")
    files = [
        patched(laz, laz.read_bytes().rindex(struct.pack("<II", 0, 1)) + 4, "<I", count),
        write(tmp_path / "a.ply", ply_header("ascii", count) + TEXT),
        write(tmp_path / "b.ply", ply_header("binary_little_endian", count) + TEXT),
        write(tmp_path / "c.pcd", pcd_header("ascii", count) + TEXT),
        write(tmp_path / "d.pcd", pcd_header("binary", count) + TEXT),
        write(
            tmp_path / "e.pcd",
            pcd_header("binary_compressed", count).encode()
            + struct.pack("<II8x", 8, 24 * count % 2**32),
        ),
        patched(samples.write_las(tmp_path / "f.las"), 107, "<I", count),
        patched(samples.write_las(tmp_path / "g.laz"), 107, "<I", count),
        patched(samples.write_las(tmp_path / "records.las"), 100, "<I", count),
        patched(whole_file(tmp_path, "h.stl"), 80, "<I", count),
        write(tmp_path / "i.off", f"OFF\n{count} 1 0\n{TEXT}"),
    ]
    tracemalloc.start()
    try:
        for file in files:
            with pytest.raises(InputError):
                read_cloud(file)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pcd", ply_header("ascii") + TEXT, "holds PLY: rename it to .ply"),
        ("a.xyz", pcd_header("ascii") + TEXT, "holds PCD"),
        ("a.ply", TEXT, "named .ply, but does not begin"),
        ("a.laz", "<html>Not found</html>", "named .laz, but does not begin"),
        ("a.e57", TEXT, "known endings are .ply"),
        ("a.ply", "", "empty"),
        ("a.ply", ply_header("ascii", 0), "no points"),
        ("a.pcd", pcd_header("ascii", fields="r g b") + TEXT, "no x, y and z, only r g b"),
        ("a.pcd", pcd_header("ascii").replace("POINTS 12", "POINTS 5") + TEXT, "POINTS is 5"),
        ("a.ply", ply_header("ascii", more=FACES) + TEXT + "3 0 1 99\n" * 2, "names a vertex"),
        ("a.obj", "v 1 2 3\nv 1 2", "cut short"),
        ("a.obj", "hello", "not a valid OBJ"),
        ("a.png", "picture", "needs the YAML"),
        ("a.bag", "#ROSBAG V2.0", "replay"),
    ],
)
def test_a_wrong_file_is_refused_with_the_cause(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read_cloud(write(tmp_path / name, content))


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.ply: there is no such file"):
        read_cloud(tmp_path / "absent.ply")
    with pytest.raises(InputError, match="folder with no COLMAP model"):
        read_cloud(tmp_path)


REAL_COUNTS = {
    "bags/cloudini_pointcloud2.cdr": 64000 - 4578,
    "clouds/autzen-utm.pcd": 1065,
    "clouds/car6.pcd": 10031,
    "clouds/colored_cloud.pcd": 1000,
    "clouds/fuze_ascii.ply": 502,
    "clouds/lamppost.pcd": 1771,
    "clouds/office1.pcd": 254456,
    "clouds/platonic_shelf_big_endian.ply": 50,
    "clouds/pond.0.ply": 70051,
    "clouds/room_scan1.pcd": 112586,
    "clouds/sac_plane_test.pcd": 3283,
    "clouds/samp11-utm.pcd": 38010,
    "clouds/small_gicp_source.ply": 69792 - 5107,
    "clouds/table_scene_mug_stereo_textured.pcd": 209280,
    "maps/depot.yaml": 5947,
    "maps/tb3_sandbox.yaml": 870,
    "maps/warehouse.pgm": 30951,
    "meshes/derived_fire_station_m.ply": 1107,
    "meshes/fire_truck.obj": 1701,
    "paper/castle.ply": 53857,
    "paper/monument.ply": 30395,
    "sfm/crane_mast": 2122,
    "sfm/maupertuis/images.txt": 1039,
}


@pytest.mark.parametrize("name", REAL_COUNTS)
def test_real_files_give_their_published_counts(shared, name):
    assert len(read_scene(shared / "data" / name).points) == REAL_COUNTS[name]


def test_collada_in_inches_is_read_in_metres(shared):
    scene = read_scene(shared / "data/meshes/fire_station.dae")
    np.testing.assert_allclose(scene.points.max(axis=0), [10.735, 6.118, 11.359], atol=1e-3)
    assert scene.up is None
