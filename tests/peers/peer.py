"""FLINT's factorizers and gcds, called directly: python-flint's wrappers overflow on large numbers."""

import ctypes
import pathlib
import time
from ctypes import c_char_p, c_long, c_uint64, c_void_p

import flint

lib = ctypes.CDLL(str(next(pathlib.Path(flint.__file__).parents[1].glob("*.libs/libflint*"))))
Poly = c_long * 6


class Session:
    """FLINT's context for the ring of an nmod_mpoly or fmpz_mpoly, and what was made in it."""

    def __init__(self, a):
        self.type, self.ring, self.ctx, self.polys = type(a), a.context(), (c_long * 512)(), []
        self.names = (c_char_p * self.ring.nvars())(*(name.encode() for name in self.ring.names()))
        modulus = c_uint64(self.ring.modulus() if self.type is flint.nmod_mpoly else 0)
        getattr(lib, f"{self.type.__name__}_ctx_init")(
            self.ctx, c_long(len(self.names)), 0, modulus
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for poly in self.polys:
            self.call("clear", poly)

    def call(self, name, *arguments, result=c_long):
        function = getattr(lib, f"{self.type.__name__}_{name}")
        function.restype = result
        return function(*arguments, self.ctx)

    def seconds(self, name, *arguments):
        start = time.perf_counter()
        assert self.call(name, *arguments, result=ctypes.c_int)
        return time.perf_counter() - start

    def write(self, a):
        self.polys.append(poly := Poly())
        self.call("init", poly)
        assert not self.call(
            "set_str_pretty", poly, str(a).encode(), self.names, result=ctypes.c_int
        )
        return poly

    def read(self, poly):
        text = self.call("get_str_pretty", poly, self.names, result=c_void_p)
        a = self.type(ctypes.string_at(text).decode(), self.ring)
        lib.flint_free(c_void_p(text))
        return a


def factor(a):
    """The irreducible factors, each with its multiplicity."""
    return timed_factor(a)[0]


def square_free(a):
    """The product of the factors of each multiplicity, in ascending order."""
    parts = {}
    for f, power in timed_factor(a, "factor_squarefree")[0]:
        parts[power] = parts.get(power, 1) * f
    return [(parts[power], power) for power in sorted(parts)]


def timed_factor(a, name="factor"):
    """Also the seconds, without the conversions."""
    with Session(a) as session:
        poly, factors, found = session.write(a), (c_long * 8)(), []
        session.call("factor_init", factors)
        seconds = session.seconds(name, factors, poly)
        for index in map(c_long, range(session.call("factor_length", factors))):
            session.call("factor_get_base", poly, factors, index)
            found.append((session.read(poly), session.call("factor_get_exp_si", factors, index)))
        session.call("factor_clear", factors)
        return found, seconds


def timed_gcd(a, b):
    """The gcd and both cofactors, and the seconds."""
    with Session(a) as session:
        polys = [session.write(f) for f in (0, 0, 0, a, b)]
        seconds = session.seconds("gcd_cofactors", *polys)
        return [session.read(poly) for poly in polys[:3]], seconds
