"""What a study file can say, and what is refused."""
import io
import resource
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from support import ROOT, STUDY, as_json, as_rows, marklab, refusal, stems, summary, write, write_table

HEAD = STUDY[:STUDY.index("scenarios:")]


def run(text, *words):
    marklab("run", write("study.yaml", text), "--out", "out.h5", "--force", *words)
    return as_json("summary", "out.h5")["rates"]


def simulate(text, scenario, *words):
    printed = marklab("simulate", write("study.yaml", text), "--scenario", scenario, *words).stdout
    return np.loadtxt(io.StringIO(printed), delimiter=",", skiprows=1, usecols=(0, 1, 2)).T


@pytest.mark.parametrize("old, new, line, advice", [
    ("replicates", "replicats", 2, "Did you mean 'replicates'"),
    ("replicates: 20", "replicates: many", 2, "not a whole number"),
    ("replicates: 20", "replicates:\u00a020", 2, "no-break space"),
    ("name: small", "replicates: 5", 2, "given twice"),
    ("[0, 1, 0, 1]", "[0, 1, 1, 0]", 3, "Y0 < Y1"),
    ("r_count", "r_cont", 4, "Did you mean 'r_count'"),
    ("permutations: 39", "permutations: 9", 4, "Use at least 19"),
    ("60 * x", "60 x", 7, "Write products with *"),
    ("30 + 60", "30 - 60", 7, "negative"),
    ("30 + 60 * x", "30 / x", 7, "infinite"),
    ("30 + 60", "1e12 + 60", 7, "the limit is 2000000"),
    ("x + uniform(0, 1)", "[x, y]", 8, "joint mark"),
    ("x + uniform(0, 1)", "field", 8, "'field' is unknown here"),
    ("    null_marks", "\tnull_marks", 9, "tab"),
    ("name: clumps", "name: slope", 10, "Rename one"),
    ("exponential", "exponentail", 14, "Did you mean 'exponential'"),
    ("x + uniform(0, 1)", "! (x > 0.5)", 8, "for a tag"),
    ("x + uniform(0, 1)", "&a ! (x > 0.5)", 8, "for a tag"),
    ("x + uniform(0, 1)", "!(x > 0.5)", 8, "in quotes"),
    ("x + uniform(0, 1)", "!!x + y", 8, "in quotes"),
    ("x + uniform(0, 1)", "*x + y", 8, "not valid YAML"),
    ("field + normal(0, 0.5)", '"field', 15, "never closed"),
    ("x + uniform(0, 1)", "&a # c\n      ! x", 8, "for a tag"),
    ("normal(0, 0.5)", "x\n%% 2", 16, "drops a line"),
    ("r_count: 17", "r_count: 17, r-count: 9", 4, "given twice"),
    ("[0, 1, 0, 1]", "&w [*w]", 3, "within the value that its anchor"),
    ("[0, 1, 0, 1]", "bbox\nwindow_scale: 2", 3, "bbox and hull are in the points' units"),
    ("window: [0, 1, 0, 1]", "window_scale: 2", 3, "no window beside it"),
    ("name: small", "name: " + "[" * 100 + "]" * 100, 1, "20 deep")])
def test_a_bad_study_is_refused_before_any_work(old, new, line, advice):
    message = refusal("run", write("bad.yaml", STUDY.replace(old, new)), "--out", "out.h5")
    assert f"bad.yaml, line {line}:" in message and advice in message
    assert [path.name for path in Path().iterdir()] == ["bad.yaml"]


@pytest.mark.parametrize("text", [
    ",", "{name: a},\n" + STUDY, '"x","y"\n1,2\n', "x,y\n1,2\n", "[" * 1_000_000, "- " * 500_000, "? " * 500_000,
    "a: [" + "1," * 500_000 + "]", "a" * 100_000 + ": [" + "1," * 100_000 + "]",
    "k0: &k0 [1, 1]\n" + "".join(f"k{k + 1}: &k{k + 1} [*k{k}, *k{k}, *k{k}, *k{k}]\n" for k in range(40))],
    ids=lambda text: text[:8])
