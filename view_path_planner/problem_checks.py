"""Turn a problem's arguments into clean arrays, or say what is wrong with them."""

from typing import Any

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.information import Information, pack

# Blocks that were once float32 are symmetric and semidefinite only to about this share.
_ROUNDING = 1e-6
_BLOCKS_AT_ONCE = 16_384


def objective(budget: Any, tradeoff: Any) -> tuple[float | None, float | None]:
    if (budget is None) == (tradeoff is None):
        raise InputError("a problem needs exactly one of budget and tradeoff")
    if budget is not None:
        if (length := _scalar("budget", budget)) < 0:
            raise InputError(f"budget must be at least 0, not {length:g}")
        return length, None
    if (weight := _scalar("tradeoff", tradeoff)) <= 0:
        raise InputError(f"tradeoff must be above 0, not {weight:g}")
    return None, weight


def prior(value: Any) -> np.ndarray:
    matrices = _numbers("prior", value)
    if matrices.shape[1:] != (3, 3) or len(matrices) == 0:
        raise InputError(f"prior must have shape (P, 3, 3) with P >= 1, not {matrices.shape}")
    if (landmark := _first(_asymmetric(matrices))) is not None:
        raise InputError(f"the prior of landmark {landmark} is not symmetric")
    if (landmark := _first(~_positive_definite(pack(matrices), 0.0))) is not None:
        raise InputError(f"the prior of landmark {landmark} is not positive definite")
    return np.ascontiguousarray(matrices)


def information(value: Any, landmark_count: int) -> Information:
    if isinstance(value, Information):
        sparse = _sparse_information(value, landmark_count)
    else:
        sparse = _dense_information(value, landmark_count)
    for start in range(0, len(sparse.blocks), _BLOCKS_AT_ONCE):
        blocks = sparse.blocks[start : start + _BLOCKS_AT_ONCE]
        doubtful = np.flatnonzero(~_positive_definite(blocks, _ROUNDING))
        if (bad := _first(blocks[doubtful].any(axis=1))) is not None:
            row = start + doubtful[bad]
            raise InputError(
                f"the information of node {sparse.nodes()[row]} about landmark "
                f"{sparse.landmarks[row]} is not positive semidefinite"
            )
    return sparse


def edges(value: Any, length_value: Any, node_count: int) -> tuple[np.ndarray, np.ndarray]:
    """Sorted by tail, then head; without repeats and loops, which no simple path can use."""
    pairs, lengths = _numbers("edges", value), _numbers("lengths", length_value)
    if pairs.size == 0:
        pairs = pairs.reshape(0, 2)
    if pairs.shape[1:] != (2,):
        raise InputError(f"edges must have shape (E, 2), not {pairs.shape}")
    if lengths.shape != (len(pairs),):
        raise InputError(f"lengths must have shape ({len(pairs)},), not {lengths.shape}")
    strangers = (pairs < 0) | (pairs >= node_count) | (pairs != np.floor(pairs))
    if (entry := _first(strangers.ravel())) is not None:
        raise InputError(
            f"edges[{entry // 2}] names node {pairs.flat[entry]:g}, "
            f"but the nodes are 0 to {node_count - 1}"
        )
    if (edge := _first(lengths < 0)) is not None:
        raise InputError(f"lengths[{edge}] is negative: {lengths[edge]:g}")
    keys = (pairs[:, 0] * node_count + pairs[:, 1]).astype(np.int64)
    order = np.argsort(keys, kind="stable")
    pairs, lengths = pairs.take(order, axis=0).astype(np.int64), lengths[order]
    repeats = np.diff(keys[order], prepend=-1) == 0
    if (edge := _first(repeats & (np.diff(lengths, prepend=0) != 0))) is not None:
        raise InputError(f"edges lists {pairs[edge].tolist()} twice, with different lengths")
    keep = ~repeats & (pairs[:, 0] != pairs[:, 1])
    return pairs.compress(keep, axis=0), lengths[keep]


