"""The screen of a whole slide."""
import importlib
import os
from collections.abc import Mapping
from typing import Any

from . import _inputs, _matrices
from ._results import call


def _next_command(command: str, has_arrays: bool, options: Mapping[str, Any]) -> str:
    """Adds to the engine's call what this package has read by itself, and the engine has therefore not seen."""
    for name in ("marks_from", "marks_id", "matrix", "obsm", "mark_names", "z", "window"):
        value = options.get(name)
        if value is not None and f" {name}=" not in command:
            command = f"{command[:-1]}, {name}={repr(value) if isinstance(value, str) else name})"
    return command.replace("data=data", "x, y, marks", 1) if has_arrays else command


def screen_marks(x: Any = None, y: Any = None, marks: Any = None, window: Any = None, **options: Any) -> Any:
    """Ranks all the marks of a slide by how plainly they are patterned. Counts are matched for the cells' sizes.

    Give an AnnData, a file or a data frame alone, or coordinates and marks as for mark_test. No window is needed.

    size: a column, "total" or "none". It is "total" for counts, and otherwise "none".
    by: the column that names each slide or field of view. Each is shuffled by itself, and a mark gets one p-value.
    mark_names: the column of var that names the genes, or a list of names for a sparse matrix.
    control: names or patterns of controls, beside those that marklab knows.
    options: the others of `marklab screen`, such as marks_from, matrix="counts", alpha=0.01 or report="genes.html".

    The table has a row for each mark, best first, with rank, mark, score, scale, p_value, p_fdr, reason, passes,
    control and mark_id. For an AnnData it is a data frame with the index of var, so `adata.var.join(table)` works.
    Otherwise it is a dict of arrays. Its attribute next_command is the call that tests the best marks exactly.
    """
    if y is None and (isinstance(x, (str, os.PathLike, Mapping)) or hasattr(x, "columns") or _matrices.is_anndata(x)):
        x, options = None, {**options, "data": x}
    table: Any = call("screen", *_inputs.pattern(x, y, marks, "" if window is None else window, options)).columns
    table.next_command = _next_command(table.settings.pop("next_command"), options.get("data") is None,
                                       {**options, "window": window})
    table["rank"], table["passes"] = table["rank"].astype(int), table["passes"].astype(bool)
    if not any(_matrices.is_anndata(options.get(name)) for name in ("data", "marks_from")):
        return table
    # Whoever has an AnnData has pandas.
    frame = importlib.import_module("pandas").DataFrame(dict(table), index=table["mark_id"])
    for name, value in vars(table).items():
        frame.attrs[name] = value
        object.__setattr__(frame, name, value)
    return frame
