"""submit and status on a real one-node Slurm, whose arrays hold at most three tasks."""
import os
import time
from pathlib import Path

import pytest
from support import PROGRAM, STUDY, marklab, private_slurm, refusal, shell, summary, wait_until, write

OUT = "it's a \"100%\" $folder/out put.h5"


@pytest.fixture(scope="module", autouse=True)
def cluster():
    with private_slurm():
        yield


def queue(*options):
    return shell("squeue", "--noheader", "--array", "--format=%i", *options).stdout.split()


def submit(*words, shards=5):
    return marklab("submit", "study.yaml", "--out", OUT, "--shards", shards, *words).stdout


def prepare(text):
    Path(OUT).parent.mkdir()
    marklab("run", write("study.yaml", text + "slurm: {time: '00:10:00', cpus_per_task: 1}"), "--out", "whole.h5")


def test_an_array_with_a_cancelled_task_is_finished_by_submitting_again():
    prepare(STUDY)
    assert "--array=1-3" in submit("--dry-run") and queue() == []
    submit("--", "--hold")
    jobs = queue()
    assert len(jobs) == 6
    assert "Nothing new" in submit() and queue() == jobs
    assert "still in the queue" in refusal("submit", "study.yaml", "--out", OUT, "--shards", "4")

    # The jobs run the frozen study, whatever becomes of its file.
    Path("study.yaml").rename("away.yaml")
    cancelled = min(job for job in jobs if job.endswith("_2"))
    shell("scancel", cancelled)
    shell("scontrol", "release", ",".join(job for job in jobs if job != cancelled))
    wait_until(lambda: queue() == [])
    status = marklab("status", OUT).stdout
    assert "32 of 40" in status and "Shard 2 failed" in status and "shard-2.log" in status
    assert "partial" in marklab("summary", OUT).stdout

    Path("away.yaml").rename("study.yaml")
    assert "Submitted shards 2 of 5" in marklab("submit", "study.yaml", "--out", OUT, "--shards", 5, "--wait").stderr
    assert summary(OUT) == summary("whole.h5")
    assert "Nothing to submit" in submit()
    assert "Shard 5 is done" in Path(OUT + ".slurm/logs/shard-3+2.log").read_text()


def test_a_quiet_sbatch_still_gets_its_merge_job():
    prepare(STUDY)
    assert "will merge them" in submit("--", "--quiet", "-vQ", shards=2)
    wait_until(lambda: queue() == [])
    assert summary(OUT) == summary("whole.h5")


def test_jobs_that_are_submitted_from_an_allocation_see_only_their_own_grant():
    prepare(STUDY)
    Path(write("watched", f'#!/bin/sh\nenv | grep ^SLURM_MEM >>grants\nexec "{PROGRAM}" "$@"\n')).chmod(0o755)
    shell("salloc", "--mem=100", PROGRAM, "submit", "study.yaml", "--out", OUT, "--shards", 1, "--program", "watched",
          "--", "--mem-per-cpu=700")
    wait_until(lambda: queue() == [])
    assert Path("grants").read_text().split() == ["SLURM_MEM_PER_CPU=700"] * 2
    assert summary(OUT) == summary("whole.h5")


def test_scripts_are_frozen_and_a_grown_study_is_completed():
    Path(OUT).parent.mkdir()
    marklab("run", write("study.yaml", STUDY), "--out", OUT)
    write("own.R", "test <- function(pattern, parameters) runif(1) / 5")
    write("study.yaml", STUDY + "variants: {default: {}, own: {script: own.R}}")
    marklab("run", "study.yaml", "--out", "whole.h5", "--allow-scripts")
    submit("--allow-scripts", "--", "--hold", shards=2)
    os.remove("own.R")
    shell("scontrol", "release", ",".join(queue()))
    wait_until(lambda: queue() == [])
    assert summary(OUT) == summary("whole.h5")


def test_a_limit_of_one_shard_at_a_time_holds_and_status_merges_without_a_merge_job():
    prepare(STUDY.replace("replicates: 20", "replicates: 1000"))
    submit("--max-running", 1)
    shell("scancel", *(job for job in queue() if "_" not in job))
    running = set()
    while queue():
        running.add(len(queue("--states=RUNNING")))
        time.sleep(0.05)
    assert max(running) == 1
    assert "this command has merged them" in marklab("status", OUT).stdout and summary(OUT) == summary("whole.h5")


def test_a_running_task_that_is_requeued_goes_on_where_it_stopped():
    prepare(STUDY.replace("replicates: 20", "replicates: 6000"))
    submit(shards=1)
    task = next(job for job in queue() if "_" in job)
    journal = Path(OUT + ".slurm/shards/1.h5.journal")
    wait_until(lambda: journal.exists() and journal.stat().st_size > 0)
    assert task in queue("--states=RUNNING")
    shell("scontrol", "requeue", task)
    wait_until(lambda: task in queue("--states=PENDING"))
    status = marklab("status", OUT).stdout
    assert "partial" in status and ": 0 of" not in status and "pending" in status
    assert "stopped. The finished replicates are saved" in Path(OUT + ".slurm/logs/shard-1.log").read_text()
    # Slurm fails a task that starts again within the second in which it was stopped: "Job credential revoked".
    shell("scontrol", "update", f"JobId={task}", "StartTime=now+2")
    wait_until(lambda: queue() == [], seconds=300)
    assert summary(OUT) == summary("whole.h5")
