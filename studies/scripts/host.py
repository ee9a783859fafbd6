"""Serves a user's Python script to marklab: python3 host.py PATH NAME FOLDER. docs/scripts.md has the protocol.

It keeps to Python 3.6, which is the python3 of Rocky Linux 8. That is why some annotations are in quotes.
"""
import os
import random
import sys
import traceback
import types
from typing import Any, TextIO

try:
    import numpy
    HAS_NUMPY = True
except ImportError:
    HAS_NUMPY = False


def seed_generators(seed: int) -> None:
    random.seed(seed)
    if HAS_NUMPY:
        numpy.random.seed(seed)


def read_request(requests: TextIO) -> "tuple[str, dict[str, Any], dict[str, Any]]":
    function = requests.readline().rstrip("\n")
    pattern: dict[str, Any] = {}
    parameters: dict[str, Any] = {}
    for line in iter(lambda: requests.readline().rstrip("\n"), ""):
        kind, name, *fields = line.split("\t")
        values: list[Any] = [field if kind == "texts" else float(field) for field in fields]
        if kind != "parameter":
            pattern[name] = numpy.array(values) if HAS_NUMPY else values
        elif len(values) > 1:
            parameters[name] = values
        else:
            parameters[name] = int(values[0]) if values[0].is_integer() else values[0]
    return function, pattern, parameters


def one_line(text: object) -> str:
    return str(text).translate({9: " ", 10: " ", 13: " "})


def column_lines(table: Any) -> "list[str]":
    if not hasattr(table, "items"):
        raise TypeError(f"draw returned {type(table).__name__}, and should return a dict of arrays")
    lines = []
    for name, column in table.items():
        values = column.tolist() if hasattr(column, "tolist") else list(column)
        if any(isinstance(value, str) for value in values):
            fields = ["texts", one_line(name), *(one_line(value) if isinstance(value, str) else "" for value in values)]
        else:
            fields = ["numbers", one_line(name), *("nan" if value is None else repr(float(value)) for value in values)]
        lines.append("\t".join(fields))
    return lines


def p_value_lines(value: Any) -> "list[str]":
    value = getattr(value, "pvalue", value)
    if getattr(value, "size", None) == 1:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise TypeError(f"test returned {type(value).__name__}, and should return a p-value")
    return [f"numbers\tp\t{float(value)!r}"]


def error_lines(error: BaseException, name: str, function: Any = None) -> "list[str]":
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == name]
    if isinstance(error, SyntaxError) and error.filename == name:
        lines.append(error.lineno)
    code: Any = getattr(function, "__code__", None)
    line = lines[-1] if lines else code and code.co_firstlineno
    return [f"error\t{line or ''}\t{type(error).__name__}: {one_line(error)}"]


def serve(path: str, name: str, folder: str) -> None:
    for descriptor in (3, 4):
        os.set_inheritable(descriptor, False)
    requests = open(3, encoding="utf-8", errors="replace", newline="\n")
    replies = open(4, "w", encoding="utf-8", errors="replace", newline="\n")

    def reply(lines: "list[str]") -> None:
        replies.write("".join(line + "\n" for line in lines) + "\n")
        replies.flush()

    script = sys.modules["marklab_script"] = types.ModuleType("marklab_script")
    own_path = script.__file__ = os.path.join(folder, os.path.basename(name))
    sys.argv = [own_path]
    os.chdir(folder)
    sys.path.insert(0, folder)
    try:
        seed_generators(1)
        with open(path, "rb") as source:
            exec(compile(source.read(), name, "exec"), script.__dict__)
    except BaseException as error:
        return reply(error_lines(error, name))
    defined = [each for each in ("draw", "test") if callable(getattr(script, each, None))]
    reply(["\t".join(["ready", "defines", *defined])])
    while True:
        wanted, pattern, parameters = read_request(requests)
        if not wanted:
            return None
        function = getattr(script, wanted)
        try:
            seed_generators(parameters["seed"])
            lines = (column_lines(function(parameters)) if wanted == "draw" else
                     p_value_lines(function(pattern, parameters)))
        except BaseException as error:
            lines = error_lines(error, name, function)
        reply(lines)


if __name__ == "__main__":
    serve(*sys.argv[1:4])
