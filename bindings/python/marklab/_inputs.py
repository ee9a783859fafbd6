"""Python's values as the engine takes them."""
import datetime
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _matrices

Floats = NDArray[np.float64]
Column = tuple[str, Floats, list[str]]

# From this size on, a float cannot tell every whole number from the next.
_LEAST_LONG_INTEGER = 2**53

_OPTIONS_THAT_NAME_COLUMNS = ("x", "y", "z", "mark", "against", "where", "by", "id", "group", "subject", "block",
                              "intensity", "null_model", "size")


def _is_missing(value: Any) -> bool:
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except TypeError:  # pandas.NA refuses to be a truth value.
        return True


def _is_list(value: Any) -> bool:
    # Where pandas 1 gives strings as a NumPy array, pandas 3 gives an array of its own.
    return isinstance(value, (list, tuple, np.ndarray)) or getattr(value, "ndim", None) == 1


def _vector(values: Any, name: str) -> NDArray[Any]:
    dtype: Any = getattr(values, "dtype", None)
    levels = getattr(dtype, "categories", None)
    if dtype is not None and not isinstance(dtype, np.dtype):
        # Otherwise a missing value makes pandas turn whole numbers into floats, which renames or rounds them.
        values = list(values) if getattr(dtype if levels is None else levels.dtype, "kind", "O") in "iu" else values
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
    try:
        "".join(codes).encode()
    except UnicodeEncodeError as error:
        raise ValueError(f"{name} holds text that is not valid Unicode: {error.reason}") from None
    return np.array(coded, dtype=np.float64), list(codes)


def _has_long_integers(array: NDArray[Any]) -> bool:
    if array.dtype.kind in "iu":
        return max(int(array.max()), -int(array.min())) >= _LEAST_LONG_INTEGER
    if array.dtype.kind != "O":
        return False
    present = [value for value in array if not _is_missing(value)]
    return all(isinstance(value, (int, np.integer)) for value in present) and any(
        abs(int(value)) >= _LEAST_LONG_INTEGER for value in present)


def mark_column(name: str, values: Any) -> Column:
    place = f"the mark {name!r}"
    array = _vector(values, place)
    words = array.dtype.kind in "OUSTb" and all(
        _is_missing(value) or isinstance(value, (str, bytes, bool, np.bool_)) for value in array)
    if words or str(getattr(values, "dtype", "")) == "category" or _has_long_integers(array):
        return (name, *categories(array, place))
    return name, numbers(array, place), []


def columns(table: Any) -> list[Column]:
    several = isinstance(table, Mapping) or hasattr(table, "columns")
    named = table.items() if several else [(getattr(table, "name", None) or "marks", table)]
    return [mark_column(str(name), values) for name, values in named]


def _is_named(column: object, options: Mapping[str, Any]) -> bool:
    """Whether an option names the column, alone or within a formula or a condition."""
    given: list[Any] = [options.get(name) for name in _OPTIONS_THAT_NAME_COLUMNS]
    texts = [each for value in given for each in (value if _is_list(value) else [value])]
    word = re.compile(rf"(?<![\w.]){re.escape(str(column))}(?![\w.])", re.IGNORECASE)
    return any(isinstance(text, str) and word.search(text) for text in texts)


def _dates_as_text(values: Any) -> Any:
    array = _vector(values, "a column")
    if array.dtype.kind == "M":
        return [None if np.isnat(value) else np.datetime_as_string(value, unit="auto") for value in array]
    if all(_is_missing(value) or isinstance(value, datetime.date) for value in array):
        return [None if _is_missing(value) else str(value) for value in array]
    return values


def usable_columns(table: Any, options: Mapping[str, Any]) -> list[Column]:
    """A column of dates, lists, geometries or the like is left out, unless an option names it."""
    if not isinstance(table, Mapping) and not hasattr(table, "columns"):
        return columns(table)
    found = []
    for name, values in table.items():
        try:
            found.append(mark_column(str(name), values))
        except (TypeError, ValueError):
            if _is_named(name, options):
                found.append(mark_column(str(name), _dates_as_text(values)))
    return found or columns(table)


def _index_column(table: Any, found: list[Column]) -> list[Column]:
    """A data frame's index, which may name its points, unless a column has the same name or the same values."""
    if not hasattr(table, "columns") or getattr(getattr(table, "index", None), "nlevels", 0) != 1:
        return []
    try:
        name, values, texts = mark_column(str(table.index.name or "index"), table.index)
    except ValueError:
        return []
    for other_name, other_values, other_texts in found:
        if other_name == name or (set(other_texts) == set(texts) and set(other_values) == set(values)):
            return []
    return [(name, values, texts)]


def _marks_of_frame(frame: Any, options: dict[str, Any]) -> Any:
    """Takes the points' names from the column marks_id, and leaves out the unused columns that hold no numbers."""
    if not hasattr(frame, "dtypes") or not hasattr(frame, "columns"):
        return frame
    if isinstance(options.get("marks_id"), str) and options["marks_id"] in frame.columns:
        frame = frame.set_index(options.pop("marks_id"))
    as_marks = {"mark": options.get("mark"), "against": options.get("against")}
    kept = [dtype.kind in "iufb" or _is_named(name, as_marks) for name, dtype in frame.dtypes.items()]
    return frame.loc[:, kept] if any(kept) and not all(kept) else frame


