"""A user's own processes and tests in R."""
import os
import sys
from pathlib import Path

import pytest
from support import ROOT, as_json, marklab, refusal, require_program, summary, write

STUDY = """replicates: 12
window: [0, 1, 0, 1]
analysis: {permutations: 19, r_count: 9}
variants: {ours: {statistic: equality, weighting: homogeneous}, rival: {script: own.R}}
scenarios: [{name: a, process: {type: script, file: own.R}, marks: marks}]
"""
SCRIPT = """rm(list = ls()); paste <- NULL
draw <- function(parameters) spatstat.geom::ppp(runif(30), runif(30), marks = factor(rep(c("é a", "b"), 15)))
test <- function(pattern, parameters) {
  print(pattern); message("noise"); closeAllConnections()
  stopifnot(nlevels(pattern$mark) == 2, parameters$window == c(0, 1, 0, 1))
  if (pattern$x[1] < 0.3) FAULT
  t.test(x ~ mark, pattern)
}
"""
RUN = ["run", "study.yaml", "--allow-scripts", "--force"]


@pytest.fixture(autouse=True)
def files(in_scratch_folder):
    require_program("Rscript")
    write("study.yaml", STUDY)


@pytest.mark.parametrize("fault, reason", [
    ("log('a')", "own.R, line 6: non-numeric"), ("quit(status = 4)", "status 4"), ("return(1:2)", "should return a p")])
def test_a_fault_costs_its_own_replicate_whatever_the_threads(fault, reason):
    write("own.R", SCRIPT.replace("FAULT", fault))
    for threads in (1, 2):
        marklab(*RUN, "--threads", threads, "--out", f"{threads}.h5")
    ours, rival = as_json("summary", "1.h5")["rates"]
    assert summary("1.h5") == summary("2.h5") and ours["failed"] == 0 and 0 < rival["failed"] < 12
    assert all(reason in each for each in rival["failures"]), rival["failures"]


@pytest.mark.parametrize("text, cause", [("x <- 1\nlibrary(absent)\n", "own.R, line 2"), ("\nf(1 2)\n", "own.R:2:")])
def test_a_script_that_cannot_be_loaded_stops_the_study(text, cause):
    write("own.R", text)
    assert cause in refusal(*RUN)


def test_the_example_of_a_rival_runs(monkeypatch):
    monkeypatch.setenv("MARKLAB_PYTHON", sys.executable)
    marklab("run", ROOT / "configs/examples/rival.yaml", "--allow-scripts", "--replicates", 10)
    rates = as_json("summary", "rival.h5")["rates"]
    assert {rate["failed"] for rate in rates} == {0} and rates[-1]["rate"] > 0.5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_a_script_reads_alike_in_the_c_locale_and_sources_from_its_own_folder(encoding):
    Path("project").mkdir()
    write("project/helper.R", "level <- 0.01\n")
    write("helper.R", "level <- 0.9\n")
    write("project/study.yaml", STUDY)
    write("project/own.R", """source("helper.R")
draw <- function(parameters) data.frame(x = runif(30), y = runif(30), marks = c("Föhre", "oak"))
test <- function(pattern, parameters) if (sum(pattern$mark == "Föhre") == 15 && nchar("ö") == 1) level else 1
""".encode(encoding))
    marklab("run", "project/study.yaml", "--allow-scripts", "--out", "out.h5", env={**os.environ, "LC_ALL": "C"})
    assert as_json("summary", "out.h5")["rates"][1]["rate"] == 1
