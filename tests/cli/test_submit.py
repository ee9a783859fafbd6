"""submit and status against a stand-in for Slurm, for what one real node cannot show."""
import json
import os
import shlex
import sys
from pathlib import Path

import pytest
from support import STUDY, marklab, summary, write

STAND_IN = """\
import json, os, sys
state = json.load(open("slurm.json"))
name, words = os.path.basename(sys.argv[0]), sys.argv[1:]
named = [word.split("=")[1] for word in words if word.startswith("--clusters=")]
cluster = named[-1].split(",")[-1] if named else ""
if name in state["broken"] or name == "sbatch" and len(state["jobs"]) >= state["limit"]:
    sys.exit(name + ": error: QOSMaxSubmitJobPerUserLimit or worse")
if name == "sbatch":
    state["jobs"].append({"id": len(state["jobs"]) + 1, "cluster": cluster, "words": words,
                          "environment": {**os.environ}})
    print(len(state["jobs"]), *[cluster][:len(named)], sep=";")
elif name == "scontrol":
    print("Configuration\\nMaxArraySize = " + ("3" if cluster else "1001"))
elif name == "squeue":
    for job in state["jobs"]:
        tasks = [word[8:].split("%")[0].split("-") for word in job["words"] if word.startswith("--array=")]
        for task in range(int(tasks[0][0]), int(tasks[0][-1]) + 1) if tasks else ["N/A"]:
            if job["cluster"] == cluster:
                print(job["id"], task, "RUNNING" if tasks else "PENDING", job["words"][-1], sep="|")
json.dump(state, open("slurm.json", "w"))
"""


def slurm(**changes):
    state = {**json.loads(Path("slurm.json").read_text()), **changes}
    write("slurm.json", json.dumps(state))
    return state["jobs"]


@pytest.fixture(autouse=True)
def stand_in(in_scratch_folder, monkeypatch):
    Path("bin").mkdir()
    for name in ("sbatch", "squeue", "scontrol", "scancel"):
        Path(write(f"bin/{name}", f"#!{sys.executable}\n{STAND_IN}")).chmod(0o755)
    monkeypatch.setenv("PATH", os.path.abspath("bin"))
    write("slurm.json", json.dumps({"jobs": [], "broken": [], "limit": 99}))
    marklab("run", write("study.yaml", STUDY), "--out", "whole.h5")


def submit(*words, **options):
    return marklab("submit", "study.yaml", "--out", "out.h5", "--shards", 3, *words, **options)


def run_shards(*shards):
    for shard in shards:
        marklab("job", "out.h5", "--shard", shard)


def test_jobs_on_another_cluster_are_found_there():
    submit("--", "--clusters=near,far")
    first, second, merge = slurm()
    assert "--array=1-2" in first["words"] and "--clusters=far" in second["words"] and merge["cluster"] == "far"
    run_shards(1)
    status = marklab("status", "out.h5").stdout
    assert "running: 2 of 3" in status and "failed" not in status
    assert "Nothing new" in submit().stdout and len(slurm()) == 3 and Path("out.h5.slurm/shards/1.h5").exists()


def test_nothing_is_deleted_when_the_queue_cannot_be_asked():
    submit()
    run_shards(1)
    slurm(broken=["squeue"])
    status = marklab("status", "out.h5").stdout
    assert "unknown: 2 of 3" in status and "Shard 2 failed" not in status
    for words in ([], ["--force"]):
        assert "nothing was changed" in submit(*words, status=1).stderr
    assert Path("out.h5.slurm/shards/1.h5").exists()


def test_a_limit_on_running_shards_holds_over_all_arrays():
    write("study.yaml", STUDY + "slurm: {max_running: 7}")
    assert "--array=1-3%7" in submit("--dry-run").stdout
    submit("--max-running", 2, "--", "--clusters=far")
    first, second, merge = (job["words"] for job in slurm())
    assert "--array=1-2%2" in first and {"--array=1%2", "--dependency=afterany:1"} <= set(second)
    assert "--dependency=afterany:1:2" in merge


