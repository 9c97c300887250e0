"""From nested sequences and NumPy arrays to flat buffers of words, with no value wrapped."""

import operator
import sys
from array import array
from collections.abc import Iterable
from math import prod
from typing import Any, NamedTuple

from ._errors import Error, Status
from ._library import MAX_FIELD_DEGREE, MAX_WORDS
from ._scalars import integer, integers, listed

# The shape of one coefficient: () for a number, and (degree,) for an element of an extension.
Cell = tuple[()] | tuple[int]


def is_array(value: object) -> bool:
    # A caller who has an array has imported NumPy, so this package never needs to.
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray)


def address(words: Any) -> int:
    return int(words.buffer_info()[0] if isinstance(words, array) else words.ctypes.data)


def word(name: str, value: Any, status: Status = Status.ARGUMENT) -> int:
    """ctypes would reduce any integer modulo 2^64."""
    number = operator.index(value)
    if not 0 <= number < 1 << 64:
        raise Error(status, f"{name} is {'negative' if number < 0 else 'not below 2^64'}")
    return number


def is_number(value: object) -> bool:
    # Sage's polynomials and NumPy's arrays have __index__ too, so that is no test.
    return not isinstance(value, Iterable) or (is_array(value) and getattr(value, "ndim", 1) == 0)


def _numbers(name: str, entries: Any, p: int) -> "array[int]":
    entries = integers(entries.tolist() if is_array(entries) else entries, p)
    try:
        return array("Q", entries)
    except OverflowError:
        for index, entry in enumerate(entries):
            word(f"{name}[{index}]", entry, Status.RANGE)
        raise


def element(name: str, value: Any, p: int, degree: int) -> "array[int]":
    """A number or a sequence of them, padded to `degree` words."""
    words = _trimmed(_numbers(name, [value] if is_number(value) else value, p), 1)
    if len(words) > degree:
        raise Error(
            Status.ARGUMENT, f"{name} has {len(words)} entries, but the modulus has degree {degree}"
        )
    return words + zeros(name, degree - len(words))


def _row(name: str, entries: Iterable[Any], p: int, cell: Cell) -> "array[int]":
    if not cell:
        return _numbers(name, entries, p)
    words = array("Q")
    for index, entry in enumerate(listed(entries)):
        words += element(f"{name}[{index}]", entry, p, *cell)
    return words


def modulus(name: str, values: Iterable[Any], p: int) -> "array[int]":
    words = _trimmed(_numbers(name, values, p), 1)
    if len(words) < 2:
        raise Error(Status.ARGUMENT, f"{name} is constant")
    if len(words) > MAX_FIELD_DEGREE + 1:
        raise Error(
            Status.TOO_LARGE, f"the degree of {name} is past the limit of {MAX_FIELD_DEGREE}"
        )
    return words


def as_words(name: str, values: Any, dimensions: int, cell: Cell) -> Any:
    """A C-contiguous array of words: the same memory if possible. None for what needs a walk."""
    if not is_array(values) or values.dtype.kind == "O" or values.size == 0:
        return None
    if values.dtype.kind not in "iub":
        raise TypeError(f"{name} must hold integers, not {values.dtype}")
    if values.ndim not in (dimensions, dimensions + len(cell)):
        raise TypeError(f"{name} must have {dimensions + len(cell)} dimensions, not {values.ndim}")
    if values.shape[dimensions:] != cell:
        return None
    numpy = sys.modules["numpy"]
    values = numpy.asarray(values)
    # Read as a word, a negative entry could be below a large p.
    if values.dtype.kind == "i" and values.min() < 0:
        place = "".join(f"[{index}]" for index in numpy.argwhere(values < 0)[0])
        raise Error(Status.RANGE, f"{name}{place} is negative")
    if values.dtype == numpy.int64:
        values = values.view(numpy.uint64)
    return numpy.require(values, numpy.uint64, ["C_CONTIGUOUS", "ALIGNED"])


def _tables(name: str, values: Any, batch: bool, p: int, cell: Cell) -> "list[list[array[int]]]":
    named = (
        [(f"{name}[{k}]", table) for k, table in enumerate(listed(values))]
        if batch
        else [(name, values)]
    )
    return [
        [_row(f"{label}[{j}]", row, p, cell) for j, row in enumerate(listed(table))]
        for label, table in named
    ]


def checked_length(name: str, count: int) -> int:
    if count > MAX_WORDS:
        raise Error(Status.TOO_LARGE, f"{name} needs {count} words, past the limit of {MAX_WORDS}")
    return count


def zeros(name: str, count: int) -> "array[int]":
    return array("Q", [0]) * checked_length(name, count)


