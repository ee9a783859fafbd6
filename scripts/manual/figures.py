"""Makes the manual's figures again, in docs/figures."""
import os
import shutil
import sys
import tempfile
from pathlib import Path

import illustrations
from examples import Session
from pages import ROOT, Page

FOLDER = ROOT / "docs/figures"
STEMS = "marklab test configs/stems.csv --mark dbh --window 0,100,0,80"
# For each page, the commands whose plots it shows. Each plot has its name in the manual, and a pattern for the name
# that marklab gives it. The commands run after the examples of the page, and may use the files that those leave.
PLOTS = {
    "tutorial-stem-map.md": {
        STEMS: {"stems-points": "*points-sized*", "stems-mean": "*smoothed-mean*"},
        f"{STEMS} --null-model trend": {"stems-trend": "*-inhomogeneous-variogram*"},
        f"{STEMS} --null-model autocorrelated --statistic r-mark --r-max 10": {
            "stems-r-mark": "*-homogeneous-r-mark*"}},
    "tutorial-slide.md": {
        "marklab screen configs/slide.csv": {"slide-broad": "*g03*", "slide-fine": "*g19*"},
        "marklab test configs/slide.csv --window 0,1000,0,1000 --mark G03 --mark G19 --null-model matched:volume "
        "--statistic shimatani --weighting homogeneous --r-max 250": {
            "slide-broad-curve": "*g03-homogeneous*", "slide-fine-curve": "*g19-homogeneous*"}},
    "tutorial-power-study.md": {
        "marklab test pattern.csv --mark mark --window 0,100,0,100": {"study-pattern": "*points-sized*"},
        "marklab report design.h5": {"study-power": "01-01-*"}},
    "tutorial-cluster.md": {
        "marklab run configs/examples/slope.yaml --replicates 400 && marklab report slope.h5": {
            "cluster-power": "01-01-*"}},
    "paper.md": {
        "marklab test longleaf.csv --mark dbh --window 0,200,0,200": {
            f"longleaf-{weighting}-{statistic}": f"*-{weighting}-{statistic}*"
            for weighting in ("homogeneous", "inhomogeneous") for statistic in ("correlation", "variogram")}}}


def copy_plots(page: Page, scratch: Path, program: Path) -> None:
    session = Session(page, scratch, program)
    if not page.needs_slurm():
        for block in page.blocks():
            session.run_block(block)
    for index, (command, plots) in enumerate(PLOTS[page.path.name].items()):
        done = session.execute("bash", "-c", f"{command} --figures plots-{index}")
        if done.returncode != 0 or session.faults:
            sys.exit("\n".join([*session.faults, done.stdout]))
        for name, pattern in plots.items():
            found = list(session.folder.glob(f"plots-{index}/{pattern}"))
            if len(found) != 1:
                sys.exit(f"`{command}` made {len(found)} plots like {pattern}, and {name}.svg needs exactly one.")
            shutil.copyfile(found[0], FOLDER / f"{name}.svg")


def main() -> None:
    program = Path(os.environ.get("MARKLAB", ROOT / "build/marklab")).resolve()
    FOLDER.mkdir(exist_ok=True)
    illustrations.draw_all(program, FOLDER)
    for name in PLOTS:
        with tempfile.TemporaryDirectory() as scratch:
            copy_plots(Page(ROOT / "docs" / name), Path(scratch), program)


if __name__ == "__main__":
    main()
