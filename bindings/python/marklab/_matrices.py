"""AnnData and SciPy's sparse matrices as the engine takes them. Neither package is imported."""
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray


def is_anndata(value: Any) -> bool:
    return all(hasattr(type(value), name) for name in ("obs", "obsm", "var_names"))


def is_sparse(value: Any) -> bool:
    return hasattr(type(value), "tocsc")


def unmasked(values: Any) -> NDArray[Any]:
    """An array with nan wherever the values are masked. NumPy's own conversion would uncover what the mask hides."""
    if isinstance(values, (list, tuple)) and any(isinstance(row, np.ma.MaskedArray) for row in values):
        return np.array([unmasked(row) for row in values])
    if isinstance(values, np.ma.MaskedArray) and values.dtype.kind in "iufb" and np.any(values.mask):
        return np.where(values.mask, np.nan, values.data)
    return np.asarray(values)


def _without_missing_integers(values: Any) -> Any:
    """An AnnData that R has written holds R's missing integer, which is the least of 32 bits."""
    if getattr(values, "dtype", None) != np.int32 or not np.any(is_missing := values == np.iinfo(np.int32).min):
        return values
    return np.where(is_missing, np.nan, values)


def _require_real(values: Any) -> None:
    if values.dtype.kind not in "iufb":
        raise ValueError(f"a matrix of marks should hold real numbers, and not {values.dtype}")


def compressed(matrix: Any, row_names: Iterable[Any] = (), column_names: Iterable[Any] = ()) -> dict[str, Any]:
    if hasattr(matrix, "to_memory"):
        matrix = matrix.to_memory()
    if is_sparse(matrix):
        matrix = matrix.tocsc()
        _require_real(matrix)
        starts, rows, values = matrix.indptr, matrix.indices, matrix.data
    else:
        matrix = unmasked(matrix)
        if matrix.ndim != 2:
            raise ValueError("marks_from should be a file, an AnnData, a data frame or a matrix")
        _require_real(matrix)
        columns, rows = np.nonzero(matrix.T)
        starts, values = np.searchsorted(columns, np.arange(matrix.shape[1] + 1)), matrix[rows, columns]
    return {"row_count": matrix.shape[0], "starts": starts, "rows": rows, "values": values,
            "row_names": [str(name) for name in row_names], "column_names": [str(name) for name in column_names]}


def _texts(column: Any) -> list[str]:
    return ["" if is_missing else str(value) for value, is_missing in zip(column, column.isna())]


def _names_of_marks(var: Any, options: dict[str, Any]) -> list[str]:
    """Takes the option mark_names, and adds those by which the engine learns the marks' ids and feature types."""
    names = [str(name) for name in var.index]
    for column in ("feature_type", "feature_types"):
        if column in var.columns:
            options["var_feature_types"] = _texts(var[column])
    column = options.pop("mark_names", None)
    if column is None:
        return names
    if not isinstance(column, str) or column not in var.columns:
        raise ValueError(f"mark_names should name a column of var, which has {list(var.columns)}")
    options["var_ids"] = names
    return [text or name for text, name in zip(_texts(var[column]), names)]


def annotated_matrix(data: Any, options: dict[str, Any], by_name: bool) -> dict[str, Any]:
    """Takes the options that it uses."""
    layer = options.pop("matrix", None)
    layers = [name for name in data.layers if name is not None]  # AnnData 0.13 lists X as the layer None.
    holder = data.raw if layer == "raw" and layer not in data.layers and data.raw is not None else data
    if layer is not None and holder is data and layer not in data.layers:
        raise ValueError(f"the AnnData has no layer {layer!r}, but only {layers}")
    matrix = data.layers[layer] if layer is not None and holder is data else holder.X
    if matrix is None:
        raise ValueError(f"the AnnData has no X. Give matrix one of {layers}")
    parts = compressed(matrix, data.obs_names if by_name else (), _names_of_marks(holder.var, options))
    return {**parts, "values": _without_missing_integers(parts["values"])}


def annotated_points(data: Any, key: str | None, needs_coordinates: bool) -> dict[str, Any]:
    """The columns that the program makes of an .h5ad file."""
    table = {"obs_names": np.asarray(data.obs_names, dtype=object),
             **{name: _without_missing_integers(values) for name, values in data.obs.items()}}
    key = key or next((name for name in ("spatial", "X_spatial") if name in data.obsm and needs_coordinates), None)
    if key is None:
        return table
    if key not in data.obsm:
        raise ValueError(f"obsm has no {key!r}, but only {list(data.obsm)}")
    entry = data.obsm[key]
    if not hasattr(entry, "columns"):
        places = unmasked(entry)
        if places.ndim != 2 or places.shape[1] not in (2, 3):
            raise ValueError(f"obsm[{key!r}] should hold two or three coordinates for each point")
        entry = dict(enumerate(places.T))
    # By this prefix the engine knows the columns among which it must find x, y and z, as it does for a file.
    return {**table, **{f"obsm\t{name}": _without_missing_integers(values) for name, values in entry.items()}}


def _frame_values(frame: Any) -> Any:
    """Unless it is asked for floats, pandas gives nullable numbers as objects."""
    dtypes = set(frame.dtypes)
    if all(dtype.kind in "iufb" for dtype in dtypes) and not all(isinstance(dtype, np.dtype) for dtype in dtypes):
        return frame.to_numpy(np.float64, na_value=np.nan)
    return frame.to_numpy()


def second_table(given: Any, options: dict[str, Any]) -> dict[str, Any]:
    """Takes the options that it uses."""
    if is_anndata(given):
        return annotated_matrix(given, options, by_name=True)
    if hasattr(given, "columns"):
        return compressed(_frame_values(given), given.index, given.columns)
    return compressed(given, column_names=options.pop("mark_names", ()))
