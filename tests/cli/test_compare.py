"""Groups of patterns, as data and in studies."""
import itertools

import numpy as np
import pytest
from support import ROOT, as_json, as_rows, curve, marklab, refusal, require_level, write, write_table

SETTINGS = ["--window=0,1,0,1", "--mark=m", "--statistic=variogram", "--weighting=homogeneous", "--r-count=5"]
UNITS = ["--by=image", "--group=arm", "--subject=patient"]


def images(arms, effect=0):
    """Two images for each letter of `arms`, which is its patient's group."""
    random = np.random.default_rng(1)
    patient = np.repeat(np.arange(len(arms)), 120)
    x, y = random.random((2, len(patient)))
    arm = np.array(list(arms))[patient]
    return {"x": x, "y": y, "m": random.normal(size=len(x)) + effect * (arm == "b") * np.sin(9 * x), "arm": arm,
            "patient": patient, "image": np.arange(len(x)) // 60, "pair": patient // 2}


def test_the_test_is_the_exact_one_of_welchs_t_on_the_subjects_mean_curves():
    data = write_table("cells.csv", images("abababb", 1))
    result = as_json("compare", data, *SETTINGS, *UNITS, "--group-null=shuffle")
    shared = [f"--{name.replace('_', '-')}={result['settings'][name]}" for name in ("r_max", "smoothing_bandwidth")]
    each = as_json("test", data, *SETTINGS, *shared, "--by=image", "--permutations=19")
    subjects = np.array([image["tests"][0]["observed"] for image in each]).reshape(7, 2, 5).mean(1)

    def welch(first):
        a, b = subjects[list(first)], np.delete(subjects, first, 0)
        return (a.mean(0) - b.mean(0)) / np.sqrt(a.var(0, ddof=1) / len(a) + b.var(0, ddof=1) / len(b))

    test, assignments = result["tests"][0], list(itertools.combinations(range(7), 3))
    assert curve(test["observed"]) == pytest.approx(welch((0, 2, 4)), rel=1e-4)
    ranks = np.array([welch(first) for first in assignments]).argsort(0).argsort(0)
    extremes = [sorted(np.minimum(own, 34 - own)) for own in ranks]
    observed = extremes[assignments.index((0, 2, 4))]
    assert test["p_value"] == pytest.approx(np.mean([own <= observed for own in extremes]))
    assert (test["assignments"], test["exhaustive"]) == (35, True)
    assert result["groups"] == [{"name": "a", "subjects": 3, "patterns": 6, "typical_points": 60},
                                {"name": "b", "subjects": 4, "patterns": 8, "typical_points": 60}]


def test_random_signs_give_the_direct_enumeration():
    """Curves of the points alone, from so many pairs, have too little skewness for its allowance to change a rank."""
    test = as_json("compare", write_table("cells.csv", images("abababb")), "--window=0,1,0,1", *UNITS, "--r-count=5",
                   "--function=pair-correlation", "--weighting=homogeneous")["tests"][0]
    curves = np.array([subject["curve"][1:] for subject in test["subjects"]])
    groups = [np.array([subject["group"] == name for subject in test["subjects"]]) for name in "ab"]

    def errors(values):
        return [values[group].var(0, ddof=1) / group.sum() for group in groups]

    weights = [1 / (error / curves.var(0, ddof=1)).mean() for error in errors(curves)]
    deviations = curves - np.average([curves[group].mean(0) for group in groups], 0, weights)
    resamples = [np.array(signs)[:, None] * deviations for signs in itertools.product((1, -1), repeat=7)]
    welch = np.array([(each[groups[0]].mean(0) - each[groups[1]].mean(0)) / np.sqrt(sum(errors(each)))
                      for each in resamples])
    assert curve(test["observed"][1:]) == pytest.approx(welch[0], rel=1e-4)
    extremes = [sorted(np.minimum(own, 127 - own)) for own in welch.argsort(0).argsort(0)]
    assert test["p_value"] == pytest.approx(np.mean([own <= extremes[0] for own in extremes]))
    assert (test["assignments"], test["exhaustive"]) == (128, True)


def test_groups_of_unequal_precision_are_shown_and_get_a_warning_only_if_they_are_shuffled():
    table = images("ab" * 6)
    kept = (table["arm"] == "a") | (np.arange(len(table["x"])) % 2 == 0)
    table["batch"] = table["patient"] // 4
    words = ["compare", write_table("cells.csv", {name: column[kept] for name, column in table.items()}), *SETTINGS,
             *UNITS]
    done = marklab(*words)
    assert "of typically 60 points), 'b' (6 subjects, 12 patterns of typically 30" in " ".join(done.stdout.split())
    assert done.stderr == marklab(*words, "--block=pair").stderr == ""
    for option in ("--group-null=shuffle", "--block=batch"):
        assert "noisier" in marklab(*words, option).stderr
    points_alone = [*words[:2], *UNITS, "--function=k-function", "--weighting=homogeneous"]
    assert "fitted to the points" in marklab(*points_alone, "--window=bbox").stderr
    assert marklab(*points_alone, SETTINGS[0]).stderr == marklab(*words[:2], "--window=bbox", *words[3:]).stderr == ""
    assert "--group-null has no effect" in marklab(*words, "--block=pair", "--group-null=signs").stderr


def test_inhomogeneous_k_of_unequal_groups_gets_a_warning_unless_they_share_a_bandwidth():
    table = images("ab" * 4)
    kept = (table["arm"] == "a") | (np.arange(len(table["x"])) % 3 == 0)
    words = ["compare", write_table("cells.csv", {name: column[kept] for name, column in table.items()}), SETTINGS[0],
             *UNITS, "--function=k-function", "--r-count=5"]
    assert "its own bandwidth" in marklab(*words).stderr
    assert marklab(*words, "--intensity-bandwidth=0.3", "--normalisation=global").stderr == ""


def test_scenarios_that_ask_the_same_question_share_a_sentence():
    scenario = "groups: {a: {}, b: {}}, subjects: 6, process: {type: poisson, points: 30}, marks: x"
    study = write("study.yaml", f"""window: [0, 1, 0, 1]
replicates: 1
analysis: {{permutations: 39, r_count: 5}}
scenarios: [{{name: one, {scenario}}}, {{name: two, {scenario}}}]""")
    assert "In 'one' and 'two', the tests ask whether" in " ".join(marklab("run", study).stdout.split())


def test_the_reference_gives_one_direction_on_data_and_in_a_study():
    study = """window: [0, 1, 0, 1]
replicates: 5
analysis: {statistic: variogram, weighting: homogeneous, permutations: 99, r_count: 5, alternative: less%s}
scenarios:
  - {name: trial, groups: {treated: {shift: 3}, control: {shift: 0}}, subjects: 6,
     process: {type: poisson, points: 60}, marks: "shift * x + normal(0, 0.3)"}"""
    data = write("data.csv", marklab("simulate", write("study.yaml", study % ""), "--scenario=trial").stdout)
    words = ["compare", data, *SETTINGS[:1], "--mark=mark", *SETTINGS[2:], "--by=pattern", "--group=group",
             "--alternative=less"]
    for reference, other, rate in (("control", "treated", 1), ("treated", "control", 0)):
        question = f"whether the curve of '{other}' lies below that of '{reference}'"
        result = as_json(*words, "--reference", reference)
        assert question in result["hypothesis"] and result["tests"][0]["rejected"] == rate and not result["warnings"]
        done = marklab("run", write("study.yaml", study % f", reference: {reference}"), "--out=out.h5", "--force")
        assert question in " ".join(done.stdout.split()) and done.stderr == ""
        assert as_json("summary", "out.h5")["rates"][0]["rate"] == rate
        assert question in " ".join(marklab("replay", "out.h5", "--scenario=trial").stdout.split())
    assert "--reference" in marklab(*words).stderr
    assert "reference: control" in marklab("run", write("study.yaml", study % ""), "--dry-run").stderr
    assert "not one of the groups" in refusal(*words, "--reference=sham")
    assert "line 3: reference" in refusal("run", write("study.yaml", study % ", reference: sham"))


@pytest.mark.parametrize("share, is_warned", [(0.35, True), (0.2, False)])
def test_a_connection_gets_a_warning_if_the_shares_differ(share, is_warned):
    table = images("ab" * 8)
    chances = np.where(table["arm"] == "a", 0.2, share)
    table["m"] = np.where(np.random.default_rng(2).random(len(chances)) < chances, "T", "B")
    words = ["compare", write_table("cells.csv", table), *SETTINGS[:2], *SETTINGS[3:], *UNITS]
    assert ("--statistic k-cross:T:B" in marklab(*words, "--statistic=connection:T:B").stderr) == is_warned
    assert marklab(*words, "--statistic=k-cross:T:B").stderr == ""


def test_a_difference_is_found_among_three_groups_whatever_the_threads():
    words = ["compare", write_table("cells.csv", images("abc" * 7, 3)), *SETTINGS, *UNITS]
    test = as_json(*words)["tests"][0]
    assert test["rejected"] and all("b" in run["groups"] for run in test["departures"]) and len(test["r"]) == 15
    assert as_rows(*words, "--threads=1") == as_rows(*words, "--threads=3")
    assert "the curve of 'a' is above that of 'b'" in " ".join(marklab(*words).stdout.split())


def test_a_subject_in_two_groups_must_be_a_block():
    words = ["compare", write_table("cells.csv", images("ab" * 6, 3)), *SETTINGS, *UNITS[:2], "--subject=pair"]
    assert "--block pair" in refusal(*words)
    test = as_json(*words, "--block=pair")["tests"][0]
    assert (test["assignments"], test["p_value"]) == (64, 2 / 64)
    assert "nothing to shuffle" in refusal(*words[:-1], "--subject=patient", "--block=patient")


@pytest.mark.parametrize("arms, effect, words, is_warned", [
    ("aaaabbbb", 3, [], True), ("aaaabbbb", 0, [], False), ("aaaabbbbbb", 3, [], False),
    ("aaaabbbb", 3, ["--group-null=shuffle"], False)])
def test_a_rejection_by_the_signs_of_two_small_groups_gets_a_warning(arms, effect, words, is_warned):
    result = as_json("compare", write_table("cells.csv", images(arms, effect)), *SETTINGS, *UNITS, *words)
    assert result["tests"][0]["rejected"] == (effect > 0)
    assert any("fewer than 5 subjects" in warning for warning in result["warnings"]) == is_warned


def test_a_pattern_without_a_curve_is_left_out_and_too_few_subjects_are_told():
    table = images("aabb")
    table["m"][table["image"] == 0] = 1
    table["image"][-1] = 99
    result = as_json("compare", write_table("cells.csv", table), *SETTINGS, *UNITS)
    assert [each["pattern"] for each in result["left_out"]] == ["image = 0", "image = 99"]
    assert [group["patterns"] for group in result["groups"]] == [3, 4]
    assert "too few subjects" in result["warnings"][-1] and not result["tests"][0]["rejected"]


def test_labels_that_do_not_fit_are_refused():
    data = write_table("cells.csv", images("aab"))
    assert "needs at least two" in refusal("compare", data, *SETTINGS, *UNITS)
    assert "has both '0' and '1'" in refusal("compare", data, *SETTINGS, "--by=pair", *UNITS[1:])
    assert "--seed" in refusal("compare", data, *SETTINGS, *UNITS, "--seed=one")
    assert "from 2 to 30 groups" in refusal("compare", data, *SETTINGS, *UNITS, "--where=arm=a")


def test_the_points_alone_can_be_compared():
    result = as_json("compare", write_table("cells.csv", images("ab" * 4)), "--window=0,1,0,1", *UNITS, "--r-count=5",
                     "--function=k-function")
    for test in result["tests"]:
        assert test["groups"][0]["mean"][-1] == pytest.approx(np.pi / 16, rel=0.1)


def test_subjects_hold_the_level_that_images_do_not():
    marklab("run", ROOT / "configs/groups.yaml", "--replicates", 80, "--out", "out.h5")
    rates = as_json("summary", "out.h5")["rates"]
    rates = [rate for rate in rates if not rate["statistic"].startswith("connection")]
    require_level([rate for rate in rates if rate["variant"] == "subjects"], 0.065)
    with pytest.raises(AssertionError):
        require_level([rate for rate in rates if rate["variant"] == "images"][:2], 0.065)
    assert all(rate["rate"] > 0.4 for rate in rates if rate["measure"] == "power")
    assert len(as_rows("replay", "out.h5", "--scenario=effect")) == 3
    marklab("report", "out.h5", "--out", "report.html")


def test_a_subjects_draws_are_shared_by_its_patterns_and_size_can_be_solved_for():
    study = write("study.yaml", """window: [0, 1, 0, 1, 0, 1]
parameters: {size: 3}
analysis: {statistic: variogram, weighting: homogeneous, permutations: 39, r_count: 3, r_max: 0.5}
scenarios:
  - name: trial
    groups: {a: {slope: 0}, b: {slope: 3}}
    subjects: size
    patterns: 2
    subject_draws: {density: "uniform(20, 60)"}
    process: {type: poisson, intensity: density}
    marks: slope * x + normal(0, 1)
""")
    rows = [line.split(",") for line in marklab("simulate", study, "--scenario=trial").stdout.split()]
    assert rows[0] == ["x", "y", "z", "mark", "group", "subject", "pattern", "density"]
    assert [len({tuple(row[k] for k in columns) for row in rows[1:]}) for columns in ([5], [6], [5, 7], [7])] == [
        6, 12, 6, 6]
    solved = as_rows("solve", study, "--for=size", "--between=3,25", "--replicates=100", "--out=out.h5")[0]
    assert 3 < float(solved["value"]) < 25
