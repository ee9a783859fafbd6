"""Naming a default changes nothing. Any other value changes the result, or gets a warning, or is refused."""
import subprocess

import h5py
import pytest
from cases import (OPTIONS, PATTERN_COMMANDS, example_table, filled_in, in_parallel, point_variations, region, run,
                   spelt, study_file, takes, usual_options, variations)
from support import PROGRAM, write_table

# Values for the options that are not a choice among a few words.
EXAMPLES = {
    "statistic": ["shimatani"], "weighting": ["homogeneous"], "intensity_bandwidth": ["cvl-exact", "scott", "3.5"],
    "voronoi_retention": ["0.5"], "voronoi_repeats": ["7"], "r_max": ["3"], "r_count": ["6"],
    "smoothing_bandwidth": ["0.9"], "against": ["age"], "joint_at": ["0,1"], "pseudocount": ["1"],
    "reference": ["control"], "r_min": ["1.5"], "permutations": ["59"], "trend_scale": ["7"], "trend_degree": ["1"],
    "alpha": ["0.3"]}

BOTH_WEIGHTINGS = {"weighting": "inhomogeneous,homogeneous"}

# Beside each function, null model and space, these settings make other options idle, or give them an effect.
SETTINGS = [
    {"weighting": "homogeneous"}, {"smoothing": "cumulative"}, {"intensity": "column:density"},
    {"intensity": "voronoi", "voronoi_repeats": 3}, {"intensity": "voronoi", "voronoi_retention": 1},
    {"null_model": "trend", "trend_fit": "polynomial"}, {"mark": "kind", "statistic": "k-cross:oak:elm"},
    {"mark": None, "function": "pair-correlation"},
    {"mark": None, "function": "k-function", "normalisation": "global", **BOTH_WEIGHTINGS},
    {"mark": None, "function": "k-function", "normalisation": "local", **BOTH_WEIGHTINGS},
    {"mark": None, "function": "j-function", "r_max": 1, **BOTH_WEIGHTINGS}, {"at": "grid", "cells": 4}]


def other_values(name):
    option = OPTIONS[name]
    if option["is_flag"]:
        return [True]
    return [filled_in(value) for value in option["choices"] or EXAMPLES[name] if value != option["default"]]


def data_cases():
    for command in PATTERN_COMMANDS:
        more = [("window", options) for options in SETTINGS if all(takes(command, name) for name in options)]
        for space, options in variations(command) + point_variations(command) + more:
            yield pytest.param(command, space, options, id="-".join(map(str, [command, space, *options.values()])))


def replaced_defaults(command, space, options):
    """The defaults that hold in place of the usual ones, if the null model moves points."""
    if command == "test" and options["mark"] is None:
        return {"null_model": "csr", "weighting": "homogeneous",
                "function": "k-function" if space == "network" else "l-function"}
    return {"weighting": "homogeneous"} if options.get("null_model") == "shift" else {}


def resolved_defaults(outcome, space):
    """What the defaults that depend on the space, the function or the mark stood for in this outcome."""
    resolved = {"intensity_bandwidth": "scott" if space == "network" else "cvl"}
    output = outcome.output
    functions = {each["function"] for each in output.get("tests", output.get("curves", []))}
    if len(functions) == 1:  # Otherwise each function has its own.
        resolved |= {name: output["settings"][name] for name in ("function", "correction", "smoothing")}
    elif space != "network":
        resolved["correction"] = "translation"
    if "settings" in output and "normalised locally" not in outcome.warnings:  # To name that form ends the warning.
        resolved["normalisation"] = output["settings"]["normalisation"]
    return resolved | {"trend_marks": each["trend_marks"] for each in output.get("tests", []) if "trend_marks" in each}


def check_option(name, value, plain, changed, is_resolved_default):
    """`plain` and `changed` each have a result, which is None after a refusal, and what was printed beside it."""
    (plain_result, plain_warnings), (result, warnings) = plain, changed
    if is_resolved_default:
        assert (result, warnings) == (plain_result, plain_warnings), f"naming the default {name} = {value}"
    elif (name, value) == ("normalisation", "local") and "normalised locally" in plain_warnings:
        assert result == plain_result and "normalised locally" not in warnings
    elif result is not None:
        is_called_idle = f"{name} has no effect" in warnings.replace("-", "_")
        assert (result == plain_result) == is_called_idle, f"{name} = {value}: {warnings or 'no warning'}"


