"""A planted effect comes out on the right side, in the p-value and in the sentence.

Points stand alone or in tight clusters, and only the pairs within a cluster are within r_max. The marks are arranged to
make a statistic as large, or as small, as they can over those pairs. What counts as large is defined here, from the
manual's formulas, and is not taken from marklab. The effects are so strong that the right side always rejects.
"""
import functools
import itertools

import numpy as np
import pytest
from cases import (NULLS, SIDE, STATISTICS, TEST_COMMANDS, filled_in, in_parallel, region, run, takes, variations)
from support import write_table

CLUSTERS, CLUSTER_SIZE, LONE_POINTS = 14, 5, 28
COUNT = CLUSTERS * CLUSTER_SIZE + LONE_POINTS
SITE = np.concatenate([np.repeat(np.arange(CLUSTERS), CLUSTER_SIZE), CLUSTERS + np.arange(LONE_POINTS)])
FIRST, SECOND = np.nonzero((SITE[:, None] == SITE) & ~np.eye(COUNT, dtype=bool))
SIDES = {"above": 1, "below": -1}

# Each statistic's t for the marks a and b at a pair's ends, given all the marks at the first and at the second end.
TERMS = {
    "correlation": lambda a, b, *_: a * b,
    "covariance": lambda a, b, *_: a * b,
    "isham": lambda a, b, *_: a * b,
    "variogram": lambda a, b, *_: (a - b) ** 2,
    "r-mark": lambda a, b, *_: a,
    "beisbart": lambda a, b, *_: a + b,
    "v-mark": lambda a, b, *_: (a - a.mean()) ** 2,
    "shimatani": lambda a, b, firsts, seconds: (a - firsts.mean()) * (b - seconds.mean()),
    "schlather": lambda a, b, *_: (a - a.mean()) * (b - b.mean()),
    "differentiation": lambda a, b, *_: 1 - np.minimum(a, b) / np.maximum(a, b),
    "equality": lambda a, b, *_: 1.0 * (a == b),
    "connection:A:B": lambda a, b, *_: 1.0 * (a == "oak") * (b == "elm"),
    "k-cross:A:B": lambda a, b, *_: 1.0 * (a == "oak") * (b == "elm"),
    "k-difference:A:B": lambda a, b, *_: 1.0 * (a == "oak") * (b == "oak") - 1.0 * (a == "elm") * (b == "elm"),
    "formula:EXPR": lambda a, b, *_: -(a - b) ** 2 + a}

# What each phrase of the findings claims: that this statistic is larger (1) or smaller (-1) than by chance.
CLAIMS = {
    phrase.format(word): (statistic, sign) for phrase, words, statistic in [
        ("have {} marks", ("larger", "smaller"), "r-mark"),
        ("have {} products of marks", ("larger", "smaller"), "correlation"),
        ("have marks that are {} alike", ("less", "more"), "variogram"),
        ("have marks that vary {}", ("more", "less"), "v-mark"),
        ("have marks that vary together {}", ("more", "less"), "schlather"),
        ("share a category {} often", ("more", "less"), "equality"),
        ("have these two categories {} often", ("more", "less"), "connection:A:B"),
        ("favour the first category over the second {}", ("more", "less"), "k-difference:A:B"),
        ("give the formula {} values", ("higher", "lower"), "formula:EXPR")]
    for word, sign in zip(words, (1, -1))}

# The means of the first mark and, if there is one, of the second. Signs are what a normaliser can get wrong.
MEANS = {"positive": (10,), "centred": (0.05,), "negative": (-10,), "two": (10, 10), "two opposed": (-10, 10),
         "two centred": (0.05, -0.05)}


def excess(statistic, firsts, seconds):
    """The mean of t over the close pairs, less its mean over all pairs."""
    every = np.nonzero(~np.eye(COUNT, dtype=bool))
    return np.subtract(*(TERMS[statistic](firsts[i], seconds[j], firsts, seconds).mean()
                         for i, j in ((FIRST, SECOND), every)))


@functools.cache
def planted(statistic, kind, side):
    """The marks at the first and the second end of a pair, after swaps that each push t towards that side."""
    random = np.random.default_rng(1)
    marks = [mean + (lambda z: z - z.mean())(random.normal(size=COUNT)) for mean in MEANS[kind]]
    if STATISTICS[statistic]["takes_categories"]:
        marks = [np.resize(["oak", "elm", "ash", "fir"], COUNT)]

    def score():
        return SIDES[side] * TERMS[statistic](marks[0][FIRST], marks[-1][SECOND], marks[0], marks[-1]).mean()

    best = score()
    for step, pair in enumerate(random.integers(COUNT, size=(2000, 2))):
        swapped = marks[step % len(marks)]
        swapped[pair] = swapped[pair[::-1]]
        if score() >= best:
            best = score()
        else:
            swapped[pair] = swapped[pair[::-1]]
    return marks[0], marks[-1]


def places(space):
    """The sites lie 2 apart along the streets of the network, and so in every space. Their order is random."""
    random = np.random.default_rng(2)
    sites = random.permutation(list(itertools.product(range(1, SIDE, 2), range(0, SIDE + 1, 2))))[SITE]
    table = {"x": sites[:, 0] + random.uniform(-0.15, 0.15, COUNT), "y": sites[:, 1]}
    return {**table, "z": random.uniform(1, SIDE - 1, SITE[-1] + 1)[SITE]} if space == "box" else table


