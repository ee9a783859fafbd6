"""Runs each threaded path of the program under ThreadSanitizer. Only the preset `threads` runs this file.

A loop with a single index runs on one thread, so the data must be large enough to give each loop at least two.
"""
import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
import slides
from releases import recording
from support import PROGRAM, QUICK, STUDY, shell, stems, wait_until, write, write_table

RACE_ON_PURPOSE = Path(PROGRAM).parent / "tests/race_on_purpose"
STATUS_AFTER_A_REPORT = 66
SQUARE = ["--window", "0,10,0,10"]
DISC = ["--window", "disc:5,5,7.2"]

# Clang 14's ThreadSanitizer crashes at its start on kernels that randomise many bits of an address. Some containers do
# not allow a process to turn the randomisation off, and the programs then run with it.
FIXED_ADDRESSES = ["setarch", "-R"] if subprocess.run(["setarch", "-R", "true"]).returncode == 0 else []

# A program stops at its first report. The caller's own TSAN_OPTIONS are replaced, so no report can be suppressed.
# ThreadSanitizer silently drops a race whose earlier access has left the thread's history. With the default history it
# missed most of the races that were planted in marklab's loops as a trial.
ENVIRONMENT = {**os.environ, "TSAN_OPTIONS": f"halt_on_error=1 exitcode={STATUS_AFTER_A_REPORT} history_size=1024"}


def sanitized(*words, status=0):
    done = shell(*FIXED_ADDRESSES, *words, status=None, env=ENVIRONMENT, timeout=600)
    assert done.returncode == status, done.stderr
    return done


def on_four_threads(*words):
    sanitized(PROGRAM, *words, "--threads", 4)


def stem_map(count):
    """Writes a stem map with marks of several kinds, and returns the file's name."""
    random = np.random.default_rng(2)
    rare = {f"rare{k}": random.integers(1, 4, count) * (random.random(count) < 0.05) for k in range(3)}
    return write_table("stems.csv", {
        **stems(count), **rare, "height": random.gamma(10, 2, count).round(2),
        "species": random.choice(["ash", "elm", "oak"], count), "plot": np.arange(count) % 8,
        "soil": np.where(np.arange(count) % 2, "clay", "sand")})


def test_a_race_inside_parallel_for_is_reported():
    report = sanitized(RACE_ON_PURPOSE, status=STATUS_AFTER_A_REPORT).stderr
    assert "ThreadSanitizer: data race" in report and "race_on_purpose.cpp" in report


def test_the_same_loop_without_the_race_is_not_reported():
    sanitized(RACE_ON_PURPOSE, "apart")


def test_the_program_is_built_with_the_sanitizer():
    assert "ThreadSanitizer" in shell(*FIXED_ADDRESSES, PROGRAM, "--help", env={"TSAN_OPTIONS": "help=1"}).stderr


@pytest.mark.parametrize("null_model", ["labelling", "trend", "within:soil", "autocorrelated"])
def test_each_null_model(null_model):
    on_four_threads("test", stem_map(100), *SQUARE, *QUICK, "--mark", "dbh", "--null-model", null_model)


@pytest.mark.parametrize("design, words", [
    (slides.Design(cells=2500, genes=20, fields=2, depth=10), ["--by", "fov", "--report", "genes.html"]),
    (slides.Design(cells=100, genes=600), []),
    # From a million values on, a second thread takes them while the next are read.
    (slides.Design(cells=10_000, genes=250, depth=200, patterned_share=0), ["--mark", "g1"])],
    ids=["subsets", "pools", "reading"])
def test_a_screen_of_a_slide(design, words):
    slides.write_h5ad(slides.simulate(design, 1), "slide.h5ad")
    on_four_threads("screen", "slide.h5ad", "--permutations", 9, *words)


@pytest.mark.parametrize("words", [
    "--function l-function,j-function,pair-correlation",
    "--null-model poisson --intensity model:x,y --function g-function --weighting inhomogeneous",
    "--null-model thomas --simulations 19",
    "--null-model lgcp --simulations 19",
    "--null-model shift --mark species --statistic k-cross:ash:oak"])
def test_each_null_model_that_moves_points(words):
    simulations = [] if "--simulations" in words else ["--simulations", 39]
    on_four_threads("test", stem_map(40), *DISC, "--r-count", 9, *simulations, *words.split())


def test_the_mark_correlation_through_j():
    on_four_threads("test", stem_map(600), *SQUARE, *QUICK, "--mark", "dbh", "--function", "j-function", "--r-max", 1)


def test_the_scans_of_a_large_pattern():
    # Curves come from a scan only from 2 million pairs on.
    words = [stem_map(4200), *SQUARE, "--r-count", 17, "--r-max", 3.5]
    on_four_threads("curves", *words, "--mark", "dbh")
    on_four_threads("curves", *words[:-1], 0.5, "--function", "l-function,j-function")


