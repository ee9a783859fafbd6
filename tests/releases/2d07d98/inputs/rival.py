"""Draws a pattern, and tests whether its marks rise with x."""
import random


def draw(parameters):
    return {name: [random.random() for _ in range(30)] for name in ("x", "y", "size")}


def test(pattern, parameters):
    marks = list(pattern["mark"])
    sums = []
    for _ in range(20):
        sums.append(sum(mark * x for mark, x in zip(marks, pattern["x"])))
        marks.sort(key=lambda mark: random.random())
    return sum(total >= sums[0] for total in sums) / len(sums)
