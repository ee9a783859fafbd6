"""marklab against itself, at other sizes and in other spaces."""
import json
import statistics

import numpy as np
from inputs import Inputs
from measure import ONE, PROGRAM, ROOT, TWO, Figures, Run, command_for, marklab, output_of, time_ratio
from turns import in_turns


def stages(inputs: Inputs, turn: int) -> Figures:
    """The paper's study of 1,600 tests"""
    one, two = inputs.paper(100, *ONE, MARKLAB_PROFILE="1"), inputs.paper(100, *TWO)
    return {"two threads, s": two.seconds, "one thread / two": one.seconds / two.seconds,
            **{f"{name}, % of one thread's time": 100 * value / one.seconds for name, value in one.stages.items()}}


def pair_loop(inputs: Inputs, turn: int) -> Figures:
    """The pair loop in that study, against the measured multiply-add peak"""
    figures = {}
    for line in output_of(ROOT / "build/bench/multiply_add_peak").splitlines():
        name, peak = line.split()
        run = inputs.paper(20, *ONE, MARKLAB_PROFILE="1", MARKLAB_SIMD=name)
        figures[f"{name}, share of the peak"] = run.multiply_adds / run.stages["pair-loop"] / float(peak)
        figures[f"{name}, peak in billions a second"] = float(peak) / 1e9
    return figures


def per_pair(*words: object) -> tuple[Run, float]:
    run = marklab("test", *words, "--format", "json")
    return run, run.seconds / json.loads(run.printed)["pairs"]


def large(inputs: Inputs, turn: int) -> Figures:
    """A forest, with the defaults"""
    forest = inputs.real["forest"] or inputs.simulated(40_000, "0,1,0,1")
    small = statistics.median(per_pair(*inputs.longleaf, *TWO)[1] for _ in range(5))
    one = marklab("test", *forest, *ONE)
    two, middle = per_pair(*forest, *TWO)
    return {"s": two.seconds, "MiB": two.mebibytes, "one thread / two": one.seconds / two.seconds,
            "forest / Longleaf, time per pair": middle / small}


def million(inputs: Inputs, turn: int) -> Figures:
    """1,000,000 points against 100,000, with the defaults, and so as many pairs for each point"""
    few, many = (command_for("test", *inputs.simulated(points, "0,1,0,1"), *TWO, "--format", "json")
                 for points in (100_000, 1_000_000))
    small, run = in_turns((few, 0.25), (many, 2.75))
    sizes = [json.loads(each.printed)["pairs"] for each in (small, run)]
    return {"time": run.seconds / small.seconds, "pairs": sizes[1] / sizes[0], "s": run.seconds, "MiB": run.mebibytes}


def polygon(inputs: Inputs, turn: int) -> Figures:
    """Windows of 10,000 vertices, on two threads"""
    cells = inputs.cells()
    window = cells[cells.index("--window"):]
    inside = inputs.write("inside.csv",
                          output_of(PROGRAM, "maps", *cells, "--at", "points").replace("intensity", "mark", 1))
    figures = {}
    for correction in ("translation", "ripley"):
        common = [inside, "--mark", "mark", "--correction", correction, *TWO]
        figures[f"a test, polygon / box, {correction}"] = time_ratio(
            1, lambda: marklab("test", *common, *window), lambda: marklab("test", *common, "--window", "bbox"))

    box = json.loads(output_of(PROGRAM, "maps", *cells, "--at", "points", "--format", "json"))["window"]["box"]
    scale = window[window.index("--window-scale") + 1] if "--window-scale" in window else 1
    scenario = 'replicates: 100\nscenarios: [{name: a, process: {type: poisson, points: 300}, marks: "uniform(0, 1)"}]'
    in_polygon = inputs.write("polygon.yaml", f"window: {json.dumps(window[1])}\nwindow_scale: {scale}\n{scenario}")
    in_box = inputs.write("box.yaml", f"window: {box}\n{scenario}")
    figures["a study, polygon / box"] = time_ratio(3, lambda: inputs.run(in_polygon, *TWO),
                                                   lambda: inputs.run(in_box, *TWO))
    words = ["test", *inputs.fragments(), *TWO, "--correction"]
    figures["19 parts, translation / Ripley"] = time_ratio(5, lambda: marklab(*words, "translation"),
                                                           lambda: marklab(*words, "ripley"))
    return figures


