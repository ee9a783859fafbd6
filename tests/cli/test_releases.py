"""Every release's commands and results files keep working."""
import json

import pytest
from releases import compare, recording
from support import PROGRAM, as_json, marklab, summary

each_release = pytest.mark.parametrize("release", recording.RELEASES, ids=lambda path: path.name)


@each_release
def test_the_commands_give_what_they_gave(release, tmp_path):
    recording.lay_out(release, tmp_path)
    recorded = json.loads((release / "commands.json").read_text())
    assert list(recorded) == recording.commands(release)
    for line, old in recorded.items():
        print(line)
        # The pair correlation and K were biased under the first release's default, which is now an option.
        was_biased = release.name == "25550cf" and line.startswith("curves") and "output" in old
        new = recording.run_command(PROGRAM, line + " --normalisation local" * was_biased, tmp_path)
        assert new["status"] == old["status"]
        assert set(new.get("options", [])) >= set(old.get("options", []))
        if "output" in old:
            compare.same_output(line.split(), old["output"], new["output"])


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