@pytest.mark.parametrize("finish", [submit, lambda: marklab("status", "out.h5")], ids=["submit", "status"])
def test_a_refused_merge_job_is_told_and_made_up_for(finish):
    slurm(limit=1)
    assert "merge job was refused" in submit().stderr
    assert "No merge job is queued" in marklab("status", "out.h5").stdout
    run_shards(1, 2, 3)
    slurm(jobs=[])
    finish()
    assert summary("out.h5") == summary("whole.h5") and slurm() == []


def test_a_damaged_shard_costs_its_own_replicates_alone():
    submit()
    run_shards(1, 2, 3)
    slurm(jobs=[])
    os.truncate("out.h5.slurm/shards/2.h5", 100)
    said = submit(status=2).stderr
    assert "Remove that one file" in said and "--force" not in said
    os.remove("out.h5.slurm/shards/2.h5")
    assert "Submitted shards 2 of 3" in submit().stdout


def test_the_frozen_copy_stands_in_for_an_output_that_was_removed():
    marklab("run", "study.yaml", "--out", "out.h5")
    submit("--replicates", 21)
    slurm(jobs=[])
    os.remove("out.h5")
    submit("--replicates", 21)
    assert "40 of 42" in marklab("status", "out.h5").stdout


def test_a_raster_is_frozen_with_its_study():
    write("soil.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 0.5\ndy 1\n20 90\n")
    write("study.yaml", STUDY.replace('"30 + 60 * x"', "soil") + "covariates: {soil: soil.asc}\n")
    marklab("run", "study.yaml", "--out", "raster.h5")
    submit()
    os.remove("soil.asc")
    run_shards(1, 2, 3)
    marklab("merge", *Path("out.h5.slurm/shards").glob("*.h5"), "--out", "merged.h5")
    assert summary("merged.h5") == summary("raster.h5")


def test_the_grant_of_an_enclosing_allocation_does_not_reach_the_jobs():
    grant = {"SLURM_MEM_PER_NODE": "900", "SLURM_MEM_PER_CPU": "900", "SLURM_MEM_PER_GPU": "900",
             "SLURM_CPUS_PER_TASK": "1", "SLURM_CPUS_ON_NODE": "1", "SLURM_TRES_PER_TASK": "cpu=1"}
    wanted = {"SLURM_CONF": "site.conf", "SBATCH_MEM_PER_NODE": "2G"}
    submit(env={**os.environ, **grant, **wanted})
    array, merge = slurm()
    for job in (array, merge):
        assert not grant.keys() & job["environment"].keys() and wanted.items() <= job["environment"].items()


@pytest.mark.parametrize("given, passed", [
    (["--quiet"], []), (["-Q"], []), (["--qui", "-QQ"], []), (["-HQ"], ["-H"]), (["-QpQueue"], ["-pQueue"]),
    (["-JQuick", "--qos=Q", "-p", "Q"], ["-JQuick", "--qos=Q", "-p", "Q"])])
def test_only_the_option_that_hides_the_job_number_is_kept_from_sbatch(given, passed):
    submit("--", "--time=1", *given, "--time=2")
    array, merge = (job["words"] for job in slurm())
    for words in (array, merge):
        assert words[words.index("--time=1") + 1:words.index("--time=2")] == passed


def test_an_option_that_queues_nothing_is_refused_before_anything_is_written():
    assert "--dry-run" in submit("--", "--test-only", status=2).stderr
    assert slurm() == [] and not Path("out.h5.slurm").exists()


def test_the_jobs_run_the_program_that_was_named():
    write("it's an image", "")
    assert "--program" in submit("--program", "it's an image", status=2).stderr
    Path("it's an image").chmod(0o755)
    submit("--program", "it's an image")
    array, merge = slurm()
    for job in (array, merge):
        command = Path(job["words"][-1]).read_text().splitlines()[1]
        assert shlex.split(command)[:3] == ["exec", os.path.abspath("it's an image"), "job"]


def test_an_array_of_the_users_own_is_refused():
    assert "--max-running" in submit("--", "--array=1-3%1", status=2).stderr


def test_arrays_that_were_refused_are_queued_by_submitting_again():
    slurm(limit=1)
    assert "shards up to 2 are queued" in submit("--", "--clusters=far", status=1).stderr
    slurm(limit=9)
    assert "Submitted shards 3 of 3" in submit().stdout
