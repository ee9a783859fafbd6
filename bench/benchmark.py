"""marklab against spatstat and NumPy, and against itself at other sizes. Each figure is a median, with its range."""
import argparse
import json
import os
import shlex
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import numpy_baseline
from measure import PROGRAM, ROOT, Figures, Run, marklab, output_of, report

PAPER = ROOT / "configs/paper.yaml"
SCENARIOS = {"association-poisson": "correlation", "association-lgcp": "correlation",
             "variation-poisson": "variogram", "variation-lgcp": "variogram"}
TESTS_PER_REPLICATE = 4 * len(SCENARIOS)
ONE = ("--threads", 1)
TWO = ("--threads", 2)


class Benchmark:
    def __init__(self, scratch: Path, forest: list[str], cells: list[str]) -> None:
        self.scratch = scratch
        self.longleaf_file = scratch / "longleaf.csv"
        self.longleaf_file.write_text(output_of(
            "Rscript", "-e", "with(spatstat.data::longleaf, write.csv(data.frame(x, y, marks), row.names = FALSE))"))
        self.longleaf = [str(self.longleaf_file), "--mark", "marks", "--window", "0,200,0,200"]
        self.forest = forest
        self.cells = cells

    def simulated(self, points: int, window: str) -> list[str]:
        """About this many points per unit area, thickening to the right."""
        study, table = self.scratch / "pattern.yaml", self.scratch / f"{points}.csv"
        if not table.exists():
            study.write_text(f"window: {window}\nscenarios:\n- name: a\n  marks: exp(normal(0, 0.5))\n"
                             f"  process: {{type: poisson, intensity: {points} * (0.5 + x)}}")
            table.write_text(output_of(PROGRAM, "simulate", study, "--scenario", "a"))
        return [str(table), "--mark", "mark", "--window", window]

    def paper(self, replicates: int, *words: object, **variables: str) -> Run:
        return marklab("run", PAPER, "--out", self.scratch / "out.h5", "--force", "--replicates", replicates, *words,
                       open_files=None, **variables)

    def study(self, turn: int) -> Figures:
        """The paper's study, per test and core, on the same 80 patterns in each round"""
        replicates = 20
        spatstat: list[float] = []
        numpy: list[float] = []
        warm: list[float] = []
        for scenario, statistic in SCENARIOS.items():
            files = [self.scratch / f"replicate-{k + 1}.csv" for k in range(replicates)]
            for k, file in enumerate(files, 1):
                file.write_text(output_of(PROGRAM, "simulate", PAPER, "--scenario", scenario, "--replicate", k,
                                          "--seed", turn))
                numpy.append(numpy_seconds(file, 1, statistic) / 2)
                warm.append(numpy_baseline.seconds(file, 1, statistic) / 2)
            printed = output_of("Rscript", ROOT / "bench/spatstat_baseline.R", statistic, 2, *files)
            spatstat += map(float, printed.split())
        ours = statistics.median(self.paper(replicates, "--seed", turn, *ONE).seconds for _ in range(5))
        ours /= replicates * TESTS_PER_REPLICATE
        return {"spatstat / marklab": statistics.mean(spatstat) / ours,
                "NumPy / marklab": statistics.mean(numpy) / ours,
                "NumPy in a process that is warm / marklab": statistics.mean(warm) / ours,
                "spatstat, s": statistics.mean(spatstat), "NumPy, ms": 1e3 * statistics.mean(numpy),
                "marklab, ms": 1e3 * ours}

    def stages(self, turn: int) -> Figures:
        """The paper's study of 1,600 tests"""
        one, two = self.paper(100, *ONE, MARKLAB_PROFILE="1"), self.paper(100, *TWO)
        return {"two threads, s": two.seconds, "one thread / two": one.seconds / two.seconds,
                **{f"{name}, % of one thread's time": 100 * value / one.seconds for name, value in one.stages.items()}}

    def pair_loop(self, turn: int) -> Figures:
        """The pair loop in that study, against the measured multiply-add peak"""
        figures = {}
        for line in output_of(ROOT / "build/bench/multiply_add_peak").splitlines():
            name, peak = line.split()
            run = self.paper(20, *ONE, MARKLAB_PROFILE="1", MARKLAB_SIMD=name)
            figures[f"{name}, share of the peak"] = run.multiply_adds / run.stages["pair-loop"] / float(peak)
            figures[f"{name}, peak in billions a second"] = float(peak) / 1e9
        return figures

    def one_pattern(self, turn: int) -> Figures:
        """Longleaf: two statistics, both weightings, one thread"""
        numpy = sum(numpy_seconds(self.longleaf_file, 200, statistic) for statistic in ("correlation", "variogram"))
        options: list[list[str]] = [[], ["--null-model", "trend"], ["--statistic", "variogram"]]
        plain, trend, variogram = (
            statistics.median(marklab("test", *self.longleaf, *ONE, *words).seconds for _ in range(5))
            for words in options)
        some, many = (marklab("test", *self.longleaf, *ONE, "--permutations", count) for count in (9999, 99999))
        return {"NumPy's two runs / marklab": numpy / plain, "marklab, ms": 1e3 * plain,
                "trend null / random labelling, for the variogram": trend / variogram,
                "99,999 permutations / 9,999": many.seconds / some.seconds, "99,999 permutations, MiB": many.mebibytes}

    def large(self, turn: int) -> Figures:
        """Large patterns, with the defaults"""
        def per_pair(*words: object) -> tuple[Run, float]:
            run = marklab("test", *words, "--format", "json")
            return run, run.seconds / json.loads(run.printed)["pairs"]

        forest = self.forest or self.simulated(40_000, "0,1,0,1")
        small = statistics.median(per_pair(*self.longleaf, *TWO)[1] for _ in range(5))
        one = marklab("test", *forest, *ONE)
        two, middle = per_pair(*forest, *TWO)
        huge, largest = per_pair(*self.simulated(400_000, "0,1,0,1"), *TWO)
        return {"forest, s": two.seconds, "forest, MiB": two.mebibytes,
                "forest, one thread / two": one.seconds / two.seconds,
                "forest / Longleaf, time per pair": middle / small, "400,000 points, s": huge.seconds,
                "400,000 points, MiB": huge.mebibytes, "400,000 points / forest, time per pair": largest / middle}

    def polygon(self, turn: int) -> Figures:
        """Cells in a polygon of 10,000 vertices, against the same points in their bounding box"""
        angles = np.linspace(0, 2 * np.pi, 10_000, endpoint=False)
        outline = 0.5 + 0.5j + (0.42 + 0.06 * np.sin(9 * angles) + 0.01 * np.sin(301 * angles)) * np.exp(1j * angles)
        np.savetxt(self.scratch / "outline.txt", np.c_[outline.real, outline.imag])
        cells = self.cells or self.simulated(5000, str(self.scratch / "outline.txt"))
        inside = self.scratch / "inside.csv"
        inside.write_text(output_of(PROGRAM, "maps", *cells, "--at", "points").replace("intensity", "mark", 1))
        figures = {}
        for correction in ("translation", "ripley"):
            common = [inside, "--mark", "mark", "--correction", correction, *TWO]
            polygon = marklab("test", *common, *cells[cells.index("--window"):])
            box = marklab("test", *common, "--window", "bbox")
            figures[f"polygon / box, {correction}"] = polygon.seconds / box.seconds
        return figures

    def replicates(self, turn: int) -> Figures:
        """Ten times the replicates"""
        few, many = self.paper(50, *TWO), self.paper(500, *TWO)
        return {"time": many.seconds / few.seconds, "memory": many.mebibytes / few.mebibytes, "MiB": many.mebibytes}

    def merge(self, turn: int) -> Figures:
        """Merging shards, with at most 16 open files"""
        study = self.scratch / "shards.yaml"
        study.write_text("replicates: 5000\nwindow: [0, 1, 0, 1]\nanalysis: {permutations: 19, r_count: 17}\n"
                         "scenarios: [{name: a, process: {type: poisson, intensity: 30}, marks: x}]")
        shards = [self.scratch / f"shard-{k + 1}.h5" for k in range(1000)]
        for k, shard in enumerate(shards, 1):
            if not shard.exists():
                marklab("run", study, "--shard", f"{k}/1000", "--out", shard, *ONE)
        few, many = (marklab("merge", *shards[:count], "--out", self.scratch / "merged.h5", "--force", open_files=16)
                     for count in (100, 1000))
        return {"1,000 shards / 100": many.seconds / few.seconds, "1,000 shards, s": many.seconds}


def numpy_seconds(file: Path, side: float, statistic: str) -> float:
    """In a process of its own, as marklab is run, but without Python's start or the reading of the file."""
    return float(output_of(sys.executable, numpy_baseline.__file__, file, side, statistic))


def main() -> None:
    parts = ["study", "stages", "pair_loop", "one_pattern", "large", "polygon", "replicates", "merge"]
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--forest", type=shlex.split, default=[], metavar="ARGUMENTS",
                        help="a real stem map in place of 40,000 simulated points, as `marklab test` takes it")
    parser.add_argument("--cells", type=shlex.split, default=[], metavar="ARGUMENTS",
                        help="real points in a polygon, likewise, with the window's options last")
    arguments = parser.parse_args()
    processor = next(line for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name"))
    print(f"{output_of(PROGRAM, '--version').strip()} on {processor.split(': ')[1]}, {os.cpu_count()} CPUs")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(Path(scratch), arguments.forest, arguments.cells)
        for name in arguments.parts:
            part = getattr(Benchmark, name)
            print(part.__doc__, flush=True)
            report(arguments.rounds, partial(part, benchmark))


if __name__ == "__main__":
    main()
