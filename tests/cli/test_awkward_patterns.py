"""Input that trips other tools up."""
import json

import numpy as np
import pytest
from support import QUICK, as_json, as_rows, curve, refusal, stems, write, write_table

SQUARE = ["--window", "0,10,0,10"]


def analyse(columns, *words):
    return as_json("test", write_table("stems.csv", columns), "--mark", "dbh", *QUICK, *words)


def complaint(columns, *words):
    return refusal("test", write_table("stems.csv", columns), "--mark", "dbh", *words)


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


def polygons(*parts):
    return write("window.json", json.dumps({"type": "MultiPolygon", "coordinates": [[part] for part in parts]}))


def test_rows_with_a_missing_value_are_dropped_and_named():
    columns = stems()
    columns["dbh"][0], columns["x"][1] = "NA", ""
    result = analyse(columns, *SQUARE)
    assert result["dropped"] == {"missing": 2, "outside": 0} and warned(result, "rows 2, 3")
    assert result["tests"] == analyse({name: values[2:] for name, values in columns.items()}, *SQUARE)["tests"]


def test_a_constant_mark_is_reported_and_the_others_are_finished():
    result = analyse({**stems(), "age": [7] * 60}, "--mark", "age", *SQUARE)
    assert {test["mark"] for test in result["untested"]} == {"age"} and warned(result, "constant")
    assert result["tests"] == analyse(stems(), *SQUARE)["tests"]


def test_hundreds_of_marks_are_tested_as_if_alone_and_adjusted():
    columns = stems()
    columns.update({f"gene{k}": list(np.random.default_rng(k).random(60)) for k in range(299)})
    options = [*SQUARE, "--statistic", "variogram", "--weighting", "inhomogeneous"]
    tests = analyse(columns, *options, *(f"--mark=gene{k}" for k in range(299)))["tests"]
    assert tests[-1]["upper"] == analyse(columns, *options, "--mark", "gene298")["tests"][1]["upper"]
    tests.sort(key=lambda test: test["p_value"])
    p, rank = np.array([test["p_value"] for test in tests]), np.arange(1, 301)
    assert [test["p_adjusted"] for test in tests] == pytest.approx(np.maximum.accumulate(p * (301 - rank)).clip(max=1))
    assert [test["p_fdr"] for test in tests] == pytest.approx(np.minimum.accumulate((p * 300 / rank)[::-1])[::-1])


def test_an_isolated_point_keeps_a_positive_intensity_and_is_warned_of():
    columns = stems()
    for name in "xy":
        columns[name] = [value / 20 for value in columns[name][:-1]] + [2]
    options = [*SQUARE, "--leave-one-out", "--intensity-bandwidth", "0.05"]
    result = analyse(columns, *options)
    assert warned(result, "A few pairs carry most of the weight") and warned(result, "nearly empty")
    assert np.isfinite(curve(result["tests"][0]["observed"])[:3]).all()
    for places in ("grid", "points"):
        assert min(as_json("maps", "stems.csv", *options, "--at", places)["intensity"]) > 0


def test_coincident_points_are_counted_and_a_bandwidth_at_its_limit_is_warned_of():
    result = analyse({"x": [2, 8, 2, 8] * 6, "y": [2, 2, 8, 8] * 6, "dbh": range(24)}, *SQUARE)
    assert result["points"] == 24 and result["pairs"] == 4 * 15
    assert warned(result, "Most points coincide") and warned(result, "end of its search range")


def test_a_voronoi_sample_of_one_point_or_none_conserves_mass():
    rows = as_rows("maps", write_table("two.csv", stems(2)), *SQUARE, "--intensity", "voronoi", "--cells", "4",
                   "--voronoi-retention", "0.001", "--voronoi-repeats", "500")
    assert sum(float(row["intensity"]) * 2.5**2 for row in rows) == pytest.approx(2)


@pytest.mark.parametrize("correction", ["translation", "ripley"])
def test_untidy_polygons_give_the_tidy_result(correction):
    tidy = np.array([[0, 0], [10, 0], [11, 5], [10, 10], [0, 10], [0, 0]])
    island = [[12, 0], [14, 0], [13, 3]]

    def observed(*parts, shift=(0, 0)):
        columns = stems()
        columns.update(x=list(curve(columns["x"]) + shift[0]), y=list(curve(columns["y"]) + shift[1]))
        window = polygons(*((np.array(part) + shift).tolist() for part in parts))
        return curve(analyse(columns, "--window", window, "--correction", correction)["tests"][0]["observed"])

    expected = pytest.approx(observed(tidy, island), rel=1e-6, nan_ok=True)
    assert observed(island, tidy[:0:-1]) == expected
    assert observed(tidy, island, shift=(5e5, 4.7e6)) == expected
    assert observed([[0, 0], [10, 0], [10, 10], [0, 10]], [[10, 0], [11, 5], [10, 10]], island) == expected
    assert "crosses itself (self-intersection) at (5, 5)" in complaint(
        stems(), "--window", polygons([[0, 0], [10, 10], [10, 0], [0, 10]]))


def test_points_on_the_boundary_are_inside_and_those_beyond_are_counted():
    columns = {"x": [0, 0.3, 0.1, 0.2, 0.1], "y": [0, 0, 0.2, 0.1, 0.1], "dbh": [1, 2, 3, 4, 5]}
    triangle = ["--window", polygons([[0, 0], [3, 0], [0, 3]]), "--window-scale", "0.1", "--r-max", "0.2"]
    assert analyse(columns, *triangle)["points"] == 5
    columns["y"][3] = 0.1001
    assert "1 of 5 points lie outside the window (row 5)" in complaint(columns, *triangle)
    assert analyse(columns, *triangle, "--outside", "drop")["dropped"]["outside"] == 1


def test_longitude_and_latitude_are_refused():
    assert "Project them" in complaint(dict(zip(["Longitude", "Latitude", "dbh"], stems().values())), *SQUARE)
    assert "Project them" in complaint(stems(), "--window", write("w.wkt", "SRID=4326;POLYGON((0 0,30 0,0 30))"))


@pytest.mark.parametrize("x, cause", [([], "no rows"), ([1], "only one point"), ([1, 9], "no pair of points")])
def test_too_little_data_gets_an_error_that_says_which(x, cause):
    assert cause in complaint({"x": x, "y": x, "dbh": x}, *SQUARE)


def test_a_window_that_is_too_large_and_a_weak_envelope_are_warned_of():
    assert warned(analyse(stems(), "--window", "0,20,0,10"), "half of the window")
    assert warned(analyse(stems(), *SQUARE, "--envelope", "rank"), "little power")
    assert analyse(stems(), *SQUARE)["warnings"] == []


def test_the_window_is_never_guessed():
    message = complaint({"x": [1, 4], "y": [2, 7.5], "dbh": [1, 2]})
    assert "x from 1 to 4 and y from 2 to 7.5" in message and "--window" in message and "hull" in message
