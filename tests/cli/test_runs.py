"""However a study is cut up or cut short, its summary is the same bytes."""
import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from support import PROGRAM, STUDY, as_json, marklab, refusal, stems, summary, wait_until, write, write_table

RUN = ["run", "study.yaml", "--out", "out.h5"]


@pytest.fixture(autouse=True)
def study(in_scratch_folder):
    write("study.yaml", STUDY)


def one_run(*words, **options):
    marklab("run", "study.yaml", "--out", "whole.h5", "--force", *words, **options)
    return summary("whole.h5")


def done():
    rates = as_json("summary", "out.h5")["rates"]
    return sum(rate["replicates"] + rate["failed"] for rate in (rates[0], rates[-1]))


def start(*words):
    """Returns once the run has saved a replicate."""
    journal = Path("out.h5.journal")
    before = journal.stat().st_mtime_ns if journal.exists() else None
    process = subprocess.Popen([PROGRAM, *RUN, *words], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)

    def has_saved():
        try:
            return journal.stat().st_size > 0 and journal.stat().st_mtime_ns != before
        except FileNotFoundError:
            return False

    wait_until(has_saved)
    return process


def test_threads_change_nothing():
    assert one_run("--threads", "1") == one_run("--threads", "2") == one_run("--threads", "7")
    assert one_run("--seed", "2") != one_run()


def test_every_instruction_set_gives_the_same_decisions():
    offered = refusal(*RUN, env={**os.environ, "MARKLAB_SIMD": "other"})
    sets = [name for name in ("avx512", "avx2", "portable") if f"'{name}'" in offered]
    assert "portable" in sets and ("avx2" in sets) == (" avx2 " in Path("/proc/cpuinfo").read_text())
    assert len({one_run(env={**os.environ, "MARKLAB_SIMD": name}) for name in sets}) == 1


def test_five_shards_merge_in_any_order():
    shards = [f"{index}.h5" for index in range(1, 6)]
    for index, shard in enumerate(shards, 1):
        marklab("run", "study.yaml", "--out", shard, "--shard", f"{index}/5")
        assert {rate["replicates"] for rate in as_json("summary", shard)["rates"]} == {4}
    for seed in range(3):
        random.Random(seed).shuffle(shards)
        marklab("merge", *shards, shards[0], "--out", f"merged{seed}.h5")
        assert summary(f"merged{seed}.h5") == one_run()
    partial = marklab("merge", "1.h5", "2.h5", "3.h5", "5.h5", "--out", "out.h5")
    assert "slope: missing replicates 4, 9, 14, 19" in partial.stderr and "partial" in partial.stdout
    one_run("--seed", "2")
    assert "different studies: seed was" in refusal("merge", "1.h5", "whole.h5", "--out", "mixed.h5")


def test_more_replicates_and_a_new_scenario_extend_a_file():
    write("study.yaml", STUDY[:STUDY.index("  - name: clumps")])
    marklab(*RUN, "--replicates", "50")
    write("study.yaml", "# A remark changes nothing.\n" + STUDY)
    marklab(*RUN, "--replicates", "100")
    assert summary("out.h5") == one_run("--replicates", "100")


@pytest.mark.parametrize("old, new, named", [
    ("60 * x", "61 * x", "slope > process > intensity was '30+60*x', and is now '30+61*x'"),
    ("permutations: 39", "permutations: 59", "permutations was '39'"),
    ("replicates: 20", "replicates: 10", "replicates was 20"),
    ("name: clumps", "name: lumps", "clumps was removed")])
def test_any_other_change_is_refused_and_named(old, new, named):
    marklab(*RUN)
    before = Path("out.h5").read_bytes()
    write("study.yaml", STUDY.replace(old, new))
    assert named in refusal(*RUN)
    assert Path("out.h5").read_bytes() == before


