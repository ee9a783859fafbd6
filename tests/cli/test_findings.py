"""The sentences of the findings: their distances, the smallest possible p-value, and weightings that disagree."""
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, as_json, marklab, refusal, write_table

STEMS = [ROOT / "configs/stems.csv", "--window=0,100,0,80"]
SQUARE = "--window=0,1,0,1"
SMALLEST = "the smallest possible with 99 permutations. More permutations could make it smaller."
DISAGREE = "The two weightings disagree about"


def printed(*words):
    return " ".join(marklab(*words).stdout.split())


def finding(start, *words):
    """The findings that contain this text, as one text."""
    return " ".join(sentence for sentence in as_json(*words)["findings"] if start in sentence)


def twins(gaps):
    """Far-apart pairs of points. The pairs with one of these gaps have large marks, and the others have small ones."""
    gap = np.repeat(np.arange(11), 12)
    x, y = 100.0 * np.array(np.divmod(np.arange(len(gap)), 12))
    marks = np.tile(np.where(np.isin(gap, gaps), 10, 1), 2)
    return ["test", write_table("twins.csv", {"x": np.r_[x, x + gap], "y": np.r_[y, y], "m": marks}), "--mark=m",
            "--window=-50,1200,-50,1200", "--statistic=r-mark", "--weighting=homogeneous", "--alternative=greater",
            "--r-max=10", "--r-count=11", "--smoothing-bandwidth=0.2", "--permutations=199"]


@pytest.mark.parametrize("gaps, words", [
    ([0], "near 0"), ([4], "near 4"), ([0, 1, 2], "up to 2"), ([3, 4], "from 3 to 4"),
    ([0, 1, 5, 8, 9], "up to 1, near 5 and from 8 to 9"),
    ([0, 3, 6, 9], "near 0, near 3 and in 2 stretches between 6 and 9")])
def test_distances_are_named_in_a_whole_sentence(gaps, words):
    assert f"pairs at distances {words} have larger marks than expected under random labelling." in printed(
        *twins(gaps))


def test_a_cumulative_curve_is_about_the_pairs_within_a_distance():
    assert "pairs within a distance r, for r up to " in printed(*twins([0, 1]), "--smoothing=cumulative")


def test_a_single_test_is_not_counted():
    assert as_json(*twins([4]))["findings"][0] == "The test rejects random labelling at the level 0.05."


def patchy(marks=1, effect=3):
    random = np.random.default_rng(1)
    x, y = random.random((2, 150))
    columns = {f"m{k}": 10 + effect * np.sin(6 * x) + random.normal(size=150) for k in range(marks)}
    return [write_table("patchy.csv", {"x": x, "y": y, **columns}), SQUARE, "--mark=m*", "--r-count=9"]


@pytest.mark.parametrize("command, marks, options", [
    ("test", 1, []), ("test", 3, []), ("test", 6, []), ("test", 6, ["--screen"]),
    ("local", 1, ["--smoothing=cumulative"])])
def test_the_smallest_p_value_is_told_once_in_the_text_and_in_the_report(command, marks, options):
    assert printed(command, *patchy(marks), *options, "--permutations=99", "--report=page.html").count(SMALLEST) == 1
    assert Path("page.html").read_text().count(SMALLEST) == 1


def test_a_p_value_above_the_smallest_gets_no_remark():
    result = as_json("test", *patchy(effect=0), "--permutations=99")
    assert min(test["p_value"] for test in result["tests"]) > 0.01 and "smallest" not in " ".join(result["findings"])


def test_the_smallest_p_value_of_a_staged_screen_is_that_of_its_last_stage():
    assert "0.0005 is the smallest possible with 1999 permutations" in printed(
        "test", *patchy(2), "--screen", "--permutations=1999")


def test_the_smallest_p_value_of_a_slide_counts_the_shuffles_of_all_marks():
    result = as_json("screen", ROOT / "configs/slide.csv", "--permutations=99")
    assert result["marks"][0]["p_value"] == pytest.approx(1 / (28 * 99 + 1))
    assert "0.00036 is the smallest possible with 99 permutations of each mark" in " ".join(result["findings"])
    assert f"share their permutations, so each mark is compared with {28 * 99} shuffled" in " ".join(result["findings"])


def test_the_smallest_p_value_of_given_curves_counts_those_curves():
    curves = {f"sim{k}": values for k, values in enumerate(np.random.default_rng(1).random((39, 8)))}
    table = write_table("curves.csv", {"r": range(8), "obs": [2] * 8, **curves})
    assert "smallest possible with 39 simulated curves" in printed("envelope", table)


def lattice_against_clusters(simulations):
    x, y = (np.array(np.divmod(np.arange(36), 6)) + np.random.default_rng(1).uniform(0.45, 0.55, (2, 36))) / 6
    return as_json("test", write_table("lattice.csv", {"x": x, "y": y}), SQUARE, "--null-model=thomas",
                   f"--simulations={simulations}", "--r-count=9")


