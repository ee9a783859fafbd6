"""How often `local` flags ordinary points when a patch is present. Run it from the project's root:

    /usr/bin/python3 results/local-patch/far_points.py > results/local-patch/README.md
"""
import itertools
import os
import subprocess

import numpy as np

PROGRAM = os.environ.get("MARKLAB", "build/marklab")
PATTERNS = 100
POINTS = 400
REACHES = (0.15, 0.25)
PATCH_SHARES = (0, 0.02, 0.05, 0.1, 0.2)
OPTIONS = ["--window=0,1,0,1", "--mark=m", "--statistic=correlation", "--weighting=homogeneous",
           "--smoothing=cumulative", "--r-count=9", "--permutations=1999", "--format=csv"]


def one_pattern(share: float, reach: float, random: np.random.Generator) -> tuple[float, float, float]:
    """Returns the shares of the patch's points and of the far points that stand out, and 1 if there is a warning."""
    x, y = random.random((2, POINTS))
    side = np.sqrt(share)
    distance = np.hypot(np.maximum(x - side, 0), np.maximum(y - side, 0))
    marks = 10 + 4 * (distance == 0) + random.normal(size=POINTS)
    table = "x,y,m\n" + "".join(f"{a},{b},{m}\n" for a, b, m in zip(x, y, marks))
    done = subprocess.run([PROGRAM, "local", "-", *OPTIONS, f"--r-max={reach}", f"--seed={random.integers(2**31)}"],
                          input=table, capture_output=True, text=True, check=True)
    names, *rows = (line.split(",") for line in done.stdout.splitlines())
    flagged = np.array([float(row[names.index("p_fdr")] or 1) <= 0.05 for row in rows])
    inside = flagged[distance == 0]
    return inside.mean() if inside.size else np.nan, flagged[distance > reach].mean(), "pooled marks" in done.stderr


def main() -> None:
    print(f"""# local-patch

Made by `/usr/bin/python3 results/local-patch/far_points.py`.

`marklab local` compares each point with all the marks of the pattern. A large patch of high marks changes that
comparison, so that ordinary points far from the patch can stand out too. This study measures how often they do.

Each row is based on {PATTERNS} patterns of {POINTS} random points in the unit square. The marks are normal with mean 10
and standard deviation 1, and are 4 higher in a square patch in one corner. A point is far if it is more than `r_max`
from the patch. The last column says how often marklab warned of this problem. The test is
`marklab local {" ".join(OPTIONS[2:-1])}`.

| `r_max` | Area of the patch (%) | Its points that stand out (%) | Far points that stand out (%) | Warned (%) |
|---:|---:|---:|---:|---:|""")
    random = np.random.default_rng(1)
    for reach, share in itertools.product(REACHES, PATCH_SHARES):
        inside, far, warned = 100 * np.array([one_pattern(share, reach, random) for _ in range(PATTERNS)]).T
        found = f"{np.nanmean(inside):.0f}" if share > 0 else ""
        print(f"| {reach} | {100 * share:.0f} | {found} | {far.mean():.1f} | {warned.mean():.0f} |")


if __name__ == "__main__":
    main()
