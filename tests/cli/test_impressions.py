"""Right numbers must not leave a wrong impression."""
import shutil

import h5py
import numpy as np
import pytest
from support import QUICK, STUDY, as_json, marklab, refusal, stems, write, write_table

PLOT = ["--window", "0,10,0,10"]


@pytest.mark.parametrize("statistic", ["r-mark", "beisbart", "formula:m1+m2"])
def test_above_means_larger_marks_whatever_their_sign(statistic):
    columns = stems(150)
    x, y = np.array(columns["x"]), np.array(columns["y"])
    crowding = (np.hypot(x - x[:, None], y - y[:, None]) < 1).sum(0)
    write_table("stems.csv", {"x": x, "y": y, "up": crowding + 20, "down": crowding - 20})
    up, down = as_json("test", "stems.csv", "--mark", "up", "--mark", "down", *PLOT, "--statistic", statistic,
                       "--weighting", "homogeneous", "--alternative", "greater")["tests"]
    assert up["p_value"] == down["p_value"] < 0.01 and up["departures"] == down["departures"]


def test_a_bandwidth_that_reaches_no_neighbour_is_warned_of():
    words = ["test", write_table("stems.csv", stems()), "--mark", "dbh", *PLOT, *QUICK, "--intensity-bandwidth"]
    assert "reaches hardly any neighbour" in marklab(*words, 0.05).stderr and marklab(*words, 1).stderr == ""


def test_a_trend_that_explains_next_to_nothing_is_no_hint():
    random = np.random.default_rng(1)
    x, y, noise = 10 * random.random((3, 20000))
    pairs = {"x": [*x, *(x + 1e-3)], "y": [*y, *y], "dbh": [*(noise + 0.05 * x)] * 2}
    result = as_json("test", write_table("stems.csv", pairs), "--mark", "dbh", "--window", "bbox", *QUICK,
                     "--r-max", 0.02, "--weighting", "homogeneous")
    assert result["tests"][1]["rejected"] and result["trends"] == []


def test_a_rate_without_an_error_has_an_interval_and_a_replicate_no_seed():
    table = marklab("run", write("study.yaml", STUDY.replace("x + uniform(0, 1)", "x"))).stdout
    assert "100.0 (83.9, 100.0)" in table and "± 0.0" not in table
    assert "seed" not in marklab("replay", "study.h5", "--scenario", "slope").stdout


def test_many_groups_get_a_row_each_and_one_warning_of_a_kind():
    columns = {**stems(600), "plot": [k % 20 for k in range(600)]}
    columns["dbh"][:30] = ["NA"] * 30
    words = ["test", write_table("plots.csv", columns), "--mark", "dbh", *PLOT, *QUICK, "--by", "plot"]
    done = marklab(*words)
    assert done.stdout.count("\nplot = ") == 20 and done.stdout.count("\n") < 46
    assert done.stderr.count("missing value") == 1 and "19 more warnings of this kind" in done.stderr
    assert marklab(*words, "--full").stdout.count("Settings") == 20


def test_an_infinite_value_of_a_curve_is_undefined():
    curves = {"r": [0, 1, 2], "similarity": ["Inf", 9, 9], **{f"sim{k}": ["Inf", k / 10, 1] for k in range(19)}}
    done = marklab("envelope", write_table("curves.csv", curves))
    text = " ".join(done.stdout.split())
    assert "'similarity' was tested against 19" in text and "p = 0.0500" in text and "infinite" in done.stderr


def test_results_from_before_a_correction_are_never_mixed_with_later_ones():
    marklab("run", write("study.yaml", STUDY), "--out", "alike.h5")
    with h5py.File("alike.h5", "r+") as file:
        del file.attrs["revision"]
    with h5py.File(shutil.copy("alike.h5", "other.h5"), "r+") as file:
        tests = file["tests"][:]
        tests["p_value"] = 1.01 - np.maximum(tests["p_value"], 0.01)
        file["tests"][:] = tests
    marklab("run", "study.yaml", "--out", "later.h5", "--replicates", 30)
    marklab("run", "study.yaml", "--out", "alike.h5", "--replicates", 30)
    assert "cannot be mixed" in refusal("run", "study.yaml", "--out", "other.h5", "--replicates", 30)
    assert "cannot be mixed" in refusal("merge", "other.h5", "later.h5", "--out", "mixed.h5")
    marklab("report", "other.h5", "--out", "other.html")
