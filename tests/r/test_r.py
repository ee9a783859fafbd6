"""Runs the tests that are written in R."""
from support import PROGRAM, ROOT, require_program, shell


def test_marklab_agrees_with_spatstat():
    require_program("Rscript")
    assert shell("Rscript", ROOT / "tests/r/spatstat.R", PROGRAM).stdout.count("agrees") >= 50


def test_the_functions_of_the_points_and_the_fits_agree_with_spatstat():
    require_program("Rscript")
    assert shell("Rscript", ROOT / "tests/r/points.R", PROGRAM).stdout.count("agrees") == 25


def test_networks_agree_with_spatstat_linnet():
    require_program("Rscript")
    assert shell("Rscript", ROOT / "tests/r/linnet.R", PROGRAM).stdout.count("agrees") == 8


def test_hdf5r_reads_a_results_file():
    require_program("Rscript")
    shell("Rscript", ROOT / "tests/r/read_results.R", ROOT / "tests/data/format-1")
