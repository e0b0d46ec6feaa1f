import numpy as np
import pytest
from PIL import Image

from test.files.samples import write
from view_path_planner.errors import InputError
from view_path_planner.files.clouds import read_scene

PGM = b"P5\n# made by hand\n3 2\n255\n" + bytes([0, 205, 254, 254, 128, 254])


def map_file(folder, image=PGM, **changes):
    entries = {"image": "map.pgm", "resolution": "5e-1", "origin": "[10, 20, 0]", "negate": 0}
    entries |= {"occupied_thresh": 0.65, "free_thresh": 0.196} | changes
    write(folder / "map.pgm", image)
    lines = [f"{key}: {value}\n" for key, value in entries.items() if value is not None]
    return write(folder / "map.yaml", "".join(lines))


@pytest.mark.parametrize(
    ("changes", "cells"),
    [
        ({}, [[0, -1, 0], [100, -1, 0]]),
        ({"free_thresh": 0.25}, [[0, -1, 0], [100, 0, 0]]),
        ({"negate": "True"}, [[100, -1, 100], [0, 100, 100]]),
        ({"mode": "scale", "free_thresh": 0.25}, [[0, 62, 0], [100, 0, 0]]),
        ({"mode": "raw"}, [[-1, -1, -1], [0, -1, -1]]),
    ],
)
def test_the_top_row_of_the_image_is_the_last_of_the_grid(tmp_path, changes, cells):
    assert read_scene(map_file(tmp_path, **changes)).grid.cells.tolist() == cells


def test_occupied_cells_are_placed_by_the_origin_and_its_yaw(tmp_path):
    scene = read_scene(map_file(tmp_path, origin=f"[10, 20, {np.pi / 2}]"))
    np.testing.assert_allclose(scene.points, [[9.25, 20.25, 0]])


def test_a_transparent_pixel_is_unknown(tmp_path):
    Image.fromarray(np.uint8([[[0, 0, 0, 255], [0, 0, 0, 0]]])).save(tmp_path / "map.png")
    file = map_file(tmp_path)
    write(file, file.read_text().replace("map.pgm", "map.png"))
    assert read_scene(file).grid.cells.tolist() == [[100, -1]]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"resolution": "0,05"}, "resolution must be a number"),
        ({"origin": None}, "no `origin`"),
        ({"free_thresh": 0.9}, "below occupied_thresh"),
        ({"image": PGM[:-2]}, r"map\.pgm: it is cut short"),
        ({"image": b"P5\n11000 11000\n255\n"}, "claims 11,000 x 11,000"),
        ({"image": b"P5\n90000 90000\n255\n"}, "exceeds limit"),
    ],
)
def test_a_bad_map_is_refused_with_the_cause(tmp_path, changes, cause):
    with pytest.raises(InputError, match=cause):
        read_scene(map_file(tmp_path, **changes))
