"""The command screen holds its false discovery rate on awkward slides. results/screen has larger slides, and more.

Each design has about 1,000 genes without a pattern, of which 50 should have p <= 0.05, with a standard error of 7 if
they are independent. The limit of 8% notices a level of 10% nearly always.
"""
import dataclasses

import numpy as np
import pytest
import slides
from cases import in_parallel
from support import as_json

SMALL = slides.Design(cells=800, genes=100, sized=True, depth=6)
DESIGNS = {
    "large cells lie together": ({}, []),
    "matched on the volume": ({}, ["--size", "volume"]),
    "a small panel": ({"genes": 30, "depth": 20}, []),
    "correlated genes": ({"programmes": 3}, []),
    "a lattice": ({"lattice": True}, []),
    "three dimensions": ({"axes": 3}, []),
    "fields of view that differ": ({"fields": 4}, ["--by", "fov"])}


def rates(changes, words):
    """Returns the share of the genes without a pattern that have p <= 0.05, and the share of the others that pass."""
    design = dataclasses.replace(SMALL, **changes)

    def screened(seed):
        slide = slides.simulate(design, seed)
        slides.write_h5ad(slide, f"{seed}.h5ad")
        rows = as_json("screen", f"{seed}.h5ad", *words, "--seed", seed, "--threads", 1, "--permutations", 39)["marks"]
        return [(slide.weights[int(row["mark"][1:])], row["p_value"] <= 0.05, row["passes"]) for row in rows]

    weights, is_small, passes = np.concatenate(in_parallel(screened, range(1250 // design.genes))).T
    return is_small[weights == 0].mean(), passes[weights > 0].mean()


@pytest.mark.parametrize("design", DESIGNS)
def test_genes_without_a_pattern_have_fair_p_values_and_the_others_are_found(design):
    level, power = rates(*DESIGNS[design])
    assert 0.02 < level < 0.08 and power > 0.5


def test_unmatched_sizes_are_noticed():
    assert rates({}, ["--size", "none"])[0] > 0.2
