"""Checks how the installed Python package's results become data frames, plots and a notebook's output."""
import base64
import functools
import io
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import marklab
import numpy as np
import pandas
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CONFIGS = Path(__file__).resolve().parents[2] / "configs"
X, Y, DBH = np.loadtxt(CONFIGS / "stems.csv", delimiter=",", skiprows=1).T
PLOT = (0, 100, 0, 80)
ONE_CURVE = {"statistic": "variogram", "weighting": "homogeneous", "r_count": 9}
ONE_TEST = {**ONE_CURVE, "permutations": 39}

# matplotlib cannot parse this name as a formula, and would drop it from a legend. A browser would read it as a tag.
ODD = "_<b>$^$"
STUDY = f"""
replicates: 10
window: [0, 1, 0, 1]
keep_curves: true
parameters: {{effect: [0, 2, 4], r: [1, 2]}}
analysis: {{statistic: variogram, weighting: homogeneous, permutations: 19, r_count: 5, alpha: 0.1}}
variants: {{"{ODD}": {{}}, area: {{envelope: area}}}}
scenarios: [{{name: "{ODD}", process: {{type: poisson, points: 40}}, marks: "effect * x + normal(0, r)"}}]
"""
NAMED_KINDS = ["test", "one test", "subsets", "local", "comparison", "curves", "maps", "screen", "staged screen",
               "rates", "mean curves", "solutions", "replay"]
KINDS = [*NAMED_KINDS, "envelope", "pattern"]
TABLES = [kind for kind in KINDS if kind not in ("test", "one test", "subsets", "replay")]


@pytest.fixture(scope="module")
def result_of(tmp_path_factory):
    """Returns a function that makes a small result of each kind once. Wherever there is a name, it is ODD."""
    folder = tmp_path_factory.mktemp("study")
    study, out = folder / "study.yaml", folder / "study.h5"
    study.write_text(STUDY)
    marklab.run_study(study, out)
    stems = (X, Y, {ODD: DBH}, PLOT)
    image = np.arange(len(X)) % 8
    images = {"x": X, "y": Y, "dbh": DBH, "image": image, "arm": np.where(image < 4, ODD, "other")}
    noise = np.random.default_rng(1).normal(size=(40, len(X)))
    many = {ODD: X, **{f"noise{k}": values for k, values in enumerate(noise[:5])}}
    cell = {"effect": 2, "r": 1}
    makers = {"test": lambda: marklab.mark_test(*stems, permutations=39, r_count=9),
              "one test": lambda: marklab.mark_test(*stems, **ONE_TEST).tests[0],
              "subsets": lambda: marklab.mark_test(data=images, marks="dbh", window=PLOT, by="arm", **ONE_TEST),
              "local": lambda: marklab.local_test(X, Y, {ODD: X}, PLOT, **ONE_CURVE),
              "comparison": lambda: marklab.compare_groups(images, "dbh", PLOT, by="image", group="arm", **ONE_TEST),
              "curves": lambda: marklab.mark_curves(*stems, function="mark-correlation", **ONE_CURVE),
              "maps": lambda: marklab.mark_maps(*stems, cells=10),
              "envelope": lambda: marklab.envelope_test(np.arange(9), noise[0, :9], noise[1:, :9]),
              "screen": lambda: marklab.screen_marks(X, Y, many, control="noise0"),
              "staged screen": lambda: marklab.mark_test(X, Y, many, PLOT, screen=True, **ONE_CURVE),
              "rates": lambda: marklab.read_study(out),
              "mean curves": lambda: marklab.read_study(out, curves=True),
              "solutions": lambda: marklab.solve_study(study, "effect", (0, 30), folder / "solved.h5", replicates=100),
              "pattern": lambda: marklab.simulate_study(study, ODD, parameters=cell),
              "replay": lambda: marklab.replay_study(out, ODD, parameters=cell),
              "rates at 20%": lambda: marklab.read_study(out, alpha=0.2)}
    return functools.cache(lambda kind: makers[kind]())


