"""Gcds and square-free parts in many variables against FLINT, mostly on small and awkward input."""

import itertools
import math
import random

import peer
import pytest
from library import SCALE, TOO_LARGE, ZERO, field, words
from many import (
    check,
    check_gcd,
    coefficient,
    context,
    gcd,
    gcd_arguments,
    kept,
    named,
    ring,
    scattered,
    sparse_arguments,
    square_free,
)
from peer_fq import text
from test_sparse import (
    FIELDS,
    KINDS,
    MODULI,
    arguments_over_fq,
    every_polynomial,
    factored_over_fq,
    product_over_fq,
    small,
    substituted,
)

MAX_DEGREE = 2**21 - 1


def awkward(rng, p, n):
    """A small factor, which is not zero."""
    options = [
        lambda: scattered(rng, p, n, 1, 0, rng.choice([3, 200])),
        lambda: scattered(rng, p, n, 1, 5),
        lambda: scattered(rng, p, n, 3, 3, 200),
        lambda: substituted(rng, p, n, lambda x: rng.choice([x, x**0])),
        lambda: small(rng, p, n, 3, 2) ** rng.choice([2, 3, min(p, 7) or 4]),
        lambda: small(rng, p, n),
        lambda: small(rng, p, n, 7, 5),
    ]
    return rng.choice(options)() or ring(p, n).constant(1)


def mixed_powers(rng, p, n):
    """One to five products of the same factors, so that the gcd shares some with the cofactors."""
    factors = [awkward(rng, p, n) for _ in range(rng.randint(1, 3))]
    count = rng.randint(1, 5)
    return [math.prod(f ** rng.choice([0, 1, 1, 2]) for f in factors) for _ in range(count)]


def planted(rng, p, n):
    g = rng.choice(KINDS)(rng, p, n)
    return [g * awkward(rng, p, n) for _ in range(rng.choice([2, 2, 3]))]


def unrelated(rng, p, n):
    return [awkward(rng, p, n) for _ in range(rng.randint(1, 5))]


def with_zeros(rng, p, n):
    return [f * rng.randint(0, 1) for f in mixed_powers(rng, p, n)]


def own_variables(rng, p, n):
    """The gcd lacks variables, and each cofactor lacks others."""
    lacking = lambda: substituted(rng, p, n, lambda x: rng.choice([x, x**0]))  # noqa: E731
    g = lacking()
    return [g * lacking() * lacking() for _ in range(rng.randint(2, 4))]


def twin_cofactors(rng, p, n):
    """They meet at every point of a small field, or over Z modulo many primes."""
    g, f, x = awkward(rng, p, n), small(rng, p, n), rng.choice(ring(p, n).gens())
    gap = x ** min(p, 7) - x if p else math.factorial(40) * (2**31 - 1) * (2**62 - 57)
    return [g * f, g * (f + gap * small(rng, p, n, 2, 1))]


def shared_leading_coefficient(rng, p, n):
    x, lead = rng.choice(ring(p, n).gens()), awkward(rng, p, n)
    g, *cofactors = (lead * x**4 + small(rng, p, n) for _ in range(3))
    return [g * f for f in cofactors]


def tied_leaders(rng, p, n):
    """Only a variable of high degree tells the highest terms apart."""
    x = ring(p, n).gen(n - 1)
    part = lambda: small(rng, p, n, 3, 2) * (x ** rng.randint(200, 210) + rng.randint(1, 3))  # noqa: E731
    g, *cofactors = (part() + rng.choice([0, 1, 1]) * small(rng, p, n, 2, 1) for _ in range(3))
    return [g * f ** rng.choice([0, 1, 1, 1]) for f in cofactors]


def dense_planes(rng, p, n):
    g, f, h = (scattered(rng, p, min(n, 2), 30, rng.randint(1, 6), 70) for _ in range(3))
    y = g.context().gen(min(n, 2) - 1)
    return [g * f * rng.choice([1, 1, g, y + 1]), g * h * rng.choice([1, 1, g, y + 1])]


