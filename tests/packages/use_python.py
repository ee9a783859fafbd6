"""Uses the installed Python package, in its own environment."""
import json
import os
import signal
import sys
import threading
import weakref
from pathlib import Path

import h5py
import marklab
import numpy as np
import pandas
import pytest
from scipy import sparse

CASES = Path(os.environ["CASES"])
X, Y, MARKS = np.loadtxt(CASES / "longleaf.csv", delimiter=",", skiprows=1).T
PLOT = (0, 200, 0, 200)
QUICK = {"permutations": 39, "r_count": 9, "weighting": "homogeneous"}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """From version 8, pytest does not read the conftest.py of the folder above when it is given this file alone."""
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["longleaf", "polygon"])
def test_the_results_are_those_of_the_command_line(name):
    vertices = np.loadtxt(CASES / f"{name}-window.csv", delimiter=",", skiprows=1)
    rings = [vertices[vertices[:, 2] == ring, :2] for ring in np.unique(vertices[:, 2])]
    result = marklab.mark_test(*np.loadtxt(CASES / f"{name}.csv", delimiter=",", skiprows=1).T, rings, seed=7)
    for test, expected in zip(result.tests, json.loads((CASES / f"{name}.json").read_text())["tests"], strict=True):
        for field in ("p_value", "r", "observed", "central", "lower", "upper"):
            np.testing.assert_array_equal(getattr(test, field), np.array(expected[field], dtype=float))


def test_a_data_frame_may_hold_numbers_categories_and_gaps():
    table = pandas.DataFrame({"dbh": MARKS, "age": np.where(MARKS > 30, "old", "young")})
    table.loc[3, "age"] = None
    with pytest.warns(UserWarning, match=r"Dropped 1 row with a missing value \(row 4\)"):
        result = marklab.mark_test(X, Y, table, PLOT, permutations=39, weighting="homogeneous", keep_permuted=True)
    assert [test.statistic for test in result.tests] == ["correlation", "variogram", "equality"]
    assert result.tests[0].permuted.shape == (39, 513) and "583 points" in repr(result)


@pytest.mark.parametrize("changes, cause", [
    ({"y": Y[1:]}, "y has 583 values"), ({"window": (0, 100, 0, 100)}, "outside"),
    ({"window": None}, "the window is needed"), ({"window": [(0, 1, 2)]}, "window should"),
    ({"rmax": 3}, "Did you mean 'r_max'"), ({"marks": [1.0] * 583 + ["dead"]}, "row 584"),
    ({"intensity": -MARKS}, "above 0")])
def test_bad_input_raises_value_error(changes, cause):
    with pytest.raises(ValueError, match=cause):
        marklab.mark_test(**{"x": X, "y": Y, "marks": MARKS, "window": PLOT, **changes})


def test_points_without_marks_are_tested_against_a_model_with_a_raster():
    Path("east.asc").write_text("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 100\ndy 200\n0 1\n")
    options = {"window": PLOT, "simulations": 19, "r_count": 9}
    plain = marklab.mark_test(X, Y, function=["l-function", "g-function"], **options)
    assert [test.statistic for test in plain.tests] == ["l-function", "g-function"] and plain.model == {}
    assert plain.tests[0].rejected and "more clustered" in " ".join(repr(plain).split())
    model = marklab.mark_test(X, Y, null_model="thomas", intensity="model:east", covariate={"east": Path("east.asc")},
                              **options).model
    west, east = np.log([np.sum(X < 100) / 20000, np.sum(X >= 100) / 20000])
    assert model["coefficients"] == pytest.approx([west, east - west], abs=1e-6) and model["scale"] > 0


def test_curves_are_arrays_of_their_own_even_if_they_are_empty():
    test = marklab.mark_test(X, Y, MARKS, PLOT, **QUICK).tests[0]
    for array, shape in ((test.observed, (9,)), (test.permuted, (0, 9))):
        assert (array.shape, array.dtype) == (shape, np.float64) and array.flags.owndata and array.flags.writeable


def test_the_largest_seed_is_returned_exactly():
    assert marklab.mark_test(X, Y, MARKS, PLOT, seed=2**64 - 1, **QUICK).seed == 2**64 - 1


def test_a_message_that_is_not_utf8_is_shown_with_escapes():
    with pytest.raises(ValueError, match=r"cannot open 'caf\\xe9.h5'"):
        marklab.read_study(b"caf\xe9.h5", "tests")


def test_an_option_that_cannot_be_encoded_raises_type_error():
    with pytest.raises(TypeError, match="UTF-8"):
        marklab.study_status("\udce9.h5")