def _trimmed(row: "array[int]", size: int) -> "array[int]":
    """Less its leading zero coefficients, which have `size` words each."""
    while row and not any(row[-size:]):
        del row[-size:]
    return row


def univariate(values: Any, p: int, cell: Cell) -> "array[int]":
    return _trimmed(_row("a", values, p, cell), prod(cell)) or zeros("a", prod(cell))


class Bivariates(NamedTuple):
    words: Any
    problems: int
    dx: int
    dy: int


def bivariates(values: Any, batch: bool, p: int, cell: Cell) -> Bivariates:
    """One polynomial in x and y, or a batch of them, padded to common bounds."""
    words = as_words("a", values, 2 + batch, cell)
    if words is not None:
        rows, columns = words.shape[batch:][:2]
        return Bivariates(words, len(words) if batch else 1, columns - 1, rows - 1)
    tables = _tables("a", values, batch, p, cell)
    rows = max([1, *map(len, tables)])
    columns = max([prod(cell), *(len(row) for table in tables for row in table)])
    words = zeros("a", len(tables) * rows * columns)
    for k, table in enumerate(tables):
        for j, row in enumerate(table):
            start = (k * rows + j) * columns
            words[start : start + len(row)] = row
    return Bivariates(words, len(tables), columns // prod(cell) - 1, rows - 1)


class Images(NamedTuple):
    words: Any
    problems: int
    degrees: "array[int]"


def images(values: Any, batch: bool, p: int, cell: Cell) -> Images:
    """The images of one problem or of a batch, less their zero padding."""
    words = as_words("images", values, 2 + batch, cell)
    if words is not None:
        stack = words if batch else words[None]
        lengths = [int(used.nonzero()[0].max(initial=0)) + 1 for used in stack.any(axis=0)]
        if min(lengths) < stack.shape[2]:
            parts = [stack[:, i, :length] for i, length in enumerate(lengths)]
            numpy = sys.modules["numpy"]
            words = numpy.ascontiguousarray(numpy.concatenate(parts, axis=1))
        return Images(words, len(stack), array("Q", [length - 1 for length in lengths]))
    tables = _tables("images", values, batch, p, cell)
    if len({len(table) for table in tables}) > 1:
        raise Error(Status.ARGUMENT, "the problems of a batch must have equally many images")
    size = prod(cell)
    lengths = [
        max(size, *(len(_trimmed(g, size)) for g in same)) for same in zip(*tables, strict=True)
    ]
    words = array("Q")
    for table in tables:
        for image, length in zip(table, lengths, strict=True):
            words += image + zeros("images", length - len(image))
    return Images(words, len(tables), array("Q", [length // size - 1 for length in lengths]))


def leading(values: Any, n: int, dy: int, p: int, cell: Cell) -> "array[int]":
    """Polynomials in y, as the columns of a table with dy + 1 rows."""
    size = prod(cell)
    columns = [_trimmed(column, size) for column in _tables("leading", values, False, p, cell)[0]]
    if len(columns) != n:
        raise Error(Status.ARGUMENT, f"there are {n} images, but {len(columns)} in leading")
    height = (dy + 1) * size
    words = zeros("leading", height * n)
    for i, column in enumerate(columns):
        if len(column) > height:
            raise Error(Status.ARGUMENT, f"leading[{i}] has a higher degree in y than a")
        column += zeros("leading", height - len(column))
        for k in range(size):
            words[i * size + k :: n * size] = column[k::size]
    return words


class Point:
    """alpha as a word, or as the buffer that the calls with _fq take."""

    def __init__(self, alpha: Any, p: int, cell: Cell) -> None:
        self.is_word = not cell or is_number(alpha)
        if self.is_word:
            self.argument = word("alpha", integer(alpha, p), Status.RANGE)
        else:
            self._words = element("alpha", alpha, p, prod(cell))
            self.argument = address(self._words)


class Problem:
    """Holds the buffers for as long as their addresses are in use.

    `cell` is the shape of a coefficient in a and in the results, and `image_cell` in the images.
    """

    def __init__(
        self, a: Any, given_images: Any, p: int, cell: Cell, image_cell: Cell, batch: bool = False
    ) -> None:
        self._a, self.count, dx, self.dy = bivariates(a, batch, p, cell)
        self._images, count, self.degrees = images(given_images, batch, p, image_cell)
        if count != self.count:
            raise Error(Status.ARGUMENT, f"a has {self.count} problems, but images has {count}")
        self.as_arrays, self.cell = is_array(a), cell
        self.n = len(self.degrees)
        self.arguments = (
            address(self._a),
            dx,
            self.dy,
            address(self._images),
            address(self.degrees),
            self.n,
        )
