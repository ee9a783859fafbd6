"""GIS files that could be misread, or could make GDAL read something else."""
import contextlib
import json
import os
import re
import shlex
import sqlite3
import zipfile
from pathlib import Path

import numpy as np
import pytest
from support import (QUICK, as_json, marklab, observed, refusal, require_program, shell, stems, warnings_of, write,
                     write_table)

STEMS = {name: np.array(values) for name, values in stems(40).items()}
X, Y, DBH = STEMS.values()
FIRST_HALF = np.arange(40) < 20
DIAMETERS = ["--mark", "dbh", "--window", "bbox"]


@pytest.fixture(autouse=True)
def gdal():
    require_program("ogr2ogr")


def layer(name, *words, east=0, north=0, z=None, **columns):
    heights = [""] * 40 if z is None else z
    shapes = [f"POINT ({east + x} {north + y} {height})" for x, y, height in zip(X, Y, heights)]
    write_table("source.csv", {"WKT": shapes, "dbh": DBH, **columns})
    shell("ogr2ogr", name, "source.csv", "-nln", "stems", "-oo", "AUTODETECT_TYPE=YES", "-oo", "KEEP_GEOM_COLUMNS=NO",
          *words)
    return name


def expected(kept=slice(None)):
    return observed(write_table("plain.csv", {name: values[kept] for name, values in STEMS.items()}), *DIAMETERS)


def edit(path, script):
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    return path


