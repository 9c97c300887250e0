"""An unchanged program gets FLINT's own gcds from the adapter. This file is that program."""

import ctypes
import json

from lifters import FLINT
from test_factor import ORDERS, rings
from workload import adapter_counts, run_script

# The leading term of the common factor depends on the order, and so does its sign.
COMMON = "(3*x0 - 5*x1^3 + 2^70*x2*x3 + 7)"
A, B = f"6*x1*{COMMON}*(x0 + x2 + 1)^2", f"-4*x1^300*{COMMON}^2*(x0 - x3)"
NAMES = (ctypes.c_char_p * 4)(b"x0", b"x1", b"x2", b"x3")


def python_gcds():
    for ring in rings():
        x, y, z, w = ring.gens()
        common = 3 * x - 5 * y**3 + 2**70 * z * w + 7
        a, b = 6 * y * common * (x + z + 1) ** 2, -4 * y**300 * common**2 * (x - w)
        for f, g in ((a, b), (a, a), (a, b + 1)):
            yield True, lambda f=f, g=g: str(f.gcd(g))
        univariate, too_large = (x + 1) ** 12, a * x ** (2**70)
        for g in (x * 0, x * y, common, univariate, too_large):
            yield False, lambda a=a, g=g: str(a.gcd(g))
        dense = (x + 1) ** 3 * (y + 2) ** 3
        yield False, lambda f=dense, g=dense * (x + y): str(f.gcd(g))


class Family:
    """FLINT's C functions with one prefix, as a program that is linked to FLINT finds them."""

    def __init__(self, prefix, *ring_arguments):
        self.prefix, self.ring = prefix, (ctypes.c_uint64 * 256)()
        init = getattr(FLINT, prefix.removesuffix("_q") + "_ctx_init")
        init(self.ring, *map(ctypes.c_long, ring_arguments))

    def call(self, name, *arguments, result=ctypes.c_int):
        function = getattr(ctypes.CDLL(None), f"{self.prefix}_{name}")
        function.restype = result
        return function(*arguments, self.ring)

    def parse(self, text):
        f = (ctypes.c_uint64 * 32)()
        self.call("init", f)
        assert self.call("set_str_pretty", f, text.encode(), NAMES) == 0
        return f

    def text(self, f):
        assert self.call("is_canonical", f)
        return self.call("get_str_pretty", f, NAMES, result=ctypes.c_char_p).decode()

    def cofactors_in_place(self):
        g, a, b = map(self.parse, ("x0", A, B))
        assert self.call("gcd_cofactors", g, b, a, a, b)
        return list(map(self.text, (g, a, b)))

    def quotient(self):
        a, b = self.parse(A), self.parse(B)
        self.call("div", a, a, b)
        return self.text(a)


def c_gcds():
    for order in range(len(ORDERS)):
        yield True, Family("fmpz_mpoly", 4, order).cofactors_in_place
        yield True, Family("fmpq_mpoly", 4, order).cofactors_in_place
        yield True, Family("nmod_mpoly", 4, order, 101).cofactors_in_place
        yield True, Family("fmpz_mpoly_q", 4, order).quotient


def results():
    for is_for_libbhl, compute in (*python_gcds(), *c_gcds()):
        before = adapter_counts()
        yield compute()
        assert before is None or (adapter_counts()[3] > before[3]) == is_for_libbhl


def test_the_same_gcds_and_cofactors():
    assert run_script(__file__, adapted=True) == run_script(__file__, adapted=False)


if __name__ == "__main__":
    print(json.dumps(list(results())))
