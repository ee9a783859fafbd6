"""The order of the rows, the names of categories and groups, and the points' origin and unit do not matter."""
import numpy as np
import pytest
from cases import (MARK_NULLS, PATTERN_COMMANDS, SPACES, STATISTICS, TEST_COMMANDS, example_table, filled_in,
                   point_variations, region, run, takes, usual_options, variations)
from support import write_table

CASES = [pytest.param(command, space, options, id="-".join(map(str, [command, space, *options.values()])))
         for command in PATTERN_COMMANDS for space, options in variations(command) + point_variations(command)]


def results_in(outcome, dimension=2, rows=None):
    """For each test or curve, its p-value, its curve, and the power of the space's size that is the curve's unit.

    A result for a single point is found by that point's row in the first table, which `rows` gives.
    """
    assert not outcome.refusal, outcome.refusal
    output = outcome.output
    if "marks" in output:
        order = np.argsort(rows) if rows is not None else slice(None)
        return {"intensity": (None, np.array(output["intensity"])[order], -1),
                "mean": (None, np.array(output["marks"][0]["mean"])[order], 0)}
    results = {}
    for each in output.get("tests", output.get("curves")):
        point = each.get("point") and (each["point"] - 1 if rows is None else rows[each["point"] - 1])
        key = each["mark"], each["statistic"], each["weighting"], each["function"], point
        power = 0 if "contrasts" in each else {"k-function": 1, "l-function": 1 / dimension}.get(each["function"], 0)
        results[key] = each.get("p_value"), np.array(each.get("observed", each.get("values")), dtype=float), power
    return results


def require_same(before, after, size_factor=1):
    """`size_factor` is what the size of the space was multiplied by."""
    assert before.keys() == after.keys() and before
    for key, (p_value, curve, power) in before.items():
        assert after[key][0] == p_value, key
        margin = 1e-4 * np.nanmax(np.abs(curve))
        assert after[key][1] / size_factor ** power == pytest.approx(curve, abs=margin, nan_ok=True), key


@pytest.mark.parametrize("command, space, options", CASES)
def test_the_order_of_the_rows_and_the_points_origin_and_unit_do_not_matter(command, space, options):
    table = example_table(command, space)
    options = {**usual_options(command), **options, "r_max": None}
    first = run(command, write_table("first.csv", table), **region(space), **options)
    if first.refusal:
        assert command == "local" and ("function" in options or "null_model" in options)
        return
    rows = np.random.default_rng(1).permutation(len(table["x"]))
    reordered = write_table("reordered.csv", {name: column[rows] for name, column in table.items()})
    dimension = SPACES[space]["dimension"]
    expected = results_in(first, dimension)
    require_same(expected, results_in(run(command, reordered, **region(space), **options), dimension, rows))
    for scale, shift in ((1, -4096), (8, 0)):
        moved = {name: shift + scale * column if name in "xyz" else column for name, column in table.items()}
        outcome = run(command, write_table("moved.csv", moved), **region(space, scale, shift), **options)
        require_same(expected, results_in(outcome, dimension), scale ** dimension)


def renamed(text):
    """The new names sort in the opposite order."""
    for old, new in {"oak": "Acer", "elm": "Larix", "ash": "Ulmus", "wet": "high", "dry": "low", "control": "sham",
                     "treated": "dosed"}.items():
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize("statistic",
                         [name for name in STATISTICS if STATISTICS[name]["takes_categories"]] + ["variogram"])
@pytest.mark.parametrize("command", TEST_COMMANDS)
def test_the_names_of_categories_zones_and_groups_do_not_matter(command, statistic):
    table = example_table(command, "window")
    new_table = {name: [*map(renamed, column)] if column.dtype.kind == "U" else column
                 for name, column in table.items()}
    data, new_data = write_table("old.csv", table), write_table("new.csv", new_table)
    options = {**usual_options(command), **region("window"), "statistic": filled_in(statistic),
               "alternative": "greater", "mark": "kind" if STATISTICS[statistic]["takes_categories"] else "size"}
    if takes(command, "group"):
        # With 299 permutations, every assignment of the ten subjects is used.
        choices = [{"reference": "control", "group_null": null, "permutations": 299} for null in ("signs", "shuffle")]
    else:
        nulls = MARK_NULLS + ["shift"] * (command == "test" and statistic == "k-cross:A:B")
        choices = [{"null_model": filled_in(null)} for null in nulls]
    for choice in choices:
        old = run(command, data, **{**options, **choice})
        new = run(command, new_data, **{name: renamed(str(value)) for name, value in {**options, **choice}.items()})
        assert bool(old.refusal) == bool(new.refusal)
        if old.refusal:
            assert choice.get("null_model") in ("trend", "autocorrelated") or "no local form" in old.refusal
            continue
        print(old.words)
        require_same({(key[0], renamed(key[1]), *key[2:]): value for key, value in results_in(old).items()},
                     results_in(new))
