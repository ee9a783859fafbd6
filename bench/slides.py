"""Simulated slides whose truth is known, for the screen's benchmark, calibration and tests.

Counts are negative binomial, mostly 0, and in proportion to each cell's volume. A fifth of the genes have a pattern,
of five kinds in turn. A graded slide has each pattern at eleven weights from 0 to 1 instead.
"""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
KINDS = ["gradient", "domains", "patches", "spot", "fine"]
GRADES = 11


@dataclass(frozen=True)
class Design:
    cells: int = 5000
    genes: int = 1000
    patterned_share: float = 0.2
    sized: bool = False  # Large cells lie together.
    graded: bool = False
    programmes: int = 0  # Each gene follows one of this many factors, which differ between cells but have no pattern.
    lattice: bool = False
    axes: int = 2
    fields: int = 1  # The cells are in this many strips, in each of which every gene has a level of its own.
    depth: float = 1  # All counts are this many times as large.


@dataclass
class Slide:
    places: Floats
    volume: Floats
    field: NDArray[np.int64]
    cells_of_gene: list[NDArray[np.int32]]  # Each gene is not 0 in these cells, and has these counts there.
    counts_of_gene: list[NDArray[np.float32]]
    weights: Floats  # How much of its pattern each gene has.

    def dense(self) -> NDArray[np.int64]:
        """The counts, with a row for each cell."""
        counts = np.zeros((len(self.places), len(self.weights)), np.int64)
        for gene, (cells, values) in enumerate(zip(self.cells_of_gene, self.counts_of_gene)):
            counts[cells, gene] = values
        return counts

    def by_cell(self) -> dict[str, NDArray[Any]]:
        """The three lists of a CSR matrix with a row for each cell."""
        starts = np.zeros(len(self.places) + 1, np.int64)
        for cells in self.cells_of_gene:
            starts[cells + 1] += 1
        starts = np.cumsum(starts)
        data, indices, free = np.empty(starts[-1], np.float32), np.empty(starts[-1], np.int32), starts[:-1].copy()
        for gene, (cells, values) in enumerate(zip(self.cells_of_gene, self.counts_of_gene)):
            data[free[cells]], indices[free[cells]] = values, gene
            free[cells] += 1
        return {"data": data, "indices": indices, "indptr": starts}


def smooth_field(random: np.random.Generator, places: Floats, scale: float) -> Floats:
    """Nearly Gaussian, with the covariance exp(-d^2 / (2 scale^2))."""
    waves = np.cos(places @ random.normal(0, 1 / scale, (places.shape[1], 48)) + random.uniform(0, 2 * np.pi, 48))
    return np.asarray(waves.sum(axis=1) / np.sqrt(24))


def pattern(random: np.random.Generator, places: Floats, kind: str) -> Floats:
    """Positive, with the mean 1."""
    cells, axes = places.shape
    if kind == "gradient":
        direction = random.normal(size=axes)
        log = 1.5 * places @ direction / np.linalg.norm(direction)
    elif kind == "spot":
        log = 1.5 * (np.linalg.norm(places - random.uniform(0.2, 0.8, axes), axis=1) < 0.12**(2 / axes))
    else:
        scale, size = {"domains": (0.15, 0.5), "patches": (0.04, 0.6), "fine": (1.5 / cells**(1 / axes), 0.8)}[kind]
        log = size * smooth_field(random, places, scale)
    return np.asarray(np.exp(log) / np.exp(log).mean())


def place_cells(random: np.random.Generator, design: Design) -> Floats:
    if design.lattice:
        across = int(np.ceil(np.sqrt(design.cells)))
        row, column = np.divmod(np.arange(design.cells), across)
        return np.column_stack([column + row % 2 / 2, row * np.sqrt(3) / 2]) / across
    places = random.random((4 * design.cells, design.axes))
    density = np.exp(0.4 * smooth_field(random, places, 0.2))
    return np.asarray(places[random.choice(len(places), design.cells, replace=False, p=density / density.sum())])


def simulate(design: Design, seed: int) -> Slide:
    random = np.random.default_rng(seed)
    cells = design.cells
    places = place_cells(random, design)
    field = (places[:, 0] * design.fields).astype(np.int64)
    volume = np.exp(random.normal(0, 0.35, cells) + (0.4 * smooth_field(random, places, 0.06) if design.sized else 0))
    volume /= volume.mean()
    factors = random.gamma(1, 1, (design.programmes, cells))

    rows: list[NDArray[np.int32]] = []
    values: list[NDArray[np.float32]] = []
    weights: list[float] = []
    while len(weights) < design.genes:
        family = len(weights) // (GRADES if design.graded else 1)
        is_patterned = design.graded or family < round(design.patterned_share * design.genes)
        least, most = (0.2, 2) if design.graded else (0.01, 0.5)
        rate = design.depth * np.exp(random.uniform(np.log(least), np.log(most))) * volume
        if design.programmes:
            rate *= factors[random.integers(design.programmes)]
        if design.fields > 1:
            rate *= np.exp(random.normal(0, 0.3, design.fields))[field]
        shape = pattern(random, places, KINDS[family % len(KINDS)]) if is_patterned else np.ones(cells)
        scattered = random.permutation(shape) if design.graded else shape
        for weight in np.linspace(0, 1, GRADES) if design.graded else np.array([float(is_patterned)]):
            counts = random.poisson(rate * (weight * shape + (1 - weight) * scattered) * random.gamma(4, 1 / 4, cells))
            rows.append(np.flatnonzero(counts).astype(np.int32))
            values.append(counts[rows[-1]].astype(np.float32))
            weights.append(weight)
    return Slide(10 * cells**(1 / design.axes) * places, volume, field, rows, values, np.array(weights))


def write_h5ad(slide: Slide, path: Path | str, **var: list[str]) -> None:
    """Writes what marklab reads of an AnnData. The genes are g0, g1 and so on, and `var` has further columns."""
    cells, genes = len(slide.places), len(slide.weights)
    var["_index"] = [f"g{k}" for k in range(genes)]
    with h5py.File(path, "w") as file:
        frames: dict[str, dict[str, Any]] = {
            "obs": {"_index": np.array([f"c{k}" for k in range(cells)], "S"), "volume": slide.volume,
                    **({"fov": slide.field} if slide.field.any() else {})},
            "var": {name: np.array([text.encode() for text in texts]) for name, texts in var.items()}}
        for name, columns in frames.items():
            file.update({f"{name}/{column}": values for column, values in columns.items()})
            file[name].attrs["column-order"] = [column for column in columns if column != "_index"]
        file["obsm/spatial"] = slide.places
        file.update({f"X/{part}": values for part, values in slide.by_cell().items()})
        file["X"].attrs.update({"encoding-type": "csr_matrix", "shape": (cells, genes)})
