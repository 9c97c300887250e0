"""libbhl through ctypes. A polynomial in x and y is a dict from (i, j) to its coefficient."""

import ctypes
import os
import random
from ctypes import c_size_t, c_uint64, c_void_p

import flint
from peer_fq import Plane

OK, NO_LIFT, ZERO, TOO_LARGE, MEMORY = 0, 1, -4, -10, -11
SCALE = int(os.environ.get("BHL_TEST_SCALE", "1"))

lib = ctypes.CDLL(os.environ["BHL_LIBRARY"])
lib.bhl_last_error.restype = ctypes.c_char_p
lib.bhl_probe_count.restype = c_uint64


def words(entries):
    return (c_uint64 * len(entries))(*entries)


class Context:
    def __init__(self, p):
        self.handle = c_void_p()
        assert lib.bhl_new(c_uint64(p), ctypes.byref(self.handle)) == OK

    def __del__(self):
        lib.bhl_free(self.handle)

    def attempt(self, name, *arguments):
        """The status and the message. Integers are passed as words."""
        passed = [c_size_t(value) if isinstance(value, int) else value for value in arguments]
        return getattr(lib, name)(self.handle, *passed), lib.bhl_last_error(self.handle).decode()

    def call(self, name, *arguments):
        """An error fails the test with its message."""
        status, message = self.attempt(name, *arguments)
        assert status >= 0, message
        return status

    def modulus(self):
        modulus, degree = words([0] * 100), words([0])
        self.call("bhl_get_field", modulus, 100, degree)
        return modulus[: degree[0] + 1]


def field(p, degree, names="xy"):
    """A context over the field that the library chooses, and FLINT's polynomials over it."""
    context = Context(p)
    context.call("bhl_set_field", None, degree)
    return context, Plane(p, context.modulus(), names)


def plane(p):
    return flint.nmod_mpoly_ctx.get(("x", "y"), modulus=p)


def flatten(poly):
    """The buffer, dx and dy."""
    (dx, dy), terms = map(int, poly.degrees()), poly.to_dict()
    return [int(terms.get((i, j), 0)) for j in range(dy + 1) for i in range(dx + 1)], dx, dy


def unflatten(ring, buffer, start, dx, dy, stride):
    places = ((i, j) for j in range(dy + 1) for i in range(dx + 1))
    return ring.from_dict({(i, j): buffer[start + j * stride + i] for i, j in places})


def random_poly(rng: random.Random, ring, dx, dy, density=1.0):
    places = ((i, j) for j in range(dy + 1) for i in range(dx + 1))
    p = ring.modulus()
    return ring.from_dict({at: rng.randrange(p) for at in places if rng.random() < density})
