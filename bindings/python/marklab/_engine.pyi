from typing import Any

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Table = tuple[dict[str, Any], list[str]]


def version() -> str: ...
def run_study(study: str, out: str, options: dict[str, str], /) -> _Table: ...
def read_study(path: str, table: str, /) -> _Table: ...


def mark_test(x: _Floats, y: _Floats, marks: list[tuple[str, _Floats, list[str]]], window: str, rings: list[_Floats],
              intensity: _Floats, groups: _Floats, options: dict[str, str], /) -> dict[str, Any]: ...
