"""What cannot be done is refused with its reason, and a test that fails stays visible beside those that succeed."""
from pathlib import Path

import numpy as np
import pytest
from support import as_json, marklab, refusal, write_table

COMMON = ["--window=0,10,0,10", "--r-count=5", "--permutations=39"]
GROUPS = ["--by=image", "--group=arm"]


@pytest.fixture
def data():
    random = np.random.default_rng(1)
    index = np.arange(240)
    return write_table("trees.csv", {
        "x": 10 * random.random(240), "y": 10 * random.random(240), "image": index // 30, "arm": index // 30 % 2,
        "dbh": random.gamma(9, size=240), "age": random.gamma(3, size=240), "signed": (-1.0) ** index,
        "flat": 0 * index, "kind": np.where(index == 0, "elm", "oak"),
        "plot": np.where(index == 0, "lone", "full")})


@pytest.mark.parametrize("words, reason", [
    ("--joint-at=0,1", "Use --joint vector"),
    ("--joint=vector --joint-at=1,0", "not a list of rising numbers"),
    ("--pseudocount=1", "Use --joint composition"),
    ("--joint=vector --against=age", "either --joint or --against"),
    ("--joint=vector --null-model=trend", "not for a joint mark. Use labelling, within:COLUMN or matched:COLUMN"),
    ("--function=pair-correlation --smoothing=cumulative", "use the function k-function"),
    ("--function=pair-correlation --statistic=k-cross:1:2", "use connection:A:B"),
    ("--normalisation=global --intensity=voronoi", "makes its own kernel estimate"),
    ("--trend-marks=counts", "Use --null-model trend"),
    ("--null-model=trend --trend-degree=1", "Use --trend-fit polynomial"),
    ("--null-model=trend --trend-fit=polynomial --trend-scale=2", "Use --trend-fit spline")])
def test_options_that_cannot_go_together_are_refused_before_the_data_are_read(words, reason):
    assert reason in refusal("test", "absent.csv", "--mark=dbh", *COMMON, *words.split())


@pytest.mark.parametrize("words, reason", [
    ("--mark=signed --statistic=correlation", "which is the normaliser, is 0"),
    ("--mark=dbh --against=signed --statistic=correlation", "the mean of 'signed'"),
    ("--mark=dbh --against=flat", "'flat': the mark is constant"),
    ("--mark=signed --statistic=differentiation", "needs marks above 0"),
    ("--mark=signed --statistic=formula:1/(m1+m2)", "no finite value for m1 = -1 and m2 = 1"),
    ("--mark=signed --statistic=formula:m1-m2", "its normaliser, is 0"),
    ("--mark=dbh --statistic=equality", "no two marks are equal"),
    ("--mark=kind --statistic=connection:oak:ash", "no point has the category 'ash'"),
    ("--mark=kind --statistic=k-cross:elm:elm", "only one point has the category 'elm'"),
    ("--mark=kind --null-model=autocorrelated", "needs marks that are numbers"),
    ("--mark=dbh --mark=kind --joint=vector", "a joint mark needs numbers")])
def test_a_mark_without_such_a_statistic_gets_the_reason(data, words, reason):
    assert reason in refusal("test", data, *COMMON, *words.split())


@pytest.mark.parametrize("words", [["test"], ["test", "--screen"], ["local"], ["compare", *GROUPS]])
def test_a_failed_test_stays_in_the_result(data, words):
    result = as_json(words[0], data, *COMMON, *words[1:], "--mark=flat", "--mark=dbh", "--statistic=variogram")
    failed = [test for test in result["untested"] if test["mark"] == "flat"]
    assert len(failed) == 2 and all("constant" in test["reason"] for test in failed)
    assert {test["mark"] for test in result["tests"]} == {"dbh"}
    assert any("'flat'" in warning for warning in result["warnings"])


@pytest.mark.parametrize("command", ["test", "local"])
def test_a_report_names_a_subset_that_was_not_analysed(data, command):
    marklab(command, data, *COMMON, "--mark=dbh", "--by=plot", "--report=page.html")
    assert "plot = lone was not analysed: there is only one point" in Path("page.html").read_text()


@pytest.mark.parametrize("column, value, window, cause", [
    ("x", 20, "0,10,0,10", "lying outside the window"), ("dbh", "NA", "0,10,0,10", "having a missing value"),
    ("dbh", "NA", "bbox", "having a missing value"),
    ("id", "unknown", "0,10,0,10", "not being in the matrix of marks")])
def test_a_subset_that_was_not_analysed_tells_of_its_dropped_rows(column, value, window, cause):
    x, y, dbh = 10 * np.random.default_rng(1).random((3, 60))
    ids = [f"t{k}" for k in range(60)]
    columns = {"id": ids, "x": x, "y": y, "dbh": dbh, "plot": ["full"] * 56 + ["thin"] * 4}
    columns[column] = [*columns[column][:57], *(f"{value}{k}" if column == "id" else value for k in range(3))]
    said = marklab("test", write_table("trees.csv", columns), "--mark=dbh", "--by=plot", f"--window={window}",
                   "--outside=drop", "--marks-from", write_table("ages.csv", {"id": ids, "age": dbh}), *COMMON[1:])
    text = " ".join(said.stderr.split())
    assert "only one point" in text and f"3 rows were dropped for {cause}" in text
