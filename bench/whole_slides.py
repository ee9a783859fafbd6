"""The command screen on simulated slides: against other screens, and as the slide grows."""
import csv
import io
import json
from pathlib import Path
from typing import Any

import numpy as np
from inputs import Inputs
from measure import ONE, ROOT, TWO, Figures, command_for, marklab, output_of
from scipy import stats
from slides import GRADES, Design, Slide, simulate, write_h5ad
from turns import in_turns


def written(inputs: Inputs, design: Design, seed: int) -> tuple[Path, Slide]:
    slide, path = simulate(design, seed), inputs.scratch / f"slide-{design.cells}.h5ad"
    write_h5ad(slide, path)
    return path, slide


def all_screens(inputs: Inputs, design: Design, seed: int) -> tuple[dict[str, Any], Any]:
    """Returns each screen's seconds, scores and p-values, and the genes' true weights."""
    path, slide = written(inputs, design, seed)
    python = output_of("bash", "-c", 'cd "$0" && source scripts/lib/setup.sh && conda_environment scanpy scanpy && '
                       'echo "$environments/scanpy/bin/python"', ROOT).strip()
    screens = json.loads(output_of("env", "OMP_NUM_THREADS=1", "NUMBA_NUM_THREADS=1", python,
                                   ROOT / "bench/screen_baseline.py", path))
    run = marklab("screen", path, *ONE, "--format", "csv")
    rows = sorted(csv.DictReader(io.StringIO(run.printed)), key=lambda row: int(row["mark"][1:]))
    screens["marklab"] = {"seconds": run.seconds, "scores": [-int(row["rank"]) for row in rows],
                          "p_values": [float(row["p_value"] or 1) for row in rows]}
    return screens, slide.weights


def discoveries(p_values: list[float]) -> Any:
    """Benjamini and Hochberg's rule, at 5%."""
    p = np.nan_to_num(p_values, nan=1)
    ordered = np.sort(p)
    return p <= ordered[ordered <= 0.05 * np.arange(1, len(p) + 1) / len(p)].max(initial=-1)


def slide_rivals(inputs: Inputs, turn: int) -> Figures:
    """The screen of a slide against scanpy's Moran's I and SPARK-X's method, on one thread"""
    figures: Figures = {}
    for label, design in (("5,000 x 1,000", Design()), ("sized", Design(sized=True)),
                          ("60,000 x 2,000", Design(60_000, 2000))):
        screens, weights = all_screens(inputs, design, turn)
        seconds = screens["marklab"]["seconds"]
        figures[f"{label}: Moran's I / marklab"] = screens["Moran's I"]["seconds"] / seconds
        figures[f"{label}: marklab, s"] = seconds
        for name, screen in screens.items():
            found = discoveries(screen["p_values"])
            figures[f"{label}: true by {name}"] = np.sum(found & (weights > 0))
            figures[f"{label}: false by {name}"] = np.sum(found & (weights == 0))
    for name, screen in all_screens(inputs, Design(graded=True), turn)[0].items():
        taus = [stats.kendalltau(range(GRADES), family)[0] for family in np.reshape(screen["scores"], (-1, GRADES))]
        figures[f"graded: Kendall's tau of {name}"] = float(np.mean(taus))
    return figures


def slide_scaling(inputs: Inputs, turn: int) -> Figures:
    """The screen of 200,000 cells and 5,000 genes, against one of 60,000 and 2,000"""
    paths, entries = [], []
    for design in (Design(200_000, 5000), Design(60_000, 2000)):
        path, slide = written(inputs, design, turn)
        paths.append(path)
        entries.append(sum(map(len, slide.cells_of_gene)))
    one, two, small = in_turns((command_for("screen", paths[0], *ONE), 2), (command_for("screen", paths[0], *TWO), 1),
                               (command_for("screen", paths[1], *ONE), 0.25))
    return {"time for a count that is not 0, large / small": one.seconds / entries[0] / (small.seconds / entries[1]),
            "millions of such counts": entries[0] / 1e6, "one thread / two": one.seconds / two.seconds,
            "s on two threads": two.seconds, "MiB on two threads": two.mebibytes}
