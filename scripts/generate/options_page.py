"""Makes docs/options.md, the reference of commands and options."""
import itertools
import re
import textwrap
from typing import Any

Described = dict[str, Any]

INTRODUCTION = """\
<!-- scripts/generate/run writes this page from the program's own descriptions. Do not edit it. -->

# Commands and options

This page lists every command of the program, and every option. `marklab COMMAND --help` prints the same for one
command. The [glossary](glossary.md) defines the terms, and the examples use
[the example files](install.md#the-example-files).

An option has one name everywhere. It is `--r-max` on the command line, and `r_max` in a study file, R, Python and C++.
Options that several commands share are explained once, under [Reading options](#reading-options) and
[Analysis options](#analysis-options).
"""
READING = "These options say how a file of points is read. [Reading your data](data.md) has examples."
ANALYSIS = ("These options say what is estimated and tested. They are also the keys of `analysis` and of each variant "
            "in [a study file](study-file.md). [The method](method.md) has the definitions.")


def as_markdown(text: str) -> str:
    return re.sub(r"([*_|<>\[\]])", r"\\\1", text).replace(r"\<", "&lt;").replace(r"\>", "&gt;")


def paragraph(text: str) -> str:
    return textwrap.fill(text, 120, break_long_words=False, break_on_hyphens=False)


def table(arguments: list[Described]) -> str:
    # MkDocs and GitHub disagree on how to escape a bar within code in a table, so the word stands in for it.
    rows = [f"| `{argument['usage'].replace('|', ' or ')}` | {as_markdown(argument['explanation'])} |"
            for argument in arguments]
    return "\n".join(["| Option | Meaning |", "|---|---|", *rows])


def sections(arguments: list[Described]) -> list[str]:
    headings = list(dict.fromkeys(argument["section"] for argument in arguments))
    return [text for heading in headings
            for text in (f"### {heading}", table([each for each in arguments if each["section"] == heading]))]


def command_section(command: Described, shared: dict[str, list[Described]]) -> list[str]:
    def is_among(argument: Described, others: list[Described]) -> bool:
        return any((other["name"], other["explanation"]) == (argument["name"], argument["explanation"])
                   for other in others)

    examples = "\n\n".join(f"# {example['purpose']}\n" + example["command"].replace("\n", " \\\n  ")
                           for example in command["examples"])
    all_shared = list(itertools.chain(*shared.values()))
    texts = [f"## marklab {command['name']}", paragraph(as_markdown(f"{command['summary']}. {command['description']}")),
             f"<!-- not run: tests/cli/test_help.py runs these -->\n```sh\n{examples}\n```",
             f"The usage is `{command['usage']}`.",
             table([argument for argument in command["arguments"] if not is_among(argument, all_shared)])]
    for title, options in shared.items():
        taken = [f"`{each['usage'].split()[0]}`" for each in command["arguments"] if is_among(each, options)]
        link = f"[{title}](#{title.replace(' ', '-')})"
        if len(taken) == len(options):
            texts.append(f"It also takes all {link}.")
        elif taken:
            texts.append(paragraph(f"It also takes these {link}: {', '.join(taken)}."))
    return texts


def page(commands: list[Described], analysis_options: list[Described], reading_options: list[Described]) -> str:
    shared = {"reading options": reading_options, "analysis options": analysis_options}
    index = [f"| [`{each['name']}`](#marklab-{each['name']}) | {as_markdown(each['summary'])} |" for each in commands]
    texts = [INTRODUCTION.rstrip(), "\n".join(["| Command | Purpose |", "|---|---|", *index]),
             *(text for command in commands for text in command_section(command, shared)),
             "## Reading options", READING, *sections(reading_options),
             "## Analysis options", paragraph(ANALYSIS), *sections(analysis_options)]
    return "\n\n".join(texts) + "\n"
