"""What a study can draw and measure, and how it grows."""
import csv
import io
import os
import sys

import h5py
import numpy as np
import pytest
from support import ROOT, STUDY, as_json, as_rows, marklab, refusal, summary, write

SQUARE = "window: [0, 1, 0, 1]\n"
SPACES = [SQUARE, "window: [0, 1, 0, 1, 0, 1]\n", "network: lines.csv\n"]


def draw(scenario, space=SQUARE, replicate=1):
    write("lines.csv", "x0,y0,x1,y1\n0,0,1,0\n")
    write("study.yaml", f"{space}scenarios: [{{name: a, {scenario}}}]")
    rows = list(csv.DictReader(io.StringIO(
        marklab("simulate", "study.yaml", "--scenario", "a", "--replicate", replicate).stdout)))
    return {name: np.array([row[name] for row in rows], dtype=str if rows[0][name].isalpha() else float)
            for name in rows[0]}


def is_near(values, expected):
    return abs(np.mean(values) - expected) < 4.5 * np.std(values) / len(values) ** 0.5


@pytest.mark.parametrize("formula, mean, variance", [
    ("poisson(3)", 3, 3), ("poisson(400)", 400, 400), ("binomial(10, 0.3)", 3, 2.1), ("exponential(4)", 0.25, 1 / 16),
    ("negative_binomial(4, 2)", 4, 12), ("gamma(0.5, 2)", 0.25, 0.125), ("beta(2, 6)", 0.25, 1 / 48),
    ("beta(0.001, 0.001)", 0.5, 0.2495), ("student(10)", 0, 1.25),
    ("lognormal(0, 0.5)", np.exp(1 / 8), np.exp(0.5) - np.exp(0.25))])
def test_a_draw_has_its_moments(formula, mean, variance):
    marks = draw(f"process: {{type: poisson, points: 20000}}, marks: '{formula}'")["mark"]
    assert len(marks) == 20000 and is_near(marks, mean) and is_near((marks - mean) ** 2, variance)


@pytest.mark.parametrize("space", SPACES)
def test_terms_over_the_pattern_follow_their_definitions(space):
    found = draw("""process: {type: poisson, points: 80}, marks: (size - mean(size)) / sd(size), null_marks: rank(size),
  columns: {size: poisson(5), n: neighbours(0.1), sum: "neighbour_sum(size, 0.1)",
            own: "neighbour_mean(size, size / 40)"}""", space)
    places = np.column_stack([found[axis] for axis in "xyz" if axis in found])
    gaps = np.linalg.norm(places[:, None] - places, axis=2) + np.diag(np.full(80, np.inf))
    size, own = found["size"], gaps <= found["size"][:, None] / 40
    assert found["mark"] == pytest.approx((size - size.mean()) / size.std(ddof=1))
    assert (found["null_mark"] == ((size[:, None] > size).sum(1) + (size[:, None] >= size).sum(1) + 1) / 2).all()
    assert (found["n"] == (gaps <= 0.1).sum(1)).all() and (found["sum"] == (gaps <= 0.1) @ size).all()
    assert found["own"] == pytest.approx(own @ size / np.maximum(own.sum(1), 1))


def test_the_distance_to_a_dead_end_serves_marks_and_processes():
    found = draw("process: {type: poisson, points: 5000, intensity: end_distance}, marks: end_distance", SPACES[2])
    assert found["mark"] == pytest.approx(np.minimum(found["x"], 1 - found["x"])) and is_near(found["mark"], 1 / 3)


@pytest.mark.parametrize("space", SPACES)
def test_points_follow_a_field_and_a_union_says_whose_they_are(space):
    found = draw("""fields: {soil: {model: gaussian, variance: 1, scale: 0.1}}, marks: part,
  null_marks: 'part == "wet"', process: {type: union, parts: {wet: {type: poisson, points: 300, intensity: soil > 0},
  dry: {type: poisson, intensity: 2000 * (soil < 0)}}}""", space)
    assert ((found["soil"] > 0) == (found["mark"] == "wet")).all() and found["null_mark"].sum() == 300


@pytest.mark.parametrize("process", [
    "poisson, intensity: x", "lgcp, mean: log(x + 1e-9), covariance: {model: gaussian, variance: 0.01, scale: 0.1}",
    "thomas, intensity: x, parents: 5000, scale: 0.01", "hardcore, intensity: x, distance: 0.004"])
def test_a_count_of_points_is_placed_in_proportion(process):
    found = draw(f"process: {{points: 900, type: {process}}}, marks: intensity / x, null_marks: nn_distance")
    assert len(found["x"]) == 900 and is_near(found["x"], 2 / 3) and found["mark"] == pytest.approx(1800, 1e-3)
    assert (found["null_mark"].min() >= 0.004) == ("hardcore" in process)


