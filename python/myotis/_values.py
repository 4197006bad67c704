"""Checks and converts the values that cross to and from the extension module."""
import json
import os
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import InputError

Array = NDArray[np.float64]
PathName = str | os.PathLike[str]
TRAJECTORY_COLUMNS = 8


def table(data: bytearray, columns: int) -> Array:
    return np.frombuffer(data, np.float64).reshape(-1, columns)


def checked(name: str, value: ArrayLike, shape: tuple[int | None, ...], finite: bool = True) -> Array:
    """`value` as an array of `shape`, in which None stands for any length."""
    try:
        array = np.asarray(value, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is no array of numbers ({error})") from None
    if array.ndim != len(shape) or any(size not in (None, given) for size, given in zip(shape, array.shape)):
        raise InputError(f"{name} has the shape {array.shape}; give one of {shape}".replace("None", "N"))
    if finite and not np.isfinite(array).all():
        raise InputError(f"{name} has numbers that are not finite; leave those out")
    return array


def assignments(overrides: Mapping[str, Any], prefix: str = "") -> list[str]:
    """As for --set. A dictionary changes only the keys that it names."""
    lines = []
    for key, value in overrides.items():
        if isinstance(value, Mapping):
            lines += assignments(value, f"{prefix}{key}.")
        else:
            lines.append(f"{prefix}{key}={json.dumps(value, default=_plain, ensure_ascii=False)}")
    return lines


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise InputError(f"{value!r} cannot be a key's value; give a number, a text, a list or a dictionary")
