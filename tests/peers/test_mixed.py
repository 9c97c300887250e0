"""The cases of `make hunt` at their smallest size, for right answers only."""

import pytest
from library import SCALE
from many import check, check_gcd, gcd, sparse
from mixed import case


@pytest.mark.parametrize("start", range(0, 200 * SCALE, 50))
def test_factors(start):
    for number in range(start, start + 50):
        p, [a], _ = case("factor", number, 1)
        check(sparse(p, a), a)


@pytest.mark.parametrize("start", range(0, 300 * SCALE, 50))
def test_gcds(start):
    for number in range(start, start + 50):
        p, polys, _ = case("gcd", number, 1)
        check_gcd(gcd(p, polys), polys)
