"""Marks in a second table, a Matrix Market file or an .h5ad."""
import gzip
import resource
from pathlib import Path

import h5py
import numpy as np
import pytest
from support import QUICK, as_json, as_rows, marklab, refusal, write, write_table

RANDOM = np.random.default_rng(1)
X, Y = (10 * RANDOM.random((2, 40))).round(3)
COUNTS = RANDOM.poisson([0.3, 0.5, 4], (40, 3))
GENES = ["Lat", "Cd3e", "mt-Co1"]
CELLS = [f"c{k}" for k in range(40)]
ORDER = RANDOM.permutation(40)
LIMIT = (800 << 20,) * 2
COMMON = ["--window", "0,10,0,10", *QUICK]


@pytest.fixture(autouse=True)
def tables():
    write_table("cells.csv", {"area": range(40), "x": X, "y": Y, "cell": CELLS, "zone": ["a", "b"] * 20})
    write_table("whole.csv", {"x": X, "y": Y, "zone": ["a", "b"] * 20, **dict(zip(GENES, COUNTS.T))})


def expected(*words):
    return as_json("test", "whole.csv", *COMMON, *(words or [w for gene in GENES for w in ("--mark", gene)]))["tests"]


def joined(path, *words, data="cells.csv"):
    result = as_json("test", data, "--marks-from", path, *COMMON, *(words or ["--mark", "*"]))
    assert not [text for text in result["warnings"] if "Holm" not in text]
    return result["tests"]


def refused(path, *words, data="cells.csv"):
    return refusal("test", data, "--marks-from", path, "--mark", "*", *COMMON, *words)


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def by_cell(names=CELLS, heading="cell", order=ORDER):
    return [[heading, *GENES], *([names[k], *COUNTS[k]] for k in order)]


def market(transposed=False):
    cells, genes = np.nonzero(COUNTS)
    entries = np.c_[(cells + 1, genes + 1)[::1 if transposed else -1] + (COUNTS[cells, genes],)]
    return ("%%MatrixMarket matrix coordinate integer general\n% a remark\n"
            + lines([[*((40, 3) if transposed else (3, 40)), len(entries)], *entries], " "))


def names_beside(prefix=""):
    write(prefix + "barcodes.tsv", lines(zip(CELLS)))
    write(prefix + "features.tsv.gz", gzip.compress(lines(zip("ABC", GENES, "xyz"), "\t").encode()))


def annotated(encoding="csr_matrix"):
    """After anndata's description of its files."""
    with h5py.File("data.h5ad", "w") as file:
        for name, index in (("obs", CELLS), ("var", GENES)):
            file[f"{name}/_index"] = index
            file[name].attrs["_index"] = "_index"
        file["obs"].attrs["column-order"] = ["zone", "x", "kept", "size"]
        file["obs/zone/categories"], file["obs/zone/codes"] = np.array(["b", "a"], "S"), np.int8([1, 0] * 20)
        file["obs/x"], file["obs/kept"] = Y, np.arange(40) < 30
        file["obs/size/values"], file["obs/size/mask"] = np.arange(40), np.arange(40) == 6
        file["obsm/spatial"], file["obsm/turned"] = np.c_[X, Y], np.c_[Y, X]
        file["layers/twice"] = 2 * COUNTS
        if encoding == "array":
            file.create_dataset("X", data=np.float32(COUNTS), compression="gzip")
            return "data.h5ad"
        matrix = COUNTS if encoding == "csr_matrix" else COUNTS.T
        file["X/data"], file["X/indices"] = np.float32(matrix[matrix != 0]), np.nonzero(matrix)[1]
        file["X/indptr"] = np.r_[0, np.cumsum((matrix != 0).sum(1))]
        file["X"].attrs.update({"encoding-type": encoding, "shape": COUNTS.shape})
    return "data.h5ad"


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("separator, heading", [(",", "cell"), ("\t", ""), (";", "name"), ("\t", None), (" ", None)])
def test_a_second_table_is_joined_by_name_either_way_round(turned, separator, heading):
    rows = by_cell(heading=heading)
    rows = [list(row) for row in zip(*rows)] if turned else rows
    rows[0] = [cell for cell in rows[0] if cell is not None]
    assert joined(write("counts.txt", lines(rows, separator))) == expected()