def test_more_simulations_are_advised_while_the_second_stage_grows_with_them():
    assert "two-stage test could give with 39 simulations. More simulations could" in " ".join(
        lattice_against_clusters(39)["findings"])


def test_more_simulations_are_not_advised_once_the_second_stage_sets_the_limit():
    assert ("The p-value 0.0050 is the smallest possible, because the second stage of this test has 199 patterns."
            in lattice_against_clusters(299)["findings"])


def two_arms(subjects):
    random = np.random.default_rng(1)
    image = np.repeat(np.arange(subjects), 100)
    x, y = random.random((2, len(image)))
    marks = random.normal(size=len(x)) + 5 * (image % 2) * np.sin(6 * x)
    return ["compare", write_table("arms.csv", {"x": x, "y": y, "m": marks, "image": image, "arm": image % 2}), SQUARE,
            "--by=image", "--group=arm", "--mark=m", "--statistic=variogram", "--weighting=homogeneous", "--r-count=9",
            "--r-max=0.15"]


@pytest.mark.parametrize("subjects, options, words", [
    (16, ["--permutations=99"], f"0.0100 is {SMALLEST}"),
    # There are 70 ways to choose 4 of 8 subjects, and each ties with its mirror image.
    (8, [], "0.0286 is the smallest possible with these subjects. A smaller one needs more subjects"),
    (8, ["--alternative=less", "--reference=0"], "0.0143 is the smallest possible with these subjects"),
    # With this seed no permutation ties with the data. The p-value is then below 2 in 70, so more would not lower it.
    (8, ["--permutations=39", "--seed=4"], "0.0250 is the smallest possible with 39 permutations of these")])
def test_the_smallest_p_value_of_a_comparison_allows_for_few_subjects(subjects, options, words):
    assert words in finding("smallest", *two_arms(subjects), "--group-null=shuffle", *options)


def thicket(marks=1):
    """Most points stand in a small thicket, and those in the open have larger marks."""
    random = np.random.default_rng(1)
    x, y = np.c_[random.random((2, 150)), 0.75 + 0.2 * random.random((2, 300))]
    raised = 2 * (np.arange(450) < 150)
    columns = {f"m{k}": 10 + raised + random.normal(size=450) for k in range(marks)}
    return ["test", write_table("thicket.csv", {"x": x, "y": y, **columns}), SQUARE, "--mark=m*", "--r-max=0.1",
            "--statistic=r-mark", "--r-count=9", "--permutations=399", "--intensity-bandwidth=0.05"]


def test_weightings_that_point_to_opposite_sides_are_explained_as_a_finding():
    result = as_json(*thicket())
    assert [{run["side"] for run in test["departures"]} for test in result["tests"]] == [{"above"}, {"below"}]
    text, = (sentence for sentence in result["findings"] if DISAGREE in sentence)
    assert "the r-mark of 'm0'." in text and "opposite sides" in text and "When only" not in text
    assert not any("weighting" in warning for warning in result["warnings"])


def test_two_curves_that_disagree_are_both_named():
    assert "the r-mark of 'm0', and about the r-mark of 'm1'." in finding(DISAGREE, *thicket(marks=2))


def test_many_marks_get_one_explanation():
    text = printed(*thicket(marks=6))
    assert text.count(DISAGREE) == 1 and "and about 5 other curves" in text


