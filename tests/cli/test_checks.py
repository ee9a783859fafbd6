"""Tables that are read correctly but do not mean what they seem to, each beside a like table that is fine."""
import json
import re
import shlex

import numpy as np
import pytest
from support import QUICK, as_json, marklab, observed, refusal, warnings_of, write, write_table

RANDOM = np.random.default_rng(2)
X, Y, UNIFORM = RANDOM.random((3, 300)) * 60
DBH = RANDOM.lognormal(3, 0.3, 300).round(1)
ROWS = np.arange(300)
SHUFFLED = RANDOM.permutation(300)
QUADRATS = (X // 5 * 100 + Y // 5).astype(int)


def said(*words, mark="dbh", **columns):
    data = write_table("stems.csv", {"x": X, "y": Y, "dbh": DBH, **columns})
    return warnings_of(data, "--mark", mark, "--window", "bbox", *words)


@pytest.mark.parametrize("name, values, others", [
    ("stand", np.r_[ROWS[:270] // 54, ROWS[:30] % 5], {}), ("stand_id", SHUFFLED % 5, {}),
    ("library_id", SHUFFLED % 2, {}), ("FRAME", ROWS % 10, {}), ("t", ROWS % 10, {"track": ROWS // 10})])
def test_stands_libraries_and_frames_are_found_stacked(name, values, others):
    assert f"--by {name}" in said(**{name: values}, **others)


@pytest.mark.parametrize("name, values", [("stand", SHUFFLED % 2), ("t", SHUFFLED % 10), ("stand_id", X // 20),
                                          ("sample", SHUFFLED % 2), ("quadrat", QUADRATS)])
def test_attributes_and_parts_side_by_side_are_not(name, values):
    assert said(**{name: values}) == ""


def test_offsets_within_sparse_quadrats_are_found():
    assert "offsets within each value of 'Quadrat'" in said(x=X % 5, y=Y % 5, Quadrat=QUADRATS)


def test_plots_that_number_their_quadrats_alike_are_no_offsets():
    quadrats = X % 30 // 15 * 2 + Y % 30 // 15
    assert "offsets" not in said(quadrat=quadrats)


@pytest.mark.parametrize("columns, name", [({"z": UNIFORM}, "z"), ({"Z": ROWS % 4 * 20}, "Z")])
def test_a_flattened_volume_is_found(columns, name):
    assert f"--z {name}" in said(**columns)
    assert "flattened" not in said("--z", name, **columns) + said(mark=name, **columns)


@pytest.mark.parametrize("z", [400 + 0.6 * X + UNIFORM / 200, UNIFORM / 30, ["high"] * 300])
def test_a_hillside_a_thin_section_and_words_are_no_volume(z):
    assert said(z=z) == ""


@pytest.mark.parametrize("flags", [(0, 1), ("False", "True")])
def test_spots_off_the_tissue_are_found(flags):
    in_tissue = np.where(X < 15, *flags)
    assert f"--where in_tissue={flags[1]}" in said(in_tissue=in_tissue)
    assert said("--where", f"in_tissue={flags[1]}", in_tissue=in_tissue) == ""


@pytest.mark.parametrize("code, count", [(999, 1), (999.9, 30), (99, 5), (-1, 5), (-9, 2), (-99.9, 3), (999999, 1),
                                         (-32768, 1), (65535, 2)])
def test_a_code_for_a_missing_value_is_found_and_its_remedy_works(code, count):
    dbh = np.where(ROWS < count, code, np.minimum(DBH, 45))
    assert f"--where 'dbh!={code}'" in said(dbh=dbh)
    assert said("--where", f"dbh!={code}", dbh=dbh) == ""


@pytest.mark.parametrize("dbh", [ROWS % 100, ROWS % 3 - 1, np.r_[999, ROWS[1:] * 3], np.r_[99, ROWS[1:] % 9],
                                 np.maximum(UNIFORM / 10 - 2, -1)])
def test_such_a_number_among_its_like_is_a_value(dbh):
    assert "holds" not in said(dbh=dbh)


def test_a_code_is_found_beside_a_second_one_within_a_formula_and_in_a_study():
    dbh = np.r_[999, 998, DBH[2:]]
    assert "'dbh' holds 999" in said(mark="log(dbh)", dbh=dbh)
    write("study.yaml", "replicates: 1\nwindow: bbox\nanalysis: {permutations: 19, r_count: 5}\n"
                        "scenarios: [{name: a, process: {type: fixed, file: stems.csv}, marks: 2 * dbh}]")
    assert "'dbh' holds 999" in marklab("run", "study.yaml").stderr


def test_a_wildcard_does_not_hide_a_column_that_stacks_plots():
    assert "--by Plot" in said(mark="*", Plot=ROWS // 100) and "stacked" not in said(mark="Plot", Plot=ROWS // 100)


def test_bearings_in_gon_are_not_taken_for_degrees():
    words = [write_table("polar.csv", {"dist": X, "azimuth": UNIFORM / 60 * 400}), "--mark", "dist", "--window", "bbox"]
    assert "azimuth * pi / 200" in refusal("test", *words)
    assert "in gon" in warnings_of(*words, "--x", "dist * sin(azimuth * pi / 180)", "--y", "dist")


def test_a_code_among_the_coordinates_is_found():
    assert "The coordinate 'y' holds -999" in said("--r-max", 10, y=np.where(ROWS < 2, -999, Y))


@pytest.mark.parametrize("name", ["Cluster", "cell_type", "leiden_0.5", "SpeciesCode"])
def test_numbered_classes_are_found(name):
    classes = {name: SHUFFLED % 6 + 1}
    assert "--statistic equality" in said(mark=name, **classes)
    assert said("--statistic", "equality", mark=name, **classes) == ""


@pytest.mark.parametrize("name, values", [("cluster_size", SHUFFLED % 6 + 1), ("age_class", SHUFFLED % 6 + 1),
                                          ("n_species", SHUFFLED % 6 + 1), ("class", SHUFFLED % 2), ("type", DBH)])
def test_counts_ranks_and_flags_are_no_classes(name, values):
    assert said(mark=name, **{name: values}) == ""


def test_a_mark_that_is_a_direction_is_found():
    assert "359 and 1" in said(mark="aspect", aspect=UNIFORM * 6)
    assert said(mark="aspect", aspect=1 + UNIFORM / 20) == ""


def test_bearings_in_degrees_are_never_taken_for_radians_in_silence():
    distance, bearing = np.hypot(X - 30, Y - 30), np.degrees(np.arctan2(X - 30, Y - 30)) % 360
    words = [write_table("polar.csv", {"dist": distance, "azimuth": bearing, "turn": np.radians(bearing), "dbh": DBH}),
             "--mark", "dbh", "--window", "bbox"]
    assert "azimuth * pi / 180" in warnings_of(*words, "--x", "5e6 + dist * cos(90 - azimuth)", "--y", "dist")
    assert "named like a bearing" in warnings_of(*words, "--x", "dist", "--y", "azimuth")
    assert warnings_of(*words, "--x", "dist * sin(turn)", "--y", "dist * cos(turn)") == ""
    advice = shlex.split(re.search("give (.*)", refusal("test", *words))[1])
    assert warnings_of(*words, *advice) == ""
    plain = observed(write_table("plain.csv", {"x": X, "y": Y, "dbh": DBH}), *words[1:])
    assert observed(*words, *advice) == pytest.approx(plain, 1e-4)


def cells_around(holes, count=1000, axes=2, seed=1):
    """Uniform points in the unit square or cube, apart from the holes, each of which is (centre, radius)."""
    points = np.random.default_rng(seed).random((4 * count, axes))
    for centre, radius in holes:
        points = points[np.linalg.norm(points - centre, axis=1) > radius]
    return {**dict(zip("xyz", points[:count].T)), "level": np.arange(count) % 7 + 1.5}


def test_holes_in_a_fitted_window_are_found_and_their_effect_is_told():
    data = write_table("cells.csv", cells_around([((0.3, 0.3), 0.2), ((0.7, 0.7), 0.2)]))
    words = [data, "--mark", "level", "--function", "pair-correlation"]
    share, excess = map(int, re.findall(r"(\d+)%", warnings_of(*words, "--window", "hull")))
    assert share == pytest.approx(25, abs=5) and excess == pytest.approx(33, abs=9)
    assert warnings_of(*words, "--window", "0,1,0,1") + warnings_of(*words[:3], "--window", "hull") == ""


def test_holes_are_found_in_a_box_and_in_a_comparison():
    solid = write_table("solid.csv", cells_around([(0.5, 0.4)], 2000, axes=3))
    assert "holes" in marklab("curves", solid, "--z", "z", "--window", "bbox", "--r-count", 9).stderr
    images = [cells_around([(0.5, 0.3)] if k < 3 else [], 300, seed=k) for k in range(8)]
    columns = {name: np.concatenate([image[name] for image in images]) for name in "xy"}
    write_table("images.csv", {**columns, "image": np.arange(2400) // 300, "arm": np.arange(2400) // 1200})
    assert "In 3 patterns, empty holes" in marklab("compare", "images.csv", "--by", "image", "--group", "arm",
                                                   "--window", "bbox", "--function", "k-function", *QUICK).stderr


@pytest.mark.parametrize("count", [100, 400])
@pytest.mark.parametrize("window", ["bbox", "hull"])
def test_poisson_points_seldom_seem_to_have_holes(count, window):
    """A rate of false warnings of 6% would fail this three times in four."""
    points = np.random.default_rng(count).random((2, 100 * count))
    write_table("all.csv", {"x": points[0], "y": points[1], "image": np.arange(100 * count) // count})
    results = as_json("curves", "all.csv", "--by", "image", "--window", window, "--function", "k-function",
                      "--weighting", "homogeneous", "--r-count", 5)
    assert sum("holes" in json.dumps(result["warnings"]) for result in results) <= 4


def test_points_that_only_thin_out_have_no_holes():
    x, y = np.random.default_rng(1).random((2, 20, 400))
    write_table("all.csv", {"x": -np.log(x.ravel()) / 6, "y": y.ravel(), "image": np.arange(8000) // 400})
    results = as_json("curves", "all.csv", "--by", "image", "--window", "bbox", "--r-count", 5)
    assert sum("holes" in json.dumps(result["warnings"]) for result in results) <= 1


def lattice(seed=1):
    row, column = np.divmod(np.arange(400), 20)
    x, y = 200.0 * column + 100 * (row % 2), 100 * 3**0.5 * row
    return {"x": x, "y": y, "level": np.random.default_rng(seed).normal(5 + np.sin(x / 400) * np.sin(y / 400), 0.3)}


def test_findings_on_a_lattice_name_only_distances_that_pairs_have():
    columns = lattice()
    done = marklab("test", write_table("spots.csv", columns), "--mark", "level", "--window", "hull",
                   "--permutations", 39)
    distances = np.hypot(*(columns[axis] - columns[axis][:, None] for axis in "xy"))
    named = np.array(re.findall(r"(?:above|below) from ([\d.]+) to ([\d.]+)", done.stdout), float)
    assert named.min() == 200 and done.stderr == ""
    assert all(abs(distances - end).min() < 10 for end in named.flat)


def test_a_screen_and_a_comparison_on_a_lattice_do_so_too():
    words = ["--mark", "level", "--window", "hull", "--statistic", "variogram", "--permutations", 39]
    assert " 200 to " in marklab("test", write_table("spots.csv", lattice()), *words, "--screen").stdout
    slides = [lattice(seed) for seed in range(12)]
    for slide in slides[6:]:
        RANDOM.shuffle(slide["level"])
    columns = {name: np.concatenate([slide[name] for slide in slides]) for name in slides[0]}
    write_table("slides.csv", {**columns, "slide": np.arange(4800) // 400, "arm": np.arange(4800) // 2400})
    text = " ".join(marklab("compare", "slides.csv", *words, "--by", "slide", "--group", "arm").stdout.split())
    assert re.search("below (it|that of '1') at distances from 200 to", text)


@pytest.mark.parametrize("text", [
    "LINESTRING(0 0,60 0)\nCOMPOUNDCURVE((60 0,60 50),CIRCULARSTRING(60 50,50 60,60 70))",
    "WKT,name\n\"LINESTRING(0 0,60 0)\",a\n\"CircularString Z (60 50 0,50 60 0,60 70 0)\",b",
    "MULTICURVE((0 0,60 0),CIRCULARSTRING(60 0,50 10,60 20))", "CURVEPOLYGON((0 0,60 0,60 60,0 0))"])
def test_curves_in_wkt_are_refused_and_never_passed_over(text):
    data = write_table("stems.csv", {"x": X, "y": Y})
    for option in ("--network", "--window"):
        assert "no curves" in refusal("curves", data, option, write("curved.wkt", text))


def test_straight_parts_of_wkt_are_read_beside_prose():
    data = write_table("stems.csv", {"x": X, "y": 0 * Y})
    lines = write("a.wkt", "# Triangle (north), tin (2 kg)\nMULTICURVE((0 0,60 0),LINESTRING Z(60 0 1,60 5 1))"
                           "\\nLINESTRING(0 0,0 2)")
    assert as_json("curves", data, "--network", lines, "--r-count", 5)["network"]["length"] == 67


@pytest.mark.parametrize("west, south, is_warned", [(-10, 40, True), (115, -38, True), (0, 0, False),
                                                    (-10, -10, False), (0, -20, False)])
def test_geojson_over_a_wide_area_is_doubted_unless_it_is_a_plot(west, south, is_warned):
    features = [{"geometry": {"type": "Point", "coordinates": [west + x / 3, south + y / 3]},
                 "properties": {"dbh": dbh}} for x, y, dbh in zip(X, Y, DBH)]
    words = [write("stems.geojson", json.dumps({"features": features})), "--mark", "dbh", "--window", "bbox"]
    assert ("degrees" in warnings_of(*words)) == is_warned and warnings_of(*words, "--crs", "none") == ""


def test_the_numbers_of_tiles_are_not_taken_for_coordinates():
    x, y = 1000 * np.random.default_rng(2).random((2, 600))
    column, row = x // 50, y // 50
    data = write_table("tiles.csv", {"x": x, "y": y, "across": 20 * row + column, "down": 20 * column + row})
    assert as_json("inspect", data)["errors"] == []


# With a spacing of 1 the numbers are x plus an offset, and only the column's name shows that they are labels.
@pytest.mark.parametrize("spacing, name", [(50, "spot"), (1, "tile")])
def test_the_numbers_of_the_places_of_a_lattice_are_not_taken_for_coordinates(spacing, name):
    row, column = np.divmod(np.arange(400), 20)
    data = write_table("lattice.csv", {"x": spacing * column, "y": spacing * row, name: 20 * row + column, "line": row})
    assert as_json("inspect", data)["errors"] == []