def test_a_table_with_a_gene_to_a_row_may_have_other_columns():
    rows = [list(row) for row in zip(*by_cell())]
    notes = zip(["length", 1.5, 2.5, 3.5], ["chromosome", "chr1", "chr1", "chrM"])
    assert joined(write("counts.csv", lines([a, *row, b] for row, (a, b) in zip(rows, notes)))) == expected()


def test_joined_marks_serve_in_formulas_conditions_and_every_command():
    write("counts.csv", lines(by_cell()))
    for words in (["--mark", "log(1 + Cd3e)", "--where", "`mt-Co1`>2"], ["--mark", "Lat", "--against", "Cd3e"],
                  ["--mark", "Cd*", "--null-model", "trend"], ["--mark", "Lat", "--null-model", "within:Cd3e"]):
        assert as_json("test", "cells.csv", "--marks-from", "counts.csv", *COMMON, *words)["tests"] == expected(*words)
    for command in (["local", *QUICK], ["curves"], ["maps"], ["test", *QUICK, "--by", "zone", "--report", "a.html"]):
        words = [*command[1:], "--mark", "Lat", "--window", "0,10,0,10"]
        assert as_rows(command[0], "cells.csv", "--marks-from", "counts.csv", *words) == as_rows(
            command[0], "whole.csv", *words)


def test_numbers_as_names_are_joined_only_where_chance_is_ruled_out():
    write_table("cells.csv", {"x": X, "y": Y, "label": range(1, 41)})
    assert joined(write("a.csv", lines(zip(*by_cell(range(1, 41), "gene"))))) == expected()
    numbered = [[k - 1 if k else "", *row] for k, row in enumerate(by_cell(range(1, 41), "label"))]
    assert joined(write("b.csv", lines(numbered))) == expected()
    renamed = write("f.csv", lines(numbered).replace("label", "cell"))
    assert joined(renamed) == joined(write("g.csv", lines(by_cell(np.arange(1.0, 41), "id")))) == expected()
    unnamed = write("c.csv", lines(by_cell(range(40), "", range(40))))
    assert "may number the points differently" in refused(unnamed)
    assert "only counts its rows from 0" in marklab("test", "cells.csv", "--marks-from", unnamed, "--id", "label",
                                                    "--mark", "*", *COMMON).stderr
    write_table("some.csv", {"x": X[:30], "y": Y[:30], "label": range(1, 31)})
    assert "may number the points differently" in refused(unnamed, data="some.csv")
    write_table("cells.csv", {"x": X, "y": Y, "label": range(1, 41), "rank": ORDER + 1})
    assert "both 'label' and 'rank'" in refused("a.csv")
    assert joined("a.csv", "--mark", "*", "--id", "label") == expected()


def test_several_columns_may_name_a_point():
    fields, numbers = np.divmod(X.argsort().argsort(), 8)
    write_table("cells.csv", {"fov": fields, "cell_ID": numbers, "x": X, "y": Y})
    rows = [["fov", "cell_ID", *GENES], *([fields[k], numbers[k], *COUNTS[k]] for k in ORDER)]
    assert "with --id fov --id cell_ID" in refused(write("a.csv", lines(rows)))
    both = ["--mark", "*", "--id", "fov", "--id", "cell_ID"]
    assert joined("a.csv", *both) == expected()
    assert joined(write("b.csv", lines(rows).replace("fov,cell_ID", "f,c")), *both, "--marks-id", "f", "--marks-id",
                  "c") == expected()


def test_an_h5ad_that_only_counts_its_points_is_joined_by_a_column_of_obs():
    with h5py.File(annotated(), "a") as file:
        del file["obs/_index"]
        file["obs/_index"], file["obs/cell_id"] = [str(k) for k in range(40)], ORDER + 1
        file["obs"].attrs["column-order"] = ["cell_id"]
    write_table("cells.csv", {"": range(40), "cell_id": ORDER[::-1] + 1, "x": X[::-1], "y": Y[::-1]})
    assert joined("data.h5ad") == expected()


