//! Factorization in many variables, on every kernel and on threads. `tests/peers` has the awkward
//! kinds of input.

use super::support::terms::Sparse;
use super::support::*;
use bhl::Context;
use std::num::NonZeroUsize;

const BILLION: u64 = 1_000_000_000;

/// x0^3 + x1 r, where r has a constant term, is irreducible by Eisenstein's test.
fn irreducible(random: &mut Random, p: u64, variables: usize, count: usize) -> Sparse {
    let power = |variable, exponent| {
        (0..variables).map(|own| if own == variable { exponent } else { 0 }).collect()
    };
    let rest = Sparse::random(random, p, variables, count, 3).terms.into_iter().map(
        |(mut monomial, value)| {
            monomial[0] %= 3;
            monomial[1] += 1;
            monomial[2] += 1;
            (monomial, value)
        },
    );
    Sparse::new(p, variables, rest.chain([(power(0, 3), 1), (power(1, 1), 1)]))
}

#[test]
fn planted_factors_on_every_kernel() {
    let mut random = Random(41);
    for p in [0].into_iter().chain(PRIMES) {
        let planted = [3, 9, 40].map(|count| irreducible(&mut random, p, 5, count));
        let a = planted[0].mul(&planted[0]).mul(&planted[1]).mul(&planted[2]);
        let expected = planted.into_iter().chain([Sparse::one(p, 5)]).zip([2, 1, 1, 1]);
        let expected: Vec<_> = expected.collect();
        for (isa, threads) in ISAS.into_iter().zip([1, 3, 1, 2]) {
            let mut context = Context::with_isa(p.max(2), isa).unwrap();
            context.set_threads(NonZeroUsize::new(threads).unwrap());
            assert!(a.factor(&mut context).as_ref() == Ok(&expected), "{p}, {isa:?}");
        }
    }
}

#[test]
fn determinants_on_every_kernel() {
    let mut random = Random(42);
    for p in [0, 5, 65537, P31, (1 << 50) - 27, P62, (1 << 63) - 25, u64::MAX - 58] {
        // L D U, where D has the factors on its diagonal. It is symmetric if U is L transposed.
        let diagonal = [1, 2, 3, 4, 5, 6].map(|count| irreducible(&mut random, p, 3, count % 3));
        let expected =
            diagonal.iter().fold(Sparse::one(p, 3), |product, factor| product.mul(factor));
        for skew in [0, 1] {
            let weight = |i: usize, k: usize, skew: usize| {
                if i == k { 1 } else { (i > k) as i128 * (i + k * skew + 1) as i128 }
            };
            let entry = |at: usize| {
                let scaled = |k: usize| {
                    let scale = weight(at / 6, k, 0) * weight(at % 6, k, skew);
                    diagonal[k]
                        .terms
                        .iter()
                        .map(move |(monomial, value)| (monomial.clone(), scale * value))
                };
                Sparse::new(p, 3, (0..6).flat_map(scaled))
            };
            let entries: Vec<Sparse> = (0..36).map(entry).collect();
            for isa in isas() {
                let mut context = Context::with_isa(p.max(2), isa).unwrap();
                let factors = entries[0].factor_as(&mut context, Some(&entries[1..])).unwrap();
                assert!(expected.is_product_of(&factors), "{p}, {isa:?}");
                assert_eq!(factors.iter().map(|factor| factor.1).sum::<usize>(), 7);
            }
        }
    }
}

fn in_two(p: u64, terms: &[(i128, u64, u64)]) -> Sparse {
    Sparse::new(p, 2, terms.iter().map(|&(value, i, j)| (vec![i, j], value)))
}

#[test]
fn the_cost_follows_the_terms() {
    let f = in_two(2, &[(1, 5003, 4001), (1, 1201, 0), (1, 903, 377), (1, 0, 1303)]);
    let in_squares = in_two(2, &[(1, 4507, 3002), (1, 1001, 0), (1, 703, 476), (1, 0, 1404)]);
    let two_odd = in_two(2, &[(1, 5003, 4001), (1, 1201, 0), (1, 903, 377), (1, 0, 1302)]);
    let trinomial = in_two(7, &[(1, 600, 0), (1, 300, 300), (-1, 0, 600), (-1, 0, 0)]);
    let huge = in_two(0, &[(1, 2_000_000, 0), (3, 0, 1_999_999), (1, 0, 0)]);
    for (a, count) in
        [(f.mul(&in_squares), 2), (two_odd.mul(&in_squares), 2), (f, 1), (trinomial, 1), (huge, 1)]
    {
        let factors = a.factor(&mut capped(a.p.max(2), BILLION / 10, 4)).unwrap();
        assert!(a.is_product_of(&factors) && factors.len() == count + 1);
    }
}

#[test]
fn dense_input_gains_from_its_exponents_too() {
    let a = from_terms(7, &[(1, 600, 0), (1, 300, 300), (-1, 0, 600), (-1, 0, 0)]);
    assert_eq!(factored(&mut capped(7, BILLION / 10, 20), &a), Ok((vec![1], vec![(a, 1)])));
}

#[test]
fn a_small_factor_of_a_large_one_takes_few_lifts() {
    let mut random = Random(43);
    let factors = [4, 30_000].map(|count| irreducible(&mut random, P31, 9, count));
    let found = factors[0].mul(&factors[1]).factor(&mut capped(P31, 3 * BILLION, 40)).unwrap();
    assert!(found.into_iter().map(|factor| factor.0).take(2).eq(factors));
}
