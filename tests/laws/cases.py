"""The cases that the laws are checked on. They come from marklab's own tables, which print_tables.cpp prints.

A new entry in one of those tables is tested at once. If it needs an example that is missing here, such as a region for
a new kind of space, the lookup fails and says which.
"""
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from support import PROGRAM, shell, write, write_table

TABLES = json.loads(shell(Path(PROGRAM).parent / "tests/print_tables").stdout)
OPTIONS, STATISTICS, NULLS, SPACES = (TABLES[name] for name in ("options", "statistics", "nulls", "spaces"))
FUNCTIONS = OPTIONS["function"]["choices"]
FUNCTIONS_WITHOUT_MARKS = ("l-function", "g-function", "f-function")
# The other null models move points, and have variations of their own.
MARK_NULLS = [name for name, null in NULLS.items() if not null["draws_points"] and not null["is_stationary"]]
PATTERN_COMMANDS = [name for name, arguments in TABLES["commands"].items() if "intensity" in arguments]
TEST_COMMANDS = [name for name in PATTERN_COMMANDS if "permutations" in TABLES["commands"][name]]

# Every region reaches from 0 to SIDE along each of its axes. The network is a grid of streets 2 apart.
SIDE = 12
STREETS = range(0, SIDE + 1, 2)


def takes(command, option):
    return option in TABLES["commands"][command]


def filled_in(name):
    """A name from a table with an example in place of its placeholders."""
    examples = {":A:B": ":oak:elm", ":EXPR": ":-(m1 - m2)^2 + m1", ":COLUMN": ":zone", ":NAME": ":density",
                ":TERMS": ":x,y"}
    if name == "matched:COLUMN":
        return "matched:age"
    return name[:name.index(":")] + examples[name[name.index(":"):]] if ":" in name else name


def region(space, scale=1, shift=0):
    """The options that give a region of this kind, once it has been scaled and moved."""
    low, high = shift, shift + scale * SIDE
    if space == "network":
        ends = [(at, step, at, step + 2) for at in STREETS for step in STREETS[:-1]]
        ends = shift + scale * np.array(ends + [(y0, x0, y1, x1) for x0, y0, x1, y1 in ends])
        return {"network": write_table(f"streets-{scale}-{shift}.csv", dict(zip(("x0", "y0", "x1", "y1"), ends.T)))}
    return {"window": {"window": f"{low},{high},{low},{high}"},
            "box": {"window": f"{low},{high},{low},{high},{low},{high}", "z": "z"}}[space]


def scattered(space, count, random):
    """Points that are denser to the right. Their coordinates are exact in binary, also when they are moved."""
    x, y, z = np.round(1024 * SIDE * random.random((3, count)) ** [[0.7], [1], [1]]) / 1024
    if space == "network":
        upright = random.random(count) < 0.5
        x, y = np.where(upright, 2 * np.round(x / 2), x), np.where(upright, y, 2 * np.round(y / 2))
    return {"x": x, "y": y, **({"z": z} if space == "box" else {})}


def example_table(command, space, seed=1):
    """Marks of every kind. For a comparison, there are ten images in two groups."""
    random = np.random.default_rng(seed)
    count = 600 if takes(command, "group") else 90
    table = scattered(space, count, random)
    image = np.arange(count) // 60
    layout = {"image": image, "arm": np.array(["control", "treated"])[image % 2]} if takes(command, "group") else {}
    return {**table, "size": 8 + np.sin(table["x"]) + random.normal(size=count), "age": random.gamma(3, size=count),
            "kind": random.choice(["oak", "elm", "ash"], count), "zone": random.choice(["wet", "dry"], count),
            "density": 0.3 + table["x"] / SIDE, **layout}


def usual_options(command):
    """Those that the command needs, and those that make it quick."""
    wanted = {"mark": "size", "permutations": 39, "r_count": 5, "r_max": 4, "at": "points"}
    needed = {"by": "image", "group": "arm"} if takes(command, "group") else {}
    return {**{name: value for name, value in wanted.items() if takes(command, name)}, **needed}


@dataclass
class Outcome:
    words: list
    refusal: str
    warnings: str
    output: dict

    def numbers(self):
        """The output without its sentences, and without its copies of the settings."""
        return {key: value for key, value in self.output.items()
                if key not in ("settings", "resolved", "warnings", "findings", "hypothesis", "intensity", "smoothing")
                or key == "intensity" and isinstance(value, list)}


def spelt(name):
    return "--" + name.replace("_", "-")


def run(command, data, **options):
    """An option may be None to leave it out, True for a flag, or a list to repeat it."""
    words = [command, data, "--format=json", "--threads=1"]
    for name, value in options.items():
        for each in value if isinstance(value, list) else [value]:
            words += [] if each is None else [spelt(name) if each is True else f"{spelt(name)}={each}"]
    done = subprocess.run([PROGRAM, *words], capture_output=True, text=True)
    assert done.returncode in (0, 2), (words, done.stderr)
    if done.returncode == 2:
        return Outcome(words, done.stderr, "", {})
    return Outcome(words, "", done.stderr, json.loads(done.stdout))


def in_parallel(work, cases):
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(work, cases))


def variations(command):
    """The plain analysis of a mark, and then each function, null model and space in turn, as a space and options."""
    left_out = [OPTIONS["function"]["default"], *FUNCTIONS_WITHOUT_MARKS] + ["j-function"] * takes(command, "group")
    others = [{"function": name} for name in FUNCTIONS if name not in left_out]
    others += [{"null_model": filled_in(name)} for name in MARK_NULLS if name != OPTIONS["null_model"]["default"]]
    return [(space, {}) for space in SPACES] + [
        ("window", options) for options in others if all(takes(command, name) for name in options)]


def point_variations(command):
    """The same for the points themselves, and for the null models that move them."""
    if command not in ("test", "curves"):
        return []
    # Beyond this r_max, nearly every place is near a point.
    others = [{"function": name, "r_max": 1.2}
              for name in [*FUNCTIONS_WITHOUT_MARKS, "j-function", "l-function,g-function"]]
    if command == "curves":
        return [("window", {"mark": None, **options}) for options in others]
    for name, null in NULLS.items():
        if null["draws_points"]:
            others.append({"null_model": name, **({"intensity": "model:x,y"} if null["needs_surface"] else {}),
                           **({"permutations": 19} if null["has_two_stages"] else {})})
        elif null["is_stationary"]:
            others.append({"null_model": name, "mark": "kind", "statistic": "k-cross:oak:elm"})
    return [(space, {"mark": None}) for space in SPACES if space != "window"] + [
        ("window", {"mark": None, **options}) for options in others]


def study_file(name, analysis, scenario, **top):
    """JSON is YAML too."""
    study = {"name": "law", "replicates": 4, **top, "analysis": analysis, "scenarios": [{"name": "one", **scenario}]}
    return write(name, json.dumps(study, indent=1))