@pytest.fixture
def pyplot():
    pytest.importorskip("matplotlib").use("agg")
    import matplotlib.pyplot
    yield matplotlib.pyplot
    matplotlib.pyplot.close("all")


@pytest.fixture
def without(monkeypatch):
    """Returns a function that makes a package impossible to import."""
    return lambda package: monkeypatch.setitem(sys.modules, package, None)


def in_legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_marklab_runs_a_test_without_importing_pandas_or_matplotlib():
    script = (f"import sys, marklab; marklab.mark_test(data={str(CONFIGS / 'stems.csv')!r}, window='bbox', r_count=5, "
              "simulations=19); sys.exit('pandas' in sys.modules or 'matplotlib' in sys.modules)")
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize("method, package", [("plot", "matplotlib"), ("to_pandas", "pandas")])
def test_a_missing_package_is_named(method, package, result_of, without):
    without(package)
    with pytest.raises(ImportError, match=f"marklab needs {package} .* pip install {package}"):
        getattr(result_of("test"), method)()


@pytest.mark.parametrize("kind", TABLES)
def test_a_table_is_a_dict_with_the_values_of_its_data_frame(kind, result_of):
    table = result_of(kind)
    assert isinstance(table, dict)
    pandas.testing.assert_frame_equal(table.to_pandas().astype(pandas.DataFrame(table).dtypes), pandas.DataFrame(table))


@pytest.mark.parametrize("kind, words", [
    ("test", "The pattern: 347 points"), ("subsets", "\nThe table, arm = other"), ("local", "use to_pandas()"),
    ("comparison", "The null hypothesis"), ("curves", "The pattern"), ("envelope", "envelope"), ("screen", "Rank"),
    ("staged screen", "Rank"), ("rates", "Power"), ("mean curves", "variogram"), ("solutions", "effect"),
    ("replay", "area")])
def test_a_result_prints_its_findings_in_words(kind, words, result_of):
    text = str(result_of(kind))
    assert words in text and "array(" not in text and not text.startswith("{")


def test_a_table_without_findings_prints_as_a_dict(result_of):
    assert str(result_of("maps")) == str(dict(result_of("maps")))


def test_a_screen_prints_the_call_that_suits_data_in_memory(result_of):
    assert result_of("screen").next_command in str(result_of("screen"))


def test_a_comparison_gives_one_row_for_each_test(result_of):
    table = result_of("comparison")
    assert table.to_pandas(curves=False)["p_value"].tolist() == [table["p_value"][0]]


def test_the_points_that_stand_out_can_choose_rows_of_a_data_frame(result_of):
    frame = result_of("local").to_pandas()
    found = frame[frame["stands_out"]]
    assert 0 < len(found) < len(X) and list(X[found["row"] - 1]) == list(found["x"])


def test_the_data_frame_of_subsets_has_a_row_for_each_test(result_of):
    results = result_of("subsets")
    assert results.to_pandas()[["group", "p_value"]].values.tolist() == [
        [group, result.tests[0].p_value] for group, result in results.items()]


def test_the_data_frame_of_curves_is_the_csv_of_the_program():
    csv = subprocess.check_output([os.environ["MARKLAB"], "test", CONFIGS / "stems.csv", "--mark", "dbh", "--window",
                                   "0,100,0,80", "--permutations", "39", "--r-count", "9", "--format", "csv"])
    found = marklab.mark_test(X, Y, {"dbh": DBH}, PLOT, permutations=39, r_count=9).to_pandas(curves=True)
    pandas.testing.assert_frame_equal(found, pandas.read_csv(io.BytesIO(csv)).fillna({"departure": ""}),
                                      check_dtype=False)


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_survives_pickling(kind, result_of, without):
    without("matplotlib")
    result = result_of(kind)
    restored = pickle.loads(pickle.dumps(result))
    assert type(restored) is type(result) and vars(restored).keys() == vars(result).keys()
    assert restored._repr_html_() == result._repr_html_()


