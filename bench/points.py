"""Work in which each set of pairs gives only one curve: tests of the points themselves, and curves without a test."""
import statistics

import numpy as np
from inputs import Inputs
from measure import ONE, ROOT, Figures, command_for, marklab, output_of, time_ratio
from turns import in_turns

TRIAL = """\
replicates: 10
window: [0, 1, 0, 1]
parameters: {patients: [5, 10, 20], effect: [0, 0.4]}
analysis: {statistic: variogram, weighting: homogeneous, permutations: 199}
scenarios:
  - name: images
    groups: {placebo: {gain: 0}, drug: {gain: effect}}
    subjects: patients
    patterns: 3
    subject_draws: {level: "normal(0, 0.3)"}
    process: {type: poisson, intensity: 200}
    fields: {tissue: {model: exponential, variance: 1, scale: 0.05%s}}
    marks: exp(level + gain) * tissue + normal(0, 1)
"""


def median_seconds(*words: object) -> float:
    return statistics.median(marklab(*words, *ONE).seconds for _ in range(5))


def uniform_points(inputs: Inputs, count: int) -> list[str]:
    """Marked points in a square, with one point to the unit of area."""
    table, side = inputs.scratch / f"uniform-{count}.csv", count ** 0.5
    if not table.exists():
        random = np.random.default_rng(1)
        np.savetxt(table, np.c_[side * random.random((count, 2)), random.normal(10, 1, count)], "%.5f", ",",
                   header="x,y,mark", comments="")
    return [str(table), "--window", f"0,{side + 1e-5},0,{side + 1e-5}"]


def one_curve(inputs: Inputs, turn: int) -> Figures:
    """One mark correlation of 100,000 points with 1,000 neighbours each, on one thread"""
    r_max = 17.8
    python = output_of("bash", "-c", 'cd "$0" && source scripts/lib/setup.sh && conda_environment peers corrfunc '
                       'treecorr numpy && echo "$environments/peers/bin/python"', ROOT).strip()
    pattern = uniform_points(inputs, 100_000)
    corrfunc, treecorr = map(float, output_of(python, ROOT / "bench/pair_count_baseline.py", pattern[0], r_max).split())
    ours = median_seconds("curves", *pattern, "--mark", "mark", "--statistic", "correlation", "--weighting",
                          "homogeneous", "--r-max", r_max)
    return {"Corrfunc / marklab": corrfunc / ours, "TreeCorr / marklab": treecorr / ours, "marklab, s": ours}


def point_tests(inputs: Inputs, turn: int) -> Figures:
    """Tests of the points themselves, on one thread"""
    redwood = inputs.scratch / "redwood.csv"
    theirs = output_of("Rscript", ROOT / "bench/envelope_baseline.R", redwood).split()
    longleaf = [inputs.longleaf_file, "--window", "0,200,0,200", "--simulations", 1000]
    works: dict[str, list[object]] = {
        "L on Longleaf": longleaf,
        "J on Longleaf": [*longleaf, "--function", "j-function"],
        "two stages on redwood": [redwood, "--window", "0,1,-1,0", "--null-model", "thomas", "--simulations", 99]}
    figures: Figures = {}
    for (name, words), seconds in zip(works.items(), map(float, theirs), strict=True):
        ours = median_seconds("test", *words)
        figures |= {f"{name}: spatstat / marklab": seconds / ours, f"{name}: marklab, s": ours}
    return figures


def fields(inputs: Inputs, turn: int) -> Figures:
    """A trial with images of 200 cells, whose marks follow a field, on one thread"""
    def command(name: str, grid: str) -> list[str]:
        return command_for("run", inputs.write(f"{name}.yaml", TRIAL % grid), "--out", inputs.scratch / f"{name}.h5",
                           "--force", *ONE)

    on_grid, at_points = in_turns((command("grid", ""), 0.8), (command("points", ", grid: points"), 0.15))
    return {"a field on a grid / grid: points": on_grid.seconds / at_points.seconds, "s": at_points.seconds}


def point_functions(inputs: Inputs, turn: int) -> Figures:
    """The time for 200,000 points over that for 20,000, with 100 neighbours each and 19 simulations, on one thread"""
    works = {f"{name}, {weighting}": ["--function", f"{name.lower()}-function", "--weighting", weighting]
             for name in "LGFJ" for weighting in ("homogeneous", "inhomogeneous")}
    works["the mark correlation through J"] = ["--function", "j-function", "--mark", "mark", "--statistic",
                                               "variogram", "--weighting", "homogeneous"]
    figures = {}
    for name, words in works.items():
        common = [*words, "--r-max", 5.6, "--simulations", 19, *ONE]
        common += ["--intensity", "model:x,y"] if "inhomogeneous" in words else []
        figures[name] = time_ratio(1, lambda: marklab("test", *uniform_points(inputs, 200_000), *common),
                                   lambda: marklab("test", *uniform_points(inputs, 20_000), *common))
    return figures