def test_subsets_that_disagree_only_by_chance_get_no_remark():
    random = np.random.default_rng(1)
    x, y, marks = random.random((3, 1800))
    words = ["test", write_table("plots.csv", {"x": x**2, "y": y, "m": marks, "plot": np.arange(1800) // 60}), SQUARE,
             "--mark=m", "--by=plot", "--permutations=199", "--r-count=9"]
    assert any(DISAGREE in " ".join(plot["findings"]) for plot in as_json(*words))
    assert DISAGREE not in printed(*words)


def test_the_explanation_says_which_weighting_rejects():
    words = ["test", *STEMS, "--mark=dbh", "--null-model=trend", "--r-count=65"]
    inhomogeneous, homogeneous = (test["p_value"] for test in as_json(*words)["tests"])
    assert inhomogeneous < 0.02 and homogeneous > 0.1
    assert ("When only the inhomogeneous test rejects, the effect may lie mainly in the sparse parts, or that test may "
            "simply have more power.") in finding(DISAGREE, *words)


def test_weightings_that_agree_get_no_remark():
    assert "weighting" not in " ".join(as_json("test", *patchy(), "--statistic=variogram")["findings"])


def test_close_p_values_on_either_side_of_the_level_are_no_disagreement():
    words = ["test", *patchy(effect=0), "--statistic=variogram"]
    smaller, larger = sorted(test["p_value"] for test in as_json(*words)["tests"])
    assert smaller < larger < 2 * smaller
    text = finding("weighting", *words, f"--alpha={(smaller + larger) / 2}")
    assert "the two p-values are close" in text and DISAGREE not in text


def test_for_the_points_themselves_the_explanation_is_about_uneven_density():
    text = finding(DISAGREE, "test", *STEMS, "--weighting=inhomogeneous,homogeneous", "--intensity=model:x",
                   "--permutations=99", "--r-count=17")
    assert "uneven density may explain the departure" in text and "sparse" not in text


def test_for_the_j_function_the_explanation_does_not_place_the_effect():
    text = finding(DISAGREE, *thicket(), "--function=j-function")
    assert "sensitive to different effects" in text and "crowded" not in text


def test_for_a_local_test_the_explanation_is_about_a_points_neighbours():
    # The large marks are in a tight clump. Its intensity is so high that the inhomogeneous curves all but ignore it.
    random = np.random.default_rng(1)
    x, y = np.c_[random.random((2, 400)), 0.5 + 0.05 * random.random((2, 20))]
    in_clump = np.arange(420) >= 400
    table = write_table("clump.csv", {"x": x, "y": y, "m": 10 + 5 * in_clump + random.normal(size=420),
                                      "density": np.where(in_clump, 1e6, 400)})
    text = finding(DISAGREE, "local", table, SQUARE, "--mark=m", "--statistic=correlation", "--smoothing=cumulative",
                   "--intensity=column:density", "--r-min=0.1", "--r-max=0.15", "--r-count=9")
    assert "In a point's homogeneous curve all its neighbours count alike" in text and "When only" not in text


def test_for_a_comparison_the_explanation_is_about_the_groups_densities():
    # Both groups have independent points, but one group's points thin out from left to right.
    image = np.repeat(np.arange(16), 200)
    x, y = np.random.default_rng(1).random((2, len(image)))
    slope = image % 2
    x = np.where(slope, np.sqrt(1 + 24 * x) / 4 - 0.25, x)
    table = write_table("arms.csv", {"x": x, "y": y, "image": image, "arm": slope,
                                     "density": 200 * np.where(slope, (1 + 4 * x) / 3, 1)})
    text = finding(DISAGREE, "compare", table, SQUARE, "--by=image", "--group=arm", "--function=k-function",
                   "--intensity=column:density", "--r-count=9")
    assert "When only the homogeneous test rejects, the groups may differ only in how uneven their density is." in text


def test_the_report_of_shifts_is_not_titled_mark_correlation():
    x, y = np.random.default_rng(1).random((2, 80))
    marklab("test", write_table("trees.csv", {"x": x, "y": y, "kind": ["oak", "ash"] * 40}), SQUARE, "--mark=kind",
            "--statistic=k-cross:oak:ash", "--null-model=shift", "--permutations=39", "--report=page.html")
    assert "<title>Two types of points in trees.csv" in Path("page.html").read_text()


def test_a_list_of_null_models_has_commas():
    assert "csr, poisson, thomas or lgcp" in refusal("test", *STEMS, "--null-model=trend")


@pytest.mark.parametrize("model, name", [("trend", "trend-only"), ("autocorrelated", "autocorrelation-only")])
def test_the_verdict_names_the_null_model_as_a_model(model, name):
    verdict = as_json("test", *patchy(), f"--null-model={model}", "--permutations=39")["findings"][0]
    assert verdict.endswith(f" the {name} model at the level 0.05.")


def changing_spread():
    """The finding about a mark whose mean is the same everywhere, and whose spread grows from left to right."""
    random = np.random.default_rng(1)
    x, y = 0.99 * random.random((2, 200))
    # Each point has a close neighbour with the opposite deviation, so no smooth surface explains the marks.
    deviations = x**2 * random.normal(size=200)
    table = write_table("spread.csv", {"x": np.r_[x, x], "y": np.r_[y, y + 0.005],
                                       "m": 100 + np.r_[deviations, -deviations]})
    return finding("--null-model trend", "test", table, SQUARE, "--mark=m", "--statistic=variogram", "--r-count=9",
                   "--permutations=199")


def test_a_change_in_the_spread_is_not_called_patches():
    assert changing_spread().startswith("'m' varies more in some parts of the window than in others.")


def test_means_that_hardly_differ_are_left_out():
    text = changing_spread()
    assert text and "plain mean" not in text


@pytest.mark.parametrize("permutations, place", [(19, "warnings"), (999, "findings")])
def test_a_local_test_advises_once_on_its_permutations(permutations, place):
    effect = 0 if place == "warnings" else 3
    result = as_json("local", *patchy(effect=effect), f"--permutations={permutations}", "--smoothing=cumulative")
    advice, = (text for text in result["warnings"] + result["findings"] if "--permutations" in text)
    assert advice in result[place] and advice.endswith("To detect a single point, use --permutations 2999.")
