"""The command inspect."""
import json
import shlex
from pathlib import Path

import h5py
import numpy as np
import pytest
from support import QUICK, ROOT, as_json, as_rows, marklab, refusal, stems, write, write_table

STEMS = {name: np.array(values) for name, values in stems(120).items()}
X, Y, DBH = STEMS.values()
ROWS = np.arange(120)


def follow(inspection):
    """Runs the suggested command."""
    program, *words = shlex.split(inspection["next_command"])
    assert program == "marklab"
    return marklab(*words, *(QUICK if words[0] == "test" else []))


def test_each_column_has_its_kind_and_range():
    data = write_table("stems.csv", {
        "tag": [f"t{k}" for k in ROWS], **STEMS, "rings": ["NA", *ROWS[1:]], "kind": ["oak", "ash"] * 60,
        "day": ["2024-05-02", "2023-01-01"] * 60, "cell": 2**60 + ROWS, "none": [""] * 120,
        "height": ["12 m", *DBH[1:]]})
    columns = {row["column"]: row for row in as_rows("inspect", data)}
    assert [row["kind"] for row in columns.values()] == [
        "names", "numbers", "numbers", "numbers", "whole numbers", "categories", "dates", "names", "empty",
        "unreadable"]
    assert [columns["rings"][field] for field in ("missing", "distinct", "minimum", "maximum")] == [
        "1", "119", "1", "119"]
    assert columns["day"]["examples"] == "2023-01-01, 2024-05-02" and columns["y"]["coordinate"] == "y"
    assert "row 2, column 'height'" in columns["height"]["problem"]
    result = as_json("inspect", data)
    assert (result["format"], result["rows"], result["warnings"], result["errors"]) == ("text with commas", 120, [], [])
    assert result["next_command"] == "marklab test stems.csv --mark dbh --window hull"


