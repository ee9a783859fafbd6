"""No output is lost, spoilt or opened to others, whatever the file system does."""
import itertools
import os
import shutil
import subprocess
import threading
import time
from pathlib import Path

import pytest
from support import (PROGRAM, QUICK, STUDY, as_json, marklab, stems, summary, wait_until, with_faults, write,
                     write_table)

RUN = ["run", "study.yaml", "--out", "out.h5"]
ENDLESS = [*RUN, "--replicates", "1000000", "--threads", "1"]
PATTERN = ["stems.csv", "--mark", "dbh", "--window", "0,10,0,10"]


@pytest.fixture(autouse=True)
def inputs(in_scratch_folder):
    write("study.yaml", STUDY.replace("replicates: 20", "replicates: 2"))
    write_table("stems.csv", stems())


def fail_each_call(words, prepare, check):
    """Returns the kinds of call that were made to fail."""
    calls = set()
    for number in itertools.count(1):
        prepare()
        done = subprocess.run([PROGRAM, *words], capture_output=True, text=True, env=with_faults(at=number))
        if "fault in" not in done.stderr:
            assert done.returncode == 0
            return calls
        calls.add(done.stderr.split("fault in ")[1].split()[0])
        assert done.returncode == 1 and "quota is full" in done.stderr, done.stderr
        assert not list(Path().rglob("*.part-*"))
        check()


@pytest.mark.parametrize("words", [[*RUN, "--replicates", "3"], ["merge", "whole.h5", "--out", "out.h5"]])
def test_no_failing_call_spoils_a_results_file(words):
    marklab("run", "study.yaml", "--out", "before.h5")
    marklab("run", "study.yaml", "--out", "whole.h5", "--replicates", "3")
    whole = summary("whole.h5")

    def prepare():
        shutil.copy("before.h5", "out.h5")

    def check():
        assert min(rate["replicates"] for rate in as_json("summary", "out.h5")["rates"]) >= 2
        marklab(*words)
        assert summary("out.h5") == whole

    assert fail_each_call(words, prepare, check) >= {"pwrite", "fsync", "close", "rename"}


@pytest.mark.parametrize("words", [
    ["maps", *PATTERN, "--out", "file"],
    ["test", *PATTERN, *QUICK, "--statistic", "variogram", "--weighting", "homogeneous", "--report", "file",
     "--figures", "figures"]])
def test_no_failing_call_spoils_a_report_or_a_map(words):
    marklab(*words, "--force")
    whole = Path("file").read_text()

    def check():
        assert Path("file").read_text() in ("old", whole)

    assert fail_each_call([*words, "--force"], lambda: write("file", "old"), check) == {
        "write", "fsync", "close", "rename"}


def test_standard_output_is_checked_as_it_closes():
    with open("printed.csv", "w") as file:
        done = subprocess.run([PROGRAM, "maps", *PATTERN], stdout=file, stderr=subprocess.PIPE, env=with_faults(at=1))
    assert done.returncode == 1 and b"standard output" in done.stderr


def test_a_journal_that_cannot_be_read_is_not_thrown_away():
    marklab(*RUN)
    Path("out.h5.journal").mkdir()
    assert "cannot read out.h5.journal" in marklab(*RUN, status=1).stderr


def start(**options):
    process = subprocess.Popen([PROGRAM, *ENDLESS], stderr=subprocess.PIPE, text=True, **options)
    wait_until(lambda: Path("out.h5.journal").exists() and Path("out.h5.journal").stat().st_size > 0)
    return process


@pytest.mark.parametrize("flock", [0, 1, 2], ids=["works", "unsupported", "local"])
def test_a_second_run_is_kept_out_until_the_first_dies(flock):
    env = with_faults(flock=flock)
    Path("link.h5").symlink_to("out.h5")
    with start(env=env) as process:
        for words in (ENDLESS, [*ENDLESS, "--dry-run"], ["run", "study.yaml", "--out", "link.h5", "--force"]):
            assert "another marklab is writing" in marklab(*words, status=1, env=env).stderr
        assert "at work" in marklab("status", "out.h5", env=env).stdout
        process.kill()
        marklab(*RUN, "--force", env=env)
    assert sorted(os.listdir()) == ["link.h5", "out.h5", "stems.csv", "study.yaml"]


def test_runs_that_start_together_without_flock_lose_nothing():
    words = [*RUN, "--replicates", "100"]
    processes = [subprocess.Popen([PROGRAM, *words, "--shard", f"{shard}/6"], env=with_faults(flock=1))
                 for shard in (1, 2, 3, 4, 5, 6)]
    finished = sum(process.wait() == 0 for process in processes)
    rates = as_json("summary", "out.h5")["rates"]
    assert finished > 0 and rates[0]["replicates"] + rates[-1]["replicates"] >= 33 * finished


def test_a_writer_on_another_machine_counts_while_it_renews_its_claim():
    claim = Path("out.h5.writers/elsewhere_1_1_0")
    claim.parent.mkdir()
    stop = threading.Event()

    def renew():
        # That machine's clock is an hour behind.
        while not stop.wait(0.3):
            os.utime(claim, (time.time() - 3600,) * 2)

    claim.touch()
    renewer = threading.Thread(target=renew)
    renewer.start()
    try:
        assert "another marklab is writing" in marklab(*RUN, status=1).stderr
    finally:
        stop.set()
        renewer.join()
    marklab(*RUN)
    assert not claim.parent.exists()


def test_a_run_renews_its_claim_and_writes_nothing_once_it_has_lost_it():
    with start() as process:
        claim, = Path("out.h5.writers").iterdir()
        first = claim.stat().st_mtime_ns
        wait_until(lambda: claim.stat().st_mtime_ns > first)
        claim.unlink()
        before = Path("out.h5").read_bytes()
        assert "took out.h5 over" in process.communicate(timeout=60)[1]
    assert Path("out.h5").read_bytes() == before


@pytest.mark.parametrize("words", [["run", "study.yaml"], ["maps", *PATTERN], ["merge", "whole.h5"],
                                   ["report", "whole.h5"]])
def test_a_link_stays_a_link_and_permissions_stay(words):
    marklab("run", "study.yaml", "--out", "whole.h5")
    for folder in ("home", "scratch"):
        Path(folder).mkdir()
    link, target = Path("home/out"), Path("scratch/out")
    link.symlink_to("../scratch/out")
    marklab(*words, "--out", link)
    target.chmod(0o604)
    if os.geteuid() == 0:
        os.chown(target, 1, 2)
    before = target.stat()
    marklab(*words, "--out", link, "--force")
    after = target.stat()
    assert link.is_symlink() and after.st_mtime_ns != before.st_mtime_ns and after.st_size > 1000
    assert (after.st_mode, after.st_uid, after.st_gid) == (before.st_mode, before.st_uid, before.st_gid)
    assert os.listdir("home") == os.listdir("scratch") == ["out"]


def test_a_journal_outlives_its_results_file():
    with start() as process:
        process.kill()
    saved = as_json("summary", "out.h5")["rates"][0]["replicates"]
    os.remove("out.h5")
    marklab(*ENDLESS, "--shard", "1000000/1000000")
    assert as_json("summary", "out.h5")["rates"][0]["replicates"] == saved + 1 > 1


def test_the_journal_of_a_private_output_is_private():
    marklab(*RUN)
    Path("out.h5").chmod(0o600)
    with start() as process:
        process.kill()
    assert Path("out.h5.journal").stat().st_mode & 0o777 == 0o600
