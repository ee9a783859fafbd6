"""Makes the Python package's public functions: their typed signatures and their docstrings.

The options come from the program's descriptions of its commands, and all that is written by hand comes from
bindings/python/functions.toml. A generated function only calls the function of the same name that has the logic.
"""
import re
import textwrap
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Described = dict[str, Any]

DESCRIPTIONS = Path(__file__).resolve().parents[2] / "bindings/python/functions.toml"
CODE_WIDTH = 120
PROSE_WIDTH = 100  # The help panes of editors and notebooks are narrower than the code.
PLAIN_TYPES = {"flag": "bool", "integer": "int", "number": "float", "file": "FilePath", "text": "str"}

HEADER = '''\
# scripts/generate/run writes this file from functions.toml and the program's own descriptions. Do not edit it.
"""The package's public functions."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, overload

from . import _patterns, _screen, _studies
from ._results import Inspection, Result, Results
from ._tables import Columns, Comparison, Curves, EnvelopeTest, LocalTests, Maps, Pattern, Rates, Solutions
from ._types import AnnDataLike, FilePath, FrameLike, OneOrMore, SparseLike, Values'''

OTHERS = ("Any other name is passed on to the engine. If the engine does not know the name, it raises ValueError and "
          "suggests the nearest one.")


@dataclass(frozen=True)
class Parameter:
    name: str
    types: list[str]
    text: str
    default: str | None  # This is the default as Python code. A required parameter has none.
    is_needed: bool  # The engine refuses a call without it, even if the signature has a default.

    def declaration(self) -> str:
        annotation = " | ".join([*self.types, "None"] if self.default == "None" else self.types)
        return annotation if self.default is None else f"{annotation} = {self.default}"


def quoted(words: list[str]) -> str:
    return ", ".join(f'"{word}"' for word in words)


def offered_words(argument: Described) -> tuple[list[str], bool]:
    """Returns the words that an editor should offer for an argument, and whether the engine takes other text too."""
    words: list[str] = argument["choices"]
    default: str = argument["default"]
    if not words and argument["repeats"]:
        # The program gives no choices for the lists that it parses by itself, but their help or default has the words.
        listed = re.search(r"with commas between them: (.*?)\. ", argument["help"])
        words = listed[1].split(", ") if listed else default.split(",") if re.fullmatch(r"\S+,\S+", default) else []
    if default == "auto" and (words or argument["takes_auto"]):
        words = [*words, default]
    # A choice such as within:COLUMN is a form, which the user fills in.
    plain = [word for word in dict.fromkeys(words) if ":" not in word]
    return plain, not argument["choices"] or any(":" in word for word in words)


def types_of(argument: Described) -> list[str]:
    words, takes_other_text = offered_words(argument)
    types = [] if argument["type"] == "text" and not takes_other_text else [PLAIN_TYPES[argument["type"]]]
    if words:
        types.insert(0, f"Literal[{quoted(words)}]")
    if argument["takes_auto"]:
        types.append("str")
    return [f"OneOrMore[{' | '.join(types)}]"] if argument["repeats"] else types


def as_python(value: str) -> str:
    """Returns one of the program's defaults as a Python user would write it. A default in words stays as it is."""
    if " " in value or re.fullmatch(r"[\d.]+", value):
        return value
    return f"[{quoted(value.split(','))}]" if "," in value else f'"{value}"'


def parameter(name: str, default: str | None, argument: Described | None, written: Described) -> Parameter:
    """Joins what the program says of an argument, if the command has it, with what was written by hand."""
    if argument is None:
        return Parameter(name, written["types"], written["text"], default, is_needed=False)
    sentences = [written.get("text", argument["help"])]
    if argument["choices"]:
        sentences.append(f"The choices are {quoted(argument['choices'])}.")
    if argument["default"]:
        sentences.append(f"The default is {as_python(argument['default'])}.")
    types = written.get("types", types_of(argument)) + written.get("also", [])
    # Data in memory can take the place of a required argument, and its description then says so.
    is_needed = argument["required"] and "text" not in written
    return Parameter(name, types, " ".join([*sentences, written.get("note", "")]), default, is_needed)


def parameters_of(function: Described, arguments: list[Described],
                  descriptions: Described) -> tuple[list[Parameter], list[Parameter]]:
    """Returns the parameters that may be given by position, and those that are keyword-only."""
    shared = descriptions["shared"].get(function.get("shared"), {})
    own = function.get("arguments", {})
    unused = {argument["name"]: argument for argument in arguments}

    def take(name: str, default: str | None) -> Parameter:
        argument = unused.pop(function.get("stands_for", {}).get(name, name), None)
        return parameter(name, default, argument, {**shared.get(name, {}), **own.get(name, {})})

    positional = [take(name, default or None)
                  for name, _, default in (each.partition("=") for each in function["positional"])]
    left_out = {*function.get("left_out", []), *(name for name in descriptions["for_printing"] if name not in own)}
    names = [name for name in unused if name not in left_out] + function.get("added", [])
    return positional, [take(name, "None") for name in names]


