"""Lays out the panels of a plot with matplotlib.

matplotlib reads text between dollar signs as a formula. Every name that may come from a user must therefore pass
through `literal`. The titles, axis labels and legends that this module draws do so by themselves.
"""
import io
import math
import textwrap
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._optional import imported

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222")
BLUE, VERMILION = COLOURS[:2]
INK, GREY, PALE = "#222222", "#777777", "#d4d8dc"
_SYMBOLS = "osD^v"

# A figure with more panels is too small to read on a screen, and takes seconds to draw.
MOST_PANELS = 12
_PANEL_INCHES = (4.4, 3.3)
_SCALE_OF_LONE_PANEL = 1.3
# These numbers of characters fit across a panel, and beside other things in a legend or on an axis.
_TITLE_WIDTH, _NAME_WIDTH = 46, 40
# These measure a legend in matplotlib's small font. An entry's symbol and gaps are as wide as so many characters.
_LEGEND_CHARACTERS_PER_INCH, _SYMBOL_WIDTH, _LEGEND_LINE_INCHES = 14, 8, 0.18

Legend = dict[str, Any]


@dataclass(frozen=True)
class Panel:
    """One Axes of a plot. `draw` draws on the Axes, and returns the legend's artists by their labels."""

    title: str
    x_label: str
    y_label: str
    draw: Callable[[Any], Legend]
    height: float = 1  # This is a multiple of the usual height, for a panel that lists many names.


def literal(text: str, width: int = _NAME_WIDTH) -> str:
    """Returns text that matplotlib shows as it is. Long text loses its middle, as names often differ at their ends."""
    if len(text) > width:
        text = f"{text[:width // 2]}…{text[-(width // 2 - 1):]}"
    return text.replace("$", r"\$")


def look(index: int) -> dict[str, Any]:
    """Returns the colour and the symbol of a series. The symbol changes when the colours have run out."""
    turn, place = divmod(index, len(COLOURS))
    return {"color": COLOURS[place], "marker": _SYMBOLS[turn % len(_SYMBOLS)]}


def name_rows(ax: Any, names: Sequence[str]) -> None:
    """Labels the heights 0, 1, 2 and so on, from the top down."""
    ax.set_yticks(range(len(names)))
    ax.set_yticklabels([literal(name) for name in names], fontsize="small")
    ax.set_ylim(len(names) - 0.5, -0.5)


def height_for(lines: float) -> float:
    """Returns the height of a panel that has room for so many lines of text."""
    lines_in_usual_panel = 15
    return max(1, lines / lines_in_usual_panel)


def _title(text: str) -> str:
    lines = [line for part in text.splitlines() for line in textwrap.wrap(part, _TITLE_WIDTH, max_lines=2,
                                                                          placeholder="…")]
    return "\n".join(literal(line, _TITLE_WIDTH) for line in lines)


def _draw(panel: Panel, ax: Any) -> Legend:
    entries = panel.draw(ax)
    ax.set_title(_title(panel.title), fontsize="medium")
    ax.set_xlabel(literal(panel.x_label))
    ax.set_ylabel(literal(panel.y_label))
    return entries


def _add_legend(ax: Any, entries: Legend, **placement: Any) -> None:
    # The labels are set afterwards, because matplotlib drops an entry whose label starts with an underscore.
    legend = ax.legend(list(entries.values()), ["entry"] * len(entries), fontsize="small", **placement)
    for text, label in zip(legend.get_texts(), entries):
        text.set_text(literal(label))


def _draw_on_axes(panels: Sequence[Panel], axes: Sequence[Any]) -> None:
    """Draws in a user's figure. A panel gets a legend only if the panels before it leave something unexplained."""
    explained: set[str] = set()
    for panel, ax in zip(panels, axes):
        entries = _draw(panel, ax)
        if not explained.issuperset(entries):
            explained.update(entries)
            _add_legend(ax, entries, loc="best")


def _draw_figure(make_figure: Callable[..., Any], panels: Sequence[Panel]) -> list[Any]:
    """Draws a figure with one legend below the panels, where it hides nothing. Returns the panels' Axes."""
    # Most panels come in pairs, such as the two weightings. An even number of columns keeps each pair side by side.
    count = len(panels)
    columns = count if count <= 3 else 2 if count <= 6 else 4
    rows = math.ceil(count / columns)
    scale = _SCALE_OF_LONE_PANEL if count == 1 else 1
    width = _PANEL_INCHES[0] * columns * scale
    height = _PANEL_INCHES[1] * rows * max(scale, *(panel.height for panel in panels))
    figure = make_figure(figsize=(width, height), constrained_layout=True)
    # The legend hangs from a last row that has almost no height, and the layout makes room for it.
    grid = figure.add_gridspec(rows + 1, columns, height_ratios=[*[1] * rows, 0.001])
    axes = [figure.add_subplot(grid[divmod(place, columns)]) for place in range(count)]
    entries: Legend = {}
    for panel, ax in zip(panels, axes):
        entries.update(_draw(panel, ax))
    if entries:
        below = figure.add_subplot(grid[-1, :])
        below.set_axis_off()
        longest = min(_NAME_WIDTH, max(map(len, entries)))
        across = max(1, int(width * _LEGEND_CHARACTERS_PER_INCH / (longest + _SYMBOL_WIDTH)))
        _add_legend(below, entries, loc="upper center", ncol=across, frameon=False)
        figure.set_figheight(height + _LEGEND_LINE_INCHES * (1 + math.ceil(len(entries) / across)))
        figure.sca(axes[-1])
    return axes


def plot(panels: Sequence[Panel], ax: Any) -> Any:
    """Does the work of every method `plot`. Returns the Axes, or an array of them if several were drawn."""
    imported("matplotlib")
    if not panels:
        raise ValueError("there is nothing to plot. The tests of this result failed, or none were asked for")
    if ax is None:
        axes = _draw_figure(imported("matplotlib.pyplot").figure, panels[:MOST_PANELS])
    else:
        axes = list(np.ravel(ax))[:len(panels)]
        _draw_on_axes(panels, axes)
    if len(axes) < len(panels):
        warnings.warn(f"The plot has {len(panels)} panels, and there is room for only {len(axes)}. Choose among them "
                      "with the arguments of plot, or give ax an Axes for each.", stacklevel=3)
    return axes[0] if len(axes) == 1 else np.array(axes, dtype=object)


def as_png(panels: Sequence[Panel]) -> bytes:
    """Draws without pyplot, because a notebook would show a figure of pyplot's a second time."""
    axes = _draw_figure(imported("matplotlib.figure").Figure, panels)
    picture = io.BytesIO()
    axes[0].figure.savefig(picture, format="png", dpi=100, facecolor="white")
    return picture.getvalue()
