"""The logic of the functions on patterns. _functions.py has their signatures and docstrings."""
import os
from typing import Any

import numpy as np

from . import _inputs, _matrices
from ._answers import call
from ._results import Inspection
from ._tables import Comparison, Curves, EnvelopeTest, LocalTests, Maps, StagedScreen


def inspect_data(data: Any, **options: Any) -> Inspection:
    x, y, marks, window = (options.pop(name, None) for name in ("x", "y", "marks", "window"))
    given = _inputs.pattern(x, y, marks, window, {**options, "data": data})
    return call("inspect", *given).inspection()


def mark_test(x: Any, y: Any, marks: Any, window: Any, **options: Any) -> Any:
    return call("test", *_inputs.pattern(x, y, marks, window, options)).results(otherwise=StagedScreen)


def local_test(x: Any, y: Any, marks: Any, window: Any, **options: Any) -> LocalTests:
    return call("local", *_inputs.pattern(x, y, marks, window, options)).table(LocalTests)


def compare_groups(data: Any, marks: Any, window: Any, **options: Any) -> Comparison:
    x, y = options.pop("x", None), options.pop("y", None)
    return call("compare", *_inputs.pattern(x, y, marks, window, {**options, "data": data})).table(Comparison)


def mark_curves(x: Any, y: Any, marks: Any, window: Any, **options: Any) -> Curves:
    return call("curves", *_inputs.pattern(x, y, marks, window, options)).table(Curves)


def mark_maps(x: Any, y: Any, marks: Any, window: Any, **options: Any) -> Maps:
    maps = call("maps", *_inputs.pattern(x, y, marks, window, options)).table(Maps)
    maps._is_grid = options.get("at") != "points" and options.get("network") is None
    return maps


def envelope_test(r: Any, observed: Any, simulated: Any, **options: Any) -> EnvelopeTest:
    if isinstance(r, (str, os.PathLike)):
        return call("envelope", {"curves": r, **options}).table(EnvelopeTest)
    rows = _matrices.unmasked(simulated).astype(np.float64)
    if rows.ndim != 2:
        raise ValueError(f"simulated should have a row for each curve, but has the shape {rows.shape}")
    named = {"r": r, "obs": observed, **{f"sim{k}": row for k, row in enumerate(rows, 1)}}
    return call("envelope", options, {"columns": _inputs.columns(named)}).table(EnvelopeTest)
