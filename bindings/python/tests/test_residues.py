"""Residues of other packages are taken modulo their own prime, and refused elsewhere."""

from fractions import Fraction

import bhl
import flint
import pytest
import sympy

RESIDUES = [flint.nmod, lambda n, p: flint.fmpz_mod_ctx(p)(n), lambda n, p: sympy.GF(p)(n)]

# Each call has the residue 6 in one place.
CALLS_MODULO_7 = [
    lambda c: bhl.factor([[c, 0, 1]], 7),
    lambda c: bhl.factor([[[c, 1], 1]], 7, field=[1, 0, 1]),
    lambda c: bhl.factor_univariate([c, 0, 1], 7),
    lambda c: bhl.lift([[6, 1]], [[c, 1]], 0, 7),
    lambda c: bhl.lift([[0, 1], [1]], [[6, 1]], c, 7),
    lambda c: bhl.lift_batch([[[0, 1], [1]]], [[[6, 1]]], c, 7),
    lambda c: bhl.lift([[0, 6]], [[0, 1]], 0, 7, leading=[[c]]),
    lambda c: bhl.lift_mod([[0, 1]], [[0, 1]], [c, 1], 7),
    lambda c: bhl.lift_zx([-1, 1], [[c, 1]], 7, 2),
    lambda c: bhl.lift_zx_roots([1, 1], [c], 7, 2),
    lambda c: bhl.factor_terms({(2,): 1, (0,): c}, 7),
    lambda c: bhl.factor_determinant([[{(2,): 1, (0,): c}]], 7),
    lambda c: bhl.factor_determinant([[flint.nmod_poly([0, 1], 7), c], [1, 1]]),
]


@pytest.mark.parametrize("residue", RESIDUES)
@pytest.mark.parametrize("call", CALLS_MODULO_7)
def test_the_modulus_must_be_that_of_the_call(call, residue):
    assert call(residue(6, 7)) == call(6)
    with pytest.raises(bhl.Error, match="modulo 11, in a call modulo 7"):
        call(residue(6, 11))


@pytest.mark.parametrize("residue", RESIDUES)
def test_a_residue_is_no_integer(residue):
    c = residue(6, 7)
    for call in (
        lambda: bhl.gcd_zx([c, 1], [1]),
        lambda: bhl.lift_zx([c, 1], [[6, 1]], 7, 2),
        lambda: bhl.factor_terms({(1,): c}),
        lambda: bhl.factor_determinant([[sympy.Symbol("x"), c], [1, 1]]),
    ):
        with pytest.raises(bhl.Error, match="modulo 7, in a call over Z"):
            call()


@pytest.mark.parametrize("residue", RESIDUES)
@pytest.mark.parametrize("p", [None, 2**61 - 1])
def test_a_black_box_may_return_residues(residue, p):
    found = bhl.factor_black_box(lambda v, prime: residue(v[0] + 2, prime) ** 2, 1, 2, p)
    assert found == (1, [({(1,): 1, (0,): 2}, 2)])
    with pytest.raises(bhl.Error, match="residue modulo 7"):
        bhl.factor_black_box(lambda v, _: residue(v[0], 7), 1, 1, p)


@pytest.mark.parametrize("a", [flint.fmpz_series([1, 1], prec=2), {1: 5, 2: 5}, {1, 2}])
def test_what_is_no_list_of_coefficients_is_refused(a):
    for call in lambda: bhl.gcd_zx(a, [1]), lambda: bhl.factor_univariate(a, 7):
        with pytest.raises(TypeError, match="list of coefficients"):
            call()


def test_flint_matrices_have_one_ring():
    t, t5, t7 = flint.fmpz_poly([0, 1]), flint.nmod_poly([0, 1], 5), flint.nmod_poly([0, 1], 7)
    for first, second in (t5, t7), (t, t7), (t7, t):
        with pytest.raises(bhl.Error, match="different rings"):
            bhl.factor_determinant([[first, 1], [1, second]])
    half = flint.fmpq_poly([0, 1], 2)
    assert bhl.factor_determinant([[t, Fraction(1, 2)], [0, half]]) == (flint.fmpq(1, 2), [(t, 2)])
    assert bhl.factor_determinant([[t, 1], [1, half]], p=7) == (4, [(t7 + 3, 1), (t7 + 4, 1)])
    [u] = flint.fmpz_mpoly_ctx.get(("u",)).gens()
    [u7] = flint.nmod_mpoly_ctx.get(("u",), modulus=7).gens()
    assert bhl.factor_determinant([[u, 2], [1, u]], p=7) == (1, [(u7 + 3, 1), (u7 + 4, 1)])
