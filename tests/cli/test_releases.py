"""Every release's commands and results files keep working."""
import json

import pytest
from releases import compare, recording
from support import PROGRAM, as_json, marklab, refusal, summary

each_release = pytest.mark.parametrize("release", recording.RELEASES, ids=lambda path: path.name)


# A release's wrong results have been corrected. Each entry has the words that mark such a command, and the option that
# still gives the release's numbers. Without one, the command must only give the same fields.
CORRECTIONS = {
    "25550cf": [({"curves"}, "--normalisation local")],  # The pair correlation and K were biased.
    "2d07d98": [
        ({"compare"}, "--group-null shuffle"),  # It took unequal precision for a difference.
        ({"local", "shimatani"}, None),  # The sides were reversed.
        ({"--against", "autocorrelated"}, None)]}  # The link between a point's marks was broken.


def options_for_old_numbers(release, line):
    return [option for words, option in CORRECTIONS.get(release.name, []) if words <= set(line.split())]


def keep_shuffling(study):
    """An experiment's results are extended only if its study names the null that they were computed under."""
    if study.exists():
        study.write_text(study.read_text().replace("analysis: {", "analysis: {group_null: shuffle, "))


@each_release
def test_the_commands_give_what_they_gave(release, tmp_path):
    recording.lay_out(release, tmp_path)
    keep_shuffling(tmp_path / "experiment.yaml")
    recorded = json.loads((release / "commands.json").read_text())
    assert list(recorded) == recording.commands(release)
    for line, old in recorded.items():
        print(line)
        new = recording.run_command(PROGRAM, line, tmp_path)
        assert new["status"] == old["status"]
        assert set(new.get("options", [])) >= set(old.get("options", []))
        if "output" not in old:
            continue
        options = options_for_old_numbers(release, line)
        if options:
            compare.same_fields(line.split(), old["output"], new["output"])
        if options and options[0]:
            new = recording.run_command(PROGRAM, f"{line} {options[0]}", tmp_path)
        if not options or options[0]:
            compare.same_output(line.split(), old["output"], new["output"])


@pytest.mark.parametrize("study, reason", [
    ("experiment", "put group_null: shuffle"), ("two-marks", "broke the link"), ("local-signed", "on the wrong side"),
    ("named-default", "selected the local normalisation")])
def test_results_that_have_been_corrected_are_read_but_not_extended(study, reason, tmp_path):
    recording.lay_out(recording.RELEASES[1], tmp_path)
    results = tmp_path / f"{study}.h5"
    stored = results.read_bytes()
    for words in ([], ["--replicates=9"], ["--replicates=9", "--dry-run"]):
        assert reason in refusal("run", f"{study}.yaml", "--out", results, *words)
    marklab("run", f"{study}.yaml", "--out=fresh.h5")
    assert ("group_null" if study == "experiment" else reason) in refusal("merge", results, "fresh.h5", "--out=both.h5")
    assert results.read_bytes() == stored
    scenario = as_json("summary", results)["rates"][0]["scenario"]
    warnings = marklab("replay", results, "--scenario", scenario).stderr
    assert "differs from the stored" not in warnings
    marklab("report", results, "--out=page.html")
    for told in (warnings, marklab("summary", results).stderr, (tmp_path / "page.html").read_text()):
        assert (reason in told) == (study != "experiment")


@pytest.mark.parametrize("study", ["experiment", "local"])
def test_sound_results_are_extended_as_they_were_computed(study, tmp_path):
    recording.lay_out(recording.RELEASES[1], tmp_path)
    keep_shuffling(tmp_path / "experiment.yaml")
    for out in (f"{study}.h5", "fresh.h5"):
        marklab("run", f"{study}.yaml", "--out", out, "--replicates=12")
    assert summary(f"{study}.h5") == summary("fresh.h5")
    marklab("merge", f"{study}.h5", "fresh.h5", "--out=both.h5")


@each_release
@pytest.mark.parametrize("results", ["finished.h5", "interrupted.h5", "submitted.h5"])
def test_a_results_file_is_extended_as_if_this_build_had_begun_it(release, results, tmp_path):
    recording.lay_out(release, tmp_path)
    if results == "submitted.h5":
        marklab("job", results, "--merge")
    assert sum(rate["replicates"] for rate in as_json("summary", results)["rates"]) > 0
    for out in (results, "fresh.h5"):
        marklab("run", "study.yaml", "--out", out, "--replicates", 40)
    assert summary(results) == summary("fresh.h5")


@pytest.mark.parametrize("changed", [
    {"p_value": 0.050001, "observed": [1, 2, None]}, {"p_value": 0.05, "observed": [1.0001, 2, None]},
    {"p_value": 0.05, "observed": [1, 2, 3]}, {"observed": [1, 2, None]}])
def test_the_comparison_notices_a_change(changed):
    old = {"p_value": 0.05, "observed": [1, 2, None]}
    compare.same_json(old, {**old, "observed": [1.00001, 2, None], "new": 1})
    with pytest.raises(AssertionError):
        compare.same_json(old, changed)
