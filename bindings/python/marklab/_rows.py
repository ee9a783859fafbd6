"""Chooses and splits the rows of a table, which is a dict of arrays. Plots use this, so that they need no pandas."""
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Rows = Mapping[str, NDArray[Any]]

# A message lists no more than this many of a column's values.
_MOST_LISTED = 10


def row_count(rows: Rows) -> int:
    return len(next(iter(rows.values()), ()))


def subset(rows: Rows, kept: Any) -> Rows:
    return {name: values[kept] for name, values in rows.items()}


def _keys(values: NDArray[Any]) -> list[Any]:
    """A study's parameter is nan in a scenario that lacks it. As None, those rows compare equal."""
    return [None if value != value else value for value in values.tolist()]


def distinct(values: NDArray[Any]) -> list[Any]:
    return list(dict.fromkeys(_keys(values)))


def varying(rows: Rows, names: Iterable[str]) -> list[str]:
    return [name for name in names if name in rows and len(distinct(rows[name])) > 1]


def _places(rows: Rows, names: Iterable[str]) -> list[NDArray[Any]]:
    """Returns the rows' indices for each combination of values in those columns, in order of first appearance.

    A column that the table lacks is passed over, as `group` is if there are no subsets.
    """
    columns = [rows[name] for name in names if name in rows]
    # A table of curves can have millions of rows, but they come in long runs, so the loop visits only the runs.
    is_start = np.arange(row_count(rows)) == 0
    for values in columns:
        is_start[1:] |= values[1:] != values[:-1]
    starts = np.flatnonzero(is_start)
    runs: dict[tuple[Any, ...], list[NDArray[Any]]] = {}
    for start, end, *key in zip(starts, [*starts[1:], len(is_start)], *(_keys(each[starts]) for each in columns)):
        runs.setdefault(tuple(key), []).append(np.arange(start, end))
    return [np.concatenate(parts) for parts in runs.values()]


def split(rows: Rows, names: Iterable[str]) -> list[Rows]:
    return [subset(rows, part) for part in _places(rows, names)]


def first_of_each(rows: Rows, names: Iterable[str]) -> Rows:
    return subset(rows, [part[0] for part in _places(rows, names)])


def joined(parts: Sequence[Rows]) -> dict[str, NDArray[Any]]:
    filled = [part for part in parts if row_count(part) > 0] or parts
    return {name: np.concatenate([part[name] for part in filled]) for name in filled[0]} if filled else {}


def with_constants(constants: Mapping[str, Any], rows: Rows) -> Rows:
    """Returns the table with a column in front for each constant. Such a column takes no memory."""
    return {**{name: np.broadcast_to(value, row_count(rows)) for name, value in constants.items()}, **rows}


def chosen(rows: Rows, wanted: Mapping[str, Any]) -> Rows:
    """Keeps the rows that have the wanted value, or one of the wanted values, in each named column."""
    for name, value in wanted.items():
        if value is None or row_count(rows) == 0:
            continue
        if name not in rows:
            raise ValueError(f"plot cannot choose rows by {name!r}. The columns are: {', '.join(rows)}")
        values = set(np.ravel(value).tolist())
        kept = np.array([key in values for key in _keys(rows[name])])
        if not kept.any():
            present = distinct(rows[name])
            listed = ", ".join(map(repr, present[:_MOST_LISTED])) + (", ..." if len(present) > _MOST_LISTED else "")
            raise ValueError(f"there is nothing to plot for {name}={value!r}. The values are: {listed}")
        rows = subset(rows, kept)
    return rows


def describe(rows: Rows, names: Iterable[str]) -> str:
    """Names the first row by its values in those columns, as in "slope, trees = 100"."""
    firsts = [(name, rows[name][0].item()) for name in names if name in rows]
    return ", ".join(value if isinstance(value, str) else f"{name} = {value:g}"
                     for name, value in firsts if value != "" and value == value)
