"""AnnData and 10x's matrix as other programs write them, and HDF5 files that point to other files."""
import re
from pathlib import Path

import h5py
import numpy as np
import pytest
from support import QUICK, STUDY, as_json, as_rows, marklab, observed, refusal, stems, write, write_table

STEMS = {name: np.array(values) for name, values in stems(40).items()}
X, Y, DBH = STEMS.values()
NAMES = [f"c{k}" for k in range(40)]
FIRST_HALF = np.arange(40) < 20
PLOT = ["--window", "0,10,0,10"]
DIAMETERS = ["--mark", "dbh", *PLOT]
R_MISSING = -2**31


def expected(kept=slice(None)):
    return observed(write_table("plain.csv", {name: values[kept] for name, values in STEMS.items()}), *DIAMETERS)


def annotated(obs={}, spatial=np.c_[X, Y], **options):
    """A value of `obs` or `spatial` that is a dict becomes a group."""
    with h5py.File("data.h5ad", "w", **options) as file:
        file["obs/_index"], file["var/_index"], file["X"] = NAMES, ["dbh"], DBH[:, None]
        for path, values in {**{f"obs/{name}": obs[name] for name in obs}, "obsm/spatial": spatial}.items():
            for part, each in values.items() if isinstance(values, dict) else [("", values)]:
                file[f"{path}/{part}".rstrip("/")] = each
        file["obs"].attrs["column-order"] = list(obs)
        if isinstance(spatial, dict):
            file["obsm/spatial"].attrs["column-order"] = list(spatial)
    return "data.h5ad"


def tenx(group="matrix", names="features/name"):
    with h5py.File("counts.h5", "w") as file:
        for name, values in {"barcodes": np.array(NAMES[::-1], "S"), names: np.array(["absent", "dbh"], "S"),
                             "data": DBH[::-1], "indices": np.ones(40, int), "indptr": np.arange(41),
                             "shape": [2, 40]}.items():
            file.create_dataset(f"{group}/{name}", data=values, compression="gzip")
    return "counts.h5"


def point_elsewhere(path, name, way):
    """Moves a dataset's values to another file, and leaves one of HDF5's ways of pointing there."""
    with h5py.File(path, "a") as file, h5py.File("another.h5", "w") as other:
        other["values"] = values = file.pop(name)[()]
        if way == "link":
            file[name] = h5py.ExternalLink("another.h5", "/values")
        elif way == "link behind a soft link":
            file["far"], file[name] = h5py.ExternalLink("another.h5", "/"), h5py.SoftLink("/far/values")
        elif way == "virtual":
            layout = h5py.VirtualLayout(values.shape, values.dtype)
            layout[...] = h5py.VirtualSource(other["values"])
            file.create_virtual_dataset(name, layout)
        else:
            file.create_dataset(name, data=values, external=[("another.bin", 0, h5py.h5f.UNLIMITED)])
    return path


WAYS = {"link": "external link", "link behind a soft link": "external link", "virtual": "virtual dataset",
        "storage": "external storage"}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", ["X", "obsm/spatial", "obs/age"])
def test_an_h5ad_may_not_take_values_from_another_file(way, name):
    data = point_elsewhere(annotated({"age": DBH}), name, way)
    message = refusal("test", data, "--mark", "age", *DIAMETERS)
    assert WAYS[way] in message and f"'{name}'" in message


@pytest.mark.parametrize("way", WAYS)
def test_a_10x_matrix_and_a_results_file_may_not_either(way):
    write_table("cells.csv", {"cell": NAMES, "x": X, "y": Y})
    counts = point_elsewhere(tenx(), "matrix/data", way)
    assert WAYS[way] in refusal("test", "cells.csv", "--marks-from", counts, *DIAMETERS)
    marklab("run", write("study.yaml", STUDY), "--replicates", 2)
    assert WAYS[way] in refusal("summary", point_elsewhere("study.h5", "tests", way))


