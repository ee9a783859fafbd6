"""The panels that are maps: of local tests, of smoothed values, and of a simulated pattern.

A table has no outline of its window or network, so the maps show none. Points in a box are seen from above.
"""
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._figure import BLUE, VERMILION, Legend, Panel, literal, look
from ._plot_curves import TEST_COLUMNS
from ._rows import Rows, describe, distinct, row_count, split, subset

_COORDINATES = ("x", "y", "z")
_FAINT = "#b0b5ba"
_MOST_ELONGATION = 4
_Draw = Callable[[Any], Legend]


def _map(title: str, draw: _Draw) -> Panel:
    def draw_to_scale(ax: Any) -> Legend:
        legend = draw(ax)
        short, long = sorted(ax.dataLim.size)
        # The frame of a transect would be too thin for its labels, so there the limits give way.
        ax.set_aspect("equal", adjustable="box" if long <= _MOST_ELONGATION * short else "datalim")
        return legend

    return Panel(title, "x", "y", draw_to_scale)


def _view(rows: Rows) -> str:
    return ", seen from above" if "z" in rows else ""


def _dot_area(rows: Rows) -> float:
    """Returns an area in square points at which the dots cover about the same share of any map."""
    return float(np.clip(5000 / row_count(rows), 0.5, 20))


def _draw_found_points(rows: Rows, ax: Any) -> Legend:
    area, found = _dot_area(rows), rows["stands_out"] == 1
    kinds = [("Does not stand out", ~found, _FAINT, "o", area / 2),
             ("Above its envelope", found & (rows["side"] == "above"), VERMILION, "^", 1.5 * area),
             ("Below its envelope", found & (rows["side"] == "below"), BLUE, "v", 1.5 * area),
             ("Stands out", found & (rows["side"] == ""), VERMILION, "o", area)]
    return {label: ax.scatter(rows["x"][kept], rows["y"][kept], s=size, color=colour, marker=marker, linewidths=0)
            for label, kept, colour, marker, size in kinds if kept.any()}


def local_panels(rows: Rows) -> list[Panel]:
    return [_map(f"{describe(test, TEST_COLUMNS)}\nStanding out: {test['stands_out'].sum():.0f} of {row_count(test)}"
                 f"{_view(test)}", partial(_draw_found_points, test)) for test in split(rows, TEST_COLUMNS)]


def _add_scale(ax: Any, coloured: Any, name: str) -> Legend:
    ax.figure.colorbar(coloured, ax=ax, label=literal(name))
    return {}


def _draw_dots(rows: Rows, column: str, name: str, ax: Any) -> Legend:
    area = _dot_area(rows)
    if rows[column].dtype.kind != "U":
        return _add_scale(ax, ax.scatter(rows["x"], rows["y"], c=rows[column], s=area, linewidths=0), name)
    # The panels share a legend, so a category has the same look in every column.
    categories = sorted({each for values in rows.values() if values.dtype.kind == "U" for each in distinct(values)})
    parts = {str(part[column][0]): part for part in split(rows, [column])}
    return {category: ax.scatter(part["x"], part["y"], s=area, linewidths=0, **look(categories.index(category)))
            for category, part in sorted(parts.items())}


def _draw_grid(rows: Rows, column: str, name: str, ax: Any) -> Legend:
    """The table has only the cells that lie in the window, so the grid is rebuilt from their centres."""
    x, y = rows["x"], rows["y"]
    gaps = [np.diff(np.unique(centres)) for centres in (x, y)]
    if not any(len(each) for each in gaps):
        return _draw_dots(rows, column, name, ax)
    width, height = ((own if len(own) else other).min() for own, other in (gaps, gaps[::-1]))

    def cell(centres: NDArray[Any], side: float) -> Any:
        return np.rint((centres - centres.min()) / side).astype(int)

    across, up = cell(x, width), cell(y, height)
    image = np.full((up.max() + 1, across.max() + 1), np.nan)
    image[up, across] = rows[column]
    extent = (x.min() - width / 2, x.max() + width / 2, y.min() - height / 2, y.max() + height / 2)
    return _add_scale(ax, ax.imshow(image, origin="lower", extent=extent, interpolation="nearest"), name)


def _layers(rows: Rows) -> list[str]:
    return [name for name in rows if name not in ("group", *_COORDINATES)]


def _layer_name(column: str) -> str:
    mark, _, measure = column.rpartition("_")
    return f"Local {measure} of {mark}" if mark else "Intensity"


def _slice(rows: Rows, z: float | None) -> Rows:
    heights = np.unique(rows["z"])
    nearest = len(heights) // 2 if z is None else np.abs(heights - z).argmin()
    return subset(rows, rows["z"] == heights[nearest])


def map_panels(rows: Rows, is_grid: bool, layers: Sequence[str] | None, z: float | None) -> list[Panel]:
    for layer in layers or ():
        if layer not in _layers(rows):
            raise ValueError(f"there is no layer {layer!r}. The layers are: {', '.join(_layers(rows))}")
    is_sliced = is_grid and "z" in rows
    if z is not None and not is_sliced:
        raise ValueError("z chooses a slice of a grid in three dimensions, and these maps have none")
    panels = []
    for part in split(rows, ["group"]):
        part = _slice(part, z) if is_sliced else part
        view = f", at z = {part['z'][0]:.4g}" if is_sliced else _view(part)
        for layer in layers or _layers(rows):
            name = _layer_name(layer)
            panels.append(_map(f"{describe(part, ['group'])}\n{name}{view}",
                               partial(_draw_grid if is_grid else _draw_dots, part, layer, name)))
    return panels


def pattern_panels(rows: Rows) -> list[Panel]:
    def draw_unmarked(ax: Any) -> Legend:
        ax.scatter(rows["x"], rows["y"], s=_dot_area(rows), color=BLUE, linewidths=0)
        return {}

    marked = [_map(mark + _view(rows), partial(_draw_dots, rows, mark, mark))
              for mark in rows if mark not in _COORDINATES]
    return marked or [_map(f"The points{_view(rows)}", draw_unmarked)]
