"""The results that are tables. Each is a dict of arrays, whose class knows how to plot it."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _figure, _notebook, _plot_curves, _plot_maps, _plot_screens, _plot_studies
from ._figure import Panel
from ._optional import imported
from ._rows import Rows, chosen, first_of_each, row_count
from ._types import OneOrMore

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class FailedTest(NamedTuple):
    """A test that could not be made. If a whole group of `by` could not be analysed, it has only group and reason."""

    group: str
    mark: str
    statistic: str
    weighting: str
    reason: str


def failure_rows(untested: Sequence[FailedTest]) -> Rows:
    return {name: np.array([getattr(test, name) for test in untested]) for name in FailedTest._fields}


def as_frame(rows: Rows) -> Any:
    return imported("pandas").DataFrame(dict(rows), copy=True)


class Columns(dict[str, NDArray[Any]]):
    """A table, as a dict of arrays. Its attributes say how it was made, as those of a Result do."""

    version: str
    seed: int | None
    settings: dict[str, str]
    untested: list[FailedTest]

    # The engine gives every number as a float. In a data frame, these columns get a type that can choose rows.
    _COLUMN_TYPES: ClassVar[dict[str, type]] = {}

    # The engine has no words for some tables, whose text is only their CSV. These print as the dicts that they are.
    _HAS_FINDINGS: ClassVar[bool] = False
    _HOW_TO_GET_ROWS: ClassVar[str] = "This is also a dict of arrays. to_pandas() shows its rows."
    _text = ""

    def __repr__(self) -> str:
        if not self._text:
            return super().__repr__()
        return f"{self._text.rstrip()}\n\n{self._HOW_TO_GET_ROWS}"

    def to_pandas(self) -> Any:
        """Return the table as a pandas data frame."""
        return as_frame(self._typed())

    def _typed(self) -> Rows:
        return {name: values.astype(self._COLUMN_TYPES[name]) if name in self._COLUMN_TYPES else values
                for name, values in self.items()}

    def _overview(self) -> Rows:
        """Returns the rows that a notebook shows."""
        return self._typed()

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return []

    def _panels(self, wanted: Mapping[str, Any], **options: Any) -> list[Panel]:
        # A table whose tests all failed has no columns either.
        return self._panels_of(chosen(self, wanted), **options) if row_count(self) > 0 else []

    def _repr_html_(self) -> str:
        try:
            overview, panels = self._overview(), self._panels({})
        except (AttributeError, KeyError, ValueError):
            # The table is a dict, so its user may have removed a column, or added one that is no array.
            overview, panels = {name: np.asarray(values) for name, values in self.items()}, []
        return _notebook.page(overview, failure_rows(self.untested), panels)


class _Plotted(Columns):
    def plot(self, ax: Axes | Sequence[Axes] | None = None, **rows: Any) -> Any:
        """Draw the table with matplotlib.

        Parameters
        ----------
        ax : Axes or list of Axes, optional
            Where to draw, with one Axes for each panel. By default a figure is made, with up to 12 panels.
        **rows
            Draw only the rows with these values, as in mark="dbh" or statistic=["correlation", "variogram"].

        Returns
        -------
        Axes or array of Axes
            The Axes, or an array of them if there are several panels.
        """
        return _figure.plot(self._panels(rows), ax)


class LocalTests(_Plotted):
    """The tests of single points. Its plot has a map for each test, which shows the points that stand out."""

    _COLUMN_TYPES = {"point": int, "row": int, "stands_out": bool}
    _HAS_FINDINGS = True

    def _overview(self) -> Rows:
        order = np.argsort(self["p_value"], kind="stable")
        return {name: values[order] for name, values in self._typed().items()}

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return _plot_maps.local_panels(rows)


class Comparison(_Plotted):
    """A comparison of groups. Its plot has the groups' mean curves, and their differences within the envelope."""

    _COLUMN_TYPES = {"rejected": bool}
    _HAS_FINDINGS = True
    _HOW_TO_GET_ROWS = "This is also a dict of arrays. to_pandas(curves=False) has a row for each test and its p-value."

    def to_pandas(self, curves: bool = True) -> Any:
        """Return the comparison as a pandas data frame.

        Parameters
        ----------
        curves : bool, optional
            Give False for one row for each test, with its p-values.

        Returns
        -------
        DataFrame
            By default it has a row for each test, pair of groups and distance.
        """
        return as_frame(self._typed() if curves or row_count(self) == 0 else self._overview())

    def _overview(self) -> Rows:
        tests = first_of_each(self._typed(), _plot_curves.TEST_COLUMNS)
        return {name: tests[name]
                for name in ("mark", "statistic", "weighting", "question", "p_value", "p_adjusted", "rejected")}

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return _plot_curves.comparison_panels(rows, self.settings)


class Curves(_Plotted):
    """Curves without a test. Its plot has a panel for each function, mark and statistic."""

    _HAS_FINDINGS = True

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return _plot_curves.curve_panels(rows)


