"""What people read of a study: its tables, and the Methods and the plots of its report."""
import html
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import ROOT, STUDY, as_rows, marklab, stems, write, write_table

HEAD = "replicates: 10\nwindow: [0, 1, 0, 1]\n"
ONE = HEAD + """\
analysis: {permutations: 39, r_count: 9, %s}
scenarios:
  - {name: a, process: {type: poisson, points: 40}, %s}
"""
MARKS = "marks: 'x + uniform(0, 1)', null_marks: 'uniform(0, 1)'"
VARIANTS = HEAD + """\
parameters: {n: [30, 60]}
analysis: {permutations: 39, r_count: 9, statistic: "correlation,variogram,isham", weighting: homogeneous}
variants: {plain: {}, short: {r_max: 0.1}, rank: {envelope: integral}, ripley: {correction: ripley}}
scenarios:
  - {name: a, process: {type: poisson, points: n}, marks: "x + uniform(0, 1)"}
"""
GRID = HEAD + """\
parameters: {n: [30, 45, 60], effect: [0, 2]}
analysis: {permutations: 39, r_count: 9, statistic: variogram}
scenarios:
  - {name: a, process: {type: poisson, points: n}, marks: "effect * x + uniform(0, 1)"}
"""
WIDE = HEAD + """\
parameters: {individuals: [30, 40], competitiveness: [0, 2]}
analysis: {permutations: 39, r_count: 9, statistic: "correlation,variogram"}
variants: {the usual: {}, short range: {r_max: 0.1}, integral: {envelope: integral}, lenient: {alpha: 0.1}}
scenarios:
  - {name: a wet slope in the north, process: {type: poisson, points: individuals}, marks: "x + uniform(0, 1)"}
  - {name: a dry slope in the south, process: {type: poisson, points: individuals}, marks: "y + uniform(0, 1)"}
"""
GROUPS = ONE % ("statistic: variogram, weighting: homogeneous, group_null: shuffle",
                MARKS + ", groups: {p: {}, q: {}}, subjects: patients") + "parameters: {patients: [3, 6]}"
HOSTILE = "<img src=x> \\input{x} 5% & a_b|c"


def run(study, *words):
    return marklab("run", write("study.yaml", study), "--out", "out.h5", *words).stdout


def report(results="out.h5"):
    marklab("report", results, "--out", "report.html", "--figures", "figures")
    return Path("report.html").read_text()


