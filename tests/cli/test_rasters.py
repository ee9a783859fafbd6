"""Raster covariates in ASCII grids. tests/gis/ has those that need GDAL."""
import gzip
import os
from pathlib import Path

import numpy as np
import pytest
from support import as_json, curve, marklab, refusal, stems, summary, write, write_table

STEMS = {**stems(80), "x": np.array(stems(80)["x"]) * 0.999 + 0.0003, "y": np.array(stems(80)["y"]) * 0.999 + 0.0003}
PLOT = ["--window", "0,10,0,10"]
HEADER = "ncols 5\nnrows 4\nxllcorner 0\nyllcorner -1\ndx 2\ndy 3\n"
HEIGHTS = 1 + np.arange(20.0).reshape(4, 5) ** 0.5
AT_STEMS = HEIGHTS[3 - ((STEMS["y"] + 1) // 3).astype(int), (STEMS["x"] // 2).astype(int)]


def grid(values=HEIGHTS, header=HEADER):
    return header + "".join(" ".join(map(str, row)) + "\n" for row in values)


def with_raster(text, command="test", window=PLOT):
    return [command, write_table("stems.csv", {**STEMS, "height": AT_STEMS}), *window, "--covariate",
            "elev=" + write("elev.asc", text)]


def curves_of(text, *words):
    result = as_json(*with_raster(text, "curves"), "--r-count", 9, *words)
    return np.array([curve(each["values"]) for each in result["curves"]])


@pytest.mark.parametrize("text", [
    grid(), grid().upper().replace("\n", "\r\n"), gzip.compress(grid().encode()),
    grid(header=HEADER.replace("xllcorner 0", "xllcenter 1").replace("yllcorner -1", "yllcenter 0.5")),
    grid(HEIGHTS.reshape(20, 1)), grid(header=HEADER + "NODATA_value -9999\n")],
    ids=["plain", "windows", "gzip", "centres", "a value to a line", "a code"])
def test_a_raster_gives_each_point_the_value_of_its_cell(text):
    np.testing.assert_array_equal(curves_of(text, "--mark", "log(elev)"), curves_of(text, "--mark", "log(height)"))


def test_a_raster_can_be_the_intensity():
    words = [*with_raster(grid()), "--simulations", 19, "--r-count", 5]
    np.testing.assert_array_equal(curves_of(grid(), "--intensity", "column:elev"),
                                  curves_of(grid(), "--intensity", "column:height"))
    assert as_json(*words, "--null-model", "poisson", "--intensity", "column:elev")["tests"][0]["p_value"] > 0


@pytest.mark.parametrize("choice", ["--where=elev >= 4", "--by=elev"])
def test_a_raster_cannot_choose_rows(choice):
    assert "cannot use the raster 'elev'" in refusal(*with_raster(grid()), choice)


def test_the_fit_to_a_raster_of_two_values_is_the_density_in_each_part():
    east = np.tile([0, 0, 0, 1, 1], (4, 1))
    words = [*with_raster(grid(east)), "--null-model", "poisson", "--intensity", "model:elev", "--simulations", 19]
    low, high = np.log([np.sum(STEMS["x"] < 6) / 60, np.sum(STEMS["x"] > 6) / 40])
    assert as_json(*words)["model"]["coefficients"] == pytest.approx([low, high - low], abs=1e-6)


def with_gap(row, column):
    values = HEIGHTS.copy()
    values[row, column] = -9999
    return grid(values)


@pytest.mark.parametrize("text, cause", [
    (grid(header=HEADER.replace("dx 2", "dx 1.9")), "does not cover the window"),
    (grid(header=HEADER.replace("xllcorner 0", "xllcorner 500000")), "the same origin"),
    (with_gap(1, 2), "has holes: it has no data in 1 cell of the window, such as the one at x = 5, y = 6.5"),
    (with_gap(1, 2).replace(HEADER, HEADER + "NODATA_value -1\n"), "has holes"),
    (grid()[:-30], "cut short"),
    (grid(HEIGHTS.reshape(5, 4)), "swapped"),
    (grid().replace("1.0", "1,0"), "line 7: '1,0' is not a number"),
    (grid(header=HEADER.replace("dy 3\n", "")), "lacks cellsize"),
    (grid(header=HEADER + "ncols 5\n"), "given twice"),
    (grid(header=HEADER.replace("ncols 5", "ncols 1e9")), "the limit is 50000000"),
    ("", "is empty"),
    ("x,y,elev\n1,2,3\n", "neither an ASCII grid")], ids=lambda value: value[:20])
def test_a_raster_that_cannot_serve_is_refused_with_the_cause(text, cause):
    assert cause in " ".join(refusal(*with_raster(text), "--mark", "elev").split())


def test_a_raster_in_degrees_is_refused_for_points_in_metres():
    write("elev.prj", 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
                      'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]')
    assert "another reference system" in refusal(*with_raster(grid()), "--mark", "elev")


def test_cells_without_data_are_no_holes_if_their_centres_are_outside_the_window():
    disc = ["--window", "disc:5,5,5", "--outside", "drop"]
    assert as_json(*with_raster(with_gap(0, 0), window=disc), "--intensity", "model:elev", "--null-model", "poisson",
                   "--simulations", 19)["tests"]


@pytest.mark.parametrize("name, cause", [("dbh", "has a column 'dbh' already"), ("x", "x"), ("a b", "cannot be")])
def test_a_covariate_needs_a_name_of_its_own(name, cause):
    assert cause in refusal(*with_raster(grid()), "--covariate", f"{name}=elev.asc")


STUDY = """\
replicates: 6
window: [0, 10, 0, 10]
covariates: {elev: elev.asc}
analysis: {null_model: poisson, intensity: "model:log(elev)", simulations: 19, r_count: 5}
scenarios:
  - {name: slope, process: {type: poisson, intensity: elev, points: 3000}, analysis: {r_max: 0.1}}
"""


def test_a_study_draws_its_points_in_proportion_to_a_raster():
    write("elev.asc", grid())
    table = marklab("simulate", write("study.yaml", STUDY), "--scenario", "slope").stdout
    x, y = np.loadtxt(table.splitlines(), delimiter=",", skiprows=1, usecols=(0, 1)).T
    # The top and bottom rows reach a third beyond the window. A count's standard error is at most 15.
    weights = HEIGHTS * np.array([[2], [3], [3], [2]])
    counts = np.histogram2d(y, x, [np.arange(-1, 12, 3), np.arange(0, 11, 2)])[0][::-1]
    assert counts == pytest.approx(3000 * weights / weights.sum(), abs=55)


def test_a_results_file_keeps_its_raster_and_notices_a_change():
    write("elev.asc", grid())
    marklab("run", write("study.yaml", STUDY), "--out", "out.h5")
    replay = ["replay", "out.h5", "--scenario", "slope", "--replicate", 2]
    before, rates = as_json(*replay), summary("out.h5")
    write("elev.asc", grid(HEIGHTS[::-1]))
    assert "covariates" in refusal("run", "study.yaml", "--out", "out.h5", "--replicates", 7)
    os.remove("elev.asc")
    assert as_json(*replay) == before and summary("out.h5") == rates


def test_a_study_names_the_line_of_a_raster_that_has_holes():
    Path("elev.asc").write_text(with_gap(1, 2))
    message = refusal("run", write("study.yaml", STUDY))
    assert "line 3" in message and "has holes" in message