def test_any_file_gives_a_quick_error_within_little_memory(text):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))

    assert "bad.yaml, line" in refusal("run", write("bad.yaml", text), "--threads", 1, preexec_fn=cap, timeout=60)


@pytest.mark.parametrize("marks, warning", [
    ("x # + 2 * y", "is a comment, so the value is 'x'"), ("x +\n      y #* 2", "so the value is 'x + y'"),
    ("&y - x", "not valid"), ("&y -x", "for an anchor"), ("x  # - in metres", ""), ("x  # The slope", ""),
    ('"x" # + y', ""), ('"! (x > 0.5)"', ""), ("!!str x", "")])
def test_yaml_syntax_changes_no_formula_without_a_word(marks, warning):
    study = write("study.yaml", STUDY.replace("x + uniform(0, 1)", marks))
    said = marklab("simulate", study, "--scenario", "slope", status=2 if warning == "not valid" else 0).stderr
    assert warning in said and bool(said) == bool(warning)


@pytest.mark.parametrize("values, warning", [
    ("[0,5, 1,25]", "so there are 4"), ("[0.5 -1]", "one value"), ("\n    - 1\n      - 3", "one value"),
    ("[1,2,3]", ""), ("[1, 1 / 3]", "")])
def test_a_list_of_parameters_that_may_be_misread_gets_a_warning(values, warning):
    said = marklab("run", write("study.yaml", f"{STUDY}parameters:\n  n: {values}"), "--out", "out.h5",
                   "--replicates", 1).stderr
    assert warning in said and bool(said) == bool(warning)


TYPED = HEAD.replace("[0, 1, 0, 1]", "bbox").replace(", statistic: variogram", "") + """scenarios:
  - {name: mine, process: {type: fixed, file: stems.csv}, marks: kind}
"""


def test_a_text_column_is_categories_and_never_a_number():
    columns = {**stems(), "kind": ["oak", "ash", "elm"] * 20}
    write_table("stems.csv", columns)
    rates = run(TYPED)
    assert rates[0]["statistic"] == "equality"
    assert marklab("simulate", "study.yaml", "--scenario", "mine").stdout.endswith(",elm\n")
    write_table("stems.csv", {name: values[::-1] for name, values in columns.items()})
    assert run(TYPED) == rates
    assert run(TYPED.replace("r_count: 17", "statistic: 'connection:oak:ash'"))[0]["replicates"] == 20
    for old, new in (("marks: kind", "marks: 2 * kind"), ("r_count: 17", "statistic: variogram"),
                     ("r_count: 17", "intensity: 'column:kind'"), ("marks: kind", "columns: {k: kind}, marks: -k")):
        assert "holds text, such as 'elm'" in refusal("run", write("study.yaml", TYPED.replace(old, new)))
    assert "no category '1'" in refusal("run", write("study.yaml", TYPED.replace("r_count: 17",
                                                                                 "statistic: 'connection:1:2'")))


def test_a_study_that_the_first_release_misread_is_replayed_as_computed_and_not_extended():
    stored = ROOT / "tests/data/misread.h5"
    with h5py.File(stored) as file:
        write("study.yaml", file["study/text"][()])
        write("stems.csv", file["study/data/1"][:].tobytes())
    for scenario in ("tag", "text"):
        said = marklab("replay", stored, "--scenario", scenario).stderr
        assert "misread it" in said and "differs" not in said
    marklab("report", stored, "--out", "report.html")
    assert "for a tag" in refusal("run", "study.yaml", "--out", shutil.copy(stored, "more.h5"), "--replicates", 9)


