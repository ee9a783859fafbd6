"""The line that marklab prints to convert one of R's files."""
import re

import pytest
from support import as_json, refusal, require_program, shell

STEMS = "data.frame(x = 1:30, y = (1:30 * 7) %% 31, `dbh cm` = 30:1 + 0.5, check.names = FALSE)"
SF = """local({{ d <- {stems}; g <- Map(function(x, y) structure(c(x, y), class = c("XY", "POINT", "sfg")), d$x, d$y)
  d <- d[3]; d$geom <- structure(g, class = c("sfc_POINT", "sfc"), crs = list(wkt = "{system}"))
  structure(d, class = c("sf", "data.frame"), sf_column = "geom") }})"""


def converted(value, saving="saveRDS(value, 'data.rds')"):
    require_program("Rscript")
    shell("Rscript", "-e", f"value <- {value}; {saving}".replace("\n", ";"))
    message = refusal("inspect", re.search("'(.*?)'", saving)[1])
    shell("sh", "-c", message.split("Convert it with: ")[1])
    return as_json("inspect", "table.csv")


@pytest.mark.parametrize("saving", [
    "saveRDS(value, 'data.rds', compress = 'xz')", "save(value, file = 'data.rda', compress = 'bzip2')",
    "a <- data.frame(k = 1); save(a, value, file = 'my data.RData', compress = 'xz')",
    "save(value, file = 'data', compress = FALSE)"])
def test_a_data_frame_is_converted_however_it_was_saved(saving):
    result = converted(f"within({STEMS}, notes <- as.list(x))", saving)
    assert result["rows"] == 30 and [column["column"] for column in result["columns"]] == ["", "x", "y", "dbh cm"]


@pytest.mark.parametrize("name, marks, area", [
    ("longleaf", ["marks"], 40000), ("finpines", ["diameter", "height"], 100), ("cells", [], 1),
    ("demopat", ["marks"], 47584687.5)])
def test_a_ppp_is_converted_with_its_window(name, marks, area):
    result = converted(f"spatstat.data::{name}")
    assert [column["column"] for column in result["columns"]][3:] == marks
    assert as_json("curves", "table.csv", "--window", "window.csv")["window"]["area"] == pytest.approx(area, 1e-3)


def test_patterns_in_a_box_and_on_a_network_are_converted():
    assert converted("spatstat.random::runifpoint3(30)")["columns"][3]["column"] == "z"
    converted("spatstat.data::spiders")
    assert as_json("curves", "table.csv", "--network", "network.csv")["network"]["length"] == pytest.approx(20218.75)


@pytest.mark.parametrize("system, axes", [("PROJCRS[]", ["x", "y"]), ("GEOGCRS[]", ["longitude", "latitude"])])
def test_an_sf_object_is_converted_without_sf_and_its_degrees_stay_known(system, axes):
    result = converted(SF.format(stems=STEMS, system=system))
    assert result["rows"] == 30 and [column["column"] for column in result["columns"]] == ["", *axes, "dbh cm"]