def test_categories_have_their_relative_chances():
    found = draw("process: {type: poisson, points: 8000}, marks: {oak: 3 * x, ash: 3 - 3 * x, elm: 0}")
    assert is_near((found["mark"] == "oak") - found["x"], 0) and set(found["mark"]) == {"oak", "ash"}


@pytest.mark.parametrize("scenario, cause", [
    ("process: {type: poisson, points: 2.5}, marks: x", "not a whole number"),
    ("process: {type: poisson, intensity: neighbours(1)}, marks: x", "finished pattern"),
    ("process: {type: poisson, points: 9}, columns: {k: {a: 1, b: 1}}, marks: k == 'c'", "no category 'c'"),
    ("process: {type: poisson, points: 30}, marks: poisson(x - 2)", "study.yaml, line 2: marks: the formula gives"),
    ("process: {type: poisson, points: 9}", "'marks' is missing"),
    ("process: {type: poisson, points: 9}, marks: x, truth: s^2", "line 2: truth"),
    ("process: {type: poisson, points: 9}, marks: x, published: [{variant: b}]", "no variant 'b'")])
def test_a_bad_design_is_refused(scenario, cause):
    assert cause in refusal("run", write("study.yaml", f"{SQUARE}scenarios: [{{name: a, {scenario}}}]"))


def test_a_scenario_has_its_own_parameters_and_published_rates():
    marklab("run", write("study.yaml", STUDY.replace("x + uniform(0, 1)", """gamma * x + gamma(1, 1)
    parameters: {gamma: [1, 2]}
    published: [{parameters: {gamma: 2}, replicates: 9, power: {homogeneous: 0.5}}]""")))
    rows = [row for row in as_rows("summary", "study.h5") if row["measure"] == "power"][1::2]
    assert [(row["gamma"], row["published"]) for row in rows] == [("1", ""), ("2", "0.5"), ("", "")]
    assert as_json("replay", "study.h5", "--scenario", "clumps")["points"] > 0


def test_curves_are_kept_and_the_known_intensity_is_unbiased():
    marklab("run", ROOT / "configs/examples/bias.yaml", "--replicates", 300)
    rows = [row for row in as_rows("summary", "bias.h5", "--curves") if row["variant"] == "known"]
    with h5py.File("bias.h5") as file:
        curves = file["curves"][:][file["tests"]["rate_id"] == 1]
    errors = curves - np.pi * np.linspace(0, 0.2, 65) ** 2
    for name, expected in {"mean": curves.mean(0), "sd": curves.std(0, ddof=1), "q975": np.quantile(curves, 0.975, 0),
                           "bias": errors.mean(0), "rmse": np.sqrt((errors ** 2).mean(0))}.items():
        assert [float(row[name]) for row in rows] == pytest.approx(expected)
    assert all(is_near(column, 0) for column in errors.T[4:])
    replayed = as_json("replay", "bias.h5", "--scenario", "slope", "--variant", "known")
    assert replayed["curves"][0]["values"] in curves.tolist()
    marklab("report", "bias.h5", "--figures", ".")
    assert any("rmse" in name for name in os.listdir())


def test_another_level_and_the_paired_differences_come_from_the_stored_p_values():
    marklab("run", write("study.yaml", STUDY + "variants: {erl: {}, mad: {envelope: mad}}\n"))
    rows = as_rows("summary", "study.h5", "--alpha", 0.2)
    with h5py.File("study.h5") as file:
        tests = np.sort(file["tests"][:], order="replicate")
    erl, mad = (1.0 * (tests["p_value"][tests["rate_id"] == rate] <= 0.2) for rate in (1, 5))
    assert float(rows[0]["rate"]) == erl.mean() and rows[4]["versus"] == "erl"
    assert float(rows[4]["variant_difference"]) == pytest.approx((mad - erl).mean())
    assert float(rows[4]["variant_difference_se"]) == pytest.approx((mad - erl).std() / 20 ** 0.5)
    assert "too few ever to reject" in refusal("summary", "study.h5", "--alpha", 0.01)
    assert r"\multicolumn{2}{c}{Inhomogeneous}" in marklab("summary", "study.h5", "--format", "latex").stdout


SMALL = STUDY.replace("marks: x +", "marks: effect * x +") + "keep_curves: true\nparameters: {effect: [1]}\n"
LARGE = (SMALL.replace("[1]}", "[0.5, 1]}").replace("statistic: variogram", "statistic: [isham, variogram]")
         + "variants: {first: {}, second: {correction: ripley}}\n")


