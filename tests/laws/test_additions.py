"""Adding a mark or a statistic leaves the other results alone. An extended study equals a fresh one."""
import itertools

import h5py
import pytest
from cases import (PATTERN_COMMANDS, STATISTICS, example_table, filled_in, region, run,
                   study_file, takes, usual_options, variations)
from support import marklab, write_table

NUMERIC = [filled_in(name) for name in STATISTICS if not STATISTICS[name]["takes_categories"]]
CATEGORICAL = [filled_in(name) for name in STATISTICS if STATISTICS[name]["takes_categories"]]


def entries_of(outcome):
    """Each test or curve, without the p-values that are adjusted for the other marks."""
    assert not outcome.refusal, outcome.refusal
    return [{key: value for key, value in each.items() if key not in ("p_adjusted", "p_fdr")}
            for each in outcome.output.get("tests", outcome.output.get("curves"))]


@pytest.mark.parametrize("command, space, options", [
    pytest.param(command, space, options, id=f"{command}-{space}-{'-'.join(options.values())}")
    for command in PATTERN_COMMANDS if takes(command, "statistic") for space, options in variations(command)])
def test_a_result_is_the_same_alone_and_among_other_marks_and_statistics(command, space, options):
    data = write_table("data.csv", example_table(command, space))
    options = {**usual_options(command), **region(space), **options}
    alone = {(mark, statistic): run(command, data, **{**options, "mark": mark, "statistic": statistic})
             for mark, statistics in (("size", NUMERIC), ("kind", CATEGORICAL)) for statistic in statistics}
    alone = {key: outcome for key, outcome in alone.items() if not outcome.refusal}
    if not alone:
        assert command == "local" and ("function" in options or "null_model" in options)
        return
    together = entries_of(run(command, data, **{**options, "mark": ["age", "kind", "size"],
                                                "statistic": [statistic for _, statistic in alone][::-1]}))
    for key, outcome in alone.items():
        assert all(entry in together for entry in entries_of(outcome)), key


def stored_in(path):
    """Every test of every replicate, with its curve to the last bit. The rows of a results file have no fixed order."""
    with h5py.File(path) as file:
        rows = map(str, file["tests"][:])
        curves = [curve.tobytes() for curve in file["curves"][:]] if "curves" in file else itertools.repeat(b"")
        return sorted(zip(rows, curves)), marklab("summary", path, "--format=csv").stdout


def study_cases():
    for space, options in variations("test"):
        yield pytest.param(space, options, {}, id="-".join([space, *options.values()]))
    yield pytest.param("window", {"against": "age", "null_model": "autocorrelated"}, {}, id="two marks")
    yield pytest.param("window", {"local": True}, {}, id="local")
    yield pytest.param("window", {}, {"groups": {"a": {}, "b": {}}, "subjects": 4}, id="experiment")


@pytest.mark.parametrize("space, options, scenario", study_cases())
def test_a_study_that_gains_statistics_variants_and_replicates_equals_a_fresh_one(space, options, scenario):
    place = {name: value for name, value in region(space).items() if name != "z"}
    scenario = {**scenario, **place, "process": {"type": "poisson", "intensity": "3 + x", "points": 60},
                "columns": {"age": "gamma(3, 1)", "zone": "binomial(1, 0.5)"}, "marks": "8 + sin(x) + age"}
    analysis = {"permutations": 39, "r_count": 5, "r_max": 4, **options}
    top = {"keep_curves": "local" not in options}

    def study(statistics, **more):
        return study_file("study.yaml", {**analysis, "statistic": statistics}, scenario, **top, **more)

    offered = [name for name in NUMERIC
               if marklab("simulate", study([name]), "--scenario=one", status=None).returncode == 0]
    assert len(offered) >= 3
    for count in range(1, len(offered) + 1):
        marklab("run", study(offered[:count][::-1]), "--out=grown.h5")
    final = study(offered[::-1], replicates=6, variants={"default": {}, "area": {"envelope": "area"}})
    for out in ("grown.h5", "fresh.h5"):
        marklab("run", final, "--out", out)
    assert stored_in("grown.h5") == stored_in("fresh.h5")
