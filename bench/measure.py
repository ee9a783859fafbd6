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
LAST_RELEASE = "2d07d98"
ONE = ("--threads", 1)
TWO = ("--threads", 2)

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


def released_program() -> Path:
    folder = ROOT / f"build-{LAST_RELEASE}"
    if not (folder / "build/marklab").exists():
        folder.mkdir(exist_ok=True)
        output_of("git", "-C", ROOT, "archive", "--output", folder / "source.tar", LAST_RELEASE)
        output_of("tar", "--extract", "--file", folder / "source.tar", "--directory", folder)
        output_of("cmake", "-S", folder, "-B", folder / "build", "-GNinja")
        output_of("cmake", "--build", folder / "build", "--target", "marklab")
    return folder / "build/marklab"


def time_ratio(turns: int, one: Callable[[], Run], other: Callable[[], Run]) -> float:
    """The median over short runs that take turns."""
    return statistics.median(one().seconds / other().seconds for _ in range(turns))


def command_for(*words: object, program: Path = PROGRAM) -> list[str]:
    return ["/usr/bin/time", "-f", "%M", str(program), *map(str, words)]


def run_from(status: int, printed: str, told: str, seconds: float) -> Run:
    if status != 0:
        raise SystemExit(told)
    lines = [line.split() for line in told.splitlines()]
    stages = [line for line in lines if line[:1] == ["profile"]]
    return Run(seconds, int(lines[-1][0]) / 1024, printed, {line[1]: float(line[2]) for line in stages},
               sum(float(line[3]) for line in stages))


def marklab(*words: object, open_files: int | None = None, program: Path = PROGRAM, **variables: str) -> Run:
    limit = [] if open_files is None else ["prlimit", f"--nofile={open_files}"]
    command = [*limit, *command_for(*words, program=program)]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **variables})
    return run_from(done.returncode, done.stdout, done.stderr, time.perf_counter() - start)


def report(rounds: int, measure: Callable[[int], Figures]) -> None:
    """A ratio's two sides are measured in one round, so that a drift in the machine's speed cancels."""
    def shown(value: float) -> str:
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

    found = [measure(turn) for turn in range(1, rounds + 1)]
    for name in found[0]:
        values = [figures[name] for figures in found]
        print(f"  {name:<58}{shown(statistics.median(values)):>8}  ({shown(min(values))} to {shown(max(values))})",
              flush=True)