def test_a_grown_study_equals_a_fresh_one_whatever_its_shards():
    marklab("run", write("study.yaml", SMALL), "--out", "grown.h5", "--replicates", 12)
    before = as_rows("summary", "grown.h5")
    marklab("run", write("study.yaml", LARGE), "--out", "fresh.h5")
    marklab("run", "study.yaml", "--out", "grown.h5", "--shard", "1/1000")
    partial = [row for row in as_rows("summary", "grown.h5")
               if (row["effect"], row["variant"], row["statistic"]) == ("1", "first", "variogram")]
    assert [row["rate"] for row in partial] == [row["rate"] for row in before]
    marklab("run", "study.yaml", "--out", "other.h5", "--shard", "2/2")
    marklab("merge", "other.h5", "--out", "grown.h5")
    marklab("run", "study.yaml", "--out", "grown.h5")
    assert summary("grown.h5") == summary("fresh.h5")
    assert as_rows("summary", "grown.h5", "--curves") == as_rows("summary", "fresh.h5", "--curves")
    for old, new in {"[isham, variogram]": "isham", "[0.5, 1]": "[0.5]", ", second: {correction: ripley}": ""}.items():
        assert "different study" in refusal("run", write("study.yaml", LARGE.replace(old, new)), "--out", "grown.h5")


def test_only_what_is_new_is_computed():
    marklab("run", write("study.yaml", SMALL))
    with h5py.File("study.h5", "r+") as file:
        tests = file["tests"][:]
        tests["p_value"] = 0.123
        file["tests"][:] = tests
    marklab("run", write("study.yaml", LARGE))
    with h5py.File("study.h5") as file:
        assert np.sum(file["tests"]["p_value"] == 0.123) == len(tests) == len(file["tests"]) / 8


def test_a_file_of_format_1_gains_a_variant():
    with h5py.File(write("old.h5", (ROOT / "tests/data/format-1.h5").read_bytes())) as file:
        name, text = (file[f"study/{key}"].asstr()[()] for key in ("file_name", "text"))
        for number, data in enumerate(file["study/data_names"].asstr()[:], 1):
            write(data, file[f"study/data/{number}"][:].tobytes())
    more = "  more: {envelope: mad}\n"
    write(os.path.basename(name), text.replace("variants:\n", "variants:\n" + more) if "variants:" in text else
          text + "variants:\n  default: {}\n" + more)
    for out in ("old.h5", "new.h5"):
        marklab("run", os.path.basename(name), "--out", out)
    assert summary("old.h5") == summary("new.h5")


def test_solve_finds_a_known_power_and_resumes():
    write("z.py", "import math, random\ndef test(pattern, parameters):\n"
                  "    return math.erfc((random.gauss(0, 1) + parameters['effect']) / 2 ** 0.5) / 2\n")
    write("study.yaml", SQUARE + "parameters: {effect: [1]}\nvariants: {z: {script: z.py}}\n"
                                 "scenarios: [{name: a, process: {type: poisson, points: 3}, marks: x}]")

    def solve(between, *words):
        return list(csv.DictReader(io.StringIO(marklab(
            "solve", "study.yaml", "--for", "effect", "--between", between, "--allow-scripts", "--format", "csv",
            *words, env={**os.environ, "MARKLAB_PYTHON": sys.executable}).stdout)))[0]
    found = solve("0,6", "--out", "a.h5")
    low, high = float(found["ci_low"]), float(found["ci_high"])
    assert high - low < 0.05 * 6
    assert abs(float(found["value"]) - 1.644854 - 0.841621) < 4.5 * (high - low) / 3.92
    solve("0,6", "--out", "b.h5", "--power", 0.5)
    assert solve("0,6", "--out", "b.h5", "--threads", 1) == found
    short = solve("0,1", "--out", "c.h5")
    assert short["value"] == "" and short["note"] == "the power is not reached within the range"


def test_solve_gives_a_whole_count_of_points():
    row = as_rows("solve", ROOT / "configs/examples/crowding.yaml", "--for", "trees", "--between", "20,400",
                  "--replicates", 200, "--out", "trees.h5")[0]
    assert 20 < int(row["ci_low"]) <= int(row["value"]) <= int(row["ci_high"]) < 400
    marklab("report", "trees.h5", "--out", "trees.html")


@pytest.mark.parametrize("name", ["cell-types", "crowding"])
def test_the_examples_run(name):
    marklab("run", ROOT / f"configs/examples/{name}.yaml", "--replicates", 3, "--out", "out.h5")
    assert {row["failed"] for row in as_rows("summary", "out.h5")} == {"0"}
