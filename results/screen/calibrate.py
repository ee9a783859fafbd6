"""Measures the false discovery rate of `marklab screen` on simulated slides. Prints this folder's README."""
import csv
import io
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[2] / "bench"))
from slides import Design, simulate, write_h5ad  # noqa: E402

# A small panel has few discoveries, so its rate needs more slides.
ROWS = [
    ("Sizes without a pattern", Design(), "", 50),
    ("Large cells lie together", Design(sized=True), "", 50),
    ("The same", Design(sized=True), "--size volume", 50),
    ("The same", Design(sized=True), "--size none", 10),
    ("The same, with correlated genes", Design(sized=True, programmes=3), "", 50),
    ("The same, on a lattice of spots", Design(sized=True, lattice=True), "", 50),
    ("The same, in three dimensions", Design(sized=True, axes=3), "", 50),
    ("The same, in fields of view that differ", Design(sized=True, fields=10), "--by fov", 50),
    ("The same, in 400 such fields", Design(genes=300, sized=True, fields=400, depth=10), "--by fov", 50),
    ("Sizes without a pattern", Design(genes=30), "", 600),
    ("Large cells lie together", Design(genes=30, sized=True), "", 600),
    ("The same, with counts 30 times as large", Design(genes=30, sized=True, depth=30), "", 200),
    ("The same, with many cells", Design(cells=40_000, genes=30, sized=True), "", 50),
    ("Correlated genes, and none patterned", Design(2000, 200, 0, sized=True, programmes=3, depth=5), "", 600),
    ("Most genes patterned", Design(genes=300, patterned_share=0.8, sized=True), "", 50)]


def outcome(design: Design, options: str, seed: int) -> tuple[float, float, float, float]:
    """Returns the true and false discoveries, the share that is false, and the null genes' share with p <= 0.05."""
    slide = simulate(design, seed)
    with tempfile.TemporaryDirectory() as folder:
        write_h5ad(slide, Path(folder, "slide.h5ad"))
        words = f"--seed {seed} --threads 1 --format csv {options}".split()
        done = subprocess.run([sys.argv[1], "screen", Path(folder, "slide.h5ad"), *words], capture_output=True,
                              text=True, check=True)
    rows = [row for row in csv.DictReader(io.StringIO(done.stdout)) if not row["reason"]]
    is_null = np.array([slide.weights[int(row["mark"][1:])] == 0 for row in rows])
    p_value, p_fdr = (np.array([float(row[name]) for row in rows]) for name in ("p_value", "p_fdr"))
    true, false = (int(np.sum((p_fdr <= 0.05) & which)) for which in (~is_null, is_null))
    return true, false, false / max(true + false, 1), float(np.mean(p_value[is_null] <= 0.05))


def main() -> None:
    print("""# screen

Made by `python3 results/screen/calibrate.py build/marklab`.

This study measures how many of the genes that `marklab screen` reports have in truth no spatial pattern. The slides are
simulated by `bench/slides.py`, and screened at a false discovery rate of 5%. A fifth of the genes have a pattern,
unless the row says otherwise. Only the other four fifths can be false discoveries, so an exact test would have a rate
of 4%. Where genes are correlated, each follows one of three factors that differ from cell to cell.

"True" and "False" are the mean numbers of true and false discoveries on a slide. The false discovery rate is the share
of a slide's discoveries that are false, averaged over the slides, with its Monte Carlo standard error. The last column
is the type I error: the share of the genes without a pattern whose p-value is at most 0.05.

| Kind of slide | Cells | Genes | Options | Slides | True | False | False discovery rate (%) | Type I error (%) |
|---|--:|--:|---|--:|--:|--:|--:|--:|""")
    for name, design, options, count in ROWS:
        with ProcessPoolExecutor(2) as pool:
            found = np.array(list(pool.map(partial(outcome, design, options), range(1, count + 1))))
        true, false, rate, level = found.mean(axis=0)
        error = found[:, 2].std(ddof=1) / np.sqrt(count)
        print(f"| {name} | {design.cells:,} | {design.genes:,} | {options and f'`{options}`'} | {count} | {true:.1f} | "
              f"{false:.1f} | {100 * rate:.1f} ± {100 * error:.1f} | {100 * level:.1f} |", flush=True)


if __name__ == "__main__":
    main()
