"""Screening in stages."""
from pathlib import Path

import numpy as np
import pytest
from support import as_json, as_rows, marklab, refusal, write, write_table

ONE_TEST = ["--statistic", "correlation", "--weighting", "homogeneous", "--r-count", "9"]


def genes(points, count, patterned=0):
    random = np.random.default_rng(1)
    x, y = random.random((2, points))
    columns = {f"g{k}": random.gamma(10, 1 + 6 * (np.sin(12 * x) > 0) * (k < patterned)).round(3) for k in range(count)}
    write_table("cells.csv", {"x": x, "y": y, **columns, "flat": np.ones(points)})
    return ["test", "cells.csv", "--window", "0,1,0,1", "--mark", "*"]


def test_the_staged_p_values_are_valid_under_the_null():
    rows = as_rows(*genes(30, 6000), *ONE_TEST, "--screen", "--permutations", 9999)
    p = np.array([float(row["p_value"]) for row in rows if not row["reason"]])
    assert len(p) == 6000 and {row["permutations"] for row in rows} == {"199", "999", "9999", ""}
    # The marks share their permutations, which adds little to the binomial's spread.
    for level in (0.002, 0.01, 0.03, 0.05, 0.1, 0.2, 0.5):
        assert abs(np.mean(p <= level) - level) < 4.5 * np.sqrt(level * (1 - level) / len(p)), level


def test_a_screen_finds_what_all_permutations_find_whatever_the_threads():
    words = [*genes(150, 40, patterned=4), "--r-count", "17", "--permutations", 4999]
    plain = {(t["mark"], t["statistic"], t["weighting"]): t for t in as_json(*words)["tests"]}
    staged = as_json(*words, "--screen", "--threads", 1)
    assert staged == as_json(*words, "--screen", "--threads", 3)
    assert [test["mark"] for test in staged["untested"]] == ["flat"] * 4
    for test in staged["tests"]:
        full = plain[test["mark"], test["statistic"], test["weighting"]]
        if test["permutations"] == 4999:
            assert test["p_value"] == min(0.03, full["p_value"])
        else:
            assert test["p_value"] > {199: 0.2, 999: 0.03}[test["permutations"]] and full["p_fdr"] > 0.05
        assert ("observed" in test) == test["rejected"] == (test["p_value"] <= 0.05)
    found = [{t["mark"] for t in tests if t["p_fdr"] <= 0.05} for tests in (staged["tests"], plain.values())]
    assert found[0] == found[1] >= {"g0", "g1", "g2", "g3"}


def test_the_table_has_each_mark_by_rank_with_its_effect_and_rate():
    words = [*genes(150, 12, patterned=2), *ONE_TEST, "--screen"]
    rows, tests = as_rows(*words), as_json(*words)["tests"]
    p = np.array([float(row["p_value"]) for row in rows[:12]])
    assert list(p) == sorted(p) and [int(row["rank"]) for row in rows] == list(range(1, 14))
    rates = np.minimum.accumulate((p * 12 / np.arange(1, 13))[::-1])[::-1]
    assert [float(row["p_fdr"]) for row in rows[:12]] == pytest.approx(rates)
    first = tests[0]
    at = first["r"].index(float(rows[0]["effect_at"]))
    assert float(rows[0]["effect"]) == first["effect"] == first["observed"][at] - first["central"][at] > 0
    assert {"from": float(rows[0]["from"]), "to": float(rows[0]["to"]), "side": "above"} in first["departures"]
    assert "constant" in rows[12]["reason"]
    text = marklab(*words, "--report", "screen.html").stdout
    assert [line.split()[1] for line in text.splitlines()[3:16]] == [row["mark"] for row in rows]
    assert "2 of 12 by the homogeneous correlation" in " ".join(text.split())
    page = Path("screen.html").read_text()
    assert "Smoothed mean of g0" in page and f"Smoothed mean of {rows[11]['mark']}" not in page


def test_a_screen_says_when_it_lacks_permutations():
    assert "--permutations 1220" in " ".join(
        marklab(*genes(150, 60, patterned=1), *ONE_TEST, "--screen", "--permutations", 99).stdout.split())


def test_a_study_may_screen_but_not_point_by_point():
    study = """{window: [0, 1, 0, 1], replicates: 10, analysis: {screen: true, r_count: 9, statistic: variogram%s},
        scenarios: [{name: a, process: {type: poisson, points: 80}, marks: x, null_marks: "uniform(0, 1)"}]}"""
    marklab("run", write("study.yaml", study % ""), "--out", "out.h5")
    rates = as_rows("summary", "out.h5")
    assert [float(rate["rate"]) > 0.5 for rate in rates] == [True, True, False, False]
    assert "no stages" in refusal("run", write("local.yaml", study % ", local: true"), "--out", "other.h5")
