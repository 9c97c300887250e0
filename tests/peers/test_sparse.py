"""Factorization in many variables against FLINT, mostly on small and awkward input."""

import itertools
import math
import random
import shutil
import subprocess

import pytest
from flint import fmpz_poly, nmod_mpoly
from library import MEMORY, SCALE, Context, field, words
from many import check, coefficient, context, kept, ring, scattered, sparse, sparse_arguments
from peer_fq import element

MEMORY_LIMIT = 4


def small(rng, p, n, terms=4, degree=3):
    return scattered(rng, p, n, rng.randint(2, terms), degree, rng.choice([1, 3, 3, 70]))


def substituted(rng, p, n, image):
    """A small polynomial in the images of the variables."""
    return small(rng, p, n).compose(*map(image, ring(p, n).gens()))


def products(rng, p, n):
    return math.prod(small(rng, p, n, 7, 5) for _ in range(rng.randint(1, 4)))


def multiplicities(rng, p, n):
    powers = (rng.choice([1, 2, 2, 3, min(p, 5) or 4]) for _ in range(rng.randint(1, 3)))
    return math.prod(small(rng, p, n, 3) ** power for power in powers)


def contents(rng, p, n):
    """Each factor lacks some variables."""
    lacking = lambda x: rng.choice([x, x**0])  # noqa: E731
    return math.prod(substituted(rng, p, n, lacking) for _ in range(rng.randint(2, 4)))


def inflated(rng, p, n):
    """Factors in powers of some variables, which are often p-th powers."""
    power = lambda x: x ** rng.choice([1, 2, min(p, 5) or 3])  # noqa: E731
    return math.prod(substituted(rng, p, n, power) for _ in range(rng.randint(1, 2)))


