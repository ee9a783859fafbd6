"""Calls the engine, and turns its answers into Python's values."""
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from . import _engine, _findings, _inputs
from ._results import CurveTest, Inspection, Result, Results
from ._tables import Columns, FailedTest

_Table = TypeVar("_Table", bound=Columns)

# A warning points at the user's line. Below it are the public function, its logic, `call` or `read_table`, and the
# constructor of Answer.
_DEPTH_OF_USER = 5


class Answer:
    """What the engine gave. Making an Answer issues the engine's warnings."""

    def __init__(self, text: str, table: tuple[dict[str, Any], list[str], dict[str, Any]],
                 patterns: list[tuple[str, dict[str, Any]]]) -> None:
        self.text, self._patterns = text, patterns
        self.columns, messages, self._made = table
        for message in messages:
            warnings.warn(message, stacklevel=_DEPTH_OF_USER)

    def _record_making(self, result: Columns | Results) -> None:
        result.version, result.seed, result.settings = self._made["version"], self._made["seed"], self._made["settings"]
        result.untested = [FailedTest(*test) for test in self._made["untested"]]

    def table(self, kind: type[_Table]) -> _Table:
        table = kind({name: np.asarray(values) for name, values in self.columns.items()})
        self._record_making(table)
        if kind._HAS_FINDINGS:
            table._text = _findings.printed(self.text)
        return table

    def results(self, otherwise: type[Columns]) -> Any:
        """Returns a Result, or a dict of them by subset. An answer without envelopes is a table of the other kind."""
        if not self._patterns:
            return self.table(otherwise)
        found = Results({group: _result(fields) for group, fields in self._patterns})
        self._record_making(found)
        found._text = _findings.printed(self.text)
        return found.get("", found)

    def inspection(self) -> Inspection:
        columns = self.table(Columns)
        facts, columns.settings = columns.settings, {}
        return Inspection(format=facts["format"], layout=facts["layout"] or None, rows=int(facts["rows"]),
                          columns=columns, coordinates=facts["coordinates"].splitlines(),
                          warnings=facts["warnings"].splitlines(), errors=facts["errors"].splitlines(),
                          next_command=facts["next_command"],
                          text=_findings.printed(self.text, all_rows="the attribute columns"))


def _result(fields: dict[str, Any]) -> Result:
    tests = [CurveTest(**test) for test in fields["tests"]]
    for test in tests:
        object.__setattr__(test, "_settings", fields["settings"])
    return replace(Result(**fields), tests=tests, text=_findings.printed(fields["text"]),
                   untested=[FailedTest(*test) for test in fields["untested"]])


def call(name: str, options: Mapping[str, object], data: dict[str, Any] | None = None) -> Answer:
    return Answer(*_engine.command(name, _inputs.arguments({**options, "front": "Python"}), data or {}))


def read_table(path: str, table: str) -> Answer:
    return Answer("", _engine.read_study(path, table), [])
