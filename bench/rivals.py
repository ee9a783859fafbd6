"""marklab against spatstat, NumPy, its own release and its portable archive."""
import json
import statistics
from functools import partial

import numpy_baseline
from inputs import PAPER, Inputs, numpy_seconds
from measure import ONE, PROGRAM, ROOT, TWO, Figures, command_for, marklab, output_of, released_program, time_ratio
from turns import in_turns


def study(inputs: Inputs, turn: int) -> Figures:
    """The paper's study, per test and core, on the same patterns in each round"""
    replicates = 20
    spatstat: list[float] = []
    numpy: list[float] = []
    warm: list[float] = []
    for scenario, statistic in inputs.statistics.items():
        files = [inputs.scratch / f"replicate-{k + 1}.csv" for k in range(replicates)]
        for k, file in enumerate(files, 1):
            file.write_text(output_of(PROGRAM, "simulate", PAPER, "--scenario", scenario, "--replicate", k,
                                      "--seed", turn))
            numpy.append(numpy_seconds(file, 1, statistic) / 2)
            warm.append(numpy_baseline.seconds(file, 1, statistic) / 2)
        printed = output_of("Rscript", ROOT / "bench/spatstat_baseline.R", statistic, 2, *files)
        spatstat += map(float, printed.split())
    ours = statistics.median(inputs.paper(replicates, "--seed", turn, *ONE).seconds for _ in range(5))
    ours /= replicates * 4 * len(inputs.statistics)
    return {"spatstat / marklab": statistics.mean(spatstat) / ours,
            "NumPy / marklab": statistics.mean(numpy) / ours,
            "NumPy in a process that is warm / marklab": statistics.mean(warm) / ours,
            "spatstat, s": statistics.mean(spatstat), "NumPy, ms": 1e3 * statistics.mean(numpy),
            "marklab, ms": 1e3 * ours}


def release(inputs: Inputs, turn: int) -> Figures:
    """The last release's time over today's; the study has one thread"""
    figures = {}
    for line in output_of(ROOT / "build/bench/multiply_add_peak").splitlines():
        name = line.split()[0]
        old, new = (["env", f"MARKLAB_SIMD={name}", *command_for(
            "run", PAPER, "--out", inputs.scratch / out, "--force", *ONE, program=program)]
            for program, out in ((released_program(), "old.h5"), (PROGRAM, "new.h5")))
        before, now = in_turns((old, 0.3), (new, 0.2))
        figures[f"the paper's study, {name}"] = before.seconds / now.seconds
    for threads in (ONE, TWO):
        words = ["test", *inputs.longleaf, *threads]
        figures[f"Longleaf, --threads {threads[1]}"] = time_ratio(
            25, lambda: marklab(*words, program=released_program()), lambda: marklab(*words))
    return figures


def portable(inputs: Inputs, turn: int) -> Figures:
    """The portable archive's time over that of this machine's build"""
    folder = inputs.scratch / "portable"
    if not folder.exists():
        output_of(ROOT / "scripts/package", "portable", folder)
        output_of("tar", "--extract", "--file", *folder.iterdir(), "--directory", folder, "--strip-components=1")
    works: dict[str, tuple[object, ...]] = {
        "the paper's study, one thread": ("run", PAPER, "--out", inputs.scratch / "out.h5", "--force", *ONE),
        "the paper's study, two threads": ("run", PAPER, "--out", inputs.scratch / "out.h5", "--force", *TWO),
        "Longleaf, one thread": ("test", *inputs.longleaf, *ONE)}
    return {name: time_ratio(25 if words[0] == "test" else 5, partial(marklab, *words, program=folder / "bin/marklab"),
                             partial(marklab, *words))
            for name, words in works.items()}


def panel(inputs: Inputs, turn: int) -> Figures:
    """Dozens of genes on 5,000 cells, without stages, on two threads"""
    table, genes = inputs.panel()
    words = ["test", table, "--window", "bbox", *TWO, *(word for gene in genes for word in ("--mark", gene))]
    run = marklab(*words)
    return {"s": run.seconds, "MiB": run.mebibytes}


def network(inputs: Inputs, turn: int) -> Figures:
    """A mark connection function on the dendrite of spatstat.data, with 1000 permutations, on one thread"""
    theirs = float(output_of("Rscript", ROOT / "bench/linnet_baseline.R", inputs.scratch, 3))
    words = ["test", inputs.scratch / "spines.csv", "--network", inputs.scratch / "dendrite.csv", "--mark", "type",
             "--statistic", "connection:thin:stubby", "--weighting", "homogeneous", "--correction", "ang", *ONE,
             "--r-max", (inputs.scratch / "r-max.txt").read_text().strip(), "--format", "json"]
    runs = [marklab(*words) for _ in range(5)]
    ours = statistics.median(run.seconds for run in runs)
    return {"spatstat.linnet / marklab": theirs / ours, "spatstat.linnet, s": theirs, "marklab, ms": 1e3 * ours,
            "pairs": json.loads(runs[0].printed)["pairs"]}


def one_pattern(inputs: Inputs, turn: int) -> Figures:
    """Longleaf: two statistics, both weightings, one thread"""
    numpy = sum(numpy_seconds(inputs.longleaf_file, 200, statistic) for statistic in ("correlation", "variogram"))
    options: list[list[str]] = [[], ["--null-model", "trend"], ["--statistic", "variogram"]]
    plain, trend, variogram = (
        statistics.median(marklab("test", *inputs.longleaf, *ONE, *words).seconds for _ in range(5))
        for words in options)
    some, many = (marklab("test", *inputs.longleaf, *ONE, "--permutations", count) for count in (9999, 99999))
    local = marklab("local", *inputs.longleaf, *ONE)
    return {"local / NumPy's two runs": local.seconds / numpy, "local, s": local.seconds,
            "NumPy's two runs / marklab": numpy / plain, "marklab, ms": 1e3 * plain,
            "trend null / random labelling, for the variogram": trend / variogram,
            "99,999 permutations / 9,999": many.seconds / some.seconds, "99,999 permutations, MiB": many.mebibytes}
