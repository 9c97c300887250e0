"""The calls, on a context that is kept between them."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from math import prod
from typing import TYPE_CHECKING, Any, overload

from . import _inputs, _integers, _library
from ._errors import Error, Status
from ._handle import Handle
from ._inputs import Cell, Point, Problem, address, word
from ._integers import Integers, Polynomial, limbs_for
from ._library import NO_LIFT, OK, describe, lib
from ._outputs import Factorization, Factors, Table

if TYPE_CHECKING:
    from ._types import (
        Array,
        Batch,
        Element,
        Factored,
        FactoredUnivariate,
        Field,
        ImagesZx,
        Int,
        LiftedArrays,
        LiftedLists,
        LiftedZx,
        Method,
        Nested,
        Poly,
        Polys,
        Row,
        Rows,
        Words,
    )


class Context:
    """A prime below 2^64, the options, and working memory that later calls use again.

    Threads may share a Context; their calls then run one at a time. `threads` is the most that one
    call uses. `memory_limit` caps the working memory in bytes, unless it is 0.

    `field` selects F_q = Z_p[z]/(m), by the coefficients of m, or by its degree for the library to
    choose m. Every coefficient is then a list: its coefficients of z^0, z^1 and so on.
    """

    def __init__(
        self,
        p: Int,
        *,
        field: Field = None,
        method: Method = "auto",
        threads: Int = 1,
        memory_limit: Int = 0,
    ) -> None:
        if method not in _library.METHODS:
            raise Error(Status.ARGUMENT, f"method must be one of {', '.join(_library.METHODS)}")
        self._p = word("p", p)
        self._handle = Handle(self._p)
        # The degrees of the series that the library keeps, and whether it came from an array.
        self._series: tuple[Sequence[int], bool] | None = None
        for option, value, default in (
            (_library.OPTION_METHOD, _library.METHODS[method], 0),
            (_library.OPTION_THREADS, word("threads", threads), 1),
            (_library.OPTION_MEMORY_LIMIT, word("memory_limit", memory_limit), 0),
        ):
            if value != default:
                self._handle.call(lib.bhl_set_option, option, value)
        self._cell: Cell = () if field is None else (self._set_field(field),)

    def _set_field(self, field: Any) -> int:
        if _inputs.is_number(field):
            degree = word("field", field)
            self._handle.call(lib.bhl_set_field, None, degree)
            return degree
        modulus = _inputs.modulus("field", field, self._p)
        self._handle.call(lib.bhl_set_field, address(modulus), len(modulus) - 1)
        return len(modulus) - 1

    @property
    def field(self) -> list[int] | None:
        """The monic modulus of F_q, or None if no field was selected."""
        if not self._cell:
            return None
        modulus = _inputs.zeros("field", self._cell[0] + 1)
        self._handle.call(lib.bhl_get_field, address(modulus), len(modulus), None)
        return modulus.tolist()

    @property
    def p(self) -> int:
        return self._p

    @property
    def kernel(self) -> str:
        """The family of kernels in use: "avx512", "avx512f", "avx2", "neon" or "portable"."""
        return self._handle.kernel

    def release_memory(self) -> None:
        """Gives back the working memory and forgets the series. The context stays usable."""
        with self._handle.lock:
            self._handle.call(lib.bhl_release_memory)
            self._series = None

    @overload
    def lift(
        self, a: Nested, images: Polys, alpha: Element, *, leading: Polys | None = None
    ) -> LiftedLists | None: ...
    @overload
    def lift(
        self, a: Array, images: Polys, alpha: Element, *, leading: Polys | None = None
    ) -> LiftedArrays | None: ...
    def lift(self, a: Polys, images: Polys, alpha: Element, *, leading: Polys | None = None) -> Any:
        """(c, [f_1, ..., f_n]) with a = c(y) f_1 ... f_n and f_i(x, alpha) = images[i], or None.

        `leading` gives each factor's leading coefficient in x, as a polynomial in y. Then c is 1,
        and f_i(x, alpha) is a constant times images[i].
        """
        problem = Problem(a, images, self._p, self._cell, self._cell)
        point = Point(alpha, self._p, self._cell)
        out = Factors(problem)
        if leading is None:
            call = lib.bhl_lift if point.is_word else lib.bhl_lift_fq
            status = self._handle.call(
                call,
                point.argument,
                *problem.arguments,
                *out.arguments,
                out.content_address,
            )
        else:
            call = lib.bhl_lift_with_leading if point.is_word else lib.bhl_lift_with_leading_fq
            columns = _inputs.leading(leading, problem.n, problem.dy, self._p, self._cell)
            status = self._handle.call(
                call,
                point.argument,
                *problem.arguments,
                address(columns),
                *out.arguments,
            )
        return out.lifted() if status == OK else None

    @overload
    def lift_batch(
        self, a: Sequence[Polys], images: Batch, alpha: Int, *, return_errors: bool = False
    ) -> list[LiftedLists | Error | None]: ...
    @overload
    def lift_batch(
        self, a: Array, images: Batch, alpha: Int, *, return_errors: bool = False
    ) -> list[LiftedArrays | Error | None]: ...
    def lift_batch(
        self, a: Batch, images: Batch, alpha: Int, *, return_errors: bool = False
    ) -> Any:
        """What lift gives for each a[k] and images[k]. The images' degrees must not vary with k.

        The first problem's Error is raised, unless `return_errors` puts each in its place.
        alpha lies in Z_p, also over F_q.
        """
        problem = Problem(a, images, self._p, self._cell, self._cell, batch=True)
        point = Point(alpha, self._p, ()).argument
        if problem.count == 0:
            return []
        out = Factors(problem)
        unwritten = NO_LIFT + 1
        statuses = array("i", [unwritten]) * problem.count
        overall, message = self._handle.attempt(
            lib.bhl_lift_batch,
            problem.count,
            point,
            *problem.arguments,
            *out.arguments,
            out.content_address,
            address(statuses),
        )
        if statuses[0] == unwritten:
            raise Error(overall, message)
        # The library's message is about this problem alone.
        explained = statuses.index(overall)
        results: list[Any] = []
        for k, status in enumerate(statuses):
            if status >= 0:
                results.append(out.lifted(k) if status == OK else None)
                continue
            error = Error(status, message if k == explained else f"problem {k}: {describe(status)}")
            if not return_errors:
                raise error
            results.append(error)
        return results

    @overload
    def lift_series(
        self, a: Nested, images: Polys, alpha: Element, *, precision: Int
    ) -> list[Rows]: ...
    @overload
    def lift_series(
        self, a: Array, images: Polys, alpha: Element, *, precision: Int
    ) -> list[Words]: ...
    def lift_series(self, a: Polys, images: Polys, alpha: Element, *, precision: Int) -> Any:
        """The images lifted to power series: row k holds the coefficients of (y - alpha)^k."""
        problem = Problem(a, images, self._p, self._cell, self._cell)
        point = Point(alpha, self._p, self._cell)
        rows = word("precision", precision)
        out = Table(rows, problem.degrees, problem.as_arrays, self._cell)
        call = lib.bhl_lift_series if point.is_word else lib.bhl_lift_series_fq
        with self._handle.lock:
            # After Ctrl-C it is not known which series the library has, so none is kept.
            previous, self._series = self._series, None
            try:
                self._handle.call(call, point.argument, *problem.arguments, rows, *out.arguments)
            except Error:
                self._series = previous
                raise
            self._series = (problem.degrees, problem.as_arrays)
        return out.split([rows] * problem.n)

    def continue_series(self, precision: Int) -> list[Any]:
        """This context's last lift_series at another precision. Only new terms are computed."""
        rows = word("precision", precision)
        with self._handle.lock:
            if self._series is None:
                raise Error(Status.ARGUMENT, "there is no series to continue on this context")
            degrees, as_arrays = self._series
            out = Table(rows, degrees, as_arrays, self._cell)
            self._handle.call(lib.bhl_continue_series, rows, *out.arguments)
        return out.split([rows] * len(degrees))

    @overload
    def lift_mod(self, a: Nested, images: Polys, modulus: Poly) -> LiftedLists | None: ...
    @overload
    def lift_mod(self, a: Array, images: Polys, modulus: Poly) -> LiftedArrays | None: ...
    def lift_mod(self, a: Polys, images: Polys, modulus: Poly) -> Any:
        """As lift, with an irreducible modulus(y) in the place of y - alpha.

        a and the results are over Z_p, whatever the field. A coefficient of an image is a residue,
        as a polynomial in y. Each factor is a constant times its image, and its leading
        coefficient in x is monic in y.
        """
        m = _inputs.modulus("modulus", modulus, self._p)
        problem = Problem(a, images, self._p, (), (len(m) - 1,))
        out = Factors(problem)
        status = self._handle.call(
            lib.bhl_lift_mod,
            address(m),
            len(m) - 1,
            *problem.arguments,
            *out.arguments,
            out.content_address,
        )
        return out.lifted() if status == OK else None

    @overload
    def lift_series_mod(
        self, a: Nested, images: Polys, modulus: Poly, *, precision: Int
    ) -> list[Rows]: ...
    @overload
    def lift_series_mod(
        self, a: Array, images: Polys, modulus: Poly, *, precision: Int
    ) -> list[Words]: ...
    def lift_series_mod(self, a: Polys, images: Polys, modulus: Poly, *, precision: Int) -> Any:
        """As lift_mod, to factors monic in x modulo modulus^precision. Row j is that of y^j."""
        m, power = _inputs.modulus("modulus", modulus, self._p), word("precision", precision)
        degree = len(m) - 1
        problem = Problem(a, images, self._p, (), (degree,))
        out = Table(power * degree, problem.degrees, problem.as_arrays, ())
        self._handle.call(
            lib.bhl_lift_series_mod, address(m), degree, *problem.arguments, power, *out.arguments
        )
        return out.split([power * degree] * problem.n)

    def factor(self, a: Polys) -> Factored:
        """(unit, [(rows, multiplicity), ...]): the irreducible factors of a nonzero a(x, y)."""
        words, _, dx, dy = _inputs.bivariates(a, False, self._p, self._cell)
        out = Factorization(dx, dy, self._cell)
        self._handle.call(lib.bhl_factor, address(words), dx, dy, *out.arguments)
        return out.result()

    def factor_univariate(self, a: Row) -> FactoredUnivariate:
        """(unit, [(coefficients, multiplicity), ...]): the monic irreducible factors of a(x)."""
        words = _inputs.univariate(a, self._p, self._cell)
        degree = len(words) // prod(self._cell) - 1
        out = Factorization(degree, None, self._cell)
        self._handle.call(lib.bhl_factor_univariate, address(words), degree, *out.arguments)
        unit, factors = out.result()
        return unit, [(row, multiplicity) for [row], multiplicity in factors]

    def lift_zx(self, a: Poly, images: ImagesZx, m: Int) -> list[list[int]]:
        """The monic f_i with a = lc(a) f_1 ... f_n modulo p^m, in the order of the images."""
        m = _integers.exponent(m)
        poly, given = Polynomial(a), _integers.Images(images, self._p)
        out = Integers(given.length, limbs_for(m * self._p.bit_length()))
        self._handle.call(lib.bhl_lift_zx, *poly.arguments, *given.arguments, m, *out.arguments)
        return out.split(given.degrees)

    def lift_zx_factors(self, a: Poly, images: ImagesZx) -> LiftedZx | None:
        """(c, [f_1, ..., f_n]) with a = c f_1 ... f_n in Z[x], or None.

        Each f_i is primitive, has a positive leading coefficient, and is a constant times
        images[i] modulo p.
        """
        poly, given = Polynomial(a), _integers.Images(images, self._p)
        out = Integers(given.length + 1, poly.limbs + limbs_for(poly.degree))
        status = self._handle.call(
            lib.bhl_lift_zx_factors, *poly.arguments, *given.arguments, *out.arguments
        )
        return (out[given.length], out.split(given.degrees)) if status == OK else None

    def lift_zx_roots(self, a: Poly, roots: Poly, m: Int) -> list[int]:
        """The roots of a in [0, p^m) that lie above these simple roots modulo p."""
        m = _integers.exponent(m)
        poly, given = Polynomial(a), _integers.residues(roots, self._p)
        out = Integers(len(given), limbs_for(m * self._p.bit_length()))
        self._handle.call(
            lib.bhl_lift_zx_roots, *poly.arguments, address(given), len(given), m, *out.arguments
        )
        return out.first(len(given))

    def gcd_zx(self, a: Poly, b: Poly) -> list[int]:
        """The gcd in Z[x], with a positive leading coefficient; zero is []. p plays no part."""
        left, right = Polynomial(a), Polynomial(b)
        bound, degree = max(left.degree, right.degree), array("Q", [0])
        limbs = max(left.limbs, right.limbs)

        def attempt(limbs: int) -> Integers:
            out = Integers(bound + 1, limbs)
            arguments = (*left.arguments, *right.arguments, *out.arguments, address(degree))
            self._handle.call(lib.bhl_gcd_zx, *arguments)
            return out

        # The size that is always enough is quadratic in the degree, and hardly ever needed.
        try:
            out = attempt(limbs + 1)
        except Error as error:
            if error.status != Status.SHORT:
                raise
            out = attempt(limbs + limbs_for(bound))
        gcd = out.first(degree[0] + 1)
        return [] if gcd == [0] else gcd
