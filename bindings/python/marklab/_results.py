"""Calls the engine, and turns its answers into Python's values."""
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _inputs

Columns = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class CurveTest:
    """One mark's statistic in one weighting. Curves are nan where they are undefined.

    A departure is (from, to, "above" or "below"). `permuted` has a row for each permutation, if they were kept.
    """

    mark: str
    statistic: str
    weighting: str
    p_value: float
    p_adjusted: float
    p_fdr: float
    rejected: bool
    departures: list[tuple[float, float, str]]
    r: NDArray[np.float64] = field(repr=False)
    observed: NDArray[np.float64] = field(repr=False)
    central: NDArray[np.float64] = field(repr=False)
    lower: NDArray[np.float64] = field(repr=False)
    upper: NDArray[np.float64] = field(repr=False)
    permuted: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The tests of one pattern, by mark, statistic and weighting. It prints as the findings in plain words."""

    points: int
    intensity_bandwidth: float
    smoothing_bandwidth: float
    tests: list[CurveTest]
    warnings: list[str]
    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Answer:
    text: str
    columns: Columns
    patterns: list[tuple[str, dict[str, Any]]]

    def results(self) -> Any:
        """A Result, or a dict of them by group."""
        found = {group: replace(Result(**fields), tests=[CurveTest(**test) for test in fields["tests"]])
                 for group, fields in self.patterns}
        return found.get("", found) if found else self.columns


def as_columns(columns: dict[str, Any], messages: list[str], depth: int = 3) -> Columns:
    for message in messages:
        warnings.warn(message, stacklevel=depth)
    return {name: np.asarray(values) for name, values in columns.items()}


def call(name: str, options: Mapping[str, object], data: dict[str, Any] | None = None) -> Answer:
    text, table, patterns = _engine.command(name, _inputs.arguments({**options, "front": "Python"}), data or {})
    return Answer(text, as_columns(*table, depth=4), patterns)