def segments(given: Any) -> Floats:
    if isinstance(given, Mapping) or hasattr(given, "columns"):
        if not {"x0", "y0", "x1", "y1"} <= set(given):
            raise ValueError("a table of segments needs the columns x0, y0, x1 and y1")
        given = np.ma.column_stack([given[name] for name in ("x0", "y0", "x1", "y1")])
    ends = _matrices.unmasked(given).astype(np.float64)
    if ends.size == 0:
        raise ValueError("the network is empty: it has no lines")
    if ends.shape[1:] not in ((4,), (2, 2)):
        raise ValueError(f"network should have a row (x0, y0, x1, y1) for each segment, but has the shape {ends.shape}")
    return ends.reshape(-1, 4)


def window(given: Any) -> tuple[str, list[Floats]]:
    if isinstance(given, (str, os.PathLike)):
        return os.fspath(given), []
    try:
        if _is_list(given):
            given = list(given)  # In pandas 3, series[0] looks for the label 0, and never for the first value.
        if np.ndim(given[0]) == 0:
            return ",".join(repr(float(limit)) for limit in given), []
        rings = [_matrices.unmasked(ring).astype(np.float64)
                 for ring in ([given] if np.ndim(given[0]) == 1 else given)]
        if all(ring.ndim == 2 and ring.shape[1] == 2 for ring in rings):
            return "", rings
    except (TypeError, LookupError, ValueError):
        pass
    raise ValueError("window should be (x0, x1, y0, y1), vertices of shape (n, 2), a list of such rings, "
                     "a polygon file, 'bbox' or 'hull'")


def _raster(name: str, path: Any) -> str:
    if not isinstance(path, (str, os.PathLike)):
        raise ValueError(f"the covariate {name!r} should be the path of an ASCII grid or a GeoTIFF")
    return f"{name}={os.fspath(path)}"


def is_data(x: Any, y: Any, options: Mapping[str, Any]) -> bool:
    """Whether the first argument stands in place of `data`, and not for the x coordinates or their column."""
    is_table = isinstance(x, (str, os.PathLike, Mapping)) or hasattr(x, "columns")
    return _matrices.is_anndata(x) or (is_table and y is None and options.get("data") is None)


def pattern(x: Any, y: Any, marks: Any, outline: Any,
            given: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Parts what is given into options, and data in memory."""
    options = {name: value for name, value in given.items() if value is not None}
    data: dict[str, Any] = {}
    if is_data(x, y, options):
        x, options["data"] = None, x
    if _matrices.is_sparse(marks):
        marks, options["marks_from"] = None, marks
    if "data" in options:
        options["mark"] = options.get("mark", marks)
    if not isinstance(options.get("marks_from", ""), (str, os.PathLike)):
        data["matrix"] = _matrices.second_table(_marks_of_frame(options.pop("marks_from"), options), options)
    if _matrices.is_anndata(annotated := options.get("data", "")):
        if "matrix" not in data and "marks_from" not in options and (annotated.X is not None or "matrix" in options):
            data["matrix"] = _matrices.annotated_matrix(annotated, options, by_name=False)
        options["data"] = _matrices.annotated_points(annotated, options.pop("obsm", None), x is None or y is None)
    if "data" in options:
        options.update({"x": x, "y": y})
        if not isinstance(options["data"], (str, os.PathLike)):
            table = options.pop("data")
            data["columns"] = usable_columns(table, options)
            if "matrix" in data or "marks_from" in options:
                data["columns"] += _index_column(table, data["columns"])
    else:
        data.update(x=numbers(x, "x"), y=numbers(y, "y"), columns=[])
        if marks is not None:
            data["columns"] = usable_columns(marks, options) if "mark" in options else columns(marks)
        if "z" in options:
            data["z"] = numbers(options.pop("z"), "z")
        second = options.get("against", "")
        if not isinstance(second, str) and not (isinstance(second, (list, tuple)) and isinstance(second[0], str)):
            several = isinstance(second, Mapping) or hasattr(second, "columns")
            added = columns(second if several else {"against": second})
            data["columns"] += added
            options["against"] = [column[0] for column in added]
    if not isinstance(options.get("network", ""), (str, os.PathLike)):
        data["segments"] = segments(options.pop("network"))
    if outline is not None:
        text, data["rings"] = window(outline)
        options["window"] = text or None
    if not isinstance(options.get("intensity", ""), str):
        data["intensity"] = numbers(options.pop("intensity"), "intensity")
    if isinstance(options.get("covariate"), Mapping):
        options["covariate"] = [_raster(name, path) for name, path in options["covariate"].items()]
    if "groups" in options:
        data["groups"] = categories(options.pop("groups"), "groups")[0]
    return options, data


def arguments(given: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [(name, os.fspath(each) if isinstance(each, os.PathLike) else str(each))
            for name, value in given.items() if value is not None
            for each in (value if _is_list(value) else [value])]
