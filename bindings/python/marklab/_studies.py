"""The logic of the functions on studies. _functions.py has their signatures and docstrings."""
import os
from collections.abc import Mapping, Sequence
from typing import Any

from . import _inputs
from ._answers import call, read_table
from ._tables import Columns, Curves, MeanCurves, Pattern, Rates, Solutions
from ._types import FilePath

_Values = Mapping[str, float] | None

# The engine looks for this power unless it is given another.
_USUAL_POWER = 0.8


def _number(option: Any) -> float | None:
    """Returns the value of an option that the engine has accepted. It may have been given as text, or in a list."""
    return next((float(text) for _, text in _inputs.arguments({"option": option})), None)


def _replicate(scenario: str, replicate: int, parameters: _Values, options: Mapping[str, object]) -> dict[str, object]:
    # The engine's messages advise its own spelling, parameter="NAME=VALUE", so both spellings count.
    choices = [text for _, text in _inputs.arguments({"parameter": options.get("parameter")})]
    choices += [f"{name}={value}" for name, value in (parameters or {}).items()]
    return {**options, "scenario": scenario, "replicate": replicate, "parameter": choices}


def run_study(study: FilePath, out: FilePath | None, **options: object) -> Rates:
    return call("run", {"study": study, "out": out, **options}).table(Rates)


def solve_study(study: FilePath, parameter: str, between: Sequence[float], out: FilePath | None, power: float | None,
                **options: object) -> Solutions:
    found = call("solve", {"study": study, "for": parameter, "between": between, "power": power, "out": out,
                           **options}).table(Solutions)
    found._parameter, found._power = parameter, _number(power) or _USUAL_POWER
    return found


def plan_study(study: FilePath, **options: object) -> str:
    return call("run", {"study": study, "dry_run": True, **options}).text


def read_study(path: FilePath, table: str, **options: object) -> Columns:
    if table != "summary":
        given = [name for name, value in options.items() if value is not None]
        if given:
            raise ValueError(f"{', '.join(given)}: options are for the summary")
        return read_table(os.fspath(path), table).table(Columns)
    answer = call("summary", {"results": path, **options})
    if "rate" not in answer.columns:
        return answer.table(MeanCurves)
    rates = answer.table(Rates)
    rates._alpha = _number(options.get("alpha"))
    return rates


def summarise_study(path: FilePath, format: str, **options: object) -> str:
    return call("summary", {"results": path, "format": format, **options}).text


def report_study(path: FilePath, out: FilePath | None, **options: object) -> None:
    call("report", {"results": path, "out": out, **options})


def simulate_study(study: FilePath, scenario: str, replicate: int, parameters: _Values, **options: object) -> Pattern:
    return call("simulate", {"study": study, **_replicate(scenario, replicate, parameters, options)}).table(Pattern)


def replay_study(path: FilePath, scenario: str, replicate: int, parameters: _Values, **options: object) -> Any:
    answer = call("replay", {"results": path, **_replicate(scenario, replicate, parameters, options)})
    if "function" in answer.columns:
        return answer.results(otherwise=Curves)
    return answer.results(otherwise=Columns)


def merge_studies(shards: FilePath | Sequence[FilePath], out: FilePath, **options: object) -> Rates:
    return call("merge", {"shards": shards, "out": out, **options}).table(Rates)


def submit_study(study: FilePath, out: FilePath, shards: int, **options: object) -> str:
    return call("submit", {"study": study, "out": out, "shards": shards, **options}).text


def study_status(path: FilePath) -> str:
    return call("status", {"results": path}).text