@pytest.mark.parametrize("columns, options", [
    ({**STEMS, "plot": ROWS // 60}, "--by plot"),
    ({"age": ROWS // 60 + 0.5, "x": X, "y": Y, "cluster": ROWS % 4, "plot": ROWS // 60}, "--statistic equality"),
    ({**STEMS, "in_tissue": (X > 2) * 1}, "--where in_tissue=1"),
    ({**STEMS, "z": np.random.default_rng(5).random(120) * 10}, "--z z --window bbox"),
    ({"QX": X % 2, "QY": Y % 2, "PX": X, "PY": Y, "dbh": DBH}, "--x PX --y PY"),
    ({"x": X % 2, "y": Y % 2, "gx": X, "gy": Y, "dbh": DBH}, "--x gx --y gy"),
    ({"dist": np.hypot(X - 5, Y - 5), "azimuth": np.degrees(np.arctan2(X - 5, Y - 5)), "dbh": DBH}, "* pi / 180")])
def test_the_next_command_answers_the_doubts_and_runs_without_any(columns, options):
    result = as_json("inspect", write_table("my stems.csv", columns))
    assert result["warnings"] + result["errors"] and options in result["next_command"]
    assert follow(result).stderr == ""


def test_the_next_command_keeps_the_options_that_were_given():
    write_table("marks.csv", {"tag": [f"t{k}" for k in ROWS], "flat": 0 * X, "it's; $(a)": DBH})
    data = write_table("-stems.csv", {"tag": [f"t{k}" for k in ROWS], "u": X, "v": Y, "plot": ROWS // 60})
    assert as_json("inspect", f"./{data}")["next_command"].endswith("--x COLUMN --y COLUMN")
    result = as_json("inspect", f"./{data}", "--x", "u", "--y", "v", "--marks-from", "marks.csv", "--where", "u>1",
                     "--window", "0,10,0,10")
    assert result["matrix_marks"] == 2 and "it's; $(a)" in follow(result).stdout
    assert "hull" not in result["next_command"]


def test_the_columns_are_shown_whatever_would_stop_a_test():
    data = write_table("stems.csv", {"tag": [f"t{k}" for k in ROWS], **STEMS})
    for words in (["--mark", "absent"], ["--marks-from", write("marks.csv", "tag,a\nu,1\nv,2\n")]):
        result = as_json("inspect", data, *words)
        assert len(result["columns"]) == 4 and len(result["errors"]) == 1 and result["coordinates"] == ["x", "y"]
        assert result["next_command"] == " ".join(["marklab inspect stems.csv", *words])
    assert as_json("inspect", write("counts.txt", "c1 c2 c3\nActb 1 2 3\nLat 0 0 4\n"))["rows"] == 2


def test_doubts_about_any_possible_mark_are_shown():
    data = write_table("stems.csv", {**STEMS, "height": np.where(ROWS < 9, 999, DBH), "cluster": ROWS % 5})
    text = " ".join(marklab("inspect", data).stdout.split())
    assert "'height' holds 999" in text and "--statistic equality" in text
    assert "holds 999" in marklab("inspect", data, "--format", "csv").stderr


def test_a_matrix_a_window_and_a_network_are_known_for_what_they_are():
    write("matrix.mtx", "%%MatrixMarket matrix array real general\n1 2\n3\n4\n")
    write("features.tsv", "g\n")
    write("barcodes.tsv", "a\nb\n")
    write("plot.geojson", json.dumps({"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [0, 9]]]}))
    write("roads.wkt", "LINESTRING(0 0,1 1)")
    for path, form, option in (("matrix.mtx", "Matrix Market", "marks-from"), ("plot.geojson", "GeoJSON", "window"),
                               ("roads.wkt", "WKT", "network")):
        result = as_json("inspect", path)
        assert (result["format"], result["next_command"]) == (form, f"marklab inspect POINTS --{option} {path}")


def test_an_h5ad_shows_its_columns_and_its_first_marks():
    with h5py.File("data.h5ad", "w") as file:
        file["obs/_index"], file["var/_index"] = [f"c{k}" for k in ROWS], [f"g{k}" for k in range(30)]
        file["X"], file["obsm/spatial"], file["obs/odd"] = np.outer(DBH, range(30)), np.c_[X, Y], np.c_[X, Y]
        file["obs"].attrs["column-order"] = ["odd"]
    result = as_json("inspect", "data.h5ad")
    assert (result["format"], result["matrix_marks"], len(result["columns"])) == ("AnnData", 30, 14)
    assert result["columns"][1]["kind"] == "unreadable" and result["next_command"] == "marklab screen data.h5ad"


def genes(count):
    counts = np.random.default_rng(1).poisson(1, (count, 120))
    return {f"g{k}": values for k, values in enumerate(counts)}


def test_a_screen_is_suggested_for_a_table_of_many_genes():
    result = as_json("inspect", write_table("cells.csv", {"x": X, "y": Y, **genes(200), "plot": ROWS // 60}))
    assert result["next_command"].startswith("marklab screen cells.csv") and "of 200 marks" in follow(result).stdout


def test_a_test_is_suggested_for_a_few_genes_or_a_named_one():
    write_table("few.csv", {"tag": [f"t{k}" for k in ROWS], "flat": 0 * X, **genes(5)})
    cells = write_table("cells.csv", {"tag": [f"t{k}" for k in ROWS], "x": X, "y": Y})
    assert "test cells.csv --marks-from few.csv --mark g0 " in as_json(
        "inspect", cells, "--marks-from", "few.csv")["next_command"]
    many = write_table("many.csv", {"x": X, "y": Y, **genes(200)})
    assert as_json("inspect", many, "--mark", "g7")["next_command"].startswith("marklab test")


def test_standard_input_is_read_and_a_file_without_a_table_is_refused():
    assert as_json("inspect", "-", input=Path(write_table("stems.csv", STEMS)).read_text())["rows"] == 120
    assert "no table" in refusal("inspect", write("notes.txt", "nothing here\n"))


def test_the_manual_shows_what_it_prints():
    assert marklab("inspect", "configs/stems.csv", cwd=ROOT).stdout in (ROOT / "docs/data.md").read_text()


def test_coordinates_that_a_test_would_not_choose_are_called_a_guess():
    data = write_table("stems.csv", {"PX": X, "PY": Y, "QX": X % 5, "QY": Y % 5, "dbh": DBH})
    assert "Coordinates (only a guess" in marklab("inspect", data).stdout
    assert "Coordinates: x is 'PX', y is 'PY'." in marklab("inspect", data, "--x=PX", "--y=PY").stdout
