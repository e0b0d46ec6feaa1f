import array
import struct
from types import SimpleNamespace

import numpy as np
import pytest

from test.files.samples import POINTS, UTM
from view_path_planner.errors import InputError
from view_path_planner.files.point_cloud2 import decode_cloud


def cloud(points, step=16, offset=0, layout="<3f", height=1, padding=0, **changes):
    size, width = struct.calcsize(layout) // 3, len(points) // height
    data = bytearray(b"\xff" * height * (width * step + padding))
    for index, point in enumerate(points):
        struct.pack_into(layout, data, index * step + index // width * padding + offset, *point)
    fields = [
        SimpleNamespace(name=name, offset=offset + i * size, datatype={4: 7, 8: 8}[size])
        for i, name in enumerate("xyz")
    ]
    parts = {"height": height, "width": width, "fields": fields, "is_bigendian": ">" in layout}
    parts |= {"point_step": step, "row_step": width * step + padding, "is_dense": True}
    return SimpleNamespace(**(parts | {"data": array.array("B", data)} | changes))


@pytest.mark.parametrize(
    "layout",
    [
        *({"step": step} for step in (12, 16, 18, 22, 26, 32, 48)),
        {"step": 22, "offset": 3},
        {"layout": ">3f"},
        {"height": 3, "padding": 10},
        *({"height": 3, "row_step": wrong} for wrong in (0, 4, 10_000)),
    ],
    ids=str,
)
def test_drivers_layouts(layout):
    assert np.array_equal(decode_cloud(cloud(POINTS, **layout)), np.float32(POINTS))


def test_doubles_keep_their_precision():
    assert np.array_equal(decode_cloud(cloud(UTM, step=25, offset=1, layout="<3d")), UTM)


def test_invalid_points_are_dropped_though_the_cloud_is_marked_dense():
    points = [(np.nan, 1, 1), (0, 0, 0), (1, -np.inf, 1), (0, 0, 2)]
    assert decode_cloud(cloud(points)).tolist() == [[0, 0, 2]]


def test_an_empty_cloud_needs_no_fields():
    assert decode_cloud(cloud(POINTS, width=0, fields=[], data=b"")).shape == (0, 3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"data": bytes(100)}, "truncated"),
        ({"fields": []}, "no field x"),
        ({"point_step": 0}, "beyond its point_step"),
        ({"width": 4_000_000_000}, "the limit is"),
    ],
)
def test_a_broken_cloud_is_refused_with_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        decode_cloud(cloud(POINTS, **changes))