@pytest.mark.parametrize("words", [[], ["--dry-run"]])
def test_a_dry_run_refuses_what_a_run_refuses(words):
    hopeless = HEAD + "scenarios: [{name: a, process: {type: poisson, intensity: 50}, marks: 1}]"
    assert "(40 of 40): the mark is constant" in refusal("run", write("hopeless.yaml", hopeless), *words)
    run(STUDY)
    assert "seed was '1'" in refusal("run", "study.yaml", "--out", "out.h5", "--seed", 2, *words)
    assert "folder that exists" in refusal("run", "study.yaml", "--out", "absent/out.h5", *words)
    marklab("run", "study.yaml", "--out", "out.h5", "--seed", 2, "--force", *words)


def test_a_dry_run_tells_what_is_done_and_where_tests_fail():
    run(STUDY.replace("field + normal(0, 0.5)", "1"))
    text = " ".join(marklab("run", "study.yaml", "--out", "out.h5", "--replicates", 30, "--dry-run").stdout.split())
    assert "already holds 40 of" in text and "In clumps, every test that was tried failed: the mark is const" in text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_on_windows_gives_the_same_rates(encoding):
    text = STUDY.replace("slope", "côte")
    assert run(text.replace("\n", "\r\n").encode(encoding)) == run(text)


@pytest.mark.parametrize("study", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.stem)
def test_the_ready_studies_run(study):
    marklab("run", study, "--out", "out.h5", "--replicates", "1")
    assert {row["replicates"] for row in as_rows("summary", "out.h5")} == {"1"}


def test_the_example_stem_map_is_what_its_study_draws():
    stored = np.loadtxt(ROOT / "configs/stems.csv", delimiter=",", skiprows=1).T
    assert simulate((ROOT / "configs/stems.yaml").read_text(), "stand") == pytest.approx(stored, abs=0.051)


def test_the_example_slide_is_what_its_study_draws():
    stored = np.genfromtxt(ROOT / "configs/slide.csv", delimiter=",", names=True)  # This drops the hyphens of names.
    printed = marklab("simulate", ROOT / "configs/slide.yaml", "--scenario", "slide").stdout
    drawn = np.genfromtxt(io.StringIO(printed), delimiter=",", names=True)
    for name in stored.dtype.names:
        assert drawn[name] == pytest.approx(stored[name], abs=0.051), name


def test_variants_share_patterns_and_permutations_and_the_difference_is_paired():
    rates = run(STUDY + "variants: {one: {}, two: {}, oracle: {intensity: known}}")
    one, two, oracle = ([{key: value for key, value in rate.items() if not key.startswith(("variant", "versus"))}
                         for rate in rates if rate["variant"] == name] for name in ("one", "two", "oracle"))
    assert one == two and one != oracle and one[1::2] == oracle[1::2]
    gains = []
    for replicate in range(1, 21):
        tests = as_json("replay", "out.h5", "--scenario=slope", "--replicate", replicate, "--variant=one")["tests"]
        gains.append(tests[0]["rejected"] - tests[1]["rejected"])
    assert (one[0]["difference"], one[0]["difference_se"]) == pytest.approx((np.mean(gains), np.std(gains) / 20**0.5))


def test_parameters_are_crossed_and_a_cell_depends_on_its_own_values_alone():
    text = STUDY.replace("30 + 60", "n + 60").replace("r_count: 17", "r_count: 17, r_max: reach / 2")
    wide = run(text + "parameters: {n: [20, 40, 400], reach: [0.3, 0.5]}")
    assert len(wide) == 6 * 6
    choice = ["--parameter", "n=400", "--parameter", "reach=0.3"]
    replayed = as_json("replay", "out.h5", "--scenario", "slope", *choice)
    assert replayed["tests"][0]["r"][-1] == 0.15
    assert replayed["points"] == simulate(Path("study.yaml").read_text(), "slope", *choice).shape[1] > 300
    assert "--parameter NAME=VALUE" in refusal("simulate", "study.yaml", "--scenario", "slope")
    assert all(rate in wide for rate in run(text + "parameters: {reach: [0.5], n: [40]}"))