@pytest.mark.parametrize("command, space, options", data_cases())
def test_every_option_of_a_command_has_an_effect_or_a_warning(command, space, options):
    data = write_table("data.csv", example_table(command, space))
    options = {**usual_options(command), **region(space), **options}

    def attempt(change):
        outcome = run(command, data, **{**options, **change})
        return None if outcome.refusal else outcome.numbers(), outcome.warnings

    plain = run(command, data, **options)
    if plain.refusal:
        assert command == "local" or options["mark"] is None, plain.refusal
        return
    assert "has no effect" not in plain.warnings
    resolved = resolved_defaults(plain, space)
    in_list = {"correction": "border", "smoothing": "cumulative"} if "," in options.get("function", "") else {}
    changes = []
    for name, option in OPTIONS.items():
        # In `curves`, to name a function selects it, and there is no default.
        if not takes(command, name) or name in options or (command, name) == ("curves", "function"):
            continue
        default = replaced_defaults(command, space, options).get(name, option["default"])
        defaults = set() if option["is_flag"] else {default, resolved.get(name, ""), in_list.get(name, "")} - {""}
        changes += [(name, value, value in defaults) for value in {*defaults, *other_values(name)}]
    outcomes = in_parallel(lambda change: attempt({change[0]: change[1]}), changes)
    assert sum(result is not None for result, _ in outcomes) > len(changes) / 2
    for (name, value, is_default), outcome in zip(changes, outcomes):
        check_option(name, value, (plain.numbers(), plain.warnings), outcome, is_default)


SCENARIO = {"window": [0, 12, 0, 12], "process": {"type": "poisson", "intensity": "0.3 + x / 12"},
            "columns": {"age": "gamma(3, 1)", "zone": "binomial(1, 0.5)", "density": "1 + y"},
            "marks": "8 + sin(x) + normal(0, 1)"}
STUDIES = {
    "test": ({}, SCENARIO),
    "homogeneous": ({"weighting": "homogeneous"}, SCENARIO),
    "curves": ({"permutations": 0}, SCENARIO),
    "points": ({"permutations": 0, "function": "k-function", "normalisation": "global"},
               {key: value for key, value in SCENARIO.items() if key != "marks"}),
    "experiment": ({}, {**SCENARIO, "groups": {"control": {}, "treated": {}}, "subjects": 4, "patterns": 2})}


def run_study(name, analysis, scenario):
    """Returns what the replicates gave, or None after a refusal, and the warnings without the file's name."""
    study = study_file(f"{name}.yaml", analysis, scenario, keep_curves=True, replicates=6)
    done = subprocess.run([PROGRAM, "run", study, "--out", f"{name}.h5", "--threads=1"], capture_output=True, text=True)
    assert done.returncode in (0, 2), done.stderr
    if done.returncode == 2:
        return None, ""
    with h5py.File(f"{name}.h5") as file:
        tables = [file["tests"]["p_value"], file["tests"]["rejected"], file["curves"], file["by_distance/above"]]
        return [table[:].tobytes() for table in tables], done.stderr.replace(study, "")


@pytest.mark.parametrize("study", STUDIES)
def test_every_option_of_a_study_has_an_effect_or_a_warning(study):
    analysis, scenario = STUDIES[study]
    analysis = {"permutations": 39, "r_count": 5, "r_max": 4, **analysis}
    plain = run_study("plain", analysis, scenario)
    assert plain[0] is not None and plain[1] == ""
    resolved = {"correction": "translation", "intensity_bandwidth": "cvl", "normalisation": "global"}
    if analysis.get("function") == "k-function":
        resolved["smoothing"] = "cumulative"
    changes = []
    for name, option in OPTIONS.items():
        defaults = {option["default"], resolved.get(name, "")} - {""}
        changes += [(name, value, value in defaults) for value in {*defaults, *other_values(name)}
                    if name not in analysis]
    outcomes = in_parallel(lambda k: run_study(str(k), {**analysis, changes[k][0]: changes[k][1]}, scenario),
                           range(len(changes)))
    for (name, value, is_default), outcome in zip(changes, outcomes):
        check_option(name, value, plain, outcome, is_default)


def test_the_check_notices_an_option_that_is_ignored_in_silence_and_a_warning_that_is_false():
    for changed in ([1], ""), ([2], spelt("r_max") + " has no effect"):
        with pytest.raises(AssertionError):
            check_option("r_max", 3, ([1], ""), changed, False)
