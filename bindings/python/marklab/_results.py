"""The results that are not tables: the tests of a pattern, and what marklab makes of some data."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from . import _figure, _notebook, _plot_curves
from ._figure import Panel
from ._rows import Rows, chosen, joined, with_constants
# Pickles of earlier releases look for Columns and FailedTest in this module.
from ._tables import Columns, FailedTest, as_frame, failure_rows
from ._types import OneOrMore

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# These are in the order of the program's CSV.
_TEST_FIELDS = {"mark": str, "statistic": str, "weighting": str, "p_adjusted": float, "p_fdr": float, "p_value": float,
                "rejected": bool}
_CURVE_FIELDS = ("r", "observed", "central", "lower", "upper")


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

    # A plot needs the settings of the test's Result. As a field, they would show up in pandas.DataFrame(result.tests).
    _settings: ClassVar[Mapping[str, str]] = {}

    def plot(self, ax: Axes | None = None) -> Any:
        """Draw the curve and its envelope with matplotlib, on `ax` or in a figure of its own, and return the Axes."""
        return _figure.plot([self._panel({})], ax)

    def to_pandas(self) -> Any:
        """Return a pandas data frame with a row for each distance."""
        return as_frame(self._curves())

    def _curves(self) -> Rows:
        side = np.full(len(self.r), "", dtype="U5")
        for start, end, name in self.departures:
            side[(self.r >= start) & (self.r <= end)] = name
        return with_constants({name: getattr(self, name) for name in _TEST_FIELDS},
                              {**{name: getattr(self, name) for name in _CURVE_FIELDS}, "departure": side})

    def _panel(self, names: Mapping[str, str]) -> Panel:
        return _plot_curves.test_panel(with_constants(names, self._curves()), self._settings)

    def _repr_html_(self) -> str:
        return _notebook.page(_test_rows([self]), {}, [self._panel({})])


def _test_rows(tests: Sequence[CurveTest]) -> Rows:
    names = ("mark", "statistic", "weighting", "p_value", "p_adjusted", "p_fdr", "rejected")
    rows: Rows = {name: np.array([getattr(test, name) for test in tests], dtype=_TEST_FIELDS[name]) for name in names}
    departures = [", ".join(f"{side} from {start:.4g} to {end:.4g}" for start, end, side in test.departures)
                  for test in tests]
    return {**rows, "departures": np.array(departures, dtype=str)}


class _Tests:
    """What the tests of one pattern, and those of several subsets, can both do."""

    def _parts(self) -> list[tuple[dict[str, str], Result]]:
        """Returns each Result, with the columns that tell it from the others."""
        raise NotImplementedError

    def _rows(self) -> Rows:
        return joined([with_constants(names, _test_rows(result.tests)) for names, result in self._parts()])

    def _named_tests(self) -> list[tuple[dict[str, str], CurveTest]]:
        return [(names, test) for names, result in self._parts() for test in result.tests]

    def _panels(self, wanted: Mapping[str, Any]) -> list[Panel]:
        tests = self._named_tests()
        kept = chosen({**self._rows(), "place": np.arange(len(tests))}, wanted)["place"]
        return [test._panel(names) for names, test in (tests[k] for k in kept)]

    def plot(self, ax: Axes | Sequence[Axes] | None = None, *, mark: OneOrMore[str] | None = None,
             statistic: OneOrMore[str] | None = None, weighting: OneOrMore[str] | None = None,
             group: OneOrMore[str] | None = None) -> Any:
        """Draw each test's curve and envelope with matplotlib, in a panel of its own.

        Parameters
        ----------
        ax : Axes or list of Axes, optional
            Where to draw, with one Axes for each test. By default a figure is made, with up to 12 panels.
        mark, statistic, weighting : str or list of str, optional
            Draw only these tests.
        group : str or list of str, optional
            With `by`, draw only these subsets, as in group="plot = 3".

        Returns
        -------
        Axes or array of Axes
            The Axes, or an array of them if there are several panels.
        """
        wanted = {"group": group, "mark": mark, "statistic": statistic, "weighting": weighting}
        return _figure.plot(self._panels(wanted), ax)

    def to_pandas(self, curves: bool = False) -> Any:
        """Return the tests as a pandas data frame. The tests that could not be made are only in `untested`.

        Parameters
        ----------
        curves : bool, optional
            Give a row for each test and distance, with the columns of the program's CSV.

        Returns
        -------
        DataFrame
            By default it has a row for each test, with its p-values and departures.
        """
        if not curves:
            return as_frame(self._rows())
        return as_frame(joined([with_constants(names, test._curves()) for names, test in self._named_tests()]))


@dataclass(frozen=True, eq=False, repr=False)
class Result(_Tests):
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

    def _parts(self) -> list[tuple[dict[str, str], Result]]:
        return [({}, self)]

    def _repr_html_(self) -> str:
        return _notebook.page(self._rows(), failure_rows(self.untested), self._panels({}), repr(self))


class Results(_Tests, dict[str, Result]):
    """A dict with a Result for each subset of `by`, or for each variant of a study.

    Its attributes say how the results were made. `untested` also has the subsets that could not be analysed.
    """

    version: str
    seed: int | None
    settings: dict[str, str]
    untested: list[FailedTest]
    _text = ""

    def __repr__(self) -> str:
        return self._text or super().__repr__()

    def _parts(self) -> list[tuple[dict[str, str], Result]]:
        return [({"group": group}, result) for group, result in self.items()]

    def _repr_html_(self) -> str:
        return _notebook.page(self._rows(), failure_rows(self.untested), self._panels({}))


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
