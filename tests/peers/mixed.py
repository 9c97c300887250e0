"""Numbered cases that mix fields, numbers of variables and kinds of factor, for `make hunt`.

A case depends only on its task, its number and its size, which scales terms, degrees and bits.
"""

import math
import random
from typing import NamedTuple

from many import coefficient, ring, scattered

MODULI = [0, 0, 0, 2, 3, 7, 101, 32003, 2**31 - 1, 2**64 - 59]
VARIABLES = [1, 2, 2, 3, 3, 4, 5, 6, 8, 12]


def sparse(rng, p, n, size):
    return scattered(rng, p, n, rng.randint(2, 6 * size), rng.randint(2, 4 + 2 * size), 14)


def tiny(rng, p, n):
    return scattered(rng, p, n, 2, 2) + coefficient(rng, p)


def dense(rng, p, n, size):
    """Every monomial up to a total degree."""
    terms = rng.randint(n + 1, n + 30 * size)
    degree = max(d for d in range(1, terms) if math.comb(n + d, n) <= terms)
    monomials = ((1 + sum(ring(0, n).gens())) ** degree).monoms()
    return ring(p, n).from_dict({at: rng.randrange(p or 200) for at in monomials})


def within(rng, p, n, count, f):
    """With 1 for all but so many variables."""
    return f.subs(dict.fromkeys(rng.sample(range(n), n - count), 1))


def lacking(rng, p, n, size):
    return within(rng, p, n, rng.randint(1, max(1, n - 1)), sparse(rng, p, n, size))


def content(rng, p, n, size):
    """A constant, a monomial and a polynomial in one variable."""
    return scattered(rng, p, n, 1, size, 10 * size) * within(rng, p, n, 1, sparse(rng, p, n, 1))


def high_degree(rng, p, n, size):
    x = rng.choice(ring(p, n).gens())
    return sum(x ** rng.randint(0, 50 * size) * tiny(rng, p, n) for _ in range(rng.randint(2, 4)))


def high_power(rng, p, n, size):
    return tiny(rng, p, n) ** rng.randint(2, 8 * size)


def powers(rng, p, n, size):
    """A sum of equal powers."""
    power, x = rng.randint(2, 4 + 3 * size), rng.sample(ring(p, n).gens(), rng.randint(1, n))
    return sum(rng.choice([1, -1]) * v**power for v in x) + rng.randint(-1, 1)


def big(rng, p, n, size):
    """Over Z, with big coefficients."""
    return scattered(rng, p, n, rng.randint(2, 8), 6, rng.randint(64, 200 * size))


KINDS = [sparse, sparse, sparse, dense, lacking, content, high_degree, high_power, powers, big]


class Case(NamedTuple):
    p: int
    polys: list
    description: str


def case(task, number, size):
    """One polynomial for the task "factor", or two for "gcd"."""
    rng = random.Random(f"{task} {number}")
    p, n = rng.choice(MODULI), rng.choice(VARIABLES)

    def product(count, room):
        """Of up to so many factors, and with at most `room` terms."""
        a, names = ring(p, n).constant(1), []
        for kind in rng.choices(KINDS, k=count):
            f = kind(rng, p, n, size)
            if 0 < len(a) * len(f) <= room:
                a, names = a * f, [*names, kind.__name__]
        return a, " * ".join(names) or "1"

    room = 300 * size**2
    if task == "factor":
        a, shape = product(rng.randint(1, 4), room)
        polys = [a]
    else:
        g, common = product(rng.choice([0, 1, 1, 1, 2]), room // 10)
        cofactors = [product(rng.randint(1, 2), room // len(g)) for _ in range(2)]
        polys = [g * f for f, _ in cofactors]
        shape = f"{common} in {cofactors[0][1]} and {cofactors[1][1]}"
    terms = " and ".join(str(len(f)) for f in polys)
    return Case(p, polys, f"{f'modulo {p}' if p else 'Z'}, {n} variables, {terms} terms: {shape}")