def section(page, heading):
    """The text below a heading, up to the next heading of the same rank."""
    markup = re.search(rf"<h([23])>{heading}</h\1>(.*?)<h(2|\1)>", page, re.DOTALL)[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def methods(study, *words):
    run(study, *words)
    return section(report(), "Methods")


def markdown_tables(*words):
    """Maps each table's caption to its rows, which map the headings to the cells."""
    tables = {}
    text = marklab("summary", "out.h5", "--format", "markdown", *words).stdout
    for caption, body in re.findall(r"\*\*(.*)\*\*\n\n((?:\|.*\n)+)", text):
        names, _, *rows = (line[2:-2].split(" | ") for line in body.splitlines())
        tables[caption] = [dict(zip(names, row, strict=True)) for row in rows]
    return tables


def plot(pattern):
    return ElementTree.parse(next(Path("figures").glob(pattern))).getroot()


def texts(svg):
    return [text.text for text in svg.findall("{*}text")]


def test_the_methods_are_in_the_order_of_ademp():
    run(STUDY)
    headings = re.findall("<h3>(.*?)</h3>", report())
    assert headings[:5] == ["Aims", "How the data were generated", "Targets", "Analysis", "Performance measures"]


def test_the_methods_give_each_scenarios_process_and_marks():
    text = methods(STUDY)
    assert "'slope', the points came from a Poisson process with the intensity 30 + 60 * x" in text
    assert "per unit area) was log(50) plus a Gaussian random field with mean 0, variance 0.5" in text
    assert "For the type I error, a point's mark was given by uniform(0, 1)" in text


def test_the_methods_come_before_the_plots():
    run(GRID)
    page = report()
    assert page.index("<table") < page.index("<h2>Methods") < page.index("<svg")


def test_the_methods_say_once_what_the_scenarios_share():
    text = methods(STUDY)
    assert [text.count(words) for words in ("[0, 1] × [0, 1]", "39 permutations", "edge correction and")] == [1, 1, 1]


def test_the_methods_give_the_rule_for_a_bandwidth_that_each_pattern_chooses():
    text = methods(STUDY)
    assert "whose standard deviation was chosen by" in text and not re.search(r"\bnan\b|\d{6}", text)


def test_the_methods_say_what_each_variant_changes():
    text = methods(VARIANTS)
    assert re.search(r"'short' differed from 'plain' in 1 setting \(r_max = 0.1\)\. [^.]* from 0 to 0.1\.", text)
    assert text.count("Ripley's") == 1


def test_the_methods_say_that_a_variant_with_another_null_model_does_not_keep_the_first():
    text = methods(ONE % ("", MARKS) + "variants: {fitted: {null_model: trend}, plain: {}}")
    assert "It replaced the permutations of 'fitted' with" in text


def test_the_methods_follow_an_option_that_depends_on_a_parameter():
    text = methods(ONE % ("r_max: reach", MARKS) + "parameters: {reach: [0.1, 0.2]}")
    assert all(re.search(rf"'a' \(reach = {reach}\), [^.]* from 0 to {reach}\.", text) for reach in (0.1, 0.2))


def test_the_methods_give_the_largest_error_of_the_csv():
    stated = re.search(r"largest in this study was ([\d.]+) percentage points", methods(STUDY))[1]
    assert float(stated) == pytest.approx(100 * max(float(row["mc_se"]) for row in as_rows("summary", "out.h5")), 0.05)


def test_the_methods_count_the_failed_tests():
    text = methods(STUDY.replace('"30 + 60 * x"', "3"))
    failed = sum(int(row["failed"]) for row in as_rows("summary", "out.h5"))
    assert failed > 0 and f"Of the 120 tests, {failed} could not be computed" in text


def test_the_methods_say_that_a_study_is_unfinished():
    assert "unfinished, and 20 of its 40 replicates are done" in methods(STUDY, "--shard", "1/2")


def test_the_methods_of_a_search_give_its_range_and_not_the_files_values():
    marklab("solve", write("study.yaml", VARIANTS), "--for=n", "--between=20,25", "--replicates=100", "--out=out.h5")
    text = section(report(), "Methods")
    assert "'n' took up to 6 values from 20 to 25" in text and "30 and 60" not in text and "unfinished" not in text


@pytest.mark.parametrize("options, scenario, said, unsaid", [
    ("weighting: homogeneous", MARKS, "random labelling", "intensity was estimated"),
    ("null_model: trend", MARKS, "Freedman and Lane", "random labelling"),
    ("null_model: autocorrelated, against: b", MARKS + ", columns: {b: y}", "second was always", "stayed in place"),
    ("null_model: 'matched:b'", MARKS + ", columns: {b: y}", "similar values of 'b'", "Freedman"),
    ("local: true, statistic: correlation", MARKS, "Benjamini and Hochberg", "Freedman"),
    ("joint: composition", "marks: [1 + x, 1 + y]", "the vector (1 + x; 1 + y)", "type I error"),
    ("null_model: csr", "", "a type I error wherever the process satisfies", "mark was"),
    ("statistic: variogram", MARKS + ", groups: {p: {}, q: {}}, subjects: 4", "same mean curve", "random labelling"),
    ("statistic: equality", "marks: {oak: 2, ash: x}", "2 for 'oak' and x for 'ash'", "type I error"),
])
def test_the_methods_tell_of_the_analysis_that_was_run(options, scenario, said, unsaid):
    text = methods(ONE % (options, scenario))
    assert said in text and unsaid not in text


def test_the_methods_count_the_assignments_of_few_subjects():
    text = methods(GROUPS)
    assert re.search(r"\(patients = 3\), Welch's t [^:]*? of all 20 assignments of the subjects\.", text)
    assert re.search(r"\(patients = 6\), Welch's t [^:]*? of 39 permutations of the subjects\.", text)


def test_the_methods_give_no_seed_for_the_resamples_of_a_replicate():
    assert "(seed" not in methods(GROUPS)


def test_the_methods_say_that_a_parameter_gave_the_number_of_subjects():
    assert "subjects in a group was the value of the parameter 'patients'" in methods(GROUPS)


def test_the_methods_tell_of_the_trend_once_and_without_the_study_files_keys():
    text = methods(ONE % ("null_model: trend", MARKS) + "  - {name: b, process: {type: poisson, points: 40}, marks: x}")
    assert text.count("treated the marks as continuous") == text.count("Freedman") == 1 and "null_marks" not in text


def test_the_methods_tell_apart_marks_whose_trends_have_different_families():
    text = methods(ONE % ("null_model: trend", "marks: 'x + uniform(0, 1)', null_marks: poisson(2)"))
    assert "the marks for the power as continuous" in text and "the marks for the type I error as counts" in text


def test_the_methods_of_a_screen_give_its_stages():
    text = methods((ONE % ("screen: true", MARKS)).replace("39", "999"), "--replicates=1")
    assert "from up to 999 permutations" in text and "stopped after 199 permutations" in text


@pytest.mark.parametrize("process, said", [
    ("strauss, beta: 60, gamma: 0.5, distance: 0.05", "drawn approximately, by a Markov chain of births and deaths"),
    ("strauss, points: 40, gamma: 0.5, distance: 0.05", "drawn approximately, by the Metropolis algorithm"),
    ("matern-cluster, intensity: 50 + 50 * x, parents: 20, radius: 0.1", "removed independently at random"),
])
def test_the_methods_say_how_a_process_was_drawn(process, said):
    assert said in methods((ONE % ("", MARKS)).replace("poisson, points: 40", process), "--replicates=1")


def test_the_methods_say_that_each_subset_of_fixed_points_has_its_own_hull():
    columns = stems()
    write_table("stems.csv", {**columns, "plot": [k % 2 for k in range(len(columns["dbh"]))]})
    text = methods((ONE % ("", "marks: dbh")).replace("[0, 1, 0, 1]", "hull").replace(
        "poisson, points: 40", "fixed, file: stems.csv, by: plot"))
    assert "the convex hull of each subset's points" in text


@pytest.mark.parametrize("space, intensity, unit", [("network: streets.csv", 0.01, "length"),
                                                    ("window: [0, 1, 0, 1, 0, 1]", 50, "volume")])
def test_the_methods_give_the_unit_of_an_intensity(space, intensity, unit):
    shutil.copy(ROOT / "configs/streets.csv", ".")
    study = (ONE % ("", MARKS)).replace("window: [0, 1, 0, 1]", space).replace("points: 40", f"intensity: {intensity}")
    assert f"the intensity {intensity} (in points per unit {unit})" in methods(study, "--replicates=1")


def test_the_methods_of_curves_tell_of_no_test():
    text = methods((ROOT / "configs/examples/bias.yaml").read_text(), "--replicates=3")
    assert "taken to be pi * r^2" in text and "the bias is the mean minus" in text
    assert not re.search("reject|envelope|Wilson", text)


def test_the_methods_name_a_file_of_fixed_points():
    write_table("stems.csv", stems())
    text = methods((ONE % ("", "marks: dbh")).replace("[0, 1, 0, 1]", "hull").replace(
        "poisson, points: 40", "fixed, file: stems.csv"))
    assert "the convex hull of the points" in text and "those in the file 'stems.csv'" in text


def test_the_methods_name_a_network_and_a_box():
    shutil.copy(ROOT / "configs/streets.csv", ".")
    text = methods((ROOT / "configs/spaces.yaml").read_text(), "--replicates=1")
    assert "network of lines in the file 'streets.csv'" in text and "box [0, 200] × [0, 200] × [0, 60]" in text


@pytest.mark.parametrize("results", [ROOT / "tests/data/format-1.h5", ROOT / "tests/data/misread.h5",
                                     *sorted(ROOT.glob("tests/releases/*/studies/*.h5"))],
                         ids=lambda path: f"{path.parent.parent.name}-{path.stem}")
def test_an_earlier_releases_file_gets_whole_methods(results):
    for file in results.parent.glob(results.name + "*"):
        if file.is_file():
            shutil.copy(file, ".")
    text = section(report(results.name), "Methods")
    assert "pattern was summarised by" in text and "Targets" in text and not re.search(r"\bnan\b|[{}]", text)


def test_the_methods_name_the_scripts_of_a_process_and_of_a_test():
    shutil.copy(ROOT / "tests/releases/2d07d98/studies/scripts.h5", ".")
    text = section(report("scripts.h5"), "Methods")
    assert "drawn by the script 'rival.py'" in text and "'rival' was made by the script 'rival.py'" in text


def test_the_references_are_the_works_that_the_methods_cite():
    run(ONE % ("weighting: homogeneous", MARKS))
    page = report()
    listed = re.findall(r"<li>(\w+), .*?\((\d{4})\)", page)
    assert listed == [("Morris", "2019"), ("Myllymäki", "2017"), ("Wilson", "1927")]
    assert all(re.search(rf"{name}[^()]*\(?{year}", section(page, "Methods")) for name, year in listed)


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


def run_with_hostile_names():
    run((ONE % ("statistic: variogram", MARKS)).replace("name: a", "name: " + json.dumps(HOSTILE))
        + "variants: " + json.dumps({HOSTILE: {}, "other" + HOSTILE: {"r_max": 0.1}}))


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


def test_names_stay_text_in_the_report():
    run_with_hostile_names()
    page = report()
    assert "<img" not in page and HOSTILE in section(page, "Methods")


def test_the_axis_of_a_type_i_error_fits_the_rates_and_has_the_level():
    run(ONE % ("statistic: variogram", "null_marks: 'uniform(0, 1)'"), "--replicates=400")
    report()
    labels = texts(plot("*type-i-error.svg"))
    ticks = [float(label) for label in labels if re.fullmatch(r"[\d.]+", label)]
    assert "level 5%" in labels and min(ticks) <= 5 <= max(ticks) < 12


def test_long_labels_still_tell_the_rows_of_a_plot_apart():
    run(WIDE.replace("correlation,variogram", "variogram"))
    report()
    labels = " ".join(texts(plot("*-power.svg")))
    assert "…" not in labels and labels.count("short range") == labels.count("lenient") == 8


def test_the_axis_of_high_powers_leaves_out_the_low_ones():
    run(ONE % ("statistic: variogram", "marks: x"), "--replicates=50")
    report()
    assert min(float(label) for label in texts(plot("*power.svg")) if re.fullmatch(r"[\d.]+", label)) > 50


def test_the_legend_has_the_colour_dash_and_marker_of_each_line():
    run(GRID)
    report()
    elements = list(plot("01-01-power-a.svg"))
    # The frame of the axes is drawn after the data, and before the legend.
    frame = next(k for k, element in enumerate(elements)
                 if element.tag.endswith("rect") and element.get("fill") == "none")

    def series(part):
        """Each line's colour and dashes, with the marker that is drawn next to it."""
        lines = [(line.get("stroke"), line.get("stroke-dasharray")) for line in part
                 if line.get("stroke-width") == "1.5" and line.get("stroke") != "#777777"]
        markers = {marker.get("fill"): marker.tag for marker in part if not marker.tag.endswith("path")}
        return [(colour, dashes, markers[colour]) for colour, dashes in lines]

    assert series(elements[:frame]) == series(elements[frame:]) and len(set(series(elements[frame:]))) == 4


def test_a_heat_map_has_the_rate_of_each_combination_of_parameters():
    run(GRID)
    report()
    tips = [title.text.split("%")[0] for title in plot("*map-of-the-power-a-homogeneous.svg").findall(".//{*}title")]
    assert sorted(tips) == sorted(f"n = {row['n']}, effect = {row['effect']}: {100 * float(row['rate']):.1f}"
                                  for row in as_rows("summary", "out.h5") if row["weighting"] == "homogeneous")