@pytest.mark.parametrize("kind", KINDS)
def test_a_plot_has_labelled_axes_and_shows_names_as_they_are(kind, result_of, pyplot):
    axes = np.ravel(result_of(kind).plot())
    assert all(ax.get_xlabel() and ax.get_title() and ax.has_data() for ax in axes)
    picture = io.StringIO()
    with pyplot.rc_context({"svg.fonttype": "none"}):
        axes[0].figure.savefig(picture, format="svg")
    texts = re.findall(r"<text[^>]*>([^<]*)</text>", picture.getvalue())
    assert any("_&lt;b&gt;$^$" in text for text in texts) == (kind in NAMED_KINDS)


def test_a_chosen_test_is_drawn_on_the_given_axes(result_of, pyplot):
    result, ax = result_of("test"), pyplot.subplots()[1]
    assert result.plot(ax, statistic="variogram", weighting="homogeneous") is ax and len(pyplot.get_fignums()) == 1
    np.testing.assert_array_equal(ax.lines[0].get_xydata(), np.c_[result.tests[3].r, result.tests[3].observed])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Distance r", "Mark variogram") and "95% envelope" in in_legend(ax)


def test_too_few_axes_get_the_first_panels_and_a_warning(result_of, pyplot):
    axes = pyplot.subplots(1, 2)[1]
    with pytest.warns(UserWarning, match="4 panels, and there is room for only 2"):
        assert list(result_of("test").plot(axes)) == list(axes)


@pytest.mark.parametrize("kind, choice, message", [
    ("test", {"statistic": "isham"}, "The values are: 'correlation', 'variogram'"),
    ("curves", {"marks": "dbh"}, "The columns are: function, mark"),
    ("maps", {"layer": "mean"}, "The layers are: intensity"), ("maps", {"z": 1}, "these maps have none"),
    ("rates", {"along": "n"}, "which has: effect, r"), ("screen", {"top": 0}, "at least 1")])
def test_a_wrong_choice_of_panels_is_explained(kind, choice, message, result_of):
    with pytest.raises(ValueError, match=message):
        result_of(kind).plot(**choice)


def test_a_one_sided_envelope_reaches_the_edge_of_its_panel(pyplot):
    ax = marklab.mark_test(X, Y, DBH, PLOT, alternative="greater", **ONE_TEST).plot()
    assert ax.collections[0].get_paths()[0].vertices[:, 1].min() == pytest.approx(ax.get_ylim()[0])


def test_panels_that_share_an_axis_show_all_their_curves(result_of, pyplot):
    result = result_of("test")
    bottom, top = result.plot(pyplot.subplots(2, 2, sharey=True)[1])[0].get_ylim()
    assert all(bottom <= test.observed.min() and test.upper.max() <= top for test in result.tests)


def test_the_l_function_is_drawn_less_the_distance(pyplot):
    result = marklab.mark_test(X, Y, window=PLOT, simulations=19, r_count=9)
    np.testing.assert_array_equal(result.plot().lines[0].get_ydata(), result.tests[0].observed - result.tests[0].r)


