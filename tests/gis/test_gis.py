"""The formats and projections that need GDAL, on files that GDAL's own tools and xlwt write."""
import datetime
import os
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
from support import QUICK, as_json, curve, marklab, refusal, require_program, shell, stems, write, write_table

STEMS = stems()
EAST, NORTH = 500_000, 5_000_000
CORNERS = [(0, 0), (10, 0), (10, 10), (0, 10), (0, 0)]


def convert(target, source, *words):
    shell("ogr2ogr", target, source, *words, *(["-oo", "AUTODETECT_TYPE=YES"] if source.endswith(".csv") else []))
    return target


def curves(*words):
    return np.array([curve(test["observed"]) for test in as_json("test", *words, "--mark", "dbh", *QUICK)["tests"]])


@pytest.fixture(autouse=True)
def files(in_scratch_folder):
    require_program("ogr2ogr")
    write_table("stems.csv", STEMS)
    write_table("utm.csv", {"WKT": [f"POINT ({EAST + x} {NORTH + y})" for x, y in zip(STEMS["x"], STEMS["y"])],
                            "dbh": STEMS["dbh"]})
    ring = ", ".join(f"{EAST + x} {NORTH + y}" for x, y in CORNERS)
    for name, shape in {"plot": f"POLYGON (({ring}))", "fence": f"LINESTRING ({ring})"}.items():
        write_table(f"{name}.csv", {"WKT": [shape], "name": [name]})


@pytest.mark.parametrize("extension", ["shp", "gpkg", "geojson"])
@pytest.mark.parametrize("system", [[], ["-a_srs", "EPSG:32632"]])
def test_points_windows_and_networks_are_read(extension, system):
    points, plot, fence = (convert(f"{name}.{extension}", f"{name}.csv", *system) for name in ("utm", "plot", "fence"))
    assert curves(points, "--window", plot) == pytest.approx(curves("stems.csv", "--window", "0,10,0,10"), 1e-4)
    lines = write("fence.wkt", f"LINESTRING ({', '.join(f'{x} {y}' for x, y in CORNERS)})")
    assert curves(points, "--network", fence, "--snap", 9) == pytest.approx(
        curves("stems.csv", "--network", lines, "--snap", 9), 1e-4)


def test_a_geopackage_may_hold_several_layers():
    for name, source in {"trees": "utm.csv", "old": "plot.csv", "new": "plot.csv"}.items():
        convert("all.gpkg", source, "-nln", name, *(["-update"] if name != "trees" else []))
    assert "'all.gpkg:old'" in refusal("test", "all.gpkg", "--mark", "dbh", "--window", "all.gpkg")
    assert as_json("test", "all.gpkg", "--mark", "dbh", "--window", "all.gpkg:new", *QUICK)["points"] == 60


def test_a_study_keeps_all_files_of_a_shapefile_and_a_zipped_one_is_read():
    convert("utm.shp", "utm.csv")
    with zipfile.ZipFile("utm.zip", "w") as archive:
        for extension in ("shp", "shx", "dbf"):
            archive.write(f"utm.{extension}")
    assert (curves("utm.zip", "--window", "bbox") == curves("utm.shp", "--window", "bbox")).all()
    marklab("run", write("study.yaml", "replicates: 1\nwindow: bbox\n"
                                       "scenarios: [{name: a, process: {type: fixed, file: utm.shp}, marks: dbh}]"))
    os.remove("utm.dbf")
    assert as_json("replay", "study.h5", "--scenario", "a")["points"] == 60


def test_other_workbooks_are_read():
    import xlwt
    book = xlwt.Workbook()
    for name in ("stems", "dated"):
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for column, (title, values) in enumerate(STEMS.items()):
            for row, value in enumerate([title, *values]):
                sheet.write(row, column, value)
    sheet.write(4, 2, datetime.date(2024, 5, 1), xlwt.easyxf(num_format_str="D.M"))
    book.save("stems.xls")
    expected = curves("stems.csv", "--window", "bbox")
    for name in ("stems.xls", convert("stems.ods", "stems.csv")):
        assert (curves(name, "--window", "bbox") == expected).all()
    assert "row 5, column 'dbh'" in refusal("test", "stems.xls", "--sheet=dated", "--mark=dbh", "--window=bbox")


@pytest.mark.parametrize("name, cut", [("utm.shp", "utm.shp"), ("utm.shp", "utm.dbf"), ("utm.gpkg", "utm.gpkg"),
                                       ("utm.ods", "utm.ods")])