class EnvelopeTest(_Plotted):
    """A test of the user's own curves. Its plot has the observed curve and the envelope."""

    _COLUMN_TYPES = {"rejected": bool}
    _HAS_FINDINGS = True

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return [_plot_curves.envelope_panel(rows, self.settings)]


class Pattern(_Plotted):
    """A simulated pattern. Its plot has a map of the points for each mark."""

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return _plot_maps.pattern_panels(rows)


class Maps(Columns):
    """Smoothed values on a grid, along a network, or at the points."""

    _is_grid = False

    def plot(self, ax: Axes | Sequence[Axes] | None = None, *, layer: OneOrMore[str] | None = None,
             z: float | None = None, group: OneOrMore[str] | None = None) -> Any:
        """Draw the maps with matplotlib.

        Parameters
        ----------
        ax : Axes or list of Axes, optional
            Where to draw, with one Axes for each map. By default a figure is made, with up to 12 maps.
        layer : str or list of str, optional
            The columns to draw, such as "intensity" or "dbh_mean". By default all are drawn.
        z : float, optional
            For a grid in a box, the height of the slice to draw. By default it is the middle slice.
        group : str or list of str, optional
            With `by`, the subsets to draw.

        Returns
        -------
        Axes or array of Axes
            The Axes, or an array of them if there are several maps.
        """
        return _figure.plot(self._panels({"group": group}, layers=[layer] if isinstance(layer, str) else layer, z=z),
                            ax)

    def _panels_of(self, rows: Rows, layers: Sequence[str] | None = None, z: float | None = None) -> list[Panel]:
        return _plot_maps.map_panels(rows, self._is_grid, layers, z)


class _Ranking(Columns):
    _COLUMN_TYPES = {"rank": int}
    _HAS_FINDINGS = True

    def plot(self, ax: Axes | Sequence[Axes] | None = None, *, top: int = _plot_screens.MARKS_SHOWN,
             **rows: Any) -> Any:
        """Draw a bar for each of the best marks, with matplotlib.

        Parameters
        ----------
        ax : Axes or list of Axes, optional
            Where to draw, with one Axes for each panel. By default a figure is made.
        top : int, optional
            The number of marks to draw.
        **rows
            Draw only the rows with these values, as in mark=["Actb", "Vim"].

        Returns
        -------
        Axes or array of Axes
            The Axes, or an array of them if the marks had several tests.
        """
        return _figure.plot(self._panels(rows, top=top), ax)


class Screen(_Ranking):
    """The marks of a slide, best first. `next_command` is the call that tests the best marks exactly."""

    next_command: str

    def _panels_of(self, rows: Rows, top: int = _plot_screens.MARKS_SHOWN) -> list[Panel]:
        return _plot_screens.slide_panels(rows, top)


class StagedScreen(_Ranking):
    """The marks that `mark_test` has tested in stages, best first."""

    def _panels_of(self, rows: Rows, top: int = _plot_screens.MARKS_SHOWN) -> list[Panel]:
        return _plot_screens.staged_panels(rows, float(self.settings["alpha"]), top)


class Rates(Columns):
    """A study's power and type I error, with a row for each rate."""

    _HAS_FINDINGS = True
    _alpha: float | None = None  # The level at which the rejections were counted, if that is not the study's own.

    def plot(self, ax: Axes | Sequence[Axes] | None = None, *, along: str | None = None, **rows: Any) -> Any:
        """Draw the rates and their 95% intervals with matplotlib.

        Parameters
        ----------
        ax : Axes or list of Axes, optional
            Where to draw, with one Axes for each panel. By default a figure is made, with up to 12 panels.
        along : str, optional
            The study's parameter that goes on the x axis. By default it is the parameter with the most values.
        **rows
            Draw only the rows with these values, as in measure="power" or trees=[50, 100].

        Returns
        -------
        Axes or array of Axes
            The Axes, or an array of them if there are several panels.
        """
        return _figure.plot(self._panels(rows, along=along), ax)

    def _overview(self) -> Rows:
        names = ["scenario", *_plot_studies.parameters_of(self), "variant", "measure", "statistic", "weighting",
                 "replicates", *(name for name in ("failed", "missing") if self[name].any()), "rate", "mc_se",
                 "ci_low", "ci_high"]
        return {name: self[name] for name in names}

    def _panels_of(self, rows: Rows, along: str | None = None) -> list[Panel]:
        levels = _plot_studies.levels_of(self.settings["study"]) if self._alpha is None else [self._alpha]
        return _plot_studies.rate_panels(rows, levels, along)


class MeanCurves(_Plotted):
    """The mean and the spread of a study's curves. Its plot has a panel for each cell and statistic."""

    _HAS_FINDINGS = True

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return _plot_studies.mean_curve_panels(rows, self.settings["study"])


class Solutions(_Plotted):
    """The values of a parameter that reach a power. Its plot has each value with its 95% interval."""

    _HAS_FINDINGS = True
    _parameter: str
    _power: float

    def _panels_of(self, rows: Rows) -> list[Panel]:
        return _plot_studies.solution_panels(rows, self._parameter, self._power)
