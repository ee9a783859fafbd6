"""Python's values as the engine takes them."""
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def _is_missing(value: Any) -> bool:
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except TypeError:  # pandas.NA refuses to be a truth value.
        return True


def _vector(values: Any, name: str) -> NDArray[Any]:
    # As objects, lest NumPy turn a nan among strings into the category "nan".
    array = np.asarray(values, dtype=object if isinstance(values, (list, tuple)) else None)
    if array.ndim != 1 or len(array) == 0:
        raise ValueError(f"{name} should have one value for each point, but has the shape {array.shape}")
    if isinstance(values, np.ma.MaskedArray):
        array = array.astype(object)
        array[values.mask] = None
    return array


def numbers(values: Any, name: str) -> Floats:
    array = _vector(values, name)
    if array.dtype.kind in "iufb":
        return array.astype(np.float64)
    for row, value in enumerate(array, 1):
        if not _is_missing(value) and not isinstance(value, (int, float, np.integer, np.floating)):
            raise ValueError(f"{name}, row {row}: {value!r} is not a number")
    return np.array([np.nan if _is_missing(value) else value for value in array], dtype=np.float64)


def categories(values: Any, name: str) -> tuple[Floats, list[str]]:
    codes: dict[str, int] = {}
    coded = [np.nan if _is_missing(value) else
             codes.setdefault(value.decode() if isinstance(value, bytes) else str(value), len(codes))
             for value in _vector(values, name)]
    return np.array(coded, dtype=np.float64), list(codes)


def mark_column(name: str, values: Any) -> tuple[str, Floats, list[str]]:
    place = f"the mark {name!r}"
    array = _vector(values, place)
    words = array.dtype.kind in "OUSb" and all(
        _is_missing(value) or isinstance(value, (str, bytes, bool, np.bool_)) for value in array)
    if words or str(getattr(values, "dtype", "")) == "category":
        return (name, *categories(array, place))
    return name, numbers(array, place), []


def window(given: Any) -> tuple[str, list[Floats]]:
    if isinstance(given, (str, os.PathLike)):
        return os.fspath(given), []
    try:
        if np.ndim(given[0]) == 0:
            return ",".join(repr(float(limit)) for limit in given), []
        rings = [np.asarray(ring, dtype=np.float64) for ring in ([given] if np.ndim(given[0]) == 1 else given)]
        if all(ring.ndim == 2 and ring.shape[1] == 2 for ring in rings):
            return "", rings
    except (TypeError, LookupError, ValueError):
        pass
    raise ValueError("window should be (x0, x1, y0, y1), vertices of shape (n, 2), a list of such rings, "
                     "a polygon file, 'bbox' or 'hull'")


def options(given: Mapping[str, object]) -> dict[str, str]:
    return {name: ",".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)
            for name, value in given.items() if value is not None}
