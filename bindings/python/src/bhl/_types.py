"""Names for type checkers. Only they import this, so NumPy stays optional."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias, TypedDict, TypeVar

import numpy
from numpy.typing import NDArray

from ._report import Report

Int: TypeAlias = SupportsIndex
Method: TypeAlias = Literal["auto", "cubic", "bernardin", "newton"]

Array: TypeAlias = NDArray[numpy.integer[Any]]
Poly: TypeAlias = Sequence[Int] | Array
Element: TypeAlias = Int | Poly
Field: TypeAlias = Int | Poly | None
Row: TypeAlias = Sequence[Element] | Array
Nested: TypeAlias = Sequence[Row]
Polys: TypeAlias = Nested | Array
Batch: TypeAlias = Sequence[Polys] | Array
ImagesZx: TypeAlias = Sequence[Poly] | Array

# An int, or over F_q a list of them. A context's type does not say which.
Coefficient: TypeAlias = Any
Words: TypeAlias = NDArray[numpy.uint64]
Rows: TypeAlias = list[list[Coefficient]]
LiftedLists: TypeAlias = tuple[list[Coefficient], list[Rows]]
LiftedArrays: TypeAlias = tuple[Words, list[Words]]
Factored: TypeAlias = tuple[Coefficient, list[tuple[Rows, int]]]
FactoredUnivariate: TypeAlias = tuple[Coefficient, list[tuple[list[Coefficient], int]]]
LiftedZx: TypeAlias = tuple[int, list[list[int]]]

TermDict: TypeAlias = dict[tuple[int, ...], Coefficient]
Polynomial = TypeVar("Polynomial")
FactoredAs: TypeAlias = tuple[Coefficient, list[tuple[Polynomial, int]]]


class Options(TypedDict, total=False):
    threads: Int
    memory_limit: Int
    seed: Int
    progress: bool | Callable[[], object]
    report: Report
