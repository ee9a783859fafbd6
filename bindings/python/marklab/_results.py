"""Calls the engine, and turns its answers into Python's values."""
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _engine, _inputs


class FailedTest(NamedTuple):
    """A test that could not be made. If a whole group of `by` could not be analysed, it has only group and reason."""

    group: str
    mark: str
    statistic: str
    weighting: str
    reason: str


class Columns(dict[str, NDArray[Any]]):
    """A table, as a dict of arrays. Its attributes say how it was made, as those of a Result do."""

    version: str
    seed: int | None
    settings: dict[str, str]
    untested: list[FailedTest]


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
    """The tests of one pattern, by mark, statistic and weighting. It prints as the findings in plain words.

    `settings` has each option that was used, with the value that it stood for. `untested` has the tests that failed.
    `model` has what was fitted to the points: parents or variance, scale, and the coefficients of the log intensity.
    """

    points: int
    intensity_bandwidth: float
    smoothing_bandwidth: float
    tests: list[CurveTest]
    warnings: list[str]
    text: str
    version: str = ""
    seed: int | None = None
    settings: dict[str, str] = field(default_factory=dict)
    untested: list[FailedTest] = field(default_factory=list)
    model: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True, eq=False, repr=False)
class Inspection:
    """What marklab makes of some data. It prints as `marklab inspect` does.

    `layout` names the known export that the data are, or is None. `columns` is a table with a row for each column of
    the data. `errors` has the messages with which a test would stop.
    """

    format: str
    layout: str | None
    rows: int
    columns: Columns
    coordinates: list[str]
    warnings: list[str]
    errors: list[str]
    next_command: str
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
        found = {group: replace(Result(**fields), tests=[CurveTest(**test) for test in fields["tests"]],
                                untested=[FailedTest(*test) for test in fields["untested"]])
                 for group, fields in self.patterns}
        return found.get("", found) if found else self.columns

    def inspection(self) -> Inspection:
        facts, self.columns.settings = self.columns.settings, {}
        return Inspection(format=facts["format"], layout=facts["layout"] or None, rows=int(facts["rows"]),
                          columns=self.columns, coordinates=facts["coordinates"].splitlines(),
                          warnings=facts["warnings"].splitlines(), errors=facts["errors"].splitlines(),
                          next_command=facts["next_command"], text=self.text)


def as_columns(columns: dict[str, Any], messages: list[str], made: dict[str, Any], depth: int = 3) -> Columns:
    for message in messages:
        warnings.warn(message, stacklevel=depth)
    table = Columns({name: np.asarray(values) for name, values in columns.items()})
    table.version, table.seed, table.settings = made["version"], made["seed"], made["settings"]
    table.untested = [FailedTest(*test) for test in made["untested"]]
    return table


def call(name: str, options: Mapping[str, object], data: dict[str, Any] | None = None) -> Answer:
    text, table, patterns = _engine.command(name, _inputs.arguments({**options, "front": "Python"}), data or {})
    return Answer(text, as_columns(*table, depth=4), patterns)
