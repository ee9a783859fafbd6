"""Two marks, joint marks and local tests, against direct sums."""
import json

import numpy as np
import pytest
from support import QUICK, ROOT, as_json, as_rows, curve, marklab, refusal, require_level, stems, write, write_table

PLAIN = ["--correction=none", "--r-max=3", "--smoothing-bandwidth=0.4", "--intensity=column:density", *QUICK]
SPACES = {"plane": ["--window=0,10,0,10"], "box": ["--window=0,10,0,10,0,2", "--z=z"], "line": ["--network=line.wkt"]}


@pytest.fixture(params=SPACES)
def case(request):
    """A table, its distances, and the words that name it."""
    random = np.random.default_rng(2)
    table = {name: np.array(values) for name, values in stems(50).items()}
    table.update(a=random.gamma(3, 1, 50), b=random.gamma(9, 2, 50), c=random.gamma(1, 1, 50),
                 z=random.random(50) * 2 * (request.param == "box"), density=1 + table["x"])
    table["y"] *= request.param != "line"
    write("line.wkt", "LINESTRING (0 0, 10 0)")
    places = np.column_stack([table[name] for name in "xyz"])
    distances = np.linalg.norm(places[:, None] - places, axis=2) + 99 * np.eye(50)
    return table, distances, [write_table("data.csv", table), *SPACES[request.param], *PLAIN]


def weights_of(case, test):
    """By distance, first point and second point."""
    table, distances, _ = case
    factors = 1 / table["density"] if test["weighting"] == "inhomogeneous" else np.ones(50)
    kernel = np.exp(-((distances - np.array(test["r"])[:, None, None]) / 0.4) ** 2 / 2)
    return kernel * (distances <= 3 + 1e-9) * np.outer(factors, factors)


def terms_of(statistic, a, b):
    """With their normaliser."""
    spreads = a.std(ddof=1), b.std(ddof=1)
    return {"shimatani": (np.outer(a - a.mean(), b - b.mean()), spreads[0] * spreads[1]),
            "correlation": (np.outer(a, b), a.mean() * b.mean()),
            "variogram": ((a[:, None] - b) ** 2 / 2, (np.dot(spreads, spreads) + (a.mean() - b.mean()) ** 2) / 2)
            }[statistic]


def check_curve(observed, expected):
    defined = ~np.isnan(curve(observed))
    assert defined.any() and np.abs(curve(observed) - expected)[defined].max() < 2e-5 * np.abs(expected).max()


def test_two_marks_give_the_direct_sum(case):
    table, _, words = case
    tests = as_json("test", *words, "--mark=a", "--against=b", "--against=c",
                    "--statistic=shimatani,correlation,variogram")["tests"]
    assert len(tests) == 12
    for test in tests:
        terms, normaliser = terms_of(test["statistic"], table[test["mark"]], table[test["against"]])
        weights = weights_of(case, test)
        check_curve(test["observed"], (weights * terms).sum((1, 2)) / weights.sum((1, 2)) / normaliser)


@pytest.mark.parametrize("options, transform", [
    (["--joint=vector", "--joint-at=0,1,4"], lambda parts: parts * np.sqrt([[0.5], [2], [1.5]])),
    (["--joint=standardised"], lambda parts: (parts - parts.mean(1, keepdims=True)) / parts.std(1, keepdims=True)),
    (["--joint=composition", "--pseudocount=1"], lambda parts: np.log(parts + 1) - np.log(parts + 1).mean(0))])
def test_joint_marks_give_the_direct_sum(case, options, transform):
    table, _, words = case
    tests = as_json("test", *words, "--mark=a", "--mark=b", "--mark=c", *options,
                    "--statistic=shimatani,correlation,variogram")["tests"]
    assert len(tests) == (4 if "standardised" in options[0] else 6)
    for test in tests:
        parts = transform(np.array([table[name] for name in "abc"]))
        terms, normaliser = map(sum, zip(*(terms_of(test["statistic"], part, part) for part in parts)))
        weights = weights_of(case, test)
        check_curve(test["observed"], (weights * terms).sum((1, 2)) / weights.sum((1, 2)) / normaliser)


@pytest.mark.parametrize("second", ["a", "b"])
def test_local_curves_give_the_direct_sum(case, second):
    table, _, words = case
    tests = as_json("local", *words, "--mark=a", *["--against=b"] * (second == "b"),
                    "--statistic=correlation,variogram,shimatani")["tests"]
    assert len(tests) > 285
    for test in tests[::7]:
        point = test["point"] - 1
        terms, normaliser = terms_of(test["statistic"], table["a"], table[second])
        terms = terms[point]
        if test["statistic"] == "variogram" or (test["statistic"], second) == ("correlation", "a"):
            normaliser = np.delete(terms, point).mean()
        weights = weights_of(case, test)[:, point]
        assert test["x"] == pytest.approx(table["x"][point])
        check_curve(test["observed"], weights @ terms / weights.sum(1) / normaliser)


def test_two_marks_with_means_of_opposite_signs_keep_the_sign_of_their_product(case):
    _, _, words = case
    plain, negated = (as_json("test", *words, f"--mark={mark}", "--against=b", "--statistic=correlation")["tests"][0]
                      for mark in ("a", "0-a"))
    check_curve(negated["observed"], -curve(plain["observed"]))
    check_curve(negated["upper"], -curve(plain["lower"]))