def test_a_file_that_is_cut_short_is_refused(name, cut):
    convert(name, "utm.csv")
    os.truncate(cut, Path(cut).stat().st_size * 2 // 3)
    assert "cut short" in refusal("test", name, "--mark", "dbh", "--window", "bbox")


@pytest.mark.parametrize("system", ["EPSG:4326", "EPSG:4258", "EPSG:6706"])
@pytest.mark.parametrize("extension", ["shp", "geojson"])
def test_any_geographic_system_is_refused_until_it_is_projected(system, extension):
    points, plot = (convert(f"{name}.{extension}", f"{name}.csv", "-s_srs", "EPSG:32632", "-t_srs", system)
                    for name in ("utm", "plot"))
    assert "--project auto" in refusal("test", points, "--mark", "dbh", "--window", plot)
    expected = curves("stems.csv", "--window", "0,10,0,10")
    assert curves(points, "--window", plot, "--project", "auto") == pytest.approx(expected, 2e-3)
    metres = convert("metres.gpkg", "plot.csv", "-a_srs", "EPSG:32632")
    assert curves(points, "--window", metres, "--project", "32632") == pytest.approx(expected, 2e-3)


def test_a_table_of_degrees_is_projected():
    convert("degrees.csv", "utm.csv", "-s_srs", "EPSG:32632", "-t_srs", "EPSG:4326", "-lco", "GEOMETRY=AS_XY")
    write("named.csv", Path("degrees.csv").read_text().replace("X,Y", "Longitude,Latitude"))
    result = as_json("test", "named.csv", "--mark", "dbh", "--window", "hull", "--project", "auto", *QUICK)
    assert result["projection"] == "EPSG:32632"
    flat = as_json("curves", "stems.csv", "--window", "hull")
    assert result["window"]["area"] == pytest.approx(flat["window"]["area"], 1e-5)
    assert "is unknown" in refusal("curves", "named.csv", "--window=hull", "--project", shutil.copy("stems.csv", "x"))


def test_two_systems_are_not_mixed():
    points = convert("utm.gpkg", "utm.csv", "-a_srs", "EPSG:32632")
    plot = convert("plot.gpkg", "plot.csv", "-s_srs", "EPSG:32632", "-t_srs", "EPSG:32633")
    assert "Convert both to one system" in refusal("test", points, "--mark", "dbh", "--window", plot)


def test_an_empty_variable_does_not_hide_gdal():
    marklab("curves", convert("utm.gpkg", "utm.csv"), "--mark=dbh", "--window=hull",
            env={**os.environ, "MARKLAB_GDAL": ""})


def test_a_missing_database_of_reference_systems_is_named():
    broken = {**os.environ, "PROJ_DATA": os.path.abspath("nowhere"), "PROJ_LIB": os.path.abspath("nowhere")}
    assert "proj.db" in refusal("curves", "stems.csv", "--mark=dbh", "--window=hull", "--crs=EPSG:4326",
                                "--project=auto", env=broken)


def raster_words(path):
    points = convert("utm.gpkg", "utm.csv", "-a_srs", "EPSG:32632", "-overwrite")
    return ["test", points, "--window", "bbox", "--covariate", f"elev={path}", "--mark", "elev", *QUICK]


def geotiff(*words):
    """Writes a raster as an ASCII grid, and returns the name of a GeoTIFF that GDAL makes of it."""
    rows = "\n".join(" ".join(str(4 * row + column) for column in range(4)) for row in range(4))
    write("elev.asc", f"ncols 4\nnrows 4\nxllcorner {EAST - 1}\nyllcorner {NORTH - 1}\ncellsize 3\n{rows}\n")
    shell("gdal_translate", "-q", *words, "elev.asc", "elev.tif")
    return "elev.tif"


@pytest.mark.parametrize("words", [
    "", "-a_srs EPSG:32632 -co COMPRESS=DEFLATE -co TILED=YES", "-co BIGTIFF=YES -ot Float64",
    "-ot Int16 -scale 0 1 10 12 -a_scale 0.5 -a_offset -5"])
def test_a_geotiff_gives_what_its_ascii_grid_does(words):
    assert as_json(*raster_words(geotiff(*words.split())))["tests"] == as_json(*raster_words("elev.asc"))["tests"]


@pytest.mark.parametrize("words, cause", [
    ("-a_srs EPSG:32633", "another reference system"), ("-a_nodata 5", "has holes"),
    ("-srcwin 0 0 3 4", "does not cover"), ("-b 1 -b 1", "has 2 bands")])
def test_a_geotiff_that_cannot_serve_is_refused_with_the_cause(words, cause):
    assert cause in refusal(*raster_words(geotiff(*words.split())))


def test_a_geotiff_that_is_cut_short_is_refused():
    write("elev.tif", Path(geotiff()).read_bytes()[:-20])
    assert "cut short" in refusal(*raster_words("elev.tif"))
