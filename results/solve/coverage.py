"""How often the interval of `marklab solve` covers the value that a grid gives. Prints results/solve/README.md."""
import csv
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

STUDY = """window: [0, 1, 0, 1]
parameters: {effect: %s}
analysis: {statistic: variogram, weighting: homogeneous, permutations: 19, r_count: 9, smoothing: box}
scenarios: [{name: slope, process: {type: poisson, points: 40}, marks: "effect * x + normal(0, 1)"}]
"""
GRID = [3.0, 3.2, 3.4, 3.6, 3.8]
GRID_REPLICATES = 20000
SEEDS = range(2, 202)


def rows(*words: object) -> list[dict[str, str]]:
    done = subprocess.run([sys.argv[1], *map(str, words)], capture_output=True, text=True, check=True)
    return list(csv.DictReader(io.StringIO(done.stdout)))


with tempfile.TemporaryDirectory() as folder:
    study, out = Path(folder, "study.yaml"), Path(folder, "out.h5")
    study.write_text(STUDY % GRID)
    rows("run", study, "--out", out, "--replicates", GRID_REPLICATES)
    powers = [float(row["rate"]) for row in rows("summary", out, "--format", "csv")]
    assert powers[0] < 0.8 < powers[-1], powers
    truth = np.polyval(np.polyfit(powers, GRID, 2), 0.8)
    found = np.array([
        [float(row["value"]), float(row["ci_low"] or "-inf"), float(row["ci_high"] or "inf")] for seed in SEEDS
        for row in rows("solve", study, "--for", "effect", "--between", "0,12", "--seed", seed, "--out", out,
                        "--force", "--format", "csv")])
print(f"""# solve

Made by `python3 results/solve/coverage.py build/marklab`.

`marklab solve` searches for the value of a parameter that gives a wanted power, and reports a 95% interval for it. This
study measures how often that interval covers the right value. The patterns have 40 points whose marks have a trend, and
the parameter is the trend's slope.

The right value comes from a much larger simulation, of {len(GRID)} slopes with {GRID_REPLICATES:,} replicates each.
It puts a power of 80% at a slope of {truth:.3f}. The search between 0 and 12 was then run with {len(SEEDS)} seeds.

| Result of the searches | Value |
|---|--:|
| The mean of the slopes that were found | {found[:, 0].mean():.3f} |
| The median width of the intervals | {np.median(found[:, 2] - found[:, 1]):.2f} |
| Intervals that lack a lower or an upper limit | {np.isinf(found).any(axis=1).sum()} |
| Intervals that cover the right value | {np.mean((found[:, 1] <= truth) & (truth <= found[:, 2])):.1%} |""")
