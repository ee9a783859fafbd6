"""A user's own processes and tests, in Python and in the shell."""
import ast
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import PROGRAM, ROOT, as_json, as_rows, marklab, refusal, summary, wait_until, write

STUDY = """replicates: 12
window: [0, 2, 0, 1]
parameters: {n: [30]}
script_timeout: 2
analysis: {permutations: 19, r_count: 9, statistic: variogram, weighting: homogeneous}
variants: {ours: {}, rival: {script: own.py}}
scenarios: [{name: a, process: {type: script, file: own.py}, marks: size * (kind == "oak")}]
"""
SCRIPT = """import os, random, subprocess, sys, time
import numpy as np
def draw(parameters):
    n = parameters["n"]
    x = np.random.uniform(*parameters["window"][:2], n)
    return {"x": x, "y": [random.random() for _ in x], "size": x + 1, "kind": ["oak", "ash"] * (n // 2)}
def test(pattern, parameters):
    print("numbers\\tp\\t0.5\\n\\n" * 9000); print("noise", file=sys.stderr)
    assert (pattern["mark"] == pattern["size"] * (pattern["kind"] == "oak")).all()
    if pattern["x"][0] < 0.6: FAULT
    return random.random() / 10
"""
RUN = ["run", "study.yaml", "--allow-scripts"]


@pytest.fixture(autouse=True)
def files(in_scratch_folder, monkeypatch):
    monkeypatch.setenv("MARKLAB_PYTHON", sys.executable)
    write("study.yaml", STUDY)
    write("own.py", SCRIPT.replace("FAULT", "pass"))


def unlucky():
    printed = (marklab("simulate", *RUN[1:], "--scenario", "a", "--replicate", k).stdout for k in range(1, 13))
    return sum(float(text.split()[1].split(",")[0]) < 0.6 for text in printed)


def test_results_do_not_depend_on_threads_or_shards():
    marklab(*RUN, "--out", "one.h5", "--threads", 1)
    for shard in (1, 2):
        marklab(*RUN, "--out", f"{shard}.h5", "--shard", f"{shard}/2", "--threads", 3)
    marklab("merge", "1.h5", "2.h5", "--out", "two.h5")
    rival = as_json("summary", "one.h5")["rates"][1]
    assert summary("one.h5") == summary("two.h5") and rival["statistic"] == "script" and 0 < rival["rejected"] < 12


def test_a_fault_costs_its_own_replicate():
    count = unlucky()
    for fault, reason in {"1 / 0": "own.py, line 10: ZeroDivisionError", "os.abort()": "own.py: it crashed",
                          "os._exit(3)": "status 3", "sys.exit()": "line 10: SystemExit", "input()": "EOFError",
                          "time.sleep(99)": "script_timeout of 2 s", "return None": "line 7: TypeError",
                          "return 1.5": "no p-value", "return np.nan": "no p-value", "return True": "bool"}.items():
        write("own.py", SCRIPT.replace("FAULT", fault))
        marklab(*RUN, "--force")
        ours, rival = as_json("summary", "study.h5")["rates"]
        assert (ours["replicates"], rival["replicates"], rival["failed"]) == (12, 12 - count, count) and count > 0
        assert all(reason in each for each in rival["failures"]), rival["failures"]


@pytest.mark.parametrize("old, new, cause", [
    ("import numpy", "import absent", "cannot be loaded: own.py, line 2: ModuleNotFoundError"),
    ("def test(", "def test((", "own.py, line 7: SyntaxError"), ("def test", "def other", "defines no function test"),
    ('"x": x,', '"x": x + 5,', "outside the window"), ("x + 1", "x[1:]", "different lengths"),
    ('"size"', '"mass"', "line 7: marks: the process gave no column 'size'")])
def test_a_script_that_cannot_work_stops_the_study(old, new, cause):
    write("own.py", SCRIPT.replace(old, new, 1))
    assert cause in refusal(*RUN)