SHAPES = [mixed_powers, planted, unrelated, with_zeros, own_variables, twin_cofactors]
SHAPES += [shared_leading_coefficient, tied_leaders, dense_planes]


def check_parts(p, a):
    check(square_free(p, a), a, peer.square_free(a))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("p", MODULI)
def test_gcds(p, shape):
    rng = random.Random(f"{p} {shape.__name__}")
    for _ in range((40 if p else 120) * SCALE):
        if any(polys := shape(rng, p, rng.choice([1, 2, 3, 3, 4, 6]))):
            check_gcd(gcd(p, polys), polys)


@pytest.mark.parametrize("p", MODULI)
def test_square_free_parts(p):
    rng = random.Random(p)
    for kind in KINDS * (12 if p else 36) * SCALE:
        n = rng.choice([1, 2, 3, 3, 4])
        if a := kind(rng, p, n) * awkward(rng, p, n) ** rng.randint(0, 2):
            check_parts(p, a)


@pytest.mark.parametrize("p", [0, 2, 3, 5, 101])
def test_multiplicities_around_powers_of_p(p):
    x, y, z = ring(p, 3).gens()
    q = p or 4
    factors = [x * y + 1, x + z, x**q + y]
    powers = [1, q - 1, q, q + 1, 2 * q, q * q] if q < 100 else [1, q]
    for chosen in itertools.product(powers, repeat=3):
        parts = {
            e: math.prod(f for f, k in zip(factors, chosen, strict=True) if k == e) for e in chosen
        }
        a = math.prod(f**e for e, f in parts.items())
        if len(a) < 500:
            check(square_free(p, a), a, [(f, e) for e, f in parts.items()])


@pytest.mark.parametrize(("p", "degrees"), [(2, (2, 1)), (3, (1, 1)), (0, (1, 1))])
def test_all_tiny_pairs(p, degrees):
    for pair in itertools.combinations_with_replacement(every_polynomial(p, degrees), 2):
        if any(pair):
            check_gcd(gcd(p, pair), pair)


@pytest.mark.parametrize(("p", "degrees"), [(2, (2, 2)), (2, (4, 1)), (3, (2, 1)), (0, (2, 1))])
def test_parts_of_all_tiny_polynomials(p, degrees):
    for a in every_polynomial(p, degrees)[1:]:
        check_parts(p, a)


class Untidy:
    """A polynomial as shuffled terms, of which some repeat, cancel or are zero."""

    def __init__(self, rng, p, a):
        self.context, n = a.context, a.context().nvars()
        extra = scattered(rng, p, n, 4, 4, 70) + coefficient(rng, p) * a
        self.terms = [*(a - extra).terms(), *extra.terms(), ((9,) * n, 0)]
        rng.shuffle(self.terms)

    def __len__(self):
        return len(self.terms)

    def monoms(self):
        return [at for at, _ in self.terms]

    def coeffs(self):
        return [c for _, c in self.terms]


@pytest.mark.parametrize("p", MODULI)
def test_unsorted_and_repeated_terms(p):
    rng = random.Random(p)
    for _ in range(15 * SCALE):
        if any(polys := with_zeros(rng, p, rng.randint(1, 4))):
            check_gcd(gcd(p, [Untidy(rng, p, f) for f in polys]), polys)
            a = max(polys, key=len)
            assert square_free(p, Untidy(rng, p, a)) == square_free(p, a)


