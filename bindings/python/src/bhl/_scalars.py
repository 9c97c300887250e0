"""Numbers and lists of them, from any package. A residue is never taken for another modulus."""

import numbers
import operator
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ._errors import Error, Status

FLINT_UNIVARIATES = ("fmpz_poly", "fmpq_poly", "nmod_poly", "fmpz_mod_poly", "fq_default_poly")

# The classes of each system whose items are coefficients from degree 0 on, or rows of them.
_SEQUENCES = {
    "flint": FLINT_UNIVARIATES,
    "sage": ("list", "tuple", "Polynomial", "FreeModuleElement", "Matrix"),
    "sympy": ("list", "Tuple", "MatrixBase", "NDimArray"),
}


@lru_cache(maxsize=256)
def _ancestry(kind: type) -> tuple[str | None, frozenset[str]]:
    packages = (str(base.__module__).partition(".")[0] for base in kind.__mro__)
    system = next((package for package in packages if package in _SEQUENCES), None)
    return system, frozenset(base.__name__ for base in kind.__mro__)


def system_of(value: object) -> str | None:
    """The package that the value belongs to: "flint", "sage", "sympy", or None for any other."""
    kind: type = type(value)
    return _ancestry(kind)[0]


def is_a(value: object, *classes: str) -> bool:
    """An isinstance by name, so that no module need be imported, or even installed."""
    kind: type = type(value)
    return not _ancestry(kind)[1].isdisjoint(classes)


def ring_name(characteristic: int | None) -> str:
    return f"modulo {characteristic}" if characteristic else "over Z or Q"


def _representative(value: Any) -> tuple[int, int]:
    """An integer that the value stands for, and its modulus, which is 0 in Z."""
    system = system_of(value)
    if system == "flint" and is_a(value, "nmod", "fmpz_mod"):
        # An fmpz_mod does not tell its modulus, but -1 is stored as the modulus less one.
        return int(value), int(value * 0 - 1) + 1
    if system == "sympy" and is_a(value, "ModularInteger"):
        return int(value.val), int(value.mod)
    if system == "sage":
        if not (is_a(value, "Expression") or is_a(value, "Element") and value.parent().is_exact()):
            raise TypeError(f"expected an integer or a residue, not a {type(value).__name__}")
        return operator.index(value), int(value.parent().characteristic())
    return operator.index(value), 0


def integer(value: Any, p: int | None) -> int:
    """An integer, or the representative of a residue that has a value modulo p."""
    if type(value) is int:
        return value
    number, modulus = _representative(value)
    if modulus and (p is None or modulus % p):
        raise Error(
            Status.ARGUMENT, f"{number} is a residue modulo {modulus}, in a call {ring_name(p)}"
        )
    return number


def listed(values: Iterable[Any]) -> list[Any]:
    """The items in order. Series, Laurent polynomials and dicts have items that would mislead."""
    system = system_of(values)
    if isinstance(values, Mapping | Set) or (system and not is_a(values, *_SEQUENCES[system])):
        raise TypeError(f"expected a list of coefficients, not a {type(values).__name__}")
    return list(values)


def integers(values: Iterable[Any], p: int | None) -> list[int]:
    items = listed(values)
    # A list of plain integers is judged by its types, which is far faster than item by item.
    ancestries = map(_ancestry, set(map(type, items)))
    if all(system is None or names & {"Integer", "fmpz"} for system, names in ancestries):
        return list(map(operator.index, items))
    return [integer(item, p) for item in items]


def is_rational(value: object) -> bool:
    return isinstance(value, numbers.Rational) or is_a(value, "fmpz", "fmpq", "PythonMPQ")


def check_denominator(denominator: int, p: int) -> None:
    if denominator % p == 0:
        raise Error(Status.ARGUMENT, f"a denominator is zero modulo {p}")


def quotient_modulo(numerator: int, denominator: int, p: int) -> int:
    check_denominator(denominator, p)
    return numerator * pow(denominator, -1, p) % p


def constant(value: Any, p: int | None) -> int | Fraction:
    """A number that stands among polynomials, as an integer if it is one or if there is a p."""
    if not is_rational(value):
        try:
            return integer(value, p)
        except TypeError:
            kind = type(value).__name__
            raise TypeError(f"expected a polynomial or an exact number, not a {kind}") from None
    # In Sage the two parts are methods.
    n, d = (int(k() if callable(k) else k) for k in (value.numerator, value.denominator))
    return quotient_modulo(n, d, p) if p else n if d == 1 else Fraction(n, d)