def wrapped(text: str, indent: int, width: int) -> list[str]:
    return textwrap.wrap(" ".join(text.split()), width, initial_indent=" " * indent, subsequent_indent=" " * indent,
                         break_long_words=False, break_on_hyphens=False)


def declared(name: str, declaration: str) -> list[str]:
    """Returns a parameter's lines in a signature. A long list of choices gets lines of its own."""
    line = f"    {name}: {declaration},"
    choices = re.fullmatch(r"(.*?Literal\[)(.*?)(\].*)", line)
    if len(line) <= CODE_WIDTH or not choices:
        return [line]
    return [choices[1], *wrapped(choices[2], 8, CODE_WIDTH), f"    {choices[3]}"]


def signature(name: str, positional: list[Parameter], keywords: list[Parameter], returns: str,
              only: dict[str, str]) -> list[str]:
    def lines(parameters: list[Parameter]) -> list[str]:
        return [line for each in parameters for line in declared(each.name, only.get(each.name, each.declaration()))]

    rest = ["    *,", *lines(keywords), "    **others: Any,"] if keywords else []
    return [f"def {name}(", *lines(positional), *rest, f") -> {returns}:"]


def type_in_words(parameter: Parameter, type_words: dict[str, str]) -> str:
    words = []
    for annotation in parameter.types:
        annotation = re.sub(r"Literal\[.*?\]", "str", annotation)
        listed = re.fullmatch(r"OneOrMore\[(.*)\]", annotation)
        for each in (listed[1] if listed else annotation).split(" | "):
            word = type_words.get(each, each)
            words += [word, f"list of {word}"] if listed else [word]
    *others, last = dict.fromkeys(words)
    text = f"{', '.join(others)} or {last}" if others else last
    return text if parameter.default is None or parameter.is_needed else f"{text}, optional"


def docstring(function: Described, parameters: list[Parameter], takes_others: bool,
              descriptions: Described) -> list[str]:
    def section(title: str) -> list[str]:
        return ["", title, "-" * len(title)]

    def entry(heading: str, text: str) -> list[str]:
        return [heading, *wrapped(text, 4, PROSE_WIDTH - 4)]

    first, *paragraphs = function["summary"].split("\n\n")
    lines = [first]
    for paragraph in paragraphs:
        lines += ["", *wrapped(paragraph, 0, PROSE_WIDTH - 4)]
    lines += section("Parameters")
    for each in parameters:
        lines += entry(f"{each.name} : {type_in_words(each, descriptions['type_words'])}", each.text)
    if takes_others:
        lines += entry("**others", OTHERS)
    lines += section("Returns") + entry(function.get("returns_words", function["returns"]), function["returned"])
    lines += section("Raises") + entry("ValueError", "If the input cannot be used. The message says why.")
    example = function["example"]
    for name, prelude in descriptions["preludes"].items():
        example = example.replace(f"{{{name}}}", prelude)
    text = "\n".join(lines + section("Examples") + [example]).replace("\\", "\\\\")
    return textwrap.indent(f'"""{text}\n"""', "    ").splitlines()


def definition(name: str, function: Described, arguments: list[Described], descriptions: Described) -> str:
    positional, keywords = parameters_of(function, arguments, descriptions)
    overloads = function.get("overloads", [])
    # The last overload takes every call that the others do not.
    overloads = [*overloads, {"only": {}, "returns": function["returns"]}] if overloads else []
    blocks = ["\n".join(["@overload", *signature(name, positional, keywords, each["returns"], each["only"])]) + " ..."
              for each in overloads]
    passed = [each.name for each in positional] + [f"{each.name}={each.name}" for each in keywords]
    blocks.append("\n".join([*signature(name, positional, keywords, function["returns"], {}),
                             *docstring(function, positional + keywords, bool(keywords), descriptions),
                             f"    return {function['module']}.{name}(",
                             *wrapped(", ".join(passed + ["**others"] if keywords else passed), 8, CODE_WIDTH),
                             "    )"]))
    return "\n\n\n".join(blocks)


def files(commands: list[dict[str, Any]]) -> dict[str, str]:
    """Returns the text of each generated file, by its path from the root of the repository."""
    descriptions = tomllib.loads(DESCRIPTIONS.read_text())
    functions = descriptions["functions"]
    arguments = {command["name"]: command["arguments"] for command in commands}
    uncovered = set(arguments) - {function["command"] for function in functions.values()}
    if uncovered:
        raise ValueError(f"{DESCRIPTIONS} has no function for: {', '.join(sorted(uncovered))}")
    definitions = [definition(name, function, arguments[function["command"]], descriptions)
                   for name, function in functions.items()]
    return {"bindings/python/marklab/_functions.py": "\n\n\n".join([HEADER, *definitions]) + "\n"}
