"""Imports pandas and matplotlib when they are first needed, so that marklab also works without them."""
import importlib
from typing import Any

_PURPOSES = {"matplotlib": "to draw a plot", "pandas": "to make a data frame"}


def imported(module: str) -> Any:
    package = module.partition(".")[0]
    try:
        importlib.import_module(package)
    except ImportError as error:
        raise ImportError(f"marklab needs {package} {_PURPOSES[package]}. Install it with: pip install {package}",
                          name=package) from error
    return importlib.import_module(module)
