"""Screens a slide with scanpy's Moran's I and with the method of SPARK-X: screen_baseline.py SLIDE.h5ad.

It prints each one's seconds, scores and p-values as JSON. The times leave out reading and normalising the counts.
"""
import json
import sys
import time
from typing import Any

import h5py
import numpy as np
import scanpy
from scipy import sparse, stats
from scipy.spatial import cKDTree


def morans_i(values: Any, places: Any) -> tuple[Any, Any]:
    """On six neighbours and with the normal approximation, as squidpy has it."""
    n = len(places)
    neighbours = cKDTree(places).query(places, 7)[1][:, 1:].ravel()
    graph = sparse.csr_matrix((np.full(6 * n, 1 / 6), neighbours, np.arange(0, 6 * n + 1, 6)), (n, n))
    score = scanpy.metrics.morans_i(graph, values.T.tocsr())
    s1, s2 = (graph + graph.T).power(2).sum() / 2, ((graph.sum(axis=0).A1 + 1)**2).sum()
    variance = (n * n * s1 - n * s2 + 3 * n * n) / ((n * n - 1) * n * n) - 1 / (n - 1)**2
    return score, stats.norm.sf((score + 1 / (n - 1)) / np.sqrt(variance))


def spark_x(counts: Any, places: Any) -> tuple[Any, Any]:
    """Eleven projections on functions of the coordinates, combined by Cauchy's rule (Zhu, Sun and Zhou 2021)."""
    n, centred = len(places), places - places.mean(axis=0)
    spread = counts.power(2).sum(axis=0).A1 - n * counts.mean(axis=0).A1**2
    scales = np.quantile(np.abs(centred), [0.2, 0.4, 0.6, 0.8, 1], axis=0)
    bases = [centred, *(np.exp(-(centred / q)**2 / 2) for q in scales),
             *(np.cos(2 * np.pi * centred / q) for q in scales)]
    explained = [((counts.T @ np.linalg.qr(basis - basis.mean(axis=0))[0])**2).sum(axis=1) for basis in bases]
    score = stats.cauchy.isf(np.clip(stats.chi2.sf(np.array(explained) * n / spread, 2), 1e-300, 1 - 1e-9)).mean(axis=0)
    return score, stats.cauchy.sf(score)


def main() -> None:
    with h5py.File(sys.argv[1]) as file:
        counts = sparse.csr_matrix((file["X/data"][:].astype(float), file["X/indices"][:], file["X/indptr"][:]),
                                   tuple(file["X"].attrs["shape"]))
        places, volume = file["obsm/spatial"][:], file["obs/volume"][:]
    normalised = (sparse.diags(1 / volume) @ counts).log1p()
    morans_i(normalised[:, :3], places)  # The first call compiles it.
    found = {}
    for name, screen, values in (("Moran's I", morans_i, normalised), ("SPARK-X", spark_x, counts)):
        start = time.perf_counter()
        scores, p_values = screen(values, places)
        found[name] = {"seconds": time.perf_counter() - start, "scores": list(map(float, scores)),
                       "p_values": list(map(float, p_values))}
    print(json.dumps(found))


if __name__ == "__main__":
    main()