def test_a_large_patch_gets_a_warning_and_a_small_one_does_not():
    table = stems(300)
    x, y = np.array(table["x"]), np.array(table["y"])
    for side, is_warned in ((4.5, True), (1.8, False)):
        table["dbh"] = 10 + 6 * (np.maximum(x, y) < side) + np.random.default_rng(1).normal(size=300)
        done = marklab("local", write_table("stems.csv", table), "--window=0,10,0,10", "--mark=dbh", "--r-count=9",
                       "--statistic=correlation", "--weighting=homogeneous", "--r-max=1.5", "--smoothing=cumulative",
                       "--permutations=1999")
        assert "counts as above" in done.stdout and ("Ordinary points far from it" in done.stderr) == is_warned


def test_a_points_own_mark_never_lands_on_its_neighbour():
    table = {"x": range(8), "y": [1] * 8, "m": [1000, 1, 2, 3, 4, 5, 6, 7]}
    test = as_json("local", write_table("row.csv", table), "--window=0,7,0,2", "--mark=m", "--r-max=1.1", "--r-count=3",
                   "--statistic=correlation", "--weighting=homogeneous", "--smoothing=cumulative")["tests"][0]
    assert (test["lower"][2], test["upper"][2]) == pytest.approx((1 / 4, 7 / 4), rel=2e-5)
    assert test["central"][2] == pytest.approx(1, abs=0.06)


def test_a_hot_spot_stands_out_in_every_format():
    table = stems(300)
    hot = np.hypot(np.array(table["x"]) - 5, np.array(table["y"]) - 5) < 2.2
    table["dbh"] = 10 + 8 * hot + np.random.default_rng(1).normal(size=300)
    words = ["local", write_table("stems.csv", table), "--window=0,10,0,10", "--mark=dbh", "--r-count=9",
             "--statistic=correlation", "--weighting=homogeneous", "--r-max=1.5"]
    rows = as_rows(*words)
    found = [int(row["point"]) - 1 for row in rows if row["stands_out"] == "true"]
    assert len(found) > 5 and hot[found].mean() > 0.6
    p = np.array([float(row["p_value"]) for row in rows])
    ranked = p * len(p) / (p <= p[:, None]).sum(1)
    assert [float(row["p_fdr"]) for row in rows] == pytest.approx([ranked[p >= own].min() for own in p])
    assert rows == as_rows(*words, "--threads=1")
    features = json.loads(marklab(*words, "--format=geojson").stdout)["features"]
    assert [(*each["geometry"]["coordinates"], each["properties"]["p_fdr"]) for each in features] == [
        tuple(float(row[name]) for name in ("x", "y", "p_fdr")) for row in rows]
    assert f"--permutations {20 * len(rows) - 1}" in marklab(*words, "--permutations=39").stderr


def test_many_pairs_make_a_matrix_and_smooth_ones_a_warning():
    words = ["test", write_table("stems.csv", {**stems(150), "age": stems(150, 2)["dbh"], "wet": stems(150)["x"]}),
             "--window=0,10,0,10", *QUICK, *(f"--{role}={name}" for role in ("mark", "against")
                                             for name in ("dbh", "age", "wet"))]
    done = marklab(*words, "--weighting=homogeneous")
    assert ["homogeneous", "shimatani", "dbh", "age", "wet"] in [line.split() for line in done.stdout.splitlines()]
    assert "'dbh' and 'wet' are each autocorrelated" in done.stderr and "'age'" not in done.stderr
    assert "autocorrelated" not in marklab(*words, "--null-model=autocorrelated").stderr


@pytest.mark.parametrize("words, cause", [
    (["test", "--against=x", "--statistic=r-mark"], "one mark at a time"),
    (["test", "--against=x", "--null-model=trend"], "not for two marks"), (["test", "--joint=vector"], "only one"),
    (["test", "--mark=0 * dbh", "--joint=composition"], "pseudocount"),
    (["test", "--mark=x", "--joint=vector", "--joint-at=1,2,3"], "3 times"),
    (["local", "--null-model=trend"], "labelling, within"), (["local", "--statistic=r-mark"], "no local form")])
def test_what_makes_no_sense_is_refused(words, cause):
    assert cause in refusal(words[0], write_table("stems.csv", stems()), "--window=bbox", "--mark=dbh", *words[1:])


def test_these_tests_hold_their_levels_in_a_study():
    marklab("run", ROOT / "configs/several-marks.yaml", "--replicates", 60, "--out", "out.h5")
    rates = as_json("summary", "out.h5")["rates"]
    require_level([rate for rate in rates if rate["scenario"] != "two-smooth-shuffled"], 0.065)
    with pytest.raises(AssertionError):
        require_level([rate for rate in rates if rate["scenario"] == "two-smooth-shuffled"], 0.065)
    assert all(rate["rate"] > 0.25 for rate in rates if rate["measure"] == "power")
    header = marklab("simulate", ROOT / "configs/several-marks.yaml", "--scenario=joint-composition").stdout
    assert header.startswith("x,y,mark1,mark2,mark3,null_mark1,")