def spaces(inputs: Inputs, turn: int) -> Figures:
    """A network of 4,900 segments and a box, over the plane's time for as many points and pairs"""
    grid = [(x, y, x + dx, y + dy) for x in range(50) for y in range(50) for dx, dy in ((1, 0), (0, 1))
            if max(x + dx, y + dy) < 50]
    streets = inputs.scratch / "streets.csv"
    np.savetxt(streets, np.array(grid) / 49, delimiter=",", header="x0,y0,x1,y1", comments="")
    options = {"network": ["--network", str(streets)], "box": ["--z", "z", "--window", "0,1,0,1,0,1"]}
    figures = {}
    for points in (500, 5000):
        places = np.random.default_rng(turn).random((points, 4))
        places[:, 1] = np.round(49 * places[:, 1]) / 49
        table = inputs.scratch / "places.csv"
        np.savetxt(table, places, delimiter=",", header="x,y,z,mark", comments="")
        common = ["test", table, "--mark", "mark", *ONE, "--format", "json"]
        for name, words in options.items():
            pairs = json.loads(marklab(*common, *words).printed)["pairs"]
            distances = np.hypot(*(places[:, None, axis] - places[:, axis] for axis in (0, 1))).ravel()
            plane = ["--window", "0,1,0,1", "--r-max", np.partition(distances, points + 2 * pairs)[points + 2 * pairs]]
            figures[f"{name}, {points} points"] = time_ratio(3, lambda: marklab(*common, *words),
                                                             lambda: marklab(*common, *plane))
    return figures


def scripts(inputs: Inputs, turn: int) -> Figures:
    """A test that is an empty script, over a study without a test, in ms a replicate of 200 points"""
    inputs.write("empty.py", "def test(pattern, parameters):\n    return 1\n")
    inputs.write("empty.R", "test <- function(pattern, parameters) 1\n")
    count = 3000

    def seconds(variant: str) -> float:
        study = inputs.write("script.yaml", f"window: [0, 1, 0, 1]\nreplicates: {count}\nvariants: {{a: {variant}}}\n"
                                            "scenarios: [{name: a, process: {type: poisson, points: 200}, marks: x}]")
        return inputs.run(study, "--allow-scripts", *ONE).seconds

    none = seconds("{permutations: 0, statistic: r-mark, weighting: homogeneous, r_max: 0.02, r_count: 2}")
    return {name: 1e3 * (seconds(f"{{script: empty.{extension}}}") - none) / count
            for name, extension in (("Python", "py"), ("R", "R"))} | {"without a test": 1e3 * none / count}


def replicates(inputs: Inputs, turn: int) -> Figures:
    """Ten times the replicates"""
    few, many = inputs.paper(50, *TWO), inputs.paper(500, *TWO)
    return {"time": many.seconds / few.seconds, "memory": many.mebibytes / few.mebibytes, "MiB": many.mebibytes}


def merge(inputs: Inputs, turn: int) -> Figures:
    """Merging shards, with at most 16 open files"""
    study = inputs.scratch / "shards.yaml"
    study.write_text("replicates: 5000\nwindow: [0, 1, 0, 1]\nanalysis: {permutations: 19, r_count: 17}\n"
                     "scenarios: [{name: a, process: {type: poisson, intensity: 30}, marks: x}]")
    shards = [inputs.scratch / f"shard-{k + 1}.h5" for k in range(1000)]
    for k, shard in enumerate(shards, 1):
        if not shard.exists():
            marklab("run", study, "--shard", f"{k}/1000", "--out", shard, *ONE)
    few, many = (marklab("merge", *shards[:count], "--out", inputs.scratch / "merged.h5", "--force", open_files=16)
                 for count in (100, 1000))
    return {"1,000 shards / 100": many.seconds / few.seconds, "1,000 shards, s": many.seconds}
