"""A screen of sparse genes, against the same tests without stages."""
import csv
import io
import json

import numpy as np
from inputs import Inputs
from measure import TWO, Figures, command_for, marklab
from scipy import io as matrix_market
from scipy import sparse
from turns import in_turns

CELLS, GENES, PATTERNED = 5000, 1000, 50
PERMUTATIONS = 99_999


def write_genes(inputs: Inputs, seed: int) -> list[str]:
    """Counts that are not 0 in 2 to 8% of the cells. The first genes come in waves, from faint to plain.

    Returns five genes, one from the middle of each fifth by that share, on which the time depends."""
    random = np.random.default_rng(seed)
    places = random.random((CELLS, 2))
    means = np.tile(random.uniform(0.02, 0.08, (GENES, 1)), CELLS)
    for gene, strength in enumerate(np.linspace(0.7, 1.7, PATTERNED)):
        means[gene] *= np.exp(strength * np.sin(places @ random.normal(0, 40, 2)) - strength**2 / 4)
    counts = random.poisson(means)
    matrix_market.mmwrite(inputs.scratch / "matrix.mtx", sparse.coo_matrix(counts))
    inputs.write("features.tsv", "".join(f"g{k}\n" for k in range(GENES)))
    inputs.write("barcodes.tsv", "".join(f"{k}\n" for k in range(CELLS)))
    np.savetxt(inputs.scratch / "cells.csv", np.c_[range(CELLS), places], "%.9g", ",",
               header="id,x,y", comments="")
    return [f"g{k}" for k in np.argsort(np.count_nonzero(counts, axis=1))[GENES // 10::GENES // 5]]


def as_marks(genes: list[str]) -> list[str]:
    return [word for gene in genes for word in ("--mark", gene)]


def screen(inputs: Inputs, turn: int) -> Figures:
    """1,000 sparse genes on 5,000 cells, of which 50 are patterned, up to 99,999 permutations, on two threads"""
    sample = write_genes(inputs, turn)
    cells = ["test", inputs.scratch / "cells.csv", "--window", "0,1,0,1", *TWO]
    genes = [*cells, "--marks-from", inputs.scratch, "--id", "id", "--permutations", PERMUTATIONS]
    staged, unstaged = in_turns(
        (command_for(*genes, "--mark", "*", "--screen", "--format", "csv"), 4),
        (command_for(*genes, *as_marks(sample)), 0.4))
    rows = list(csv.DictReader(io.StringIO(staged.printed)))
    found = {row["mark"] for row in rows if float(row["p_fdr"]) <= 0.05}

    # Stages can change a decision only where they end a test early, so the nearest of those are run in full.
    limit = max(float(row["p_value"]) for row in rows if float(row["p_fdr"]) <= 0.05)
    early = {(row["mark"], row["statistic"], row["weighting"]): float(row["p_value"]) for row in rows
             if int(row["permutations"]) < PERMUTATIONS and float(row["p_fdr"]) > 0.05}
    nearest = list(dict.fromkeys(name[0] for name in sorted(early, key=early.__getitem__)))[:5]
    full = marklab(*genes, *as_marks(nearest), "--format", "json")
    missed = sum(test["p_value"] <= limit and (test["mark"], test["statistic"], test["weighting"]) in early
                 for test in json.loads(full.printed)["tests"])
    return {"without stages, extrapolated / with": unstaged.seconds / len(sample) * GENES / staged.seconds,
            "s": staged.seconds, "MiB": staged.mebibytes,
            "patterned genes found": sum(int(gene[1:]) < PATTERNED for gene in found),
            "other genes found": sum(int(gene[1:]) >= PATTERNED for gene in found),
            "tests that are discoveries": sum(float(row["p_fdr"]) <= 0.05 for row in rows),
            "further ones without stages, in the five nearest genes": missed}
