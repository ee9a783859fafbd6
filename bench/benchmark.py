"""marklab against other tools and itself. Each figure is a median, with its range."""
import argparse
import os
import platform
import tempfile
from functools import partial
from pathlib import Path

import inputs
import points
import rivals
import scaling
import screen
import whole_slides
from measure import PROGRAM, output_of, report

SHORT = [rivals.study, rivals.portable, rivals.one_pattern, rivals.network, scaling.stages,
         scaling.pair_loop, scaling.polygon, scaling.spaces, scaling.scripts, scaling.replicates, scaling.merge,
         points.one_curve, points.point_tests, points.fields, points.point_functions]
LONG = [rivals.panel, scaling.large, scaling.million, screen.screen, whole_slides.slide_rivals,
        whole_slides.slide_scaling]
# This part checks a change for a loss of speed. It is no figure of the manual, so it runs only when it is named.
ON_REQUEST = [rivals.release]


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    return next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine())


def main() -> None:
    parts = {part.__name__: part for part in SHORT + LONG + ON_REQUEST}
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=list(parts), default=[part.__name__ for part in SHORT + LONG])
    parser.add_argument("--rounds", type=int, help="by default 3, and 1 for the last six parts, which take minutes")
    inputs.add_options(parser)
    arguments = parser.parse_args()
    print(f"{output_of(PROGRAM, '--version').strip()} on {processor()}, {os.cpu_count()} CPUs")
    with tempfile.TemporaryDirectory() as scratch:
        data = inputs.Inputs(Path(scratch), arguments)
        for part in map(parts.__getitem__, arguments.parts):
            print(part.__doc__, flush=True)
            report(arguments.rounds or (1 if part in LONG else 3), partial(part, data))


if __name__ == "__main__":
    main()
