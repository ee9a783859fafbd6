"""The tables of a study, in a terminal, in Markdown and in LaTeX."""
import json
import re
import shutil

import pytest
from study_examples import MARKS, ONE, VARIANTS, WIDE, run, run_with_hostile_names
from support import ROOT, as_rows, marklab


def markdown_tables(*words):
    """Maps each table's caption to its rows, which map the headings to the cells."""
    tables = {}
    text = marklab("summary", "out.h5", "--format", "markdown", *words).stdout
    for caption, body in re.findall(r"\*\*(.*)\*\*\n\n((?:\|.*\n)+)", text):
        names, _, *rows = (line[2:-2].split(" | ") for line in body.splitlines())
        tables[caption] = [dict(zip(names, row, strict=True)) for row in rows]
    return tables


def test_variants_stand_side_by_side_with_the_rates_of_the_csv():
    run(VARIANTS)
    table = markdown_tables()["Power (%), with the homogeneous weighting"]
    assert len(table) == 2 * 3
    for rate in as_rows("summary", "out.h5"):
        row, = (row for row in table if (row["n"], row["Statistic"]) == (rate["n"], rate["statistic"]))
        assert float(row[rate["variant"]].split()[0]) == pytest.approx(100 * float(rate["rate"]))


def test_long_labels_move_into_the_captions_and_leave_the_variants_side_by_side():
    run(WIDE)
    found = {}
    for caption, rows in markdown_tables().items():
        for row in rows if caption.startswith("Power") else []:
            labels = {name.capitalize(): label for name, label in re.findall(r"(\w+) '(.*?)'", caption)} | row
            cell = [labels[name] for name in ("Scenario", "Statistic", "individuals", "competitiveness")]
            rates = {name: float(text.split()[0]) for name, text in row.items() if name.endswith("hom.")}
            assert len(rates) == 4 and "Scenario" not in row
            found |= {(*cell, name): rate for name, rate in rates.items()}
    assert found == pytest.approx({
        (rate["scenario"], rate["statistic"], rate["individuals"], rate["competitiveness"],
         f"{rate['variant']}, {rate['weighting'].removesuffix('ogeneous')}."): 100 * float(rate["rate"])
        for rate in as_rows("summary", "out.h5")})


def test_latex_is_not_cut_to_the_width_of_a_terminal():
    run(WIDE)
    latex = marklab("summary", "out.h5", "--format", "latex").stdout
    power = latex[:latex.index("Difference in power")]
    assert power.count("begin{tabular}") == power.count("the usual & short range & integral & lenient") == 2


@pytest.mark.parametrize("study, said", [
    (ONE % ("", MARKS) + "variants: {a: {}, b: {alpha: 0.1}, c: {}}",
     "at the level 0.05 in the variants 'a' and 'c', and at 0.1 in the variant 'b'."),
    (ONE % ("", MARKS) + "  - {name: b, process: {type: poisson, points: 40}, marks: x, analysis: {alpha: 0.1}}",
     "at the level 0.05 in the scenario 'a', and at 0.1 in the scenario 'b'."),
    (ONE % ("alpha: level", MARKS) + "parameters: {level: [0.05, 0.1]}", "which is 0.05 or 0.1."),
], ids=["variant", "scenario", "parameter"])
def test_the_note_of_the_tables_names_each_level(study, said):
    assert said in " ".join(run(study).split())


def test_differences_have_a_table_of_their_own():
    run(VARIANTS)
    table, = (rows for caption, rows in markdown_tables("--versus=short").items()
              if caption.startswith("Difference in power from 'short'"))
    assert "short" not in table[0]
    for rate in (rate for rate in as_rows("summary", "out.h5", "--versus=short") if rate["versus"]):
        row, = (row for row in table if (row["n"], row["Statistic"]) == (rate["n"], rate["statistic"]))
        assert float(row[rate["variant"]].split()[0]) == pytest.approx(100 * float(rate["variant_difference"]))


def test_variants_with_one_statistic_each_share_a_row():
    run(ONE % ("", MARKS) + "variants: {c: {statistic: correlation}, v: {statistic: variogram}}")
    row, = markdown_tables()["Power (%)"]
    assert list(row) == ["Scenario", "c, inhom.", "v, inhom.", "c, hom.", "v, hom."]


def test_the_table_of_a_search_has_only_the_values_that_it_tried():
    printed = marklab("summary", shutil.copy(ROOT / "tests/releases/2d07d98/studies/solved.h5", "out.h5")).stdout
    tried = [row["effect"] for row in as_rows("summary", "out.h5") if row["replicates"] != "0"]
    assert re.findall(r"^slope +(\S+)", printed, re.MULTILINE) == tried and len(tried) < 65


def test_the_mean_curves_of_variants_are_neighbours_at_each_distance():
    printed = run((ROOT / "configs/examples/bias.yaml").read_text(), "--replicates=3")
    assert re.findall(r"^slope +(\S+)", printed, re.MULTILINE) == ["known", "included", "left-out"] * 3


def test_many_variants_fit_a_terminal():
    names = [f"variant-{k}" for k in range(14)]
    printed = run(ONE % ("statistic: variogram", MARKS) + "variants: " + json.dumps({name: {} for name in names}))
    assert max(map(len, printed.splitlines())) <= 100
    assert printed[:printed.index("Type I error")].split().count(names[-1]) == 2


def test_the_table_says_which_function_each_variant_tested():
    study = ONE % ("statistic: variogram", MARKS) + "variants: {m: {}, k: {function: k-function}}"
    printed = " ".join(run(study).split())
    assert "In the variant 'm', the tests use the mark correlation function and the null model" in printed
    assert "In the variant 'k', the tests use the mark-weighted K-function" in printed


def test_text_that_follows_the_latex_tables_starts_a_new_paragraph():
    run(VARIANTS)
    assert marklab("summary", "out.h5", "--format", "latex").stdout.endswith("\\par}\n")


def test_names_stay_text_in_latex():
    run_with_hostile_names()
    latex = marklab("summary", "out.h5", "--format", "latex").stdout
    escaped = r"\textless{}img src=x\textgreater{} \textbackslash{}input\{x\} 5\% \& a\_b\textbar{}c"
    assert f"from '{escaped}'" in latex and latex.count("input") == latex.count(escaped)


def test_names_stay_text_in_markdown():
    run_with_hostile_names()
    markdown = marklab("summary", "out.h5", "--format", "markdown").stdout
    assert markdown.count("input") == markdown.count(r"&lt;img src=x&gt; \\input{x} 5% &amp; a\_b\|c") > 0
