"""The data of the benchmark: simulated, unless real ones are given."""
import argparse
import shlex
import sys
from pathlib import Path

import numpy as np
import numpy_baseline
import yaml
from measure import PROGRAM, ROOT, Run, marklab, output_of

PAPER = ROOT / "configs/paper.yaml"
REAL = {"forest": "a stem map in place of 40,000 points, as `marklab test` takes it",
        "cells": "points in a polygon, likewise, with the window's options last",
        "fragments": "marked points in a window of many ragged parts, likewise",
        "panel": "one table with columns x, y and some dozens of genes"}


def add_options(parser: argparse.ArgumentParser) -> None:
    for name, meaning in REAL.items():
        parser.add_argument(f"--{name}", type=shlex.split, default=[], metavar="ARGUMENTS", help=meaning)


class Inputs:
    def __init__(self, scratch: Path, real: argparse.Namespace) -> None:
        self.scratch = scratch
        self.real: dict[str, list[str]] = {name: getattr(real, name) for name in REAL}
        self.statistics = {scenario["name"]: scenario["analysis"]["statistic"]
                           for scenario in yaml.safe_load(PAPER.read_text())["scenarios"]}
        self.longleaf_file = self.write("longleaf.csv", output_of(
            "Rscript", "-e", "with(spatstat.data::longleaf, write.csv(data.frame(x, y, marks), row.names = FALSE))"))
        self.longleaf = [str(self.longleaf_file), "--mark", "marks", "--window", "0,200,0,200"]

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def simulated(self, points: int, window: str) -> list[str]:
        """About this many points per unit area, thickening to the right."""
        table = self.scratch / f"{points}-{Path(window).name}.csv"
        if not table.exists():
            study = self.write("pattern.yaml",
                               f"window: {window}\nscenarios:\n- name: a\n  marks: exp(normal(0, 0.5))\n"
                               f"  process: {{type: poisson, intensity: {points} * (0.5 + x)}}")
            table.write_text(output_of(PROGRAM, "simulate", study, "--scenario", "a"))
        return [str(table), "--mark", "mark", "--window", window]

    def outline(self, centres: list[complex], size: float) -> str:
        """Wavy discs with 10,000 vertices in all."""
        angles = np.linspace(0, 2 * np.pi, 10_000 // len(centres))
        ring = size * (0.84 + 0.12 * np.sin(9 * angles) + 0.02 * np.sin(101 * angles)) * np.exp(1j * angles)
        ring[-1] = ring[0]
        vertices = np.concatenate([centre + ring for centre in centres])
        path = self.scratch / f"outline-{len(centres)}.txt"
        np.savetxt(path, np.c_[vertices.real, vertices.imag])
        return str(path)

    def cells(self) -> list[str]:
        return self.real["cells"] or self.simulated(5000, self.outline([0.5 + 0.5j], 0.5))

    def fragments(self) -> list[str]:
        centres = [0.5 + 0.5j + 0.1 * k**0.5 * np.exp(2.4j * k) for k in range(1, 20)]
        return self.real["fragments"] or self.simulated(5000, self.outline(centres, 0.05))

    def panel(self) -> tuple[str, list[str]]:
        """A table, and its genes."""
        if not self.real["panel"]:
            random = np.random.default_rng(1)
            np.savetxt(self.scratch / "panel.csv", np.c_[random.random((5000, 2)), random.poisson(2, (5000, 33))], "%g",
                       ",", header=",".join(["x", "y", *(f"g{k}" for k in range(33))]), comments="")
        path = (self.real["panel"] or [str(self.scratch / "panel.csv")])[0]
        return path, [name for name in Path(path).read_text().split("\n")[0].split(",") if name not in ("x", "y")]

    def run(self, study: Path, *words: object, **variables: str) -> Run:
        return marklab("run", study, "--out", self.scratch / "out.h5", "--force", *words, open_files=None,
                       program=PROGRAM, **variables)

    def paper(self, replicates: int, *words: object, **variables: str) -> Run:
        return self.run(PAPER, "--replicates", replicates, *words, **variables)


def numpy_seconds(file: Path, side: float, statistic: str) -> float:
    """In a process of its own, as marklab is run, but without Python's start or the reading of the file."""
    return float(output_of(sys.executable, numpy_baseline.__file__, file, side, statistic))
