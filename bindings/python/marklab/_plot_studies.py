"""The panels of a study: its rates, its mean curves, and the values that reach a power."""
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._figure import GREY, INK, Legend, Panel, height_for, look, name_rows
from ._plot_curves import DISTANCE, curve_name
from ._rows import Rows, describe, distinct, joined, row_count, split, subset, varying

_SERIES_COLUMNS = ("variant", "weighting")
_MEASURES = {"power": "Power", "type-i-error": "Type I error"}
_BARS = {"markersize": 4, "elinewidth": 0.8, "capsize": 2}
# A panel that lists more cells than this would be taller than a screen.
_MOST_LINES = 12


def parameters_of(rows: Rows) -> list[str]:
    """Every table of a study has its parameters between the columns scenario and variant."""
    names = list(rows)
    return names[names.index("scenario") + 1:names.index("variant")]


def _own(rows: Rows, name: str) -> Any:
    """Returns one of the table's own columns, or nan if it has none of that name.

    The engine adds an underscore to a name that a parameter has taken.
    """
    while name in parameters_of(rows):
        name += "_"
    return rows.get(name, np.nan)


def _analysis_values(study: str, option: str) -> set[str]:
    """Returns the values that an option has in the analyses of a study, whose settings are given as JSON."""
    found = set()

    def note(entries: dict[str, Any]) -> dict[str, Any]:
        if "weighting" in entries and isinstance(entries.get(option), str):
            found.add(entries[option])
        return entries

    json.loads(study, object_hook=note)
    return found


def levels_of(study: str) -> list[float]:
    return sorted(map(float, _analysis_values(study, "alpha")))


class _Series:
    """Gives each variant and weighting the same look in all panels."""

    def __init__(self, rows: Rows) -> None:
        self._named_by = varying(rows, _SERIES_COLUMNS)
        self._variants = distinct(rows["variant"])

    def of(self, rows: Rows) -> list[tuple[str, dict[str, Any], Rows]]:
        """Returns the label, the look and the rows of each series. A lone series needs no label, and has none."""
        found = []
        for part in split(rows, _SERIES_COLUMNS):
            is_second = "weighting" in self._named_by and part["weighting"][0] == "homogeneous"
            style = look(self._variants.index(part["variant"][0]) if len(self._variants) > 1 else int(is_second))
            style.update(linestyle="--" if is_second else "-", markerfacecolor="white" if is_second else style["color"])
            found.append((describe(part, self._named_by), style, part))
        return found


@dataclass(frozen=True)
class _Estimates:
    """Draws a column of estimates, each with its interval from ci_low to ci_high."""

    column: str
    scale: float
    series: _Series

    def _with_errors(self, rows: Rows) -> tuple[Any, Any]:
        value = self.scale * _own(rows, self.column)
        errors = np.array([value - self.scale * rows["ci_low"], self.scale * rows["ci_high"] - value])
        return value, np.where(np.isfinite(errors), np.maximum(errors, 0), 0)

    def draw_along(self, rows: Rows, along: str, ax: Any) -> Legend:
        legend = {}
        for label, style, part in self.series.of(subset(rows, np.argsort(rows[along], kind="stable"))):
            value, errors = self._with_errors(part)
            legend[label] = ax.errorbar(part[along], value, yerr=errors, **_BARS, **style)
        return _labelled(legend)

    def draw_lines(self, lines: Sequence[Rows], named_by: Sequence[str], ax: Any) -> Legend:
        """Gives each of the lines a height of its own, about which its series are spread."""
        legend = {}
        for height, line in enumerate(lines):
            series = self.series.of(line)
            for place, (label, style, part) in enumerate(series):
                value, errors = self._with_errors(part)
                offset = 0.8 * ((place + 1) / (len(series) + 1) - 0.5)
                legend[label] = ax.errorbar(value, np.full(len(value), height + offset), xerr=errors, **_BARS,
                                            **{**style, "linestyle": "none"})
        name_rows(ax, [describe(line, named_by) for line in lines])
        for height in range(1, len(lines)):
            ax.axhline(height - 0.5, color=GREY, linewidth=0.3)
        return _labelled(legend)


def _labelled(legend: Legend) -> Legend:
    return {label: artist for label, artist in legend.items() if label}


def _batches(rows: Rows, named_by: Sequence[str]) -> list[list[Rows]]:
    lines = split(rows, named_by)
    return [lines[start:start + _MOST_LINES] for start in range(0, len(lines), _MOST_LINES)]


def _height(lines: Sequence[Rows]) -> float:
    symbols_in_a_line_of_text = 2
    return height_for(sum(max(1, row_count(line) / symbols_in_a_line_of_text) for line in lines))


