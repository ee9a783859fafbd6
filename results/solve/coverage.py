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

Made by `python3 results/solve/coverage.py build/marklab`, whose study has a trend in the marks of 40 points.

A grid of {len(GRID)} values with {GRID_REPLICATES:,} replicates each puts a power of 80% at {truth:.3f}.
Searches from 0 to 12 with {len(SEEDS)} seeds gave {found[:, 0].mean():.3f} on average, with intervals
{np.median(found[:, 2] - found[:, 1]):.2f} wide at the median; {np.isinf(found).any(axis=1).sum()} had an open end.
Of those 95% intervals, {np.mean((found[:, 1] <= truth) & (truth <= found[:, 2])):.1%} covered the grid's value.""")
