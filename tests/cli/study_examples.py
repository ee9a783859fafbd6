"""Small studies, and the commands that run them, for the tests of a study's tables, Methods and plots."""
import json
from pathlib import Path

from support import marklab, write

HEAD = "replicates: 10\nwindow: [0, 1, 0, 1]\n"
ONE = HEAD + """\
analysis: {permutations: 39, r_count: 9, %s}
scenarios:
  - {name: a, process: {type: poisson, points: 40}, %s}
"""
MARKS = "marks: 'x + uniform(0, 1)', null_marks: 'uniform(0, 1)'"
VARIANTS = HEAD + """\
parameters: {n: [30, 60]}
analysis: {permutations: 39, r_count: 9, statistic: "correlation,variogram,isham", weighting: homogeneous}
variants: {plain: {}, short: {r_max: 0.1}, rank: {envelope: integral}, ripley: {correction: ripley}}
scenarios:
  - {name: a, process: {type: poisson, points: n}, marks: "x + uniform(0, 1)"}
"""
GRID = HEAD + """\
parameters: {n: [30, 45, 60], effect: [0, 2]}
analysis: {permutations: 39, r_count: 9, statistic: variogram}
scenarios:
  - {name: a, process: {type: poisson, points: n}, marks: "effect * x + uniform(0, 1)"}
"""
WIDE = HEAD + """\
parameters: {individuals: [30, 40], competitiveness: [0, 2]}
analysis: {permutations: 39, r_count: 9, statistic: "correlation,variogram"}
variants: {the usual: {}, short range: {r_max: 0.1}, integral: {envelope: integral}, lenient: {alpha: 0.1}}
scenarios:
  - {name: a wet slope in the north, process: {type: poisson, points: individuals}, marks: "x + uniform(0, 1)"}
  - {name: a dry slope in the south, process: {type: poisson, points: individuals}, marks: "y + uniform(0, 1)"}
"""
GROUPS = ONE % ("statistic: variogram, weighting: homogeneous, group_null: shuffle",
                MARKS + ", groups: {p: {}, q: {}}, subjects: patients") + "parameters: {patients: [3, 6]}"
HOSTILE = "<img src=x> \\input{x} 5% & a_b|c"


def run(study, *words):
    return marklab("run", write("study.yaml", study), "--out", "out.h5", *words).stdout


def report(results="out.h5"):
    marklab("report", results, "--out", "report.html", "--figures", "figures")
    return Path("report.html").read_text()


def run_with_hostile_names():
    run((ONE % ("statistic: variogram", MARKS)).replace("name: a", "name: " + json.dumps(HOSTILE))
        + "variants: " + json.dumps({HOSTILE: {}, "other" + HOSTILE: {"r_max": 0.1}}))
