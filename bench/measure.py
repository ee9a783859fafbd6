"""Times whole processes, and prints figures with their spread."""
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "build/marklab"

Figures = dict[str, float]


@dataclass
class Run:
    seconds: float
    mebibytes: float
    printed: str
    stages: Figures
    multiply_adds: float


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], stdout=subprocess.PIPE, text=True, check=True).stdout


def marklab(*words: object, open_files: int | None = None, **variables: str) -> Run:
    limit = [] if open_files is None else ["prlimit", f"--nofile={open_files}"]
    start = time.perf_counter()
    done = subprocess.run([*limit, "/usr/bin/time", "-f", "%M", str(PROGRAM), *map(str, words)], capture_output=True,
                          text=True, env={**os.environ, **variables})
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    lines = [line.split() for line in done.stderr.splitlines()]
    stages = [line for line in lines if line[:1] == ["profile"]]
    return Run(seconds, int(lines[-1][0]) / 1024, done.stdout, {line[1]: float(line[2]) for line in stages},
               sum(float(line[3]) for line in stages))


def report(rounds: int, measure: Callable[[int], Figures]) -> None:
    """A ratio's two sides are measured in one round, so that a drift in the machine's speed cancels."""
    def shown(value: float) -> str:
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

    found = [measure(turn) for turn in range(1, rounds + 1)]
    for name in found[0]:
        values = [figures[name] for figures in found]
        print(f"  {name:<58}{shown(statistics.median(values)):>8}  ({shown(min(values))} to {shown(max(values))})",
              flush=True)
