"""The logic of the screen of a whole slide. _functions.py has its signature and docstring."""
from collections.abc import Mapping
from typing import Any

from . import _inputs, _matrices
from ._answers import call
from ._optional import imported
from ._tables import Screen


def _next_command(command: str, has_arrays: bool, options: Mapping[str, Any]) -> str:
    """Adds to the engine's call what this package has read by itself, and the engine has therefore not seen."""
    for name in ("marks_from", "marks_id", "matrix", "obsm", "mark_names", "z", "window"):
        value = options.get(name)
        if value is not None and f" {name}=" not in command:
            command = f"{command[:-1]}, {name}={repr(value) if isinstance(value, str) else name})"
    return command.replace("data=data", "x, y, marks", 1) if has_arrays else command


def screen_marks(x: Any, y: Any, marks: Any, window: Any, as_frame: bool | None, **options: Any) -> Any:
    if _inputs.is_data(x, y, options):
        x, options = None, {**options, "data": x}
    table = call("screen", *_inputs.pattern(x, y, marks, window, options)).table(Screen)
    command = table.settings.pop("next_command")
    table.next_command = _next_command(command, options.get("data") is None, {**options, "window": window})
    table._text = table._text.replace(command, table.next_command)
    table["rank"], table["passes"] = table["rank"].astype(int), table["passes"].astype(bool)
    if as_frame is None:
        as_frame = any(_matrices.is_anndata(options.get(name)) for name in ("data", "marks_from"))
    if not as_frame:
        return table
    # A subclass could have marklab's plot, but AnnData refuses to write any subclass of DataFrame to a file.
    frame = imported("pandas").DataFrame(dict(table), index=table["mark_id"])
    for name, value in vars(table).items():
        if not name.startswith("_"):
            frame.attrs[name] = value
            object.__setattr__(frame, name, value)
    return frame
