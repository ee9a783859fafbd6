"""Whether a later build's output still gives all that a release's did."""
import csv
import io
import json

# Each of two builds may be 1e-5 from the exact sum, relative to the curve's largest value.
TOLERANCE = 2e-5
EXACT = {"p_value", "p_adjusted", "p_fdr", "seed"}
PROSE = {"warnings", "findings", "reason", "error"}


def is_number(value):
    return isinstance(value, (int, float)) and not isinstance(value, bool)


def cell(text):
    try:
        return None if text.lower() in ("", "nan", "-nan", "na") else float(text)
    except ValueError:
        return text


def same_values(old, new, place, exact=False):
    assert len(new) == len(old), place
    margin = 0 if exact else TOLERANCE * max((abs(value) for value in old if is_number(value)), default=0)
    for before, now in zip(old, new):
        assert abs(now - before) <= margin if is_number(before) and is_number(now) else now == before, (
            place, before, now)


def same_json(old, new, place=()):
    """Fields may be added, and sentences reworded."""
    if place and place[-1] in PROSE:
        assert type(new) is type(old), place
    elif isinstance(old, dict):
        for key, value in old.items():
            assert key in new, (*place, key)
            same_json(value, new[key], (*place, key))
    elif isinstance(old, list) and old and isinstance(old[0], (dict, list)):
        assert len(new) == len(old), place
        for index, value in enumerate(old):
            same_json(value, new[index], (*place, index))
    else:
        same_values(*([old, new] if isinstance(old, list) else [[old], [new]]), place, exact=place[-1] in EXACT)


def same_csv(old, new):
    """Columns may be added at the end. A curve's rows are judged by that curve's size."""
    (names, *old_rows), (new_names, *new_rows) = (list(csv.reader(io.StringIO(text))) for text in (old, new))
    assert new_names[:len(names)] == names and len(new_rows) == len(old_rows)
    starts = [k for k, row in enumerate(old_rows) if k == 0 or "r" in names and cell(row[names.index("r")]) == 0]
    for start, end in zip(starts, [*starts[1:], len(old_rows)]):
        for k, name in enumerate(names):
            same_values(*([cell(row[k]) for row in rows[start:end]] for rows in (old_rows, new_rows)), (name, start),
                        exact=name in EXACT)


def same_lines(old, new):
    assert len(new.splitlines()) == len(old.splitlines())
    for before, now in zip(old.splitlines(), new.splitlines()):
        if before.startswith("warnings "):  # A later release may have more to warn of.
            assert int(now.removeprefix("warnings ")) >= int(before.split()[1])
            continue
        same_values([*map(cell, before.split())], [*map(cell, now.split())], before[:40])


def same_output(words, old, new):
    if "json" in words:
        same_json(json.loads(old), json.loads(new))
    else:
        (same_lines if "asc" in words else same_csv)(old, new)


def fields_in(value, place=()):
    if isinstance(value, dict):
        return {field for key, each in value.items() for field in {(*place, key)} | fields_in(each, (*place, key))}
    return set().union(*(fields_in(each, place) for each in value)) if isinstance(value, list) else set()


def same_fields(words, old, new):
    """For a result that has been corrected. Whether it has departures may have changed too."""
    if "json" in words:
        assert {field for field in fields_in(json.loads(old)) if "departures" not in field[:-1]} <= fields_in(
            json.loads(new))
    else:
        assert new.startswith(old.splitlines()[0]) and len(new.splitlines()) == len(old.splitlines())
