"""The types in the public functions' signatures. The protocols name types of packages that need not be installed."""
import os
from collections.abc import Sequence
from typing import Any, Protocol, TypeVar, Union

from numpy.typing import ArrayLike

_Item = TypeVar("_Item")

FilePath = str | os.PathLike[str]
OneOrMore = Union[_Item, Sequence[_Item]]
Values = Union[ArrayLike, Sequence[Any]]


class FrameLike(Protocol):
    """A data frame of pandas."""

    @property
    def columns(self) -> Any: ...


class AnnDataLike(Protocol):
    """An AnnData."""

    @property
    def obsm(self) -> Any: ...


class SparseLike(Protocol):
    """A sparse matrix or array of SciPy."""

    def tocsc(self) -> Any: ...
