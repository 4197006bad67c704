"""LiDAR odometry with loop closure."""
import warnings
from dataclasses import dataclass, field
from typing import Any, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._values import TRAJECTORY_COLUMNS, Array, assignments, checked, table

_SCAN_COLUMNS = 5
_IMU_COLUMNS = 7
_LATEST_S = 4e9


@dataclass(frozen=True, eq=False)
class Odometry:
    """The LiDAR's path, with a pose for each scan that could be used. The world starts at the first."""

    estimate: Array = field(repr=False)
    """By the odometry alone."""
    corrected: Array = field(repr=False)
    """With loops closed."""
    map: Array = field(repr=False)
    """Rows of x, y, z: the centres of occupied cells."""
    closures: int


def odometry(scans: Sequence[ArrayLike], times: ArrayLike, imu: ArrayLike | None = None, *,
             T_imu_lidar: ArrayLike | None = None, **overrides: Any) -> Odometry:
    """Localizes and maps, as `myotis replay` does. Other Python threads run meanwhile, and Ctrl-C ends it.

    A scan has rows of x, y, z, and may have the intensity and then the point's time as further columns. `times` has a
    stamp for each scan. `scans` is read more than once, so a sequence that loads them on demand will do. `imu` has rows
    of time, gx, gy, gz, ax, ay, az. Its units, clock and mount are found from the motion; the 4×4 `T_imu_lidar` is a
    first guess. `overrides` are replay's settings, as in `localization="lidar"`.
    """
    stamps = checked("times", times, (len(scans),))
    samples = np.empty((0, _IMU_COLUMNS)) if imu is None else checked("imu", imu, (None, _IMU_COLUMNS))
    if (abs(np.r_[stamps, samples[:, 0]]) > _LATEST_S).any():
        raise _core.InputError("the times are too large; give seconds")
    mount = None if T_imu_lidar is None else _rigid_motion(T_imu_lidar).ravel().tolist()
    estimate, corrected, cells, closures, doubts = _core.odometry(
        lambda index: _padded(f"scans[{index}]", scans[index]).tobytes(), stamps.tolist(), samples.tobytes(), mount,
        assignments(overrides))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return Odometry(table(estimate, TRAJECTORY_COLUMNS), table(corrected, TRAJECTORY_COLUMNS), table(cells, 3),
                    closures)


def _padded(name: str, scan: ArrayLike) -> Array:
    rows = checked(name, scan, (None, None), finite=False)
    if not 3 <= rows.shape[1] <= _SCAN_COLUMNS:
        raise _core.InputError(f"{name} has {rows.shape[1]} columns; give x, y, z, and perhaps intensity and time")
    return np.pad(rows, ((0, 0), (0, _SCAN_COLUMNS - rows.shape[1])), constant_values=np.nan)


def _rigid_motion(value: ArrayLike) -> Array:
    matrix = checked("T_imu_lidar", value, (4, 4))
    rotation = matrix[:3, :3]
    is_rotation = np.allclose(rotation @ rotation.T, np.eye(3), atol=1e-3) and np.linalg.det(rotation) > 0
    if not is_rotation or not np.allclose(matrix[3], [0, 0, 0, 1]):
        raise _core.InputError("T_imu_lidar is no rigid motion; give a rotation, with the translation to its right")
    return matrix
