"""What can be asked of a pattern."""
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _matrices
from ._results import Columns, Inspection, call


def inspect_data(data: Any, **options: Any) -> Inspection:
    """Shows what marklab makes of a file, a data frame or an AnnData, and what to try next. It runs no test.

    options: those of mark_test that say how to read the data, such as x, y, marks_from, sheet or window.
    """
    x, y, marks, window = (options.pop(name, None) for name in ("x", "y", "marks", "window"))
    given = _inputs.pattern(x, y, marks, "" if window is None else window, {**options, "data": data})
    return call("inspect", *given).inspection()


def mark_test(x: Any = None, y: Any = None, marks: Any = None, window: Any = None, **options: Any) -> Any:
    """Tests whether the marks depend on the distance between points. Returns a Result, or with `by` a dict of them.

    Without marks it tests the points themselves, by default with the L-function against complete spatial randomness.

    marks: numbers or strings (categories); several go in a dict or a data frame. nan and None are missing.
    window: (x0, x1, y0, y1), a polygon's vertices, a list of such rings, a polygon file, "bbox" or "hull".
    z: a third coordinate. The window is then (x0, x1, y0, y1, z0, z1) or "bbox".
    network: in place of a window, segments of shape (n, 4) or (n, 2, 2), or a file of lines.
    data: a file, a data frame, a dict of columns or an AnnData. x, y, z and marks then name its columns; "*" is all.
    marks_from: more marks: a file, an AnnData, a data frame, or a sparse matrix with `mark_names` for its columns.
    mark_names: with an AnnData, the column of var that names the marks.
    null_model: for counts in cells of different sizes, "matched:total" or "matched:COLUMN".
    screen: permute in stages, and return a ranked table. For a whole slide, screen_marks is much faster.
    intensity: "kernel", "voronoi", a model such as "model:elev,grad", or its values at the points.
    covariate: rasters for formulas to use, as in {"elev": "elevation.tif"}.
    against: a second mark, or several: names among the marks or columns, or values as for marks.
    groups: shuffle the marks only among points with the same value.
    options: those of `marklab test`, such as statistic="variogram", r_max=25, seed=1 or report="stems.html"; and
        keep_permuted.
    """
    return call("test", *_inputs.pattern(x, y, marks, window, options)).results()


def local_test(x: Any = None, y: Any = None, marks: Any = None, window: Any = None, **options: Any) -> Columns:
    """Tests each point's own curve. Takes the pattern as mark_test does, and gives a row for each point and test."""
    return call("local", *_inputs.pattern(x, y, marks, window, options)).columns


def compare_groups(data: Any, marks: Any = None, window: Any = None, **options: Any) -> Columns:
    """Tests whether groups of patterns differ. Gives a row for each test, pair of groups and distance.

    data: a file, a data frame or a dict of columns, which marks and the options by, group, subject and block name.
    reference: the group that the others are compared with. The column question states what each test asks.
    group_null: "signs", which allows for groups whose patterns differ in size, or "shuffle".
    """
    x, y = options.pop("x", None), options.pop("y", None)
    return call("compare", *_inputs.pattern(x, y, marks, window, {**options, "data": data})).columns


def mark_curves(x: Any = None, y: Any = None, marks: Any = None, window: Any = None, **options: Any) -> Columns:
    """The marks' curves without a test, and the pair correlation and K. Takes the pattern as mark_test does."""
    return call("curves", *_inputs.pattern(x, y, marks, window, options)).columns


def mark_maps(x: Any = None, y: Any = None, marks: Any = None, window: Any = None, **options: Any) -> Columns:
    """The intensity, and the marks' smoothed mean and variance. Takes the pattern as mark_test does."""
    return call("maps", *_inputs.pattern(x, y, marks, window, options)).columns


def envelope_test(r: ArrayLike | _inputs.Path, observed: ArrayLike | None = None, simulated: ArrayLike | None = None,
                  **options: object) -> Columns:
    """A global envelope test of one's own curves. `simulated` has a row for each; or `r` is a file of all."""
    if isinstance(r, (str, os.PathLike)):
        return call("envelope", {"curves": r, **options}).columns
    rows = _matrices.unmasked(simulated).astype(np.float64)
    if rows.ndim != 2:
        raise ValueError(f"simulated should have a row for each curve, but has the shape {rows.shape}")
    named = {"r": r, "obs": observed, **{f"sim{k}": row for k, row in enumerate(rows, 1)}}
    return call("envelope", options, {"columns": _inputs.columns(named)}).columns
