"""Every result says how it was made, and what it says is enough to make it again."""
import numpy as np
import pytest
from support import STUDY, as_json, marklab, write, write_table

WINDOW = "--window=0,10,0,8"
GROUPS = ["--by=image", "--group=arm"]


@pytest.fixture
def data():
    random = np.random.default_rng(1)
    image = np.arange(400) // 50
    return write_table("trees.csv", {"x": 10 * random.random(400), "y": 8 * random.random(400), "image": image,
                                     "arm": image % 2, "dbh": random.gamma(9, size=400),
                                     "kind": random.choice(["oak", "elm"], 400)})


def version():
    return marklab("--version").stdout.split()[1]


def as_words(settings):
    flags = [name for name, value in settings.items() if value == "true"]
    values = [f"{name}={value}" for name, value in settings.items() if value not in ("true", "false")]
    return ["--" + word.split("=")[0].replace("_", "-") + word[len(word.split("=")[0]):] for word in flags + values]


@pytest.mark.parametrize("command, columns, options", [
    ("test", ["--mark=dbh"], []),
    ("test", ["--mark=kind"], ["--statistic=k-cross:oak:elm"]),
    ("test", ["--mark=dbh"], ["--null-model=trend", "--intensity=voronoi", "--voronoi-repeats=3"]),
    ("test", ["--mark=dbh"], ["--weighting=homogeneous", "--leave-one-out", "--screen"]),
    ("local", ["--mark=dbh"], []),
    ("compare", ["--mark=dbh", *GROUPS], ["--reference=0"])])
def test_the_resolved_settings_give_the_same_result_without_a_warning(data, command, columns, options):
    first = as_json(command, data, WINDOW, *columns, *options, "--permutations=39", "--r-count=9", "--seed=3")
    assert first["version"] == version() and "auto" not in first["resolved"].values()
    again = as_json(command, data, WINDOW, *columns, *as_words(first["resolved"]), "--seed", first["seed"])
    assert again["tests"] == first["tests"] and again["resolved"] == first["resolved"]
    assert not any("no effect" in warning for warning in again["warnings"])


def test_the_resolved_settings_hold_only_the_choices_that_apply(data):
    resolved = as_json("curves", data, WINDOW, "--mark=dbh", "--weighting=homogeneous", "--r-count=9")["resolved"]
    assert resolved == {
        "statistic": "correlation,variogram", "function": "mark-correlation,pair-correlation,k-function",
        "weighting": "homogeneous", "correction": "translation,translation,translation", "r_max": "2", "r_count": "9",
        "smoothing": "gaussian,gaussian,cumulative", "smoothing_bandwidth": "nrd0"}


def test_maps_envelopes_and_studies_say_how_they_were_made(data):
    maps = as_json("maps", data, WINDOW, "--cells=4", "--seed=4")
    assert (maps["version"], maps["seed"], maps["resolved"]["intensity_bandwidth"]) == (version(), 4, "cvl")
    curves = write_table("curves.csv", {"r": [1, 2], "obs": [0, 1], **{f"s{k}": [k, -k] for k in range(1, 20)}})
    assert as_json("envelope", curves, "--envelope=mad")["resolved"]["envelope"] == "mad"
    assert f"marklab {version()}" in " ".join(marklab("envelope", curves).stdout.split())
    marklab("run", write("study.yaml", STUDY), "--out=study.h5", "--replicates=1", "--seed=6")
    study = as_json("summary", "study.h5")
    assert (study["version"], study["seed"], study["resolved"]["seed"]) == (version(), 6, 6)


@pytest.mark.parametrize("words", [["test"], ["local"], ["curves"], ["compare", *GROUPS]])
def test_the_text_names_the_version(data, words):
    text = marklab(words[0], data, WINDOW, "--mark=dbh", "--r-count=5", *words[1:]).stdout
    assert f"Settings: The analysis used marklab {version()}." in text