def binomials(rng, p, n):
    """Of high degree, with common powers."""
    step = rng.choice([1, 2, 4, 6, 8, 9, 12])
    f, g = (scattered(rng, p, n, 1, 3) for _ in range(2))
    return (
        f**step + rng.choice([-1, 1, 4, -4]) * g**step + rng.randint(0, 1) * (f * g) ** (step // 2)
    )


def split_by_planes(rng, p, n):
    """The norm of f + sqrt(g) + sqrt(h), which splits wherever g and h are constant."""
    f, g, h = small(rng, p, n, 2, 2), *(small(rng, p, n, 2, 1) for _ in range(2))
    x = rng.choice(ring(p, n).gens())
    norm = rng.choice([(f**2 + x**2 * (g - h)) ** 2 - 4 * f**2 * x**2 * g, f**2 - x**2 * g])
    return norm * rng.choice([1, small(rng, p, n)])


def norms(rng, p, n):
    """Irreducible here, usually, but not over an extension."""
    f, g, degree = small(rng, p, n, 3, 2), small(rng, p, n, 3, 2), rng.randint(2, 4)
    form = sum(coefficient(rng, p) * f**k * g ** (degree - k) for k in range(degree + 1))
    return rng.choice([form, f**4 - 10 * f**2 * g**2 + g**4]) * rng.choice([1, small(rng, p, n)])


def homogeneous(rng, p, n):
    def form():
        f = small(rng, p, n, 6, 4)
        degree = f.total_degree()
        return ring(p, n).from_dict({(*at[1:], degree - sum(at[1:])): c for at, c in f.terms()})

    return form() * form()


def sheared(rng, p, n):
    x = list(ring(p, n).gens())
    for i, j in (rng.sample(range(n), 2) for _ in range(3 if n > 1 else 0)):
        x[i] *= x[j] ** rng.randint(1, 3)
    return (small(rng, p, n) * small(rng, p, n)).compose(*x)


def dense(rng, p, n):
    linear = lambda: sum(coefficient(rng, p) * x for x in ring(p, n).gens()) + 1  # noqa: E731
    return (linear() ** 3 + small(rng, p, n)) * (linear() ** 2 * linear() + 1)


def near_twins(rng, p, n):
    """The factors meet at every point of a small field."""
    f, x = small(rng, p, n, 5), rng.choice(ring(p, n).gens())
    return f * (f + (x ** (p if 0 < p < 8 else 3) - x) * small(rng, p, n, 2, 1))


def quadratics(rng, p, n):
    """In the first variable. The discriminant is a square, or nearly one."""
    x, *others = ring(p, n).gens()
    a, b, c, d = (small(rng, p, n, 3).subs({0: 1}) for _ in range(4))
    near = rng.choice([1, 1, 4, -1, 2, c, c * c + 1, *others])
    return rng.choice([(a * x + b) * (c * x + d), (a * x + b) ** 2 - near * d**2])


KINDS = [products, multiplicities, contents, inflated, binomials, split_by_planes, norms]
KINDS += [homogeneous, sheared, dense, near_twins, quadratics]
MODULI = [0, 2, 3, 7, 101, 32003, 2**31 - 1, 2**64 - 59]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("p", MODULI)
def test_kind(p, kind):
    rng = random.Random(f"{p} {kind.__name__}")
    for _ in range((40 if p else 120) * SCALE):
        if a := kind(rng, p, rng.choice([1, 2, 3, 3, 4, 5])):
            check(sparse(p, a), a)


def every_polynomial(p, degrees):
    """Zero comes first. Over Z the coefficients are 0, 2 and -1."""
    monomials = list(itertools.product(*(range(degree + 1) for degree in degrees)))
    choices = itertools.product(range(p) or (0, 2, -1), repeat=len(monomials))
    return [ring(p, len(degrees)).from_dict(dict(zip(monomials, c, strict=True))) for c in choices]


@pytest.mark.parametrize(("p", "degrees"), [(2, (2, 1, 1)), (3, (1, 1, 1)), (2, (2, 2))])
def test_all_tiny_polynomials(p, degrees):
    for a in every_polynomial(p, degrees)[1:]:
        check(sparse(p, a), a, a.factor()[1])


FIELDS = [(2, 2), (2, 5), (3, 2), (5, 3), (2**31 - 1, 2)]


def product_over_fq(rng, p, degree, factors):
    """As text, in u, v and w."""

    def poly():
        powers = [rng.choice([1, 1, min(p, 3)]) for _ in "uvw"]
        term = lambda: "".join(  # noqa: E731
            f"*{x}^{k * rng.randint(0, 2)}" for x, k in zip("uvw", powers, strict=True)
        )
        values = ([rng.randrange(p) for _ in range(degree)] for _ in range(rng.randint(2, 4)))
        return "(" + "+".join(element(value) + term() for value in values) + ")"

    return "*".join(f"{poly()}^{rng.choice([1, 1, 2, 3])}" for _ in range(factors))


def arguments_over_fq(polys):
    flat = itertools.chain.from_iterable
    return words([*flat(flat(f.values() for f in polys))]), words([*flat(flat(polys))])


def factored_over_fq(own, name, degree, terms):
    """The factors, as dicts, with their multiplicities. The unit is checked."""
    count = words([0])
    own.call(name, *arguments_over_fq([terms]), len(terms), 3, count)
    *found, unit = (kept(own, index, 3, degree) for index in range(count[0] + 1))
    assert unit == ([(0, 0, 0)], [terms[max(terms)]], 1)
    return [(dict(zip(at, c, strict=True)), e) for at, c, e in found]


@pytest.mark.parametrize(("p", "degree"), FIELDS)
def test_extension_fields(p, degree):
    rng, (own, space) = random.Random(p * degree), field(p, degree, "uvw")
    for _ in range(25 * SCALE):
        source = product_over_fq(rng, p, degree, rng.randint(1, 3))
        if terms := space.expand(source):
            both = factored_over_fq(own, "bhl_factor_sparse", degree, terms), space.factor(source)
            ours, truth = (sorted((list(f.items()), e) for f, e in found) for found in both)
            assert ours == truth, source


@pytest.mark.parametrize("p", [0, 2, 32003, 2**62 - 57])
@pytest.mark.parametrize(
    ("n", "sizes", "degree"), [(6, (60, 70), 9), (300, (9, 12), 6), (5, (3, 3000), 14)]
)
def test_larger_products(p, n, sizes, degree):
    rng = random.Random(n)
    # Each is linear in a variable of its own, with coprime coefficients.
    x = ring(p, n).gens()
    rests = [scattered(rng, p, n, size, degree, 90).subs({k: 1}) for k, size in enumerate(sizes)]
    factors = [x[k] * x[2] ** 20 + rest * x[3] + 1 for k, rest in enumerate(rests)]
    constant, found = sparse(p, math.prod(factors))
    assert math.prod((f**e for f, e in found), start=constant) == math.prod(factors)
    assert sorted(len(f) for f, _ in found) == sorted(map(len, factors))


def univariate(f):
    return ring(0, 1).from_dict({(i,): c for i, c in enumerate(f.coeffs())})


X = fmpz_poly([0, 1])
SD = fmpz_poly.swinnerton_dyer
HARD = {
    "x^720 - 1": X**720 - 1,
    "Swinnerton-Dyer": SD(7),
    "two of them": SD(5) * SD(5)(X + 1) * SD(4)(2 * X + 3),
    "shifted cyclotomics": ((X + 1) ** 120 - 1) * (3 * X - 7) ** 5,
    "roots": math.prod(k * X - k * k - 1 for k in range(1, 90)),
    "roots and more": math.prod(X - k for k in range(-40, 40)) * SD(4) * (X**2 + 3**300),
    "huge coefficients": (X**5 + 3**4000 * X + 1) * (7**900 * X**4 - X + 5**2000),
    "Chebyshev": fmpz_poly.chebyshev_t(105) * fmpz_poly.chebyshev_u(63),
}


@pytest.mark.parametrize("name", HARD)
def test_one_variable_over_z(name):
    a = univariate(HARD[name])
    check(sparse(0, a), a, [(univariate(f), e) for f, e in HARD[name].factor()[1]])


@pytest.mark.parametrize("count", [7, 12, 25])
def test_values_with_a_fixed_divisor(count):
    x, y, z = ring(0, 3).gens()
    falling = math.prod((x - i) * (y - i) for i in range(count))
    factors = [falling + sign * math.factorial(count) for sign in (1, -1)]
    check(sparse(0, math.prod(factors)), math.prod(factors), [(f, 1) for f in factors])
    factors = [f + math.factorial(count) * z**2 for f in factors]
    check(sparse(0, math.prod(factors)), math.prod(factors), [(f, 1) for f in factors])


def test_no_terms_of_low_degree():
    rng = random.Random(2)
    for n in (3, 8, 12):
        x = ring(0, n).gens()
        term = lambda x=x: math.prod(rng.choices(x, k=rng.randint(22, 30)))  # noqa: E731
        a = math.prod(sum(coefficient(rng, 0, 14) * term() for _ in range(20)) for _ in range(2))
        check(sparse(0, a), a)


@pytest.mark.parametrize("p", [0, 3, 32003])
def test_degrees_too_high_to_lift(p):
    x, y, z, w = ring(p, 4).gens()
    high = x**90001 * z**80000 + w**70003 + z * w + 1
    for factors in [
        [(x**100_000 * y + z**50_001 + 1, 1), (x * z + y + 2, 1)],
        [(high, 1), (x + y + z + 1, 1)],
        [(x**3001 * y + y**2000 * z + z**2999 + x + 1, 2)],
    ]:
        a = math.prod(f**e for f, e in factors)
        check(sparse(p, a), a, factors)


@pytest.mark.parametrize("bits", [39_000, 70_000, 300_000])
def test_huge_contents(bits):
    rng, x = random.Random(bits), ring(0, 1).gen(0)
    for common_bits in (1, bits // 3, bits):
        common = rng.getrandbits(common_bits) + 1
        u = rng.getrandbits(bits)
        for v in (rng.getrandbits(bits), u + 1, (u << 5000) + 3**900, (1 << bits) - 1):
            content = common * math.gcd(u, v)
            constant, _ = sparse(0, common * (u * x + v))
            assert int(constant.coeffs()[0]) == content


@pytest.mark.parametrize("n", [2, 3])
def test_an_image_too_large_for_the_memory_limit(n):
    p = 2**31 - 1
    rng, x = random.Random(n), ring(p, n).gens()
    a = math.prod(sum(v ** rng.randrange(5000, 6000) + v for v in x) + c for c in (1, 2))
    own = Context(p)
    own.call("bhl_set_option", MEMORY_LIMIT, 1 << 28)
    status, message = own.attempt("bhl_factor_sparse", *sparse_arguments(p, a), words([0]))
    assert status == MEMORY and "a dense image" in message and " MB" in message


def test_twelve_variables_modulo_3():
    """Low degrees in many variables, evaluated in an extension that has tables of logarithms."""
    a = nmod_mpoly(
        "(x0 + x1 - x2 + x3 + x5 - x6 - x7 - x8 - x10 + x11) * (x0*(x3 - x4 + x5 - x8 + x10 - 1)"
        " + x1*(x1 + x3 - x6 + x7) + x2*(x2 - x5 + x6 - x7 - x9) + x3*(x10 - x6 - x7 - x8 - x9)"
        " + x4*(x7 - x4 - x6 - x8 + x9 - x10 - x11) + x5*(x9 - x5 + x11) + x6*(x9 - x7)"
        " + x7*(x9 - x10) - x8*x10 - x9^2 + x9*x11 + x10^2 - x11^2)",
        ring(3, 12),
    )
    context(3).call("bhl_release_memory")
    check(sparse(3, a), a)


def test_swinnerton_dyer_of_degree_512():
    a = univariate(SD(9))
    check(sparse(0, a), a, [(a, 1)])


@pytest.mark.skipif(not shutil.which("gp"), reason="there is no gp")
def test_against_pari():
    rng = random.Random(1)
    polys = [a for kind in KINDS for _ in range(4) if (a := kind(rng, 0, rng.randint(1, 2)))]
    script = "".join(
        f"print(vecsort(Vec(factor({a} + 0*x0)[,2])))\n" for a in polys if not a.is_constant()
    )
    output = subprocess.run(
        ["gp", "-q", "-f", "-s", "100M"], input=script, capture_output=True, text=True
    )
    ours = [str(sorted(e for _, e in sparse(0, a)[1])) for a in polys if not a.is_constant()]
    assert output.stdout.splitlines() == ours
