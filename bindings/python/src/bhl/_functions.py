"""The calls, each on a context of its own, so that nothing is shared or kept."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

from ._context import Context
from ._errors import Error
from ._sparse import factor_polynomial

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import (
        Array,
        Batch,
        Element,
        Factored,
        FactoredAs,
        FactoredUnivariate,
        Field,
        ImagesZx,
        Int,
        LiftedArrays,
        LiftedLists,
        LiftedZx,
        Nested,
        Options,
        Poly,
        Polynomial,
        Polys,
        Row,
        Rows,
        Words,
    )


@overload
def lift(
    a: Nested,
    images: Polys,
    alpha: Element,
    p: Int,
    *,
    leading: Polys | None = None,
    field: Field = None,
) -> LiftedLists | None: ...
@overload
def lift(
    a: Array,
    images: Polys,
    alpha: Element,
    p: Int,
    *,
    leading: Polys | None = None,
    field: Field = None,
) -> LiftedArrays | None: ...
def lift(
    a: Any,
    images: Polys,
    alpha: Element,
    p: Int,
    *,
    leading: Polys | None = None,
    field: Field = None,
) -> Any:
    """(content, factors) of a modulo p, or None if no factors have these images: see Context.lift."""
    return Context(p, field=field).lift(a, images, alpha, leading=leading)


@overload
def lift_batch(
    a: Sequence[Polys],
    images: Batch,
    alpha: Int,
    p: Int,
    *,
    return_errors: bool = False,
    field: Field = None,
) -> list[LiftedLists | Error | None]: ...
@overload
def lift_batch(
    a: Array, images: Batch, alpha: Int, p: Int, *, return_errors: bool = False, field: Field = None
) -> list[LiftedArrays | Error | None]: ...
def lift_batch(
    a: Batch, images: Batch, alpha: Int, p: Int, *, return_errors: bool = False, field: Field = None
) -> Any:
    """What lift gives for each a[k] and images[k]: see Context.lift_batch."""
    return Context(p, field=field).lift_batch(a, images, alpha, return_errors=return_errors)


@overload
def lift_series(
    a: Nested, images: Polys, alpha: Element, p: Int, *, precision: Int, field: Field = None
) -> list[Rows]: ...
@overload
def lift_series(
    a: Array, images: Polys, alpha: Element, p: Int, *, precision: Int, field: Field = None
) -> list[Words]: ...
def lift_series(
    a: Polys, images: Polys, alpha: Element, p: Int, *, precision: Int, field: Field = None
) -> Any:
    """The images lifted to power series in y - alpha: see Context.lift_series."""
    return Context(p, field=field).lift_series(a, images, alpha, precision=precision)


@overload
def lift_mod(a: Nested, images: Polys, modulus: Poly, p: Int) -> LiftedLists | None: ...
@overload
def lift_mod(a: Array, images: Polys, modulus: Poly, p: Int) -> LiftedArrays | None: ...
def lift_mod(a: Polys, images: Polys, modulus: Poly, p: Int) -> Any:
    """As lift, with an irreducible modulus(y) in the place of y - alpha: see Context.lift_mod."""
    return Context(p).lift_mod(a, images, modulus)


@overload
def lift_series_mod(
    a: Nested, images: Polys, modulus: Poly, p: Int, *, precision: Int
) -> list[Rows]: ...
@overload
def lift_series_mod(
    a: Array, images: Polys, modulus: Poly, p: Int, *, precision: Int
) -> list[Words]: ...
def lift_series_mod(a: Polys, images: Polys, modulus: Poly, p: Int, *, precision: Int) -> Any:
    """The images lifted modulo modulus(y)^precision: see Context.lift_series_mod."""
    return Context(p).lift_series_mod(a, images, modulus, precision=precision)


@overload
def factor(a: Polynomial, **options: Unpack[Options]) -> FactoredAs[Polynomial]: ...
@overload
def factor(a: Polys, p: Int, *, field: Field = None) -> Factored: ...
def factor(a: Any, p: Int | None = None, **options: Any) -> Any:
    """(unit, [(factor, multiplicity), ...]): the irreducible factors of a nonzero polynomial.

    Alone, `a` is a polynomial of SymPy, python-flint or Sage, and so are the factors; those of
    a denominator have negative multiplicities. With p, it is the rows of a(x, y): see
    Context.factor.
    """
    if p is None:
        return factor_polynomial(a, **options)
    return Context(p, **options).factor(a)


def factor_univariate(a: Row, p: Int, *, field: Field = None) -> FactoredUnivariate:
    """(unit, [(coefficients, multiplicity), ...]): the monic irreducible factors of a(x)."""
    return Context(p, field=field).factor_univariate(a)


def lift_zx(a: Poly, images: ImagesZx, p: Int, m: Int) -> list[list[int]]:
    """The monic f_i with a = lc(a) f_1 ... f_n modulo p^m, in the order of the images."""
    return Context(p).lift_zx(a, images, m)


def lift_zx_factors(a: Poly, images: ImagesZx, p: Int) -> LiftedZx | None:
    """(c, factors) of a in Z[x], or None if none have these images: see Context.lift_zx_factors."""
    return Context(p).lift_zx_factors(a, images)


def lift_zx_roots(a: Poly, roots: Poly, p: Int, m: Int) -> list[int]:
    """The roots of a in [0, p^m) that lie above these simple roots modulo p."""
    return Context(p).lift_zx_roots(a, roots, m)


def gcd_zx(a: Poly, b: Poly) -> list[int]:
    """The gcd in Z[x], with a positive leading coefficient; zero is []."""
    # A context needs a prime, but this call ignores it.
    return Context(2).gcd_zx(a, b)
