import io
import zipfile

import numpy as np
import pytest

from test.files.samples import write
from test.solve.small_problems import small_problem
from view_path_planner.errors import InputError
from view_path_planner.files import problems
from view_path_planner.files.problems import load_problem, save_problem


@pytest.fixture
def arrays(tmp_path):
    save_problem(small_problem(0), tmp_path / "p.npz")
    return dict(np.load(tmp_path / "p.npz"))


@pytest.mark.parametrize("seed", range(6))
def test_a_problem_survives_saving(tmp_path, monkeypatch, seed):
    if sparse := seed % 2:
        monkeypatch.setattr(problems, "_MAX_DENSE_BYTES", 0)
    save_problem(problem := small_problem(seed), tmp_path / "p.npz")
    assert ("information" not in np.load(tmp_path / "p.npz")) == sparse
    np.testing.assert_equal(vars(load_problem(tmp_path / "p.npz")), vars(problem))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"prior": None}, "lacks prior"),
        ({"criterion": "volume"}, "criterion must be"),
        ({"edges": np.array([{}], dtype=object)}, "edges holds pickled"),
        ({"format_version": 2}, "format_version is 2"),
    ],
)
def test_a_malformed_problem_is_refused(tmp_path, arrays, changes, cause):
    kept = {key: value for key, value in (arrays | changes).items() if value is not None}
    np.savez(tmp_path / "bad.npz", **kept)
    with pytest.raises(InputError, match=cause):
        load_problem(tmp_path / "bad.npz")


def test_a_cut_file_is_refused(tmp_path, arrays):
    with pytest.raises(InputError, match="cut short"):
        load_problem(write(file := tmp_path / "p.npz", file.read_bytes()[:-50]))


def test_a_shape_is_checked_before_it_is_allocated(tmp_path):
    header = io.BytesIO()
    claim = {"descr": "<f8", "fortran_order": False, "shape": (10**7, 10**5, 3, 3)}
    np.lib.format.write_array_header_1_0(header, claim)
    with zipfile.ZipFile(tmp_path / "p.npz", "w") as archive:
        archive.writestr("information.npy", header.getvalue())
    with pytest.raises(InputError, match="less than its shape"):
        load_problem(tmp_path / "p.npz")