def test_a_mark_that_both_tables_have_is_warned_of():
    write_table("cells.csv", {"cell": CELLS, "x": X, "y": Y, "Lat": X})
    assert "'Lat' is called 'Lat-1'" in marklab("test", "cells.csv", "--marks-from", write("a.csv", lines(by_cell())),
                                                "--mark", "Lat", *COMMON).stderr


def test_the_rows_of_a_lattice_are_not_taken_for_stacked_images():
    rows, columns = np.divmod(np.arange(400), 20)
    write_table("spots.csv", {"array_row": rows, "array_col": 2 * columns + rows % 2,
                              "x": 100 * columns + rows % 2 * 50, "y": 86 * rows, "mark": RANDOM.random(400)})
    assert "stacked" not in marklab("test", "spots.csv", "--mark", "mark", "--window", "bbox", *QUICK).stderr


def test_a_second_table_without_a_header_is_refused():
    assert "begins with the point 'c0'" in refused(write("a.csv", lines(by_cell(order=range(40))[1:])))
    write_table("cells.csv", {"x": X, "y": Y, "label": range(101, 141)})
    numbered = write("b.csv", lines(by_cell(range(101, 141), order=range(40))[1:]))
    assert "begins with the point '101'" in refused(numbered, "--id", "label")


def test_names_that_are_missing_or_repeat_are_told():
    result = as_json("test", "cells.csv", "--marks-from", write("a.csv", lines(by_cell(order=range(2, 40)))),
                     "--mark", "*", *COMMON)
    assert result["points"] == 38 and "Dropped 2 rows that a.csv has no marks for (rows 2, 3)." in result["warnings"]
    assert "names none of the points" in refused(write("b.csv", lines(by_cell([f"{c}-1" for c in CELLS]))))
    assert "the point 'c3' twice" in refused(write("c.csv", lines(by_cell(order=[3, *range(40)]))))
    twice = as_json("test", "cells.csv", "--marks-from", write("d.csv", lines(by_cell()).replace("Cd3e", "Lat")),
                    "--mark", "*", *COMMON)
    assert twice["tests"][4]["mark"] == "Lat-1" and "'Lat' is called 'Lat-1'" in twice["warnings"][0]
    spoilt = lines(zip(*by_cell())).replace("\nCd3e,", "\nCd3e,x")
    assert f"e.csv, row 3, column 'c{ORDER[0]}'" in refused(write("e.csv", spoilt))
    write_table("cells.csv", {"x": X, "y": Y, "cell": CELLS[:20] * 2})
    assert "cells.csv, row 24, column 'cell': 'c2' names an earlier point" in refused("a.csv")


def test_matrix_market_is_read_in_its_usual_forms():
    Path("folder").mkdir()
    names_beside("folder/")
    write("folder/matrix.mtx.gz", gzip.compress(market().encode()))
    names_beside("s1_")
    write("s1_matrix.mtx", market(transposed=True).replace("\n", "\r\n"))
    write("dense.mtx", "%%MatrixMarket matrix array real general\n40 3\n" + lines(zip(COUNTS.T.ravel())))
    write("dense.rownames", lines(zip(CELLS)))
    write("dense.colnames", lines(zip(GENES)))
    for path in ("folder", "folder/matrix.mtx.gz", "s1_matrix.mtx", "dense.mtx"):
        assert joined(path) == expected()


@pytest.mark.parametrize("spoil, cause", [
    (lambda text: text[:text.rindex("\n", 0, -1)], "is cut short"), (lambda text: text + "1 1 1\n", "more than"),
    (lambda text: text.replace("\n3 1 ", "\n4 1 "), "'4' is not a whole number from 1 to 3"),
    (lambda text: text.replace("general", "symmetric"), "line 1"),
    (lambda text: text.replace("\n3 40 ", "\n3 41 ", 1), "barcodes.tsv has 40"),
    (lambda text: gzip.compress(text.encode())[:-4], "cut short or damaged")])