@pytest.mark.parametrize("odd", [
    {"codes": np.full(40, 7), "categories": ["a"]}, np.zeros((40, 2)), np.zeros(39), np.zeros(40, complex),
    {"values": DBH, "mask": [True]}, h5py.SoftLink("/absent"), h5py.ExternalLink("absent.h5", "/a")])
def test_an_odd_column_matters_only_if_it_is_named(odd):
    data = annotated({"odd": odd})
    assert (observed(data, *DIAMETERS) == expected()).all()
    for words in (["--mark", "odd"], ["--by", "odd"], ["--where", "odd=1"], ["--mark", "odd + 1"]):
        assert "obs/odd" in refusal("test", data, *words, *DIAMETERS)


@pytest.mark.parametrize("column", [
    np.where(FIRST_HALF, 1, R_MISSING).astype("i4"), np.where(FIRST_HALF, 1, -2**63),
    {"codes": np.where(FIRST_HALF, 0, R_MISSING).astype("i4"), "categories": ["a"]},
    np.where(FIRST_HALF, 1, 2).astype(h5py.enum_dtype({"FALSE": 0, "TRUE": 1, "NA": 2}, "i1"))])
def test_what_r_writes_for_a_missing_value_is_missing(column):
    assert (observed(annotated({"k": column}), "--by", "k", *DIAMETERS) == expected(FIRST_HALF)).all()


@pytest.mark.parametrize("condition, keeps_first", [
    ("p>0.1", False), ("p<=0.1", True), ("p=0.1", True), ("p!=0.1", False), ("p>=0.7", False), ("p<0.7", True)])
def test_single_precision_equals_the_decimal_that_it_stands_for(condition, keeps_first):
    data = annotated({"p": np.where(FIRST_HALF, 0.1, 0.7).astype("f4")})
    assert (observed(data, "--where", condition, *DIAMETERS) == expected(FIRST_HALF == keeps_first)).all()


@pytest.mark.parametrize("first, dtype", [(2**60, "i8"), (2**64 - 2, "u8")])
def test_long_integers_stay_apart_as_names(first, dtype):
    data = annotated({"image": np.array([first] * 20 + [first + 1] * 20, dtype)})
    halves = as_json("test", data, "--by", "image", *DIAMETERS, *QUICK)
    assert [half["group"] for half in halves] == [f"image = {first}", f"image = {first + 1}"]
    assert as_json("test", data, "--where", f"image>{first}", *DIAMETERS, *QUICK)["points"] == 20
    assert "no rows" in refusal("test", data, "--where", f"image={first - 1}", *DIAMETERS)


def test_long_integers_are_still_numbers_as_a_mark():
    data = annotated({"time": (DBH * 10).round().astype("i8") * 2**50})
    assert observed(data, "--mark", "time", *PLOT) == pytest.approx(expected(), 1e-4)


@pytest.mark.parametrize("spatial", [
    {"z": X / 100, "y": Y, "x": X}, {"area": DBH, "center_y": Y, "fov": X * 0, "center_x": X}, {"a": X, "b": Y}])
def test_the_columns_of_obsm_are_taken_by_name_or_else_in_order(spatial):
    places = as_rows("maps", annotated(spatial=spatial), *PLOT, "--at", "points")
    assert [(float(place["x"]), float(place["y"])) for place in places] == list(zip(X, Y))


def test_a_third_named_column_of_obsm_is_z_only_on_request():
    words = ["test", annotated(spatial={"x": X, "y": Y, "area": DBH % 1 * 10}), "--mark=dbh", "--window=bbox", *QUICK]
    assert "volume" not in marklab(*words).stderr and "in a box" in marklab(*words, "--z", "z").stdout


def test_degrees_in_obsm_are_known_by_their_names():
    assert "degrees" in refusal("test", annotated(spatial={"lat": Y, "lon": X}), *DIAMETERS)


def test_coordinates_that_are_all_missing_are_named_as_the_cause():
    message = refusal("test", annotated(spatial=np.full((40, 2), np.nan)), *DIAMETERS)
    assert "the coordinate 'x' is missing in every one" in message and "--obsm" in message


