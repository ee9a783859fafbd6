"""The exports of instruments that marklab knows, and the advice that a failed join gives."""
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from support import QUICK, as_json, marklab, observed, refusal, stems, warnings_of, write, write_table

STEMS = stems(60)
X, Y, DBH = (np.array(values) for values in STEMS.values())
ROWS = np.arange(60)
FOV, NUMBER = np.divmod(X.argsort().argsort(), 20)
BARCODES = ["".join(bases) + "-1" for bases in np.random.default_rng(1).choice(list("ACGT"), (60, 16))]
LONG_NAMES = [str(3100000000000100001 + k) for k in range(60)]
PLOT = ["--window", "0,10,0,10"]
DIAMETERS = ["--mark", "dbh", *PLOT]

VISIUM = {"barcode": BARCODES, "in_tissue": [1] * 60, "array_row": ROWS, "array_col": ROWS, "pxl_row_in_fullres": Y,
          "pxl_col_in_fullres": X}
SWC = {"id": ROWS + 1, "type": [3] * 60, "x": X, "y": Y, "z": 0 * X, "radius": DBH, "parent": [-1, *ROWS[1:]]}
EXPORTS = [
    ("Visium", VISIUM),
    ("Xenium", {"cell_id": BARCODES, "x_centroid": X, "y_centroid": Y}),
    ("Xenium", {"transcript_id": ROWS, "x_location": X, "y_location": Y}),
    ("MERSCOPE", {"EntityID": LONG_NAMES, "center_x": X, "center_y": Y, "min_x": X - 1, "min_y": Y - 1}),
    ("MERSCOPE", {"": LONG_NAMES, "fov": FOV, "volume": DBH, "center_x": X, "center_y": Y}),
    ("MERSCOPE", {"barcode_id": ROWS, "global_x": X, "global_y": Y, "x": X % 2, "y": Y % 2}),
    ("CosMx", {"fov": FOV, "cell_ID": NUMBER, "CenterX_local_px": X % 2, "CenterY_local_px": Y % 2,
               "CenterX_global_px": X, "CenterY_global_px": Y}),
    ("CosMx", {"fov": FOV, "x_local_px": X % 2, "y_local_px": Y % 2, "x_global_px": X, "y_global_px": Y,
               "target": BARCODES}),
    ("Giotto", {"sdimx": X, "sdimy": Y}),
    ("SWC", SWC)]


def expected():
    return observed(write_table("plain.csv", STEMS), *DIAMETERS)


def without_header(columns, separator, preamble=""):
    return write("bare.txt", preamble + "".join(separator.join(map(str, row)) + "\n" for row in zip(*columns.values())))


@pytest.mark.parametrize("name, columns", EXPORTS)
def test_an_export_is_named_and_needs_no_options(name, columns):
    data = write_table("export.csv", {**columns, "dbh": DBH})
    result = as_json("test", data, "--mark", "dbh", "--window", "bbox", *QUICK)
    assert result["layout"] == name and result["warnings"] == []
    assert (observed(data, *DIAMETERS) == expected()).all()
    assert name in marklab("test", data, *DIAMETERS, *QUICK).stdout


def test_coordinates_that_a_user_has_added_to_an_export_are_meant():
    assert as_json("inspect", write_table("spots.csv", {**VISIUM, "x": Y, "y": X}))["coordinates"] == ["x", "y"]


def test_one_named_axis_still_finds_its_partner_in_an_export():
    for columns, x, y in ((EXPORTS[6][1], "CenterX_local_px", "CenterY_local_px"),
                          (VISIUM, "pxl_col_in_fullres", "pxl_row_in_fullres")):
        assert as_json("inspect", write_table("export.csv", columns), "--x", x)["coordinates"] == [x, y]


@pytest.mark.parametrize("preamble", ["", "sep=,\n"])
def test_visium_without_a_header_gets_its_names_and_keeps_its_numbers(preamble):
    spots = without_header(VISIUM, ",", preamble)
    write_table("levels.csv", {"Barcode": BARCODES[::-1], "dbh": DBH[::-1]})
    for words in ([], ["--where", "in_tissue=1"], ["--x", 6, "--y", 5], ["--x", "`6` + 0", "--y", "`5` + 0"]):
        assert (observed(spots, "--marks-from", "levels.csv", *DIAMETERS, *words) == expected()).all()


def test_a_filtered_matrix_may_lack_the_spots_off_the_tissue():
    spots = write_table("spots.csv", {**VISIUM, "in_tissue": [0] * 5 + [1] * 55})
    words = [spots, "--marks-from", "levels.csv", *DIAMETERS]
    write_table("levels.csv", {"barcode": BARCODES[5:], "dbh": DBH[5:]})
    assert warnings_of(*words) == ""
    write_table("levels.csv", {"barcode": BARCODES[6:], "dbh": DBH[6:]})
    assert "Dropped 1 row" in warnings_of(*words)


