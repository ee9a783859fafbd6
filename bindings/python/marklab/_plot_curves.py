"""The panels that have the distance on their x axis: envelopes, curves and comparisons of groups."""
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._figure import GREY, INK, PALE, VERMILION, Legend, Panel, look
from ._rows import Rows, describe, distinct, split

DISTANCE = "Distance r"
TEST_COLUMNS = ("group", "mark", "statistic", "weighting")
WEIGHTINGS = ("inhomogeneous", "homogeneous")

_FUNCTIONS = {"pair-correlation": "pair correlation", "k-function": "K-function", "l-function": "L-function",
              "g-function": "G-function", "f-function": "F-function", "j-function": "J-function"}


def curve_name(function: str, statistic: str, of_residuals: bool = False) -> str:
    """Returns the label of a curve's axis. A curve of the points alone has no statistic, or its function as one."""
    if statistic in ("", *_FUNCTIONS):
        name = _FUNCTIONS.get(statistic or function, function)
        return name[:1].upper() + name[1:]
    if function in _FUNCTIONS:
        return f"Mark-weighted {_FUNCTIONS[function]}"
    return f"{'Residual' if of_residuals else 'Mark'} {statistic}"


def _tested_curve_name(rows: Rows, settings: Mapping[str, str]) -> str:
    return curve_name(settings.get("function", ""), str(rows["statistic"][0]), settings.get("null_model") == "trend")


def _draw_band(r: NDArray[Any], lower: NDArray[Any], upper: NDArray[Any], ax: Any) -> Any:
    """The open side of a one-sided envelope runs to the edge of the panel."""
    has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
    ax.update_datalim(np.r_[np.c_[r, lower][has_lower], np.c_[r, upper][has_upper]])
    ax.autoscale_view()
    bottom, top = ax.get_ylim()
    band = ax.fill_between(r, np.where(has_lower, lower, bottom), np.where(has_upper, upper, top),
                           where=has_lower | has_upper, color=PALE, linewidth=0)
    # Otherwise matplotlib would add a margin beyond the open side.
    band.sticky_edges.y.extend(edge for edge, is_closed in ((bottom, has_lower), (top, has_upper))
                               if not is_closed.any())
    return band


def _draw_envelope(rows: Rows, settings: Mapping[str, str], ax: Any) -> Legend:
    r, observed, lower, upper = (rows[name] for name in ("r", "observed", "lower", "upper"))
    legend = {"Observed": ax.plot(r, observed, color=INK, zorder=3)[0],
              "Null mean": ax.plot(r, rows["central"], color=GREY, linestyle="--", linewidth=1)[0]}
    if np.isfinite([lower, upper]).any():
        band = _draw_band(r, lower, upper, ax)
        level = settings.get("alpha", "varies")
        legend["Envelope" if level == "varies" else f"{100 * (1 - float(level)):g}% envelope"] = band
    outside = rows["departure"] != ""
    if outside.any():
        # A departure at a single distance has no length, and shows only through its marker.
        legend["Outside the envelope"], = ax.plot(r, np.where(outside, observed, np.nan), color=VERMILION, linewidth=2,
                                                  marker="o", markersize=2, zorder=4)
    return legend


def _p_value(rows: Rows) -> str:
    return f"p = {rows['p_value'][0]:.3g}"


def envelope_panel(rows: Rows, settings: Mapping[str, str]) -> Panel:
    """Returns the panel of a user's own curves."""
    return Panel(f"Global envelope test, {_p_value(rows)}", DISTANCE, "Value", partial(_draw_envelope, rows, settings))


def test_panel(test: Rows, settings: Mapping[str, str]) -> Panel:
    name = _tested_curve_name(test, settings)
    if test["statistic"][0] == "l-function":
        # L(r) stays so close to r that its envelope would be a thin diagonal line.
        name = "L(r) − r"
        test = {**test, **{curve: test[curve] - test["r"] for curve in ("observed", "central", "lower", "upper")}}
    title = f"{describe(test, TEST_COLUMNS[:-1])}\n{describe(test, ['weighting'])}, {_p_value(test)}"
    return Panel(title, DISTANCE, name, partial(_draw_envelope, test, settings))


def _draw_weightings(rows: Rows, ax: Any) -> Legend:
    legend = {}
    for curve in split(rows, ["weighting"]):
        weighting = str(curve["weighting"][0])
        index = WEIGHTINGS.index(weighting)
        legend[weighting], = ax.plot(curve["r"], curve["value"], color=look(index)["color"],
                                     linestyle=("-", "--")[index])
    return legend


def curve_panels(rows: Rows) -> list[Panel]:
    return [Panel(describe(part, ["group", "mark", "statistic"]) or "The points alone", DISTANCE,
                  curve_name(str(part["function"][0]), str(part["statistic"][0])), partial(_draw_weightings, part))
            for part in split(rows, ["group", "function", "mark", "statistic"])]


def _draw_group_means(test: Rows, groups: list[str], ax: Any) -> Legend:
    means = {str(pair[side][0]): (pair["r"], pair[f"mean_{side}"])
             for pair in split(test, ["first", "second"]) for side in ("first", "second")}
    return {group: ax.plot(*curve, color=look(groups.index(group))["color"])[0] for group, curve in means.items()}


def comparison_panels(rows: Rows, settings: Mapping[str, str]) -> list[Panel]:
    """Each test has a panel of the groups' mean curves, and then one for each pair of groups."""
    groups = distinct(np.concatenate([rows["first"], rows["second"]]))
    panels = []
    for test in split(rows, TEST_COLUMNS):
        name = describe(test, TEST_COLUMNS)
        panels.append(Panel(f"{name}\nThe groups' means, {_p_value(test)}", DISTANCE,
                            _tested_curve_name(test, settings), partial(_draw_group_means, test, groups)))
        panels += [Panel(f"{name}\n{pair['first'][0]} minus {pair['second'][0]}", DISTANCE, "Difference (Welch's t)",
                         partial(_draw_envelope, pair, settings)) for pair in split(test, ["first", "second"])]
    return panels
