"""SymPy's expressions, Polys, and elements of its rings and fields of fractions."""

import sys
from fractions import Fraction
from typing import Any

from . import _rings, _sympy_generators
from ._rings import Coefficients, Ring, Terms, unsupported
from ._scalars import constant, is_a, system_of


def _coefficients(domain: Any) -> Coefficients:
    if domain.is_ZZ:
        return Coefficients(domain)
    if domain.is_QQ:
        return _rings.rationals(domain, lambda c: (domain.numer(c), domain.denom(c)))
    if domain.is_FiniteField:
        return Coefficients(domain, int, int(domain.characteristic()))
    raise unsupported(f"one over {domain}")


def _items(terms: dict[Any, Any]) -> Terms:
    return terms.values(), terms.keys()


def _expression(f: Any, p: int | None) -> Any:
    """A number of any package as SymPy's, and the rest as it is. No text is ever parsed."""
    if system_of(f) == "sympy" and is_a(f, "Basic"):
        return f
    number = Fraction(constant(f, p))
    return sys.modules["sympy"].Rational(number.numerator, number.denominator)


def _split(f: Any, p: int | None) -> tuple[Any, Any]:
    """The numerator and denominator of an expression. Modulo p, no coefficient is a fraction."""
    f = _expression(f, p)
    if _sympy_generators.find([f])[1]:
        numerator, denominator = f.as_numer_denom()
        return numerator, denominator
    if p:
        return f.replace(
            lambda c: c.is_Rational and c.q > 1, lambda c: _expression(constant(c, p), p)
        ), None
    return f, None


def _expression_ring(expressions: list[Any]) -> Ring:
    parts = {f: _split(f, None) for f in expressions}
    polynomials = [part for pair in parts.values() for part in pair if part is not None]
    ring, elements = sys.modules["sympy"].sring(polynomials, field=len(polynomials) > len(parts))
    converted = dict(zip(polynomials, elements, strict=True))
    result = Ring(
        _coefficients(ring.domain),
        lambda f: _items(converted[f]),
        lambda terms: ring.from_dict(terms).as_expr(),
        # An expression has no modulus, so residues are written as integers.
        lambda p: result._replace(coefficients=Coefficients(ring.domain, p=p)),
        ring.domain.to_sympy,
        lambda f: parts[_expression(f, None)],
    )
    return result


def _poly_ring(gens: tuple[Any, ...], domain: Any) -> Ring:
    sympy, coefficients = sys.modules["sympy"], _coefficients(domain)
    return Ring(
        coefficients,
        lambda f: _items(sympy.Poly(f, *gens, domain=domain).as_dict(native=True)),
        lambda terms: sympy.Poly.from_dict(terms, *gens, domain=domain),
        lambda p: _poly_ring(gens, sympy.GF(p)),
        domain.to_sympy,
        lambda f: (f, None) if is_a(f, "Poly") else _split(f, coefficients.p),
    )


def _sparse_ring(ring: Any) -> Ring:
    coefficients = _coefficients(ring.domain)

    def terms(f: Any) -> Terms:
        try:
            return _items(ring(f))
        except ValueError:
            raise _rings.different_rings(ring.to_domain(), f"that of {f}") from None

    return Ring(
        coefficients,
        terms,
        ring.from_dict,
        lambda p: _sparse_ring(ring.clone(domain=sys.modules["sympy"].GF(p))),
        split=lambda f: (f, None) if is_a(f, "PolyElement") else _split(f, coefficients.p),
        leading=lambda monomials: max(monomials, key=ring.order),
    )


def _fraction_field(field: Any) -> Ring:
    ring = field.ring.clone(domain=field.domain.get_field())
    polynomials = _sparse_ring(ring)

    def split(f: Any) -> tuple[Any, Any]:
        if is_a(f, "PolyElement"):
            return f.set_ring(ring), None
        if not is_a(f, "FracElement"):
            return polynomials.split(f)
        n, d = f.numer.set_ring(ring), f.denom.set_ring(ring)
        return (n.quo_ground(d.LC), None) if d.is_ground else (n, d)

    return polynomials._replace(
        polynomial=lambda terms: field.raw_new(ring.from_dict(terms).set_ring(field.ring)),
        modulo=lambda p: _fraction_field(ring.clone(domain=sys.modules["sympy"].GF(p)).to_field()),
        split=split,
        is_fraction_field=True,
    )


def ring_of(entries: list[Any]) -> Ring:
    sympy = sys.modules["sympy"]
    polys = [f for f in entries if is_a(f, "Poly")]
    fields = [f.field for f in entries if is_a(f, "FracElement")]
    rings = {f.ring for f in entries if is_a(f, "PolyElement")} | {k.ring for k in fields}
    domains = {f.domain for f in [*polys, *rings]}
    p = _rings.common_characteristic(_coefficients(domain).p for domain in domains)
    others = [f for f in entries if not is_a(f, "Poly", "PolyElement", "FracElement")]
    expressions = [_expression(f, p) for f in others]
    declared = [g for f in polys for g in f.gens] + [g for ring in rings for g in ring.symbols]
    _sympy_generators.check(declared + _sympy_generators.find(expressions)[0])
    if rings:
        ring, *rest = rings
        if rest or polys:
            other = rest[0].to_domain() if rest else "that of a Poly"
            raise _rings.different_rings(ring.to_domain(), other)
        return _fraction_field(fields[0]) if fields else _sparse_ring(ring)
    if not polys:
        return _expression_ring(expressions)
    added = sympy.sring(expressions)[0]
    domain = (
        polys[0].domain if p else sympy.QQ if sympy.QQ in {added.domain, *domains} else sympy.ZZ
    )
    return _poly_ring(tuple(dict.fromkeys([*declared, *added.symbols])), domain)


def rows_of_domain_matrix(matrix: Any) -> list[list[Any]]:
    if matrix.domain.is_FiniteField:
        # As constants of a ring of polynomials, the entries keep their modulus.
        ring = matrix.domain[sys.modules["sympy"].Dummy()].ring
        return [list(map(ring.ground_new, row)) for row in matrix.to_list()]
    is_composite = matrix.domain.is_Composite
    return list(matrix.to_list() if is_composite else matrix.to_Matrix().tolist())