@pytest.mark.parametrize("p", [0, 2, 3, 2**64 - 59])
def test_huge_exponents(p):
    rng, n = random.Random(p), 3
    for _ in range(10 * SCALE):
        # Powers of the variables keep the gcd, and the parts unless p divides them.
        polys = mixed_powers(rng, p, n)
        top = MAX_DEGREE // (1 + max(int(f.total_degree()) for f in polys))
        x = ring(p, n).gens()
        images = [v ** (6 * rng.randrange(top // 6) + 1) for v in x]
        shift = math.prod(v ** rng.randrange(top) for v in x)
        huge = [f.compose(*images) * shift for f in polys]
        check_gcd(gcd(p, huge), huge, gcd(p, polys)[0].compose(*images) * shift)
        a = polys[0] / polys[0].term_content()
        parts = [(f.compose(*images), e) for f, e in peer.square_free(a)]
        check(square_free(p, a.compose(*images)), a.compose(*images), parts)


@pytest.mark.parametrize("p", [0, 2, 2**64 - 59])
def test_the_highest_degree(p):
    x, y, z = ring(p, 3).gens()
    g = x ** (MAX_DEGREE - 1) * y + z + 1
    polys = [g * (x + y + 1), g * (x + z)]
    check_gcd(gcd(p, polys), polys, g)
    check(square_free(p, a := g * (y + z) ** 2), a, [(g, 1), (y + z, 2)])


@pytest.mark.parametrize("p", [0, 2, 32003, 2**62 - 57])
@pytest.mark.parametrize(
    ("n", "common", "own"), [(6, 40, 40), (100, 8, 8), (5, 3, 500), (5, 500, 3)]
)
def test_larger_gcds(p, n, common, own):
    rng = random.Random(n)
    g, *cofactors = (scattered(rng, p, n, terms, 12, 90) for terms in (common, own, own))
    polys = [g * f for f in cofactors]
    check_gcd(gcd(p, polys), polys)


def test_no_variables():
    for p, values, truth in [(0, [-12, 0, 18], [6, -2, 0, 3]), (7, [0, 3, 5], [1, 0, 3, 5])]:
        constants = [ring(p, 0).constant(value) for value in values]
        assert gcd(p, constants) == truth
        assert square_free(p, constants[2]) == (values[2], [])


@pytest.mark.parametrize(("p", "degree"), FIELDS)
def test_extension_fields(p, degree):
    rng, (own, space) = random.Random(p * degree), field(p, degree, "uvw")
    for _ in range(30 * SCALE):
        g, *cofactors = (product_over_fq(rng, p, degree, 1) for _ in range(rng.randint(2, 4)))
        sources = [f"{g}*{f}*{rng.choice(['0', '1', '1', 'u', cofactors[0]])}" for f in cofactors]
        polys = [space.expand(source) for source in sources]
        if any(polys):
            lengths = words([len(f) for f in polys])
            own.call("bhl_gcd_sparse", *arguments_over_fq(polys), lengths, len(polys), 3)
            found = (kept(own, index, 3, degree)[:2] for index in range(1 + len(polys)))
            divisor, *rest = (dict(zip(*terms, strict=True)) for terms in found)
            assert divisor == space.gcd(sources), sources
            products = [f"{text(divisor, 'uvw')}*{text(f, 'uvw')}" for f in rest]
            assert list(map(space.expand, products)) == polys, sources
        if polys[0]:
            parts = factored_over_fq(own, "bhl_square_free_sparse", degree, polys[0])
            assert parts == space.square_free(sources[0]), sources[0]


@pytest.mark.parametrize("p", [0, 7])
def test_bad_input(p):
    x, y = ring(p, 2).gens()
    cancelling = Untidy(random.Random(1), p, 0 * x)
    for a, status, cause in [
        (0 * x, ZERO, "zero"),
        (cancelling, ZERO, "zero"),
        (x + y ** (MAX_DEGREE + 1), TOO_LARGE, f"an exponent = {MAX_DEGREE + 1}"),
    ]:
        for name, *passed in [
            ("bhl_gcd_sparse", *gcd_arguments(p, [0 * x, a])),
            ("bhl_square_free_sparse", *sparse_arguments(p, a), words([0])),
        ]:
            got, message = context(p).attempt(named(p, name), *passed)
            assert got == status and cause in message
