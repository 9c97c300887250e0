"""Polynomials in many variables, to and from libbhl. The modulus 0 stands for the integers."""

import functools
import math

import flint
import peer
from library import Context, words

context = functools.cache(lambda p: Context(p or 2))


def ring(p, variables):
    names = [f"x{i}" for i in range(variables)]
    return flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpz_mpoly_ctx.get(names)


def coefficient(rng, p, bits=3):
    return rng.randrange(1, p) if p else rng.choice([-1, 1]) * rng.randint(1, 2**bits)


def scattered(rng, p, variables, terms, degree, bits=3):
    """Up to so many terms, of any total degree up to this."""
    picks = (rng.choices(range(variables), k=rng.randint(0, degree)) for _ in range(terms))
    monomials = (tuple(map(pick.count, range(variables))) for pick in picks)
    return ring(p, variables).from_dict({at: coefficient(rng, p, bits) for at in monomials})


def arguments(p, polys):
    """The coefficients, their limbs over Z, and the exponents, of all the terms."""
    values = [int(c) for f in polys for c in f.coeffs()]
    exponents = words([int(e) for f in polys for at in f.monoms() for e in at])
    if p:
        return words(values), exponents
    limbs = (max(map(abs, values), default=0).bit_length() + 63) // 64
    data = b"".join((abs(c) << 64 | (c < 0)).to_bytes(8 + 8 * limbs, "little") for c in values)
    return words(memoryview(data).cast("Q")), limbs, exponents


def kept(own, index, variables, width=1):
    """One factor: its monomials, the words of each coefficient, and its multiplicity."""
    terms, limbs, power = words([0]), words([0]), words([0])
    own.call("bhl_get_factor_size", index, terms, limbs, power)
    width += limbs[0]
    values, exponents = words([0] * terms[0] * width), words([0] * terms[0] * variables)
    own.call("bhl_get_factor", index, values, len(values), exponents, len(exponents))
    monomials = [tuple(exponents[t * variables : (t + 1) * variables]) for t in range(terms[0])]
    assert monomials == sorted(set(monomials), reverse=True)
    return (
        monomials,
        [tuple(values[t * width : (t + 1) * width]) for t in range(terms[0])],
        power[0],
    )


def named(p, name):
    return name if p else name + "_z"


def polynomial(p, variables, monomials, values):
    def number(c):
        return c[0] if p else (1, -1)[c[0]] * sum(limb << 64 * k for k, limb in enumerate(c[1:]))

    a = ring(p, variables).from_dict(dict(zip(monomials, map(number, values), strict=True)))
    assert len(a) == len(monomials), "a coefficient is zero"
    return a


def by_terms(factor):
    monomials, values, _ = factor
    return len(monomials), monomials, len(values[0]), values


def factored(p, variables, name, *passed, order=by_terms):
    count = words([0])
    context(p).call(named(p, name), *passed, count)
    return kept_factors(p, variables, count[0], order)


def kept_factors(p, variables, count, order=by_terms):
    """The constant, and the factors with their multiplicities, which are checked to be in order."""
    found = [kept(context(p), index, variables) for index in range(count + 1)]
    assert found[:-1] == sorted(found[:-1], key=order)
    polys = [(polynomial(p, variables, at, values), power) for at, values, power in found]
    return polys[-1][0], polys[:-1]


def sparse_arguments(p, a):
    return *arguments(p, [a]), len(a), a.context().nvars()


def sparse(p, a):
    return factored(p, a.context().nvars(), "bhl_factor_sparse", *sparse_arguments(p, a))


def square_free(p, a):
    n, passed = a.context().nvars(), sparse_arguments(p, a)
    return factored(p, n, "bhl_square_free_sparse", *passed, order=lambda part: part[2])


def gcd_arguments(p, polys):
    lengths = words([len(f) for f in polys])
    return *arguments(p, polys), lengths, len(polys), polys[0].context().nvars()


def gcd(p, polys):
    context(p).call(named(p, "bhl_gcd_sparse"), *gcd_arguments(p, polys))
    return kept_gcd(p, polys)


def kept_gcd(p, polys):
    """The gcd, and then the cofactors."""
    n = polys[0].context().nvars()
    return [polynomial(p, n, *kept(context(p), index, n)[:2]) for index in range(1 + len(polys))]


def check_gcd(result, polys, truth=None):
    """Against FLINT, unless the gcd is known."""
    divisor, *cofactors = result
    if truth is None:
        truth = functools.reduce(lambda g, f: g.gcd(f), polys, 0 * polys[0])
    assert divisor == truth and [divisor * f for f in cofactors] == list(polys), polys


def as_text(factors):
    return sorted((str(f), e) for f, e in factors)


def check(result, a, truth=None):
    """Against FLINT, unless the factors are known."""
    constant, factors = result
    assert constant.is_constant() and math.prod((f**e for f, e in factors), start=constant) == a, a
    truth = peer.factor(a) if truth is None else truth
    assert as_text(factors) == as_text(truth), a
