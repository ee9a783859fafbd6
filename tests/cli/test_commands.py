"""test, curves, maps and envelope, and what all commands share."""
import csv
import os
import pty
import resource
import subprocess

import numpy as np
import pytest
from support import (PROGRAM, QUICK, ROOT, STUDY, as_json, as_rows, curve, marklab, refusal, shell, stems, write,
                     write_table)

STEMS = [ROOT / "configs/stems.csv", "--mark", "dbh", "--window", "0,100,0,80"]


def test_the_formats_agree():
    result = as_json("test", *STEMS, *QUICK)
    rows = as_rows("test", *STEMS, *QUICK)
    for column in ("observed", "central", "lower", "upper"):
        assert [float(row[column]) for row in rows] == [value for test in result["tests"] for value in test[column]]
    assert as_json("test", *STEMS, *QUICK, "--threads", "7") == result
    assert as_json("test", *STEMS, *QUICK, "--seed", "2")["tests"][0]["upper"] != result["tests"][0]["upper"]


def test_a_rejection_under_a_trend_points_to_the_trend_test():
    text = " ".join(marklab("test", *STEMS).stdout.split())
    marks = np.loadtxt(STEMS[0], delimiter=",", skiprows=1)[:, 2]
    weights = 1 / curve(as_json("maps", *STEMS, "--at", "points")["intensity"])
    assert f"plain mean is {marks.mean():.4g}" in text and f"is {np.average(marks, weights=weights):.4g}" in text
    assert "--null-model trend" in text and "have smaller marks" in text and "1000 permutations" in text


def test_curves_equal_those_of_the_test():
    curves = as_json("curves", *STEMS, "--r-count", "17")["curves"]
    assert {each["function"] for each in curves} == {"mark-correlation", "pair-correlation", "k-function"}
    assert [each["values"] for each in curves[:4]] == [test["observed"] for test in
                                                       as_json("test", *STEMS, *QUICK)["tests"]]


def test_a_column_of_intensities_is_used_as_given():
    write_table("stems.csv", stems())
    common = ["stems.csv", "--mark", "dbh", "--window", "bbox"]
    expected = as_json("test", *common, *QUICK)["tests"]
    write_table("stems.csv", {**stems(), "density": as_json("maps", *common, "--at", "points")["intensity"]})
    assert as_json("test", *common, *QUICK, "--intensity", "column:density")["tests"] == expected


def test_categories_are_tested_and_serve_as_zones():
    columns = stems(200)
    write_table("stems.csv", {**columns, "species": ["oak" if x < 5 else "ash" for x in columns["x"]]})
    common = ["test", "stems.csv", "--window", "0,10,0,10", "--r-count", "17", "--mark", "species"]
    same = as_json(*common)["tests"][0]
    assert same["statistic"] == "equality" and same["departures"][0]["side"] == "above"
    assert as_json(*common, "--statistic", "connection:oak:ash")["tests"][0]["departures"][0]["side"] == "below"
    assert "constant within each zone" in refusal(*common, "--null-model", "within:species")
    assert [test["p_adjusted"] / test["p_value"] for test in as_json(*common, "--mark", "dbh")["tests"][:2]] == [2, 2]
    assert "needs numbers" in refusal(*common, "--statistic", "variogram")


def test_an_ascii_grid_holds_the_map_from_the_top_row_down():
    options = ["maps", *STEMS, "--cells", "10"]
    marklab(*options, "--layer", "mean", "--out", "mean.asc")
    header = dict(line.split() for line in open("mean.asc").readlines()[:6])
    assert header == dict(ncols="10", nrows="8", xllcorner="0", yllcorner="0", cellsize="10", NODATA_value="-9999")
    grid = np.loadtxt("mean.asc", skiprows=6)
    for row in as_rows(*options):
        assert grid[7 - int(float(row["y"]) // 10), int(float(row["x"]) // 10)] == pytest.approx(float(row["dbh_mean"]))
    assert "--force" in refusal(*options, "--out", "mean.asc")


def test_curves_from_elsewhere_get_an_envelope():
    curves = {"r": [0, 1, 2], "observed": [0.5, 30, 9], **{f"sim{k}": [k, k, k] for k in range(19)}}
    result = as_json("envelope", write_table("curves.csv", curves), "--alternative", "greater", "--envelope", "st")
    assert (result["p_value"], result["departures"]) == (0.05, [{"from": 1, "to": 1, "side": "above"}])
    assert "at least 99" in refusal("envelope", "curves.csv", "--alpha", "0.01")


def test_spatstats_column_names_are_heeded_in_a_table_of_curves():
    simulated = {f"sim{k}": [k, k] for k in range(19)}
    expected = as_json("envelope", write_table("plain.csv", {"r": [0, 1], "data": [30, 9], **simulated}))
    exported = {"X": [1, 2], "r": [0, 1], "theo": [0, 99], **simulated, "r.1": [0, 1], "obs": [30, 9]}
    assert as_json("envelope", write_table("exported.csv", exported)) == expected
    assert "Add the observed one" in refusal("envelope", write_table("alone.csv", {"r": [0, 1], **simulated}))


def test_findings_do_not_mistake_large_products_for_large_marks():
    columns = stems(200)
    write_table("signed.csv", {**columns, "dbh": [-4 if x < 2 else 0.9 for x in columns["x"]]})
    result = as_json("test", "signed.csv", "--mark", "dbh", "--window", "0,10,0,10", "--statistic", "correlation")
    assert "larger products of marks" in result["findings"][1] and "near 0" in result["warnings"][0]


@pytest.mark.parametrize("words, advice", [
    (["tset"], "Did you mean 'test'"),
    (["test", *STEMS, "--rmax", "3"], "Did you mean '--r-max'"),
    (["test", *STEMS, "--statistic", "variogam"], "Did you mean 'variogram'"),
    (["test", *STEMS, "--permutations", "10"], "Use at least 19"),
    (["test", *STEMS, "--null-model", "trend", "--statistic", "correlation"], "Use variogram"),
    (["test", "absent.csv", *STEMS[1:]], "cannot open 'absent.csv'")])
def test_bad_usage_gets_advice(words, advice):
    assert advice in refusal(*words)


def test_work_that_would_not_fit_is_refused_up_front():
    message = refusal("test", *STEMS, "--permutations", "9999999",
                      preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32)))
    assert "GiB of memory" in message and "Lower permutations" in message


