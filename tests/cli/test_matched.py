"""The null model matched:COLUMN, and the warning that leads to it."""
import json

import numpy as np
import pytest
import slides
from support import QUICK, as_json, as_rows, marklab, refusal, stems, warnings_of, write, write_table

SLIDE = slides.simulate(slides.Design(cells=600, genes=8, patterned_share=0, sized=True, depth=100), 1)
COUNTS = SLIDE.dense()
GENES = ["LYZ", "BID", "Id2", "Col1a1", "Sp1", "T", "XDH", "NR4A1"]  # Each looks a little like a column of labels.
PLACES = {"x": SLIDE.places[:, 0], "y": SLIDE.places[:, 1]}
TEST = ["--window", "bbox", "--r-max", 30, "--smoothing-bandwidth", 6, "--statistic", "correlation",
        "--weighting", "homogeneous", *QUICK]


@pytest.fixture(autouse=True)
def tables():
    cells = {"cell": [f"c{k}" for k in range(600)]}
    write_table("cells.csv", {**cells, **PLACES, "volume": SLIDE.volume, "summed": COUNTS.sum(axis=1)})
    write_table("counts.csv", {**cells, **dict(zip(GENES, COUNTS.T))})
    write_table("whole.csv", {"cell_id": range(600), **PLACES, "fov": np.arange(600) % 2, "area": SLIDE.volume,
                              "solidity": SLIDE.volume**2, **dict(zip(GENES, COUNTS.T))})


def p_values(*words):
    return [test["p_value"] for test in as_json("test", *words, *TEST)["tests"]]


def test_counts_that_follow_the_size_are_found_by_plain_shuffles_and_not_by_matched_ones():
    volume = np.exp(np.sin(PLACES["x"] / 20) + np.cos(PLACES["y"] / 20))
    counts = np.random.default_rng(1).poisson(20 * volume, (8, 600))
    table = write_table("a.csv", {**PLACES, "volume": volume, **{f"g{k}": row for k, row in enumerate(counts)}})
    words = [table, "--mark", "g*", "--null-model"]
    assert max(p_values(*words, "labelling")) <= 0.05
    # Three or more of eight would be rejected by chance once in 170 times.
    for size in ("volume", "total"):
        assert sum(p <= 0.05 for p in p_values(*words, f"matched:{size}")) <= 2


def test_the_total_is_that_of_all_marks_in_the_file_whichever_are_tested():
    def envelope(*words):
        return as_json("test", *words, "--mark", "BID", *TEST)["tests"][0]["upper"]

    joined = ["cells.csv", "--marks-from", "counts.csv", "--null-model"]
    expected = envelope(*joined, "matched:summed")
    assert envelope(*joined, "matched:total") == expected
    assert envelope("whole.csv", "--null-model", "matched:total") == expected
    assert envelope(*joined, "matched:" + "+".join(GENES)) == expected
    assert envelope(*joined, "matched:volume") != expected
    text = " ".join(marklab("test", *joined, "matched:total", "--mark", "BID", *TEST).stdout.split())
    assert "sorted by their total of 8 marks" in text


def test_a_column_named_total_is_used_and_is_no_mark():
    write_table("own.csv", {**PLACES, "total": SLIDE.volume, "a": COUNTS[:, 0], "b": COUNTS[:, 1]})
    found = as_json("test", "own.csv", "--mark", "*", "--null-model", "matched:total", *TEST)["tests"]
    assert [test["mark"] for test in found] == ["a", "b"]
    expected = as_json("test", "whole.csv", "--mark", "LYZ", "--null-model", "matched:area", *TEST)["tests"]
    assert found[0]["upper"] == expected[0]["upper"]


def test_a_row_without_a_size_is_dropped():
    table = {**stems(), "area": [""] + list(range(59))}
    done = marklab("test", write_table("a.csv", table), "--mark", "dbh", "--null-model", "matched:area", *TEST)
    assert "59 points" in done.stdout and "row 2" in done.stderr


def test_sizes_that_cannot_be_matched_on_are_refused():
    write_table("stems.csv", {**stems(), "species": ["oak", "ash"] * 30})
    words = ["test", "stems.csv", "--mark", "dbh", *TEST, "--null-model"]
    assert "'oak' is not a number" in refusal(*words, "matched:species")
    assert "no column 'area'" in refusal(*words, "matched:area")
    assert "at least two marks" in refusal(*words, "matched:total")


def test_counts_that_follow_a_size_get_a_warning_until_they_are_matched():
    words = ["cells.csv", "--marks-from", "counts.csv", "--window", "bbox", "--r-max", 30, "--mark"]
    assert "8 of the 8 marks rise with the total" in warnings_of(*words, "*")
    assert "--null-model matched:volume" in warnings_of(*words, "BID")
    table = write_table("a.csv", {**PLACES, "total_counts": COUNTS.sum(axis=1), "BID": COUNTS[:, 1]})
    assert "matched:total_counts" in warnings_of(table, *words[3:], "BID")
    assert "matched:total" in marklab("local", *words, "*", "--statistic", "correlation", *QUICK).stderr
    assert "rise with" not in warnings_of(*words, "*", "--null-model", "matched:total")


def test_other_whole_numbers_get_no_warning_about_sizes():
    independent = np.random.default_rng(1).poisson(2, (20, 600))
    write_table("a.csv", {**PLACES, "area": SLIDE.volume, **{f"g{k}": row for k, row in enumerate(independent)}})
    assert "rise with" not in warnings_of("a.csv", "--window", "bbox", "--r-max", 30, "--mark", "g*")
    write_table("trees.csv", {**PLACES, "volume": SLIDE.volume, "dbh": COUNTS[:, 0], "age": COUNTS[:, 1]})
    assert "rise with" not in warnings_of("trees.csv", "--window", "bbox", "--r-max", 30, "--mark", "*")


def study(null_model, **scenario):
    return write("study.yaml", json.dumps({
        "replicates": 6, "window": [0, 1, 0, 1],
        "analysis": {"null_model": null_model, "permutations": 39, "r_count": 5, "weighting": "homogeneous"},
        "scenarios": [{"name": "cells", "process": {"type": "poisson", "intensity": 100}, **scenario}]}))


def test_a_study_matches_on_the_total_of_a_joint_mark_as_on_a_column():
    columns = {"a": "poisson(5 + 20 * x)", "b": "poisson(5 + 20 * x)", "both": "a + b"}

    def replayed(null_model):
        marklab("run", study(null_model, columns=columns, null_marks=["a", "b"]), "--out", "out.h5", "--force")
        result = as_json("replay", "out.h5", "--scenario", "cells", "--replicate", 1)
        return [test["upper"] for test in result["tests"]]

    assert replayed("matched:total") == replayed("matched:both") != replayed("labelling")
    assert len(as_rows("summary", "out.h5")) > 0


def test_a_study_without_a_total_is_told_how_to_give_one():
    assert "total: a + b + c" in refusal("run", study("matched:total", marks="poisson(3)"), "--out", "out.h5")
