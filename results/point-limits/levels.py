"""How often random points are rejected when their window or coordinates are not exact. Prints this folder's README."""
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

PATTERNS = 2000


def outcomes(folder: str, points: int, digits: int, options: str, seed: int) -> tuple[bool, bool]:
    """Returns whether the test rejects a random pattern, and whether it warns."""
    table = Path(folder, f"{seed}.csv")
    np.savetxt(table, np.random.default_rng(seed).random((points, 2)), f"%.{digits}f", ",", header="x,y", comments="")
    words = f"--simulations 99 --seed {seed} --threads 1 --format json {options}".split()
    done = subprocess.run([sys.argv[1], "test", str(table), *words], capture_output=True, check=True)
    result = json.loads(done.stdout)
    return result["tests"][0]["rejected"], len(result["warnings"]) > 0


def print_row(points: int, digits: int, options: str) -> None:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        found = np.array(list(pool.map(lambda seed: outcomes(folder, points, digits, options, seed), range(PATTERNS))))
    rate, warned, silent = 100 * np.mean([found[:, 0], found[:, 1], found[:, 0] & ~found[:, 1]], axis=1)
    print(f"| {points} | {digits} | `{options}` | {rate:.1f} | {warned:.1f} | {silent:.1f} |", flush=True)


print(f"""# point-limits

Made by `python3 results/point-limits/levels.py build/marklab`.

The test of the null model `csr` assumes that the window and the coordinates are exact. This study measures its type I
error when the window is taken from the points, and when the coordinates are rounded to two decimals.

Each row is based on {PATTERNS:,} completely random patterns in the unit square, each tested with the L-function and 99
simulations. A rate of 5% has a Monte Carlo standard error of 0.5. The last column counts the rejections that came
without a warning, and so could mislead.

| Points | Decimals | Options | Rejected (%) | Warned (%) | Rejected without a warning (%) |
|--:|--:|---|--:|--:|--:|""")
for window in ("bbox", "hull"):
    for count in (20, 150):
        print_row(count, 9, f"--window {window}")
for count in (70, 150):
    print_row(count, 2, "--window 0,1,0,1")
