"""Tests and power studies for marked point patterns.

Bad input raises ValueError. Other threads run while marklab works, and Ctrl-C stops it.
"""
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engine, _inputs

__all__ = ["CurveTest", "Result", "mark_test", "read_study", "run_study"]
__version__ = _engine.version()

_Path = str | os.PathLike[str]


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


def mark_test(x: ArrayLike, y: ArrayLike, marks: ArrayLike | Mapping[str, ArrayLike],
              window: ArrayLike | Sequence[ArrayLike] | _Path, *, intensity: ArrayLike | str | None = None,
              groups: ArrayLike | None = None, **options: object) -> Result:
    """Tests whether the marks depend on the distance between points.

    marks: numbers or strings (categories); several go in a dict or a data frame. nan and None are missing.
    window: (x0, x1, y0, y1), a polygon's vertices, a list of such rings, a polygon file, "bbox" or "hull".
    intensity: "kernel", "voronoi", or its values at the points.
    groups: shuffle the marks only among points with the same value.
    options: the analysis options, such as statistic="variogram" or r_max=25, and seed, threads, outside,
        window_scale and keep_permuted.
    """
    given: Any = marks
    several = isinstance(marks, Mapping) or hasattr(marks, "columns")
    columns = given.items() if several else [(getattr(marks, "name", None) or "marks", marks)]
    if isinstance(intensity, str):
        options["intensity"], intensity = intensity, None
    fields = _engine.mark_test(
        _inputs.numbers(x, "x"), _inputs.numbers(y, "y"),
        [_inputs.mark_column(str(name), values) for name, values in columns], *_inputs.window(window),
        np.empty(0) if intensity is None else _inputs.numbers(intensity, "intensity"),
        np.empty(0) if groups is None else _inputs.categories(groups, "groups")[0], _inputs.options(options))
    for message in fields["warnings"]:
        warnings.warn(message, stacklevel=2)
    fields["tests"] = [CurveTest(**test) for test in fields["tests"]]
    return Result(**fields)


def run_study(study: _Path, out: _Path, *, replicates: int | None = None, seed: int | None = None,
              threads: int | None = None, force: bool = False) -> dict[str, NDArray[Any]]:
    """Runs what the results file `out` lacks of a study, and returns its summary as read_study does."""
    options = _inputs.options({"replicates": replicates, "seed": seed, "threads": threads, "force": force})
    return _columns(*_engine.run_study(os.fspath(study), os.fspath(out), options))


def read_study(path: _Path, table: str = "summary") -> dict[str, NDArray[Any]]:
    """Reads a results file into columns, which pandas.DataFrame takes.

    The table "summary" has a row for each rate, and "tests" one for each test of each replicate.
    """
    return _columns(*_engine.read_study(os.fspath(path), table))


def _columns(columns: dict[str, Any], messages: list[str]) -> dict[str, NDArray[Any]]:
    for message in messages:
        warnings.warn(message, stacklevel=3)
    return {name: np.asarray(values) for name, values in columns.items()}
