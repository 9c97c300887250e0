"""bhl_factor against FLINT, on the kinds of input that trip factorizers up."""

import random

import peer
import pytest
from library import SCALE, field, plane, words
from peer_fq import text


def ours(context, ring, terms):
    (a, dx, dy), e = ring.flatten(terms), ring.degree
    unit, out = words([0] * e), words([0] * (dx * dy + 2 * (dx + dy)) * e)
    lists, count = [words([0] * (dx + dy)) for _ in range(3)], words([0])
    context.call("bhl_factor", words(a), dx, dy, unit, out, len(out), *lists, count)
    assert tuple(unit) == terms[max(terms)]
    start, factors, keys = 0, [], []
    for i, j, power in zip(*(entries[: count[0]] for entries in lists), strict=True):
        factors.append((ring.unflatten(out, start, i, j, i + 1), power))
        keys.append((i, j, out[start * e : (start + (i + 1) * (j + 1)) * e]))
        start += (i + 1) * (j + 1)
    assert keys == sorted(keys)
    return factors


def flints(ring, source, terms):
    if ring.degree > 1:
        return ring.factor(source)
    poly = plane(ring.p).from_dict({at: c for at, (c,) in terms.items()})
    return [({at: (int(c),) for at, c in f.terms()}, power) for f, power in peer.factor(poly)]


def check(context, ring, source):
    if terms := ring.expand(source):
        canonical = [
            sorted((sorted((tuple(map(int, at)), c) for at, c in f.items()), k) for f, k in factors)
            for factors in (ours(context, ring, terms), flints(ring, source, terms))
        ]
        assert canonical[0] == canonical[1], source


def small(rng, ring, most=3):
    return ring.random(rng, rng.randint(0, most), rng.randint(0, most), rng.choice([0.3, 1]))


def inflated(rng, ring, most=2):
    p = ring.p if ring.p <= 7 else 3
    x, y = (f"({name}^{rng.choice([1, p, p, 4 if p == 2 else p])})" for name in "xy")
    return small(rng, ring, most).replace("x", x).replace("y", y)


def no_good_point(rng, ring):
    """Every value of x or y in the small fields kills the lead or makes factors meet."""
    q = min(ring.p**ring.degree, 9) ** (2 if ring.p**ring.degree < 4 else 1)
    f, vanishing = small(rng, ring, 2), f"(y^{q}-y)*(x^{q}-x)"
    return rng.choice([f"{f}*({f}+{vanishing})", f"({vanishing}+1)*({vanishing}+{f})"])


def norm(rng, ring):
    """Irreducible here, usually, but not over an extension."""
    f, g, degree = small(rng, ring, 2), small(rng, ring, 2), rng.randint(2, 4)
    return "+".join(f"{ring.random(rng, 0, 0)}*{f}^{k}*{g}^{degree - k}" for k in range(degree + 1))


def symmetric(rng, ring):
    f = small(rng, ring, 4)
    mirrored = f.translate(str.maketrans("xy", "yx"))
    return f"{f}*{mirrored}*({f}+{mirrored})"


def homogeneous(rng, ring):
    degree = rng.randint(1, 30)
    return "+".join(f"{rng.randrange(ring.p)}*x^{i}*y^{degree - i}" for i in range(degree + 1))


def pointed(rng, ring):
    """Tall, with few terms or within a triangle, so that traces recombine the local factors."""

    def factor():
        dx, slope = rng.randint(1, 4), rng.randint(5, 7)
        top = rng.choice([0, rng.randint(0, 20)])
        places = [(i, rng.randint(0, slope * 4)) for i in (0, 0, *rng.choices(range(dx), k=2))]
        triangle = [(i, j) for i in range(dx) for j in range(slope * (dx - i) + 1)]
        terms = (f"{ring.random(rng, 0, 0)}*x^{i}*y^{j}" for i, j in rng.choice([places, triangle]))
        return f"(x^{dx + 1}*y^{top}+1+{'+'.join(terms)})"

    return "*".join(factor() for _ in range(rng.randint(1, 3)))