def test_the_newest_layout_of_hdf5_is_read():
    with h5py.File(annotated(libver="latest"), "a", libver="latest") as file:
        file.create_dataset("X", data=file.pop("X")[:], compression="gzip")
    assert (observed("data.h5ad", *DIAMETERS) == expected()).all()


@pytest.mark.parametrize("layout", [("matrix", "features/name"), ("GRCh38", "gene_names")])
def test_a_10x_matrix_is_joined_by_its_barcodes(layout):
    write_table("cells.csv", {"cell": NAMES, "x": X, "y": Y})
    assert (observed("cells.csv", "--marks-from", tenx(*layout), *DIAMETERS) == expected()).all()
    assert "--marks-from counts.h5" in refusal("test", "counts.h5", *DIAMETERS)


@pytest.mark.parametrize("name, cause", [("shape", "does not fit"), ("indices", "out of its range"),
                                         ("indptr", "does not fit")])
def test_a_spoilt_10x_matrix_is_refused(name, cause):
    with h5py.File(tenx(), "a") as file:
        file["matrix"][name][0] = 99
    write_table("cells.csv", {"cell": NAMES, "x": X, "y": Y})
    assert cause in refusal("test", "cells.csv", "--marks-from", "counts.h5", *DIAMETERS)


@pytest.mark.parametrize("shape", [(40, 0), (40, 2), (39,)])
def test_the_indices_of_a_sparse_matrix_must_be_a_list(shape):
    with h5py.File(tenx(), "a") as file:
        del file["matrix/indices"]
        file["matrix/indices"] = np.ones(shape, int)
    assert "'matrix/indices'" in as_json("inspect", "counts.h5")["errors"][0]


@pytest.mark.parametrize("place, offset, value", [
    ("heap", 10, 255), ("heap", 16, 200), ("heap", 24, 200), ("heap", 27, 127), ("reference", 0, 1),
    ("reference", 4, 3), ("reference", 11, 255), ("reference", 13, 99)])
def test_a_damaged_heap_of_strings_is_refused_and_crashes_nothing(place, offset, value):
    """The bytes are those of the heap's size, an object's index and size, and the three parts of a reference."""
    with h5py.File(annotated()) as file:
        references = file["obs/_index"].id.get_offset()
    damaged = bytearray(Path("data.h5ad").read_bytes())
    damaged[(damaged.index(b"GCOL") if place == "heap" else references) + offset] = value
    assert "damaged" in refusal("test", write("data.h5ad", bytes(damaged)), *DIAMETERS, timeout=60)


def test_strings_may_be_compressed_empty_or_in_many_heaps():
    kinds = ["", *["Föhre " * 400] * 19, *["oak"] * 20]
    with h5py.File(annotated({"kind": kinds}), "a") as file:
        del file["obs/kind"]
        file.create_dataset("obs/kind", data=kinds, dtype=h5py.string_dtype(), compression="gzip", chunks=(7,))
    assert (observed("data.h5ad", "--where", "kind=oak", *DIAMETERS) == expected(~FIRST_HALF)).all()
    assert as_json("inspect", "data.h5ad")["columns"][1]["missing"] == 1


def test_both_remedies_for_coordinates_within_quadrats_work_on_an_h5ad():
    # The columns of obs get other names once obsm is read, and the remedies must allow for that.
    data = annotated({"x": X, "y": Y}, np.c_[X % 5, Y % 5])
    whole, within = re.findall(r"give (--x \S+ --y \S+ --obsm \w+)", refusal("test", data, *DIAMETERS))
    assert observed(data, *DIAMETERS, *whole.split()) == pytest.approx(expected())
    offsets = write_table("offsets.csv", {"x": X % 5, "y": Y % 5, "dbh": DBH})
    assert observed(data, *DIAMETERS, *within.split()) == pytest.approx(observed(offsets, *DIAMETERS))
    assert whole in as_json("inspect", data)["next_command"]