def test_no_default_in_a_study_changes_with_the_number_of_points():
    run(STUDY.replace("30 + 60 * x", "6000"), "--replicates", "1")
    assert as_json("replay", "out.h5", "--scenario", "slope")["tests"][0]["r"][-1] == 0.25


def test_a_replicate_that_cannot_be_tested_is_shown_and_not_counted():
    rate = run(STUDY.replace("30 + 60 * x", "3"))[0]
    assert rate["failed"] == sum(rate["failures"].values()) > 0 and rate["failed"] + rate["replicates"] == 20
    assert rate["rate"] == rate["rejected"] / rate["replicates"]
    assert f"({rate['failed']} failed)" in marklab("summary", "out.h5").stdout


def test_marks_can_use_the_intensity_the_neighbours_and_fields():
    def draw(marks):
        return simulate(HEAD + f"""scenarios:
          - name: a
            process: {{type: thomas, intensity: 100 + 200 * x, parents: 20, scale: 0.03}}
            fields: {{soil: {{model: matern, variance: 1, scale: 0.2, smoothness: 2.5}}}}
            marks: {marks}""", "a")

    x, y, intensity = draw("intensity")
    gaps = np.hypot(x - x[:, None], y - y[:, None]) + np.diag(np.full(len(x), np.inf))
    assert intensity == pytest.approx(100 + 200 * x)
    assert draw("nn_distance")[2] == pytest.approx(gaps.min(0))
    soil = draw("soil")[2]
    assert np.corrcoef(soil, soil[gaps.argmin(0)])[0, 1] > 0.9


def test_fixed_locations_come_from_a_file_beside_the_study():
    Path("site").mkdir()
    write_table("site/stems.csv", stems())
    write("site/plot.wkt", "POLYGON ((0 0, 10 0, 12 5, 10 10, 0 10))")
    write("site/study.yaml", HEAD.replace("[0, 1, 0, 1]", "plot.wkt") + """scenarios:
      - {name: mine, process: {type: fixed, file: stems.csv}, marks: 2 * dbh}""")
    printed = marklab("simulate", "site/study.yaml", "--scenario", "mine", "--replicate", "3").stdout
    assert np.loadtxt(io.StringIO(printed), delimiter=",", skiprows=1).T[:3] / [[1], [1], [2]] == pytest.approx(
        np.array(list(stems().values())))
    marklab("run", "site/study.yaml", "--out", "out.h5")
    write_table("site/stems.csv", stems(seed=2))
    assert "stems.csv (contents) changed" in refusal("run", "site/study.yaml", "--out", "out.h5")
    assert as_json("replay", "out.h5", "--scenario", "mine")["points"] == 60
    write("site/study.yaml", Path("site/study.yaml").read_text() + "\nparameters: {dbh: [1]}")
    assert "both named 'dbh'" in refusal("run", "site/study.yaml", "--dry-run")


def test_null_marks_alone_give_the_same_type_i_error():
    expected = [rate for rate in run(STUDY) if rate["measure"] == "type-i-error"]
    assert run(STUDY.replace("    marks: x + uniform(0, 1)\n", ""))[:2] == expected


def test_a_precision_sets_the_replicates():
    rates = run(STUDY.replace("replicates: 20", "precision: 0.08"))
    assert rates[0]["replicates"] == 40 and max(rate["mc_se"] for rate in rates) <= 0.08


def test_a_dry_run_lists_the_design_and_writes_nothing():
    text = marklab("run", write("study.yaml", STUDY), "--out", "out.h5", "--dry-run").stdout
    assert all(words in text for words in ("slope", "clumps", "40 patterns and 120 tests", "Estimated time", "disk"))
    assert not Path("out.h5").exists()


def test_published_rates_are_compared():
    run(STUDY + "    published: {replicates: 1000, power: {inhomogeneous: 0, homogeneous: 0.6}}")
    assert [line.split(",")[-5:-3] for line in summary("out.h5").splitlines()[-2:]] == [["0", "0"], ["0.6", "1"]]
