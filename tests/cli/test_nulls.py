"""The approximate null models and the global normalisation, with quick versions of their calibrations."""
import math

import h5py
import numpy as np
import pytest
from support import (QUICK, ROOT, as_json, as_rows, curve, marklab, refusal, require_level, stems, write,
                     write_table)

PLOT = ["--window", "0,10,0,10"]
SLOPE = """replicates: 100
window: [0, 1, 0, 1]
analysis: {null_model: trend, permutations: 39, r_count: 17, weighting: inhomogeneous%s}
scenarios: [{name: slope, process: {type: poisson, points: 400}, null_marks: "binomial(1, 0.1 + 0.8 * x)"}]
"""


def rates_of(study, replicates):
    marklab("run", study, "--replicates", replicates, "--out", "out.h5", "--force")
    return as_json("summary", "out.h5")["rates"]


def test_the_trend_null_holds_its_level_on_discrete_marks():
    require_level(rates_of(ROOT / "configs/discrete-trend.yaml", 30), 0.07)
    require_level(rates_of(write("study.yaml", SLOPE % ""), 100), 0.07)
    with pytest.raises(AssertionError):
        require_level(rates_of(write("study.yaml", SLOPE % ", trend_marks: continuous"), 100), 0.07)


def test_the_trend_null_finds_patches():
    assert rates_of(ROOT / "configs/null-limits.yaml", 30)[0]["rate"] > 0.6


def test_the_autocorrelated_null_holds_its_level_and_finds_preference():
    rates = rates_of(ROOT / "configs/autocorrelated.yaml", 50)
    require_level(rates, 0.07)
    assert all(rate["rate"] > 0.5 for rate in rates if rate["measure"] == "power" and rate["statistic"] == "r-mark")


def test_the_pair_correlation_and_k_of_poisson_patterns_are_unbiased():
    marklab("run", ROOT / "configs/second-order.yaml", "--replicates", 60, "--out", "out.h5")
    rows = [row for row in as_rows("summary", "out.h5", "--curves") if float(row["r"]) > 0]
    assert len(rows) == 60
    for row in rows:
        bias, mean, error = (float(row[name]) for name in ("bias", "mean", "mc_se"))
        assert abs(bias) < 0.03 * (mean - bias) + 3.5 * error, row


@pytest.mark.parametrize("space, truth", [
    ("window: [0, 1, 0, 1, 0, 1]", "4 / 3 * pi * r^3"), ("window: disc:0.5,0.5,0.5", "pi * r^2"),
    ("network: l.wkt", "r")])
def test_the_global_normalisation_suits_every_space(space, truth):
    write("l.wkt", "MULTILINESTRING ((0 0, 0.5 0, 1 0, 1 1, 0.5 1, 0 1, 0 0), (0.5 0, 0.5 1))")
    write("study.yaml", f"""{space}
analysis: {{function: k-function, weighting: inhomogeneous, permutations: 0, r_count: 3, r_max: 0.2}}
scenarios: [{{name: slope, process: {{type: poisson, intensity: 0.2 + x, points: 200}}, truth: {truth}}}]""")
    marklab("run", "study.yaml", "--replicates", 40, "--out", "out.h5")
    for row in as_rows("summary", "out.h5", "--curves")[1:]:
        assert abs(float(row["bias"])) < 0.03 * float(row["mean"]) + 3.5 * float(row["mc_se"]), row


def test_only_an_intensity_other_than_the_default_selects_the_local_normalisation_and_is_told_so():
    data = ["curves", write_table("stems.csv", stems()), *PLOT, "--function", "k-function"]
    assert as_json(*data, "--intensity-bandwidth=cvl") == as_json(*data)
    assert "normalised globally" in " ".join(marklab(*data).stdout.split())
    chosen, named = (as_json(*data, "--intensity-bandwidth=scott", *more) for more in ([], ["--normalisation=local"]))
    assert chosen["curves"] == named["curves"] != as_json(*data)["curves"]
    assert "biased" in chosen["warnings"][0] and named["warnings"] == []


def test_a_study_that_names_its_defaults_is_extended_with_the_same_estimator():
    study = """window: [0, 1, 0, 1]
analysis: {function: pair-correlation, weighting: inhomogeneous, permutations: 0, r_count: 5%s}
scenarios: [{name: slope, process: {type: poisson, intensity: 40 + 80 * x}}]"""
    marklab("run", write("plain.yaml", study % ""), "--replicates=12", "--out=fresh.h5")
    for count, named in enumerate(["", ", intensity_bandwidth: cvl", ", normalisation: global", ""], 1):
        marklab("run", write("named.yaml", study % named), "--replicates", 3 * count, "--out=grown.h5")
    assert as_rows("summary", "grown.h5", "--curves") == as_rows("summary", "fresh.h5", "--curves")
    assert "normalisation" in refusal("run", write("local.yaml", study % ", normalisation: local"), "--out=grown.h5")