@pytest.mark.parametrize("preamble", ["", "# Traced from a stack, and then cleaned with no program at all\n#\n",
                                      "# these seven words are no names\n# SCALE 1.0 1.0 1.0\n"])
def test_the_remarks_of_a_tracing_are_no_header(preamble):
    tracing = without_header(SWC, " ", preamble)
    for words in (["--mark", "radius"], ["--x", 3, "--y", 4, "--mark", 6]):
        assert (observed(tracing, *words, *PLOT) == expected()).all()


def test_prose_above_any_table_is_no_header():
    data = without_header(STEMS, " ", "# Measured in May by two of us with a tape\n")
    assert (observed(data, "--x", 1, "--y", 2, "--mark", 3, *PLOT) == expected()).all()


def test_a_tracing_is_a_network():
    nodes = "# n type x y z r up\n1 1 0 0 0 1 -1\n2 3 10 0 0 1 1\n3 3 10 10 {} 1 2\n4 3 10 -5 0 1 {}\n"
    words = [write_table("spines.csv", {"x": X, "y": 0 * X, "dbh": DBH}), "--mark", "dbh", "--network", "cell.swc"]
    write("cell.swc", nodes.format(0, 2))
    result = as_json("test", *words, *QUICK)
    assert result["network"]["length"] == 25 and not any("flattened" in text for text in result["warnings"])
    write("cell.swc", nodes.format(8, 2))
    assert "flattened" in warnings_of(*words)
    write("cell.swc", nodes.format(0, 9))
    assert "row 5, column 'up': no node has the number 9" in refusal("test", *words)


def test_cosmx_is_joined_by_its_two_columns_unasked():
    write_table("counts.csv", {"fov": [0, *FOV[::-1]], "cell_ID": [-1, *NUMBER[::-1]], "dbh": [0, *DBH[::-1]]})
    cells = write_table("cells.csv", EXPORTS[6][1])
    assert (observed(cells, "--marks-from", "counts.csv", "--mark", "*", *PLOT) == expected()).all()


@pytest.mark.parametrize("own, theirs, given", [
    ({"uid": BARCODES, "tree": ROWS + 100}, {"uid": [f"u{k}" for k in ROWS], "tree": ROWS + 100}, []),
    ({"tile": FOV, "number": NUMBER}, {"tile": FOV, "number": NUMBER}, []),
    ({"Plot": FOV, "Tree": NUMBER}, {"plot_id": FOV, "tree_no": NUMBER}, []),
    ({"tag": BARCODES}, {"uid": [f"u{k}" for k in ROWS], "label": BARCODES}, []),
    ({"tag": BARCODES, "uid": [f"u{k}" for k in ROWS]}, {"": BARCODES}, ["--id", "uid"])])
def test_a_failed_join_names_the_columns_that_work(own, theirs, given):
    write_table("marks.csv", {name: values[::-1] for name, values in {**theirs, "dbh": DBH}.items()})
    words = [write_table("points.csv", {**own, "x": X, "y": Y}), "--marks-from", "marks.csv", *DIAMETERS]
    advice = re.search("one to one with (.*)", refusal("test", *words, *given))[1]
    assert (observed(*words, *shlex.split(advice)) == expected()).all()


@pytest.mark.parametrize("rounded", ["3.1000000000001e+18", "3.1E+18", "3100000000000100000", "3100000000000099840"])
@pytest.mark.parametrize("spoilt", ["points.csv", "marks.csv"])
def test_rounded_names_are_told_as_such(rounded, spoilt):
    for name, columns in {"points.csv": {"x": X, "y": Y}, "marks.csv": {"dbh": DBH}}.items():
        write_table(name, {name[0]: [rounded] * 60 if name == spoilt else LONG_NAMES, **columns})
    message = refusal("test", "points.csv", "--marks-from", "marks.csv", *DIAMETERS)
    assert "have been rounded" in message and message.startswith(f"marklab: {spoilt}")


def test_long_names_may_match_only_in_part():
    write_table("marks.csv", {"cell": LONG_NAMES + ["3100000000000999999"], "dbh": [*DBH, 1]})
    assert (observed(write_table("cells.csv", EXPORTS[3][1]), "--marks-from", "marks.csv", *DIAMETERS)
            == expected()).all()


def test_csv_in_a_folders_name_is_no_separator():
    Path("run.csv.d").mkdir()
    write("run.csv.d/barcodes.tsv", "\n".join(BARCODES))
    write("run.csv.d/features.tsv", "E1\tdbh\tGene Expression\n")
    write("run.csv.d/matrix.mtx", "%%MatrixMarket matrix array real general\n1 60\n" + "\n".join(map(str, DBH)))
    assert (observed(write_table("spots.csv", VISIUM), "--marks-from", "run.csv.d", *DIAMETERS) == expected()).all()