def _rate_panel(title: str, rows: Rows, levels: Sequence[float], draw: Any, along: str | None,
                height: float = 1) -> Panel:
    """The rates are on the y axis if a parameter is `along` the x axis, and otherwise on the x axis."""
    measure = str(rows["measure"][0])
    most = 100 if measure == "power" else min(100, 100 * max([rows["ci_high"].max(), *(2 * each for each in levels)]))

    def draw_with_levels(ax: Any) -> Legend:
        legend: Legend = draw(ax)
        (ax.set_ylim if along else ax.set_xlim)(-0.03 * most, 1.03 * most)
        for level in levels:
            legend["Level of the test"] = (ax.axhline if along else ax.axvline)(100 * level, color=GREY, linestyle=":")
        return legend

    label = f"{_MEASURES.get(measure, measure)} (%)"
    return Panel(title, along or label, label if along else "", draw_with_levels, height)


def rate_panels(rows: Rows, levels: Sequence[float], along: str | None) -> list[Panel]:
    """A scenario in which a parameter varies gets curves. The other scenarios share panels that list them."""
    parameters = parameters_of(rows)
    if along is not None and along not in parameters:
        raise ValueError(f"along should name a parameter of the study, which has: {', '.join(parameters) or 'none'}")
    rows = subset(rows, np.isfinite(rows["rate"]))
    estimates = _Estimates("rate", 100, _Series(rows))
    panels, constant = [], []
    for scenario in split(rows, ["scenario"]):
        varied = varying(scenario, parameters)
        if not varied:
            constant.append(scenario)
            continue
        axis = along if along and along in varied else max(varied, key=lambda name: len(distinct(scenario[name])))
        others = [name for name in varied if name != axis]
        # Splitting by the measure last puts each power beside its type I error.
        for part in (each for cell in split(scenario, [*others, "statistic"]) for each in split(cell, ["measure"])):
            title = f"{describe(part, ['scenario', 'statistic'])}\n{describe(part, others)}"
            panels.append(_rate_panel(title, part, levels, partial(estimates.draw_along, part, axis), axis))
    for statistic in split(joined(constant), ["statistic"]):
        for part in split(statistic, ["measure"]):
            named_by = ["scenario", *varying(part, parameters)]
            panels += [_rate_panel(describe(part, ["statistic"]), part, levels,
                                   partial(estimates.draw_lines, lines, named_by), None, _height(lines))
                       for lines in _batches(part, named_by)]
    return panels


def solution_panels(rows: Rows, parameter: str, power: float) -> list[Panel]:
    estimates = _Estimates("value", 1, _Series(rows))
    named_by = ["scenario", *varying(rows, [name for name in parameters_of(rows) if name != parameter])]
    panels = []
    for part in split(rows, ["statistic"]):
        for lines in _batches(part, named_by):
            is_found = np.isfinite(_own(joined(lines), "value"))
            title = f"{describe(part, ['statistic'])}\nThe value that gives a power of {100 * power:g}%"
            if not is_found.all():
                title += f"\nNo value was found in {np.sum(~is_found)} of {len(is_found)} searches"
            panels.append(Panel(title, parameter, "", partial(estimates.draw_lines, lines, named_by), _height(lines)))
    return panels


def _draw_mean_curves(rows: Rows, series: _Series, ax: Any) -> Legend:
    means, others = {}, {}
    for label, style, part in series.of(rows):
        r, colour = _own(part, "r"), style["color"]
        means[label or "Mean"], = ax.plot(r, _own(part, "mean"), color=colour, linestyle=style["linestyle"])
        others["Middle 95% of the curves"] = ax.fill_between(r, _own(part, "q025"), _own(part, "q975"), color=colour,
                                                             alpha=0.15, linewidth=0)
        if np.isfinite(_own(part, "truth")).any():
            others["Truth"], = ax.plot(r, _own(part, "truth"), color=INK, linestyle=":", zorder=3)
    return {**means, **others}


def mean_curve_panels(rows: Rows, study: str) -> list[Panel]:
    functions = _analysis_values(study, "function")
    series = _Series(rows)
    named_by = ["scenario", *varying(rows, parameters_of(rows)), "statistic"]
    panels = []
    for part in split(rows, [*named_by, "measure"]):
        # The table does not say which function a variant has, so a study of several gets a neutral label.
        name = "Curve" if len(functions) > 1 else curve_name("".join(functions), str(part["statistic"][0]))
        marks = "" if part["measure"][0] == "power" else "\nWith the null marks"
        panels.append(Panel(describe(part, named_by) + marks, DISTANCE, name, partial(_draw_mean_curves, part, series)))
    return panels
