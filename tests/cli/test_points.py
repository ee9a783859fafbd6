"""Tests of the points themselves, through the program. tests/inference/ compares the functions with their sums."""
import numpy as np
import pytest
from support import ROOT, as_json, as_rows, curve, marklab, refusal, write, write_table

SQUARE = ["--window", "0,1,0,1"]
FEW = ["--simulations", 99, "--r-count", 17]
STREETS = [ROOT / "configs/street-trees.csv", "--network", ROOT / "configs/streets.csv"]


def table_of(kind, count=144):
    """Writes points of this kind. Their two types are drawn at random, and so share any clusters."""
    random = np.random.default_rng(1)
    index = np.arange(count)
    x, y = {"random": lambda: random.random((2, count)),
            "clustered": lambda: random.uniform(0.1, 0.9, (2, 12))[:, index // 12] + random.normal(0, 0.02, (2, count)),
            "regular": lambda: (np.array([index % 12, index // 12]) + random.uniform(0.3, 0.7, (2, count))) / 12,
            "sloping": lambda: [np.log1p(random.random(count) * np.expm1(3)) / 3, random.random(count)]}[kind]()
    marks = {"type": random.choice(["a", "b"], count), "size": 1 + index % 7}
    return write_table(f"{kind}.csv", {"x": x, "y": y, **marks})


def result_of(kind, *words):
    return as_json("test", table_of(kind), *SQUARE, *FEW, *words)


def test_points_without_a_mark_are_tested_by_l_against_complete_spatial_randomness():
    result = result_of("regular")
    test, = result["tests"]
    assert (test["function"], test["weighting"], test["rejected"]) == ("l-function", "homogeneous", True)
    assert result["resolved"]["null_model"] == "csr" and result["resolved"]["permutations"] == "99"
    assert result["warnings"] == [] and "model" not in result
    assert test.keys() == result_of("clustered", "--mark", "size")["tests"][0].keys()


@pytest.mark.parametrize("function", ["l-function", "k-function", "pair-correlation", "g-function", "f-function",
                                      "j-function"])
@pytest.mark.parametrize("kind", ["clustered", "regular"])
def test_each_function_finds_a_planted_pattern_on_its_side(function, kind):
    is_above = (kind == "clustered") != (function in ("f-function", "j-function"))
    right, wrong = ("greater", "less") if is_above else ("less", "greater")
    words = ["--function", function, "--r-max", 0.06, "--r-min", 0.03, "--alternative"]
    result = result_of(kind, *words, right)
    assert result["tests"][0]["rejected"] and f"the points are more {kind}" in result["findings"][1]
    assert result_of(kind, *words, wrong)["tests"][0]["p_value"] > 0.5


def test_a_list_of_functions_is_one_test_whose_curves_are_those_of_each_alone():
    tests = result_of("regular", "--function", "l-function,g-function,j-function", "--r-max", 0.1)["tests"]
    assert [test["function"] for test in tests] == ["l-function", "g-function", "j-function"]
    assert {(test["p_value"], test["p_adjusted"]) for test in tests} == {(0.01, 0.01)}
    for test in tests:
        alone, = result_of("regular", "--function", test["function"], "--r-max", 0.1)["tests"]
        assert (test["observed"], test["r"]) == (alone["observed"], alone["r"])


def test_curves_gives_the_new_functions_only_when_they_are_named():
    def functions(*words):
        return {row["function"] for row in as_rows("curves", table_of("random"), *SQUARE, "--r-count", 5, *words)}

    assert functions() == {"pair-correlation", "k-function"}
    assert functions("--function", "g-function,f-function") == {"g-function", "f-function"}


def test_a_trend_is_taken_for_clusters_unless_the_intensity_is_fitted():
    plain = result_of("sloping")
    assert plain["tests"][0]["rejected"] and "merely denser" in plain["findings"][-1]
    fitted = result_of("sloping", "--null-model", "poisson", "--intensity", "model:x,y")
    # The slopes are 3 and 0, and their standard errors are 0.35 and 0.29.
    assert fitted["model"]["coefficients"][1:] == pytest.approx([3, 0], abs=1.1)
    assert fitted["tests"][0]["p_value"] > 0.05


@pytest.mark.parametrize("null, names", [("thomas", {"parents", "scale"}), ("lgcp", {"variance", "scale"})])
def test_a_fitted_model_is_reported_with_its_second_stage(null, names):
    words = ["test", table_of("clustered"), *SQUARE, "--null-model", null, "--simulations", 19, "--r-count", 9]
    model = as_json(*words)["model"]
    assert model.keys() == names | {"coefficients"} and model["coefficients"] == pytest.approx([np.log(144)])
    assert "19 further patterns" in " ".join(marklab(*words).stdout.split())


def test_a_shift_finds_types_that_share_their_clusters_which_random_labelling_cannot():
    words = ["--mark", "type", "--statistic", "k-cross:a:b", "--weighting", "homogeneous", "--r-max", 0.1]
    shifted, = result_of("clustered", *words, "--null-model", "shift")["tests"]
    labelled, = result_of("clustered", *words)["tests"]
    assert shifted["p_value"] == 0.01 and labelled["p_value"] > 0.05
    assert curve(shifted["observed"]) == pytest.approx(curve(labelled["observed"]), rel=0.01)


@pytest.mark.parametrize("words", [
    "--function l-function,j-function", "--null-model thomas --simulations 19",
    "--null-model poisson --intensity model:x --weighting inhomogeneous --function g-function",
    "--mark type --statistic k-cross:a:b --null-model shift", "--mark size --function j-function"])
def test_the_result_does_not_depend_on_the_threads_and_has_a_report(words):
    words = ["test", table_of("clustered"), "--window", "disc:0.5,0.5,0.7", "--r-count", 9, *words.split()]
    words += [] if "--simulations" in words else ["--simulations", 39]
    assert as_json(*words, "--threads", 1) == as_json(*words, "--threads", 3, "--report", "report.html")
    with open("report.html", encoding="utf-8") as report:
        assert report.read().count("<svg") >= 2


def test_a_network_is_tested_by_k_and_a_box_by_all_functions():
    assert as_json("test", *STREETS, *FEW)["tests"][0]["function"] == "k-function"
    tests = as_json("test", ROOT / "configs/nuclei.csv", "--z", "z", "--window", "0,200,0,200,0,60", *FEW, "--function",
                    "l-function,g-function,f-function,j-function")["tests"]
    assert len(tests) == 4 and tests[0]["rejected"]


@pytest.mark.parametrize("words, cause", [
    ("--function l-function", "its K is already a length"), ("--function g-function", "how the lines branch"),
    ("--null-model thomas", "network")])
def test_what_a_network_lacks_is_refused_with_the_reason(words, cause):
    assert cause in refusal("test", *STREETS, *words.split())


@pytest.mark.parametrize("words, cause", [
    ("--mark size --null-model csr", "draws no marks"),
    ("--mark size --function g-function", "only the points themselves"),
    ("--mark size --function k-function,j-function", "a list of functions"),
    ("--null-model labelling", "needs marks"),
    ("--function mark-correlation", "needs marks"),
    ("--null-model poisson", "hide them from the test"),
    ("--null-model poisson --intensity column:size", "only at the observed"),
    ("--null-model poisson --intensity model:x,2*x", "a combination of"),
    ("--null-model poisson --intensity model:size", "size"),
    ("--function l-function,g-function --envelope mad", "different units"),
    ("--function l-function,j-function --alternative greater", "for regularity at once"),
    ("--correction border", "border is for g-function"),
    ("--function g-function --correction ripley", "border or none"),
    ("--mark type --null-model shift", "two different types"),
    ("--mark type --null-model shift --statistic k-cross:a:b --weighting inhomogeneous", "even density"),
    ("--mark size --function j-function --statistic shimatani", "never negative"),
    ("--simulations 19 --permutations 39", "permutations")])
def test_a_choice_that_cannot_work_is_refused_with_the_reason(words, cause):
    assert cause in " ".join(refusal("test", table_of("random"), *SQUARE, *words.split()).split())


@pytest.mark.parametrize("window", ["bbox", "hull"])
def test_the_level_holds_in_a_window_that_is_fitted_to_the_points(window):
    # With 1,500 patterns the standard error is 0.6%. Unless the points on the edge stay there, a hull gives far more.
    x, y = np.random.default_rng(1).random((2, 30_000))
    write_table("many.csv", {"x": x, "y": y, "plot": np.arange(len(x)) // 20})
    marklab("run", write("study.yaml", f"replicates: 1\nwindow: {window}\n"
                         "analysis: {null_model: csr, simulations: 19, r_count: 33, r_max: 0.2, correction: ripley}\n"
                         "scenarios: [{name: a, process: {type: fixed, file: many.csv, by: plot}}]"))
    assert 0.03 < np.mean([rate["rate"] for rate in as_json("summary", "study.h5")["rates"]]) < 0.07


def test_a_fit_that_cannot_be_trusted_gets_a_warning():
    def warnings(kind, window):
        return " ".join(as_json("test", table_of(kind), "--window", window, "--null-model", "thomas", "--simulations",
                                19, "--r-count", 9)["warnings"])

    assert "was fitted to the points" in warnings("clustered", "hull")
    assert "found no clusters" in warnings("regular", "0,1,0,1")
    assert "fit" not in warnings("clustered", "0,1,0,1")


@pytest.mark.parametrize("terms, is_doubted", [("x+y", True), ("(x+y)", False), ("1e+3*x,y", False)])
def test_terms_that_are_joined_as_in_r_get_a_warning(terms, is_doubted):
    warnings = result_of("random", "--null-model", "poisson", "--intensity", "model:" + terms)["warnings"]
    assert ["one coefficient" in warning for warning in warnings] == [True] * is_doubted


def test_a_shift_on_a_network_is_refused_for_the_network_and_not_for_its_correction():
    assert "not on a network" in refusal(
        "test", ROOT / "configs/street-trees.csv", "--network", ROOT / "configs/streets.csv", "--mark", "dbh > 20",
        "--statistic", "k-cross:0:1", "--null-model", "shift")


def test_a_shift_is_refused_at_distances_beyond_the_width_of_a_narrow_window():
    x, across = np.random.default_rng(1).random((2, 100))
    table = write_table("strip.csv", {"x": 100 * x, "y": 100 * x + 5 * across, "type": np.resize(["a", "b"], 100)})
    words = ["test", table, "--window", write("strip.wkt", "POLYGON ((0 0, 100 100, 100 105, 0 5, 0 0))"), *FEW,
             "--mark", "type", "--statistic", "k-cross:a:b", "--null-model", "shift"]
    assert "too narrow" in refusal(*words)
    assert as_json(*words, "--r-max", 1)["tests"]


@pytest.mark.parametrize("digits, power, is_doubted", [(2, 1, True), (4, 1, False), (2, 2, False)])
def test_a_rejection_that_rounding_could_explain_gets_a_warning(digits, power, is_doubted):
    # The squares of uniform numbers are crowded into one corner, which no rounding explains.
    x, y = (np.random.default_rng(1).random((2, 800)) ** power).round(digits)
    warnings = as_json("test", write_table("rounded.csv", {"x": x, "y": y}), *SQUARE, "--simulations", 199)["warnings"]
    assert any("lie in steps of" in warning for warning in warnings) == is_doubted


def test_coincident_points_get_a_warning_that_they_can_make_the_test_reject():
    x, y = np.random.default_rng(1).random((2, 50))
    warning, = as_json("test", write_table("twice.csv", {"x": [*x, x[0]], "y": [*y, y[0]]}), *SQUARE, *FEW)["warnings"]
    assert "these points alone can make the test reject" in warning


STUDY = """\
replicates: 20
window: [0, 1, 0, 1]
analysis: {null_model: csr, r_max: 0.1, r_count: 9, simulations: 39}
variants: {l: {}, both: {function: "l-function,j-function"}}
scenarios:
  - {name: regular, process: {type: strauss, points: 80, gamma: 0, distance: 0.06}}
  - {name: clustered, process: {type: matern-cluster, points: 80, parents: 10, radius: 0.05}}
"""


def test_a_study_of_points_gives_a_power_for_each_test_and_can_be_replayed():
    marklab("run", write("study.yaml", STUDY), "--out", "out.h5")
    rates = as_json("summary", "out.h5")["rates"]
    assert [(rate["measure"], rate["statistic"]) for rate in rates] == 2 * [
        ("power", "l-function"), ("power", "l-function,j-function")]
    assert all(rate["rate"] > 0.9 for rate in rates)
    replayed = as_json("replay", "out.h5", "--scenario", "regular", "--replicate", 3, "--variant", "both")
    assert [test["function"] for test in replayed["tests"]] == ["l-function", "j-function"]
    marklab("report", "out.h5", "--out", "study.html")


def test_a_study_refuses_a_shift_of_its_default_statistic():
    study = STUDY.replace("csr", "shift").replace("}}\n  -", "}, marks: x}\n  -").replace("variants", "#")
    assert "two different types" in refusal("run", write("study.yaml", study))


@pytest.mark.parametrize("study, cause", [
    (STUDY + "keep_curves: true", "no one curve to keep"),
    (STUDY.replace("39", "0").replace("name:", "truth: r, name:"), "a truth is one curve")])
def test_a_list_of_functions_has_no_one_curve_for_a_study_to_keep(study, cause):
    assert cause in refusal("run", write("study.yaml", study))


FIELD = """\
replicates: 400
window: [0, 1, 0, 1]
analysis: {statistic: variogram, weighting: homogeneous, permutations: 19, r_count: 9}
scenarios:
  - name: patchy
    fields: {soil: {model: exponential, variance: 1, scale: 0.02%s}}
    process: {type: poisson, points: 30%s}
    marks: soil
"""


def test_a_dry_run_suggests_drawing_a_field_at_the_points_only_where_that_is_possible():
    # The grid has 600 by 600 cells, so it takes hundreds of times as long as 30 points do.
    def is_suggested(grid, intensity):
        return "grid: points" in " ".join(
            marklab("run", write("study.yaml", FIELD % (grid, intensity)), "--dry-run").stdout.split())

    assert is_suggested("", "")
    assert not is_suggested(", grid: points", "") and not is_suggested("", ", intensity: exp(soil)")


def test_a_field_that_is_drawn_at_the_points_cannot_place_them():
    study = write("study.yaml", FIELD % (", grid: points", ", intensity: exp(soil)"))
    assert "grid: points" in refusal("run", study)