def test_the_compiled_module_keeps_no_reference_to_its_input_or_its_answer():
    marks = MARKS.copy()
    arguments = [("window", "bbox"), ("r_count", "9")]
    data = {"x": X, "y": Y, "columns": [("dbh", marks, [])]}
    before = [sys.getrefcount(each) for each in (marks, arguments[0], data)]
    curve = weakref.ref(marklab._engine.command("curves", arguments, data)[1][0]["value"])
    assert [sys.getrefcount(each) for each in (marks, arguments[0], data)] == before and curve() is None


def test_names_may_come_in_any_array_of_pandas():
    table = pandas.DataFrame({"x": X, "y": Y, "dbh": MARKS, "area": MARKS**2})
    for names in (table.columns[2:], table.columns[2:].values, pandas.array(["dbh", "area"], dtype="string")):
        result = marklab.mark_test(data=table, marks=names, window=PLOT, statistic="variogram", **QUICK)
        assert [test.mark for test in result.tests] == ["dbh", "area"]


def test_a_window_may_be_a_series_with_labels():
    limits = pandas.Series(PLOT, index=["west", "east", "south", "north"])
    assert marklab.mark_test(X, Y, MARKS, limits, **QUICK).text == marklab.mark_test(X, Y, MARKS, PLOT, **QUICK).text


@pytest.mark.skipif(np.lib.NumpyVersion(np.__version__) < "2.0.0", reason="StringDType came with NumPy 2")
def test_strings_of_variable_width_are_categories():
    ages = np.where(MARKS > 30, "old", "young")
    found, expected = (marklab.mark_test(X, Y, each, PLOT, **QUICK) for each in (ages.astype("T"), ages))
    assert found.text == expected.text


@pytest.mark.parametrize("dtype", ["int64", "Int64"])
def test_a_missing_value_does_not_rename_categories_that_are_integers(dtype):
    half = pandas.Series(X > 100).astype(dtype).astype("category").mask(np.arange(len(X)) == 3)
    with pytest.warns(UserWarning):
        halves = marklab.mark_test(data={"x": X, "y": Y, "dbh": MARKS, "half": half}, marks="dbh", window="bbox",
                                   by="half", **QUICK)
    assert set(halves) == {"half = 0", "half = 1"}


