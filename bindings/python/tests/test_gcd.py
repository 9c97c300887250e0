"""Gcds, cofactors, cancelling and square-free parts, against SymPy's and python-flint's own."""

import itertools

import bhl
import flint
import pytest
import sympy
from sympy import GF, QQ, ZZ, Poly, Rational
from sympy.abc import x, y, z


def samples(x, y, c):
    """The common factor's leading term depends on the order of the monomials."""
    common = 2 * x - 3 * y**2 + c
    return [x * 0, x * 0 + 6, -4 * x * y, common * (x + c) * 6, c * common**2 * y * -4, y**2 + 1]


def pairs(polynomials):
    return itertools.product(polynomials, repeat=2)


def flint_rings():
    names = ("x", "y")
    for order in ("lex", "degrevlex"):
        yield *flint.fmpz_mpoly_ctx.get(names, order).gens(), 2**70
        yield *flint.fmpq_mpoly_ctx.get(names, order).gens(), flint.fmpq(-2, 3)
        yield *flint.nmod_mpoly_ctx.get(names, modulus=7, ordering=order).gens(), 5
        yield *flint.fmpz_mod_mpoly_ctx.get(names, modulus=2**61 - 1, ordering=order).gens(), 5
    field = flint.fq_default_ctx(7, 2)
    for t, c in (
        (flint.fmpz_poly([0, 1]), 5),
        (flint.fmpq_poly([0, 1]), flint.fmpq(1, 3)),
        (flint.nmod_poly([0, 1], 2), 1),
        (flint.fq_default_poly_ctx(field).gen(), field.gen()),
    ):
        yield t, t + 1, c


@pytest.mark.parametrize("ring", list(flint_rings()), ids=lambda ring: type(ring[0]).__name__)
def test_against_flint(ring):
    polynomials = samples(*ring)
    for f, g in pairs(polynomials):
        h, a, b = bhl.cofactors(f, g)
        assert type(h) is type(a) is type(f)
        assert (h, h * a, h * b) == (f.gcd(g), f, g)
        if g != 0:
            n, d = bhl.cancel(f, g)
            assert n * g == d * f and n.gcd(d) == 1
    assert bhl.gcd(*polynomials[2:5]) == polynomials[2].gcd(polynomials[3]).gcd(polynomials[4])


@pytest.mark.parametrize("c", [5, Rational(-2, 3)])
def test_expressions(c):
    for f, g in pairs([*samples(x, y, c), c * z * (x + c), sympy.S(c) / 7]):
        if g != 0:
            assert bhl.cofactors(f, g) == sympy.cofactors(f, g)
            assert bhl.cancel(f / g) == sympy.cancel(f / g)
    assert bhl.cancel(1 / (x + 1) + c / (x**2 - 1)) == sympy.cancel(1 / (x + 1) + c / (x**2 - 1))


@pytest.mark.parametrize(("domain", "c"), [(ZZ, 5), (QQ, Rational(-2, 3)), (GF(7), 5)], ids=str)
def test_polys_and_rings(domain, c):
    ring = sympy.ring([x, y], domain)[0]
    for f, g in pairs([Poly(f, x, y, domain=domain) for f in samples(x, y, c)]):
        assert bhl.cofactors(f, g) == f.cofactors(g)
        a, b = ring(f.as_expr()), ring(g.as_expr())
        assert bhl.gcd(a, b) == ring(f.gcd(g).as_expr())
        if b:
            n, d = a.cancel(b)
            # SymPy leaves a unit in both parts over a finite field.
            unit = d.LC if domain.is_FiniteField else 1
            assert bhl.cancel(a, b) == (n.quo_ground(unit), d.quo_ground(unit))


def test_the_order_of_a_ring_and_its_fractions():
    ring, u, v = sympy.ring("u, v", ZZ, "grlex")
    assert bhl.gcd(u - v**2) == v**2 - u
    field = ring.to_field()
    assert bhl.cancel(field.raw_new(u**2 - v**2, 2 * u + 2 * v)) == field(u - v) / 2
    with pytest.raises(TypeError, match="field of fractions"):
        bhl.gcd(field(u), field(v))


def test_different_variables_and_numbers():
    f, g = Poly(x**2 - 1, x), Poly((x + 1) * y, y, x)
    assert bhl.gcd(f, g) == Poly(x + 1, x, y)
    assert bhl.cofactors(6 * x, 4, 0) == (2, 3 * x, 2, 0)
    assert bhl.cofactors(sympy.S(0), 0) == (0, 0, 0)


def test_refusals():
    for arguments in ((), (4, 6), (x, "x"), (x, 1 / x), (x, 0.5 * x)):
        with pytest.raises(TypeError):
            bhl.gcd(*arguments)
    with pytest.raises(TypeError, match="quotient"):
        bhl.square_free(1 / x)
    with pytest.raises(bhl.Error, match="different rings"):
        bhl.gcd(Poly(x, modulus=5), Poly(x, modulus=7))
    for f in (x, flint.nmod_poly([0], 7)):
        with pytest.raises(bhl.Error, match="denominator is zero"):
            bhl.cancel(f, 0)


def test_square_free():
    f = -((x + 1) ** 2) * y**2 * (2 * x + y) / 3
    assert bhl.square_free(f) == (Rational(-1, 3), [(2 * x + y, 1), (x * y + y, 2)])
    u, v = flint.nmod_mpoly_ctx.get(("u", "v"), modulus=3).gens()
    assert bhl.square_free(2 * (u**3 + v**3) * u * v) == (2, [(u * v, 1), (u + v, 3)])
