"""Draws the pictures of docs/ideas.md. marklab computes their curves and envelopes."""
import io
import json
import subprocess
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray
from pages import ROOT

Array = NDArray[np.float64]

OBSERVED, ACCENT, BAND, SHUFFLED = "#0072b2", "#d55e00", "#d9d9d9", "#a0a0a0"
WIDTH, HEIGHT = 100, 80
WINDOW = f"0,{WIDTH},0,{HEIGHT}"
# With a fixed salt and no date, the same picture gives the same file.
STYLE = {"svg.hashsalt": "marklab", "svg.fonttype": "none", "font.family": "sans-serif", "font.size": 10,
         "font.sans-serif": ["Liberation Sans", "Arial"], "axes.titlesize": 10}


def tests_of(program: Path, points: Array, marks: Array, weighting: str) -> list[dict[str, Any]]:
    """Tests the mark correlation of each column of `marks`."""
    table = io.StringIO()
    names = [f"m{k}" for k in range(marks.reshape(len(points), -1).shape[1])]
    np.savetxt(table, np.c_[points, marks], "%.6g", ",", header=",".join(["x", "y", *names]), comments="")
    words = [str(program), "test", "-", "--window", WINDOW, "--mark", "m*", "--statistic", "correlation",
             "--weighting", weighting, "--format", "json"]
    done = subprocess.run(words, input=table.getvalue(), capture_output=True, text=True, check=True)
    return list(json.loads(done.stdout)["tests"])


def panels(count: int, height: float) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(9, height), layout="constrained")
    return figure, list(figure.subplots(1, count))


def frame_map(axes: Axes, title: str) -> None:
    axes.set(xlim=(0, WIDTH), ylim=(0, HEIGHT), aspect="equal", xticks=[], yticks=[], title=title)


def draw_trees(axes: Axes, points: Array, diameters: Array, title: str) -> None:
    sizes = np.round(diameters / 3.5) / 2  # Circles of one size share their outline, which keeps the file small.
    for size in np.unique(sizes):
        axes.plot(*points[sizes == size].T, "o", markersize=size, color="#333333", fillstyle="none",
                  markeredgewidth=0.6)
    frame_map(axes, title)


def draw_curve(axes: Axes, test: dict[str, Any], title: str, with_envelope: bool) -> None:
    if with_envelope:
        axes.fill_between(test["r"], test["lower"], test["upper"], color=BAND, linewidth=0, label="Envelope")
    axes.axhline(1, color="#555555", linewidth=0.8, linestyle=":")
    axes.plot(test["r"], test["observed"], color=OBSERVED, linewidth=2, label="Observed")
    axes.set(xlabel="Distance r (m)", ylabel="Mark correlation", title=title, xlim=(0, test["r"][-1]))
    axes.spines[["top", "right"]].set_visible(False)


def mark_correlation(program: Path, points: Array, diameters: Array) -> Figure:
    distance, slack = 1.5, 0.5
    figure, (left, right) = panels(2, 3.6)
    draw_trees(left, points, diameters, f"Trees by diameter, with the pairs about {distance} m apart in orange")
    gaps = np.linalg.norm(points[:, None] - points, axis=2)
    for pair in np.argwhere(np.triu(np.abs(gaps - distance) < slack)):
        left.plot(*points[pair].T, color=ACCENT, linewidth=2)
    test, = tests_of(program, points, diameters, "homogeneous")
    draw_curve(right, test, "Those pairs give one point of the curve", with_envelope=False)
    right.plot(distance, np.interp(distance, test["r"], test["observed"]), "o", color=ACCENT, markersize=8)
    return figure


def uneven_density(program: Path) -> Figure:
    random = np.random.default_rng(1)
    in_open = random.uniform((0, 0), (WIDTH, HEIGHT), (150, 2))
    in_thicket = random.uniform((62, 25), (92, 55), (250, 2))
    points = np.r_[in_open, in_thicket]
    is_in_thicket = np.all(np.abs(points - (77, 40)) <= 15, axis=1)
    diameters = np.where(is_in_thicket, 22, 32) * np.exp(random.normal(0, 0.25, len(points)))
    figure, (left, *others) = panels(3, 2.9)
    draw_trees(left, points, diameters, "Trees by diameter")
    for axes, weighting in zip(others, ("homogeneous", "inhomogeneous")):
        test, = tests_of(program, points, diameters, weighting)
        draw_curve(axes, test, f"{weighting.capitalize()}: p = {test['p_value']:.2g}", with_envelope=True)
    others[0].legend(frameon=False, loc="upper center")
    others[0].sharey(others[1])
    others[0].autoscale(axis="y")
    return figure


def envelope(program: Path, points: Array, diameters: Array) -> Figure:
    random = np.random.default_rng(1)
    shuffles = np.column_stack([random.permutation(diameters) for _ in range(19)])
    test, = tests_of(program, points, diameters, "homogeneous")
    figure, (left, right) = panels(2, 3.4)
    for index, shuffled in enumerate(tests_of(program, points, shuffles, "homogeneous")):
        left.plot(test["r"], shuffled["observed"], color=SHUFFLED, linewidth=0.7, label=None if index else "Shuffled")
    draw_curve(left, test, "The data, and 19 shuffles of the marks", with_envelope=False)
    draw_curve(right, test, f"The envelope of 1,000 shuffles: p = {test['p_value']:.2g}", with_envelope=True)
    left.set_ylim(right.get_ylim())
    for axes in (left, right):
        axes.legend(frameon=False, loc="lower right")
    return figure


def null_models() -> Figure:
    """This is a sketch of the ideas. marklab's own trend is a spline, and not the straight line that is used here."""
    random = np.random.default_rng(1)
    points = random.uniform((0, 0), (WIDTH, HEIGHT), (220, 2))
    trend = 1 - points[:, 0] / WIDTH
    noise = random.normal(0, 0.17, len(points))
    marks = trend + noise
    within_zones = marks.copy()
    for zone in (points[:, 0] < WIDTH / 2, points[:, 0] >= WIDTH / 2):
        within_zones[zone] = random.permutation(marks[zone])
    maps = {"The data (dark is large)": marks, "labelling": random.permutation(marks),
            "within two zones": within_zones, "trend": trend + random.permutation(noise)}
    figure, all_axes = panels(len(maps), 2.1)
    for axes, (title, values) in zip(all_axes, maps.items()):
        axes.scatter(*points.T, c=values, s=22, cmap="viridis_r", vmin=0, vmax=1, linewidths=0)
        frame_map(axes, title)
    all_axes[2].axvline(WIDTH / 2, color="#333333", linestyle="--", linewidth=1)
    return figure


def draw_all(program: Path, folder: Path) -> None:
    stems = np.loadtxt(ROOT / "configs/stems.csv", delimiter=",", skiprows=1)
    points, diameters = stems[:, :2], stems[:, 2]
    with matplotlib.rc_context(STYLE):
        figures = {"mark-correlation": mark_correlation(program, points, diameters),
                   "uneven-density": uneven_density(program), "envelope": envelope(program, points, diameters),
                   "null-models": null_models()}
        for name, figure in figures.items():
            figure.savefig(folder / f"ideas-{name}.svg", metadata={"Date": None, "Creator": None})
