"""What the tests of the program share."""
import contextlib
import csv
import io
import json
import math
import os
import shutil
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("MARKLAB", str(ROOT / "build" / "marklab"))
QUICK = ["--permutations", "39", "--r-count", "17"]

STUDY = """\
name: small
replicates: 20
window: [0, 1, 0, 1]
analysis: {permutations: 39, r_count: 17, statistic: variogram}
scenarios:
  - name: slope
    process: {type: poisson, intensity: "30 + 60 * x"}
    marks: x + uniform(0, 1)
    null_marks: uniform(0, 1)
  - name: clumps
    process:
      type: lgcp
      mean: log(50)
      covariance: {model: exponential, variance: 0.5, scale: 0.25}
    marks: field + normal(0, 0.5)
"""


def shell(*words, status=0, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)
    assert status in (done.returncode, None), done.stdout[-3000:] + done.stderr[-3000:]
    return done


def run_tests(python, path, **variables):
    """Runs other tests with this Python and these environment variables, and leaves no cache in the source."""
    shell(python, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", path, env={**os.environ, **variables})


def marklab(*words, **options):
    return shell(PROGRAM, *words, **options)


def as_json(*words, **options):
    return json.loads(marklab(*words, "--format", "json", **options).stdout)


def as_rows(*words):
    return list(csv.DictReader(io.StringIO(marklab(*words, "--format", "csv").stdout)))


def refusal(*words, **options):
    done = marklab(*words, status=2, **options)
    assert done.stdout == ""
    return done.stderr


def with_faults(**settings):
    """The environment for tests/faults.cpp."""
    return {**os.environ, "LD_PRELOAD": str(Path(PROGRAM).parent / "tests/libfaults.so"),
            **{f"FAULT_{name.upper()}": str(value) for name, value in settings.items()}}


def summary(path):
    return marklab("summary", path, "--format", "csv").stdout


def write(name, text):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def write_table(name, columns):
    with open(name, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([list(columns), *zip(*columns.values())])
    return name


def stems(count=60, seed=1):
    """Columns of a stem map in the square from 0 to 10."""
    random = np.random.default_rng(seed)
    x, y = (10 * random.random((2, count))).round(2)
    return {"x": list(x), "y": list(y), "dbh": list((10 + x + 5 * random.random(count)).round(1))}


def curve(values):
    return np.array(values, dtype=float)


def write_longleaf_cases(folder):
    """Fills a folder with Longleaf, a polygon and a study, and with the command line's results for them."""
    require_program("Rscript")
    shell("Rscript", ROOT / "tests/packages/export.R", cwd=folder)
    for name in ("longleaf", "polygon"):
        result = as_json("test", f"{name}.csv", "--mark", "marks", "--window", f"{name}-window.csv", "--seed", 7,
                         cwd=folder)
        write(folder / f"{name}.json", json.dumps(result))
    marklab("run", write(folder / "study.yaml", STUDY), "--out", folder / "expected.h5")
    write(folder / "expected.csv", summary(folder / "expected.h5"))
    return folder


@contextlib.contextmanager
def private_slurm():
    """Starts a one-node Slurm whose arrays hold at most three tasks, and points Slurm's commands at it."""
    require(os.geteuid() == 0, "Slurm's daemons need root")
    require_program("slurmctld")
    hold = [ROOT / "tests/slurm/with-slurm", "sh", "-c", 'echo "$SLURM_CONF"; cat']
    with subprocess.Popen(hold, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "MAX_ARRAY_SIZE": "4"}) as process, pytest.MonkeyPatch.context() as patch:
        configuration = process.stdout.readline().strip()
        assert configuration, "the cluster did not start"
        patch.setenv("SLURM_CONF", configuration)
        yield


def require_level(rates, most):
    """No type I error is plainly above `most`, and neither is their mean.

    This is for a few replicates of a published study, in which it finds only a gross fault: a level of about 25% in one
    scenario, or 12% in all. laws/test_levels.py has the tests that notice a level of 10%.
    """
    errors = [rate for rate in rates if rate["measure"] == "type-i-error"]
    for rate in errors:
        count = rate["replicates"]
        tail = sum(math.comb(count, k) * most**k * (1 - most)**(count - k) for k in range(rate["rejected"], count + 1))
        assert rate["failed"] < 0.2 * count and tail > 0.01 / len(errors), rate
    patterns = sum(rate["replicates"] for rate in errors) / len({(r["statistic"], r["weighting"]) for r in errors})
    assert 0 < np.mean([rate["rate"] for rate in errors]) < most + 2 * math.sqrt(most / patterns)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def require(condition, reason):
    """Skips a test that this machine cannot run; in CI that is a failure."""
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def require_program(name):
    require(shutil.which(name), f"{name} is not installed")


def observed(*words):
    """The curves of a quick test, with a row for each subset and test. They are 0 where they are undefined."""
    results = as_json("test", *words, *QUICK)
    results = results if isinstance(results, list) else [results]
    return np.nan_to_num([curve(test["observed"]) for result in results for test in result["tests"]])


def warnings_of(*words):
    """All warnings of a quick test, as one line."""
    return " ".join(marklab("test", *words, *QUICK).stderr.split())
