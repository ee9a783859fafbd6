"""The panels that list the best marks of a screen."""
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._figure import BLUE, GREY, PALE, VERMILION, Legend, Panel, height_for, name_rows
from ._plot_curves import TEST_COLUMNS
from ._rows import Rows, describe, row_count, split, subset

MARKS_SHOWN = 20


def _draw_bars(marks: Rows, column: str, passes: NDArray[Any], control: float | None, ax: Any) -> Legend:
    heights = np.arange(row_count(marks))
    legend = {label: ax.barh(heights[kept], marks[column][kept], color=colour)
              for label, kept, colour in (("Passes", passes, BLUE), ("Does not pass", ~passes, PALE)) if kept.any()}
    ax.axvline(0, color=GREY, linewidth=0.8)
    if control is not None:
        legend["Highest control"] = ax.axvline(control, color=VERMILION, linestyle="--")
    name_rows(ax, marks["mark"].tolist())
    return legend


def _ranking(title: str, marks: Rows, column: str, label: str, passes: NDArray[Any], top: int,
             control: float | None = None) -> Panel:
    if top < 1:
        raise ValueError(f"top should be at least 1, and is {top}")
    best = subset(marks, slice(top))
    counts = f"The best {row_count(best)} of {row_count(marks):,} marks. In all, {passes.sum():,} passed."
    return Panel(f"{title}\n{counts}", label, "Mark", partial(_draw_bars, best, column, passes[:top], control),
                 height_for(row_count(best)))


def slide_panels(rows: Rows, top: int) -> list[Panel]:
    is_scored, is_control = np.isfinite(rows["score"]), rows["control"] != ""
    marks, controls = subset(rows, is_scored & ~is_control), rows["score"][is_scored & is_control]
    if row_count(marks) == 0:
        return []
    return [_ranking("", marks, "score", "Score", marks["passes"], top, controls.max() if len(controls) else None)]


def staged_panels(rows: Rows, alpha: float, top: int) -> list[Panel]:
    columns = [name for name in TEST_COLUMNS if name != "mark"]
    return [_ranking(describe(test, columns), test, "effect", "Effect (curve minus null mean)", test["p_fdr"] <= alpha,
                     top) for test in split(subset(rows, np.isfinite(rows["p_value"])), columns)]
