"""Each test holds its level where real data are awkward.

Every rate comes from 1,000 experiments and must be at most 7.7%. A true level of 10% fails that 99% of the time, and a
true level of 5.5% passes it 99.8% of the time. The last test shows that the check does fail on tests that are wrong.
"""
import pytest
from cases import NULLS, study_file
from support import as_json, marklab

REPLICATES = 1000
MOST_RATE = 0.077


def points(count, intensity=1):
    return {"process": {"type": "poisson", "intensity": intensity, "points": count}}


def field(scale):
    return {"model": "exponential", "variance": 1, "scale": scale, "grid": 24}


UNEQUAL_COUNTS = {"groups": {"sparse": {"n": 30}, "dense": {"n": 150}}, "subjects": 8, **points("n"),
                  "null_marks": "gamma(2, 1)"}
UNEQUAL_SHARES = {"groups": {"a": {"p": 0.2}, "b": {"p": 0.3}}, "subjects": 8, **points(80),
                  "null_marks": {"T": "p", "B": "1 - p"}}
TWO_PATCHY = {**points(100), "fields": {"f": field(0.1), "g": field(0.1)}}
LINKED = {"against": "b", "null_model": "autocorrelated"}
SLOPE = {**points(200, "0.5 + x"), "null_marks": "binomial(1, 0.1 + 0.8 * x)"}
CLUSTERS = {"type": "thomas", "intensity": 60, "parents": 15, "scale": 0.04}
TWO_CLUSTERED = {"process": {"type": "union", "parts": {"a": CLUSTERS, "b": {**CLUSTERS, "intensity": 200}}},
                 "null_marks": "part"}
SHIFT = {"null_model": "shift", "statistic": "k-cross:a:b", "r_max": 0.15}
TWO_STAGES = {"function": "g-function", "permutations": 19, "r_max": 0.1}
DISC = {"window": "disc:0.5,0.5,0.56"}

