import numpy as np
import pytest

from test.files.samples import POINTS, UTM, rows, write
from view_path_planner.errors import InputError
from view_path_planner.files.clouds import read_cloud

PLAIN = rows("{x} {y} {z}\n")
COMMAS = rows("{x},{y},{z}\n")

SAME_POINTS = {
    "plain": PLAIN,
    "no final newline": PLAIN.rstrip(),
    "windows": "\ufeff" + COMMAS.replace("\n", "\r\n"),
    "old mac": COMMAS.replace("\n", "\r"),
    "utf-16": ("X\tY\tZ\n" + rows("{x}\t{y}\t{z}\n")).encode("utf-16"),
    "utf-16 without a mark": PLAIN.encode("utf-16-be"),
    "code page": ("# Mätning\n" + PLAIN).encode("cp1252"),
    "title and comments": "Survey of the tower\n\n// by x y z\n" + rows("{x} {y} {z} # ok\n\n"),
    "cloudcompare": "//X,Y,Z,R,G,B\n" + rows("{x},{y},{z},1,2,3\n"),
    "pandas index": ",x,y,z\n" + rows("{n},{x},{y},{z}\n"),
    "other order": "id,Z (m),name,Y (m),X (m)\n" + rows('{n},{z},"a, b",{y},{x}\n'),
    "units after spaces": "z [m] y [m] x [m]\n" + rows("{z} {y} {x}\n"),
    "a row of units": "id,x,y,z\n-,m,m,m\n" + rows("{n},{x},{y},{z}\n"),
    "surveyor": "Point,Northing,Easting,Elevation\n" + rows("{n},{y},{x},{z}\n"),
    "prefixes": "index,nx,ny,nz,pos.x,pos.y,pos.z\n" + rows("{n},0,0,1,{x},{y},{z}\n"),
    "labels": rows("P{n} {x} {y} {z}\n"),
    "comma and space": rows("{x}, {y}, {z},\n"),
    "decimal commas": "sep=;\nx;y;z\n" + rows("{x};{y};{z}\n").replace(".", ",") + ";;\n",
    "decimal commas and spaces": PLAIN.replace(".", ","),
    "quoted decimal commas": rows('"{x}"|"{y}"|"{z}"\n').replace(".", ",").replace("|", ","),
    "aligned by tabs": "".join(
        line.replace(" ", "\t" * (n % 2 + 1)) for n, line in enumerate(PLAIN.splitlines(True))
    ),
    "true minus": PLAIN.replace("-", "\N{MINUS SIGN}"),
    "two scans of pts": "".join(
        "6\n" + rows("{x} {y} {z} 9\n", half) for half in np.split(POINTS, 2)
    ),
    "two files joined": "".join(
        "x,y,z\n" + rows("{x},{y},{z}\n", half) for half in np.split(POINTS, 2)
    ),
    "invalid points": "x,y,z\nnan,1,2\n" + COMMAS + "0,0,0\n,,3\ninf,1,1\n",
}

REFUSED = {
    "no line holds three numbers": "x,y\n1,2\n3,4\n",
    "line 13: 'oops'": PLAIN + "1 oops 3\n",
    "line 1: 'oops'": "1 oops 3\n" + PLAIN,
    "line 13 has 2 of 3": PLAIN + "1 2\n",
    "ends within the line": rows("{x} {y} {z} 255 255\n") + "1.25 2.25 3.",
    "announces 20 points and has 12": "20\n" + PLAIN,
    "claims 9,000,000,000 points": "9000000000\n" + PLAIN,
    "first column counts the rows": rows("{n} {x} {y} {z}\n"),
    "save it with semicolons": "x,y,z\n" + COMMAS.replace(".", ","),
    "may be a decimal mark or group": "1,250;300;2,100\n1,260;310;2,110\n",
    "project them to metres": "lat,lon,alt\n55.7,13.2,40\n",
    "do not include x, y and z": "a,b,c,d\n1,2,3,4\n",
    "binary data": bytes(range(256)),
    "no usable point": "0 0 0\nnan nan nan\n",
    "line of over": "1 " * 100_000,
}


@pytest.mark.parametrize("form", SAME_POINTS)
def test_a_cloud_as_people_save_it(tmp_path, form):
    assert np.array_equal(read_cloud(write(tmp_path / "cloud.TXT", SAME_POINTS[form])), POINTS)


@pytest.mark.parametrize("cause", REFUSED)
def test_a_doubtful_table_is_refused_with_the_cause(tmp_path, cause):
    with pytest.raises(InputError, match=f"cloud.csv: .*{cause}"):
        read_cloud(write(tmp_path / "cloud.csv", REFUSED[cause]))


@pytest.mark.parametrize("marks", [",.", ".,", " ,", "'."])
def test_grouped_utm_coordinates_keep_their_millimetres(tmp_path, marks):
    text = rows("{x:,.3f};{y:,.3f};{z:,.3f}\n", UTM).translate(str.maketrans(",.", marks))
    assert np.abs(read_cloud(write(tmp_path / "utm.csv", text)) - UTM).max() < 1e-6


def test_a_bad_line_far_down_is_named_by_its_number(tmp_path):
    with pytest.raises(InputError, match="line 24002"):
        read_cloud(write(tmp_path / "long.xyz", "x y z\n" + PLAIN * 2000 + "1 2 three\n"))


def test_whole_coordinates_that_happen_to_count_are_points(tmp_path):
    file = write(tmp_path / "line.xyz", "1 0 0 255\n2 0 0 255\n3 0 0 255\n")
    assert read_cloud(file)[:, 0].tolist() == [1, 2, 3]