def test_each_kind_of_mark_gets_its_null_and_is_told_so():
    random = np.random.default_rng(1)
    table = {**stems(150), "alive": random.choice(["yes", "no"], 150), "kind": random.choice(list("abc"), 150),
             "grade": random.integers(1, 4, 150), "reads": random.poisson(3, 150)}
    families = {"dbh": "continuous", "alive": "binary", "kind": "categories", "grade": "categories", "reads": "counts"}
    words = ["test", write_table("stems.csv", table), *PLOT, *QUICK, "--null-model", "trend",
             *(f"--mark={name}" for name in families)]
    assert {test["mark"]: test["trend_marks"] for test in as_json(*words)["tests"]} == families
    assert "treated 'reads' as counts" in " ".join(marklab(*words).stdout.split())
    assert as_json(*words, "--threads", 1) == as_json(*words, "--threads", 3)
    assert "whole numbers" in marklab(*words, "--trend-marks", "counts").stderr


def test_the_curve_of_categories_sums_over_their_residuals():
    table = {**stems(80), "kind": np.random.default_rng(1).choice(list("abc"), 80)}
    test = as_json("test", write_table("stems.csv", table), *PLOT, *QUICK, "--mark=kind", "--null-model=trend",
                   "--trend-fit=polynomial", "--trend-degree=1", "--weighting=homogeneous", "--correction=none",
                   "--smoothing=cumulative")["tests"][0]
    design = np.column_stack([np.ones(80), table["x"], table["y"]])
    left = np.eye(80) - design @ np.linalg.pinv(design)
    residuals = left @ (table["kind"][:, None] == np.array(list("abc"))) / np.sqrt(np.diag(left))[:, None]
    gaps = ((residuals[:, None] - residuals) ** 2).sum(axis=2) / 2 / residuals.var(axis=0, ddof=1).sum()
    distances = np.linalg.norm(design[:, None] - design, axis=2) + 99 * np.eye(80)
    assert curve(test["observed"][4:]) == pytest.approx([gaps[distances <= r].mean() for r in test["r"][4:]], rel=2e-5)


def test_a_field_is_recovered_from_its_values():
    table = stems(1000)
    places = np.column_stack([table["x"], table["y"]])
    t = math.sqrt(3) * np.linalg.norm(places[:, None] - places, axis=2) / 0.7
    covariance = 0.8 * (1 + t) * np.exp(-t) + 0.2 * np.eye(1000)
    table["dbh"] = np.exp(np.linalg.cholesky(covariance) @ np.random.default_rng(1).normal(size=1000))
    tests = as_json("test", write_table("stems.csv", table), *PLOT, *QUICK, "--mark=dbh",
                    "--null-model=autocorrelated")["tests"]
    assert {test["statistic"] for test in tests} == {"r-mark", "v-mark"}
    assert tests[0]["field"]["range"] == pytest.approx(0.7, rel=0.35)
    assert tests[0]["field"]["noise"] == pytest.approx(0.2, abs=0.08)


def test_a_rejection_names_its_rival_and_a_doubtful_fit_is_told():
    table = stems(300)
    x, y = np.array(table["x"]), np.array(table["y"])
    table.update(zone=(x > 4) * 1, level=10 + np.sin(x / 4 + y / 5), zeros=np.where(x * y % 1 < 0.5, 0, table["dbh"]))
    words = ["test", write_table("stems.csv", table), *PLOT, "--permutations", 99]
    assert "--null-model autocorrelated" in as_json(*words, "--mark=level", "--statistic=v-mark")["findings"][-1]
    assert "--trend-scale 1.2" in as_json(*words, "--mark=sin(3 * x)", "--null-model=trend")["findings"][-1]
    assert "abruptly" in marklab(*words, "--mark=zone", "--null-model=trend").stderr
    assert "so smooth" in marklab(*words, "--mark=level", "--null-model=autocorrelated").stderr
    assert "the same value" in marklab(*words, "--mark=zeros", "--null-model=trend").stderr


def test_what_asks_nothing_of_a_null_is_refused():
    words = ["test", write_table("stems.csv", stems()), "--mark=dbh", "--null-model=autocorrelated"]
    assert "Use r-mark or v-mark" in refusal(*words, *PLOT, "--statistic=variogram")
    assert "not on a network" in refusal(*words, "--network", write("l.wkt", "LINESTRING (0 0, 10 10)"), "--snap=9")


def test_an_old_trend_study_of_discrete_marks_is_replayed_as_it_was_and_not_extended():
    marklab("run", write("study.yaml", SLOPE % ""), "--out", "old.h5", "--replicates", 2)
    with h5py.File("old.h5", "r+") as file:
        del file.attrs["revision"]
    assert as_json("replay", "old.h5", "--scenario", "slope")["tests"][0]["trend_marks"] == "continuous"
    assert "took discrete marks for continuous" in refusal("run", "study.yaml", "--out", "old.h5")
