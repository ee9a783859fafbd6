"""Makes the R package's exported functions, and their help pages.

A generated function only gathers its options, and calls the function do_NAME, which is written by hand in bindings/r/R.
A help page is its hand-written text in bindings/r/pages, with the usage and the options put in place of two lines.
Rd's own macros could not do that, because R 4.2 keeps only the first line of a macro.
"""
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Described = dict[str, Any]

PAGES = Path(__file__).resolve().parents[2] / "bindings/r/pages"
CODE_WIDTH = 120
USAGE_WIDTH = 80  # R CMD check objects to a wider usage, which a printed manual would cut off.
RESERVED_WORDS = {"break", "else", "for", "function", "if", "in", "next", "repeat", "while"}

# These arguments of the program only choose what it prints, while an R function returns the whole result.
FOR_PRINTING = ("format", "full")


def r_only(name: str, kind: str, text: str) -> Described:
    return {"name": name, "type": kind, "repeats": False, "choices": [], "default": "", "help": text}


GROUPS = r_only("groups", "text", "A vector with the zone of each point, such as its soil type. The marks are then "
                                  "shuffled only within each zone.")
KEEP_PERMUTED = r_only("keep_permuted", "flag", "Keep the curves of the null model, for permuted_curves.")

# What an option also takes in R, where the points of a pattern may be in memory. The texts are in Rd's markup.
IN_MEMORY = {
    "against": "In R it may also be a number for each point.",
    "covariate": r"In R, give a named list of spatstat images or of files, as in \code{list(elev = image)}.",
    "intensity": r"In R it may also be a number for each point, a spatstat image, or a \code{function(x, y)}.",
    "mark": "If you leave it out for a spatstat pattern, all the pattern's marks are used.",
    "marks_from": r"In R it may also be a matrix or a sparse \code{dgCMatrix}, with the points along either side.",
    "network": r"In R it may also be a \code{linnet} or a \code{psp}.",
    "seed": r"By default it is drawn from R's generator, so that \code{set.seed} makes the result repeatable.",
    "window": r"In R it may also be an \code{owin}, a \code{box3}, or the limits as in \code{c(0, 100, 0, 80)}. A "
              "spatstat pattern brings its own window.",
}


@dataclass(frozen=True)
class Function:
    name: str
    command: str
    # The arguments before the dots. They were released, so their names, order and defaults must stay.
    leading: tuple[str, ...]
    # The command's arguments that are no options, because a leading argument or the function itself supplies them.
    supplied: tuple[str, ...]
    added: tuple[Described, ...] = ()
    left_out: tuple[str, ...] = FOR_PRINTING

    def leading_names(self) -> list[str]:
        return [argument.split(" = ")[0] for argument in self.leading]

    def options(self, arguments: list[Described]) -> list[Described]:
        absent = {*self.leading_names(), *self.supplied, *self.left_out}
        return [argument for argument in arguments if argument["name"] not in absent] + list(self.added)

    def note_on(self, option: Described) -> str:
        # A comparison has many patterns, and one intensity in memory could not serve them all.
        if self.leading != ("X",) or (self.command, option["name"]) == ("compare", "intensity"):
            return ""
        return IN_MEMORY.get(option["name"], "")


TEMPORARY_OUT = 'out = tempfile(fileext = ".h5")'
ONE_REPLICATE = ("scenario", "replicate = 1", "parameters = NULL")
FUNCTIONS = (
    Function("inspect_data", "inspect", ("X",), ("data",)),
    Function("mark_test", "test", ("X",), ("data",), added=(GROUPS, KEEP_PERMUTED)),
    Function("screen_marks", "screen", ("X",), ("data",)),
    Function("local_test", "local", ("X",), ("data",), added=(GROUPS,)),
    Function("compare_groups", "compare", ("X",), ("data",)),
    Function("mark_curves", "curves", ("X",), ("data",)),
    Function("mark_maps", "maps", ("X",), ("data",), left_out=()),  # Its format is that of the file that it writes.
    Function("envelope_test", "envelope", ("curves",), ()),
    Function("run_study", "run",
             ("study", TEMPORARY_OUT, "replicates = NULL", "seed = NULL", "threads = NULL", "force = FALSE"),
             ("dry_run",)),
    Function("plan_study", "run", ("study",), ("dry_run",)),
    Function("solve_study", "solve", ("study", "parameter", "between", "power = 0.8", TEMPORARY_OUT), ("for",)),
    Function("read_study", "summary", ("file", 'table = c("summary", "tests")'), ("results",)),
    Function("summarise_study", "summary", ("file", 'format = "table"'), ("results",)),
    Function("report_study", "report", ("file", "out = NULL"), ("results",)),
    Function("simulate_study", "simulate", ("study", *ONE_REPLICATE), ("parameter",)),
    Function("replay_study", "replay", ("file", *ONE_REPLICATE), ("results", "parameter")),
    Function("merge_studies", "merge", ("shards", "out"), ()),
    Function("submit_study", "submit", ("study", "out", "shards"), ()),
    Function("study_status", "status", ("file",), ("results",)),
)