def end(name: str, value: Any, node_count: int) -> int:
    node = _scalar(name, value)
    if not node.is_integer() or not -1 <= node < node_count:
        raise InputError(f"{name} must be a node from 0 to {node_count - 1} or -1, not {node:g}")
    return int(node)


def coordinates(name: str, value: Any, count: int) -> np.ndarray | None:
    if value is None:
        return None
    array = _numbers(name, value)
    if array.shape != (count, 3):
        raise InputError(f"{name} must have shape ({count}, 3), not {array.shape}")
    return array


def _dense_information(value: Any, landmark_count: int) -> Information:
    dense = _numbers("information", value)
    if dense.shape[1:] != (landmark_count, 3, 3) or len(dense) == 0:
        raise InputError(
            f"information must have shape (N, {landmark_count}, 3, 3) with N >= 1 "
            f"to match the prior, not {dense.shape}"
        )
    step = max(1, _BLOCKS_AT_ONCE // landmark_count)
    for start in range(0, len(dense), step):
        if (bad := _first(_asymmetric(dense[start : start + step].reshape(-1, 3, 3)))) is not None:
            raise InputError(
                f"the information of node {start + bad // landmark_count} about landmark "
                f"{bad % landmark_count} is not symmetric, so not positive semidefinite"
            )
    return Information.from_dense(dense)


def _sparse_information(value: Information, landmark_count: int) -> Information:
    offsets = np.ascontiguousarray(value.offsets, dtype=np.int64)
    landmarks = np.ascontiguousarray(value.landmarks, dtype=np.int32)
    blocks = np.ascontiguousarray(_numbers("information.blocks", value.blocks))
    if landmarks.ndim != 1 or blocks.shape != (len(landmarks), 6):
        raise InputError("information must have landmarks of shape (K,) and blocks of (K, 6)")
    if offsets.ndim != 1 or len(offsets) < 2 or np.any(np.diff(offsets) < 0):
        raise InputError("information.offsets must rise, and have one entry more than the nodes")
    if (offsets[0], offsets[-1]) != (0, len(blocks)):
        raise InputError(f"information.offsets must run from 0 to {len(blocks)}")
    if np.any((landmarks < 0) | (landmarks >= landmark_count)):
        raise InputError(f"information.landmarks must be from 0 to {landmark_count - 1}")
    sparse = Information(offsets, landmarks, blocks)
    if np.any(np.diff(sparse.nodes() * landmark_count + landmarks) <= 0):
        raise InputError("information.landmarks must rise within each node")
    return sparse


def _numbers(name: str, value: Any) -> np.ndarray:
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} has rows of different shapes") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} must hold real numbers, not {array.dtype.name}")
    if not np.isfinite(array).all():
        where = np.argwhere(~np.isfinite(array))[0].tolist() if array.ndim else ""
        raise InputError(f"{name}{where} is NaN or infinite")
    return array.astype(np.float64, copy=False)


def _scalar(name: str, value: Any) -> float:
    array = _numbers(name, value)
    if array.size != 1:
        raise InputError(f"{name} must be one number, not an array of shape {array.shape}")
    return float(array.item())


def _asymmetric(matrices: np.ndarray) -> np.ndarray:
    flat = matrices.reshape(-1, 9).T
    skew = abs(flat[1] - flat[3]) + abs(flat[2] - flat[6]) + abs(flat[5] - flat[7])
    return skew > _ROUNDING * (abs(flat[0]) + abs(flat[4]) + abs(flat[8]))


def _positive_definite(blocks: np.ndarray, slack: float) -> np.ndarray:
    """Whether all three pivots of block + slack * trace * I are positive."""
    xx, xy, xz, yy, yz, zz = np.ascontiguousarray(blocks.T)
    shift = slack * (xx + yy + zz)
    with np.errstate(all="ignore"):
        first = xx + shift
        second = yy + shift - xy * (xy / first)
        mixed = yz - xy * (xz / first)
        third = zz + shift - xz * (xz / first) - mixed * (mixed / second)
    return (first > 0) & (second > 0) & (third > 0)


def _first(flags: Any) -> int | None:
    return int(np.argmax(flags)) if flags.any() else None
