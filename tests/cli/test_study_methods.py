"""The Methods section of a study's report."""
import html
import re
import shutil

import pytest
from study_examples import GRID, GROUPS, HOSTILE, MARKS, ONE, VARIANTS, report, run, run_with_hostile_names
from support import ROOT, STUDY, as_rows, marklab, stems, write, write_table


def section(page, heading):
    """The text below a heading, up to the next heading of the same rank."""
    markup = re.search(rf"<h([23])>{heading}</h\1>(.*?)<h(2|\1)>", page, re.DOTALL)[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def methods(study, *words):
    run(study, *words)
    return section(report(), "Methods")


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


def test_names_stay_text_in_the_report():
    run_with_hostile_names()
    page = report()
    assert "<img" not in page and HOSTILE in section(page, "Methods")