def single_pattern(space, marks):
    zones = np.random.default_rng(3).integers(2, size=COUNT)
    # The checks compare a point with all marks, for which only a large zone or a long run of equal ages can stand.
    return {**places(space), "m": marks[0], "second": marks[1], "zone": zones, "age": zones}


def two_groups(space, marks):
    """Most of the marks keep their places in the group 'planted', and none do in the group 'plain'."""
    random = np.random.default_rng(4)
    images = []
    for image in range(16):
        order = np.arange(COUNT)
        moved = random.choice(COUNT, COUNT if image % 2 else 6, replace=False)
        order[moved] = random.permutation(moved)
        images.append({**single_pattern(space, [each[order] for each in marks]), "image": np.full(COUNT, image),
                       "arm": np.full(COUNT, "plain" if image % 2 else "planted")})
    return {name: np.concatenate([image[name] for image in images]) for name in images[0]}


def claim_in(sentence):
    phrase = max((phrase for phrase in CLAIMS if phrase in sentence), key=len)
    return CLAIMS[phrase]


def check_claim(sentence, marks, statistic):
    claimed, sign = claim_in(sentence)
    # Both of these measure how marks vary together, and the sentence is the same for them.
    assert sign * excess("shimatani" if (claimed, statistic) == ("schlather", "shimatani") else claimed, *marks) > 0


def check_whole_curve(outcomes, side):
    right, wrong = ("greater", "less") if side == "above" else ("less", "greater")
    tests = {name: outcome.output["tests"][0] for name, outcome in outcomes.items()}
    assert tests[right]["rejected"] and tests["two-sided"]["rejected"] and tests[wrong]["p_value"] > 0.3
    assert {run["side"] for name in (right, "two-sided") for run in tests[name]["departures"]} == {side}
    return outcomes[right].output


def check_test(outcomes, statistic, marks, side):
    output = check_whole_curve(outcomes, side)
    check_claim(output["findings"][1], marks, statistic)


def check_compare(outcomes, statistic, marks, side):
    output = check_whole_curve(outcomes, side)
    assert f"the curve of 'planted' lies {side} that of 'plain'" in output["hypothesis"]
    assert f"the curve of 'planted' is {side} that of 'plain'" in output["findings"][0]


def check_local(outcomes, statistic, marks, side):
    """Each point is judged by its own neighbours, whichever way the pattern as a whole was pushed."""
    firsts, seconds = marks
    judged = 0
    for name, outcome in outcomes.items():
        for test in outcome.output["tests"]:
            point = test["point"] - 1
            terms = TERMS[statistic](np.full(COUNT, firsts[point]), seconds, firsts, seconds)
            own = terms[SECOND[FIRST == point]].mean() - np.delete(terms, point).mean()
            own_side = "above" if own > 0 else "below"
            if test["p_value"] <= 0.05:
                assert name in ("two-sided", "greater" if own > 0 else "less"), test
                assert {run["side"] for run in test["departures"]} <= {own_side}, test
            judged += name == ("greater" if side == "above" else "less") and test["p_value"] < 0.5
    assert judged > 5
    for sentence in (each for each in outcomes["two-sided"].output["findings"] if "as above" in each):
        above = claim_in(sentence[:sentence.index("and as below")])
        assert above[1] * SIDES[side] * excess(above[0], *marks) > 0 or statistic == "shimatani" and above[1] == 1


CHECKS = {"test": check_test, "compare": check_compare, "local": check_local}


def cases_of(command, statistic):
    """Each kind of mark in the plain analysis, and the usual kind in each function, null model and space."""
    kinds = ["positive"] if STATISTICS[statistic]["takes_categories"] else MEANS
    cases = [(kind, "window", {}, side) for kind in kinds for side in SIDES]
    for (space, options), side in zip(variations(command)[1:], itertools.cycle(SIDES)):
        # The trend null tests residuals, whose products are those of the marks only if their mean is 0.
        is_of_residuals = NULLS.get(options.get("null_model"), {}).get("tests_residuals")
        cases.append(("centred" if is_of_residuals else "positive", space, options, side))
        cases += [("two", space, options, side)] * ("null_model" in options and "two" in kinds)
    return cases


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("command", TEST_COMMANDS)
def test_a_planted_effect_comes_out_on_its_side(command, statistic):
    compares = takes(command, "group")
    checked, refusals = 0, []
    for kind, space, options, side in cases_of(command, statistic):
        if statistic == "differentiation" and min(MEANS[kind]) < 5:
            continue  # It has no value for marks of 0 or less.
        marks = planted(statistic, kind, side)
        data = write_table("planted.csv", (two_groups if compares else single_pattern)(space, marks))
        options = {**region(space), **options, "mark": "m", "against": "second" if "two" in kind else None,
                   "statistic": filled_in(statistic), "weighting": "homogeneous", "permutations": 99, "r_max": 0.4,
                   "r_count": 2, "smoothing_bandwidth": 1, "correction": "none",
                   **({"by": "image", "group": "arm", "reference": "plain"} if compares else {})}
        alternatives = ("two-sided", "less", "greater")
        outcomes = in_parallel(lambda name: run(command, data, **options, alternative=name), alternatives)
        if all(outcome.refusal for outcome in outcomes):
            refusals.append(outcomes[0].refusal)
            continue
        print(kind, side, outcomes[0].words)
        CHECKS[command](dict(zip(alternatives, outcomes)), statistic, marks, side)
        checked += 1
    assert checked >= 4 or "no local form" in refusals[0]
