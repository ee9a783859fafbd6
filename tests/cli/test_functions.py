"""The functions, statistics and envelopes beyond the paper's, against their definitions."""
import numpy as np
import pytest
from support import as_json, as_rows, curve, marklab, refusal, stems, write, write_table

STEMS = stems(90)
X, Y, DBH = (np.array(STEMS[name]) for name in ("x", "y", "dbh"))
KINDS = np.array(["oak", "ash", "elm"])[np.arange(90) % 7 % 3]
GAPS = np.hypot(X[:, None] - X, Y[:, None] - Y) + np.diag(np.full(90, np.inf))
EDGES = 100 / (10 - abs(X[:, None] - X)) / (10 - abs(Y[:, None] - Y))
R = np.linspace(0, 2.4001, 13)


def results(*words, mark="dbh"):
    write_table("stems.csv", {**STEMS, "kind": KINDS})
    return as_json("test", "stems.csv", "--mark", mark, "--window", "0,10,0,10", "--r-max", R[-1], "--r-count", 13,
                   "--weighting", "homogeneous", "--permutations", 99, *words)["tests"]


def k_function(terms):
    return np.array([(terms * EDGES)[GAPS <= r].sum() for r in R]) * 100 / (90 * 89)


def cross(first, second):
    pairs = np.outer(KINDS == first, KINDS == second) & np.isfinite(GAPS)
    return k_function(pairs / (pairs.sum() / (90 * 89)))


def test_the_k_functions_are_the_direct_sums():
    found = results("--statistic", "k-cross:oak:ash,equality,k-cross:oak:oak,k-difference:oak:ash", mark="kind")
    expected = [cross("oak", "ash"), curve(results(mark="kind")[0]["observed"]), cross("oak", "oak"),
                cross("oak", "oak") - cross("ash", "ash")]
    for test, values in zip(found, expected, strict=True):
        assert curve(test["observed"]) == pytest.approx(values, abs=1e-4, nan_ok=True)
    weighted, = results("--function", "k-function", "--statistic", "correlation")
    assert weighted["observed"] == pytest.approx(k_function(np.outer(DBH, DBH) / DBH.mean() ** 2), 1e-5)


def test_the_weighted_pair_correlation_is_the_direct_sum():
    test, = results("--function", "pair-correlation", "--statistic", "r-mark", "--smoothing-bandwidth", 0.2)
    sums = [(np.exp(-((GAPS - r) / 0.2) ** 2 / 2) * EDGES * DBH / DBH.mean())[GAPS <= R[-1]].sum() for r in R[1:]]
    assert test["observed"][0] is None
    assert test["observed"][1:] == pytest.approx(sums / R[1:] * 100 / (90 * 89 * 0.2 * (2 * np.pi) ** 1.5), 1e-4)


@pytest.mark.parametrize("envelope", ["mad", "integral"])
@pytest.mark.parametrize("alternative, size", [("two-sided", abs), ("greater", lambda gap: gap)])
def test_the_deviation_tests_follow_their_definitions(envelope, alternative, size):
    curves = np.random.default_rng(3).normal(size=(60, 9)) * np.arange(1, 10)
    write_table("curves.csv", {"r": range(9), "obs": curves[0], **{f"sim{k}": curves[k] for k in range(1, 60)}})
    result = as_json("envelope", "curves.csv", "--envelope", envelope, "--alternative", alternative, "--r-min", 2)
    gaps = size(curves - curves.mean(0))[:, 2:]
    measures = gaps.max(1) if envelope == "mad" else (np.maximum(gaps, 0) ** 2).sum(1)
    assert result["p_value"] == np.mean(measures >= measures[0]) and result["observed"] == list(curves[0])
    band = np.sort(measures)[-4] + curves.mean(0)[2:] if envelope == "mad" else [np.nan] * 7
    assert curve(result["upper"]) == pytest.approx([np.nan] * 2 + list(band), nan_ok=True)


def test_r_min_leaves_the_curve_and_ignores_what_happens_below_it():
    whole, = results("--statistic", "variogram", "--envelope", "mad")
    later, = results("--statistic", "variogram", "--envelope", "mad", "--r-min", 1)
    assert later["observed"] == whole["observed"] and all(run["from"] >= 1 for run in later["departures"])
    assert [value is None for value in later["lower"]] == list(R < 1)
    assert "below --r-max" in refusal("test", "stems.csv", "--mark", "dbh", "--r-min", 3, "--r-max", 2)


def test_each_new_test_keeps_its_level():
    marklab("run", write("level.yaml", """
replicates: 600
window: [0, 1, 0, 1]
analysis: {permutations: 39, r_count: 17, r_min: 0.03, weighting: homogeneous}
variants: {erl: {}, mad: {envelope: mad}, integral: {envelope: integral, function: k-function}}
scenarios:
  - {name: a, process: {type: poisson, points: 50}, null_marks: {a: 1, b: 2},
     analysis: {statistic: "k-cross:a:b,k-difference:a:b"}}
  - {name: b, process: {type: poisson, points: 50}, null_marks: exponential(1), analysis: {statistic: v-mark}}
"""))
    for row in as_rows("summary", "level.h5"):
        assert abs(float(row["rate"]) - 0.05) < 4.5 * (0.05 * 0.95 / 600) ** 0.5


def test_pairs_that_are_too_many_to_keep_give_the_direct_sum():
    # These 5 million pairs are found again, tile by tile, for each wave of labellings.
    random = np.random.default_rng(2)
    x, y, mark = random.random((3, 3200))
    data = write_table("dense.csv", {"x": x, "y": y, "m": mark})
    words = ["test", data, "--window=0,1,0,1", "--mark=m", "--statistic=variogram", "--weighting=homogeneous",
             "--correction=none", "--smoothing=cumulative", "--r-max=1.5", "--r-count=4", "--permutations=99"]
    result = as_json(*words, "--threads=2")
    first, second = np.triu_indices(len(x), 1)
    distances, terms = np.hypot(x[first] - x[second], y[first] - y[second]), (mark[first] - mark[second]) ** 2 / 2
    assert result["pairs"] == len(distances)
    expected = [terms[distances <= r].mean() / mark.var(ddof=1) for r in (0.5, 1, 1.5)]
    test = result["tests"][0]
    assert test["observed"][1:] == pytest.approx(expected, rel=1e-5)
    # Over all pairs, every labelling has the same mean.
    assert [test["lower"][-1], test["upper"][-1]] == pytest.approx([1, 1], rel=1e-5)
    assert as_json(*words, "--threads=1")["tests"] == result["tests"]