def test_a_spoilt_matrix_market_file_is_refused(spoil, cause):
    assert "needs the names" in refused(write("matrix.mtx", market()))
    names_beside()
    assert cause in refused(write("matrix.mtx", spoil(market())))


@pytest.mark.parametrize("encoding", ["csr_matrix", "csc_matrix", "array"])
def test_an_h5ad_is_the_data_or_their_marks(encoding):
    assert as_json("test", annotated(encoding), "--mark", "*", *COMMON)["tests"] == expected()
    assert joined("data.h5ad", "--mark", "Cd3e") == expected("--mark", "Cd3e")
    assert joined(write("counts.csv", lines(by_cell())), data="data.h5ad") == expected()


def test_an_h5ad_gives_its_columns_layers_and_other_coordinates():
    def result(*words):
        return as_json("test", annotated(), *COMMON, *words)

    assert result("--mark", "zone")["tests"][0]["observed"] == expected("--mark", "zone")[0]["observed"]
    assert result("--mark", "obs_x", "--where", "kept=True")["points"] == 30
    assert result("--mark", "size")["dropped_rows"]["missing"] == [7]
    twice, once = (result("--mark", "Lat", "--statistic", "covariance", *more) for more in (["--matrix", "twice"], []))
    assert twice["tests"][0]["observed"][5] == pytest.approx(4 * once["tests"][0]["observed"][5])
    assert float(as_rows("maps", "data.h5ad", "--window", "bbox", "--at", "points", "--obsm", "turned")[0]["x"]) == Y[0]
    for words, cause in ((["--obsm", "turn"], "Did you mean 'turned'"), (["--matrix", "raw"], "Choose from 'twice'"),
                         (["--id", "zone"], "--id is for")):
        assert cause in refusal("test", "data.h5ad", "--mark", "Lat", *COMMON, *words)
    assert "--matrix is for" in refusal("test", "whole.csv", "--mark", "Lat", "--matrix", "twice", *COMMON)


def test_a_spoilt_h5ad_is_refused():
    def after(change):
        with h5py.File(annotated(), "a") as file:
            change(file)
        return refusal("test", "data.h5ad", "--mark", "*", *COMMON)

    def recompress(file):
        file.create_dataset("X/data", data=file.pop("X/data")[:], compression="lzf")

    assert "'X/indices' holds 3" in after(lambda file: file["X/indices"].__setitem__(5, 3))
    assert "infinite at point 1" in after(lambda file: file["X/data"].__setitem__(0, np.inf))
    assert "should be a matrix of 40 by 3" in after(lambda file: file["X"].attrs.modify("shape", (3, 40)))
    assert "--obsm" in after(lambda file: file.pop("obsm/spatial"))
    assert "not an AnnData" in after(lambda file: file.pop("obs"))
    assert "compressed with 'lzf'" in after(recompress)
    write("cut.h5ad", Path(annotated()).read_bytes()[:5000])
    assert "cut short" in refusal("test", "cut.h5ad", "--mark", "*", *COMMON)


def test_sparse_marks_are_never_all_in_memory_as_whole_columns():
    """They would take 1.2 GB."""
    points, genes = 50_000, 3000
    write_table("cells.csv", {"id": range(points), **dict(zip("xy", RANDOM.random((2, points))))})
    write("barcodes.tsv", lines(zip(range(points))))
    write("genes.tsv", lines(zip(f"g{k}" for k in range(genes))))
    write("matrix.mtx", f"%%MatrixMarket matrix coordinate pattern general\n{genes} {points} 2\n1 1\n1 2\n")
    done = marklab("test", "cells.csv", "--marks-from", ".", "--mark", "*", "--window", "bbox", "--r-max", 0.002,
                   "--screen", *QUICK, "--threads", 1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, LIMIT))
    assert done.stdout.count("not tested") == genes - 1
