"""The results file, as other programs and later releases see it."""
import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from support import ROOT, STUDY, as_json, as_rows, marklab, refusal, summary, write

RELEASED = ROOT / "tests/data/format-1.h5"


@pytest.fixture
def results():
    marklab("run", write("study.yaml", STUDY), "--out", "out.h5")
    return "out.h5"


def test_h5py_reads_what_the_summary_says(results):
    rates = as_json("summary", results)["rates"]
    with h5py.File(results) as file:
        assert (file.attrs["format_version"], file.attrs["seed"]) == (2, 1)
        assert "{marklab_version} ({marklab_commit})".format(**file.attrs) in marklab("--version").stdout
        assert file["study/text"].asstr()[()] == STUDY
        assert json.loads(file["study/settings"][()])["scenarios"]["slope"][""]["analysis"][""]["r_max"] == "0.25"
        assert list(file["summary/scenario"].asstr()) == [rate["scenario"] for rate in rates]
        assert list(file["summary/rate"]) == [rate["rate"] for rate in rates]
        tests, departures = file["tests"][:], file["departures"][:]
        for row, rate in enumerate(rates):
            assert np.sum(tests["p_value"][tests["rate_id"] == row + 1] <= 0.05) == rate["rejected"]
            r = file["by_distance/r"][row][:, None]
            below = departures[(departures["rate_id"] == row + 1) & (departures["side"] < 0)]
            counts = ((below["from"] <= r) & (r <= below["to"])).sum(1)
            assert file["by_distance/below"][row] == pytest.approx(counts / 20)


def test_replay_gives_the_stored_values_exactly(results):
    with h5py.File(results) as file:
        tests = file["tests"][:]
    Path("study.yaml").unlink()
    for replicate in (1, 7, 20):
        replayed = [as_json("replay", results, "--scenario", name, "--replicate", replicate)
                    for name in ("slope", "clumps")]
        stored = np.sort(tests[tests["replicate"] == replicate], order="rate_id")
        assert [test["p_value"] for each in replayed for test in each["tests"]] == list(stored["p_value"])
        assert replayed[0]["intensity"]["bandwidth"] == stored["intensity_bandwidth"][0]
        assert replayed[1]["points"] == stored["points"][-1]


def test_a_file_of_format_1_opens_whole():
    released = RELEASED.with_suffix(".csv").read_text().splitlines()
    assert [line.rsplit(",", 3)[0] for line in summary(RELEASED).splitlines()] == released
    assert marklab("replay", RELEASED, "--scenario", "fixed", "--parameter", "n=40").stderr.count("differs") == 0
    marklab("report", RELEASED, "--out", "report.html")
    marklab("merge", RELEASED, "--out", "copy.h5")
    with h5py.File(RELEASED) as old, h5py.File("copy.h5") as new:
        for name in ("replicates", "tests", "departures", "failures", "by_distance/below", "study/data/1"):
            assert len(old[name]) > 0 and str(old[name][:].tolist()) == str(new[name][:].tolist())
        write("study.yaml", old["study/text"][()])
        write(old["study/data_names"].asstr()[0], old["study/data/1"][:].tobytes())
    marklab("run", "study.yaml", "--out", shutil.copy(RELEASED, "more.h5"), "--replicates", "12")
    assert {row["missing"] for row in as_rows("summary", "more.h5")} == {"0"}


def test_a_truncated_foreign_or_newer_file_gets_a_clear_error(results):
    whole = Path(results).read_bytes()
    for size in (10, 2000, len(whole) - 1):
        assert "truncated" in refusal("summary", write("cut.h5", whole[:size]))
    assert "not HDF5" in refusal("summary", "study.yaml")
    with h5py.File("foreign.h5", "w") as file:
        file["data"] = [1]
    assert "not a marklab results file" in refusal("summary", "foreign.h5")
    assert "--force" in refusal("run", "study.yaml", "--out", "foreign.h5")
    with h5py.File(results, "r+") as file:
        file.attrs["format_version"] = 3
    assert "newer marklab" in refusal("summary", results)


def test_a_flipped_byte_in_the_records_is_noticed(results):
    with h5py.File(results) as file:
        place = file["tests"].id.get_chunk_info(0).byte_offset + 30
    damaged = bytearray(Path(results).read_bytes())
    damaged[place] ^= 1
    assert "damaged" in refusal("summary", write("flipped.h5", bytes(damaged)))