def test_a_long_test_shows_its_progress_on_a_terminal():
    write_table("many.csv", stems(40_000))
    screen, terminal = pty.openpty()
    with subprocess.Popen([PROGRAM, "test", "many.csv", "--mark", "dbh", "--window", "bbox", "--permutations", "9999"],
                          stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        try:
            while b" left" not in shown:
                shown += os.read(screen, 1000)
        finally:
            process.kill()
    assert b"Testing [" in shown


def test_a_report_replaces_only_marklabs_own():
    for _ in range(2):
        marklab("test", *STEMS, *QUICK, "--report", "report.html")
    assert "--force" in refusal("test", *STEMS, "--report", write("thesis.html", "<p>mine"))
    assert open("thesis.html").read() == "<p>mine"


def test_completion_offers_commands_and_options():
    script = marklab("manual", "bash").stdout + """
        COMP_WORDS=(marklab sum) COMP_CWORD=1; _marklab; echo "${COMPREPLY[@]}"
        COMP_WORDS=(marklab test --r-) COMP_CWORD=2; _marklab; echo "${COMPREPLY[@]}" """
    assert shell("bash", "-c", script).stdout == "summary\n--r-max --r-count --r-min\n"


def test_the_row_of_each_of_many_groups_names_its_longest_departure():
    table = stems(360)
    table["plot"] = [row % 6 for row in range(360)]
    lines = marklab("test", write_table("stems.csv", table), "--window=0,10,0,10", "--mark=dbh", "--by=plot",
                    "--statistic=variogram", *QUICK).stdout.splitlines()
    rows = [line for line in lines if line.startswith("plot = ")]
    assert len(rows) == 6 and all("variogram below" in row for row in rows)


def test_arguments_that_have_no_effect_get_a_warning_and_their_defaults_do_not():
    data = [write_table("stems.csv", stems()), "--window=0,10,0,10", "--mark=dbh"]
    assert "--sheet has no effect" in marklab("curves", *data, "--sheet=plot").stderr
    assert "--layer has no effect" in marklab("maps", *data, "--layer=mean", "--cells=4").stderr
    assert "--cells has no effect" in marklab("maps", *data, "--at=points", "--cells=4").stderr
    assert marklab("curves", *data, "--matrix=X", "--obsm=spatial", "--joint-at=none").stderr == ""


def test_a_studys_entry_gets_a_warning_only_if_it_has_no_effect_on_any_variant():
    def warnings(variants):
        study = STUDY.replace("analysis: {", f"variants: {variants}\nanalysis: {{trend_scale: 0.5, ")
        return marklab("run", write("study.yaml", study), "--replicates=1", "--out=out.h5", "--force").stderr

    assert warnings("{plain: {}, trend: {null_model: trend}}") == ""
    assert warnings("{plain: {}, few: {r_count: 5}}").count("line 5: trend_scale has no effect") == 1
    assert "sets it again" in warnings("{trend: {null_model: trend, trend_scale: 0.3}}")


def test_maps_of_subsets_keep_each_mark_in_its_own_columns():
    rows = [f"{plot},{k % 5},{k // 5},{'oak' if plot == 'b' else k},7" for plot in "abc" for k in range(25)]
    data = write("plots.csv", "\n".join(["plot,x,y,a,m", *rows]))
    text = marklab("maps", data, "--window=bbox", "--by=plot", "--mark=a", "--mark=m", "--at=points").stdout
    maps = list(csv.DictReader(text.splitlines()))
    assert {row["m_mean"] for row in maps} == {"7"}
    assert {row["group"] for row in maps if row["a_mean"] == ""} == {"plot = b"}


def test_subsets_that_fail_alike_are_each_named():
    rows = [f"{plot},{k % 5},{k // 5},{k % 7}" for plot in "ab" for k in range(25)] + ["c,1,1,1", "d,2,2,2"]
    data = write("plots.csv", "\n".join(["plot,x,y,m", *rows]))
    told = marklab("test", data, "--window=0,4,0,4", "--by=plot", "--mark=m", "--r-max=2").stderr
    assert "plot = c: not analysed" in told and "plot = d: not analysed" in told
