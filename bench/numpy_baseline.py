"""The test as a careful NumPy user would write it: pairs found once, all permutations in one matrix product."""
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special
from scipy.spatial import distance

Array = NDArray[Any]
Test = dict[str, Any]
BINS = 512


def intensity(points: Array, sides: Array) -> Array:
    d2 = distance.squareform(distance.pdist(points, "sqeuclidean"))

    def kernel(s: float) -> Array:
        return np.asarray(np.exp(d2 / (-2 * s * s)) / (2 * np.pi * s * s))

    candidates = np.geomspace(np.sqrt(d2[d2 > 0].min()), np.hypot(*sides) / 2, 16)
    s = candidates[np.argmin([abs((1 / kernel(s).sum(1)).sum() - sides.prod()) for s in candidates])]
    mass = (special.ndtr((sides - points) / s) - special.ndtr(-points / s)).prod(1)
    return np.asarray(kernel(s) @ (1 / mass))


def erl(curves: Array) -> Test:
    """Column 0 is the observed curve. Ties between curves are not handled."""
    count = curves.shape[1]
    ranks = np.empty(curves.shape, np.int16)
    two_sided = np.minimum(np.arange(count), np.arange(count)[::-1])
    np.put_along_axis(ranks, curves.argsort(1), two_sided[None], 1)
    order = np.lexsort(np.sort(ranks, 0, kind="stable")[::-1])
    inside = curves[:, order[int(0.05 * count):]]
    return {"p_value": (int(np.argmin(order)) + 1) / count, "observed": curves[:, 0].tolist(),
            "lower": inside.min(1).tolist(), "upper": inside.max(1).tolist()}


def analyse(points: Array, marks: Array, sides: Array, statistic: str, permutations: int = 1000) -> list[Test]:
    """The inhomogeneous and the homogeneous test with marklab's defaults, in a rectangle from the origin."""
    lam = intensity(points, sides)
    r_max = sides.min() / 4
    d = distance.pdist(points)
    close = d <= r_max * (1 + 1e-9)
    i, j = (index[close] for index in np.triu_indices(len(points), 1))
    d = d[close]
    both = np.r_[d, d]
    h = 0.9 * min(both.std(ddof=1), np.subtract(*np.percentile(both, [75, 25])) / 1.34) * len(both) ** -0.2
    r = np.linspace(0, r_max, 513)
    smooth = np.exp(-0.5 * ((r[:, None] - np.linspace(0, r_max, BINS)) / h) ** 2)
    smooth[smooth < 1e-15] = 0
    low = np.minimum((d / r_max * (BINS - 1)).astype(int), BINS - 2)
    share = d / r_max * (BINS - 1) - low
    column = np.arange(len(d))
    bins = sparse.csr_matrix((np.r_[1 - share, share], (np.r_[low, low + 1], np.r_[column, column])), (BINS, len(d)))

    table = np.tile(marks.astype(np.float32)[:, None], permutations + 1)
    table[:, 1:] = np.random.default_rng(1).permuted(table[:, 1:], axis=0)
    if statistic == "correlation":
        values, normaliser = table[i] * table[j], marks.mean() ** 2
    else:
        values, normaliser = (table[i] - table[j]) ** 2, 2 * marks.var(ddof=1)

    edge = 1 / (sides - abs(points[i] - points[j])).prod(1)
    tests = []
    for weighting, w in (("inhomogeneous", edge / (lam[i] * lam[j])), ("homogeneous", edge)):
        weighted = bins.multiply(w / w.max()).tocsr().astype(np.float32)
        curves = smooth.astype(np.float32) @ (weighted @ values) / (smooth @ weighted.sum(1).A * normaliser)
        tests.append({"statistic": statistic, "weighting": weighting, "r": r.tolist(), **erl(curves)})
    return tests


def seconds(file: Path, side: float, statistic: str) -> float:
    """For both tests of a table of x, y and mark, in a square from the origin."""
    data = np.loadtxt(file, delimiter=",", skiprows=1)
    start = time.perf_counter()
    analyse(data[:, :2], data[:, 2], np.array([side, side]), statistic)
    return time.perf_counter() - start


if __name__ == "__main__":
    print(seconds(Path(sys.argv[1]), float(sys.argv[2]), sys.argv[3]))