def symbol(option: Described) -> str:
    name: str = option["name"]
    return f"`{name}`" if name in RESERVED_WORDS else name


def call_text(start: str, arguments: list[str], end: str, indent: int, width: int) -> str:
    """Returns the start, the arguments with commas between them, and the end, on as few lines as the width allows."""
    words = [f"{argument}," for argument in arguments[:-1]] + [arguments[-1] + end]
    lines = [start + words[0]]
    for word in words[1:]:
        if len(lines[-1]) + 1 + len(word) <= width:
            lines[-1] += " " + word
        else:
            lines.append(" " * indent + word)
    return "\n".join(lines)


def formals(function: Function, options: list[Described]) -> list[str]:
    """The options follow the dots, so that R matches them only by their whole names.

    Their default is NULL, which leaves the choice to the engine, because many defaults depend on the data.
    """
    defaults = [f"{symbol(option)} = {'FALSE' if option['type'] == 'flag' else 'NULL'}" for option in options]
    return [*function.leading, "...", *defaults]


def definition(function: Function, options: list[Described]) -> str:
    start = f"{function.name} <- function("
    passed = [f"{symbol(each)} = " + (f"flag({symbol(each)})" if each["type"] == "flag" else symbol(each))
              for each in options]
    return "\n".join([call_text(start, formals(function, options), ") {", len(start), CODE_WIDTH),
                      "  options <- given_options(",
                      call_text("    ", ["...", *passed], "", 4, CODE_WIDTH),
                      "  )",
                      f"  do_{function.name}({', '.join(function.leading_names())}, options)",
                      "}"])


def as_rd(text: str) -> str:
    return re.sub(r"([\\%{}])", r"\\\1", text)


def as_value(text: str) -> str:
    """Returns one of the program's values as an R user would write it, in Rd's markup."""
    values = [each if re.fullmatch(r"[\d.]+", each) else f'"{each}"' for each in text.split(",")]
    return "\\code{" + as_rd(values[0] if len(values) == 1 else f"c({', '.join(values)})") + "}"


def item(option: Described, note: str) -> str:
    sentences = [as_rd(option["help"])]
    if option["choices"]:
        *others, last = map(as_value, option["choices"])
        sentences.append(f"The choices are {', '.join(others)} and {last}.")
    if option["repeats"] and option["name"] != "covariate":
        sentences.append("It may be a vector.")
    default = option["default"]
    if default and not note.startswith("By default"):
        sentences.append(f"The default is {as_rd(default) if ' ' in default else as_value(default)}.")
    return f"\\item{{{option['name']}}}{{{' '.join([*sentences, note]).strip()}}}"


def help_page(function: Function, options: list[Described]) -> str:
    usage = call_text(f"{function.name}(", formals(function, options), ")", 2, USAGE_WIDTH)
    items = [r"\item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, "
             "marklab suggests the nearest one.}",
             *(item(option, function.note_on(option)) for option in options)]
    wrapped = [textwrap.fill(text, CODE_WIDTH, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)
               for text in items]
    written = (PAGES / f"{function.name}.Rd").read_text()
    return (f"% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/{function.name}.Rd.\n"
            + written.replace("@usage@", usage).replace("  @options@", "\n".join(wrapped)))


def files(commands: list[dict[str, Any]]) -> dict[str, str]:
    """Returns the text of each generated file, by its path from the root of the repository."""
    arguments = {command["name"]: command["arguments"] for command in commands}
    uncovered = set(arguments) - {function.command for function in FUNCTIONS}
    if uncovered:
        raise ValueError(f"FUNCTIONS in {__file__} has no R function for: {', '.join(sorted(uncovered))}")
    described = [(function, function.options(arguments[function.command])) for function in FUNCTIONS]
    code = ["# scripts/generate/run writes this file from the program's own descriptions. Do not edit it.\n"
            "# nolint start: object_name_linter.", *(definition(*each) for each in described), "# nolint end"]
    pages = {f"bindings/r/man/{function.name}.Rd": help_page(function, options) for function, options in described}
    return {"bindings/r/R/functions.R": "\n\n".join(code) + "\n", **pages}