def test_a_run_that_is_killed_twenty_times_loses_nothing():
    words = ["--replicates", "4000", "--threads", "2"]
    began = time.monotonic()
    expected = one_run(*words)
    whole = time.monotonic() - began
    moments = random.Random(1)
    saved = 0
    for turn in range(20):
        # Every other kill comes while the file is being rewritten or the run is starting.
        process = start(*words) if turn % 2 == 0 else subprocess.Popen([PROGRAM, *RUN, *words])
        time.sleep(moments.random() * whole / 60)
        process.kill()
        process.communicate()
        assert process.returncode == -signal.SIGKILL
        assert done() >= saved + (turn % 2 == 0)
        saved = done()
    assert "partial" in marklab("summary", "out.h5").stdout and "again" in marklab("status", "out.h5").stdout
    marklab(*RUN, *words)
    assert summary("out.h5") == expected
    assert sorted(os.listdir()) == ["out.h5", "study.yaml", "whole.h5"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_and_a_second_writer_is_kept_out(stop):
    with start("--replicates", "1000000") as process:
        try:
            assert "another marklab is writing" in marklab(*RUN, "--replicates", "1000000", status=1).stderr
        finally:
            process.send_signal(stop)
        assert "saved" in process.communicate(timeout=60)[1] and process.returncode == 1
    assert done() > 0 and sorted(os.listdir()) == ["out.h5", "study.yaml"]


@pytest.mark.parametrize("room", [0.1, 0.9, 1.5])
def test_a_full_disk_damages_nothing(room):
    marklab(*RUN)
    limit = int(room * os.path.getsize("out.h5"))
    full = marklab(*RUN, "--replicates", "1000", status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "full" in full.stderr and done() >= 40
    marklab(*RUN, "--replicates", "1000")
    assert summary("out.h5") == one_run("--replicates", "1000")


@pytest.mark.parametrize("granted", [
    {"SLURM_CPUS_ON_NODE": "1"}, {"SLURM_CPUS_ON_NODE": "64", "SLURM_CPUS_PER_TASK": "1"}])
def test_the_threads_are_those_that_slurm_granted(granted):
    assert "on 1 thread " in " ".join(marklab(*RUN, "--dry-run", env={**os.environ, **granted}).stdout.split())


def test_replicates_that_do_not_fit_in_memory_together_take_turns():
    write("study.yaml", STUDY.replace("permutations: 39, r_count: 17", "permutations: 29999, r_count: 513"))
    words = [*RUN, "--replicates", "2", "--threads", "4"]
    assert "of memory" in refusal(*words, env={**os.environ, "SLURM_MEM_PER_NODE": "60"})
    with subprocess.Popen([PROGRAM, *words], env={**os.environ, "SLURM_MEM_PER_NODE": "300"}) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0 and usage.ru_maxrss < 300 * 1024
    assert summary("out.h5") == one_run("--replicates", "2")


def test_without_sbatch_the_error_shows_how_to_shard():
    message = refusal("submit", "study.yaml", "--out", "out.h5", "--shards", "8", env={"PATH": "/nowhere"})
    assert "--shard I/8" in message and "marklab merge" in message
    dry = marklab("submit", "study.yaml", "--out", "out.h5", "--shards", "8", "--dry-run", env={"PATH": "/nowhere"})
    assert "--array=1-8" in dry.stdout and os.listdir() == ["study.yaml"]


def test_no_digit_of_a_curve_depends_on_the_machines_memory():
    # There are enough pairs for the variogram to be derived from the correlation, and the two take over 100 MB.
    words = ["test", write_table("stems.csv", stems(700)), "--window=0,10,0,10", "--mark=dbh-10", "--r-count=129",
             "--permutations=60000", "--envelope=mad"]
    assert as_json(*words, env={**os.environ, "SLURM_MEM_PER_NODE": "220"}) == as_json(*words)


def test_a_study_that_gains_a_statistic_stores_the_curves_of_a_fresh_run():
    study = "keep_curves: true\n" + STUDY
    marklab("run", write("study.yaml", study.replace("variogram", "correlation")), "--out", "grown.h5")
    write("study.yaml", study.replace("variogram", "[correlation, variogram]"))
    for out in ("grown.h5", "fresh.h5"):
        marklab("run", "study.yaml", "--out", out)
    assert as_json("summary", "grown.h5", "--curves") == as_json("summary", "fresh.h5", "--curves")