KINDS = {
    "products": lambda r, k: "*".join(small(r, k, 5) for _ in range(r.randint(1, 5))),
    "powers of p": lambda r, k: "*".join(f"{inflated(r, k)}^{r.randint(1, 2)}" for _ in range(2)),
    "multiplicities": lambda r, k: (
        f"x^{r.randint(0, 9)}*y^{r.randint(0, 9)}*"
        + "*".join(f"{small(r, k, 1)}^{r.randint(1, 16)}" for _ in range(3))
    ),
    "no good point": no_good_point,
    "norms": norm,
    "symmetric": symmetric,
    "homogeneous": homogeneous,
    "pointed": pointed,
    "one variable": lambda r, k: "*".join(
        f"{k.random(r, r.randint(0, 40), 0)}^{r.randint(1, 4)}" for _ in range(2)
    ).replace("x", r.choice("xy")),
    "constants": lambda r, k: k.random(r, 0, 0),
}
FIELDS = [(2, 1), (3, 1), (5, 1), (7, 1), (2**29 + 11, 1), (2**64 - 59, 1)]
FIELDS += [(2, 2), (2, 3), (3, 2), (2, 9), (2**62 - 57, 3)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("p", "degree"), FIELDS)
def test_kind(p, degree, kind):
    rng, (context, ring) = random.Random(f"{p} {degree} {kind}"), field(p, degree)
    for _ in range((20 if degree == 1 else 5) * SCALE):
        check(context, ring, KINDS[kind](rng, ring))


@pytest.mark.parametrize("p", [2, 3, 7, 601, 2**31 - 1])
@pytest.mark.parametrize(
    "source",
    [
        "x^300-y^300",
        "x^255+y^254",
        "x^200*y^100+1",
        "x^120-y^90",
        "x^101+y^101+1",
        "x^128+x*y+y^128",
    ],
)
def test_sparse(p, source):
    check(*field(p, 1), source)


def test_an_irreducible_with_many_local_factors():
    """The norm of x + sqrt(y + 1) + ... + sqrt(y + 7) has only linear or quadratic ones."""
    p = 2**31 - 1
    ring = plane(p)
    x, y = ring.gens()
    a = x
    for k in range(1, 8):
        even, odd, term = ring.constant(0), ring.constant(0), a
        for order in range(int(a.degrees()[0]) + 1):
            part = term * (y + k) ** (order // 2)
            even, odd = (even, odd + part) if order % 2 else (even + part, odd)
            term = term.derivative(0) * pow(order + 1, -1, p)
        a = even**2 - odd**2 * (y + k)
    # A shear makes x the variable of lower degree, whose images are the ones factored.
    terms = {tuple(map(int, at)): (int(c),) for at, c in a.compose(x + y**2, y).terms()}
    assert ours(*field(p, 1), terms) == [(terms, 1)]


@pytest.mark.parametrize(("p", "degree"), FIELDS)
def test_univariate_factors_serve_as_images(p, degree):
    rng, (context, ring) = random.Random(p), field(p, degree)
    source = f"{ring.random(rng, 90, 0)}*{ring.random(rng, 3, 0)}^{min(p, 5) * 2}*(x^63-1)"
    (a, d, _), count = ring.flatten(ring.expand(source)), words([0])
    unit, out = words([0] * degree), words([0] * 2 * d * degree)
    degrees, powers = words([0] * d), words([0] * d)
    context.call("bhl_factor_univariate", words(a), d, unit, out, len(out), degrees, powers, count)
    starts = [sum(degrees[:k]) + k for k in range(count[0])]
    found = [(ring.unflatten(out, at, degrees[k], 0, 0), powers[k]) for k, at in enumerate(starts)]
    assert sorted((text(dict(sorted(f.items()))), k) for f, k in found) == sorted(
        (text(dict(sorted(f.items()))), k) for f, k in ring.factor(source)
    )
