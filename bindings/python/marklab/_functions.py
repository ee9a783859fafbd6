# scripts/generate/run writes this file from functions.toml and the program's own descriptions. Do not edit it.
"""The package's public functions."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, overload

from . import _patterns, _screen, _studies
from ._results import Inspection, Result, Results
from ._tables import Columns, Comparison, Curves, EnvelopeTest, LocalTests, Maps, Pattern, Rates, Solutions
from ._types import AnnDataLike, FilePath, FrameLike, OneOrMore, SparseLike, Values


def inspect_data(
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike,
    *,
    mark: OneOrMore[str] | None = None,
    window: Values | FilePath | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    x: str | None = None,
    y: Values | str | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    by: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    threads: int | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    **others: Any,
) -> Inspection:
    """Show how marklab reads a file, a data frame or an AnnData, and what to try next.

    It runs no test, so it is a quick first step with data that are new to you.

    Parameters
    ----------
    data : path, DataFrame, dict or AnnData
        The table of points: a file that marklab reads, a data frame, a dict of columns or an
        AnnData. The other arguments then name its columns.
    mark : str or list of str, optional
        With `data`, this is another name for `marks`. If `marks` holds the values of several marks,
        this chooses among them by a name, a formula or a pattern of names.
    window : array_like or path, optional
        The region in which you looked for points. Give a rectangle (x0, x1, y0, y1), a box (x0, x1,
        y0, y1, z0, z1), a polygon's vertices in an array of shape (n, 2), a list of such rings, a
        disc as "disc:X,Y,RADIUS", or a file with a polygon. If you do not know the region, "bbox"
        takes the points' bounding box, and "hull" their convex hull. With `by`, {COLUMN} in the
        file's name gives each pattern its own window.
    marks_from : path, AnnData, DataFrame, sparse matrix or array_like, optional
        Read the marks from a second file: a table with the points in its rows or in its columns, a
        Matrix Market file, 10x's .h5 or an .h5ad. It may also be an AnnData, a data frame, or a
        dense or sparse matrix.
    x : str, optional
        The column or the formula of the x coordinates, if marklab cannot tell it from the headings.
    y : array_like or str, optional
        The points' y coordinates, or with `data` a column or a formula.
    z : array_like or str, optional
        A third coordinate, for points in three dimensions. Give its values, or with `data` a column
        or a formula.
    where : str or list of str, optional
        Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.
    by : str or list of str, optional
        Analyse the rows with each value of this column as a pattern of their own, such as each plot
        or image.
    outside : str, optional
        What to do with points outside the window: stop with an error, or drop them. The choices are
        "error", "drop". The default is "error".
    id : str or list of str, optional
        The column of the points' names, by which the two files are joined. The default is the
        column whose values match the names in the second file.
    marks_id : str or list of str, optional
        The column of the points' names in the second file. The default is its first column, or a
        column that both files have.
    matrix : str, optional
        The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default
        is "X".
    mark_names : str or array_like, optional
        The column of an AnnData's var that names the marks, such as a column of gene symbols. The
        default is the index of var. For a matrix in memory, give the names of its columns.
    obsm : str, optional
        The entry of an AnnData's obsm that holds the coordinates. The default is "spatial".
    repair_window : bool, optional
        Mend an outline that crosses itself.
    window_scale : float, optional
        Multiply the coordinates of the window or network by this number, if their unit is not that
        of the points.
    network : path, array_like, DataFrame or dict, optional
        The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a
        table of segments with the columns x0, y0, x1 and y1. The segments may also be an array of
        shape (n, 4) or (n, 2, 2).
    snap : float, optional
        The farthest that a point may be moved to put it on the network. The default is a hundredth
        of the network's diagonal.
    join_crossings : bool, optional
        Join the network's lines wherever they cross or touch.
    crs : str, optional
        The coordinate reference system of files that do not name one, such as EPSG:4326. The value
        none says that all coordinates are already flat.
    project : str, optional
        Project the points and the window or network to metres. Give a reference system, or auto to
        let marklab choose one.
    decimal : str, optional
        The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.
        The choices are "point", "comma".
    encoding : str, optional
        The character encoding of text that is not Unicode. The default is "CP1252".
    sheet : str, optional
        The sheet of a workbook, or the layer of a GIS file. The default is the first that has the
        columns which are needed.
    table : int, optional
        The number of the table to read, if a file holds several.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    marks : array_like, str, dict, DataFrame or sparse matrix, optional
        The value that each point carries, as numbers, or as strings for categories. Several marks
        go in a dict, a data frame or a sparse matrix. None, nan and masked values are missing. With
        `data`, give one or more columns, formulas such as "log(dbh)", or patterns of names such as
        "CD*".
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Inspection
        What was found. It prints as a description, and `next_command` is a call to try.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> found = marklab.inspect_data({"x": [1, 4, 6], "y": [2, 8, 3], "dbh": [31.0, 18.5, 24.2]})
    >>> found.rows, found.coordinates
    (3, ['x', 'y'])
    """
    return _patterns.inspect_data(
        data, mark=mark, window=window, marks_from=marks_from, x=x, y=y, z=z, where=where, by=by, outside=outside,
        id=id, marks_id=marks_id, matrix=matrix, mark_names=mark_names, obsm=obsm, repair_window=repair_window,
        window_scale=window_scale, network=network, snap=snap, join_crossings=join_crossings, crs=crs, project=project,
        decimal=decimal, encoding=encoding, sheet=sheet, table=table, threads=threads, marks=marks, **others
    )


@overload
def mark_test(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    mark: OneOrMore[str] | None = None,
    null_model: Literal[
        "labelling", "trend", "autocorrelated", "shift", "csr", "poisson", "thomas", "lgcp"
    ] | str | None = None,
    statistic: OneOrMore[Literal[
        "correlation", "variogram", "r-mark", "v-mark", "beisbart", "covariance", "isham", "shimatani", "schlather",
        "differentiation", "equality", "auto"
    ] | str] | None = None,
    weighting: OneOrMore[Literal["inhomogeneous", "homogeneous"] | str] | None = None,
    r_max: Literal["auto"] | float | str | None = None,
    permutations: int | None = None,
    by: None = None,
    report: FilePath | None = None,
    r_min: float | None = None,
    simulations: int | None = None,
    screen: Literal[False] | None = None,
    alpha: float | None = None,
    envelope: Literal["erl", "rank", "area", "st", "qdir", "mad", "integral"] | None = None,
    alternative: Literal["two-sided", "less", "greater"] | None = None,
    function: OneOrMore[Literal[
        "mark-correlation", "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function"
    ]] | None = None,
    correction: Literal["translation", "ripley", "ang", "none", "border", "auto"] | None = None,
    r_count: int | None = None,
    smoothing: Literal["gaussian", "epanechnikov", "box", "cumulative"] | None = None,
    smoothing_bandwidth: float | str | None = None,
    normalisation: Literal["local", "global", "auto"] | None = None,
    against: OneOrMore[str] | Values | Mapping[str, Values] | FrameLike | None = None,
    joint: Literal["vector", "standardised", "composition", "auto"] | None = None,
    joint_at: OneOrMore[str] | Sequence[float] | None = None,
    pseudocount: float | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    trend_fit: Literal["spline", "polynomial"] | None = None,
    trend_scale: Literal["auto"] | float | str | None = None,
    trend_degree: int | None = None,
    trend_marks: Literal["continuous", "binary", "categories", "counts", "auto"] | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    figures: FilePath | None = None,
    force: bool | None = None,
    groups: Values | None = None,
    keep_permuted: bool | None = None,
    **others: Any,
) -> Result: ...


@overload
def mark_test(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    mark: OneOrMore[str] | None = None,
    null_model: Literal[
        "labelling", "trend", "autocorrelated", "shift", "csr", "poisson", "thomas", "lgcp"
    ] | str | None = None,
    statistic: OneOrMore[Literal[
        "correlation", "variogram", "r-mark", "v-mark", "beisbart", "covariance", "isham", "shimatani", "schlather",
        "differentiation", "equality", "auto"
    ] | str] | None = None,
    weighting: OneOrMore[Literal["inhomogeneous", "homogeneous"] | str] | None = None,
    r_max: Literal["auto"] | float | str | None = None,
    permutations: int | None = None,
    by: OneOrMore[str],
    report: FilePath | None = None,
    r_min: float | None = None,
    simulations: int | None = None,
    screen: Literal[False] | None = None,
    alpha: float | None = None,
    envelope: Literal["erl", "rank", "area", "st", "qdir", "mad", "integral"] | None = None,
    alternative: Literal["two-sided", "less", "greater"] | None = None,
    function: OneOrMore[Literal[
        "mark-correlation", "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function"
    ]] | None = None,
    correction: Literal["translation", "ripley", "ang", "none", "border", "auto"] | None = None,
    r_count: int | None = None,
    smoothing: Literal["gaussian", "epanechnikov", "box", "cumulative"] | None = None,
    smoothing_bandwidth: float | str | None = None,
    normalisation: Literal["local", "global", "auto"] | None = None,
    against: OneOrMore[str] | Values | Mapping[str, Values] | FrameLike | None = None,
    joint: Literal["vector", "standardised", "composition", "auto"] | None = None,
    joint_at: OneOrMore[str] | Sequence[float] | None = None,
    pseudocount: float | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    trend_fit: Literal["spline", "polynomial"] | None = None,
    trend_scale: Literal["auto"] | float | str | None = None,
    trend_degree: int | None = None,
    trend_marks: Literal["continuous", "binary", "categories", "counts", "auto"] | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    figures: FilePath | None = None,
    force: bool | None = None,
    groups: Values | None = None,
    keep_permuted: bool | None = None,
    **others: Any,
) -> Results: ...


@overload
def mark_test(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    mark: OneOrMore[str] | None = None,
    null_model: Literal[
        "labelling", "trend", "autocorrelated", "shift", "csr", "poisson", "thomas", "lgcp"
    ] | str | None = None,
    statistic: OneOrMore[Literal[
        "correlation", "variogram", "r-mark", "v-mark", "beisbart", "covariance", "isham", "shimatani", "schlather",
        "differentiation", "equality", "auto"
    ] | str] | None = None,
    weighting: OneOrMore[Literal["inhomogeneous", "homogeneous"] | str] | None = None,
    r_max: Literal["auto"] | float | str | None = None,
    permutations: int | None = None,
    by: OneOrMore[str] | None = None,
    report: FilePath | None = None,
    r_min: float | None = None,
    simulations: int | None = None,
    screen: bool | None = None,
    alpha: float | None = None,
    envelope: Literal["erl", "rank", "area", "st", "qdir", "mad", "integral"] | None = None,
    alternative: Literal["two-sided", "less", "greater"] | None = None,
    function: OneOrMore[Literal[
        "mark-correlation", "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function"
    ]] | None = None,
    correction: Literal["translation", "ripley", "ang", "none", "border", "auto"] | None = None,
    r_count: int | None = None,
    smoothing: Literal["gaussian", "epanechnikov", "box", "cumulative"] | None = None,
    smoothing_bandwidth: float | str | None = None,
    normalisation: Literal["local", "global", "auto"] | None = None,
    against: OneOrMore[str] | Values | Mapping[str, Values] | FrameLike | None = None,
    joint: Literal["vector", "standardised", "composition", "auto"] | None = None,
    joint_at: OneOrMore[str] | Sequence[float] | None = None,
    pseudocount: float | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    trend_fit: Literal["spline", "polynomial"] | None = None,
    trend_scale: Literal["auto"] | float | str | None = None,
    trend_degree: int | None = None,
    trend_marks: Literal["continuous", "binary", "categories", "counts", "auto"] | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    figures: FilePath | None = None,
    force: bool | None = None,
    groups: Values | None = None,
    keep_permuted: bool | None = None,
    **others: Any,
) -> Any: ...


def mark_test(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    mark: OneOrMore[str] | None = None,
    null_model: Literal[
        "labelling", "trend", "autocorrelated", "shift", "csr", "poisson", "thomas", "lgcp"
    ] | str | None = None,
    statistic: OneOrMore[Literal[
        "correlation", "variogram", "r-mark", "v-mark", "beisbart", "covariance", "isham", "shimatani", "schlather",
        "differentiation", "equality", "auto"
    ] | str] | None = None,
    weighting: OneOrMore[Literal["inhomogeneous", "homogeneous"] | str] | None = None,
    r_max: Literal["auto"] | float | str | None = None,
    permutations: int | None = None,
    by: OneOrMore[str] | None = None,
    report: FilePath | None = None,
    r_min: float | None = None,
    simulations: int | None = None,
    screen: bool | None = None,
    alpha: float | None = None,
    envelope: Literal["erl", "rank", "area", "st", "qdir", "mad", "integral"] | None = None,
    alternative: Literal["two-sided", "less", "greater"] | None = None,
    function: OneOrMore[Literal[
        "mark-correlation", "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function"
    ]] | None = None,
    correction: Literal["translation", "ripley", "ang", "none", "border", "auto"] | None = None,
    r_count: int | None = None,
    smoothing: Literal["gaussian", "epanechnikov", "box", "cumulative"] | None = None,
    smoothing_bandwidth: float | str | None = None,
    normalisation: Literal["local", "global", "auto"] | None = None,
    against: OneOrMore[str] | Values | Mapping[str, Values] | FrameLike | None = None,
    joint: Literal["vector", "standardised", "composition", "auto"] | None = None,
    joint_at: OneOrMore[str] | Sequence[float] | None = None,
    pseudocount: float | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    trend_fit: Literal["spline", "polynomial"] | None = None,
    trend_scale: Literal["auto"] | float | str | None = None,
    trend_degree: int | None = None,
    trend_marks: Literal["continuous", "binary", "categories", "counts", "auto"] | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    figures: FilePath | None = None,
    force: bool | None = None,
    groups: Values | None = None,
    keep_permuted: bool | None = None,
    **others: Any,
) -> Any:
    """Test whether the marks depend on the distance between points.

    The test compares a curve of your data, such as the mean product of the marks of two points at
    each distance, with the curves that a null model gives. Without marks, it tests whether the
    points themselves are random, clustered or regular.

    Parameters
    ----------
    x : array_like, str, path, AnnData, DataFrame or dict, optional
        The points' x coordinates. With `data`, give a column or a formula, and only if marklab
        cannot tell it from the headings. If `y` is left out, this may be anything that `data`
        takes, such as a data frame.
    y : array_like or str, optional
        The points' y coordinates, or with `data` a column or a formula.
    marks : array_like, str, dict, DataFrame or sparse matrix, optional
        The value that each point carries, as numbers, or as strings for categories. Several marks
        go in a dict, a data frame or a sparse matrix. None, nan and masked values are missing. With
        `data`, give one or more columns, formulas such as "log(dbh)", or patterns of names such as
        "CD*".
    window : array_like or path, optional
        The region in which you looked for points. Give a rectangle (x0, x1, y0, y1), a box (x0, x1,
        y0, y1, z0, z1), a polygon's vertices in an array of shape (n, 2), a list of such rings, a
        disc as "disc:X,Y,RADIUS", or a file with a polygon. If you do not know the region, "bbox"
        takes the points' bounding box, and "hull" their convex hull. With `by`, {COLUMN} in the
        file's name gives each pattern its own window.
    data : path, DataFrame, dict or AnnData, optional
        The table of points: a file that marklab reads, a data frame, a dict of columns or an
        AnnData. The other arguments then name its columns.
    mark : str or list of str, optional
        With `data`, this is another name for `marks`. If `marks` holds the values of several marks,
        this chooses among them by a name, a formula or a pattern of names.
    null_model : str, optional
        What the data are compared with. The model labelling shuffles the marks among all points,
        and trend keeps a smooth trend in the marks. The model within:COLUMN shuffles among points
        with the same value of a column, and matched:COLUMN among points of similar size, where the
        column total is the sum of all marks. The model autocorrelated keeps the marks' patchiness,
        and shift moves one type of points against another. The other models are for points without
        marks, which are tested against csr unless you choose one. The choices are "labelling",
        "trend", "within:COLUMN", "matched:COLUMN", "autocorrelated", "shift", "csr", "poisson",
        "thomas", "lgcp". The default is "labelling".
    statistic : str or list of str, optional
        What is averaged over the pairs of points at each distance. For example, correlation is the
        product of two marks, and variogram is half their squared difference. Give one or more of
        these, with commas between them: correlation, variogram, r-mark, v-mark, beisbart,
        covariance, isham, shimatani, schlather, differentiation, equality, connection:A:B,
        k-cross:A:B, k-difference:A:B, formula:EXPR. The value auto takes correlation and variogram
        for numbers, and equality for categories. The default is "auto".
    weighting : str or list of str, optional
        How pairs of points are weighted. The weighting inhomogeneous divides by the intensity, so
        that sparse regions count as much as crowded ones. The weighting homogeneous counts all
        pairs alike. Give either, or both. A test of points without marks is homogeneous unless you
        give this option. The default is ["inhomogeneous", "homogeneous"].
    r_max : str or float, optional
        The largest distance between two points that is looked at. The value auto takes a quarter of
        the window's shorter side, or less if there are very many points. The default is "auto".
    permutations : int, optional
        The number of shuffles or simulations with which the data are compared. More of them allow a
        smaller p-value, and take longer. The default is 1000.
    by : str or list of str, optional
        Analyse the rows with each value of this column as a pattern of their own, such as each plot
        or image.
    report : path, optional
        Also write a report, which is one web page with the findings, the figures and the methods.
    r_min : float, optional
        The smallest distance that counts in the test. The default is 0.
    simulations : int, optional
        Another name for the option permutations.
    screen : bool, optional
        Test many marks in stages, stop early for those that show nothing, and rank them. For a
        whole slide, the command screen is much faster.
    alpha : float, optional
        The level of the test. The test rejects if the p-value is at most this. The default is 0.05.
    envelope : str, optional
        How the curves are ranked from the most extreme to the most usual. The choice erl is the
        extreme rank length. The choices are "erl", "rank", "area", "st", "qdir", "mad", "integral".
        The default is "erl".
    alternative : str, optional
        Which departures count: those on both sides, only those below the envelope, or only those
        above it. The choices are "two-sided", "less", "greater". The default is "two-sided".
    function : str or list of str, optional
        The kind of curve. Only a test and the command curves take the L, G, F and J functions.
        Points without marks may have several functions, and are tested with l-function unless you
        choose others. The choices are "mark-correlation", "pair-correlation", "k-function",
        "l-function", "g-function", "f-function", "j-function". The default is "mark-correlation".
    correction : str, optional
        The edge correction, which makes up for the neighbours that lie outside the window. The
        value auto takes translation, or border for the G, F and J functions. On a network it takes
        none, or ang for the pair correlation and the K-function. The choices are "translation",
        "ripley", "ang", "none", "border". The default is "auto".
    r_count : int, optional
        The number of evenly spaced distances at which a curve is computed, from 0 to the largest.
        The default is 513.
    smoothing : str, optional
        The kernel that decides which pairs count at each distance. With cumulative, all pairs up to
        that distance count alike. The choices are "gaussian", "epanechnikov", "box", "cumulative".
        The default is "gaussian".
    smoothing_bandwidth : float or str, optional
        The standard deviation of the smoothing kernel. A larger one gives a smoother curve. Give a
        distance, or nrd0 for Silverman's rule of thumb. The default is "nrd0".
    normalisation : str, optional
        How the inhomogeneous pair correlation and K-function allow for the intensity. The form
        local divides each pair by its two intensities, and global divides the whole curve by that
        of a Poisson process. The value auto takes global, unless you change an option of the
        intensity. The choices are "local", "global". The default is "auto".
    against : str, list of str, array_like, dict or DataFrame, optional
        A second mark. Each pair of points then has the first mark at one point and this mark at the
        other. Several marks may be given. Give names among the marks or the columns, or values as
        for `marks`.
    joint : str, optional
        Test all the marks together, as the components of one mark. Use vector for values in one
        unit, standardised for values in different units, and composition for shares of a whole. The
        value auto tests each mark by itself. The choices are "vector", "standardised",
        "composition". The default is "auto".
    joint_at : str, list of str or list of float, optional
        If a joint mark is a curve over time, the times of its components, in rising order. The
        default is "none".
    pseudocount : float, optional
        A number that is added to every part of a composition, so that a part of 0 has a logarithm.
        The default is 0.
    intensity : str or array_like, optional
        Where the intensity comes from. It can be estimated with a kernel or from Voronoi cells,
        read from a column, or fitted as a log-linear model of terms, as in model:x,y. In a study,
        known takes the scenario's true intensity. The choices are "kernel", "voronoi",
        "column:NAME", "known", "model:TERMS". The default is "kernel". It may also be the
        intensity's value at each point.
    intensity_edge : str, optional
        How the kernel estimate allows for the part of a kernel that lies outside the window. The
        choices are "jones-diggle", "uniform", "none". The default is "jones-diggle".
    intensity_bandwidth : str or float, optional
        The standard deviation of the intensity's kernel. A larger one gives a smoother intensity.
        Give a distance, or a rule that chooses one: cvl, cvl-exact or scott. The value auto takes
        cvl, or scott on a network. The default is "auto".
    leave_one_out : bool, optional
        Leave each point out of the kernel estimate of the intensity at its own place.
    voronoi_retention : float, optional
        The Voronoi estimate is a mean over random samples of the points. This is the share of the
        points that each sample keeps. The default is 0.2.
    voronoi_repeats : int, optional
        The number of random samples in the Voronoi estimate. The default is 200.
    trend_fit : str, optional
        The kind of surface that is fitted to the marks. The choices are "spline", "polynomial". The
        default is "spline".
    trend_scale : str or float, optional
        The distance between the spline's knots. Variation that is broader than this counts as
        trend. The value auto takes a quarter of the window's longer side. The default is "auto".
    trend_degree : int, optional
        The degree of the polynomial, if that is the surface. The default is 3.
    trend_marks : str, optional
        The kind of values that the marks are taken for. The value auto decides for each mark from
        its values. The choices are "continuous", "binary", "categories", "counts". The default is
        "auto".
    z : array_like or str, optional
        A third coordinate, for points in three dimensions. Give its values, or with `data` a column
        or a formula.
    where : str or list of str, optional
        Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.
    outside : str, optional
        What to do with points outside the window: stop with an error, or drop them. The choices are
        "error", "drop". The default is "error".
    covariate : str, list of str or dict, optional
        Give a name to a raster, such as a map of elevation, so that formulas can use it. The raster
        is an ASCII grid or a GeoTIFF. Give a dict, as in {"elev": "elevation.tif"}.
    marks_from : path, AnnData, DataFrame, sparse matrix or array_like, optional
        Read the marks from a second file: a table with the points in its rows or in its columns, a
        Matrix Market file, 10x's .h5 or an .h5ad. It may also be an AnnData, a data frame, or a
        dense or sparse matrix.
    id : str or list of str, optional
        The column of the points' names, by which the two files are joined. The default is the
        column whose values match the names in the second file.
    marks_id : str or list of str, optional
        The column of the points' names in the second file. The default is its first column, or a
        column that both files have.
    matrix : str, optional
        The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default
        is "X".
    mark_names : str or array_like, optional
        The column of an AnnData's var that names the marks, such as a column of gene symbols. The
        default is the index of var. For a matrix in memory, give the names of its columns.
    obsm : str, optional
        The entry of an AnnData's obsm that holds the coordinates. The default is "spatial".
    repair_window : bool, optional
        Mend an outline that crosses itself.
    window_scale : float, optional
        Multiply the coordinates of the window or network by this number, if their unit is not that
        of the points.
    network : path, array_like, DataFrame or dict, optional
        The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a
        table of segments with the columns x0, y0, x1 and y1. The segments may also be an array of
        shape (n, 4) or (n, 2, 2).
    snap : float, optional
        The farthest that a point may be moved to put it on the network. The default is a hundredth
        of the network's diagonal.
    join_crossings : bool, optional
        Join the network's lines wherever they cross or touch.
    crs : str, optional
        The coordinate reference system of files that do not name one, such as EPSG:4326. The value
        none says that all coordinates are already flat.
    project : str, optional
        Project the points and the window or network to metres. Give a reference system, or auto to
        let marklab choose one.
    decimal : str, optional
        The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.
        The choices are "point", "comma".
    encoding : str, optional
        The character encoding of text that is not Unicode. The default is "CP1252".
    sheet : str, optional
        The sheet of a workbook, or the layer of a GIS file. The default is the first that has the
        columns which are needed.
    table : int, optional
        The number of the table to read, if a file holds several.
    seed : int, optional
        The seed of the random numbers. The same seed gives the same result. The default is 1.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    figures : path, optional
        Also write the report's figures into this folder, as SVG files.
    force : bool, optional
        Replace an existing output, and start afresh.
    groups : array_like, optional
        The zone of each point, such as its soil type. The marks are then shuffled only within each
        zone.
    keep_permuted : bool, optional
        Keep the curves of the null model, in each test's `permuted`.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Result or dict
        A Result, which prints as the findings in plain words, and has a CurveTest for each test in
        `tests`. With `by`, it is a dict with a Result for each subset. With `screen`, it is a table
        that ranks the marks. All three have `plot` and `to_pandas`.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> x, y = rng.uniform(0, 100, (2, 200))
    >>> dbh = 20 + x / 5 + rng.normal(0, 2, 200)  # The trees are thicker in the east.
    >>> result = marklab.mark_test(x, y, dbh, (0, 100, 0, 100), statistic="variogram", permutations=99)
    >>> [(test.weighting, test.p_value) for test in result.tests]
    [('inhomogeneous', 0.01), ('homogeneous', 0.01)]
    """
    return _patterns.mark_test(
        x, y, marks, window, data=data, mark=mark, null_model=null_model, statistic=statistic, weighting=weighting,
        r_max=r_max, permutations=permutations, by=by, report=report, r_min=r_min, simulations=simulations,
        screen=screen, alpha=alpha, envelope=envelope, alternative=alternative, function=function,
        correction=correction, r_count=r_count, smoothing=smoothing, smoothing_bandwidth=smoothing_bandwidth,
        normalisation=normalisation, against=against, joint=joint, joint_at=joint_at, pseudocount=pseudocount,
        intensity=intensity, intensity_edge=intensity_edge, intensity_bandwidth=intensity_bandwidth,
        leave_one_out=leave_one_out, voronoi_retention=voronoi_retention, voronoi_repeats=voronoi_repeats,
        trend_fit=trend_fit, trend_scale=trend_scale, trend_degree=trend_degree, trend_marks=trend_marks, z=z,
        where=where, outside=outside, covariate=covariate, marks_from=marks_from, id=id, marks_id=marks_id,
        matrix=matrix, mark_names=mark_names, obsm=obsm, repair_window=repair_window, window_scale=window_scale,
        network=network, snap=snap, join_crossings=join_crossings, crs=crs, project=project, decimal=decimal,
        encoding=encoding, sheet=sheet, table=table, seed=seed, threads=threads, figures=figures, force=force,
        groups=groups, keep_permuted=keep_permuted, **others
    )


def screen_marks(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    mark: OneOrMore[str] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    size: str | None = None,
    by: OneOrMore[str] | None = None,
    report: FilePath | None = None,
    control: OneOrMore[str] | None = None,
    alpha: float | None = None,
    permutations: int | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    figures: FilePath | None = None,
    force: bool | None = None,
    as_frame: bool | None = None,
    **others: Any,
) -> Any:
    """Rank all the marks of a slide, such as its genes, by how clearly they are patterned.

    Give an AnnData, a file or a data frame as the only positional argument, or give coordinates and
    marks as for `mark_test`. Counts are shuffled only among cells of similar size.

    Parameters
    ----------
    x : array_like, str, path, AnnData, DataFrame or dict, optional
        The points' x coordinates. With `data`, give a column or a formula, and only if marklab
        cannot tell it from the headings. If `y` is left out, this may be anything that `data`
        takes, such as a data frame.
    y : array_like or str, optional
        The points' y coordinates, or with `data` a column or a formula.
    marks : array_like, str, dict, DataFrame or sparse matrix, optional
        The value that each point carries, as numbers, or as strings for categories. Several marks
        go in a dict, a data frame or a sparse matrix. None, nan and masked values are missing. With
        `data`, give one or more columns, formulas such as "log(dbh)", or patterns of names such as
        "CD*".
    window : array_like or path, optional
        A screen needs no window. If you give one as for `mark_test`, and outside="drop", only its
        points are used.
    data : path, DataFrame, dict or AnnData, optional
        The table of points: a file that marklab reads, a data frame, a dict of columns or an
        AnnData. The other arguments then name its columns.
    mark : str or list of str, optional
        With `data`, this is another name for `marks`. If `marks` holds the values of several marks,
        this chooses among them by a name, a formula or a pattern of names. The default is all the
        marks in the file.
    marks_from : path, AnnData, DataFrame, sparse matrix or array_like, optional
        Read the marks from a second file: a table with the points in its rows or in its columns, a
        Matrix Market file, 10x's .h5 or an .h5ad. It may also be an AnnData, a data frame, or a
        dense or sparse matrix.
    size : str, optional
        The size of each cell. Values are shuffled only among cells of similar size. Give a column,
        a formula, none, or total for the sum of a cell's marks. The default is total if the marks
        are counts, and otherwise none.
    by : str or list of str, optional
        The column that names each slide or field of view. Each is shuffled by itself, and a gene
        gets one p-value from all of them.
    report : path, optional
        Also write a report, which is one web page with the findings, the figures and the methods.
    control : str or list of str, optional
        A name, or a pattern such as IgG*, of control probes other than those that marklab
        recognises.
    alpha : float, optional
        The false discovery rate, which is the expected share of false findings among the marks that
        are found. The default is 0.05.
    permutations : int, optional
        The number of shuffles of each mark. The default is 39, or up to 999 if there are few marks.
    z : array_like or str, optional
        A third coordinate, for points in three dimensions. Give its values, or with `data` a column
        or a formula. The default is the third coordinate in obsm, or a column that plainly is one.
    where : str or list of str, optional
        Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.
    outside : str, optional
        What to do with points outside the window: stop with an error, or drop them. The choices are
        "error", "drop". The default is "error".
    id : str or list of str, optional
        The column of the points' names, by which the two files are joined. The default is the
        column whose values match the names in the second file.
    marks_id : str or list of str, optional
        The column of the points' names in the second file. The default is its first column, or a
        column that both files have.
    matrix : str, optional
        The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default
        is "X".
    mark_names : str or array_like, optional
        The column of an AnnData's var that names the marks, such as a column of gene symbols. The
        default is the index of var. For a matrix in memory, give the names of its columns.
    obsm : str, optional
        The entry of an AnnData's obsm that holds the coordinates. The default is "spatial".
    repair_window : bool, optional
        Mend an outline that crosses itself.
    window_scale : float, optional
        Multiply the coordinates of the window or network by this number, if their unit is not that
        of the points.
    crs : str, optional
        The coordinate reference system of files that do not name one, such as EPSG:4326. The value
        none says that all coordinates are already flat.
    project : str, optional
        Project the points and the window or network to metres. Give a reference system, or auto to
        let marklab choose one.
    decimal : str, optional
        The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.
        The choices are "point", "comma".
    encoding : str, optional
        The character encoding of text that is not Unicode. The default is "CP1252".
    sheet : str, optional
        The sheet of a workbook, or the layer of a GIS file. The default is the first that has the
        columns which are needed.
    table : int, optional
        The number of the table to read, if a file holds several.
    seed : int, optional
        The seed of the random numbers. The same seed gives the same result. The default is 1.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    figures : path, optional
        Also write the report's figures into this folder, as SVG files.
    force : bool, optional
        Replace an existing output, and start afresh.
    as_frame : bool, optional
        Whether to return a pandas data frame, whose index has the marks' ids. By default you get
        one for an AnnData, so that `adata.var.join(table)` works. Give False for a table whose
        `plot` draws the best marks.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    dict or DataFrame
        A table with a row for each mark, best first. Its columns are rank, mark, score, scale,
        p_value, p_fdr, reason, passes, control and mark_id. Its attribute `next_command` is the
        call that tests the best marks exactly.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> x, y = rng.uniform(0, 100, (2, 500))
    >>> genes = {f"gene{k}": rng.poisson(2, 500) for k in range(20)}
    >>> genes["eastern"] = rng.poisson(x / 25)
    >>> print(marklab.screen_marks(x, y, genes)["mark"][0])
    eastern
    """
    return _screen.screen_marks(
        x, y, marks, window, data=data, mark=mark, marks_from=marks_from, size=size, by=by, report=report,
        control=control, alpha=alpha, permutations=permutations, z=z, where=where, outside=outside, id=id,
        marks_id=marks_id, matrix=matrix, mark_names=mark_names, obsm=obsm, repair_window=repair_window,
        window_scale=window_scale, crs=crs, project=project, decimal=decimal, encoding=encoding, sheet=sheet,
        table=table, seed=seed, threads=threads, figures=figures, force=force, as_frame=as_frame, **others
    )


def local_test(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    mark: OneOrMore[str] | None = None,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    statistic: OneOrMore[Literal[
        "correlation", "variogram", "r-mark", "v-mark", "beisbart", "covariance", "isham", "shimatani", "schlather",
        "differentiation", "equality", "auto"
    ] | str] | None = None,
    weighting: OneOrMore[Literal["inhomogeneous", "homogeneous"] | str] | None = None,
    r_max: Literal["auto"] | float | str | None = None,
    permutations: int | None = None,
    report: FilePath | None = None,
    r_min: float | None = None,
    simulations: int | None = None,
    null_model: Literal[
        "labelling", "trend", "autocorrelated", "shift", "csr", "poisson", "thomas", "lgcp"
    ] | str | None = None,
    alpha: float | None = None,
    envelope: Literal["erl", "rank", "area", "st", "qdir", "mad", "integral"] | None = None,
    alternative: Literal["two-sided", "less", "greater"] | None = None,
    function: OneOrMore[Literal[
        "mark-correlation", "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function"
    ]] | None = None,
    correction: Literal["translation", "ripley", "ang", "none", "border", "auto"] | None = None,
    r_count: int | None = None,
    smoothing: Literal["gaussian", "epanechnikov", "box", "cumulative"] | None = None,
    smoothing_bandwidth: float | str | None = None,
    normalisation: Literal["local", "global", "auto"] | None = None,
    against: OneOrMore[str] | Values | Mapping[str, Values] | FrameLike | None = None,
    joint: Literal["vector", "standardised", "composition", "auto"] | None = None,
    joint_at: OneOrMore[str] | Sequence[float] | None = None,
    pseudocount: float | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    by: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    figures: FilePath | None = None,
    force: bool | None = None,
    groups: Values | None = None,
    **others: Any,
) -> LocalTests:
    """Find the points whose neighbours' marks stand out.

    Each point gets a curve and a test of its own. The p-values are then adjusted for the number of
    points.

    Parameters
    ----------
    x : array_like, str, path, AnnData, DataFrame or dict, optional
        The points' x coordinates. With `data`, give a column or a formula, and only if marklab
        cannot tell it from the headings. If `y` is left out, this may be anything that `data`
        takes, such as a data frame.
    y : array_like or str, optional
        The points' y coordinates, or with `data` a column or a formula.
    marks : array_like, str, dict, DataFrame or sparse matrix, optional
        The value that each point carries, as numbers, or as strings for categories. Several marks
        go in a dict, a data frame or a sparse matrix. None, nan and masked values are missing. With
        `data`, give one or more columns, formulas such as "log(dbh)", or patterns of names such as
        "CD*".
    window : array_like or path, optional
        The region in which you looked for points. Give a rectangle (x0, x1, y0, y1), a box (x0, x1,
        y0, y1, z0, z1), a polygon's vertices in an array of shape (n, 2), a list of such rings, a
        disc as "disc:X,Y,RADIUS", or a file with a polygon. If you do not know the region, "bbox"
        takes the points' bounding box, and "hull" their convex hull. With `by`, {COLUMN} in the
        file's name gives each pattern its own window.
    mark : str or list of str, optional
        With `data`, this is another name for `marks`. If `marks` holds the values of several marks,
        this chooses among them by a name, a formula or a pattern of names.
    data : path, DataFrame, dict or AnnData, optional
        The table of points: a file that marklab reads, a data frame, a dict of columns or an
        AnnData. The other arguments then name its columns.
    statistic : str or list of str, optional
        What is averaged over the pairs of points at each distance. For example, correlation is the
        product of two marks, and variogram is half their squared difference. Give one or more of
        these, with commas between them: correlation, variogram, r-mark, v-mark, beisbart,
        covariance, isham, shimatani, schlather, differentiation, equality, connection:A:B,
        k-cross:A:B, k-difference:A:B, formula:EXPR. The value auto takes correlation and variogram
        for numbers, and equality for categories. The default is "auto".
    weighting : str or list of str, optional
        How pairs of points are weighted. The weighting inhomogeneous divides by the intensity, so
        that sparse regions count as much as crowded ones. The weighting homogeneous counts all
        pairs alike. Give either, or both. A test of points without marks is homogeneous unless you
        give this option. The default is ["inhomogeneous", "homogeneous"].
    r_max : str or float, optional
        The largest distance between two points that is looked at. The value auto takes a quarter of
        the window's shorter side, or less if there are very many points. The default is "auto".
    permutations : int, optional
        The number of shuffles or simulations with which the data are compared. More of them allow a
        smaller p-value, and take longer. The default is 1000.
    report : path, optional
        Also write a report, which is one web page with the findings, the figures and the methods.
    r_min : float, optional
        The smallest distance that counts in the test. The default is 0.
    simulations : int, optional
        Another name for the option permutations.
    null_model : str, optional
        What the data are compared with. The model labelling shuffles the marks among all points,
        and trend keeps a smooth trend in the marks. The model within:COLUMN shuffles among points
        with the same value of a column, and matched:COLUMN among points of similar size, where the
        column total is the sum of all marks. The model autocorrelated keeps the marks' patchiness,
        and shift moves one type of points against another. The other models are for points without
        marks, which are tested against csr unless you choose one. The choices are "labelling",
        "trend", "within:COLUMN", "matched:COLUMN", "autocorrelated", "shift", "csr", "poisson",
        "thomas", "lgcp". The default is "labelling".
    alpha : float, optional
        The level of the test. The test rejects if the p-value is at most this. The default is 0.05.
    envelope : str, optional
        How the curves are ranked from the most extreme to the most usual. The choice erl is the
        extreme rank length. The choices are "erl", "rank", "area", "st", "qdir", "mad", "integral".
        The default is "erl".
    alternative : str, optional
        Which departures count: those on both sides, only those below the envelope, or only those
        above it. The choices are "two-sided", "less", "greater". The default is "two-sided".
    function : str or list of str, optional
        The kind of curve. Only a test and the command curves take the L, G, F and J functions.
        Points without marks may have several functions, and are tested with l-function unless you
        choose others. The choices are "mark-correlation", "pair-correlation", "k-function",
        "l-function", "g-function", "f-function", "j-function". The default is "mark-correlation".
    correction : str, optional
        The edge correction, which makes up for the neighbours that lie outside the window. The
        value auto takes translation, or border for the G, F and J functions. On a network it takes
        none, or ang for the pair correlation and the K-function. The choices are "translation",
        "ripley", "ang", "none", "border". The default is "auto".
    r_count : int, optional
        The number of evenly spaced distances at which a curve is computed, from 0 to the largest.
        The default is 513.
    smoothing : str, optional
        The kernel that decides which pairs count at each distance. With cumulative, all pairs up to
        that distance count alike. The choices are "gaussian", "epanechnikov", "box", "cumulative".
        The default is "gaussian".
    smoothing_bandwidth : float or str, optional
        The standard deviation of the smoothing kernel. A larger one gives a smoother curve. Give a
        distance, or nrd0 for Silverman's rule of thumb. The default is "nrd0".
    normalisation : str, optional
        How the inhomogeneous pair correlation and K-function allow for the intensity. The form
        local divides each pair by its two intensities, and global divides the whole curve by that
        of a Poisson process. The value auto takes global, unless you change an option of the
        intensity. The choices are "local", "global". The default is "auto".
    against : str, list of str, array_like, dict or DataFrame, optional
        A second mark. Each pair of points then has the first mark at one point and this mark at the
        other. Several marks may be given. Give names among the marks or the columns, or values as
        for `marks`.
    joint : str, optional
        Test all the marks together, as the components of one mark. Use vector for values in one
        unit, standardised for values in different units, and composition for shares of a whole. The
        value auto tests each mark by itself. The choices are "vector", "standardised",
        "composition". The default is "auto".
    joint_at : str, list of str or list of float, optional
        If a joint mark is a curve over time, the times of its components, in rising order. The
        default is "none".
    pseudocount : float, optional
        A number that is added to every part of a composition, so that a part of 0 has a logarithm.
        The default is 0.
    intensity : str or array_like, optional
        Where the intensity comes from. It can be estimated with a kernel or from Voronoi cells,
        read from a column, or fitted as a log-linear model of terms, as in model:x,y. In a study,
        known takes the scenario's true intensity. The choices are "kernel", "voronoi",
        "column:NAME", "known", "model:TERMS". The default is "kernel". It may also be the
        intensity's value at each point.
    intensity_edge : str, optional
        How the kernel estimate allows for the part of a kernel that lies outside the window. The
        choices are "jones-diggle", "uniform", "none". The default is "jones-diggle".
    intensity_bandwidth : str or float, optional
        The standard deviation of the intensity's kernel. A larger one gives a smoother intensity.
        Give a distance, or a rule that chooses one: cvl, cvl-exact or scott. The value auto takes
        cvl, or scott on a network. The default is "auto".
    leave_one_out : bool, optional
        Leave each point out of the kernel estimate of the intensity at its own place.
    voronoi_retention : float, optional
        The Voronoi estimate is a mean over random samples of the points. This is the share of the
        points that each sample keeps. The default is 0.2.
    voronoi_repeats : int, optional
        The number of random samples in the Voronoi estimate. The default is 200.
    z : array_like or str, optional
        A third coordinate, for points in three dimensions. Give its values, or with `data` a column
        or a formula.
    where : str or list of str, optional
        Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.
    by : str or list of str, optional
        Analyse the rows with each value of this column as a pattern of their own, such as each plot
        or image.
    outside : str, optional
        What to do with points outside the window: stop with an error, or drop them. The choices are
        "error", "drop". The default is "error".
    covariate : str, list of str or dict, optional
        Give a name to a raster, such as a map of elevation, so that formulas can use it. The raster
        is an ASCII grid or a GeoTIFF. Give a dict, as in {"elev": "elevation.tif"}.
    marks_from : path, AnnData, DataFrame, sparse matrix or array_like, optional
        Read the marks from a second file: a table with the points in its rows or in its columns, a
        Matrix Market file, 10x's .h5 or an .h5ad. It may also be an AnnData, a data frame, or a
        dense or sparse matrix.
    id : str or list of str, optional
        The column of the points' names, by which the two files are joined. The default is the
        column whose values match the names in the second file.
    marks_id : str or list of str, optional
        The column of the points' names in the second file. The default is its first column, or a
        column that both files have.
    matrix : str, optional
        The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default
        is "X".
    mark_names : str or array_like, optional
        The column of an AnnData's var that names the marks, such as a column of gene symbols. The
        default is the index of var. For a matrix in memory, give the names of its columns.
    obsm : str, optional
        The entry of an AnnData's obsm that holds the coordinates. The default is "spatial".
    repair_window : bool, optional
        Mend an outline that crosses itself.
    window_scale : float, optional
        Multiply the coordinates of the window or network by this number, if their unit is not that
        of the points.
    network : path, array_like, DataFrame or dict, optional
        The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a
        table of segments with the columns x0, y0, x1 and y1. The segments may also be an array of
        shape (n, 4) or (n, 2, 2).
    snap : float, optional
        The farthest that a point may be moved to put it on the network. The default is a hundredth
        of the network's diagonal.
    join_crossings : bool, optional
        Join the network's lines wherever they cross or touch.
    crs : str, optional
        The coordinate reference system of files that do not name one, such as EPSG:4326. The value
        none says that all coordinates are already flat.
    project : str, optional
        Project the points and the window or network to metres. Give a reference system, or auto to
        let marklab choose one.
    decimal : str, optional
        The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.
        The choices are "point", "comma".
    encoding : str, optional
        The character encoding of text that is not Unicode. The default is "CP1252".
    sheet : str, optional
        The sheet of a workbook, or the layer of a GIS file. The default is the first that has the
        columns which are needed.
    table : int, optional
        The number of the table to read, if a file holds several.
    seed : int, optional
        The seed of the random numbers. The same seed gives the same result. The default is 1.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    figures : path, optional
        Also write the report's figures into this folder, as SVG files.
    force : bool, optional
        Replace an existing output, and start afresh.
    groups : array_like, optional
        The zone of each point, such as its soil type. The marks are then shuffled only within each
        zone.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    LocalTests
        A table with a row for each point and test. The column stands_out says which points were
        found, and `plot` draws a map of them.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> x, y = rng.uniform(0, 100, (2, 200))
    >>> dbh = 20 + x / 5 + rng.normal(0, 2, 200)  # The trees are thicker in the east.
    >>> points = marklab.local_test(x, y, dbh, (0, 100, 0, 100), statistic="correlation", weighting="homogeneous",
    ...                             r_count=17)
    >>> len(points["p_value"])
    200
    """
    return _patterns.local_test(
        x, y, marks, window, mark=mark, data=data, statistic=statistic, weighting=weighting, r_max=r_max,
        permutations=permutations, report=report, r_min=r_min, simulations=simulations, null_model=null_model,
        alpha=alpha, envelope=envelope, alternative=alternative, function=function, correction=correction,
        r_count=r_count, smoothing=smoothing, smoothing_bandwidth=smoothing_bandwidth, normalisation=normalisation,
        against=against, joint=joint, joint_at=joint_at, pseudocount=pseudocount, intensity=intensity,
        intensity_edge=intensity_edge, intensity_bandwidth=intensity_bandwidth, leave_one_out=leave_one_out,
        voronoi_retention=voronoi_retention, voronoi_repeats=voronoi_repeats, z=z, where=where, by=by, outside=outside,
        covariate=covariate, marks_from=marks_from, id=id, marks_id=marks_id, matrix=matrix, mark_names=mark_names,
        obsm=obsm, repair_window=repair_window, window_scale=window_scale, network=network, snap=snap,
        join_crossings=join_crossings, crs=crs, project=project, decimal=decimal, encoding=encoding, sheet=sheet,
        table=table, seed=seed, threads=threads, figures=figures, force=force, groups=groups, **others
    )


def compare_groups(
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    group: str | None = None,
    by: OneOrMore[str] | None = None,
    subject: str | None = None,
    block: str | None = None,
    mark: OneOrMore[str] | None = None,
    statistic: OneOrMore[Literal[
        "correlation", "variogram", "r-mark", "v-mark", "beisbart", "covariance", "isham", "shimatani", "schlather",
        "differentiation", "equality", "auto"
    ] | str] | None = None,
    reference: str | float | None = None,
    report: FilePath | None = None,
    group_null: Literal["signs", "shuffle"] | None = None,
    r_min: float | None = None,
    permutations: int | None = None,
    simulations: int | None = None,
    alpha: float | None = None,
    envelope: Literal["erl", "rank", "area", "st", "qdir", "mad", "integral"] | None = None,
    alternative: Literal["two-sided", "less", "greater"] | None = None,
    function: OneOrMore[Literal[
        "mark-correlation", "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function"
    ]] | None = None,
    weighting: OneOrMore[Literal["inhomogeneous", "homogeneous"] | str] | None = None,
    correction: Literal["translation", "ripley", "ang", "none", "border", "auto"] | None = None,
    r_max: Literal["auto"] | float | str | None = None,
    r_count: int | None = None,
    smoothing: Literal["gaussian", "epanechnikov", "box", "cumulative"] | None = None,
    smoothing_bandwidth: float | str | None = None,
    normalisation: Literal["local", "global", "auto"] | None = None,
    against: OneOrMore[str] | Values | Mapping[str, Values] | FrameLike | None = None,
    joint: Literal["vector", "standardised", "composition", "auto"] | None = None,
    joint_at: OneOrMore[str] | Sequence[float] | None = None,
    pseudocount: float | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    x: str | None = None,
    y: Values | str | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    figures: FilePath | None = None,
    force: bool | None = None,
    **others: Any,
) -> Comparison:
    """Test whether groups of patterns differ, such as the images of treated patients and those of controls.

    All the points are in one table. `by` names the column that tells the patterns apart, and
    `group` the column that tells the groups apart.

    Parameters
    ----------
    data : path, DataFrame, dict or AnnData
        The table of points: a file that marklab reads, a data frame, a dict of columns or an
        AnnData. The other arguments then name its columns.
    marks : array_like, str, dict, DataFrame or sparse matrix, optional
        The value that each point carries, as numbers, or as strings for categories. Several marks
        go in a dict, a data frame or a sparse matrix. None, nan and masked values are missing. With
        `data`, give one or more columns, formulas such as "log(dbh)", or patterns of names such as
        "CD*".
    window : array_like or path, optional
        The region in which you looked for points. Give a rectangle (x0, x1, y0, y1), a box (x0, x1,
        y0, y1, z0, z1), a polygon's vertices in an array of shape (n, 2), a list of such rings, a
        disc as "disc:X,Y,RADIUS", or a file with a polygon. If you do not know the region, "bbox"
        takes the points' bounding box, and "hull" their convex hull. With `by`, {COLUMN} in the
        file's name gives each pattern its own window.
    group : str
        The column that names the groups to compare.
    by : str or list of str, optional
        Analyse the rows with each value of this column as a pattern of their own, such as each plot
        or image.
    subject : str, optional
        The column that names the patient or site from which a pattern comes. Without it, each
        pattern counts as a separate subject.
    block : str, optional
        For a paired design, the column that names each pair or block. The groups are then shuffled
        only within a block.
    mark : str or list of str, optional
        With `data`, this is another name for `marks`. If `marks` holds the values of several marks,
        this chooses among them by a name, a formula or a pattern of names.
    statistic : str or list of str, optional
        What is averaged over the pairs of points at each distance. For example, correlation is the
        product of two marks, and variogram is half their squared difference. Give one or more of
        these, with commas between them: correlation, variogram, r-mark, v-mark, beisbart,
        covariance, isham, shimatani, schlather, differentiation, equality, connection:A:B,
        k-cross:A:B, k-difference:A:B, formula:EXPR. The value auto takes correlation and variogram
        for numbers, and equality for categories. The default is "auto".
    reference : str or float, optional
        The group with which the other groups are compared. The alternative greater then means above
        this group.
    report : path, optional
        Also write a report, which is one web page with the findings, the figures and the methods.
    group_null : str, optional
        How the subjects' curves are resampled when groups are compared. Random signs allow for
        groups whose patterns differ in size, and a shuffle of the subjects does not. Subjects in
        blocks are always shuffled. The choices are "signs", "shuffle". The default is "signs".
    r_min : float, optional
        The smallest distance that counts in the test. The default is 0.
    permutations : int, optional
        The number of shuffles or simulations with which the data are compared. More of them allow a
        smaller p-value, and take longer. The default is 1000.
    simulations : int, optional
        Another name for the option permutations.
    alpha : float, optional
        The level of the test. The test rejects if the p-value is at most this. The default is 0.05.
    envelope : str, optional
        How the curves are ranked from the most extreme to the most usual. The choice erl is the
        extreme rank length. The choices are "erl", "rank", "area", "st", "qdir", "mad", "integral".
        The default is "erl".
    alternative : str, optional
        Which departures count: those on both sides, only those below the envelope, or only those
        above it. The choices are "two-sided", "less", "greater". The default is "two-sided".
    function : str or list of str, optional
        The kind of curve. Only a test and the command curves take the L, G, F and J functions.
        Points without marks may have several functions, and are tested with l-function unless you
        choose others. The choices are "mark-correlation", "pair-correlation", "k-function",
        "l-function", "g-function", "f-function", "j-function". The default is "mark-correlation".
    weighting : str or list of str, optional
        How pairs of points are weighted. The weighting inhomogeneous divides by the intensity, so
        that sparse regions count as much as crowded ones. The weighting homogeneous counts all
        pairs alike. Give either, or both. A test of points without marks is homogeneous unless you
        give this option. The default is ["inhomogeneous", "homogeneous"].
    correction : str, optional
        The edge correction, which makes up for the neighbours that lie outside the window. The
        value auto takes translation, or border for the G, F and J functions. On a network it takes
        none, or ang for the pair correlation and the K-function. The choices are "translation",
        "ripley", "ang", "none", "border". The default is "auto".
    r_max : str or float, optional
        The largest distance between two points that is looked at. The value auto takes a quarter of
        the window's shorter side, or less if there are very many points. The default is "auto".
    r_count : int, optional
        The number of evenly spaced distances at which a curve is computed, from 0 to the largest.
        The default is 513.
    smoothing : str, optional
        The kernel that decides which pairs count at each distance. With cumulative, all pairs up to
        that distance count alike. The choices are "gaussian", "epanechnikov", "box", "cumulative".
        The default is "gaussian".
    smoothing_bandwidth : float or str, optional
        The standard deviation of the smoothing kernel. A larger one gives a smoother curve. Give a
        distance, or nrd0 for Silverman's rule of thumb. The default is "nrd0".
    normalisation : str, optional
        How the inhomogeneous pair correlation and K-function allow for the intensity. The form
        local divides each pair by its two intensities, and global divides the whole curve by that
        of a Poisson process. The value auto takes global, unless you change an option of the
        intensity. The choices are "local", "global". The default is "auto".
    against : str, list of str, array_like, dict or DataFrame, optional
        A second mark. Each pair of points then has the first mark at one point and this mark at the
        other. Several marks may be given. Give names among the marks or the columns, or values as
        for `marks`.
    joint : str, optional
        Test all the marks together, as the components of one mark. Use vector for values in one
        unit, standardised for values in different units, and composition for shares of a whole. The
        value auto tests each mark by itself. The choices are "vector", "standardised",
        "composition". The default is "auto".
    joint_at : str, list of str or list of float, optional
        If a joint mark is a curve over time, the times of its components, in rising order. The
        default is "none".
    pseudocount : float, optional
        A number that is added to every part of a composition, so that a part of 0 has a logarithm.
        The default is 0.
    intensity : str or array_like, optional
        Where the intensity comes from. It can be estimated with a kernel or from Voronoi cells,
        read from a column, or fitted as a log-linear model of terms, as in model:x,y. In a study,
        known takes the scenario's true intensity. The choices are "kernel", "voronoi",
        "column:NAME", "known", "model:TERMS". The default is "kernel". It may also be the
        intensity's value at each point.
    intensity_edge : str, optional
        How the kernel estimate allows for the part of a kernel that lies outside the window. The
        choices are "jones-diggle", "uniform", "none". The default is "jones-diggle".
    intensity_bandwidth : str or float, optional
        The standard deviation of the intensity's kernel. A larger one gives a smoother intensity.
        Give a distance, or a rule that chooses one: cvl, cvl-exact or scott. The value auto takes
        cvl, or scott on a network. The default is "auto".
    leave_one_out : bool, optional
        Leave each point out of the kernel estimate of the intensity at its own place.
    voronoi_retention : float, optional
        The Voronoi estimate is a mean over random samples of the points. This is the share of the
        points that each sample keeps. The default is 0.2.
    voronoi_repeats : int, optional
        The number of random samples in the Voronoi estimate. The default is 200.
    x : str, optional
        The column or the formula of the x coordinates, if marklab cannot tell it from the headings.
    y : array_like or str, optional
        The points' y coordinates, or with `data` a column or a formula.
    z : array_like or str, optional
        A third coordinate, for points in three dimensions. Give its values, or with `data` a column
        or a formula.
    where : str or list of str, optional
        Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.
    outside : str, optional
        What to do with points outside the window: stop with an error, or drop them. The choices are
        "error", "drop". The default is "error".
    covariate : str, list of str or dict, optional
        Give a name to a raster, such as a map of elevation, so that formulas can use it. The raster
        is an ASCII grid or a GeoTIFF. Give a dict, as in {"elev": "elevation.tif"}.
    marks_from : path, AnnData, DataFrame, sparse matrix or array_like, optional
        Read the marks from a second file: a table with the points in its rows or in its columns, a
        Matrix Market file, 10x's .h5 or an .h5ad. It may also be an AnnData, a data frame, or a
        dense or sparse matrix.
    id : str or list of str, optional
        The column of the points' names, by which the two files are joined. The default is the
        column whose values match the names in the second file.
    marks_id : str or list of str, optional
        The column of the points' names in the second file. The default is its first column, or a
        column that both files have.
    matrix : str, optional
        The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default
        is "X".
    mark_names : str or array_like, optional
        The column of an AnnData's var that names the marks, such as a column of gene symbols. The
        default is the index of var. For a matrix in memory, give the names of its columns.
    obsm : str, optional
        The entry of an AnnData's obsm that holds the coordinates. The default is "spatial".
    repair_window : bool, optional
        Mend an outline that crosses itself.
    window_scale : float, optional
        Multiply the coordinates of the window or network by this number, if their unit is not that
        of the points.
    network : path, array_like, DataFrame or dict, optional
        The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a
        table of segments with the columns x0, y0, x1 and y1. The segments may also be an array of
        shape (n, 4) or (n, 2, 2).
    snap : float, optional
        The farthest that a point may be moved to put it on the network. The default is a hundredth
        of the network's diagonal.
    join_crossings : bool, optional
        Join the network's lines wherever they cross or touch.
    crs : str, optional
        The coordinate reference system of files that do not name one, such as EPSG:4326. The value
        none says that all coordinates are already flat.
    project : str, optional
        Project the points and the window or network to metres. Give a reference system, or auto to
        let marklab choose one.
    decimal : str, optional
        The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.
        The choices are "point", "comma".
    encoding : str, optional
        The character encoding of text that is not Unicode. The default is "CP1252".
    sheet : str, optional
        The sheet of a workbook, or the layer of a GIS file. The default is the first that has the
        columns which are needed.
    table : int, optional
        The number of the table to read, if a file holds several.
    seed : int, optional
        The seed of the random numbers. The same seed gives the same result. The default is 1.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    figures : path, optional
        Also write the report's figures into this folder, as SVG files.
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Comparison
        A table with a row for each test, pair of groups and distance. The column question states
        what each test asks, and `plot` draws the groups' curves and their differences. The table
        prints as the findings in plain words, and `to_pandas(curves=False)` has one row for each
        test, with its p-value.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> x, y = rng.uniform(0, 100, (2, 1200))
    >>> image = np.arange(1200) % 12
    >>> cells = {"x": x, "y": y, "image": image, "arm": np.where(image < 6, "control", "treated"),
    ...          "level": rng.normal(10, 1, 1200) + (image >= 6) * x / 10}
    >>> table = marklab.compare_groups(cells, "level", (0, 100, 0, 100), by="image", group="arm",
    ...                                statistic="variogram", r_count=17)
    >>> print(table["p_value"][0] < 0.05)
    True
    """
    return _patterns.compare_groups(
        data, marks, window, group=group, by=by, subject=subject, block=block, mark=mark, statistic=statistic,
        reference=reference, report=report, group_null=group_null, r_min=r_min, permutations=permutations,
        simulations=simulations, alpha=alpha, envelope=envelope, alternative=alternative, function=function,
        weighting=weighting, correction=correction, r_max=r_max, r_count=r_count, smoothing=smoothing,
        smoothing_bandwidth=smoothing_bandwidth, normalisation=normalisation, against=against, joint=joint,
        joint_at=joint_at, pseudocount=pseudocount, intensity=intensity, intensity_edge=intensity_edge,
        intensity_bandwidth=intensity_bandwidth, leave_one_out=leave_one_out, voronoi_retention=voronoi_retention,
        voronoi_repeats=voronoi_repeats, x=x, y=y, z=z, where=where, outside=outside, covariate=covariate,
        marks_from=marks_from, id=id, marks_id=marks_id, matrix=matrix, mark_names=mark_names, obsm=obsm,
        repair_window=repair_window, window_scale=window_scale, network=network, snap=snap,
        join_crossings=join_crossings, crs=crs, project=project, decimal=decimal, encoding=encoding, sheet=sheet,
        table=table, seed=seed, threads=threads, figures=figures, force=force, **others
    )


def mark_curves(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    mark: OneOrMore[str] | None = None,
    function: OneOrMore[Literal[
        "mark-correlation", "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function"
    ]] | None = None,
    statistic: OneOrMore[Literal[
        "correlation", "variogram", "r-mark", "v-mark", "beisbart", "covariance", "isham", "shimatani", "schlather",
        "differentiation", "equality", "auto"
    ] | str] | None = None,
    weighting: OneOrMore[Literal["inhomogeneous", "homogeneous"] | str] | None = None,
    r_max: Literal["auto"] | float | str | None = None,
    by: OneOrMore[str] | None = None,
    correction: Literal["translation", "ripley", "ang", "none", "border", "auto"] | None = None,
    r_count: int | None = None,
    smoothing: Literal["gaussian", "epanechnikov", "box", "cumulative"] | None = None,
    smoothing_bandwidth: float | str | None = None,
    normalisation: Literal["local", "global", "auto"] | None = None,
    against: OneOrMore[str] | Values | Mapping[str, Values] | FrameLike | None = None,
    joint: Literal["vector", "standardised", "composition", "auto"] | None = None,
    joint_at: OneOrMore[str] | Sequence[float] | None = None,
    pseudocount: float | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    **others: Any,
) -> Curves:
    """Estimate curves without a test.

    By default these are the marks' curves, the pair correlation and the K-function.

    Parameters
    ----------
    x : array_like, str, path, AnnData, DataFrame or dict, optional
        The points' x coordinates. With `data`, give a column or a formula, and only if marklab
        cannot tell it from the headings. If `y` is left out, this may be anything that `data`
        takes, such as a data frame.
    y : array_like or str, optional
        The points' y coordinates, or with `data` a column or a formula.
    marks : array_like, str, dict, DataFrame or sparse matrix, optional
        The value that each point carries, as numbers, or as strings for categories. Several marks
        go in a dict, a data frame or a sparse matrix. None, nan and masked values are missing. With
        `data`, give one or more columns, formulas such as "log(dbh)", or patterns of names such as
        "CD*".
    window : array_like or path, optional
        The region in which you looked for points. Give a rectangle (x0, x1, y0, y1), a box (x0, x1,
        y0, y1, z0, z1), a polygon's vertices in an array of shape (n, 2), a list of such rings, a
        disc as "disc:X,Y,RADIUS", or a file with a polygon. If you do not know the region, "bbox"
        takes the points' bounding box, and "hull" their convex hull. With `by`, {COLUMN} in the
        file's name gives each pattern its own window.
    data : path, DataFrame, dict or AnnData, optional
        The table of points: a file that marklab reads, a data frame, a dict of columns or an
        AnnData. The other arguments then name its columns.
    mark : str or list of str, optional
        With `data`, this is another name for `marks`. If `marks` holds the values of several marks,
        this chooses among them by a name, a formula or a pattern of names.
    function : str or list of str, optional
        The functions to estimate, with commas between them. The choices are "mark-correlation",
        "pair-correlation", "k-function", "l-function", "g-function", "f-function", "j-function".
        The default is the first three of these.
    statistic : str or list of str, optional
        What is averaged over the pairs of points at each distance. For example, correlation is the
        product of two marks, and variogram is half their squared difference. Give one or more of
        these, with commas between them: correlation, variogram, r-mark, v-mark, beisbart,
        covariance, isham, shimatani, schlather, differentiation, equality, connection:A:B,
        k-cross:A:B, k-difference:A:B, formula:EXPR. The value auto takes correlation and variogram
        for numbers, and equality for categories. The default is "auto".
    weighting : str or list of str, optional
        How pairs of points are weighted. The weighting inhomogeneous divides by the intensity, so
        that sparse regions count as much as crowded ones. The weighting homogeneous counts all
        pairs alike. Give either, or both. A test of points without marks is homogeneous unless you
        give this option. The default is ["inhomogeneous", "homogeneous"].
    r_max : str or float, optional
        The largest distance between two points that is looked at. The value auto takes a quarter of
        the window's shorter side, or less if there are very many points. The default is "auto".
    by : str or list of str, optional
        Analyse the rows with each value of this column as a pattern of their own, such as each plot
        or image.
    correction : str, optional
        The edge correction, which makes up for the neighbours that lie outside the window. The
        value auto takes translation, or border for the G, F and J functions. On a network it takes
        none, or ang for the pair correlation and the K-function. The choices are "translation",
        "ripley", "ang", "none", "border". The default is "auto".
    r_count : int, optional
        The number of evenly spaced distances at which a curve is computed, from 0 to the largest.
        The default is 513.
    smoothing : str, optional
        The kernel that decides which pairs count at each distance. With cumulative, all pairs up to
        that distance count alike. The choices are "gaussian", "epanechnikov", "box", "cumulative".
        The default is "gaussian".
    smoothing_bandwidth : float or str, optional
        The standard deviation of the smoothing kernel. A larger one gives a smoother curve. Give a
        distance, or nrd0 for Silverman's rule of thumb. The default is "nrd0".
    normalisation : str, optional
        How the inhomogeneous pair correlation and K-function allow for the intensity. The form
        local divides each pair by its two intensities, and global divides the whole curve by that
        of a Poisson process. The value auto takes global, unless you change an option of the
        intensity. The choices are "local", "global". The default is "auto".
    against : str, list of str, array_like, dict or DataFrame, optional
        A second mark. Each pair of points then has the first mark at one point and this mark at the
        other. Several marks may be given. Give names among the marks or the columns, or values as
        for `marks`.
    joint : str, optional
        Test all the marks together, as the components of one mark. Use vector for values in one
        unit, standardised for values in different units, and composition for shares of a whole. The
        value auto tests each mark by itself. The choices are "vector", "standardised",
        "composition". The default is "auto".
    joint_at : str, list of str or list of float, optional
        If a joint mark is a curve over time, the times of its components, in rising order. The
        default is "none".
    pseudocount : float, optional
        A number that is added to every part of a composition, so that a part of 0 has a logarithm.
        The default is 0.
    intensity : str or array_like, optional
        Where the intensity comes from. It can be estimated with a kernel or from Voronoi cells,
        read from a column, or fitted as a log-linear model of terms, as in model:x,y. In a study,
        known takes the scenario's true intensity. The choices are "kernel", "voronoi",
        "column:NAME", "known", "model:TERMS". The default is "kernel". It may also be the
        intensity's value at each point.
    intensity_edge : str, optional
        How the kernel estimate allows for the part of a kernel that lies outside the window. The
        choices are "jones-diggle", "uniform", "none". The default is "jones-diggle".
    intensity_bandwidth : str or float, optional
        The standard deviation of the intensity's kernel. A larger one gives a smoother intensity.
        Give a distance, or a rule that chooses one: cvl, cvl-exact or scott. The value auto takes
        cvl, or scott on a network. The default is "auto".
    leave_one_out : bool, optional
        Leave each point out of the kernel estimate of the intensity at its own place.
    voronoi_retention : float, optional
        The Voronoi estimate is a mean over random samples of the points. This is the share of the
        points that each sample keeps. The default is 0.2.
    voronoi_repeats : int, optional
        The number of random samples in the Voronoi estimate. The default is 200.
    z : array_like or str, optional
        A third coordinate, for points in three dimensions. Give its values, or with `data` a column
        or a formula.
    where : str or list of str, optional
        Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.
    outside : str, optional
        What to do with points outside the window: stop with an error, or drop them. The choices are
        "error", "drop". The default is "error".
    covariate : str, list of str or dict, optional
        Give a name to a raster, such as a map of elevation, so that formulas can use it. The raster
        is an ASCII grid or a GeoTIFF. Give a dict, as in {"elev": "elevation.tif"}.
    marks_from : path, AnnData, DataFrame, sparse matrix or array_like, optional
        Read the marks from a second file: a table with the points in its rows or in its columns, a
        Matrix Market file, 10x's .h5 or an .h5ad. It may also be an AnnData, a data frame, or a
        dense or sparse matrix.
    id : str or list of str, optional
        The column of the points' names, by which the two files are joined. The default is the
        column whose values match the names in the second file.
    marks_id : str or list of str, optional
        The column of the points' names in the second file. The default is its first column, or a
        column that both files have.
    matrix : str, optional
        The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default
        is "X".
    mark_names : str or array_like, optional
        The column of an AnnData's var that names the marks, such as a column of gene symbols. The
        default is the index of var. For a matrix in memory, give the names of its columns.
    obsm : str, optional
        The entry of an AnnData's obsm that holds the coordinates. The default is "spatial".
    repair_window : bool, optional
        Mend an outline that crosses itself.
    window_scale : float, optional
        Multiply the coordinates of the window or network by this number, if their unit is not that
        of the points.
    network : path, array_like, DataFrame or dict, optional
        The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a
        table of segments with the columns x0, y0, x1 and y1. The segments may also be an array of
        shape (n, 4) or (n, 2, 2).
    snap : float, optional
        The farthest that a point may be moved to put it on the network. The default is a hundredth
        of the network's diagonal.
    join_crossings : bool, optional
        Join the network's lines wherever they cross or touch.
    crs : str, optional
        The coordinate reference system of files that do not name one, such as EPSG:4326. The value
        none says that all coordinates are already flat.
    project : str, optional
        Project the points and the window or network to metres. Give a reference system, or auto to
        let marklab choose one.
    decimal : str, optional
        The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.
        The choices are "point", "comma".
    encoding : str, optional
        The character encoding of text that is not Unicode. The default is "CP1252".
    sheet : str, optional
        The sheet of a workbook, or the layer of a GIS file. The default is the first that has the
        columns which are needed.
    table : int, optional
        The number of the table to read, if a file holds several.
    seed : int, optional
        The seed of the random numbers. The same seed gives the same result. The default is 1.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Curves
        A table with a row for each curve and distance. Its columns are function, mark, statistic,
        weighting, r and value, and `plot` draws the curves.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> x, y = rng.uniform(0, 100, (2, 200))
    >>> dbh = 20 + x / 5 + rng.normal(0, 2, 200)  # The trees are thicker in the east.
    >>> curves = marklab.mark_curves(x, y, dbh, (0, 100, 0, 100), function="mark-correlation", r_count=6)
    >>> curves["r"][:6].tolist()
    [0.0, 5.0, 10.0, 15.0, 20.0, 25.0]
    """
    return _patterns.mark_curves(
        x, y, marks, window, data=data, mark=mark, function=function, statistic=statistic, weighting=weighting,
        r_max=r_max, by=by, correction=correction, r_count=r_count, smoothing=smoothing,
        smoothing_bandwidth=smoothing_bandwidth, normalisation=normalisation, against=against, joint=joint,
        joint_at=joint_at, pseudocount=pseudocount, intensity=intensity, intensity_edge=intensity_edge,
        intensity_bandwidth=intensity_bandwidth, leave_one_out=leave_one_out, voronoi_retention=voronoi_retention,
        voronoi_repeats=voronoi_repeats, z=z, where=where, outside=outside, covariate=covariate, marks_from=marks_from,
        id=id, marks_id=marks_id, matrix=matrix, mark_names=mark_names, obsm=obsm, repair_window=repair_window,
        window_scale=window_scale, network=network, snap=snap, join_crossings=join_crossings, crs=crs, project=project,
        decimal=decimal, encoding=encoding, sheet=sheet, table=table, seed=seed, threads=threads, **others
    )


def mark_maps(
    x: Values | str | FilePath | AnnDataLike | FrameLike | Mapping[str, Values] | None = None,
    y: Values | str | None = None,
    marks: Values | str | Mapping[str, Values] | FrameLike | SparseLike | None = None,
    window: Values | FilePath | None = None,
    *,
    data: FilePath | FrameLike | Mapping[str, Values] | AnnDataLike | None = None,
    mark: OneOrMore[str] | None = None,
    at: Literal["grid", "points"] | None = None,
    cells: int | None = None,
    layer: Literal["intensity", "mean", "variance"] | None = None,
    out: FilePath | None = None,
    intensity: Literal["kernel", "voronoi", "known"] | str | Values | None = None,
    intensity_edge: Literal["jones-diggle", "uniform", "none"] | None = None,
    intensity_bandwidth: Literal["auto"] | float | str | None = None,
    leave_one_out: bool | None = None,
    voronoi_retention: float | None = None,
    voronoi_repeats: int | None = None,
    z: Values | str | None = None,
    where: OneOrMore[str] | None = None,
    by: OneOrMore[str] | None = None,
    outside: Literal["error", "drop"] | None = None,
    covariate: OneOrMore[str] | Mapping[str, FilePath] | None = None,
    marks_from: FilePath | AnnDataLike | FrameLike | SparseLike | Values | None = None,
    id: OneOrMore[str] | None = None,
    marks_id: OneOrMore[str] | None = None,
    matrix: str | None = None,
    mark_names: str | Values | None = None,
    obsm: str | None = None,
    repair_window: bool | None = None,
    window_scale: float | None = None,
    network: FilePath | Values | FrameLike | Mapping[str, Values] | None = None,
    snap: float | None = None,
    join_crossings: bool | None = None,
    crs: str | None = None,
    project: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    format: Literal["csv", "asc", "json"] | None = None,
    force: bool | None = None,
    **others: Any,
) -> Maps:
    """Map the density of the points, and the marks' local mean and variance.

    The maps show whether the points or the marks have a trend.

    Parameters
    ----------
    x : array_like, str, path, AnnData, DataFrame or dict, optional
        The points' x coordinates. With `data`, give a column or a formula, and only if marklab
        cannot tell it from the headings. If `y` is left out, this may be anything that `data`
        takes, such as a data frame.
    y : array_like or str, optional
        The points' y coordinates, or with `data` a column or a formula.
    marks : array_like, str, dict, DataFrame or sparse matrix, optional
        The value that each point carries, as numbers, or as strings for categories. Several marks
        go in a dict, a data frame or a sparse matrix. None, nan and masked values are missing. With
        `data`, give one or more columns, formulas such as "log(dbh)", or patterns of names such as
        "CD*".
    window : array_like or path, optional
        The region in which you looked for points. Give a rectangle (x0, x1, y0, y1), a box (x0, x1,
        y0, y1, z0, z1), a polygon's vertices in an array of shape (n, 2), a list of such rings, a
        disc as "disc:X,Y,RADIUS", or a file with a polygon. If you do not know the region, "bbox"
        takes the points' bounding box, and "hull" their convex hull. With `by`, {COLUMN} in the
        file's name gives each pattern its own window.
    data : path, DataFrame, dict or AnnData, optional
        The table of points: a file that marklab reads, a data frame, a dict of columns or an
        AnnData. The other arguments then name its columns.
    mark : str or list of str, optional
        With `data`, this is another name for `marks`. If `marks` holds the values of several marks,
        this chooses among them by a name, a formula or a pattern of names.
    at : str, optional
        Where the maps are computed: on a grid, or at the points. The choices are "grid", "points".
        The default is "grid".
    cells : int, optional
        The number of the grid's cells along its longer side. The default is 128.
    layer : str, optional
        The one map that an ASCII grid (the format asc) holds. The choices are "intensity", "mean",
        "variance". The default is "intensity".
    out : path, optional
        Also write the maps to this file. The file's ending chooses the format.
    intensity : str or array_like, optional
        Where the intensity comes from. It can be estimated with a kernel or from Voronoi cells,
        read from a column, or fitted as a log-linear model of terms, as in model:x,y. In a study,
        known takes the scenario's true intensity. The choices are "kernel", "voronoi",
        "column:NAME", "known", "model:TERMS". The default is "kernel". It may also be the
        intensity's value at each point.
    intensity_edge : str, optional
        How the kernel estimate allows for the part of a kernel that lies outside the window. The
        choices are "jones-diggle", "uniform", "none". The default is "jones-diggle".
    intensity_bandwidth : str or float, optional
        The standard deviation of the intensity's kernel. A larger one gives a smoother intensity.
        Give a distance, or a rule that chooses one: cvl, cvl-exact or scott. The value auto takes
        cvl, or scott on a network. The default is "auto".
    leave_one_out : bool, optional
        Leave each point out of the kernel estimate of the intensity at its own place.
    voronoi_retention : float, optional
        The Voronoi estimate is a mean over random samples of the points. This is the share of the
        points that each sample keeps. The default is 0.2.
    voronoi_repeats : int, optional
        The number of random samples in the Voronoi estimate. The default is 200.
    z : array_like or str, optional
        A third coordinate, for points in three dimensions. Give its values, or with `data` a column
        or a formula.
    where : str or list of str, optional
        Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.
    by : str or list of str, optional
        Analyse the rows with each value of this column as a pattern of their own, such as each plot
        or image.
    outside : str, optional
        What to do with points outside the window: stop with an error, or drop them. The choices are
        "error", "drop". The default is "error".
    covariate : str, list of str or dict, optional
        Give a name to a raster, such as a map of elevation, so that formulas can use it. The raster
        is an ASCII grid or a GeoTIFF. Give a dict, as in {"elev": "elevation.tif"}.
    marks_from : path, AnnData, DataFrame, sparse matrix or array_like, optional
        Read the marks from a second file: a table with the points in its rows or in its columns, a
        Matrix Market file, 10x's .h5 or an .h5ad. It may also be an AnnData, a data frame, or a
        dense or sparse matrix.
    id : str or list of str, optional
        The column of the points' names, by which the two files are joined. The default is the
        column whose values match the names in the second file.
    marks_id : str or list of str, optional
        The column of the points' names in the second file. The default is its first column, or a
        column that both files have.
    matrix : str, optional
        The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default
        is "X".
    mark_names : str or array_like, optional
        The column of an AnnData's var that names the marks, such as a column of gene symbols. The
        default is the index of var. For a matrix in memory, give the names of its columns.
    obsm : str, optional
        The entry of an AnnData's obsm that holds the coordinates. The default is "spatial".
    repair_window : bool, optional
        Mend an outline that crosses itself.
    window_scale : float, optional
        Multiply the coordinates of the window or network by this number, if their unit is not that
        of the points.
    network : path, array_like, DataFrame or dict, optional
        The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a
        table of segments with the columns x0, y0, x1 and y1. The segments may also be an array of
        shape (n, 4) or (n, 2, 2).
    snap : float, optional
        The farthest that a point may be moved to put it on the network. The default is a hundredth
        of the network's diagonal.
    join_crossings : bool, optional
        Join the network's lines wherever they cross or touch.
    crs : str, optional
        The coordinate reference system of files that do not name one, such as EPSG:4326. The value
        none says that all coordinates are already flat.
    project : str, optional
        Project the points and the window or network to metres. Give a reference system, or auto to
        let marklab choose one.
    decimal : str, optional
        The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.
        The choices are "point", "comma".
    encoding : str, optional
        The character encoding of text that is not Unicode. The default is "CP1252".
    sheet : str, optional
        The sheet of a workbook, or the layer of a GIS file. The default is the first that has the
        columns which are needed.
    table : int, optional
        The number of the table to read, if a file holds several.
    seed : int, optional
        The seed of the random numbers. The same seed gives the same result. The default is 1.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    format : str, optional
        The format of the file `out`, if its ending does not tell. The choices are "csv", "asc",
        "json". The default is "csv".
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Maps
        A table with a row for each place. It has the coordinates, the intensity, and two columns
        for each mark, whose names end in _mean and _variance. `plot` draws the maps.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> x, y = rng.uniform(0, 100, (2, 200))
    >>> dbh = 20 + x / 5 + rng.normal(0, 2, 200)  # The trees are thicker in the east.
    >>> list(marklab.mark_maps(x, y, {"dbh": dbh}, (0, 100, 0, 100), cells=32))
    ['x', 'y', 'intensity', 'dbh_mean', 'dbh_variance']
    """
    return _patterns.mark_maps(
        x, y, marks, window, data=data, mark=mark, at=at, cells=cells, layer=layer, out=out, intensity=intensity,
        intensity_edge=intensity_edge, intensity_bandwidth=intensity_bandwidth, leave_one_out=leave_one_out,
        voronoi_retention=voronoi_retention, voronoi_repeats=voronoi_repeats, z=z, where=where, by=by, outside=outside,
        covariate=covariate, marks_from=marks_from, id=id, marks_id=marks_id, matrix=matrix, mark_names=mark_names,
        obsm=obsm, repair_window=repair_window, window_scale=window_scale, network=network, snap=snap,
        join_crossings=join_crossings, crs=crs, project=project, decimal=decimal, encoding=encoding, sheet=sheet,
        table=table, seed=seed, threads=threads, format=format, force=force, **others
    )


def envelope_test(
    r: Values | FilePath,
    observed: Values | None = None,
    simulated: Values | None = None,
    *,
    alpha: float | None = None,
    alternative: Literal["two-sided", "less", "greater"] | None = None,
    envelope: Literal["erl", "rank", "area", "st", "qdir", "mad", "integral"] | None = None,
    r_min: float | None = None,
    **others: Any,
) -> EnvelopeTest:
    """Run a global envelope test on curves that you made elsewhere.

    The test asks whether the observed curve is extreme among the simulated curves, at all distances
    together.

    Parameters
    ----------
    r : array_like or path
        The distances. It may instead be a file with a column of distances, a column for the
        observed curve, and a column for each simulated curve.
    observed : array_like, optional
        The observed curve, with a value for each distance.
    simulated : array_like, optional
        The curves of the null model, with a row for each curve and a column for each distance.
    alpha : float, optional
        The level of the test. The test rejects if the p-value is at most this. The default is 0.05.
    alternative : str, optional
        Which departures count: those on both sides, only those below the envelope, or only those
        above it. The choices are "two-sided", "less", "greater". The default is "two-sided".
    envelope : str, optional
        How the curves are ranked from the most extreme to the most usual. The choice erl is the
        extreme rank length. The choices are "erl", "rank", "area", "st", "qdir", "mad", "integral".
        The default is "erl".
    r_min : float, optional
        The smallest distance that counts in the test. The default is 0.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    EnvelopeTest
        A table with a row for each distance, which has the p-value and the envelope. `plot` draws
        the envelope.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    >>> import marklab
    >>> import numpy as np
    >>> simulated = np.random.default_rng(1).normal(0, 1, (99, 10))
    >>> print(marklab.envelope_test(np.arange(10), np.full(10, 4.0), simulated)["p_value"][0])
    0.01
    """
    return _patterns.envelope_test(
        r, observed, simulated, alpha=alpha, alternative=alternative, envelope=envelope, r_min=r_min, **others
    )


def run_study(
    study: FilePath,
    out: FilePath | None = None,
    *,
    replicates: int | None = None,
    shard: str | None = None,
    seed: int | None = None,
    allow_scripts: bool | None = None,
    threads: int | None = None,
    force: bool | None = None,
    **others: Any,
) -> Rates:
    """Run a simulation study, and return its power and type I error.

    If the results file exists, only the replicates that it lacks are run. You can therefore stop a
    study with Ctrl-C, and go on with it later.

    Parameters
    ----------
    study : path
        The study file.
    out : path, optional
        The results file. The default is the study file's name with the ending .h5, in the working
        folder.
    replicates : int, optional
        The number of patterns to draw for each scenario and combination of parameters. The default
        is the study file's number.
    shard : str, optional
        Split the study into N parts, called shards, and run only part I. The command merge joins
        their results.
    seed : int, optional
        The seed of the random numbers. The default is the study file's seed.
    allow_scripts : bool, optional
        Allow the study to run scripts of its own, in R, Python or another language. Give this only
        for a study that you trust.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Rates
        A table with a row for each rate of rejection. It has the rate, its Monte Carlo error mc_se,
        and its 95% interval from ci_low to ci_high. `plot` draws the rates.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> rates = marklab.run_study(study, "slope.h5", replicates=5)
    >>> sorted(set(rates["measure"].tolist()))
    ['power', 'type-i-error']
    """
    return _studies.run_study(
        study, out, replicates=replicates, shard=shard, seed=seed, allow_scripts=allow_scripts, threads=threads,
        force=force, **others
    )


def plan_study(
    study: FilePath,
    *,
    out: FilePath | None = None,
    replicates: int | None = None,
    shard: str | None = None,
    seed: int | None = None,
    allow_scripts: bool | None = None,
    threads: int | None = None,
    force: bool | None = None,
    **others: Any,
) -> str:
    """Check a study, and estimate the time and the disk space that `run_study` would take.

    Parameters
    ----------
    study : path
        The study file.
    out : path, optional
        The results file. The default is the study file's name with the ending .h5, in the working
        folder.
    replicates : int, optional
        The number of patterns to draw for each scenario and combination of parameters. The default
        is the study file's number.
    shard : str, optional
        Split the study into N parts, called shards, and run only part I. The command merge joins
        their results.
    seed : int, optional
        The seed of the random numbers. The default is the study file's seed.
    allow_scripts : bool, optional
        Allow the study to run scripts of its own, in R, Python or another language. Give this only
        for a study that you trust.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    str
        The design and the estimates, as text to print.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> plan = marklab.plan_study(study)
    """
    return _studies.plan_study(
        study, out=out, replicates=replicates, shard=shard, seed=seed, allow_scripts=allow_scripts, threads=threads,
        force=force, **others
    )


def solve_study(
    study: FilePath,
    parameter: str,
    between: Sequence[float],
    out: FilePath | None = None,
    power: float = 0.8,
    *,
    replicates: int | None = None,
    seed: int | None = None,
    allow_scripts: bool | None = None,
    threads: int | None = None,
    force: bool | None = None,
    **others: Any,
) -> Solutions:
    """Find the sample size or effect that reaches a given power.

    Parameters
    ----------
    study : path
        The study file.
    parameter : str
        The parameter of the study whose value is sought.
    between : list of float
        The range in which to search, as (low, high).
    out : path, optional
        The results file, from which a search that was stopped goes on. The default is made from the
        names of the study file and the parameter.
    power : float, optional
        The power to reach, between 0 and 1. The default is 0.8.
    replicates : int, optional
        The number of patterns to spend on each search. The default is 2000.
    seed : int, optional
        The seed of the random numbers. The default is the study file's seed.
    allow_scripts : bool, optional
        Allow the study to run scripts of its own, in R, Python or another language. Give this only
        for a study that you trust.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Solutions
        A table with a row for each power that the study measures. It has the value that was found,
        and its 95% interval from ci_low to ci_high. `plot` draws them.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> found = marklab.solve_study(study, "effect", (0, 4), "effect.h5", replicates=100)
    >>> found["trees"].tolist()
    [50.0, 50.0, 100.0, 100.0, 200.0, 200.0]
    """
    return _studies.solve_study(
        study, parameter, between, out, power, replicates=replicates, seed=seed, allow_scripts=allow_scripts,
        threads=threads, force=force, **others
    )


@overload
def read_study(
    path: FilePath,
    table: Literal["summary"] = "summary",
    *,
    alpha: float | None = None,
    versus: str | None = None,
    curves: Literal[False] | None = None,
    **others: Any,
) -> Rates: ...


@overload
def read_study(
    path: FilePath,
    table: Literal["summary", "tests"] = "summary",
    *,
    alpha: float | None = None,
    versus: str | None = None,
    curves: bool | None = None,
    **others: Any,
) -> Columns: ...


def read_study(
    path: FilePath,
    table: Literal["summary", "tests"] = "summary",
    *,
    alpha: float | None = None,
    versus: str | None = None,
    curves: bool | None = None,
    **others: Any,
) -> Columns:
    """Read a study's results file.

    Parameters
    ----------
    path : path
        The study's results file.
    table : str, optional
        The table "summary" has a row for each rate, and "tests" has a row for each test of each
        replicate. The other arguments are only for the summary.
    alpha : float, optional
        Count the rejections at this level, from the stored p-values. The default is the study's own
        level.
    versus : str, optional
        The variant with which the other variants are compared. The default is the first.
    curves : bool, optional
        Return the mean and the spread of the stored curves, in place of the rates. If the study
        gives the true curve, also return their bias and root mean squared error.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Columns
        The table. The summary is the one that `run_study` returns. It and the mean curves have
        `plot`.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> rates = marklab.run_study(study, "slope.h5", replicates=5)
    >>> len(marklab.read_study("slope.h5")["rate"]), len(marklab.read_study("slope.h5", "tests")["p_value"])
    (24, 120)
    """
    return _studies.read_study(
        path, table, alpha=alpha, versus=versus, curves=curves, **others
    )


def summarise_study(
    path: FilePath,
    format: Literal["table", "csv", "json", "markdown", "latex"] = "table",
    *,
    alpha: float | None = None,
    versus: str | None = None,
    curves: bool | None = None,
    **others: Any,
) -> str:
    """Format a study's power and type I error as text, such as a LaTeX table for a paper.

    Parameters
    ----------
    path : path
        The study's results file.
    format : str, optional
        The form of the output. The choices are "table", "csv", "json", "markdown", "latex". The
        default is "table".
    alpha : float, optional
        Count the rejections at this level, from the stored p-values. The default is the study's own
        level.
    versus : str, optional
        The variant with which the other variants are compared. The default is the first.
    curves : bool, optional
        Print the mean and the spread of the stored curves, in place of the rates. If the study
        gives the true curve, also print their bias and root mean squared error.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    str
        The summary.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> rates = marklab.run_study(study, "slope.h5", replicates=5)
    >>> latex = marklab.summarise_study("slope.h5", "latex")
    """
    return _studies.summarise_study(
        path, format, alpha=alpha, versus=versus, curves=curves, **others
    )


def report_study(
    path: FilePath,
    out: FilePath | None = None,
    *,
    figures: FilePath | None = None,
    threads: int | None = None,
    force: bool | None = None,
    **others: Any,
) -> None:
    """Write a study's report, which is one web page with tables, figures and a Methods section.

    Parameters
    ----------
    path : path
        The study's results file.
    out : path, optional
        The report to write.
    figures : path, optional
        Write the report's figures into this folder, as SVG files.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    None
        The function only writes files.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> rates = marklab.run_study(study, "slope.h5", replicates=5)
    >>> marklab.report_study("slope.h5", "slope.html")
    """
    return _studies.report_study(
        path, out, figures=figures, threads=threads, force=force, **others
    )


def simulate_study(
    study: FilePath,
    scenario: str,
    replicate: int = 1,
    parameters: Mapping[str, float] | None = None,
    *,
    seed: int | None = None,
    allow_scripts: bool | None = None,
    **others: Any,
) -> Pattern:
    """Draw one of a study's patterns, to see whether it looks as you meant it to.

    Parameters
    ----------
    study : path
        The study file.
    scenario : str
        The name of the scenario.
    replicate : int, optional
        The number of the replicate, counted from 1. The default is 1.
    parameters : dict, optional
        The values of the study's parameters, as in {"trees": 100}.
    seed : int, optional
        The seed of the random numbers. The default is the study file's seed.
    allow_scripts : bool, optional
        Allow the study to run scripts of its own, in R, Python or another language. Give this only
        for a study that you trust.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Pattern
        A table with a row for each point, which has its coordinates and marks. `plot` draws the
        points.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> pattern = marklab.simulate_study(study, "slope", parameters={"trees": 100, "effect": 1})
    >>> list(pattern), len(pattern["x"])
    (['x', 'y', 'mark', 'null_mark'], 100)
    """
    return _studies.simulate_study(
        study, scenario, replicate, parameters, seed=seed, allow_scripts=allow_scripts, **others
    )


def replay_study(
    path: FilePath,
    scenario: str,
    replicate: int = 1,
    parameters: Mapping[str, float] | None = None,
    *,
    variant: str | None = None,
    allow_scripts: bool | None = None,
    threads: int | None = None,
    **others: Any,
) -> Any:
    """Repeat the tests of one of a study's replicates, with their curves and envelopes.

    Parameters
    ----------
    path : path
        The study's results file.
    scenario : str
        The name of the scenario.
    replicate : int, optional
        The number of the replicate, counted from 1. The default is 1.
    parameters : dict, optional
        The values of the study's parameters, as in {"trees": 100}.
    variant : str, optional
        Show only this variant.
    allow_scripts : bool, optional
        Allow the study to run scripts of its own, in R, Python or another language. Give this only
        for a study that you trust.
    threads : int, optional
        The number of threads. The results do not depend on it. The default is one for each CPU that
        marklab may use.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Result or dict
        A Result, as from `mark_test`, or a dict of them if the study has several variants. A
        variant that only estimates curves, or that is a script, gives a table.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> rates = marklab.run_study(study, "slope.h5", replicates=5)
    >>> marklab.replay_study("slope.h5", "slope", 3, {"trees": 100, "effect": 1}).points
    100
    """
    return _studies.replay_study(
        path, scenario, replicate, parameters, variant=variant, allow_scripts=allow_scripts, threads=threads, **others
    )


def merge_studies(
    shards: OneOrMore[FilePath],
    out: FilePath,
    *,
    force: bool | None = None,
    **others: Any,
) -> Rates:
    """Join the results files of a study's shards, which are parts of it that were run separately.

    Parameters
    ----------
    shards : path or list of path
        The results files of the shards.
    out : path
        The joined results file.
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    Rates
        The summary of the whole study, as from `run_study`.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> for k in (1, 2):
    ...     part = marklab.run_study(study, f"part{k}.h5", replicates=4, shard=f"{k}/2")
    >>> print(marklab.merge_studies(["part1.h5", "part2.h5"], "whole.h5")["replicates"][0])
    4.0
    """
    return _studies.merge_studies(
        shards, out, force=force, **others
    )


def submit_study(
    study: FilePath,
    out: FilePath,
    shards: int,
    *,
    replicates: int | None = None,
    max_running: int | None = None,
    program: FilePath | None = None,
    wait: bool | None = None,
    dry_run: bool | None = None,
    sbatch: OneOrMore[str] | None = None,
    seed: int | None = None,
    allow_scripts: bool | None = None,
    force: bool | None = None,
    **others: Any,
) -> str:
    """Run a study on a Slurm cluster.

    The jobs run the marklab program that was installed with this package, or else the one on the
    PATH.

    Parameters
    ----------
    study : path
        The study file.
    out : path
        The results file. It must be in a folder that the nodes share.
    shards : int
        The number of parts into which the study is split. Each is one task of the job array.
    replicates : int, optional
        The number of patterns to draw for each scenario and combination of parameters. The default
        is the study file's number.
    max_running : int, optional
        Run at most this many shards at once.
    program : path, optional
        The program that the jobs run in place of this marklab, such as an Apptainer image of it.
    wait : bool, optional
        Wait for the jobs to end, and return the summary.
    dry_run : bool, optional
        Return the sbatch commands and scripts, and submit nothing.
    sbatch : str or list of str, optional
        Options that are passed on to sbatch.
    seed : int, optional
        The seed of the random numbers. The default is the study file's seed.
    allow_scripts : bool, optional
        Allow the study to run scripts of its own, in R, Python or another language. Give this only
        for a study that you trust.
    force : bool, optional
        Replace an existing output, and start afresh.
    **others
        Any other name is passed on to the engine. If the engine does not know the name, it raises
        ValueError and suggests the nearest one.

    Returns
    -------
    str
        What was submitted, as text to print.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> scripts = marklab.submit_study(study, "cluster.h5", 10, sbatch=["--time=1:00:00"], dry_run=True)
    """
    return _studies.submit_study(
        study, out, shards, replicates=replicates, max_running=max_running, program=program, wait=wait, dry_run=dry_run,
        sbatch=sbatch, seed=seed, allow_scripts=allow_scripts, force=force, **others
    )


def study_status(
    path: FilePath,
) -> str:
    """Show how far a study has come, and which shards failed.

    Parameters
    ----------
    path : path
        The study's results file.

    Returns
    -------
    str
        The state of the study, as text to print.

    Raises
    ------
    ValueError
        If the input cannot be used. The message says why.

    Examples
    --------
    The study file is one of marklab's example files.

    >>> import marklab
    >>> study = 'configs/examples/slope.yaml'
    >>> rates = marklab.run_study(study, "slope.h5", replicates=5)
    >>> "complete" in marklab.study_status("slope.h5")
    True
    """
    return _studies.study_status(
        path
    )