def test_nothing_is_run_without_leave():
    write("own.py", "open('ran', 'w')\n" + SCRIPT.replace("FAULT", "pass"))
    marklab(*RUN)
    os.remove("ran")
    for words in (RUN[:2], [*RUN[:2], "--dry-run"], ["simulate", "study.yaml", "--scenario", "a"],
                  ["submit", "study.yaml", "--out", "s.h5", "--shards", 2], ["replay", "study.h5", "--scenario", "a"],
                  ["solve", "study.yaml", "--for", "n", "--between", "9,99"]):
        assert "--allow-scripts" in refusal(*words)
    for words in (["summary"], ["status"], ["report", "--out", "a.html"], ["merge", "--out", "b.h5"]):
        marklab(*words, "study.h5")
    assert not os.path.exists("ran")
    write("own.py", SCRIPT)
    assert "own.py (contents) changed" in refusal(*RUN)
    assert as_json("replay", "study.h5", "--scenario", "a", "--allow-scripts")["points"] == 30


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_no_interpreter_outlives_marklab(ending):
    write("study.yaml", STUDY.replace("script_timeout: 2", ""))
    write("own.py", SCRIPT.replace("FAULT", "open('pids', 'a').write(f'{os.getpid()} "
                                            "{subprocess.Popen([\"sleep\", \"99\"]).pid} '); time.sleep(99)"))
    Path("tmp").mkdir()
    with subprocess.Popen([PROGRAM, *RUN], env={**os.environ, "TMPDIR": os.path.abspath("tmp")}) as run:
        wait_until(lambda: os.path.exists("pids") and Path("pids").read_text())
        run.send_signal(ending)

    def lives(pid):
        try:
            return ") Z" not in Path(f"/proc/{pid}/stat").read_text()
        except OSError:
            return False
    wait_until(lambda: not any(map(lives, Path("pids").read_text().split())) and not os.listdir("tmp"), 20)
    assert as_json("summary", "study.h5")["rates"][1]["failed"] == 0


def test_any_program_can_speak_the_protocol():
    write("own.sh", "#!/bin/sh\nprintf 'ready\\n\\n' >&4\nwhile read -r line <&3; do\n"
                    "  [ -n \"$line\" ] || printf 'numbers\\tp\\t0.01\\n\\n' >&4\ndone\n")
    marklab("run", write("study.yaml", STUDY.replace("script: own.py", "script: own.sh")), "--allow-scripts")
    assert as_json("summary", "study.h5")["rates"][1]["rate"] == 1


@pytest.mark.parametrize("variant, cause", [("{script: misspelt.py}", "misspelt.py"),
                                            ("{script: own.py, script_timeout: soon}", "script_timeout")])
def test_a_variant_with_a_bad_script_is_refused(variant, cause):
    write("own.py", "def test(pattern, parameters): return 1")
    study = write("study.yaml", f"""window: [0, 1, 0, 1]
variants: {{rival: {variant}}}
scenarios: [{{name: plain, process: {{type: poisson, points: 20}}, marks: x}}]
""")
    assert cause in refusal("run", study, "--allow-scripts")


ELSEWHERE = """replicates: 2
window: [0, 1, 0, 1]
script_timeout: 1.5
variants: {rival: {script: code/SCRIPT}}
scenarios: [{name: a, process: {type: poisson, points: 9}, marks: x}]
"""


@pytest.mark.parametrize("name, script", [
    ("own.py", "import level\ndef test(pattern, parameters):\n    return level.P * float(open('level.txt').read())\n"),
    ("own.sh", "#!/bin/sh\nprintf 'ready\\n\\n' >&4\nwhile read -r line <&3; do\n"
               "[ -n \"$line\" ] || printf 'numbers\\tp\\t%s\\n\\n' \"$(cat level.txt)\" >&4; done\n")])
def test_a_script_finds_its_own_files_from_any_folder(name, script):
    for folder, level, factor in (("project/code", 0.01, 1), ("other", 0.9, 50)):
        Path(folder).mkdir(parents=True)
        write(f"{folder}/level.py", f"P = {factor}")
        write(f"{folder}/level.txt", str(level))
    write(f"project/code/{name}", script)
    write("project/study.yaml", ELSEWHERE.replace("SCRIPT", name))
    marklab("run", "../project/study.yaml", "--allow-scripts", "--out", "../out.h5", cwd="other")
    assert as_json("summary", "out.h5")["rates"][0]["rate"] == 1
    assert as_rows("replay", "out.h5", "--scenario", "a", "--allow-scripts")[0]["p_value"] == "0.01"


def test_a_suspended_job_does_not_use_up_the_timeout():
    Path("code").mkdir()
    write("code/own.py", "import os, time\ndef test(pattern, parameters):\n    open('begun', 'w').close()\n"
                         "    while not os.path.exists('resumed'):\n        time.sleep(0.01)\n"
                         "    time.sleep(0.2)\n    return 0.5\n")
    write("study.yaml", ELSEWHERE.replace("SCRIPT", "own.py"))
    with subprocess.Popen([PROGRAM, *RUN, "--threads", "1"]) as process:
        wait_until(Path("code/begun").exists)
        process.send_signal(signal.SIGSTOP)
        time.sleep(2.5)
        Path("code/resumed").touch()
        process.send_signal(signal.SIGCONT)
    assert as_json("summary", "study.h5")["rates"][0]["failed"] == 0


def test_the_host_keeps_to_the_syntax_of_python_3_6():
    tree = ast.parse((ROOT / "studies/scripts/host.py").read_text(), feature_version=(3, 6))
    signatures = [[node.returns, *(each.annotation for each in node.args.args)]
                  for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    assert not any(isinstance(annotation, ast.Subscript) for each in signatures for annotation in each)