def test_a_second_table_may_hold_nullable_numbers():
    names = [f"tree{k}" for k in range(len(X))]
    plain = pandas.DataFrame({"dbh": MARKS, "rings": np.where(np.arange(len(X)) == 3, np.nan, MARKS // 2)}, names)
    with pytest.warns(UserWarning, match="missing"):
        found, expected = (marklab.mark_test(data={"id": names, "x": X, "y": Y}, marks="rings", marks_from=each,
                                             window=PLOT, **QUICK) for each in (plain.convert_dtypes(), plain))
    assert found.text == expected.text


def test_a_second_table_of_strings_with_a_gap_is_refused():
    words = pandas.DataFrame({"age": ["old", None]}, dtype="string")
    with pytest.raises(ValueError, match="should hold real numbers"):
        marklab.mark_test(X, Y, window=PLOT, marks_from=words)


def test_a_study_is_run_and_read():
    rates = pandas.DataFrame(marklab.run_study(CASES / "study.yaml", "out.h5"))
    expected = pandas.read_csv(CASES / "expected.csv").fillna({"versus": ""})
    pandas.testing.assert_frame_equal(rates, expected, check_dtype=False)
    assert len(marklab.read_study("out.h5", "tests")["p_value"]) == 120


def test_a_network_and_a_box_are_taken():
    transect = marklab.mark_test(X, 0 * X, MARKS, network=[[(0, 0), (90, 0)], [(90, 0), (200, 0)]], permutations=39)
    assert "network of length 200 in 2 segments" in transect.text
    assert "box of 200 by 200 by 80" in marklab.mark_test(X, Y, X, (*PLOT, 0, 80), z=MARKS, permutations=39).text
    with pytest.raises(ValueError, match="takes the place of window"):
        marklab.mark_test(X, Y, MARKS, PLOT, network=[(0, 0, 1, 1)])


def test_two_marks_points_and_groups_can_be_tested():
    named = marklab.mark_test(X, Y, {"dbh": MARKS, "north": Y}, PLOT, against="north", **QUICK).tests[0]
    assert named.mark == "dbh against north"
    assert list(marklab.mark_test(X, Y, MARKS, PLOT, against=Y, **QUICK).tests[0].observed) == list(named.observed)
    assert list(marklab.local_test(X, Y, MARKS, PLOT, statistic="variogram", **QUICK)["x"]) == list(X)
    table = {"x": X, "y": Y, "dbh": MARKS, "part": np.arange(len(X)) % 8, "odd": np.arange(len(X)) % 2}
    assert set(marklab.compare_groups(table, "dbh", PLOT, by="part", group="odd", **QUICK)["second"]) == {"1"}
    directed = marklab.compare_groups(table, "dbh", PLOT, by="part", group="odd", reference=0, alternative="less",
                                      group_null="shuffle", **QUICK)
    assert set(directed["question"]) == {"whether the curve of '1' lies below that of '0'"}


def test_all_that_the_program_does_for_a_pattern_can_be_done():
    result = marklab.mark_test(X, Y, MARKS, PLOT, permutations=39, keep_permuted=True, report="pines.html")
    test = result.tests[2]
    assert 'null_model="trend"' in result.text and "Figure 1" in Path("pines.html").read_text()
    assert marklab.envelope_test(test.r, test.observed, test.permuted)["p_value"][0] == test.p_value
    curves = marklab.mark_curves(data=CASES / "longleaf.csv", marks="marks", window=PLOT)
    assert curves["value"][:513] == pytest.approx(result.tests[0].observed)
    assert len(marklab.mark_maps(X, Y, window=PLOT, cells=8)["intensity"]) == 64
    table = pandas.DataFrame({"east": X, "north": Y, "dbh": MARKS, "half": np.where(X > 100, "b", "a")})
    halves = marklab.mark_test(data=table, marks="dbh", window="bbox", by="half", permutations=39)
    parts = marklab.mark_test(data=table.assign(old=MARKS > 30), marks="d*", window="bbox", by=["half", "old"],
                              where="dbh>=10", permutations=39)
    assert sum(part.points for part in parts.values()) == np.sum(MARKS >= 10) and len(parts) == 4
    assert halves["half = a"].points == np.sum(X <= 100)


def test_all_that_the_program_does_for_a_study_can_be_done():
    study = CASES / "study.yaml"
    for shard in (1, 2):
        marklab.run_study(study, f"{shard}.h5", shard=f"{shard}/2")
    assert set(marklab.merge_studies(["1.h5", "2.h5"], "out.h5")["missing"]) == {0}
    assert marklab.summarise_study("out.h5", "csv") == (CASES / "expected.csv").read_text()
    assert marklab.replay_study("out.h5", "slope", 3).points == len(marklab.simulate_study(study, "slope", 3)["x"])
    assert "complete" in marklab.study_status("out.h5") and "Estimated" in marklab.plan_study(study)
    marklab.report_study("out.h5", "study.html")
    assert "Power" in Path("study.html").read_text()


def test_anndata_and_sparse_matrices_give_what_their_columns_give():
    anndata = pytest.importorskip("anndata")
    counts = np.random.default_rng(1).poisson([0.2, 0.4, 3], (len(X), 3))
    genes, cells = ["a", "b", "c"], [f"c{k}" for k in range(len(X))]
    options = {"window": PLOT, "permutations": 99, "r_count": 9, "screen": True}
    expected = marklab.mark_test(X, Y, dict(zip(genes, counts.T)), **options)
    data = anndata.AnnData(sparse.csr_matrix(counts, dtype=np.float32), pandas.DataFrame({"age": MARKS}, cells),
                           pandas.DataFrame(index=genes), obsm={"spatial": np.c_[X, Y]}, layers={"dense": counts})
    data.raw = data
    data.write_h5ad("data.h5ad", compression="gzip")
    table = {"id": cells[::-1], "x": X[::-1], "y": Y[::-1]}
    for found in (marklab.mark_test(data, marks="*", **options),
                  *(marklab.mark_test(data=each, marks="*", matrix=layer, **options)
                    for each in (data, "data.h5ad") for layer in (None, "dense", "raw")),
                  marklab.mark_test(X, Y, sparse.coo_matrix(counts), mark_names=genes, **options),
                  marklab.mark_test(data=table, marks="*", marks_from=data, **options),
                  marklab.mark_test(data=table, marks="*", marks_from=data.to_df().T, **options)):
        for name in ("mark", "p_value", "effect"):
            np.testing.assert_array_equal(found[name], expected[name])
    assert marklab.mark_test(data, marks="age", window=PLOT).tests[0].rejected
    with pytest.raises(ValueError, match=r"but only \['dense'\]"):
        marklab.mark_test(data, marks="*", matrix="absent", **options)
    with pytest.raises(ValueError, match="has 583 rows and 3 columns, and there are 584 points"):
        marklab.mark_test(X, Y, data.X[1:], PLOT)


def test_a_screen_joins_onto_var_and_its_next_call_works():
    anndata = pytest.importorskip("anndata")
    counts = np.random.default_rng(1).poisson(np.c_[np.ones((len(X), 7)), X / 50])
    var = pandas.DataFrame({"symbol": ["A", "B", "B", None, "x", "F", "G", "Slope"],
                            "feature_types": ["Negative Control Probe"] + 7 * ["Gene Expression"]},
                           [f"ENSG{k}" for k in range(8)])
    data = anndata.AnnData(sparse.csr_matrix(counts, dtype=np.float32), var=var, obsm={"spatial": np.c_[X, Y]})
    data.write_h5ad("data.h5ad")
    with pytest.warns(UserWarning, match="B-1"):
        table, of_file = (marklab.screen_marks(each, mark_names="symbol") for each in (data, "data.h5ad"))
    for name in of_file:
        np.testing.assert_array_equal(table[name].tolist(), of_file[name])
    joined = data.var.join(table)
    assert list(joined["mark"]) == ["A", "B", "B-1", "ENSG3", "x-1", "F", "G", "Slope"]
    assert list(joined["control"]) == ["Negative Control Probe"] + 7 * [""]
    assert joined["rank"].iloc[-1] == 1 and joined["passes"].iloc[-1] and table.settings["size"] == "total"
    exact = eval(table.next_command).tests[0]
    assert exact.mark == "Slope" and exact.rejected

    x, y, marks, mark_names = X, Y, sparse.csc_matrix(counts), list("abcdefgh")
    of_arrays = marklab.screen_marks(x, y, marks, mark_names=mark_names)
    np.testing.assert_array_equal(np.sort(of_arrays["score"]), np.sort(table["score"]))
    assert eval(of_arrays.next_command).tests[0].mark == "h"
    with pytest.raises(ValueError, match="mark_names should name a column of var"):
        marklab.screen_marks(data, mark_names="absent")


def test_curves_are_summarised_and_a_power_is_solved_for():
    Path("own.yaml").write_text("""{window: [0, 1, 0, 1], replicates: 5, keep_curves: true, parameters: {effect: [1]},
        analysis: {statistic: variogram, weighting: homogeneous, permutations: 19, r_count: 9},
        scenarios: [{name: a, process: {type: poisson, points: 60}, marks: "effect * x + normal(0, 1)"}]}""")
    marklab.run_study("own.yaml", "own.h5")
    assert len(marklab.read_study("own.h5", curves=True)["mean"]) == 9
    assert 1 < marklab.solve_study("own.yaml", "effect", (0, 20), "solved.h5", replicates=200)["value"][0] < 10


@pytest.mark.parametrize("analyse", [marklab.mark_test, marklab.local_test, marklab.mark_curves])
def test_a_result_says_how_it_was_made_and_keeps_the_tests_that_failed(analyse):
    with pytest.warns(UserWarning, match="constant"):
        result = analyse(X, Y, {"dbh": MARKS, "flat": 0 * MARKS}, PLOT, r_count=5, seed=5)
    assert (result.version, result.seed) == (marklab.__version__, 5)
    assert result.settings["intensity_bandwidth"] == "cvl" and "voronoi_repeats" not in result.settings
    assert {(test.mark, "constant" in test.reason) for test in result.untested} == {("flat", True)}


def test_a_study_says_how_it_was_made():
    for table in ("summary", "tests"):
        read = marklab.read_study(CASES / "expected.h5", table)
        assert read.version == marklab.__version__ and json.loads(read.settings["study"])["seed"] == read.seed


def test_h5py_and_marklab_leave_each_other_alone(capfd):
    with h5py.File(CASES / "expected.h5") as file:
        assert list(marklab.read_study(CASES / "expected.h5")["rate"]) == list(file["summary/rate"])
        Path("cut.h5").write_bytes((CASES / "expected.h5").read_bytes()[:3000])
        with pytest.raises(ValueError, match="truncated"):
            marklab.read_study("cut.h5")
        assert capfd.readouterr().err == ""
        h5py._errors.unsilence_errors()
        marklab.read_study(CASES / "expected.h5")
        with pytest.raises(KeyError):
            file["absent"]
        assert "HDF5-DIAG" in capfd.readouterr().err


def test_another_thread_runs_meanwhile_and_can_interrupt():
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        marklab.run_study(CASES / "study.yaml", "out.h5", replicates=1_000_000)
    with pytest.warns(UserWarning, match="partial"):
        assert marklab.read_study("out.h5")["missing"].min() > 0


def diameters(**options):
    return list(marklab.mark_test(window=PLOT, statistic="variogram", **QUICK, **options).tests[0].observed)


def stem_frame(**more):
    return pandas.DataFrame({"x": X, "y": Y, "dbh": MARKS, **more})


def test_an_odd_column_of_a_frame_matters_only_if_it_is_named():
    west = X < 100
    frame = stem_frame(day=pandas.to_datetime(np.where(west, "2024-05-01", "2024-11-02")), notes=[[k] for k in X],
                       shape=[object()] * len(X), bytes="\udcff")
    assert diameters(data=frame, marks="dbh") == diameters(data=frame, marks="*") == diameters(x=X, y=Y, marks=MARKS)
    assert diameters(data=frame, marks="dbh", where="day=2024-05-01") == diameters(data=frame[west], marks="dbh")
    with pytest.raises(ValueError, match="'notes'"):
        diameters(data=frame, marks="notes")
    names = [f"t{k}" for k in range(len(X))]
    second = pandas.DataFrame({"tag": names, "size": MARKS, "crew": "north"})[::-1]
    assert diameters(data=stem_frame(tag=names), marks="size", marks_from=second, marks_id="tag") == diameters(
        data=frame, marks="dbh")


@pytest.mark.parametrize("dtype", ["int64", "uint64", "Int64", "object"])
def test_long_integers_stay_apart_as_names(dtype):
    frame = stem_frame(image=pandas.Series([2**60 + int(x > 100) for x in X], dtype=dtype))
    assert set(marklab.mark_test(data=frame, marks="dbh", window="bbox", by="image", **QUICK)) == {
        f"image = {2**60}", f"image = {2**60 + 1}"}


def test_a_masked_value_of_a_matrix_is_missing():
    hidden = np.arange(len(X)) < 50
    with pytest.warns(UserWarning, match="Dropped 50 rows"):
        found = diameters(x=X, y=Y, marks_from=np.ma.array(MARKS, mask=hidden)[:, None])
    assert found == diameters(x=X[~hidden], y=Y[~hidden], marks=MARKS[~hidden])


def test_a_matrix_with_only_the_names_of_its_points_is_joined_by_them():
    names = [f"t{k}" for k in range(len(X))]
    backwards = sparse.csr_matrix(MARKS[None, ::-1])
    assert diameters(data=stem_frame(tag=names), marks="*", marks_from=backwards, mark_names=names[::-1]) == diameters(
        x=X, y=Y, marks=MARKS)
    with pytest.warns(UserWarning, match="in the order of the points"):
        diameters(data=stem_frame(tag=names), marks="*", marks_from=backwards, mark_names=[f"{k}-1" for k in names])


@pytest.mark.filterwarnings("ignore:.*only counts its rows")
@pytest.mark.parametrize("index", [range(len(X)), [f"t{k}" for k in range(len(X))]])
def test_two_frames_are_joined_by_their_indexes(index):
    second = pandas.DataFrame({"size": MARKS}, index)[::-1]
    assert diameters(data=stem_frame().set_axis(index), marks="size", marks_from=second) == diameters(
        x=X, y=Y, marks=MARKS)


def test_an_anndata_in_memory_is_read_as_its_file_is():
    anndata = pytest.importorskip("anndata")
    cells = [f"c{k}" for k in range(len(X))]
    kept = np.arange(len(X)) >= 50
    obs = pandas.DataFrame({"k": np.where(kept, 1, -2**31).astype("int32"), "p": np.float32(np.where(kept, 0.2, 0.1)),
                            "dbh": MARKS}, cells)
    data = anndata.AnnData(obs=obs, obsm={"spatial": pandas.DataFrame({"z": 0 * X, "y": Y, "x": X}, cells)})
    data.write_h5ad("data.h5ad")
    for each in (data, "data.h5ad"):
        for condition in ("k<5", "p>0.1"):
            assert diameters(data=each, marks="dbh", where=condition) == diameters(data=stem_frame()[kept], marks="dbh")


def test_data_are_inspected_and_the_next_call_works():
    data = stem_frame(plot=np.arange(len(X)) % 2, cluster=np.arange(len(X)) % 5)
    found = marklab.inspect_data(data)
    assert (found.rows, found.layout, found.coordinates, found.errors) == (584, None, ["x", "y"], [])
    assert list(found.columns["maximum"][:3]) == [200, 200, 75.9] and len(found.warnings) == 2
    assert set(eval(found.next_command)) == {"plot = 0", "plot = 1"} and found.next_command in repr(found)
    assert marklab.inspect_data(CASES / "longleaf.csv").format == "text with commas"
