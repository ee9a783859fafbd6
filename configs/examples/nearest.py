"""A permutation test of the correlation between a point's mark and the distance to its nearest neighbour."""
from typing import Any

import numpy as np


def test(pattern: dict[str, Any], parameters: dict[str, Any]) -> float:
    gaps = np.hypot(*(pattern[axis][:, None] - pattern[axis] for axis in "xy"))
    nearest = np.sort(gaps)[:, 1]
    marks = np.array([pattern["mark"], *(np.random.permutation(pattern["mark"]) for _ in range(199))])
    strengths = np.abs(marks @ (nearest - nearest.mean()))
    return float(np.mean(strengths >= strengths[0]))