DESIGNS = {
    "labelling, skewed marks": ({}, {**points(40, "0.2 + x"), "null_marks": "exp(normal(0, 1))"}),
    "within, unequal zones": ({"null_model": "within:zone"},
                              {**points(60), "columns": {"zone": "x > 0.8"},
                               "null_marks": "normal(5 * zone, 1 + zone)"}),
    "matched, patchy sizes": ({"null_model": "matched:size", "statistic": "correlation"},
                              {**points(200), "fields": {"f": field(0.15)},
                               "columns": {"size": "exp(0.5 * f + normal(0, 0.3))"},
                               "null_marks": "poisson(20 * size)"}),
    "trend, continuous": ({"null_model": "trend"}, {**points(100, "0.5 + x"), "null_marks": "normal(3 * x, 1 + y)"}),
    "trend, binary": ({"null_model": "trend"}, SLOPE),
    "trend, counts": ({"null_model": "trend"}, {**points(100), "null_marks": "negative_binomial(1 + 3 * x, 1)"}),
    "trend, categories": ({"null_model": "trend"},
                          {**points(100), "null_marks": {"a": "0.2 + x", "b": "0.2 + y", "c": 1}}),
    "autocorrelated, one mark": ({"null_model": "autocorrelated"}, {**TWO_PATCHY, "null_marks": "10 + f"}),
    "autocorrelated, in a box": ({"null_model": "autocorrelated", "statistic": "r-mark"},
                                 {**points(80), "window": [0, 1, 0, 1, 0, 1], "null_marks": "10 + f",
                                  "fields": {"f": {**field(0.3), "grid": 8}}}),
    "labelling, through J": ({"function": "j-function"}, {**points(40, "0.2 + x"), "null_marks": "exp(normal(0, 1))"}),
    "csr, few points": ({"null_model": "csr", "function": "l-function,g-function"}, {**points(15), **DISC}),
    "poisson, fitted": ({"null_model": "poisson", "intensity": "model:x"}, points(40, "exp(2 * x)")),
    "thomas, few clusters": ({**TWO_STAGES, "null_model": "thomas"}, {"process": CLUSTERS}),
    "lgcp, weak clusters": ({**TWO_STAGES, "null_model": "lgcp"},
                            {"process": {"type": "lgcp", "points": 40, "grid": 32,
                                         "covariance": {"model": "exponential", "variance": 0.5, "scale": 0.15}}}),
    "shift, on a torus": (SHIFT, TWO_CLUSTERED),
    "shift, in a disc": (SHIFT, {**TWO_CLUSTERED, **DISC}),
    "shift, a rare type in a disc": (SHIFT, {**DISC, "null_marks": "part", "process": {
        "type": "union", "parts": {"a": {**CLUSTERS, "intensity": 200}, "b": points(10)["process"]}}}),
    "two marks, shuffled": ({"against": "b"},
                            {**points(60), "columns": {"b": "gamma(2, 1)"}, "null_marks": "b + normal(0, 1)"}),
    "two marks, unrelated": (LINKED, {**TWO_PATCHY, "columns": {"b": "g"}, "null_marks": "f"}),
    "two marks, alike": (LINKED, {**points(100), "columns": {"b": "gamma(2, 1)"},
                                  "null_marks": "b + 0.3 * gamma(2, 1)"}),
    "two marks, opposed": (LINKED, {**TWO_PATCHY, "columns": {"size": "normal(0, 2)", "b": "g - size"},
                                    "null_marks": "3 * x + size"}),
    "two marks, counts": (LINKED, {**TWO_PATCHY, "null_marks": "poisson(3 * size * exp(f / 2))",
                                   "columns": {"size": "exp(normal(0, 0.8))", "b": "poisson(size * exp(g / 2))"}}),
    "joint, correlated parts": ({"joint": "standardised"}, {**points(60), "columns": {"size": "gamma(2, 1)"},
                                                            "null_marks": ["size + normal(0, 1)", "size^2"]}),
    "local, signed": ({"local": True, "statistic": "shimatani", "alternative": "greater", "permutations": 399,
                       "smoothing": "cumulative", "r_count": 3}, {**points(20), "null_marks": "gamma(2, 1)"}),
    "groups, unequal counts": ({}, UNEQUAL_COUNTS),
    "groups, few and sparse": ({}, {**UNEQUAL_COUNTS, "groups": {"a": {"n": 40, "k": 5}, "b": {"n": 90, "k": 15}},
                                    "subjects": "k"}),
    "groups, unequal windows": ({"r_max": 0.2}, {**UNEQUAL_COUNTS, "window": [0, "side", 0, "side"],
                                                 "groups": {"a": {"n": 30, "side": 1}, "b": {"n": 120, "side": 2}}}),
    "groups, three that vary": ({}, {"groups": {"a": {"k": 4}, "b": {"k": 6}, "c": {"k": 10}}, "subjects": "k",
                                     "patterns": 2, "subject_draws": {"own": "normal(0, 0.5)"}, **points(40),
                                     "null_marks": "10 + (1.5 + own) * sin(9 * x) + normal(0, 1)"}),
    "groups, a rare type": ({"statistic": "k-cross:A:B", "r_count": 129, "permutations": 199},
                            {**UNEQUAL_COUNTS, "null_marks": {"A": 1, "B": 3}}),
    "groups, points alone": ({"function": "k-function", "r_count": 129, "permutations": 199},
                             {key: value for key, value in UNEQUAL_COUNTS.items() if key != "null_marks"}),
    "groups, one-sided": ({"statistic": "variogram", "alternative": "less", "reference": "dense", "permutations": 199},
                          {**UNEQUAL_COUNTS, "null_marks": "lognormal(0, 1)"}),
    "groups, unequal shares": ({"statistic": "k-cross:T:B"}, UNEQUAL_SHARES)}


def levels_of(analysis, scenario):
    analysis = {"weighting": "homogeneous", "permutations": 39, "r_count": 17, **analysis}
    study = study_file("study.yaml", analysis, {"window": [0, 1, 0, 1], **scenario}, replicates=REPLICATES)
    marklab("run", study, "--out=out.h5")
    rates = as_json("summary", "out.h5")["rates"]
    assert all(rate["replicates"] > 0.98 * REPLICATES for rate in rates)
    print({rate["statistic"]: rate["rate"] for rate in rates})
    return [rate["rate"] for rate in rates]


@pytest.mark.parametrize("design", DESIGNS)
def test_the_level_holds(design):
    assert all(0 < level <= MOST_RATE for level in levels_of(*DESIGNS[design]))


def test_every_null_model_has_a_design():
    tested = {analysis.get("null_model", "labelling").split(":")[0] for analysis, _ in DESIGNS.values()}
    assert tested == {name.split(":")[0] for name in NULLS}


@pytest.mark.parametrize("analysis, scenario", [
    ({"group_null": "shuffle"}, UNEQUAL_COUNTS), ({"statistic": "connection:T:B"}, UNEQUAL_SHARES),
    ({"against": "g"}, {**TWO_PATCHY, "null_marks": "f"}), ({**SHIFT, "null_model": "labelling"}, TWO_CLUSTERED)])
def test_a_test_that_rejects_too_often_is_noticed(analysis, scenario):
    assert max(levels_of(analysis, scenario)) > MOST_RATE