def test_committed_edits_in_the_write_ahead_log_are_read_and_no_file_is_changed():
    data = layer("stems.gpkg", "-lco", "SPATIAL_INDEX=NO")
    with contextlib.closing(sqlite3.connect(data, isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode=WAL; DELETE FROM stems WHERE fid > 30; PRAGMA wal_checkpoint;"
                               "DELETE FROM stems WHERE fid > 20; PRAGMA cache_size=1; BEGIN; DELETE FROM stems;"
                               "CREATE TABLE filler AS SELECT zeroblob(500000)")
        files = {path: path.read_bytes() for path in Path().glob("stems.gpkg*")}
        assert len(files[Path("stems.gpkg-wal")]) > 400000, "the log should hold the open transaction"
        os.symlink(data, "link.gpkg")
        for name in (data, "link.gpkg", f"{data}:stems"):
            assert (observed(name, *DIAMETERS) == expected(FIRST_HALF)).all()
        assert all(path.read_bytes() == before for path, before in files.items())


def test_a_half_written_geopackage_is_refused():
    write(layer("stems.gpkg") + "-journal", b"\xd9\xd5\x05\xf9\x20\xa1\x63\xd7")
    assert "half written" in refusal("test", "stems.gpkg", *DIAMETERS)


@pytest.mark.parametrize("kind, definition", [
    ("table", "CREATE VIRTUAL TABLE o USING VirtualText('another.csv', 'UTF-8', 1, POINT, DOUBLEQUOTE, ',')"),
    ("table", "CREATE /* rtree */ VIRTUAL TABLE o USING VirtualOGR('another.csv')"),
    ("view", "CREATE VIEW o AS SELECT ST_Centroid(geom), BlobFromFile('another.csv') FROM stems"),
    ("view", "CREATE VIEW o AS SELECT ST_Transform(geom, 4326) FROM stems"),
    ("view", "CREATE VIEW o AS WITH RECURSIVE n(k) AS (SELECT 1 UNION ALL SELECT k FROM n) "
             "SELECT k FROM n WHERE k < 0")])
def test_a_geopackage_may_not_reach_beyond_itself(kind, definition):
    with contextlib.closing(sqlite3.connect(layer("stems.gpkg"), isolation_level=None)) as database:
        database.execute("PRAGMA writable_schema=ON")
        database.execute("INSERT INTO sqlite_master VALUES (?, 'o', 'o', 0, ?)", (kind, definition))
    if kind == "view":
        assert (observed("stems.gpkg", *DIAMETERS) == expected()).all(), "a view that is no layer does no harm"
        edit("stems.gpkg", "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('o', 'attributes')")
    for words in (["stems.gpkg", "--window", "bbox"], [write_table("plain.csv", STEMS), "--window", "stems.gpkg"]):
        assert "'o' is a virtual table or a view that needs more than this file" in refusal("curves", *words)


def test_a_view_within_the_geopackage_is_read():
    data = edit(layer("stems.gpkg"), """
        CREATE VIEW few AS SELECT fid, geom, dbh, ST_MinX(geom) AS west FROM stems WHERE fid <= 20;
        UPDATE gpkg_contents SET table_name = 'few'; UPDATE gpkg_geometry_columns SET table_name = 'few';
        DELETE FROM gpkg_extensions""")
    assert (observed(f"{data}:few", *DIAMETERS) == expected(FIRST_HALF)).all()


def geojson(system, east=0.0, north=0.0, scale=1.0):
    features = [{"id": f"t{k}", "geometry": {"type": "Point", "coordinates": [east + scale * x, north + scale * y]},
                 "properties": {"dbh": dbh}} for k, (x, y, dbh) in enumerate(zip(X, Y, DBH))]
    return write("stems.geojson", json.dumps({"crs": {"properties": {"name": system}}, "features": features}))


@pytest.mark.parametrize("key", ["+nadgrids=./grid.gsb", "+nadgrids=@null+,./grid.gsb", "+nadgrids = @grid.gsb",
                                 "+init=grid.gsb:1"])
def test_a_reference_system_may_not_name_a_file(key):
    write("grid.gsb", "")
    grid = f"+proj=utm +zone=32 +ellps=bessel {key}"
    layer("stems.shp", "-a_srs", "EPSG:32632")
    definition = Path("stems.prj").read_text()[:-1] + f',EXTENSION["PROJ4","{grid}"]]'
    write("stems.prj", definition)
    edit(layer("stems.gpkg", "-a_srs", "EPSG:32632"), f"UPDATE gpkg_spatial_ref_sys SET definition = '{definition}'")
    for data in ("stems.shp", "stems.gpkg", geojson(grid)):
        assert "names another file" in refusal("test", data, *DIAMETERS)


@pytest.mark.parametrize("system, file", [("my:system", "my:system"), ("ESRI::mine", "mine"), ("MINE[1]", "MINE[1]")])
def test_the_name_of_a_reference_system_is_never_opened_as_a_file(system, file):
    write(file, shell("gdalsrsinfo", "-o", "wkt1", "--single-line", "EPSG:32632").stdout.strip())
    assert "is unknown" in refusal("test", geojson(system, 5e5, 5e6), *DIAMETERS, "--project", "auto")


@pytest.mark.parametrize("system", [
    "urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", "EPSG:4258+5783", "urn:ogc:def:crs:OGC:1.3:CRS84"])
def test_degrees_are_known_under_a_compound_system(system):
    data = geojson(system, 10, 50, 1e-3)
    assert "--project auto" in refusal("test", data, *DIAMETERS)
    assert marklab(*shlex.split(as_json("inspect", data)["next_command"])[1:], *QUICK).stderr == ""


@pytest.mark.parametrize("system, east, north, percent", [
    ("EPSG:3857", 1e6, 8399738, 100), ("ESRI:102100", 1e6, 8399738, 100), ("EPSG:4087", 1e6, 6679169, 99),
    ("EPSG:32632", 2.5e6, 5e6, 5), ("EPSG:32632", 5e5, 5e6, 0), ("EPSG:2263", 1e6, 2e5, 0), ("EPSG:3031", 0, 1e6, 2),
    ("EPSG:3035", 4e6, 3e6, 0)])
def test_the_scale_of_a_projection_is_measured_at_the_points(system, east, north, percent):
    """At 60° north, Mercator's scale is 2. At d from its meridian, UTM's is 0.9996 (1 + d² / 2R²)."""
    words = [layer("stems.gpkg", "-a_srs", system, east=east, north=north), *DIAMETERS]
    assert int((re.findall(r"by up to (\d+)%", warnings_of(*words)) or [0])[0]) == percent
    assert warnings_of(*words, "--project", "auto") == ""


def test_without_gdal_mercator_is_still_known():
    done = marklab("curves", geojson("EPSG:3857", 1e6, 8e6), *DIAMETERS, env={**os.environ, "MARKLAB_GDAL": "absent"})
    assert "Mercator" in done.stderr


@pytest.mark.parametrize("system, metres", [("EPSG:2263", 0.3048), ("EPSG:2263+5703", 1), ("EPSG:32618+6360", 0.3048)])
def test_heights_are_brought_to_metres_too(system, metres):
    words = [layer("stems.gpkg", "-a_srs", system, east=5e5, north=2e5, z=np.arange(40)), "--z", "z", *DIAMETERS]
    box = as_json("test", *words, "--project", "auto", "--r-max", 3, *QUICK)["window"]["box"]
    assert box[5] == pytest.approx(39 * metres, 1e-4)
    own = as_json("test", *words[:2], "z / 10", *DIAMETERS, "--project", "auto", "--r-max", 3, *QUICK)
    assert own["window"]["box"][5] == 3.9
    assert "+" not in system or "another unit" in refusal("test", *words)


def shapefile(word, encoding, declares=None):
    data = layer("stems.shp", "-lco", f"ENCODING={encoding}", kind=np.where(FIRST_HALF, word, "oak"))
    os.remove("stems.cpg") if declares is None else write("stems.cpg", declares)
    return data


@pytest.mark.parametrize("word, encoding, declares, given", [
    ("modřín", "CP1250", None, "CP1250"), ("modřín", "CP1250", "1250", None), ("modřín", "CP1250", "1252", "CP1250"),
    ("Föhre", "CP1252", "UTF-8", "CP1252"), ("Föhre", "UTF-8", "UTF-8", "CP1252"), ("Föhre", "UTF-8", None, None)])
def test_a_shapefiles_texts_are_decoded(word, encoding, declares, given):
    words = [shapefile(word, encoding, declares), *DIAMETERS, "--where", f"kind={word}"]
    words += ["--encoding", given] if given else []
    assert (observed(*words) == expected(FIRST_HALF)).all() and "Windows" not in warnings_of(*words)


def test_a_guessed_code_page_is_told():
    assert "Windows-1252" in warnings_of(shapefile("Föhre", "CP1252"), *DIAMETERS, "--where", "kind=Föhre")


def zipped(*folders, extensions=("shp", "shx", "dbf")):
    with zipfile.ZipFile("stems.zip", "w") as archive:
        for folder in folders:
            for extension in extensions:
                archive.write(f"stems.{extension}", f"{folder}stems.{extension}")
    return "stems.zip"


def test_a_shapefile_is_found_in_a_zipped_folder():
    layer("stems.shp")
    assert (observed(zipped("survey/2024/", "__MACOSX/survey/2024/._"), *DIAMETERS) == expected()).all()
    assert "'a/stems', 'b/stems'" in refusal("test", zipped("a/", "b/"), *DIAMETERS)
    assert (observed("stems.zip", "--sheet", "b/stems", *DIAMETERS) == expected()).all()
    assert "lacks its index" in refusal("test", zipped("a/", extensions=("shp", "dbf")), *DIAMETERS)


@pytest.mark.parametrize("name, time", [("stems.gpkg", ""), ("stems.shp", ""), ("stems.gpkg", "T08:30:00")])
@pytest.mark.parametrize("condition", ["day=2024-05-01", "day=2024/05/01", "day!=2024-11-02", "day<2024-06-01"])
def test_a_date_is_matched_however_it_is_spelt(name, time, condition):
    data = layer(name, day=np.where(FIRST_HALF, f"2024-05-01{time}", f"2024-11-02{time}"))
    assert (observed(data, "--where", condition, *DIAMETERS) == expected(FIRST_HALF)).all()


def test_a_features_key_names_it_and_is_no_mark():
    package = layer("stems.gpkg", "-lco", "FID=stem", stem=np.arange(101, 141))
    tags = [f"t{k}" for k in range(40)]
    for data, key, names in ((package, "stem", range(101, 141)), (geojson("EPSG:32632"), "id", tags)):
        write_table("marks.csv", {key: list(names)[::-1], "twice": 2 * DBH[::-1]})
        for words in (["--marks-from", "marks.csv"], ["--marks-from", "marks.csv", "--id", key], []):
            found = observed(data, *words, "--mark", "*", "--window", "bbox", "--crs", "none")
            assert found == pytest.approx(expected(), 1e-4)


def test_a_features_number_is_no_rival_to_a_column_of_tags():
    data = layer("stems.gpkg", tag=np.arange(40, 0, -1))
    write_table("marks.csv", {"tree": np.arange(40, 0, -1), "size": DBH})
    assert (observed(data, "--marks-from", "marks.csv", "--mark", "size", "--window", "bbox") == expected()).all()
