"""Python's integers to and from the sign and limbs of the calls in Z[x]."""

import ctypes
import mmap
import operator
import sys
from array import array
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from . import _inputs
from ._errors import Error, Status
from ._inputs import address, word
from ._library import MAX_DEGREE
from ._scalars import integers, listed

if sys.byteorder != "little":
    raise ImportError("bhl needs a little-endian machine")


def limbs_for(bits: int) -> int:
    return (bits + 63) // 64


def exponent(m: Any) -> int:
    """m sizes the output, so it is checked before the library sees it."""
    if operator.index(m) > MAX_DEGREE:
        raise Error(Status.TOO_LARGE, f"m is past the limit of {MAX_DEGREE}")
    return word("m", m)


def residues(values: Iterable[Any], p: int) -> "array[int]":
    return array("Q", [value % p for value in integers(values, p)])


def pack(numbers: Sequence[int]) -> "tuple[array[int], int]":
    """The words, and the limbs of each number."""
    magnitudes = list(map(abs, numbers))
    limbs = limbs_for(max(magnitudes, default=1).bit_length() or 1)
    words = _inputs.zeros("a polynomial", len(numbers) * (1 + limbs))
    if limbs == 1:
        words[1::2] = array("Q", magnitudes)
    else:
        size = 8 * (1 + limbs)
        with memoryview(words).cast("B") as view:
            for at, magnitude in zip(range(0, len(view), size), magnitudes, strict=True):
                view[at + 8 : at + size] = magnitude.to_bytes(size - 8, "little")
    words[:: 1 + limbs] = array("Q", [number < 0 for number in numbers])
    return words, limbs


def unpack(words: "array[int]", limbs: int) -> list[int]:
    starts = range(0, len(words), 1 + limbs)
    magnitudes = (
        words[1::2]
        if limbs == 1
        else [int.from_bytes(words[at + 1 : at + 1 + limbs], "little") for at in starts]
    )
    return [-m if sign else m for sign, m in zip(words[:: 1 + limbs], magnitudes, strict=True)]


class Polynomial:
    """An input in Z[x]. Holds the buffer for as long as its address is in use."""

    def __init__(self, values: Iterable[Any]) -> None:
        numbers = integers(values, None)
        while numbers and numbers[-1] == 0:
            numbers.pop()
        numbers = numbers or [0]
        self.degree = len(numbers) - 1
        self._words, self.limbs = pack(numbers)
        self.arguments = (address(self._words), self.degree, self.limbs)


class Images:
    """Polynomials in Z[x], taken modulo p."""

    def __init__(self, values: Iterable[Iterable[Any]], p: int) -> None:
        reduced = [residues(g, p) for g in listed(values)]
        self._words, _, self.degrees = _inputs.images(reduced, False, p, ())
        self.length = len(self._words)
        self.arguments = (address(self._words), address(self.degrees), len(self.degrees))


class Integers:
    """Room for `count` integers of output."""

    def __init__(self, count: int, limbs: int) -> None:
        self._size = 8 * (1 + limbs)
        length = _inputs.checked_length("the result", count * (1 + limbs))
        try:
            # Its pages cost nothing until they are written, so a call that fails never pays.
            self._bytes = mmap.mmap(-1, 8 * max(length, 1), access=mmap.ACCESS_COPY)
        except OSError:
            raise Error(Status.MEMORY, f"no memory for a result of {8 * length} bytes") from None
        self.arguments = (ctypes.addressof(ctypes.c_char.from_buffer(self._bytes)), length, limbs)

    def __getitem__(self, index: int) -> int:
        at = index * self._size
        magnitude = int.from_bytes(self._bytes[at + 8 : at + self._size], "little")
        return -magnitude if self._bytes[at] else magnitude

    def first(self, count: int) -> list[int]:
        return [self[index] for index in range(count)]

    def split(self, degrees: Sequence[int]) -> list[list[int]]:
        numbers = iter(self.first(sum(degrees) + len(degrees)))
        return [list(islice(numbers, degree + 1)) for degree in degrees]