def test_a_fitted_field_with_several_batches_of_points():
    on_four_threads("test", stem_map(1600), *SQUARE, *QUICK, "--mark", "dbh", "--null-model", "autocorrelated",
                    "--r-max", 0.3)


@pytest.mark.parametrize("words", [
    "--mark dbh --mark height --mark species",
    "--mark dbh --against height",
    "--mark dbh --mark height --joint standardised",
    "--mark dbh --statistic schlather,r-mark,shimatani",
    "--mark height --statistic formula:abs(m1-m2)",
    "--mark species --statistic k-cross:ash:oak",
    "--mark dbh --by soil"])
def test_several_marks_and_statistics(words):
    on_four_threads("test", stem_map(300), *SQUARE, *QUICK, *words.split())


def test_sparse_marks():
    # The shortcut for a mark that is mostly zero is taken only from 100,000 pairs and 64 labellings on.
    on_four_threads("test", stem_map(500), *SQUARE, "--mark", "rare*", "--r-max", 9, "--permutations", 299)


def test_enough_permutations_for_the_curves_to_be_smoothed_in_parts():
    on_four_threads("test", stem_map(60), *SQUARE, "--mark", "dbh", "--r-count", 17, "--permutations", 1099)


def test_a_screen():
    on_four_threads("test", stem_map(100), *SQUARE, "--mark", "rare*", "--mark", "dbh", "--mark", "height", "--screen",
                    "--r-count", 17, "--permutations", 999)


def test_a_pattern_of_several_tiles():
    # The tiles are kept for the variogram. They are made again for r-mark, which tells the two ends of a pair apart.
    on_four_threads("test", stem_map(4200), *SQUARE, *QUICK, "--mark", "dbh", "--statistic", "variogram,r-mark",
                    "--r-max", 1)


def test_a_dense_cluster_of_several_tiles():
    # Most distances are tiny, so the smoothing bandwidth needs their exact quartiles, which takes further passes.
    columns = stems(1000)
    for axis in "xy":
        columns[axis][50:] = np.random.default_rng(ord(axis)).normal(5, 0.2, 950)
    on_four_threads("curves", write_table("cluster.csv", columns), *SQUARE, "--mark", "dbh", "--r-count", 17,
                    "--weighting", "homogeneous", "--r-max", 5)


@pytest.mark.parametrize("correction", ["translation", "ripley"])
def test_a_window_that_is_not_a_rectangle(correction):
    on_four_threads("test", stem_map(150), *DISC, *QUICK, "--mark", "dbh", "--correction", correction)


@pytest.mark.parametrize("correction, r_max", [("none", 8), ("ang", 1)], ids=["several tiles", "ang"])
def test_a_network(correction, r_max):
    streets = [f"({k} {j}, {k} {j + 2}), ({j} {k}, {j + 2} {k})" for k in range(0, 11, 2) for j in range(0, 10, 2)]
    network = write("streets.wkt", f"MULTILINESTRING ({', '.join(streets)})")
    on_four_threads("test", stem_map(1100), "--network", network, "--snap", 2, *QUICK, "--mark", "dbh",
                    "--r-max", r_max, "--correction", correction)


@pytest.mark.parametrize("window", [SQUARE, DISC], ids=["square", "disc"])
def test_the_voronoi_intensity(window):
    on_four_threads("test", stem_map(100), *window, *QUICK, "--mark", "dbh", "--intensity", "voronoi",
                    "--voronoi-repeats", 8)


def test_local():
    on_four_threads("local", stem_map(150), *SQUARE, *QUICK, "--mark", "dbh")


def test_compare():
    on_four_threads("compare", stem_map(400), *SQUARE, *QUICK, "--mark", "dbh", "--by", "plot", "--group", "soil")


def test_maps():
    on_four_threads("maps", stem_map(150), *DISC, "--mark", "dbh", "--cells", 32)


def test_a_study_that_is_run_and_then_extended():
    study = write("study.yaml", STUDY)
    on_four_threads("run", study, "--replicates", 6)
    on_four_threads("run", study, "--replicates", 10)


def test_a_study_that_is_interrupted_once_its_journal_has_begun():
    words = [*FIXED_ADDRESSES, PROGRAM, "run", write("study.yaml", STUDY), "--replicates=100000", "--threads=4"]
    journal = Path("study.h5.journal")
    with subprocess.Popen(words, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True) as process:
        try:
            wait_until(lambda: process.poll() is not None or (journal.exists() and journal.stat().st_size > 0))
        finally:
            process.send_signal(signal.SIGTERM)
        messages = process.communicate(timeout=600)[1]
    assert process.returncode == 1 and "saved" in messages, messages


def test_a_study_of_the_first_revision_that_is_run_again_before_it_is_extended(tmp_path):
    recording.lay_out(Path(recording.__file__).parent / "25550cf", tmp_path)
    on_four_threads("run", "study.yaml", "--out", "interrupted.h5", "--replicates", 40)
