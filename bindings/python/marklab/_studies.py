"""Simulation studies and their results files."""
import os
from collections.abc import Mapping, Sequence
from typing import Any

from . import _engine
from ._inputs import Path
from ._results import Columns, as_columns, call

_Values = Mapping[str, float] | None


def _replicate(scenario: str, replicate: int, parameters: _Values) -> dict[str, object]:
    return {"scenario": scenario, "replicate": replicate,
            "parameter": [f"{name}={value}" for name, value in (parameters or {}).items()]}


def run_study(study: Path, out: Path, **options: object) -> Columns:
    """Runs what the results file `out` lacks of a study, and returns its summary. Takes replicates, seed, shard,
    threads, force and allow_scripts."""
    return call("run", {"study": study, "out": out, **options}).columns


def solve_study(study: Path, parameter: str, between: Sequence[float], out: Path, power: float = 0.8,
                **options: object) -> Columns:
    """For each power, the value of the parameter that reaches it, with a 95% interval. Resumes from `out`."""
    return call("solve", {"study": study, "for": parameter, "between": between, "power": power, "out": out,
                          **options}).columns


def plan_study(study: Path, **options: object) -> str:
    """The design, with the time and disk that run_study would take."""
    return call("run", {"study": study, "dry_run": True, **options}).text


def read_study(path: Path, table: str = "summary", **options: object) -> Columns:
    """The table "summary" has a row for each rate, and "tests" one for each test of each replicate. The summary
    takes alpha and versus, or curves=True for the mean curves."""
    if table == "summary":
        return call("summary", {"results": path, **options}).columns
    if options:
        raise ValueError(f"{', '.join(options)}: options are for the summary")
    return as_columns(*_engine.read_study(os.fspath(path), table))


def summarise_study(path: Path, format: str = "table", **options: object) -> str:
    """The summary as text: a "table", "csv", "json", "markdown" or "latex"."""
    return call("summary", {"results": path, "format": format, **options}).text


def report_study(path: Path, out: Path | None = None, **options: object) -> None:
    """Writes the report to `out`, and the figures to the folder `figures`."""
    call("report", {"results": path, "out": out, **options})


def simulate_study(study: Path, scenario: str, replicate: int = 1, parameters: _Values = None,
                   **options: object) -> Columns:
    """One of a study's patterns."""
    return call("simulate", {"study": study, **_replicate(scenario, replicate, parameters), **options}).columns


def replay_study(path: Path, scenario: str, replicate: int = 1, parameters: _Values = None, **options: object) -> Any:
    """One replicate's tests in full: a Result, or a dict of them if the study has several variants. A
    table for a variant that only estimates, or is a script."""
    return call("replay", {"results": path, **_replicate(scenario, replicate, parameters), **options}).results()


def merge_studies(shards: Sequence[Path], out: Path, **options: object) -> Columns:
    """Joins results files of one study, and returns the summary."""
    return call("merge", {"shards": shards, "out": out, **options}).columns


def submit_study(study: Path, out: Path, shards: int, **options: object) -> str:
    """Runs a study on Slurm. `sbatch` is a list of options for sbatch.

    The jobs run the marklab program that was installed with this package, or else the one on the PATH. `program` names
    another, such as an Apptainer image.
    """
    return call("submit", {"study": study, "out": out, "shards": shards, **options}).text


def study_status(path: Path) -> str:
    """How far a study has come."""
    return call("status", {"results": path}).text
