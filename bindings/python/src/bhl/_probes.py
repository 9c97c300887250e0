"""A Python function as a bhl_probe_fn."""

import ctypes
import itertools
from array import array
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import Any

from ._errors import Error, Status
from ._inputs import address
from ._library import Probe
from ._scalars import integer

_NO_VALUE = (1 << 64) - 1


def _evaluate(
    function: Callable[..., Any], vectorised: bool, points: "array[int]", count: int, p: int
) -> "array[int]":
    variables = len(points) // count
    if vectorised:
        import numpy

        values = function(numpy.asarray(points).reshape(count, variables), p)
        # A masked entry becomes None.
        values = values.tolist() if isinstance(values, numpy.ndarray) else list(values)
    else:
        rows = (points[k * variables : (k + 1) * variables].tolist() for k in range(count))
        values = [function(row, p) for row in rows]
    if len(values) != count:
        raise Error(Status.BLACK_BOX, f"the black box gave {len(values)} values for {count} points")
    return array("Q", [_NO_VALUE if v is None else integer(v, p) % p for v in values])


def _serve(
    function: Callable[..., Any], vectorised: bool, variables: int, raised: list[BaseException]
) -> Generator[int, int, None]:
    """Is sent the callback's arguments one by one, and ranks them: `data` first, until it fails."""
    try:
        while True:
            yield 0
            p = yield 1
            points = yield 0
            count = yield 0
            out = yield 0
            words = array("Q", ctypes.string_at(points, 8 * count * variables))
            values = _evaluate(function, vectorised, words, count, p)
            ctypes.memmove(out, address(values), 8 * count)
    except GeneratorExit:
        raise
    except BaseException as exception:
        raised.append(exception)
    # A bare count has no send.
    yield from (rank for rank in itertools.count(2))


@contextmanager
def probe(
    function: Callable[..., Any], vectorised: bool, variables: int, raised: list[BaseException]
) -> Iterator[Any]:
    """A callback whose `data` must be 0. What `function` raises goes to `raised`, and cancels.

    As in `_handle`, only a generator is sure to catch Ctrl-C. `max` feeds it from C, and returns
    the argument of the highest rank: 0 to go on, or an address to cancel.
    """
    with closing(_serve(function, vectorised, variables, raised)) as server:
        next(server)
        yield Probe(partial(max, key=server.send))
