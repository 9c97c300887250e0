//! Lopsided and degenerate input stays within small caps on stack, memory and counted work.

use super::support::*;
use bhl::{BigInts, Context, Error, Input, Method, Modulo, Outcome, Output};

const BILLION: u64 = 1_000_000_000;

fn integers(values: impl IntoIterator<Item = i64>) -> Vec<u64> {
    values.into_iter().flat_map(|value| [u64::from(value < 0), value.unsigned_abs()]).collect()
}

#[test]
fn many_constant_images_need_no_deep_recursion() {
    const CONSTANTS: usize = 60_000;
    let run = |last: [u64; 2], a: [u64; 5]| {
        let images = [vec![1; CONSTANTS], vec![1, 0, 1, 0, 1], last.to_vec()].concat();
        let degrees = [vec![0; CONSTANTS], vec![2, 1, 1]].concat();
        let input = Input { alpha: 0, a: &a, dx: 4, dy: 0, images: &images, degrees: &degrees };
        let mut out = vec![0; 2 * images.len() + 2];
        let context = &mut capped(7, BILLION, 100);
        let a = BigInts { words: &integers(a.map(|word| word as i64))[..], limbs: 1 };
        [
            context.lift(&input, Output::new(&mut out)),
            context.lift_zx_factors(a, &images, &degrees, BigInts { words: &mut out, limbs: 1 }),
            context
                .lift_zx(a, &images, &degrees, 5, BigInts { words: &mut out, limbs: 1 })
                .map(|()| Outcome::Lifted),
        ]
    };
    let both = move || {
        let shared = Err(Error::NotCoprime(CONSTANTS + 1, CONSTANTS + 2));
        assert_eq!(run([0, 1], [0, 0, 1, 0, 1]), [shared; 3]);
        assert_eq!(run([1, 1], [0, 1, 1, 1, 1]), [Ok(Outcome::Lifted); 3]);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(both).unwrap().join().unwrap();
}

#[test]
fn one_long_factor_among_many_short_ones() {
    let p = 1031;
    let mut factors = vec![from_terms(p, &[(1, 1, 0), (-1, 0, 1), (-1, 0, 300)])];
    factors.extend((1..256).map(|i| from_terms(p, &[(1, 1, 0), (i, 1, 1), (-i, 0, 0)])));
    let problem = Planted::new(p, 0, factors, vec![1]);
    for method in [Method::Auto, Method::Cubic] {
        let mut context = capped(p, 20 * BILLION, 250);
        context.set_method(method);
        assert!(context.memory_needed(problem.dx, problem.dy, 256).unwrap().most > 250 << 20);
        problem.check(&mut context);
    }
}

#[test]
fn an_image_that_splits_at_every_point() {
    let artin_schreier = [(1, 127, 0), (-1, 1, 0), (-1, 0, 254), (2, 0, 128), (-1, 0, 2)];
    let a = from_terms(127, &artin_schreier);
    assert_eq!(factored(&mut capped(127, 200 * BILLION, 100), &a), Ok((vec![1], vec![(a, 1)])));
}

#[test]
fn thousands_of_roots() {
    let field = Field(P31);
    let mut factors: Vec<Poly> = (1..=4000).map(|root| vec![vec![root, 1]]).collect();
    factors.push(vec![vec![1, 0, 1]]);
    let found = factored(&mut capped(P31, 4 * BILLION, 20), &field.product(&factors)).unwrap();
    assert!(found.1.into_iter().eq(factors.into_iter().map(|factor| (factor, 1))));
}

#[test]
fn a_tiny_lift_over_a_huge_field() {
    const DEGREE: usize = 1024;
    let mut context = capped(2, 10 * BILLION, 8);
    context.set_field_degree(DEGREE).unwrap();
    let element = |low: &[u64]| [low, &vec![0; DEGREE - low.len()]].concat();
    let elements = |all: &[&[u64]]| all.iter().flat_map(|low| element(low)).collect::<Vec<_>>();
    // (x + zy)(x + y + z), at y = 0.
    let a = elements(&[&[], &[0, 1], &[1], &[0, 0, 1], &[1, 1], &[], &[0, 1], &[], &[]]);
    let images = elements(&[&[], &[1], &[0, 1], &[1]]);
    let input = Input { alpha: 0, a: &a, dx: 2, dy: 2, images: &images, degrees: &[1, 1] };
    let mut out = vec![0; 12 * DEGREE];
    let mut capped = capped(2, BILLION, 8);
    capped.set_field(context.field()).unwrap();
    assert_eq!(capped.lift(&input, Output::new(&mut out)), Ok(Outcome::Lifted));
    assert!(out[4 * DEGREE..8 * DEGREE] == elements(&[&[0, 1], &[], &[1], &[]]));
}

#[test]
fn a_long_series_modulo_a_long_modulus() {
    const DEGREE: usize = 256;
    const PRECISION: usize = 70;
    let field = Field(7);
    let mut context = Context::new(7).unwrap();
    context.set_field_degree(DEGREE).unwrap();
    let modulus = context.field();
    // x^2 - x - m has the roots 1 - r and r, where r^2 - r = m.
    let a: Vec<u64> = (0..=DEGREE).flat_map(|j| [(7 - modulus[j]) % 7, 0, 0]).collect();
    let a = [&[a[0], 6, 1], &a[3..]].concat();
    let mut images = vec![0; 4 * DEGREE];
    [(1, 1), (2, 6), (3, 1)].iter().for_each(|&(at, word)| images[at * DEGREE] = word);
    let alpha = Modulo(modulus);
    let input = Input { alpha, a: &a, dx: 2, dy: DEGREE, images: &images, degrees: &[1, 1] };
    let mut series = vec![0; 4 * DEGREE * PRECISION];
    capped(7, 100 * BILLION, 60).lift_series_mod(&input, PRECISION, &mut series).unwrap();

    // -r is the sum of (-1)^k Catalan(k) m^(k + 1).
    let mut catalan = vec![1];
    for k in 1..PRECISION - 1 {
        catalan.push((0..k).fold(0, |sum, i| field.mul_add(catalan[i], catalan[k - 1 - i], sum)));
    }
    let minus_r = catalan.iter().enumerate().rev().fold(vec![vec![0]], |mut sum, (k, &number)| {
        sum[0][0] = field.mul_add(number, if k % 2 == 0 { 1 } else { 6 }, sum[0][0]);
        field.mul(&sum, &vec![modulus.to_vec()])
    });
    assert!(trimmed(series.into_iter().step_by(4).collect()) == trimmed(minus_r.concat()));
}

#[test]
fn a_tiny_gcd_of_huge_polynomials() {
    const LIMBS: usize = 125;
    let mut random = Random(5);
    // Even coefficients c, then (2x + 3) times that polynomial has 3c and 2c in turn.
    let mut multiple = || {
        let mut words = Vec::new();
        for _ in 0..750 {
            let limbs: Vec<u64> = (0..LIMBS).map(|_| random.below(1 << 62)).collect();
            for scale in [3, 2] {
                words.push(0);
                words.extend(limbs.iter().map(|limb| scale * limb));
            }
        }
        words
    };
    let [a, b] = [multiple(), multiple()];
    let [a, b] = [&a, &b].map(|words| BigInts { words: &words[..], limbs: LIMBS });
    let mut gcd = vec![9; 2 * 1500];
    let found = capped(2, BILLION / 5, 16).gcd_zx(a, b, BigInts { words: &mut gcd, limbs: 1 });
    assert_eq!((found, &gcd[..6]), (Ok(1), &integers([3, 2, 0])[..]));
}
