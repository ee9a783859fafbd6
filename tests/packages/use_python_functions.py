"""Checks the signatures and docstrings of the installed Python package. The variable MARKLAB names the program."""
import doctest
import functools
import inspect
import json
import os
import re
import subprocess
import typing
from pathlib import Path

import marklab
import numpy as np
import pandas
import pytest

CONFIGS = Path(__file__).resolve().parents[2] / "configs"
STEMS = {"data": CONFIGS / "stems.csv", "marks": "dbh", "window": (0, 100, 0, 80), "permutations": 19, "r_count": 5}
FUNCTIONS = [name for name in marklab.__all__ if inspect.isfunction(getattr(marklab, name))]

# For each function: its command, its released positional parameters, and the command's arguments that it supplies.
PATTERN = "x y marks window"
RELEASED = {"inspect_data": ("inspect", "data", ""),
            "mark_test": ("test", PATTERN, ""),
            "screen_marks": ("screen", PATTERN, ""),
            "local_test": ("local", PATTERN, ""),
            "compare_groups": ("compare", "data marks window", ""),
            "mark_curves": ("curves", PATTERN, ""),
            "mark_maps": ("maps", PATTERN, ""),
            "envelope_test": ("envelope", "r observed simulated", "curves"),
            "run_study": ("run", "study out", "dry_run"),
            "plan_study": ("run", "study", "dry_run"),
            "solve_study": ("solve", "study parameter between out power", "for"),
            "read_study": ("summary", "path table", "results"),
            "summarise_study": ("summary", "path format", "results"),
            "report_study": ("report", "path out", "results"),
            "simulate_study": ("simulate", "study scenario replicate parameters", "parameter"),
            "replay_study": ("replay", "path scenario replicate parameters", "results parameter"),
            "merge_studies": ("merge", "shards out", ""),
            "submit_study": ("submit", "study out shards", ""),
            "study_status": ("status", "path", "results")}
ONLY_IN_PYTHON = {"marks", "groups", "keep_permuted", "as_frame"}
ONLY_FOR_PRINTING = {"format", "full"}


@functools.cache
def commands():
    described = json.loads(subprocess.check_output([os.environ["MARKLAB"], "manual", "json"]))
    return {command["name"]: command["arguments"] for command in described["commands"]}


def parameters(name, *kinds):
    return [each.name for each in inspect.signature(getattr(marklab, name)).parameters.values() if each.kind in kinds]


def named_parameters(name):
    return parameters(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)


def literals(hint):
    if typing.get_origin(hint) is typing.Literal:
        return set(typing.get_args(hint))
    return {word for part in typing.get_args(hint) for word in literals(part)}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_positional_parameters_are_the_released_ones(name):
    assert parameters(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) == RELEASED[name][1].split()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_signature_offers_what_its_command_takes_and_no_more(name):
    command, _, supplied = RELEASED[name]
    taken = {argument["name"] for argument in commands()[command]} - set(supplied.split())
    assert taken - ONLY_FOR_PRINTING <= set(named_parameters(name))
    assert set(parameters(name, inspect.Parameter.KEYWORD_ONLY)) <= taken | ONLY_IN_PYTHON


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_has_a_type_that_offers_its_choices(name):
    hints = typing.get_type_hints(getattr(marklab, name))
    assert set(named_parameters(name)) <= set(hints)
    for argument in commands()[RELEASED[name][0]]:
        if argument["name"] in hints:
            assert {word for word in argument["choices"] if ":" not in word} <= literals(hints[argument["name"]])


def test_the_statistics_and_weightings_are_offered_too():
    hints = typing.get_type_hints(marklab.mark_test)
    assert {"correlation", "variogram", "equality"} <= literals(hints["statistic"])
    assert literals(hints["weighting"]) == {"inhomogeneous", "homogeneous"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_docstring_describes_each_parameter(name):
    text = inspect.getdoc(getattr(marklab, name))
    assert re.findall(r"^(\w+) : .+\n    \S", text, re.MULTILINE) == named_parameters(name)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_of_a_docstring_gives_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("configs").symlink_to(CONFIGS)
    # A submission looks for the program, even in a dry run.
    monkeypatch.setenv("PATH", str(Path(os.environ["MARKLAB"]).parent), prepend=os.pathsep)
    example = doctest.DocTestParser().get_doctest(getattr(marklab, name).__doc__, {}, name, None, 0)
    outcome = doctest.DocTestRunner(verbose=False).run(example)
    assert outcome.attempted > 0 and outcome.failed == 0


def test_none_stands_for_the_default():
    nones = dict.fromkeys([*named_parameters("mark_test"), "format"])
    assert marklab.mark_test(**{**nones, **STEMS}).text == marklab.mark_test(**STEMS).text


def test_values_and_names_that_the_signature_does_not_offer_still_reach_the_engine():
    found = marklab.mark_test(**STEMS, statistic="variogram,r-mark", alpha="0.1", leave_one_out="true", format="json",
                              seed=np.int64(3), **{"r-max": 10})
    assert [found.settings[name] for name in ("statistic", "alpha", "leave_one_out", "r_max")] == [
        "variogram,r-mark", "0.1", "true", "10"]


def test_an_unknown_option_of_a_study_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean 'replicates'"):
        marklab.plan_study(CONFIGS / "examples/slope.yaml", replicats=3)


def test_the_table_of_tests_refuses_the_options_of_the_summary():
    with pytest.raises(ValueError, match="^alpha: options are for the summary"):
        marklab.read_study("any.h5", "tests", alpha=0.1)


def test_a_warning_points_at_the_line_of_the_call():
    with pytest.warns(UserWarning, match="no effect") as caught:
        marklab.mark_test(**STEMS, voronoi_repeats=3)
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize("read", [str, Path, pandas.read_csv, lambda path: dict(pandas.read_csv(path))])
def test_the_data_may_be_the_first_argument(read):
    options = {**STEMS, "data": None}
    found = marklab.mark_test(read(STEMS["data"]), **options)
    np.testing.assert_array_equal(found.tests[0].observed, marklab.mark_test(**STEMS).tests[0].observed)


def test_beside_data_the_first_argument_names_a_column():
    assert marklab.mark_test("100 - x", **STEMS).points == 347


@pytest.mark.parametrize("choice", [{"parameter": ["trees=50", "effect=1"]},
                                    {"parameter": "trees=50", "parameters": {"effect": 1}}])
def test_a_cell_can_be_picked_as_the_engine_advises(choice):
    draw = functools.partial(marklab.simulate_study, CONFIGS / "examples/slope.yaml", "slope")
    np.testing.assert_array_equal(draw(**choice)["mark"], draw(parameters={"trees": 50, "effect": 1})["mark"])