def test_a_map_has_each_value_at_its_place_and_none_outside_the_window(pyplot):
    maps = marklab.mark_maps(X, Y, DBH, [(0, 0), (100, 0), (0, 80)], outside="drop", cells=10)
    image, = maps.plot(layer="intensity").images
    values, inside = image.get_array(), np.isfinite(maps["intensity"])
    assert image.origin == "lower" and image.get_extent()[::2] == pytest.approx([0, 0])
    assert values.count() == inside.sum() < values.size
    np.testing.assert_array_equal(values[(maps["y"][inside] // 10).astype(int), (maps["x"][inside] // 10).astype(int)],
                                  maps["intensity"][inside])


def test_a_map_of_a_box_is_the_nearest_slice(pyplot):
    maps = marklab.mark_maps(data=CONFIGS / "nuclei.csv", z="z", window="bbox", cells=8)
    shown = maps.plot(z=-5).images[0].get_array()
    np.testing.assert_array_equal(shown.ravel(), maps["intensity"][maps["z"] == maps["z"].min()])


def test_a_map_of_a_network_has_a_dot_for_each_place(pyplot):
    maps = marklab.mark_maps(data=CONFIGS / "street-trees.csv", network=CONFIGS / "streets.csv", cells=16)
    np.testing.assert_array_equal(maps.plot().collections[0].get_offsets(), np.c_[maps["x"], maps["y"]])


def test_a_screen_draws_its_best_marks_and_its_highest_control(result_of, pyplot):
    table = result_of("screen")
    ax, is_control = table.plot(top=3), table["control"] != ""
    assert [bar.get_width() for bar in ax.patches] == list(table["score"][~is_control][:3])
    assert ax.lines[-1].get_xdata()[0] == table["score"][is_control].max()


def test_the_screen_of_an_anndata_can_be_a_table_that_plots(pyplot):
    anndata = pytest.importorskip("anndata")
    data = anndata.AnnData(np.float32(np.c_[X, Y, DBH]), obsm={"spatial": np.c_[X, Y]})
    assert type(marklab.screen_marks(data)) is pandas.DataFrame
    assert marklab.screen_marks(data, as_frame=False).plot().get_xlabel() == "Score"


def test_power_is_drawn_in_per_cent_along_a_parameter(result_of, pyplot):
    rates = result_of("rates")
    ax = rates.plot(r=1, variant="area")
    kept = (rates["r"] == 1) & (rates["variant"] == "area")
    np.testing.assert_array_equal(ax.lines[0].get_xydata(), np.c_[rates["effect"], 100 * rates["rate"]][kept])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("effect", "Power (%)")


@pytest.mark.parametrize("kind, level", [("rates", 10), ("rates at 20%", 20)])
def test_the_line_of_the_level_is_where_the_rejections_were_counted(kind, level, result_of, pyplot):
    assert result_of(kind).plot(r=1).lines[-1].get_ydata()[0] == level


def test_a_parameter_named_r_is_not_taken_for_the_distance(result_of, pyplot):
    assert list(result_of("mean curves").plot(effect=0, r=2).lines[0].get_xdata()) == [0, 0.0625, 0.125, 0.1875, 0.25]


@pytest.mark.parametrize("kind", KINDS)
def test_without_matplotlib_a_notebook_shows_a_table_with_escaped_names(kind, result_of, without):
    without("matplotlib")
    page = result_of(kind)._repr_html_()
    assert "<table" in page and "<img" not in page and "<b>" not in page
    assert ("_&lt;b&gt;$^$" in page) == (kind in NAMED_KINDS)


@pytest.mark.parametrize("kind", ["one test", "screen"])
def test_a_notebook_gets_one_picture_and_no_open_figure(kind, result_of, pyplot):
    page = result_of(kind)._repr_html_()
    picture, = re.findall(r'src="data:image/png;base64,([^"]*)"', page)
    assert base64.b64decode(picture).startswith(b"\x89PNG") and "<b>" not in page and pyplot.get_fignums() == []


@pytest.mark.parametrize("analyse", [marklab.mark_test, marklab.local_test])
def test_a_notebook_lists_the_tests_that_failed(analyse, without):
    without("matplotlib")
    page = analyse(X, Y, {"dbh": DBH, "flat": 0 * DBH}, PLOT, **ONE_TEST)._repr_html_()
    assert "<td>flat</td>" in page.partition("could not be made")[2]


def test_a_notebook_says_what_it_leaves_out_of_many_marks(pyplot):
    marks = dict(enumerate(np.random.default_rng(1).normal(size=(31, len(X)))))
    page = marklab.mark_test(X, Y, marks, PLOT, **ONE_TEST)._repr_html_()
    assert "first 30 of 31 rows" in page and "first 12 of 31 panels" in page


def test_a_notebook_still_shows_a_table_that_has_lost_a_column():
    curves = marklab.mark_curves(X, Y, DBH, PLOT, **ONE_CURVE)
    del curves["statistic"]
    assert "<th>value</th>" in curves._repr_html_()
